//! Grading on Gradescope: the autograder's zip, and what runs inside it.

use std::cell::RefCell;
use std::fs;
use std::io::{self, Cursor, Write};
use std::path::{Path, PathBuf};

use serde_json::{Value as Json, json};
use toml::{Table, Value};
use whilst_core::{Bracketing, Limit, Monitor};
use whilst_languages::Language;
use zip::write::SimpleFileOptions;

use crate::assignment::extend::paths;
use crate::error::At;
use crate::homework::{Marker, check_toolchain};
use crate::report::{comparison, feedback};
use crate::workshop::Workshop;
use crate::{Assignment, CaseResult, GradeError, Submission, Verdict, class, files, intake, scoring};

/// The ELF header's number for x86-64, which is what Gradescope runs.
const X86_64: [u8; 2] = [0x3E, 0];

/// The rest is for starting up and for writing the feedback.
const SECONDS_USED_PER_MINUTE: u64 = 54;

/// Writes the autograder's zip. It carries `binary`, or else this program with its own C library,
/// which may be newer than the image's. Gradescope is taken to allow a run so many `minutes`.
pub fn bundle(
    assignment: &Assignment,
    binary: Option<&Path>,
    minutes: u32,
    output: &Path,
) -> Result<(), GradeError> {
    let own = std::env::current_exe().at("find", Path::new("whilst"))?;
    let path = binary.unwrap_or(&own);
    let program = fs::read(path).at("read", path)?;
    if !program.starts_with(b"\x7FELF") || program.get(18..20) != Some(&X86_64) {
        return Err(GradeError::Usage(
            "Gradescope runs x86-64 Linux: give a whilst built for that with `--binary`".to_owned(),
        ));
    }
    let libraries = if binary.is_none() { loaded_libraries() } else { Vec::new() };
    let loader = libraries
        .iter()
        .filter_map(|library| library.file_name()?.to_str())
        .find(|name| name.starts_with("ld-"));
    let start = loader
        .map(|loader| format!("\"$source/lib/{loader}\" --library-path \"$source/lib\" "))
        .unwrap_or_default();
    let packages = shlex::try_join(assignment.recipe.packages.iter().map(String::as_str)).unwrap_or_default();

    let mut entries: Vec<(String, Vec<u8>)> = vec![
        ("setup.sh".to_owned(), format!(include_str!("setup.sh"), packages = packages).into()),
        (
            "run_autograder".to_owned(),
            format!(
                include_str!("run_autograder"),
                start = start,
                seconds = u64::from(minutes) * SECONDS_USED_PER_MINUTE
            )
            .into(),
        ),
        ("whilst".to_owned(), program),
    ];
    for library in &libraries {
        // A library is asked for by its name up to the major version.
        let name = files::name_of(library);
        let short = name.split_once(".so.").map_or(name.to_string(), |(stem, version)| {
            format!("{stem}.so.{}", version.split('.').next().unwrap_or(""))
        });
        entries.push((format!("lib/{short}"), fs::read(library).at("read", library)?));
    }
    let packages = assignment.packages_folder();
    for file in files::files_in(&packages) {
        let contents = fs::read(packages.join(&file)).at("read", &packages.join(&file))?;
        entries.push((format!("assignment.packages/{}", file.display()), contents));
    }
    let table = relocate(assignment, &mut entries)?;
    entries.push(("assignment.toml".to_owned(), table.to_string().into()));
    files::write_whole(output, &zip(&entries).at("write", output)?)
}

fn loaded_libraries() -> Vec<PathBuf> {
    let maps = fs::read_to_string("/proc/self/maps").unwrap_or_default();
    let mapped = maps.lines().filter_map(|line| Some(PathBuf::from(&line[line.find('/')?..])));
    let mut libraries: Vec<PathBuf> = mapped.filter(|path| files::name_of(path).contains(".so")).collect();
    libraries.dedup();
    libraries
}

/// The assignment with every file that it names added to `entries`, and named by its place there.
fn relocate(assignment: &Assignment, entries: &mut Vec<(String, Vec<u8>)>) -> Result<Table, GradeError> {
    let mut table = assignment.table.clone();
    table.insert("title".to_owned(), assignment.title.as_str().into());
    for (index, (key, value)) in
        paths(&mut table).into_iter().enumerate().filter(|(_, (key, _))| *key != "readable")
    {
        let (from, to) = (PathBuf::from(value.as_str().unwrap_or_default()), format!("{key}-{index}"));
        match key {
            // A course file may extend others, so what it comes to is written out.
            "course" => entries.push((to.clone(), course_file(&assignment.language).to_string().into())),
            _ if from.is_dir() => {
                for file in files::files_in(&from) {
                    entries.push((
                        format!("{to}/{}", file.display()),
                        fs::read(from.join(&file)).at("read", &from.join(&file))?,
                    ));
                }
            }
            _ => entries.push((to.clone(), fs::read(&from).at("read", &from)?)),
        }
        *value = Value::String(format!("./{to}"));
    }
    Ok(table)
}

