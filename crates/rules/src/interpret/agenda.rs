//! The judgements that are not proved yet, from the whole program up to the one that is being worked on.

use whilst_core::{Ignored, Rule, Stack};

use super::context::Context;
use super::failure::Dropped;
use super::instance::Instance;
use super::judgement::{Answer, State};
use super::proof::Claim;
use crate::compile::{Expected, Pattern};
use crate::file::Relation;
use crate::term::Term;

/// A stack in two parts. The upper one is quick to change, and the lower one is quick to copy and to compare.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Agenda {
    /// Empty whenever the search pauses.
    upper: Vec<Open>,
    lower: Stack<Open>,
    depth: Ignored<usize>,
}

/// A judgement, and the rules that may still prove it.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Open {
    /// Its rules have taken from this all that they need, so it is only for messages and trees.
    pub(super) about: Ignored<About>,
    pub(super) instances: Vec<Instance>,
}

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

    pub(super) fn push(&mut self, open: Open) {
        self.upper.push(open);
        self.depth.0 += 1;
    }

    pub(super) fn top(&mut self) -> Option<&mut Open> {
        if self.upper.is_empty() {
            self.upper.push(self.lower.pop()?);
        }
        self.upper.last_mut()
    }

    pub(super) fn pop(&mut self) -> Option<Open> {
        let top = self.upper.pop().or_else(|| self.lower.pop())?;
        self.depth.0 -= 1;
        Some(top)
    }

    /// Makes it ready to be copied and compared.
    pub(super) fn pause(&mut self) {
        self.lower.extend(self.upper.drain(..));
    }

    fn top_down(&self) -> impl Iterator<Item = &Open> {
        self.upper.iter().rev().chain(self.lower.iter())
    }

    /// If the top judgement will only hand on a result, takes off those below it that would do so again. So a loop stays flat.
    pub(super) fn flatten(&mut self, context: &Context<'_>) {
        let Some((rule, expected)) = self.upper.last().and_then(Open::only_hands_on) else { return };
        context.note_use(rule);
        let is_needless = |older: Option<&Open>| {
            older.and_then(Open::only_hands_on).is_some_and(|(_, outer)| lets_through(outer, expected))
        };
        if !is_needless(self.top_down().nth(1)) {
            return;
        }

        let Some(mut top) = self.pop() else { return };
        let below = &mut top.about.0.below;
        let mut passed: Vec<Ignored<Claim>> = Vec::new();
        while is_needless(self.top_down().next())
            && let Some(older) = self.pop()
        {
            if let Some(claim) = older.claim() {
                // The outermost brings its stack along, so that a long loop copies none.
                passed.extend(std::mem::replace(below, older.about.0.below).iter().cloned());
                passed.push(Ignored(claim));
            }
        }
        below.extend(passed.into_iter().rev());
        self.push(top);
    }

    pub(super) fn has_handler(&self) -> bool {
        self.top_down().any(|open| open.instances.iter().any(Instance::catches))
    }

    /// What a tree has of these judgements, from its root up.
    pub(super) fn claims(&self) -> Vec<Claim> {
        let mut claims: Vec<Claim> = Vec::new();
        for open in self.top_down() {
            claims.extend(open.claim());
            claims.extend(open.about.0.below.iter().map(|claim| claim.0.clone()));
        }
        claims.reverse();
        claims
    }
}

impl Open {
    pub(super) fn new(
        term: Term,
        relation: Relation,
        start: Option<State>,
        instances: Vec<Instance>,
    ) -> Open {
        let about = About { term, relation, dropped: Vec::new(), start, below: Stack::default() };
        Open { about: Ignored(about), instances }
    }

    /// Whether it would conclude with just this `answer` to its premise, and no tree is wanted.
    pub(super) fn lets_pass(&self, answer: &Answer) -> bool {
        let fits = |(_, expected)| {
            matches!((expected, &answer.term), (&Expected::Any(_), _) | (&Expected::Nothing, None))
        };
        self.about.0.start.is_none() && self.only_hands_on().is_some_and(fits)
    }

    /// The judgement as a tree has it, if one is wanted, with its first rule.
    pub(super) fn claim(&self) -> Option<Claim> {
        let About { term, start, .. } = &self.about.0;
        let start = start.clone()?;
        let first = self.instances.first();
        let evidence = first.and_then(|instance| instance.evidence.as_deref()).cloned().unwrap_or_default();
        Some(Claim {
            term: term.clone(),
            start,
            rule: first.map(|instance| instance.compiled.rule),
            evidence,
        })
    }

    /// Its rule and what that expects of its premise, if all that is left to do is to conclude with the result.
    fn only_hands_on(&self) -> Option<(&'static Rule, &'static Expected)> {
        let [only] = &self.instances[..] else { return None };
        only.premise()
            .filter(|premise| premise.is_last_word)
            .map(|premise| (only.compiled.rule, &premise.expected))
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
