//! Grouping an interpreter's failures, and choosing what to show of each group.

use std::collections::BTreeMap;

use whilst_conformance::{Answer, Ending, Exam, Finding};
use whilst_core::Rule;
use whilst_render::Source;

use super::language_view;
use crate::{CaseResult, Cause, Verdict};

/// One cause for each finding, and then the failures that none explains: wrong answers by topic, the rest by verdict.
pub(super) fn group(exam: &Exam, cases: &[CaseResult], answers: &[Option<&Answer>]) -> Vec<Cause> {
    let findings = exam.diagnose(answers);
    let ending = |index: usize| answers[index].map(|answer| &answer.ending);
    let grouping = Grouping { exam, cases };
    let mut causes: Vec<Cause> = Vec::new();
    for Finding { mistake, questions, .. } in &findings {
        let rule = mistake.rules.iter().find_map(|name| grouping.rule(name));
        let (title, explanation) = (mistake.title.clone(), mistake.explanation.clone());
        causes.push(Cause {
            mistake: Some(mistake.id.clone()),
            explanation,
            rule,
            ..grouping.cause(title, questions)
        });
    }

    let mut others: BTreeMap<(bool, String), Vec<usize>> = BTreeMap::new();
    let is_explained = |index: &usize| findings.iter().any(|finding| finding.questions.contains(index));
    for (index, case) in
        cases.iter().enumerate().filter(|(index, case)| !case.passed() && !is_explained(index))
    {
        let title = match case.verdict {
            Verdict::Wrong if ending(index) == Some(&Ending::Rejected) => {
                "Programs that parse are reported as errors".to_owned()
            }
            Verdict::Wrong if matches!(ending(index), Some(Ending::Misshapen(_))) => {
                "Answers that are not in the form asked for".to_owned()
            }
            Verdict::Wrong if case.output.is_some() || !cases.iter().any(CaseResult::passed) => {
                "Answers that are wrong or cannot be read".to_owned()
            }
            Verdict::Wrong => format!("Wrong answers in the topic `{}`", case.topic()),
            Verdict::Crash => "The interpreter fails".to_owned(),
            Verdict::Timeout => "The interpreter runs out of time".to_owned(),
            Verdict::Memory => "The interpreter runs out of memory".to_owned(),
            Verdict::OutputLimit => "The interpreter prints without end".to_owned(),
            _ => continue,
        };
        others.entry((case.scored, title)).or_default().push(index);
    }
    for ((_, title), members) in others {
        let rule = grouping
            .smallest(&members)
            .filter(|&index| cases[index].verdict == Verdict::Wrong)
            .filter(|&index| matches!(ending(index), None | Some(Ending::Result | Ending::Stuck(_))))
            .and_then(|index| grouping.suspect(index));
        causes.push(Cause { rule, ..grouping.cause(title, &members) });
    }
    causes
}

struct Grouping<'a> {
    exam: &'a Exam,
    cases: &'a [CaseResult],
}

impl Grouping<'_> {
    fn smallest(&self, members: &[usize]) -> Option<usize> {
        let size = |&index: &usize| {
            (!self.cases[index].scored, self.cases[index].program.as_ref().map_or(0, String::len))
        };
        members.iter().copied().filter(|&index| !self.cases[index].hidden).min_by_key(size)
    }

    fn cause(&self, title: String, members: &[usize]) -> Cause {
        let cases = members.iter().map(|&index| self.cases[index].name.clone()).collect();
        let (scored, example) = (
            members.iter().any(|&index| self.cases[index].scored),
            self.smallest(members).map(|index| self.cases[index].clone()),
        );
        Cause { title, scored, cases, example, ..Cause::default() }
    }

    /// The rule of the step that differs; or, of a case's rules, the one whose cases fail most often.
    fn suspect(&self, index: usize) -> Option<String> {
        let questions = self.exam.questions();
        if let Some(step) = self.cases[index].step {
            return self.rule(questions[index].step_rules.get(step - 1)?);
        }
        let failure_rate = |name: &&String| {
            let uses = questions.iter().zip(self.cases).filter(|(question, _)| question.rules.contains(name));
            let (failed, all) =
                uses.fold((0, 0), |(failed, all), (_, case)| (failed + usize::from(!case.passed()), all + 1));
            failed * 1000 / all.max(1)
        };
        // A rule that mostly works is not what is wrong.
        let worst = questions[index]
            .rules
            .iter()
            .rev()
            .max_by_key(failure_rate)
            .filter(|name| failure_rate(name) >= 500);
        self.rule(worst?).filter(|_| self.cases.iter().any(CaseResult::passed))
    }

    /// The rule, drawn, if it is among those that the assignment is about.
    fn rule(&self, name: &str) -> Option<String> {
        let specification = self.exam.specification();
        let view = language_view(Source { name: "", text: "" }, &specification.language);
        let rules: &[&Rule] =
            if specification.protocol.small_step { &view.rules.small_step } else { &view.rules.big_step };
        rules.iter().find(|rule| rule.name == name).map(|rule| whilst_render::rules::one(rule, &view))
    }
}
