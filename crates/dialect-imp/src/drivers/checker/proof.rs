//! Following a statement's rule through the premises that someone has written for it.

use std::rc::Rc;

use whilst_core::{Answer, Declared, Name, Premises, Reason, Rule, Slot, Start, Trees, Unmet, Value};
use whilst_syntax::print::Level;

use super::calls::Procedure;
use super::meaning::{self, Meaning};
use super::quoted::Quoted;
use crate::extensions::jumps::{FAULT, PASS};
use crate::interface::{Actual, Argument, BigStep, Ended, Jump, Proved, State};
use crate::table::BigRule;
use crate::tree::{ExprId, Phrase, Signature, Stmt, StmtId};
use crate::{big_step, rules};

impl Quoted {
    pub(super) fn statement_rules(&self, id: StmtId) -> Result<Vec<&'static Rule>, Unmet> {
        let (stmt, own) = (self.ast()[id], rules::of(self.ast()[id]));
        if own.big_step.is_empty() {
            let rule = if own.small_step.is_empty() { "rule" } else { "big-step rule" };
            return Err(Unmet::Condition(format!("`{}` has no {rule}", stmt.written().kind)));
        }
        let by_condition = own.big_step_in_force(Trees::Statements).filter(|_| !self.needs_trees(stmt));
        let mut all: Vec<&Rule> =
            by_condition.chain(own.big_step.iter().filter_map(|rule| rule.by_premise.as_ref())).collect();
        if self.ast().whole.jumps {
            let has_more =
                matches!(stmt, Stmt::Seq(..) | Stmt::Try(..) | Stmt::CallWith(..)) || stmt.is_loop();
            all.extend(has_more.then_some(&PASS.by_condition));
            all.extend(stmt.operand().map(|_| &FAULT.by_condition));
        }
        Ok(all)
    }

    /// Giving an expression a tree of its own is never wrong, and one that changes the state needs one.
    fn needs_trees(&self, stmt: Stmt) -> bool {
        let needs_tree =
            |e: ExprId| self.program.settings().trees == Trees::Expressions || self.ast().has_effects(e);
        stmt.operand().is_some_and(needs_tree)
    }

    pub(super) fn apply_to_statement(
        &self,
        rule: &'static Rule,
        this: StmtId,
        start: &Start,
        premises: &mut dyn Premises,
    ) -> Result<Answer, Unmet> {
        let (stmt, own) = (self.ast()[this], rules::of(self.ast()[this]).big_step);
        let (passes, faults) = (rule == &PASS.by_condition, rule == &FAULT.by_condition);
        let is_first = passes || own.first().is_some_and(|first| first.by_condition.name == rule.name);
        let by_premise = match passes || faults {
            true => {
                self.needs_trees(stmt)
                    || premises.first_states().len() > usize::from(passes || stmt.is_loop())
            }
            false => own.iter().any(|own| own.by_premise.as_ref() == Some(rule)),
        };
        let (now, variables) = (start.clone(), Vec::new());
        let mut proof = Proof { phrase: self, this, is_first, by_premise, faults, now, variables, premises };
        let needs = |what: &str| Err(Unmet::Condition(format!("needs {what}")));
        let jump = match big_step::prove(this, stmt, &mut proof) {
            Err(Stop::Unmet(unmet)) => return Err(unmet),
            Err(Stop::Passed(_)) if !passes => return needs("a premise to end in a plain state"),
            Ok(()) | Err(Stop::Jumped(_)) if passes => {
                return needs("a premise before the last to end early");
            }
            Ok(()) => None,
            Err(Stop::Passed(jump) | Stop::Jumped(jump)) => Some(jump),
        };
        for (name, location) in &proof.variables {
            Rc::make_mut(&mut proof.now.state).remove(&format!("{name}@{location}"));
        }
        Ok(Answer { value: jump.map(|jump| jump.word().to_owned()), state: proof.now.state })
    }
}

