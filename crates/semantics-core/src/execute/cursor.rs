//! A place in a program's transition system, for following steps that someone else has chosen.

use std::hash::BuildHasher;
use std::rc::Rc;

use rustc_hash::FxBuildHasher;

use super::snapshot::Printable;
use super::{Job, why};
use crate::{
    Bindings, Config, Derivation, Halt, Meter, Names, PlainText, Rule, Slot, SmallStep, Status, Store,
};

/// A configuration, with the machine that can step from it.
pub type Cursor<'p> = Rc<dyn Position<'p> + 'p>;

/// What a [`Cursor`] can do, whatever its machine.
pub trait Position<'p> {
    /// The term as text, or None for a bare state.
    fn term(&self) -> Option<String>;

    /// The state, with a block's variables under names such as `x@1`.
    fn state(&self) -> Bindings;

    /// Equal for equal configurations of one program, also in what their text does not show.
    fn fingerprint(&self) -> u64;

    /// How many steps might be possible: 0 in a final configuration.
    fn choices(&self) -> usize;

    /// See [`SmallStep::never_ends`].
    fn never_ends(&self) -> bool;

    /// The axiom of the step numbered `choice`, and where the step ends.
    fn step(&self, choice: usize, job: &Job<'_>) -> Result<(&'static Rule, Cursor<'p>), Halt>;

    /// The variable that the step to here could have given any value.
    #[doc(hidden)]
    fn guessed(&self) -> Option<String> {
        None
    }

    /// The tree that justifies that step.
    fn why(&self, choice: usize, job: &Job<'_>) -> Derivation<'_>;

    /// The same term, with the values that `state` gives to the program's variables.
    fn assuming(&self, state: &Bindings) -> Cursor<'p>;
}

/// The first configuration of `machine`.
pub fn cursor<'p, M: SmallStep + 'p>(machine: M, inputs: &Bindings) -> Cursor<'p> {
    let (names, store) = Store::initial(machine.names(), inputs, None);
    let names = Rc::new(names.into_owned());
    let config = Config { control: machine.start(), store };
    Rc::new(At { machine: Rc::new(machine), names, config, guessed: None })
}

/// The one kind of [`Position`].
struct At<M: SmallStep> {
    machine: Rc<M>,
    names: Rc<Names>,
    config: Config<M::Control>,
    guessed: Option<Slot>,
}

impl<'p, M: SmallStep + 'p> At<M> {
    fn moved_to(&self, config: Config<M::Control>, guessed: Option<Slot>) -> Cursor<'p> {
        Rc::new(At { machine: Rc::clone(&self.machine), names: Rc::clone(&self.names), config, guessed })
    }
}

impl<'p, M: SmallStep + 'p> Position<'p> for At<M> {
    fn term(&self) -> Option<String> {
        let control = &self.config.control;
        if self.machine.is_bare_state(control) {
            return None;
        }
        Some(PlainText::of(&Printable::new(&*self.machine, control, None)))
    }

    fn state(&self) -> Bindings {
        let entries = self.config.store.entries(&self.names);
        entries.map(|(slot, value)| (slot.text(&self.names), value.clone())).collect()
    }

    fn fingerprint(&self) -> u64 {
        FxBuildHasher.hash_one(&self.config)
    }

    fn choices(&self) -> usize {
        match self.machine.status_at(&self.config.control, &self.config.store) {
            Status::Final(_) => 0,
            Status::Choices(choices) => choices,
        }
    }

    fn never_ends(&self) -> bool {
        self.machine.never_ends(&self.config.control)
    }

    fn step(&self, choice: usize, job: &Job<'_>) -> Result<(&'static Rule, Cursor<'p>), Halt> {
        let mut config = self.config.clone();
        let mut meter = Meter::new(job.limits, job.monitor);
        let axiom = self.machine.step(&mut config, choice, &mut meter)?;
        Ok((axiom, self.moved_to(config, meter.guessed)))
    }

    fn guessed(&self) -> Option<String> {
        self.guessed.map(|slot| slot.text(&self.names))
    }

    fn why(&self, choice: usize, job: &Job<'_>) -> Derivation<'_> {
        why::justify(&*self.machine, &self.config, choice, &self.names, job)
    }

    fn assuming(&self, state: &Bindings) -> Cursor<'p> {
        let mut config = self.config.clone();
        for (variable, value) in state {
            let Some(slot) = Slot::find(variable, &self.names) else { continue };
            // Only a block can make a location, so one that is not in use stays so.
            if slot.location.is_none() || config.store.get(slot).is_some() {
                config.store.set(slot, value.clone());
            }
        }
        self.moved_to(config, None)
    }
}
