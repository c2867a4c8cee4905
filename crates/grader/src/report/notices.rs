//! What the marks of a whole class say about the assignment itself.

use std::collections::BTreeMap;

use whilst_render::count;

use crate::{CaseResult, Results, Submission, Verdict};

/// Fewer students than this show nothing by agreeing.
const FEWEST_ALIKE: usize = 2;

/// So many in a hundred count as everyone, since a few always fail sooner, for reasons of their own.
const NEARLY_ALL: usize = 90;

/// So many of the cases on which the class disputes the solution are shown. The rest are named.
const MOST_SHOWN: usize = 3;

/// What the instructor should read before any mark, the gravest first.
#[doc(hidden)]
pub fn notices(results: &Results) -> Vec<String> {
    let mut notices: Vec<String> = Vec::new();
    if let Some(notice) = failing_alike(results) {
        notices.push(notice);
    }
    if results.oracle
        && let Some(notice) = disputed_cases(&results.submissions)
    {
        notices.push(notice);
    }
    notices
}

/// How a submission fails.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Failure<'r> {
    why: &'r str,
    /// The cases that cost it points, if it ran.
    cases: Vec<&'r str>,
}

fn failing_alike(results: &Results) -> Option<String> {
    let mut students: BTreeMap<Failure<'_>, usize> = BTreeMap::new();
    for failure in results.submissions.iter().filter_map(failure_of) {
        *students.entry(failure).or_default() += 1;
    }
    for held in &results.ungraded {
        *students.entry(Failure { why: &held.reason, cases: Vec::new() }).or_default() += 1;
    }

    let class = results.submissions.len() + results.ungraded.len();
    let (failure, alike) = students.into_iter().max_by_key(|&(_, alike)| alike)?;
    if alike < FEWEST_ALIKE || alike * 100 < class * NEARLY_ALL {
        return None;
    }
    let who = if alike == class { format!("All {class}") } else { format!("{alike} of the {class}") };
    Some(format!(
        "{who} submissions fail alike, so look for the fault in the assignment or on this machine first:\n  {}",
        failure.why
    ))
}

fn failure_of(submission: &Submission) -> Option<Failure<'_>> {
    if submission.cases.first()?.verdict == Verdict::BuildFailed {
        // The last note says why there was nothing to run.
        return Some(Failure { why: submission.notes.last()?.lines().next()?, cases: Vec::new() });
    }
    let cause = submission.causes.iter().find(|cause| cause.scored)?;
    let failing = submission.cases.iter().filter(|case| case.costs_points());
    Some(Failure { why: &cause.title, cases: failing.map(|case| case.name.as_str()).collect() })
}

/// The cases to which most of the class gives one and the same wrong answer.
fn disputed_cases(submissions: &[Submission]) -> Option<String> {
    // Untouched starters agree on everything, so only work that is mostly right has a say.
    let voters: Vec<&Submission> =
        submissions.iter().filter(|submission| is_mostly_right(submission)).collect();

    let mut by_answer: BTreeMap<(&str, &str), Vec<&CaseResult>> = BTreeMap::new();
    for case in voters.iter().flat_map(|submission| &submission.cases) {
        if case.scored
            && case.verdict == Verdict::Wrong
            && let Some(answer) = &case.actual
        {
            by_answer.entry((&case.name, answer)).or_default().push(case);
        }
    }
    let is_majority =
        |alike: &Vec<&CaseResult>| alike.len() >= FEWEST_ALIKE && 2 * alike.len() > voters.len();
    let mut disputed: Vec<Vec<&CaseResult>> = by_answer.into_values().filter(is_majority).collect();
    if disputed.is_empty() {
        return None;
    }
    disputed.sort_by_key(|alike| alike[0].program.as_ref().map(String::len));

    let mut notice = format!(
        "Most of the class agrees against the solution on {}, so see whether the solution is right:",
        count(disputed.len() as u64, "case")
    );
    let (shown, others) = disputed.split_at(MOST_SHOWN.min(disputed.len()));
    for alike in shown {
        let case = alike[0];
        notice += &format!("\n  {} ({})", case.name, count(alike.len() as u64, "student"));
        for (label, text) in
            [("program", &case.program), ("solution", &case.expected), ("class", &case.actual)]
        {
            if let Some(text) = text {
                notice += &format!("\n    {label:<10}{}", text.trim().replace('\n', " "));
            }
        }
    }
    if !others.is_empty() {
        let names: Vec<&str> = others.iter().map(|alike| alike[0].name.as_str()).collect();
        notice += &format!("\n  and {}", names.join(", "));
    }
    Some(notice)
}

fn is_mostly_right(submission: &Submission) -> bool {
    2 * submission.cases.iter().filter(|case| case.passed()).count() > submission.cases.len()
}

#[cfg(test)]
mod tests {
    use super::notices;
    use crate::{CaseResult, Results, Submission, Unplaced, Verdict};

    /// Work that passes two cases, and gives this wrong answer to a third unless it is empty.
    fn answering(wrong: &str) -> Submission {
        let passed = CaseResult { verdict: Verdict::Pass, scored: true, ..CaseResult::default() };
        let mut third = CaseResult { name: "a/3".to_owned(), ..passed.clone() };
        if !wrong.is_empty() {
            third.verdict = Verdict::Wrong;
            third.actual = Some(wrong.to_owned());
        }
        Submission { cases: vec![passed.clone(), passed, third], ..Submission::default() }
    }

    fn of_class(oracle: bool, answers: &[&str]) -> Vec<String> {
        let submissions = answers.iter().map(|wrong| answering(wrong)).collect();
        notices(&Results { oracle, submissions, ..Results::default() })
    }

    #[test]
    fn a_case_is_disputed_only_by_a_majority_with_one_answer_and_only_against_a_solution() {
        assert!(of_class(true, &["1", "1", ""])[0].contains("a/3 (2 students)"));
        assert!(of_class(true, &["1", "2", ""]).is_empty());
        assert!(of_class(true, &["1", "1", "", ""]).is_empty());
        assert!(of_class(false, &["1", "1", ""]).is_empty());
    }

    #[test]
    fn nine_in_ten_who_fail_alike_are_reported_and_fewer_are_not() {
        let with_held = |held: usize| {
            let ungraded = vec![Unplaced::new("someone", "a reason"); held];
            notices(&Results { submissions: vec![answering("")], ungraded, ..Results::default() })
        };
        assert!(with_held(9)[0].starts_with("9 of the 10 submissions fail alike"));
        assert!(with_held(8).is_empty());
    }
}
