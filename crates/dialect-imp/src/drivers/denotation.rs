//! Applying a program's denotation to a state.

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
use crate::tree::{ExprId, Signature, Stmt, StmtId};
use crate::{denotational, rules};

/// Applies the meaning of the whole program to the job's initial store.
pub(crate) fn denote(context: Context<'_>, job: &Job<'_>) -> (Run, Vec<Approximation>) {
    let meaning = Meaning { context, needed: RefCell::default() };
    let run = execute::run(&meaning, job);
    let needed = meaning.needed.into_inner().into_iter().filter(|_| run.outcome.is_ok());
    let approximations = needed.map(|(place, index)| Approximation { place, index }).collect();
    (run, approximations)
}

struct Meaning<'p> {
    context: Context<'p>,
    /// For each loop, the first approximation that is defined on every state that it was applied to.
    needed: RefCell<BTreeMap<Span, u64>>,
}

impl Evaluator for Meaning<'_> {
    fn names(&self) -> &Names {
        &self.context.ast.names
    }

    fn evaluate(&self, store: &mut Store, meter: &mut Meter<'_>) -> Outcome {
        self.run(self.context.root, Scope::default(), store, meter).map(|()| None)
    }
}

impl<'p> Driver<'p> for Meaning<'p> {
    fn context(&self) -> &Context<'p> {
        &self.context
    }

    fn first_rule(&self, stmt: Stmt) -> Option<&'static Rule> {
        rules::of(stmt).big_step_in_force(Trees::Statements).next()
    }

    /// The function that a clause applies last is applied by going round the loop, so a long sequence takes no stack.
    fn run(&self, this: StmtId, scope: Scope, store: &mut Store, meter: &mut Meter<'_>) -> Result<(), Halt> {
        let mut s = Point {
            activation: Activation { driver: self, this, scope, store, meter },
            variable: None,
            calls: None,
        };
        while let Some(last) = denotational::apply(self.context.ast[s.activation.this], &mut s)? {
            s.activation.this = last;
        }
        s.variable.into_iter().for_each(|variable| s.activation.store.release(variable));
        Ok(())
    }
}

/// The state to which a clause is applied.
struct Point<'a, 'm, 'p> {
    activation: Activation<'a, 'm, Meaning<'p>>,
    /// The variable that vanishes when the clause ends.
    variable: Option<Slot>,
    calls: Option<Box<RepeatDetector<(StmtId, Scope)>>>,
}

impl State for Point<'_, '_, '_> {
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
        self.variable = Some(self.activation.declare_variable(x, n));
    }

    fn declare_procedure(&mut self, p: Name, parameters: Signature, body: StmtId) {
        self.activation.declare_procedure(p, parameters, body);
    }

    fn arguments(&mut self, p: Name, arguments: ExprId) -> Result<Vec<Argument>, Halt> {
        self.activation.arguments(p, arguments)
    }

    fn stuck(&self, reason: Reason) -> Halt {
        self.activation.stuck(reason)
    }
}

impl Denotation for Point<'_, '_, '_> {
    fn apply(&mut self, stmt: StmtId) -> Result<(), Halt> {
        self.activation.start_body()?;
        let Activation { driver, scope, store, meter, .. } = &mut self.activation;
        deep(|| driver.run(stmt, *scope, store, meter))
    }

    fn attempt(&mut self, stmt: StmtId) -> Result<Ended, Halt> {
        let locations = self.activation.store.locations();
        match self.apply(stmt) {
            Err(Halt::Stuck(stuck)) if stuck.reason.is_exception() => {
                self.activation.store.release_after(locations);
                Ok(Ended::Throwing)
            }
            other => other.map(|()| Ended::Normally),
        }
    }

    /// `(FIX F) s` is `Fⁿ ⊥ s` for the first `n` at which that is defined.
    ///
    /// `Fⁿ⁺¹ ⊥ s` is either a result or `Fⁿ ⊥ s′`, so each approximation goes on from where the one
    /// before met `⊥`. If a state comes round again, every approximation meets `⊥`.
    fn fix(&mut self, mut functional: impl FnMut(&mut Self) -> Result<Unfolded, Halt>) -> Applied {
        let (mut n, mut states) = (1, RepeatDetector::default());
        while let Unfolded::AsksG = functional(self)? {
            if states.repeats(&(), self.activation.store) {
                return Err(Halt::Diverges);
            }
            n += 1;
        }
        let Meaning { context, needed } = self.activation.driver;
        let place = context.ast.stmt_span(self.activation.this);
        needed.borrow_mut().entry(place).and_modify(|most| *most = n.max(*most)).or_insert(n);
        Ok(None)
    }

    fn apply_body_of(&mut self, p: Name, actuals: &[Actual]) -> Applied {
        let Call { body, parameters, copies } = self.activation.call(p, actuals)?;
        if !parameters.is_empty() {
            let Activation { driver, scope, store, meter, .. } = &mut self.activation;
            let mut parts = [(body, *scope)].into_iter().chain(copies);
            parts.try_for_each(|(part, scope)| deep(|| driver.run(part, scope, store, meter)))?;
            parameters.into_iter().for_each(|parameter| store.release(parameter));
            return Ok(None);
        }
        match self
            .calls
            .get_or_insert_default()
            .repeats(&(body, self.activation.scope), self.activation.store)
        {
            true => Err(Halt::Diverges),
            false => Ok(Some(body)),
        }
    }
}
