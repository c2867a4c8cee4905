//! Running and exploring a machine that is only a graph, so that the right answers can be read off its table.

use super::{Exploration, Job, explore, run};
use crate::{
    Bindings, Config, Halt, Machine, Meter, Monitor, Names, Premise, Reason, Rule, Sink, SmallStep, Span,
    Status, Value,
};

static STEP: Rule = Rule::new("step", &[], "⟨m, s⟩ ⇒ ⟨n, s⟩");

/// The target of a step that is stuck.
const STUCK: usize = usize::MAX;

/// For each state, the states that it may step to. One without any is final, and its number is its value.
struct Table(&'static [&'static [usize]], Names);

impl Machine for Table {
    type Control = usize;
    type Label = &'static Rule;

    fn names(&self) -> &Names {
        &self.1
    }

    fn start(&self) -> usize {
        0
    }

    fn status(&self, &state: &usize) -> Status {
        match self.0[state].len() {
            0 => Status::Final(Some(Value::from(state as i64))),
            choices => Status::Choices(choices),
        }
    }

    fn step(
        &self,
        config: &mut Config<usize>,
        choice: usize,
        meter: &mut Meter<'_>,
    ) -> Result<&'static Rule, Halt> {
        meter.iterate(Span::default())?;
        match self.0[config.control][choice] {
            STUCK => return Err(Halt::stuck(Reason::Abort, None, Span::default(), String::new())),
            next => config.control = next,
        }
        Ok(&STEP)
    }
}

impl SmallStep for Table {
    fn is_bare_state(&self, _: &usize) -> bool {
        false
    }

    fn write(&self, _: &usize, _: Option<usize>, _: &mut dyn Sink) {}

    fn premise(&self, _: &usize, _: usize) -> Option<Premise<usize>> {
        None
    }
}

static NO_INPUTS: Bindings = Bindings::new();
static MONITOR: Monitor = Monitor::new();

fn machine(table: &'static [&'static [usize]]) -> Table {
    Table(table, Names::default())
}

fn explored(table: &'static [&'static [usize]], schedules: usize) -> Exploration<'static> {
    let job = Job { schedules, ..Job::new(&NO_INPUTS, &MONITOR) };
    explore(machine(table), &machine(table), &job, false)
}

#[test]
fn a_run_ends_if_any_execution_does() {
    let outcome = |table| run(&machine(table), &Job::new(&NO_INPUTS, &MONITOR)).outcome;
    assert_eq!(outcome(&[&[1, 2, 3], &[1], &[STUCK], &[]]), Ok(Some(Value::from(3))));
    assert_eq!(outcome(&[&[1, 2], &[1], &[STUCK]]), Err(Halt::Diverges));
}

#[test]
fn a_search_has_a_shortest_schedule_for_each_way_of_ending() {
    let found = explored(&[&[1, 2, 3], &[4], &[STUCK], &[5], &[], &[3]], usize::MAX);
    let witness = found.finals[0].execution().unwrap();
    assert_eq!((found.finals.len(), witness.steps, &witness.schedule[..]), (1, 2, &[0][..]));
    assert_eq!(found.stuck[0].1.witness.schedule, [1]);

    let (endless, cycle) = found.endless.unwrap();
    assert_eq!((endless.steps, cycle, &endless.schedule[..]), (3, 2, &[2][..]));
}

#[test]
fn an_ending_without_a_schedule_is_told_from_one_that_takes_no_step() {
    assert_eq!(explored(&[&[]], usize::MAX).finals[0].execution().map(|witness| witness.steps), Some(0));
    let found = explored(&[&[1, 2], &[], &[]], 1);
    assert!(found.finals[0].execution().is_some());
    assert_eq!(found.finals[1].execution(), None);
}
