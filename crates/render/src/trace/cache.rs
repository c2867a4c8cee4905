//! A cache that makes long traces quick to print.
//!
//! Most of a configuration is the same as in the one before: a loop's body is printed at every step.
//! So the text of each subterm is kept, and copied when that subterm comes again.

use rustc_hash::FxHashMap;
use whilst_core::{Piece, Sink, Subterm, Term};

use crate::writer::{Line, Writer};

/// When it has kept this much it is emptied, so that a trace takes constant memory.
const MOST_BYTES: usize = 1 << 20;

/// What an entry takes besides its text.
const ENTRY_BYTES: usize = 64;

/// A longer text is put together from its parts each time, which keeps nested ones from costing their square.
const LONGEST_TEXT: usize = 1 << 10;

/// The text of subterms, by their keys and whether they are in brackets. It suits only plain or coloured text.
#[derive(Default)]
pub(super) struct TextCache {
    texts: FxHashMap<(u64, bool), Line>,
    bytes: usize,
    open: Vec<Open>,
}

/// A subterm that is being written, and where on the line it starts.
struct Open {
    key: Option<u64>,
    byte: usize,
    column: usize,
}

impl TextCache {
    pub(super) fn write(&mut self, term: &dyn Term, writer: &mut Writer<'_>) {
        if self.bytes >= MOST_BYTES {
            *self = TextCache::default();
        }
        term.write(&mut CachingSink { cache: self, writer });
    }
}

/// Passes a term on to a writer, with the cached text in place of each subterm that has one.
struct CachingSink<'a, 'n> {
    cache: &'a mut TextCache,
    writer: &'a mut Writer<'n>,
}

impl Sink for CachingSink<'_, '_> {
    fn put(&mut self, piece: Piece<'_>) {
        self.writer.put(piece);
    }

    fn enter(&mut self, subterm: Subterm) -> bool {
        let Subterm { key, bracketed, .. } = subterm;
        if let Some(text) = key.and_then(|key| self.cache.texts.get(&(key, bracketed))) {
            self.writer.append(text);
            return false;
        }
        let Line { ref text, width } = self.writer.line;
        self.cache.open.push(Open { key, byte: text.len(), column: width });
        self.writer.enter(subterm)
    }

    fn leave(&mut self, bracketed: bool) {
        self.writer.leave(bracketed);
        let Some(Open { key: Some(key), byte, column }) = self.cache.open.pop() else { return };
        let line = &self.writer.line;
        let text = &line.text[byte..];
        if text.len() <= LONGEST_TEXT && self.cache.bytes < MOST_BYTES {
            self.cache.bytes += text.len() + ENTRY_BYTES;
            let kept = Line { text: text.to_owned(), width: line.width - column };
            self.cache.texts.insert((key, bracketed), kept);
        }
    }
}
