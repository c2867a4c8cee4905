//! The audit of the conformance suite: its cases are right, exercise every rule, and expose every mistake.

use std::collections::BTreeSet;

use anyhow::{Result, ensure};
use whilst_conformance::{Case, Mistake, audit};
use whilst_core::{Dialect, Rule};
use whilst_grader::Assignment;
use whilst_languages::DIALECTS;

use crate::{mutants, proportion};

/// So many rules fit on one line of the table of coverage.
const RULES_IN_A_ROW: usize = 5;

pub(crate) fn check() -> Result<()> {
    let mut faults = audit::check_catalogue();
    for &dialect in DIALECTS {
        faults.extend(check_cases(dialect)?);
    }

    let mut exposed: BTreeSet<&str> = BTreeSet::new();
    for audit in audit_assignments()? {
        println!("{}", audit.summary);
        exposed.extend(audit.mistakes);
        faults.extend(audit.faults);
    }
    for mistake in Mistake::all() {
        if !exposed.contains(mistake.id.as_str()) {
            faults.push(format!("`{}` is possible in no built-in assignment", mistake.id));
        }
    }
    println!("{} of {} mistakes are exposed, told apart and named", exposed.len(), Mistake::all().len());

    faults.extend(mutants::check()?);
    ensure!(faults.is_empty(), "the suite has {} faults:\n{}", faults.len(), faults.join("\n"));
    Ok(())
}

/// How many cases exercise a rule.
struct Coverage {
    rule: &'static Rule,
    cases: usize,
}

/// Runs every case on every evaluator, prints how many cases exercise each rule, and gives the faults.
fn check_cases(dialect: &dyn Dialect) -> Result<Vec<String>> {
    let name = dialect.name();
    let cases = Case::built_in(name)?;

    let mut faults: Vec<String> = Vec::new();
    let mut exercised: Vec<&Rule> = Vec::new();
    for case in &cases {
        match audit::check_outcome(case).and_then(|()| audit::rules_exercised(case)) {
            Ok(rules) => exercised.extend(rules),
            Err(fault) => faults.push(format!("{name}: {}: {fault}", case.name())),
        }
    }

    let mut coverage: Vec<Coverage> = Vec::new();
    for rule in dialect.all_rules() {
        let cases = exercised.iter().filter(|&&other| other == rule).count();
        if cases == 0 {
            faults.push(format!("{name}: no case exercises {}: {}", rule.name, rule.conclusion));
        }
        coverage.push(Coverage { rule, cases });
    }

    let covered = coverage.iter().filter(|rule| rule.cases > 0).count();
    println!("{name}: {} cases exercise {covered} of {} rules", cases.len(), coverage.len());
    for row in coverage.chunks(RULES_IN_A_ROW) {
        let line: String =
            row.iter().map(|Coverage { rule, cases }| format!("{cases:>5} {:<15}", rule.name)).collect();
        println!("{}", line.trim_end());
    }
    Ok(faults)
}

/// What the audit of one assignment has found.
struct Audit {
    summary: String,
    /// The catalogued mistakes that its cases expose.
    mistakes: BTreeSet<&'static str>,
    faults: Vec<String>,
}

/// Audits each built-in assignment on a thread of its own.
fn audit_assignments() -> Result<Vec<Audit>> {
    std::thread::scope(|scope| {
        let threads: Vec<_> =
            Assignment::built_in().map(|name| scope.spawn(move || audit_assignment(name))).collect();
        let mut audits: Vec<Audit> = Vec::new();
        for thread in threads {
            match thread.join() {
                Ok(audit) => audits.push(audit?),
                Err(panic) => std::panic::resume_unwind(panic),
            }
        }
        Ok(audits)
    })
}

fn audit_assignment(name: &str) -> Result<Audit> {
    let assignment = Assignment::load(name, &[])?;
    let (mistakes, mut faults) = assignment.exam().map(audit::check_exam).unwrap_or_default();
    faults.extend(proportion::check(&assignment)?);

    // Files of version 2 have no ordinary programs, and their cap must do without.
    let asks_for_traces = assignment.exam().is_some_and(|exam| exam.specification().protocol.small_step);
    if !asks_for_traces {
        faults.extend(proportion::check_version_2(name)?);
    }

    let cases = assignment.cases();
    let scored = cases.iter().filter(|case| case.scored).count();
    let summary = format!(
        "{name:<17} {:>3} cases, {scored:>3} scored, {} mistakes possible",
        cases.len(),
        mistakes.len()
    );
    let faults = faults.into_iter().map(|fault| format!("{name}: {fault}")).collect();
    Ok(Audit { summary, mistakes, faults })
}
