//! One step of the search for repairs: a build with some of them, and a first try of the program.

use std::path::Path;

use super::build::{Builder, Built};
use super::failure::Failure;
use super::{first_try, terms};
use crate::GradeError;
use crate::machine::Repair;

pub(super) struct Trial {
    pub(super) repairs: Vec<Repair>,
    pub(super) built: Built,
    /// None if it works.
    pub(super) failure: Option<Failure>,
}

/// The repairs of the first trial: the instructor's, and opening the export list if it hides a constructor.
pub(super) fn first_repairs(builder: &Builder<'_>, instructions: &[Repair]) -> Vec<Repair> {
    let mut repairs = instructions.to_vec();
    if builder.source_without_exports().is_some()
        && terms::need_unexported(builder.recipe(), builder.source())
    {
        repairs.push(Repair::SeeUnexported);
    }
    repairs
}

impl Trial {
    /// Builds in `work`, in place of any earlier trial there.
    pub(super) fn run(builder: &Builder<'_>, work: &Path, repairs: Vec<Repair>) -> Result<Trial, GradeError> {
        let built = builder.build(work, &repairs)?;

        let mut failed_attempt = None;
        if let Some(program) = &built.program {
            let interpreter = builder.interpreter(program);
            failed_attempt = if repairs.iter().any(Repair::is_pick) {
                first_try::of_a_pick(&interpreter, &built.cell)?
            } else {
                first_try::of_the_work(&interpreter, &built.cell)?
            };
            if failed_attempt.is_none() {
                return Ok(Trial { repairs, built, failure: None });
            }
        }

        let failure = Failure::examine(builder, work, &built, failed_attempt)?;
        Ok(Trial { repairs, built, failure: Some(failure) })
    }

    /// This trial or, if that finds more of the constructs, one that sees what the student's module does not export.
    ///
    /// A student who adds a type to the starter code need not think of exporting it. Where the declarations can be
    /// read, [`first_repairs`] has seen to that already.
    pub(super) fn or_with_unexported(self, builder: &Builder<'_>, work: &Path) -> Result<Trial, GradeError> {
        let Some(program) = &self.built.program else { return Ok(self) };
        let seems_there =
            |construct: &String| !terms::plausible(builder.recipe(), construct, builder.source()).is_empty();
        let is_open =
            builder.source_without_exports().is_none() || self.repairs.contains(&Repair::SeeUnexported);
        if is_open || !program.missing.iter().any(seems_there) {
            return Ok(self);
        }

        let mut repairs = self.repairs.clone();
        repairs.push(Repair::SeeUnexported);
        let other = Trial::run(builder, work, repairs)?;
        let finds_more =
            other.built.program.as_ref().is_some_and(|new| new.missing.len() < program.missing.len());
        if other.failure.is_none() && finds_more {
            return Ok(other);
        }

        // The other trial has taken the folder, so this one must be built again.
        Trial::run(builder, work, self.repairs)
    }
}
