//! The rule table. `x@l` is the variable of a block, stored at location `l`.

pub(crate) mod natural;
pub(crate) mod short_cuts;
pub(crate) mod structural;

use whilst_core::{RuleSet, Settings};

pub(crate) fn in_force(settings: &Settings) -> RuleSet {
    let (big_step, small_step) = (natural::in_force(settings), structural::in_force(settings));
    RuleSet { big_step, small_step, ..RuleSet::default() }
}
