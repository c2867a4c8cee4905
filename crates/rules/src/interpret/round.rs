//! Letting all the rules for one judgement go as far as they can, and sorting them by what they then need.

use smallvec::SmallVec;
use whilst_core::{Halt, Limit, Meter};

use super::agenda::{About, Instances};
use super::context::Context;
use super::failure::{Failure, Missed};
use super::instance::{Instance, Miss, Progress};
use super::judgement::{Answer, Goal};
use crate::file::Relation;

/// A premise is compared with so many others to see if it is the same. Only guesses make more.
const MOST_COMPARED: usize = 32;

/// How many guesses the rules of one judgement may try.
const MOST_GUESSES: usize = 200_000;

/// One way in which a judgement can go on.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Way {
    Prove(Goal, Instances),
    Conclude(Answer, Instance),
}

/// What the rules for one judgement have come to.
#[derive(Default)]
pub(super) struct Round {
    pub(super) ways: SmallVec<[Way; 1]>,
    pub(super) missed: SmallVec<[Missed; 1]>,
    pub(super) guesses: usize,
}

impl Round {
    /// Lets one rule go as far as it can, and notes what it comes to.
    pub(super) fn pursue(
        &mut self,
        mut instance: Instance,
        about: &About,
        context: &Context<'_>,
        meter: &mut Meter<'_>,
    ) -> Result<(), Box<Failure>> {
        let stopped = |limit: Limit, instance: &Instance| {
            Failure::new(Halt::Limit(limit), instance.registers.latest_state().unwrap_or_default())
        };
        match instance.advance(&about.term, context, meter) {
            Ok(Progress::Asks(goal)) => self.add_premise(goal, instance),
            Ok(Progress::Concludes(answer)) => {
                // Two small steps to the same place are still two, with a rule each.
                let is_same = |way: &Way| matches!(way, Way::Conclude(known, _) if *known == answer);
                if about.relation == Relation::Small || !self.ways.iter().take(MOST_COMPARED).any(is_same) {
                    self.ways.push(Way::Conclude(answer, instance));
                } else {
                    context.note_use(instance.compiled.rule);
                }
            }
            Ok(Progress::Guesses(register, values)) => {
                self.guesses += values.len();
                if self.guesses > MOST_GUESSES {
                    return Err(stopped(Limit::Configurations, &instance));
                }
                if values.is_empty() {
                    self.missed.push(Missed { instance: instance.clone(), why: Miss::Condition });
                }
                for value in values {
                    self.pursue(instance.with_guess(register, value), about, context, meter)?;
                }
            }
            Err(Miss::Halt(Halt::Limit(limit))) => return Err(stopped(limit, &instance)),
            Err(why) if self.missed.len() < MOST_COMPARED => self.missed.push(Missed { instance, why }),
            Err(_) => {}
        }
        Ok(())
    }

    fn add_premise(&mut self, goal: Goal, instance: Instance) {
        for way in self.ways.iter_mut().take(MOST_COMPARED) {
            if let Way::Prove(known, instances) = way
                && *known == goal
            {
                known.is_drawn.0 |= goal.is_drawn.0;
                return instances.push(instance);
            }
        }
        self.ways.push(Way::Prove(goal, smallvec::smallvec![instance]));
    }
}
