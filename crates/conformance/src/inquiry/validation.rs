//! Testing a suspected flaw on programs that it was not chosen by.
//!
//! Two faults can give the same answers to every case: an `if` that always takes `else` looks like one that runs
//! both branches, as long as both assign the same variable. The programs around the smallest one tell them apart.

use whilst_core::Tree;

use super::observation::Observation;
use super::state::Inquiry;
use crate::model::{Flaw, Flaws, Trait};
use crate::phrase::{at, replaced};

/// How many other phrases are tried in the place of each part.
const REPLACEMENTS: usize = 3;

impl Inquiry<'_> {
    /// Whether the interpreter does as the model of `flaw` does, when the parts of the pattern at `place` change.
    pub(super) fn withstands(&mut self, flaw: Flaw, smallest: &Observation, place: &[usize]) -> bool {
        let Some(tree) = &smallest.tree else { return true };
        // Languages differ in what they make of a number that does not fit, and no model has every way.
        if smallest.is_long() || smallest.has_a_large_number() {
            return true;
        }
        for varied in self.variations(at(tree, place)) {
            if self.fits(flaw, &replaced(tree, place, varied.clone()), smallest) {
                continue;
            }
            // A part that goes wrong by itself shows some other fault, and so refutes nothing.
            if varied.parts().iter().all(|part| self.fits(flaw, &self.exam.harness(part), smallest)) {
                return false;
            }
        }
        true
    }

    /// The node with its last two parts exchanged, and with each part replaced.
    fn variations(&self, node: &Tree) -> Vec<Tree> {
        let mut all = Vec::new();
        let mut exchanged = node.parts().to_vec();
        if let [.., left, right] = &mut exchanged[..] {
            std::mem::swap(left, right);
            all.push(node.with_parts(exchanged));
        }
        for (index, part) in node.parts().iter().enumerate() {
            for other in self.replacements(part) {
                all.push(node.with_part(index, other));
            }
        }
        all
    }

    fn replacements(&self, part: &Tree) -> Vec<Tree> {
        let mut others = [self.exam.simplest(part), self.exam.samples(part)].concat();
        // Another leaf of the same kind differs least, and so comes last.
        others.sort_by_key(|other| other.head() == part.head() && other.parts().is_empty());
        others.retain(|other| other != part);
        others.truncate(REPLACEMENTS);
        // Where everything has a value, a truth value can stand in the place of a number.
        if self.exam.has_values() {
            others.extend([Tree::boolean(true), Tree::boolean(false)]);
        }
        others
    }

    /// Whether the answer to a program is that of `flaw`, alone or with a mistake that the cases also point to.
    fn fits(&mut self, flaw: Flaw, program: &Tree, origin: &Observation) -> bool {
        let Some(trial) = self.tester.try_any(program, origin) else { return true };
        let possible = self.exam.exposures().iter().map(|exposure| exposure.flaw);
        let mut companions = possible.filter(|&other| self.is_diagnosed(other)).chain([flaw]);
        companions.any(|other| {
            let flaws = Flaws::from_iter([flaw, other]);
            if trial.passed() {
                flaw.is(Trait::Partial) || !self.is_contradicted(flaws, &trial)
            } else {
                self.foretells(flaws, &trial)
            }
        })
    }
}
