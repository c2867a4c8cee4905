//! Partial credit.
//!
//! A derivation earns one unit for each correct inference that belongs to the problem, out of as
//! many as a right derivation has. The same inference counts once, and no rule counts more often
//! than a right derivation uses it, so writing more earns nothing. Half of a unit is for the rule's name.

use std::ops::ControlFlow;

use rustc_hash::{FxHashMap, FxHashSet};
use whilst_core::execute::{Snapshot, Step, TraceObserver};
use whilst_core::{Bindings, Bracketing, Halt, Limit, ParseError, PlainText, Program, Span, Value};

use crate::earned::{Earned, Standing};
use crate::{FaultKind, Form, Problem, Report};

/// How many executions of a program that chooses are tried as the right derivation.
const SEEDS: u64 = 48;

/// How many states of a derivation, and how many given variables, suggest the inputs that it was copied for.
const SUSPECTS: usize = 4;

/// No one writes more inferences than this by hand.
const LARGEST: u64 = 5_000;

/// Credit is counted in halves of a unit: one for an inference, and one for the name of its rule.
const HALF: usize = 1;
const UNIT: usize = 2 * HALF;

/// How many different inferences use each rule.
fn count<'e>(inferences: impl IntoIterator<Item = &'e Earned>) -> FxHashMap<&'static str, usize> {
    let (mut seen, mut counts) = (FxHashSet::default(), FxHashMap::default());
    for inference in inferences.into_iter().filter(|inference| seen.insert(inference.identity)) {
        *counts.entry(inference.rule).or_default() += 1;
    }
    counts
}

/// Why a problem cannot be set.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SchemeError {
    /// Its program has errors.
    #[error("the program does not parse: {0}")]
    Program(#[from] ParseError),
    /// The program has no derivation of the form that is asked for.
    #[error("the program has no such derivation: {0}")]
    NoDerivation(String),
    /// The derivation is too long to write.
    #[error("the derivation is too long to write by hand, or never ends")]
    TooLong,
}

/// What a problem's derivations are worth.
#[derive(Clone, Debug)]
pub struct Scheme {
    form: Form,
    /// For each of some right derivations, how often it uses each rule. The first is the one that whilst writes.
    derivations: Vec<FxHashMap<&'static str, usize>>,
    /// The inferences of all of them.
    identities: FxHashSet<u64>,
}

impl Scheme {
    /// The scheme for the problem's program and inputs, where `form` is a tree or steps.
    pub fn new(problem: &Problem<'_>, form: Form) -> Result<Scheme, SchemeError> {
        let inputs = problem.inputs.cloned().unwrap_or_default();
        let mut options = problem.language.options(&inputs, problem.limits);
        let parse = |options: &_| problem.parse(problem.program.unwrap_or_default(), options);
        if form != Form::Steps {
            options.bracketing = Bracketing::Minimal;
        }
        let program = parse(&options)?;
        let (first, chose) = right_derivation(&*program, form, None, &inputs, problem)?;
        let mut all = vec![first];
        for seed in (0..SEEDS).filter(|_| chose) {
            all.extend(
                right_derivation(&*program, form, Some(seed), &inputs, problem).ok().map(|(other, _)| other),
            );
        }
        if form != Form::Steps {
            // A tree may take short cuts where the settings do not, and the other way round.
            options.settings.short_circuit ^= true;
            all.extend(
                right_derivation(&*parse(&options)?, form, None, &inputs, problem)
                    .ok()
                    .map(|(other, _)| other),
            );
        }
        let identities = all.iter().flatten().map(|inference| inference.identity).collect();
        Ok(Scheme { form, derivations: all.iter().map(count).collect(), identities })
    }

    /// How many units there are to earn.
    pub fn units(&self) -> usize {
        self.derivations.first().map_or(0, |first| first.values().sum()).max(1)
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
        let counted = || {
            report
                .earned
                .iter()
                .filter(|own| own.standing <= worst || self.identities.contains(&own.identity))
        };
        let halves = [count(counted()), count(counted().filter(|own| own.is_named))];
        // A hole costs only the inferences that it touches.
        let least_cost = |kind: FaultKind| match kind {
            FaultKind::Hole => 0,
            FaultKind::WrongRule => HALF,
            _ => UNIT,
        };
        let of_all: usize = report.faults.iter().map(|fault| least_cost(fault.kind)).sum();
        // Errors in steps that were not asked for cost one unit in all, so that going on is no great risk.
        let of_excess: usize = report.faults_in_excess.iter().copied().map(least_cost).sum();
        let halves_lost = of_all.saturating_sub(of_excess) + of_excess.min(UNIT);
        let halves_lost = if halves_lost == 0 { UNIT } else { halves_lost };
        let share = |right: &FxHashMap<&'static str, usize>| {
            let matched = |counts: &FxHashMap<&'static str, usize>| -> usize {
                right.iter().map(|(rule, &most)| most.min(counts.get(rule).copied().unwrap_or(0))).sum()
            };
            let size: usize = right.values().sum();
            let earned =
                halves.iter().map(matched).sum::<usize>().min((UNIT * size).saturating_sub(halves_lost));
            earned.div_ceil(UNIT) * self.units() / size.max(1)
        };
        self.derivations.iter().map(share).max().unwrap_or(0)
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

