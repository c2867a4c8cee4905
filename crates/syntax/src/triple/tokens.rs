//! The tokens in which annotations are looked for. They come before sugar is rewritten, which would also rewrite assertions.

use whilst_core::ParseOptions;

use crate::attempt::Attempt;
use crate::form::Form;
use crate::style::Style;
use crate::sugar::SUPERSCRIPTS;
use crate::token::{Kind, Token};
use crate::words;

pub(super) fn tokens_of(source: &str, options: &ParseOptions) -> Vec<Token> {
    let mut tokens = words::scan(source, Form::Triple, Style::Statements, options).tokens;
    // A triple may be set as a sentence.
    tokens.pop_if(|last| matches!(last.span.text(source), ";" | "."));
    if Attempt::last_allowed(Style::Statements, options) == Attempt::Second {
        mark_ends_of_statements(&mut tokens, source);
    }
    tokens
}

/// `x++`, `x--` and `[S]¹` end a statement, so an assertion may follow. The passes that know them come later.
fn mark_ends_of_statements(tokens: &mut [Token], source: &str) {
    for index in 1..tokens.len() {
        let next = tokens[index].span.text(source);
        if !matches!(next, "{" | "[" | "⦇" | "⦃" | ";") {
            continue;
        }

        let token = &mut tokens[index - 1];
        let text = &source[..token.span.end as usize];
        let is_step = text.ends_with("++") || text.ends_with("--");
        // `a[1/x]²[2/y]` is a power between two substitutions.
        if is_step || (ends_with_raised_label(text) && next != "[") {
            // Any kind will do that can end a statement.
            token.kind = Kind::Hole;
        }
    }
}

fn ends_with_raised_label(text: &str) -> bool {
    let before_label = text.trim_end_matches(|c| SUPERSCRIPTS.contains(c));
    before_label.len() < text.len() && before_label.ends_with(']')
}
