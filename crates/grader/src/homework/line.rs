//! Whether one line of a file is code or prose.

/// The words of specifications, which are no keywords of a program.
const ASSERTION_WORDS: &[&str] =
    &["dec", "decreases", "exists", "forall", "function", "iff", "implies", "inv", "invariant", "variant"];

/// How an assignment is written, here or elsewhere.
const ASSIGNMENT_SIGNS: &[&str] = &[":=", "<-", "←", "≔", "+=", "-=", "*="];

const RELATIONS: [char; 6] = ['=', '<', '>', '≤', '≥', '≠'];

#[derive(Clone, Copy, PartialEq, Eq)]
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
        let has_words = has_words_in_a_row(line);
        let prose = if has_words { Line::Sentence } else { Line::Doubtful };
        let is_capitalised = line.starts_with(char::is_uppercase);
        let is_written_out = has_words && (is_capitalised || line.ends_with('.'));
        if is_heading(line) && (is_capitalised || !assigns(line)) {
            return prose;
        }
        let is_code = if is_written_out {
            is_built_as_an_assignment(line)
        } else {
            assigns(line) || line.ends_with([';', '(', '{']) || (!has_words && starts_as_code(line))
        };
        if is_code { Line::Code } else { prose }
    }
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
    let mut bare = line.split('"').step_by(2).collect::<Vec<&str>>().join("\"\"");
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

fn has_words_in_a_row(line: &str) -> bool {
    let is_word = |word: &str| !word.is_empty() && word.chars().all(char::is_alphabetic) && !is_keyword(word);
    let words: Vec<&str> = line.split_whitespace().collect();
    let in_a_row = |pair: &[&str]| {
        let second = pair[1].trim_end_matches(['.', ',', ':', '!', '?']);
        // A misspelt keyword stands before a name too, as in `whle b < 1`.
        is_word(pair[0]) && is_word(second) && second.chars().count() > 1
    };
    words.windows(2).any(in_a_row)
}

/// `input: a, b`, `step 1` or `Part 2: the loop`.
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

/// `If a > 1 then a := a minus one` is. Prose may quote code, as in `Then r := 0 ends the loop.`
fn is_built_as_an_assignment(line: &str) -> bool {
    let Some((start, _)) = line.split_once(":=") else { return false };
    line.ends_with(';') || (!line.ends_with('.') && !has_words_in_a_row(start))
}

fn starts_as_code(line: &str) -> bool {
    let (first_word, rest) = split_word(line);
    let is_statement = is_keyword(first_word) && !first_word.starts_with(char::is_uppercase);
    is_statement || line.starts_with(['{', '}', ')']) || rest.trim_start().starts_with("= ")
}
