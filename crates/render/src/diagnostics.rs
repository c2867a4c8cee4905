//! Errors and warnings, shown in their source.

use std::ops::Range;

use codespan_reporting::diagnostic::{self, Label};
use codespan_reporting::term::termcolor::Buffer;
use codespan_reporting::term::{self, Chars, Config};
use whilst_core::{Diagnostic, Fix, Severity, Span};

use crate::excerpt::{Excerpt, MARGIN, MOST_LINES, line_end, line_start};
use crate::printable::printable;

/// A longer line is not repeated to show a fix in it.
const LONGEST_FIXED_LINE: usize = 3 * MARGIN;

/// A program's text, and what to call it.
#[derive(Clone, Copy, Debug)]
pub struct Source<'a> {
    /// Its path, or something like `<stdin>`.
    pub name: &'a str,
    /// The decoded text.
    pub text: &'a str,
}

impl Source<'_> {
    /// The line and the column at which `span` starts, both counting from 1.
    pub fn position(&self, span: Span) -> (usize, usize) {
        let offset = self.text.floor_char_boundary(span.start as usize);
        let line = self.text[..offset].matches('\n').count() + 1;
        let column = self.text[line_start(self.text, offset)..offset].chars().count() + 1;
        (line, column)
    }

    /// The diagnostic with its lines of source, as a compiler prints it.
    pub fn show(&self, diagnostic: &Diagnostic, ascii: bool, color: bool) -> String {
        let (excerpt, labels) = self.labelled_excerpt(diagnostic);
        let severity = match diagnostic.severity {
            Severity::Error => diagnostic::Severity::Error,
            Severity::Warning => diagnostic::Severity::Warning,
        };
        let mut report = diagnostic::Diagnostic::new(severity)
            .with_message(printable(&diagnostic.message))
            .with_labels(labels);
        if let Some(help) = self.help(diagnostic) {
            report.notes.push(help);
        }

        let chars = if ascii { Chars::ascii() } else { Chars::box_drawing() };
        let config = Config { chars, ..Config::default() };
        let mut buffer = if color { Buffer::ansi() } else { Buffer::no_color() };
        let shown = match term::emit_to_write_style(&mut buffer, &config, &excerpt, &report) {
            Ok(()) => String::from_utf8_lossy(buffer.as_slice()).into_owned(),
            Err(_) => format!("error: {}\n", printable(&diagnostic.message)),
        };
        if ascii { shown.replace('…', "...") } else { shown }
    }

    /// The lines that a diagnostic points at, and the words for each of its places in them.
    fn labelled_excerpt(&self, diagnostic: &Diagnostic) -> (Excerpt, Vec<Label<()>>) {
        let mut places = vec![self.underlined(diagnostic.span)];
        for (span, _) in &diagnostic.related {
            places.push(self.underlined(*span));
        }
        let (_, column) = self.position(diagnostic.span);
        let excerpt = Excerpt::new(self.name, self.text, &places, column);

        let main = Label::primary((), excerpt.range(&places[0]));
        let mut labels = vec![main.with_message(printable(&diagnostic.label))];
        for (place, (_, words)) in places[1..].iter().zip(&diagnostic.related) {
            labels.push(Label::secondary((), excerpt.range(place)).with_message(printable(words)));
        }
        (excerpt, labels)
    }

    /// The bytes to underline for a span: all of it, or its first line if it has many.
    fn underlined(&self, span: Span) -> Range<usize> {
        let start = self.text.floor_char_boundary(span.start as usize);
        let end = self.text.floor_char_boundary(span.end.max(span.start) as usize);
        let line_breaks = self.text[start..end].matches('\n').take(MOST_LINES).count();
        if line_breaks < MOST_LINES { start..end } else { start..line_end(self.text, start) }
    }

    /// The advice, with the line as it would be after following it.
    fn help(&self, diagnostic: &Diagnostic) -> Option<String> {
        let mut help = format!("help: {}", diagnostic.help.as_ref()?);
        if let Some(fix) = &diagnostic.fix
            && let Some(line) = self.fixed_line(fix)
        {
            help += &format!("\n      {line}");
        }
        Some(printable(&help).into_owned())
    }

    fn fixed_line(&self, fix: &Fix) -> Option<String> {
        let place = self.underlined(fix.span);
        let before = &self.text[line_start(self.text, place.start)..place.start];
        let mut after = &self.text[place.end..line_end(self.text, place.end)];
        if fix.replacement.ends_with(' ') {
            after = after.trim_start();
        }
        if before.len() + after.len() >= LONGEST_FIXED_LINE {
            return None;
        }
        let line = format!("{before}{}{after}", fix.replacement).trim().to_owned();
        if line.is_empty() { None } else { Some(line) }
    }
}
