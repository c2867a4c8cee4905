//! The few lines of a source that one diagnostic points at.
//!
//! A generated program may be one line of many megabytes. So the library that draws diagnostics is not given
//! the source, but an excerpt in which all that is far from any place is replaced by `…`.

use std::collections::BTreeMap;
use std::ops::Range;

use codespan_reporting::files::{self, Files, SimpleFile};

use crate::printable::printable;

/// How many bytes of a very long line are kept on each side of a place.
pub(crate) const MARGIN: usize = 60;

/// A place that covers more lines than this is shown by its first line.
pub(crate) const MOST_LINES: usize = 3;

pub(crate) struct Excerpt {
    file: SimpleFile<String, String>,
    /// For each line of the excerpt, its number in the source.
    line_numbers: Vec<usize>,
    /// For each end of each place, its offset in the source and in the excerpt.
    offsets: BTreeMap<usize, usize>,
    /// The column of the main place in the source, which shortening would falsify.
    column: usize,
}

impl Excerpt {
    /// The parts of `source` around `places`.
    pub(crate) fn new(name: &str, source: &str, places: &[Range<usize>], column: usize) -> Excerpt {
        let mut ends: Vec<usize> = places.iter().flat_map(|place| [place.start, place.end]).collect();
        ends.sort_unstable();
        ends.dedup();
        let first = ends.first().copied().unwrap_or(0);

        let mut copy = Copied {
            text: shorten(&source[line_start(source, first)..first], 0, MARGIN),
            line_numbers: vec![source[..first].matches('\n').count() + 1],
        };
        let mut offsets: BTreeMap<usize, usize> = BTreeMap::new();
        let mut copied_to = first;
        for end in ends {
            copy.add(&source[copied_to..end]);
            offsets.insert(end, copy.text.len());
            copied_to = end;
        }
        copy.text += &shorten(&source[copied_to..line_end(source, copied_to)], MARGIN, 0);

        let file = SimpleFile::new(printable(name).into_owned(), copy.text);
        Excerpt { file, line_numbers: copy.line_numbers, offsets, column }
    }

    /// Where one of the places is in the excerpt.
    pub(crate) fn range(&self, place: &Range<usize>) -> Range<usize> {
        self.offsets[&place.start]..self.offsets[&place.end]
    }
}

/// An excerpt that is being put together.
struct Copied {
    text: String,
    line_numbers: Vec<usize>,
}

impl Copied {
    /// Adds the source `between` two places. Of many lines, only the first few and the last can be shown.
    fn add(&mut self, between: &str) {
        let first_number = self.line_numbers.last().copied().unwrap_or(1);
        let last = between.matches('\n').count();
        for (index, line) in between.split('\n').enumerate() {
            if index > MOST_LINES && index < last {
                continue;
            }
            if index > 0 {
                self.text.push('\n');
                self.line_numbers.push(first_number + index);
            }
            // The last line leads up to a place, so its end matters. Of any other, the start does.
            let head = if index == last && last > 0 { 0 } else { MARGIN };
            let tail = if index == last { MARGIN } else { 0 };
            self.text += &shorten(line, head, tail);
        }
    }
}

pub(crate) fn line_start(text: &str, offset: usize) -> usize {
    match text[..offset].rfind('\n') {
        Some(newline) => newline + 1,
        None => 0,
    }
}

pub(crate) fn line_end(text: &str, offset: usize) -> usize {
    match text[offset..].find('\n') {
        Some(length) => offset + length,
        None => text.len(),
    }
}

/// Keeps about `head` bytes from the start and `tail` from the end, if the text is much longer.
fn shorten(text: &str, head: usize, tail: usize) -> String {
    if text.len() <= head + tail + MARGIN {
        return printable(text).into_owned();
    }
    let start = &text[..text.floor_char_boundary(head)];
    let end = &text[text.floor_char_boundary(text.len() - tail)..];
    format!("{}…{}", printable(start), printable(end))
}

impl<'a> Files<'a> for Excerpt {
    type FileId = ();
    type Name = &'a str;
    type Source = &'a str;

    fn name(&'a self, (): ()) -> Result<&'a str, files::Error> {
        Ok(self.file.name())
    }

    fn source(&'a self, (): ()) -> Result<&'a str, files::Error> {
        Ok(self.file.source())
    }

    fn line_index(&'a self, (): (), offset: usize) -> Result<usize, files::Error> {
        self.file.line_index((), offset)
    }

    fn line_range(&'a self, (): (), line: usize) -> Result<Range<usize>, files::Error> {
        self.file.line_range((), line)
    }

    fn line_number(&'a self, (): (), line: usize) -> Result<usize, files::Error> {
        Ok(self.line_numbers.get(line).copied().unwrap_or(line + 1))
    }

    fn column_number(&'a self, (): (), _: usize, _: usize) -> Result<usize, files::Error> {
        Ok(self.column)
    }
}
