//! The model's stepper, which rewrites trees.

use whilst_core::{BinaryOp, Tree, deep};

use super::Flaw::{self, *};
use super::primitives::{Fail, Machine, V};
use crate::Syntax;
use crate::behaviour::Entries;
use crate::syntax::canonical_text;

fn skip() -> Tree {
    Tree::new("skip", [])
}

fn seq(first: Tree, rest: Tree) -> Tree {
    Tree::new("seq", [first, rest])
}

fn tree_of(value: &V) -> Tree {
    match value {
        V::Int(number) => Tree::named("number", number.to_string(), []),
        other => Tree::boolean(*other == V::Bool(true)),
    }
}

impl Machine<'_> {
    /// Collects the steps, and gives the final value.
    pub(super) fn trace(
        &mut self,
        program: &Tree,
        limit: u64,
        full: bool,
        steps: &mut Vec<(Option<String>, Entries)>,
    ) -> Result<V, Fail> {
        let limit = (limit + u64::from(self.has(StopsLate))).saturating_sub(u64::from(self.has(StopsEarly)));
        // Far enough to see a long program to its end.
        let limit = if self.has(NeverStops) { 2 * limit } else { limit };
        steps.extend(
            self.has(FirstConfigurationShown).then(|| (Some(self.print(program, full)), self.entries())),
        );
        let mut term = Some(program.clone());
        let result = loop {
            let Some(current) = term.clone().filter(|term| !self.is_final(term)) else { break Ok(()) };
            if steps.len() as u64 >= limit {
                break Err(if self.has(NeverStops) { Fail::Endless } else { Fail::StepLimit });
            }
            let before = self.has(StoreLags).then(|| self.entries());
            term = match self.step(&current, false) {
                Ok(next) => next,
                Err(fail) => break Err(fail),
            };
            steps.push((
                term.as_ref().map(|term| self.print(term, full)),
                before.unwrap_or_else(|| self.entries()),
            ));
        };
        if self.has(LastStepMissing) && result.is_ok() {
            steps.pop();
        }
        if self.has(StoreShared) {
            steps.iter_mut().for_each(|(_, store)| *store = self.entries());
        }
        result.map(|()| term.and_then(|last| self.constant(&last)).unwrap_or(V::Bool(false)))
    }

    fn is_final(&self, term: &Tree) -> bool {
        self.constant(term).is_some()
            || (term.kind() == "skip" && self.model.settings.step_rules().ends_in_skip)
    }

    /// What a term steps to; None for a bare state.
    fn step(&mut self, term: &Tree, in_loop: bool) -> Result<Option<Tree>, Fail> {
        deep(|| {
            if self.model.expressions {
                self.step_expression(term, in_loop).map(Some)
            } else {
                self.step_statement(term, in_loop)
            }
        })
    }

    /// One iteration of a loop, and the loop again.
    fn iteration(&mut self, whole: &Tree, body: &Tree, in_loop: bool) -> Result<Tree, Fail> {
        self.iterate()?;
        Ok(if self.has(LoopRunsOnce) || (in_loop && self.has(InnerLoopLost)) {
            body.clone()
        } else {
            seq(body.clone(), whole.clone())
        })
    }

    fn branch(&mut self, holds: bool, yes: &Tree, no: &Tree, in_loop: bool) -> Result<Option<Tree>, Fail> {
        let taken = if holds != self.has(BranchesSwapped) { yes } else { no };
        if self.has(BranchStepsAtOnce) && !self.is_final(taken) {
            self.step(taken, in_loop)
        } else {
            Ok(Some(taken.clone()))
        }
    }

    fn step_statement(&mut self, term: &Tree, in_loop: bool) -> Result<Option<Tree>, Fail> {
        let to_skip = self.model.settings.step_rules().ends_in_skip;
        Ok(match term.shape() {
            ("seq", [first, rest]) if to_skip && first.kind() == "skip" => Some(rest.clone()),
            ("seq", [first, rest]) => match self.step(first, in_loop || rest.kind() == "while")? {
                Some(next) if next.kind() == "skip" && self.has(SkipStepMerged) => Some(rest.clone()),
                // The running body and the loop's own are one object.
                Some(next)
                    if self.has(BodyMutated)
                        && next.kind() == "seq"
                        && rest.kind() == "while"
                        && rest.parts()[1] == *first
                        && first.kind() == "seq" =>
                {
                    Some(seq(next.clone(), rest.with_part(1, next)))
                }
                Some(next) => Some(seq(next, rest.clone())),
                None => Some(rest.clone()),
            },
            ("if", [condition, yes, no]) => {
                let holds = self.eval(condition)? == V::Bool(true);
                self.branch(holds, yes, no, in_loop)?
            }
            ("while", [condition, body])
                if self.model.settings.step_rules().tests_at_once || self.has(LoopDoesNotUnfold) =>
            {
                match self.eval(condition)? {
                    V::Bool(true) => Some(self.iteration(term, body, in_loop)?),
                    _ => (to_skip || self.has(LoopDoesNotUnfold)).then(skip),
                }
            }
            ("while", [condition, body]) => {
                Some(Tree::new("if", [condition.clone(), self.iteration(term, body, in_loop)?, skip()]))
            }
            ("repeat", [body, condition]) => {
                self.iterate()?;
                let [yes, no] =
                    if self.has(RepeatInverted) { [term.clone(), skip()] } else { [skip(), term.clone()] };
                Some(seq(body.clone(), Tree::new("if", [condition.clone(), yes, no])))
            }
            (kind, _) => {
                self.eval(term)?;
                (to_skip || (kind == "assign" && self.has(AssignLeavesSkip))).then(skip)
            }
        })
    }

    /// A `CTX` rule: steps one part, and with the flaw forgets what that did to the store.
    fn within(
        &mut self,
        term: &Tree,
        index: usize,
        forgets: Option<Flaw>,
        in_loop: bool,
    ) -> Result<Tree, Fail> {
        let step = |machine: &mut Self| deep(|| machine.step_expression(&term.parts()[index], in_loop));
        let part = match forgets {
            Some(flaw) => self.forgetting(flaw, step)?,
            None => step(self)?,
        };
        Ok(term.with_part(index, part))
    }

    fn step_expression(&mut self, term: &Tree, in_loop: bool) -> Result<Tree, Fail> {
        let values: Vec<Option<V>> = term.parts().iter().map(|part| self.constant(part)).collect();
        let truth =
            |machine: &Self, value: &V| machine.truth(value, term.kind()).map(|truth| truth == Ok(true));
        let result = match (term.shape(), values.as_slice()) {
            (("variable", _), _) => self.read(term.text())?,
            (("while", [condition, body]), _) => {
                let exit = Tree::boolean(self.has(LoopGivesTrue));
                return Ok(Tree::new("if", [condition.clone(), self.iteration(term, body, in_loop)?, exit]));
            }
            (("assign", _), [Some(value)]) => self.assign(term.text(), value.clone()),
            (("assign", _), _) => return self.within(term, 0, Some(AssignDropsStore), in_loop),
            (("seq", [_, rest]), [Some(_), _]) => return Ok(rest.clone()),
            (("seq", [_, rest]), _) => return self.within(term, 0, None, in_loop || rest.kind() == "while"),
            (("if", [_, yes, no]), [Some(value), ..]) => {
                return self.branch(truth(self, value)?, yes, no, in_loop)?.ok_or(Fail::Crash);
            }
            (("if", _), _) => return self.within(term, 0, Some(IfDropsStore), in_loop),
            (("not", _), [Some(value)]) => V::Bool(truth(self, value)? == self.has(NotIsIdentity)),
            (("not", _), _) => return self.within(term, 0, Some(NotDropsStore), in_loop),
            (("and", _), [None, _]) => return self.within(term, 0, Some(AndDropsLeftStore), in_loop),
            (("or", _), [None, _]) => return self.within(term, 0, Some(OrDropsLeftStore), in_loop),
            ((connective @ ("and" | "or"), [_, right]), [Some(left), right_value]) => {
                let left = truth(self, left)?;
                let is_decided = left == self.deciding(connective);
                match right_value {
                    _ if is_decided && !self.is_eager(connective) => V::Bool(left),
                    Some(value) => self.connect(connective, left, value.clone())?,
                    None if is_decided || self.checks_right(connective) => {
                        return self.within(term, 1, None, in_loop);
                    }
                    None => return Ok(right.clone()),
                }
            }
            ((operator, _), [Some(left), Some(right)]) => self.operate(operator, left, right)?,
            _ if self.has(OperandsAtOnce) => self.eval(term)?,
            (_, [left, None]) if left.is_some() || self.has(RightToLeft) => {
                return self.within(term, 1, Some(OperatorDropsRightStore), in_loop);
            }
            (_, [None, _]) => return self.within(term, 0, Some(OperatorDropsLeftStore), in_loop),
            _ => return Err(Fail::Crash),
        };
        Ok(tree_of(&result))
    }

    fn print(&self, term: &Tree, full: bool) -> String {
        let text = match self.model.printed {
            Some(printed) => printed
                .borrow_mut()
                .entry(term.clone())
                .or_insert_with(|| self.right_text(term, full))
                .clone(),
            None => self.right_text(term, full),
        };
        if self.has(AndPrintsAsOr) { text.replace('∧', "∨").replace("&&", "||") } else { text }
    }

    fn right_text(&self, term: &Tree, full: bool) -> String {
        if full {
            let mut text = String::new();
            write_fully_bracketed(term, &mut text);
            text
        } else if self.model.is_text {
            Syntax::default().text(term, self.model.expressions).unwrap_or_default()
        } else {
            canonical_text(term, self.model.expressions).unwrap_or_default()
        }
    }
}

fn write_fully_bracketed(term: &Tree, out: &mut String) {
    let (name, kind) = (term.text(), term.kind());
    // The text before each part, and after the last.
    let around: &[&str] = match (kind, term.parts().len()) {
        ("number" | "variable", _) => &[name],
        ("assign", _) => {
            out.push_str(name);
            &[" := ", ""]
        }
        ("seq", _) => &["", "; ", ""],
        ("if", _) => &["if ", " then { ", " } else { ", " }"],
        ("while", _) => &["while ", " do { ", " }"],
        ("not", _) => &["¬", ""],
        ("and", _) => &["(", "∧", ")"],
        ("or", _) => &["(", "∨", ")"],
        (_, 2) => &["(", BinaryOp::of_kind(kind).map_or(kind, BinaryOp::symbol), ")"],
        _ => &[kind],
    };
    out.push_str(around[0]);
    for (part, after) in term.parts().iter().zip(&around[1..]) {
        deep(|| write_fully_bracketed(part, out));
        out.push_str(after);
    }
}
