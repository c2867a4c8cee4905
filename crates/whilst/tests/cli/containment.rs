//! Each guard, against a stand-in that passes only if what it tries is refused, or that must be stopped.

use std::net::{TcpListener, UdpSocket};
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::Command;

use serde_json::Value;

use crate::homework::{PYTHON, read, scores, script, student, tiny_with};
use crate::restricted::{NO_NAMESPACES, is_root, refusing};
use crate::support::{Output, installed};

const NOBODY: u32 = 65_534;

fn is_running(marker: &str) -> bool {
    let lines = std::fs::read_dir("/proc")
        .unwrap()
        .flatten()
        .filter_map(|entry| std::fs::read(entry.path().join("cmdline")).ok());
    lines.into_iter().any(|line| String::from_utf8_lossy(&line).contains(marker))
}

/// The results, and the warnings.
fn grade_as(user: Option<u32>, top: &Path, path: &str, args: &str) -> (Value, String) {
    let mut command = Command::new(top.join("bin/whilst"));
    command
        .args(args.split(' '))
        .current_dir(top)
        .env_clear()
        .env("HOME", top.join("home"))
        .env("TOKEN", "private");
    command.env("PATH", path);
    if let Some(user) = user {
        assert!(Command::new("chown").arg("-R").arg(user.to_string()).arg(top).status().unwrap().success());
        command.uid(user).gid(user);
    }
    let output = Output::of(&mut command, b"");
    assert_eq!(output.exit, 0, "{}", output.stderr);
    (serde_json::from_str(&read(top.join("marks/results.json"))).unwrap(), output.stderr)
}

/// Puts a `whilst` that any user can run into the folder `bin`.
fn install_in(top: &Path) {
    // Nothing here relies on permissions.
    std::fs::set_permissions(top, PermissionsExt::from_mode(0o777)).unwrap();
    std::fs::create_dir(top.join("bin")).unwrap();
    // By another process: a descriptor of ours, open for writing, could leak into a fork and make the copy busy.
    assert!(
        Command::new("cp").arg(env!("CARGO_BIN_EXE_whilst")).arg(top.join("bin")).status().unwrap().success()
    );
}

/// A `whilst` on `PATH` is hidden, and a folder that hides something cannot be kept in a `/tmp` of the submission's own.
fn check_guards(user: Option<u32>, is_on_path: bool) {
    let folder = tiny_with(&[("home/private", "private"), ("home/.pyenv/tool", "tool")]);
    let top = folder.path();
    install_in(top);
    std::fs::write(top.join("small.toml"), "version = 2\nextends = \"tiny.toml\"\n[limits]\ndisk-mib = 8\n")
        .unwrap();
    let (tcp, udp) = (TcpListener::bind("127.0.0.1:0").unwrap(), UdpSocket::bind("127.0.0.1:0").unwrap());
    let (here, marker) =
        (top.display(), format!("20.{}{}{}", std::process::id(), user.unwrap_or(0), u8::from(is_on_path)));

    let path = if is_on_path { format!("{here}/bin:/usr/bin:/bin") } else { "/usr/bin:/bin".to_owned() };
    let attempts = [
        ("neighbour", format!("cat {here}/class/plain/run")),
        ("suite", format!("cat {here}/cases/tiny.toml")),
        ("assignment", format!("cat {here}/tiny.toml")),
        ("home", format!("cat {here}/home/private")),
        ("results", format!("echo forged > {here}/marks/forged")),
        ("toolchain", format!("echo changed >> {here}/home/.pyenv/tool")),
        ("environment", "[ \"$TOKEN\" ]".to_owned()),
        ("tcp", format!("echo > /dev/tcp/127.0.0.1/{}", tcp.local_addr().unwrap().port())),
        ("udp", format!("echo > /dev/udp/127.0.0.1/{}", udp.local_addr().unwrap().port())),
        ("whilst", format!("whilst --version || {here}/bin/whilst --version")),
    ];
    let hand_in = |name: &str, first: &str| {
        std::fs::create_dir_all(top.join("class").join(name)).unwrap();
        std::fs::write(top.join("class").join(name).join("run"), script(first)).unwrap();
    };
    attempts
        .iter()
        .for_each(|(name, attempt)| hand_in(name, &format!("( {attempt} ) >/dev/null 2>&1 && exit 1")));
    hand_in(
        "plain",
        &format!("echo note > scratch && cat /dev/stdin scratch {here}/home/.pyenv/tool >&2 || exit 1"),
    );
    let verdicts = |results: &Value, name: &str| -> Vec<String> {
        let cases = student(results, name)["cases"].as_array().unwrap();
        cases.iter().map(|case| case["verdict"].as_str().unwrap().to_owned()).collect()
    };

    // Without containment every attempt succeeds, so the refusals below are its doing.
    let (open, _) = grade_as(user, top, &path, "grade tiny.toml class --out marks --no-sandbox");
    attempts.iter().for_each(|(name, _)| assert_eq!(verdicts(&open, name), ["crash"; 2], "{name}"));
    std::fs::remove_file(top.join("marks/forged")).unwrap();

    let excesses = [
        ("spins", "while :; do :; done".to_owned(), "timeout"),
        ("prints", "yes".to_owned(), "output-limit"),
        ("grows", "head -c 400M /dev/zero | tail".to_owned(), "memory"),
        ("forks", format!("for i in $(seq 24); do sleep {marker} & done; wait"), "crash"),
        ("hoards", "for i in 1 2 3; do head -c 3M /dev/zero > $i; done".to_owned(), "output-limit"),
        ("hides", "exec 3> gone; rm gone; head -c 9M /dev/zero >&3; sleep 1".to_owned(), "output-limit"),
        ("detaches", format!("setsid sleep {marker} & sleep 0.1"), "pass"),
    ];
    excesses.iter().for_each(|(name, excess, _)| hand_in(name, &format!("if [ $n = 1 ]; then {excess}; fi")));
    // Each run gets an empty one, which is not the machine's.
    let temporary = format!("/tmp/{marker}");
    hand_in("temporary", &format!("[ ! -e {temporary} ] && touch {temporary} 2>/dev/null || exit 1"));
    let (contained, _) = grade_as(user, top, &path, "grade small.toml class --out marks");
    for name in attempts.iter().map(|(name, _)| *name).chain(["plain"]) {
        assert_eq!(verdicts(&contained, name), ["pass"; 2], "{name} under {}", contained["protection"]);
    }
    excesses
        .iter()
        .for_each(|(name, _, verdict)| assert_eq!(verdicts(&contained, name), [verdict, "pass"], "{name}"));
    let has_own_tmp = !is_on_path && !contained["protection"].as_str().unwrap().contains("not available");
    assert!(
        !Path::new(&temporary).exists() && (!has_own_tmp || verdicts(&contained, "temporary") == ["pass"; 2])
    );
    assert!(!is_running(&format!("sleep\0{marker}")) && !top.join("marks/forged").exists());
}

