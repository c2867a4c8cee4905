//! Equivalence part by part.
//!
//! Outside `par`, equivalence is a congruence: putting an equivalent statement in place of a part gives an equivalent
//! whole. So two programs are equivalent if their loops correspond, and so does the loop-free code in and between them.
//!
//! ```text
//! while 1 < x do (y := y * x; x := x - 1)        while x ≥ 2 do (x := x - 1; y := y * (x + 1))
//! ```
//!
//! Here the solver shows that the two tests agree, and that the two bodies do. No invariant is needed.

use whilst_core::deep;

use super::hypothesis::Assumptions;
use super::mismatch::{Comparison, Mismatch};
use crate::code::{Code, Effect, ExprId, Loop, LoopKind, Owner, Stmt, StmtId, Var, irrelevant_variables};
use crate::symbolic::Executor;
use crate::{Obstacle, Tools};

/// How far loops are unrolled. The only ones that the executor meets here are inside `resultis`.
const BOUND: u32 = 2;

pub(super) fn prove(
    code: &mut Code,
    programs: [StmtId; 2],
    whole: &Comparison,
    tools: &Tools<'_>,
) -> Result<(), Obstacle> {
    let irrelevant = irrelevant_variables(code, &whole.outputs);
    let answer = code.variable("(answer)", Owner::Proof);
    // A part must also get right what later parts read, the variables of blocks included.
    let compared = code.all_variables().filter(|x| !irrelevant.contains(x)).collect();
    Congruence { code, compared, answer, whole, tools }.sequences(programs, whole.given.initially)
}

struct Congruence<'a> {
    code: &'a mut Code,
    /// The variables on which corresponding parts must agree.
    compared: Vec<Var>,
    /// Receives the value of a condition, so that conditions can be compared as statements.
    answer: Var,
    /// The sense in which the whole programs are compared.
    whole: &'a Comparison,
    tools: &'a Tools<'a>,
}

/// In each method, `known` is what the test that has just been made says about the state. Parts need agree only there.
impl Congruence<'_> {
    fn sequences(&mut self, [first, second]: [StmtId; 2], mut known: ExprId) -> Result<(), Obstacle> {
        let first = self.segments(first);
        let second = self.segments(second);
        if first.len() != second.len() {
            return Err(Obstacle::ControlFlowDiffers);
        }
        for (a, b) in first.into_iter().zip(second) {
            if a != b {
                deep(|| self.corresponding_segments(a, b, known))?;
            }
            known = match self.code.stmt(a) {
                Stmt::Skip => known,
                Stmt::Loop(Loop { kind: LoopKind::While, test, .. }) => self.after_false(test),
                Stmt::Loop(Loop { kind: LoopKind::Repeat, test, .. }) => self.after_true(test),
                _ => self.code.truth(),
            };
        }
        Ok(())
    }

    /// Cuts a sequence into loop-free code and statements with loops, in turn, with loop-free code at each end.
    /// `S₁; S₂; while …` gives `S₁; S₂`, then the loop, and then `skip`.
    fn segments(&mut self, id: StmtId) -> Vec<StmtId> {
        let skip = self.code.add_stmt(Stmt::Skip);
        let mut segments = Vec::new();
        let mut loop_free = skip;
        let mut pending = vec![id];
        while let Some(id) = pending.pop() {
            if !self.code.has_loop(id) {
                loop_free = self.code.add_stmt(Stmt::Seq(loop_free, id));
            } else if let Stmt::Seq(s1, s2) = self.code.stmt(id) {
                pending.extend([s2, s1]);
            } else {
                segments.extend([loop_free, id]);
                loop_free = skip;
            }
        }
        segments.push(loop_free);
        segments
    }

    fn corresponding_segments(&mut self, a: StmtId, b: StmtId, known: ExprId) -> Result<(), Obstacle> {
        if !self.code.has_loop(a) && !self.code.has_loop(b) {
            return self.loop_free([a, b], known);
        }
        match (self.code.stmt(a), self.code.stmt(b)) {
            (Stmt::Loop(first), Stmt::Loop(second)) if first.kind == second.kind => {
                // What is known before a loop need not be true in its later iterations.
                let anything = self.code.truth();
                self.conditions([first.test, second.test], anything)?;
                let in_body = match first.kind {
                    LoopKind::While => self.after_true(first.test),
                    LoopKind::Repeat => anything,
                };
                self.sequences([first.body, second.body], in_body)
            }
            (Stmt::If(b1, s1, s2), Stmt::If(b2, t1, t2)) => {
                self.conditions([b1, b2], known)?;
                let in_then = self.after_true(b1);
                let in_else = self.after_false(b1);
                self.sequences([s1, t1], in_then)?;
                self.sequences([s2, t2], in_else)
            }
            (Stmt::Choice(s1, s2), Stmt::Choice(t1, t2)) => {
                self.sequences([s1, t1], known)?;
                self.sequences([s2, t2], known)
            }
            _ => Err(Obstacle::ControlFlowDiffers),
        }
    }

    /// What is known once `test` has come out true. One that runs a statement need not be true any more.
    fn after_true(&mut self, test: ExprId) -> ExprId {
        if self.code.effect(test) == Effect::RunsStatement { self.code.truth() } else { test }
    }

    fn after_false(&mut self, test: ExprId) -> ExprId {
        if self.code.effect(test) == Effect::RunsStatement { self.code.truth() } else { self.code.not(test) }
    }

    /// Compares two conditions, each as `if b then answer := 1 else answer := 0`.
    fn conditions(&mut self, tests: [ExprId; 2], known: ExprId) -> Result<(), Obstacle> {
        let yes = self.set_answer(1);
        let no = self.set_answer(0);
        let [a, b] = tests.map(|test| self.code.add_stmt(Stmt::If(test, yes, no)));
        if a == b { Ok(()) } else { self.loop_free([a, b], known) }
    }

    fn set_answer(&mut self, n: i64) -> StmtId {
        let n = self.code.number(n);
        self.code.add_stmt(Stmt::Assign(self.answer, n))
    }

    /// Compares two statements by symbolic execution.
    fn loop_free(&mut self, pair: [StmtId; 2], known: ExprId) -> Result<(), Obstacle> {
        let comparison = Comparison {
            // A part starts from other states than the whole does.
            given: Assumptions { initially: self.code.truth(), ..self.whole.given },
            outputs: self.compared.clone(),
            observed: self.whole.observed,
            known: self.code.and(self.whole.known, known),
        };
        let mut executor = Executor::new(self.code, BOUND, self.tools.monitor);
        let mismatch = Mismatch::of(&mut executor, pair, &comparison)?;
        let may_differ = executor.formulas.or(mismatch.differ, mismatch.cut_off);
        if executor.formulas.is_unsatisfiable(may_differ, executor.code, self.tools)? {
            Ok(())
        } else {
            Err(Obstacle::PartsDiffer)
        }
    }
}
