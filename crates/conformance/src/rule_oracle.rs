//! A course's own rules as the source of right answers.

use whilst_core::execute::Job;
use whilst_core::signature::{Kind, Signature};
use whilst_core::{Dialect, Halt, Program, Reason, Semantics, Settings, Tree};
use whilst_rules::{Extended, Outcomes, RuleProgram};

use crate::reference::job;
use crate::{Ending, Oracle, Outcome};

/// The search for every outcome may do some times the work of one run, and [`MARGIN`] more.
const SEARCH_FACTOR: u64 = 20;
const MARGIN: u64 = 2_000;

/// The rules of some files, under the settings in force.
#[derive(Clone, Copy)]
pub(crate) struct RuleOracle {
    pub(crate) extended: &'static Extended,
    pub(crate) settings: Settings,
}

impl RuleOracle {
    /// The constructs that the files add or give rules for, once each.
    pub(crate) fn subjects(&self) -> Vec<Kind> {
        let mut kinds = self.extended.own_constructs();
        for kind in self.extended.own_rules().iter().filter_map(|own| own.subject) {
            if !kinds.contains(&kind) {
                kinds.push(kind);
            }
        }
        kinds
    }

    pub(crate) fn program(&self, tree: &Tree) -> Option<RuleProgram> {
        self.extended.program(tree, &self.settings)
    }
}

/// Big steps, unless some construct of the program has only small ones.
pub(crate) fn usual_semantics(program: &dyn Program) -> Semantics {
    if program.lacks(Semantics::BigStep).is_none() { Semantics::BigStep } else { Semantics::SmallStep }
}

/// A run from the empty store that may take so many iterations.
pub(crate) fn job_within(fuel: u64) -> Job<'static> {
    let mut job = job();
    job.limits.fuel = fuel;
    job
}

/// Every outcome of a program whose first run takes so many `iterations`.
pub(crate) fn search(program: &RuleProgram, semantics: Semantics, iterations: u64) -> Outcomes {
    let allowance = SEARCH_FACTOR * iterations + MARGIN;
    let mut job = job_within(allowance);
    job.limits.configurations = allowance;
    program.outcomes(semantics, &job)
}

impl Oracle for RuleOracle {
    fn signature(&self) -> Signature {
        self.extended.signature()
    }

    fn run(&self, tree: &Tree, fuel: u64) -> Vec<Outcome> {
        let Some(program) = self.program(tree) else { return Vec::new() };
        let semantics = usual_semantics(&program);
        let Ok(first) = program.run(Some(semantics), &job_within(fuel)) else { return Vec::new() };
        if matches!(first.outcome, Err(Halt::Limit(_))) {
            return Vec::new();
        }
        let mut found = search(&program, semantics, first.fuel_used);
        if is_open(&found) {
            return Vec::new();
        }
        // A rule that turns out not to apply is no execution, where another rule does.
        if semantics == Semantics::BigStep && !found.results.is_empty() {
            found.stuck.retain(|stuck| stuck.reason != Reason::NoRule);
        }

        let outcomes = outcomes_of(found, first.fuel_used);
        // An interpreter may take any branch, so a program with a choice is fair to ask only if they all end well.
        let has_choice = outcomes.len() > 1;
        if has_choice && outcomes.iter().any(|outcome| outcome.ending != Ending::Result) {
            return Vec::new();
        }
        outcomes
    }
}

/// Whether the rules may allow an answer that the search has not found, or leave the answer to the interpreter.
fn is_open(found: &Outcomes) -> bool {
    // `n in Z` may give any value, and only a few are tried. So which one it gives must make no difference.
    let depends_on_a_guess = found.guessed && found.results.len() != 1;
    depends_on_a_guess || found.cut_short.is_some() || found.calculates_an_effect
}

fn outcomes_of(found: Outcomes, iterations: u64) -> Vec<Outcome> {
    let bare = |ending: Ending| Outcome {
        ending,
        value: None,
        store: Default::default(),
        output: String::new(),
        iterations,
    };
    let stuck = |reason: Reason| bare(Ending::Stuck(Some(reason.name().to_owned())));

    let mut outcomes = Vec::new();
    for result in found.full_results {
        if result.signal.is_some() {
            outcomes.push(stuck(Reason::UncaughtSignal));
        } else {
            outcomes.push(Outcome {
                value: result.value,
                store: result.store,
                output: result.output.unwrap_or_default(),
                ..bare(Ending::Result)
            });
        }
    }
    for fault in &found.stuck {
        outcomes.push(stuck(fault.reason));
    }
    if found.diverges {
        outcomes.push(bare(Ending::Endless));
    }
    outcomes.dedup();
    outcomes
}
