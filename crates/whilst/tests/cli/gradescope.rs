//! The autograder's zip, unpacked and run as Gradescope does it.

use std::fs::{self, File};
use std::os::unix::fs::PermissionsExt;
use std::path::Path;
use std::process::Command;

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::homework::{PYTHON, half_right, quick_path, read, right, run_in, script, tiny_with};
use crate::lateness::POLICY;
use crate::packages::{write_tar, write_wheel};
use crate::restricted::{NO_NAMESPACES, NOR_LANDLOCK, is_root, refusing};
use crate::support::{Output, folder, installed};

/// Those of root's capabilities that Docker leaves it.
const DOCKER: &str = "--bounding-set=-all,+chown,+dac_override,+fowner,+fsetid,+kill,+setgid,+setuid,+setpcap,\
    +net_bind_service,+net_raw,+sys_chroot,+mknod,+audit_write,+setfcap";

/// Gradescope's folder, with the zip for an `assignment` in it and these other `files`.
fn image(author: &Path, assignment: &str, files: &[(&str, String)]) -> TempDir {
    // The real program is slow to compress, so only the header of one is packed, and then replaced.
    let mut stub = b"\x7FELF".to_vec();
    stub.resize(20, 0);
    stub[18] = b'>';
    fs::write(author.join("stub"), stub).unwrap();
    let image = unpacked(author, &format!("{assignment} --binary stub"), files);
    let copied =
        Command::new("cp").arg(env!("CARGO_BIN_EXE_whilst")).arg(image.path().join("source")).status();
    assert!(copied.unwrap().success());
    image
}

fn unpacked(author: &Path, arguments: &str, files: &[(&str, String)]) -> TempDir {
    run_in(author, &format!("assignment gradescope {arguments}")).fails_with(0, "Wrote");
    let image = folder(files);
    fs::set_permissions(image.path(), PermissionsExt::from_mode(0o755)).unwrap();
    let bundle = File::open(author.join("autograder.zip")).unwrap();
    zip::ZipArchive::new(bundle).unwrap().extract(image.path().join("source")).unwrap();
    fs::copy(image.path().join("source/run_autograder"), image.path().join("run_autograder")).unwrap();
    image
}

/// Runs `setup.sh`, and gives what it would have had installed.
fn set_up(image: &Path) -> String {
    let stand_ins = "dpkg() { false; }; apt-get() { echo \"$@\"; }; . \"$0\"";
    let output =
        Output::of(Command::new("bash").args(["-c", stand_ins]).arg(image.join("source/setup.sh")), b"");
    assert_eq!(output.exit, 0, "{}", output.stderr);
    output.stdout
}

/// The results of `run_autograder`, started through these `words`.
fn results_with(image: &Path, words: &[&str]) -> Value {
    let mut command = Command::new("env");
    command.arg(format!("PATH={}", quick_path())).args(words).arg("bash").arg(image.join("run_autograder"));
    let output = Output::of(&mut command, b"");
    assert_eq!(output.exit, 0, "{}", output.stderr);
    serde_json::from_str(&read(image.join("results/results.json"))).unwrap()
}

fn results(image: &Path) -> Value {
    results_with(image, &[])
}

#[track_caller]
fn assert_not_graded(results: &Value, words: &str) {
    let output = results["output"].as_str().unwrap();
    assert!(output.contains("could not be graded") && output.contains(words), "{output}");
    assert_eq!(results["extra_data"]["graded"], false);
}

#[test]
#[ignore = "an audit"]
fn the_zip_grades_in_gradescopes_layout() {
    let image = unpacked(tiny_with::<&str>(&[]).path(), "tiny.toml", &[("submission/run", half_right())]);
    assert_eq!(set_up(image.path()), "");
    let results = results(image.path());
    let test =
        |index: usize| ["score", "status", "visibility"].map(|key| results["tests"][index][key].clone());
    assert_eq!(
        json!([results["score"], test(0), test(1)]),
        json!([5.0, [5.0, "passed", "visible"], [0.0, "failed", "hidden"]])
    );
    assert!(results["output_format"] == "text" && !results["output"].as_str().unwrap().contains("7345"));
}

#[test]
fn gradescope_gets_the_marks_so_far_before_its_time_is_up() {
    let patient = "version = 1\nextends = \"tiny.toml\"\n[limits]\nseconds = 100\n".to_owned();
    let files =
        tiny_with(&[("patient.toml", patient), ("image/submission/run", script("[ $n = 1 ] || sleep 150"))]);
    assert_eq!(
        run_in(files.path(), "assignment autograde --timeout 5 patient.toml image").stdout,
        "5 of 10\n"
    );
    assert!(read(files.path().join("image/results/results.json")).contains("Grading ran out of time"));
}

#[test]
fn lateness_costs_there_too_but_an_extension_counts() {
    let author = tiny_with(&[POLICY]);
    let image = image(author.path(), POLICY.0, &[("submission/run", right())]);
    // It came two and a half days after the class's deadline.
    for (own_deadline, score) in [("02", 7.0), ("04", 9.0), ("05", 10.0)] {
        let dates = |day: &str| format!(r#"{{"due_date": "2026-03-{day}T14:59:59.000000-08:00"}}"#);
        let metadata = format!(
            r#"{{"created_at": "2026-03-05T03:00:00.365935-08:00", "assignment": {},
            "users": [{{"name": "\ud83d", "assignment": {}}}], "previous_submissions": []}}"#,
            dates("02"),
            dates(own_deadline)
        );
        fs::write(image.path().join("submission_metadata.json"), metadata).unwrap();
        assert_eq!(results(image.path())["score"], score, "due on {own_deadline}");
    }

    fs::write(author.path().join(POLICY.0), POLICY.1.replace("+01:00", "")).unwrap();
    run_in(author.path(), "assignment gradescope late.toml").fails_with(2, "`due` needs one too");
}

