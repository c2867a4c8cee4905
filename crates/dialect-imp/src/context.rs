//! What an evaluator or a printer knows of the program during one run.
//!
//! All the evaluators must read variables, word their failures and number their choices alike, so that is done here.

use std::rc::Rc;

use whilst_core::{
    Bracketing, Halt, Int, Meter, Numbers, ParseOptions, Reason, Rule, Settings, Slot, Span, Store, Trees,
    Unset, Value,
};

use crate::runtime::Runtime;
use crate::scope::Scopes;
use crate::tree::{Ast, ExprId, Stmt, StmtId};

/// A program with its settings. It is cheap to clone, since each judgement of a tree keeps a copy.
#[derive(Clone)]
pub(crate) struct Context<'p> {
    pub(crate) ast: &'p Ast,
    pub(crate) runtime: &'p Runtime,
    pub(crate) root: StmtId,
    /// Present if the text is only this expression. The root is then a statement that stores its value.
    pub(crate) expression: Option<ExprId>,
    pub(crate) settings: Settings,
    pub(crate) bracketing: Bracketing,
    pub(crate) scopes: Rc<Scopes>,
    /// How far from 0 the integers of `havoc` go.
    havoc_range: u16,
    /// Unless this is empty, `havoc` tries these integers and not those near 0.
    pub(crate) guesses: Rc<[Int]>,
}

impl<'p> Context<'p> {
    pub(crate) fn new(ast: &'p Ast, runtime: &'p Runtime, root: StmtId, options: &ParseOptions) -> Self {
        Context {
            ast,
            runtime,
            root,
            expression: None,
            settings: options.settings,
            bracketing: options.bracketing,
            scopes: Rc::new(Scopes::new(options.settings.scope)),
            havoc_range: options.limits.havoc,
            guesses: Rc::default(),
        }
    }

    /// What a big-step tree of this program shows.
    pub(crate) fn trees(&self) -> Trees {
        // A side condition `𝒜⟦a⟧s` cannot say that `a` changes the state, so such an `a` needs a tree.
        if self.runtime.expressions_have_effects { Trees::Expressions } else { self.settings.trees }
    }

    /// `s(x)`. If that is stuck, `site` gives the rule that does not apply and the place in the source.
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
                let (rule, span) = site();
                Err(Halt::unbound(self.ast.names.text(x.name), rule, span))
            }
        }
    }

    /// Says that the statement `id` is stuck for a `reason`. `rule` is the one that came closest to applying.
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

    /// Takes the next number of the input out of the store. If none is left, the rule at `site` is stuck.
    pub(crate) fn next_input(
        &self,
        store: &mut Store,
        site: (&'static Rule, Span),
        meter: &Meter<'_>,
    ) -> Result<Value, Halt> {
        match self.runtime.input {
            Some(input) => store.read(input, self.settings.numbers, site, meter),
            // The parser gives every program that reads a name for its input.
            None => Ok(Value::ZERO),
        }
    }

    /// In how many ways a statement can go on. A search numbers them from 0.
    #[inline]
    pub(crate) fn choices(&self, id: StmtId) -> usize {
        match self.ast[id] {
            Stmt::Choice(..) => 2,
            Stmt::Havoc(_) => self.guess_count(),
            _ => 1,
        }
    }

    /// How many integers `havoc` tries.
    fn guess_count(&self) -> usize {
        if !self.guesses.is_empty() {
            return self.guesses.len();
        }
        let range = usize::from(self.havoc_range);
        match self.settings.numbers {
            // From -range to range.
            Numbers::Integers => 2 * range + 1,
            // From 0 to range.
            Numbers::Naturals => range + 1,
        }
    }

    /// The integer that `havoc` gives for the choice with this number: 0, 1, -1, 2, -2 and so on.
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
