//! Telling a program or a proof from the name, the heading and the remarks around it.
//!
//! Prose is blanked out, so each line keeps its number. A line that looks like code is never left out,
//! so a syntax error stays one.

use std::collections::BTreeSet;
use std::ops::Range;

use whilst_core::ParseError;
use whilst_render::Source;

/// The words that may stand beside a name in a program or an assertion.
const KEYWORDS: &str = "abort and assert assume begin break call case catch const continue dec decreases div do done \
    downto elif else elsif end endif endwhile exists false fi for forall function halt havoc if iff implies in input \
    int inv invariant is let mod not od or output par print println proc procedure program read readln repeat res \
    resultis return skip step then throw to true try until val var variant while write writeln";

/// At each end of a file, how many doubtful lines next to the edge, and next to the code, are tried both ways.
const DOUBTFUL_LINES: usize = 2;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Line {
    /// Nothing, or only a comment.
    Blank,
    /// It has words in a row, as code never has.
    Sentence,
    /// It assigns, or starts or ends as code does.
    Code,
    /// Anything else, such as `QED`, `-----` or `x + 1`.
    Doubtful,
}

impl Line {
    fn of(line: &str) -> Line {
        let without_strings: String = line.split('"').step_by(2).collect::<Vec<&str>>().join("\"\"");
        let line = without_strings.split("//").next().unwrap_or_default().trim();
        let before_comment = line.split(['#', '\'']).next().unwrap_or_default();
        let before_comment = before_comment.split("/*").next().unwrap_or_default();
        let before_comment = before_comment.split("(*").next().unwrap_or_default();
        if line.is_empty() {
            Line::Blank
        } else if has_words_in_a_row(before_comment) {
            Line::Sentence
        } else if looks_like_code(before_comment.trim_end()) {
            Line::Code
        } else {
            Line::Doubtful
        }
    }
}

fn is_keyword(word: &str) -> bool {
    KEYWORDS.split_whitespace().any(|keyword| keyword == word)
}

fn has_words_in_a_row(line: &str) -> bool {
    let is_word = |word: &str| {
        !word.is_empty() && word.chars().all(char::is_alphabetic) && !is_keyword(&word.to_lowercase())
    };
    let words: Vec<&str> = line.split_whitespace().collect();
    let in_a_row = |pair: &[&str]| {
        let second = pair[1].trim_end_matches(['.', ',', ':', '!', '?']);
        // A misspelt keyword stands before a name too, as in `whle b < 1`.
        is_word(pair[0]) && is_word(second) && second.chars().count() > 1
    };
    words.windows(2).any(in_a_row)
}

fn looks_like_code(line: &str) -> bool {
    let after_word = line.trim_start_matches(|c: char| c.is_alphanumeric() || c == '_');
    let first_word = &line[..line.len() - after_word.len()];
    if first_word.starts_with(char::is_uppercase) && after_word.starts_with(": ") {
        return false;
    }
    is_keyword(first_word)
        || line.contains(":=")
        || line.starts_with(['{', '}', ')'])
        || line.ends_with([';', '(', '{'])
        || after_word.trim_start().starts_with("= ")
}

/// A file without some of its lines.
pub(super) struct Excerpt {
    pub(super) text: String,
    /// The numbers of those lines, apart from blank ones.
    left_out: Vec<usize>,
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
                excerpt.left_out.push(index + 1);
            }
        }
        excerpt
    }

    /// What to say beside a mark that is short of full, since the reading may be to blame.
    pub(super) fn note(&self, file_name: &str) -> Option<String> {
        match self.left_out[..] {
            [] => None,
            [line] => Some(format!("Line {line} of `{file_name}` was taken for prose, and passed over.")),
            [first, ..] => Some(format!(
                "{} lines of `{file_name}`, from line {first} on, were taken for prose, and passed over.",
                self.left_out.len()
            )),
        }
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
    pub(super) fn line_of(&self, error: &ParseError) -> usize {
        match error {
            ParseError::Invalid(errors) if let Some(first) = errors.first() => {
                Source { name: "", text: &self.text }.position(first.span).0
            }
            _ => 0,
        }
    }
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
