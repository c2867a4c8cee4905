//! Code between Markdown's fences.

use std::cmp::Reverse;

/// What starts a script, or a comment or a string of several lines, in the languages that students use.
const OPENERS: &[&str] =
    &["\"\"\"", "'''", "/*", "{-", "(*", "{|", "#|", "<<", "=begin", "=pod", "=head", "#!"];

struct Fence<'a> {
    indent: usize,
    /// Three or more backticks or tildes.
    marks: &'a str,
    language: &'a str,
}

impl Fence<'_> {
    fn on(line: &str) -> Option<Fence<'_>> {
        let text = line.trim_start_matches(' ');
        let mark = text.chars().next().filter(|mark| matches!(mark, '`' | '~'))?;
        let (marks, language) = text.split_at(text.len() - text.trim_start_matches(mark).len());
        (marks.len() >= 3 && !language.contains(mark)).then(|| Fence {
            indent: line.len() - text.len(),
            marks,
            language: language.trim(),
        })
    }

    fn is_closed_by(&self, line: &str) -> bool {
        Fence::on(line).is_some_and(|end| end.marks.starts_with(self.marks) && end.language.is_empty())
    }
}

/// The fenced blocks of a Markdown file, the longest first. The last need not be closed.
///
/// A program may be told in pieces, so first of all come the blocks in the language of the longest, joined.
pub(super) fn blocks(markdown: &str) -> Vec<String> {
    let (mut lines, mut blocks) = (markdown.lines(), Vec::<(&str, String)>::new());
    while let Some(fence) = lines.find_map(Fence::on) {
        let unindented = |line: &str| {
            let indent = line.len() - line.trim_start_matches(' ').len();
            format!("{}\n", &line[indent.min(fence.indent)..])
        };
        let code = lines.by_ref().take_while(|line| !fence.is_closed_by(line)).map(unindented).collect();
        blocks.push((fence.language, code));
    }
    blocks.retain(|(_, code)| !code.trim().is_empty());
    let language = blocks.iter().max_by_key(|(_, code)| code.len()).map_or("", |(language, _)| language);
    let pieces: Vec<&str> =
        blocks.iter().filter(|(own, _)| *own == language).map(|(_, code)| code.as_str()).collect();
    let joined = (pieces.len() > 1 && !language.is_empty()).then(|| pieces.concat());
    let mut blocks: Vec<String> = blocks.into_iter().map(|(_, code)| code).chain(joined).collect();
    blocks.sort_by_key(|code| Reverse(code.len()));
    blocks
}

/// As [`blocks`] for a source file. A fence that may be in a comment or a string belongs to the program.
pub(super) fn pasted_blocks(source: &str) -> Vec<String> {
    let before: String = source.split_inclusive('\n').take_while(|line| Fence::on(line).is_none()).collect();
    let may_be_quoted =
        OPENERS.iter().any(|opener| before.contains(opener)) || before.matches('"').count() % 2 == 1;
    // A derivation may draw its lines with tildes.
    let is_fence = before.trim().is_empty() || source[before.len()..].trim_start().starts_with('`');
    if !is_fence || may_be_quoted {
        return Vec::new();
    }
    let blocks = blocks(source);
    // Only the closing fence was copied.
    if blocks.is_empty() && !before.trim().is_empty() { vec![before] } else { blocks }
}
