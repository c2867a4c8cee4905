//! All the passes that come before layout, in their order. The parser and the formatter both start from these tokens.

use whilst_core::{ParseOptions, Span};

use crate::attempt::Attempt;
use crate::form::Form;
use crate::lexer::Lexed;
use crate::style::Style;
use crate::sugar::{self, Decorations};
use crate::token::Token;
use crate::triple::Annotations;
use crate::words;

/// A source as the tokens that layout reads, and what was left out of those.
pub(crate) struct Prepared {
    pub(crate) tokens: Vec<Token>,
    pub(crate) comments: Vec<Span>,
    pub(crate) decorations: Decorations,
}

/// The tokens of `source`, without those of its `annotations`.
pub(crate) fn prepare(
    source: &str,
    form: Form,
    annotations: &Annotations,
    style: Style,
    options: &ParseOptions,
) -> Prepared {
    let Lexed { mut tokens, comments } = words::scan(source, form, style, options);
    annotations.cut_out_of(&mut tokens);
    let decorations = match Attempt::last_allowed(style, options) {
        Attempt::First => Decorations::default(),
        Attempt::Second => sugar::rewrite(&mut tokens, source),
    };
    Prepared { tokens, comments, decorations }
}
