//! Whether an invariant is trivial: one that can be written down without a thought about the loop.
//!
//! Take division by subtraction, `q := 0; r := a; while b ≤ r do (r := r - b; q := q + 1)`. These are trivial:
//!
//! | invariant | since it |
//! |---|---|
//! | `true`, `0 < b` | says nothing of what the loop changes |
//! | `b ≤ r` | decides the test |
//! | the postcondition | is put together from the question |
//! | `q = 0` | describes only the start |
//!
//! Each is recognised by its meaning, so another spelling does not help. Most questions are about two states at once:
//! `p` says nothing of what the loop changes if `p → p′` holds, where `p′` has a second copy of each assigned variable.
//! Where the solver cannot answer, the student gets the benefit of the doubt.

use std::collections::BTreeSet;

use whilst_core::BinaryOp;

use crate::budget::Budget;
use crate::code::{Code, Expr, ExprId, HoareTriple, Loop, LoopKind, StmtId, Var};
use crate::conditions::follows;
use crate::outline::Obligation;
use crate::{Obstacle, Purpose, Tools};

/// How an invariant has fared in the proof.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Outcome {
    Right,
    /// The body keeps it, but it is false at the start or too weak at the exit.
    OnlyInductive,
    /// The body does not keep it.
    NotInductive,
}

/// Asks the solver about one loop's invariant.
pub(super) struct InvariantQuestions<'a> {
    code: &'a mut Code,
    the_loop: Loop,
    pub(super) invariant: ExprId,
    /// What is known throughout the loop.
    frame: ExprId,
    /// Each variable that the loop assigns, with its value in a second state.
    second_state: Vec<(Var, ExprId)>,
    tools: &'a Tools<'a>,
}

impl<'a> InvariantQuestions<'a> {
    pub(super) fn new(
        code: &'a mut Code,
        id: StmtId,
        the_loop: Loop,
        facts: &[ExprId],
        tools: &'a Tools<'a>,
    ) -> Self {
        let truth = code.truth();
        let falsity = code.falsity();
        let mut frame = code.conjunction(facts.iter().copied());
        // After an earlier invariant such as `false`, anything would follow.
        if follows(code, frame, falsity, tools) {
            frame = truth;
        }

        let mut second_state = Vec::new();
        for x in code.assigned_variables(id) {
            let copy = code.fresh_variable(x);
            second_state.push((x, code.value_of(copy)));
        }
        let invariant = the_loop.annotation.invariant.unwrap_or(truth);
        InvariantQuestions { code, the_loop, invariant, frame, second_state, tools }
    }

    /// How the invariant has fared, if these steps of the proof have `failed`.
    pub(super) fn outcome(&self, failed: &[Obligation]) -> Outcome {
        let place = self.the_loop.annotation.place;
        if failed.iter().any(|step| step.purpose == Purpose::Preservation(place)) {
            Outcome::NotInductive
        } else if failed.iter().any(|step| step.purpose == Purpose::Exit(place) || self.is_entry(step)) {
            Outcome::OnlyInductive
        } else {
            Outcome::Right
        }
    }

    /// Whether a step leads to the invariant.
    fn is_entry(&self, step: &Obligation) -> bool {
        let goals = self.code.conjuncts(step.goal.written);
        self.code.conjuncts(self.invariant).iter().all(|conjunct| goals.contains(conjunct))
    }

    /// `needed_after` is what must hold when the loop has ended.
    pub(super) fn is_trivial(
        &mut self,
        outcome: Outcome,
        triple: HoareTriple,
        needed_after: ExprId,
    ) -> Result<bool, Obstacle> {
        if self.ignores_what_changes()? {
            return Ok(true);
        }
        // A right invariant may be as simple as it likes.
        if outcome == Outcome::Right {
            return Ok(false);
        }
        if self.decides_the_test() || self.is_from_the_question(triple, needed_after)? {
            return Ok(true);
        }
        Ok(outcome == Outcome::NotInductive && self.freezes_a_variable()?)
    }

