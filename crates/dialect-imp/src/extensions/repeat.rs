//! `repeat S until b`: a loop that tests after its body.

use whilst_core::Rule;

use crate::interface::{Applied, BigStep, Denotation, Proved, SmallStep, Stepped, Unfolded, Unfolding};
use crate::table::{BigRule, Rules, SmallRule};
use crate::tree::Stmt::{self, If, Seq, Skip};
use crate::tree::{ExprId, StmtId};

pub(super) static RULES: Rules = Rules::new(&[&REPEAT_TT, &REPEAT_FF], &[&REPEAT]);

static REPEAT_TT: BigRule = BigRule::either(
    Rule::new("repeat_tt_ns", &["⟨S, s⟩ ⇓ s′"], "⟨repeat S until b, s⟩ ⇓ s′").provided("ℬ⟦b⟧s′ = true"),
    Rule::new("repeat_tt_ns", &["⟨S, s⟩ ⇓ s′", "⟨b, s′⟩ ⇓ true"], "⟨repeat S until b, s⟩ ⇓ s′"),
);
static REPEAT_FF: BigRule = BigRule::either(
    Rule::new("repeat_ff_ns", &["⟨S, s⟩ ⇓ s′", "⟨repeat S until b, s′⟩ ⇓ s″"], "⟨repeat S until b, s⟩ ⇓ s″")
        .provided("ℬ⟦b⟧s′ = false"),
    Rule::new(
        "repeat_ff_ns",
        &["⟨S, s⟩ ⇓ s′", "⟨b, s′⟩ ⇓ false", "⟨repeat S until b, s′⟩ ⇓ s″"],
        "⟨repeat S until b, s⟩ ⇓ s″",
    ),
);

pub(super) fn big_step<S: BigStep>(this: StmtId, body: StmtId, b: ExprId, s: &mut S) -> Proved<S> {
    s.prove(body)?;
    match s.test(b)? {
        true => s.by(&REPEAT_TT, []),
        false => s.by(&REPEAT_FF, [this]),
    }
}

static REPEAT: SmallRule = SmallRule::new(Rule::new(
    "repeat_sos",
    &[],
    "⟨repeat S until b, s⟩ ⇒ ⟨S; if b then skip else repeat S until b, s⟩",
));

pub(super) fn small_step(s: &mut impl SmallStep) -> Stepped {
    s.by(&REPEAT, s.unfolding().whole)
}

/// `S; if b then skip else repeat S until b`
pub(super) fn unfold(
    this: StmtId,
    body: StmtId,
    b: ExprId,
    new: &mut impl FnMut(Stmt) -> StmtId,
) -> Unfolding {
    let skip = new(Skip);
    let test = new(If(b, skip, this));
    let whole = new(Seq(body, test));
    Unfolding { whole, iteration: whole }
}

/// `FIX F`, where `F g = cond(ℬ⟦b⟧, id, g) ∘ 𝒮⟦S⟧`
pub(super) fn denotation(body: StmtId, b: ExprId, s: &mut impl Denotation) -> Applied {
    s.fix(|s| {
        s.apply(body)?;
        Ok(if s.test(b)? { Unfolded::Result } else { Unfolded::AsksG })
    })
}
