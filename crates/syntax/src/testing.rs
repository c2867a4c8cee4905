//! What the tests of this crate share.

use whilst_core::ParseOptions;

use crate::token::Token;

/// The default options, changed by blank-separated settings such as `blocks=indented`.
pub(crate) fn options(settings: &str) -> ParseOptions {
    let mut options = ParseOptions::default();
    for setting in settings.split_whitespace() {
        let (key, value) = setting.split_once('=').unwrap();
        options.settings.set(key, value).unwrap();
    }
    options
}

/// Tokens as text. One that a pass has supplied shows as its kind, such as `<Then>`.
pub(crate) fn shown(tokens: &[Token], source: &str) -> String {
    let show = |token: &Token| match token.span.text(source) {
        "" => format!("<{:?}>", token.kind),
        text => text.to_owned(),
    };
    tokens.iter().map(show).collect::<Vec<String>>().join(" ")
}
