//! Denotational semantics: `𝒮⟦S⟧` is a partial function from states to states, made from the
//! meanings of the parts of `S` alone.

use crate::extensions;
use crate::interface::{Applied, Denotation, Unfolded};
use crate::tree::Stmt::{self, *};

/// Applies `𝒮⟦S⟧` to the state `s`.
///
/// Where a clause ends by applying the meaning of another statement, it returns that statement for the caller to
/// apply. So a long sequence takes no machine stack.
#[inline(always)]
pub(crate) fn apply(stmt: Stmt, s: &mut impl Denotation) -> Applied {
    match stmt {
        // 𝒮⟦x := a⟧s = s[x ↦ 𝒜⟦a⟧s]
        Assign(x, a) => {
            let n = s.value(a)?;
            s.assign(x, n);
            Ok(None)
        }
        // 𝒮⟦skip⟧ = id
        Skip => Ok(None),
        // 𝒮⟦S₁; S₂⟧ = 𝒮⟦S₂⟧ ∘ 𝒮⟦S₁⟧
        Seq(s1, s2) => {
            s.apply(s1)?;
            Ok(Some(s2))
        }
        // 𝒮⟦if b then S₁ else S₂⟧ = cond(ℬ⟦b⟧, 𝒮⟦S₁⟧, 𝒮⟦S₂⟧)
        If(b, s1, s2) => match s.test(b)? {
            true => Ok(Some(s1)),
            false => Ok(Some(s2)),
        },
        // 𝒮⟦while b do S⟧ = FIX F, where F g = cond(ℬ⟦b⟧, g ∘ 𝒮⟦S⟧, id)
        While(b, body) => s.fix(|s| match s.test(b)? {
            true => {
                s.apply(body)?;
                Ok(Unfolded::AsksG)
            }
            false => Ok(Unfolded::Result),
        }),
        _ => extensions::denotation(stmt, s),
    }
}
