//! Structural operational semantics: `⟨S, s⟩ ⇒ γ`. Each line is an axiom of `rules`.
//!
//! The rules for `S₁; S₂` only say that the next step is one of `S₁`, and what follows when that ends.
//! Like all rules with a premise, they are followed in `drivers::stepper`.

use crate::extensions;
use crate::interface::{SmallStep, Stepped, Unfolding};
use crate::rules::structural::*;
use crate::tree::Stmt::{self, *};
use crate::tree::StmtId;

/// Takes the step of a statement that an axiom rewrites, in the state `s`.
#[inline(always)]
pub(crate) fn step(stmt: Stmt, s: &mut impl SmallStep) -> Stepped {
    match stmt {
        Assign(x, a) => {
            let n = s.value(a)?;
            s.assign(x, n);
            s.finish_by(&ASS)
        }
        Skip => s.finish_by(&SKIP),
        If(b, s1, s2) => match s.test(b)? {
            true => s.by(&IF_TT, s1),
            false => s.by(&IF_FF, s2),
        },
        While(b, _) if s.tests_at_once() => match s.test(b)? {
            true => s.by(&WHILE_TT, s.unfolding().iteration),
            false => s.finish_by(&WHILE_FF),
        },
        While(..) => s.by(&WHILE, s.unfolding().whole),
        _ => extensions::small_step(stmt, s),
    }
}

/// What the statement `this` unfolds to, if it is a loop. `new` adds a statement to the program's arena.
pub(crate) fn unfold(this: StmtId, stmt: Stmt, new: &mut impl FnMut(Stmt) -> StmtId) -> Option<Unfolding> {
    match stmt {
        // if b then (S; while b do S) else skip
        While(b, body) => {
            let iteration = new(Seq(body, this));
            let skip = new(Skip);
            let whole = new(If(b, iteration, skip));
            Some(Unfolding { whole, iteration })
        }
        _ => extensions::unfold(this, stmt, new),
    }
}
