//! Asking the solution about candidates, and keeping those that would test something.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;

use super::composer::{Composer, Piece};
use super::draft::Draft;
use crate::AdoptionError;
use crate::answer::{Answer, Ending, Questioner};
use crate::fairness::Fairness;
use crate::grammar::{Block, FormId, Program};
use crate::vocabulary::Builder;

/// A program that hangs takes as long as thousands that end. So a round stops after this many.
const MOST_HANGS: usize = 16;

/// Candidates are asked so many at a time, and the hangs are counted in between.
const CHUNK: usize = 48;

/// A student must be able to read a case.
const MOST_NODES: usize = 160;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Topic {
    Added(FormId),
    /// Each of the textbook's constructs, with plain parts.
    Plain,
    /// What goes wrong in the textbook's constructs.
    Errors,
    /// Assignments within their operands.
    Effects,
    /// The value that each of them has.
    Values,
}

#[derive(Clone)]
pub(super) struct Candidate {
    pub(super) topic: Topic,
    /// What it tries, such as `in-While`. The candidates with one topic and aim compete for a few places.
    pub(super) aim: String,
    pub(super) draft: Draft,
    /// The part that is on trial.
    pub(super) focus: Piece,
    /// The focus matters if the answer changes when one of these takes its place. With none, it need not matter.
    pub(super) rivals: Vec<Block>,
    pub(super) is_meant_to_fail: bool,
}

/// A candidate on which the solution ends.
#[derive(Clone)]
pub(super) struct Tried {
    pub(super) candidate: Candidate,
    pub(super) program: Program,
    pub(super) answer: Answer,
    pub(super) matters: bool,
}

/// A case.
pub(crate) struct Kept {
    pub(crate) topic: Topic,
    pub(crate) aim: String,
    pub(crate) program: Program,
    pub(crate) answer: Answer,
    /// Whether a right interpreter might give another answer.
    pub(crate) is_open: bool,
    /// Whether something was put in it to make it fail.
    pub(crate) is_meant_to_fail: bool,
}

pub(super) struct Sieve<'a> {
    pub(super) builder: Builder<'a>,
    pub(super) solution: &'a Questioner<'a>,
    pub(super) fairness: &'a Fairness<'a>,
    pub(super) random: Rng,
    pub(super) kept: Vec<Kept>,
    pub(super) asked: BTreeSet<Program>,
}

