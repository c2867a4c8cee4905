//! A scratch folder in which to build programs and time whole processes.

use std::fmt;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};

/// GNU time, which reports peak memory.
const TIME: &str = "/usr/bin/time";

pub(super) struct Lab {
    folder: tempfile::TempDir,
    whilst: PathBuf,
    runs: u32,
}

pub(super) struct Reading {
    pub(super) seconds: f64,
    pub(super) megabytes: f64,
    pub(super) output: String,
}

impl fmt::Display for Reading {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{:.2} s, {:.0} MB", self.seconds, self.megabytes)
    }
}

pub(super) fn is_installed(tool: &str) -> bool {
    which::which(tool).is_ok()
}

pub(super) fn heading(columns: &[&str]) {
    println!("\n| {} |\n|{}", columns.join(" | "), "---|".repeat(columns.len()));
}

pub(super) fn row(cells: &[String]) {
    println!("| {} |", cells.join(" | "));
}

impl Lab {
    pub(super) fn new(runs: u32) -> Result<Lab> {
        ensure!(Path::new(TIME).exists(), "measuring memory needs GNU time: apt-get install time");
        let whilst = crate::process::release_binary()?;
        Ok(Lab { folder: tempfile::tempdir()?, whilst, runs: runs.max(1) })
    }

    pub(super) fn write(&self, name: &str, text: &str) -> Result<()> {
        let path = self.folder.path().join(name);
        fs::create_dir_all(path.with_file_name(""))?;
        Ok(fs::write(path, text)?)
    }

    /// The blank-separated words of `line`, where `whilst` is the release binary and `./` is the folder.
    fn words(&self, line: &str) -> Vec<PathBuf> {
        let word = |word: &str| match word.strip_prefix("./") {
            Some(local) => self.folder.path().join(local),
            None if word == "whilst" => self.whilst.clone(),
            None => word.into(),
        };
        line.split_whitespace().map(word).collect()
    }

    /// Runs a command, and gives the seconds that it took.
    pub(super) fn run(&self, line: &str) -> Result<f64> {
        let (words, [out, log]) =
            (self.words(line), ["out", "log"].map(|name| self.folder.path().join(name)));
        let mut command = Command::new(&words[0]);
        command.args(&words[1..]).current_dir(self.folder.path()).stdin(Stdio::null());
        command.stdout(File::create(out)?).stderr(File::create(&log)?);
        let started = Instant::now();
        let status = command.status().with_context(|| format!("cannot start `{line}`"))?;
        let seconds = started.elapsed().as_secs_f64();
        ensure!(status.success(), "`{line}` failed: {}", fs::read_to_string(log)?);
        Ok(seconds)
    }

    pub(super) fn measure(&self, line: &str) -> Result<Reading> {
        let mut seconds = f64::INFINITY;
        for _ in 0..self.runs {
            seconds = seconds.min(self.run(&format!("{TIME} -f %M -o peak {line}"))?);
        }
        let read = |name: &str| fs::read_to_string(self.folder.path().join(name));
        let kibibytes: f64 = read("peak")?.trim().parse()?;
        Ok(Reading { seconds, megabytes: kibibytes * 1024.0 / 1e6, output: read("out")? })
    }
}
