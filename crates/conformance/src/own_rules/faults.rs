//! What one program can show to be wrong, or at least surprising, about some rules.

use whilst_core::signature::Kind;
use whilst_core::{Program, Reason, Semantics, Stuck, Tree};
use whilst_rules::{Outcomes, RuleProgram};

use crate::rule_oracle::{RuleOracle, job_within};

/// More iterations than a drawn program takes, unless it never ends.
const FUEL: u64 = 200;

/// A search by small steps meets some configurations in each iteration.
const CONFIGURATIONS: u64 = 1_500;

/// What is the matter with a program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum FaultKind {
    /// One kind of step gives a result that the other certainly does not.
    Disagreement,
    /// No rule applies.
    Stuck,
    /// It can end in several ways, which may be meant.
    SeveralResults,
}

impl FaultKind {
    pub(super) const ALL: [FaultKind; 3] =
        [FaultKind::Disagreement, FaultKind::Stuck, FaultKind::SeveralResults];
}

/// A program that shows something about the rules.
pub struct Fault {
    /// What it shows.
    pub kind: FaultKind,
    /// Its text, on one line.
    pub program: String,
    /// What it does by each kind of step that shows this.
    pub evidence: Vec<(Semantics, Outcomes)>,
}

impl Fault {
    /// Why some outcomes are stuck for want of a rule, if they are.
    pub fn missing_rule(outcomes: &Outcomes) -> Option<&Stuck> {
        outcomes.stuck.iter().find(|stuck| stuck.reason == Reason::NoRule)
    }
}

/// All that a program does, by each kind of step that its constructs have.
pub(super) struct Runs {
    program: RuleProgram,
    /// Whether it has a built-in construct that makes a choice.
    has_choice: bool,
    pub(super) all: Vec<(Semantics, Outcomes)>,
}

impl Runs {
    pub(super) fn of(tree: &Tree, rules: &RuleOracle) -> Option<Runs> {
        let program = rules.program(tree)?;
        let mut job = job_within(FUEL);
        job.limits.configurations = CONFIGURATIONS;

        let mut all = Vec::new();
        for semantics in [Semantics::BigStep, Semantics::SmallStep] {
            if program.lacks(semantics).is_none() {
                all.push((semantics, program.outcomes(semantics, &job)));
            }
        }
        let has_choice =
            tree.nodes().any(|node| matches!(node.head(), Kind::Choice | Kind::Par | Kind::Havoc));
        Some(Runs { program, has_choice, all })
    }

    /// Whether both kinds of step have run it, and one of them to the end.
    pub(super) fn are_comparable(&self) -> bool {
        let [(_, big), (_, small)] = &self.all[..] else { return false };
        is_complete(big) || is_complete(small)
    }

    pub(super) fn show(&self, kind: FaultKind) -> bool {
        self.all.iter().any(|(semantics, outcomes)| self.is_evidence(kind, *semantics, outcomes))
    }

    pub(super) fn into_fault(self, kind: FaultKind) -> Fault {
        let is_evidence = |(semantics, outcomes): &(_, _)| self.is_evidence(kind, *semantics, outcomes);
        let wanted: Vec<bool> = self.all.iter().map(is_evidence).collect();

        let mut evidence = Vec::new();
        for (run, is_wanted) in self.all.into_iter().zip(wanted) {
            if is_wanted {
                evidence.push(run);
            }
        }
        Fault { kind, program: self.program.text(), evidence }
    }

    fn is_evidence(&self, kind: FaultKind, semantics: Semantics, outcomes: &Outcomes) -> bool {
        // `A[[a]]s` has no value if `a` has an effect. Whoever writes it means the rule for other programs.
        if self.all.iter().any(|(_, outcomes)| outcomes.calculates_an_effect) {
            return false;
        }
        match kind {
            // Where one kind has no rule, that is the fault to report.
            FaultKind::Disagreement => self.disagree() && !self.show(FaultKind::Stuck),
            FaultKind::Stuck => self.is_stuck(semantics, outcomes),
            FaultKind::SeveralResults => outcomes.results.len() > 1 && !self.has_choice,
        }
    }

    fn disagree(&self) -> bool {
        let [(_, big), (_, small)] = &self.all[..] else { return false };
        has_result_not_in(big, small) || has_result_not_in(small, big)
    }

    fn is_stuck(&self, semantics: Semantics, outcomes: &Outcomes) -> bool {
        if Fault::missing_rule(outcomes).is_none() {
            return false;
        }
        match semantics {
            // A search for a tree may meet a dead end, and then find another way.
            Semantics::BigStep => outcomes.results.is_empty() && !outcomes.diverges && is_complete(outcomes),
            // A signal that nothing catches is the program's fault. Small steps can only get stuck there.
            _ => !self.has_uncaught_signal() && !outcomes.guessed,
        }
    }

    fn has_uncaught_signal(&self) -> bool {
        self.all.iter().flat_map(|(_, outcomes)| &outcomes.results).any(|result| result.signal.is_some())
    }
}

fn is_complete(outcomes: &Outcomes) -> bool {
    outcomes.cut_short.is_none() && !outcomes.guessed
}

/// Signals are left out, since small steps need not have them.
fn has_result_not_in(one: &Outcomes, other: &Outcomes) -> bool {
    let mut final_states = one.results.iter().filter(|result| result.signal.is_none());
    is_complete(other) && final_states.any(|result| !other.results.contains(result))
}
