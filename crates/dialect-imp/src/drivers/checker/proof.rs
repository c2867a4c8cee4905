//! Following a statement's rule through the premises that someone has written for it.
//!
//! The evaluator's own code for the statement runs here. But a premise is not proved: its result is taken as it is
//! written. And a test gets the answer that leads to the cited rule, with an objection if that answer is false.

use std::rc::Rc;

use whilst_core::inference::{Answer, Declared, Parameter, Phrase, Premises, Returned, Start};
use whilst_core::{Name, Reason, Unmet, Value};

use super::calls::{Local, Procedure};
use super::meaning::{self, Meaning};
use super::route::{Route, RuleCode};
use super::term::Term;
use crate::interface::{Actual, Argument, BigStep, Ended, Jump, Proved, State};
use crate::table::BigRule;
use crate::tree::{self, ExprId, ParameterList, Stmt, StmtId};

/// The rule that is being checked.
#[derive(Clone, Copy)]
pub(super) enum Cited {
    /// One of the statement's own.
    Entry(&'static BigRule),
    /// `pass_ns`: a premise before the last ends early, and so does the statement.
    Pass,
    /// `fault_ns`: the statement's expression divides by 0.
    Fault,
}

/// Where a rule says what its expressions give.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Operands {
    InConditions,
    InPremises,
}

/// A rule for a statement, part of the way through its premises.
pub(super) struct Proof<'a> {
    term: &'a Term,
    cited: Cited,
    operands: Operands,
    route: Route,
    /// Where the next premise starts.
    next: Start,
    /// The variables that the statement has declared. They end with it.
    locals: Vec<Local>,
    premises: &'a mut dyn Premises,
}

/// Why the code of a rule stops before it has a plain final state.
pub(super) enum Stop {
    Unmet(Unmet),
    /// The statement ends early, by its own rule or with its last premise.
    Jumped(Jump),
    /// It does so with an earlier premise.
    Passed(Jump),
}

impl From<Unmet> for Stop {
    fn from(unmet: Unmet) -> Stop {
        Stop::Unmet(unmet)
    }
}

fn needs(what: &str) -> Unmet {
    Unmet::Condition(format!("needs {what}"))
}

impl<'a> Proof<'a> {
    pub(super) fn new(
        term: &'a Term,
        cited: Cited,
        operands: Operands,
        route: Route,
        start: &Start,
        premises: &'a mut dyn Premises,
    ) -> Self {
        Proof { term, cited, operands, route, next: start.clone(), locals: Vec::new(), premises }
    }

    /// Runs the `code` of the statement's rules, and tells what the cited one concludes.
    pub(super) fn follow(mut self, code: &impl RuleCode) -> Result<Answer, Unmet> {
        let jump = match (code.run(&mut self), self.cited) {
            (Err(Stop::Unmet(unmet)), _) => return Err(unmet),
            (Err(Stop::Passed(jump)), Cited::Pass) => Some(jump),
            (_, Cited::Pass) => return Err(needs("a premise before the last to end early")),
            (Err(Stop::Passed(_)), _) => return Err(needs("a premise to end in a plain state")),
            (Err(Stop::Jumped(jump)), _) => Some(jump),
            (Ok(()), _) => None,
        };

        for local in &self.locals {
            Rc::make_mut(&mut self.next.state).remove(&local.in_state());
        }
        let returned = jump.map(|jump| Returned::Phrase(Phrase::new(self.term.keyword(jump.statement()))));
        Ok(Answer { returned, state: self.next.state })
    }

    fn meaning(&mut self, e: ExprId) -> Result<Value, Unmet> {
        Meaning::new(self.term, &self.next.state, self.premises).of(e)
    }

    /// The value that is written for the premise about `a`.
    fn written_value(&mut self, a: ExprId) -> Result<Value, Unmet> {
        let answer = self.premises.prove(&Phrase::new(self.term.expr(a)), &self.next)?;
        self.next.state = Rc::clone(&answer.state);
        answer.value()
    }

    fn declares_a_variable(&self) -> bool {
        matches!(self.term.root, tree::Phrase::Stmt(id) if matches!(self.term.ast()[id], Stmt::Var { .. }))
    }

