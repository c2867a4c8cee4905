//! Making a submission ready to run, as its assignment says.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use regex_lite::Regex;
use whilst_sandbox::{Cell, End, Sandbox, SandboxError};

use super::{Marker, excerpt, find};
use crate::assignment::file::{LARGEST_FILE, Terms};
use crate::error::At;
use crate::{GradeError, files};

pub(super) struct Built {
    pub(super) command: Vec<OsString>,
    /// The constructs for which the submission has no term.
    pub(super) missing: Vec<String>,
    pub(super) log: String,
}

/// The term in use for each construct that has one.
type Choices<'r> = BTreeMap<&'r str, &'r str>;

fn shell(script: &str) -> Vec<OsString> {
    let [shell, flag] = if cfg!(windows) { ["cmd", "/C"] } else { ["/bin/sh", "-c"] };
    [shell, flag, script].map(OsString::from).into()
}

/// Fails unless every command that the assignment needs works where submissions will run.
pub(crate) fn check_toolchain(marker: &Marker<'_>, workshop: &Path) -> Result<(), GradeError> {
    let (recipe, folder) = (&marker.assignment.recipe, workshop.join("toolchain"));
    fs::create_dir_all(&folder).at("make", &folder)?;
    let cell = marker.cell(&folder)?;
    for command in &recipe.needs {
        if let Err(log) = marker.run_script(&cell, command)? {
            let mut advice = "Install it, and run the same command again.".to_owned();
            advice.extend(
                (!recipe.packages.is_empty())
                    .then(|| format!(" On Debian or Ubuntu: apt-get install {}", recipe.packages.join(" "))),
            );
            advice.extend(marker.sandbox.map(
                |_| "\nIf it is installed in an unusual place, add that to `readable` under `[submission]`.",
            ));
            return Err(GradeError::MissingToolchain { command: command.clone(), detail: log, advice });
        }
    }
    Ok(())
}

/// If a log shows a fault of this machine, such as a language that it indeed lacks, the reason to give no mark.
pub(super) fn blame_machine(log: &str, sandbox: Option<&Sandbox>) -> Option<String> {
    if log.contains("cross-device link")
        && sandbox.is_some_and(|sandbox| sandbox.protection().refuses_moves())
    {
        return Some(
            "it moves a file between folders, which containment allows only from Linux 5.19 on".to_owned(),
        );
    }
    if log.contains("No space left on device") {
        return Some("the disk was full; make room, and grade again".to_owned());
    }
    static NOT_FOUND: LazyLock<Option<Regex>> = LazyLock::new(|| {
        let tools = r"python[0-9.]*|node|nodejs|ghc|runghc|runhaskell|stack|cabal|java|javac|scala|scalac|kotlinc|ruby|go|cargo|rustc|gcc|g\+\+|clang|ocaml\w*|dune|racket|swipl|perl|lua|dotnet";
        Regex::new(&format!(r"(?:^|[\s'‘/])({tools})['’]?: (?:not found|command not found|No such file)"))
            .ok()
    });
    let tool = NOT_FOUND.as_ref()?.captures(log)?.get(1)?.as_str();
    which::which(tool)
        .is_err()
        .then(|| format!("it needs `{tool}`, which is not installed here; install that and grade again"))
}

