//! What must hold for any bytes at all. A target reports a finding by panicking.
//!
//! The first two bytes of an input choose among settings, dialects or assignments, and the rest is the text.

#![allow(clippy::expect_used, clippy::panic)]

mod program;

use std::sync::LazyLock;

use whilst_conformance::Ending;
use whilst_core::{Bindings, Dialect, Limits, Monitor, Settings};
use whilst_grader::Assignment;
use whilst_imp::Triple;
use whilst_languages::{Course, DIALECTS, Language, Selection};
use whilst_marking::Problem;
use whilst_reason::{Means, Solver};
use whilst_render::{Source, View};

pub use program::{program, rules};

static MONITOR: Monitor = Monitor::new();

/// The number that the first two bytes make, and the rest.
fn split(bytes: &[u8]) -> Option<(usize, &[u8])> {
    let (choice, rest) = bytes.split_first_chunk()?;
    Some((usize::from(u16::from_le_bytes(*choice)), rest))
}

fn split_text(bytes: &[u8]) -> Option<(usize, String)> {
    let (choice, rest) = split(bytes)?;
    Some((choice, whilst_syntax::decode(rest).ok()?))
}

/// Choice 0 is the dialect as it comes, the next few are the courses, and the rest are all the settings.
fn language(dialect: &'static dyn Dialect, choice: usize) -> Language {
    static SETTINGS: LazyLock<Vec<Settings>> = LazyLock::new(Settings::every_combination);
    static COURSES: LazyLock<Vec<Course>> = LazyLock::new(|| {
        let courses =
            Course::built_in().map(|name| Course::find(name, ".".as_ref()).expect("it is built in"));
        [Course::default()].into_iter().chain(courses).collect()
    });
    let mut selection = Selection::default();
    selection.set_dialect(dialect);
    let Some(course) = COURSES.get(choice) else {
        let mut language = selection.language();
        language.settings = SETTINGS[choice % SETTINGS.len()];
        return language;
    };
    selection.set_course(course.clone());
    selection.language()
}

/// Small enough that an input takes about a millisecond.
fn limits() -> Limits {
    let mut limits = Limits::default();
    limits.fuel = 20;
    limits.steps = 40;
    limits.nodes = 200;
    limits.configurations = 100;
    limits.integer_bits = 2_000;
    limits.term_size = 1_000;
    limits
}

fn view<'a>(text: &'a str, language: &'a Language) -> View<'a> {
    View::new(Source { name: "input", text }, language.dialect, &language.settings, &language.notation)
}

/// A written derivation gets a report, which can be shown.
pub fn derivation(bytes: &[u8]) {
    let Some((choice, text)) = split_text(bytes) else { return };
    let language = language(DIALECTS[choice % DIALECTS.len()], choice / DIALECTS.len());
    let mut problem = Problem::new(&language, &MONITOR);
    problem.limits = limits();
    problem.limits.memory_bytes = 1 << 22;
    if let Ok(report) = whilst_marking::mark(&text, &problem) {
        let view = view(&text, &language);
        assert!(!report.text(&view).is_empty() && !report.html(&view).contains("<script"));
    }
}

/// A triple is refused with a reason, or gets a verdict. There is no solver, since one query takes too long.
pub fn triple(bytes: &[u8]) {
    let Some((choice, text)) = split_text(bytes) else { return };
    let language = language(&whilst_imp::Imp, choice);
    match Triple::parse(&text, &language.options(&Bindings::new(), limits())) {
        Ok(triple) => {
            let solver = Solver::new(Some("/nonexistent/z3".into()), None);
            whilst_reason::verify(&triple, &Means { solver: &solver, limits: limits(), monitor: &MONITOR });
        }
        Err(error) => program::explain(&error, &text),
    }
}

/// Whatever a submission prints is read as some answer, which can be compared with the right one.
pub fn output(bytes: &[u8]) {
    static ASSIGNMENTS: LazyLock<Vec<Assignment>> = LazyLock::new(|| {
        Assignment::built_in().map(|name| Assignment::load(name, &[]).expect("it is built in")).collect()
    });
    let Some((choice, printed)) = split(bytes) else { return };
    let exam = ASSIGNMENTS[choice % ASSIGNMENTS.len()].exam().expect("each asks for an interpreter");
    let question = &exam.questions()[choice / ASSIGNMENTS.len() % exam.questions().len()];
    for succeeded in [true, false] {
        let answer = exam.read(question, &String::from_utf8_lossy(printed), succeeded);
        let is_misshapen = matches!(answer.ending, Ending::Misshapen(_) | Ending::Crash);
        assert!(!(is_misshapen && question.accepts(&answer)), "no answer at all passes");
    }
}
