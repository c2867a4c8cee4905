//! Homework that is a written derivation tree or sequence of steps.

use std::collections::BTreeMap;

use serde::Deserialize;
use whilst_core::{Bindings, Limits, Monitor, Value};
use whilst_languages::{Language, word};
use whilst_marking::{FaultKind, Form, Problem, Report, Scheme};
use whilst_render::Source;

use super::{Marker, clipped, language_view};
use crate::assignment::file::Recipe;
use crate::{CaseResult, Cause, GradeError, Submission, Verdict, scoring};

/// The topic with a case for each inference of a right derivation.
const INFERENCES: &str = "inferences";

/// The topic whose one case is that nothing at all is wrong.
const WHOLE: &str = "whole";

/// `[derivation]`
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct DerivationFile {
    form: Wanted,
    program: String,
    #[serde(default)]
    inputs: BTreeMap<String, toml::Value>,
    steps: Option<u64>,
    rule_names: Option<bool>,
    follow_through: Option<bool>,
}

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Wanted {
    Tree,
    Steps,
}

impl DerivationFile {
    fn form(&self) -> Form {
        match self.form {
            Wanted::Tree => Form::Tree,
            Wanted::Steps => Form::Steps,
        }
    }

    fn problem<'a>(
        &'a self,
        inputs: &'a Bindings,
        language: &'a Language,
        monitor: &'a Monitor,
    ) -> Problem<'a> {
        let mut problem = Problem::new(language, monitor);
        (problem.program, problem.inputs) = (Some(self.program.as_str()), Some(inputs));
        (problem.rule_names, problem.enough_steps) = (self.rule_names.unwrap_or(true), self.steps);
        // Far more than is written by hand, and little enough that no file holds up a class.
        let Limits { fuel, integer_bits, configurations, nodes, memory_bytes, .. } = &mut problem.limits;
        (*fuel, *integer_bits, *configurations, *nodes, *memory_bytes) =
            (5_000, 1 << 16, 200_000, 20_000, 256 << 20);
        problem
    }
}

pub(crate) struct DerivationHomework {
    file: DerivationFile,
    inputs: Bindings,
    scheme: Scheme,
}

impl DerivationHomework {
    /// Also fills in the topics and the file names that such homework has by default.
    pub(crate) fn new(
        file: DerivationFile,
        language: &Language,
        topics: &mut Vec<(String, f64)>,
        recipe: &mut Recipe,
    ) -> Result<DerivationHomework, String> {
        let input = |(name, written): (&String, &toml::Value)| {
            let value = Value::parse(&word(written))
                .ok_or_else(|| format!("{written} is not a value of a variable"))?;
            Ok((name.clone(), value))
        };
        let inputs: Bindings = file.inputs.iter().map(input).collect::<Result<_, String>>()?;
        language.check_inputs(&inputs).map_err(|error| error.to_string())?;
        if file.steps.is_some_and(|steps| steps == 0 || file.form() != Form::Steps) {
            return Err(
                "`steps` under `[derivation]` must be above 0, and needs `form = \"steps\"`".to_owned()
            );
        }
        let scheme = Scheme::new(&file.problem(&inputs, language, &Monitor::new()), file.form())
            .map_err(|error| format!("`[derivation]`: {error}"))?;
        if topics.is_empty() {
            topics.extend([(INFERENCES.to_owned(), 90.0), (WHOLE.to_owned(), 10.0)]);
        }
        recipe.expect_text(&["*.txt", "*"]);
        Ok(DerivationHomework { file, inputs, scheme })
    }

    /// The inferences are counted, not told apart, since right derivations can differ.
    pub(crate) fn names(&self) -> impl Iterator<Item = String> {
        (1..=self.scheme.units()).map(|unit| format!("{INFERENCES}/{unit}")).chain([format!("{WHOLE}/valid")])
    }

    pub(super) fn mark(&self, marker: &Marker<'_>, source: Source<'_>) -> Result<Submission, GradeError> {
        let (assignment, language) = (marker.assignment, &marker.assignment.language);
        let report =
            whilst_marking::mark(source.text, &self.file.problem(&self.inputs, language, marker.monitor));
        marker.monitor.check().map_err(|_| GradeError::Interrupted)?;
        let refused =
            |why: String| Ok(scoring::build_failed(assignment, vec![format!("`{}`{why}.", source.name)]));
        let report = match report {
            Err(error) => return refused(format!(": {error}")),
            Ok(report) if report.is_readable() && report.form != self.file.form() => {
                let (found, wanted) = (report.form.summary(), self.file.form().summary());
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
        let earned = self.scheme.earned(&report, self.file.follow_through.unwrap_or(true));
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
            explanation: format!("Inferences that count: {earned} of {}.", self.scheme.units()),
            scored: failed.iter().any(|case| case.scored),
            cases: failed.iter().map(|case| case.name.clone()).collect(),
            example: failed.first().filter(|_| is_shown).cloned(),
            rule: is_shown.then(|| report.text(&view)),
            ..Cause::default()
        };
        Ok(scoring::score(assignment, cases, vec![cause], notes))
    }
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
