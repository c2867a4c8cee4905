//! Counting a report's correct inferences against those of a right derivation.
//!
//! Say that a right tree has 7 inferences. Then there are 7 units, and a tree with one wrong state earns 6.
//! Half of each unit is for the rule's name, and a half that is left over is rounded up. So one wrong name
//! still earns 7 units, and two earn 6.
//!
//! The same inference counts once, and no rule counts more often than a right derivation uses it. So writing more earns nothing.

use rustc_hash::{FxHashMap, FxHashSet};
use whilst_core::{Bracketing, Span};

use super::solutions::{SchemeError, Solution, solve};
use crate::earned::{Earned, Standing};
use crate::{FaultKind, Form, Problem, Report};

/// How many executions of a program that chooses are tried as the right derivation.
const SEEDS: u64 = 48;

/// Credit is counted in halves of a unit: one for an inference, and one for the name of its rule.
const HALF: usize = 1;
const UNIT: usize = 2 * HALF;

/// For each rule, by its name, how many different inferences use it.
#[derive(Clone, Debug)]
struct RuleCounts(FxHashMap<&'static str, usize>);

impl RuleCounts {
    fn of<'e>(inferences: impl IntoIterator<Item = &'e Earned>) -> RuleCounts {
        let mut seen = FxHashSet::default();
        let mut counts = FxHashMap::default();
        for inference in inferences {
            if seen.insert(inference.identity) {
                *counts.entry(inference.rule).or_default() += 1;
            }
        }
        RuleCounts(counts)
    }

    fn total(&self) -> usize {
        self.0.values().sum()
    }

    /// How many of these inferences `other` can match, rule for rule.
    fn matched_by(&self, other: &RuleCounts) -> usize {
        self.0.iter().map(|(rule, &most)| most.min(other.0.get(rule).copied().unwrap_or(0))).sum()
    }
}

/// What a problem's derivations are worth.
#[derive(Clone, Debug)]
pub struct Scheme {
    form: Form,
    /// The rules of some right derivations. The first is the one that whilst writes.
    solutions: Vec<RuleCounts>,
    /// The inferences of all of them.
    identities: FxHashSet<u64>,
}

impl Scheme {
    /// The scheme for the problem's program and inputs, where `form` is a tree or steps.
    pub fn new(problem: &Problem<'_>, form: Form) -> Result<Scheme, SchemeError> {
        let source = problem.program.unwrap_or_default();
        let inputs = problem.inputs.cloned().unwrap_or_default();
        let mut options = problem.language.options(&inputs, problem.limits);
        if form != Form::Steps {
            options.bracketing = Bracketing::Minimal;
        }
        let program = problem.parse(source, &options)?;

        let first = solve(&*program, form, None, &inputs, problem)?;
        let has_others = first.chose;
        let mut solutions: Vec<Solution> = vec![first];
        if has_others {
            solutions.extend(
                (0..SEEDS).filter_map(|seed| solve(&*program, form, Some(seed), &inputs, problem).ok()),
            );
        }
        if form != Form::Steps {
            // A tree may take short cuts where the settings do not, and the other way round.
            options.settings.short_circuit = !options.settings.short_circuit;
            if let Ok(other) = solve(&*problem.parse(source, &options)?, form, None, &inputs, problem) {
                solutions.push(other);
            }
        }

        let inferences = solutions.iter().flat_map(|solution| &solution.inferences);
        Ok(Scheme {
            form,
            identities: inferences.map(|inference| inference.identity).collect(),
            solutions: solutions.iter().map(|solution| RuleCounts::of(&solution.inferences)).collect(),
        })
    }

    /// How many units there are to earn.
    pub fn units(&self) -> usize {
        self.solutions.first().map_or(0, RuleCounts::total).max(1)
    }

    /// How many of them `report` earns. With `follow_through`, what follows correctly from a slip counts.
    pub fn earned(&self, report: &Report, follow_through: bool) -> usize {
        if report.form != self.form {
            return 0;
        }
        if report.is_valid() {
            return self.units();
        }

        let worst = if follow_through { Standing::Follows } else { Standing::Flawless };
        let counts =
            |earned: &&Earned| earned.standing <= worst || self.identities.contains(&earned.identity);
        let correct = RuleCounts::of(report.earned.iter().filter(counts));
        let named = RuleCounts::of(report.earned.iter().filter(counts).filter(|earned| earned.is_named));
        let least_lost = least_halves_lost(report);

        // The report is measured against each solution, and scaled to the size of the first.
        let units_against = |solution: &RuleCounts| {
            let size = solution.total();
            let halves = HALF * (solution.matched_by(&correct) + solution.matched_by(&named));
            let halves = halves.min((UNIT * size).saturating_sub(least_lost));
            halves.div_ceil(UNIT) * self.units() / size.max(1)
        };
        self.solutions.iter().map(units_against).max().unwrap_or(0)
    }

    /// If the file has answers that would get different marks, or a sequence with different ends: where two of them
    /// start, in the order of the file.
    #[doc(hidden)]
    pub fn rival_answers(&self, report: &Report, follow_through: bool) -> Option<[Span; 2]> {
        if report.rival_endings.is_some() {
            return report.rival_endings;
        }
        let mark = |answer: &Report| (answer.is_valid(), self.earned(answer, follow_through));
        let rival = report.rivals.iter().find(|rival| mark(rival) != mark(report))?;
        let mut places = [report.place, rival.place];
        places.sort();
        Some(places)
    }
}

/// What the faults of a `report` cost at the least, even if it has every inference of a solution besides.
fn least_halves_lost(report: &Report) -> usize {
    let cost = |kind: FaultKind| match kind {
        // A hole costs only the inferences that it touches.
        FaultKind::Hole => 0,
        FaultKind::WrongRule => HALF,
        _ => UNIT,
    };
    let of_all: usize = report.faults.iter().map(|fault| cost(fault.kind)).sum();
    let of_excess: usize = report.faults_in_excess.iter().copied().map(cost).sum();

    // Errors in steps that were not asked for cost one unit in all, so that going on is no great risk.
    let lost = of_all.saturating_sub(of_excess) + of_excess.min(UNIT);
    // A derivation that has only holes is still not a whole one.
    if lost == 0 { UNIT } else { lost }
}
