//! What is asked of the proof of a triple, and which help it gets.

use whilst_imp::Triple;

use crate::outline::{Mode, Plan};

/// What to prove, and with which help.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct Aims {
    /// Total correctness, even if the triple is written with braces.
    pub is_total: bool,
    /// Whether to look for the invariants and variants that are not written.
    pub infers: bool,
    /// Whether what a loop does not assign is still known in it and after it.
    pub has_frames: bool,
}

impl Aims {
    /// The plan that a proof of `triple` starts from. It has no invariants or variants yet.
    pub(crate) fn plan(self, triple: &Triple) -> Plan {
        let mode = if self.is_total || triple.specification.is_total { Mode::Total } else { Mode::Partial };
        Plan { mode, has_frames: self.has_frames, ..Plan::default() }
    }
}
