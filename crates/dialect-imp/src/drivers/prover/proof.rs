//! Handing one goal to the big-step rules, and answering what the rule asks for.

use whilst_core::{Halt, Name, Reason, Trees, Value};

use super::goals::Goal;
use super::state::Proof;
use crate::big_step;
use crate::drivers::activation::Call;
use crate::interface::{Actual, Argument, BigStep, Ended, Jump, Proved, State};
use crate::scope::Scope;
use crate::table::BigRule;
use crate::tree::{ExprId, ParameterList, Phrase, StmtId};

/// Why a rule does not simply reach its conclusion.
pub(super) enum Stop {
    /// It is stuck, or has met a limit.
    Halt(Halt),
    /// It needs the outcome of its first premise, and is tried again once that is proved.
    Waiting,
    /// Its statement ends early, and so do those around it, as far as the jump goes.
    Jump(Jump),
}

impl Proof<'_, '_, '_> {
    /// Works on one goal, which has been taken off the stack.
    #[inline(always)]
    pub(super) fn pursue(&mut self, goal: Goal) -> Result<(), Halt> {
        match goal {
            // One arm serves all three, so that the rules are inlined only once.
            Goal::Prove(this, scope) | Goal::Resume(this, scope) | Goal::Catch(this, scope) => {
                self.resumed = goal.first_premise();
                self.apply_rule(this, scope)?;
            }
            Goal::Leave(variable) => self.leave_block(variable),
        }

        while self.goals.take_proved_judgement() {
            self.activation.driver.recorder.close(None, true);
        }
        Ok(())
    }

    /// Applies the rule for the statement `this`, whose premises become goals.
    #[inline(always)]
    fn apply_rule(&mut self, this: StmtId, scope: Scope) -> Result<(), Halt> {
        let prover = self.activation.driver;
        self.activation.this = this;
        self.activation.scope = scope;

        if prover.recorder.is_on() && self.resumed.is_none() {
            prover.recorder.open(|| prover.subject(Phrase::Stmt(this), scope))?;
            self.goals.open_judgement();
        }

        match big_step::prove(this, prover.context.ast[this], self) {
            Ok(()) | Err(Stop::Waiting) => {}
            Err(Stop::Jump(jump)) => self.unwind(jump),
            Err(Stop::Halt(halt)) => self.catch(halt)?,
        }
        Ok(())
    }
}

impl State for Proof<'_, '_, '_> {
    type Stop = Stop;

    #[inline(always)]
    fn value(&mut self, a: ExprId) -> Result<Value, Stop> {
        // The rule does not depend on the value. It is named now, so that a tree that gets stuck in `a` shows it.
        if self.activation.driver.recorder.is_on()
            && let Some(rule) = self.activation.first_rule()
        {
            self.cite(rule);
        }
        self.activation.value(a).map_err(Stop::Halt)
    }

    #[inline(always)]
    fn test(&mut self, b: ExprId) -> Result<bool, Stop> {
        let t = self.activation.value(b).map_err(Stop::Halt)?;

        // Without a tree of its own, the condition is shown as the side condition `ℬ⟦b⟧s = t`.
        let prover = self.activation.driver;
        if prover.trees == Trees::Statements {
            prover.recorder.means(|| prover.subject(Phrase::Expr(b), self.activation.scope), &t);
        }
        Ok(matches!(t, Value::Bool(true)))
    }

    #[inline(always)]
    fn assign(&mut self, x: Name, n: Value) {
        self.activation.driver.recorder.wrote(self.activation.slot(x), Some(&n));
        self.activation.assign(x, n);
    }

    fn print(&mut self, text: &str) -> Result<(), Stop> {
        self.activation.print(text).map_err(Stop::Halt)?;
        self.record_stream(self.activation.driver.context.runtime.output);
        Ok(())
    }

    fn read(&mut self) -> Result<Value, Stop> {
        let n = self.activation.read_input().map_err(Stop::Halt)?;
        self.record_stream(self.activation.driver.context.runtime.input);
        Ok(n)
    }

    fn declare_variable(&mut self, x: Name, n: Value) {
        let variable = self.activation.declare_variable(x, n);
        self.enter_block(variable);
    }

    fn declare_procedure(&mut self, p: Name, parameters: ParameterList, body: StmtId) {
        self.activation.declare_procedure(p, parameters, body);
        self.goals.push(Goal::Leave(None));
    }

    fn arguments(&mut self, p: Name, arguments: ExprId) -> Result<Vec<Argument>, Stop> {
        self.activation.arguments(p, arguments).map_err(Stop::Halt)
    }

    fn stuck(&self, reason: Reason) -> Stop {
        Stop::Halt(self.activation.stuck(reason))
    }
}

impl BigStep for Proof<'_, '_, '_> {
    #[inline(always)]
    fn by<const N: usize>(&mut self, rule: &'static BigRule, premises: [StmtId; N]) -> Proved<Self> {
        // A rule that has been resumed paid for its iteration before its first premise.
        if N > 0 && self.resumed.is_none() {
            self.activation.start_body().map_err(Stop::Halt)?;
        }

        let prover = self.activation.driver;
        if prover.recorder.is_on() {
            self.cite(rule.form(prover.trees));
        }

        // The first premise must end up on top.
        for premise in premises.into_iter().rev() {
            self.goals.push(Goal::Prove(premise, self.activation.scope));
        }
        Ok(())
    }

    fn by_body_of(&mut self, rule: &'static BigRule, p: Name, actuals: &[Actual]) -> Proved<Self> {
        let Call { body, copies, parameters } = self.activation.call(p, actuals).map_err(Stop::Halt)?;
        for parameter in parameters {
            self.enter_block(parameter);
        }
        for (copy, scope) in copies.into_iter().rev() {
            self.goals.push(Goal::Prove(copy, scope));
        }
        self.by(rule, [body])
    }

    fn prove(&mut self, premise: StmtId) -> Proved<Self> {
        self.attempt(premise)?;
        Ok(())
    }

    /// A rule that calls this runs twice. The first time it stops here, and the second time it gets its answer.
    fn attempt(&mut self, premise: StmtId) -> Result<Ended, Stop> {
        if let Some(ended) = self.resumed {
            return Ok(ended);
        }
        self.activation.start_body().map_err(Stop::Halt)?;
        self.goals.push(Goal::Resume(self.activation.this, self.activation.scope));
        self.goals.push(Goal::Prove(premise, self.activation.scope));
        Err(Stop::Waiting)
    }

    fn raise_by(&mut self, rule: &'static BigRule, reason: Reason) -> Proved<Self> {
        if !self.has_handler() {
            return Err(self.stuck(reason));
        }
        self.by(rule, [])?;
        Err(Stop::Jump(Jump::Throw))
    }

    fn halt_by(&mut self, rule: &'static BigRule) -> Proved<Self> {
        self.by(rule, [])?;
        Err(Stop::Jump(Jump::Halt))
    }

    fn any_integer(&mut self, x: Name) -> Value {
        self.activation.guess(x, self.choice)
    }

    fn takes_first(&mut self) -> bool {
        self.choice == 0
    }
}
