//! The interpreter under inquiry, and all that it has answered so far.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use whilst_core::Tree;

use super::observation::{Observation, Reply};
use super::skeleton::Skeleton;
use crate::behaviour::LONG;
use crate::{Exam, Input, Question};

/// How many further questions an interpreter is asked at most.
pub(super) const MOST_RUNS: usize = 600;

pub(super) struct Witness<'a> {
    pub(super) exam: &'a Exam,
    ask: &'a mut dyn FnMut(&Question) -> Option<Reply>,
    /// By the input, and whether its value is judged.
    seen: BTreeMap<(String, bool), Rc<Observation>>,
    /// The inputs of hidden cases, which must not turn up in an explanation even by chance.
    secret: BTreeSet<String>,
    /// The nestings that are known to fail. A trial that brought one in would fail for that.
    pub(super) pitfalls: Vec<Skeleton>,
    pub(super) runs: usize,
    /// Whether it may be asked no more.
    pub(super) is_spent: bool,
}

impl<'a> Witness<'a> {
    pub(super) fn new(exam: &'a Exam, ask: &'a mut dyn FnMut(&Question) -> Option<Reply>) -> Witness<'a> {
        Witness {
            exam,
            ask,
            seen: BTreeMap::new(),
            secret: BTreeSet::new(),
            pitfalls: Vec::new(),
            runs: 0,
            is_spent: false,
        }
    }

    pub(super) fn remember(&mut self, question: Question, reply: Reply, is_secret: bool) -> Rc<Observation> {
        let protocol = &self.exam.specification.protocol;
        let tree = question.tree.as_ref().filter(|tree| self.exam.text(tree).is_some()).and_then(|tree| {
            match protocol.input {
                Input::Text => self.exam.model(None).concrete(&question.program),
                _ => Some(tree.clone()),
            }
        });
        self.secret.extend(is_secret.then(|| question.input.clone()));
        let key = (question.input.clone(), question.with_value);
        let observation = Rc::new(Observation { question, tree, reply, is_a_trace: protocol.small_step });
        self.seen.insert(key, observation.clone());
        observation
    }

    /// The programs that it has got right.
    pub(super) fn successes(&self) -> impl Iterator<Item = &Rc<Observation>> {
        self.seen.values().filter(|observation| observation.passed())
    }

    /// The question for a tree that was made from the program of `origin`, if that is fair to ask.
    pub(super) fn pose(&self, tree: &Tree, origin: &Observation) -> Option<Question> {
        let question = self.exam.pose_phrase(tree, origin.question.with_value, LONG)?;
        (!self.secret.contains(&question.input)).then_some(question)
    }

    pub(super) fn put(&mut self, question: Question) -> Option<Rc<Observation>> {
        if let Some(known) = self.seen.get(&(question.input.clone(), question.with_value)) {
            return Some(known.clone());
        }
        let reply = if self.is_spent || self.runs == MOST_RUNS { None } else { (self.ask)(&question) };
        (self.runs, self.is_spent) = (self.runs + 1, reply.is_none());
        Some(self.remember(question, reply?, false))
    }

    /// Tries any fair program.
    pub(super) fn try_any(&mut self, tree: &Tree, origin: &Observation) -> Option<Rc<Observation>> {
        self.put(self.pose(tree, origin)?)
    }

    /// Tries a program that should end as that of `origin` should: with a result, or stuck.
    pub(super) fn try_like(&mut self, tree: &Tree, origin: &Observation) -> Option<Rc<Observation>> {
        let holds = |tree: &Tree, pitfall: &Skeleton| tree.nodes().any(|node| pitfall.is_at(node));
        let is_new =
            |pitfall: &Skeleton| holds(tree, pitfall) && !origin.tree.iter().any(|own| holds(own, pitfall));
        let question = self.pose(tree, origin).filter(|_| !self.pitfalls.iter().any(is_new))?;
        (question.ends_well() == origin.should_end_well()).then(|| self.put(question))?
    }
}
