//! `try S₁ catch S₂`, `throw` and `halt`: statements that end early.
//!
//! A big step may now end in `⟨throw, s⟩` or `⟨halt, s⟩`, and `j` stands for either word. Where a rule concludes with
//! the state of its last premise, it hands on such a result too. `PASS` is for the other premises.
//!
//! In small steps `throw` is stuck, as a zero divisor and a false assertion are, and `CATCH` steps from around it.
//! `drivers::stepper` follows that rule, and those with a premise.

use whilst_core::{Reason, Rule};

use crate::interface::{Applied, BigStep, Denotation, Ended, Proved};
use crate::table::{BigRule, Rules, SmallRule, TO_A_STATE, TO_SKIP};
use crate::tree::StmtId;

pub(super) static TRY: Rules = Rules::new(&[&TRY_OK, &TRY_CATCH], &[&TRY_1, &TRY_2, &TRY_SKIP]);
pub(super) static THROW: Rules = Rules::new(&[&THROW_NS], &[&CATCH]);
pub(super) static HALT: Rules = Rules::new(&[&HALT_NS], &[&HALT_SOS]);
/// The rules that apply to any statement, and not to one construct.
pub(crate) static ANY: Rules = Rules::new(&[&FAULT, &PASS], &[]);

static TRY_OK: BigRule = BigRule::new(Rule::new("try_ns", &["⟨S₁, s⟩ ⇓ s′"], "⟨try S₁ catch S₂, s⟩ ⇓ s′"));
static TRY_CATCH: BigRule = BigRule::new(Rule::new(
    "catch_ns",
    &["⟨S₁, s⟩ ⇓ ⟨throw, s′⟩", "⟨S₂, s′⟩ ⇓ s″"],
    "⟨try S₁ catch S₂, s⟩ ⇓ s″",
));
static THROW_NS: BigRule = BigRule::new(Rule::new("throw_ns", &[], "⟨throw, s⟩ ⇓ ⟨throw, s⟩"));
pub(super) static HALT_NS: BigRule = BigRule::new(Rule::new("halt_ns", &[], "⟨halt, s⟩ ⇓ ⟨halt, s⟩"));

const DIVIDES: &str = "the next expression of S divides by 0 in s";
pub(crate) static FAULT: BigRule =
    BigRule::new(Rule::new("fault_ns", &[], "⟨S, s⟩ ⇓ ⟨throw, s⟩").provided(DIVIDES));
pub(crate) static PASS: BigRule = BigRule::new(
    Rule::new("pass_ns", &["⟨S₁, s⟩ ⇓ ⟨j, s′⟩"], "⟨S, s⟩ ⇓ ⟨j, s′⟩")
        .provided("S runs S₁ and then has more to do, and does not catch j"),
);

pub(super) fn try_big_step<S: BigStep>(body: StmtId, handler: StmtId, s: &mut S) -> Proved<S> {
    match s.attempt(body)? {
        Ended::Normally => s.by(&TRY_OK, []),
        Ended::Throwing => s.by(&TRY_CATCH, [handler]),
    }
}

pub(super) fn throw_big_step<S: BigStep>(s: &mut S) -> Proved<S> {
    s.raise_by(&THROW_NS, Reason::UncaughtException)
}

pub(crate) static TRY_1: SmallRule = SmallRule::new(Rule::new(
    "try1_sos",
    &["⟨S₁, s⟩ ⇒ ⟨S₁′, s′⟩"],
    "⟨try S₁ catch S₂, s⟩ ⇒ ⟨try S₁′ catch S₂, s′⟩",
));
pub(crate) static TRY_2: SmallRule =
    SmallRule::only(TO_A_STATE, Rule::new("try2_sos", &["⟨S₁, s⟩ ⇒ s′"], "⟨try S₁ catch S₂, s⟩ ⇒ s′"));
pub(crate) static TRY_SKIP: SmallRule =
    SmallRule::only(TO_SKIP, Rule::new("try_skip_sos", &[], "⟨try skip catch S₂, s⟩ ⇒ ⟨skip, s⟩"));
pub(crate) static CATCH: SmallRule = SmallRule::new(
    Rule::new("catch_sos", &[], "⟨try S₁ catch S₂, s⟩ ⇒ ⟨S₂, s⟩")
        .provided("S₁ is stuck in s at throw, a zero divisor or a false assertion"),
);

const HALTS: &str = "the next statement of S is halt";
pub(crate) static HALT_SOS: SmallRule =
    SmallRule::new(Rule::new("halt_sos", &[], "⟨S, s⟩ ⇒ s").provided(HALTS))
        .or_to_skip(Rule::new("halt_sos", &[], "⟨S, s⟩ ⇒ ⟨skip, s⟩").provided(HALTS));

/// `𝒮⟦S₁⟧s` is a state, marked if it comes of an exception. Only a handler goes on from a marked state.
pub(super) fn try_denotation(body: StmtId, handler: StmtId, s: &mut impl Denotation) -> Applied {
    match s.attempt(body)? {
        Ended::Normally => Ok(None),
        Ended::Throwing => Ok(Some(handler)),
    }
}
