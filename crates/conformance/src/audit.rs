//! Checks on the suite itself: that its cases are right, cover the rules, and expose the mistakes.

use std::collections::BTreeSet;

use whilst_core::{Bindings, Halt, Limit, ParseError, Program, Rule, Run, Semantics, Steps};

use crate::behaviour::{self, input_of, job, job_on};
use crate::citations::Citations;
use crate::model::{Flaw, Flaws};
use crate::suite::{Expected, Special};
use crate::{Answer, Case, Ending, Exam, Mistake};

/// How each evaluator is chosen.
const EVALUATORS: &[(&str, Option<Semantics>)] = &[
    ("the default evaluator", None),
    ("big-step", Some(Semantics::BigStep)),
    ("small-step", Some(Semantics::SmallStep)),
    ("denotational", Some(Semantics::Denotational)),
];

fn parse(case: &Case, steps: Option<Steps>) -> Result<Box<dyn Program>, ParseError> {
    let mut language = case.language();
    language.settings.steps = steps.unwrap_or(language.settings.steps);
    match case.has_additions {
        true => language.parse(&case.program, &Bindings::new(), job().limits),
        false => language.parse_plainly(&case.program, job().limits),
    }
}

/// Runs a case on every evaluator, and says how one departs from the case's stated outcome.
pub fn check_outcome(case: &Case) -> Result<(), String> {
    if case.expected == Expected::Special(Special::IllTyped) {
        return check_refusal(case);
    }
    let program = match (parse(case, None), case.expected == Expected::Special(Special::SyntaxError)) {
        (Err(ParseError::Invalid(_)), true) => return Ok(()),
        (Err(error), _) => return Err(format!("it does not parse: {error}")),
        (Ok(_), true) => return Err("it parses".to_owned()),
        (Ok(program), false) => program,
    };
    let input = input_of(&case.program);
    let check = |evaluator: &str, program: &dyn Program, semantics: Option<Semantics>| match program
        .run(semantics, &job_on(&input))
    {
        Ok(run) if !agrees(&case.expected, &run) => Err(format!("{evaluator} gives {}", describe(&run))),
        Ok(run) if case.output.is_some() && case.output != run.output => {
            Err(format!("{evaluator} prints {:?}", run.output.unwrap_or_default()))
        }
        _ => Ok(()),
    };
    EVALUATORS.iter().try_for_each(|&(name, semantics)| check(name, &*program, semantics))?;
    // Without `par`, the rule set cannot change a result.
    for steps in
        [Steps::Statement, Steps::Skip, Steps::Expression].into_iter().filter(|_| program.has_big_step())
    {
        parse(case, Some(steps)).map_or(Ok(()), |program| {
            check("another small-step rule set", &*program, Some(Semantics::SmallStep))
        })?;
    }
    if let Expected::Finals(stated) = &case.expected {
        let found: BTreeSet<Bindings> =
            program.explore(&job_on(&input), false).finals.into_iter().map(|ending| ending.store).collect();
        if found != stated.iter().cloned().collect() {
            return Err(format!(
                "the search finds {}",
                found.iter().map(show).collect::<Vec<String>>().join(", ")
            ));
        }
    }
    let Some(stated) = &case.trace else { return Ok(()) };
    let steps = behaviour::steps(&*program, 1_000).map(|(behaviour, _)| behaviour.steps).unwrap_or_default();
    let line = |(term, store): (Option<String>, behaviour::Entries)| {
        let store = case.dialect.notation().stores.then(|| show(&store.into_iter().collect()));
        term.into_iter().chain(store).collect::<Vec<String>>().join(", ")
    };
    let actual: Vec<String> = steps.into_iter().map(line).collect();
    if actual == *stated { Ok(()) } else { Err(format!("its trace is {actual:?}")) }
}

/// An ill-typed case lists exactly the typing rules that its errors name.
fn check_refusal(case: &Case) -> Result<(), String> {
    let Err(ParseError::Invalid(errors)) = parse(case, None) else { return Err("it is accepted".to_owned()) };
    let named: Vec<&str> =
        errors.iter().map(|error| error.rule.map_or("grammar", |rule| rule.name)).collect();
    if named == case.rules { Ok(()) } else { Err(format!("its errors name the rules {named:?}")) }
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
    format!(
        "{{{}}}",
        store.iter().map(|(name, value)| format!("{name} → {value}")).collect::<Vec<String>>().join(", ")
    )
}

fn describe(run: &Run) -> String {
    match &run.outcome {
        Ok(value) => value.iter().map(|value| format!("{value}, ")).collect::<String>() + &show(&run.store),
        Err(Halt::Stuck(stuck)) => format!("stuck ({})", stuck.reason.name()),
        Err(Halt::Diverges) => "a run that never ends".to_owned(),
        Err(Halt::Limit(_)) => "no result within the limits for a case".to_owned(),
    }
}

