//! The smallest program that fails in the same way, and the nearest one that does not.

use std::collections::BTreeSet;
use std::rc::Rc;

use whilst_core::Tree;

use super::observation::Observation;
use super::witness::Witness;
use crate::Question;
use crate::phrase::{items_of, mapped, number, sequence};

/// How many programs are tried in the search for one that works.
const MOST_NEIGHBOURS: usize = 12;

/// Whether a variable is read before the text assigns it. That is a topic of its own, and no way to be smaller.
fn reads_unset(tree: &Tree) -> bool {
    fn visit<'t>(tree: &'t Tree, set: &mut BTreeSet<&'t str>) -> bool {
        let within = tree.parts().iter().any(|part| whilst_core::deep(|| visit(part, set)));
        set.extend((tree.kind() == "assign").then(|| tree.text()));
        within || (tree.kind() == "variable" && !set.contains(tree.text()))
    }
    visit(tree, &mut BTreeSet::new())
}

/// The statements of a long sequence, half at a time, and each beside the first two, which may set it up.
fn pieces(tree: &Tree) -> Vec<Tree> {
    let items = items_of(tree);
    let (start, others) = items.split_at(items.iter().take(2).take_while(|item| item.size() == 2).count());
    let halves = others.chunks(others.len().div_ceil(2).max(1)).filter(|_| others.len() > 2);
    halves.map(|half| sequence([start, half].concat())).collect()
}

impl Witness<'_> {
    /// None if the allowance ended before anything was learnt.
    pub(super) fn shrink(&mut self, case: &Rc<Observation>) -> Option<Rc<Observation>> {
        let Some(tree) = case.tree.as_ref() else {
            return case.question.tree.is_none().then(|| case.clone());
        };
        // As it would usually be written, and without a long run. If that works, the layout or the length is the cause.
        let short = mapped(tree, &|node| {
            if case.is_long() && node.kind() == "number" && node.text().len() > 2 { number(9) } else { node }
        });
        let mut best = match self.try_like(&short, case) {
            Some(plain) if !plain.passed() => plain,
            None if self.is_spent => return None,
            _ => self.failing_numeral(case).unwrap_or_else(|| case.clone()),
        };
        if Rc::ptr_eq(&best, case)
            && (case.is_long()
                || self.pose(tree, case).is_none_or(|usual| usual.input != case.question.input))
        {
            return Some(best);
        }
        let symptoms = best.symptoms();
        while let Some(tree) = best.tree.clone().filter(|_| !self.is_spent) {
            let candidates = [pieces(&tree), self.exam.smaller(&tree)].concat();
            let mut tried =
                candidates.iter().filter(|candidate| reads_unset(&tree) || !reads_unset(candidate));
            let fails_alike = |other: &Rc<Observation>| {
                other.fails_like(&best) && other.symptoms().is_empty() == symptoms.is_empty()
            };
            let mut lighter = |candidate: &Tree| {
                // Posing a question takes longer than most interpreters take to answer it.
                if self.is_spent {
                    return None;
                }
                self.try_like(candidate, &best)
                    .filter(|other| fails_alike(other) && self.weight(other) < self.weight(&best))
            };
            match tried.find_map(&mut lighter) {
                Some(better) => best = better,
                None => break,
            }
        }
        (!self.is_spent).then_some(best)
    }

    /// A long run needs a long numeral, and so does one with zeros in front. That alone may be what fails.
    fn failing_numeral(&mut self, case: &Observation) -> Option<Rc<Observation>> {
        let digits = case
            .question
            .program
            .split(|c: char| !c.is_ascii_digit())
            .map(str::len)
            .max()
            .filter(|digits| *digits > 1)?;
        let alone = self.exam.harness(&Tree::named("number", "1".repeat(digits), []));
        self.try_any(&alone, case).filter(|trial| !trial.passed())
    }

    /// The nearest program that works: one with a single change at `place` or below it.
    pub(super) fn contrast(&mut self, smallest: &Observation, place: &[usize]) -> Option<Rc<Observation>> {
        let tree = smallest.tree.as_ref()?;
        let mut tried: BTreeSet<String> = [smallest.question.input.clone()].into();
        let all = [vec![tree.clone()], self.exam.neighbours(tree, place)].concat();
        let posed = all.iter().filter_map(|other| self.pose(other, smallest));
        let mut questions: Vec<Question> =
            posed.filter(|question| tried.insert(question.input.clone())).take(2 * MOST_NEIGHBOURS).collect();
        // One that is stuck is no match for one that has a result.
        questions.sort_by_key(|question| question.ends_well() != smallest.should_end_well());
        questions
            .into_iter()
            .take(MOST_NEIGHBOURS)
            .find_map(|question| self.put(question).filter(|other| other.passed()))
    }

    /// Every step of shrinking lowers this, so it ends.
    fn weight(&self, observation: &Observation) -> [usize; 4] {
        let Some(tree) = &observation.tree else { return [usize::MAX; 4] };
        let variables = tree.nodes().filter(|node| node.kind() == "variable").count();
        [tree.size(), variables, self.exam.renamings(tree).len(), observation.question.program.len()]
    }
}
