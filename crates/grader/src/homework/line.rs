//! Whether one line of a file is code or prose.
//!
//! A parser cannot tell, since broken code does not parse either, and must not be passed over as prose.

/// The words of specifications, which are no keywords of a program.
const ASSERTION_WORDS: &[&str] =
    &["dec", "decreases", "exists", "forall", "function", "iff", "implies", "inv", "invariant", "variant"];

/// How an assignment is written, here or elsewhere.
const ASSIGNMENT_SIGNS: &[&str] = &[":=", "<-", "←", "≔", "+=", "-=", "*="];

const RELATIONS: [char; 6] = ['=', '<', '>', '≤', '≥', '≠'];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Line {
    /// Nothing, or only a comment.
    Blank,
    /// It has words in a row, and is not built as a statement is.
    Sentence,
    /// It assigns, or starts or ends as code does.
    Code,
    /// Anything else, such as `QED`, `-----`, `input: a, b` or `x + 1`.
    Doubtful,
}

impl Line {
    pub(super) fn of(line: &str) -> Line {
        if line.trim().is_empty() || line.trim_start().starts_with("//") {
            return Line::Blank;
        }
        let line = &bare(line);
        if is_code(line) {
            Line::Code
        } else if has_words_in_a_row(line) {
            Line::Sentence
        } else {
            Line::Doubtful
        }
    }
}

fn is_code(line: &str) -> bool {
    let is_capitalised = line.starts_with(char::is_uppercase);

    // `Step 1: x := 0` is a heading, but `again: x := 0` is a statement with a label.
    if is_heading(line) && (is_capitalised || !assigns(line)) {
        return false;
    }

    let has_words = has_words_in_a_row(line);
    if has_words && (is_capitalised || line.ends_with('.')) {
        // It is written as a sentence, so it takes more to show that it is not one.
        return is_built_as_an_assignment(line);
    }
    assigns(line) || line.ends_with([';', '(', '{']) || (!has_words && starts_as_code(line))
}

/// Whether a line that passes for prose might be a faulty statement instead.
pub(super) fn could_be_code(line: &str) -> bool {
    let line = &bare(line);
    let (first_word, _) = split_word(line);
    let is_command = is_keyword(first_word) && !is_heading(line) && !line.ends_with(['.', '!', '?', ':']);
    let starts_in_lower_case = line.chars().find(|c| c.is_alphanumeric()).is_some_and(char::is_lowercase);
    starts_in_lower_case || is_command || assigns(line) || has_formula(line) || line.ends_with(';')
}

/// Whether it relates two things, as `0 <= r` does and `=== Answer ===` does not.
pub(super) fn has_formula(line: &str) -> bool {
    line.trim_matches(|c: char| !c.is_alphanumeric()).contains(RELATIONS)
}

/// Without its comment, and without what is in its strings.
fn bare(line: &str) -> String {
    let outside_strings: Vec<&str> = line.split('"').step_by(2).collect();
    let mut bare = outside_strings.join("\"\"");
    for opener in ["//", "#", "'", "/*", "(*"] {
        if let Some(start) = bare.find(opener) {
            bare.truncate(start);
        }
    }
    bare.trim().to_owned()
}

/// The first word, and the rest.
fn split_word(line: &str) -> (&str, &str) {
    let rest = line.trim_start_matches(|c: char| c.is_alphanumeric() || c == '_');
    line.split_at(line.len() - rest.len())
}

fn is_keyword(word: &str) -> bool {
    whilst_syntax::may_be_keyword(word) || ASSERTION_WORDS.contains(&word.to_lowercase().as_str())
}

/// Whether two plain words follow each other, as they never do in code.
fn has_words_in_a_row(line: &str) -> bool {
    let is_word = |word: &str| !word.is_empty() && word.chars().all(char::is_alphabetic) && !is_keyword(word);
    let words: Vec<&str> = line.split_whitespace().collect();
    let in_a_row = |pair: &[&str]| {
        let second = pair[1].trim_end_matches(['.', ',', ':', '!', '?']);
        // One letter does not count as the second, since a misspelt keyword stands before a name: `whle b < 1`.
        is_word(pair[0]) && is_word(second) && second.chars().count() > 1
    };
    words.windows(2).any(in_a_row)
}

/// Whether it is like `input: a, b`, `step 1` or `Part 2: the loop`.
fn is_heading(line: &str) -> bool {
    let (word, rest) = split_word(line);
    let rest = rest.trim_start();
    let after_number = rest.trim_start_matches(|c: char| c.is_ascii_digit());
    let is_numbered = after_number.len() < rest.len() && matches!(after_number, "" | "." | ")");
    let is_label = after_number.strip_prefix(':').is_some_and(|text| !text.trim_start().starts_with('='));
    !word.is_empty() && (is_numbered || is_label)
}

fn assigns(line: &str) -> bool {
    // A row of signs around a heading assigns nothing.
    let line = line.trim_start_matches(|c: char| !c.is_alphanumeric());
    ASSIGNMENT_SIGNS.iter().any(|sign| line.contains(sign))
}

/// True for `If a > 1 then a := a minus one`, but not for prose that quotes code: `Then r := 0 ends the loop.`
fn is_built_as_an_assignment(line: &str) -> bool {
    let Some((start, _)) = line.split_once(":=") else { return false };
    line.ends_with(';') || (!line.ends_with('.') && !has_words_in_a_row(start))
}

fn starts_as_code(line: &str) -> bool {
    let (first_word, rest) = split_word(line);
    let is_statement = is_keyword(first_word) && !first_word.starts_with(char::is_uppercase);
    is_statement || line.starts_with(['{', '}', ')']) || rest.trim_start().starts_with("= ")
}

#[cfg(test)]
mod tests {
    use super::{Line, could_be_code, has_formula};

    #[track_caller]
    fn assert_all(kind: Line, lines: &[&str]) {
        for line in lines {
            assert_eq!(Line::of(line), kind, "{line}");
        }
    }

    #[test]
    fn code_is_code_even_if_it_is_broken_or_of_another_course() {
        assert_all(Line::Code, &["x := 1", "x <- 1", "x = 1", "while a < b do (", "}", "again: x := 0"]);
        assert_all(Line::Code, &["If a > 1 then a := a minus one", "print \"the sum is\";"]);
    }

    #[test]
    fn sentences_are_prose_even_if_they_quote_code() {
        assert_all(Line::Sentence, &["Here is my answer", "Then r := 0 ends the loop.", "Part 2: the loop"]);
    }

    #[test]
    fn other_lines_are_blank_or_doubtful() {
        assert_all(Line::Blank, &["", "  \n", "// x := 1"]);
        assert_all(Line::Doubtful, &["QED", "-----", "input: a, b", "x + 1", "Step 1: x := 0"]);
    }

    #[test]
    fn prose_is_suspect_if_it_starts_or_relates_as_code_does() {
        assert!(could_be_code("swap them here") && could_be_code("Now a < b holds."));
        assert!(!could_be_code("That is all.") && !could_be_code("=== Answer ==="));
        assert!(has_formula("0 <= r") && !has_formula("=== Answer ==="));
    }
}
