//! Reading the entries of a folder or of any archive in one way.

mod format;
mod spelling;
mod walk;

use std::cell::LazyCell;
use std::collections::BTreeSet;
use std::io::{self, Read};
use std::path::Path;

use unicode_normalization::UnicodeNormalization;

use super::names::is_litter;
use super::tray::MOST_BYTES;
pub(super) use format::Format;
use spelling::Spelling;
use walk::walk;

pub(super) enum Content<'a> {
    Folder,
    File(&'a mut dyn Read),
    /// Something that will not be unpacked, and why.
    Refused(String),
    /// A file that cannot be, and why.
    Unreadable(String),
}

/// Sees an entry's path, in components that are safe to join unless it is refused.
pub(super) type Visitor<'v> = dyn FnMut(&[String], Content<'_>) -> io::Result<()> + 'v;

/// A folder or an archive.
pub(super) struct Source<'a> {
    pub(super) path: &'a Path,
    /// A folder in it that is not read.
    except: Option<&'a Path>,
    /// Where entries are compressed together, even those that are passed over must be inflated.
    most_inflated: u64,
}

impl<'a> Source<'a> {
    pub(super) fn of_class(path: &'a Path, except: Option<&'a Path>) -> Source<'a> {
        Source { path, except, most_inflated: 16 * MOST_BYTES }
    }

    pub(super) fn of_student(path: &'a Path) -> Source<'a> {
        Source { path, except: None, most_inflated: 4 * MOST_BYTES }
    }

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
