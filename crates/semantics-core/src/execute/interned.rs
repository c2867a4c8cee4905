//! Numbering distinct things in little memory.

use std::hash::{BuildHasher, Hash};
use std::ops::Index;

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use rustc_hash::FxBuildHasher;

/// Items by number. The hash table has only the numbers, and looks in the list to compare.
pub(super) struct Interned<T> {
    items: Vec<T>,
    numbers: HashTable<u32>,
}

impl<T> Default for Interned<T> {
    fn default() -> Self {
        Interned { items: Vec::new(), numbers: HashTable::new() }
    }
}

impl<T: Hash + Eq> Interned<T> {
    /// The item's number, and whether it is new.
    #[inline]
    pub(super) fn intern(&mut self, item: T) -> (u32, bool) {
        if self.numbers.len() == self.numbers.capacity() {
            self.grow();
        }
        let Interned { items, numbers } = self;
        let hash_of = |&number: &u32| FxBuildHasher.hash_one(&items[number as usize]);
        let is_item = |&number: &u32| items[number as usize] == item;
        match numbers.entry(FxBuildHasher.hash_one(&item), is_item, hash_of) {
            Entry::Occupied(known) => (*known.get(), false),
            Entry::Vacant(place) => {
                let number = *place.insert(items.len() as u32).get();
                items.push(item);
                (number, true)
            }
        }
    }

    /// The table could grow by itself. But it would hold the old and the new one at once, and read the items in random order.
    #[cold]
    fn grow(&mut self) {
        self.forget_numbers();
        self.numbers = HashTable::with_capacity(self.items.len() + 1);
        let hash_of = |&number: &u32| FxBuildHasher.hash_one(&self.items[number as usize]);
        for number in 0..self.items.len() as u32 {
            self.numbers.insert_unique(hash_of(&number), number, hash_of);
        }
    }

    /// Frees the memory that only interning needs.
    pub(super) fn forget_numbers(&mut self) {
        self.numbers = HashTable::new();
    }

    pub(super) fn len(&self) -> usize {
        self.items.len()
    }
}

impl<T> Index<u32> for Interned<T> {
    type Output = T;

    fn index(&self, number: u32) -> &T {
        &self.items[number as usize]
    }
}
