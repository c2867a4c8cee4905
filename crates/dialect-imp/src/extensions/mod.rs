//! The extensions: statements with rules of their own, beyond the textbook's five. Each has a module, with its
//! rules beside their evaluation, and this file hands a statement to its module.
//!
//! `abort` has no module, since it has no rule. Nor does syntactic sugar such as `for`, which the parser translates away.

mod assertions;
pub(crate) mod blocks;
mod calls;
mod choice;
mod havoc;
mod input;
pub(crate) mod jumps;
mod output;
pub(crate) mod par;
mod parameters;
mod procedures;
mod repeat;

use whilst_core::Reason;

use crate::interface::{Applied, BigStep, Denotation, Proved, SmallStep, Stepped, Unfolding};
use crate::table::Rules;
use crate::tree::Stmt::{self, *};
use crate::tree::StmtId;

/// The rules of the extensions that the plain grammar has, in the order in which they are printed.
pub(crate) static FIRST_ATTEMPT_RULES: &[&Rules] =
    &[&repeat::RULES, &choice::RULES, &par::RULES, &blocks::RULES, &procedures::RULES, &calls::RULES];

/// The rules of the extensions that the parser reads only on its second attempt, when the plain grammar has failed.
/// A reader of the textbook is not shown these.
pub(crate) static SECOND_ATTEMPT_RULES: &[&Rules] = &[
    &output::PRINT,
    &output::WRITE,
    &input::RULES,
    &parameters::RULES,
    &assertions::ASSERT,
    &assertions::ASSUME,
    &havoc::RULES,
    &jumps::TRY,
    &jumps::THROW,
    &jumps::HALT,
    &jumps::ANY,
];

/// The rules whose conclusion is about this statement.
pub(crate) fn rules_of(stmt: Stmt) -> &'static Rules {
    static NONE: Rules = Rules::new(&[], &[]);
    match stmt {
        Repeat(..) => &repeat::RULES,
        Choice(..) => &choice::RULES,
        Par(..) => &par::RULES,
        Var { .. } => &blocks::RULES,
        Proc { .. } => &procedures::RULES,
        Call(_) => &calls::RULES,
        CallWith(..) => &parameters::RULES,
        Print(_) => &output::PRINT,
        Write(_) => &output::WRITE,
        Read(_) => &input::RULES,
        Try(..) => &jumps::TRY,
        Throw => &jumps::THROW,
        Halt => &jumps::HALT,
        Assert(_) => &assertions::ASSERT,
        Assume(_) => &assertions::ASSUME,
        Havoc(_) => &havoc::RULES,
        Abort | Assign(..) | Skip | Seq(..) | If(..) | While(..) => &NONE,
    }
}

/// Picks the big-step rule. The textbook's five statements never get here, and a program with `par` is refused.
pub(crate) fn big_step<S: BigStep>(this: StmtId, stmt: Stmt, s: &mut S) -> Proved<S> {
    match stmt {
        Repeat(body, b) => repeat::big_step(this, body, b, s),
        Choice(s1, s2) => choice::big_step(s1, s2, s),
        Var { name, initial, rest, .. } => blocks::big_step(name, initial, rest, s),
        Proc { name, parameters, body, rest, .. } => procedures::big_step(name, parameters, body, rest, s),
        Call(p) => calls::big_step(p, s),
        CallWith(p, arguments) => parameters::big_step(p, arguments, s),
        Print(w) => output::print_big_step(w, s),
        Write(w) => output::write_big_step(w, s),
        Read(x) => input::big_step(x, s),
        Try(body, handler) => jumps::try_big_step(body, handler, s),
        Throw => jumps::throw_big_step(s),
        Halt => s.halt_by(&jumps::HALT_NS),
        Assert(b) => assertions::assert_big_step(b, s),
        Assume(b) => assertions::assume_big_step(b, s),
        Havoc(x) => havoc::big_step(x, s),
        Abort | Par(..) | Assign(..) | Skip | Seq(..) | If(..) | While(..) => Err(s.stuck(Reason::Abort)),
    }
}

/// Takes a step by an axiom. `try`, `halt` and `par` step by rules about their context, which the stepper follows.
pub(crate) fn small_step(stmt: Stmt, s: &mut impl SmallStep) -> Stepped {
    match stmt {
        Repeat(..) => repeat::small_step(s),
        Choice(s1, s2) => choice::small_step(s1, s2, s),
        Var { name, initial, rest, .. } => blocks::small_step(name, initial, rest, s),
        Proc { name, parameters, body, rest, .. } => procedures::small_step(name, parameters, body, rest, s),
        Call(p) => calls::small_step(p, s),
        CallWith(p, arguments) => parameters::small_step(p, arguments, s),
        Print(w) => output::print_small_step(w, s),
        Write(w) => output::write_small_step(w, s),
        Read(x) => input::small_step(x, s),
        Throw => Err(s.stuck(Reason::UncaughtException)),
        Assert(b) => assertions::assert_small_step(b, s),
        Assume(b) => assertions::assume_small_step(b, s),
        Havoc(x) => havoc::small_step(x, s),
        Abort | Try(..) | Halt | Par(..) | Assign(..) | Skip | Seq(..) | If(..) | While(..) => {
            Err(s.stuck(Reason::Abort))
        }
    }
}

/// What the statement `this` unfolds to, if it is a loop.
pub(crate) fn unfold(this: StmtId, stmt: Stmt, new: &mut impl FnMut(Stmt) -> StmtId) -> Option<Unfolding> {
    match stmt {
        Repeat(body, b) => Some(repeat::unfold(this, body, b, new)),
        _ => None,
    }
}

/// Applies the meaning of a statement. A program with one that has no meaning is refused before it runs.
pub(crate) fn denotation(stmt: Stmt, s: &mut impl Denotation) -> Applied {
    match stmt {
        Repeat(body, b) => repeat::denotation(body, b, s),
        Var { name, initial, rest, .. } => blocks::denotation(name, initial, rest, s),
        Proc { name, parameters, body, rest, .. } => procedures::denotation(name, parameters, body, rest, s),
        Call(p) => calls::denotation(p, s),
        CallWith(p, arguments) => parameters::denotation(p, arguments, s),
        Print(w) => output::print_denotation(w, s),
        Write(w) => output::write_denotation(w, s),
        Read(x) => input::denotation(x, s),
        Try(body, handler) => jumps::try_denotation(body, handler, s),
        Throw => Err(s.stuck(Reason::UncaughtException)),
        Assert(b) => assertions::denotation(b, Reason::AssertionFailed, s),
        Assume(b) => assertions::denotation(b, Reason::AssumptionFailed, s),
        Abort | Halt | Havoc(_) | Choice(..) | Par(..) | Assign(..) | Skip | Seq(..) | If(..) | While(..) => {
            Err(s.stuck(Reason::Abort))
        }
    }
}
