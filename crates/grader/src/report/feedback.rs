//! What a student reads. Nothing of a hidden case is in it but that it exists.

use whilst_render::{count, printable};

use crate::{CaseResult, Cause, Submission};

const WIDTH: usize = 96;

/// Past this many, causes are only named: the first few are enough to work on.
const MOST_SHOWN: usize = 8;

/// The marks by topic, and then each cause of failure with its smallest example.
pub fn feedback(title: &str, submission: &Submission) -> String {
    let Submission { student, score, max_score, cases, .. } = submission;
    let scored: Vec<&CaseResult> = cases.iter().filter(|case| case.scored).collect();
    let how_many = |keep: fn(&CaseResult) -> bool| scored.iter().filter(|case| keep(case)).count();
    let mut text = format!(
        "{title}\n{student}: {score} of {max_score} points\n{} of {} pass",
        how_many(CaseResult::passed),
        count(scored.len() as u64, "scored case")
    );
    for (number, what) in [
        (how_many(|case| case.hidden), "hidden"),
        (how_many(|case| case.known_failure), "known to fail"),
        (how_many(|case| case.credit.is_some()), "half right"),
    ] {
        text.extend(
            (number > 0).then(|| format!("; {number} {} {what}", if number == 1 { "is" } else { "are" })),
        );
    }
    text += ".\n";
    text.extend(
        submission.comment.iter().map(|comment| {
            format!("\nFrom the instructor: {}\n", comment.trim_end().replace('\n', "\n    "))
        }),
    );
    if !submission.not_installed.is_empty() {
        text += &format!(
            "\nBuilds install nothing here. Yours asked for: {}.\n",
            submission.not_installed.join(", ")
        );
    }
    text.extend(
        submission.notes.iter().map(|note| format!("\n{}\n", note.trim_end().replace('\n', "\n    "))),
    );

    let width = submission.topics.iter().map(|topic| topic.name.chars().count()).max().unwrap_or(0);
    text += "\n";
    for topic in &submission.topics {
        let points = match topic.extra {
            Some(extra) => format!("{} of {extra} extra", topic.score),
            None if topic.max_score > 0.0 => format!("{} of {}", topic.score, topic.max_score),
            None => "advice".to_owned(),
        };
        text += &format!("  {:width$}  {:>3}/{:<3}  {points}\n", topic.name, topic.passed, topic.cases);
    }
    text.extend((!submission.adjustments.is_empty()).then_some("\n"));
    text.extend(
        submission.adjustments.iter().map(|change| format!("  {:>+7}  {}\n", change.points, change.reason)),
    );
    for (heading, scored) in [("What costs points", true), ("Advice, which costs none", false)] {
        for (index, cause) in submission.causes.iter().filter(|cause| cause.scored == scored).enumerate() {
            text.extend((index == 0).then(|| format!("\n{heading}\n")));
            text += &describe(index + 1, cause);
        }
    }
    printable(&text).into_owned()
}

fn describe(number: usize, cause: &Cause) -> String {
    let id = cause.mistake.as_ref().map(|id| format!(", {id}")).unwrap_or_default();
    let mut text = format!("\n{number}. {} ({}{id})\n", cause.title, count(cause.cases.len() as u64, "case"));
    if number > MOST_SHOWN && cause.mistake.is_none() {
        return text;
    }
    text += &wrap(&cause.explanation);
    text += &cause.example.as_ref().map_or_else(
        || "   Only hidden cases show this.\n".to_owned(),
        |case| format!("\n{}", indented(&comparison(case))),
    );
    text.extend(
        cause.rule.iter().filter(|_| cause.example.is_some()).map(|rule| format!("\n{}", indented(rule))),
    );
    text
}

/// A failure's program, with expected above actual.
pub(crate) fn comparison(case: &CaseResult) -> String {
    let step = case.step.map(|step| format!("differs at step {step}"));
    let rows = [
        ("program", &case.program),
        ("input", &case.input),
        ("trace", &step),
        ("expected", &case.expected),
        ("actual", &case.actual),
        ("printed", &case.output),
    ];
    let row = |(label, value): (&str, &Option<String>)| {
        Some(format!("{label:<10}{}\n", value.as_ref()?.replace('\n', "\n          ")))
    };
    rows.into_iter().filter_map(row).collect()
}

fn indented(text: &str) -> String {
    text.lines().map(|line| format!("     {line}\n")).collect()
}

fn wrap(text: &str) -> String {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        match lines.last_mut().filter(|line| line.chars().count() + word.chars().count() < WIDTH) {
            Some(line) => *line += &format!(" {word}"),
            None => lines.push(format!("   {word}")),
        }
    }
    lines.into_iter().map(|line| line + "\n").collect()
}