/// A rule for a statement, part of the way through its premises.
struct Proof<'a> {
    phrase: &'a Quoted,
    this: StmtId,
    /// Whether the rule to be checked is the first of the statement's, and so wants its test to be true.
    is_first: bool,
    by_premise: bool,
    /// Whether it is the rule for a zero divisor.
    faults: bool,
    /// Where the next premise starts.
    now: Start,
    /// The variables that the statement has declared, with their locations.
    variables: Vec<(Rc<str>, u32)>,
    premises: &'a mut dyn Premises,
}

enum Stop {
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

impl State for Proof<'_> {
    type Stop = Stop;

    fn value(&mut self, a: ExprId) -> Result<Value, Stop> {
        self.stop_at_a_zero_divisor(a)?;
        if !self.by_premise {
            return Ok(self.meaning(a)?);
        }
        let written = self.premises.prove(&self.phrase.expr(a), &self.now).and_then(|answer| {
            self.now.state = Rc::clone(&answer.state);
            answer.value()
        });
        // Even without a block's first premise, the second must be told what is declared.
        Ok(written.or_else(|unmet| match self.phrase.ast()[self.this].written().template.level {
            Level::Block => self.meaning(a).map_err(|_| unmet),
            _ => Err(unmet),
        })?)
    }

    /// Gives what the rule wants, right or wrong, so that the rest of it is checked too.
    fn test(&mut self, b: ExprId) -> Result<bool, Stop> {
        self.stop_at_a_zero_divisor(b)?;
        self.refuse_if_no_fault()?;
        let (text, wanted) = (self.phrase.expr(b), self.is_first);
        if self.by_premise {
            self.now.state = self.premises.prove_truth(&text, wanted, &self.now)?;
        } else if self.meaning(b)? != Value::Bool(wanted) {
            self.premises.object(format!("needs `{text}` to be {wanted}, and here it is {}", !wanted));
        }
        Ok(wanted)
    }

    fn assign(&mut self, x: Name, n: Value) {
        Rc::make_mut(&mut self.now.state).insert(self.phrase.name(x), n);
    }

    fn print(&mut self, text: &str) -> Result<(), Stop> {
        meaning::print(&mut self.now.state, text);
        Ok(())
    }

    fn read(&mut self) -> Result<Value, Stop> {
        Ok(meaning::read(&mut self.now.state)?)
    }

    fn declare_variable(&mut self, x: Name, n: Value) {
        let (name, location) = self.allocate(&self.phrase.name(x), n);
        self.now.declared.push(Declared::Variable { name, location });
    }

    fn declare_procedure(&mut self, p: Name, parameters: Signature, body: StmtId) {
        let heading = self.phrase.ast().heading_text(p, parameters);
        self.now
            .declared
            .push(Declared::Procedure { name: heading.into(), body: self.phrase.stmt(body).into() });
    }

    fn arguments(&mut self, p: Name, arguments: ExprId) -> Result<Vec<Argument>, Stop> {
        let parameters = Procedure::find(&self.phrase.name(p), &self.now.declared)?.parameters;
        let results = parameters.iter().map(|&(_, is_result)| is_result);
        Argument::all(self.phrase.ast(), arguments, results).ok_or_else(|| self.stuck(Reason::TypeError))
    }

    fn stuck(&self, reason: Reason) -> Stop {
        let why = if reason == Reason::TypeError {
            "needs arguments that fit the parameters"
        } else {
            "has no such rule"
        };
        Unmet::Condition(why.to_owned()).into()
    }
}

