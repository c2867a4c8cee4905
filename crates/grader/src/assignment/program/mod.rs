//! Homework that is a While program.
//!
//! Each case is an input, which the author has given or whilst has generated, and what a model solution answers for it.

mod answer;
mod baseline;
mod inputs;
mod printed;
mod runner;
mod scale;
#[cfg(test)]
mod tests;
mod weights;

use whilst_core::{Bindings, INPUT, Input, Monitor, Program, Value};
use whilst_languages::{Language, read_text};

use super::file::{LARGEST_FILE, Marking, ProgramFile, Recipe, read_store};
pub(crate) use answer::Answer;
pub(crate) use baseline::Baseline;
use baseline::{IdleAnswer, IdleCases};
pub(crate) use inputs::{Ranges, shown};
pub(crate) use printed::Way;
pub(crate) use runner::{Outcome, Runner, Subject};
use weights::{Counts, GENERATED, GIVEN};

/// How many inputs are generated, unless the file says.
const USUAL_COUNT: usize = 100;

pub(crate) struct ProgramHomework {
    /// The text of the model solution.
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
        let given = given_inputs(file)?;
        let runner = Runner::new(file, language, fuel, &given);
        let program =
            runner.parse(&solution).map_err(|error| format!("the solution does not parse: {error}"))?;
        check_solution(file, &*program.program)?;
        let model = Model { program, runner: &runner, language };

        let ranges = Ranges::new(&file.inputs);
        let generated = generated_inputs(file, &ranges, &model)?;
        let counts = Counts { given: given.len(), generated: generated.len() };
        let mut cases = model.cases(GIVEN, given)?;
        cases.extend(model.cases(GENERATED, generated)?);

        let idle = IdleCases::new(cases.iter().map(|case| model.idle_answers(&case.input, &case.expected)));
        if topics.is_empty() {
            *topics = counts.usual_topics(file.marking, &idle);
        }
        let baseline = Baseline::new(&idle, &counts.worth_of_each(topics), file.marking);

        recipe.expect_text(&["*.while", "*.imp", "*.txt", "*"]);
        Ok(ProgramHomework { solution, ranges, runner, cases, baseline })
    }

    /// The names of its cases.
    pub(crate) fn names(&self) -> impl Iterator<Item = &str> {
        self.cases.iter().map(|case| case.name.as_str())
    }
}

/// The model solution, ready to run.
struct Model<'a> {
    program: Subject,
    runner: &'a Runner,
    language: &'a Language,
}

impl Model<'_> {
    fn solve(&self, input: &Bindings) -> Result<Answer, String> {
        let mut variables = input.clone();
        variables.remove(INPUT);
        self.language.check_inputs(&variables).map_err(|error| error.to_string())?;

        let outcome = self.runner.run(&self.program, input, &Monitor::new());
        outcome.map_err(|(_, why)| format!("the solution fails on {}: {why}", shown(input)))
    }

    /// A case for each input, numbered from 1 within the `topic`.
    fn cases(&self, topic: &str, inputs: Vec<Bindings>) -> Result<Vec<Case>, String> {
        let mut cases: Vec<Case> = Vec::new();
        for (input, number) in inputs.into_iter().zip(1..) {
            let expected = self.solve(&input)?;
            cases.push(Case { name: format!("{topic}/{number}"), input, expected });
        }
        Ok(cases)
    }

    fn idle_answers(&self, input: &Bindings, expected: &Answer) -> Vec<IdleAnswer> {
        baseline::idle_answers(&self.runner.named_values(input), &expected.text)
    }
}

fn check_keys(file: &ProgramFile) -> Result<(), String> {
    if file.outputs.is_empty() && file.prints.is_none() {
        return Err(
            "`outputs` under `[program]` must name the variables to compare, unless there is `prints`"
                .to_owned(),
        );
    }

    for name in &file.reads {
        let is_in_generated = file.inputs.is_empty() || file.inputs.contains_key(name);
        let is_in_given = file.given.iter().all(|case| case.contains_key(name));
        if !is_in_generated || !is_in_given {
            return Err(format!(
                "`reads` names `{name}`, which `inputs` and each case of `given` must then have"
            ));
        }
    }
    Ok(())
}

/// What the solution never writes would be the same in every case, and so earn points for nothing.
fn check_solution(file: &ProgramFile, solution: &dyn Program) -> Result<(), String> {
    let mentioned = solution.free_variables();
    for output in &file.outputs {
        if output != runner::VALUE && !mentioned.contains(output) {
            return Err(format!("the solution never mentions the output `{output}`"));
        }
    }
    if file.prints.is_some() && !solution.prints() {
        return Err("`prints` compares what is printed, and the solution prints nothing".to_owned());
    }
    Ok(())
}

fn given_inputs(file: &ProgramFile) -> Result<Vec<Bindings>, String> {
    let mut inputs: Vec<Bindings> = Vec::new();
    for written in &file.given {
        inputs.push(read_store(written)?);
    }
    for text in &file.given_input {
        inputs.push(Bindings::from([(INPUT.to_owned(), Value::Input(Input::new(text)))]));
    }
    Ok(inputs)
}

fn generated_inputs(file: &ProgramFile, ranges: &Ranges, model: &Model<'_>) -> Result<Vec<Bindings>, String> {
    let usual_count = if file.inputs.is_empty() { 0 } else { USUAL_COUNT };
    let count = file.generated.unwrap_or(usual_count);
    match file.marking {
        Marking::Earlier => Ok(ranges.edges_and_random(count)),
        Marking::Version3 => {
            ranges.varied(count, |input| Ok(model.idle_answers(input, &model.solve(input)?)))
        }
    }
}
