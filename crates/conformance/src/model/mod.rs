//! A small interpreter of the cores of imp and WHILE, which makes the mistakes that it is told to.
//!
//! It shares no parser or evaluator with the dialects. With no flaws it must agree with them. It is written as a student
//! would write it, so that each flaw is a change of a line or two.

mod big_step;
mod flaws;
mod lexer;
mod machine;
mod needs;
mod operators;
mod parser;
mod setup;
mod small_step;
mod tokens;
mod trace;

use whilst_core::{Reason, Tree};

use crate::Ending;
use crate::behaviour::{Behaviour, TermForm};
pub(crate) use flaws::{Flaw, Flaws};
use machine::{Fail, Machine};
pub(crate) use needs::{Need, Trait};
use parser::Brackets;
pub(crate) use setup::{Model, PrintedTerms, TermStyle};

/// A program in the form in which an interpreter gets it.
pub(crate) enum Source<'a> {
    Text(&'a str),
    Tree(&'a Tree),
}

impl Model<'_> {
    /// A program's tree, with a node for each pair of brackets.
    pub(crate) fn bracketed_tree(&self, text: &str) -> Option<Tree> {
        self.parse(text, Flaws::default(), Brackets::Kept)
    }

    /// Whether a lexer with the flaw reads a text in another way. What no lexer here knows counts as a blank.
    pub(crate) fn lexes_otherwise(&self, text: &str, flaw: Flaw) -> bool {
        let outside_strings = Vec::from_iter(text.split('"').step_by(2)).join(" ");
        let known = outside_strings.replace([',', '_', '[', ']'], " ");
        lexer::tokens(&known, self, Flaws::only(flaw)) != lexer::tokens(&known, self, Flaws::default())
    }

    fn parse(&self, text: &str, flaws: Flaws, brackets: Brackets) -> Option<Tree> {
        let tokens = lexer::tokens(text, self, flaws)?;
        parser::parse(&tokens, self, flaws, brackets)
    }

    /// What an interpreter with these flaws does. Past `fuel` iterations it is taken never to end.
    pub(crate) fn run(&self, source: Source<'_>, flaws: Flaws, fuel: u64) -> Behaviour {
        let program = match source {
            Source::Tree(tree) => Some(tree.clone()),
            Source::Text(text) => self.parse(text, flaws, Brackets::Dropped),
        };
        let Some(program) = program else { return Behaviour::bare(Ending::Rejected) };

        let mut machine = Machine::new(self, flaws, fuel);
        let mut steps = Vec::new();
        let result = match self.most_steps {
            Some(limit) => machine.trace(&program, limit, &mut steps),
            None => machine.eval(&program),
        };
        let result = result.and_then(|value| machine.force(&value));

        let ending = match &result {
            Ok(_) => Ending::Result,
            Err(Fail::Stuck(Reason::DivisionByZero)) if flaws.has(Flaw::ZeroDivisorCrashes) => Ending::Crash,
            Err(Fail::Stuck(_)) if flaws.has(Flaw::CrashesWhenStuck) => Ending::Crash,
            Err(Fail::Stuck(reason)) => Ending::Stuck(Some(reason.name().to_owned())),
            Err(Fail::Crash) => Ending::Crash,
            Err(Fail::StepLimit) => Ending::Endless,
            Err(Fail::Endless) => return Behaviour::bare(Ending::Endless),
        };
        // With another operator in its place, a term may need other brackets.
        let term_form = if flaws.has(Flaw::AndPrintsAsOr) { TermForm::Free } else { TermForm::Canonical };
        let value = result.ok().flatten();
        Behaviour { steps, value, term_form, store: machine.entries(), ..Behaviour::bare(ending) }
    }
}
