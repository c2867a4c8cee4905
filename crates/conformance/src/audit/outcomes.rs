//! Checking that the outcome which a case states is the one that every evaluator gives.

use std::collections::BTreeSet;

use whilst_core::{Bindings, Halt, Limit, ParseError, Program, Run, Semantics, Steps};
use whilst_languages::Language;

use crate::Case;
use crate::behaviour::Configuration;
use crate::reference::{self, input_of, job, job_on};
use crate::suite::{Expected, Special};

/// What a message calls each evaluator, and how it is chosen.
const EVALUATORS: &[(&str, Option<Semantics>)] = &[
    ("the default evaluator", None),
    ("big-step", Some(Semantics::BigStep)),
    ("small-step", Some(Semantics::SmallStep)),
    ("denotational", Some(Semantics::Denotational)),
];

/// No case states a longer trace.
const LONGEST_TRACE: u64 = 1_000;

/// Runs a case on every evaluator, and says how one departs from the case's stated outcome.
pub fn check_outcome(case: &Case) -> Result<(), String> {
    let parsed = parse(case, &case.language());
    let program = match (&case.expected, parsed) {
        (Expected::Special(Special::IllTyped), parsed) => return check_refusal(case, parsed.err()),
        (Expected::Special(Special::SyntaxError), Err(ParseError::Invalid(_))) => return Ok(()),
        (Expected::Special(Special::SyntaxError), Ok(_)) => return Err("it parses".to_owned()),
        (_, Err(error)) => return Err(format!("it does not parse: {error}")),
        (_, Ok(program)) => program,
    };

    // A course may replace a rule of one kind and leave the other kind as it was. Then only the usual run counts.
    let is_built_in = !program.is_run_by_rules();
    for &(evaluator, semantics) in EVALUATORS {
        if is_built_in || semantics.is_none() {
            check_run(case, &*program, evaluator, semantics)?;
        }
    }
    // Only `par` lacks a big-step rule, and without it the set of small-step rules cannot change a result.
    if is_built_in && program.has_big_step() {
        check_other_rule_sets(case)?;
    }
    if let Expected::Finals(stated) = &case.expected {
        check_finals(case, &*program, stated)?;
    }
    if let Some(stated) = &case.trace {
        check_trace(case, &*program, stated)?;
    }
    Ok(())
}

pub(super) fn parse(case: &Case, language: &Language) -> Result<Box<dyn Program>, ParseError> {
    case.grammar().parse(language, &case.program, job().limits)
}

/// An ill-typed case lists exactly the typing rules that its errors name.
fn check_refusal(case: &Case, error: Option<ParseError>) -> Result<(), String> {
    let Some(ParseError::Invalid(errors)) = error else { return Err("it is accepted".to_owned()) };
    let named: Vec<&str> =
        errors.iter().map(|error| error.rule.map_or("grammar", |rule| rule.name)).collect();
    if named != case.rules {
        return Err(format!("its errors name the rules {named:?}"));
    }
    Ok(())
}

fn check_run(
    case: &Case,
    program: &dyn Program,
    evaluator: &str,
    semantics: Option<Semantics>,
) -> Result<(), String> {
    // An evaluator that has no rule for some construct has nothing to say.
    let Ok(run) = program.run(semantics, &job_on(&input_of(&case.program))) else { return Ok(()) };
    if !agrees(&case.expected, &run) {
        return Err(format!("{evaluator} gives {}", describe(&run)));
    }
    if case.output.is_some() && case.output != run.output {
        return Err(format!("{evaluator} prints {:?}", run.output.unwrap_or_default()));
    }
    Ok(())
}

fn check_other_rule_sets(case: &Case) -> Result<(), String> {
    for steps in [Steps::Statement, Steps::Skip, Steps::Expression] {
        let mut language = case.language();
        language.settings.steps = steps;
        if let Ok(program) = parse(case, &language) {
            check_run(case, &*program, "another small-step rule set", Some(Semantics::SmallStep))?;
        }
    }
    Ok(())
}

fn check_finals(case: &Case, program: &dyn Program, stated: &[Bindings]) -> Result<(), String> {
    let finals = program.explore(&job_on(&input_of(&case.program)), false).finals;
    let found: BTreeSet<Bindings> = finals.into_iter().map(|ending| ending.store).collect();
    if found != stated.iter().cloned().collect() {
        let shown: Vec<String> = found.iter().map(show).collect();
        return Err(format!("the search finds {}", shown.join(", ")));
    }
    Ok(())
}

fn check_trace(case: &Case, program: &dyn Program, stated: &[String]) -> Result<(), String> {
    let runs = reference::steps(program, LONGEST_TRACE).unwrap_or_default();
    let mut actual = Vec::new();
    for Configuration { term, store } in runs.behaviours.into_iter().flat_map(|run| run.steps) {
        let mut halves = Vec::from_iter(term);
        if case.dialect.notation().stores {
            halves.push(show(&store.into_iter().collect()));
        }
        actual.push(halves.join(", "));
    }
    if actual != stated {
        return Err(format!("its trace is {actual:?}"));
    }
    Ok(())
}

fn agrees(expected: &Expected, run: &Run) -> bool {
    match (expected, &run.outcome) {
        (Expected::Result { value, store }, Ok(actual)) => {
            *store == run.store && (value.is_none() || value == actual)
        }
        (Expected::Finals(stores), Ok(_)) => stores.contains(&run.store),
        (Expected::Stuck(reason), Err(Halt::Stuck(stuck))) => reason == stuck.reason.name(),
        (Expected::Special(Special::Diverges), Err(Halt::Diverges)) => true,
        (Expected::Special(Special::Endless), Err(Halt::Limit(Limit::Fuel))) => true,
        _ => false,
    }
}

fn show(store: &Bindings) -> String {
    let entries: Vec<String> = store.iter().map(|(name, value)| format!("{name} → {value}")).collect();
    format!("{{{}}}", entries.join(", "))
}

fn describe(run: &Run) -> String {
    match &run.outcome {
        Ok(Some(value)) => format!("{value}, {}", show(&run.store)),
        Ok(None) => show(&run.store),
        Err(Halt::Stuck(stuck)) => format!("stuck ({})", stuck.reason.name()),
        Err(Halt::Diverges) => "a run that never ends".to_owned(),
        Err(Halt::Limit(_)) => "no result within the limits for a case".to_owned(),
    }
}
