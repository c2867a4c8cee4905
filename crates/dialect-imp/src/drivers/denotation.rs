//! Applying a program's denotation to a state.
//!
//! The clauses are in `denotational`. This driver works out their fixed points, and notes for each loop which
//! approximation `Fⁿ ⊥` was enough.

use std::cell::RefCell;
use std::collections::BTreeMap;

use whilst_core::execute::{self, Job, RepeatDetector};
use whilst_core::{
    Approximation, Evaluator, Halt, Meter, Name, Names, Outcome, Reason, Rule, Run, Slot, Span, Store, Trees,
    Value, deep,
};

use super::activation::{Activation, Call, Driver};
use crate::context::Context;
use crate::interface::{Actual, Applied, Argument, Denotation, Ended, State, Unfolded};
use crate::scope::Scope;
use crate::tree::{ExprId, ParameterList, Stmt, StmtId};
use crate::{denotational, rules};

/// Applies the meaning of the whole program to the job's initial store.
pub(crate) fn denote(context: Context<'_>, job: &Job<'_>) -> (Run, Vec<Approximation>) {
    let meaning = Meaning { context, needed: RefCell::default() };
    let run = execute::run(&meaning, job);

    // Where the meaning is undefined, no approximation was enough.
    let mut approximations = Vec::new();
    if run.outcome.is_ok() {
        for (place, index) in meaning.needed.into_inner() {
            approximations.push(Approximation { place, index });
        }
    }
    (run, approximations)
}

/// The denotational evaluator of one program.
struct Meaning<'p> {
    context: Context<'p>,
    /// For each loop, the first `n` such that `Fⁿ ⊥` is defined on every state that the loop was applied to.
    needed: RefCell<BTreeMap<Span, u64>>,
}

impl Meaning<'_> {
    /// Notes that the loop `id` has needed the approximation `Fⁿ ⊥`.
    fn note_approximation(&self, id: StmtId, n: u64) {
        let mut needed = self.needed.borrow_mut();
        let most = needed.entry(self.context.ast.stmt_span(id)).or_insert(n);
        *most = n.max(*most);
    }
}

impl Evaluator for Meaning<'_> {
    fn names(&self) -> &Names {
        &self.context.ast.names
    }

    fn evaluate(&self, store: &mut Store, meter: &mut Meter<'_>) -> Outcome {
        self.run(self.context.root, Scope::default(), store, meter)?;
        Ok(None)
    }
}

impl<'p> Driver<'p> for Meaning<'p> {
    fn context(&self) -> &Context<'p> {
        &self.context
    }

    /// Clauses have no names, so a message names the big-step rule that corresponds.
    fn first_rule(&self, stmt: Stmt) -> Option<&'static Rule> {
        rules::of(stmt).big_step_in_force(Trees::Statements).next()
    }

    fn run(&self, this: StmtId, scope: Scope, store: &mut Store, meter: &mut Meter<'_>) -> Result<(), Halt> {
        let activation = Activation { driver: self, this, scope, store, meter };
        let mut s = Application { activation, block_variable: None, calls: None };

        // What a clause applies last is applied by going round this loop, so a long sequence takes no stack.
        while let Some(last) = denotational::apply(self.context.ast[s.activation.this], &mut s)? {
            s.activation.this = last;
        }

        if let Some(variable) = s.block_variable {
            s.activation.store.release(variable);
        }
        Ok(())
    }
}

/// The application of a statement's meaning to a state, as one clause sees it.
struct Application<'a, 'm, 'p> {
    activation: Activation<'a, 'm, Meaning<'p>>,
    /// The variable that the clause has declared, which vanishes when the clause ends.
    block_variable: Option<Slot>,
    /// Watches the tail calls for a repeat. It is made at the first of them, since most statements have none.
    calls: Option<Box<RepeatDetector<(StmtId, Scope)>>>,
}

