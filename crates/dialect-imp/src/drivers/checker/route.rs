//! The way to one rule through the code of a statement's rules.
//!
//! That code is written for an evaluator: it tests a condition, and then says which rule it has come to. A checker
//! starts from the rule. So it first tries the code with each series of answers, on no state at all, until
//! the code comes to that rule. For `if_ff_ns` the series is "false". For the last of three rules it might be "false, false".

use whilst_core::{Name, Reason, Value};

use crate::big_step;
use crate::interface::{Actual, Argument, BigStep, Ended, Proved, State};
use crate::table::BigRule;
use crate::tree::{ExprId, ParameterList, Stmt, StmtId};

/// The code of the big-step rules for one statement, which any driver can run.
pub(super) trait RuleCode {
    fn run<S: BigStep>(&self, s: &mut S) -> Proved<S>;
}

/// The code that the evaluator runs for a statement.
pub(super) struct Evaluated {
    pub(super) id: StmtId,
    pub(super) stmt: Stmt,
}

impl RuleCode for Evaluated {
    fn run<S: BigStep>(&self, s: &mut S) -> Proved<S> {
        big_step::prove(self.id, self.stmt, s)
    }
}

/// An answer to each question that the code asks. True is "the test holds", "the first of two" or "it ends normally".
///
/// Once its answers are used up it says true, so the default route leads to a statement's first rule.
#[derive(Clone, Default)]
pub(super) struct Route {
    answers: Vec<bool>,
    asked: usize,
}

impl Route {
    /// The route on which `code` concludes by `rule`.
    pub(super) fn to(rule: &BigRule, code: &impl RuleCode) -> Option<Route> {
        let mut answers = Vec::new();
        loop {
            let mut trial = Trial { route: Route { answers, asked: 0 } };
            let reached = code.run(&mut trial).err().flatten();
            answers = trial.route.answers;
            if reached.is_some_and(|reached| std::ptr::eq(reached, rule)) {
                return Some(Route { answers, asked: 0 });
            }

            // Back up to the last question that has not had both answers.
            let last_true = answers.iter().rposition(|&answer| answer)?;
            answers.truncate(last_true);
            answers.push(false);
        }
    }

    pub(super) fn next_answer(&mut self) -> bool {
        let answer = self.answers.get(self.asked).copied();
        self.asked += 1;
        if answer.is_none() {
            self.answers.push(true);
        }
        answer.unwrap_or(true)
    }
}

/// A driver that only answers questions, and stops with the rule that the code comes to, if any.
struct Trial {
    route: Route,
}

type Reached = Option<&'static BigRule>;

impl State for Trial {
    type Stop = Reached;

    fn value(&mut self, _: ExprId) -> Result<Value, Reached> {
        Ok(Value::ZERO)
    }

    fn test(&mut self, _: ExprId) -> Result<bool, Reached> {
        Ok(self.route.next_answer())
    }

    fn assign(&mut self, _: Name, _: Value) {}

    fn print(&mut self, _: &str) -> Result<(), Reached> {
        Ok(())
    }

    fn read(&mut self) -> Result<Value, Reached> {
        Ok(Value::ZERO)
    }

    fn declare_variable(&mut self, _: Name, _: Value) {}

    fn declare_procedure(&mut self, _: Name, _: ParameterList, _: StmtId) {}

    fn arguments(&mut self, _: Name, _: ExprId) -> Result<Vec<Argument>, Reached> {
        Ok(Vec::new())
    }

    fn stuck(&self, _: Reason) -> Reached {
        None
    }
}

impl BigStep for Trial {
    fn by<const N: usize>(&mut self, rule: &'static BigRule, _: [StmtId; N]) -> Proved<Self> {
        Err(Some(rule))
    }

    fn by_body_of(&mut self, rule: &'static BigRule, _: Name, _: &[Actual]) -> Proved<Self> {
        Err(Some(rule))
    }

    fn prove(&mut self, _: StmtId) -> Proved<Self> {
        Ok(())
    }

    fn attempt(&mut self, _: StmtId) -> Result<Ended, Reached> {
        Ok(if self.route.next_answer() { Ended::Normally } else { Ended::Throwing })
    }

    fn raise_by(&mut self, rule: &'static BigRule, _: Reason) -> Proved<Self> {
        Err(Some(rule))
    }

    fn halt_by(&mut self, rule: &'static BigRule) -> Proved<Self> {
        Err(Some(rule))
    }

    fn any_integer(&mut self, _: Name) -> Value {
        Value::ZERO
    }

    fn takes_first(&mut self) -> bool {
        self.route.next_answer()
    }
}
