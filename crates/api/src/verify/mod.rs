//! `whilst verify`: whether a Hoare triple `{P} S {Q}` is valid, for partial correctness.
//!
//! ```
//! use whilst_api::{Setup, Source, verify};
//!
//! let setup = Setup::default();
//! let text = "{x = 2} x := x * x {x = 2}";
//! let triple = verify::Triple::read(Source { name: "example", text }, &setup)?;
//! let report = verify::Request::default().on(&triple);
//! let verify::Validity::Invalid(run) = report.verdict() else { unreachable!() };
//! assert_eq!(run.last["x"].to_string(), "4");
//! # Ok::<(), whilst_api::Error>(())
//! ```

mod show;
mod triple;

use std::io::Write;

use whilst_core::Diagnostic;
use whilst_reason::{Attempt, Verification, verify_with};
pub use whilst_reason::{Condition, Counterexample, Purpose, Status, Validity};
use whilst_render::{json, report};

use crate::{Answer, Error, Exit, Format, Message, Render, reasoning};
pub use triple::Triple;

/// A verification has no options.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Request {}

/// The answer, with its proof outline.
pub struct Report<'a> {
    verification: Verification,
    advice: Vec<Message>,
    triple: &'a Triple<'a>,
}

impl Request {
    /// Decides, if it can, whether `triple` is valid.
    pub fn on<'a>(&self, triple: &'a Triple<'a>) -> Report<'a> {
        let verification = reasoning::with_tools(triple.setup, |tools| verify_with(&triple.parsed, tools));
        Report { advice: advice(&verification, triple), verification, triple }
    }
}

/// What might settle an unknown verdict.
fn advice(verification: &Verification, triple: &Triple<'_>) -> Vec<Message> {
    let Validity::Unknown(attempts) = &verification.validity else { return Vec::new() };
    let invariants = verification.unannotated.iter().map(|&place| {
        let warning = Diagnostic::warning("this loop has no invariant, so `true` was used", place);
        triple.quote(&warning.help("write one after its condition: `while b invariant I do S`"))
    });
    let undecided = verification.conditions.iter().filter_map(|condition| match &condition.status {
        Status::Undecided(obstacle) => Some(obstacle),
        _ => None,
    });
    let obstacles = undecided.chain(attempts.iter().filter_map(Attempt::obstacle)).collect();
    invariants.chain(reasoning::advice(obstacles, triple.setup, &triple.view())).collect()
}

impl Report<'_> {
    /// Valid, a run that breaks the triple, or what was tried.
    pub fn verdict(&self) -> &Validity {
        &self.verification.validity
    }

    /// The implications that the outline relies on, in its order.
    pub fn conditions(&self) -> &[Condition] {
        &self.verification.conditions
    }
}

impl Answer for Report<'_> {
    fn exit(&self) -> Exit {
        match self.verdict() {
            Validity::Valid => Exit::Success,
            Validity::Invalid(_) => Exit::Negative,
            Validity::Unknown(_) => Exit::Unknown,
        }
    }

    fn remarks(&self) -> Vec<Message> {
        self.advice.clone()
    }
}

impl Render for Report<'_> {
    const FORMATS: &'static [Format] = &[Format::Text, Format::Json, Format::Latex];

    fn write(&self, format: Format, out: &mut dyn Write) -> Result<(), Error> {
        let (verification, view) = (&self.verification, self.triple.view());
        match format.among(Self::FORMATS)? {
            Format::Json => json::write(&show::members(verification, &view), out)?,
            Format::Latex => report::latex(&show::lines(verification, &view), &view, out)?,
            _ => report::text(&show::lines(verification, &view), &view, out)?,
        }
        Ok(())
    }
}