impl BigStep for Proof<'_> {
    fn by<const N: usize>(&mut self, _: &'static BigRule, premises: [StmtId; N]) -> Proved<Self> {
        let texts = premises.map(|premise| self.located(premise));
        self.conclude(&texts)
    }

    fn by_body_of(&mut self, _: &'static BigRule, p: Name, actuals: &[Actual]) -> Proved<Self> {
        let procedure = Procedure::find(&self.phrase.name(p), &self.now.declared)?;
        if procedure.parameters.len() != actuals.len() {
            return Err(self.stuck(Reason::TypeError));
        }
        let mut texts: Vec<String> = Vec::new();
        for ((name, _), Actual { value, copied_to }) in procedure.parameters.iter().zip(actuals) {
            let (_, location) = self.allocate(name, value.clone());
            texts.extend(copied_to.map(|z| format!("{} := {name}@{location}", self.phrase.name(z))));
        }
        let body;
        (body, self.now.declared) = procedure.entered(self.phrase, &self.now.declared, &self.variables)?;
        texts.insert(0, body);
        self.conclude(&texts)
    }

    fn prove(&mut self, premise: StmtId) -> Proved<Self> {
        self.premise(&self.located(premise))?.map_or(Ok(()), |jump| Err(Stop::Passed(jump)))
    }

    fn attempt(&mut self, premise: StmtId) -> Result<Ended, Stop> {
        let (jump, wanted) = (self.premise(&self.located(premise))?, (!self.is_first).then_some(Jump::Throw));
        match jump {
            Some(Jump::Halt) => return Err(Stop::Passed(Jump::Halt)),
            _ if jump == wanted => {}
            Some(_) => {
                self.premises.object("needs its body to end in a plain state, and it throws".to_owned())
            }
            None => self.premises.object("needs its body to throw, and it does not".to_owned()),
        }
        Ok(if self.is_first { Ended::Normally } else { Ended::Throwing })
    }

    fn raise_by(&mut self, _: &'static BigRule, _: Reason) -> Proved<Self> {
        Err(Stop::Jumped(Jump::Throw))
    }

    fn halt_by(&mut self, _: &'static BigRule) -> Proved<Self> {
        Err(Stop::Jumped(Jump::Halt))
    }

    /// Whatever the conclusion says that it is.
    fn any_integer(&mut self, x: Name) -> Value {
        let last = self.premises.last_state();
        last.and_then(|state| state.get(&self.phrase.name(x)).cloned()).unwrap_or(Value::ZERO)
    }

    fn takes_first(&self) -> bool {
        self.is_first
    }
}

impl Proof<'_> {
    fn meaning(&mut self, e: ExprId) -> Result<Value, Unmet> {
        Meaning::new(self.phrase, &self.now.state, self.premises).of(e)
    }

    fn stop_at_a_zero_divisor(&mut self, e: ExprId) -> Proved<Self> {
        let mut meaning = Meaning::new(self.phrase, &self.now.state, self.premises);
        if self.faults && meaning.of(e).is_err() && meaning.divided_by_zero {
            self.now.state = meaning.state;
            return Err(Stop::Jumped(Jump::Throw));
        }
        Ok(())
    }

    fn refuse_if_no_fault(&self) -> Proved<Self> {
        if self.faults {
            Err(Unmet::Condition("needs a divisor that is 0".to_owned()).into())
        } else {
            Ok(())
        }
    }

    fn allocate(&mut self, name: &str, n: Value) -> (Rc<str>, u32) {
        let location = self.premises.free_location(name, &self.now.state);
        Rc::make_mut(&mut self.now.state).insert(format!("{name}@{location}"), n);
        self.variables.push((name.into(), location));
        (name.into(), location)
    }

    /// The text of a part of the statement, with the variable that it has declared at its location.
    fn located(&self, part: StmtId) -> String {
        let slot = |(name, location): &(Rc<str>, u32)| {
            Some(Slot { name: self.phrase.ast().names.find(name)?, location: Some(*location) })
        };
        self.phrase.located(Phrase::Stmt(part), self.variables.iter().filter_map(slot))
    }

    /// Follows the last premises of the rule.
    fn conclude(&mut self, statements: &[String]) -> Proved<Self> {
        self.refuse_if_no_fault()?;
        for (index, statement) in statements.iter().enumerate() {
            if let Some(jump) = self.premise(statement)? {
                return Err(if index + 1 < statements.len() {
                    Stop::Passed(jump)
                } else {
                    Stop::Jumped(jump)
                });
            }
        }
        Ok(())
    }

    /// Follows one premise, and tells whether it ends early.
    fn premise(&mut self, statement: &str) -> Result<Option<Jump>, Unmet> {
        let Answer { value, state } = self.premises.prove(statement, &self.now)?;
        self.now.state = state;
        Ok([Jump::Throw, Jump::Halt].into_iter().find(|jump| value.as_deref() == Some(jump.word())))
    }
}
