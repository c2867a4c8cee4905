//! Snapshot tests for a folder of programs.

mod header;

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::Args;
use serde::{Deserialize, Serialize};
use similar::TextDiff;
use walkdir::WalkDir;
use whilst_api::{Error, Exit, Look, Setup};
use whilst_languages::{FileError, from_toml, read_text};
use whilst_render::{count, printable};

use crate::args::SetupArgs;
use crate::console;
use crate::messages::say;
use header::Shown;

/// The extension that is added to a program's name for its snapshot.
const SNAPSHOT: &str = "snap";

/// Programs may have any extension but these. For a file without one, its whole name counts.
const NOT_PROGRAMS: [&str; 8] = [SNAPSHOT, "toml", "md", "json", "csv", "readme", "license", "makefile"];

#[derive(Args)]
#[command(after_help = "Example:\n  whilst test examples/snapshots\n\n\
    A comment at the top of a program can hold its own flags:\n  // whilst: trace --course cs252 --set X=3")]
pub(crate) struct Test {
    /// A folder, which is searched to any depth, or one program
    dir: PathBuf,

    /// Write each snapshot that is missing or differs
    #[arg(long)]
    bless: bool,

    /// What to record of a program whose header does not say
    #[arg(long, value_enum, default_value_t)]
    show: Shown,

    #[command(flatten)]
    setup: SetupArgs,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Snapshot {
    version: u32,
    output: String,
}

enum Finding {
    Same,
    Blessed,
    Fails(String),
}

fn is_program(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let extension = name.rsplit('.').next().unwrap_or_default();
    let is_backup = name.ends_with('~');
    !NOT_PROGRAMS.contains(&extension) && !is_backup && !name.starts_with("readme.")
}

fn is_snapshot_without_program(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == SNAPSHOT) && !path.with_extension("").exists()
}

/// The files in `folder` and below it, in order, without the hidden ones.
fn files_in(folder: &Path) -> Result<Vec<PathBuf>, Error> {
    let is_visible = |entry: &walkdir::DirEntry| {
        entry.depth() == 0 || !entry.file_name().to_string_lossy().starts_with('.')
    };
    let mut files: Vec<PathBuf> = Vec::new();
    for entry in WalkDir::new(folder).sort_by_file_name().into_iter().filter_entry(is_visible) {
        let entry = entry.map_err(|error| {
            let cause = std::io::Error::from(error).kind();
            Error::usage(format!("cannot read `{}`: {cause}", folder.display()))
        })?;
        if entry.path().is_file() {
            files.push(entry.into_path());
        }
    }
    Ok(files)
}

impl Test {
    pub(super) fn execute(&self) -> Exit {
        console::conclude(console::to_stdout(|out| self.test(out)))
    }

    fn test(&self, out: &mut dyn Write) -> Result<Exit, Error> {
        let setup = self.setup.setup(Look::default(), &self.dir)?;
        let files = files_in(&self.dir)?;
        let mut passed: u64 = 0;
        let mut blessed: u64 = 0;
        let mut failed: u64 = 0;
        for path in files.iter().filter(|path| is_program(path)) {
            let name = path.display().to_string();
            match self.compare(path, &setup)? {
                Finding::Same => passed += 1,
                Finding::Blessed => {
                    blessed += 1;
                    writeln!(out, "blessed {}", printable(&name))?;
                }
                Finding::Fails(why) => {
                    failed += 1;
                    writeln!(out, "FAILED {}: {}\n", printable(&name), printable(why.trim_end()))?;
                }
            }
        }
        for orphan in files.iter().filter(|path| is_snapshot_without_program(path)) {
            writeln!(out, "note: {} has no program beside it", printable(&orphan.display().to_string()))?;
        }

        let total = passed + blessed + failed;
        if total == 0 {
            say(&format!("error: `{}` has no programs\n", self.dir.display()));
            return Ok(Exit::Negative);
        }
        write!(out, "{}: {passed} as expected, {failed} failed", count(total, "program"))?;
        if self.bless {
            write!(out, ", {blessed} blessed")?;
        }
        writeln!(out)?;
        Ok(Exit::success_if(failed == 0))
    }

    fn compare(&self, path: &Path, setup: &Setup<'_>) -> Result<Finding, Error> {
        let actual = match header::output(path, setup, self.show) {
            Ok(actual) => actual,
            Err(Error::Interrupted) => return Err(Error::Interrupted),
            Err(error) => return Ok(Finding::Fails(error.text())),
        };
        let place = path.with_added_extension(SNAPSHOT);
        let stored = match read_text(&place, u64::MAX).map(|text| from_toml::<Snapshot>(&text)) {
            Ok(Ok(stored)) => Some(stored.output),
            Err(FileError::Missing | FileError::Decode(whilst_api::DecodeError::Empty)) => None,
            // It may be of a later version, or someone's other file, so even blessing leaves it.
            Ok(Err(fault)) => return Ok(Finding::Fails(format!("`{}`, {fault}", place.display()))),
            Err(fault) => return Ok(Finding::Fails(format!("cannot read `{}`: {fault}", place.display()))),
        };
        Ok(match stored {
            Some(stored) if stored == actual => Finding::Same,
            _ if self.bless => {
                let text = toml::to_string(&Snapshot { version: 1, output: actual }).map_err(Error::usage)?;
                console::write_whole(&place, |out| Ok(out.write_all(text.as_bytes())?))?;
                Finding::Blessed
            }
            Some(stored) => Finding::Fails(format!(
                "it differs from its snapshot; `--bless` accepts the change\n{}",
                difference(&stored, &actual)
            )),
            None => Finding::Fails("it has no snapshot; `--bless` writes one".to_owned()),
        })
    }
}

/// The first lines of a unified diff, indented.
fn difference(stored: &str, actual: &str) -> String {
    const MOST_LINES: usize = 60;
    const LINES_OF_CONTEXT: usize = 2;
    /// After this long a rougher diff will do.
    const PATIENCE: std::time::Duration = std::time::Duration::from_secs(1);

    let diff = TextDiff::configure().timeout(PATIENCE).diff_lines(stored, actual);
    let text = diff.unified_diff().context_radius(LINES_OF_CONTEXT).header("snapshot", "now").to_string();
    let mut shown: String = text.lines().take(MOST_LINES).map(|line| format!("  {line}\n")).collect();
    let left_out = text.lines().skip(MOST_LINES).count();
    if left_out > 0 {
        shown += &format!("  and {}\n", count(left_out as u64, "more line"));
    }
    shown
}
