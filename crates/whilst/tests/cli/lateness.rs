//! The platform knows of extensions, so work is never later than it says.

use serde_json::Value;

use crate::homework::{grade, right, scores, student, tiny_with, zip};

/// Due at the end of 2 March in Berlin, and a point for each day begun.
pub(crate) const POLICY: (&str, &str) = (
    "late.toml",
    "version = 2\nextends = \"tiny.toml\"\n[late]\ndue = 2026-03-02T23:59:59+01:00\nper-day = 10\n",
);

fn graded(download: &[(&str, Vec<u8>)], sheet: Option<&str>) -> Value {
    let files = tiny_with(&[
        (POLICY.0, POLICY.1.into()),
        ("download.zip", zip(download)),
        ("sheet.csv", sheet.unwrap_or_default().into()),
    ]);
    let flags = if sheet.is_some() { "--gradebook sheet.csv" } else { "" };
    grade(files.path(), &format!("late.toml download.zip {flags}"))
}

#[test]
fn gradescopes_sheet_has_the_last_word_on_the_submission_that_it_lists() {
    // All came three and a half days after the class's deadline.
    let class = [("a", 1, "00:00:00"), ("b", 2, "12:00:01"), ("c", 3, "84:00:01"), ("d", 9, "00:00:00")];
    let mut metadata = String::new();
    let mut sheet = "Name,Email,Total Score,Max Points,Submission ID,Lateness (H:M:S)\n".to_owned();
    for ((name, listed, lateness), number) in class.into_iter().zip(1..) {
        metadata += &format!("submission_{number}:\n  :submitters:\n  - :name: {name}\n");
        metadata += "  :created_at: 2026-03-06 11:00:00.000000000 Z\n";
        sheet += &format!("{name},{name}@example.edu,,10,{listed},{lateness}\n");
    }
    let folders = ["submission_1/run", "submission_2/run", "submission_3/run", "submission_4/run"];
    let mut download = Vec::from(folders.map(|path| (path, right().into_bytes())));
    download.push(("submission_metadata.yml", metadata.into()));

    let results = graded(&download, Some(&sheet));
    assert_eq!(scores(&results), [("a", 10.0), ("b", 9.0), ("c", 6.0), ("d", 6.0)]);
    let extended = student(&results, "a");
    assert!(extended["late"].is_null() && extended["notes"].to_string().contains("counts as on time"));
}

#[test]
fn moodles_status_has_the_last_word() {
    let statuses = [
        ("a", "Submitted for grading - Graded"),
        ("b", "Remis pour évaluation"),
        ("c", "Submitted for grading - 1 day 2 hours late"),
        ("d", "Zur Bewertung abgegeben - 23 Stunden 59 Minuten später"),
        ("e", "Submitted for grading - 3 days 12 hours late"),
        ("f", "Remis pour évaluation - En retard de 3 jours 12 heures"),
    ];
    let mut sheet = "Identifier,Full name,Status,Grade,Maximum grade,Last modified (submission)\n".to_owned();
    let mut paths: Vec<String> = Vec::new();
    for ((name, status), id) in statuses.into_iter().zip(1..) {
        sheet += &format!("Participant {id},{name},{status},,10,\"Friday, 6 March 2026, 12:00 PM\"\n");
        paths.push(format!("{name}_{id}_assignsubmission_file/run"));
    }
    let download = Vec::from_iter(paths.iter().map(|path| (path.as_str(), right().into_bytes())));
    let expected = [("a", 10.0), ("b", 10.0), ("c", 8.0), ("d", 9.0), ("e", 6.0), ("f", 6.0)];
    assert_eq!(scores(&graded(&download, Some(&sheet))), expected);
}

#[test]
fn on_ilias_only_late_work_is_late_and_not_a_late_note() {
    let row = |number: usize, login: &str| {
        let cell = |column: &str, index: &str| format!(r#"<c r="{column}{number}" t="s"><v>{index}</v></c>"#);
        format!(r#"<row r="{number}">{}{}</row>"#, cell("C", login), cell("D", "3"))
    };
    let strings =
        ["a", "b", "c", "2026-03-04 12:00:00"].map(|text| format!("<si><t>{text}</t></si>")).concat();
    let workbook = zip(&[
        ("xl/sharedStrings.xml", format!("<sst>{strings}</sst>")),
        ("xl/worksheets/sheet1.xml", [row(2, "0"), row(3, "1"), row(4, "2")].concat()),
    ]);
    let download = [
        ("Sheet/Sheet.xlsx", workbook),
        ("Sheet/Submissions/A_Student_a_31/run", right().into()),
        ("Sheet/Submissions/B_Student_b_32/run", right().into()),
        ("Sheet/Submissions/B_Student_b_32/Late Submission - collaborators.txt", "Nobody.".into()),
        ("Sheet/Submissions/C_Student_c_33/Late Submission - run", right().into()),
        ("Sheet/Submissions/C_Student_c_33/collaborators.txt", "Nobody.".into()),
    ];
    let expected = [("A_Student_a", 10.0), ("B_Student_b", 10.0), ("C_Student_c", 8.0)];
    assert_eq!(scores(&graded(&download, None)), expected);
}
