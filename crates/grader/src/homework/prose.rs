//! Telling a program or a proof from the name, the heading and the remarks around it.
//!
//! Prose is blanked out, so each line keeps its number. A line that looks like code is never left out,
//! so a syntax error stays one.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::ops::Range;

use whilst_core::ParseError;
use whilst_render::Source;

use super::line::{Line, could_be_code};
use super::view::line_of;
use crate::Submission;

/// Where the prose ends may be misjudged by this many lines. See [`counts_to_try`].
const DOUBTFUL_LINES: usize = 2;

/// A capitalised word with fewer letters than this, such as `X` or `Ok`, is taken for a variable.
const SHORTEST_NAME: usize = 3;

/// A file without some of its lines.
#[derive(Clone)]
pub(super) struct Excerpt {
    pub(super) text: String,
    /// Those lines, apart from blank ones.
    left_out: Vec<LeftOut>,
}

#[derive(Clone)]
struct LeftOut {
    number: usize,
    text: String,
}

impl Excerpt {
    /// The `lines` whose index it `keeps`, with an empty line for each of the others.
    fn of(lines: &[&str], keeps: impl Fn(usize) -> bool) -> Excerpt {
        let mut excerpt = Excerpt { text: String::new(), left_out: Vec::new() };
        for (index, line) in lines.iter().enumerate() {
            if keeps(index) {
                excerpt.text += line;
                continue;
            }
            excerpt.text.push('\n');
            if !line.trim().is_empty() {
                excerpt.left_out.push(LeftOut { number: index + 1, text: line.trim().to_owned() });
            }
        }
        excerpt
    }

    /// The lines that were left out as prose, and not as another piece of work.
    pub(super) fn prose(&self) -> impl Iterator<Item = &str> {
        self.left_out.iter().map(|line| line.text.as_str()).filter(|line| Line::of(line) != Line::Code)
    }

    /// A note on the lines that were left out, if that may have hidden a fault or cost some of the `marks`.
    pub(super) fn note(&self, file_name: &str, marks: &Submission) -> Option<String> {
        let is_suspect = |line: &&LeftOut| Line::of(&line.text) != Line::Code && could_be_code(&line.text);
        if let Some(LeftOut { number, .. }) = self.left_out.iter().find(is_suspect) {
            return Some(format!(
                "Line {number} of `{file_name}` was taken for prose and passed over, but could be code."
            ));
        }
        if marks.score >= marks.max_score {
            return None;
        }
        let first = self.left_out.first()?.number;
        Some(match self.left_out.len() {
            1 => format!("Line {first} of `{file_name}` was taken for prose, and passed over."),
            count => format!(
                "{count} lines of `{file_name}`, from line {first} on, were taken for prose, and passed over."
            ),
        })
    }

    /// Whether it is a `fuller` excerpt, but for lines of one capitalised word, such as `Answer` or `QED`.
    pub(super) fn lacks_only_names_of(&self, fuller: &Excerpt) -> bool {
        let is_name = |word: &str| {
            word.starts_with(char::is_uppercase)
                && word.chars().count() >= SHORTEST_NAME
                && word.chars().all(char::is_alphabetic)
        };
        let mut pairs = self.text.lines().zip(fuller.text.lines());
        pairs.all(|(line, full)| line.trim() == full.trim() || is_name(full.trim()))
    }

    /// The line that a parser had reached when it gave this `error`.
    fn line_reached(&self, error: &ParseError) -> usize {
        match error {
            ParseError::Invalid(errors) if let Some(first) = errors.first() => {
                line_of(first.span, Source { name: "", text: &self.text })
            }
            _ => 0,
        }
    }
}

/// Of the excerpts that cannot be read, the first in which the parser got furthest.
///
/// Its error is likeliest to be the real one.
pub(super) fn furthest(errors: Vec<(&Excerpt, ParseError)>) -> Option<(&Excerpt, ParseError)> {
    errors.into_iter().min_by_key(|(excerpt, error)| Reverse(excerpt.line_reached(error)))
}

/// The parts of a file that may be the work: all of it, and then ever less.
pub(super) fn excerpts(text: &str) -> Vec<Excerpt> {
    let lines: Vec<&str> = text.split_inclusive('\n').collect();
    let kinds: Vec<Line> = lines.iter().map(|line| Line::of(line)).collect();

    // Blank lines are not counted, so all counts here are of these lines.
    let written: Vec<usize> = (0..lines.len()).filter(|&index| kinds[index] != Line::Blank).collect();
    let is_prose = |index: &&usize| kinds[**index] != Line::Code;
    let prose_above = written.iter().take_while(is_prose).count();
    let prose_below = written.iter().rev().take_while(is_prose).count();

    let mut cuts: Vec<Cut> = Vec::new();
    for top in counts_to_try(prose_above) {
        for bottom in counts_to_try(prose_below) {
            // It must leave out something, but not everything.
            if (1..written.len()).contains(&(top + bottom)) {
                cuts.push(Cut { top, bottom });
            }
        }
    }
    cuts.sort_by_key(|cut| cut.top + cut.bottom);

    let mut all = vec![Excerpt::of(&lines, |_| true)];
    for Cut { top, bottom } in cuts {
        let kept = written[top]..=written[written.len() - 1 - bottom];
        all.push(Excerpt::of(&lines, |index| kept.contains(&index)));
    }
    all.extend(block_quote(&lines));
    all
}

