//! What an assignment says about its exam, and the checks that the names in it mean something.

use std::collections::BTreeSet;
use std::sync::Arc;

use whilst_core::signature::Signature;
use whilst_languages::{Language, advice};
use whilst_rules::Extended;

use crate::protocol::ResultsOnly;
use crate::rule_oracle::RuleOracle;
use crate::{Mistake, Oracle, Protocol, Syntax, grammar};

/// Everything that decides which questions an exam has.
#[derive(Clone)]
#[non_exhaustive]
pub struct Specification {
    /// The language to implement.
    pub language: Language,
    /// How programs are written.
    pub syntax: Syntax,
    /// How programs and answers travel.
    pub protocol: Protocol,
    /// The topics to ask about.
    pub topics: Vec<String>,
    /// Mistakes that the handout leaves open. A question that one of them would fail is only advice.
    pub tolerated: Vec<String>,
    /// The constructs in which ordinary programs are written; if this is empty, all.
    #[doc(hidden)]
    pub core: Vec<String>,
    /// What gives the constructs and the right answers, if the dialect does not. It knows results, and no steps.
    #[doc(hidden)]
    pub oracle: Option<Arc<dyn Oracle>>,
    /// The course's own rules, which the dialect of the language then has too.
    pub(crate) rules: Option<RuleOracle>,
}

/// Why a specification gives no exam.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum ExamError {
    #[error("unknown {what} `{name}`; {advice}")]
    Unknown { what: &'static str, name: String, advice: String },
    #[error(
        "`output = \"pattern\"` needs `result-pattern`, and an `entry-pattern` with the groups `name` and `value`"
    )]
    NoPatterns,
    #[error(
        "`results-only` is for an assignment with `small-step = true`; any other is judged by results already"
    )]
    NoSteps,
}

impl Specification {
    /// Every construct, through the native protocol, with no topics yet.
    pub fn new(language: Language) -> Specification {
        Specification {
            language,
            syntax: Syntax::default(),
            protocol: Protocol::default(),
            topics: Vec::new(),
            tolerated: Vec::new(),
            core: Vec::new(),
            oracle: None,
            rules: None,
        }
    }

    /// Takes the right answers from the rules of the language's own files, and makes cases for each of those rules.
    #[doc(hidden)]
    pub fn use_rules(&mut self, extended: &'static Extended) {
        self.rules = Some(RuleOracle { extended, settings: self.language.settings });
    }

    pub(crate) fn signature(&self) -> Signature {
        match &self.oracle {
            Some(oracle) => oracle.signature(),
            None => {
                let mut signature = self.language.dialect.signature();
                grammar::add_imp_operators(&mut signature, &self.syntax);
                signature
            }
        }
    }

    /// Fails if it names a topic, a mistake or a construct that does not exist, or if its protocol is incomplete.
    pub(crate) fn check(&self, topics: &BTreeSet<&str>, signature: &Signature) -> Result<(), ExamError> {
        check_names("topic", &self.topics, topics)?;

        let mistakes = Mistake::all().iter().map(|mistake| mistake.id.as_str()).collect();
        check_names("mistake", &self.tolerated, &mistakes)?;

        let constructs = signature.constructs().map(|construct| construct.kind.name()).collect();
        check_names("construct", &self.syntax.constructs, &constructs)?;
        check_names("construct", self.syntax.spellings.keys(), &constructs)?;
        check_names("construct", self.protocol.results_only.constructs(), &constructs)?;
        if !self.protocol.small_step && self.protocol.results_only != ResultsOnly::default() {
            return Err(ExamError::NoSteps);
        }

        if self.protocol.lacks_patterns() {
            return Err(ExamError::NoPatterns);
        }
        Ok(())
    }
}

fn check_names<'n>(
    what: &'static str,
    names: impl IntoIterator<Item = &'n String>,
    known: &BTreeSet<&str>,
) -> Result<(), ExamError> {
    for name in names {
        if !known.contains(name.as_str()) {
            let advice = advice(name, known.iter().copied());
            return Err(ExamError::Unknown { what, name: name.clone(), advice });
        }
    }
    Ok(())
}
