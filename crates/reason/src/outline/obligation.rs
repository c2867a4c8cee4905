//! The implications that an outline relies on, and what each is for.

use whilst_core::Span;

use crate::code::{ExprId, StmtId};

/// A verification condition that has not been checked: wherever `given` holds, the `goal` must.
#[derive(Clone, Copy)]
pub(crate) struct Obligation {
    pub(crate) purpose: Purpose,
    pub(crate) step: Step,
    pub(crate) given: ExprId,
    pub(crate) goal: Goal,
    /// The loop that it is in or just after. That loop's frame is known too.
    pub(crate) enclosing_loop: Option<StmtId>,
}

/// What must hold at a point, so that the next written assertions do.
///
/// Just before `x := x + 1; { 0 < x }` the `assertion` is `0 < x + 1`, what was `written` is `0 < x`, and there is
/// one statement on the way.
#[derive(Clone, Copy)]
pub(crate) struct Goal {
    /// The weakest precondition.
    pub(crate) assertion: ExprId,
    /// The conjunction of those next assertions, as they were written.
    pub(crate) written: ExprId,
    /// Where the first of them is, unless it is an invariant or the postcondition.
    pub(crate) target: Option<Span>,
    /// How many statements are on the way. Neither `skip` nor one with children counts.
    pub(crate) statements: usize,
}

impl Goal {
    /// The goal just before an assertion.
    pub(super) fn of(assertion: ExprId) -> Goal {
        Goal { assertion, written: assertion, target: None, statements: 0 }
    }
}

/// What a verification condition is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// The precondition gives what the program needs.
    Start,
    /// The body of the loop at this place keeps its invariant.
    Preservation(Span),
    /// The invariant of the loop at this place gives what is needed after it.
    Exit(Span),
}

/// What a condition does for its [`Purpose`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Step {
    /// It starts from the precondition or the invariant.
    First,
    /// It goes on from the assertion that is written at this place.
    From(Span),
    /// The loop's test does not get stuck.
    Test,
    /// The variant is not negative when the loop goes round.
    Bounded,
    /// The variant is then smaller than before.
    Decreases,
    /// The loop has no variant, so it must never go round.
    NoVariant,
}

impl Step {
    /// Whether it is about a loop's coming to an end.
    pub fn is_termination(self) -> bool {
        matches!(self, Step::Bounded | Step::Decreases | Step::NoVariant)
    }
}
