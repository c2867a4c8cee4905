//! Whether the cases that were made can measure anything, and what the instructor should know where they cannot.

use std::collections::BTreeSet;

use crate::AdoptionError;
use crate::answer::Answer;
use crate::case::{Case, OPEN_TOPIC, in_a_name};
use crate::grammar::FormId;
use crate::homework::Homework;
use crate::vocabulary::lookalikes;

/// With fewer different results than this, an interpreter could be guessed.
const FEWEST_RESULTS: usize = 5;

/// A construct with no more answers than this has probably only ever failed.
const ANSWERS_OF_A_FAILURE: usize = 2;

impl Homework {
    pub(super) fn check_something_is_shown(&self) -> Result<(), AdoptionError> {
        let results: BTreeSet<&Answer> =
            self.scored().map(|case| &case.answer).filter(|answer| answer.result().is_some()).collect();
        if results.len() >= FEWEST_RESULTS {
            return Ok(());
        }
        let example = self.cases.first().map(|case| self.show(case, &case.answer));
        let example = example.map(|shown| format!(" For `{}` it gives {}.", shown.program, shown.expected));
        Err(AdoptionError::NothingShown { example: example.unwrap_or_default() })
    }

    pub(super) fn remarks(&self) -> Vec<String> {
        let mut remarks = Vec::new();
        if !self.prints() {
            remarks
                .push("The solution prints nothing, so whatever a student prints is passed over.".to_owned());
        }
        for (form, kind) in lookalikes(&self.grammar, &self.vocabulary) {
            remarks.push(format!(
                "`{}` looks like the textbook's `{}`, but was not seen to behave as that. If that is a bug in the solution, mend it. \
                 If not, the cases are weaker than usual, so read what `whilst assignment check` says of its mutants.",
                self.name_of(form),
                kind.name()
            ));
        }
        let advice = "You can add cases under `[driver.cases]`.";
        if let Some(names) =
            self.constructs_where(|form| !self.scored().any(|case| case.program.root.has_form(form)))
        {
            remarks.push(format!(
                "No case has {names}: no program with that was found that the solution can do. {advice}"
            ));
        }
        if let Some(names) = self.constructs_where(|form| self.only_fails(form)) {
            remarks.push(format!("The cases of {names} all end alike. If that is an error, no use that works was found. {advice}"));
        }
        remarks
    }

    fn scored(&self) -> impl Iterator<Item = &Case> {
        self.cases.iter().filter(|case| case.topic() != OPEN_TOPIC)
    }

    fn only_fails(&self, form: FormId) -> bool {
        let topic = in_a_name(self.name_of(form));
        let endings: BTreeSet<_> =
            self.scored().filter(|case| case.topic() == topic).map(|case| &case.answer).collect();
        let has_parts = !self.grammar.forms[form].holes.is_empty();
        has_parts && (1..=ANSWERS_OF_A_FAILURE).contains(&endings.len())
    }

    fn constructs_where(&self, holds: impl Fn(FormId) -> bool) -> Option<String> {
        let found = self.grammar.constructs().into_iter().filter(|&form| holds(form));
        let names: Vec<String> = found.map(|form| format!("`{}`", self.name_of(form))).collect();
        if names.is_empty() { None } else { Some(names.join(", ")) }
    }
}
