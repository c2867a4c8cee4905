//! Homework that is the proof of a Hoare triple.
//!
//! Students hand in the triple with invariants and assertions added. Each part of its proof is a case.

use std::time::Duration;

use whilst_core::outline::Lexeme;
use whilst_core::{Bindings, Dialect, Limits, Monitor, ParseError, ParseOptions};
use whilst_imp::{Imp, Triple};
use whilst_languages::Language;
use whilst_reason::{Aims, Change, Checked, Obstacle, ProofPart, Solver, Tools, check_proof};
use whilst_render::Source;
use whilst_syntax::{Form, Style};

use super::file::{ProofFile, Recipe};

/// The time for one question to the solver. It is generous, since a step that it leaves open needs a person.
pub(super) const SOLVER_TIMEOUT: Duration = Duration::from_secs(10);

/// The case that nothing at all is wrong.
pub(crate) const WHOLE: &str = "whole/valid";

/// The points of each topic, unless the file has `[topics]`.
const USUAL_TOPICS: [(&str, f64); 2] = [("steps", 90.0), ("whole", 10.0)];

pub(crate) struct ProofHomework {
    /// The text of the triple.
    pub(crate) question: String,
    triple: Triple,
    aims: Aims,
    pub(crate) options: ParseOptions,
    /// Whether there must be an assertion between each two statements.
    pub(crate) is_decorated: bool,
    /// What any proof of the triple has.
    pub(crate) parts: Vec<ProofPart>,
    pub(crate) solver: Solver,
}

pub(crate) fn case_name(part: ProofPart) -> String {
    match part {
        ProofPart::Start => "steps/start".to_owned(),
        ProofPart::Body(number) => format!("steps/loop-{number}-body"),
        ProofPart::Exit(number) => format!("steps/loop-{number}-exit"),
        ProofPart::Variant(number) => format!("steps/loop-{number}-variant"),
    }
}

impl ProofHomework {
    /// Also fills in the topics and the file names that such homework has by default.
    pub(crate) fn new(
        file: &ProofFile,
        language: &Language,
        topics: &mut Vec<(String, f64)>,
        recipe: &mut Recipe,
    ) -> Result<ProofHomework, String> {
        if language.dialect.name() != Imp.name() {
            return Err("`[proof]` is for the dialect imp".to_owned());
        }
        if language.dialect.has_own_rules() {
            return Err(
                "`[proof]` cannot have `rules`, of its own or from its course: proofs are checked by the \
                built-in rules of Hoare logic, which may not hold under other rules"
                    .to_owned(),
            );
        }

        let options = language.options(&Bindings::new(), Limits::default());
        let triple = Triple::parse(&file.triple, &options).map_err(|error| {
            format!("`triple` under `[proof]`: {}", refusal(&error, Source { name: "", text: &file.triple }))
        })?;
        let aims = Aims { is_total: file.total, infers: false, has_frames: file.frame.unwrap_or(true) };
        let parts = ProofPart::all(&triple, aims).map_err(|obstacle| {
            format!("`triple` under `[proof]` can have no proof outline, since {obstacle}")
        })?;

        if topics.is_empty() {
            topics.extend(USUAL_TOPICS.map(|(topic, points)| (topic.to_owned(), points)));
        }
        recipe.expect_text(&["*.while", "*.imp", "*.txt", "*"]);

        Ok(ProofHomework {
            question: file.triple.clone(),
            triple,
            aims,
            options,
            is_decorated: file.decorated,
            parts,
            solver: Solver::new(None, Some(SOLVER_TIMEOUT)),
        })
    }

    /// The names of its cases.
    pub(crate) fn names(&self) -> impl Iterator<Item = String> {
        self.parts.iter().map(|&part| case_name(part)).chain([WHOLE.to_owned()])
    }

    pub(crate) fn read(&self, text: &str) -> Result<Triple, ParseError> {
        Triple::parse(text, &self.options)
    }

    pub(crate) fn lexemes(&self, text: &str) -> Vec<Lexeme> {
        whilst_syntax::lexemes(text, Form::Triple, Style::Statements, &self.options)
    }

    /// Checks each step of a student's proof. It fails if the student has changed the triple.
    pub(crate) fn check(&self, proof: &Triple, monitor: &Monitor) -> Result<Vec<Checked>, Change> {
        with_tools(&self.solver, monitor, |tools| check_proof(&self.triple, proof, self.aims, tools))
    }

    /// Whether termination is to be proved too.
    pub(crate) fn is_total(&self) -> bool {
        self.aims.is_total || self.triple.specification.is_total
    }
}

pub(crate) fn with_tools<T>(solver: &Solver, monitor: &Monitor, work: impl FnOnce(&Tools<'_>) -> T) -> T {
    let ask = |script: String| -> Result<String, Obstacle> { solver.ask(script, monitor) };
    work(&Tools { ask: &ask, limits: Limits::default(), monitor })
}

/// Why a text does not parse, in one line: its first error, and where that is.
pub(crate) fn refusal(error: &ParseError, source: Source<'_>) -> String {
    match error {
        ParseError::Invalid(errors) if let Some(first) = errors.first() => {
            let (line, column) = source.position(first.span);
            format!("at {line}:{column}, {}", first.message)
        }
        other => other.to_string(),
    }
}
