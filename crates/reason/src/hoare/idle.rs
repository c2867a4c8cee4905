//! The steps of a wrong proof that are right, but show nothing.
//!
//! `true` is kept by every loop, and the postcondition is enough for itself. An invariant that can be written down
//! without a thought about the loop is *idle*, and the steps about it earn nothing.

use std::collections::BTreeSet;

use whilst_core::{BinaryOp, Span};

use crate::budget::Budget;
use crate::code::{Code, Expr, ExprId, Loop, Stmt, StmtId, Var};
use crate::conditions::{check, follows};
use crate::lower::Claimed;
use crate::outline::{Frames, Obligation, Outline, Plan};
use crate::{Obstacle, Purpose, Status, Step, Tools};

/// What is idle in one proof.
#[derive(Default)]
pub(super) struct Idle {
    /// The places of the loops whose invariants are.
    loops: BTreeSet<Span>,
    /// The conjuncts of those invariants.
    conjuncts: BTreeSet<ExprId>,
    /// The other invariants.
    real: BTreeSet<ExprId>,
    /// The loops whose wrong invariants simply state what is needed after them.
    presuming: BTreeSet<Span>,
}

impl Idle {
    pub(super) fn of(
        code: &mut Code,
        claimed: Claimed,
        plan: &Plan,
        tools: &Tools<'_>,
    ) -> Result<Idle, Obstacle> {
        let mut idle = Idle::default();
        if !code.has_loop(claimed.program) {
            return Ok(idle);
        }
        // A slip in an assertion between statements says nothing about an invariant.
        let program = code.rewritten(claimed.program, &|_, _, stmt| match stmt {
            Stmt::Decoration(..) => Stmt::Skip,
            _ => stmt,
        });
        let claimed = Claimed { program, ..claimed };
        let mut obligations = Outline::of(code, claimed, plan, tools.monitor)?.obligations;
        obligations.retain(|obligation| !obligation.step.is_termination());
        let frames = Frames::of(code, claimed, plan, tools.monitor)?;
        let conditions = check(code, &obligations, &frames, tools);
        let failed: Vec<&Obligation> = (obligations.iter().zip(conditions))
            .filter(|(_, condition)| condition.status != Status::Holds)
            .map(|(obligation, _)| obligation)
            .collect();

        for (id, own) in code.loops(program) {
            let place = own.annotation.place;
            let exit = obligations.iter().find(|obligation| obligation.purpose == Purpose::Exit(place));
            let after = exit.map(|exit| exit.needed.assertion);
            let mut study = Study::new(code, id, own, frames.of_loop(id), tools);
            let is_kept = failed.iter().all(|step| step.purpose != Purpose::Preservation(place));
            let verdict = if !is_kept {
                Verdict::NotKept
            } else if failed.iter().any(|step| study.is_entry_or_exit(step)) {
                Verdict::OnlyKept
            } else {
                Verdict::Right
            };
            let is_idle = study.is_idle(verdict, claimed, after)?;
            if !is_kept && after.is_some_and(|after| study.gives(study.invariant, after)) {
                idle.presuming.insert(place);
            }
            let invariant = study.invariant;
            if is_idle {
                idle.loops.insert(place);
                idle.conjuncts.extend(code.conjuncts(invariant));
            } else {
                idle.real.insert(invariant);
            }
        }
        Ok(idle)
    }

    /// Whether a step is about an idle invariant, or only carries an assertion past statements that leave it alone.
    pub(super) fn has(&self, code: &Code, obligation: &Obligation) -> bool {
        let Obligation { purpose, step, given, needed, .. } = *obligation;
        if step.is_termination() {
            return false;
        }
        let starts_from_one = match purpose {
            Purpose::Start => false,
            Purpose::Preservation(place) => self.loops.contains(&place),
            Purpose::Exit(place) => {
                step == Step::First && (self.loops.contains(&place) || self.presuming.contains(&place))
            }
        };
        let (aims, known) = (code.conjuncts(needed.aim), code.conjuncts(given));
        let leads_to_one = !aims.is_empty() && aims.iter().all(|aim| self.conjuncts.contains(aim));
        let is_copied = needed.statements > 0
            && needed.assertion == needed.aim
            && aims.iter().all(|aim| known.contains(aim));
        starts_from_one || (!self.real.contains(&needed.aim) && (leads_to_one || is_copied))
    }
}

/// How an invariant has fared.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Verdict {
    Right,
    /// The body keeps it, but it is false at the start or too weak at the exit.
    OnlyKept,
    NotKept,
}

/// Questions about one loop's invariant. Where the solver cannot answer, the invariant is taken to be real work.
struct Study<'a> {
    code: &'a mut Code,
    own: Loop,
    invariant: ExprId,
    /// What is known throughout the loop.
    frame: ExprId,
    /// Each variable that the loop assigns, and a name for its value in a second state.
    twins: Vec<(Var, ExprId)>,
    tools: &'a Tools<'a>,
}

