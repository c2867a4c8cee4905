//! All the passes that come before layout.

use whilst_core::{ParseOptions, Span};

use crate::additions::{self, TakenOut};
use crate::style::has_additions;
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
        let has_additions = has_additions(style, options);
        let (mut tokens, comments) =
            lexer::lex(source, form.comments(options.settings.comments), has_additions);
        words::classify(&mut tokens, source, style, options, has_additions);
        annotations.cut_out_of(&mut tokens);
        let taken_out =
            if has_additions { additions::rewrite(&mut tokens, source) } else { TakenOut::default() };
        Tokens { tokens, comments, taken_out }
    }
}
