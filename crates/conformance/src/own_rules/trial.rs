//! Trying some rules on drawn programs, as `whilst rules --test` does.

use whilst_core::signature::{Kind, Origin, Sort};
use whilst_core::{Rule, Tree};
use whilst_languages::Language;
use whilst_rules::{Extended, OwnRule};

use super::faults::{Fault, FaultKind, Runs};
use super::sampler::Sampler;
use super::shrinking::shrink;
use crate::phrase::contains;
use crate::rule_oracle::RuleOracle;
use crate::{Exam, Specification};

/// Of each kind of fault, so many programs are shrunk at most. One slip in a rule shows in very many.
const MOST_EXAMPLES: usize = 5;

/// Which programs to try.
#[derive(Clone, Copy, Debug)]
pub struct Trial {
    /// How many.
    pub programs: usize,
    /// The same seed gives the same ones.
    pub seed: u64,
}

/// What the programs have shown.
#[derive(Default)]
pub struct TrialReport {
    /// How many were run.
    pub programs: usize,
    /// On how many of those big and small steps could be compared.
    pub compared: usize,
    /// The shrunk examples, by their kind.
    pub faults: Vec<Fault>,
    /// The rules of the files that led to no program's result.
    pub unused: Vec<&'static OwnRule>,
}

/// A fault that has been shrunk.
struct Known {
    kind: FaultKind,
    /// The constructs of its example. A program that has them all probably shows the same fault.
    constructs: Vec<Kind>,
}

impl Trial {
    /// Tries the `rules`, which are those of the `language`.
    pub fn run(self, language: &Language, rules: &'static Extended) -> TrialReport {
        let rules = RuleOracle { extended: rules, settings: language.settings };
        let signature = language.dialect.signature();
        let mut specification = Specification::new(language.clone());
        specification.syntax.constructs =
            signature.constructs().map(|construct| construct.kind.name().to_owned()).collect();
        let exam = Exam::without_questions(specification, signature);
        let mut sampler = Sampler::new(&exam, &rules, self.seed);

        let mut report = TrialReport::default();
        let mut used: Vec<&Rule> = Vec::new();
        let mut known: Vec<Known> = Vec::new();
        for _ in 0..self.programs {
            let tree = sampler.program();
            let Some(runs) = Runs::of(&tree, &rules) else { continue };
            report.programs += 1;
            if runs.are_comparable() {
                report.compared += 1;
            }
            for rule in runs.all.iter().flat_map(|(_, outcomes)| &outcomes.used) {
                if !used.contains(rule) {
                    used.push(rule);
                }
            }

            for kind in FaultKind::ALL {
                let has_room = known.iter().filter(|fault| fault.kind == kind).count() < MOST_EXAMPLES;
                if !has_room || !runs.show(kind) || is_known(kind, &tree, &known) {
                    continue;
                }
                let still_shows = |other: &Tree| Runs::of(other, &rules).is_some_and(|runs| runs.show(kind));
                let smallest = shrink(&exam, tree.clone(), still_shows);
                if !is_known(kind, &smallest, &known)
                    && let Some(runs) = Runs::of(&smallest, &rules)
                {
                    known.push(Known { kind, constructs: telling_constructs(&exam, &smallest) });
                    report.faults.push(runs.into_fault(kind));
                }
            }
        }

        report.faults.sort_by_key(|fault| (fault.kind, fault.program.len()));
        report.unused = rules.extended.own_rules().iter().filter(|own| !used.contains(&own.rule)).collect();
        report
    }
}

fn is_known(kind: FaultKind, tree: &Tree, known: &[Known]) -> bool {
    let occurs = |fault: &Known| fault.constructs.iter().all(|&construct| contains(tree, construct));
    known.iter().any(|fault| fault.kind == kind && occurs(fault))
}

/// The new constructs of a program, and those of its statements that not every program has.
fn telling_constructs(exam: &Exam, tree: &Tree) -> Vec<Kind> {
    let mut kinds = Vec::new();
    for construct in tree.nodes().filter_map(|node| exam.signature.get(node.head())) {
        let is_everywhere = matches!(construct.kind, Kind::Seq | Kind::Assign | Kind::Skip);
        if construct.origin == Origin::Custom || (construct.sort == Sort::Statement && !is_everywhere) {
            kinds.push(construct.kind);
        }
    }
    kinds
}
