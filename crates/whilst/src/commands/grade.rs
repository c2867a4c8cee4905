use std::io::Write;
use std::path::PathBuf;
use std::sync::atomic::{AtomicU64, Ordering};

use clap::Args;
use whilst_api::{Error, Exit};
use whilst_grader::{ClassOptions, GradeError, Progress, Results, grade_class, report};
use whilst_render::{count, printable};

use super::assignment::{load, refusal};
use crate::console;
use crate::messages::say;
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

    fn grade(&self, out: &mut dyn Write) -> Result<Exit, Error> {
        let assignment = load(&self.assignment, &[])?;
        let mut options = ClassOptions::default();
        (options.jobs, options.no_sandbox, options.regrade) =
            (self.jobs.map_or(0, usize::from), self.no_sandbox, self.regrade);
        (options.gradebook, options.column) = (self.gradebook.clone(), self.column.clone());
        options.adjustments = self.adjustments.clone();

        let (bar, unchanged) = (watch::progress_bar(), AtomicU64::new(0));
        let progress = |event: Progress<'_>| match event {
            Progress::Started { students, protection } => {
                say(&format!(
                    "Grading {}. Containment: {protection}.\n",
                    count(students as u64, "submission")
                ));
                bar.set_length(students as u64);
                bar.enable_steady_tick(std::time::Duration::from_secs(1));
            }
            Progress::Marked { student, marks, .. } if bar.is_hidden() => {
                let marks =
                    marks.map_or("not graded".to_owned(), |(score, most)| format!("{score} / {most}"));
                say(&format!(
                    "[{}/{}] {}: {marks}\n",
                    bar.position() + 1,
                    bar.length().unwrap_or(0),
                    printable(student)
                ));
            }
            Progress::Finished { student, reused } => {
                unchanged.fetch_add(u64::from(reused), Ordering::Relaxed);
                bar.set_message(printable(student).into_owned());
                bar.inc(1);
            }
            Progress::Remark(remark) => bar.suspend(|| say(&format!("warning: {}\n", printable(remark)))),
            _ => {}
        };
        watch::stop_on_termination();
        let results = watch::watched(0.0, None, || {
            grade_class(&assignment, &self.submissions, &self.out, &options, &MONITOR, &progress)
        });
        let done = bar.position();
        bar.finish_and_clear();
        if matches!(results, Err(GradeError::Interrupted)) {
            say(&format!("{} saved; the same command goes on from there.\n", count(done, "result")));
        }
        let results = results.map_err(refusal)?;
        write!(out, "{}", printable(&self.summary(&results, unchanged.into_inner())))?;
        Ok(Exit::success_if(results.ungraded.is_empty()))
    }

    fn summary(&self, results: &Results, unchanged: u64) -> String {
        let width = results
            .submissions
            .iter()
            .map(|submission| submission.student.chars().count())
            .max()
            .unwrap_or(0);
        let mut text = String::new();
        for submission in &results.submissions {
            let remarks = submission.mistakes.join(", ");
            text += format!(
                "{:width$}  {:>6} / {}  {remarks}",
                submission.student, submission.score, submission.max_score
            )
            .trim_end();
            text += "\n";
        }
        let review = report::review(results);
        for (heading, items) in
            [("Check", &review), ("Not graded", &results.ungraded), ("Not placed", &results.unplaced)]
        {
            text.extend(items.iter().map(|item| format!("{heading}: {}: {}\n", item.name, item.reason)));
        }
        if !results.needs.is_empty() {
            text += "\nWhat this class needs:\n";
            text.extend(
                results.needs.iter().map(|need| format!("  {}: {}\n", need.what, need.students.join(", "))),
            );
        }
        text.extend(results.remedy.iter().map(|command| {
            format!("Students chose these names, so read them first. Then run this, and grade again:\n  {command}\n")
        }));
        let reused = if unchanged > 0 {
            format!(" ({unchanged} unchanged since the last run)")
        } else {
            String::new()
        };
        let (graded, out) = (count(results.submissions.len() as u64, "submission"), self.out.display());
        text + &format!(
            "\nGraded {graded}{reused}. In {out}: report.html, gradebook.csv, feedback/, results.json, junit.xml\n"
        )
    }
}
