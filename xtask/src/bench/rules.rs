//! The interpreter of rules beside the big-step evaluator, and the marking of rules.

use anyhow::{Result, ensure};

use super::evaluators::small_workloads;
use super::runner::Runner;
use super::table::{heading, row};

/// What the workloads' `n` is divided by.
const DIVISOR: u64 = 10;

/// A program that has this construct is run by rules throughout.
const NOP: &str = "syntax S ::= nop\n<nop, s> -> s\n";

pub(super) fn rules(runner: &Runner) -> Result<()> {
    runner.write("nop.rules", NOP)?;
    heading(&["by rules, a tenth of n", "interpreter of rules", "big-step evaluator", "ratio"]);
    for (name, source, n) in small_workloads()? {
        let run = format!("whilst run program --set n={} --timeout 0", n / DIVISOR);
        runner.write("program", &format!("nop; {source}"))?;
        let by_rules = runner.measure(&format!("{run} --rules nop.rules"))?;
        runner.write("program", &source)?;
        let by_hand = runner.measure(&format!("{run} --semantics big-step"))?;
        ensure!(by_rules.output == by_hand.output, "the results of {name} differ");
        row(&[
            name,
            by_rules.to_string(),
            by_hand.to_string(),
            format!("{:.1}", by_rules.seconds / by_hand.seconds),
        ]);
    }

    let example = std::path::absolute("examples/rules-homework")?;
    for file in ["homework.toml", "solution.rules"] {
        runner.write(file, &std::fs::read_to_string(example.join(file))?)?;
    }
    runner.write(
        "class/one/answer.rules",
        &std::fs::read_to_string(example.join("submissions/counts-each-time/answer.rules"))?,
    )?;
    heading(&["rules as homework", "cost"]);
    row(&[
        "one answer with a slip".to_owned(),
        runner.measure("whilst grade homework.toml class --out marks")?.to_string(),
    ]);
    Ok(())
}
