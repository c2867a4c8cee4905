//! What courses add to the textbook's five statements. Each has a module, with its rules beside their evaluation.
//!
//! `abort` has no module, since it has no rule.

pub(crate) mod blocks;
mod calls;
mod choice;
pub(crate) mod par;
mod procedures;
mod repeat;

use crate::interface::{Applied, BigStep, Denotation, Proved, SmallStep, Stepped, Unfolding};
use crate::table::Rules;
use crate::tree::Stmt::{self, *};
use crate::tree::StmtId;

/// In the order in which they are printed.
pub(crate) static RULES: &[&Rules] =
    &[&repeat::RULES, &choice::RULES, &par::RULES, &blocks::RULES, &procedures::RULES, &calls::RULES];

pub(crate) fn rules_of(stmt: Stmt) -> &'static Rules {
    static NONE: Rules = Rules::new(&[], &[]);
    match stmt {
        Repeat(..) => &repeat::RULES,
        Choice(..) => &choice::RULES,
        Par(..) => &par::RULES,
        Var { .. } => &blocks::RULES,
        Proc { .. } => &procedures::RULES,
        Call(_) => &calls::RULES,
        Abort | Assign(..) | Skip | Seq(..) | If(..) | While(..) => &NONE,
    }
}

pub(crate) fn big_step<S: BigStep>(this: StmtId, stmt: Stmt, s: &mut S) -> Proved<S> {
    match stmt {
        Repeat(body, b) => repeat::big_step(this, body, b, s),
        Choice(s1, s2) => choice::big_step(s1, s2, s),
        Var { name, initial, rest, .. } => blocks::big_step(name, initial, rest, s),
        Proc { name, body, rest, .. } => procedures::big_step(name, body, rest, s),
        Call(p) => calls::big_step(p, s),
        Abort | Par(..) | Assign(..) | Skip | Seq(..) | If(..) | While(..) => Err(s.no_rule()),
    }
}

pub(crate) fn small_step(stmt: Stmt, s: &mut impl SmallStep) -> Stepped {
    match stmt {
        Repeat(..) => repeat::small_step(s),
        Choice(s1, s2) => choice::small_step(s1, s2, s),
        Var { name, initial, rest, .. } => blocks::small_step(name, initial, rest, s),
        Proc { name, body, rest, .. } => procedures::small_step(name, body, rest, s),
        Call(p) => calls::small_step(p, s),
        Abort | Par(..) | Assign(..) | Skip | Seq(..) | If(..) | While(..) => Err(s.no_rule()),
    }
}

pub(crate) fn unfold(this: StmtId, stmt: Stmt, new: &mut impl FnMut(Stmt) -> StmtId) -> Option<Unfolding> {
    match stmt {
        Repeat(body, b) => Some(repeat::unfold(this, body, b, new)),
        _ => None,
    }
}

pub(crate) fn denotation(stmt: Stmt, s: &mut impl Denotation) -> Applied {
    match stmt {
        Repeat(body, b) => repeat::denotation(body, b, s),
        Var { name, initial, rest, .. } => blocks::denotation(name, initial, rest, s),
        Proc { name, body, rest, .. } => procedures::denotation(name, body, rest, s),
        Call(p) => calls::denotation(p, s),
        Abort | Choice(..) | Par(..) | Assign(..) | Skip | Seq(..) | If(..) | While(..) => Err(s.no_rule()),
    }
}
