//! The audit of the conformance suite.

use std::collections::BTreeSet;

use anyhow::{Result, ensure};
use whilst_conformance::{Case, Mistake, audit};
use whilst_core::Dialect;
use whilst_grader::Assignment;
use whilst_languages::DIALECTS;

pub(crate) fn check() -> Result<()> {
    let mut faults = audit::check_catalogue();
    for &dialect in DIALECTS {
        faults.extend(check_cases(dialect)?);
    }
    let audits = std::thread::scope(|scope| {
        let running: Vec<_> =
            Assignment::built_in().map(|name| scope.spawn(move || check_assignment(name))).collect();
        running
            .into_iter()
            .map(|audit| audit.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
            .collect::<Result<Vec<_>>>()
    })?;
    let mut exposed: BTreeSet<&str> = BTreeSet::new();
    for Audit { summary, mistakes, faults: own } in audits {
        println!("{summary}");
        exposed.extend(mistakes);
        faults.extend(own);
    }
    let idle = Mistake::all().iter().filter(|mistake| !exposed.contains(mistake.id.as_str()));
    faults.extend(idle.map(|mistake| format!("`{}` is possible in no built-in assignment", mistake.id)));
    println!("{} of {} mistakes are exposed, told apart and named", exposed.len(), Mistake::all().len());
    faults.extend(crate::mutants::check()?);
    ensure!(faults.is_empty(), "the suite has {} faults:\n{}", faults.len(), faults.join("\n"));
    Ok(())
}

/// Runs every case on every evaluator, and prints how many cases exercise each rule.
fn check_cases(dialect: &dyn Dialect) -> Result<Vec<String>> {
    let (cases, name) = (Case::built_in(dialect.name())?, dialect.name());
    let (mut faults, mut cited): (Vec<String>, Vec<_>) = Default::default();
    for case in &cases {
        match audit::check_outcome(case).and_then(|()| audit::rules_exercised(case)) {
            Ok(rules) => cited.extend(rules),
            Err(fault) => faults.push(format!("{name}: {}: {fault}", case.name())),
        }
    }
    let coverage: Vec<_> = dialect
        .all_rules()
        .into_iter()
        .map(|rule| (rule, cited.iter().filter(|&&cited| cited == rule).count()))
        .collect();
    let covered = coverage.iter().filter(|(_, cases)| *cases > 0).count();
    println!("{name}: {} cases exercise {covered} of {} rules", cases.len(), coverage.len());
    for row in coverage.chunks(5) {
        println!(
            "{}",
            row.iter()
                .map(|(rule, cases)| format!("{cases:>5} {:<15}", rule.name))
                .collect::<String>()
                .trim_end()
        );
    }
    let uncovered = coverage.iter().filter(|(_, cases)| *cases == 0);
    faults.extend(
        uncovered.map(|(rule, _)| format!("{name}: no case exercises {}: {}", rule.name, rule.conclusion)),
    );
    Ok(faults)
}

struct Audit {
    summary: String,
    mistakes: BTreeSet<&'static str>,
    faults: Vec<String>,
}

fn check_assignment(name: &str) -> Result<Audit> {
    let assignment = Assignment::load(name, &[])?;
    let (mistakes, mut faults) = assignment.exam().map(audit::check_exam).unwrap_or_default();
    faults.extend(crate::proportion::check(&assignment)?);
    // Files of version 2 have no ordinary programs, and their cap must do without.
    if !assignment.exam().is_some_and(|exam| exam.specification().protocol.small_step) {
        faults.extend(crate::proportion::check_version_2(name)?);
    }
    let cases = assignment.cases();
    let scored = cases.iter().filter(|case| case.scored).count();
    let summary = format!(
        "{name:<17} {:>3} cases, {scored:>3} scored, {} mistakes possible",
        cases.len(),
        mistakes.len()
    );
    Ok(Audit {
        summary,
        mistakes,
        faults: faults.into_iter().map(|fault| format!("{name}: {fault}")).collect(),
    })
}
