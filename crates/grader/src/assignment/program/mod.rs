//! Homework that is a While program, compared with a model solution.

mod answer;
mod baseline;
mod inputs;
mod printed;
mod runner;
mod scale;

use whilst_core::{Bindings, INPUT, Input, Monitor, Program, Value};
use whilst_languages::{Language, read_text, word};

use super::file::{LARGEST_FILE, Marking, ProgramFile, Recipe};
pub(crate) use answer::Answer;
pub(crate) use baseline::Baseline;
use baseline::IdleCases;
pub(crate) use inputs::{Ranges, shown};
pub(crate) use printed::Way;
pub(crate) use runner::{Outcome, Runner, Subject};
use scale::MOST_PER_CASE;

const GIVEN: &str = "given";
const GENERATED: &str = "generated";

/// How many inputs are generated, unless the file says.
const USUAL_COUNT: usize = 100;

/// What a given case is worth in version 3, where there are enough others.
const GIVEN_CASE_POINTS: usize = 5;

pub(crate) struct ProgramHomework {
    pub(crate) solution: String,
    pub(crate) ranges: Ranges,
    pub(crate) runner: Runner,
    pub(crate) cases: Vec<Case>,
    pub(crate) baseline: Baseline,
}

#[derive(Debug)]
pub(crate) struct Case {
    pub(crate) name: String,
    pub(crate) input: Bindings,
    /// What the solution answers.
    pub(crate) expected: Answer,
}

impl ProgramHomework {
    /// Also fills in the topics and the file names that such homework has by default.
    pub(crate) fn new(
        file: &ProgramFile,
        language: &Language,
        fuel: u64,
        topics: &mut Vec<(String, f64)>,
        recipe: &mut Recipe,
    ) -> Result<ProgramHomework, String> {
        let solution = read_text(&file.solution, LARGEST_FILE)
            .map_err(|cause| format!("cannot read the solution `{}`: {cause}", file.solution.display()))?;
        check_keys(file)?;
        let ranges = Ranges::new(&file.inputs);
        let given = given_inputs(file)?;
        let runner = Runner::new(file, language, fuel, &given);
        let model =
            runner.parse(&solution).map_err(|error| format!("the solution does not parse: {error}"))?;
        check_solution(file, &*model.program)?;

        let solve = |input: &Bindings| {
            let variables = input.clone().into_iter().filter(|(name, _)| name != INPUT).collect();
            language.check_inputs(&variables).map_err(|error| error.to_string())?;
            let outcome = runner.run(&model, input, &Monitor::new());
            outcome.map_err(|(_, why)| format!("the solution fails on {}: {why}", shown(input)))
        };
        let idle_answers = |input: &Bindings, answer: &Answer| {
            baseline::idle_answers(&runner.named_values(input), &answer.text)
        };
        let count = file.generated.unwrap_or(if file.inputs.is_empty() { 0 } else { USUAL_COUNT });
        let generated = match file.marking {
            Marking::Earlier => ranges.edges_and_random(count),
            Marking::Version3 => ranges.varied(count, |input| Ok(idle_answers(input, &solve(input)?)))?,
        };
        let counts = [given.len(), generated.len()];

        let mut cases: Vec<Case> = Vec::new();
        for (topic, inputs) in [(GIVEN, given), (GENERATED, generated)] {
            for (input, number) in inputs.into_iter().zip(1..) {
                let expected = solve(&input)?;
                cases.push(Case { name: format!("{topic}/{number}"), input, expected });
            }
        }
        let idle_by_case = cases.iter().map(|case| idle_answers(&case.input, &case.expected));
        let idle = IdleCases::new(idle_by_case);
        if topics.is_empty() {
            *topics = usual_topics(counts, file.marking, &idle);
        }
        let baseline = Baseline::new(&idle, &worth_of_each(counts, topics), file.marking);
        recipe.expect_text(&["*.while", "*.imp", "*.txt", "*"]);
        Ok(ProgramHomework { solution, ranges, runner, cases, baseline })
    }

