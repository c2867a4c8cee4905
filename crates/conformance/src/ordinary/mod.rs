//! The topic `ordinary-programs`: seeded programs of the kind and size that a course writes.
//!
//! The other cases are each about one thing. These show how much a fault matters, since one that spoils
//! everyday programs fails many of them, and a slip in a corner few or none.

mod composer;
mod plan;
mod tuning;

use fastrand::Rng;
use whilst_core::Tree;
use whilst_core::signature::{Kind, Sort};

use crate::model::{Flaws, Source};
use crate::phrase::{at, most_digits, places, replaced};
use crate::question::Judged;
use crate::{Exam, Question};
use composer::Composer;
use plan::{PLAN, Shape};

/// Every student gets the same programs, in every run.
const SEED: u64 = 1;

/// How many programs of a shape are drawn, at most, to find one that will do.
const MOST_DRAWS: usize = 400;

/// More iterations than any of these programs has.
const FUEL: u64 = 60;

/// Larger numbers are a topic of their own.
const MOST_DIGITS: usize = 6;

impl Exam {
    pub(crate) const ORDINARY: &str = "ordinary-programs";

    pub(crate) fn ordinary_programs(&self) -> Vec<Question> {
        let mut random = Rng::with_seed(SEED);
        let mut questions: Vec<Question> = Vec::new();
        for &(shape, count) in PLAN {
            for _ in 0..count {
                let Some(question) = self.ordinary_program(shape, random.fork()) else { continue };
                let name = format!("{}-{}", shape.name(), questions.len() + 1);
                questions.push(question.named(Exam::ORDINARY, &name));
            }
        }
        questions
    }

    /// None if the assignment lacks the constructs for this shape.
    fn ordinary_program(&self, shape: Shape, mut random: Rng) -> Option<Question> {
        for _ in 0..MOST_DRAWS {
            let program = Composer::new(self, &mut random).program(shape);
            if !self.specification.syntax.covers(&program) {
                return None;
            }
            if !self.tests_in_loops_matter(&program) {
                continue;
            }
            if let Some(question) = self.pose_phrase(&program, Judged::Store, FUEL)
                && has_a_small_result(&question)
            {
                return Some(question);
            }
        }
        None
    }

    /// Whether the result would change if any test in a loop, or any part of one, were always true or always false.
    /// Otherwise an interpreter could get the program right with that part wrong.
    fn tests_in_loops_matter(&self, program: &Tree) -> bool {
        let model = self.model();
        let result_of = |tree: &Tree| model.run(Source::Tree(tree), Flaws::default(), FUEL);
        let result = result_of(program);

        let loops = places(program, &[]).into_iter().filter(|place| at(program, place).head() == Kind::While);
        for place in loops.flat_map(|place| places(program, &place)) {
            if self.signature.sort(at(program, &place)) != Some(Sort::Truth) {
                continue;
            }
            for truth in [true, false] {
                if result_of(&replaced(program, &place, Tree::boolean(truth))) == result {
                    return false;
                }
            }
        }
        true
    }
}

fn has_a_small_result(question: &Question) -> bool {
    question.ends_well() && question.final_line().is_some_and(|line| most_digits(line) <= MOST_DIGITS)
}
