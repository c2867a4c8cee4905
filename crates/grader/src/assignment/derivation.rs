//! Homework that is a written derivation tree or sequence of steps.

use whilst_core::{Bindings, Limits, Monitor, Span, Value};
use whilst_languages::{Language, word};
use whilst_marking::{Form, MarkError, Problem, Report, Scheme};

use super::file::{DerivationFile, Recipe};

/// The topic with a case for each inference of a right derivation.
const INFERENCES: &str = "inferences";

/// The topic whose one case is that nothing at all is wrong.
const WHOLE: &str = "whole";

impl DerivationFile {
    fn problem<'a>(
        &'a self,
        inputs: &'a Bindings,
        language: &'a Language,
        monitor: &'a Monitor,
    ) -> Problem<'a> {
        let mut problem = Problem::new(language, monitor);
        (problem.program, problem.inputs) = (Some(self.program.as_str()), Some(inputs));
        (problem.rule_names, problem.enough_steps) = (self.rule_names.unwrap_or(true), self.steps);
        (problem.several_steps, problem.form) = (self.several_steps.unwrap_or(false), Some(self.form()));
        problem.names_may_be_open = true;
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
        recipe.expect_text(&["*.txt", "*.tex", "*.md", "*"]);
        Ok(DerivationHomework { file, inputs, scheme })
    }

    /// The inferences are counted, not told apart, since right derivations can differ.
    pub(crate) fn names(&self) -> impl Iterator<Item = String> {
        (1..=self.scheme.units()).map(|unit| format!("{INFERENCES}/{unit}")).chain([format!("{WHOLE}/valid")])
    }

    pub(crate) fn form(&self) -> Form {
        self.file.form()
    }

    pub(crate) fn report(
        &self,
        text: &str,
        files: &dyn Fn(&str) -> Option<String>,
        language: &Language,
        monitor: &Monitor,
    ) -> Result<Report, MarkError> {
        whilst_marking::mark_with_files(text, &self.file.problem(&self.inputs, language, monitor), files)
    }

    /// How many inferences count, and of how many.
    pub(crate) fn earned(&self, report: &Report) -> (usize, usize) {
        (self.scheme.earned(report, self.follows_through()), self.scheme.units())
    }

    /// Where two answers start that would get different marks, if the file has such.
    pub(crate) fn rival_answers(&self, report: &Report) -> Option<[Span; 2]> {
        self.scheme.rival_answers(report, self.follows_through())
    }

    fn follows_through(&self) -> bool {
        self.file.follow_through.unwrap_or(true)
    }
}
