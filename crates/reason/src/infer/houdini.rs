//! Which guesses are invariants, by Flanagan and Leino's Houdini algorithm.
//!
//! Assume all the guesses. Drop each that then is not proved to hold on entry and to be kept, and try again with the
//! others, until none is dropped. What is left is the largest subset that is inductive.
//!
//! Take `x := 0; y := 0; while … do (y := x; x := x + 1)` with the guesses `0 ≤ x`, `x ≤ 5` and `y ≤ 5`. The first
//! round drops `x ≤ 5`. The second drops `y ≤ 5`, which was kept only thanks to that. The third drops nothing.

use std::collections::BTreeSet;

use super::clauses::{Clauses, Fact};
use crate::code::{Code, Expr};
use crate::smt::{minimal_subset, prove_quickly};
use crate::{Obstacle, Tools};

/// The largest subset of the `guesses` that is inductive. Those that are `proved` already are not asked about.
pub(super) fn inductive_subset(
    code: &mut Code,
    clauses: &Clauses,
    guesses: &[Fact],
    proved: &[Fact],
    tools: &Tools<'_>,
) -> Result<Vec<Fact>, Obstacle> {
    let mut survivors = guesses.to_vec();
    let mut asked = BTreeSet::new();
    loop {
        let unproved = without(&survivors, proved);
        let mut questions = Vec::new();
        // The guess that each conclusion of those questions is about.
        let mut subjects: Vec<Fact> = Vec::new();
        for (index, clause) in clauses.all.iter().enumerate() {
            let Expr::Unknown(number, _) = code.expr(clause.conclusion) else { continue };
            let question = clauses.question(code, clause, &survivors, &unproved);
            // The survivors have passed this clause before, unless less is assumed in it now.
            if asked.insert((index, question.premise)) {
                questions.push(question);
                subjects.extend(unproved.iter().filter(|guess| guess.loop_number == number));
            }
        }

        let answers = prove_quickly(code, &questions, tools)?.concat();
        let mut failed = BTreeSet::new();
        for (guess, is_proved) in subjects.into_iter().zip(answers) {
            if !is_proved {
                failed.insert(guess);
            }
        }
        if failed.is_empty() {
            return Ok(survivors);
        }
        survivors.retain(|guess| !failed.contains(guess));
    }
}

/// Whether some `facts`, which are inductive, give all else that the clauses need.
pub(super) fn are_enough(
    code: &mut Code,
    clauses: &Clauses,
    facts: &[Fact],
    tools: &Tools<'_>,
) -> Result<bool, Obstacle> {
    let questions = clauses.questions(code, facts, &[]);
    Ok(all_are_proved(&prove_quickly(code, &questions, tools)?))
}

/// Few of the `facts`, and early ones, that still are inductive and still are enough. They keep their order.
pub(super) fn minimised(
    code: &mut Code,
    clauses: &Clauses,
    facts: &[Fact],
    tools: &Tools<'_>,
) -> Result<Vec<Fact>, Obstacle> {
    // First take what the goals need, then what keeping those needs, and so on.
    let mut kept: Vec<Fact> = Vec::new();
    loop {
        let questions =
            |code: &mut Code, more: &[Fact]| clauses.questions(code, &[&kept, more].concat(), &kept);
        let more =
            minimal_subset(code, &without(facts, &kept), questions, tools)?.ok_or(Obstacle::SolverGaveUp)?;
        if more.is_empty() {
            break;
        }
        kept.extend(more);
    }

    // A fact that was added later may have made an earlier one needless.
    while let Some(index) = last_needless(code, clauses, &kept, tools)? {
        kept.remove(index);
    }
    Ok(facts.iter().copied().filter(|fact| kept.contains(fact)).collect())
}

/// The position of the last of the `facts` that the others can do without.
fn last_needless(
    code: &mut Code,
    clauses: &Clauses,
    facts: &[Fact],
    tools: &Tools<'_>,
) -> Result<Option<usize>, Obstacle> {
    let mut questions = Vec::new();
    for index in 0..facts.len() {
        let mut others = facts.to_vec();
        others.remove(index);
        questions.extend(clauses.questions(code, &others, &others));
    }
    let answers = prove_quickly(code, &questions, tools)?;
    let questions_per_fact = clauses.all.len().max(1);
    Ok(answers.chunks(questions_per_fact).rposition(all_are_proved))
}

fn all_are_proved(answers: &[Vec<bool>]) -> bool {
    answers.iter().flatten().all(|&is_proved| is_proved)
}

fn without(facts: &[Fact], unwanted: &[Fact]) -> Vec<Fact> {
    facts.iter().copied().filter(|fact| !unwanted.contains(fact)).collect()
}