fn course_file(Language { dialect, settings, notation, .. }: &Language) -> Table {
    let course = json!({
        "version": 1,
        "dialect": dialect.name(),
        "settings": settings.pairs().into_iter().collect::<Json>(),
        "rule-names": notation.rule_names,
        "notation": {
            "angle-brackets": notation.angle_brackets,
            "big-arrow": notation.big_arrow,
            "small-arrow": notation.small_arrow,
            "state-letter": notation.state_letter,
            "term-letter": notation.term_letter,
            "bracketing": if notation.bracketing == Bracketing::Full { "full" } else { "minimal" },
            "bare-traces": notation.bare_traces,
        },
    });
    Table::try_from(course).unwrap_or_default()
}

fn zip(entries: &[(String, Vec<u8>)]) -> io::Result<Vec<u8>> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, contents) in entries {
        let is_program = contents.starts_with(b"#!") || contents.starts_with(b"\x7FELF");
        archive.start_file(
            name,
            SimpleFileOptions::default().unix_permissions(if is_program {
                0o755
            } else if name.starts_with("assignment.packages/") {
                0o644
            } else {
                0o600
            }),
        )?;
        archive.write_all(contents)?;
    }
    Ok(archive.finish()?.into_inner())
}

/// Grades `submission` under `root` into `results/results.json` there.
///
/// Gradescope gives nothing for a run that it cuts off. So that file is rewritten after each case, and stands
/// as it is if the `monitor` times out.
pub fn autograde(assignment: &Assignment, root: &Path, monitor: &Monitor) -> Result<Submission, GradeError> {
    let (submission, results) = (root.join("submission"), root.join("results"));
    fs::create_dir_all(&results).at("write to", &results)?;
    // In case the image has no Landlock, and only the change of user keeps a submission out.
    [root.join("source"), results.clone()].iter().for_each(|folder| drop(files::set_mode(folder, 0o700)));
    let write = |marks: &Submission| {
        files::write_whole(&results.join("results.json"), report(assignment, marks).to_string().as_bytes())
    };
    let latest: RefCell<Submission> = RefCell::default();
    let unfinished = |cases: &[CaseResult]| {
        let mut cases = cases.to_vec();
        // Failing where one should counts only beside some right result.
        let is_silent = |case: &CaseResult| {
            assignment.exam().is_some_and(|exam| {
                exam.questions().iter().any(|question| {
                    question.name == case.name && question.expected.iter().all(|answer| answer.is_silent())
                })
            })
        };
        if !cases.iter().any(|case| case.passed() && !is_silent(case)) {
            cases.iter_mut().filter(|case| is_silent(case)).for_each(|case| case.verdict = Verdict::Skipped);
        }
        let note = "Grading ran out of time; the cases that are left count as failed.";
        latest.replace(scoring::score(assignment, cases, Vec::new(), vec![note.to_owned()]));
        write(&latest.borrow())
    };
    let workshop = Workshop::new()?;
    let (sandbox, _) =
        class::sandbox(assignment, workshop.path(), &[&root.join("source"), &results, &submission], false)?;
    let marker = Marker::new(assignment, sandbox.as_ref(), monitor, workshop.path());
    check_toolchain(&marker)?;
    let settled = intake::take_untrusted(&submission, &workshop.path().join("work"), &assignment.recipe)?;
    unfinished(&scoring::all_cases(assignment, Verdict::Skipped))?;
    match marker
        .mark(settled, &[], &|cases| drop(unfinished(cases)))
        .and_then(|marked| marked.map_err(|held| held.into_error(&assignment.given_name)))
    {
        Ok(marks) => write(&marks).map(|()| marks),
        Err(GradeError::Interrupted) if monitor.check() == Err(Limit::Timeout) => Ok(latest.take()),
        // Without results Gradescope reports a fault of the autograder, and not a zero.
        Err(error) => fs::remove_file(results.join("results.json")).at("remove", &results).and(Err(error)),
    }
}

fn report(assignment: &Assignment, marks: &Submission) -> Json {
    let test = |case: &CaseResult| {
        let topic = marks
            .topics
            .iter()
            .find(|topic| topic.name == case.topic())
            .filter(|_| case.scored || case.extra);
        let points = topic.map_or(0.0, |topic| {
            (topic.extra.unwrap_or(topic.max_score) / topic.cases as f64 * 1e4).round() / 1e4
        });
        json!({
            "name": if case.scored { case.name.clone() } else { format!("{} ({})", case.name, if case.extra { "extra credit" } else { "advice" }) },
            "score": points * case.earned(),
            "max_score": if case.extra { 0.0 } else { points },
            "status": if case.passed() { "passed" } else { "failed" },
            "output": if case.passed() { String::new() } else { format!("{}\n{}", case.verdict.name(), comparison(case)) },
            "output_format": "text",
            "visibility": if case.hidden { "hidden" } else { "visible" },
        })
    };
    json!({
        "score": marks.score,
        "output": feedback(&assignment.title, &Submission { student: "Your submission".to_owned(), ..marks.clone() }),
        "output_format": "text",
        "test_output_format": "text",
        "test_name_format": "text",
        "stdout_visibility": "hidden",
        "tests": marks.cases.iter().map(test).collect::<Json>(),
    })
}
