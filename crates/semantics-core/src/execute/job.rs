//! What an execution is given.

use std::borrow::Cow;

use crate::{Bindings, Input, Int, Limits, Monitor, Names, Screen, Store};

/// A search of this many configurations is quick, and its executions are the shortest. So it is not reduced.
const SMALL_SEARCH: u64 = 10_000;

/// Everything that an execution depends on besides the program.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Job<'a> {
    /// The initial store.
    pub inputs: &'a Bindings,
    /// The bounds on the work.
    pub limits: Limits,
    /// The way to watch and stop the work.
    pub monitor: &'a Monitor,
    /// Where the rules allow several steps, try them in an order drawn from this seed, not left first.
    pub seed: Option<u64>,
    /// For a trace, the step to take at each point that allows several, counting from 0.
    pub schedule: Option<&'a [u32]>,
    /// What the program reads. None is an empty input.
    #[doc(hidden)]
    pub input: Option<&'a Input>,
    /// For a plain run, where output goes until the run first has a choice. The rest is in its result.
    #[doc(hidden)]
    pub screen: Option<&'a dyn Screen>,
    /// For a search, the integers that `havoc` is tried with, if not those near 0.
    #[doc(hidden)]
    pub guesses: &'a [Int],
    /// For a search, how many final configurations get a schedule: the nearest ones. Each may be as long as the search.
    #[doc(hidden)]
    pub schedules: usize,
    /// A search of up to this many configurations tries every order of steps. A larger one is reduced.
    #[doc(hidden)]
    pub unreduced: u64,
}

impl<'a> Job<'a> {
    /// A job with the default limits that goes left first.
    pub fn new(inputs: &'a Bindings, monitor: &'a Monitor) -> Job<'a> {
        Job {
            inputs,
            limits: Limits::default(),
            monitor,
            seed: None,
            schedule: None,
            input: None,
            screen: None,
            guesses: &[],
            schedules: usize::MAX,
            unreduced: SMALL_SEARCH,
        }
    }

    /// The program's `names` with those of the inputs added, and its first store.
    #[doc(hidden)]
    pub fn start<'n>(&self, names: &'n Names) -> (Cow<'n, Names>, Store) {
        Store::initial(names, self.inputs, self.input)
    }
}
