//! The numbers and the words in what a program prints.

use std::cmp::Reverse;

use whilst_core::{Int, Program, Text};

/// Each string that could be taken for a number is looked for in each output, so their count is bounded.
const MOST_STRINGS: usize = 32;

/// What the strings of a program tell about its output.
#[derive(Default)]
pub(super) struct Wording {
    /// Whether any string is a label, which can tell a reader what a number means.
    pub(super) has_labels: bool,
    /// Those with a digit or a dash that are no number themselves, such as `"Enter 2 numbers"`. The longest come first.
    misleading: Vec<String>,
}

impl Wording {
    pub(super) fn of(program: &dyn Program) -> Wording {
        let Some(tree) = program.tree() else { return Wording::default() };
        let mut strings: Vec<String> = tree
            .nodes()
            .filter(|node| node.kind() == "string")
            .filter_map(|node| Some(Text::quoted(node.text())?.0.plain()))
            .collect();
        let has_labels =
            strings.iter().any(|string| string.contains(|c: char| c.is_alphabetic() || c == '='));
        strings.retain(|string| {
            let is_number = string == "-" || Int::parse(string.trim()).is_some();
            !is_number && string.contains(|c: char| c.is_ascii_digit() || c == '-')
        });
        strings.sort_by_key(|string| (Reverse(string.len()), string.clone()));
        strings.dedup();
        strings.truncate(MOST_STRINGS);
        Wording { has_labels, misleading: strings }
    }

    /// The ways in which a reader may find the numbers in `output`, the plainest first.
    /// For `print "Step 1 of x", 2, ": ", 7, " cm2"` they give `[1, 2, 7]`, `[2, 7]` and `[1, 7]`.
    pub(super) fn numbers(&self, output: &str) -> Vec<Vec<Int>> {
        let mut as_written = output.to_owned();
        let mut without_strings = output.to_owned();
        for string in &self.misleading {
            if string.contains(char::is_alphabetic) {
                as_written = as_written.replace(string, &without_words(string));
            }
            without_strings = without_strings.replace(string, " ");
        }
        vec![all_numbers(&as_written), all_numbers(&without_strings), numbers_apart(output)]
    }
}

/// Of a string, only the numbers that stand apart, and a sign for what follows.
fn without_words(string: &str) -> String {
    let numbers: String = numbers_apart(string).iter().map(|number| format!("{number} ")).collect();
    let sign = if string.ends_with(" -") { "-" } else { "" };
    format!(" {numbers}{sign}")
}

/// The integers that no letter touches.
fn numbers_apart(text: &str) -> Vec<Int> {
    text.split(|c: char| !c.is_alphanumeric() && c != '-').filter_map(Int::parse).collect()
}

fn all_numbers(text: &str) -> Vec<Int> {
    pieces(text).into_iter().filter_map(Int::parse).collect()
}

/// `text` cut at both ends of each integer and each run of letters. The dash in `3-4` is no sign.
pub(super) fn pieces(text: &str) -> Vec<&str> {
    let is_digit = |c: char| c.is_ascii_digit();
    let mut all = Vec::new();
    let mut rest = text;
    let mut follows_number = false;
    while let Some(first) = rest.chars().next() {
        let after = &rest[first.len_utf8()..];
        let is_sign = first == '-' && !follows_number && after.starts_with(is_digit);
        follows_number = is_sign || is_digit(first);
        let remainder = if follows_number {
            after.trim_start_matches(is_digit)
        } else if first.is_alphabetic() {
            after.trim_start_matches(char::is_alphabetic)
        } else {
            after
        };
        all.push(&rest[..rest.len() - remainder.len()]);
        rest = remainder;
    }
    all
}

/// The words of `output` with one blank between each two. A number is a word, whatever touches it.
pub(super) fn words(output: &str) -> String {
    let set_apart = |piece: &str| match Int::parse(piece) {
        Some(_) => format!(" {piece} "),
        None => piece.to_owned(),
    };
    let spaced: String = pieces(output).into_iter().map(set_apart).collect();
    spaced.split_whitespace().collect::<Vec<&str>>().join(" ")
}