impl Marker<'_> {
    /// What a script printed, as an error if it failed.
    fn run_script(&self, cell: &Cell, script: &str) -> Result<Result<String, String>, GradeError> {
        let capture = self.run(cell, &shell(script), b"", true)?;
        let log = excerpt(&[capture.stdout, capture.stderr].concat(), 25);
        Ok(match capture.end {
            End::Exited(0) => Ok(log),
            End::Exited(_) => Err(log),
            End::Timeout => Err(log + "\n(it ran out of time)"),
            End::Memory => Err(log + "\n(it ran out of memory)"),
            _ => Err(log + "\n(it printed too much, or started too many processes)"),
        })
    }

    /// The cell and how to start the submission there; or the log of a build that left nothing to start.
    pub(super) fn build(
        &self,
        folder: &Path,
        notes: &mut Vec<String>,
    ) -> Result<Result<(Cell, Built), String>, GradeError> {
        let recipe = &self.assignment.recipe;
        let command: Vec<OsString> =
            shlex::split(&recipe.run).unwrap_or_default().into_iter().map(OsString::from).collect();
        let Some(program) = command.first().map(Path::new) else {
            return Err(GradeError::Assignment {
                name: self.assignment.name.clone(),
                fault: "it needs a command as `run` under `[submission]`".to_owned(),
            });
        };
        let own_program =
            (program.is_relative() && program.components().count() > 1).then(|| folder.join(program));
        let mut source = String::new();
        if let Some(main) = &recipe.main {
            let candidates = find::candidates(recipe, folder);
            let Some((found, rivals)) = candidates.split_first() else {
                let like = recipe.expect.first().map_or(main.as_str(), |first| first.text());
                notes.push(find::absence(&format!("file like `{like}`"), folder));
                return Ok(Err(String::new()));
            };
            if !rivals.is_empty() {
                notes.push(format!("Graded `{}`, and not {}.", found.display(), find::listed(rivals)));
            }
            // Compilers take neither UTF-16 nor a byte-order mark.
            source = whilst_languages::read_text(&folder.join(found), LARGEST_FILE).unwrap_or_default();
            files::remove_folder(&folder.join(main));
            files::plant(&folder.join(main), source.as_bytes()).at("write", &folder.join(main))?;
        }
        // Where the assignment supplies the driver, a program that was handed in ready-made is not it.
        own_program
            .iter()
            .filter(|_| !recipe.files.is_empty())
            .for_each(|program| drop(fs::remove_file(program)));

        let cell = self.cell(folder)?;
        let (outcome, choices) = self.build_driver(&cell, folder, &source)?;
        let is_there = own_program
            .as_ref()
            .is_none_or(|program| program.symlink_metadata().is_ok_and(|metadata| !metadata.is_dir()));
        let log = match (outcome, is_there) {
            (Ok(log), true) => log,
            (Err(log), true) if recipe.files.is_empty() && own_program.is_some() => {
                notes.push(format!(
                    "The build failed, but `{}` is there, so that was graded.\n{log}",
                    recipe.run
                ));
                log
            }
            (Ok(log), false) => {
                let absence = find::absence(&format!("`{}` to run", recipe.run), folder);
                notes.push(format!("{absence}\n{log}").trim_end().to_owned());
                return Ok(Err(log));
            }
            (Err(log), _) => {
                notes.push(format!("The build failed.\n{log}"));
                return Ok(Err(log));
            }
        };
        // Nothing of the submission runs now, so the path cannot change between the check and the call.
        let is_inside = |program: &&PathBuf| {
            program
                .canonicalize()
                .ok()
                .zip(folder.canonicalize().ok())
                .is_some_and(|(real, own)| real.starts_with(own))
        };
        own_program
            .iter()
            .filter(is_inside)
            .for_each(|program| drop(program.canonicalize().and_then(|real| files::set_mode(&real, 0o755))));
        if own_program.as_ref().is_some_and(|program| is_inside(&program) && lacks_interpreter_line(program))
        {
            notes.push(format!("`{}` has no `#!` line, so it was run as a shell script.", recipe.run));
        }
        let missing: Vec<String> = recipe
            .terms
            .keys()
            .filter(|construct| !choices.contains_key(construct.as_str()))
            .cloned()
            .collect();
        if !missing.is_empty() {
            notes.push(format!(
                "No constructor was found for: {}. The cases that use them fail.",
                missing.join(", ")
            ));
        }
        Ok(Ok((cell, Built { command, missing, log })))
    }

    /// Builds with the likeliest term for each construct and, if that fails, finds the right ones by trial.
    fn build_driver(
        &self,
        cell: &Cell,
        folder: &Path,
        source: &str,
    ) -> Result<(Result<String, String>, Choices<'_>), GradeError> {
        let recipe = &self.assignment.recipe;
        let attempt = |choices: &Choices<'_>| {
            for (name, template) in &recipe.files {
                let fill = |text: String, construct: &String| {
                    text.replace(
                        &format!("{{{{{construct}}}}}"),
                        choices.get(construct.as_str()).copied().unwrap_or(&recipe.missing_term),
                    )
                };
                if let Err(error) = files::plant(
                    &folder.join(name),
                    recipe.terms.keys().fold(template.clone(), fill).as_bytes(),
                ) {
                    return Ok(Err(format!("cannot write `{name}`: {error}")));
                }
            }
            recipe.build.as_ref().map_or(Ok(Ok(String::new())), |script| self.run_script(cell, script))
        };
        let (mut settled, mut open): (Choices<'_>, Vec<(&str, Vec<&str>)>) = Default::default();
        for (construct, terms) in &recipe.terms {
            match terms {
                Terms::Only(term) => drop(settled.insert(construct, term)),
                Terms::AnyOf(terms) => open.push((construct, plausible(terms, source))),
            }
        }
        let mut likeliest = settled.clone();
        likeliest.extend(open.iter().filter_map(|(construct, terms)| Some((*construct, *terms.first()?))));
        let first = attempt(&likeliest)?;
        if first.is_ok() || likeliest == settled {
            return Ok((first, likeliest));
        }
        if let failure @ Err(_) = attempt(&settled)? {
            return Ok((failure, settled));
        }
        for (construct, terms) in open {
            for term in terms {
                settled.insert(construct, term);
                if attempt(&settled)?.is_ok() {
                    break;
                }
                settled.remove(construct);
            }
        }
        Ok((attempt(&settled)?, settled))
    }

    /// Runs a command. After a timeout it gets the machine to itself and a second try.
    pub(super) fn run(
        &self,
        cell: &Cell,
        command: &[OsString],
        input: &[u8],
        building: bool,
    ) -> Result<whilst_sandbox::Capture, GradeError> {
        let once = || -> Result<_, SandboxError> {
            cell.run(command, input, &self.assignment.bounds(building), &|| self.monitor.check().is_err())
        };
        let mut capture = {
            let _shared = self.machine.read();
            once()?
        };
        if capture.end == End::Timeout {
            let _alone = self.machine.write();
            capture = once()?;
        }
        // Ctrl-C may have reached the command first, and that must not count as its crash.
        self.monitor.check().map(|()| capture).map_err(|_| GradeError::Interrupted)
    }
}

/// The terms whose constructors the source mentions. Each trial costs a compilation.
fn plausible<'t>(terms: &'t [String], source: &str) -> Vec<&'t str> {
    fn words(text: &str) -> impl Iterator<Item = &str> {
        text.split(|c: char| !c.is_alphanumeric() && c != '_')
    }
    let is_mentioned = |word: &str| {
        !word.starts_with(char::is_uppercase)
            || matches!(word, "True" | "False")
            || words(source).any(|own| own == word)
    };
    terms.iter().map(String::as_str).filter(|term| words(term).all(is_mentioned)).collect()
}

fn lacks_interpreter_line(program: &Path) -> bool {
    let start = program.is_file().then(|| files::start_of(program).ok()).flatten();
    start.is_some_and(|start| !start.starts_with(b"#!") && !start.contains(&0))
}
