//! Interned names of variables and procedures.

use std::sync::OnceLock;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

/// The name of the input in a state. No source can name it.
pub const INPUT: &str = "@in";
/// Likewise the output.
pub const OUTPUT: &str = "@out";

/// Whether this is the name of the input or of the output.
pub fn is_stream(name: &str) -> bool {
    name == INPUT || name == OUTPUT
}

/// A handle into [`Names`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Name(u32);

impl Name {
    /// The position of the name in its table, counting from 0.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// The names that one program uses.
#[derive(Clone, Debug, Default)]
pub struct Names {
    texts: IndexSet<Box<str>, FxBuildHasher>,
    /// The order in which stores print, once that has been needed.
    sorted: OnceLock<Vec<Name>>,
}

impl Names {
    /// The handle for `text`, which is added if it is new.
    pub fn intern(&mut self, text: &str) -> Name {
        if let Some(known) = self.find(text) {
            return known;
        }
        self.sorted = OnceLock::new();
        let (index, _) = self.texts.insert_full(text.into());
        Name(index as u32)
    }

    /// The handle for `text`, if it has one.
    pub fn find(&self, text: &str) -> Option<Name> {
        self.texts.get_index_of(text).map(|index| Name(index as u32))
    }

    /// The text of a name from this table.
    pub fn text(&self, name: Name) -> &str {
        self.texts.get_index(name.index()).map_or("", |text| text)
    }

    /// Every name, in code-point order, with the input and the output last.
    pub(crate) fn sorted(&self) -> &[Name] {
        self.sorted.get_or_init(|| {
            let mut names: Vec<Name> = (0..self.texts.len() as u32).map(Name).collect();
            names.sort_unstable_by_key(|&name| (is_stream(self.text(name)), self.text(name)));
            names
        })
    }

    /// How many names there are.
    pub fn count(&self) -> usize {
        self.texts.len()
    }
}
