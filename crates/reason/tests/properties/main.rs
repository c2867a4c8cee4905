//! No "yes" about a random program is contradicted by running it. Every run tries the same programs.
//! Besides those, the modules `known_pairs` and `known_triples` have questions whose answers are known.
#![allow(clippy::unwrap_used, clippy::panic)]

mod equivalence;
mod generate;
mod known_pairs;
mod known_triples;
mod laws;
mod loops;
mod triples;

use std::io::Write;
use std::time::Duration;

use whilst_core::execute::{Exploration, Job};
use whilst_core::{Bindings, Limits, Monitor, Numbers, ParseOptions, Program, Settings, Value};
use whilst_imp::ImpProgram;
use whilst_reason::{Means, Obstacle, Solver};

/// No search guesses this value of `k`. Behind it, a wrong proof is not forestalled by a small witness.
const NEEDLE: (&str, i64) = ("k = 977 * 1009", 977 * 1009);

/// The settings of the course `winskel`.
const WINSKEL: &str = "steps=expression trees=expressions short-circuit=false";

static MONITOR: Monitor = Monitor::new();

/// Z3, if it is installed. If not, says that the test is skipped, unless `WHILST_NO_SKIP` forbids that.
fn z3() -> Option<Solver> {
    let solver = Solver::new(None, Some(Duration::from_secs(2)));
    if solver.probe(&MONITOR) != Err(Obstacle::NoSolver) {
        return Some(solver);
    }
    assert!(std::env::var_os("WHILST_NO_SKIP").is_none(), "z3 is not installed");
    let test = std::thread::current().name().unwrap_or("a test").to_owned();
    // Not `eprintln!`, whose output the harness hides.
    std::io::stderr().write_all(format!("skipped {test}: z3 is not installed\n").as_bytes()).unwrap();
    None
}

/// Z3 with time enough for a question that it is expected to answer, even on a busy machine.
fn patient_z3() -> Option<Solver> {
    z3().map(|_| Solver::new(None, Some(Duration::from_secs(10))))
}

fn limits() -> Limits {
    let mut limits = Limits::default();
    limits.fuel = 20;
    limits.integer_bits = 500;
    limits.configurations = 500;
    limits
}

fn means(solver: &Solver) -> Means<'_> {
    Means { solver, limits: limits(), monitor: &MONITOR }
}

fn options(settings: Settings) -> ParseOptions {
    let mut options = ParseOptions::default();
    options.settings = settings;
    options
}

fn parse(source: &str, settings: Settings) -> ImpProgram {
    ImpProgram::parse(source, &options(settings)).unwrap_or_else(|error| panic!("{error:?} in\n{source}"))
}

/// Every execution, by small steps.
fn explore<'p>(program: &'p ImpProgram, state: &Bindings) -> Exploration<'p> {
    let mut job = Job::new(state, &MONITOR);
    job.limits = limits();
    program.explore(&job, false)
}

/// Every state of `x`, `y` and `z` over a few numbers.
fn states(settings: Settings) -> Vec<Bindings> {
    let numbers = if settings.numbers == Numbers::Naturals { [0, 1, 2, 5] } else { [-3, 0, 1, 2] };
    let mut states = Vec::new();
    for z in numbers {
        for y in numbers {
            for x in numbers {
                states.push(
                    [("x", x), ("y", y), ("z", z)].map(|(name, n)| (name.to_owned(), Value::from(n))).into(),
                );
            }
        }
    }
    states
}