    /// Under `fault_ns`, concludes with `throw` if `e` divides by 0.
    fn stop_at_a_zero_divisor(&mut self, e: ExprId) -> Proved<Self> {
        let Cited::Fault = self.cited else { return Ok(()) };
        let mut meaning = Meaning::new(self.term, &self.next.state, self.premises);
        if meaning.of(e).is_err() && meaning.divided_by_zero {
            self.next.state = meaning.state;
            return Err(Stop::Jumped(Jump::Throw));
        }
        Ok(())
    }

    /// Fails under `fault_ns`, which should have stopped before the code got this far.
    fn refuse_fault(&self) -> Result<(), Unmet> {
        match self.cited {
            Cited::Fault => Err(needs("a divisor that is 0")),
            Cited::Entry(_) | Cited::Pass => Ok(()),
        }
    }

    /// Fails unless the code, which concludes by `rule`, has come to the rule that is cited.
    fn confirm(&self, rule: &'static BigRule) -> Result<(), Unmet> {
        match self.cited {
            Cited::Entry(cited) if !std::ptr::eq(cited, rule) => Err(Unmet::foreign_rule()),
            _ => self.refuse_fault(),
        }
    }

    /// Puts `n` at a new location, which the writer may choose.
    fn allocate(&mut self, name: &str, n: Value) -> Local {
        let local =
            Local { name: name.into(), location: self.premises.free_location(name, &self.next.state) };
        Rc::make_mut(&mut self.next.state).insert(local.in_state(), n);
        self.locals.push(local.clone());
        local
    }

    /// A part of the statement, with the variables that it has declared at their locations.
    fn part(&self, id: StmtId) -> Term {
        let mut part = self.term.stmt(id);
        for local in &self.locals {
            part = part.located(&local.name, local.location);
        }
        part
    }

    /// Follows one premise, and tells whether it ends early.
    fn premise(&mut self, statement: Term) -> Result<Option<Jump>, Unmet> {
        let answer = self.premises.prove(&Phrase::new(statement), &self.next)?;
        self.next.state = Rc::clone(&answer.state);

        let Ok(result) = answer.phrase() else { return Ok(None) };
        Ok(result.downcast::<Term>().and_then(Term::jump))
    }

    /// Concludes by `rule` from its last premises, which are about these `statements`.
    fn conclude(&mut self, rule: &'static BigRule, statements: Vec<Term>) -> Proved<Self> {
        self.confirm(rule)?;
        let mut statements = statements.into_iter().peekable();
        while let Some(statement) = statements.next() {
            match self.premise(statement)? {
                Some(jump) if statements.peek().is_some() => return Err(Stop::Passed(jump)),
                Some(jump) => return Err(Stop::Jumped(jump)),
                None => {}
            }
        }
        Ok(())
    }
}

impl State for Proof<'_> {
    type Stop = Stop;

    fn value(&mut self, a: ExprId) -> Result<Value, Stop> {
        self.stop_at_a_zero_divisor(a)?;
        if self.operands == Operands::InConditions {
            return Ok(self.meaning(a)?);
        }
        match self.written_value(a) {
            // Even without a block's first premise, the second must be told what is declared.
            Err(unmet) if self.declares_a_variable() => Ok(self.meaning(a).map_err(|_| unmet)?),
            written => Ok(written?),
        }
    }

    /// Answers as the cited rule needs, even where `b` has the other value, so that the rest of the rule is checked too.
    fn test(&mut self, b: ExprId) -> Result<bool, Stop> {
        self.stop_at_a_zero_divisor(b)?;
        self.refuse_fault()?;

        let wanted = self.route.next_answer();
        let condition = Phrase::new(self.term.expr(b));
        if self.operands == Operands::InPremises {
            self.next.state = self.premises.prove_truth(&condition, wanted, &self.next)?;
        } else if self.meaning(b)? != Value::Bool(wanted) {
            self.premises.object(format!("needs `{condition}` to be {wanted}, and here it is {}", !wanted));
        }
        Ok(wanted)
    }

    fn assign(&mut self, x: Name, n: Value) {
        Rc::make_mut(&mut self.next.state).insert(self.term.variable(x), n);
    }

    fn print(&mut self, text: &str) -> Result<(), Stop> {
        meaning::print(&mut self.next.state, text);
        Ok(())
    }

    fn read(&mut self) -> Result<Value, Stop> {
        Ok(meaning::read(&mut self.next.state)?)
    }

    fn declare_variable(&mut self, x: Name, n: Value) {
        let local = self.allocate(self.term.name(x), n);
        self.next.declared.push(local.declaration());
    }

    fn declare_procedure(&mut self, p: Name, parameters: ParameterList, body: StmtId) {
        let term = self.term;
        let named = |parameter: &tree::Parameter| Parameter {
            name: term.name(parameter.name).into(),
            is_result: parameter.is_result,
        };
        self.next.declared.push(Declared::Procedure {
            name: term.name(p).into(),
            parameters: term.ast().parameters(parameters).iter().map(named).collect(),
            body: Phrase::new(term.procedure_body(body)),
        });
    }

    fn arguments(&mut self, p: Name, arguments: ExprId) -> Result<Vec<Argument>, Stop> {
        let procedure = Procedure::find(self.term.name(p), &self.next.declared)?;
        let results = procedure.parameters.iter().map(|parameter| parameter.is_result);
        Argument::all(self.term.ast(), arguments, results).ok_or_else(|| self.stuck(Reason::TypeError))
    }

    fn stuck(&self, reason: Reason) -> Stop {
        Stop::Unmet(match reason {
            Reason::TypeError => needs("arguments that fit the parameters"),
            _ => Unmet::Condition("has no such rule".to_owned()),
        })
    }
}

