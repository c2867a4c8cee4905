//! `havoc x`: gives `x` any integer. It has no denotation, since it may end in many states.

use whilst_core::{Name, Rule};

use crate::interface::{BigStep, Proved, SmallStep, Stepped};
use crate::table::{BigRule, Rules, SmallRule};

pub(super) static RULES: Rules = Rules::new(&[&HAVOC_NS], &[&HAVOC_SOS]);

const ANY: &str = "n ∈ ℤ";

static HAVOC_NS: BigRule = BigRule::new(Rule::new("havoc_ns", &[], "⟨havoc x, s⟩ ⇓ s[x ↦ n]").provided(ANY));

pub(super) fn big_step<S: BigStep>(x: Name, s: &mut S) -> Proved<S> {
    let n = s.any_integer(x);
    s.assign(x, n);
    s.by(&HAVOC_NS, [])
}

static HAVOC_SOS: SmallRule =
    SmallRule::new(Rule::new("havoc_sos", &[], "⟨havoc x, s⟩ ⇒ s[x ↦ n]").provided(ANY))
        .or_to_skip(Rule::new("havoc_sos", &[], "⟨havoc x, s⟩ ⇒ ⟨skip, s[x ↦ n]⟩").provided(ANY));

pub(super) fn small_step(x: Name, s: &mut impl SmallStep) -> Stepped {
    let n = s.any_integer(x);
    s.assign(x, n);
    s.finish_by(&HAVOC_SOS)
}
