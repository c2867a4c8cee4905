//! Choosing the code that a student has handed in between Markdown's fences.

use std::cmp::Reverse;

use whilst_syntax::fence::{self, Block, Fence};

/// What starts a script, or a comment or a string of several lines, in the languages that students use.
const OPENERS: &[&str] =
    &["\"\"\"", "'''", "/*", "{-", "(*", "{|", "#|", "<<", "=begin", "=pod", "=head", "#!"];

/// The code of each fenced block of a Markdown file, the longest first.
///
/// A program may be told in pieces with prose between them, so those pieces are also given joined.
pub(super) fn blocks(markdown: &str) -> Vec<String> {
    let mut blocks = fence::blocks(markdown);
    blocks.retain(|block| !block.code.trim().is_empty());
    let joined = joined_pieces(&blocks);

    let mut codes: Vec<String> = blocks.into_iter().map(|block| block.code).collect();
    if let Some(joined) = joined {
        codes.push(joined);
    }
    codes.sort_by_key(|code| Reverse(code.len()));
    codes
}

/// All blocks in the language of the longest, if that names one and there are several.
fn joined_pieces(blocks: &[Block<'_>]) -> Option<String> {
    let language = blocks.iter().max_by_key(|block| block.code.len())?.language;
    let pieces: Vec<&str> =
        blocks.iter().filter(|block| block.language == language).map(|block| block.code.as_str()).collect();
    if language.is_empty() || pieces.len() == 1 {
        return None;
    }
    Some(pieces.concat())
}

/// As [`blocks`] for a source file. A fence that may be in a comment or a string belongs to the program.
pub(super) fn pasted_blocks(source: &str) -> Vec<String> {
    let before: String = source.split_inclusive('\n').take_while(|line| Fence::on(line).is_none()).collect();
    let has_text_before = !before.trim().is_empty();

    let is_in_string = before.matches('"').count() % 2 == 1;
    if is_in_string || OPENERS.iter().any(|opener| before.contains(opener)) {
        return Vec::new();
    }
    // Below other text only backticks count, since a derivation may draw its lines with tildes.
    if has_text_before && !source[before.len()..].trim_start().starts_with('`') {
        return Vec::new();
    }

    let blocks = blocks(source);
    if blocks.is_empty() && has_text_before {
        // Only the closing fence was copied.
        return vec![before];
    }
    blocks
}
