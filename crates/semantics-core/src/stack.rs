//! A persistent stack, for configurations that may be very deep.

use std::hash::{BuildHasher, Hash, Hasher};
use std::rc::Rc;

use rustc_hash::FxBuildHasher;

/// A stack whose copies share their elements.
///
/// Cloning and hashing take constant time at any depth, so remembering a configuration is cheap.
pub struct Stack<T>(Option<Rc<Link<T>>>);

struct Link<T> {
    item: T,
    below: Stack<T>,
    /// A hash of this item and all below it.
    fingerprint: u64,
}

impl<T> Stack<T> {
    /// Whether nothing is on the stack.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    /// The items from the top down.
    pub fn iter(&self) -> impl Iterator<Item = &T> {
        std::iter::successors(self.0.as_deref(), |link| link.below.0.as_deref()).map(|link| &link.item)
    }

    /// The items from the bottom up.
    pub fn bottom_up(&self) -> Vec<&T> {
        let mut items: Vec<&T> = self.iter().collect();
        items.reverse();
        items
    }

    #[inline]
    fn fingerprint(&self) -> u64 {
        self.0.as_ref().map_or(0, |link| link.fingerprint)
    }
}

impl<T: Clone + Hash> Stack<T> {
    /// Puts `item` on top.
    #[inline]
    pub fn push(&mut self, item: T) {
        // Without the last byte, a stack of items that hash to 0 would have the fingerprint of an empty one.
        let fingerprint = FxBuildHasher.hash_one((self.fingerprint(), &item, 1u8));
        self.0 = Some(Rc::new(Link { item, below: Stack(self.0.take()), fingerprint }));
    }

    /// Takes the top item off.
    #[inline]
    pub fn pop(&mut self) -> Option<T> {
        let (item, mut below) = match Rc::try_unwrap(self.0.take()?) {
            Ok(link) => (link.item, link.below),
            Err(shared) => (shared.item.clone(), shared.below.clone()),
        };
        self.0 = below.0.take();
        Some(item)
    }
}

impl<T: Clone + Hash> Extend<T> for Stack<T> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, items: I) {
        for item in items {
            self.push(item);
        }
    }
}

impl<T> Default for Stack<T> {
    fn default() -> Self {
        Stack(None)
    }
}

impl<T> Clone for Stack<T> {
    fn clone(&self) -> Self {
        Stack(self.0.clone())
    }
}

impl<T> Hash for Stack<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.fingerprint());
    }
}

impl<T: PartialEq> PartialEq for Stack<T> {
    fn eq(&self, other: &Self) -> bool {
        let mut mine = self;
        let mut theirs = other;
        while let (Some(a), Some(b)) = (&mine.0, &theirs.0) {
            if Rc::ptr_eq(a, b) {
                return true;
            }
            if a.fingerprint != b.fingerprint || a.item != b.item {
                return false;
            }
            mine = &a.below;
            theirs = &b.below;
        }
        mine.is_empty() && theirs.is_empty()
    }
}

impl<T: Eq> Eq for Stack<T> {}

impl<T> Drop for Stack<T> {
    /// The compiler's drop would recurse once per link.
    #[inline]
    fn drop(&mut self) {
        while let Some(mut link) = self.0.take().and_then(Rc::into_inner) {
            self.0 = link.below.0.take();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn deep_stacks_compare_by_content_and_drop_without_recursion() {
        let (mut a, mut b) = (Stack::default(), Stack::default());
        a.extend(0..300_000);
        b.extend(0..300_000);
        assert!(a == b);
        let saved = a.clone();
        assert_eq!(a.pop(), Some(299_999));
        assert!(a != b);
        assert!(saved == b);
    }
}
