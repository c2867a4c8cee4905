//! The feedback on one kind of difference: a small program, both sides' results, and the student's own derivation.

use std::collections::BTreeSet;

use whilst_core::{Bindings, Program, Run, Semantics, Span, Unset, Value};
use whilst_render::trace::Format;
use whilst_render::{Source, View, outcome, printable};
use whilst_rules::{Ending, OwnRule};

use super::answer::without;
use super::blame::{MOST_SUSPECTS, suspects, unsound_rules};
use super::compare::{Comparison, Difference, Judge};
use super::shrink::shrink;
use crate::assignment::rules::question::Question;
use crate::assignment::rules::runner::{Effort, Runner};
use crate::homework::view::language_view;
use crate::running::log::clipped;
use crate::{CaseResult, Cause, Verdict};

const MOST_RESULTS_SHOWN: usize = 4;
const MOST_LINES: usize = 40;
const MOST_STEPS: u64 = 30;

/// Feedback is indented, and this is what is left of its lines.
const WIDTH: usize = 90;

/// The cause for a `difference` that the `question` shows. It has no cases yet.
pub(super) fn cause(judge: &Judge<'_>, topic: &str, question: &Question, difference: Difference) -> Cause {
    let question = shrink(judge, question, difference);
    let mut comparison = judge.compare(&question, Effort::ANSWER);
    if !comparison.finding.differs() {
        comparison = judge.compare(&question, Effort::PATIENT);
    }
    let at_fault =
        if comparison.extra.is_empty() { None } else { unsound_rules(judge, &[&question]).first().copied() };

    let (title, meaning) = match difference {
        Difference::WrongResult => {
            ("A wrong result", "Your rules give this program another result than it should have.")
        }
        Difference::MissingDerivation => {
            ("A missing derivation", "This program should have a result that your rules cannot derive.")
        }
        Difference::ResultTooMany => {
            ("A result too many", "Your rules derive a result that this program should not have.")
        }
    };
    let mut explanation = meaning.to_owned();
    if let Some(own) = at_fault {
        explanation += &format!(" The rule at fault is [{}].", own.rule.name);
    }
    Cause {
        title: format!("{title} by the {topic} rules"),
        explanation,
        example: Some(example(judge, &question, &comparison)),
        rule: Some(printable(&drawings(judge, &question, &comparison, at_fault)).into_owned()),
        ..Cause::default()
    }
}

/// A failed case that shows this program.
pub(super) fn example(judge: &Judge<'_>, question: &Question, comparison: &Comparison) -> CaseResult {
    let view = view_of(judge.solution, "");
    let state = &question.start.state;
    let expected = &question.expected;
    CaseResult {
        verdict: Verdict::Wrong,
        program: judge.solution.program(&question.start.tree).map(|program| program.text()),
        input: if state.is_empty() { None } else { Some(outcome::result(None, state, &view)) },
        expected: Some(results_text(&expected.results, expected.diverges, state, &view)),
        actual: Some(if comparison.runs_away {
            "no result: it was stopped after far more rounds than the solution needs".to_owned()
        } else {
            results_text(&comparison.results, comparison.diverges, state, &view)
        }),
        ..CaseResult::default()
    }
}

pub(super) fn view_of<'a>(runner: &'a Runner, program: &'a str) -> View<'a> {
    let mut view = language_view(Source { name: "program", text: program }, &runner.language);
    view.width = WIDTH;
    view
}

fn results_text(
    results: &BTreeSet<Ending>,
    diverges: bool,
    first_state: &Bindings,
    view: &View<'_>,
) -> String {
    if results.is_empty() {
        return if diverges { "no result: it never ends" } else { "no result" }.to_owned();
    }
    let mut texts: Vec<String> = Vec::new();
    for ending in results.iter().take(MOST_RESULTS_SHOWN) {
        // Variables that hold 0 were left out for the comparison.
        let mut store = ending.store.clone();
        for name in first_state.keys() {
            store.entry(name.clone()).or_insert(Value::ZERO);
        }
        let mut text = outcome::result(ending.value.as_ref(), &store, view);
        if let Some(signal) = &ending.signal {
            text = format!("⟨{signal}, {text}⟩");
        }
        if let Some(output) = &ending.output {
            text += &format!(" with the output {output:?}");
        }
        texts.push(text);
    }
    if results.len() > MOST_RESULTS_SHOWN {
        texts.push(format!("{} more", results.len() - MOST_RESULTS_SHOWN));
    }
    clipped(&texts.join(" or "))
}

