//! What each rule for a statement concludes from its premises.

use std::rc::Rc;

use whilst_core::{Declared, Name, Premises, Rule, Scoping, Slot, Start, State, Trees, Unmet, Value};

use super::Written;
use crate::ast::{ExprId, Phrase, Stmt, StmtId};
use crate::rules::natural::*;

impl Written {
    pub(super) fn statement_rules(&self, id: StmtId) -> Result<Vec<&'static Rule>, Unmet> {
        // Giving an expression a tree of its own is never wrong, and a `resultis` needs one.
        let with = |e: ExprId, pick: fn(&'static WithExpression) -> Vec<&'static Rule>| {
            let needs_tree = self.program.settings().trees == Trees::Expressions || self.has_effects(e);
            [if needs_tree { Vec::new() } else { pick(&BY_CONDITION) }, pick(&BY_PREMISE)].concat()
        };
        Ok(match self.ast().stmt(id) {
            Stmt::Assign(_, a) => with(a, |rules| vec![&rules.ass]),
            Stmt::Skip => vec![&SKIP],
            Stmt::Seq(..) => vec![&COMP],
            Stmt::If(b, ..) => with(b, |rules| vec![&rules.if_tt, &rules.if_ff]),
            Stmt::While(b, _) => with(b, |rules| vec![&rules.while_tt, &rules.while_ff]),
            Stmt::Repeat(_, b) => with(b, |rules| vec![&rules.repeat_tt, &rules.repeat_ff]),
            Stmt::Choice(..) => vec![&OR_1, &OR_2],
            Stmt::Var { initial, .. } => with(initial, |rules| vec![&rules.var]),
            Stmt::Proc { .. } => vec![&PROC],
            Stmt::Call(_) => vec![&CALL],
            Stmt::Abort => return Err(Unmet::Condition("`abort` has no rule".to_owned())),
            Stmt::Par(..) => return Err(Unmet::Condition("`par` has no big-step rule".to_owned())),
        })
    }

    pub(super) fn apply_to_statement(
        &self,
        rule: &'static Rule,
        id: StmtId,
        start: &Start,
        premises: &mut dyn Premises,
    ) -> Result<State, Unmet> {
        // Of the two rules of each name, only one has a premise about the expression.
        let by_premise =
            rule.premises.iter().any(|premise| premise.starts_with("⟨a") || premise.starts_with("⟨b"));
        let mut proof = Proof { phrase: self, by_premise, now: start.clone(), premises };
        let is = |other: &Rule| rule.name == other.name;
        match self.ast().stmt(id) {
            Stmt::Assign(x, a) => {
                let n = proof.value(a)?;
                Rc::make_mut(&mut proof.now.state).insert(self.name(x), n);
            }
            Stmt::Seq(s1, s2) => proof.run(&[s1, s2])?,
            Stmt::If(b, s1, s2) => {
                let holds = is(&BY_CONDITION.if_tt);
                proof.test(b, holds)?;
                proof.run(&[if holds { s1 } else { s2 }])?;
            }
            Stmt::While(b, body) if is(&BY_CONDITION.while_tt) => {
                proof.test(b, true)?;
                proof.run(&[body, id])?;
            }
            Stmt::While(b, _) => proof.test(b, false)?,
            Stmt::Repeat(body, b) => {
                let ends = is(&BY_CONDITION.repeat_tt);
                proof.run(&[body])?;
                proof.test(b, ends)?;
                if !ends {
                    proof.run(&[id])?;
                }
            }
            Stmt::Choice(s1, s2) => proof.run(&[if is(&OR_1) { s1 } else { s2 }])?,
            Stmt::Var { name, initial, rest, .. } => proof.block(name, initial, rest)?,
            Stmt::Proc { name, body, rest, .. } => {
                let (name, body) = (self.name(name).into(), self.stmt(body).into());
                proof.now.declared.push(Declared::Procedure { name, body });
                proof.run(&[rest])?;
            }
            Stmt::Call(p) => proof.call(&self.name(p))?,
            Stmt::Skip | Stmt::Abort | Stmt::Par(..) => {}
        }
        Ok(proof.now.state)
    }
}

/// A rule for a statement, part of the way through its premises.
struct Proof<'a> {
    phrase: &'a Written,
    by_premise: bool,
    /// Where the next premise starts.
    now: Start,
    premises: &'a mut dyn Premises,
}

impl Proof<'_> {
    fn prove(&mut self, statement: &str) -> Result<(), Unmet> {
        self.now.state = self.premises.prove(statement, &self.now)?.state;
        Ok(())
    }

    fn run(&mut self, statements: &[StmtId]) -> Result<(), Unmet> {
        statements.iter().try_for_each(|&statement| self.prove(&self.phrase.stmt(statement)))
    }

    fn value(&mut self, a: ExprId) -> Result<Value, Unmet> {
        if !self.by_premise {
            return self.phrase.meaning(a, &self.now.state, self.premises);
        }
        let answer = self.premises.prove(&self.phrase.expr(a), &self.now)?;
        self.now.state = Rc::clone(&answer.state);
        answer.value()
    }

    fn test(&mut self, b: ExprId, wanted: bool) -> Result<(), Unmet> {
        let text = self.phrase.expr(b);
        if self.by_premise {
            self.now.state = self.premises.prove_truth(&text, wanted, &self.now)?;
        } else if self.value(b)? != Value::Bool(wanted) {
            self.premises.object(format!("needs `{text}` to be {wanted}, and here it is {}", !wanted));
        }
        Ok(())
    }

    fn block(&mut self, x: Name, initial: ExprId, rest: StmtId) -> Result<(), Unmet> {
        // Even without the first premise, the second must be told what is declared.
        let n = self.value(initial).or_else(|unmet| {
            self.phrase.meaning(initial, &self.now.state, self.premises).map_err(|_| unmet)
        })?;
        let name = self.phrase.name(x);
        let location = self.premises.free_location(&name, &self.now.state);
        let variable = format!("{name}@{location}");
        Rc::make_mut(&mut self.now.state).insert(variable.clone(), n);
        self.now.declared.push(Declared::Variable { name: name.into(), location });
        self.prove(&self.phrase.located(Phrase::Stmt(rest), [Slot { name: x, location: Some(location) }]))?;
        Rc::make_mut(&mut self.now.state).remove(&variable);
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
            return self.prove(&body);
        }
        let body = super::statement(&body.replace('@', super::AT), self.phrase.program.options())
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
        self.prove(&body.located(body.root, slots))
    }
}
