//! What the check of a triple finds: a verdict, with the outline that proves it or the run that breaks it.

use std::collections::BTreeMap;

use whilst_core::{Bindings, Span, Stuck};

use crate::code::{Code, HoareTriple};
use crate::outline::{Frames, Mode, Outline, Plan};
use crate::{Attempt, Condition, Line, Obstacle, ProofTree, Status, Text, Tools, conditions};

/// The answer of [`verify`](crate::verify), with the reasoning.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Verification {
    /// Whether the triple is valid.
    pub validity: Validity,
    /// The proof outline. It is empty if the program has a construct without a proof rule here.
    pub outline: Vec<Line>,
    /// The implications that the outline relies on, in its order.
    pub conditions: Vec<Condition>,
    /// The loops that have no invariant, and so were given `true`.
    pub unannotated: Vec<Span>,
    /// The invariants and variants of the outline that were not written.
    pub found: Vec<Found>,
    /// Whether the question was total correctness.
    pub is_total: bool,
    /// For a false law, the phrase that stands for each placeholder.
    #[doc(hidden)]
    pub instance: BTreeMap<String, String>,
    /// For a valid triple that had a `?`, the assertion that belongs there.
    #[doc(hidden)]
    pub completion: Option<Text>,
    /// For a triple with a right outline, the tree if one was asked for, or why there is none.
    #[doc(hidden)]
    pub tree: Option<Result<ProofTree, Obstacle>>,
}

impl Verification {
    /// One without an outline, and with nothing against it so far.
    pub(super) fn empty(mode: Mode) -> Verification {
        Verification {
            validity: Validity::Valid,
            outline: Vec::new(),
            conditions: Vec::new(),
            unannotated: Vec::new(),
            found: Vec::new(),
            is_total: mode == Mode::Total,
            instance: BTreeMap::new(),
            completion: None,
            tree: None,
        }
    }

    /// Builds the outline, and checks its conditions.
    pub(super) fn add_outline(
        &mut self,
        code: &mut Code,
        triple: HoareTriple,
        plan: &Plan,
        tools: &Tools<'_>,
    ) -> Result<(), Obstacle> {
        let outline = Outline::of(code, triple, plan, tools.monitor)?;
        let frames = Frames::of(code, triple, plan, tools.monitor).unwrap_or_default();
        self.conditions = conditions::check(code, &outline.obligations, &frames, tools);
        self.outline = outline.lines;
        self.unannotated = outline.unannotated;

        for (id, the_loop) in code.loops(triple.program) {
            let invariant = plan.invariants.get(&id).map(|&p| Text::of(code, p));
            let variant = plan.variants.get(&id).map(|&a| Text::of(code, a));
            if invariant.is_some() || variant.is_some() {
                self.found.push(Found { place: the_loop.annotation.place, invariant, variant });
            }
        }
        Ok(())
    }

    pub(super) fn all_conditions_hold(&self) -> bool {
        self.conditions.iter().all(|condition| condition.status == Status::Holds)
    }
}

/// Whether a triple is valid.
#[derive(Clone, Debug)]
pub enum Validity {
    /// Every condition holds or, without an outline, symbolic execution covered every run.
    Valid,
    /// A run breaks it.
    Invalid(Counterexample),
    /// These methods gave no answer.
    Unknown(Vec<Attempt>),
}

/// A run on the reference evaluator that breaks a triple.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Counterexample {
    /// A state in which the precondition is true.
    pub initial: Bindings,
    /// The state in which the run ends or is stuck. It is empty if the run does neither.
    pub last: Bindings,
    /// What goes wrong.
    pub breach: Breach,
}

/// How a run breaks a triple.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Breach {
    /// It ends, and the postcondition is false.
    Postcondition,
    /// It gets stuck. For partial correctness, only a failed `assert` counts.
    Stuck(Stuck),
    /// It never ends: a configuration repeats, or else this is proved true each time round.
    Diverges(Option<Text>),
}

/// What was found for a loop that lacked it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Found {
    /// Where the loop is.
    pub place: Span,
    /// Its invariant, if none was written.
    pub invariant: Option<Text>,
    /// Its variant, if it needs one and none was written.
    pub variant: Option<Text>,
}
