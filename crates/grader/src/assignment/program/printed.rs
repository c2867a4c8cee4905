//! The numbers and the words in what a program prints.
//!
//! Students may word their output freely, as in `The sum is 7`. So the numbers are picked out of it, with the help of
//! the program's strings, whose own digits are mostly wording.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use whilst_core::{Int, Program, Text};

/// Each string that could be taken for a number is looked for in each output, so their count is bounded.
const MOST_STRINGS: usize = 32;

/// A way in which a reader may find the numbers in an output. The examples are for
/// `print "Step 1 of x", 2, ": ", 7, " cm2"`.
#[derive(Clone, Copy, Default)]
pub(crate) enum Way {
    /// All but the digits within the words of a string: `[1, 2, 7]`.
    #[default]
    AsWritten,
    /// None from a string: `[2, 7]`.
    WithoutStrings,
    /// Those that no letter touches: `[1, 7]`.
    Apart,
}

impl Way {
    /// The plainest comes first.
    pub(crate) const ALL: [Way; 3] = [Way::AsWritten, Way::WithoutStrings, Way::Apart];
}

/// The numbers in one output, as each [`Way`] finds them.
#[derive(Clone, Debug)]
pub(crate) struct Numbers {
    as_written: Vec<Int>,
    without_strings: Vec<Int>,
    apart: Vec<Int>,
    /// Those that are no part of another number.
    whole: BTreeSet<Int>,
}

impl Numbers {
    pub(crate) fn found(&self, way: Way) -> &[Int] {
        match way {
            Way::AsWritten => &self.as_written,
            Way::WithoutStrings => &self.without_strings,
            Way::Apart => &self.apart,
        }
    }

    /// Whether the output has this number, and not just as a part of another. Neither `-7` nor `7.5` shows 7.
    pub(crate) fn shows(&self, number: &Int) -> bool {
        self.whole.contains(number)
    }
}

/// What the strings of a program tell about its output.
#[derive(Default)]
pub(super) struct Wording {
    /// Whether any string is a label, which can tell a reader what a number means.
    pub(super) has_labels: bool,
    /// The strings that could be taken for a part of the answer. The longest come first.
    misleading: Vec<String>,
}

impl Wording {
    pub(super) fn of(program: &dyn Program) -> Wording {
        let mut strings = strings_in(program);
        let has_labels =
            strings.iter().any(|string| string.contains(|c: char| c.is_alphabetic() || c == '='));

        strings.retain(|string| is_misleading(string));
        strings.sort_by_key(|string| (Reverse(string.len()), string.clone()));
        strings.dedup();
        strings.truncate(MOST_STRINGS);
        Wording { has_labels, misleading: strings }
    }

    pub(super) fn numbers(&self, output: &str) -> Numbers {
        let mut as_written = output.to_owned();
        let mut without_strings = output.to_owned();
        for string in &self.misleading {
            if string.contains(char::is_alphabetic) {
                as_written = as_written.replace(string, &without_words(string));
            }
            without_strings = without_strings.replace(string, " ");
        }
        Numbers {
            as_written: all_numbers(&as_written),
            without_strings: all_numbers(&without_strings),
            apart: numbers_apart(output),
            whole: whole_numbers(output),
        }
    }
}

fn strings_in(program: &dyn Program) -> Vec<String> {
    let mut strings: Vec<String> = Vec::new();
    let Some(tree) = program.tree() else { return strings };
    for node in tree.nodes() {
        if node.kind() == "string"
            && let Some((text, _)) = Text::quoted(node.text())
        {
            strings.push(text.plain());
        }
    }
    strings
}

/// Whether a string has a digit or a dash without being a number or a sign itself, as `"Enter 2 numbers"` has.
fn is_misleading(string: &str) -> bool {
    let is_number = string == "-" || Int::parse(string.trim()).is_some();
    !is_number && string.contains(|c: char| c.is_ascii_digit() || c == '-')
}

/// The integers that someone sees who has only the `output`, and not the program. `7.0` is 7, and `7.5` is none.
fn whole_numbers(output: &str) -> BTreeSet<Int> {
    let pieces = pieces(output);
    let is_digits = |piece: &str| piece.ends_with(|c: char| c.is_ascii_digit());
    let is_fraction = |piece: &str| is_digits(piece) && piece.contains(|c: char| c != '0');

    let mut all = BTreeSet::new();
    for (index, piece) in pieces.iter().enumerate() {
        let before = &pieces[..index];
        let after = &pieces[index + 1..];
        let follows_point = matches!(before, [.., units, "."] if is_digits(units));
        let has_fraction = matches!(after, [".", decimals, ..] if is_fraction(decimals));
        if follows_point || has_fraction {
            continue;
        }

        if let Some(number) = Int::parse(piece) {
            all.insert(number);
        }
        // The dash in `answer-7` may be a hyphen, so that shows 7 too.
        let follows_letter = before.last().is_some_and(|word| word.ends_with(char::is_alphabetic));
        if follows_letter && let Some(number) = piece.strip_prefix('-').and_then(Int::parse) {
            all.insert(number);
        }
    }
    all
}

/// Keeps of a string only the numbers that stand apart, and a sign for what follows: `Step 1 of x2 is -` gives `1 -`.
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

/// Cuts a text into integers, runs of letters, and single other characters.
///
/// `x=-12` gives `x`, `=` and `-12`. The dash in `3-4` is no sign.
pub(super) fn pieces(text: &str) -> Vec<&str> {
    let is_digit = |c: char| c.is_ascii_digit();
    let mut all = Vec::new();
    let mut rest = text;
    let mut follows_number = false;
    while let Some(first) = rest.chars().next() {
        let after = &rest[first.len_utf8()..];
        let is_sign = first == '-' && !follows_number && after.starts_with(is_digit);
        let is_number = is_sign || is_digit(first);
        let remainder = if is_number {
            after.trim_start_matches(is_digit)
        } else if first.is_alphabetic() {
            after.trim_start_matches(char::is_alphabetic)
        } else {
            after
        };

        all.push(&rest[..rest.len() - remainder.len()]);
        rest = remainder;
        follows_number = is_number;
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