/// The rules that a case's tree and steps cite. Fails if the case lists one that they do not.
pub fn rules_exercised(case: &Case) -> Result<Vec<&'static Rule>, String> {
    let Ok(program) = parse(case, None) else { return Ok(Vec::new()) };
    let input = input_of(&case.program);
    let (mut cited, mut job) = (Citations(Vec::new()), job_on(&input));
    job.limits.steps = 200;
    let mut failing: Vec<&str> = Vec::new();
    if let Ok((run, tree)) = program.derive(&job) {
        cited.add(&tree);
        failing.extend(if let Err(Halt::Stuck(stuck)) = run.outcome {
            stuck.rule.map(|rule| rule.name)
        } else {
            None
        });
    }
    let schedules: Vec<Vec<u32>> = match case.expected {
        Expected::Finals(_) => {
            program.explore(&job, false).finals.into_iter().map(|ending| ending.witness.schedule).collect()
        }
        _ => vec![Vec::new()],
    };
    for schedule in &schedules {
        job.schedule = Some(schedule);
        program.trace(&job, &mut cited).map_err(|error| error.to_string())?;
    }
    // A shortest schedule always drops a finished left side first.
    job.schedule = None;
    for seed in (0..8).filter(|_| matches!(case.expected, Expected::Finals(_))) {
        job.seed = Some(seed);
        program.trace(&job, &mut cited).map_err(|error| error.to_string())?;
    }
    let is_cited = |name: &str| failing.contains(&name) || cited.0.iter().any(|rule| rule.name == name);
    match case.rules.iter().find(|name| !is_cited(name)) {
        Some(name) => Err(format!("it lists the rule `{name}`, which it does not exercise")),
        None => Ok(cited.0),
    }
}

/// What is wrong with the catalogue: a model without an entry, an entry without a model, or an unknown rule.
pub fn check_catalogue() -> Vec<String> {
    let rules: BTreeSet<&str> = whilst_languages::DIALECTS
        .iter()
        .flat_map(|dialect| dialect.all_rules())
        .map(|rule| rule.name)
        .collect();
    let unlisted = Flaw::ALL.iter().filter(|flaw| Mistake::find(flaw.mistake()).is_none());
    let mut faults: Vec<String> =
        unlisted.map(|flaw| format!("`{}` is not in the catalogue", flaw.mistake())).collect();
    for Mistake { id, rules: broken, .. } in Mistake::all() {
        faults.extend(
            (!Flaw::ALL.iter().any(|flaw| flaw.mistake() == id)).then(|| format!("`{id}` has no model")),
        );
        let unknown = broken.iter().filter(|name| {
            !rules.contains(name.as_str())
                && !["grammar", "protocol", "expressions", "host"].contains(&name.as_str())
        });
        faults.extend(unknown.map(|name| format!("`{id}` names the unknown rule `{name}`")));
    }
    faults
}

/// Plays an interpreter with each mistake that is possible in the exam, in each form that it has.
///
/// Gives the ids of those mistakes, and the faults: the flawless model disagrees with the reference,
/// or a mistake goes unnoticed, gives the same answers as another, or is not the one that is named.
pub fn check_exam(exam: &Exam) -> (BTreeSet<&'static str>, Vec<String>) {
    let is_core =
        |question: &&crate::Question| question.tree.as_ref().is_some_and(|tree| exam.text(tree).is_some());
    let unmodelled = exam.questions.iter().filter(is_core).filter(|question| !question.is_modelled);
    let mut faults: Vec<String> =
        unmodelled.map(|question| format!("the flawless model fails {}", question.name)).collect();
    let mut seen: Vec<(Flaw, Vec<Answer>)> = Vec::new();
    for (flaw, failed) in exam.symptoms() {
        // An interpreter need not say why it is stuck, so the suite must not depend on that.
        let without_reason = |answer: Answer| match answer.ending {
            Ending::Stuck(_) => Answer { ending: Ending::Stuck(None), ..answer },
            _ => answer,
        };
        let answers: Vec<Answer> = play(exam, *flaw, failed).into_iter().map(without_reason).collect();
        let named: Vec<&str> = exam
            .diagnose(&answers.iter().map(Some).collect::<Vec<_>>())
            .iter()
            .map(|finding| finding.mistake.id.as_str())
            .collect();
        let twin =
            seen.iter().find(|(other, theirs)| other.mistake() != flaw.mistake() && *theirs == answers);
        faults.extend(match twin {
            _ if failed.is_empty() => Some(format!("no case exposes {flaw:?}")),
            Some((other, _)) => Some(format!("no case tells {flaw:?} from {other:?}")),
            None => (named != [flaw.mistake()]).then(|| format!("{flaw:?} is taken for {named:?}")),
        });
        seen.push((*flaw, answers));
    }
    (seen.iter().map(|(flaw, _)| flaw.mistake()).collect(), faults)
}

/// The answers of an interpreter with one flaw, which is known to fail just these questions.
fn play(exam: &Exam, flaw: Flaw, failed: &[usize]) -> Vec<Answer> {
    let mut answers: Vec<Answer> = Vec::new();
    for (index, question) in exam.questions.iter().enumerate() {
        if failed.contains(&index) {
            answers.push(exam.predict(question, Flaws::from_iter([flaw])));
        } else {
            answers.push(question.expected[0].clone());
        }
    }
    answers
}

/// For each form of each mistake that is possible in the exam: its id, and its answers.
#[doc(hidden)]
pub fn mistaken_answers(exam: &Exam) -> impl Iterator<Item = (&'static str, Vec<Answer>)> {
    exam.symptoms().iter().map(|(flaw, failed)| (flaw.mistake(), play(exam, *flaw, failed)))
}

/// The question for any program, if the assignment covers it and its handout is clear on it.
#[doc(hidden)]
pub fn pose(exam: &Exam, program: &str) -> Option<crate::Question> {
    exam.pose_text(program.to_owned(), true).filter(|question| !question.is_open)
}
