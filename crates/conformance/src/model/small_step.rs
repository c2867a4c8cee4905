//! The model's stepper, which rewrites trees: statements for imp, and expressions for WHILE.

use whilst_core::signature::Kind;
use whilst_core::{Connective, Tree, deep};

use super::flaws::Flaw::{self, *};
use super::machine::{Fail, Machine, Test, Val};
use crate::phrase::{conditional, seq, skip};

/// Whether a term is part of an iteration of some loop. One flaw shows only there.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Enclosing {
    NoLoop,
    Loop,
}

impl Enclosing {
    /// For the first half of a sequence. A running loop is a sequence of its body and the loop again.
    fn before(self, rest: &Tree) -> Enclosing {
        if rest.head() == Kind::While { Enclosing::Loop } else { self }
    }
}

fn tree_of(value: &Val) -> Tree {
    match value {
        Val::Int(number) => Tree::labelled(Kind::Number, number.to_string(), []),
        Val::Bool(truth) => Tree::boolean(*truth),
        Val::Deferred(_) => Tree::boolean(false),
    }
}

/// A bare state, or `skip` under rules that end in that.
fn finished(ends_in_skip: bool) -> Option<Tree> {
    ends_in_skip.then(skip)
}

impl Machine<'_> {
    pub(super) fn is_final(&self, term: &Tree) -> bool {
        self.constant(term).is_some()
            || (term.head() == Kind::Skip && self.model.settings.step_rules().ends_in_skip)
    }

    /// What a term steps to; None for a bare state.
    pub(super) fn step(&mut self, term: &Tree, enclosing: Enclosing) -> Result<Option<Tree>, Fail> {
        deep(|| {
            if self.model.has_values() {
                self.step_expression(term, enclosing).map(Some)
            } else {
                self.step_statement(term, enclosing)
            }
        })
    }

    fn step_statement(&mut self, term: &Tree, enclosing: Enclosing) -> Result<Option<Tree>, Fail> {
        let rules = self.model.settings.step_rules();
        match term.split() {
            (Kind::Seq, [first, rest]) if rules.ends_in_skip && first.head() == Kind::Skip => {
                Ok(Some(rest.clone()))
            }
            (Kind::Seq, [first, rest]) => self.step_first(first, rest, enclosing).map(Some),
            (Kind::If, [test, then, otherwise]) => {
                let holds = self.eval(test)? == Val::Bool(true);
                self.branch(holds, then, otherwise, enclosing)
            }
            (Kind::While, [test, body]) if rules.tests_at_once || self.has(LoopDoesNotUnfold) => {
                if self.eval(test)? == Val::Bool(true) {
                    self.iteration(term, body, enclosing).map(Some)
                } else {
                    Ok(finished(rules.ends_in_skip || self.has(LoopDoesNotUnfold)))
                }
            }
            (Kind::While, [test, body]) => {
                Ok(Some(conditional(test.clone(), self.iteration(term, body, enclosing)?, skip())))
            }
            (Kind::Repeat, [body, test]) => {
                self.iterate()?;
                let again = if self.has(RepeatInverted) {
                    conditional(test.clone(), term.clone(), skip())
                } else {
                    conditional(test.clone(), skip(), term.clone())
                };
                Ok(Some(seq(body.clone(), again)))
            }
            (kind, _) => {
                self.eval(term)?;
                Ok(finished(rules.ends_in_skip || (kind == Kind::Assign && self.has(AssignLeavesSkip))))
            }
        }
    }

    /// A step of `first; rest`, where `first` is not finished.
    fn step_first(&mut self, first: &Tree, rest: &Tree, enclosing: Enclosing) -> Result<Tree, Fail> {
        let Some(next) = self.step(first, enclosing.before(rest))? else { return Ok(rest.clone()) };
        if next.head() == Kind::Skip && self.has(SkipStepMerged) {
            return Ok(rest.clone());
        }
        // With this flaw the running body and the loop's own are one object, which a step changes in place.
        if self.has(BodyMutated)
            && let (Kind::While, [_, body]) = rest.split()
            && body == first
            && first.head() == Kind::Seq
            && next.head() == Kind::Seq
        {
            return Ok(seq(next.clone(), rest.with_part(1, next)));
        }
        Ok(seq(next, rest.clone()))
    }

    /// One iteration of a loop, and the loop again.
    fn iteration(&mut self, whole: &Tree, body: &Tree, enclosing: Enclosing) -> Result<Tree, Fail> {
        self.iterate()?;
        if self.has(LoopRunsOnce) || (enclosing == Enclosing::Loop && self.has(InnerLoopLost)) {
            return Ok(body.clone());
        }
        Ok(seq(body.clone(), whole.clone()))
    }

    fn branch(
        &mut self,
        holds: bool,
        then: &Tree,
        otherwise: &Tree,
        enclosing: Enclosing,
    ) -> Result<Option<Tree>, Fail> {
        let takes_then = if self.has(BranchesSwapped) { !holds } else { holds };
        let taken = if takes_then { then } else { otherwise };
        if self.has(BranchStepsAtOnce) && !self.is_final(taken) {
            return self.step(taken, enclosing);
        }
        Ok(Some(taken.clone()))
    }

    fn step_expression(&mut self, term: &Tree, enclosing: Enclosing) -> Result<Tree, Fail> {
        // Most constructs step their first part until it is a value, and only then do anything themselves.
        let first_value = term.parts().first().and_then(|first| self.constant(first));
        match (term.split(), first_value) {
            ((Kind::Variable, _), _) => Ok(tree_of(&self.read(term.text())?)),
            ((Kind::While, [test, body]), _) => {
                let exit = Tree::boolean(self.has(LoopGivesTrue));
                Ok(conditional(test.clone(), self.iteration(term, body, enclosing)?, exit))
            }

            ((Kind::Assign, _), Some(value)) => Ok(tree_of(&self.assign(term.text(), value))),
            ((Kind::Assign, _), None) => self.within_forgetting(AssignDropsStore, term, 0, enclosing),

            ((Kind::Seq, [_, rest]), Some(_)) => Ok(rest.clone()),
            ((Kind::Seq, [_, rest]), None) => self.within(term, 0, enclosing.before(rest)),

            ((Kind::If, [_, then, otherwise]), Some(value)) => {
                let holds = self.holds(&value, Kind::If)?;
                self.branch(holds, then, otherwise, enclosing)?.ok_or(Fail::Crash)
            }
            ((Kind::If, _), None) => self.within_forgetting(IfDropsStore, term, 0, enclosing),

            ((Kind::Not, _), Some(value)) => Ok(tree_of(&self.not(self.holds(&value, Kind::Not)?))),
            ((Kind::Not, _), None) => self.within_forgetting(NotDropsStore, term, 0, enclosing),

            ((Kind::And, [_, right]), Some(left)) => {
                self.step_connective(Connective::And, term, &left, right, enclosing)
            }
            ((Kind::And, _), None) => self.within_forgetting(AndDropsLeftStore, term, 0, enclosing),

            ((Kind::Or, [_, right]), Some(left)) => {
                self.step_connective(Connective::Or, term, &left, right, enclosing)
            }
            ((Kind::Or, _), None) => self.within_forgetting(OrDropsLeftStore, term, 0, enclosing),

            ((_, [_, right]), left) => self.step_operation(term, left, self.constant(right), enclosing),
            _ => Err(Fail::Crash),
        }
    }

    /// A step of a connective whose left operand is a value.
    fn step_connective(
        &mut self,
        connective: Connective,
        term: &Tree,
        left: &Val,
        right: &Tree,
        enclosing: Enclosing,
    ) -> Result<Tree, Fail> {
        let left = self.holds(left, term.head())?;
        let is_decided = left == self.deciding(connective);
        if is_decided && !self.is_eager(connective) {
            return Ok(Tree::boolean(left));
        }
        match self.constant(right) {
            Some(value) => Ok(tree_of(&self.connect(connective, left, value)?)),
            None if is_decided || self.checks_right(connective) => self.within(term, 1, enclosing),
            None => Ok(right.clone()),
        }
    }

    /// A step of an operation, given those of its operands that are values.
    fn step_operation(
        &mut self,
        term: &Tree,
        left: Option<Val>,
        right: Option<Val>,
        enclosing: Enclosing,
    ) -> Result<Tree, Fail> {
        let op = term.head().binary_op().ok_or(Fail::Crash)?;
        match (left, right) {
            (Some(left), Some(right)) => Ok(tree_of(&self.operate(op, &left, &right)?)),
            _ if self.has(OperandsAtOnce) => Ok(tree_of(&self.eval(term)?)),
            (left, None) if left.is_some() || self.has(RightToLeft) => {
                self.within_forgetting(OperatorDropsRightStore, term, 1, enclosing)
            }
            _ => self.within_forgetting(OperatorDropsLeftStore, term, 0, enclosing),
        }
    }

    fn holds(&self, value: &Val, construct: Kind) -> Result<bool, Fail> {
        Ok(self.test(value, construct)? == Test::Decided(true))
    }

    /// A context rule: steps the part number `index`, and leaves the rest as it is.
    fn within(&mut self, term: &Tree, index: usize, enclosing: Enclosing) -> Result<Tree, Fail> {
        let part = term.parts().get(index).ok_or(Fail::Crash)?;
        let next = deep(|| self.step_expression(part, enclosing))?;
        Ok(term.with_part(index, next))
    }

    /// The same, but with the flaw it forgets what the step did to the store.
    fn within_forgetting(
        &mut self,
        flaw: Flaw,
        term: &Tree,
        index: usize,
        enclosing: Enclosing,
    ) -> Result<Tree, Fail> {
        self.forgetting(flaw, |machine| machine.within(term, index, enclosing))
    }
}
