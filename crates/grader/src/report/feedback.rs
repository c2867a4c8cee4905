//! What a student reads. Nothing of a hidden case is in it but that it exists.

use whilst_render::{count, printable};

use crate::{CaseResult, Cause, Submission, TopicScore, Verdict};

const WIDTH: usize = 96;

/// Past this many, unexplained causes are only named: the first few are enough to work on.
const MOST_SHOWN: usize = 8;

/// The mark, the topics that lose points, and then each cause of failure with its smallest example.
pub fn feedback(title: &str, submission: &Submission) -> String {
    let Submission { student, score, max_score, cases, .. } = submission;
    let scored: Vec<&CaseResult> = cases.iter().filter(|case| case.scored).collect();
    let how_many = |keep: fn(&CaseResult) -> bool| scored.iter().filter(|case| keep(case)).count();
    let mut text = format!("{title}\n{student}: {score} of {max_score} points\n");
    let cases = count(scored.len() as u64, "scored case");
    text += &if submission.is_untested() {
        "No case was run".to_owned()
    } else {
        format!("{} of {cases} pass", how_many(CaseResult::passed))
    };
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

    text += &losses(submission);
    text.extend((!submission.adjustments.is_empty()).then_some("\n"));
    text.extend(
        submission.adjustments.iter().map(|change| format!("  {:>+7}  {}\n", change.points, change.reason)),
    );
    let (costly, advice): (Vec<&Cause>, Vec<&Cause>) =
        submission.causes.iter().partition(|cause| cause.scored);
    text.extend((!costly.is_empty()).then_some("\nWhat costs points\n"));
    text.extend(costly.iter().zip(1..).map(|(cause, number)| describe(number, cause)));
    text.extend((!advice.is_empty()).then_some("\nAdvice, which costs no points\n"));
    // Whoever has asked only for advice wants it in full.
    match scored.is_empty() {
        true => text.extend(advice.iter().zip(1..).map(|(cause, number)| describe(number, cause))),
        false => text.extend(advice.iter().map(|cause| in_a_line(cause))),
    }
    printable(&text).into_owned()
}

/// The topics that are short of their points, and those of extra credit.
fn losses(submission: &Submission) -> String {
    let is_shown =
        |topic: &&TopicScore| topic.extra.is_some() || (topic.max_score > 0.0 && topic.passed < topic.cases);
    let shown: Vec<&TopicScore> = submission.topics.iter().filter(is_shown).collect();
    let width = shown.iter().map(|topic| topic.name.chars().count()).max().unwrap_or(0);
    let row = |topic: &&TopicScore| {
        let most = topic.extra.map_or(topic.max_score.to_string(), |extra| format!("{extra} extra"));
        format!(
            "  {:width$}  {:>3}/{:<3}  {} of {most}\n",
            topic.name, topic.passed, topic.cases, topic.score
        )
    };
    let has_run =
        submission.cases.iter().any(|case| !matches!(case.verdict, Verdict::BuildFailed | Verdict::Skipped));
    if shown.is_empty() || !has_run {
        String::new()
    } else {
        format!("\n{}", shown.iter().map(row).collect::<String>())
    }
}

fn in_a_line(cause: &Cause) -> String {
    let program = cause
        .example
        .as_ref()
        .and_then(|case| case.program.as_ref())
        .filter(|program| !cause.title.contains(*program));
    let example =
        program.map(|program| format!(": {}", shortened(&program.replace('\n', "⏎"), 0))).unwrap_or_default();
    format!("  {}{example}\n", cause.title)
}

fn describe(number: usize, cause: &Cause) -> String {
    let id = cause.mistake.as_ref().map(|id| format!(", {id}")).unwrap_or_default();
    let mut text = format!("\n{number}. {} ({}{id})\n", cause.title, count(cause.cases.len() as u64, "case"));
    if number > MOST_SHOWN && !cause.is_explained() {
        return text;
    }
    text += &wrap(&cause.explanation);
    let Some(case) = &cause.example else { return text + "   Only hidden cases show this.\n" };
    let works =
        cause.contrast.as_ref().map(|program| format!("works     {}\n", program.trim())).unwrap_or_default();
    text += &format!("\n{}", indented(&(side_by_side(case) + &works)));
    text.extend(cause.rule.iter().map(|rule| format!("\n{}", indented(rule))));
    text
}

/// At most a line's worth of `text`, from its character `from` on.
fn shortened(text: &str, from: usize) -> String {
    let kept: String = text.chars().skip(from).take(WIDTH - 10).collect();
    format!(
        "{}{kept}{}",
        if from > 0 { "…" } else { "" },
        if text.chars().count() > from + WIDTH - 10 { "…" } else { "" }
    )
}

/// As [`comparison`], but cut to fit, and with a mark where two steps first differ.
fn side_by_side(case: &CaseResult) -> String {
    let (Some(expected), Some(actual)) = (&case.expected, &case.actual) else { return comparison(case) };
    let shared = expected.chars().zip(actual.chars()).take_while(|(right, own)| right == own).count();
    if shared < 2 || (case.step.is_none() && expected.chars().count() < WIDTH / 3) {
        return comparison(case);
    }
    let from = if shared > WIDTH - 30 { shared - 30 } else { 0 };
    let caret = " ".repeat(shared - from + usize::from(from > 0)) + "^";
    let (expected, actual) =
        (Some(shortened(expected, from)), Some(format!("{}\n{caret}", shortened(actual, from))));
    comparison(&CaseResult { expected, actual, ..case.clone() })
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
