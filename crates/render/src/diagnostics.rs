//! Errors and warnings, shown in their source.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::ops::Range;

use codespan_reporting::diagnostic::{self, Label};
use codespan_reporting::files::{self, Files, SimpleFile};
use codespan_reporting::term::termcolor::Buffer;
use codespan_reporting::term::{self, Chars, Config};
use whilst_core::{Diagnostic, Severity, Span};

/// How much of a very long line is kept on each side of a place.
const MARGIN: usize = 60;

/// A place that covers more lines than this is shown by its first line.
const MOST_LINES: usize = 3;

/// A program's text, and what to call it.
#[derive(Clone, Copy, Debug)]
pub struct Source<'a> {
    /// Its path, or something like `<stdin>`.
    pub name: &'a str,
    /// The decoded text.
    pub text: &'a str,
}

/// The text without the characters that could steer a terminal or reorder what it shows.
pub fn printable(text: &str) -> Cow<'_, str> {
    let steers = |c: char| {
        (c.is_control() && c != '\n' && c != '\t')
            || matches!(c, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
    };
    if text.contains(steers) { Cow::Owned(text.replace(steers, "\u{FFFD}")) } else { Cow::Borrowed(text) }
}

impl Source<'_> {
    /// The line and the column at which `span` starts, both counting from 1.
    pub fn position(&self, span: Span) -> (usize, usize) {
        let before = &self.text[..self.text.floor_char_boundary(span.start as usize)];
        (before.matches('\n').count() + 1, before[self.line_start(before.len())..].chars().count() + 1)
    }

    /// The diagnostic with its lines of source, as a compiler prints it.
    pub fn show(&self, diagnostic: &Diagnostic, ascii: bool, color: bool) -> String {
        let places: Vec<Range<usize>> = [diagnostic.span]
            .iter()
            .chain(diagnostic.related.iter().map(|(span, _)| span))
            .map(|&span| self.clip(span))
            .collect();
        let excerpt = Excerpt::new(self, &places, self.position(diagnostic.span).1);
        let mut labels =
            vec![Label::primary((), excerpt.range(&places[0])).with_message(printable(&diagnostic.label))];
        for (place, (_, label)) in places[1..].iter().zip(&diagnostic.related) {
            labels.push(Label::secondary((), excerpt.range(place)).with_message(printable(label)));
        }
        let help = diagnostic.help.iter().map(|help| {
            let fixed = diagnostic.fix.iter().filter_map(|fix| self.fixed_line(fix.span, &fix.replacement));
            printable(&fixed.fold(format!("help: {help}"), |help, line| format!("{help}\n      {line}")))
                .into_owned()
        });
        let severity = match diagnostic.severity {
            Severity::Error => diagnostic::Severity::Error,
            Severity::Warning => diagnostic::Severity::Warning,
        };
        let report = diagnostic::Diagnostic::new(severity)
            .with_message(printable(&diagnostic.message))
            .with_labels(labels)
            .with_notes(help.collect());
        let config =
            Config { chars: if ascii { Chars::ascii() } else { Chars::box_drawing() }, ..Config::default() };
        let mut buffer = if color { Buffer::ansi() } else { Buffer::no_color() };
        let shown = match term::emit_to_write_style(&mut buffer, &config, &excerpt, &report) {
            Ok(()) => String::from_utf8_lossy(buffer.as_slice()).into_owned(),
            Err(_) => format!("error: {}\n", printable(&diagnostic.message)),
        };
        if ascii { shown.replace('…', "...") } else { shown }
    }

    fn line_start(&self, offset: usize) -> usize {
        self.text[..offset].rfind('\n').map_or(0, |newline| newline + 1)
    }

    fn line_end(&self, offset: usize) -> usize {
        self.text[offset..].find('\n').map_or(self.text.len(), |length| offset + length)
    }

    fn clip(&self, span: Span) -> Range<usize> {
        let [start, end] = [span.start, span.end.max(span.start)]
            .map(|offset| self.text.floor_char_boundary(offset as usize));
        let is_tall = self.text[start..end].matches('\n').nth(MOST_LINES - 1).is_some();
        start..if is_tall { self.line_end(start) } else { end }
    }

    /// The line as it would be after a fix.
    fn fixed_line(&self, span: Span, replacement: &str) -> Option<String> {
        let place = self.clip(span);
        let (before, after) = (
            &self.text[self.line_start(place.start)..place.start],
            &self.text[place.end..self.line_end(place.end)],
        );
        let after = if replacement.ends_with(' ') { after.trim_start() } else { after };
        let line =
            (before.len() + after.len() < 3 * MARGIN).then(|| format!("{before}{replacement}{after}"))?;
        Some(line.trim().to_owned()).filter(|line| !line.is_empty())
    }
}

/// The lines that one diagnostic points at, with the far parts of long lines left out.
struct Excerpt {
    file: SimpleFile<String, String>,
    line_numbers: Vec<usize>,
    /// Where each end of each place has moved to.
    offsets: BTreeMap<usize, usize>,
    column: usize,
}

impl Excerpt {
    fn new(source: &Source<'_>, places: &[Range<usize>], column: usize) -> Excerpt {
        let mut offsets: BTreeMap<usize, usize> =
            places.iter().flat_map(|place| [(place.start, 0), (place.end, 0)]).collect();
        let (mut text, mut line_numbers) = (String::new(), Vec::new());
        let mut copied: Option<usize> = None;
        for (&offset, moved) in &mut offsets {
            match copied {
                Some(from) => copy(&source.text[from..offset], &mut text, &mut line_numbers),
                None => {
                    line_numbers.push(source.text[..offset].matches('\n').count() + 1);
                    text += &shorten(&source.text[source.line_start(offset)..offset], 0, MARGIN);
                }
            }
            (*moved, copied) = (text.len(), Some(offset));
        }
        text.extend(copied.map(|from| shorten(&source.text[from..source.line_end(from)], MARGIN, 0)));
        Excerpt {
            file: SimpleFile::new(printable(source.name).into_owned(), text),
            line_numbers,
            offsets,
            column,
        }
    }

    fn range(&self, place: &Range<usize>) -> Range<usize> {
        self.offsets[&place.start]..self.offsets[&place.end]
    }
}

/// Copies the source between two places. Of many lines only the outer ones can be shown.
fn copy(between: &str, text: &mut String, line_numbers: &mut Vec<usize>) {
    let (first_number, last) = (line_numbers.last().copied().unwrap_or(1), between.matches('\n').count());
    for (index, line) in
        between.split('\n').enumerate().filter(|&(index, _)| index <= MOST_LINES || index == last)
    {
        if index > 0 {
            text.push('\n');
            line_numbers.push(first_number + index);
        }
        text.push_str(&shorten(
            line,
            if index == last && last > 0 { 0 } else { MARGIN },
            if index == last { MARGIN } else { 0 },
        ));
    }
}

/// Keeps about `head` bytes from the start and `tail` from the end, if the text is much longer.
fn shorten(text: &str, head: usize, tail: usize) -> String {
    if text.len() <= head + tail + MARGIN {
        return printable(text).into_owned();
    }
    let (start, end) =
        (&text[..text.floor_char_boundary(head)], &text[text.floor_char_boundary(text.len() - tail)..]);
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
