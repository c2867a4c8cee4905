//! The model's recursive evaluator. A statement is an expression whose value nobody uses.

use whilst_core::signature::Kind;
use whilst_core::{BinaryOp, Connective, Reason, Tree, deep};

use super::flaws::Flaw::{self, *};
use super::machine::{Fail, Machine, Test, Val};
use crate::phrase::seq;

/// The value of a statement that has none.
const NOTHING: Val = Val::Bool(false);

/// The truth of a condition; or returns, as the value of the whole, the error that it defers.
macro_rules! decided {
    ($test:expr) => {
        match $test? {
            Test::Decided(truth) => truth,
            Test::Deferred(error) => return Ok(error),
        }
    };
}

impl Machine<'_> {
    pub(super) fn eval(&mut self, tree: &Tree) -> Result<Val, Fail> {
        deep(|| match tree.split() {
            (Kind::While, [test, body]) if self.flaws.loops_through_if => {
                self.iterate()?;
                self.conditional(test, &seq(body.clone(), tree.clone()), &Tree::boolean(false))
            }
            (Kind::And, [left, right]) if self.flaws.connectives_through_if => {
                self.conditional(left, right, &Tree::boolean(false))
            }
            (Kind::Or, [left, right]) if self.flaws.connectives_through_if => {
                self.conditional(left, &Tree::boolean(true), right)
            }
            (Kind::Not, [operand]) if self.flaws.connectives_through_if => {
                self.conditional(operand, &Tree::boolean(false), &Tree::boolean(true))
            }

            (Kind::Abort, _) if !self.has(AbortSkips) => Err(Fail::Stuck(Reason::Abort)),
            (Kind::Skip | Kind::Abort, _) => Ok(NOTHING),
            (Kind::Assign, [source]) => {
                self.check_copy(source)?;
                let value = self.eval_forgetting(AssignDropsStore, source)?;
                Ok(self.assign(tree.text(), value))
            }
            (Kind::Seq, [first, rest]) => {
                let first = self.eval(first)?;
                let last = self.eval(rest)?;
                Ok(if self.has(SequenceGivesFirst) { first } else { last })
            }
            (Kind::If, [test, then, otherwise]) => self.conditional(test, then, otherwise),
            (Kind::While, [test, body]) => self.while_loop(test, body),
            (Kind::Repeat, [body, test]) => self.repeat_loop(body, test),

            (Kind::Variable, _) => self.read(tree.text()),
            (Kind::Not, [operand]) => {
                let value = self.eval_forgetting(NotDropsStore, operand)?;
                let truth = decided!(self.test(&value, Kind::Not));
                Ok(self.not(truth))
            }
            (Kind::And, [left, right]) => self.connective(Connective::And, left, right),
            (Kind::Or, [left, right]) => self.connective(Connective::Or, left, right),
            (Kind::Negate, [operand]) => {
                let value = self.eval(operand)?;
                self.negate(&value)
            }
            (kind, [left, right]) if let Some(op) = kind.binary_op() => self.operation(op, left, right),
            // Any other construct is beyond the model.
            _ => self.constant(tree).ok_or(Fail::Crash),
        })
    }

    fn eval_forgetting(&mut self, flaw: Flaw, tree: &Tree) -> Result<Val, Fail> {
        self.forgetting(flaw, |machine| machine.eval(tree))
    }

    fn conditional(&mut self, test: &Tree, then: &Tree, otherwise: &Tree) -> Result<Val, Fail> {
        let value = self.eval_forgetting(IfDropsStore, test)?;
        let mut holds = decided!(self.test(&value, Kind::If));
        if self.has(BranchesSwapped) {
            holds = !holds;
        }

        if self.has(BothBranchesStoreLeaks) {
            let if_true = self.eval(then)?;
            let if_false = self.eval(otherwise)?;
            return Ok(if holds { if_true } else { if_false });
        }
        if self.has(BothBranchesRun) {
            self.eval_forgetting(BothBranchesRun, if holds { otherwise } else { then })?;
        }
        self.eval(if holds { then } else { otherwise })
    }

    fn while_loop(&mut self, test: &Tree, body: &Tree) -> Result<Val, Fail> {
        let mut last = if self.has(LoopTestsAfter) { self.eval(body)? } else { NOTHING };
        loop {
            let before = self.store_for(&[LoopDropsEntryStore, LoopDropsExitStore]);
            let value = self.eval(test)?;
            if !decided!(self.test(&value, Kind::While)) {
                self.restore_with(LoopDropsExitStore, before);
                break;
            }
            self.restore_with(LoopDropsEntryStore, before);

            self.iterate()?;
            last = self.eval(body)?;
            if self.has(LoopRunsOnce) {
                break;
            }
        }
        Ok(if self.has(LoopGivesBodyValue) { last } else { Val::Bool(self.has(LoopGivesTrue)) })
    }

    fn repeat_loop(&mut self, body: &Tree, test: &Tree) -> Result<Val, Fail> {
        let exit = Val::Bool(!self.has(RepeatInverted));
        let mut done = self.has(RepeatTestsFirst) && self.eval(test)? == exit;
        while !done {
            self.iterate()?;
            self.eval(body)?;
            done = self.eval(test)? == exit;
        }
        Ok(NOTHING)
    }

    fn operation(&mut self, op: BinaryOp, left: &Tree, right: &Tree) -> Result<Val, Fail> {
        if self.has(RightToLeft) {
            let right = self.eval(right)?;
            let left = self.eval(left)?;
            return self.operate(op, &left, &right);
        }
        let left = self.eval_forgetting(OperatorDropsLeftStore, left)?;
        let right = self.eval_forgetting(OperatorDropsRightStore, right)?;
        self.operate(op, &left, &right)
    }

    fn connective(&mut self, connective: Connective, left: &Tree, right: &Tree) -> Result<Val, Fail> {
        let [drops_left, drops_if_decided, drops_if_undecided, drops_right] = match connective {
            Connective::And => {
                [AndDropsLeftStore, AndDropsDecidedStore, AndDropsUndecidedStore, AndDropsRightStore]
            }
            Connective::Or => {
                [OrDropsLeftStore, OrDropsDecidedStore, OrDropsUndecidedStore, OrDropsRightStore]
            }
        };
        let before = self.store_for(&[drops_if_decided, drops_if_undecided]);
        let value = self.eval_forgetting(drops_left, left)?;
        let left = decided!(self.test(&value, Kind::of_connective(connective)));

        let is_decided = left == self.deciding(connective);
        self.restore_with(if is_decided { drops_if_decided } else { drops_if_undecided }, before);
        if is_decided && !self.is_eager(connective) {
            return Ok(Val::Bool(left));
        }
        let right = self.eval_forgetting(drops_right, right)?;
        self.connect(connective, left, right)
    }
}
