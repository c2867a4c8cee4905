//! Marking a written derivation tree or sequence of steps.

use std::path::Path;

use whilst_marking::{FaultKind, Report};
use whilst_render::Source;

use super::texts::{Content, MarkedText};
use super::view::language_view;
use crate::assignment::derivation::DerivationHomework;
use crate::assignment::file::LARGEST_FILE;
use crate::homework::marked::Marked;
use crate::running::executor::Executor;
use crate::running::log::clipped;
use crate::{Assignment, CaseResult, Cause, GradeError, Submission, Verdict, scoring};

pub(super) fn mark(
    homework: &DerivationHomework,
    executor: &Executor<'_>,
    source: Source<'_>,
    folder: &Path,
) -> Result<MarkedText, GradeError> {
    let files = |name: &str| {
        let own = folder.join(source.name).parent()?.canonicalize().ok()?;
        let path =
            own.join(name).canonicalize().ok().filter(|path| path.starts_with(&own) && path.is_file())?;
        whilst_languages::read_text(&path, LARGEST_FILE).ok()
    };
    let report = homework.report(source.text, &files, &executor.assignment.language, executor.monitor);
    executor.monitor.check().map_err(|_| GradeError::Interrupted)?;
    let report = match report {
        Ok(report) => report,
        Err(error) => {
            let why = format!("`{}` must be marked by hand: {error}", source.name);
            return Ok(MarkedText { marked: Err(why.into()), content: Content::Unread });
        }
    };
    let content = if report.is_wrong_answer(homework.form()) {
        Content::WrongGuess
    } else if report.is_readable() {
        Content::Other
    } else {
        Content::Unread
    };
    Ok(MarkedText { marked: marks(homework, executor.assignment, &report, source), content })
}

fn marks(
    homework: &DerivationHomework,
    assignment: &Assignment,
    report: &Report,
    source: Source<'_>,
) -> Marked {
    let name = source.name;
    if report.is_readable() && report.form != homework.form() {
        let (found, wanted) = (report.form.summary(), homework.form().summary());
        let note = format!("`{name}` is {found}, and the assignment asks for {wanted}.");
        return Ok(scoring::build_failed(assignment, vec![note]));
    }
    if let Some(places) = homework.rival_answers(report) {
        let [first, second] = places.map(|place| source.position(place).0);
        let lines =
            if first == second { format!("line {first}") } else { format!("lines {first} and {second}") };
        let why = format!("`{name}` has different answers on {lines}, and must be marked by hand");
        return Err(why.into());
    }
    let (earned, units) = homework.earned(report);
    let unread = report.faults.iter().find(|fault| fault.kind == FaultKind::Syntax);
    if let Some(fault) = unread.filter(|_| earned == 0) {
        let (line, why) = (source.position(fault.diagnostic.span).0, &fault.diagnostic.message);
        return Err(
            format!("`{name}` cannot be read, and must be marked by hand: on line {line}, {why}").into()
        );
    }
    let view = language_view(source, &assignment.language);
    // Any error may give away any case, so hiding one hides them all.
    let is_shown = assignment.hidden.is_empty();
    let with_page =
        |marks: Submission| Ok(Submission { page: is_shown.then(|| report.html(&view)), ..marks });
    let doubt = report.faults.iter().find_map(|fault| match fault.kind {
        FaultKind::Syntax => Some(format!("Some of `{}` cannot be read as a derivation.", source.name)),
        FaultKind::WrongStart => {
            Some(format!("`{}` starts from another program or state than was asked.", source.name))
        }
        _ => None,
    });
    let notes = Vec::from_iter(doubt);
    let mut cases = scoring::all_cases(assignment, Verdict::Pass);
    let Some(example) = first_failure(report, source) else {
        return with_page(scoring::score(assignment, cases, Vec::new(), notes));
    };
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
    let cause = Cause {
        title: "The derivation is not valid".to_owned(),
        explanation: format!("Inferences that count: {earned} of {units}."),
        scored: failed.iter().any(|case| case.scored),
        cases: failed.iter().map(|case| case.name.clone()).collect(),
        example: failed.first().filter(|_| is_shown).cloned(),
        rule: is_shown.then(|| report.text(&view)),
        ..Cause::default()
    };
    with_page(scoring::score(assignment, cases, vec![cause], notes))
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
