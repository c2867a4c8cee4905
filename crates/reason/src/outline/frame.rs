//! What is known before a loop, and stays true since the loop does not assign it.
//!
//! The work goes forward. Each value that a variable has had gets a name of its own, such as `x_1`, so no fact is lost.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use whilst_core::{BinaryOp, Monitor, deep};

use super::{Obligation, Plan};
use crate::Obstacle;
use crate::budget::Budget;
use crate::code::{Code, ExprId, Loop, Stmt, StmtId, Var};
use crate::lower::Claimed;

/// The facts for each loop. They are true in and just after it, if all the conditions of the outline hold.
#[derive(Default)]
pub(crate) struct Frames(FxHashMap<StmtId, Vec<ExprId>>);

impl Frames {
    pub(crate) fn of(
        code: &mut Code,
        claimed: Claimed,
        plan: &Plan,
        monitor: &Monitor,
    ) -> Result<Frames, Obstacle> {
        if !plan.has_frames || !code.has_loop(claimed.program) {
            return Ok(Frames::default());
        }
        let mut known = Known::default();
        for x in code.state_variables() {
            known.change(x, code);
        }
        let mut walk = Walk { code, plan, frames: Frames::default(), budget: Budget::new(monitor) };
        walk.assume(claimed.pre, &mut known)?;
        walk.statement(claimed.program, &mut known)?;
        Ok(walk.frames)
    }

    /// What is known besides what an `obligation` is given.
    pub(crate) fn at(&self, obligation: &Obligation) -> &[ExprId] {
        obligation.within.map_or(&[], |id| self.of_loop(id))
    }

    pub(crate) fn of_loop(&self, id: StmtId) -> &[ExprId] {
        self.0.get(&id).map_or(&[], Vec::as_slice)
    }
}

#[derive(Clone, Default)]
struct Known {
    facts: Vec<ExprId>,
    /// The name of each variable's present value.
    names: BTreeMap<Var, Var>,
}

impl Known {
    fn change(&mut self, x: Var, code: &mut Code) -> ExprId {
        let name = code.fresh(x);
        self.names.insert(x, name);
        code.read(name)
    }
}

struct Walk<'a> {
    code: &'a mut Code,
    plan: &'a Plan,
    frames: Frames,
    budget: Budget<'a>,
}

impl Walk<'_> {
    fn statement(&mut self, id: StmtId, known: &mut Known) -> Result<(), Obstacle> {
        deep(|| match self.code.stmt(id) {
            Stmt::Assign(x, a) => {
                let (value, name) = (self.now(a, known)?, known.change(x, self.code));
                known.facts.push(self.code.binary(name, BinaryOp::Equal, value));
                Ok(())
            }
            Stmt::Havoc(x) | Stmt::Read(x) => {
                known.change(x, self.code);
                Ok(())
            }
            Stmt::Assert(b) | Stmt::Assume(b) | Stmt::Decoration(b, _) => self.assume(b, known),
            Stmt::Abort => {
                known.facts.push(self.code.falsity());
                Ok(())
            }
            Stmt::Seq(s1, s2) => self.statement(s1, known).and_then(|()| self.statement(s2, known)),
            Stmt::If(b, s1, s2) => {
                let not_b = self.code.not(b);
                self.either(id, [(b, s1), (not_b, s2)], known)
            }
            Stmt::Choice(s1, s2) => {
                let truth = self.code.truth();
                self.either(id, [(truth, s1), (truth, s2)], known)
            }
            Stmt::Loop(own) => self.iteration(id, own, known),
            Stmt::Skip | Stmt::Print(..) => Ok(()),
            Stmt::Par(..) | Stmt::Opaque(_) => Err(Obstacle::OPAQUE),
        })
    }

    fn either(&mut self, id: StmtId, ways: [(ExprId, StmtId); 2], known: &mut Known) -> Result<(), Obstacle> {
        let (before, mut stories) = (known.clone(), Vec::new());
        self.budget.spend(known.facts.len() + known.names.len())?;
        let joined: Vec<(Var, ExprId)> =
            self.code.assigned(id).into_iter().map(|x| (x, known.change(x, self.code))).collect();
        for (condition, body) in ways {
            let mut way = before.clone();
            self.assume(condition, &mut way)?;
            self.statement(body, &mut way)?;
            for &(x, name) in &joined {
                let value = self.code.read(way.names[&x]);
                way.facts.push(self.code.binary(name, BinaryOp::Equal, value));
            }
            stories.push(self.code.all(way.facts.split_off(before.facts.len())));
        }
        known.facts.push(self.code.or(stories[0], stories[1]));
        Ok(())
    }

    fn iteration(&mut self, id: StmtId, own: Loop, known: &mut Known) -> Result<(), Obstacle> {
        let assigned = self.code.assigned(id);
        let kept = known.names.iter().filter(|(x, _)| !assigned.contains(x));
        let pairs: Vec<(Var, ExprId)> = kept.map(|(&x, &name)| (name, self.code.read(x))).collect();
        let all = self.code.all(known.facts.iter().copied());
        let mut frame = self.code.substitute(all, &pairs, &mut self.budget)?;
        // A procedure's loop is reached once for each call.
        if let Some(earlier) = self.frames.0.remove(&id) {
            let earlier = self.code.all(earlier);
            frame = self.code.or(earlier, frame);
        }
        self.frames.0.insert(id, self.code.conjuncts(frame));

        for x in assigned {
            known.change(x, self.code);
        }
        if let Some(invariant) = self.plan.invariant(id, own) {
            self.assume(invariant, known)?;
        }
        let [again, ends] = [own.goes_on, !own.goes_on].map(|value| self.code.literal(own.test, value));
        if own.body_first {
            self.statement(own.body, known)?;
        } else {
            let mut inside = known.clone();
            self.assume(again, &mut inside)?;
            self.statement(own.body, &mut inside)?;
        }
        self.assume(ends, known)
    }

    fn assume(&mut self, p: ExprId, known: &mut Known) -> Result<(), Obstacle> {
        let fact = self.now(p, known)?;
        known.facts.push(fact);
        Ok(())
    }

    /// `e` in terms of the names of the present values.
    fn now(&mut self, e: ExprId, known: &Known) -> Result<ExprId, Obstacle> {
        let named = self.code.free([e]).into_iter().filter_map(|x| Some((x, *known.names.get(&x)?)));
        let pairs: Vec<(Var, ExprId)> = named.map(|(x, name)| (x, self.code.read(name))).collect();
        self.code.substitute(e, &pairs, &mut self.budget)
    }
}