/// What stands after the `>` of Markdown's block quotes, if the other lines have no code.
fn block_quote(lines: &[&str]) -> Option<Excerpt> {
    let is_quoted = |line: &str| line.trim_start().starts_with('>');
    let has_other_code = lines.iter().any(|line| !is_quoted(line) && Line::of(line) == Line::Code);
    if has_other_code || !lines.iter().any(|line| is_quoted(line)) {
        return None;
    }
    // A blank in place of the mark keeps the columns.
    let unmarked: Vec<String> = lines
        .iter()
        .map(|line| if is_quoted(line) { line.replacen('>', " ", 1) } else { line.to_string() })
        .collect();
    let unmarked: Vec<&str> = unmarked.iter().map(String::as_str).collect();
    Some(Excerpt::of(&unmarked, |index| is_quoted(lines[index])))
}

/// How many lines to leave out at each end of a file.
struct Cut {
    top: usize,
    bottom: usize,
}

/// How many of the lines of prose at one end to leave out: nearly none, or nearly all.
///
/// For nine lines, that is 0, 1 or 2, and 7, 8 or 9. To try every count would take a parse for each.
fn counts_to_try(prose_lines: usize) -> BTreeSet<usize> {
    let nearly_none = 0..=prose_lines.min(DOUBTFUL_LINES);
    let nearly_all = prose_lines.saturating_sub(DOUBTFUL_LINES)..=prose_lines;
    nearly_none.chain(nearly_all).collect()
}

/// A file as paragraphs of code, for one that has prose in its middle or holds several things.
pub(super) struct Paragraphs<'t> {
    lines: Vec<&'t str>,
    /// The indices of the lines of each paragraph.
    all: Vec<Range<usize>>,
}

impl<'t> Paragraphs<'t> {
    pub(super) fn of(text: &'t str) -> Paragraphs<'t> {
        let lines: Vec<&str> = text.split_inclusive('\n').collect();
        let kinds: Vec<Line> = lines.iter().map(|line| Line::of(line)).collect();

        let mut all: Vec<Range<usize>> = Vec::new();
        for index in (0..lines.len()).filter(|&index| !is_break(lines[index], kinds[index])) {
            match all.last_mut() {
                Some(last) if last.end == index && !may_part_triples(lines[index - 1], lines[index]) => {
                    last.end += 1
                }
                _ => all.push(index..index + 1),
            }
        }
        all.retain(|paragraph| kinds[paragraph.clone()].contains(&Line::Code));
        Paragraphs { lines, all }
    }

    pub(super) fn count(&self) -> usize {
        self.all.len()
    }

    /// The file with nothing but some of them.
    pub(super) fn excerpt(&self, chosen: Range<usize>) -> Excerpt {
        let chosen = &self.all[chosen];
        Excerpt::of(&self.lines, |index| chosen.iter().any(|paragraph| paragraph.contains(&index)))
    }
}

/// Whether a `line` of this `kind` ends a paragraph of code and belongs to none.
fn is_break(line: &str, kind: Line) -> bool {
    match kind {
        Line::Blank | Line::Sentence => true,
        Line::Code => false,
        // Markdown's headings and fences do, and so does a label such as `Answer:`.
        Line::Doubtful => {
            let line = line.trim();
            line.starts_with(['#', '`']) || (line.ends_with(':') && !line.contains(' '))
        }
    }
}

/// Whether one triple may end on a `line`, and another start on the `next`.
fn may_part_triples(line: &str, next: &str) -> bool {
    line.trim_end().ends_with(['}', ']']) && next.starts_with(['{', '['])
}

#[cfg(test)]
mod tests {
    use super::{Paragraphs, excerpts};

    fn texts(file: &str) -> Vec<String> {
        excerpts(file).into_iter().map(|excerpt| excerpt.text).collect()
    }

    #[test]
    fn prose_at_the_ends_is_blanked_and_the_lines_keep_their_numbers() {
        let file = "My answer\nx := 1\nThat is all.\n";
        assert_eq!(texts(file), [file, "My answer\nx := 1\n\n", "\nx := 1\nThat is all.\n", "\nx := 1\n\n"]);
    }

    #[test]
    fn a_block_quote_is_the_work_unless_there_is_code_beside_it() {
        let quoted = texts("Here is my answer.\n> x := 1;\n> y := x > 0\n");
        assert_eq!(quoted.last().unwrap(), "\n  x := 1;\n  y := x > 0\n");

        let continued = "y := x\n  > 0\n";
        assert!(texts(continued).iter().all(|text| text.contains("y := x")));
    }

    #[test]
    fn code_is_never_left_out_even_if_it_is_broken() {
        let file = "x := := 1;\nHere is more.\ny := (\n";
        assert_eq!(texts(file), [file]);
    }

    #[test]
    fn triples_are_paragraphs_of_their_own() {
        let paragraphs =
            Paragraphs::of("First try:\n{ a } x := 1 { b }\n{ a } x := 2 { b }\n\nThat is all.\n");
        assert_eq!(paragraphs.count(), 2);
        assert_eq!(paragraphs.excerpt(1..2).text, "\n\n{ a } x := 2 { b }\n\n\n");
    }
}
