//! What an evaluator or a printer knows of the program during one run.

use std::rc::Rc;

use whilst_core::{
    Bracketing, Halt, Int, Meter, Numbers, ParseOptions, Reason, Rule, Settings, Slot, Span, Store, Trees,
    Unset, Value,
};

use crate::runtime::Runtime;
use crate::scope::Scopes;
use crate::tree::{Ast, ExprId, Stmt, StmtId};

#[derive(Clone)]
pub(crate) struct Context<'p> {
    pub(crate) ast: &'p Ast,
    pub(crate) runtime: &'p Runtime,
    pub(crate) root: StmtId,
    /// Present if the text is only this expression, which the root then holds.
    pub(crate) expression: Option<ExprId>,
    pub(crate) settings: Settings,
    pub(crate) bracketing: Bracketing,
    pub(crate) scopes: Rc<Scopes>,
    /// How far from 0 `havoc` goes.
    havoc: u16,
    /// What it gives instead, if there are any.
    pub(crate) guesses: Rc<[Int]>,
}

impl<'p> Context<'p> {
    pub(crate) fn new(ast: &'p Ast, runtime: &'p Runtime, root: StmtId, options: &ParseOptions) -> Self {
        let ParseOptions { settings, bracketing, .. } = *options;
        Context {
            ast,
            runtime,
            root,
            havoc: options.limits.havoc,
            guesses: Rc::default(),
            expression: None,
            settings,
            bracketing,
            scopes: Rc::new(Scopes::new(settings.scope)),
        }
    }

    /// What a big-step tree of this program shows.
    pub(crate) fn trees(&self) -> Trees {
        // A side condition `𝒜⟦a⟧s` cannot say that `a` changes the state, so such an `a` needs a tree.
        if self.runtime.expressions_have_effects { Trees::Expressions } else { self.settings.trees }
    }

    /// `s(x)`. If that is stuck, `site` tells the rule that does not apply, and where.
    #[inline]
    pub(crate) fn read(
        &self,
        store: &Store,
        x: Slot,
        site: impl FnOnce() -> (&'static Rule, Span),
    ) -> Result<Value, Halt> {
        match (store.get(x), self.settings.unset) {
            (Some(value), _) => Ok(value.clone()),
            (None, Unset::Zero) => Ok(Value::ZERO),
            (None, Unset::Stuck) => {
                let (rule, place) = site();
                Err(Halt::unbound(self.ast.names.text(x.name), rule, place))
            }
        }
    }

    /// Why the statement `id` is stuck, though `rule` comes close.
    #[cold]
    pub(crate) fn stuck(&self, id: StmtId, reason: Reason, rule: Option<&'static Rule>) -> Halt {
        let message = match reason {
            Reason::UncaughtException => "no `try` is around this `throw`".to_owned(),
            Reason::AssertionFailed => "the assertion is false".to_owned(),
            Reason::AssumptionFailed => "the assumption is false".to_owned(),
            Reason::TypeError => "the arguments do not fit the procedure's parameters".to_owned(),
            // Only `abort` gets here: a program with another statement that lacks a rule is refused before it runs.
            _ => format!("`{}` has no rule", self.ast[id].written().kind),
        };
        Halt::stuck(reason, rule, self.ast.stmt_span(id), message)
    }

    /// Takes the next number of the input out of the store, for the `rule` that is tried at a place.
    pub(crate) fn next_input(
        &self,
        store: &mut Store,
        site: (&'static Rule, Span),
        meter: &Meter<'_>,
    ) -> Result<Value, Halt> {
        self.runtime
            .input
            .map_or(Ok(Value::ZERO), |input| store.read(input, self.settings.numbers, site, meter))
    }

    /// How many ways on a statement offers.
    #[inline]
    pub(crate) fn choices(&self, id: StmtId) -> usize {
        match (self.ast[id], self.settings.numbers) {
            (Stmt::Choice(..), _) => 2,
            (Stmt::Havoc(_), _) if !self.guesses.is_empty() => self.guesses.len(),
            (Stmt::Havoc(_), Numbers::Integers) => 1 + 2 * usize::from(self.havoc),
            (Stmt::Havoc(_), Numbers::Naturals) => 1 + usize::from(self.havoc),
            _ => 1,
        }
    }

    /// The integer of `havoc` for its way numbered `choice`: 0, 1, -1, 2, -2 and so on.
    pub(crate) fn guess(&self, choice: usize) -> Value {
        if let Some(n) = self.guesses.get(choice) {
            return Value::Int(n.clone());
        }
        let choice = choice as i64;
        Value::from(match self.settings.numbers {
            Numbers::Naturals => choice,
            Numbers::Integers if choice % 2 == 1 => (choice + 1) / 2,
            Numbers::Integers => -choice / 2,
        })
    }
}
