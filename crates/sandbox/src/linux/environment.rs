//! The environment of a contained command. It starts empty, so that none of the grader's secrets are in it.

use std::env;
use std::process::Command;

use super::files::search_path;
use super::walls::Walls;

/// What toolchains need to find themselves.
const KEPT_VARIABLES: &[&str] = &[
    "PYENV_ROOT",
    "PYENV_VERSION",
    "RUSTUP_HOME",
    "JAVA_HOME",
    "GOROOT",
    "OCAMLLIB",
    "CAML_LD_LIBRARY_PATH",
    "ASDF_DATA_DIR",
];

/// Gives `command` the environment that it has inside the walls, if there are any.
pub(crate) fn prepare(command: &mut Command, walls: Option<&Walls>) {
    let Some(walls) = walls else { return };
    command.env_clear();

    // rustup would look for its toolchains under the new `HOME`.
    if let Some(home) = env::home_dir() {
        command.env("RUSTUP_HOME", home.join(".rustup"));
    }
    for name in KEPT_VARIABLES {
        if let Some(value) = env::var_os(name) {
            command.env(name, value);
        }
    }
    command.env("PATH", env::join_paths(search_path()).unwrap_or_default());
    command.env("HOME", &walls.scratch);
    command.env("TMPDIR", &walls.scratch);

    // With these, a program behaves the same in every run and on every machine.
    command.env("LANG", "C.UTF-8");
    command.env("PYTHONHASHSEED", "0");

    // The sanitizers look for leaks by tracing the process, which is refused. Their other checks still run.
    command.env("ASAN_OPTIONS", "detect_leaks=0");
    command.env("LSAN_OPTIONS", "detect_leaks=0");

    // Java takes no notice of `TMPDIR`.
    let has_own_tmp = walls.covers.iter().any(|cover| cover.folder.as_c_str() == c"/tmp");
    if !has_own_tmp {
        command.env("JAVA_TOOL_OPTIONS", format!("-Djava.io.tmpdir=\"{}\"", walls.scratch.display()));
    }
}
