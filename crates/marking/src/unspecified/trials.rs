//! Checking a derivation with each sample, and then with any state that a prover finds.

use whilst_core::{Bindings, Limit, Span, State};

use super::obligation::{conditions_are_never_met, obligation};
use super::samples::Sample;
use crate::fault::state_text;
use crate::grammar::text::Text;
use crate::read::{Body, Reader};
use crate::{Fault, FaultKind, MarkError, Report};

/// Decides a triple of imp, `[P] skip [Q]`, under the problem's settings.
pub type Prover<'a> = dyn Fn(&str) -> Decision + 'a;

/// What a [`Prover`] finds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Decision {
    /// `P` implies `Q`.
    Proved,
    /// In this state `P` is true, and `Q` is not.
    Refuted(Bindings),
    /// It cannot tell.
    Unknown,
}

/// The report on a derivation, with one meaning for each name.
pub(crate) struct Judged {
    pub(crate) report: Report,
    pub(crate) conditions: Conditions,
    /// The place of a side condition on a line of its own that cannot be read.
    pub(crate) unread_given: Option<Span>,
}

/// Whether the side conditions that are written are true, from worst to best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Conditions {
    /// One on a line of its own is false, so the state is not one that is meant.
    GivenOneFails,
    RemarkFails,
    Hold,
}

pub(crate) struct Trials<'t, 'a> {
    pub(crate) names: &'t [Text<'a>],
    pub(crate) has_step_trees: bool,
    pub(crate) prover: &'t Prover<'t>,
    pub(crate) new_reader: &'t dyn Fn() -> Result<Reader<'a>, MarkError>,
    pub(crate) judge: &'t dyn Fn(&Reader<'a>, &Body<'a>) -> Result<Judged, Limit>,
}

/// One sample, and what came of it.
struct Trial<'a> {
    reader: Reader<'a>,
    body: Body<'a>,
    judged: Judged,
}

impl Trial<'_> {
    fn refutes(&self) -> bool {
        self.judged.conditions == Conditions::Hold && !self.judged.report.is_valid()
    }
}

impl<'a> Trials<'_, 'a> {
    /// The derivation must be right for every state that meets its side conditions.
    pub(crate) fn report(&self, samples: Vec<Sample>) -> Result<Report, MarkError> {
        let mut best: Option<Trial<'a>> = None;
        for sample in samples {
            let trial = self.trial(&sample)?;
            if trial.refutes() {
                return Ok(trial.judged.report);
            }
            if best.as_ref().is_none_or(|best| trial.judged.conditions > best.judged.conditions) {
                best = Some(trial);
            }
        }
        let Some(mut best) = best else { return Ok(Report::of_fault(Fault::no_derivation())) };
        let [name] = *self.names else { return Ok(best.judged.report) };
        if best.reader.problem.inputs.is_some() || best.reader.is_schematic() {
            return Ok(best.judged.report);
        }

        if best.judged.conditions != Conditions::Hold {
            match (self.prover)(&conditions_are_never_met(name, &best.reader, &best.body)) {
                Decision::Proved => return Ok(best.judged.report),
                Decision::Refuted(values) => {
                    best = self.trial_of(values, &best)?;
                    best.judged.report.is_refuted = best.refutes();
                }
                Decision::Unknown => {}
            }
        }
        match best.judged.conditions {
            Conditions::GivenOneFails => Ok(undecided(best.judged.report, name)),
            Conditions::Hold if !best.refutes() && !self.has_step_trees => self.prove(name, best),
            _ => Ok(best.judged.report),
        }
    }

    /// A state from the prover counts only if the derivation is seen to be wrong for it.
    fn prove(&self, name: Text<'_>, mut passed: Trial<'a>) -> Result<Report, MarkError> {
        let triple = obligation(name, &passed.reader, &passed.body, &passed.judged.report);
        match triple.map_or(Decision::Unknown, |triple| (self.prover)(&triple)) {
            Decision::Proved => passed.judged.report.is_proved = true,
            Decision::Refuted(values) => {
                let mut trial = self.trial_of(values, &passed)?;
                if trial.refutes() {
                    trial.judged.report.is_refuted = true;
                    return Ok(trial.judged.report);
                }
            }
            Decision::Unknown => {}
        }
        Ok(passed.judged.report)
    }

    /// The trial of a state with these `values`. The variables that they leave open are as in an `earlier` one.
    fn trial_of(&self, values: Bindings, earlier: &Trial<'a>) -> Result<Trial<'a>, MarkError> {
        let first = earlier.body.first().and_then(|first| first.state.known());
        let mut state = first.map_or_else(Bindings::new, |first| Bindings::clone(first));
        state.extend(values);
        self.trial(&[State::new(state)])
    }

    fn trial(&self, sample: &[State]) -> Result<Trial<'a>, MarkError> {
        let reader = (self.new_reader)()?;
        for (&name, state) in self.names.iter().zip(sample) {
            reader.suppose(name, state);
        }
        let body = reader.body()?;
        let mut judged = (self.judge)(&reader, &body)?;
        if let (None, Some(name), Some(state)) = (reader.problem.inputs, self.names.first(), sample.first()) {
            judged.report.any_state = Some(name.text.to_owned());
            if !reader.is_schematic() {
                explain_sample(&mut judged.report, name.text, state);
                // The state may be one that the unread condition rules out.
                if let Some(place) = judged.unread_given
                    && judged.report.is_readable()
                    && !judged.report.is_valid()
                {
                    let message = format!(
                        "this condition cannot be read, so it is not known which states `{}` stands for",
                        name.text
                    );
                    judged.report.faults = vec![Fault::new(FaultKind::Syntax, place, message)];
                }
            }
        }
        Ok(Trial { reader, body, judged })
    }
}

/// Says at the first wrong value which `state` was tried for `name`, since the writer has never seen its numbers.
fn explain_sample(report: &mut Report, name: &str, state: &State) {
    let unexplained = |fault: &&mut Fault| fault.is_about_values() && fault.diagnostic.advice.is_none();
    if let Some(fault) = report.faults.iter_mut().find(unexplained) {
        let example = state_text(state);
        let help =
            format!("`{name}` is not given, so this must be right for any state, such as {name} = {example}");
        *fault = fault.clone().help(help);
    }
}

/// The faults for a state that is not meant say nothing of the derivation.
fn undecided(mut report: Report, name: Text<'_>) -> Report {
    let message =
        format!("this cannot be checked: no state was found that meets what is said of `{}`", name.text);
    let help = format!("give the values of its variables, as in `{}(x) = 3`", name.text);
    report.faults = vec![Fault::new(FaultKind::Syntax, report.place, message).help(help)];
    report
}
