//! Natural semantics: `⟨S, s⟩ → s′`. Each line is a rule of `rules`, read from its conclusion to its premises.

use crate::extensions;
use crate::interface::{BigStep, Proved};
use crate::rules::natural::*;
use crate::tree::Stmt::{self, *};
use crate::tree::StmtId;

/// Picks the rule for the statement `this` in the state `s`.
#[inline(always)]
pub(crate) fn prove<S: BigStep>(this: StmtId, stmt: Stmt, s: &mut S) -> Proved<S> {
    match stmt {
        Assign(x, a) => {
            let n = s.value(a)?;
            s.assign(x, n);
            s.by(&ASS, [])
        }
        Skip => s.by(&SKIP, []),
        Seq(s1, s2) => s.by(&COMP, [s1, s2]),
        If(b, s1, s2) => match s.test(b)? {
            true => s.by(&IF_TT, [s1]),
            false => s.by(&IF_FF, [s2]),
        },
        While(b, body) => match s.test(b)? {
            true => s.by(&WHILE_TT, [body, this]),
            false => s.by(&WHILE_FF, []),
        },
        _ => extensions::big_step(this, stmt, s),
    }
}
