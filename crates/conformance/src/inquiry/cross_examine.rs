//! Testing a name on programs that it was not chosen by.
//!
//! Two faults can give the same answers to every case: an `if` that always takes `else` looks like one that runs
//! both branches, as long as both assign the same variable. The programs around the smallest one tell them apart.

use whilst_core::Tree;

use super::Inquiry;
use super::observation::Observation;
use super::symptom::LARGE_NUMBER;
use crate::model::{Flaw, Flaws};
use crate::phrase::{at, replaced};

/// How many other phrases are tried in the place of each part.
const REPLACEMENTS: usize = 3;

impl Inquiry<'_> {
    /// Whether the interpreter does as the model of `flaw` does, when the parts of the pattern at `place` change.
    pub(super) fn withstands(&mut self, flaw: Flaw, smallest: &Observation, place: &[usize]) -> bool {
        // Languages differ in what they make of a number that does not fit, and no model has every way.
        let is_about_size = smallest.signatures(None).iter().any(|signature| signature == LARGE_NUMBER);
        let Some(tree) = smallest.tree.as_ref().filter(|_| !smallest.is_long() && !is_about_size) else {
            return true;
        };
        self.variations(at(tree, place)).into_iter().all(|varied| {
            let whole = replaced(tree, place, varied.clone());
            // A part that goes wrong by itself shows some other fault.
            self.fits(flaw, &whole, smallest)
                || !varied.parts().iter().all(|part| self.fits(flaw, &self.exam.harness(part), smallest))
        })
    }

    /// The node with its last two parts exchanged, and with each part replaced.
    fn variations(&self, node: &Tree) -> Vec<Tree> {
        let mut all: Vec<Tree> = Vec::new();
        if let [first @ .., left, right] = node.parts() {
            all.push(node.with_parts([first, &[right.clone(), left.clone()]].concat()));
        }
        for (index, part) in node.parts().iter().enumerate() {
            let mut others = [self.exam.simplest(part), self.exam.samples(part)].concat();
            others.sort_by_key(|other| other.kind() == part.kind() && other.parts().is_empty());
            others.retain(|other| other != part);
            others.truncate(REPLACEMENTS);
            // Where everything has a value, a truth value can stand in the place of a number.
            others.extend([true, false].map(Tree::boolean).into_iter().filter(|_| self.exam.has_values()));
            all.extend(others.into_iter().map(|other| node.with_part(index, other)));
        }
        all
    }

    /// Whether the answer to a program is that of `flaw`, alone or with a mistake that the cases also point to.
    fn fits(&mut self, flaw: Flaw, program: &Tree, origin: &Observation) -> bool {
        let Some(trial) = self.witness.try_any(program, origin) else { return true };
        let is_found =
            |other: &Flaw| self.findings.iter().any(|finding| finding.mistake.id == other.mistake());
        let mut models = self.exam.symptoms().iter().map(|(other, _)| *other).filter(is_found).chain([flaw]);
        models.any(|other| match (trial.passed(), Flaws::from_iter([flaw, other])) {
            (true, flaws) => flaw.is("partial") || !self.is_contradicted(flaws, &trial),
            (false, flaws) => self.foretells(flaws, &trial),
        })
    }
}
