//! The marks and the feedback for one set of rules.

use whilst_core::{Monitor, Semantics};
use whilst_render::printable;

use super::blame::suspects;
use super::compare::{Comparison, Difference, Finding, Judge};
use super::credit::credits;
use super::explain::{self, view_of};
use crate::assignment::rules::RulesHomework;
use crate::assignment::rules::paper::{Paper, Share};
use crate::assignment::rules::runner::Runner;
use crate::homework::marked::failure_of;
use crate::{Assignment, CaseResult, Cause, Submission, Verdict, scoring};

/// What is left of a mark if a rule translates to a forbidden construct.
const LEFT_IF_FORBIDDEN: f64 = 0.5;

const DIFFERENCES: [Difference; 3] =
    [Difference::WrongResult, Difference::MissingDerivation, Difference::ResultTooMany];

/// A set of rules, after it has been run on every program.
pub(super) struct Trial<'a> {
    homework: &'a RulesHomework,
    assignment: &'a Assignment,
    monitor: &'a Monitor,
    student: Runner,
    /// For each paper, one for each entry. A kind without rules has none.
    comparisons: Vec<Vec<Comparison>>,
    cases: Vec<CaseResult>,
}

impl<'a> Trial<'a> {
    pub(super) fn new(
        homework: &'a RulesHomework,
        assignment: &'a Assignment,
        monitor: &'a Monitor,
        student: Runner,
    ) -> Trial<'a> {
        let cases = scoring::all_cases(assignment, Verdict::Pass);
        let mut trial = Trial { homework, assignment, monitor, student, comparisons: Vec::new(), cases };
        for paper in &homework.papers {
            let judge = trial.judge(paper);
            let mut comparisons = Vec::new();
            let mut earned = vec![Some(0.0); paper.shares.len()];
            if !suspects(&judge).is_empty() {
                comparisons = judge.compare_all(paper);
                earned = credits(&judge, paper, &comparisons);
            }
            for (share, credit) in paper.shares.iter().zip(earned) {
                if let (Some(credit), Some(case)) =
                    (credit, trial.cases.iter_mut().find(|case| case.name == share.case))
                {
                    fail(case, credit);
                }
            }
            trial.comparisons.push(comparisons);
        }