#[test]
fn a_proof_gets_its_solver() {
    let triple = "{x = 0} while x < 9 do x := x + 1 {x = 9}";
    let proof = "{x = 0} while x < 9 invariant x <= 9 do x := x + 1 {x = 9}";
    let author = folder(&[(
        "proof.toml",
        format!("version = 2\ndialect = \"imp\"\n[proof]\ntriple = \"{triple}\"\n"),
    )]);
    let image = image(author.path(), "proof.toml", &[("submission/proof.while", proof.to_owned())]);
    assert!(set_up(image.path()).contains("install --yes z3\n"));
    if installed("z3") {
        assert_eq!(results(image.path())["score"], 100.0);
    }
    fs::write(image.path().join("source/z3"), "#!/bin/sh\n").unwrap();
    assert_not_graded(&results(image.path()), "`z3` does not work here");
}

#[test]
fn there_are_results_whatever_goes_wrong() {
    let author = tiny_with::<&str>(&[]);
    let image = image(author.path(), "tiny.toml", &[("submission/hw.rar", "Rar!\x1A\x07".to_owned())]);
    assert_not_graded(&results(image.path()), "`hw.rar` is a RAR archive");

    let tells = "#!/bin/bash\nread -r x _ n\n[ $n = 1 ] && echo '{\"store\":{\"x\":1}}' && exit\n\
        echo \"ModuleNotFoundError: No module named 'is$n'\" >&2; exit 1\n";
    fs::write(image.path().join("submission/run"), tells).unwrap();
    assert!(!results(image.path())["output"].as_str().unwrap().contains("7345"));

    for lost in ["assignment.toml", "whilst"] {
        fs::remove_file(image.path().join("source").join(lost)).unwrap();
        assert_not_graded(&results(image.path()), "tell your instructor");
    }
}

#[test]
fn provided_packages_work_under_docker_and_nothing_runs_as_root() {
    if !(is_root() && installed("setpriv") && installed("python3") && installed("npm")) {
        return;
    }
    let assignment = "version = 2\nextends = \"tiny.toml\"\n[limits]\nseconds = 20\n";
    let author = tiny_with(&[("kit.toml", assignment), ("shelf/empty", "")]);
    let shelf = author.path().join("shelf");
    write_wheel(&shelf, "tokenkit-1.0-py3-none-any", "", "");
    let manifest = r#"{"name": "gramkit", "version": "1.0.0", "bin": {"gramkit": "main.sh"}}"#;
    let files =
        [("package/package.json", manifest.to_owned()), ("package/main.sh", "#!/bin/sh\n".to_owned())];
    write_tar(&shelf.join("gramkit-1.0.0.tgz"), &files);
    run_in(author.path(), "assignment provide kit.toml --from shelf --python tokenkit --node gramkit")
        .fails_with(0, "kit.packages");

    let work = format!(
        "#!/usr/bin/env python3\nimport os, tokenkit\nassert os.getuid() != 0\nassert os.system('gramkit') == 0\n{PYTHON}"
    );
    let image = image(author.path(), "kit.toml", &[("submission/run", work)]);
    assert!(set_up(image.path()).contains("install --yes nodejs python3\n"));
    let under_docker = || results_with(image.path(), &["setpriv", DOCKER]);
    for refused in [NO_NAMESPACES, NOR_LANDLOCK] {
        let results = refusing(refused, under_docker);
        assert_eq!(results["score"], 10.0, "{}", results["output"]);
    }
    assert_not_graded(&refusing(&[libc::SYS_mount, libc::SYS_setresuid], under_docker), "never run as root");
}

#[test]
#[ignore = "an audit"]
fn the_zip_has_the_wheels_for_the_images_python() {
    if !installed("python3") {
        return;
    }
    let author = tiny_with(&[("shelf/empty", "")]);
    let shelf = author.path().join("shelf");
    for minor in 8..20 {
        let file = format!("fastkit-1.0-cp3{minor}-cp3{minor}-manylinux_2_17_x86_64");
        let backport = "Requires-Dist: oldkit (>=1); python_version < \"3.11\"\n";
        write_wheel(&shelf, &file, backport, &format!("# 3.{minor}"));
    }
    write_wheel(&shelf, "oldkit-1.0-py3-none-any", "", "# backport");
    write_wheel(&shelf, "newkit-1.0-py3-none-any", "", "# any");
    write_wheel(&shelf, "newkit-2.0-py3-none-any", "Requires-Python: >=3.11\n", "# newer");
    run_in(author.path(), "assignment provide tiny.toml --from shelf --python fastkit --python newkit")
        .fails_with(0, "tiny.packages");

    let image = image(author.path(), "tiny.toml", &[]);
    let modules = ["python-fastkit/fastkit.py", "python-fastkit/oldkit.py", "python-newkit/newkit.py"];
    let packed = modules.map(|module| read(image.path().join("source/assignment.packages").join(module)));
    assert_eq!(packed, ["# 3.10", "# backport", "# any"]);

    if read(author.path().join("tiny.packages/python-fastkit/fastkit.py")) != "# 3.10" {
        fs::remove_file(shelf.join("fastkit-1.0-cp310-cp310-manylinux_2_17_x86_64.whl")).unwrap();
        run_in(author.path(), "assignment gradescope tiny.toml --binary stub")
            .fails_with(2, "the Python package `fastkit` cannot be set up for that");
    }
}
