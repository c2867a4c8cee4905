//! Checking each suggested fix before it is shown.

use whilst_core::{Diagnostic, Fix, ParseError};

/// How much text may be read again in all. A fix that there is no time to check is not shown.
const BYTES_TO_REREAD: usize = 2 << 20;

/// Keeps the fixes that make `source` parse together. Else it keeps each that mends its own line and breaks nothing.
pub(crate) fn keep_sound(
    source: &str,
    errors: &mut [Diagnostic],
    parse: impl Fn(&str) -> Result<(), ParseError>,
) {
    let all: Vec<&Fix> = errors.iter().filter_map(|error| error.fix.as_ref()).collect();
    if all.is_empty() {
        return;
    }
    let mut trial = Trial { source, parse: &parse, bytes_left: BYTES_TO_REREAD };
    if trial.faulty_lines_after(&all).is_some_and(|lines| lines.is_empty()) {
        return;
    }

    let error_count = errors.len();
    for error in errors {
        let Some(fix) = &error.fix else { continue };
        let own_line = line_of(source, fix.span.start);
        let is_sound = match trial.faulty_lines_after(&[fix]) {
            Some(lines) => lines.len() < error_count && !lines.contains(&own_line),
            None => false,
        };
        if !is_sound {
            error.fix = None;
        }
    }
}

/// Tries fixes on a source, by reading it again.
struct Trial<'a> {
    source: &'a str,
    parse: &'a dyn Fn(&str) -> Result<(), ParseError>,
    bytes_left: usize,
}

impl Trial<'_> {
    /// The line of each error that the source has with these `fixes`. None if that cannot be found out.
    fn faulty_lines_after(&mut self, fixes: &[&Fix]) -> Option<Vec<usize>> {
        self.bytes_left = self.bytes_left.checked_sub(self.source.len())?;
        let text = applied(self.source, fixes)?;
        match (self.parse)(&text) {
            Ok(()) => Some(Vec::new()),
            Err(ParseError::Invalid(errors)) => {
                Some(errors.iter().map(|error| line_of(&text, error.span.start)).collect())
            }
            Err(ParseError::Limit(..)) => None,
        }
    }
}

/// `source` with the `fixes`, which are in order. None if two of them overlap.
fn applied(source: &str, fixes: &[&Fix]) -> Option<String> {
    let mut text = String::new();
    let mut copied = 0;
    for Fix { span, replacement } in fixes {
        text += source.get(copied..span.start as usize)?;
        text += replacement;
        copied = span.end as usize;
    }
    Some(text + source.get(copied..)?)
}

fn line_of(text: &str, position: u32) -> usize {
    text.bytes().take(position as usize).filter(|&byte| byte == b'\n').count()
}
