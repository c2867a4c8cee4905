//! The search for a proof as a machine that takes steps, so that running and exploring need know nothing of proofs.

use whilst_core::execute::finish;
use whilst_core::{
    Config, Evaluator, Halt, Machine, Meter, Names, Outcome, Recorder, Rule, Status, Store, Trees,
};

use super::goals::{Goal, Goals};
use super::state::{Proof, Prover};
use crate::context::Context;
use crate::drivers::activation::{Activation, Driver};
use crate::print::Subject;
use crate::rules;
use crate::scope::Scope;
use crate::tree::{ExprId, Stmt, StmtId};

impl Prover<'_> {
    /// Whether several rules, or several instances of one, could prove this goal.
    #[inline(always)]
    fn is_choice(&self, goal: Goal) -> bool {
        matches!(goal, Goal::Prove(id, _) if self.context.ast[id].chooses())
    }

    /// The whole program, as it is about to run.
    #[inline(always)]
    fn activate<'a, 'm>(
        &'a self,
        store: &'a mut Store,
        meter: &'a mut Meter<'m>,
    ) -> Activation<'a, 'm, Self> {
        Activation { driver: self, this: self.context.root, scope: Scope::default(), store, meter }
    }
}

impl Machine for Prover<'_> {
    type Control = Goals;
    type Label = ();

    fn names(&self) -> &Names {
        &self.context.ast.names
    }

    fn start(&self) -> Goals {
        Goals::to_prove(self.context.root, Scope::default())
    }

    #[inline]
    fn status(&self, goals: &Goals) -> Status {
        match goals.next() {
            None => Status::Final(None),
            Some(Goal::Prove(id, _)) => Status::Choices(self.context.choices(id)),
            Some(_) => Status::Choices(1),
        }
    }

    /// One step pursues as many goals as it can. It stops after using fuel, so that the caller can look for a
    /// repeat, and on either side of a choice, so that the caller can try the other ways.
    fn step(&self, config: &mut Config<Goals>, choice: usize, meter: &mut Meter<'_>) -> Result<(), Halt> {
        let fuel_before = meter.fuel_used();
        let activation = self.activate(&mut config.store, meter);
        let mut proof = Proof { activation, goals: &mut config.control, choice, resumed: None };

        while let Some(goal) = proof.goals.pop() {
            proof.pursue(goal)?;

            let has_used_fuel = proof.activation.meter.fuel_used() != fuel_before;
            if has_used_fuel || self.is_choice(goal) {
                break;
            }
            if proof.goals.next().is_some_and(|next| self.is_choice(next)) {
                break;
            }
        }
        Ok(())
    }
}

impl<'p> Driver<'p> for Prover<'p> {
    #[inline(always)]
    fn context(&self) -> &Context<'p> {
        &self.context
    }

    #[inline(always)]
    fn recorder(&self) -> Option<&Recorder<Subject<'p>>> {
        if self.recorder.is_on() && self.expressions_have_rules() { Some(&self.recorder) } else { None }
    }

    #[inline(always)]
    fn expressions_have_rules(&self) -> bool {
        self.trees == Trees::Expressions
    }

    fn first_rule(&self, stmt: Stmt) -> Option<&'static Rule> {
        rules::of(stmt).big_step_in_force(self.trees).next()
    }

    fn run(&self, stmt: StmtId, scope: Scope, store: &mut Store, meter: &mut Meter<'_>) -> Result<(), Halt> {
        finish(self, Goals::to_prove(stmt, scope), store, meter)?;
        Ok(())
    }
}

/// Proves the judgement about an expression, where that is the whole text.
pub(crate) struct ExpressionProver<'p> {
    pub(crate) prover: Prover<'p>,
    pub(crate) expression: ExprId,
}

impl Evaluator for ExpressionProver<'_> {
    fn names(&self) -> &Names {
        &self.prover.context.ast.names
    }

    fn evaluate(&self, store: &mut Store, meter: &mut Meter<'_>) -> Outcome {
        let value = self.prover.activate(store, meter).value(self.expression)?;
        Ok(Some(value))
    }
}
