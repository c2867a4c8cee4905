//! Finding the inference rules in a student's file, and writing them as the text of a file of rules.
//!
//! TeX and Markdown are typeset as for derivations. `page` then walks what a reader sees, and `draft` puts each rule
//! together. Lines of plain text go through `plain`, which only leaves out the prose. Nothing here knows a grammar.

mod cells;
mod draft;
mod formula;
mod page;
mod plain;
mod sheet;
#[cfg(test)]
mod tests;

use whilst_core::{Limit, Monitor};

use super::tokens::{self, Token, has_command};
use super::{macros, markdown, typeset};
use crate::Files;
use crate::grammar::text::Text;
use page::PageReader;
use plain::PlainReader;
pub use sheet::{RuleSheet, SheetLine};

/// The most tokens that a document may come to. An answer has a few thousand.
const MOST_TOKENS: usize = 1 << 19;

/// The ways to read `source` as rules, the likeliest first.
///
/// There are two if it has an `\infer` and does not say from which package, since they order the arguments differently.
pub fn rule_sheets(source: &str, files: &Files<'_>, monitor: &Monitor) -> Result<Vec<RuleSheet>, Limit> {
    if source.len() > MOST_TOKENS {
        return Err(Limit::SourceBytes);
    }
    let Some(tokens) = markup_tokens(source) else { return Ok(vec![plain_sheet(source)]) };
    let tokens = macros::expand(tokens, MOST_TOKENS, monitor, files)?;

    let mut orders = vec![typeset::uses_mathpartir(&tokens)];
    if orders == [false] && tokens.iter().any(|token| token.command() == Some("infer")) {
        orders.push(true);
    }
    let mut sheets: Vec<RuleSheet> = Vec::new();
    for premises_first in orders {
        let (pieces, drawn) = typeset::rules(&tokens, premises_first, monitor)?;
        sheets.push(PageReader::new(&drawn).read(&pieces));
    }
    sheets.dedup();
    Ok(sheets)
}

/// None for plain text. A `#` alone makes no Markdown, since it also starts a comment among rules.
fn markup_tokens(source: &str) -> Option<Vec<Token>> {
    let is_comment = |line: &&str| line.trim_start().starts_with('#');
    let mut lines = source.lines().filter(|line| !is_comment(line));
    let has_tex = lines.clone().any(|line| has_command(Text::new(line)) || line.contains('$'));
    let has_code = lines.any(|line| line.contains('`') || line.starts_with("~~~"));

    if has_tex && !markdown::is_markdown(source) {
        Some(tokens::of_tex(source))
    } else if has_tex || has_code {
        Some(markdown::tokens(source))
    } else {
        None
    }
}

fn plain_sheet(source: &str) -> RuleSheet {
    let mut sheet = RuleSheet::default();
    let mut reader = PlainReader::default();
    for line in Text::new(source).lines() {
        reader.line(SheetLine::new(line.text.trim_end(), line.span()), &mut sheet);
    }
    reader.end_paragraph(&mut sheet);
    sheet
}
