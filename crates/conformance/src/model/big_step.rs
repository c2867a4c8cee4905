//! The model's recursive evaluator. A statement is an expression whose value nobody uses.

use whilst_core::{Int, Numbers, Tree, deep};

use super::Flaw::{self, *};
use super::primitives::{Fail, Machine, V};

const NOTHING: V = V::Bool(false);

/// The truth of a condition; or returns, as the value of the whole, the error that it defers.
macro_rules! decided {
    ($truth:expr) => {
        match $truth? {
            Ok(truth) => truth,
            Err(deferred) => return Ok(deferred),
        }
    };
}

impl Machine<'_> {
    pub(super) fn eval(&mut self, tree: &Tree) -> Result<V, Fail> {
        deep(|| match tree.shape() {
            ("while", [condition, body]) if self.flaws.loops_through_if => {
                self.iterate()?;
                self.conditional(
                    condition,
                    &Tree::new("seq", [body.clone(), tree.clone()]),
                    &Tree::boolean(false),
                )
            }
            ("and", [left, right]) if self.flaws.connectives_through_if => {
                self.conditional(left, right, &Tree::boolean(false))
            }
            ("or", [left, right]) if self.flaws.connectives_through_if => {
                self.conditional(left, &Tree::boolean(true), right)
            }
            ("not", [operand]) if self.flaws.connectives_through_if => {
                self.conditional(operand, &Tree::boolean(false), &Tree::boolean(true))
            }
            ("variable", _) => self.read(tree.text()),
            ("abort", _) if !self.has(AbortSkips) => Err(Fail::Stuck("abort")),
            ("skip" | "abort", _) => Ok(NOTHING),
            ("assign", [source]) => {
                self.check_copy(source)?;
                let value = self.eval_forgetting(AssignDropsStore, source)?;
                Ok(self.assign(tree.text(), value))
            }
            ("seq", [first, rest]) => {
                let (first, last) = (self.eval(first)?, self.eval(rest)?);
                Ok(if self.has(SequenceGivesFirst) { first } else { last })
            }
            ("if", [condition, yes, no]) => self.conditional(condition, yes, no),
            ("while", [condition, body]) => self.while_loop(condition, body),
            ("repeat", [body, condition]) => self.repeat_loop(body, condition),
            ("not", [operand]) => {
                let value = self.eval_forgetting(NotDropsStore, operand)?;
                Ok(V::Bool(decided!(self.truth(&value, "not")) == self.has(NotIsIdentity)))
            }
            (connective @ ("and" | "or"), [left, right]) => self.connective(connective, left, right),
            ("negate", [operand]) => {
                let value = self.eval(operand)?;
                self.operate(
                    if self.model.settings.numbers == Numbers::Naturals { "subtract" } else { "negate" },
                    &V::Int(Int::ZERO),
                    &value,
                )
            }
            (operator, [left, right]) if self.has(RightToLeft) => {
                let (right, left) = (self.eval(right)?, self.eval(left)?);
                self.operate(operator, &left, &right)
            }
            (operator, [left, right]) => {
                let left = self.eval_forgetting(OperatorDropsLeftStore, left)?;
                let right = self.eval_forgetting(OperatorDropsRightStore, right)?;
                self.operate(operator, &left, &right)
            }
            _ => self.constant(tree).ok_or(Fail::Crash),
        })
    }

    fn eval_forgetting(&mut self, flaw: Flaw, tree: &Tree) -> Result<V, Fail> {
        self.forgetting(flaw, |machine| machine.eval(tree))
    }

    fn conditional(&mut self, condition: &Tree, yes: &Tree, no: &Tree) -> Result<V, Fail> {
        let value = self.eval_forgetting(IfDropsStore, condition)?;
        let holds = decided!(self.truth(&value, "if")) != self.has(BranchesSwapped);
        let (taken, other) = if holds { (yes, no) } else { (no, yes) };
        if self.has(BothBranchesStoreLeaks) {
            let (yes, no) = (self.eval(yes)?, self.eval(no)?);
            return Ok(if holds { yes } else { no });
        }
        if self.has(BothBranchesRun) {
            self.eval_forgetting(BothBranchesRun, other)?;
        }
        self.eval(taken)
    }

    fn while_loop(&mut self, condition: &Tree, body: &Tree) -> Result<V, Fail> {
        let mut last = if self.has(LoopTestsAfter) { self.eval(body)? } else { NOTHING };
        loop {
            let before =
                (self.has(LoopDropsEntryStore) || self.has(LoopDropsExitStore)).then(|| self.store.clone());
            let value = self.eval(condition)?;
            let holds = decided!(self.truth(&value, "while"));
            if let Some(before) =
                before.filter(|_| self.has(if holds { LoopDropsEntryStore } else { LoopDropsExitStore }))
            {
                self.store = before;
            }
            if holds {
                self.iterate()?;
                last = self.eval(body)?;
            }
            if !holds || self.has(LoopRunsOnce) {
                return Ok(if self.has(LoopGivesBodyValue) {
                    last
                } else {
                    V::Bool(self.has(LoopGivesTrue))
                });
            }
        }
    }

    fn repeat_loop(&mut self, body: &Tree, condition: &Tree) -> Result<V, Fail> {
        let exit = V::Bool(!self.has(RepeatInverted));
        let mut done = self.has(RepeatTestsFirst) && self.eval(condition)? == exit;
        while !done {
            self.iterate()?;
            self.eval(body)?;
            done = self.eval(condition)? == exit;
        }
        Ok(NOTHING)
    }

    /// The left operand that settles a connective.
    pub(super) fn deciding(&self, connective: &str) -> bool {
        if connective == "and" { self.has(AndIsOr) } else { !self.has(OrIsAnd) }
    }

    pub(super) fn is_eager(&self, connective: &str) -> bool {
        !self.model.settings.short_circuit
            || self.has(if connective == "and" { EagerAnd } else { EagerOr })
            || (connective == "or" && self.has(OrIsExclusive))
    }

    pub(super) fn checks_right(&self, connective: &str) -> bool {
        self.has(if connective == "and" { AndChecksRight } else { OrChecksRight })
    }

    /// The value of a connective whose operands have both been evaluated.
    pub(super) fn connect(&self, connective: &str, left: bool, right: V) -> Result<V, Fail> {
        match right {
            V::Bool(right) if connective == "or" && self.has(OrIsExclusive) => Ok(V::Bool(left != right)),
            V::Int(_) if self.checks_right(connective) => self.stuck("type-error"),
            _ if left == self.deciding(connective) => Ok(V::Bool(left)),
            _ => Ok(right),
        }
    }

    fn connective(&mut self, connective: &str, left: &Tree, right: &Tree) -> Result<V, Fail> {
        let [drops_left, drops_if_decided, drops_if_undecided, drops_right] = match connective {
            "and" => [AndDropsLeftStore, AndDropsDecidedStore, AndDropsUndecidedStore, AndDropsRightStore],
            _ => [OrDropsLeftStore, OrDropsDecidedStore, OrDropsUndecidedStore, OrDropsRightStore],
        };
        let before = (self.has(drops_if_decided) || self.has(drops_if_undecided)).then(|| self.store.clone());
        let value = self.eval_forgetting(drops_left, left)?;
        let left = decided!(self.truth(&value, connective));
        let is_decided = left == self.deciding(connective);
        if let Some(before) =
            before.filter(|_| self.has(if is_decided { drops_if_decided } else { drops_if_undecided }))
        {
            self.store = before;
        }
        if is_decided && !self.is_eager(connective) {
            return Ok(V::Bool(left));
        }
        let right = self.eval_forgetting(drops_right, right)?;
        self.connect(connective, left, right)
    }
}
