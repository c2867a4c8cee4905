//! Reading the entries of a folder or of any archive in one way.
//!
//! Names are decoded and checked here, so the rest of intake sees only text, and no path that leads out unnoticed.

mod format;
mod name_decoder;
mod source;
mod walk;

use std::cell::LazyCell;
use std::collections::BTreeSet;
use std::io;

use unicode_normalization::UnicodeNormalization;

use super::names::is_system_file;
pub(super) use format::Format;
use name_decoder::NameDecoder;
pub(super) use source::{Content, MOST_BYTES, Source};
use walk::walk;

/// Is shown each entry with its path in parts. Unless the entry is refused, those are safe to join.
pub(super) type Visitor<'v> = dyn FnMut(&[String], Content<'_>) -> io::Result<()> + 'v;

impl Source<'_> {
    /// Shows `visitor` every entry.
    pub(super) fn read(&self, visitor: &mut Visitor<'_>) -> io::Result<()> {
        // Making a decoder takes another pass over the source, which only a name that is not UTF-8 calls for.
        let decoder = LazyCell::new(|| self.name_decoder());
        // A zip has a flag for names in UTF-8, but macOS does not set it. So UTF-8 is always tried first.
        walk(self, &mut |name, content| match str::from_utf8(name) {
            Ok(name) => visit(name, content, visitor),
            Err(_) => visit(&decoder.decode(name), content, visitor),
        })
    }

    fn name_decoder(&self) -> NameDecoder {
        let mut parts: BTreeSet<Vec<u8>> = BTreeSet::new();
        // The pass that asked for the decoder meets any damage too, and reports it.
        let _ = walk(self, &mut |name, _| {
            parts.extend(name.split(|&byte| byte == b'/').filter(|part| !part.is_ascii()).map(Vec::from));
            Ok(())
        });
        NameDecoder::of(&parts)
    }
}

fn visit(name: &str, content: Content<'_>, visitor: &mut Visitor<'_>) -> io::Result<()> {
    let path: Vec<String> = name
        .split(['/', '\\'])
        .filter(|part| !matches!(*part, "" | "."))
        .map(|part| part.nfc().collect())
        .collect();
    if path.is_empty() || path.iter().any(|part| is_system_file(part)) {
        return Ok(());
    }
    if is_absolute(name) || path.iter().any(|part| part == "..") {
        return visitor(&path, Content::Refused("its path leads out of the folder".to_owned()));
    }
    visitor(&path, content)
}

/// On any system, as `/etc` or `C:\Users` is.
fn is_absolute(name: &str) -> bool {
    let after_drive_letter = name.get(1..).unwrap_or_default();
    name.starts_with(['/', '\\'])
        || after_drive_letter.starts_with(":/")
        || after_drive_letter.starts_with(":\\")
}