/// Takes away follow-through if several slips lead into the right derivation for other inputs.
pub(crate) fn discount_if_copied(report: &mut Report, problem: &Problem<'_>) {
    let slips = report
        .faults
        .iter()
        .filter(|fault| matches!(fault.kind, FaultKind::WrongState | FaultKind::WrongResult));
    let (Some(source), Some(given), true) = (problem.program, problem.inputs, slips.count() > 1) else {
        return;
    };
    let Ok(program) = problem.parse(source, &problem.language.options(given, problem.limits)) else { return };
    let identities = |inputs: &Bindings| -> FxHashSet<u64> {
        let derivation = right_derivation(&*program, report.form, None, inputs, problem);
        derivation.iter().flat_map(|(all, _)| all).map(|inference| inference.identity).collect()
    };
    let right = identities(given);
    let strays: Vec<&Earned> = report.earned.iter().filter(|own| !right.contains(&own.identity)).collect();
    let mut suspects: Vec<Bindings> = strays.iter().take(SUSPECTS).map(|own| own.inputs.clone()).collect();
    for (name, n) in
        given.iter().filter_map(|(name, value)| Some((name, value.as_int()?.to_i64()?))).take(SUSPECTS)
    {
        let near = [1, -1, 2, -2, 3, -3].map(|offset| (name.clone(), Value::from(n.saturating_add(offset))));
        suspects.extend(near.map(|changed| given.clone().into_iter().chain([changed]).collect()));
    }
    let has_all = |other: FxHashSet<u64>| strays.iter().all(|own| other.contains(&own.identity));
    if strays.len() > 1 && suspects.iter().map(identities).any(has_all) {
        report.earned.iter_mut().for_each(|own| own.standing = Standing::Loose);
    }
}

/// The inferences of one execution, and whether it had a choice.
fn right_derivation(
    program: &dyn Program,
    form: Form,
    seed: Option<u64>,
    inputs: &Bindings,
    problem: &Problem<'_>,
) -> Result<(Vec<Earned>, bool), SchemeError> {
    let mut job = problem.job(inputs);
    (job.seed, job.limits.nodes, job.limits.steps) =
        (seed, LARGEST, problem.enough_steps.unwrap_or(LARGEST).min(LARGEST));
    if form == Form::Steps {
        let mut steps = Steps { problem, earned: Vec::new() };
        let run =
            program.trace(&job, &mut steps).map_err(|error| SchemeError::NoDerivation(error.to_string()))?;
        return match run.outcome {
            Err(Halt::Limit(Limit::Steps)) if problem.enough_steps == Some(job.limits.steps) => {
                Ok((steps.earned, run.chose))
            }
            Err(Halt::Limit(_)) => Err(SchemeError::TooLong),
            _ => Ok((steps.earned, run.chose)),
        };
    }
    let (run, tree) = program.derive(&job).map_err(|refusal| SchemeError::NoDerivation(refusal.message))?;
    match run.outcome {
        Ok(_) => {}
        Err(Halt::Stuck(stuck)) => {
            return Err(SchemeError::NoDerivation(format!("it is stuck: {}", stuck.message)));
        }
        Err(Halt::Diverges) => return Err(SchemeError::NoDerivation("it never ends".to_owned())),
        Err(Halt::Limit(_)) => return Err(SchemeError::TooLong),
    }
    let earned = tree.nodes().iter().filter_map(|node| {
        let (term, state) = (tree.term_text(node.term), tree.state(node.before));
        Some(Earned::new(node.rule?, &term, &state, Standing::Flawless, problem))
    });
    Ok((earned.collect(), run.chose))
}

struct Steps<'s> {
    problem: &'s Problem<'s>,
    earned: Vec<Earned>,
}

impl TraceObserver for Steps<'_> {
    fn start(&mut self, _: Snapshot<'_>) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }

    fn step(&mut self, step: &Step<'_>) -> ControlFlow<()> {
        let Snapshot { term, store, names, .. } = step.before;
        let state = store.entries(names).map(|(slot, value)| (slot.text(names), value.clone())).collect();
        let term = term.map(PlainText::of).unwrap_or_default();
        self.earned.push(Earned::new(step.rule, &term, &state, Standing::Flawless, self.problem));
        ControlFlow::Continue(())
    }
}
