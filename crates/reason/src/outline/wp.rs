//! Weakest preconditions, a statement at a time.
//!
//! That of `x := 1 / y` for the postcondition `0 < x` starts from `0 < 1 / y`, by the rule for assignment. But the
//! division can get stuck. Partial correctness forgives that, so the result is `y ≠ 0 → 0 < 1 / y`. Total correctness
//! does not, so there it is `y ≠ 0 ∧ 0 < 1 / y`.

use whilst_core::{BinaryOp, Monitor, deep};

use super::plan::{Mode, Plan};
use crate::Obstacle;
use crate::budget::Budget;
use crate::code::{Code, ExprId, Loop, LoopKind, Owner, Stmt, StmtId};

/// Works out weakest preconditions.
pub(super) struct Wp<'a> {
    pub(super) code: &'a mut Code,
    pub(super) plan: &'a Plan,
    pub(super) budget: Budget<'a>,
}

/// What must hold before a statement without children so that, if it ends, `q` holds after it.
pub(crate) fn partial_precondition(
    code: &mut Code,
    stmt: Stmt,
    q: ExprId,
    monitor: &Monitor,
) -> Result<ExprId, Obstacle> {
    Wp { code, plan: &Plan::default(), budget: Budget::new(monitor) }.simple(stmt, q, Mode::Partial)
}

/// What must hold where a loop's body starts, for its variant to be a ranking function.
pub(super) struct RankingConditions {
    /// If the loop goes round, the variant was not negative.
    pub(super) is_bounded: ExprId,
    /// If the loop goes round, the variant gets smaller.
    pub(super) decreases: ExprId,
}