impl BigStep for Proof<'_> {
    fn by<const N: usize>(&mut self, rule: &'static BigRule, premises: [StmtId; N]) -> Proved<Self> {
        let statements = premises.map(|premise| self.part(premise));
        self.conclude(rule, statements.into())
    }

    fn by_body_of(&mut self, rule: &'static BigRule, p: Name, actuals: &[Actual]) -> Proved<Self> {
        let procedure = Procedure::find(self.term.name(p), &self.next.declared)?;
        if procedure.parameters.len() != actuals.len() {
            return Err(self.stuck(Reason::TypeError));
        }

        // After the body, each result parameter is copied to its argument: `z := r@l`.
        let mut copies = Vec::new();
        for (parameter, actual) in procedure.parameters.iter().zip(actuals) {
            let local = self.allocate(&parameter.name, actual.value.clone());
            if let Some(z) = actual.copied_to {
                copies.push(self.term.copy(&self.term.variable(z), &local.in_state()));
            }
        }

        let (body, declared) = procedure.enter(&self.next.declared, &self.locals);
        self.next.declared = declared;
        self.conclude(rule, [vec![body], copies].concat())
    }

    fn prove(&mut self, premise: StmtId) -> Proved<Self> {
        match self.premise(self.part(premise))? {
            Some(jump) => Err(Stop::Passed(jump)),
            None => Ok(()),
        }
    }

    fn attempt(&mut self, premise: StmtId) -> Result<Ended, Stop> {
        let wanted = if self.route.next_answer() { Ended::Normally } else { Ended::Throwing };
        match (self.premise(self.part(premise))?, wanted) {
            (Some(Jump::Halt), _) => return Err(Stop::Passed(Jump::Halt)),
            (Some(Jump::Throw), Ended::Normally) => {
                self.premises.object("needs its body to end in a plain state, and it throws".to_owned());
            }
            (None, Ended::Throwing) => {
                self.premises.object("needs its body to throw, and it does not".to_owned())
            }
            (Some(Jump::Throw), Ended::Throwing) | (None, Ended::Normally) => {}
        }
        Ok(wanted)
    }

    fn raise_by(&mut self, rule: &'static BigRule, _: Reason) -> Proved<Self> {
        self.confirm(rule)?;
        Err(Stop::Jumped(Jump::Throw))
    }

    fn halt_by(&mut self, rule: &'static BigRule) -> Proved<Self> {
        self.confirm(rule)?;
        Err(Stop::Jumped(Jump::Halt))
    }

    /// Any integer is right, so this takes the one that the conclusion has.
    fn any_integer(&mut self, x: Name) -> Value {
        let last = self.premises.last_state().unwrap_or_default();
        last.get(&self.term.variable(x)).cloned().unwrap_or(Value::ZERO)
    }

    fn takes_first(&mut self) -> bool {
        self.route.next_answer()
    }
}
