//! Finding the derivations in a file, and transcribing each to the plain format.
//!
//! TeX and Markdown become `tokens`, whose `macros` are expanded. `typeset` works out what a reader would see, and
//! `paragraphs` turns that into lines and trees. Those, like the lines of a plain file, go to the `sorter`, which
//! groups them into derivations. Last, `scopes` gives each derivation the definitions that are meant for it.
//!
//! `rules` reads the same typeset page for inference rules, and `written` for trees of any other judgements.

mod blocks;
mod contents;
mod macros;
mod markdown;
mod paragraphs;
mod passage;
mod pieces;
mod rows;
mod rules;
mod scopes;
mod sorter;
mod symbols;
mod tokens;
mod transcript;
mod trees;
mod typeset;
mod written;

use whilst_core::{Limit, Span};
use whilst_syntax::fence::Fence;

use crate::grammar::text::Text;
use crate::read::grammar_of;
use crate::{Files, Problem};
pub(crate) use contents::Document;
use passage::Passage;
use pieces::Piece;
pub use rules::{RuleSheet, SheetLine, rule_sheets};
use sorter::Sorter;
use tokens::Token;
pub(crate) use transcript::{Doubt, Transcript};
use trees::Forest;
pub use written::{WrittenNode, WrittenTree};

/// About how much memory a character of a document takes on its way to a transcript.
const MEMORY_PER_CHARACTER: u64 = 128;

/// What ends the preamble.
const BODY: &str = "\\begin{document}";

impl Document {
    pub(crate) fn of_markup(
        source: &str,
        problem: &Problem<'_>,
        files: &Files<'_>,
    ) -> Result<Document, Limit> {
        let most = room_for(source, problem)?;
        let (pieces, mut forest) = page(source, problem, files)?;
        let mut sorter = Sorter::new(grammar_of(problem.language));
        paragraphs::sort(&pieces, &mut forest, &mut sorter)?;
        scopes::transcribe(sorter, most, problem.monitor)
    }

    pub(crate) fn of_plain_text(source: &str, problem: &Problem<'_>) -> Result<Document, Limit> {
        let (most, mut sorter) = (room_for(source, problem)?, Sorter::new(grammar_of(problem.language)));
        for line in Text::new(source).lines() {
            sorter.line(Passage::copied(line.before(line.text.trim_end().len())));
        }
        scopes::transcribe(sorter, most, problem.monitor)
    }

    pub(crate) fn has_justifications(&self) -> bool {
        self.derivations.iter().any(|derivation| !derivation.justifications.is_empty())
    }
}

/// Every formula of a file of plain text, Markdown or TeX, in order, with the premises that its layout gives it.
///
/// Formulas in rows without bars or indentation come one by one, since only their meaning tells what proves what.
pub fn written_trees(
    source: &str,
    problem: &Problem<'_>,
    files: &Files<'_>,
) -> Result<Vec<WrittenTree>, Limit> {
    room_for(source, problem)?;
    if !has_markup(source) {
        return Ok(written::trees(&Transcript::verbatim(source), problem));
    }
    let (pieces, mut forest) = page(source, problem, files)?;
    Ok(written::trees(&Transcript::new(&written::plain_text(&pieces, &mut forest)?), problem))
}

/// The path after `% !TeX root =`, by which a chapter names the file that has its preamble.
pub fn tex_root(source: &str) -> Option<&str> {
    source.lines().find_map(|line| {
        let (key, path) = line.strip_prefix('%')?.split_once('=')?;
        if passage::squeezed(key).eq_ignore_ascii_case("!texroot") { Some(path.trim()) } else { None }
    })
}

/// What a reader sees of TeX or Markdown.
fn page(source: &str, problem: &Problem<'_>, files: &Files<'_>) -> Result<(Vec<Piece>, Forest), Limit> {
    let mut tokens =
        if markdown::is_markdown(source) { markdown::tokens(source) } else { tokens::of_tex(source) };
    if !source.contains(BODY)
        && let Some(root) = tex_root(source).and_then(|path| files(path.rsplit('/').next()?))
    {
        let preamble = tokens::of_tex(&format!("{}{BODY}", root.split(BODY).next().unwrap_or_default()));
        tokens.splice(..0, preamble.into_iter().map(|token| Token { place: Span::default(), ..token }));
    }
    let expanded = macros::expand(tokens, room_for(source, problem)?, problem.monitor, files)?;
    let (pieces, mut forest) = typeset::document(&expanded, problem.monitor)?;
    forest.join_parts(&pieces);
    Ok((pieces, forest))
}

/// How many characters a document may come to.
fn room_for(source: &str, problem: &Problem<'_>) -> Result<usize, Limit> {
    let most = (problem.limits.memory_bytes / MEMORY_PER_CHARACTER).min(1 << 22) as usize;
    if source.len() > most { Err(Limit::Memory) } else { Ok(most) }
}

/// Whether a text is TeX or Markdown. A backslash alone may be a λ.
pub(crate) fn has_markup(source: &str) -> bool {
    tex_root(source).is_some()
        || source.lines().any(|line| {
            let line = Text::new(line).trim();
            let is_comment = line.text.starts_with("//") || line.text.starts_with('#');
            Fence::starting(line.text).is_some_and(|fence| fence.mark == '`')
                || line.text.starts_with("$$")
                || line.text.starts_with("> ")
                || (!is_comment && tokens::has_command(line))
        })
}
