//! Strongest postconditions, by Floyd's rule for assignment.
//!
//! After `x := x + 1` from `0 < x`, there was an earlier value: `∃x′. 0 < x′ ∧ x = x′ + 1`. An equation often gives
//! that value, here as `x - 1`, and then no quantifier is needed.

use whilst_core::{BinaryOp, Monitor, deep};

use crate::Obstacle;
use crate::budget::Budget;
use crate::code::{Code, Expr, ExprId, HoareTriple, Loop, LoopKind, Owner, Quantifier, Stmt, StmtId, Var};
use crate::outline::Plan;
use crate::simplify::solved_for;

/// What is known after the program of a `triple`. Its invariants are taken on trust.
pub(super) fn strongest_postcondition(
    code: &mut Code,
    triple: HoareTriple,
    plan: &Plan,
    monitor: &Monitor,
) -> Result<ExprId, Obstacle> {
    let mut sp = Sp { code, has_frames: plan.has_frames, budget: Budget::new(monitor) };
    let mut post = sp.after(triple.program, triple.pre)?;
    for x in sp.code.free_variables([post]) {
        if let Owner::Block(_) = sp.code.variables[x.0].owner {
            post = sp.forget(x, post)?;
        }
    }
    Ok(post)
}

struct Sp<'a> {
    code: &'a mut Code,
    has_frames: bool,
    budget: Budget<'a>,
}

impl Sp<'_> {
    fn after(&mut self, id: StmtId, p: ExprId) -> Result<ExprId, Obstacle> {
        self.budget.spend(self.code.size(p))?;
        deep(|| match self.code.stmt(id) {
            Stmt::Skip | Stmt::Decoration(..) => Ok(p),
            Stmt::Abort => Ok(self.code.falsity()),
            Stmt::Print { items, .. } => self.having_evaluated(items, p),
            Stmt::Assign(x, a) => self.assignment(x, a, p),
            Stmt::Havoc(x) | Stmt::Read(x) => self.forget(x, p),
            Stmt::Assert(b) | Stmt::Assume(b) => self.having_found(b, p),
            Stmt::Seq(s1, s2) => {
                let middle = self.after(s1, p)?;
                self.after(s2, middle)
            }
            Stmt::If(b, s1, s2) => {
                let not_b = self.code.not(b);
                let if_true = self.having_found(b, p)?;
                let if_false = self.having_found(not_b, p)?;
                self.either([(s1, if_true), (s2, if_false)])
            }
            Stmt::Choice(s1, s2) => self.either([(s1, p), (s2, p)]),
            Stmt::Loop(the_loop) => self.after_loop(id, the_loop, p),
            Stmt::Par(..) => Err(Obstacle::Unsupported("`par`")),
            Stmt::Opaque(_) => Err(Obstacle::OPAQUE),
        })
    }

    fn either(&mut self, [(s1, p1), (s2, p2)]: [(StmtId, ExprId); 2]) -> Result<ExprId, Obstacle> {
        let q1 = self.after(s1, p1)?;
        let q2 = self.after(s2, p2)?;
        Ok(self.code.or(q1, q2))
    }

    /// `I ∧ ¬b`, with what was known of the variables that the loop leaves alone.
    fn after_loop(&mut self, id: StmtId, the_loop: Loop, p: ExprId) -> Result<ExprId, Obstacle> {
        let mut frame = if self.has_frames { p } else { self.code.truth() };
        for x in self.code.assigned_variables(id) {
            frame = self.forget(x, frame)?;
        }
        let invariant = the_loop.annotation.invariant.ok_or(Obstacle::NoInvariant)?;
        let mut at_test = self.code.and(frame, invariant);
        if the_loop.kind == LoopKind::Repeat {
            at_test = self.after(the_loop.body, at_test)?;
        }
        let exits = self.code.exit_condition(the_loop);
        self.having_found(exits, at_test)
    }

    fn having_evaluated(&mut self, e: ExprId, p: ExprId) -> Result<ExprId, Obstacle> {
        let is_defined = self.code.definedness(e)?;
        Ok(self.code.and(p, is_defined))
    }

    fn having_found(&mut self, b: ExprId, p: ExprId) -> Result<ExprId, Obstacle> {
        let p = self.having_evaluated(b, p)?;
        Ok(self.code.and(p, b))
    }

    /// `∃x′. P[x ↦ x′] ∧ x = a[x ↦ x′]`
    fn assignment(&mut self, x: Var, a: ExprId, p: ExprId) -> Result<ExprId, Obstacle> {
        let p = self.having_evaluated(a, p)?;
        let both = self.code.and(p, a);
        let earlier = self.code.primed_variable(x, both, &mut self.budget)?;
        let renaming = [(x, self.code.value_of(earlier))];
        let p = self.code.substitute(p, &renaming, &mut self.budget)?;
        let a = self.code.substitute(a, &renaming, &mut self.budget)?;
        let value = self.code.value_of(x);
        let is_assigned = self.code.binary(value, BinaryOp::Equal, a);
        let body = self.code.and(p, is_assigned);
        self.exists(earlier, body)
    }

    /// `∃x′. P[x ↦ x′]`
    fn forget(&mut self, x: Var, p: ExprId) -> Result<ExprId, Obstacle> {
        let earlier = self.code.primed_variable(x, p, &mut self.budget)?;
        let value = self.code.value_of(earlier);
        let body = self.code.substitute(p, &[(x, value)], &mut self.budget)?;
        self.exists(earlier, body)
    }

    /// `∃x. body`, with the quantifier around as little as can be.
    fn exists(&mut self, x: Var, body: ExprId) -> Result<ExprId, Obstacle> {
        let conjuncts = self.code.conjuncts(body);
        for &equation in &conjuncts {
            if let Some(value) = solved_for(self.code, x, equation) {
                let others =
                    self.code.conjunction(conjuncts.iter().copied().filter(|&other| other != equation));
                return self.code.substitute(others, &[(x, value)], &mut self.budget);
            }
        }

        let (inside, outside): (Vec<ExprId>, Vec<ExprId>) =
            conjuncts.into_iter().partition(|&p| self.code.free_variables([p]).contains(&x));
        let outside = self.code.conjunction(outside);
        if inside.is_empty() {
            return Ok(outside);
        }
        let inside = self.code.conjunction(inside);
        let quantified = self.code.add_expr(Expr::Quantified(Quantifier::Some, x, inside));
        Ok(self.code.and(outside, quantified))
    }
}
