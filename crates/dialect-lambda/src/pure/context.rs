//! The applications that wait around the subterm that is being evaluated.
//!
//! Both evaluators keep such a context, so they count depth and size alike, and reach each limit at the same moment.

use whilst_core::{Halt, Ignored, Meter, Span, Stack};

use super::ast::Term;

/// An application with a hole.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Frame {
    /// `□ t₂`
    Function(Term, Ignored<Span>),
    /// `v₁ □`
    Argument(Term, Ignored<Span>),
}

impl Frame {
    /// The application with `term` in its hole.
    pub(super) fn fill(&self, term: Term) -> Term {
        match self {
            Frame::Function(t2, place) => Term::apply_at(term, t2.clone(), place.0),
            Frame::Argument(v1, place) => Term::apply_at(v1.clone(), term, place.0),
        }
    }

    /// What it adds to the size of a term.
    fn size(&self) -> u64 {
        let (Frame::Function(part, _) | Frame::Argument(part, _)) = self;
        part.size().saturating_add(1)
    }
}

/// An evaluation context: frames inside one another.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Context {
    frames: Stack<Frame>,
    depth: u32,
    /// The sum of the frames' sizes. It is wide enough never to saturate, so that `pop` can take a size off again.
    size: u128,
}

impl Context {
    pub(super) fn push(&mut self, frame: Frame) {
        self.depth += 1;
        self.size += u128::from(frame.size());
        self.frames.push(frame);
    }

    pub(super) fn pop(&mut self) -> Option<Frame> {
        let frame = self.frames.pop()?;
        self.depth -= 1;
        self.size -= u128::from(frame.size());
        Some(frame)
    }

    pub(super) fn depth(&self) -> u32 {
        self.depth
    }

    /// The frames, from the inside out.
    pub(super) fn frames(&self) -> impl Iterator<Item = &Frame> {
        self.frames.iter()
    }

    /// Pays for the β-reduction at `place`, which puts `result` in the hole.
    pub(super) fn pay_for_reduction(
        &self,
        result: &Term,
        place: Span,
        meter: &mut Meter<'_>,
    ) -> Result<(), Halt> {
        meter.call(place, self.depth + 1)?;
        let whole_size = self.size + u128::from(result.size());
        meter.admit_term(u64::try_from(whole_size).unwrap_or(u64::MAX))
    }
}
