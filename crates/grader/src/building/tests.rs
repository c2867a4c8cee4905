//! Whose fault it is when work does not run, for work that is a few lines of shell.

use whilst_core::Monitor;

use super::{Prepared, prepare};
use crate::files;
use crate::running::Executor;
use crate::running::tests::assignment;

/// It answers the assignment's one case.
const INTERPRETER: &str = "#!/bin/sh\nread -r program\necho '{\"store\": {\"x\": 1}}'\n";

/// Prepares work that has this build script and the file `main.sh`. `check` sees the outcome and the notes.
fn with_prepared(build: &str, check: impl FnOnce(Prepared<'_>, Vec<String>)) {
    let (assignment, folder) = assignment();
    let scratch = folder.path().canonicalize().unwrap();
    let original = scratch.join("original");
    files::write_new(&original.join("build.sh"), build, 0o644).unwrap();
    files::write_new(&original.join("main.sh"), INTERPRETER, 0o644).unwrap();

    let monitor = Monitor::default();
    let executor = Executor::new(&assignment, None, &monitor, &scratch);
    let mut notes = Vec::new();
    let prepared = prepare(&executor, assignment.exam().unwrap(), &original, &[], &mut notes).unwrap();
    check(prepared, notes);
}

#[test]
fn work_that_builds_needs_no_repair_and_installs_nothing() {
    with_prepared("pip install lark && cp main.sh run", |prepared, notes| {
        let Prepared::Runnable(runnable) = prepared else { panic!("{notes:?}") };
        assert_eq!(runnable.not_installed(), ["lark"]);
        assert!(notes.is_empty(), "{notes:?}");
    });
}

#[test]
fn a_build_that_fails_after_making_the_program_is_graded() {
    with_prepared("cp main.sh run; echo 'error: no tests'; exit 1", |prepared, notes| {
        assert!(matches!(prepared, Prepared::Runnable(_)));
        assert_eq!(notes, ["The build failed, but what it left was graded: error: no tests"]);
    });
}

#[test]
fn another_file_is_picked_where_the_build_makes_no_program() {
    with_prepared("true", |prepared, notes| {
        assert!(matches!(prepared, Prepared::Runnable(_)));
        assert_eq!(notes, ["Repair: it was started as `./main.sh`."]);
    });
}

#[test]
fn a_missing_compiler_holds_the_work_and_no_other_file_is_picked() {
    with_prepared("echo 'sh: 1: bison: not found'; exit 127", |prepared, notes| {
        let Prepared::Held(held) = prepared else { panic!("{notes:?}") };
        assert_eq!(held.reason, "it needs the command `bison`");
    });
}

#[test]
fn a_fault_of_the_work_fails_with_its_error() {
    with_prepared("rm main.sh build.sh; echo 'error: no rule'; exit 1", |prepared, notes| {
        assert!(matches!(prepared, Prepared::Failed));
        assert_eq!(notes, ["The build failed: error: no rule"]);
    });
}
