//! What is known part of the way through a written sequence.

use std::cell::OnceCell;

use rustc_hash::FxHashSet;
use whilst_core::Program;
use whilst_core::execute::Cursor;

use super::transitions::Transition;
use crate::earned::Standing;
use crate::read::{Reader, Side};
use crate::{Fault, Form, Report};

/// Holes can leave many configurations possible. No more than this are followed.
const MOST_CANDIDATES: usize = 200;

/// Follows a written sequence through its program's configurations.
pub(super) struct Follower<'p, 'a> {
    pub(super) reader: &'p Reader<'a>,
    /// Room for one program for each written configuration, should the sequence have to go on from it. A cursor borrows its program.
    programs: std::slice::Iter<'p, OnceCell<Box<dyn Program>>>,
    /// The configurations from which the next step may start.
    pub(super) candidates: Vec<Cursor<'p>>,
    /// Whether the last written configuration is faulty and not among the candidates. What follows it is not blamed.
    pub(super) is_lost: bool,
    pub(super) standing: Standing,
    /// The fingerprints of the configurations that it has left.
    pub(super) visited: FxHashSet<u64>,
    /// How many of the arrows so far stand for at least one step, and the index of the last of those.
    pub(super) moving_arrows: usize,
    pub(super) last_moving_arrow: Option<usize>,
    pub(super) report: Report,
}

/// A right step of the sequence.
pub(super) struct Taken<'p> {
    pub(super) transition: Transition<'p>,
    /// Whether it has its rule's name, or needs none.
    pub(super) is_named: bool,
}

impl<'p, 'a> Follower<'p, 'a> {
    pub(super) fn new(
        reader: &'p Reader<'a>,
        programs: &'p [OnceCell<Box<dyn Program>>],
        steps: usize,
    ) -> Self {
        Follower {
            reader,
            programs: programs.iter(),
            candidates: Vec::new(),
            is_lost: false,
            standing: Standing::Flawless,
            visited: FxHashSet::default(),
            moving_arrows: 0,
            last_moving_arrow: None,
            report: Report::new(Form::Steps, steps),
        }
    }

    /// The configuration that `side` is, if its term is a program.
    pub(super) fn configuration_of(&mut self, side: &Side) -> Option<Cursor<'p>> {
        let program = self.reader.as_program(side.term.known()?)?;
        let state = side.state.known()?;
        let room = self.programs.next()?;
        Some(room.get_or_init(|| program).cursor(state))
    }

    /// Goes on from any of these configurations.
    pub(super) fn continue_from(&mut self, candidates: impl IntoIterator<Item = Cursor<'p>>) {
        self.candidates = candidates.into_iter().collect();
        if self.candidates.len() > 1 {
            let mut seen: FxHashSet<(u64, Option<String>)> = FxHashSet::default();
            self.candidates
                .retain(|at| seen.len() < MOST_CANDIDATES && seen.insert((at.fingerprint(), at.term())));
        }
    }

    /// After a wrong step, goes on from what is `written` if that is a configuration, or from what was `due`.
    pub(super) fn recover(&mut self, written: Option<Cursor<'p>>, due: impl IntoIterator<Item = Cursor<'p>>) {
        self.is_lost = written.is_none();
        self.continue_from(written.into_iter().chain(due));
    }

    /// Notes that what follows has this `standing` at best.
    pub(super) fn demote(&mut self, standing: Standing) {
        self.standing = self.standing.max(standing);
    }

    /// Reports the `fault` of a step, unless that starts from a configuration which is faulty itself.
    pub(super) fn blame(&mut self, fault: Fault) {
        if !self.is_lost {
            self.report.faults.push(fault);
        }
    }

    /// Whether only some steps are asked for, and it has that many.
    pub(super) fn has_enough_steps(&self) -> bool {
        let steps = self.moving_arrows.max(self.report.earned.len());
        self.reader.problem.enough_steps.is_some_and(|enough| steps as u64 >= enough)
    }
}
