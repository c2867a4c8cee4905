//! A first state that has a name and no definition. It stands for any state, so the derivation is tried with several.

use std::collections::BTreeSet;

use whilst_core::{Bindings, Numbers, State, Value, is_stream};

use super::body::Body;
use super::claims::{equated, separate};
use super::reader::{Meaning, Reader};
use crate::grammar::states::{is_variable, read_value};
use crate::grammar::text::{Text, plain_name};

/// How many of a derivation's own numbers are tried, since its conditions turn at those.
const MOST_NUMERALS: usize = 6;

impl<'a> Reader<'a> {
    /// The name that the first state rests on, if that has no definition.
    pub(crate) fn unspecified(&self, body: &Body<'a>) -> Option<Text<'a>> {
        let mut text =
            self.layout.source.at(body.first().filter(|first| first.state.is_unknown())?.state_span);
        for _ in 0..=self.definitions.len() {
            let (word, rest) = text.after(text.text.len() - text.text.trim_start_matches('(').len()).word();
            match self.definitions.get(&plain_name(word.text)) {
                Some(&body) => text = body,
                None => {
                    let is_state = rest.is_empty() || rest.text.starts_with(['[', ')']);
                    return (is_state && word.text.starts_with(char::is_alphabetic)).then_some(word);
                }
            }
        }
        None
    }

    /// Lets `name` stand for `state`.
    pub(crate) fn suppose(&self, name: Text<'_>, state: &State) {
        self.named_states
            .borrow_mut()
            .insert(plain_name(name.text), Meaning::Read(Some(State::clone(state))));
    }

    /// Gives each name that is not defined here the meaning that it has for another reader.
    pub(crate) fn suppose_as(&self, other: &Reader<'_>) {
        let known = other.named_states.borrow();
        let foreign = known.iter().filter(|(name, _)| {
            !self.definitions.contains_key(*name) && !other.definitions.contains_key(*name)
        });
        self.named_states.borrow_mut().extend(foreign.map(|(name, meaning)| (name.clone(), meaning.clone())));
    }

    /// States that `name` may stand for. Each agrees with what the text says of it, as in `s(x) = 3`.
    pub(crate) fn samples(&self, name: Text<'_>, body: &Body<'a>) -> Vec<State> {
        if let Some(inputs) = self.problem.inputs {
            return vec![State::new(inputs.clone())];
        }
        let term = body.first().and_then(|first| first.term.known());
        let Some(term) = term.filter(|_| self.problem.language.dialect.can_store(&Value::ZERO)) else {
            return vec![State::default()];
        };
        let variables = self.as_program(term).map_or_else(
            || self.variables_in(&term.text),
            |program| Vec::from_iter(program.free_variables()),
        );
        let facts = self.facts(name, body);
        let state = |value: &dyn Fn(i64) -> i64| {
            let own = variables
                .iter()
                .filter(|x| !is_stream(x))
                .zip(0..)
                .map(|(x, index)| (x.clone(), Value::from(value(index))));
            State::new(own.chain(facts.clone()).collect())
        };
        let texts = [term.text.as_str()].into_iter().chain(self.layout.claims.iter().map(|claim| claim.text));
        let numerals: BTreeSet<i64> = texts
            .flat_map(|text| text.split(|c: char| !c.is_alphanumeric()))
            .filter_map(|word| word.parse::<i32>().ok().map(i64::from))
            .collect();
        let near =
            [0].into_iter().chain(numerals.into_iter().take(MOST_NUMERALS)).flat_map(|n| [n, n + 1, n - 1]);
        // Far apart and unlike, so that no two formulas agree by chance.
        let unlike = |index: i64| 101 + index * (index + 1) * 53;
        let mut all =
            vec![state(&unlike), state(&|index| -unlike(index)), state(&|index| 9973 / (index + 1))];
        all.extend(near.map(|n| state(&|_| n)));
        let is_possible = |state: &State| {
            self.options.settings.numbers != Numbers::Naturals
                || state.values().all(|value| value.as_int().is_none_or(|n| !n.is_negative()))
        };
        let mut seen: BTreeSet<State> = BTreeSet::new();
        all.retain(|state| is_possible(state) && seen.insert(State::clone(state)));
        if all.is_empty() { vec![State::default()] } else { all }
    }

    /// The values that side conditions give to the variables of `name`: `s(x) = s(y) = 3`, or `s x = 3`.
    fn facts(&self, name: Text<'_>, body: &Body<'a>) -> Bindings {
        let variable = |piece: &Text<'_>| {
            let (state, rest) = piece.word();
            let variable =
                rest.bracketed('(').filter(|(_, after)| after.is_empty()).map_or(rest, |(inner, _)| inner);
            (plain_name(state.text) == plain_name(name.text) && is_variable(variable.text))
                .then(|| variable.text.to_owned())
        };
        let mut facts = Bindings::new();
        for pieces in self.remarks(body).into_iter().flat_map(|(remark, _)| separate(remark)).map(equated) {
            let value = pieces.last().and_then(|last| read_value(last.text));
            let Some(value) = value.filter(|value| self.problem.language.dialect.can_store(value)) else {
                continue;
            };
            for x in pieces.iter().filter_map(variable) {
                facts.entry(x).or_insert(value.clone());
            }
        }
        facts
    }
}
