//! The parts of a proof that marks are shared among.
//!
//! Students write different numbers of steps. But every proof of a triple with one loop has a start, a body and an exit.

use std::collections::BTreeSet;

use whilst_core::{Monitor, Span};
use whilst_imp::Triple;

use crate::code::{Code, HoareTriple};
use crate::hoare::Aims;
use crate::outline::{Obligation, Outline};
use crate::{Obstacle, Purpose};

/// What any proof of a triple has, whatever its assertions. Loops are numbered from 1, in the order of the text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ProofPart {
    /// From the precondition to the first invariant, or to the postcondition if there is no loop.
    Start,
    /// The body of this loop keeps its invariant.
    Body(usize),
    /// From the end of this loop to the next invariant, or to the postcondition.
    Exit(usize),
    /// This loop terminates.
    Variant(usize),
}

impl ProofPart {
    /// Those of a triple, in the order of an outline.
    pub fn all(triple: &Triple, aims: Aims) -> Result<Vec<ProofPart>, Obstacle> {
        let code = &mut Code::new(*triple.program.settings());
        let lowered = code.add_triple(triple).ok_or(Obstacle::TooLarge)?;
        let outline = Outline::of(code, lowered, &aims.plan(triple), &Monitor::new())?;

        let mut parts = Vec::new();
        for obligation in &outline.obligations {
            let part = ProofPart::of(obligation, code, lowered);
            if !parts.contains(&part) {
                parts.push(part);
            }
        }
        Ok(parts)
    }

    pub(super) fn of(obligation: &Obligation, code: &Code, triple: HoareTriple) -> ProofPart {
        let loops = code.loops(triple.program);
        let places: BTreeSet<Span> =
            loops.into_iter().map(|(_, the_loop)| the_loop.annotation.place).collect();
        let number = |place: Span| places.range(..=place).count();
        match obligation.purpose {
            Purpose::Start => ProofPart::Start,
            Purpose::Preservation(place) if obligation.step.is_termination() => {
                ProofPart::Variant(number(place))
            }
            Purpose::Preservation(place) => ProofPart::Body(number(place)),
            Purpose::Exit(place) => ProofPart::Exit(number(place)),
        }
    }
}
