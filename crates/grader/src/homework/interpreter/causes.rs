//! The causes of an interpreter's failures, as a student reads them.

use std::collections::BTreeMap;

use whilst_conformance::inquiry::{Explanation, Manner};
use whilst_conformance::{Ending, Question};
use whilst_core::Rule;
use whilst_render::Source;

use super::probe::{Findings, has_one_answer};
use crate::homework::view::language_view;
use crate::running::interview::{Attempt, Interview};
use crate::{CaseResult, Cause, Verdict};

/// Each placeholder, and what it stands for.
const PLACEHOLDERS: &[(&str, &str)] =
    &[("a", "a number"), ("b", "a condition"), ("S", "a statement"), ("e", "an expression")];

const MOST_VARIANTS: usize = 3;

pub(crate) struct Wording<'a> {
    pub(crate) interview: &'a Interview<'a>,
    pub(crate) attempts: &'a [Attempt],
}

impl Wording<'_> {
    /// A cause for each explanation, and then the failures that have none.
    pub(crate) fn causes(&self, findings: &Findings) -> Vec<Cause> {
        let mut causes: Vec<Cause> =
            findings.explanations.iter().map(|explanation| self.explained(explanation, findings)).collect();
        let is_explained = |index: &usize| {
            findings.explanations.iter().any(|explanation| explanation.questions.contains(index))
        };
        let mut others: BTreeMap<(bool, String, Option<String>), Vec<usize>> = BTreeMap::new();
        for index in (0..self.attempts.len()).filter(|index| !is_explained(index)) {
            if let Some((title, pattern)) = self.heading(index) {
                others
                    .entry((self.attempts[index].result.scored || pattern.is_some(), title, pattern))
                    .or_default()
                    .push(index);
            }
        }
        causes.extend(
            others
                .into_iter()
                .map(|((_, title, pattern), members)| Cause { pattern, ..self.cause(title, &members) }),
        );
        causes.retain(|cause| !self.interview.executor.assignment.is_quiet_about(cause));
        causes
    }

    fn explained(&self, explanation: &Explanation, findings: &Findings) -> Cause {
        let Explanation { questions, mistake, pattern, variants, smallest, contrast, rule, has_spread } =
            explanation;
        let (title, mut advice) = match (mistake, smallest, pattern) {
            (Some(mistake), ..) => (mistake.title.clone(), mistake.explanation.clone()),
            (None, Some((question, manner)), Some(pattern)) => {
                (self.title(question, *manner, pattern), legend(pattern, question))
            }
            _ => Default::default(),
        };
        let variants = variants[..variants.len().min(MOST_VARIANTS)].join("`, `");
        if *has_spread {
            advice +=
                &format!(" The same shows in `{variants}`, as it does when those are defined through `if`.");
        } else if !variants.is_empty() && mistake.is_none() {
            advice += &format!(" The same fault seems to show in `{variants}`.");
        }
        let cause = self.cause(title, questions);
        let own = self.interview.exam.questions().iter().zip(self.attempts);
        let example = smallest.as_ref().and_then(|(question, _)| {
            let in_suite = own
                .clone()
                .find(|(case, _)| case.input == question.input)
                .map(|(_, attempt)| &attempt.result);
            findings.probes.get(&question.input).or(in_suite)
        });
        // A program that was made for the inquiry goes by the name of a case that it explains.
        let example = example.zip(cause.example.as_ref()).map(|(own, case)| CaseResult {
            name: case.name.clone(),
            scored: case.scored,
            ..own.clone()
        });
        let is_rejected =
            example.as_ref().is_some_and(|case| case.actual == Some(Ending::Rejected.to_string()));
        let title = match (mistake, pattern) {
            (None, Some(pattern)) if is_rejected => format!("`{pattern}` is reported as a syntax error"),
            _ => cause.title.clone(),
        };
        let rule = match mistake {
            Some(mistake) => mistake.rules.iter().find_map(|name| self.rule(name)),
            None => rule.and_then(|name| self.rule(name)),
        };
        Cause {
            mistake: mistake.map(|mistake| mistake.id.clone()),
            title,
            explanation: advice,
            pattern: pattern.clone(),
            contrast: contrast.clone(),
            example: example.or_else(|| cause.example.clone()),
            rule,
            ..cause
        }
    }

    fn title(&self, question: &Question, manner: Manner, pattern: &str) -> String {
        let due = if question.tree.is_some() { "stuck" } else { "malformed" };
        match manner {
            Manner::Wrong if self.interview.exam.specification().protocol.small_step => {
                format!("`{pattern}` takes a wrong step")
            }
            Manner::Wrong => format!("`{pattern}` gives a wrong result"),
            Manner::Misprinted => format!("`{pattern}` is printed wrongly, though its steps are right"),
            Manner::Refused => format!("`{pattern}` gives no result"),
            Manner::Accepted => format!("`{pattern}` gives a result, though it is {due}"),
            Manner::Unreported => format!("`{pattern}` is not reported as {due}"),
            Manner::Exhausted => format!("`{pattern}` runs out of time or room"),
        }
    }

    /// For a failure that the inquiry has left: its title, and its pattern if it needs no inquiry.
    fn heading(&self, index: usize) -> Option<(String, Option<String>)> {
        let Attempt { result: case, answer, .. } = &self.attempts[index];
        if case.passed() {
            return None;
        } else if has_one_answer(self.attempts) {
            return Some((
                "The answer is the same for every program".to_owned(),
                Some("every program".to_owned()),
            ));
        } else if let Some(construct) = self
            .interview
            .missing_in(&self.interview.exam.questions()[index])
            .filter(|_| case.verdict == Verdict::Wrong)
        {
            return Some((format!("`{construct}` is not implemented"), Some(construct.to_owned())));
        }
        let fails_on_all = !self.attempts.iter().any(|attempt| attempt.result.passed());
        let title = match (case.verdict, answer.as_ref().map(|answer| &answer.ending)) {
            (Verdict::Wrong, Some(Ending::Rejected)) => {
                "Programs that parse are reported as errors".to_owned()
            }
            (Verdict::Wrong, Some(Ending::Misshapen(how))) => {
                return Some((
                    "Answers that are not in the form asked for".to_owned(),
                    Some(how.clone()).filter(|_| !case.hidden),
                ));
            }
            (Verdict::Skipped, _) => return None,
            _ if !case.scored && !fails_on_all => format!("Failures in the topic `{}`", case.topic()),
            (Verdict::Wrong, _) if case.output.is_some() || fails_on_all => {
                "Answers that are wrong or cannot be read".to_owned()
            }
            (Verdict::Wrong, _) => format!("Wrong answers in the topic `{}`", case.topic()),
            (Verdict::Crash, _) => "The interpreter fails".to_owned(),
            (Verdict::Timeout, _) => "The interpreter runs out of time".to_owned(),
            (Verdict::Memory, _) => "The interpreter runs out of memory".to_owned(),
            (Verdict::OutputLimit, _) => "The interpreter writes without end".to_owned(),
            _ => return None,
        };
        Some((title, fails_on_all.then(|| "every program".to_owned())))
    }

    /// With the smallest of its visible cases as the example.
    fn cause(&self, title: String, members: &[usize]) -> Cause {
        let cases = || members.iter().map(|&index| &self.attempts[index].result);
        let example = cases()
            .filter(|case| !case.hidden)
            .min_by_key(|case| (!case.scored, case.program.as_ref().map_or(0, String::len)));
        let (scored, names) =
            (cases().any(|case| case.scored), cases().map(|case| case.name.clone()).collect());
        Cause { title, scored, cases: names, example: example.cloned(), ..Cause::default() }
    }

    /// The rule, drawn, if it is among those that the assignment is about.
    fn rule(&self, name: &str) -> Option<String> {
        let specification = self.interview.exam.specification();
        let view = language_view(Source { name: "", text: "" }, &specification.language);
        let rules: &[&Rule] =
            if specification.protocol.small_step { &view.rules.small_step } else { &view.rules.big_step };
        rules.iter().find(|rule| rule.name == name).map(|rule| whilst_render::rules::one(rule, &view))
    }
}

/// What the placeholders of a pattern stand for.
fn legend(pattern: &str, smallest: &Question) -> String {
    let has =
        |text: &str, letter: &str| text.split(|c: char| !c.is_alphanumeric()).any(|word| word == letter);
    let used =
        PLACEHOLDERS.iter().filter(|(letter, _)| has(pattern, letter) && !smallest.program.contains(pattern));
    let each: Vec<String> = used.map(|(letter, what)| format!("`{letter}` for {what}")).collect();
    if each.is_empty() { String::new() } else { format!("The pattern has {}.", each.join(", ")) }
}
