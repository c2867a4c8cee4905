//! Reading the entries of a folder or of any archive in one way.

mod format;
mod source;
mod spelling;
mod walk;

use std::cell::LazyCell;
use std::collections::BTreeSet;
use std::io::{self};

use unicode_normalization::UnicodeNormalization;

use super::names::is_litter;
pub(super) use format::Format;
pub(super) use source::{Content, MOST_BYTES, Source};
use spelling::Spelling;
use walk::walk;

/// Sees an entry's path, in components that are safe to join unless it is refused.
pub(super) type Visitor<'v> = dyn FnMut(&[String], Content<'_>) -> io::Result<()> + 'v;

impl Source<'_> {
    /// Shows `visitor` every entry.
    pub(super) fn read(&self, visitor: &mut Visitor<'_>) -> io::Result<()> {
        let spelling = LazyCell::new(|| self.spelling());
        // macOS writes UTF-8 and does not say so.
        walk(self, &mut |name, content| match str::from_utf8(name) {
            Ok(name) => visit(name, content, visitor),
            Err(_) => visit(&spelling.decode(name), content, visitor),
        })
    }

    fn spelling(&self) -> Spelling {
        let mut parts: BTreeSet<Vec<u8>> = BTreeSet::new();
        // The reading that asked for the spelling meets any damage too, and reports it.
        let _ = walk(self, &mut |name, _| {
            parts.extend(name.split(|&byte| byte == b'/').filter(|part| !part.is_ascii()).map(Vec::from));
            Ok(())
        });
        Spelling::of(&parts)
    }
}

fn visit(name: &str, content: Content<'_>, visitor: &mut Visitor<'_>) -> io::Result<()> {
    let path: Vec<String> = name
        .split(['/', '\\'])
        .filter(|part| !matches!(*part, "" | "."))
        .map(|part| part.nfc().collect())
        .collect();
    let escapes = name.starts_with(['/', '\\'])
        || name.get(1..3).is_some_and(|drive| drive == ":/" || drive == ":\\")
        || path.iter().any(|part| part == "..");
    match content {
        _ if path.is_empty() || path.iter().any(|part| is_litter(part)) => Ok(()),
        _ if escapes => visitor(&path, Content::Refused("its path leads out of the folder".to_owned())),
        content => visitor(&path, content),
    }
}
