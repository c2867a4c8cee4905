//! Where one declaration of a Haskell block ends and the next begins.

use crate::reading::token::Token;

/// The items of a block: each starts no further right than the first. None is empty.
pub(crate) fn items<'t, 'a>(tokens: &'t [Token<'a>]) -> Vec<&'t [Token<'a>]> {
    let margin = tokens.first().map_or(0, |first| first.column);
    tokens.chunk_by(|_, next| next.column > margin).collect()
}
