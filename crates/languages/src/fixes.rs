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
    let mut allowance = BYTES_TO_REREAD;
    let mut errors_after = |fixes: &[&Fix]| {
        allowance = allowance.checked_sub(source.len())?;
        let text = applied(source, fixes)?;
        match parse(&text) {
            Ok(()) => Some(Vec::new()),
            Err(ParseError::Invalid(errors)) => {
                Some(errors.iter().map(|error| line_of(&text, error.span.start)).collect())
            }
            Err(ParseError::Limit(..)) => None,
        }
    };
    let all: Vec<&Fix> = errors.iter().filter_map(|error| error.fix.as_ref()).collect();
    if all.is_empty() || errors_after(&all).is_some_and(|lines| lines.is_empty()) {
        return;
    }
    let count = errors.len();
    for error in errors {
        error.fix.take_if(|fix| {
            let own = line_of(source, fix.span.start);
            !errors_after(&[fix])
                .is_some_and(|lines: Vec<usize>| lines.len() < count && !lines.contains(&own))
        });
    }
}

/// None if two of the fixes overlap.
fn applied(source: &str, fixes: &[&Fix]) -> Option<String> {
    let (mut text, mut copied) = (String::new(), 0);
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