impl<'a> Sieve<'a> {
    pub(super) fn composer(&mut self) -> Composer<'a> {
        Composer::new(self.builder, self.random.fork())
    }

    pub(super) fn composer_for(&mut self, draft: &Draft) -> Composer<'a> {
        Composer::continuing(self.builder, self.random.fork(), draft)
    }

    /// How many candidates to write where `many` would be good. Without batches, each costs a process.
    pub(super) fn samples(&self, many: usize) -> usize {
        const COST_OF_A_PROCESS: usize = 8;
        if self.solution.is_batching() { many } else { many.div_ceil(COST_OF_A_PROCESS) }
    }

    pub(super) fn name(&self, form: FormId) -> &'a str {
        &self.builder.grammar.forms[form].name
    }

    /// A candidate whose focus must matter.
    pub(super) fn candidate(&self, topic: Topic, aim: String, draft: Draft, focus: &Piece) -> Candidate {
        let rivals = self.builder.neutral(focus.used_as);
        Candidate { topic, aim, draft, focus: focus.clone(), rivals, is_meant_to_fail: false }
    }

    /// Those candidates that are new, and on which the solution ends.
    pub(super) fn try_out(&mut self, mut candidates: Vec<Candidate>) -> Result<Vec<Tried>, AdoptionError> {
        // A round that is cut short then still has some of everything.
        self.random.shuffle(&mut candidates);
        let mut new: Vec<(Candidate, Program)> = Vec::new();
        for candidate in candidates {
            if let Some(program) = candidate.draft.finish(self.builder)
                && program.root.size() <= MOST_NODES
                && self.asked.insert(program.clone())
            {
                new.push((candidate, program));
            }
        }

        let hangs_before = self.solution.hangs.get();
        let mut tried: Vec<Tried> = Vec::new();
        let mut rest = &new[..];
        let mut size = CHUNK;
        while !rest.is_empty() && self.solution.hangs.get() - hangs_before < MOST_HANGS {
            let (chunk, later) = rest.split_at(size.min(rest.len()));
            let hangs = self.solution.hangs.get();
            tried.extend(self.try_chunk(chunk)?);
            size = if self.solution.hangs.get() == hangs { 2 * size } else { CHUNK };
            rest = later;
        }
        Ok(tried)
    }

    fn try_chunk(&self, chunk: &[(Candidate, Program)]) -> Result<Vec<Tried>, AdoptionError> {
        let answers = self.solution.ask(&Vec::from_iter(chunk.iter().map(|(_, program)| program)))?;
        let mut tried: Vec<Tried> = Vec::new();
        // Each variant without the focus, with the index of what it is a variant of.
        let mut variants: Vec<(usize, Program)> = Vec::new();
        for ((candidate, program), answer) in chunk.iter().cloned().zip(answers) {
            if !self.fairness.can_ask(&program, &answer) {
                continue;
            }
            let without = self.without_focus(&candidate, &program);
            let matters = without.is_empty();
            variants.extend(without.into_iter().map(|variant| (tried.len(), variant)));
            tried.push(Tried { candidate, program, answer, matters });
        }

        let answers = self.solution.ask(&Vec::from_iter(variants.iter().map(|(_, variant)| variant)))?;
        for ((index, _), answer) in variants.iter().zip(answers) {
            if !tried[*index].answer.without_zeros().shows_the_same_as(&answer.without_zeros()) {
                tried[*index].matters = true;
            }
        }
        Ok(tried)
    }

    /// The variables start as they do in the whole program, so that only the focus differs.
    fn without_focus(&self, candidate: &Candidate, program: &Program) -> Vec<Program> {
        let is_focus = |place: &Vec<usize>| *program.root.at(place) == candidate.focus.phrase;
        let Some(place) = program.root.places().into_iter().rfind(is_focus) else { return Vec::new() };
        let with = |rival: &Block| self.builder.replace(&program.root, &place, rival.clone());
        let roots = candidate.rivals.iter().filter_map(with);
        roots.map(|root| Program { root, input: program.input.clone() }).collect()
    }

    /// Keeps so many with a result for each aim, and some with each error. Gives those that a mark can rest on.
    pub(super) fn keep(&mut self, tried: Vec<Tried>, results: usize, errors: usize) -> Vec<Tried> {
        let mut counts: BTreeMap<(Topic, String, bool, Option<String>), usize> = BTreeMap::new();
        let mut fair: Vec<Tried> = Vec::new();
        for one in tried {
            let Candidate { topic, aim, is_meant_to_fail, .. } = one.candidate.clone();
            let is_open = self.fairness.is_open(&one.program, &one.answer);
            let error = match &one.answer.ending {
                Ending::Result(_) => None,
                Ending::Error(kind, _) => Some(kind.clone()),
                _ => Some(String::new()),
            };
            let room = if error.is_none() { results } else { errors };
            let count = counts.entry((topic, aim.clone(), is_open, error)).or_default();
            if *count == room {
                continue;
            }
            *count += 1;
            let Tried { program, answer, .. } = one.clone();
            self.kept.push(Kept { topic, aim, program, answer, is_open, is_meant_to_fail });
            if !is_open {
                fair.push(one);
            }
        }
        fair
    }

    /// Tries the candidates, and keeps some of those whose focus matters.
    pub(super) fn sift(
        &mut self,
        candidates: Vec<Candidate>,
        results: usize,
    ) -> Result<Vec<Tried>, AdoptionError> {
        let mut tried = self.try_out(candidates)?;
        // What the solution skips does not matter, but whether a student skips it too is one of the open questions.
        tried.retain(|one| one.matters || self.fairness.is_open(&one.program, &one.answer));
        Ok(self.keep(tried, results, results.div_ceil(2)))
    }
}
