//! The judgements that wait for a premise, from the whole program up to the one that is being worked on.

use smallvec::SmallVec;
use whilst_core::{Ignored, Rule, Stack};

use super::context::Context;
use super::failure::Dropped;
use super::instance::Instance;
use super::judgement::State;
use super::proof::Claim;
use crate::compile::{Expected, Pattern};
use crate::file::Relation;
use crate::term::Term;

pub(super) type Instances = SmallVec<[Instance; 2]>;

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Agenda {
    waiting: Stack<Waiting>,
    depth: Ignored<usize>,
}

/// A judgement, and the rules for it that wait for one premise.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Waiting {
    pub(super) subject: Subject,
    pub(super) instances: Instances,
}

/// What a judgement is about. Its rules have taken from it all that they need, so this is only for messages and trees.
pub(super) type Subject = Ignored<About>;

#[derive(Clone)]
pub(super) struct About {
    pub(super) term: Term,
    pub(super) relation: Relation,
    /// The course's rules for it that have been given up.
    pub(super) dropped: Vec<Dropped>,
    /// Where it starts, if its tree is wanted.
    pub(super) start: Option<State>,
    /// The judgements of that tree which end as this one does, and so no longer wait. The innermost is on top.
    pub(super) below: Stack<Ignored<Claim>>,
}

impl Agenda {
    pub(super) fn depth(&self) -> usize {
        self.depth.0
    }

    /// Puts a judgement on the stack. Those below it that would only hand on its result again come off: a loop stays flat.
    pub(super) fn wait(&mut self, mut new: Waiting, context: &Context<'_>) {
        if let Some(expected) = new.only_hands_on() {
            context.note_use(new.instances[0].compiled.rule);
            let mut passed: Vec<Ignored<Claim>> = Vec::new();
            while self
                .waiting
                .iter()
                .next()
                .and_then(Waiting::only_hands_on)
                .is_some_and(|older| lets_through(older, expected))
                && let Some(Waiting { subject: Ignored(older), instances }) = self.pop()
            {
                let own = older.claim(Some(instances[0].compiled.rule), instances.into_iter().next());
                if own.is_some() {
                    // The outermost brings its stack along, so that a long loop copies none.
                    passed.extend(std::mem::take(&mut new.subject.0.below).iter().cloned());
                    passed.extend(own.map(Ignored));
                    new.subject.0.below = older.below;
                }
            }
            new.subject.0.below.extend(passed.into_iter().rev());
        }
        self.waiting.push(new);
        self.depth.0 += 1;
    }

    pub(super) fn pop(&mut self) -> Option<Waiting> {
        let top = self.waiting.pop()?;
        self.depth.0 -= 1;
        Some(top)
    }

    pub(super) fn has_handler(&self) -> bool {
        self.waiting.iter().any(|waiting| waiting.instances.iter().any(Instance::catches))
    }

    /// What a tree has of these judgements, from its root up.
    pub(super) fn claims(&self) -> Vec<Claim> {
        let mut claims: Vec<Claim> = Vec::new();
        for Waiting { subject: Ignored(about), instances } in self.waiting.bottom_up() {
            claims.extend(about.below.bottom_up().into_iter().map(|claim| claim.0.clone()));
            claims.extend(
                instances
                    .first()
                    .and_then(|first| about.claim(Some(first.compiled.rule), Some(first.clone()))),
            );
        }
        claims
    }
}

impl About {
    /// The judgement as a tree has it, if one is wanted.
    pub(super) fn claim(&self, rule: Option<&'static Rule>, instance: Option<Instance>) -> Option<Claim> {
        let start = self.start.clone()?;
        let evidence =
            instance.and_then(|instance| instance.evidence).map(|evidence| *evidence).unwrap_or_default();
        Some(Claim { term: self.term.clone(), start, rule, evidence })
    }
}

impl Waiting {
    /// What its premise must give, if all that is left for it to do is to conclude with that.
    fn only_hands_on(&self) -> Option<&'static Expected> {
        let [only] = &self.instances[..] else { return None };
        only.premise().filter(|premise| premise.is_last_word).map(|premise| &premise.expected)
    }
}

/// Whether all that fits what an inner rule has `expected` also fits what an `outer` one has.
fn lets_through(outer: &Expected, expected: &Expected) -> bool {
    match (outer, expected) {
        (Expected::Any(_), _) | (Expected::Nothing, Expected::Nothing) => true,
        (Expected::Term(Pattern::Bind(_, outer)), Expected::Term(Pattern::Bind(_, inner))) => outer == inner,
        _ => false,
    }
}
