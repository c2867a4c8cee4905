//! Checks derivation trees and sequences of steps that people write, in any dialect.
//!
//! `document` finds the derivations in a file of TeX, Markdown or plain text, and transcribes each to plain text.
//! `read` turns that into judgements. `tree` and `steps` check each on its own, so that one slip
//! is one [`Fault`]. [`Scheme`] turns a [`Report`] into partial credit. What a dialect supplies is
//! described at [`whilst_core::Inference`].

mod check;
mod credit;
mod document;
mod earned;
mod error;
mod fault;
mod form;
mod page;
mod picture;
mod problem;
mod read;
mod report;
mod rule_names;
mod show;
mod start;
mod steps;
mod tree;
mod unread;
mod usual_names;

use whilst_core::{Limit, Span};

use check::check;
pub use credit::{Scheme, SchemeError};
use document::{Document, Doubt, Transcript};
pub use error::MarkError;
pub use fault::{Fault, FaultKind};
pub use form::Form;
pub use problem::{Files, Problem};
pub use report::{Ending, Report};

/// Checks the derivations that are written in `source`. If the problem has a program, only the one about that counts.
pub fn mark(source: &str, problem: &Problem<'_>) -> Result<Report, MarkError> {
    mark_with_files(source, problem, &|_| None)
}

/// As [`mark`], for TeX source that may input other `files`.
#[doc(hidden)]
pub fn mark_with_files(source: &str, problem: &Problem<'_>, files: &Files<'_>) -> Result<Report, MarkError> {
    if source.len() as u64 > problem.limits.source_bytes.min(u64::from(u32::MAX)) {
        return Err(Limit::SourceBytes.into());
    }
    if document::has_markup(source) {
        return mark_each(Document::of_markup(source, problem, files)?, problem);
    }
    // Plain text is one derivation, unless it makes more sense as several.
    let whole = check(&Transcript::verbatim(source), problem);
    if matches!(&whole, Ok(report) if report.is_valid()) || matches!(whole, Err(MarkError::Program(_))) {
        return whole;
    }
    let document = match Document::of_plain_text(source, problem) {
        Ok(document) if document.derivations.len() > 1 || document.has_justifications() => document,
        _ => return whole,
    };
    let (is_certain, apart) = (document.has_justifications(), mark_each(document, problem));
    let unread =
        |report: &Report| report.faults.iter().filter(|fault| fault.kind == FaultKind::Syntax).count();
    match (&whole, &apart) {
        (Ok(whole), Ok(report)) if is_certain || report.is_valid() || unread(report) < unread(whole) => apart,
        (Err(_), Ok(_)) if is_certain => apart,
        _ => whole,
    }
}

fn mark_each(document: Document, problem: &Problem<'_>) -> Result<Report, MarkError> {
    let checked = document.derivations.iter().map(|transcript| check(transcript, problem));
    let mut parts: Vec<Report> = checked.collect::<Result<_, MarkError>>()?;
    let mut passed_over: Vec<Span> = Vec::new();
    let is_meant: Vec<bool> =
        parts.iter().zip(&document.derivations).map(|(part, own)| part.is_meant(own.doubt)).collect();
    if is_meant.contains(&true) && problem.program.is_none() {
        let mut is_meant = is_meant.into_iter();
        passed_over.extend(parts.extract_if(.., |_| is_meant.next() == Some(false)).map(|part| part.place));
    }
    if problem.program.is_some() && parts.len() > 1 {
        let best = (0..parts.len()).rev().max_by_key(|&index| parts[index].aptness(problem)).unwrap_or(0);
        let mut asked = parts.remove(best);
        passed_over.extend(parts.iter().map(|other| other.place));
        asked.rivals = parts.into_iter().filter(|other| other.is_rival_of(&asked)).collect();
        parts = vec![asked];
    }
    let mut report = match parts.len() {
        0 if !document.faults.is_empty() => Report::new(Form::Tree, 0),
        0 => Report::of_fault(Fault::no_derivation()),
        1 => parts.remove(0),
        _ => Report::of_several(parts),
    };
    if problem.program.is_none() || report.earned.is_empty() {
        report.faults.extend(document.faults);
        report.faults.sort_by_key(|fault| fault.diagnostic.span);
    }
    passed_over.sort();
    report.unread.passed_over = passed_over;
    Ok(report)
}

impl Report {
    /// Whether it is meant as a derivation after all. A claim lacks its proof, but may be wrong in itself too.
    fn is_meant(&self, doubt: Option<Doubt>) -> bool {
        let only_lacks = |fault: &Fault| {
            matches!(
                fault.kind,
                FaultKind::MissingPremise
                    | FaultKind::SkippedStep
                    | FaultKind::Unfinished
                    | FaultKind::Syntax
            )
        };
        match doubt {
            Some(Doubt::Claim) => self.is_valid() || !self.faults.iter().any(only_lacks),
            Some(Doubt::Rule) => self.is_valid(),
            Some(Doubt::RuleOrNamed) => self.is_readable(),
            None => true,
        }
    }

    /// Highest for the derivation that is the answer to the problem. One that cannot be read may be.
    fn aptness(&self, problem: &Problem<'_>) -> (bool, bool, usize, bool, usize) {
        let has_form = problem.form.is_none_or(|form| form == self.form);
        let starts_right = self.faults.iter().all(|fault| fault.kind != FaultKind::WrongStart);
        (
            has_form && (starts_right || !self.earned.is_empty()),
            self.is_valid(),
            self.earned.len(),
            starts_right,
            self.size,
        )
    }

    /// Whether it is an answer to the problem, in this `form`, that claims something false. What only leaves
    /// things out is none, since that may be the question, a summary or a beginning.
    #[doc(hidden)]
    pub fn is_wrong_answer(&self, form: Form) -> bool {
        self.answers_with(form, |kind| {
            use FaultKind::{FalseCondition, NoRule, WrongPremise, WrongResult, WrongState};
            matches!(kind, FalseCondition | NoRule | WrongPremise | WrongResult | WrongState)
        })
    }

    /// Whether it is another answer than `chosen`. One of the same size may differ only in the names of rules.
    fn is_rival_of(&self, chosen: &Report) -> bool {
        self.is_wrong_answer(chosen.form)
            || (self.size == chosen.size
                && self.answers_with(chosen.form, |kind| kind == FaultKind::WrongRule))
    }

    /// Whether it starts as the problem does, in this `form`, and has a fault of some kind.
    fn answers_with(&self, form: Form, is_of_kind: impl Fn(FaultKind) -> bool) -> bool {
        let mut kinds = self.faults.iter().map(|fault| fault.kind);
        self.form == form && kinds.clone().all(|kind| kind != FaultKind::WrongStart) && kinds.any(is_of_kind)
    }

    fn of_several(parts: Vec<Report>) -> Report {
        let mut all = Report::new(parts[0].form, parts.iter().map(|part| part.size).sum());
        for part in &parts {
            all.faults.extend_from_slice(&part.faults);
            all.earned.extend_from_slice(&part.earned);
            all.unread.lines.extend_from_slice(&part.unread.lines);
            all.unread.remarks |= part.unread.remarks;
            all.cites_dialect |= part.cites_dialect;
            all.any_state = all.any_state.or(part.any_state.clone());
        }
        // A definition that several use has its fault once.
        all.faults.sort_by_key(|fault| fault.diagnostic.span);
        all.faults.dedup();
        Report { parts, ..all }
    }
}
