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
use crate::Submission;

/// At each end of a file, how many doubtful lines next to the edge, and next to the code, are tried both ways.
const DOUBTFUL_LINES: usize = 2;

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

    /// What to say beside the `marks` for it. The reading may be to blame for lost points, or may have hidden a fault.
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
                && word.chars().count() > 2
                && word.chars().all(char::is_alphabetic)
        };
        let mut pairs = self.text.lines().zip(fuller.text.lines());
        pairs.all(|(own, full)| own.trim() == full.trim() || is_name(full.trim()))
    }

    /// How far a parser got in it.
    fn line_of(&self, error: &ParseError) -> usize {
        match error {
            ParseError::Invalid(errors) if let Some(first) = errors.first() => {
                Source { name: "", text: &self.text }.position(first.span).0
            }
            _ => 0,
        }
    }
}

/// Of the excerpts that cannot be read, the first in which the parser got furthest. Its error is likeliest to be the real one.
pub(super) fn furthest(errors: Vec<(&Excerpt, ParseError)>) -> Option<(&Excerpt, ParseError)> {
    errors.into_iter().min_by_key(|(excerpt, error)| Reverse(excerpt.line_of(error)))
}

/// The parts of a file that may be the work: all of it, and then ever less.
pub(super) fn excerpts(text: &str) -> Vec<Excerpt> {
    let lines: Vec<&str> = text.split_inclusive('\n').collect();
    let kinds: Vec<Line> = lines.iter().map(|line| Line::of(line)).collect();
    let written: Vec<usize> = (0..lines.len()).filter(|&index| kinds[index] != Line::Blank).collect();
    let is_prose = |index: &&usize| kinds[**index] != Line::Code;
    let above = written.iter().take_while(is_prose).count();
    let below = written.iter().rev().take_while(is_prose).count();

    let mut cuts: Vec<(usize, usize)> = Vec::new();
    for top in counts_to_try(above) {
        for bottom in counts_to_try(below) {
            if (1..written.len()).contains(&(top + bottom)) {
                cuts.push((top, bottom));
            }
        }
    }
    cuts.sort_by_key(|(top, bottom)| top + bottom);
    let mut all = vec![Excerpt::of(&lines, |_| true)];
    for (top, bottom) in cuts {
        let kept = written[top]..=written[written.len() - 1 - bottom];
        all.push(Excerpt::of(&lines, |index| kept.contains(&index)));
    }
    all
}

/// How many of the `most` lines of prose at one end to leave out.
fn counts_to_try(most: usize) -> BTreeSet<usize> {
    (0..=most.min(DOUBTFUL_LINES)).chain(most.saturating_sub(DOUBTFUL_LINES)..=most).collect()
}

/// A file as paragraphs of code, for one that has prose in its middle or holds several things.
pub(super) struct Paragraphs<'t> {
    lines: Vec<&'t str>,
    /// The lines of each.
    all: Vec<Range<usize>>,
}

impl<'t> Paragraphs<'t> {
    pub(super) fn of(text: &'t str) -> Paragraphs<'t> {
        let lines: Vec<&str> = text.split_inclusive('\n').collect();
        let kinds: Vec<Line> = lines.iter().map(|line| Line::of(line)).collect();
        let is_break = |index: usize| {
            let line = lines[index].trim();
            let is_heading = line.starts_with(['#', '`']) || (line.ends_with(':') && !line.contains(' '));
            matches!(kinds[index], Line::Blank | Line::Sentence)
                || (kinds[index] == Line::Doubtful && is_heading)
        };
        let mut all: Vec<Range<usize>> = Vec::new();
        for index in (0..lines.len()).filter(|&index| !is_break(index)) {
            match all.last_mut() {
                Some(last) if last.end == index && !may_part(lines[index - 1], lines[index]) => last.end += 1,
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

/// Whether one triple may end on a `line`, and another start on the `next`.
fn may_part(line: &str, next: &str) -> bool {
    line.trim_end().ends_with(['}', ']']) && next.starts_with(['{', '['])
}
