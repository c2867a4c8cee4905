//! `whilst grade`: grading a class, with its progress and its summary.

use std::io::Write;
use std::path::PathBuf;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use clap::Args;
use indicatif::ProgressBar;
use whilst_api::{Error, Exit};
use whilst_grader::{ClassOptions, GradeError, Progress, Results, grade_class, report};
use whilst_render::{count, printable};

use super::assignment::{load, refusal};
use crate::console;
use crate::messages::{say, warn};
use crate::watch::{self, MONITOR};

#[derive(Args)]
#[command(
    after_help = "Example:\n  whilst grade cs252-hw2 submissions.zip --out marks --gradebook canvas-export.csv\n\n\
    After an interruption the same command resumes. It regrades only what has changed."
)]
pub(crate) struct Grade {
    /// A built-in assignment (see `whilst assignment list`), or an assignment file
    assignment: String,

    /// A folder of students' folders, or the download from Canvas, Moodle, Blackboard, Brightspace,
    /// Gradescope, Classroom 50, GitHub Classroom or ILIAS
    submissions: PathBuf,

    /// The folder for the marks, the feedback and the report
    #[arg(long, value_name = "DIR")]
    out: PathBuf,

    /// The sheet exported from the platform, to fill in as DIR/gradebook.csv
    #[arg(long, value_name = "FILE")]
    gradebook: Option<PathBuf>,

    /// The sheet's column for the marks, if it has several
    #[arg(long, value_name = "NAME", requires = "gradebook")]
    column: Option<String>,

    /// Your own marks, points, comments and forgiven mistakes [default: DIR/adjustments.toml]
    #[arg(long, value_name = "FILE")]
    adjustments: Option<PathBuf>,

    /// How many submissions run at once [default: one on each processor]
    #[arg(short, long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=256))]
    jobs: Option<u16>,

    /// Grade everyone again, even if nothing has changed
    #[arg(long)]
    regrade: bool,

    /// Run students' code without containment, with all your own rights
    #[arg(long)]
    no_sandbox: bool,
}

impl Grade {
    pub(super) fn execute(&self) -> Exit {
        console::conclude(console::to_stdout(|out| self.grade(out)))
    }

    fn options(&self) -> ClassOptions {
        let mut options = ClassOptions::default();
        if let Some(jobs) = self.jobs {
            options.jobs = usize::from(jobs);
        }
        options.no_sandbox = self.no_sandbox;
        options.regrade = self.regrade;
        options.gradebook = self.gradebook.clone();
        options.column = self.column.clone();
        options.adjustments = self.adjustments.clone();
        options
    }

    fn grade(&self, out: &mut dyn Write) -> Result<Exit, Error> {
        let assignment = load(&self.assignment, &[])?;
        let tally = Tally { bar: watch::progress_bar(), unchanged: AtomicU64::new(0) };
        watch::stop_on_termination();
        let results = watch::watched(0.0, None, || {
            let progress = |event: Progress<'_>| tally.note(event);
            grade_class(&assignment, &self.submissions, &self.out, &self.options(), &MONITOR, &progress)
        });
        let done = tally.bar.position();
        tally.bar.finish_and_clear();
        if matches!(results, Err(GradeError::Interrupted)) {
            say(&format!("{} saved; the same command goes on from there.\n", count(done, "result")));
        }

        let results = results.map_err(refusal)?;
        let closing = self.closing_line(&results, tally.unchanged.into_inner());
        let summary =
            [notices(&results), marks(&results), what_to_check(&results), needs(&results), closing].concat();
        write!(out, "{}", printable(&summary))?;
        Ok(Exit::success_if(results.ungraded.is_empty()))
    }

    fn closing_line(&self, results: &Results, unchanged: u64) -> String {
        let mut graded = count(results.submissions.len() as u64, "submission");
        if unchanged > 0 {
            graded += &format!(" ({unchanged} unchanged since the last run)");
        }
        let folder = self.out.display();
        format!(
            "\nGraded {graded}. In {folder}: report.html, gradebook.csv, feedback/, results.json, junit.xml\n"
        )
    }
}

/// Counts the submissions as they are graded, and shows how far that has got.
struct Tally {
    bar: ProgressBar,
    /// How many kept their result from an earlier run.
    unchanged: AtomicU64,
}

impl Tally {
    fn note(&self, event: Progress<'_>) {
        let bar = &self.bar;
        match event {
            Progress::Started { students, protection } => {
                let submissions = count(students as u64, "submission");
                say(&format!("Grading {submissions}. Containment: {protection}.\n"));
                bar.set_length(students as u64);
                bar.enable_steady_tick(Duration::from_secs(1));
            }
            // A log has no bar, so it gets a line for each student.
            Progress::Marked { student, marks, .. } if bar.is_hidden() => {
                let marks = match marks {
                    Some((score, most)) => format!("{score} / {most}"),
                    None => "not graded".to_owned(),
                };
                let number = bar.position() + 1;
                let total = bar.length().unwrap_or(0);
                say(&format!("[{number}/{total}] {}: {marks}\n", printable(student)));
            }
            Progress::Finished { student, reused } => {
                if reused {
                    self.unchanged.fetch_add(1, Ordering::Relaxed);
                }
                bar.set_message(printable(student).into_owned());
                bar.inc(1);
            }
            Progress::Stage(stage) => say(&format!("{stage}.\n")),
            Progress::Remark(remark) => bar.suspend(|| warn(remark)),
            _ => {}
        }
    }
}

/// What suggests that the assignment is at fault. It comes first, since the marks may then be wrong.
fn notices(results: &Results) -> String {
    report::notices(results).iter().map(|notice| format!("{notice}\n\n")).collect()
}

/// A line for each student, with their mark and their mistakes.
fn marks(results: &Results) -> String {
    let name_lengths = results.submissions.iter().map(|submission| submission.student.chars().count());
    let width = name_lengths.max().unwrap_or(0);
    let mut text = String::new();
    for submission in &results.submissions {
        let mistakes = submission.mistakes.join(", ");
        let line = format!(
            "{:width$}  {:>6} / {}  {mistakes}",
            submission.student, submission.score, submission.max_score
        );
        text += line.trim_end();
        text += "\n";
    }
    text
}

fn what_to_check(results: &Results) -> String {
    let review = report::review(results);
    let lists = [("Check", &review), ("Not graded", &results.ungraded), ("Not placed", &results.unplaced)];
    let mut text = String::new();
    for (heading, items) in lists {
        for item in items {
            text += &format!("{heading}: {}: {}\n", item.name, item.reason);
        }
    }
    text
}

/// What is missing on this machine, and the command that sets it up.
fn needs(results: &Results) -> String {
    let mut text = String::new();
    if !results.needs.is_empty() {
        text += "\nWhat this class needs:\n";
    }
    for need in &results.needs {
        text += &format!("  {}: {}\n", need.what, need.students.join(", "));
    }
    if let Some(command) = &results.remedy {
        text += "Students chose these names, so read them first. Then run this, and grade again:\n";
        text += &format!("  {command}\n");
    }
    text
}
