use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;

pub(crate) const FACTORIAL: &str = "y := 1; while ¬(x = 1) do (y := y * x; x := x - 1)";

pub(crate) struct Output {
    pub(crate) exit: i32,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

impl Output {
    pub(crate) fn of(command: &mut Command, stdin: &[u8]) -> Output {
        let mut child =
            command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        // A command that refuses its flags reads nothing.
        let _ = child.stdin.take().unwrap().write_all(stdin);
        let output = child.wait_with_output().unwrap();
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        Output {
            exit: output.status.code().unwrap_or_else(|| panic!("killed by a signal: {stderr}")),
            stdout,
            stderr,
        }
    }

    pub(crate) fn json(&self) -> Value {
        serde_json::from_str(&self.stdout)
            .unwrap_or_else(|error| panic!("{error}: {}{}", self.stdout, self.stderr))
    }

    #[track_caller]
    pub(crate) fn fails_with(&self, exit: i32, words: &str) {
        assert!(
            self.exit == exit && self.stderr.contains(words),
            "exit {}, not {exit} with {words:?}: {}",
            self.exit,
            self.stderr
        );
    }
}

pub(crate) fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// The binary with these blank-separated arguments, started in the workspace's root.
pub(crate) fn command(args: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_whilst"));
    command
        .args(args.split_whitespace())
        .current_dir(root())
        .env_remove("CLICOLOR_FORCE")
        .env_remove("NO_COLOR");
    command
}

/// Runs a command on a program that it reads from standard input.
pub(crate) fn whilst(args: &str, program: impl AsRef<[u8]>) -> Output {
    Output::of(command(args).arg("-"), program.as_ref())
}

pub(crate) fn whilst_in(folder: &Path, args: &str) -> Output {
    Output::of(command(args).current_dir(folder), b"")
}

pub(crate) fn json(args: &str, program: &str) -> Value {
    whilst(&format!("{args} --format json"), program).json()
}

/// Each command, its program and all that it prints, for a snapshot.
pub(crate) fn transcript(cases: &[(&str, &str)]) -> String {
    let one = |&(args, program): &(&str, &str)| {
        let Output { exit, stdout, stderr } = whilst(args, program);
        format!(
            "$ whilst {args}\n< {}\n{stdout}{}\n[exit {exit}]\n",
            program.replace('\n', "\n< "),
            stderr.trim_end()
        )
        .replace("\n\n[exit", "\n[exit")
    };
    cases.iter().map(one).collect::<Vec<_>>().join("\n")
}

/// Whether `tool` is installed. If not, says that the test is skipped, unless `WHILST_NO_SKIP` forbids that.
pub(crate) fn installed(tool: &str) -> bool {
    let found = which::which(tool).is_ok();
    assert!(found || std::env::var_os("WHILST_NO_SKIP").is_none(), "{tool} is not installed");
    if !found {
        // Not `eprintln!`, whose output the harness hides.
        let test = std::thread::current().name().unwrap_or("a test").to_owned();
        std::io::stderr().write_all(format!("skipped {test}: {tool} is not installed\n").as_bytes()).unwrap();
    }
    found
}

/// A temporary folder with these files.
pub(crate) fn folder<C: AsRef<[u8]>>(files: &[(&str, C)]) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, contents) in files {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, contents).unwrap();
    }
    folder
}

/// The transcript names its own commands, so the snapshot need not repeat the expression.
macro_rules! snapshot {
    ($text:expr) => {
        insta::with_settings!({ omit_expression => true }, { insta::assert_snapshot!($text) })
    };
}
pub(crate) use snapshot;
