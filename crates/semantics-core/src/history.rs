//! All the states of one execution, kept as the first state and the changes to it.

use rustc_hash::FxHashMap;

use crate::{Names, Slot, Store, Value, is_stream};

/// A state, named by how many changes precede it. The first is 0.
pub type Version = u32;

/// The successive states of an execution.
#[derive(Debug, Default)]
pub struct History {
    names: Names,
    /// For each variable, what it holds from which version on. None is no value.
    timelines: FxHashMap<Slot, Vec<(Version, Option<Value>)>>,
    /// The variable that each version after the first changes.
    changes: Vec<Slot>,
}

impl History {
    pub(crate) fn new(names: Names, first: &Store) -> History {
        let mut timelines = FxHashMap::default();
        for (slot, value) in first.entries(&names) {
            timelines.insert(slot, vec![(0, Some(value.clone()))]);
        }
        History { names, timelines, changes: Vec::new() }
    }

    /// Notes that `slot` now holds `value`, or has gone.
    pub(crate) fn change(&mut self, slot: Slot, value: Option<&Value>) {
        let now = self.latest();
        if self.value(slot, now) != value {
            self.timelines.entry(slot).or_default().push((now + 1, value.cloned()));
            self.changes.push(slot);
        }
    }

    /// The names of the variables.
    pub fn names(&self) -> &Names {
        &self.names
    }

    /// The last version.
    pub fn latest(&self) -> Version {
        self.changes.len() as Version
    }

    /// How `version` differs from the one before: a variable and its new value, None if it has gone.
    pub fn change_at(&self, version: Version) -> Option<(Slot, Option<&Value>)> {
        let previous = version.checked_sub(1)?;
        let slot = *self.changes.get(previous as usize)?;
        Some((slot, self.value(slot, version)))
    }

    /// The whole state at `version`, in the order of [`Store::entries`].
    pub fn entries(&self, version: Version) -> Vec<(Slot, &Value)> {
        let mut entries: Vec<(Slot, &Value)> =
            self.timelines.keys().filter_map(|&slot| Some((slot, self.value(slot, version)?))).collect();
        entries.sort_unstable_by_key(|(slot, _)| {
            let name = self.names.text(slot.name);
            (slot.location, is_stream(name), name)
        });
        entries
    }

    /// Each variable that ever has a value, with the values that it takes.
    pub fn variables(&self) -> impl Iterator<Item = (Slot, impl Iterator<Item = &Value>)> {
        self.timelines
            .iter()
            .map(|(&slot, timeline)| (slot, timeline.iter().filter_map(|(_, value)| value.as_ref())))
    }

    fn value(&self, slot: Slot, version: Version) -> Option<&Value> {
        let timeline = self.timelines.get(&slot)?;
        let later = timeline.partition_point(|&(from, _)| from <= version);
        let (_, value) = timeline[..later].last()?;
        value.as_ref()
    }
}
