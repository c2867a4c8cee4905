//! The loop around the model's stepper, which prints each configuration and stops at the limit. It has flaws of its own.

use whilst_core::signature::Kind;
use whilst_core::{BinaryOp, Tree, deep};

use super::flaws::Flaw::*;
use super::machine::{Fail, Machine, Val};
use super::setup::TermStyle;
use super::small_step::Enclosing;
use crate::behaviour::Configuration;
use crate::print::{canonical_text, usual_text};

impl Machine<'_> {
    /// Collects the `steps`, and gives the final value.
    pub(super) fn trace(
        &mut self,
        program: &Tree,
        limit: u64,
        steps: &mut Vec<Configuration>,
    ) -> Result<Val, Fail> {
        if self.has(FirstConfigurationShown) {
            steps.push(Configuration { term: Some(self.print(program)), store: self.entries() });
        }
        let result = self.take_steps(program, self.flawed_limit(limit), steps);

        if self.has(LastStepMissing) && result.is_ok() {
            steps.pop();
        }
        if self.has(StoreShared) {
            for step in steps {
                step.store = self.entries();
            }
        }
        result
    }

    fn flawed_limit(&self, mut limit: u64) -> u64 {
        if self.has(StopsLate) {
            limit += 1;
        }
        if self.has(StopsEarly) {
            limit = limit.saturating_sub(1);
        }
        // The model must stop somewhere. This is far enough to see a long program to its end.
        if self.has(NeverStops) {
            limit *= 2;
        }
        limit
    }

    fn take_steps(
        &mut self,
        program: &Tree,
        limit: u64,
        steps: &mut Vec<Configuration>,
    ) -> Result<Val, Fail> {
        let mut term = Some(program.clone());
        while let Some(current) = &term
            && !self.is_final(current)
        {
            if steps.len() as u64 >= limit {
                return Err(if self.has(NeverStops) { Fail::Endless } else { Fail::StepLimit });
            }
            let lagging_store = self.has(StoreLags).then(|| self.entries());
            term = self.step(current, Enclosing::NoLoop)?;
            steps.push(Configuration {
                term: term.as_ref().map(|next| self.print(next)),
                store: lagging_store.unwrap_or_else(|| self.entries()),
            });
        }
        let value = term.and_then(|last| self.constant(&last));
        Ok(value.unwrap_or(Val::Bool(false)))
    }

    fn print(&self, term: &Tree) -> String {
        let text = match self.model.printed {
            Some(printed) => {
                printed.borrow_mut().entry(term.clone()).or_insert_with(|| self.right_text(term)).clone()
            }
            None => self.right_text(term),
        };
        if self.has(AndPrintsAsOr) { text.replace('∧', "∨").replace("&&", "||") } else { text }
    }

    fn right_text(&self, term: &Tree) -> String {
        match self.model.term_style {
            TermStyle::FullyBracketed => {
                let mut text = String::new();
                write_fully_bracketed(term, &mut text);
                text
            }
            TermStyle::Usual => usual_text(term, self.model.signature).unwrap_or_default(),
            TermStyle::Canonical => canonical_text(term, self.model.signature).unwrap_or_default(),
        }
    }
}

/// Such a trace is compared byte for byte, so this is a student's printer, down to its blanks.
fn write_fully_bracketed(term: &Tree, out: &mut String) {
    out.push_str(term.text());
    // The text before each part, and after the last.
    let around: &[&str] = match term.split() {
        (Kind::Number | Kind::Variable, _) => &[],
        (Kind::Assign, _) => &[" := "],
        (Kind::Seq, _) => &["", "; "],
        (Kind::If, _) => &["if ", " then { ", " } else { ", " }"],
        (Kind::While, _) => &["while ", " do { ", " }"],
        (Kind::Not, _) => &["¬"],
        (Kind::And, _) => &["(", "∧", ")"],
        (Kind::Or, _) => &["(", "∨", ")"],
        (kind, [_, _]) => &["(", kind.binary_op().map_or(kind.name(), BinaryOp::symbol), ")"],
        (kind, _) => return out.push_str(kind.name()),
    };
    for (index, text) in around.iter().enumerate() {
        out.push_str(text);
        if let Some(part) = term.parts().get(index) {
            deep(|| write_fully_bracketed(part, out));
        }
    }
}
