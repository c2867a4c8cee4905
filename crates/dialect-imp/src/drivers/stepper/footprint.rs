//! The variables that a phrase may read or write, as far as its text shows.
//!
//! `x := y` and `z := y` can run in either order with the same result, since neither writes what the other touches.
//! A search uses that to leave orders out. So a footprint may be too large, but it must never be too small.

use std::cell::RefCell;
use std::ops::{BitOr, BitOrAssign};

use rustc_hash::FxHashMap;
use whilst_core::{INPUT, OUTPUT, Slot, deep};

use crate::context::Context;
use crate::scope::Scope;
use crate::tree::{Expr, Phrase, Stmt};

/// A set of variables, with a bit for each. In a large program some share a bit, which only makes them seem to clash.
type Variables = u128;

/// The location of a variable whose block has not been entered. No other thread can have that variable.
const NOT_YET_ALLOCATED: u32 = 0;

/// The set that holds one variable. Globals take bits from one end and locals from the other, so they seldom meet.
fn bit_of(slot: Slot) -> Variables {
    const BITS: u32 = Variables::BITS;
    match slot.location {
        Some(NOT_YET_ALLOCATED) => 0,
        Some(location) => 1 << (BITS - 1 - location % BITS),
        None => 1 << (slot.name.index() % BITS as usize),
    }
}

#[derive(Clone, Copy)]
pub(super) struct Footprint {
    reads: Variables,
    writes: Variables,
}

impl Footprint {
    pub(super) const NOTHING: Footprint = Footprint { reads: 0, writes: 0 };
    pub(super) const EVERYTHING: Footprint = Footprint { reads: Variables::MAX, writes: Variables::MAX };

    pub(super) fn reading(slot: Slot) -> Footprint {
        Footprint { reads: bit_of(slot), writes: 0 }
    }

    fn writing(slot: Slot) -> Footprint {
        Footprint { reads: 0, writes: bit_of(slot) }
    }

    /// Using `@in` or `@out`. Both count as a write, since reading input changes what is left of it.
    pub(super) fn of_stream(name: &str, context: &Context<'_>) -> Footprint {
        match context.ast.names.find(name) {
            Some(stream) => Footprint::writing(Slot::global(stream)),
            None => Footprint::NOTHING,
        }
    }

    /// Whether the order of the two may matter, because one writes what the other reads or writes.
    pub(super) fn clashes_with(self, other: Footprint) -> bool {
        self.writes & (other.reads | other.writes) != 0 || self.reads & other.writes != 0
    }

    /// What a phrase does itself, without its parts. For `x := y` that is only to write `x`.
    #[inline(always)]
    pub(super) fn without_parts(phrase: Phrase, scope: Scope, context: &Context<'_>) -> Footprint {
        let Context { ast, scopes, .. } = context;
        let stream = |name: &str| Footprint::of_stream(name, context);
        match phrase {
            Phrase::Expr(id) => match ast[id] {
                Expr::Variable(x) => Footprint::reading(scopes.slot(scope, x)),
                Expr::NextInput => stream(INPUT),
                _ => Footprint::NOTHING,
            },
            Phrase::Stmt(id) => match ast[id] {
                Stmt::Assign(x, _) | Stmt::Havoc(x) => Footprint::writing(scopes.slot(scope, x)),
                Stmt::Read(x) => Footprint::writing(scopes.slot(scope, x)) | stream(INPUT),
                Stmt::Print(_) | Stmt::Write(_) => stream(OUTPUT),
                Stmt::Skip | Stmt::Seq(..) | Stmt::If(..) | Stmt::While(..) | Stmt::Repeat(..) => {
                    Footprint::NOTHING
                }
                Stmt::Choice(..) | Stmt::Par(..) | Stmt::Var { .. } | Stmt::Proc { .. } => Footprint::NOTHING,
                Stmt::Abort | Stmt::Throw | Stmt::Assert(_) | Stmt::Assume(_) => Footprint::NOTHING,
                // What a call runs depends on the scope, and a new kind of statement could do anything.
                _ => Footprint::EVERYTHING,
            },
        }
    }
}

/// `a | b` is what either may do.
impl BitOr for Footprint {
    type Output = Footprint;

    fn bitor(self, other: Footprint) -> Footprint {
        Footprint { reads: self.reads | other.reads, writes: self.writes | other.writes }
    }
}

impl BitOrAssign for Footprint {
    fn bitor_assign(&mut self, other: Footprint) {
        *self = *self | other;
    }
}

/// A cache of the footprints of whole phrases.
#[derive(Default)]
pub(super) struct Footprints {
    /// For phrases outside all blocks, by [`cache_index`]. That is the usual case, and is worth an array.
    outside_blocks: RefCell<Vec<Option<Footprint>>>,
    within_blocks: RefCell<FxHashMap<(Phrase, Scope), Footprint>>,
}

impl Footprints {
    /// All that a phrase and its parts may do.
    #[inline(always)]
    pub(super) fn of(&self, phrase: Phrase, scope: Scope, context: &Context<'_>) -> Footprint {
        let cached = if scope.variables.is_empty() {
            self.outside_blocks.borrow().get(cache_index(phrase)).copied().flatten()
        } else {
            self.within_blocks.borrow().get(&(phrase, scope)).copied()
        };
        cached.unwrap_or_else(|| self.work_out(phrase, scope, context))
    }

    #[cold]
    fn work_out(&self, phrase: Phrase, scope: Scope, context: &Context<'_>) -> Footprint {
        let mut footprint = Footprint::without_parts(phrase, scope, context);
        for part in context.ast.children(phrase) {
            let scope = scope_of_part(phrase, part, scope, context);
            footprint |= deep(|| self.of(part, scope, context));
        }
        self.remember(phrase, scope, footprint);
        footprint
    }

    fn remember(&self, phrase: Phrase, scope: Scope, footprint: Footprint) {
        if !scope.variables.is_empty() {
            self.within_blocks.borrow_mut().insert((phrase, scope), footprint);
            return;
        }
        let mut cache = self.outside_blocks.borrow_mut();
        let index = cache_index(phrase);
        if cache.len() <= index {
            cache.resize(index + 1, None);
        }
        cache[index] = Some(footprint);
    }
}

/// In `begin var x := a; S end`, the `x` of `S` is a variable that does not exist yet.
fn scope_of_part(whole: Phrase, part: Phrase, scope: Scope, context: &Context<'_>) -> Scope {
    if let Phrase::Stmt(id) = whole
        && let Stmt::Var { name, .. } = context.ast[id]
        && matches!(part, Phrase::Stmt(_))
    {
        context.scopes.with_variable(scope, Slot { name, location: Some(NOT_YET_ALLOCATED) })
    } else {
        scope
    }
}

/// Statements get the even places of one array, and expressions the odd ones.
fn cache_index(phrase: Phrase) -> usize {
    match phrase {
        Phrase::Stmt(id) => 2 * id.index(),
        Phrase::Expr(id) => 2 * id.index() + 1,
    }
}
