//! Putting many programs to a driver, with few starts.
//!
//! A program takes microseconds and a start takes milliseconds, so one process gets a whole batch. When it hangs or
//! dies on one program, a new process gets the rest.

use std::cell::Cell;

use super::outcome::{Answer, Ending};
use super::protocol::{self, Reply};
use crate::AdoptionError;
use crate::grammar::{Grammar, Program};
use crate::term::Shadowing;

const LARGEST_BATCH: usize = 256;

/// In a batch of this size, no program can be blamed for the time that the others took.
const SMALL_BATCH: usize = 32;

/// A patient run has the time of so many programs.
const PATIENCE: usize = 1_500;

/// How long a run may take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    /// Long enough to start, and to run this many tiny programs.
    Brief(usize),
    /// All that the assignment allows for one case.
    Full,
}

/// What came of one start of a driver.
#[derive(Clone, Debug, Default)]
pub struct Printed {
    /// Its standard output.
    pub stdout: String,
    /// How it ended, in words. This is shown if it left a program unanswered.
    pub how: String,
    /// Whether a limit stopped it.
    pub was_stopped: bool,
}

/// An interpreter that has been built together with a driver.
pub trait Driver {
    /// Starts it with this standard input.
    fn start(&self, input: &str, limit: Limit) -> Result<Printed, AdoptionError>;
}

pub(crate) struct Questioner<'a> {
    grammar: &'a Grammar,
    driver: &'a dyn Driver,
    largest_batch: Cell<usize>,
    /// How many programs have run into a limit, each of which takes long.
    pub(crate) hangs: Cell<usize>,
    pub(crate) starts: Cell<usize>,
    /// For the solution, how it reads its stores. Its answers then come without shadowed entries.
    pub(crate) shadowing: Cell<Option<Shadowing>>,
}

impl<'a> Questioner<'a> {
    pub(crate) fn new(grammar: &'a Grammar, driver: &'a dyn Driver) -> Self {
        Questioner {
            grammar,
            driver,
            largest_batch: Cell::new(LARGEST_BATCH),
            hangs: Cell::new(0),
            starts: Cell::new(0),
            shadowing: Cell::new(None),
        }
    }

    /// From now on each program gets a process of its own.
    pub(crate) fn stop_batching(&self) {
        self.largest_batch.set(1);
    }

    pub(crate) fn is_batching(&self) -> bool {
        self.largest_batch.get() > 1
    }

    /// The answer from a process that gets no other program, and all the time that a case is allowed.
    pub(crate) fn ask_alone(&self, program: &Program) -> Result<Answer, AdoptionError> {
        self.ask_one(program, Limit::Full)
    }

    /// The same, with only the time that a tiny program needs.
    pub(crate) fn ask_briefly(&self, program: &Program) -> Result<Answer, AdoptionError> {
        self.ask_one(program, Limit::Brief(1))
    }

    /// The same, with many times that.
    pub(crate) fn ask_patiently(&self, program: &Program) -> Result<Answer, AdoptionError> {
        self.ask_one(program, Limit::Brief(PATIENCE))
    }

    fn ask_one(&self, program: &Program, limit: Limit) -> Result<Answer, AdoptionError> {
        let mut answers = self.run(&[program], limit)?;
        Ok(answers.pop().unwrap_or_else(|| Answer::silent(Ending::Crash("no answer".to_owned()))))
    }

    /// An answer for each program.
    pub(crate) fn ask(&self, programs: &[&Program]) -> Result<Vec<Answer>, AdoptionError> {
        self.ask_until(programs, |_| false)
    }

    /// The same, up to the first that hangs.
    pub(crate) fn ask_until_a_hang(&self, programs: &[&Program]) -> Result<Vec<Answer>, AdoptionError> {
        self.ask_until(programs, Answer::is_endless)
    }

    fn ask_until(
        &self,
        programs: &[&Program],
        is_last: fn(&Answer) -> bool,
    ) -> Result<Vec<Answer>, AdoptionError> {
        let mut answers: Vec<Answer> = Vec::new();
        let mut size = SMALL_BATCH;
        while answers.len() < programs.len() && !answers.last().is_some_and(is_last) {
            let rest = &programs[answers.len()..];
            let batch = &rest[..size.min(self.largest_batch.get()).min(rest.len())];
            let given = self.run(batch, Limit::Brief(batch.len()))?;
            size = if given.len() == batch.len() { 2 * batch.len() } else { SMALL_BATCH };
            answers.extend(given);
        }
        Ok(answers)
    }

    /// The answers to the first programs of a batch. There is at least one.
    fn run(&self, batch: &[&Program], limit: Limit) -> Result<Vec<Answer>, AdoptionError> {
        let cases = batch.iter().enumerate();
        let input: String = cases
            .map(|(number, program)| self.grammar.for_driver(&protocol::header(number), program))
            .collect();
        self.starts.set(self.starts.get() + 1);
        let printed = self.driver.start(&input, limit)?;

        let stdout = printed.stdout.replace("\r\n", "\n");
        let mut unread = stdout.as_str();
        let mut answers: Vec<Answer> = Vec::new();
        for number in 0..batch.len() {
            let is_to_blame = match protocol::take_reply(&mut unread, number) {
                Reply::Answered(answer) => {
                    answers.push(match self.shadowing.get() {
                        Some(shadowing) => answer.tidied(shadowing),
                        None => answer,
                    });
                    continue;
                }
                Reply::Started => number < SMALL_BATCH || !printed.was_stopped,
                Reply::NotStarted => number == 0,
            };
            if is_to_blame {
                answers.push(self.unanswered(&printed));
            }
            break;
        }
        Ok(answers)
    }

    fn unanswered(&self, printed: &Printed) -> Answer {
        if printed.was_stopped {
            self.hangs.set(self.hangs.get() + 1);
            return Answer::silent(Ending::Endless(printed.how.clone()));
        }
        Answer::silent(Ending::Crash(printed.how.clone()))
    }
}
