//! Reading an answer that is not in the format asked for, where its meaning is beyond doubt.

use std::collections::HashMap;
use std::sync::LazyLock;

use regex_lite::Regex;
use whilst_core::Value;

use crate::behaviour::{Behaviour, Entries};
use crate::protocol::{Wording, value};
use crate::{Answer, Ending, Output};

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

/// The names and numerals of a text, without the punctuation between them.
fn words(text: &str) -> Vec<String> {
    let text = MAPS_TO.iter().fold(text.replace('−', "-"), |text, arrow| text.replace(arrow, " "));
    let is_punctuation = |c: char| !c.is_ascii_alphanumeric() && !"_-.+".contains(c);
    text.split(is_punctuation).filter(|word| !word.is_empty()).map(str::to_owned).collect()
}

fn plain_value(word: &str) -> Option<Value> {
    // Converting a numeral takes more than linear time.
    Some(word).filter(|word| word.len() < 50_000).and_then(value)
}

/// Names, each with its value and perhaps a constructor such as `IntVal` between them; and nothing else.
fn entries(text: &str) -> Option<Entries> {
    let (mut words, mut entries): (_, Entries) = (words(text).into_iter(), Vec::new());
    while let Some(name) = words.next() {
        let next = words.next()?;
        let is_constructor = next.len() > 1 && next.starts_with(char::is_uppercase);
        let value = plain_value(&next).or_else(|| plain_value(&words.next().filter(|_| is_constructor)?))?;
        entries.push((Some(name).filter(|name| name.starts_with(char::is_alphabetic))?, value));
    }
    entries.sort();
    entries.windows(2).all(|pair| pair[0].0 != pair[1].0).then_some(entries)
}

/// The last store in brackets, with the text before it and after it.
pub(crate) fn last_store(text: &str) -> Option<(&str, Entries, &str)> {
    let open = text.rfind(['{', '['])?;
    let (inside, after) = text[open + 1..].split_once(['}', ']'])?;
    Some((&text[..open], entries(inside)?, after))
}

/// A store without brackets, perhaps after a label such as `Final store:`; with the text before it and after it.
fn unbracketed_store(text: &str) -> Option<(&str, Entries, &str)> {
    if let Some(store) = entries(text).filter(|store| !store.is_empty() || text.trim().is_empty()) {
        return Some(("", store, ""));
    }
    let (label, rest) = text.split_once(':')?;
    // A single name may be that of a variable whose value cannot be read.
    let is_label = label.trim().len() > 3 && label.chars().all(|c| c.is_alphabetic() || c.is_whitespace());
    if is_label && !rest.starts_with('=') { Some((label, entries(rest)?, "")) } else { None }
}

fn mentions(text: &str, wanted: &[&str]) -> bool {
    let text = text.to_ascii_lowercase();
    text.split(|c: char| !c.is_alphanumeric()).any(|word| wanted.iter().any(|wanted| word.ends_with(wanted)))
}

impl Wording<'_> {
    /// What an interpreter meant to say about `program`, in the words that it should have used.
    pub(crate) fn read_loosely(&self, printed: &str, program: &str) -> Option<Answer> {
        if self.protocol.output == Output::Json {
            let answer = self.read_json(&as_json(printed));
            if answer.is_some() {
                return answer;
            } else if mentions(printed, &["stuck"]) && !self.protocol.small_step {
                return Some(Answer::bare(Ending::Stuck(None)));
            }
        }
        let behaviour = if self.protocol.small_step {
            self.loose_trace(printed, program)
        } else {
            self.loose_result(printed)
        };
        behaviour.map(|behaviour| self.answer(&behaviour))
    }

    fn loose_result(&self, printed: &str) -> Option<Behaviour> {
        let (before, store, after) = last_store(printed).or_else(|| unbracketed_store(printed))?;
        let own_line = before.rsplit('\n').next().unwrap_or_default();
        let value = words(own_line).iter().rev().chain(&words(after)).find_map(|word| plain_value(word));
        let is_result = !mentions(before, COMPLAINTS) && !mentions(after, COMPLAINTS);
        is_result.then_some(Behaviour { value, store, ..Behaviour::bare(Ending::Result) })
    }

    /// A step for each line that ends in a store.
    fn loose_trace(&self, printed: &str, program: &str) -> Option<Behaviour> {
        // A long trace has few different terms.
        let mut known: HashMap<&str, Option<String>> = HashMap::new();
        let mut steps: Vec<(Option<String>, Entries)> = Vec::new();
        for (before, store, _) in printed.lines().filter_map(last_store) {
            steps.push((known.entry(before).or_insert_with(|| self.loose_term(before)).clone(), store));
        }
        let (last_term, store) = steps.last()?.clone();
        if steps[0] == (self.reprinted(program), Vec::new()) {
            steps.remove(0);
        }
        let value = last_term.as_deref().and_then(plain_value);
        Some(Behaviour { steps, value, store, ..Behaviour::bare(Ending::Result) })
    }

    /// The term in what stands before a step's store; None if it is a bare state.
    fn loose_term(&self, before: &str) -> Option<String> {
        let after_arrow =
            STEPS_TO.iter().fold(before, |text, arrow| text.rsplit(arrow).next().unwrap_or(text));
        let term = after_arrow.trim().trim_start_matches(['⟨', '<']).trim_end_matches([',', '|']).trim();
        let term = term.replace("True", "true").replace("False", "false");
        let in_a_pair = || self.reprinted(term.strip_prefix('(')?);
        self.reprinted(&term)
            .or_else(in_a_pair)
            .or_else(|| Some(term.clone()).filter(|term| !term.is_empty()))
    }
}

fn as_json(printed: &str) -> String {
    static RULES: LazyLock<Vec<(Regex, &str)>> = LazyLock::new(|| {
        TO_JSON.iter().filter_map(|&(from, to)| Some((Regex::new(from).ok()?, to))).collect()
    });
    RULES.iter().fold(printed.to_owned(), |text, (from, to)| from.replace_all(&text, *to).into_owned())
}
