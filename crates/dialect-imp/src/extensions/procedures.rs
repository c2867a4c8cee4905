//! `begin proc p is S₁; S end`: a name for `S₁` that lasts as long as `S`.

use whilst_core::{Name, Rule};

use crate::interface::{Applied, BigStep, Denotation, Proved, SmallStep, Stepped};
use crate::table::{BigRule, Rules, SmallRule};
use crate::tree::{ParameterList, StmtId};

pub(super) static RULES: Rules = Rules::new(&[&PROC_NS], &[&PROC_SOS]);

static PROC_NS: BigRule = BigRule::new(
    Rule::new("proc_ns", &["⟨S, s⟩ ⇓ s′"], "⟨begin proc p is S₁; S end, s⟩ ⇓ s′")
        .provided("p means S₁ within S"),
);

pub(super) fn big_step<S: BigStep>(
    p: Name,
    parameters: ParameterList,
    body: StmtId,
    rest: StmtId,
    s: &mut S,
) -> Proved<S> {
    s.declare_procedure(p, parameters, body);
    s.by(&PROC_NS, [rest])
}

static PROC_SOS: SmallRule = SmallRule::new(
    Rule::new("proc_sos", &[], "⟨begin proc p is S₁; S end, s⟩ ⇒ ⟨begin proc p; S end, s⟩")
        .provided("p means S₁ within S"),
);

pub(super) fn small_step(
    p: Name,
    parameters: ParameterList,
    body: StmtId,
    rest: StmtId,
    s: &mut impl SmallStep,
) -> Stepped {
    s.declare_procedure(p, parameters, body);
    s.by(&PROC_SOS, rest)
}

/// The rest means what it does when `p` means the least fixed point of its body.
pub(super) fn denotation(
    p: Name,
    parameters: ParameterList,
    body: StmtId,
    rest: StmtId,
    s: &mut impl Denotation,
) -> Applied {
    s.declare_procedure(p, parameters, body);
    s.apply(rest)?;
    Ok(None)
}
