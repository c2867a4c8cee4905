//! `--gradebook` and `--column`. How sheets are read and filled in is tested in the grader.

use crate::homework::{read, right, run_in, tiny_with};

#[test]
fn a_doubtful_column_must_be_named_and_remarks_are_printed() {
    let sheet = "Student,ID,Quiz (5)\nA,1,3\nB,2,EX\n";
    let files = tiny_with(&[("class/a_1_900_run", right()), ("sheet.csv", sheet.to_owned())]);
    let grade = "grade tiny.toml class --out marks --gradebook sheet.csv --no-sandbox";
    run_in(files.path(), grade).fails_with(2, "`Quiz (5)` has marks");

    run_in(files.path(), &format!("{grade} --column quiz")).fails_with(0, "so the marks are out of 10");
    assert_eq!(read(files.path().join("marks/gradebook.csv")), "Student,ID,Quiz (5)\nA,1,10\nB,2,EX\n");
}
