//! Putting a behaviour into the words of an [`Answer`]: a line for each step, and one for the result.

use whilst_core::signature::Signature;
use whilst_core::{Limits, Program, Text, Value};
use whilst_languages::Language;

use super::settings::{Output, Protocol};
use crate::behaviour::{Behaviour, Entries, TermForm};
use crate::grammar::Grammar;
use crate::print::canonical_text;
use crate::reference::{self, MOST_NESTING};
use crate::{Answer, Ending};

/// No right term or numeral has so many bytes, and reading a longer one would be slow.
pub(super) const LONGEST_TEXT: usize = 50_000;

/// A protocol, for one language.
pub(crate) struct Wording<'a> {
    pub(crate) protocol: &'a Protocol,
    pub(crate) language: &'a Language,
    pub(crate) signature: &'a Signature,
    /// Whether a program's value is part of its answer.
    pub(crate) with_value: bool,
    /// Whether its output is.
    pub(crate) with_output: bool,
    /// Whether the steps of a trace are left out.
    pub(crate) by_result: bool,
    /// What a term may use.
    pub(crate) grammar: Grammar,
}

impl Wording<'_> {
    /// What an interpreter with this behaviour would be found to have said.
    pub(crate) fn answer(&self, behaviour: &Behaviour) -> Answer {
        let Protocol { output, small_step, step_limit, .. } = *self.protocol;
        // Stopping at the step limit is what the assignment asks for, and so is a result.
        let stopped_in_time =
            behaviour.ending == Ending::Endless && step_limit.is_some() && !behaviour.steps.is_empty();
        let ending = if stopped_in_time { Ending::Result } else { behaviour.ending.clone() };

        let mut lines = Vec::new();
        // Only JSON has a way to give the steps of a run that then gets stuck.
        if ending == Ending::Result || (matches!(ending, Ending::Stuck(_)) && output == Output::Json) {
            for step in &behaviour.steps {
                lines.push(self.step(step.term.as_deref(), behaviour.term_form, &self.entries(&step.store)));
            }
        }
        // A trace in plain text ends with its last step.
        if behaviour.ending == Ending::Result && !(small_step && output == Output::Text) {
            let value = behaviour.value.as_ref().map(Value::to_string);
            lines.push(self.result(value, self.entries(&behaviour.store), &behaviour.output));
        }
        self.judged_part(Answer { ending, lines })
    }

    /// Where only the result counts, that is the last line. A run that is stuck has none.
    pub(super) fn judged_part(&self, mut answer: Answer) -> Answer {
        if self.by_result {
            let last = answer.lines.pop().filter(|_| answer.ending == Ending::Result);
            answer.lines = Vec::from_iter(last);
        }
        answer
    }

    fn entries(&self, store: &Entries) -> String {
        self.store(store.iter().map(|(name, value)| (name.as_str(), value.to_string())).collect())
    }

    /// `{x → 1, y → 2}`, from each name with the text of its value.
    pub(super) fn store(&self, mut entries: Vec<(&str, String)>) -> String {
        if self.protocol.ignore_zeros {
            entries.retain(|(_, value)| value != "0");
        }
        // In plain text the order is part of the answer.
        if self.protocol.output != Output::Text {
            entries.sort();
        }
        let entries: Vec<String> = entries.iter().map(|(name, value)| format!("{name} → {value}")).collect();
        format!("{{{}}}", entries.join(", "))
    }

    /// `3, {x → 1}, printing "1\n"`, with the value and the output only where they count.
    pub(super) fn result(&self, value: Option<String>, store: String, output: &str) -> String {
        let mut line = store;
        if self.with_value && self.protocol.output != Output::Pattern {
            line = format!("{}, {line}", value.as_deref().unwrap_or("no value"));
        }
        if self.with_output && !output.is_empty() {
            line = format!("{line}, printing {}", Text::from(output));
        }
        line
    }

    /// The line for one step, which leads to a bare state if there is no `term`.
    pub(super) fn step(&self, term: Option<&str>, form: TermForm, store: &str) -> String {
        if self.protocol.output == Output::Text {
            let notation = &self.language.notation;
            let arrow = &notation.small_arrow;
            return match term {
                Some(term) if notation.angle_brackets => format!("{arrow} ⟨{term}, {store}⟩"),
                Some(term) => format!("{arrow} {term}, {store}"),
                None => format!("{arrow} {store}"),
            };
        }
        match (term, form) {
            (Some(term), TermForm::Canonical) => format!("{term}, {store}"),
            (Some(term), TermForm::Free) => format!("{}, {store}", self.canonical(term)),
            (None, _) => store.to_owned(),
        }
    }

    /// One text for all the ways of printing a term.
    fn canonical(&self, term: &str) -> String {
        let tree = self.parse(term).and_then(|program| program.tree());
        let text = tree.and_then(|tree| canonical_text(&tree, self.signature));
        text.unwrap_or_else(|| term.trim().to_owned())
    }

    /// A term as the reference prints it in a trace.
    pub(super) fn reprinted(&self, term: &str) -> Option<String> {
        reference::first_term(&*self.parse(term)?)
    }

    fn parse(&self, term: &str) -> Option<Box<dyn Program>> {
        let mut limits = Limits::default();
        limits.source_bytes = LONGEST_TEXT as u64;
        limits.nesting = MOST_NESTING;
        self.grammar.parse(self.language, term, limits).ok()
    }
}