    pub(crate) fn names(&self) -> impl Iterator<Item = &str> {
        self.cases.iter().map(|case| case.name.as_str())
    }
}

fn check_keys(file: &ProgramFile) -> Result<(), String> {
    if file.outputs.is_empty() && file.prints.is_none() {
        return Err(
            "`outputs` under `[program]` must name the variables to compare, unless there is `prints`"
                .to_owned(),
        );
    }
    let is_always_given = |name: &String| {
        (file.inputs.contains_key(name) || file.inputs.is_empty())
            && file.given.iter().all(|case| case.contains_key(name))
    };
    match file.reads.iter().find(|name| !is_always_given(name)) {
        Some(name) => {
            Err(format!("`reads` names `{name}`, which `inputs` and each case of `given` must then have"))
        }
        None => Ok(()),
    }
}

fn check_solution(file: &ProgramFile, solution: &dyn Program) -> Result<(), String> {
    let mentioned = solution.free_variables();
    let is_unknown = |output: &&String| *output != runner::VALUE && !mentioned.contains(*output);
    if let Some(unknown) = file.outputs.iter().find(is_unknown) {
        return Err(format!("the solution never mentions the output `{unknown}`"));
    }
    if file.prints.is_some() && !solution.prints() {
        return Err("`prints` compares what is printed, and the solution prints nothing".to_owned());
    }
    Ok(())
}

fn given_inputs(file: &ProgramFile) -> Result<Vec<Bindings>, String> {
    let mut all: Vec<Bindings> = Vec::new();
    for table in &file.given {
        let mut input = Bindings::new();
        for (name, written) in table {
            let value = Value::parse(&word(written))
                .ok_or_else(|| format!("{written} is not a value of a variable"))?;
            input.insert(name.clone(), value);
        }
        all.push(input);
    }
    for text in &file.given_input {
        all.push(Bindings::from([(INPUT.to_owned(), Value::Input(Input::new(text)))]));
    }
    Ok(all)
}

/// The points of each case in turn.
fn worth_of_each([given, generated]: [usize; 2], topics: &[(String, f64)]) -> Vec<f64> {
    let mut worth = Vec::new();
    for (topic, count) in [(GIVEN, given), (GENERATED, generated)] {
        let points = topics.iter().find(|(name, _)| name == topic).map_or(0.0, |&(_, points)| points);
        worth.extend(std::iter::repeat_n(points / count as f64, count));
    }
    worth
}

/// The points of each topic that has cases, out of 100.
fn usual_topics([given, generated]: [usize; 2], marking: Marking, idle: &IdleCases) -> Vec<(String, f64)> {
    let given_points = match (given, generated, marking) {
        (0, ..) => 0,
        (_, 0, _) => 100,
        (.., Marking::Earlier) => 50,
        (.., Marking::Version3) => given_points(given, generated, idle),
    };
    let mut topics = Vec::new();
    if given > 0 {
        topics.push((GIVEN.to_owned(), given_points as f64));
    }
    if generated > 0 {
        topics.push((GENERATED.to_owned(), (100 - given_points) as f64));
    }
    topics
}

/// A given case is worth more than a generated one, but not so much that it alone decides a mark.
fn given_points(given: usize, generated: usize, idle: &IdleCases) -> usize {
    let costs_too_much = |points: usize| {
        let each = points as f64 / given as f64;
        let mut worth = vec![each; given];
        worth.resize(given + generated, (100 - points) as f64 / generated as f64);
        each * scale::plain_steepness(&idle.of_wrong_answers(&worth), &worth) > MOST_PER_CASE
    };
    let least = (100 * given).div_ceil(given + generated).min(99);
    let most = (GIVEN_CASE_POINTS * given).min(50);
    (least..=most).rev().find(|&points| !costs_too_much(points)).unwrap_or(least)
}