impl<'a> Study<'a> {
    fn new(code: &'a mut Code, id: StmtId, own: Loop, facts: &[ExprId], tools: &'a Tools<'a>) -> Study<'a> {
        let (truth, falsity) = (code.truth(), code.falsity());
        let mut frame = code.all(facts.iter().copied());
        // After an earlier invariant such as `false`, anything would follow.
        if follows(code, frame, falsity, tools) {
            frame = truth;
        }
        let mut twins = Vec::new();
        for x in code.assigned(id) {
            let twin = code.fresh(x);
            twins.push((x, code.read(twin)));
        }
        Study { code, own, invariant: own.annotation.invariant.unwrap_or(truth), frame, twins, tools }
    }

    fn is_idle(
        &mut self,
        verdict: Verdict,
        claimed: Claimed,
        after: Option<ExprId>,
    ) -> Result<bool, Obstacle> {
        if self.is_unchanged()? {
            return Ok(true);
        }
        // A right invariant may be as simple as it likes.
        if verdict == Verdict::Right {
            return Ok(false);
        }
        if self.decides_the_test() || self.is_from_the_question(claimed, after)? {
            return Ok(true);
        }
        Ok(verdict == Verdict::NotKept && self.freezes_a_variable()?)
    }

    fn is_entry_or_exit(&self, step: &Obligation) -> bool {
        let aims = self.code.conjuncts(step.needed.aim);
        let is_entry = self.code.conjuncts(self.invariant).iter().all(|conjunct| aims.contains(conjunct));
        is_entry || step.purpose == Purpose::Exit(self.own.annotation.place)
    }

    fn gives(&mut self, given: ExprId, needed: ExprId) -> bool {
        let known = self.code.and(self.frame, given);
        follows(self.code, known, needed, self.tools)
    }

    fn in_second_state(&mut self, p: ExprId) -> Result<ExprId, Obstacle> {
        self.code.substitute(p, &self.twins, &mut Budget::new(self.tools.monitor))
    }

    /// Whether `p` has one value in any two states of the loop that agree on each of the `others`.
    fn is_settled_by(&mut self, p: ExprId, others: &[ExprId]) -> Result<bool, Obstacle> {
        let mut given = p;
        for &other in others {
            let twin = self.in_second_state(other)?;
            let (forth, back) = (self.code.implies(other, twin), self.code.implies(twin, other));
            given = self.code.all([given, forth, back]);
        }
        let needed = self.in_second_state(p)?;
        Ok(self.gives(given, needed))
    }

    /// `true`, `false`, or `0 < b` where the loop does not assign `b`.
    fn is_unchanged(&mut self) -> Result<bool, Obstacle> {
        self.is_settled_by(self.invariant, &[])
    }

    /// Whether it says that the loop never goes round, or never ends.
    fn decides_the_test(&mut self) -> bool {
        let negation = self.code.not(self.own.test);
        !self.own.body_first
            && (self.gives(self.invariant, self.own.test) || self.gives(self.invariant, negation))
    }

    /// Whether it is only put together from the precondition, the postcondition and the test, and from asides.
    fn is_from_the_question(&mut self, claimed: Claimed, after: Option<ExprId>) -> Result<bool, Obstacle> {
        let mut conjuncts = Vec::new();
        for conjunct in self.code.conjuncts(self.invariant) {
            if !self.is_aside(conjunct, after.unwrap_or(claimed.post))? {
                conjuncts.push(conjunct);
            }
        }
        let core = self.code.all(conjuncts);
        let mut question = self.code.conjuncts(claimed.pre);
        question.extend([claimed.post, self.own.test]);
        self.is_settled_by(core, &question)
    }

    /// Whether `p` is a bound such as `0 ≤ q` that has no bearing on the test, or on what is needed `after` the loop.
    fn is_aside(&mut self, p: ExprId, after: ExprId) -> Result<bool, Obstacle> {
        let is_inequality = matches!(self.code.expr(p), Expr::Binary(op, ..) if op != BinaryOp::Equal);
        if !is_inequality {
            return Ok(false);
        }
        let variables = self.changing_variables(p)?;
        if variables.len() > 1 {
            return Ok(false);
        }
        let goes_on = self.code.literal(self.own.test, self.own.goes_on);
        let mut needs = self.code.conjuncts(after);
        needs.retain(|&need| !self.code.free([need]).is_disjoint(&variables));
        Ok(!self.gives(goes_on, p) && !needs.into_iter().any(|need| self.gives(p, need)))
    }

    /// The variables that the loop assigns and on which `p` depends. `0 ≤ q + 0 * r` does not depend on `r`.
    fn changing_variables(&mut self, p: ExprId) -> Result<BTreeSet<Var>, Obstacle> {
        let mentioned = self.code.free([p]);
        let mut variables = BTreeSet::new();
        for (x, twin) in self.twins.clone().into_iter().filter(|(x, _)| mentioned.contains(x)) {
            let changed = self.code.substitute(p, &[(x, twin)], &mut Budget::new(self.tools.monitor))?;
            if !self.gives(p, changed) {
                variables.insert(x);
            }
        }
        Ok(variables)
    }

    /// Whether it leaves one value for a variable that the loop assigns, as `q = 0` does, which describes the start.
    fn freezes_a_variable(&mut self) -> Result<bool, Obstacle> {
        let second = self.in_second_state(self.invariant)?;
        let both = self.code.and(self.invariant, second);
        for (x, twin) in self.twins.clone() {
            let value = self.code.read(x);
            let same = self.code.binary(value, BinaryOp::Equal, twin);
            if self.gives(both, same) {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
