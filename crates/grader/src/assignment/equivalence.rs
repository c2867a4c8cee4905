//! Homework that is the verdict on two programs: are they equivalent, and if not, which state shows it?

use std::collections::BTreeSet;

use whilst_core::{Bindings, Dialect, Limits, Monitor, ParseError, Program};
use whilst_imp::{Expression, Imp, ImpProgram};
use whilst_languages::Language;
use whilst_reason::{Attempt, Equivalence, Pair, Question, Solver, compare_with, differ_from};
use whilst_render::Source;

use super::file::{EquivalenceFile, Recipe};
use super::proof::{SOLVER_TIMEOUT, refusal, with_tools};

pub(crate) const VERDICT: &str = "verdict/right";
pub(crate) const EVIDENCE: &str = "evidence/shown";
pub(super) const CASES: [&str; 2] = [VERDICT, EVIDENCE];

/// The points of each topic, unless the file has `[topics]`. A guess finds the verdict half of the time.
const USUAL_TOPICS: [(&str, f64); 2] = [("verdict", 30.0), ("evidence", 70.0)];

pub(crate) struct EquivalenceHomework {
    pub(crate) texts: [String; 2],
    pub(crate) are_equivalent: bool,
    pub(crate) variables: BTreeSet<String>,
    question: Question,
    solver: Solver,
}

impl EquivalenceHomework {
    /// Decides the question. Also fills in the topics and the file names that such homework has by default.
    pub(super) fn new(
        file: EquivalenceFile,
        language: &Language,
        topics: &mut Vec<(String, f64)>,
        recipe: &mut Recipe,
    ) -> Result<EquivalenceHomework, String> {
        let texts = [file.first, file.second];
        let question = Question { outputs: file.on, small_step: false };
        let solver = Solver::new(None, Some(SOLVER_TIMEOUT));
        let sides = Sides::read(&texts, language)?;
        if sides.programs().iter().any(|program| program.reads()) {
            return Err(
                "the programs under `[equivalence]` cannot read input, since an answer gives only a state"
                    .to_owned(),
            );
        }

        let answer = with_tools(&solver, &Monitor::new(), |tools| {
            compare_with(sides.pair(language), &question, tools)
        });
        let are_equivalent = match answer.map_err(|error| format!("`on` under `[equivalence]`: {error}"))? {
            Equivalence::Equivalent(_) => true,
            Equivalence::Different(_) => false,
            Equivalence::Unknown(attempts) => {
                let tried: Vec<String> = attempts.iter().map(Attempt::to_string).collect();
                return Err(format!(
                    "whilst cannot decide the question under `[equivalence]`, after {}",
                    tried.join("; ")
                ));
            }
        };

        if topics.is_empty() {
            topics.extend(USUAL_TOPICS.map(|(topic, points)| (topic.to_owned(), points)));
        }
        recipe.expect_text(&["*.txt", "*.md", "*.tex", "*"]);
        let variables = sides.programs().iter().flat_map(|program| program.free_variables()).collect();
        Ok(EquivalenceHomework { texts, are_equivalent, variables, question, solver })
    }

    /// Whether the two differ from this `state`. None if their runs do not tell.
    pub(crate) fn differ_from(
        &self,
        state: &Bindings,
        language: &Language,
        monitor: &Monitor,
    ) -> Option<bool> {
        if language.check_inputs(state).is_err() {
            return Some(false);
        }
        let sides = Sides::read(&self.texts, language).ok()?;
        with_tools(&self.solver, monitor, |tools| {
            differ_from(sides.pair(language), &self.question, state, tools)
        })
    }
}

/// The two texts, parsed.
enum Sides {
    Statements(Box<[ImpProgram; 2]>),
    Expressions(Box<[Expression; 2]>),
    OfAnyLanguage([Box<dyn Program>; 2]),
}

impl Sides {
    fn read(texts: &[String; 2], language: &Language) -> Result<Sides, String> {
        let store = Bindings::new();
        if language.dialect.name() != Imp.name() || language.dialect.has_own_rules() {
            return both(texts, |text| language.parse(text, &store, Limits::default()))
                .map(Sides::OfAnyLanguage);
        }
        let options = language.options(&store, Limits::default());
        let statements = both(texts, |text| ImpProgram::parse(text, &options));
        match (statements, both(texts, |text| Expression::parse(text, &options))) {
            (Ok(programs), _) => Ok(Sides::Statements(Box::new(programs))),
            (_, Ok([a, b])) if a.is_boolean() == b.is_boolean() => Ok(Sides::Expressions(Box::new([a, b]))),
            (Err(why), _) => Err(why),
        }
    }

    fn programs(&self) -> [&dyn Program; 2] {
        match self {
            Sides::Statements(programs) => programs.each_ref().map(|program| program as &dyn Program),
            Sides::Expressions(expressions) => {
                expressions.each_ref().map(|each| each.program() as &dyn Program)
            }
            Sides::OfAnyLanguage([a, b]) => [&**a, &**b],
        }
    }

    fn pair<'a>(&'a self, language: &'a Language) -> Pair<'a> {
        match self {
            Sides::Statements(programs) => Pair::Statements(programs.each_ref()),
            Sides::Expressions(expressions) => Pair::Expressions(expressions.each_ref()),
            Sides::OfAnyLanguage(_) => Pair::Programs(self.programs(), language.dialect, &language.settings),
        }
    }
}

fn both<T>(
    [first, second]: &[String; 2],
    parse: impl Fn(&str) -> Result<T, ParseError>,
) -> Result<[T; 2], String> {
    let read = |key: &str, text: &str| {
        parse(text).map_err(|error| {
            format!("`{key}` under `[equivalence]`: {}", refusal(&error, Source { name: "", text }))
        })
    };
    Ok([read("first", first)?, read("second", second)?])
}