/// The student's derivation, and the rule at fault as whilst has read it.
fn drawings(
    judge: &Judge<'_>,
    question: &Question,
    comparison: &Comparison,
    at_fault: Option<&OwnRule>,
) -> String {
    let mut text = String::new();
    let narrowed = comparison.extra.first().map(|wrong| narrowed_to(judge, question, wrong));
    if let Some((run, drawing)) = derivation(judge, narrowed.as_ref().unwrap_or(judge.student), question)
        && shows_the_difference(judge, &run, comparison)
    {
        text += "By your rules:\n\n";
        for (index, line) in drawing.lines().enumerate() {
            if index == MOST_LINES {
                text += "…\n";
                break;
            }
            text += &format!("{line}\n");
        }
    }
    if let Some(own) = at_fault {
        let rule = whilst_render::rules::one(own.rule, &view_of(judge.student, ""));
        text += &format!("\nThe rule at fault:\n\n{rule}");
    }
    text.trim_start().to_owned()
}

/// Where a result is wrong, the derivation of another one would only mislead.
fn shows_the_difference(judge: &Judge<'_>, run: &Run, comparison: &Comparison) -> bool {
    let (Ok(value), false) = (&run.outcome, comparison.extra.is_empty()) else { return true };
    let mut store = run.store.clone();
    if judge.student.language.settings.unset == Unset::Zero {
        store.retain(|_, value| *value != Value::ZERO);
    }
    comparison.extra.contains(&Ending {
        signal: None,
        value: value.clone(),
        store,
        output: run.output.clone(),
    })
}

/// The student's rules without those that overlap and lead elsewhere, so that the first derivation is the `wrong` one.
fn narrowed_to(judge: &Judge<'_>, question: &Question, wrong: &Ending) -> Runner {
    let results_of = |runner: &Runner| {
        let outcomes = runner.run(&question.start, judge.semantics, Effort::ANSWER, judge.monitor);
        outcomes.map(|outcomes| outcomes.results).unwrap_or_default()
    };
    let mut narrowed = judge.student.clone();
    let mut dropped: Vec<Span> = Vec::new();
    for own in suspects(judge).into_iter().take(MOST_SUSPECTS) {
        if results_of(&narrowed).len() <= 1 {
            break;
        }
        dropped.push(own.span);
        match judge.student.with_last_text(without(judge.student.last_text(), &dropped)) {
            Ok(fewer) if results_of(&fewer).contains(wrong) => narrowed = fewer,
            _ => drop(dropped.pop()),
        }
    }
    narrowed
}

/// The tree or the steps by these `rules`, as far as they go.
fn derivation(judge: &Judge<'_>, rules: &Runner, question: &Question) -> Option<(Run, String)> {
    let program = rules.program(&question.start.tree)?;
    let source = program.text();
    let mut job = Effort::ANSWER.job(&question.start.state, judge.monitor);
    job.limits.steps = MOST_STEPS;
    let mut view = view_of(rules, &source);
    view.limits = job.limits;

    let mut drawing: Vec<u8> = Vec::new();
    let run = if judge.semantics == Semantics::BigStep {
        let (run, tree) = program.derive(&job).ok()?;
        whilst_render::tree::text(&run, &tree, &view, &mut drawing).ok()?;
        run
    } else {
        whilst_render::trace::write(&program, &job, (Format::Text, false), &view, &mut drawing).ok()?.ok()?
    };
    Some((run, String::from_utf8(drawing).ok()?))
}
