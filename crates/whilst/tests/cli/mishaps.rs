//! A disk that takes no more, a folder that cannot be written, and Ctrl-C: a message, and no half of a file.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Duration;

use crate::homework::{half_right, read, right, script, tiny_with};
use crate::support::{Output, command, folder};

fn names(folder: &Path) -> Vec<String> {
    let entries = walkdir::WalkDir::new(folder).sort_by_file_name().into_iter().map(Result::unwrap);
    entries
        .filter(|entry| entry.file_type().is_file())
        .map(|entry| entry.file_name().to_str().unwrap().to_owned())
        .collect()
}

/// `script` starts the binary as `"$0"`.
fn in_shell(folder: &Path, script: &str) -> Output {
    Output::of(
        Command::new("bash").args(["-c", script, env!("CARGO_BIN_EXE_whilst")]).current_dir(folder),
        b"",
    )
}

#[test]
fn a_write_that_fails_halfway_leaves_the_old_file() {
    // A limit on the size of files fails a write as a full disk does, and needs no privilege.
    let cramped = |args: &str| format!("trap '' XFSZ; ulimit -f 1; exec \"$0\" {args}");
    let files = folder(&[("p", "while x < 500 do x := x + 1"), ("result", "old")]);
    in_shell(files.path(), &cramped("trace p -o result"))
        .fails_with(2, "cannot write `result`: File too large");
    in_shell(files.path(), &cramped("generate man .")).fails_with(2, "cannot write `./whilst.1`");
    assert_eq!(
        (names(files.path()), read(files.path().join("result"))),
        (vec!["p".into(), "result".into()], "old".into())
    );
    in_shell(files.path(), "\"$0\" trace p >/dev/full").fails_with(2, "No space left on device");

    let files = tiny_with(&[("class/a/run", right())]);
    in_shell(files.path(), &cramped("grade tiny.toml class --out marks"))
        .fails_with(2, "cannot write `marks/report.html`");
    assert!(
        !names(&files.path().join("marks"))
            .iter()
            .any(|name| name.contains("draft") || name == "report.html")
    );
}

#[test]
fn a_read_only_folder_is_named_before_any_work() {
    let files = tiny_with(&[("class/a/run", right()), ("shut/kept", String::new())]);
    fs::set_permissions(files.path().join("shut"), PermissionsExt::from_mode(0o555)).unwrap();
    // Permissions do not hold root back, but procfs does.
    let shut = if fs::write(files.path().join("shut/probe"), "").is_ok() { "/proc" } else { "shut" };
    for args in [format!("run -e skip -o {shut}/result"), format!("grade tiny.toml class --out {shut}/marks")]
    {
        let output = in_shell(files.path(), &format!("\"$0\" {args}"));
        output.fails_with(2, "cannot write");
        assert!(output.stderr.contains(shut) && output.stderr.lines().count() == 1, "{}", output.stderr);
    }
    fs::set_permissions(files.path().join("shut"), PermissionsExt::from_mode(0o755)).unwrap();
}

#[test]
fn ctrl_c_leaves_a_whole_file_that_says_how_far_it_got() {
    let files = folder(&[("p", "while true do x := x + 1")]);
    let mut trace = command("trace p --steps 1000000000 --timeout 0 --format json -o result");
    let child = trace.current_dir(files.path()).stderr(Stdio::piped()).spawn().unwrap();
    let has_begun = |name: &String| name != "p" && files.path().join(name).metadata().unwrap().len() > 0;
    while !names(files.path()).iter().any(has_begun) {
        std::thread::sleep(Duration::from_millis(5));
    }
    assert_eq!(in_shell(files.path(), &format!("kill -INT {}", child.id())).exit, 0);
    assert_eq!(child.wait_with_output().unwrap().status.code(), Some(3));
    let result: serde_json::Value = serde_json::from_str(&read(files.path().join("result"))).unwrap();
    assert_eq!((result["outcome"].as_str(), names(files.path()).len()), (Some("limit"), 2));
}

#[test]
fn a_build_that_meets_a_full_disk_gets_no_zero() {
    let building =
        "version = 1\nextends = \"tiny.toml\"\n[submission]\nbuild = \"cp source /dev/full\"\n".to_owned();
    let files = tiny_with(&[("class/a/source", "text".to_owned()), ("building.toml", building)]);
    let output = in_shell(files.path(), "LC_ALL=C \"$0\" grade building.toml class --out marks --no-sandbox");
    assert!(
        output.exit == 1 && output.stdout.starts_with("Not graded: a: it needs room on the disk"),
        "{}",
        output.stdout
    );
}

#[test]
fn students_work_leaves_the_temporary_folder_after_a_signal_or_at_the_next_run() {
    let files = tiny_with(&[
        ("class/a/run", script("touch started; sleep 1.5")),
        ("temporary/whilst-notes/mine", String::new()),
    ]);
    let temporary = files.path().join("temporary");
    let start = || {
        let mut grade = command("grade tiny.toml class --out marks --regrade");
        grade
            .current_dir(files.path())
            .env("TMPDIR", &temporary)
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .spawn()
            .unwrap()
    };
    let has_started = || {
        let mut entries = walkdir::WalkDir::new(&temporary).into_iter().flatten();
        entries.any(|entry| entry.file_name() == "started")
    };
    for (signal, is_left) in [("TERM", false), ("INT", false), ("KILL", true)] {
        let mut run = start();
        while !has_started() {
            assert!(run.try_wait().unwrap().is_none());
            std::thread::sleep(Duration::from_millis(5));
        }
        assert_eq!(in_shell(files.path(), &format!("kill -{signal} {}", run.id())).exit, 0);
        run.wait().unwrap();
        assert_eq!(names(&temporary).contains(&"run".to_owned()), is_left, "{signal}");
    }
    assert!(start().wait().unwrap().success());
    assert_eq!(names(&temporary), ["mine"]);
}

#[test]
fn a_log_gets_a_line_for_each_student() {
    let files = tiny_with(&[("class/a/run", right()), ("class/b/run", half_right())]);
    in_shell(files.path(), "\"$0\" grade tiny.toml class --out marks -j1")
        .fails_with(0, "[1/2] a: 10 / 10\n[2/2] b: 5 / 10\n");
}
