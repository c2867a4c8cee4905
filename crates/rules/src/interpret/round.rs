//! Letting all the rules for one judgement go as far as they can, and sorting them by what they then need.

use whilst_core::{Halt, Limit, Meter};

use super::agenda::{About, Open};
use super::context::Context;
use super::failure::{Failure, Missed};
use super::instance::{Instance, Miss, Progress};
use crate::file::Relation;

/// A way is compared with so many others to see if it is the same. Only guesses make more.
const MOST_COMPARED: usize = 32;

/// How many guesses the rules of one judgement may try.
const MOST_GUESSES: usize = 200_000;

/// One way in which a judgement can go on, and the rules that go it.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Way {
    pub(super) progress: Progress,
    pub(super) instances: Vec<Instance>,
}

pub(super) struct Round<'a, 'm> {
    pub(super) context: &'a Context<'a>,
    pub(super) meter: &'a mut Meter<'m>,
    /// The rules that turn out not to apply.
    pub(super) missed: Vec<Missed>,
    /// Empty unless the rules part ways.
    pub(super) ways: Vec<Way>,
    guesses: usize,
}

impl<'a, 'm> Round<'a, 'm> {
    pub(super) fn new(context: &'a Context<'a>, meter: &'a mut Meter<'m>) -> Round<'a, 'm> {
        Round { context, meter, missed: Vec::new(), ways: Vec::new(), guesses: 0 }
    }

    /// What all the rules that `open` then still has agree on. None if it has none left: they have missed, or gone several ways.
    pub(super) fn play(&mut self, open: &mut Open) -> Result<Option<Progress>, Box<Failure>> {
        let mut agreed: Option<Progress> = None;
        let mut index = 0;
        while let Some(instance) = open.instances.get_mut(index) {
            match (instance.advance(&open.about.0.term, self.context, self.meter), &mut agreed) {
                (Err(why), _) => {
                    self.miss(open.instances.remove(index), why)?;
                    continue;
                }
                (Ok(progress @ (Progress::Asks(_) | Progress::Concludes(_))), None) => {
                    agreed = Some(progress)
                }
                (Ok(Progress::Asks(goal)), Some(Progress::Asks(known))) if goal == *known => {
                    known.is_drawn.0 |= goal.is_drawn.0
                }
                (Ok(progress), _) => return self.part_ways(open, agreed, index, progress),
            }
            index += 1;
        }
        Ok(agreed)
    }

    /// Goes on from where the rule at `index` has made other `progress` than those before it `agreed` on.
    #[cold]
    fn part_ways(
        &mut self,
        open: &mut Open,
        agreed: Option<Progress>,
        index: usize,
        progress: Progress,
    ) -> Result<Option<Progress>, Box<Failure>> {
        let mut others = open.instances.split_off(index).into_iter();
        self.guesses = 0;
        self.ways
            .extend(agreed.map(|progress| Way { progress, instances: std::mem::take(&mut open.instances) }));
        if let Some(instance) = others.next() {
            self.add(instance, progress, &open.about.0)?;
        }
        for instance in others {
            self.pursue(instance, &open.about.0)?;
        }

        if self.ways.len() == 1
            && let Some(only) = self.ways.pop()
        {
            open.instances = only.instances;
            return Ok(Some(only.progress));
        }
        Ok(None)
    }

    fn pursue(&mut self, mut instance: Instance, about: &About) -> Result<(), Box<Failure>> {
        match instance.advance(&about.term, self.context, self.meter) {
            Ok(progress) => self.add(instance, progress, about),
            Err(why) => self.miss(instance, why),
        }
    }

    fn add(&mut self, instance: Instance, progress: Progress, about: &About) -> Result<(), Box<Failure>> {
        if let Progress::Guesses(register, values) = progress {
            self.guesses += values.len();
            if self.guesses > MOST_GUESSES {
                return self.miss(instance, Miss::Halt(Halt::Limit(Limit::Configurations)));
            }
            if values.is_empty() {
                return self.miss(instance, Miss::Condition);
            }
            return values
                .into_iter()
                .try_for_each(|value| self.pursue(instance.with_guess(register, value), about));
        }

        let same = self.ways.iter_mut().take(MOST_COMPARED).find(|way| way.progress == progress);
        match (same, &progress) {
            (Some(Way { progress: Progress::Asks(known), instances }), Progress::Asks(goal)) => {
                known.is_drawn.0 |= goal.is_drawn.0;
                instances.push(instance);
            }
            // Two small steps to the same place are still two, with a rule each.
            (Some(_), _) if about.relation != Relation::Small => {
                self.context.note_use(instance.compiled.rule)
            }
            _ => self.ways.push(Way { progress, instances: vec![instance] }),
        }
        Ok(())
    }

    /// Notes that a rule does not apply. If that is not known, because of a limit, neither is anything else.
    pub(super) fn miss(&mut self, instance: Instance, why: Miss) -> Result<(), Box<Failure>> {
        if let Miss::Halt(halt @ Halt::Limit(_)) = why {
            return Err(Failure::new(halt, instance.registers.latest_state().unwrap_or_default()));
        }
        if self.missed.len() < MOST_COMPARED {
            self.missed.push(Missed { instance, why });
        }
        Ok(())
    }
}
