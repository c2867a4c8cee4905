//! The set of all that a program can come to, by which two sets of rules are compared.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use whilst_core::execute::Job;
use whilst_core::{Bindings, Halt, Limit, Meter, Names, Rule, Semantics, Store, Stuck, Unset, Value};

use super::context::{Context, JUDGEMENT_BYTES};
use super::endings::endings;
use super::failure::Failure;
use super::judgement::{Goal, State};
use super::stepper::{is_iteration, rest_after, steps};
use crate::file::Relation;
use crate::term::Term;

/// A final state, or a signal with its values and its state.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Ending {
    /// As it is printed, such as `exc 3`.
    pub signal: Option<String>,
    /// In a dialect that has values.
    pub value: Option<Value>,
    /// Where a variable without a value reads as 0, those that are 0 are left out.
    pub store: Bindings,
    /// None for a program that neither prints nor reads.
    pub output: Option<String>,
}

/// All that a program can come to.
#[derive(Clone, Debug, Default)]
pub struct Outcomes {
    /// What can be derived.
    pub results: BTreeSet<Ending>,
    /// The same with every variable that was given a value, even if that is 0. This is what a run prints.
    pub full_results: BTreeSet<Ending>,
    /// Each way of getting stuck, once. In big steps these are attempts at a tree, so they may stand beside results.
    pub stuck: Vec<Stuck>,
    /// Whether one of those is at a construct or an operation of the dialect's own.
    pub is_stuck_at_built_in: bool,
    /// Whether a course's rule has asked for the value of an expression that changes the state.
    pub calculates_an_effect: bool,
    /// Whether some execution is known never to end.
    pub diverges: bool,
    /// The limit that has hidden some executions.
    pub cut_short: Option<Limit>,
    /// Whether the rules ever allowed more than one way on.
    pub has_choices: bool,
    /// Whether `n ∈ ℤ` was tried with some integers only.
    pub guessed: bool,
    /// The rules that concluded something. There are none unless there is a result.
    pub used: Vec<&'static Rule>,
}

pub(crate) fn outcomes(
    mut context: Context<'_>,
    program: &Term,
    semantics: Semantics,
    job: &Job<'_>,
) -> Outcomes {
    context.used = Some(RefCell::default());
    let (names, store) = job.start(context.names);
    let mut collector = Collector {
        context: &context,
        names: &names,
        meter: Meter::new(job.limits, job.monitor),
        found: Outcomes::default(),
    };
    let goal = Goal::new(program.clone(), Rc::new(store), Relation::of(semantics));
    if goal.relation == Relation::Big {
        collector.by_big_steps(goal);
    } else if let Err(halt) = collector.by_small_steps(goal) {
        collector.add_halt(halt);
    }

    let mut found = collector.found;
    found.calculates_an_effect = context.has_calculated_an_effect.get();
    found.has_choices = context.has_chosen.get();
    found.guessed = context.hidden_by.get() == Some(Limit::Havoc);
    if !found.results.is_empty() {
        found.used = context.used.unwrap_or_default().into_inner();
    }
    found
}

struct Collector<'a> {
    context: &'a Context<'a>,
    names: &'a Names,
    meter: Meter<'a>,
    found: Outcomes,
}

impl Collector<'_> {
    fn by_big_steps(&mut self, goal: Goal) {
        for ending in endings(goal, self.context.limits.configurations, self.context, &mut self.meter) {
            match ending {
                Ok(answer) => self.add_result(answer.term.as_ref(), &answer.state),
                Err(failure) => self.add_failure(*failure),
            }
        }
    }

    fn by_small_steps(&mut self, goal: Goal) -> Result<(), Halt> {
        let context = self.context;
        let mut seen: IndexSet<(Option<Term>, State), FxBuildHasher> =
            IndexSet::from_iter([(Some(goal.term), goal.state)]);
        let mut successors: Vec<Vec<usize>> = Vec::new();
        while let Some((term, state)) = seen.get_index(successors.len()).cloned() {
            if seen.len() as u64 > context.limits.configurations {
                return Err(Halt::Limit(Limit::Configurations));
            }
            self.meter.check()?;
            self.meter.admit_memory(seen.len() as u64 * (JUDGEMENT_BYTES + state.bytes()))?;
            let mut targets: Vec<usize> = Vec::new();
            match term {
                Some(term) if !context.table.is_final(&term) => {
                    let goal = Goal::new(term.clone(), state, Relation::Small);
                    for step in steps(goal, context.limits.configurations, context, &mut self.meter) {
                        match step {
                            Ok(answer) => {
                                let rest = rest_after(&answer, context);
                                if is_iteration(&term, rest.as_ref()) {
                                    self.meter.iterate(term.span())?;
                                }
                                targets.push(seen.insert_full((rest, answer.state)).0);
                            }
                            Err(failure) => self.add_failure(*failure),
                        }
                    }
                }
                term => self.add_result(term.as_ref(), &state),
            }
            successors.push(targets);
        }
        self.found.diverges |= has_cycle(&successors);
        Ok(())
    }

    fn add_result(&mut self, term: Option<&Term>, state: &Store) {
        let mut ending = Ending {
            signal: term.filter(|term| term.is_own_signal()).map(|signal| self.context.look().text(signal)),
            value: term.and_then(Term::value).cloned(),
            store: state.globals(self.names),
            output: state.output(self.names),
        };
        self.found.full_results.insert(ending.clone());
        if self.context.table.settings.unset == Unset::Zero {
            ending.store.retain(|_, value| *value != Value::ZERO);
        }
        self.found.results.insert(ending);
    }

    fn add_failure(&mut self, failure: Failure) {
        if failure.signal.is_some() {
            return self.add_result(failure.signal.as_ref(), &failure.state);
        }
        self.found.is_stuck_at_built_in |= failure.is_built_in && failure.stuck().is_some();
        self.add_halt(failure.halt);
    }

    fn add_halt(&mut self, halt: Halt) {
        match halt {
            Halt::Stuck(stuck)
                if self
                    .found
                    .stuck
                    .iter()
                    .any(|known| known.reason == stuck.reason && known.place == stuck.place) => {}
            Halt::Stuck(stuck) => self.found.stuck.push(*stuck),
            Halt::Diverges => self.found.diverges = true,
            Halt::Limit(limit) => self.found.cut_short = Some(limit),
        }
    }
}

/// Takes away vertices that nothing leads to, for as long as there are any. What is left then has a cycle.
fn has_cycle(successors: &[Vec<usize>]) -> bool {
    let mut incoming = vec![0_usize; successors.len()];
    for &target in successors.iter().flatten() {
        incoming[target] += 1;
    }
    let mut free: Vec<usize> = (0..successors.len()).filter(|&vertex| incoming[vertex] == 0).collect();
    while let Some(vertex) = free.pop() {
        for &target in &successors[vertex] {
            incoming[target] -= 1;
            if incoming[target] == 0 {
                free.push(target);
            }
        }
    }
    incoming.iter().any(|&count| count > 0)
}
