//! The store: which variable holds which value.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};

use crate::{INPUT, Input, Name, Names, OUTPUT, Slot, Text, Value, is_stream};

/// A store by name, in code-point order: the form in which stores enter and leave a run.
pub type Bindings = BTreeMap<String, Value>;

/// The variables of a running program.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Store {
    globals: Box<[Option<Value>]>,
    /// None while no block is open, which keeps the millions of stores of a search small.
    locals: Option<Box<Locals>>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
struct Locals {
    /// Location 1 is the first cell. The last cell is always occupied.
    cells: Vec<Option<(Name, Value)>>,
    /// Threads close their blocks out of order. Reusing the lowest gap keeps their state space finite.
    gaps: BTreeSet<usize>,
}

impl Store {
    /// The store that holds `inputs`, and `names` extended by the inputs that it lacks.
    /// A program that reads gets `input`, unless `inputs` say what it is to read.
    pub(crate) fn initial<'n>(
        names: &'n Names,
        inputs: &Bindings,
        input: Option<&Input>,
    ) -> (Cow<'n, Names>, Store) {
        let mut names = Cow::Borrowed(names);
        let mut given: Vec<Name> = Vec::new();
        for text in inputs.keys() {
            // Looking first spares a copy of the table where the program has all these names.
            given.push(names.find(text).unwrap_or_else(|| names.to_mut().intern(text)));
        }

        let mut store = Store { globals: vec![None; names.count()].into(), locals: None };
        if let Some(name) = names.find(INPUT) {
            store.set(Slot::global(name), Value::Input(input.cloned().unwrap_or_default()));
        }
        if let Some(name) = names.find(OUTPUT) {
            store.set(Slot::global(name), Value::Text(Text::default()));
        }
        for (name, value) in given.into_iter().zip(inputs.values()) {
            store.set(Slot::global(name), value.clone());
        }
        (names, store)
    }

    /// The store with just these variables, which may have locations as in `x@1`. Those that `names` lacks are left out.
    #[doc(hidden)]
    pub fn of(names: &Names, variables: &Bindings) -> Store {
        let mut store = Store { globals: vec![None; names.count()].into(), locals: None };
        for (variable, value) in variables {
            if let Some(slot) = Slot::find(variable, names) {
                store.put(slot, value.clone());
            }
        }
        store
    }

    /// As [`Store::set`], but a location that is not in use is taken.
    #[doc(hidden)]
    pub fn put(&mut self, slot: Slot, value: Value) {
        if let Some(index) = slot.location.and_then(|location| (location as usize).checked_sub(1)) {
            let locals = self.locals.get_or_insert_default();
            while locals.cells.len() <= index {
                locals.gaps.insert(locals.cells.len());
                locals.cells.push(None);
            }
            locals.gaps.remove(&index);
        }
        self.set(slot, value);
    }

    /// The value in `slot`, if it has one.
    #[inline(always)]
    pub fn get(&self, slot: Slot) -> Option<&Value> {
        match slot.location {
            None => self.globals.get(slot.name.index())?.as_ref(),
            Some(location) => {
                let index = (location as usize).checked_sub(1)?;
                let (_, value) = self.locals.as_ref()?.cells.get(index)?.as_ref()?;
                Some(value)
            }
        }
    }

    /// `s[x ↦ v]`, for a global of this program or a slot from [`Store::allocate`].
    #[inline(always)]
    pub fn set(&mut self, slot: Slot, value: Value) {
        if let Some(cell) = self.local_cell(slot) {
            *cell = Some((slot.name, value));
        } else if let Some(cell) = self.globals.get_mut(slot.name.index()) {
            *cell = Some(value);
        }
    }

    pub(crate) fn global_mut(&mut self, name: Name) -> Option<&mut Value> {
        self.globals.get_mut(name.index())?.as_mut()
    }

    /// What has been printed, if the program prints or reads.
    #[doc(hidden)]
    pub fn output(&self, names: &Names) -> Option<String> {
        if let Some(name) = names.find(OUTPUT)
            && let Some(output) = self.get(Slot::global(name))
        {
            return Some(output.printed());
        }
        names.find(INPUT).map(|_| String::new())
    }

    /// Puts a block's variable in the lowest free location.
    pub fn allocate(&mut self, name: Name, value: Value) -> Slot {
        let locals = self.locals.get_or_insert_default();
        let index = locals.gaps.pop_first().unwrap_or_else(|| {
            locals.cells.push(None);
            locals.cells.len() - 1
        });
        locals.cells[index] = Some((name, value));
        Slot { name, location: Some(index as u32 + 1) }
    }

    /// Removes a block's variable.
    pub fn release(&mut self, slot: Slot) {
        let Some(cell) = self.local_cell(slot) else { return };
        *cell = None;
        let (Some(locals), Some(location)) = (&mut self.locals, slot.location) else { return };
        locals.gaps.insert(location as usize - 1);
        while locals.cells.last() == Some(&None) {
            locals.cells.pop();
            locals.gaps.remove(&locals.cells.len());
        }
        if locals.cells.is_empty() {
            self.locals = None;
        }
    }

    /// How many locations are in use, where no two threads have blocks open.
    #[doc(hidden)]
    pub fn locations(&self) -> usize {
        self.local_cells().len()
    }

    /// Removes the variables at all but the first `count` locations.
    #[doc(hidden)]
    pub fn release_after(&mut self, count: usize) {
        while self.locations() > count
            && let Some(&Some((name, _))) = self.local_cells().last()
        {
            self.release(Slot { name, location: Some(self.locations() as u32) });
        }
    }

    #[inline]
    fn local_cell(&mut self, slot: Slot) -> Option<&mut Option<(Name, Value)>> {
        let index = (slot.location? as usize).checked_sub(1)?;
        self.locals.as_mut()?.cells.get_mut(index)
    }

    /// The variables that have a value: globals in code-point order, then locals by location.
    pub fn entries<'s>(&'s self, names: &'s Names) -> impl Iterator<Item = (Slot, &'s Value)> {
        self.global_entries(names).chain(self.local_entries())
    }

    fn global_entries<'s>(&'s self, names: &'s Names) -> impl Iterator<Item = (Slot, &'s Value)> {
        let slots = names.sorted().iter().map(|&name| Slot::global(name));
        slots.filter_map(|slot| Some((slot, self.get(slot)?)))
    }

    fn local_entries(&self) -> impl Iterator<Item = (Slot, &Value)> {
        self.local_cells().iter().zip(1..).filter_map(|(cell, location)| {
            let (name, value) = cell.as_ref()?;
            Some((Slot { name: *name, location: Some(location) }, value))
        })
    }

    /// The variables that no block declares. The input and the output are not among them.
    #[doc(hidden)]
    pub fn globals(&self, names: &Names) -> Bindings {
        let variables = self.global_entries(names).filter(|(slot, _)| !is_stream(names.text(slot.name)));
        variables.map(|(slot, value)| (slot.text(names), value.clone())).collect()
    }

    /// The variables of the open blocks, under names such as `x@1`.
    pub(crate) fn locals(&self, names: &Names) -> Bindings {
        self.local_entries().map(|(slot, value)| (slot.text(names), value.clone())).collect()
    }

    /// Equality that first tries the global where the stores last differed, which is nearly always a
    /// loop's counter. Without that, each iteration would cost as much as the store is large.
    ///
    /// The output does not count, since no program can look at it.
    #[inline]
    pub(crate) fn same_as(&self, other: &Store, last_difference: &mut usize) -> bool {
        let differs = |(mine, theirs): (&Option<Value>, &Option<Value>)| {
            !matches!(mine, Some(Value::Text(_))) && mine != theirs
        };
        if self.globals.get(*last_difference).zip(other.globals.get(*last_difference)).is_some_and(differs) {
            return false;
        }
        if let Some(difference) = self.globals.iter().zip(&other.globals).position(differs) {
            *last_difference = difference;
            return false;
        }
        // From the end, because the innermost block's variables are the ones that change.
        self.local_cells().len() == other.local_cells().len()
            && self.local_cells().iter().rev().eq(other.local_cells().iter().rev())
    }

    fn local_cells(&self) -> &[Option<(Name, Value)>] {
        self.locals.as_ref().map_or(&[], |locals| &locals.cells)
    }

    /// Roughly how much memory keeping this store takes.
    #[doc(hidden)]
    pub fn bytes(&self) -> u64 {
        let locals = self.local_cells().iter().flatten().map(|(_, value)| value);
        let numbers: u64 = self.globals.iter().flatten().chain(locals).map(Value::heap_bytes).sum();
        (size_of::<Store>() + size_of_val(&*self.globals) + size_of_val(self.local_cells())) as u64 + numbers
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn locations_released_out_of_order_are_reused_and_leave_no_trace() {
        let mut names = Names::default();
        let x = names.intern("x");
        let (_, empty) = Store::initial(&names, &Bindings::new(), None);
        let mut store = empty.clone();
        let first = store.allocate(x, Value::from(1));
        let second = store.allocate(x, Value::from(2));
        store.release(first);
        assert_eq!(store.get(second), Some(&Value::from(2)));
        assert_eq!(store.allocate(x, Value::from(3)), first);
        store.release(first);
        store.release(second);
        assert_eq!(store, empty);
    }
}
