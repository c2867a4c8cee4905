//! A small interpreter of imp and while' cores, which makes the mistakes that it is told to.
//!
//! It shares no parser or evaluator with the dialects. With no flaws it must agree with them.

mod big_step;
mod flaws;
mod lexer;
mod parser;
mod primitives;
mod setup;
mod small_step;

use whilst_core::Tree;

use crate::Ending;
use crate::behaviour::Behaviour;
pub(crate) use flaws::{Flaw, Flaws};
use primitives::{Fail, Machine};
pub(crate) use setup::{Model, PrintedTerms};

pub(crate) enum Source<'a> {
    Text(&'a str),
    Tree(&'a Tree),
}

impl Model<'_> {
    /// A program's tree, with its brackets.
    pub(crate) fn concrete(&self, text: &str) -> Option<Tree> {
        parser::parse(&lexer::tokens(text, self, Flaws::default())?, self, Flaws::default(), true)
    }

    /// What an interpreter with these flaws does. Past `fuel` iterations it is taken never to end.
    pub(crate) fn run(&self, source: Source<'_>, flaws: Flaws, fuel: u64) -> Behaviour {
        let program = match source {
            Source::Tree(tree) => Some(tree.clone()),
            Source::Text(text) => {
                lexer::tokens(text, self, flaws).and_then(|tokens| parser::parse(&tokens, self, flaws, false))
            }
        };
        let Some(program) = program else { return Behaviour::bare(Ending::Rejected) };
        let (mut machine, mut steps) = (Machine::new(self, flaws, fuel), Vec::new());
        let result = match self.trace {
            Some((limit, full)) => machine.trace(&program, limit, full, &mut steps),
            None => machine.eval(&program),
        };
        let (ending, value) = match result.and_then(|value| machine.force(value)) {
            Ok(value) => (Ending::Result, value),
            Err(Fail::Stuck("division-by-zero")) if flaws.has(Flaw::ZeroDivisorCrashes) => {
                (Ending::Crash, None)
            }
            Err(Fail::Stuck(_)) if flaws.has(Flaw::CrashesWhenStuck) => (Ending::Crash, None),
            Err(Fail::Stuck(reason)) => (Ending::Stuck(Some(reason.to_owned())), None),
            Err(Fail::Crash) => (Ending::Crash, None),
            Err(Fail::StepLimit) => (Ending::Endless, None),
            Err(Fail::Endless) => return Behaviour::bare(Ending::Endless),
        };
        let is_canonical = !flaws.has(Flaw::AndPrintsAsOr);
        Behaviour { steps, value, is_canonical, store: machine.entries(), ..Behaviour::bare(ending) }
    }
}
