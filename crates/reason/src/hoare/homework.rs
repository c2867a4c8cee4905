//! Checking a student's proof of a given triple. Nothing is inferred.

use std::collections::BTreeSet;

use whilst_core::{Monitor, Span};
use whilst_imp::Triple;

use super::Aims;
use super::idle::Idle;
use super::invariants::Undecided;
use super::task::{self, Change};
use crate::code::{Code, ExprId};
use crate::conditions::{check, follows};
use crate::lower::Claimed;
use crate::outline::{Frames, Mode, Obligation, Outline, Plan};
use crate::{Condition, Obstacle, Purpose, Status, Step, Tools};

/// What any proof of a triple has, whatever its assertions. Loops are numbered from 1, in the order of the text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Part {
    Start,
    Body(usize),
    Exit(usize),
    Variant(usize),
}

impl Part {
    /// Those of a triple, in the order of an outline.
    pub fn all(triple: &Triple, aims: Aims) -> Result<Vec<Part>, Obstacle> {
        let code = &mut Code::new(*triple.program.settings());
        let claimed = code.add_triple(triple).ok_or(Obstacle::TooLarge)?;
        let outline = Outline::of(code, claimed, &aims.plan(triple), &Monitor::new())?;
        let mut all: Vec<Part> = Vec::new();
        for part in outline.obligations.iter().map(|obligation| Part::of(obligation, code, claimed)) {
            if !all.contains(&part) {
                all.push(part);
            }
        }
        Ok(all)
    }

    fn of(obligation: &Obligation, code: &Code, claimed: Claimed) -> Part {
        let places: BTreeSet<Span> =
            code.loops(claimed.program).into_iter().map(|(_, own)| own.annotation.place).collect();
        let number = |place: Span| places.range(..=place).count();
        match obligation.purpose {
            Purpose::Start => Part::Start,
            Purpose::Preservation(place) if obligation.step.is_termination() => Part::Variant(number(place)),
            Purpose::Preservation(place) => Part::Body(number(place)),
            Purpose::Exit(place) => Part::Exit(number(place)),
        }
    }
}

/// A step of a proof.
#[derive(Clone, Debug)]
pub struct Checked {
    /// What it belongs to.
    pub part: Part,
    /// Whether it is right.
    pub condition: Condition,
    /// How many statements without parts it passes.
    pub statements: usize,
    /// Whether it is right, but shows nothing: it starts from what is never true, leads to what always is,
    /// or is about an invariant that takes no work. That is looked at only in a proof with a wrong step.
    pub is_empty: bool,
}

/// Checks the invariants, variants and assertions in what was `handed` in, as a proof of the triple that was `set`.
pub fn check_proof(
    set: &Triple,
    handed: &Triple,
    aims: Aims,
    tools: &Tools<'_>,
) -> Result<Vec<Checked>, Change> {
    let code = &mut Code::new(*set.program.settings());
    let [own, theirs] = [set, handed].map(|triple| code.add_triple(triple).ok_or(Obstacle::TooLarge));
    let (own, theirs) = (own?, theirs?);
    task::compare(code, own, theirs, tools)?;

    let plan = aims.plan(set);
    let question = Undecided::new(code, own).usual(code);
    let given_away = Outline::of(code, question, &plan, tools.monitor)?.obligations;
    let checker = Checker { plan, given_away, tools };
    let undecided = Undecided::new(code, Claimed { program: theirs.program, ..own });
    let claimed = if undecided.has_alternatives() {
        undecided.best(code, &|code, claimed| checker.flaws(code, claimed), tools).0
    } else {
        undecided.usual(code)
    };
    let outline = Outline::of(code, claimed, &checker.plan, tools.monitor)?;
    task::check_progress(code, claimed, &outline.obligations, tools)?;
    Ok(checker.steps(code, claimed)?)
}

struct Checker<'a> {
    plan: Plan,
    /// The steps that the question has as it stands.
    given_away: Vec<Obligation>,
    tools: &'a Tools<'a>,
}

impl Checker<'_> {
    /// How many steps earn nothing.
    fn flaws(&self, code: &mut Code, claimed: Claimed) -> usize {
        let is_flawed = |step: &&Checked| step.is_empty || step.condition.status != Status::Holds;
        self.steps(code, claimed).map_or(usize::MAX, |steps| steps.iter().filter(is_flawed).count())
    }

    fn steps(&self, code: &mut Code, claimed: Claimed) -> Result<Vec<Checked>, Obstacle> {
        let outline = Outline::of(code, claimed, &self.plan, self.tools.monitor)?;
        let frames = Frames::of(code, claimed, &self.plan, self.tools.monitor)?;
        let conditions = check(code, &outline.obligations, &frames, self.tools);
        let is_wrong = conditions
            .iter()
            .any(|condition| matches!(condition.status, Status::Fails(_) | Status::Undefined(_)));
        let idle = if is_wrong { Idle::of(code, claimed, &self.plan, self.tools)? } else { Idle::default() };

        let mut steps = Vec::new();
        for (obligation, condition) in outline.obligations.iter().zip(conditions) {
            let frame = if condition.frame.is_some() { frames.at(obligation) } else { &[] };
            let is_empty = is_wrong
                && condition.status == Status::Holds
                && (self.is_given_away(obligation)
                    || idle.has(code, obligation)
                    || self.is_trivial(code, obligation, frame, claimed));
            let part = Part::of(obligation, code, claimed);
            steps.push(Checked { part, condition, statements: obligation.needed.statements, is_empty });
        }
        Ok(steps)
    }

    fn is_given_away(&self, obligation: &Obligation) -> bool {
        let claim = |step: &Obligation| (step.given, step.needed.assertion, step.needed.statements);
        self.given_away.iter().any(|own| claim(own) == claim(obligation))
    }

    /// Whether a step starts from what is never true, or leads to what always is.
    fn is_trivial(
        &self,
        code: &mut Code,
        obligation: &Obligation,
        frame: &[ExprId],
        claimed: Claimed,
    ) -> bool {
        let given = code.all(frame.iter().copied().chain([obligation.given]));
        let (truth, falsity) = (code.truth(), code.falsity());
        // For total correctness, `true` is a postcondition worth reaching.
        let is_own_aim = self.plan.mode == Mode::Total && obligation.needed.aim == claimed.post;
        // A decorated program often starts with something like `0 = 0`, on the way to something real.
        let is_on_the_way = obligation.needed.target.is_some() && obligation.needed.statements == 0;
        let may_be_true =
            is_own_aim || is_on_the_way || !matches!(obligation.step, Step::First | Step::From(_));
        follows(code, given, falsity, self.tools)
            || (!may_be_true && follows(code, truth, obligation.needed.aim, self.tools))
    }
}
