//! The check that a program written for any release still compiles.
//!
//! Both sides are described by rustdoc's JSON. Today's is made once in each run. A release's is made only once
//! for each version of rustdoc, and kept in `target/releases`.

mod rustdoc;
mod types;

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use crate::process::{cargo, check_out, output};
use crate::releases::{self, Release};
use rustdoc::Libraries;

/// The libraries of one commit, with the folder in which cargo-semver-checks can read them.
struct Side {
    libraries: Libraries,
    folder: PathBuf,
}

pub(crate) fn check() -> Result<()> {
    let releases = releases::all()?;
    output(cargo().args(["semver-checks", "--version"]))
        .context("this needs `cargo install --locked cargo-semver-checks --version 0.51.0`")?;

    let target = rustdoc::target_folder()?;
    let folder = tempfile::tempdir()?;
    let current = Side { libraries: rustdoc::describe(cargo, &target)?, folder: folder.path().to_owned() };
    rustdoc::save(&current.libraries, &current.folder)?;

    let mut failures: Vec<String> = Vec::new();
    for release in &releases {
        let breaks = breaks_since(release, &current, &target)?;
        if !breaks.is_empty() {
            let commit = &release.commit;
            failures.push(format!("programs written for release {commit} may break:\n{}", breaks.join("\n")));
        }
    }
    ensure!(failures.is_empty(), "{}", failures.join("\n\n"));
    Ok(())
}

/// Each way in which a program for this release may no longer compile. If there is none, it prints that.
fn breaks_since(release: &Release, current: &Side, target: &Path) -> Result<Vec<String>> {
    let Release { commit, format_version } = release;
    let released = released_side(commit, target)?;

    let types::Comparison { compared, changes: mut breaks } =
        types::compare(&released.libraries, &current.libraries);
    ensure!(compared > 0, "no item was compared: has rustdoc's JSON changed its shape?");

    for name in released.libraries.keys() {
        eprintln!("{name}, since {commit}:");
        if !current.libraries.contains_key(name) {
            breaks.push(format!("{name} is gone"));
        } else if !passes_semver_checks(name, &released, current)? {
            breaks.push(format!("{name} fails cargo-semver-checks, as shown above"));
        }
    }

    if breaks.is_empty() {
        println!(
            "{} libraries, and the types of {compared} items, are compatible with {commit} (format version {format_version}).",
            released.libraries.len()
        );
    }
    Ok(breaks)
}

/// The libraries of a release, from an earlier run if there was one.
fn released_side(commit: &str, target: &Path) -> Result<Side> {
    let kept = target.join("releases");
    let folder = kept.join(format!("{commit}-{}", rustdoc::fingerprint()?));
    if !folder.is_dir() {
        fs::create_dir_all(&kept)?;
        let libraries = describe_release(commit, target)?;
        // The folder gets its name only when it is whole, so an interrupted run leaves nothing that looks finished.
        let partial = tempfile::tempdir_in(&kept)?;
        rustdoc::save(&libraries, partial.path())?;
        fs::rename(partial.keep(), &folder)?;
    }
    Ok(Side { libraries: rustdoc::load(&folder)?, folder })
}

fn describe_release(commit: &str, target: &Path) -> Result<Libraries> {
    // All releases share their place in the build folder, and cargo tells them apart only by the dates of their
    // files. So the files must be checked out just before they are built.
    let sources = tempfile::Builder::new().prefix("release-").tempdir_in(target)?;
    check_out(commit, sources.path())?;

    let cargo_in_release = || {
        let mut cargo = cargo();
        // With a wrapper, even an idle one, cargo keeps the release's crates apart from their namesakes
        // in the working tree, and still shares the dependencies.
        cargo.current_dir(sources.path()).env("RUSTC_WORKSPACE_WRAPPER", "env");
        cargo
    };
    rustdoc::describe(cargo_in_release, target)
}

/// Whether the change to one library would do for a minor release.
fn passes_semver_checks(library: &str, released: &Side, current: &Side) -> Result<bool> {
    let mut command = cargo();
    command.args(["semver-checks", "--release-type=minor"]);
    command.arg("--baseline-rustdoc").arg(rustdoc::file_of(library, &released.folder));
    command.arg("--current-rustdoc").arg(rustdoc::file_of(library, &current.folder));
    Ok(command.status()?.success())
}
