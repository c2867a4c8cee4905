//! The protocol counts lines, and UTF-16 units within them. whilst counts bytes.

use std::path::PathBuf;

use serde_json::{Value as Json, json};
use whilst_api::Span;

pub(super) struct Places<'t> {
    text: &'t str,
    /// Where each line starts.
    starts: Vec<usize>,
    /// For each character beyond ASCII: where it ends, and by how many the bytes up to there outnumber the units.
    surpluses: Vec<(usize, usize)>,
}

impl<'t> Places<'t> {
    pub(super) fn of(text: &'t str) -> Places<'t> {
        let mut places = Places { text, starts: vec![0], surpluses: Vec::new() };
        let mut surplus = 0;
        for (offset, c) in text.char_indices() {
            let end = offset + c.len_utf8();
            if c == '\n' || (c == '\r' && !text[end..].starts_with('\n')) {
                places.starts.push(end);
            } else if !c.is_ascii() {
                surplus += c.len_utf8() - c.len_utf16();
                places.surpluses.push((end, surplus));
            }
        }
        places
    }

    pub(super) fn line(&self, offset: usize) -> usize {
        self.starts.partition_point(|&start| start <= offset) - 1
    }

    /// How many units of its line come before an offset.
    pub(super) fn column(&self, offset: usize) -> usize {
        self.units_before(offset) - self.units_before(self.starts[self.line(offset)])
    }

    fn units_before(&self, offset: usize) -> usize {
        let earlier = &self.surpluses[..self.surpluses.partition_point(|&(end, _)| end <= offset)];
        offset - earlier.last().map_or(0, |&(_, surplus)| surplus)
    }

    pub(super) fn range(&self, span: Span) -> Json {
        let [start, end] = [span.start, span.end].map(|offset| {
            let offset = self.text.floor_char_boundary(offset as usize);
            json!({"line": self.line(offset), "character": self.column(offset)})
        });
        json!({"start": start, "end": end})
    }

    /// A position past the end of its line is at that end. None if it is no position.
    pub(super) fn offset(&self, position: &Json) -> Option<u32> {
        let line = position["line"].as_u64()? as usize;
        let mut units = position["character"].as_u64()? as usize;
        let mut offset = self.starts.get(line).copied().unwrap_or(self.text.len());
        for c in self.text[offset..].chars().take_while(|c| !matches!(c, '\n' | '\r')) {
            let Some(left) = units.checked_sub(c.len_utf16()) else { break };
            units = left;
            offset += c.len_utf8();
        }
        Some(offset as u32)
    }

    /// None if it is no range.
    pub(super) fn span(&self, range: &Json) -> Option<Span> {
        let span = Span::new(self.offset(&range["start"])?, self.offset(&range["end"])?);
        (span.start <= span.end).then_some(span)
    }
}

/// The path that a `file:` address names.
pub(super) fn path_of(uri: &str) -> Option<PathBuf> {
    let path = percent_encoding::percent_decode_str(uri.strip_prefix("file://")?).decode_utf8().ok()?;
    // On Windows a `/` stands before the drive.
    if cfg!(windows)
        && let Some(from_drive) = path.strip_prefix('/')
    {
        return Some(PathBuf::from(from_drive));
    }
    Some(PathBuf::from(&*path))
}
