//! Semantic tokens, by which an editor colours a text.

use whilst_api::editor::{Category, Lexeme};

use super::places::Places;

/// The editor is sent this list at the start. After that a token's type is an index into it.
pub(super) const TOKEN_TYPES: &[&str] =
    &["keyword", "variable", "number", "string", "comment", "operator", "function"];

const NO_MODIFIERS: usize = 0;

/// Five numbers for each token, or for each line of one: its line and its column relative to the last token's, its
/// length, its type and its modifiers.
pub(super) fn encode(lexemes: &[Lexeme], text: &str, places: &Places<'_>) -> Vec<usize> {
    let mut data: Vec<usize> = Vec::new();
    let mut last_line = 0;
    let mut last_column = 0;
    for lexeme in lexemes {
        let Some(token_type) = token_type(lexeme.category) else { continue };
        let mut offset = lexeme.span.start as usize;
        let end = text.floor_char_boundary(lexeme.span.end as usize);
        for piece in text.get(offset..end).unwrap_or("").split(['\n', '\r']) {
            if !piece.is_empty() {
                let line = places.line(offset);
                let column = places.column(offset);
                let shift = if line == last_line { column - last_column } else { column };
                let length = piece.encode_utf16().count();
                data.extend([line - last_line, shift, length, token_type, NO_MODIFIERS]);
                last_line = line;
                last_column = column;
            }
            offset += piece.len() + "\n".len();
        }
    }
    data
}

/// Its index among the [`TOKEN_TYPES`].
fn token_type(category: Category) -> Option<usize> {
    let name = match category {
        Category::Keyword => "keyword",
        Category::Name => "variable",
        Category::Procedure => "function",
        Category::Number => "number",
        Category::String => "string",
        Category::Comment => "comment",
        Category::Punctuation => return None,
        _ => "operator",
    };
    TOKEN_TYPES.iter().position(|&known| known == name)
}