    /// Whether `needed` follows from `given` anywhere in the loop.
    pub(super) fn implies(&mut self, given: ExprId, needed: ExprId) -> bool {
        let known = self.code.and(self.frame, given);
        follows(self.code, known, needed, self.tools)
    }

    fn in_second_state(&mut self, p: ExprId) -> Result<ExprId, Obstacle> {
        self.code.substitute(p, &self.second_state, &mut Budget::new(self.tools.monitor))
    }

    /// Whether `p` has one value in any two states of the loop that agree on each of the `others`.
    fn is_determined_by(&mut self, p: ExprId, others: &[ExprId]) -> Result<bool, Obstacle> {
        let mut given = p;
        for &other in others {
            let second = self.in_second_state(other)?;
            let forward = self.code.implies(other, second);
            let backward = self.code.implies(second, other);
            given = self.code.conjunction([given, forward, backward]);
        }
        let needed = self.in_second_state(p)?;
        Ok(self.implies(given, needed))
    }

    fn ignores_what_changes(&mut self) -> Result<bool, Obstacle> {
        self.is_determined_by(self.invariant, &[])
    }

    /// Whether the invariant says that the loop never ends, or that it never goes round.
    fn decides_the_test(&mut self) -> bool {
        let test = self.the_loop.test;
        let negation = self.code.not(test);
        self.the_loop.kind == LoopKind::While
            && (self.implies(self.invariant, test) || self.implies(self.invariant, negation))
    }

    /// Whether it is only put together from the precondition, the postcondition, the test, and irrelevant bounds.
    fn is_from_the_question(&mut self, triple: HoareTriple, needed_after: ExprId) -> Result<bool, Obstacle> {
        let mut relevant = Vec::new();
        for conjunct in self.code.conjuncts(self.invariant) {
            if !self.is_irrelevant_bound(conjunct, needed_after)? {
                relevant.push(conjunct);
            }
        }
        let relevant = self.code.conjunction(relevant);

        let mut question = self.code.conjuncts(triple.pre);
        question.extend([triple.post, self.the_loop.test]);
        self.is_determined_by(relevant, &question)
    }

    /// Whether `p` is a bound such as `0 ≤ q` that has no bearing on the test, or on what is needed after the loop.
    fn is_irrelevant_bound(&mut self, p: ExprId, needed_after: ExprId) -> Result<bool, Obstacle> {
        let is_inequality = matches!(self.code.expr(p), Expr::Binary(op, ..) if op != BinaryOp::Equal);
        if !is_inequality {
            return Ok(false);
        }
        let variables = self.changing_variables(p)?;
        if variables.len() > 1 {
            return Ok(false);
        }

        let continues = self.code.continue_condition(self.the_loop);
        if self.implies(continues, p) {
            return Ok(false);
        }
        for needed in self.code.conjuncts(needed_after) {
            let is_about_the_variable = !self.code.free_variables([needed]).is_disjoint(&variables);
            if is_about_the_variable && self.implies(p, needed) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The variables that the loop assigns and on which `p` depends. `0 ≤ q + 0 * r` does not depend on `r`.
    fn changing_variables(&mut self, p: ExprId) -> Result<BTreeSet<Var>, Obstacle> {
        let mentioned = self.code.free_variables([p]);
        let mut variables = BTreeSet::new();
        for (x, second_value) in self.second_state.clone() {
            if !mentioned.contains(&x) {
                continue;
            }
            let changed =
                self.code.substitute(p, &[(x, second_value)], &mut Budget::new(self.tools.monitor))?;
            if !self.implies(p, changed) {
                variables.insert(x);
            }
        }
        Ok(variables)
    }

    /// Whether the invariant leaves only one value for a variable that the loop assigns.
    fn freezes_a_variable(&mut self) -> Result<bool, Obstacle> {
        let second = self.in_second_state(self.invariant)?;
        let holds_in_both = self.code.and(self.invariant, second);
        for (x, second_value) in self.second_state.clone() {
            let value = self.code.value_of(x);
            let is_same = self.code.binary(value, BinaryOp::Equal, second_value);
            if self.implies(holds_in_both, is_same) {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
