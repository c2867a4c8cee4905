//! What stays the same throughout a run, and what is noted about the run as a whole.

use std::cell::{Cell, RefCell};

use whilst_core::{Halt, Int, Limit, Limits, Names, Numbers, Rule, Slot, Store, Unset, Value};

use crate::syntax::print::Printer;
use crate::table::Table;
use crate::term::Look;

/// Between two bounds that are at most so far apart, `n ∈ ℤ` tries every integer.
const WIDEST_RANGE: i64 = 1_000;

/// What a judgement takes besides its states, whether it waits for a premise or is kept for a tree.
pub(super) const JUDGEMENT_BYTES: u64 = 512;

pub(crate) struct Context<'p> {
    pub(crate) table: &'static Table,
    pub(crate) names: &'p Names,
    pub(crate) printer: Printer,
    pub(crate) limits: Limits,
    /// The integers that `n ∈ ℤ` is tried with, if not those near 0.
    pub(crate) guesses: Vec<Int>,
    /// Whether a premise about a plain expression is proved by rules. Otherwise it is only calculated.
    pub(super) proves_plain_premises: bool,
    /// Where a written tree has put the variables of its blocks.
    pub(super) locations: Vec<Slot>,
    /// The limit that has kept some ways from being tried, without stopping any other.
    pub(crate) hidden_by: Cell<Option<Limit>>,
    /// Whether a course's rule has asked for the value of an expression that changed the state.
    pub(super) has_calculated_an_effect: Cell<bool>,
    /// Whether a search for all endings has met a choice.
    pub(super) has_chosen: Cell<bool>,
    /// The rules that have concluded something, if anyone asks.
    pub(super) used: Option<RefCell<Vec<&'static Rule>>>,
    /// How many judgements have been kept for a tree, and their bytes.
    pub(super) kept: Cell<(u64, u64)>,
}

impl<'p> Context<'p> {
    pub(crate) fn new(
        table: &'static Table,
        names: &'p Names,
        printer: Printer,
        limits: Limits,
    ) -> Context<'p> {
        Context {
            table,
            names,
            printer,
            limits,
            guesses: Vec::new(),
            proves_plain_premises: false,
            locations: Vec::new(),
            hidden_by: Cell::new(None),
            has_calculated_an_effect: Cell::new(false),
            has_chosen: Cell::new(false),
            used: None,
            kept: Cell::new((0, 0)),
        }
    }

    pub(super) fn look(&self) -> Look<'p> {
        Look { printer: self.printer, names: self.names }
    }

    pub(super) fn note_use(&self, rule: &'static Rule) {
        if let Some(used) = &self.used
            && !used.borrow().iter().any(|&known| std::ptr::eq(known, rule))
        {
            used.borrow_mut().push(rule);
        }
    }

    /// Counts a judgement that is kept for a tree, and ends in `state`.
    pub(super) fn keep(&self, state: &Store) -> Result<(), Halt> {
        let (judgements, bytes) = self.kept.get();
        self.kept.set((judgements + 1, bytes + JUDGEMENT_BYTES + state.bytes()));
        if judgements >= self.limits.nodes {
            return Err(Halt::Limit(Limit::Nodes));
        }
        if bytes > self.limits.memory_bytes { Err(Halt::Limit(Limit::Memory)) } else { Ok(()) }
    }

    /// Where a variable without a value reads as 0, it makes no difference whether a state lists one that is 0.
    pub(super) fn are_same(&self, one: &Store, other: &Store) -> bool {
        if std::ptr::eq(one, other) || one == other {
            return true;
        }
        let is_not_zero = |(_, value): &(Slot, &Value)| **value != Value::ZERO;
        self.table.settings.unset == Unset::Zero
            && one.entries(self.names).filter(is_not_zero).eq(other.entries(self.names).filter(is_not_zero))
    }

    /// The integers to try for `n ∈ ℤ`, where it must be from `least` to `most`.
    pub(super) fn integers(&self, least: Option<i64>, most: Option<i64>) -> Vec<Value> {
        let least = if self.table.settings.numbers == Numbers::Naturals { least.max(Some(0)) } else { least };
        if let (Some(least), Some(most)) = (least, most)
            && most.saturating_sub(least) <= WIDEST_RANGE
        {
            return (least..=most).map(Value::from).collect();
        }

        self.hidden_by.set(Some(Limit::Havoc));
        let is_allowed = |n: &Int| {
            least.is_none_or(|least| *n >= Int::from(least)) && most.is_none_or(|most| *n <= Int::from(most))
        };
        if !self.guesses.is_empty() {
            return self.guesses.iter().filter(|n| is_allowed(n)).cloned().map(Value::Int).collect();
        }
        // 0, 1, -1, 2, -2 and so on, or the same around the bound that is nearest to 0.
        let centre = least.unwrap_or(0).max(0).min(most.unwrap_or(i64::MAX));
        let offsets = (1..=i64::from(self.limits.havoc)).flat_map(|distance| [distance, -distance]);
        let near = [0].into_iter().chain(offsets).filter_map(|offset| centre.checked_add(offset));
        near.map(Int::from).filter(is_allowed).map(Value::Int).collect()
    }
}
