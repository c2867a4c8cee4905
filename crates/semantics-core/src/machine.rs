//! What a dialect supplies so that its programs can be run, traced and explored.

use std::hash::Hash;

use crate::{Derivation, Halt, Meter, Names, Outcome, Rule, Sink, Store, Value};

/// `⟨S, s⟩`: what remains to be done, and the store.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Config<C> {
    /// What remains to be done.
    pub control: C,
    /// The store.
    pub store: Store,
}

/// Whether a configuration is final.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Status {
    /// It is final, with a value if the dialect has values.
    Final(Option<Value>),
    /// This many steps might be possible, numbered from the left. It is stuck if none of them is.
    Choices(usize),
}

/// A transition system for one program.
///
/// A small-step evaluator is one by nature. So is a big-step evaluator that keeps the premises which it
/// has yet to prove, as it must where programs can choose. Any other is an [`Evaluator`].
pub trait Machine {
    /// What remains to be done. Equal controls must behave alike, since a repeat proves divergence.
    /// Cloning and hashing should take constant time.
    type Control: Clone + Eq + Hash;

    /// What a step reports about itself.
    type Label;

    /// The program's names.
    fn names(&self) -> &Names;

    /// The whole program.
    fn start(&self) -> Self::Control;

    /// Whether `control` is final.
    fn status(&self, control: &Self::Control) -> Status;

    /// The same, for a machine in which the number of steps depends on the `store` too.
    #[doc(hidden)]
    #[inline]
    fn status_at(&self, control: &Self::Control, _store: &Store) -> Status {
        self.status(control)
    }

    /// Takes the step numbered `choice`. After an error only the store of `config` means anything.
    fn step(
        &self,
        config: &mut Config<Self::Control>,
        choice: usize,
        meter: &mut Meter<'_>,
    ) -> Result<Self::Label, Halt>;
}

/// Runs a deterministic program to its end at once. As a [`Machine`], it takes one step.
pub trait Evaluator {
    /// The program's names.
    fn names(&self) -> &Names;

    /// Runs the program on `store`.
    fn evaluate(&self, store: &mut Store, meter: &mut Meter<'_>) -> Outcome;
}

impl<E: Evaluator> Machine for E {
    /// Once the run is over, its value if it has one.
    type Control = Option<Option<Value>>;
    type Label = ();

    fn names(&self) -> &Names {
        Evaluator::names(self)
    }

    fn start(&self) -> Self::Control {
        None
    }

    fn status(&self, control: &Self::Control) -> Status {
        match control {
            Some(value) => Status::Final(value.clone()),
            None => Status::Choices(1),
        }
    }

    fn step(&self, config: &mut Config<Self::Control>, _: usize, meter: &mut Meter<'_>) -> Result<(), Halt> {
        config.control = Some(self.evaluate(&mut config.store, meter)?);
        Ok(())
    }
}

/// The step of a subterm that justifies a step of the whole term.
pub struct Premise<C> {
    /// The subterm.
    pub control: C,
    /// Which of the subterm's steps it is.
    pub choice: usize,
    /// The rule that concludes from it, when the subterm steps to another term.
    pub if_unfinished: &'static Rule,
    /// The rule that concludes from it, when the subterm steps to a bare state.
    pub if_finished: &'static Rule,
}

/// A small-step evaluator. Each step is labelled with the axiom at the top of its justification.
pub trait SmallStep: Machine<Label = &'static Rule> {
    /// Whether `control` is no term at all, so that the configuration is a bare state.
    fn is_bare_state(&self, control: &Self::Control) -> bool;

    /// Prints `control`, marking the redex of the step numbered `redex`.
    fn write(&self, control: &Self::Control, redex: Option<usize>, sink: &mut dyn Sink);

    /// Whether `control` shows that the run is endless, though no configuration need repeat.
    fn never_ends(&self, _control: &Self::Control) -> bool {
        false
    }

    /// Whether [`SmallStep::private_step`] is worth asking.
    #[doc(hidden)]
    fn has_private_steps(&self) -> bool {
        false
    }

    /// A step that is its thread's only one, and has the same effect before or after anything that the other threads can do.
    #[doc(hidden)]
    fn private_step(&self, _control: &Self::Control) -> Option<usize> {
        None
    }

    /// The tree of the step numbered `choice`, from a machine whose rules may have any number of premises.
    #[doc(hidden)]
    fn justification(
        &self,
        _before: &Config<Self::Control>,
        _choice: usize,
        _names: &Names,
    ) -> Option<Derivation<'_>> {
        None
    }

    /// The premise of the step numbered `choice`, or None if that step is an instance of an axiom.
    fn premise(&self, control: &Self::Control, choice: usize) -> Option<Premise<Self::Control>>;
}
