//! One build with some repairs, a first try of the program, and what its failure shows.

use std::path::Path;

use whilst_conformance::Exam;
use whilst_sandbox::Cell;

use super::build::{Built, MainFile};
use crate::GradeError;
use crate::machine::{self, Evidence, Need, Repair, stand_ins};
use crate::running::executor::{Executor, OUT_OF_TIME};
use crate::running::interview::Interview;
use crate::running::log;

/// A build with some repairs, and a first try of the program.
pub(crate) struct Trial {
    pub(crate) repairs: Vec<Repair>,
    pub(crate) built: Built,
    /// None if it works.
    pub(crate) failure: Option<Failure>,
}

#[derive(Default)]
pub(crate) struct Failure {
    /// What tells it from other failures.
    pub(crate) symptom: String,
    pub(crate) needs: Vec<Need>,
    /// Whether one of those is a library or a tool, such as a compiler.
    pub(crate) lacks_a_part: bool,
    pub(crate) remedies: Vec<Repair>,
}

pub(crate) struct Preparation<'a> {
    pub(crate) executor: &'a Executor<'a>,
    pub(crate) exam: &'a Exam,
    pub(crate) original: &'a Path,
    pub(crate) main: Option<MainFile>,
    pub(crate) work: &'a Path,
}

impl Preparation<'_> {
    pub(crate) fn hides_names(&self) -> bool {
        let pattern = self.executor.assignment.recipe.export_list.as_deref();
        self.main.as_ref().is_some_and(|main| main.without_exports(pattern).is_some())
    }

    pub(crate) fn trial(&self, repairs: Vec<Repair>) -> Result<Trial, GradeError> {
        let built = self.executor.build(self.original, self.main.as_ref(), self.work, &repairs)?;
        let failure = self.failure(&built, &repairs)?;
        Ok(Trial { repairs, built, failure })
    }

    fn failure(&self, built: &Built, repairs: &[Repair]) -> Result<Option<Failure>, GradeError> {
        let Executor { assignment, packages, .. } = self.executor;
        let (Ok(build_log) | Err(build_log)) = &built.log;
        let (mut printed, mut ignored_input) = (String::new(), false);
        if let Some(command) = &built.command {
            let interview = Interview {
                executor: self.executor,
                exam: self.exam,
                command,
                missing: &built.missing,
                built: Some(&built.contents),
            };
            let is_picked = repairs.iter().any(Repair::is_pick);
            let Some(first) = interview.first_try(&built.cell, is_picked)? else { return Ok(None) };
            (printed, ignored_input) = (first.printed, first.ignored_input);
        } else if build_log.ends_with(OUT_OF_TIME) {
            return Ok(Some(Failure::default()));
        }
        let program = self.executor.own_program()?.filter(|_| assignment.recipe.files.is_empty());
        let interpreter =
            program.as_ref().and_then(|program| machine::absent_interpreter(&self.work.join(program)));
        printed.extend(interpreter.map(|name| format!("\n{name}: not found")));
        // What a build complains of does not matter once its program has got as far as reading.
        let is_relevant = built.command.is_none() || ignored_input || built.log.is_err();
        let log = format!("{}\n{printed}", if is_relevant { build_log } else { "" });
        let evidence = Evidence {
            original: self.original,
            built: self.work,
            program: program.as_deref(),
            log: &log,
            started: built.command.is_some(),
            ignored_input,
            asked: &self.asked(&built.cell)?,
            packages,
        };
        let mut failure = Failure {
            symptom: format!(
                "{} {printed}",
                built.log.as_ref().map_or_else(|log| log::first_error(log), |_| String::new())
            ),
            needs: machine::needs(&evidence),
            lacks_a_part: !machine::absent_parts(&evidence).is_empty(),
            remedies: machine::remedies(&evidence),
        };
        failure.symptom += if evidence.started { "started" } else { "" };
        failure.needs.extend(self.fault_of_containment(&log));
        failure.remedies.extend((!evidence.started && self.hides_names()).then_some(Repair::SeeUnexported));
        Ok(Some(failure))
    }

    fn fault_of_containment(&self, log: &str) -> Option<Need> {
        let refuses_moves = self.executor.sandbox.is_some_and(|sandbox| sandbox.protection().refuses_moves());
        let is_of_this_disk = |line: &str| !line.contains("/tmp/") && !line.contains("/dev/shm/");
        if log.contains("cross-device link") && refuses_moves {
            Some(Need::new(
                "Linux 5.19 or later, under which containment lets a file move between folders",
                None,
            ))
        } else {
            let is_full =
                log.lines().any(|line| line.contains("No space left on device") && is_of_this_disk(line));
            is_full.then(|| Need::new("room on the disk, which was full", None))
        }
    }

    /// Read from inside the cell, since the submission may have made that file a link to anything.
    pub(crate) fn asked(&self, cell: &Cell) -> Result<String, GradeError> {
        if self.work.join(stand_ins::ASKED).symlink_metadata().is_err() {
            return Ok(String::new());
        }
        let script = format!("[ -f {0} ] && cat {0}", stand_ins::ASKED);
        Ok(self.executor.run_script(cell, &script)?.unwrap_or_default())
    }
}
