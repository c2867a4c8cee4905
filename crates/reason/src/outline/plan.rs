//! How a triple is to be proved: in which sense, and with which invariants and variants besides those that are written.

use rustc_hash::FxHashMap;

use crate::code::{ExprId, Loop, StmtId};

/// Which runs are ruled out, besides those that end with a false postcondition or fail an `assert`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Mode {
    /// No others: this is partial correctness.
    #[default]
    Partial,
    /// Those that loop for ever, and those that get stuck unless by `assume` or for lack of input.
    Total,
    /// Those that get stuck in any way. A proof of divergence needs this.
    NeverStuck,
}

#[derive(Clone, Default)]
pub(crate) struct Plan {
    pub(crate) mode: Mode,
    /// Whether what a loop does not assign is still known in it and after it.
    pub(crate) has_frames: bool,
    /// The invariants of the loops that have none written.
    pub(crate) invariants: FxHashMap<StmtId, ExprId>,
    /// The variants of the loops that have none written.
    pub(crate) variants: FxHashMap<StmtId, ExprId>,
}

impl Plan {
    pub(crate) fn invariant(&self, id: StmtId, the_loop: Loop) -> Option<ExprId> {
        the_loop.annotation.invariant.or(self.invariants.get(&id).copied())
    }

    /// Only a proof of total correctness uses a variant, even if one is written.
    pub(super) fn variant(&self, id: StmtId, the_loop: Loop) -> Option<ExprId> {
        if self.mode != Mode::Total {
            return None;
        }
        the_loop.annotation.variant.or(self.variants.get(&id).copied())
    }
}
