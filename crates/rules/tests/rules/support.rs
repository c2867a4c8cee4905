//! Running a program under some rules.

use whilst_core::execute::Job;
use whilst_core::{Bindings, Dialect, Halt, Limits, Monitor, ParseOptions, Program, Run, Semantics};
use whilst_imp::Imp;
use whilst_rules::{RuleFile, extend, shipped};

pub(crate) const LOOP: &str = "\
syntax S ::= loop a times S
<loop a times S, s> -> s   [stop]  if A[[a]]s <= 0

<S, s> -> s'    <loop n times S, s'> -> s''
--- [go]  if A[[a]]s > 0, n = A[[a]]s - 1
<loop a times S, s> -> s''
";

/// The files: each is the name of a shipped one, or else a text.
pub(crate) fn files(rules: &[&str]) -> Vec<RuleFile> {
    let file = |rules: &&str| {
        shipped(rules)
            .unwrap_or_else(|| RuleFile { name: "test.rules".to_owned(), text: (*rules).to_owned() })
    };
    rules.iter().map(file).collect()
}

pub(crate) fn read_with(rules: &[&str], settings: &[(&str, &str)], source: &str) -> Box<dyn Program> {
    let dialect = extend(&Imp, &Imp.notation(), &files(rules)).unwrap_or_else(|faults| panic!("{faults}"));
    let mut options = ParseOptions::default();
    for (key, value) in settings {
        options.settings.set(key, value).unwrap();
    }
    dialect.parse(source, &options).unwrap_or_else(|error| panic!("{source}: {error}"))
}

pub(crate) fn read(rules: &str, source: &str) -> Box<dyn Program> {
    read_with(&[rules], &[], source)
}

pub(crate) fn within<T>(limits: Limits, work: impl FnOnce(&Job<'_>) -> T) -> T {
    let (inputs, monitor) = (Bindings::new(), Monitor::new());
    let mut job = Job::new(&inputs, &monitor);
    job.limits = limits;
    work(&job)
}

fn store_text(store: &Bindings) -> String {
    store.iter().map(|(name, value)| format!("{name}={value}")).collect::<Vec<_>>().join(" ")
}

/// The final store, as `x=1 y=2`, or else the name of what has stopped the run.
pub(crate) fn summary(run: &Run) -> String {
    match &run.outcome {
        Ok(_) => store_text(&run.store),
        Err(Halt::Stuck(stuck)) => stuck.reason.name().to_owned(),
        Err(Halt::Diverges) => "diverges".to_owned(),
        Err(Halt::Limit(limit)) => limit.name().to_owned(),
    }
}

pub(crate) fn run_by(program: &dyn Program, semantics: Option<Semantics>) -> Run {
    within(Limits::default(), |job| program.run(semantics, job).unwrap())
}

pub(crate) fn result(rules: &str, source: &str) -> String {
    summary(&run_by(&*read(rules, source), None))
}

/// All the final stores, and whether the search was complete.
pub(crate) fn all_results(rules: &str, source: &str) -> (Vec<String>, bool) {
    let program = read(rules, source);
    let found = within(Limits::default(), |job| program.explore(job, false));
    (found.finals.iter().map(|ending| store_text(&ending.store)).collect(), found.cut_short.is_none())
}
