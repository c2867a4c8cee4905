//! Where a variable lives.

use crate::{Name, Names};

/// Where a variable lives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Slot {
    /// The variable's name.
    pub name: Name,
    /// For a block's variable, its location, counting from 1. It prints as `x@1`.
    pub location: Option<u32>,
}

impl Slot {
    /// The slot of a variable that no block declares.
    #[inline]
    pub fn global(name: Name) -> Slot {
        Slot { name, location: None }
    }

    /// The `x` and the `1` of `x@1`. None for the name of a global.
    #[doc(hidden)]
    pub fn parts(text: &str) -> Option<(&str, u32)> {
        let (name, location) = text.split_once('@')?;
        Some((name, location.parse().ok()?))
    }

    /// The slot that prints as `text`, if `names` has its name.
    pub(crate) fn find(text: &str, names: &Names) -> Option<Slot> {
        match Slot::parts(text) {
            Some((name, location)) => Some(Slot { name: names.find(name)?, location: Some(location) }),
            None => names.find(text).map(Slot::global),
        }
    }

    /// The name under which it prints: `x`, or `x@1`.
    pub fn text(self, names: &Names) -> String {
        let name = names.text(self.name);
        match self.location {
            Some(location) => format!("{name}@{location}"),
            None => name.to_owned(),
        }
    }
}
