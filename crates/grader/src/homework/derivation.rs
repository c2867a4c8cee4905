//! Marking a written derivation tree or sequence of steps.

use whilst_marking::{FaultKind, Report};
use whilst_render::Source;

use super::log::clipped;
use super::marker::Marker;
use super::view::language_view;
use crate::assignment::derivation::DerivationHomework;
use crate::{CaseResult, Cause, GradeError, Submission, Verdict, scoring};

pub(super) fn mark(
    homework: &DerivationHomework,
    marker: &Marker<'_>,
    source: Source<'_>,
) -> Result<Submission, GradeError> {
    let (assignment, language) = (marker.assignment, &marker.assignment.language);
    let report = homework.report(source.text, language, marker.monitor);
    marker.monitor.check().map_err(|_| GradeError::Interrupted)?;
    let refused =
        |why: String| Ok(scoring::build_failed(assignment, vec![format!("`{}`{why}.", source.name)]));
    let report = match report {
        Err(error) => return refused(format!(": {error}")),
        Ok(report) if report.is_readable() && report.form != homework.form() => {
            let (found, wanted) = (report.form.summary(), homework.form().summary());
            return refused(format!(" is {found}, and the assignment asks for {wanted}"));
        }
        Ok(report) => report,
    };
    let doubt = report.faults.iter().find_map(|fault| match fault.kind {
        FaultKind::Syntax => Some(format!("Some of `{}` cannot be read as a derivation.", source.name)),
        FaultKind::WrongStart => {
            Some(format!("`{}` starts from another program or state than was asked.", source.name))
        }
        _ => None,
    });
    let notes = Vec::from_iter(doubt);
    let mut cases = scoring::all_cases(assignment, Verdict::Pass);
    let Some(example) = first_failure(&report, source) else {
        return Ok(scoring::score(assignment, cases, Vec::new(), notes));
    };
    let (earned, units) = homework.earned(&report);
    let failed = &mut cases[earned..];
    for case in failed.iter_mut() {
        *case = CaseResult {
            name: case.name.clone(),
            scored: case.scored,
            extra: case.extra,
            hidden: case.hidden,
            ..example.clone()
        };
    }
    let view = language_view(source, language);
    // Any error may give away any case, so hiding one hides them all.
    let is_shown = assignment.hidden.is_empty();
    let cause = Cause {
        title: "The derivation is not valid".to_owned(),
        explanation: format!("Inferences that count: {earned} of {units}."),
        scored: failed.iter().any(|case| case.scored),
        cases: failed.iter().map(|case| case.name.clone()).collect(),
        example: failed.first().filter(|_| is_shown).cloned(),
        rule: is_shown.then(|| report.text(&view)),
        ..Cause::default()
    };
    Ok(scoring::score(assignment, cases, vec![cause], notes))
}

fn first_failure(report: &Report, source: Source<'_>) -> Option<CaseResult> {
    let fault = report.faults.first()?;
    let span = fault.diagnostic.span;
    Some(CaseResult {
        verdict: Verdict::Wrong,
        program: Some(clipped(&format!("{}, line {}", source.name, source.position(span).0))),
        expected: Some(clipped(fault.expected.as_ref().unwrap_or(&"a valid inference".to_owned()))),
        actual: Some(clipped(span.text(source.text))),
        ..CaseResult::default()
    })
}
