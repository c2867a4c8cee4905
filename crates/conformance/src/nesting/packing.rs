//! Packing many small phrases into one program whose store shows the outcome of each, to save runs of the interpreter.

use whilst_core::Tree;
use whilst_core::signature::{Kind, Sort};

use crate::phrase::{conditional, group, items_of, number, sequence};
use crate::question::Judged;
use crate::{Exam, Question};

/// The variables that hold the results, in the order in which they are printed. The rest are the phrases' own.
const RESULTS: &str = "abcdefghijklmnopqrstuv";

/// More iterations than any of these programs has, unless it never ends.
const FUEL: u64 = 200;

/// The letter of a variable, and the value that it starts with.
pub(super) type FirstValue = (char, i64);

/// One of the phrases of a program.
struct Item {
    phrase: Tree,
    /// Its right value, if it is a condition.
    holds: bool,
}

/// One program for all the `phrases` that can be asked, after those variables of `start` that they use are set.
pub(super) fn pack(exam: &Exam, phrases: Vec<Tree>, start: &[FirstValue]) -> Option<Question> {
    let mut usable = Vec::new();
    for phrase in phrases {
        // Alone first: one phrase that the assignment lacks, or leaves open, must not cost the case its place.
        let as_if_true = Item { phrase: phrase.clone(), holds: true };
        if let Some(alone) = pose(exam, vec![as_if_true], start) {
            // A chain of one condition leaves 0 in `a` just if that came out as expected.
            let holds = alone.final_line().is_some_and(|line| line.contains("a → 0"));
            usable.push(Item { phrase, holds });
        }
    }
    if usable.is_empty() {
        return None;
    }
    pose(exam, usable, start)
}

fn pose(exam: &Exam, items: Vec<Item>, start: &[FirstValue]) -> Option<Question> {
    let are_conditions = items.iter().all(|item| exam.signature.sort(&item.phrase) == Some(Sort::Truth));
    let work =
        if are_conditions && !exam.has_values() { vec![chain(exam, items)] } else { in_turn(exam, items) };

    let mut statements = Vec::new();
    for &(letter, value) in start {
        let name = exam.plain_name(letter);
        if work.iter().flat_map(Tree::nodes).any(|node| node.text() == name) {
            statements.push(exam.assign(letter, number(value)));
        }
    }
    statements.extend(work);

    let question = exam.pose_phrase(&sequence(statements), Judged::Store, FUEL)?;
    question.ends_well().then_some(question)
}

/// Runs each statement, and assigns each expression to a variable of its own.
fn in_turn(exam: &Exam, items: Vec<Item>) -> Vec<Tree> {
    let mut statements = Vec::new();
    for (Item { phrase, .. }, letter) in items.into_iter().zip(RESULTS.chars().cycle()) {
        if exam.signature.is_statement(&phrase) {
            statements.extend(items_of(&phrase));
        } else {
            statements.push(exam.assign(letter, phrase));
        }
    }
    statements
}

/// imp cannot store a truth value. So each test leads to the next if it comes out right, and else leaves its number
/// in `a`: `if b1 then { if b2 then a := 2 else a := 0 } else a := 1`, where `b1` is true and `b2` is false.
fn chain(exam: &Exam, items: Vec<Item>) -> Tree {
    let mut rest = exam.assign('a', number(0));
    for (index, Item { phrase, holds }) in items.into_iter().enumerate().rev() {
        if rest.head() == Kind::If {
            rest = group(rest);
        }
        let slip = exam.assign('a', number(index as i64 + 1));
        rest = if holds { conditional(phrase, rest, slip) } else { conditional(phrase, slip, rest) };
    }
    rest
}
