//! A rule of a dialect's table, rewritten in a course's notation.
//!
//! A table writes `⟨S₁, s⟩ ⇓ s′`. A course that has other letters and arrows sees `⟨c₁, σ⟩ → σ′`.

use serde_json::{Value as Json, json};
use whilst_core::{INPUT, Notation, OUTPUT, Rule};

use crate::role::Role;
use crate::writer::{Line, Markup, Writer};

/// Words that are English, or stand for an operator, where a rule uses them.
const PLAIN_WORDS: &[&str] = &["op", "rel", "dom", "newline"];

/// The only keywords that a side condition mentions. Its `is` and `or` are English.
const KEYWORDS_IN_CONDITIONS: &[&str] = &["true", "false", "var", "proc", "val", "res", "throw", "halt"];

/// A rule in some markup and notation.
pub(crate) struct Schema {
    pub(crate) name: Line,
    pub(crate) premises: Vec<Line>,
    pub(crate) conclusion: Line,
    pub(crate) condition: Option<Line>,
}

impl Schema {
    pub(crate) fn new(rule: &Rule, markup: Markup, notation: &Notation) -> Schema {
        let mut writer = Writer::new(markup, notation);
        writer.rule(rule);
        Schema {
            name: writer.take(),
            premises: rule.premises.iter().map(|premise| formula(premise, &mut writer)).collect(),
            conclusion: formula(rule.conclusion, &mut writer),
            condition: rule.condition.map(|condition| side_condition(condition, &mut writer)),
        }
    }

    pub(crate) fn premises_with(&self, separator: &str) -> String {
        self.premises_text().join(separator)
    }

    fn premises_text(&self) -> Vec<&str> {
        self.premises.iter().map(|premise| premise.text.as_str()).collect()
    }

    pub(crate) fn json(&self, name: &str) -> Json {
        json!({
            "name": name,
            "premises": self.premises_text(),
            "conclusion": self.conclusion.text,
            "condition": self.condition.as_ref().map(|condition| &condition.text),
        })
    }
}

/// A judgement or a phrase, in which nearly every word is a keyword.
pub(crate) fn formula(text: &str, writer: &mut Writer<'_>) -> Line {
    rewrite(text, |word| !PLAIN_WORDS.contains(&word), writer)
}

/// A side condition, in which nearly every word is English.
pub(crate) fn side_condition(text: &str, writer: &mut Writer<'_>) -> Line {
    rewrite(text, |word| KEYWORDS_IN_CONDITIONS.contains(&word), writer)
}

fn rewrite(text: &str, is_keyword: impl Fn(&str) -> bool, writer: &mut Writer<'_>) -> Line {
    let notation = writer.notation;
    let mut rest = text;
    while let Some(token) = take_token(&mut rest) {
        match token {
            " " => writer.space(),
            "⟨" | "⟩" if !notation.angle_brackets => {}
            "⇓" => writer.symbol(&notation.big_arrow),
            "⇒" => writer.symbol(&notation.small_arrow),
            INPUT | OUTPUT => writer.write(Role::Name, token),
            _ if !token.starts_with(is_letter) => writer.symbol(token),
            _ if token.chars().count() == 1 => metavariable(token, &mut rest, writer),
            _ if is_keyword(token) => writer.write(Role::Keyword, token),
            _ => writer.write(Role::Words, token),
        }
    }
    writer.take()
}

fn is_letter(c: char) -> bool {
    c.is_ascii_alphabetic() || matches!(c, 'σ' | 'ℓ' | 'Γ')
}

/// Removes a word or a symbol from the front of `text`.
fn take_token<'t>(text: &mut &'t str) -> Option<&'t str> {
    const LONG_SYMBOLS: [&str; 4] = [INPUT, OUTPUT, ":=", "=="];

    let first = text.chars().next()?;
    let length = if is_letter(first) {
        text.find(|c| !is_letter(c)).unwrap_or(text.len())
    } else if let Some(symbol) = LONG_SYMBOLS.iter().find(|symbol| text.starts_with(**symbol)) {
        symbol.len()
    } else {
        first.len_utf8()
    };
    let (token, rest) = text.split_at(length);
    *text = rest;
    Some(token)
}

/// Writes the course's form of `letter`, with the index and the primes that it removes from the front of `rest`.
fn metavariable(letter: &str, rest: &mut &str, writer: &mut Writer<'_>) {
    let mut index: Option<u64> = None;
    while let Some(number) = take_one_of(rest, &['₀', '₁', '₂', '₃', '₄', '₅', '₆', '₇', '₈', '₉'])
    {
        index = Some(index.unwrap_or(0).saturating_mul(10).saturating_add(number as u64 - 1));
    }
    let primes = take_one_of(rest, &['′', '″', '‴']).unwrap_or(0);
    let notation = writer.notation;
    let letter = match letter {
        "s" | "σ" => &notation.state_letter,
        "S" | "e" => &notation.term_letter,
        other => other,
    };
    writer.meta(letter, index, primes);
}

/// Removes one of `marks` from the front of `text`, and tells which, counting from 1.
fn take_one_of(text: &mut &str, marks: &[char]) -> Option<usize> {
    for (&mark, number) in marks.iter().zip(1..) {
        if let Some(rest) = text.strip_prefix(mark) {
            *text = rest;
            return Some(number);
        }
    }
    None
}
