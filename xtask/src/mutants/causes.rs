//! How well the inquiry explains mutants, each of which has one fault.

use anyhow::Result;
use clap::Args;
use rayon::prelude::*;
use serde_json::json;
use whilst_conformance::Question;
use whilst_conformance::inquiry::{Explanation, Reply, Role};
use whilst_grader::Assignment;

use super::server::Run;
use super::{ASSIGNMENTS, Brood};

#[derive(Args)]
pub(crate) struct Causes {
    /// Which quarter of the mutants to take. The third is kept for measuring the inquiry, and the others are for working on it
    #[arg(long, default_value_t = 3, value_parser = clap::value_parser!(u8).range(1..=4))]
    quarter: u8,

    /// Print each mutant with its causes
    #[arg(long)]
    each: bool,

    /// Only these assignments
    assignments: Vec<String>,
}

#[derive(Default)]
struct Tally {
    mutants: usize,
    failures: usize,
    explained: usize,
    with_one_cause: usize,
    named: usize,
    runs: usize,
    details: String,
}

impl Causes {
    pub(crate) fn run(&self) -> Result<()> {
        let is_wanted =
            |name: &&str| self.assignments.is_empty() || self.assignments.iter().any(|wanted| wanted == name);
        let names: Vec<&str> = ASSIGNMENTS.into_iter().filter(is_wanted).collect();
        let tallies: Vec<Tally> =
            names.par_iter().with_max_len(1).map(|name| self.measure(name)).collect::<Result<_>>()?;
        tallies.iter().filter(|_| self.each).for_each(|tally| print!("{}", tally.details));
        println!(
            "| assignment | mutants | failed cases | explained | mutants with one cause | with a name | further runs, mean |"
        );
        println!("|---|---|---|---|---|---|---|");
        for (name, Tally { mutants, failures, explained, with_one_cause, named, runs, .. }) in
            names.iter().zip(tallies)
        {
            let [explained, one] = [(explained, failures), (with_one_cause, mutants)]
                .map(|(part, whole)| 100.0 * part as f64 / whole as f64);
            println!(
                "| `{name}` | {mutants} | {failures} | {explained:.1}% | {one:.0}% | {named} | {} |",
                runs / mutants.max(1)
            );
        }
        Ok(())
    }

    fn measure(&self, name: &str) -> Result<Tally> {
        let assignment = Assignment::load(name, &[])?;
        let Brood { exam, mut server, descriptions, .. } = Brood::new(name, &assignment)?;
        let roles: Vec<Role> = assignment
            .cases()
            .iter()
            .map(|case| if case.scored { Role::Scored } else { Role::Advice })
            .collect();
        let mut tally = Tally::default();
        for (mutant, description) in
            descriptions.iter().enumerate().filter(|(mutant, _)| mutant % 4 + 1 == usize::from(self.quarter))
        {
            let mut ask = |question: &Question| {
                Some(server.call::<Run>(json!(["ask", mutant, question.input])).ok()?.reply(exam, question))
            };
            let replies: Vec<Option<Reply>> = exam.questions().iter().map(&mut ask).collect();
            let passes = |index: usize| {
                replies[index].as_ref().is_some_and(|reply| exam.questions()[index].accepts(&reply.answer))
            };
            let failed: Vec<usize> =
                (0..replies.len()).filter(|&index| roles[index] == Role::Scored && !passes(index)).collect();
            // One that gets no result right has one plain cause, and would only flatter the figure.
            let has_a_result =
                |index: usize| passes(index) && !exam.questions()[index].expected[0].is_silent();
            if failed.is_empty() || !(0..replies.len()).any(has_a_result) {
                continue;
            }
            let mut runs = 0;
            let mut causes = exam.explain(&replies, &roles, &mut |question| {
                runs += 1;
                ask(question)
            });
            causes.retain(|cause| cause.questions.iter().any(|index| failed.contains(index)));
            let explained = failed
                .iter()
                .filter(|index| causes.iter().any(|cause| cause.questions.contains(index)))
                .count();
            tally.mutants += 1;
            tally.failures += failed.len();
            tally.explained += explained;
            tally.with_one_cause += usize::from(causes.len() == 1);
            tally.named += usize::from(causes.iter().any(|cause| cause.mistake.is_some()));
            tally.runs += runs;
            tally.details +=
                &format!("{name}, {description}: {explained} of {} cases, {runs} runs\n", failed.len());
            tally.details.extend(causes.iter().map(in_a_line));
        }
        Ok(tally)
    }
}

fn in_a_line(
    Explanation { questions, mistake, pattern, smallest, contrast, rule, .. }: &Explanation,
) -> String {
    let smallest = smallest.as_ref().map(|(question, manner)| format!("{manner:?}: {}", question.program));
    let parts = [
        mistake.map(|mistake| mistake.id.as_str()),
        pattern.as_deref(),
        smallest.as_deref(),
        contrast.as_deref(),
        *rule,
    ];
    format!(
        "    {:>3}  {}\n",
        questions.len(),
        parts.map(|part| part.unwrap_or("-").replace('\n', "⏎")).join("  |  ")
    )
}
