//! How long the README's first command takes on a clean checkout.

use std::process::Stdio;
use std::time::Instant;

use anyhow::Result;

use super::table::{heading, row};
use crate::process::{cargo, check_out, run};
use crate::releases;

pub(super) fn first_build() -> Result<()> {
    let release = releases::last()?.commit;
    let before = seconds_at(&release)?;
    let now = seconds_at("HEAD")?;

    heading(&["first build", "now", &format!("release `{release}`"), "ratio"]);
    row(&[
        "`cargo run --release`".to_owned(),
        format!("{now:.0} s"),
        format!("{before:.0} s"),
        format!("{:.2}", now / before),
    ]);
    Ok(())
}

/// Downloads are not counted.
fn seconds_at(commit: &str) -> Result<f64> {
    let folder = tempfile::tempdir()?;
    check_out(commit, folder.path())?;
    run(cargo().args(["fetch", "--quiet"]).current_dir(&folder))?;

    let started = Instant::now();
    run(cargo()
        .args(["run", "--quiet", "--release", "--", "run", "examples/factorial.while", "--set", "x=5"])
        .env_remove("CARGO_TARGET_DIR")
        .current_dir(&folder)
        .stdout(Stdio::null()))?;
    Ok(started.elapsed().as_secs_f64())
}
