//! Following a statement's rule through the premises that someone has written for it.

use std::rc::Rc;

use whilst_core::{Declared, Name, Premises, Rule, Scoping, Slot, Start, Trees, Unmet, Value};
use whilst_syntax::print::Level;

use super::quoted::{Quoted, statement};
use crate::interface::{BigStep, Proved, State};
use crate::table::BigRule;
use crate::tree::{ExprId, Phrase, StmtId};
use crate::{big_step, rules};

impl Quoted {
    pub(super) fn statement_rules(&self, id: StmtId) -> Result<Vec<&'static Rule>, Unmet> {
        let (stmt, own) = (self.ast()[id], rules::of(self.ast()[id]));
        if own.big_step.is_empty() {
            let rule = if own.small_step.is_empty() { "rule" } else { "big-step rule" };
            return Err(Unmet::Condition(format!("`{}` has no {rule}", stmt.written().kind)));
        }
        // Giving an expression a tree of its own is never wrong, and a `resultis` needs one.
        let needs_tree =
            |e: ExprId| self.program.settings().trees == Trees::Expressions || self.ast().has_effects(e);
        let by_condition = own.big_step_in_force(false).filter(|_| !stmt.operand().is_some_and(needs_tree));
        Ok(by_condition.chain(own.big_step.iter().filter_map(|rule| rule.by_premise.as_ref())).collect())
    }

    pub(super) fn apply_to_statement(
        &self,
        rule: &'static Rule,
        this: StmtId,
        start: &Start,
        premises: &mut dyn Premises,
    ) -> Result<whilst_core::State, Unmet> {
        let own = rules::of(self.ast()[this]).big_step;
        let is_first = own.first().is_some_and(|first| first.by_condition.name == rule.name);
        let by_premise = own.iter().any(|own| own.by_premise.as_ref() == Some(rule));
        let mut proof =
            Proof { phrase: self, this, is_first, by_premise, now: start.clone(), variable: None, premises };
        big_step::prove(this, self.ast()[this], &mut proof)?;
        Ok(proof.now.state)
    }
}

/// A rule for a statement, part of the way through its premises.
struct Proof<'a> {
    phrase: &'a Quoted,
    this: StmtId,
    /// Whether the rule to be checked is the first of the statement's, and so wants its test to be true.
    is_first: bool,
    by_premise: bool,
    /// Where the next premise starts.
    now: Start,
    /// The variable that the statement has declared.
    variable: Option<Slot>,
    premises: &'a mut dyn Premises,
}

impl State for Proof<'_> {
    type Stop = Unmet;

    fn value(&mut self, a: ExprId) -> Result<Value, Unmet> {
        if !self.by_premise {
            return self.phrase.meaning(a, &self.now.state, self.premises);
        }
        let written = self.premises.prove(&self.phrase.expr(a), &self.now).and_then(|answer| {
            self.now.state = Rc::clone(&answer.state);
            answer.value()
        });
        // Even without a block's first premise, the second must be told what is declared.
        written.or_else(|unmet| match self.phrase.ast()[self.this].written().template.level {
            Level::Block => self.phrase.meaning(a, &self.now.state, self.premises).map_err(|_| unmet),
            _ => Err(unmet),
        })
    }

    /// Gives what the rule wants, right or wrong, so that the rest of it is checked too.
    fn test(&mut self, b: ExprId) -> Result<bool, Unmet> {
        let (text, wanted) = (self.phrase.expr(b), self.is_first);
        if self.by_premise {
            self.now.state = self.premises.prove_truth(&text, wanted, &self.now)?;
        } else if self.value(b)? != Value::Bool(wanted) {
            self.premises.object(format!("needs `{text}` to be {wanted}, and here it is {}", !wanted));
        }
        Ok(wanted)
    }

    fn assign(&mut self, x: Name, n: Value) {
        Rc::make_mut(&mut self.now.state).insert(self.phrase.name(x), n);
    }

    fn declare_variable(&mut self, x: Name, n: Value) {
        let name = self.phrase.name(x);
        let location = self.premises.free_location(&name, &self.now.state);
        Rc::make_mut(&mut self.now.state).insert(format!("{name}@{location}"), n);
        self.now.declared.push(Declared::Variable { name: name.into(), location });
        self.variable = Some(Slot { name: x, location: Some(location) });
    }

    fn declare_procedure(&mut self, p: Name, body: StmtId) {
        let (name, body) = (self.phrase.name(p).into(), self.phrase.stmt(body).into());
        self.now.declared.push(Declared::Procedure { name, body });
    }

    fn no_rule(&self) -> Unmet {
        Unmet::Condition("has no such rule".to_owned())
    }
}

impl BigStep for Proof<'_> {
    fn by<const N: usize>(&mut self, _: &'static BigRule, premises: [StmtId; N]) -> Proved<Self> {
        premises.into_iter().try_for_each(|premise| self.prove(premise))?;
        if let Some(Slot { name, location: Some(location) }) = self.variable {
            Rc::make_mut(&mut self.now.state).remove(&format!("{}@{location}", self.phrase.name(name)));
        }
        Ok(())
    }

    fn by_body_of(&mut self, _: &'static BigRule, p: Name) -> Proved<Self> {
        self.call(&self.phrase.name(p))
    }

    fn prove(&mut self, premise: StmtId) -> Proved<Self> {
        self.premise(&self.phrase.located(Phrase::Stmt(premise), self.variable))
    }

    fn takes_first(&self) -> bool {
        self.is_first
    }
}

impl Proof<'_> {
    fn premise(&mut self, statement: &str) -> Result<(), Unmet> {
        self.now.state = self.premises.prove(statement, &self.now)?.state;
        Ok(())
    }

    fn call(&mut self, p: &str) -> Result<(), Unmet> {
        let (caller, mut at_declaration) = (self.now.declared.clone(), self.now.declared.clone());
        let body = loop {
            match at_declaration.iter().next() {
                Some(Declared::Procedure { name, body }) if **name == *p => break Rc::clone(body),
                Some(_) => {}
                None => return Err(Unmet::Condition(format!("needs a procedure `{p}` to be in scope"))),
            }
            at_declaration.pop();
        };
        let scoping = self.phrase.program.settings().scope;
        if scoping == Scoping::Static {
            // The body's variables got their locations where it was declared.
            self.now.declared = at_declaration;
            return self.premise(&body);
        }
        let body = statement(&body, self.phrase.program.options())
            .map_err(|error| Unmet::Condition(format!("needs the body of `{p}` to be readable: {error}")))?;
        let mut variables: Vec<(&Rc<str>, u32)> = Vec::new();
        for declared in caller.iter() {
            if let Declared::Variable { name, location } = declared
                && variables.iter().all(|(inner, _)| *inner != name)
            {
                variables.push((name, *location));
            }
        }
        if scoping == Scoping::Mixed {
            let again =
                |&(name, location): &(&Rc<str>, u32)| Declared::Variable { name: Rc::clone(name), location };
            at_declaration.extend(variables.iter().map(again));
            self.now.declared = at_declaration;
        }
        let slots = variables.iter().filter_map(|&(name, location)| {
            Some(Slot { name: body.ast().names.find(name)?, location: Some(location) })
        });
        self.premise(&body.located(body.root, slots))
    }
}
