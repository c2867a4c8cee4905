//! Equivalence part by part.
//!
//! Outside `par`, putting an equivalent statement in place of a part gives an equivalent whole. So two
//! programs are equivalent if their loops correspond, and so does the loop-free code in and between them.

use std::collections::BTreeSet;

use whilst_core::{Int, deep};

use super::mismatch::Mismatch;
use crate::code::{Code, Expr, ExprId, Stmt, StmtId, Var, Variable, irrelevant};
use crate::symbolic::Executor;
use crate::{Obstacle, Tools};

/// Only a loop inside `resultis` is unrolled here.
const BOUND: u32 = 2;

pub(super) fn prove(
    code: &mut Code,
    programs: [StmtId; 2],
    outputs: &[Var],
    small_step: bool,
    tools: &Tools<'_>,
) -> Result<(), Obstacle> {
    let ignored = irrelevant(code, outputs);
    let answer =
        Var(code.variables.insert_full(Variable { name: "(answer)".to_owned(), location: Some(0) }).0);
    // A part must also get right what later parts read, the variables of blocks included.
    let compared = (0..code.variables.len()).map(Var).filter(|x| !ignored.contains(x)).collect();
    Congruence { code, compared, answer, small_step, tools }.statements(programs)
}

struct Congruence<'a> {
    code: &'a mut Code,
    compared: Vec<Var>,
    /// Receives the value of a condition, so that conditions can be compared as statements.
    answer: Var,
    small_step: bool,
    tools: &'a Tools<'a>,
}

impl Congruence<'_> {
    fn statements(&mut self, pair: [StmtId; 2]) -> Result<(), Obstacle> {
        let [a, b] = pair.map(|id| self.parts(id));
        if a.len() != b.len() {
            return Err(Obstacle::ControlFlowDiffers);
        }
        a.into_iter().zip(b).filter(|(a, b)| a != b).try_for_each(|(a, b)| deep(|| self.part([a, b])))
    }

    /// A sequence as loop-free code and statements with loops in turn, with loop-free code at each end.
    fn parts(&mut self, id: StmtId) -> Vec<StmtId> {
        let skip = self.code.add_stmt(Stmt::Skip);
        let (mut parts, mut plain, mut pending) = (Vec::new(), skip, vec![id]);
        while let Some(id) = pending.pop() {
            match self.code.stmt(id) {
                _ if !self.code.has_loop(id) => plain = self.code.add_stmt(Stmt::Seq(plain, id)),
                Stmt::Seq(s1, s2) => pending.extend([s2, s1]),
                _ => parts.extend([std::mem::replace(&mut plain, skip), id]),
            }
        }
        parts.push(plain);
        parts
    }

    fn part(&mut self, pair: [StmtId; 2]) -> Result<(), Obstacle> {
        match pair.map(|id| self.code.stmt(id)) {
            _ if !pair.iter().any(|&id| self.code.has_loop(id)) => self.solve(pair),
            [Stmt::Loop(a), Stmt::Loop(b)] if (a.goes_on, a.body_first) == (b.goes_on, b.body_first) => {
                self.conditions([a.test, b.test])?;
                self.statements([a.body, b.body])
            }
            [Stmt::If(b, s1, s2), Stmt::If(c, t1, t2)] => {
                self.conditions([b, c])?;
                self.statements([s1, t1])?;
                self.statements([s2, t2])
            }
            [Stmt::Choice(s1, s2), Stmt::Choice(t1, t2)] => {
                self.statements([s1, t1])?;
                self.statements([s2, t2])
            }
            _ => Err(Obstacle::ControlFlowDiffers),
        }
    }

    fn conditions(&mut self, pair: [ExprId; 2]) -> Result<(), Obstacle> {
        let [yes, no] = [1, 0].map(|n| {
            let n = self.code.add_expr(Expr::Number(Int::from(n)));
            self.code.add_stmt(Stmt::Assign(self.answer, n))
        });
        let [a, b] = pair.map(|b| self.code.add_stmt(Stmt::If(b, yes, no)));
        if a == b { Ok(()) } else { self.solve([a, b]) }
    }

    fn solve(&mut self, pair: [StmtId; 2]) -> Result<(), Obstacle> {
        let mut executor = Executor::new(self.code, BOUND, self.tools.monitor);
        executor.observes_stuck = self.small_step;
        let Mismatch { differ, cut_off, .. } = Mismatch::of(&mut executor, pair, &self.compared)?;
        let doubt = executor.formulas.or(differ, cut_off);
        match executor.formulas.solve(doubt, executor.code, &BTreeSet::new(), self.tools)? {
            None => Ok(()),
            Some(_) => Err(Obstacle::PartsDiffer),
        }
    }
}