impl Wp<'_> {
    /// What must hold before a statement without children, so that `q` holds after it.
    pub(super) fn simple(&mut self, stmt: Stmt, q: ExprId, mode: Mode) -> Result<ExprId, Obstacle> {
        let p = match stmt {
            // { Q } skip { Q }
            Stmt::Skip | Stmt::Print { .. } => q,
            // { Q[x ↦ a] } x := a { Q }
            Stmt::Assign(x, a) => self.code.substitute(q, &[(x, a)], &mut self.budget)?,
            // { true } abort { Q }, for partial correctness
            Stmt::Abort if mode == Mode::Partial => self.code.truth(),
            Stmt::Abort => self.code.falsity(),
            // No assertion can say that there is input left.
            Stmt::Read(_) if mode == Mode::NeverStuck => self.code.falsity(),
            // { ∀x. Q } havoc x { Q }
            Stmt::Havoc(x) | Stmt::Read(x) => self.code.for_all(x, q, &mut self.budget)?,
            // { b → Q } assume b { Q }
            Stmt::Assume(b) if mode != Mode::NeverStuck => self.code.implies(b, q),
            // { b ∧ Q } assert b { Q }
            Stmt::Assert(b) | Stmt::Assume(b) => self.code.and(b, q),
            Stmt::Par(..) => return Err(Obstacle::Unsupported("`par`")),
            _ => return Err(Obstacle::OPAQUE),
        };
        match stmt.operand() {
            Some(e) => self.before_evaluating(e, p, mode),
            None => Ok(p),
        }
    }

    /// `(b → yes) ∧ (¬b → no)`
    pub(super) fn by_cases(
        &mut self,
        b: ExprId,
        yes: ExprId,
        no: ExprId,
        mode: Mode,
    ) -> Result<ExprId, Obstacle> {
        let not_b = self.code.not(b);
        let if_true = self.code.implies(b, yes);
        let if_false = self.code.implies(not_b, no);
        let both = self.code.and(if_true, if_false);
        self.before_evaluating(b, both, mode)
    }

    /// What must hold before `e` is evaluated, if `q` must hold once it has been.
    fn before_evaluating(&mut self, e: ExprId, q: ExprId, mode: Mode) -> Result<ExprId, Obstacle> {
        let is_defined = self.code.definedness(e)?;
        Ok(match mode {
            Mode::Partial => self.code.implies(is_defined, q),
            Mode::Total | Mode::NeverStuck => self.code.and(is_defined, q),
        })
    }

    /// For the body `x := x - 1` and the variant `x`, these are `0 ≤ x` and `x - 1 < x`.
    pub(super) fn ranking_conditions(
        &mut self,
        the_loop: Loop,
        variant: ExprId,
    ) -> Result<RankingConditions, Obstacle> {
        // A ghost variable holds the variant's value from before the body, so that no assignment substitutes in it.
        let ghost = self.code.variable("(variant)", Owner::Proof);
        let zero = self.code.number(0);
        let earlier = self.code.value_of(ghost);
        let mut is_bounded = self.code.binary(zero, BinaryOp::LessOrEqual, earlier);
        let is_smaller = self.code.binary(variant, BinaryOp::Less, earlier);

        if the_loop.kind == LoopKind::Repeat {
            is_bounded = self.before_iteration(the_loop, is_bounded)?;
        }
        let decreases = self.before_iteration(the_loop, is_smaller)?;
        Ok(RankingConditions {
            is_bounded: self.code.substitute(is_bounded, &[(ghost, variant)], &mut self.budget)?,
            decreases: self.code.substitute(decreases, &[(ghost, variant)], &mut self.budget)?,
        })
    }

    /// What must hold where a loop's body starts, for the loop never to go round. The body of `repeat` may run once.
    pub(super) fn never_goes_round(&mut self, the_loop: Loop) -> Result<ExprId, Obstacle> {
        let falsity = self.code.falsity();
        match the_loop.kind {
            LoopKind::While => Ok(falsity),
            LoopKind::Repeat => self.before_iteration(the_loop, falsity),
        }
    }

    /// What must hold before a loop's body, so that `q` holds after it. For `repeat`, only if the loop then goes round.
    fn before_iteration(&mut self, the_loop: Loop, mut q: ExprId) -> Result<ExprId, Obstacle> {
        if the_loop.kind == LoopKind::Repeat {
            let continues = self.code.continue_condition(the_loop);
            q = self.code.implies(continues, q);
        }
        self.liberal(the_loop.body, q)
    }

    /// The weakest liberal precondition: what must hold before a statement so that, if it ends, `q` holds after it.
    /// Its assertions and invariants are taken on trust, since the outline proves them elsewhere.
    fn liberal(&mut self, id: StmtId, q: ExprId) -> Result<ExprId, Obstacle> {
        deep(|| match self.code.stmt(id) {
            Stmt::Seq(s1, s2) => {
                let middle = self.liberal(s2, q)?;
                self.liberal(s1, middle)
            }
            Stmt::If(b, s1, s2) => {
                let p1 = self.liberal(s1, q)?;
                let p2 = self.liberal(s2, q)?;
                self.by_cases(b, p1, p2, Mode::Partial)
            }
            Stmt::Choice(s1, s2) => {
                let p1 = self.liberal(s1, q)?;
                let p2 = self.liberal(s2, q)?;
                Ok(self.code.and(p1, p2))
            }
            Stmt::Decoration(..) | Stmt::Assert(_) => Ok(q),
            Stmt::Loop(the_loop) => self.liberal_of_loop(id, the_loop, q),
            simple => self.simple(simple, q, Mode::Partial),
        })
    }

    /// `∀x. I → ¬b → Q`, where `x` is all that the loop assigns.
    fn liberal_of_loop(&mut self, id: StmtId, the_loop: Loop, q: ExprId) -> Result<ExprId, Obstacle> {
        let assigned = self.code.assigned_variables(id);
        if self.code.free_variables([q]).is_disjoint(&assigned) {
            return Ok(q);
        }

        let exits = self.code.exit_condition(the_loop);
        let mut p = self.code.implies(exits, q);
        if the_loop.kind == LoopKind::Repeat {
            // Its invariant holds before the last run of the body, and not at the test.
            p = self.liberal(the_loop.body, p)?;
        }
        if let Some(invariant) = self.plan.invariant(id, the_loop) {
            p = self.code.implies(invariant, p);
        }
        for x in assigned {
            p = self.code.for_all(x, p, &mut self.budget)?;
        }
        Ok(p)
    }
}
