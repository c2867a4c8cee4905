//! Checks derivation trees and sequences of steps that people write, in any dialect.
//!
//! `document` finds the derivations in a file of TeX, Markdown or plain text, and transcribes each to plain text.
//! `read` turns that, by the `grammar`, into judgements. `tree` and `steps` check each on its own, so that one slip
//! is one [`Fault`]. [`Scheme`] turns a [`Report`] into partial credit, and `show` prints it. What a dialect supplies is
//! described in `whilst_core::inference`.

mod answers;
mod check;
mod credit;
mod document;
mod earned;
mod error;
mod fault;
mod form;
mod grammar;
mod labels;
mod picture;
mod problem;
mod purpose;
mod read;
mod report;
mod rule_names;
mod show;
mod slips;
mod start;
mod steps;
mod tree;
mod unread;
mod unspecified;
mod usual_names;

use whilst_core::Limit;

use answers::mark_each;
use check::check;
pub use credit::{Scheme, SchemeError};
use document::{Document, Transcript};
#[doc(hidden)]
pub use document::{RuleSheet, SheetLine, WrittenNode, WrittenTree, rule_sheets, tex_root, written_trees};
pub use error::MarkError;
pub use fault::{Fault, FaultKind};
pub use form::Form;
pub use problem::{Files, Problem};
pub use report::{Ending, Report};
#[doc(hidden)]
pub use unspecified::{Decision, Prover};

/// Checks the derivations that are written in `source`. If the problem has a program, only the one about that counts.
pub fn mark(source: &str, problem: &Problem<'_>) -> Result<Report, MarkError> {
    mark_with_files(source, problem, &|_| None)
}

/// As [`mark`], for TeX source that may input other `files`.
#[doc(hidden)]
pub fn mark_with_files(source: &str, problem: &Problem<'_>, files: &Files<'_>) -> Result<Report, MarkError> {
    mark_with_prover(source, problem, files, &|_| Decision::Unknown)
}

/// As [`mark_with_files`]. A derivation from a state that is not given is proved, if the `prover` can do that.
#[doc(hidden)]
pub fn mark_with_prover(
    source: &str,
    problem: &Problem<'_>,
    files: &Files<'_>,
    prover: &Prover<'_>,
) -> Result<Report, MarkError> {
    if source.len() as u64 > problem.limits.source_bytes.min(u64::from(u32::MAX)) {
        return Err(Limit::SourceBytes.into());
    }
    if document::has_markup(source) {
        mark_each(Document::of_markup(source, problem, files)?, problem, prover)
    } else {
        mark_plain_text(source, problem, prover)
    }
}

/// Plain text is one derivation, unless it makes more sense as several.
fn mark_plain_text(source: &str, problem: &Problem<'_>, prover: &Prover<'_>) -> Result<Report, MarkError> {
    let as_one = check(&Transcript::verbatim(source), problem, prover);
    if as_one.as_ref().is_ok_and(Report::is_valid) || matches!(as_one, Err(MarkError::Program(_))) {
        return as_one;
    }

    let Ok(document) = Document::of_plain_text(source, problem) else { return as_one };
    // A sequence with trees under its steps can only be read in parts.
    let has_step_trees = document.has_justifications();
    if document.derivations.len() <= 1 && !has_step_trees {
        return as_one;
    }

    let Ok(as_several) = mark_each(document, problem, prover) else { return as_one };
    let unreadable =
        |report: &Report| report.faults.iter().filter(|fault| fault.kind == FaultKind::Syntax).count();
    let reads_better =
        as_one.as_ref().is_ok_and(|one| as_several.is_valid() || unreadable(&as_several) < unreadable(one));
    if has_step_trees || reads_better { Ok(as_several) } else { as_one }
}
