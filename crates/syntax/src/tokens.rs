//! All the passes that come before layout.

use whilst_core::{ParseOptions, Span};

use crate::attempt::Attempt;
use crate::sugar::{self, TakenOut};
use crate::token::Token;
use crate::triple::Annotations;
use crate::{Form, Style, lexer, words};

/// A source as the tokens that layout reads, and what was left out of those.
pub(crate) struct Tokens {
    pub(crate) tokens: Vec<Token>,
    pub(crate) comments: Vec<Span>,
    pub(crate) taken_out: TakenOut,
}

impl Tokens {
    /// The tokens of `source` but for its `annotations`.
    pub(crate) fn of(
        source: &str,
        form: Form,
        annotations: &Annotations,
        style: Style,
        options: &ParseOptions,
    ) -> Tokens {
        let attempt = Attempt::last_allowed(style, options);
        let (mut tokens, comments) = lexer::lex(source, form.comments(options.settings.comments), attempt);
        words::classify(&mut tokens, source, style, options);
        annotations.cut_out_of(&mut tokens);
        let taken_out = if attempt == Attempt::Second {
            sugar::rewrite(&mut tokens, source)
        } else {
            TakenOut::default()
        };
        Tokens { tokens, comments, taken_out }
    }
}