impl Application<'_, '_, '_> {
    /// Applies the meaning of another statement to the same state.
    #[inline(always)]
    fn apply_in(&mut self, stmt: StmtId, scope: Scope) -> Result<(), Halt> {
        let Activation { driver, store, meter, .. } = &mut self.activation;
        deep(|| driver.run(stmt, scope, store, meter))
    }
}

impl State for Application<'_, '_, '_> {
    type Stop = Halt;

    #[inline]
    fn value(&mut self, a: ExprId) -> Result<Value, Halt> {
        self.activation.value(a)
    }

    fn test(&mut self, b: ExprId) -> Result<bool, Halt> {
        Ok(matches!(self.activation.value(b)?, Value::Bool(true)))
    }

    fn assign(&mut self, x: Name, n: Value) {
        self.activation.assign(x, n);
    }

    fn print(&mut self, text: &str) -> Result<(), Halt> {
        self.activation.print(text)
    }

    fn read(&mut self) -> Result<Value, Halt> {
        self.activation.read_input()
    }

    fn declare_variable(&mut self, x: Name, n: Value) {
        self.block_variable = Some(self.activation.declare_variable(x, n));
    }

    fn declare_procedure(&mut self, p: Name, parameters: ParameterList, body: StmtId) {
        self.activation.declare_procedure(p, parameters, body);
    }

    fn arguments(&mut self, p: Name, arguments: ExprId) -> Result<Vec<Argument>, Halt> {
        self.activation.arguments(p, arguments)
    }

    fn stuck(&self, reason: Reason) -> Halt {
        self.activation.stuck(reason)
    }
}

impl Denotation for Application<'_, '_, '_> {
    fn apply(&mut self, stmt: StmtId) -> Result<(), Halt> {
        self.activation.start_body()?;
        self.apply_in(stmt, self.activation.scope)
    }

    fn attempt(&mut self, stmt: StmtId) -> Result<Ended, Halt> {
        let locations_before = self.activation.store.locations();
        match self.apply(stmt) {
            Ok(()) => Ok(Ended::Normally),
            Err(Halt::Stuck(stuck)) if stuck.reason.is_exception() => {
                // The blocks that the exception has left did not release their variables.
                self.activation.store.release_after(locations_before);
                Ok(Ended::Throwing)
            }
            Err(halt) => Err(halt),
        }
    }

    /// `(FIX F) s` is `Fⁿ ⊥ s` for the first `n` at which that is defined.
    ///
    /// `Fⁿ⁺¹ ⊥ s` is either a result or `Fⁿ ⊥ s′`, so each approximation goes on from where the one
    /// before met `⊥`. If a state comes round again, every approximation meets `⊥`.
    fn fix(&mut self, mut functional: impl FnMut(&mut Self) -> Result<Unfolded, Halt>) -> Applied {
        let mut n = 1;
        let mut states = RepeatDetector::default();
        while let Unfolded::AsksG = functional(self)? {
            if states.repeats(&(), self.activation.store) {
                return Err(Halt::Diverges);
            }
            n += 1;
        }

        self.activation.driver.note_approximation(self.activation.this, n);
        Ok(None)
    }

    fn apply_body_of(&mut self, p: Name, actuals: &[Actual]) -> Applied {
        let Call { body, copies, parameters } = self.activation.call(p, actuals)?;
        let body_scope = self.activation.scope;

        // Without parameters nothing is left to do after the body, so this is a tail call.
        if parameters.is_empty() {
            let calls = self.calls.get_or_insert_default();
            if calls.repeats(&(body, body_scope), self.activation.store) {
                return Err(Halt::Diverges);
            }
            return Ok(Some(body));
        }

        self.apply_in(body, body_scope)?;
        for (copy, scope) in copies {
            self.apply_in(copy, scope)?;
        }
        for parameter in parameters {
            self.activation.store.release(parameter);
        }
        Ok(None)
    }
}
