//! The topic `generated`: random programs that end and do real work, for an instructor who wants more cases.

mod extensions;
mod generator;

use fastrand::Rng;

use crate::Exam;
use generator::Generator;

/// How many programs are drawn, at most, for each one that is kept.
const MOST_DRAWS: usize = 200;

/// A program with a loop that goes round fewer times than this does no real work.
const FEWEST_ITERATIONS: u64 = 2;

impl Exam {
    /// The topic of generated questions.
    pub const GENERATED: &str = "generated";

    /// Adds up to `count` generated questions, and tells how many. The same seed gives the same ones.
    pub fn generate(&mut self, count: usize, seed: u64) -> usize {
        if self.departs {
            return 0;
        }
        let mut random = Rng::with_seed(seed);
        let mut found = Vec::new();
        for _ in 0..count.saturating_mul(MOST_DRAWS) {
            if found.len() == count {
                break;
            }
            let mut generator = Generator::new(self, &mut random);
            let program = generator.program();
            if let Some(question) = self.pose_tree(&program)
                && (question.fuel >= FEWEST_ITERATIONS || !generator.has_loops())
            {
                found.push(question.named(Exam::GENERATED, &format!("{seed}-{}", found.len() + 1)));
            }
        }

        let added = found.len();
        self.questions.extend(found);
        self.forget_indices();
        added
    }
}
