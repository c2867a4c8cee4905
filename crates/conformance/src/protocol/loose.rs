//! Reading an answer that is not in the format asked for, where its meaning is beyond doubt.
//!
//! A student who prints `x = 3` for `{x → 3}` loses the points for the format, and not those for the semantics.

use std::collections::HashMap;
use std::sync::LazyLock;

use regex_lite::Regex;

use super::read::parse_value;
use super::settings::Output;
use super::wording::Wording;
use crate::behaviour::{Behaviour, Configuration, Entries};
use crate::{Answer, Ending};

/// From what Python and JavaScript print, and from other words for the same things, to the protocol's JSON.
const TO_JSON: &[(&str, &str)] = &[
    ("'", "\""),
    (r"([{,]\s*)([A-Za-z_]\w*)\s*:([^=])", r#"$1"$2":$3"#),
    (r"\bTrue\b", "true"),
    (r"\bFalse\b", "false"),
    (r"\bNone\b", "null"),
    (r#"(?i)"(store|state|env|environment|memory|variables|vars|result)"\s*:\s*\{"#, r#""store":{"#),
    (r#""result"\s*:"#, r#""value":"#),
    (r#""trace"\s*:\s*\["#, r#""steps":["#),
    (r#""status"\s*:\s*""#, r#""outcome":""#),
    (r#"(?i)("outcome"\s*:\s*)"(terminated|ok|success|done|normal)""#, r#"$1"terminated""#),
    (r#"("reason"\s*:\s*)"[^"]*""#, "${1}null"),
];

/// Arrows that would be taken for a sign or a word: in ASCII, and as Haskell and JSON escape them.
const MAPS_TO: &[&str] = &["->", "\\8594", "\\u2192"];
const STEPS_TO: &[&str] = &["⇒", "=>", "⟹", "⟶", "→", "->", "\\8658", "\\u21d2"];

/// A store that stands beside one of these is no result.
const COMPLAINTS: &[&str] = &["error", "exception", "unexpected", "invalid", "left", "stuck"];

/// The word before a colon is a label only if it has this many letters. A shorter one may be a variable whose value
/// cannot be read.
const SHORTEST_LABEL: usize = 4;

/// A store that was found in a text.
pub(crate) struct FoundStore<'a> {
    before: &'a str,
    store: Entries,
    after: &'a str,
}

impl Wording<'_> {
    /// What an interpreter meant to say about `program`, in the words that it should have used.
    pub(crate) fn read_loosely(&self, printed: &str, program: &str) -> Option<Answer> {
        if self.protocol.output == Output::Json {
            if let Some(answer) = self.read_json(&as_json(printed)) {
                return Some(answer);
            }
            if mentions(printed, &["stuck"]) && !self.protocol.small_step {
                return Some(Answer::bare(Ending::Stuck(None)));
            }
        }
        let behaviour = if self.protocol.small_step {
            self.loose_trace(printed, program)?
        } else {
            loose_result(printed)?
        };
        Some(self.answer(&behaviour))
    }

    /// A step for each line that ends in a store.
    fn loose_trace(&self, printed: &str, program: &str) -> Option<Behaviour> {
        // Reading a term is slow, and a long trace has few different ones.
        let mut terms: HashMap<&str, Option<String>> = HashMap::new();
        let mut steps = Vec::new();
        for FoundStore { before, store, .. } in printed.lines().filter_map(last_store) {
            let term = terms.entry(before).or_insert_with(|| self.loose_term(before));
            steps.push(Configuration { term: term.clone(), store });
        }
        let last = steps.last()?.clone();

        // The configuration that a run starts from is no step.
        let start = Configuration { term: self.reprinted(program), store: Vec::new() };
        if steps.first() == Some(&start) {
            steps.remove(0);
        }
        let value = last.term.as_deref().and_then(parse_value);
        Some(Behaviour { steps, value, store: last.store, ..Behaviour::bare(Ending::Result) })
    }

    /// The term in what stands before a step's store; None if it is a bare state.
    fn loose_term(&self, before: &str) -> Option<String> {
        let mut text = before;
        for arrow in STEPS_TO {
            text = text.rsplit(arrow).next().unwrap_or(text);
        }
        let text = text.trim().trim_start_matches(['⟨', '<']).trim_end_matches([',', '|']).trim();
        let term = text.replace("True", "true").replace("False", "false");

        if let Some(reprinted) = self.reprinted(&term) {
            return Some(reprinted);
        }
        // The term and the store may be printed as a pair, whose bracket is then left over.
        if let Some(reprinted) = term.strip_prefix('(').and_then(|inner| self.reprinted(inner)) {
            return Some(reprinted);
        }
        if term.is_empty() { None } else { Some(term) }
    }
}

fn loose_result(printed: &str) -> Option<Behaviour> {
    let FoundStore { before, store, after } = last_store(printed).or_else(|| unbracketed_store(printed))?;
    if mentions(before, COMPLAINTS) || mentions(after, COMPLAINTS) {
        return None;
    }
    // The program's value is the nearest one before the store on its line, or else the first after it.
    let start_of_line = before.rsplit('\n').next().unwrap_or_default();
    let value = words(start_of_line).iter().rev().chain(&words(after)).find_map(|word| parse_value(word));
    Some(Behaviour { value, store, ..Behaviour::bare(Ending::Result) })
}

/// The last store in brackets.
pub(crate) fn last_store(text: &str) -> Option<FoundStore<'_>> {
    let (before, rest) = text.rsplit_once(['{', '['])?;
    let (inside, after) = rest.split_once(['}', ']'])?;
    Some(FoundStore { before, store: entries(inside)?, after })
}

/// A store without brackets, perhaps after a label such as `Final store:`.
fn unbracketed_store(text: &str) -> Option<FoundStore<'_>> {
    if let Some(store) = entries(text)
        && (!store.is_empty() || text.trim().is_empty())
    {
        return Some(FoundStore { before: "", store, after: "" });
    }
    let (label, rest) = text.split_once(':')?;
    let is_label =
        label.trim().len() >= SHORTEST_LABEL && label.chars().all(|c| c.is_alphabetic() || c.is_whitespace());
    let is_assignment = rest.starts_with('=');
    if !is_label || is_assignment {
        return None;
    }
    Some(FoundStore { before: label, store: entries(rest)?, after: "" })
}

/// Names, each with its value and perhaps a constructor such as `IntVal` between them; and nothing else.
fn entries(text: &str) -> Option<Entries> {
    let mut words = words(text).into_iter();
    let mut entries = Entries::new();
    while let Some(name) = words.next() {
        if !name.starts_with(char::is_alphabetic) {
            return None;
        }
        let next = words.next()?;
        let is_constructor = next.len() > 1 && next.starts_with(char::is_uppercase);
        let value = match parse_value(&next) {
            Some(value) => value,
            None if is_constructor => parse_value(&words.next()?)?,
            None => return None,
        };
        entries.push((name, value));
    }
    entries.sort();
    let has_a_name_twice = entries.windows(2).any(|pair| pair[0].0 == pair[1].0);
    if has_a_name_twice { None } else { Some(entries) }
}

/// The names and numerals of a text, without the punctuation between them.
fn words(text: &str) -> Vec<String> {
    let mut text = text.replace('−', "-");
    for arrow in MAPS_TO {
        text = text.replace(arrow, " ");
    }
    let is_punctuation = |c: char| !c.is_ascii_alphanumeric() && !"_-.+".contains(c);
    text.split(is_punctuation).filter(|word| !word.is_empty()).map(str::to_owned).collect()
}

/// Whether a word of the text ends in one of those `wanted`, as `ValueError` ends in `error`.
fn mentions(text: &str, wanted: &[&str]) -> bool {
    let text = text.to_ascii_lowercase();
    text.split(|c: char| !c.is_alphanumeric()).any(|word| wanted.iter().any(|wanted| word.ends_with(wanted)))
}

fn as_json(printed: &str) -> String {
    static REWRITES: LazyLock<Vec<(Regex, &str)>> = LazyLock::new(|| {
        TO_JSON.iter().filter_map(|&(from, to)| Some((Regex::new(from).ok()?, to))).collect()
    });
    let mut text = printed.to_owned();
    for (from, to) in REWRITES.iter() {
        text = from.replace_all(&text, *to).into_owned();
    }
    text
}
