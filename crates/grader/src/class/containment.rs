//! The containment of one run, with the packages where its submissions can reach them.

use std::path::Path;

use whilst_core::Monitor;
use whilst_sandbox::{Gap, Policy, Sandbox};

use crate::error::At;
use crate::machine::Packages;
use crate::running::Executor;
use crate::scratch::ScratchFolder;
use crate::{Assignment, GradeError};

pub(crate) struct Containment<'a> {
    assignment: &'a Assignment,
    scratch: &'a ScratchFolder,
    /// None if the assignment runs no foreign code, or the user has declined.
    sandbox: Option<Sandbox>,
    packages: Packages,
}

impl<'a> Containment<'a> {
    pub(crate) fn declined(assignment: &'a Assignment, scratch: &'a ScratchFolder) -> Self {
        Containment { assignment, scratch, sandbox: None, packages: Packages::of(assignment) }
    }

    /// Fails if nothing would keep submissions from the `secrets`.
    pub(crate) fn new(
        assignment: &'a Assignment,
        scratch: &'a ScratchFolder,
        secrets: &[&Path],
    ) -> Result<Self, GradeError> {
        if assignment.exam().is_none() {
            return Ok(Containment::declined(assignment, scratch));
        }
        let mut packages = Packages::of(assignment);
        if scratch.belongs_to_root() {
            // Submissions then run as other users, who may not enter the folder of the assignment.
            let copy = scratch.path().join("packages");
            packages = packages.copy_for_everyone(&copy).at("copy", &packages.folder)?;
        }

        let mut policy = Policy {
            readable: assignment.recipe.readable.clone(),
            hidden: assignment.sources.clone(),
            workshop: scratch.path().to_owned(),
        };
        policy.readable.push(packages.folder.clone());
        policy.hidden.extend(secrets.iter().map(|path| path.to_path_buf()));
        policy.hidden.extend(std::env::current_exe());
        policy.hidden.extend(which::which_all("whilst").into_iter().flatten());
        let sandbox = Sandbox::new(&policy)?;
        if !sandbox.protection().guards_files() {
            return Err(GradeError::NoProtection);
        }
        Ok(Containment { assignment, scratch, sandbox: Some(sandbox), packages })
    }

    /// The guards in force, as reports name them.
    pub(crate) fn protection(&self) -> String {
        match &self.sandbox {
            Some(sandbox) => sandbox.protection().to_string(),
            None if self.assignment.exam().is_none() => {
                "not needed: whilst itself reads the submissions".to_owned()
            }
            None => "none".to_owned(),
        }
    }

    pub(crate) fn gaps(&self) -> Vec<Gap> {
        self.sandbox.as_ref().map(Sandbox::gaps).unwrap_or_default()
    }

    pub(crate) fn executor<'m>(&'m self, monitor: &'m Monitor) -> Executor<'m> {
        let mut executor =
            Executor::new(self.assignment, self.sandbox.as_ref(), monitor, self.scratch.path());
        executor.packages = self.packages.clone();
        executor
    }
}