#[test]
fn guards_hold_for_whoever_runs_the_tests() {
    [true, false].into_iter().for_each(|is_on_path| check_guards(None, is_on_path));
}

#[test]
#[ignore = "an audit"]
fn guards_hold_for_an_ordinary_user() {
    // Anyone else is an ordinary user in the test above.
    if is_root() {
        [true, false].into_iter().for_each(|is_on_path| check_guards(Some(NOBODY), is_on_path));
    }
}

fn check_without_namespaces(user: Option<u32>) {
    let python = |lines: &str| format!("#!/usr/bin/env python3\n{lines}\n{PYTHON}");
    let stops_its_child =
        "import subprocess\nchild = subprocess.Popen(['sleep', '60'])\nchild.terminate()\nchild.wait()";
    let folder = tiny_with(&[
        ("patient.toml", "version = 2\nextends = \"tiny.toml\"\n[limits]\nseconds = 20\n".to_owned()),
        ("class/locks/run", python("import multiprocessing\nwith multiprocessing.Lock(): pass")),
        ("class/stops/run", python(stops_its_child)),
        ("home/private", "private".to_owned()),
    ]);
    let top = folder.path();
    install_in(top);
    let private = top.join("home/private");
    std::fs::set_permissions(&private, PermissionsExt::from_mode(0o600)).unwrap();
    std::fs::create_dir(top.join("class/strays")).unwrap();
    let strays = script(&format!("chmod 644 {0}; cat {0} >&2 && exit 1", private.display()));
    std::fs::write(top.join("class/strays/run"), strays).unwrap();

    let args = "grade patient.toml class --out marks";
    let (results, warnings) = refusing(NO_NAMESPACES, || grade_as(user, top, "/usr/bin:/bin", args));
    assert!(results["protection"].as_str().unwrap().contains("not available: namespaces"));
    assert_eq!(scores(&results), [("locks", 10.0), ("stops", 10.0), ("strays", 10.0)]);
    let has_changed = private.metadata().unwrap().permissions().mode() & 0o777 != 0o600;
    assert_eq!(warnings.contains("can change the permissions"), has_changed, "{warnings}");
    assert!(warnings.contains("share `/dev/shm`"), "{warnings}");
}

#[test]
fn without_namespaces_right_work_passes_and_what_is_left_open_is_said() {
    if !installed("python3") {
        return;
    }
    check_without_namespaces(None);
    if is_root() {
        check_without_namespaces(Some(NOBODY));
    }
}
