//! Homework that is a written derivation tree or sequence of steps.

use whilst_core::{Bindings, Monitor, Span};
use whilst_languages::Language;
use whilst_marking::{Form, MarkError, Problem, Report, Scheme};

use super::file::{DerivationFile, Recipe, read_store};

/// The topic with a case for each inference of a right derivation.
const INFERENCES: &str = "inferences";

/// The topic whose one case is that nothing at all is wrong.
const WHOLE: &str = "whole";

/// The points of each topic, unless the file has `[topics]`.
const USUAL_TOPICS: [(&str, f64); 2] = [(INFERENCES, 90.0), (WHOLE, 10.0)];

/// What the file asks for, as the marker of derivations takes it.
fn problem<'a>(
    file: &'a DerivationFile,
    inputs: &'a Bindings,
    language: &'a Language,
    monitor: &'a Monitor,
) -> Problem<'a> {
    let mut problem = Problem::new(language, monitor);
    problem.program = Some(file.program.as_str());
    problem.inputs = Some(inputs);
    problem.form = Some(file.form());
    problem.enough_steps = file.steps;
    problem.rule_names = file.rule_names.unwrap_or(true);
    problem.several_steps = file.several_steps.unwrap_or(false);
    problem.names_may_be_open = true;

    // Far more than is written by hand, and little enough that no file holds up a class.
    problem.limits.fuel = 5_000;
    problem.limits.integer_bits = 1 << 16;
    problem.limits.configurations = 200_000;
    problem.limits.nodes = 20_000;
    problem.limits.memory_bytes = 256 << 20;
    problem
}

pub(crate) struct DerivationHomework {
    file: DerivationFile,
    inputs: Bindings,
    /// How the points are shared among the inferences.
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
        let inputs = read_store(&file.inputs)?;
        language.check_inputs(&inputs).map_err(|error| error.to_string())?;
        if file.steps.is_some_and(|steps| steps == 0 || file.form() != Form::Steps) {
            return Err(
                "`steps` under `[derivation]` must be above 0, and needs `form = \"steps\"`".to_owned()
            );
        }

        let scheme = Scheme::new(&problem(&file, &inputs, language, &Monitor::new()), file.form())
            .map_err(|error| format!("`[derivation]`: {error}"))?;

        if topics.is_empty() {
            topics.extend(USUAL_TOPICS.map(|(topic, points)| (topic.to_owned(), points)));
        }
        recipe.expect_text(&["*.txt", "*.tex", "*.md", "*"]);
        Ok(DerivationHomework { file, inputs, scheme })
    }

    /// The names of its cases. The inferences are only numbered, since right derivations can differ.
    pub(crate) fn names(&self) -> impl Iterator<Item = String> {
        let inferences = (1..=self.scheme.units()).map(|unit| format!("{INFERENCES}/{unit}"));
        inferences.chain([format!("{WHOLE}/valid")])
    }

    pub(crate) fn form(&self) -> Form {
        self.file.form()
    }

    /// Checks a student's `text`. Where it includes another file, `files` gives the text of that.
    pub(crate) fn report(
        &self,
        text: &str,
        files: &dyn Fn(&str) -> Option<String>,
        language: &Language,
        monitor: &Monitor,
    ) -> Result<Report, MarkError> {
        let problem = problem(&self.file, &self.inputs, language, monitor);
        whilst_marking::mark_with_files(text, &problem, files)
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
