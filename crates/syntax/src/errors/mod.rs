//! Explaining a syntax error.
//!
//! A generated parser says only which token it refused, and which it would have taken. The functions of this folder
//! each recognise one usual slip from that, word it, and propose a repair so that reading can go on.

mod expected;
mod fallback;
mod foreign_symbols;
pub(crate) mod foreign_words;
mod misread_words;
mod punctuation;
mod site;
mod symbols;

use crate::fault::Fault;
use crate::layout::Layout;
use crate::token::Kind;
use site::Site;

/// The first of these that recognises the slip explains it.
const EXPLANATIONS: &[fn(&Site<'_, '_>) -> Option<Fault>] = &[
    symbols::program_parameters,
    symbols::square_brackets,
    symbols::unknown_symbol,
    misread_words::explain,
    punctuation::assignment_in_condition,
    punctuation::missing_then_or_do,
    punctuation::unclosed_parenthesis,
    punctuation::missing_assignment,
    punctuation::missing_operator,
    punctuation::missing_separator,
    punctuation::extra_separator,
];

/// Explains why the `refused` token cannot come where one of those `expected` should. None is the end of the text.
pub(crate) fn explain(layout: &Layout<'_>, refused: Option<Kind>, expected: Vec<String>) -> Fault {
    let site = Site::new(layout, refused, expected);
    let recognised = EXPLANATIONS.iter().find_map(|explanation| explanation(&site));
    recognised.unwrap_or_else(|| fallback::explain(&site))
}