        if homework.forbidden_use(&trial.student).is_some() {
            for case in &mut trial.cases {
                fail(case, case.earned() * LEFT_IF_FORBIDDEN);
            }
        }
        trial
    }

    fn judge(&self, paper: &Paper) -> Judge<'_> {
        let solution = &self.homework.solution;
        Judge { solution, student: &self.student, semantics: paper.semantics, monitor: self.monitor }
    }

    fn papers(&self) -> impl Iterator<Item = (&'a Paper, &Vec<Comparison>)> {
        self.homework.papers.iter().zip(&self.comparisons)
    }

    pub(super) fn score(&self) -> f64 {
        scoring::total(self.assignment, &self.cases, scoring::Cap::InForce)
    }

    pub(super) fn is_right(&self) -> bool {
        self.cases.iter().all(CaseResult::passed) && self.unfinished().is_none()
    }

    pub(super) fn has_a_false_result(&self) -> bool {
        self.comparisons.iter().flatten().any(|comparison| !comparison.extra.is_empty())
    }

    /// A program on which the search does not end, if that leaves it open whether a kind of rule is right.
    pub(super) fn unfinished(&self) -> Option<String> {
        for (paper, comparisons) in self.papers() {
            let first = comparisons.iter().position(|comparison| comparison.finding == Finding::Unfinished);
            if let Some(index) = first
                && !comparisons.iter().any(|comparison| comparison.finding.differs())
            {
                let example =
                    explain::example(&self.judge(paper), &paper.entries[index].question, &comparisons[index]);
                let program = example.program.unwrap_or_default();
                let state = example.input.map(|state| format!(" from {state}")).unwrap_or_default();
                let expected = example.expected.unwrap_or_default();
                let topic = paper.topic();
                return Some(format!(
                    "its {topic} rules seem never to end on `{program}`{state}, which should give {expected}"
                ));
            }
        }
        None
    }

    pub(super) fn marks(&self) -> Submission {
        let mut causes: Vec<Cause> = Vec::from_iter(self.cause_of_forbidden_use());
        let mut notes: Vec<String> = Vec::new();
        for (paper, comparisons) in self.papers() {
            if comparisons.is_empty() {
                notes.push(self.note_on_absence(paper));
            }
            for difference in DIFFERENCES {
                causes.extend(self.cause(paper, comparisons, difference));
            }
        }

        // A failed case shows the example of its first cause.
        let mut cases = self.cases.clone();
        for case in cases.iter_mut().filter(|case| !case.passed() && !case.hidden) {
            let its_causes = causes.iter().filter(|cause| cause.cases.contains(&case.name));
            if let Some(example) = its_causes.filter_map(|cause| cause.example.as_ref()).next() {
                *case = CaseResult { credit: case.credit, ..failure_of(case, example.clone()) };
            }
        }
        scoring::score(self.assignment, cases, causes, notes)
    }

    fn note_on_absence(&self, paper: &Paper) -> String {
        let notation = &self.assignment.language.notation;
        let arrow =
            if paper.semantics == Semantics::BigStep { &notation.big_arrow } else { &notation.small_arrow };
        format!("There are no {} rules, which have the arrow {arrow}.", paper.topic())
    }

    fn cause(&self, paper: &Paper, comparisons: &[Comparison], difference: Difference) -> Option<Cause> {
        let shows_it = |index: &usize| comparisons[*index].finding == Finding::Differs(difference);
        let showing: Vec<usize> = (0..comparisons.len()).filter(shows_it).collect();
        // A program that has a right result says more than one that should have none.
        let has_result = |index: &&usize| !paper.entries[**index].question.expected.results.is_empty();
        let first = *showing.iter().find(has_result).or(showing.first())?;

        let mut cause =
            explain::cause(&self.judge(paper), paper.topic(), &paper.entries[first].question, difference);
        cause.explanation +=
            &format!(" This is so for {} of the {} programs.", showing.len(), comparisons.len());
        let is_concerned = |share: &&Share| share.concerned.iter().any(shows_it);
        let names: Vec<&str> =
            paper.shares.iter().filter(is_concerned).map(|share| share.case.as_str()).collect();
        self.give_cases(&mut cause, &names);
        Some(cause)
    }

    fn cause_of_forbidden_use(&self) -> Option<Cause> {
        let (own, kind) = self.homework.forbidden_use(&self.student)?;
        let (rule, construct) = (own.rule.name, kind.name());
        let drawing = whilst_render::rules::one(own.rule, &view_of(&self.student, ""));
        let mut cause = Cause {
            title: format!("A rule uses `{construct}`, which is forbidden"),
            explanation: format!(
                "The rule [{rule}] relies on `{construct}`. The assignment asks for rules without it, so the mark is halved."
            ),
            example: Some(CaseResult { verdict: Verdict::Wrong, ..CaseResult::default() }),
            rule: Some(printable(&drawing).into_owned()),
            ..Cause::default()
        };
        self.give_cases(&mut cause, &self.homework.names().collect::<Vec<&str>>());
        Some(cause)
    }

    /// Makes it the cause of the cases with these `names`. If all of them are hidden, it shows nothing.
    fn give_cases(&self, cause: &mut Cause, names: &[&str]) {
        let cases: Vec<&CaseResult> =
            self.cases.iter().filter(|case| names.contains(&case.name.as_str())).collect();
        cause.scored = cases.iter().any(|case| case.scored);
        cause.cases = cases.iter().map(|case| case.name.clone()).collect();
        match cases.iter().find(|case| !case.hidden) {
            Some(shown) => cause.example = cause.example.take().map(|example| failure_of(shown, example)),
            None => {
                cause.example = None;
                cause.rule = None;
            }
        }
    }
}

fn fail(case: &mut CaseResult, credit: f64) {
    case.verdict = Verdict::Wrong;
    case.credit = if credit > 0.0 { Some(credit) } else { None };
}
