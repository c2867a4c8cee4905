//! Files for tests, and a quick way to take a download through intake and into a sheet.

use std::fs;
use std::io::{Cursor, Write};
use std::path::Path;

use tempfile::TempDir;
use whilst_core::Monitor;

use crate::intake::{self, HandIn, WorkFolder};
use crate::sheet::Sheet;
use crate::{Assignment, ClassOptions, Results, Submission, Unplaced, grade_class};

/// A temporary folder with these files.
pub(crate) fn folder<N: AsRef<Path>, C: AsRef<[u8]>>(files: &[(N, C)]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, contents) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
    }
    folder
}

pub(crate) fn zip<C: AsRef<[u8]>>(files: &[(&str, C)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, contents) in files {
        archive.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(contents.as_ref()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// A script that earns 10 of 10 from [`grade`], if it ends up as `run` in the folder to grade in.
pub(crate) fn right() -> String {
    "#!/bin/sh\necho right\n".to_owned()
}

/// One that earns 5.
pub(crate) fn half_right() -> String {
    "#!/bin/sh\necho half right\n".to_owned()
}

/// An assignment called `tiny`, whose homework is an interpreter that is known by one of the files to `expect`.
pub(crate) fn tiny_expecting(expect: &[&str]) -> Assignment {
    let assignment = format!(
        "version = 1\ndialect = 'imp'\nsuites = ['cases']\n[topics]\ntiny = 10\n\
        [submission]\nrun = './run'\nexpect = {expect:?}\n"
    );
    let cases =
        "version = 1\ndialect = 'imp'\n[[case]]\nname = 'one'\nprogram = 'x := 1'\nstore = { x = 1 }\n";
    let files = folder(&[("tiny.toml", assignment.as_str()), ("cases/tiny.toml", cases)]);
    Assignment::load(files.path().join("tiny.toml").to_str().unwrap(), &[]).unwrap()
}

pub(crate) fn tiny() -> Assignment {
    tiny_expecting(&["run"])
}

/// What became of a class.
#[derive(Debug)]
pub(crate) struct Graded {
    pub(crate) results: Results,
    /// The filled sheet without its header, if there was one.
    pub(crate) rows: Vec<String>,
    /// The remarks on filling it in, a line each.
    pub(crate) remarks: String,
}

impl Graded {
    fn without_sheet(results: Results) -> Graded {
        Graded { results, rows: Vec::new(), remarks: String::new() }
    }

    pub(crate) fn scores(&self) -> Vec<(&str, f64)> {
        self.results.submissions.iter().map(|marks| (marks.student.as_str(), marks.score)).collect()
    }

    pub(crate) fn ungraded(&self) -> Vec<&str> {
        self.results.ungraded.iter().map(|student| student.name.as_str()).collect()
    }

    #[track_caller]
    pub(crate) fn student(&self, name: &str) -> &Submission {
        let found = self.results.submissions.iter().find(|marks| marks.student == name);
        found.unwrap_or_else(|| panic!("no {name} in {self:#?}"))
    }

    #[track_caller]
    pub(crate) fn submitted(&self, name: &str) -> Option<&str> {
        self.student(name).submitted.as_deref()
    }

    /// One cell of each row. No cell before it may have a comma.
    pub(crate) fn column(&self, index: usize) -> Vec<&str> {
        self.rows.iter().map(|row| row.split(',').nth(index).unwrap()).collect()
    }

    #[track_caller]
    pub(crate) fn assert_note(&self, name: &str, words: &str) {
        let notes = &self.student(name).notes;
        assert!(notes.iter().any(|note| note.contains(words)), "{notes:?}");
    }

    #[track_caller]
    pub(crate) fn assert_not_graded(&self, name: &str, words: &str) {
        let ungraded = &self.results.ungraded;
        assert!(ungraded.iter().any(|one| one.name == name && one.reason.contains(words)), "{self:#?}");
    }

    #[track_caller]
    pub(crate) fn assert_remark(&self, words: &str) {
        assert!(self.remarks.contains(words), "{}", self.remarks);
    }

    #[track_caller]
    pub(crate) fn assert_all_placed(&self) {
        assert_eq!(self.results.unplaced, []);
    }
}

/// Grades the folder `class` among these files for [`tiny`]. Nothing is run: a script is marked by its text.
pub(crate) fn grade<N: AsRef<Path>, C: AsRef<[u8]>>(files: &[(N, C)]) -> Graded {
    grade_source(&folder(files).path().join("class"), &tiny(), None)
}

/// As [`grade`], for a zip of the `download`, and into a `sheet`.
pub(crate) fn grade_into<C: AsRef<[u8]>>(download: &[(&str, C)], sheet: impl AsRef<[u8]>) -> Graded {
    try_grade_into(download, sheet, None).unwrap()
}

/// As [`grade_into`], with the `column` that the instructor names. An error says why the sheet is refused.
pub(crate) fn try_grade_into<C: AsRef<[u8]>>(
    download: &[(&str, C)],
    sheet: impl AsRef<[u8]>,
    column: Option<&str>,
) -> Result<Graded, String> {
    let files = folder(&[("download.zip", zip(download).as_slice()), ("sheet.csv", sheet.as_ref())]);
    let assignment = tiny();
    let sheet = Sheet::read(&files.path().join("sheet.csv"), column, &assignment)
        .map_err(|error| error.to_string())?;
    Ok(grade_source(&files.path().join("download.zip"), &assignment, Some(sheet)))
}

/// As [`grade`], for any folder or archive.
pub(crate) fn grade_source(source: &Path, assignment: &Assignment, sheet: Option<Sheet>) -> Graded {
    let scratch = tempfile::tempdir().unwrap();
    let scratch = scratch.path();
    let (mut class, unplaced) =
        intake::take_class(source, scratch, scratch, &assignment.recipe, sheet.as_ref(), &|_| None).unwrap();
    class.sort_by_key(|hand_in| hand_in.student.name.clone());

    let mut results = Results { unplaced, ..Results::default() };
    for hand_in in class {
        let name = hand_in.student.name.clone();
        match mark(hand_in, assignment) {
            Ok(marks) => results.submissions.push(marks),
            Err(reason) => results.ungraded.push(Unplaced::new(name, reason)),
        }
    }

    let Some(sheet) = sheet else { return Graded::without_sheet(results) };
    let (csv, remarks) = sheet.fill(&results).unwrap();
    Graded {
        results,
        rows: String::from_utf8(csv).unwrap().lines().skip(1).map(str::to_owned).collect(),
        remarks: remarks.into_iter().map(|remark| remark + "\n").collect(),
    }
}

fn mark(hand_in: HandIn, assignment: &Assignment) -> Result<Submission, String> {
    let student = hand_in.student.clone();
    let receipt = hand_in.receipt;
    let restored = hand_in.restore(&assignment.recipe, WorkFolder::Expected)?;

    let script = fs::read_to_string(restored.folder.join("run")).unwrap_or_default();
    let score = if script == right() {
        10.0
    } else if script == half_right() {
        5.0
    } else if let Some(doubt) = restored.doubt {
        return Err(doubt);
    } else {
        0.0
    };
    Ok(Submission {
        student: student.name,
        id: student.id,
        aliases: student.aliases,
        submitted: receipt.submitted.map(|moment| moment.to_string()),
        late: receipt.lateness.is_late(),
        score,
        max_score: 10.0,
        notes: restored.notes,
        ..Submission::default()
    })
}

/// A program that earns 100 from [`grade_programs`].
pub(crate) const GCD: &str = "while a != b do if a < b then b := b - a else a := a - b; result := a";

/// Grades the folder `class` among these files, for homework that is a program. Intake marks such texts to tell which
/// is the work, so this is the real grading.
pub(crate) fn grade_programs<N: AsRef<Path>, C: AsRef<[u8]>>(files: &[(N, C)]) -> Graded {
    let text = "version = 3\ndialect = 'imp'\n[program]\nsolution = 'solution.while'\noutputs = ['result']\n\
        inputs = { a = [1, 200], b = [1, 200] }\ngiven = [{ a = 12, b = 18 }, { a = 35, b = 14 }]\n";
    let author = folder(&[("gcd.toml", text), ("solution.while", GCD)]);
    let assignment = Assignment::load(author.path().join("gcd.toml").to_str().unwrap(), &[]).unwrap();

    let files = folder(files);
    let class = files.path().join("class");
    let out = files.path().join("marks");
    let options = ClassOptions { no_sandbox: true, ..ClassOptions::default() };
    Graded::without_sheet(
        grade_class(&assignment, &class, &out, &options, &Monitor::default(), &|_| {}).unwrap(),
    )
}
