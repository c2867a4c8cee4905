//! Lines that are no part of the derivation, such as a student's name or a closing sentence.

use rustc_hash::FxHashMap;
use whilst_core::{Rule, Span};
use whilst_languages::Language;

use super::form::cited;
use super::line::Line;
use crate::grammar::states::OPENING_ANGLES;
use crate::grammar::text::{Text, plain_name};
use crate::rule_names::all_rules;

/// Where a line without an arrow stands.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    /// Where a sequence has its first or last configuration, beside an arrow.
    BesideArrow,
    /// Where a step or a premise could stand.
    Within,
    /// Before the derivation, or after a tree.
    Outside,
}

/// Takes the prose out of the parts of a derivation, and gives its places.
pub(super) fn drop_prose(
    parts: &mut [(Option<Text<'_>>, Vec<Line<'_>>)],
    definitions: &FxHashMap<String, Text<'_>>,
    language: &Language,
) -> Vec<Span> {
    let rules: Vec<&Rule> = all_rules(language).collect();
    let mut prose: Vec<Span> = Vec::new();
    let has_arrows = parts.iter().flat_map(|(_, lines)| lines).any(Line::has_arrow);
    for (_, lines) in parts {
        let mut places = places(lines).into_iter();
        lines.retain(|line| {
            let place = places.next().filter(|_| has_arrows).unwrap_or(Place::BesideArrow);
            let is_prose = !line.has_arrow()
                && !line.restates
                && cited(std::slice::from_ref(line), &rules, &language.notation).next().is_none()
                && is_prose(line.segments[0].side, place, definitions, language.notation.stores);
            prose.extend(is_prose.then_some(line.span));
            !is_prose
        });
    }
    prose
}

fn is_prose(
    text: Text<'_>,
    place: Place,
    definitions: &FxHashMap<String, Text<'_>>,
    has_stores: bool,
) -> bool {
    let is_defined = |word: Text<'_>| definitions.contains_key(&plain_name(word.text));
    let (first_word, _) = text.word();
    let is_sentence = first_word.text.len() > 1
        && first_word.text.starts_with(char::is_uppercase)
        && !is_defined(first_word)
        && !text.text.contains(":=");
    match place {
        _ if text.text == "?" => false,
        _ if has_heading(text) || !text.text.contains(|c: char| c.is_alphanumeric() || "{?∅".contains(c)) => {
            true
        }
        Place::Outside => true,
        // Without a state, any words are a term.
        Place::BesideArrow if !has_stores => false,
        Place::Within if !has_stores => is_sentence && !text.text.contains(['\\', 'λ']),
        Place::Within if is_sentence => true,
        Place::BesideArrow | Place::Within => {
            let last = text.in_parentheses().unwrap_or(text).split(',').pop().unwrap_or(text);
            let is_state = last.text.starts_with(['{', '[', '(', '∅', '?']) || is_defined(last.word().0);
            !(is_state || text.strip_prefix(OPENING_ANGLES).is_some() || text.text.contains(":="))
        }
    }
}

/// Whether it starts as `Start state: …` does.
fn has_heading(text: Text<'_>) -> bool {
    text.text.split_once(':').is_some_and(|(heading, rest)| {
        heading.chars().all(|c| c.is_alphanumeric() || c == ' ') && !rest.starts_with('=')
    })
}

fn places(lines: &[Line<'_>]) -> Vec<Place> {
    let (first, last) = (lines.iter().position(Line::has_arrow), lines.iter().rposition(Line::has_arrow));
    let with_arrows = || lines.iter().filter(|line| line.has_arrow());
    let margin = with_arrows().map(|line| line.indent).min().unwrap_or(usize::MAX);
    let is_sequence = with_arrows().any(|line| line.starts_with_arrow() || line.ends_with_arrow());
    let place = |(index, line): (usize, &Line<'_>)| {
        let is_first = Some(index + 1) == first && lines[index + 1].starts_with_arrow()
            || lines.get(index + 1).is_some_and(|next| next.restates);
        let is_awaited = index > 0 && lines[index - 1].ends_with_arrow();
        let is_before = first.is_none_or(|first| index < first);
        let is_after = last.is_some_and(|last| index > last);
        let is_outside =
            if is_sequence { is_before } else { (is_before || is_after) && line.indent <= margin };
        match (is_first || is_awaited, is_outside) {
            (true, _) => Place::BesideArrow,
            (false, true) => Place::Outside,
            (false, false) => Place::Within,
        }
    };
    lines.iter().enumerate().map(place).collect()
}
