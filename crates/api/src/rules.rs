//! `whilst rules`: the rules in force.
//!
//! ```
//! use whilst_api::{Setup, rules};
//!
//! let mut request = rules::Request::default();
//! request.only = Some(rules::Half::BigStep);
//! let setup = Setup::default();
//! let report = request.on(&setup);
//! assert!(report.rules.big_step.iter().any(|rule| rule.name.starts_with("while")));
//! assert!(report.rules.small_step.is_empty());
//! # Ok::<(), whilst_api::Error>(())
//! ```

use std::io::Write;

pub use whilst_core::RuleSet;
use whilst_languages::Language;
use whilst_render::{Source, rules};

use crate::{Answer, Error, Exit, Format, Render, Setup};

/// Which rules to list.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Request {
    /// Only those of this semantics, and no typing rules.
    pub only: Option<Half>,
    /// Those of what other courses add, such as `print`, in place of the textbook's.
    pub additions: bool,
}

/// One of the two operational semantics.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Half {
    /// Natural semantics.
    BigStep,
    /// Structural operational semantics.
    SmallStep,
}

/// The list.
pub struct Report<'a> {
    /// The rules, under their standard names. When written, they have the course's.
    pub rules: RuleSet,
    derived: Vec<[&'static str; 2]>,
    setup: &'a Setup<'a>,
}

impl Request {
    /// Lists the rules of the language that `setup` chooses.
    pub fn on<'a>(&self, setup: &'a Setup<'a>) -> Report<'a> {
        let Language { dialect, settings, .. } = setup.selection.language();
        let mut rules =
            if self.additions { dialect.second_attempt_rules(&settings) } else { dialect.rules(&settings) };
        let Some(half) = self.only else {
            return Report { rules, derived: dialect.derived_forms(&settings), setup };
        };
        rules.typing.clear();
        match half {
            Half::BigStep => rules.small_step.clear(),
            Half::SmallStep => rules.big_step.clear(),
        }
        Report { rules, derived: Vec::new(), setup }
    }
}

impl Answer for Report<'_> {
    fn exit(&self) -> Exit {
        Exit::Success
    }
}

impl Render for Report<'_> {
    const FORMATS: &'static [Format] = &[Format::Text, Format::Latex, Format::Json];

    fn write(&self, format: Format, out: &mut dyn Write) -> Result<(), Error> {
        self.setup.check_rules()?;
        let language = self.setup.selection.language();
        let mut view = self.setup.view(Source { name: "", text: "" }, &language);
        view.rules = self.rules.clone();
        view.derived = self.derived.clone();
        view.conventions = language.dialect.conventions(&language.settings);
        let write = match format.among(Self::FORMATS)? {
            Format::Latex => rules::latex,
            Format::Json => rules::json,
            _ => rules::text,
        };
        Ok(write(&view, out)?)
    }
}
