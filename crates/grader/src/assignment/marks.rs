//! What keeps a mark in proportion, beyond the weights of the topics.

use std::collections::BTreeMap;

use serde::Deserialize;

use super::Assignment;
use crate::{CaseResult, Verdict, scoring};

/// Cases with one tag `plain:CONSTRUCT` or `plain:CONSTRUCT/HOW` show one plain use of that construct.
const PLAIN: &str = "plain:";

/// `[marks]`
#[derive(Clone, Debug, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct Marks {
    /// The constructs without which an interpreter has not done the homework. Each rests only on those before it.
    pub(crate) core: Vec<String>,
    /// The most that it then gets, in per cent.
    pub(crate) core_cap: f64,
    /// What a readable wrong format costs, in per cent of the mark. None if that is not read.
    pub(crate) format: Option<f64>,
    /// What a wrong trace earns that has the right terms or the right stores, in per cent of its case.
    pub(crate) near_trace: f64,
}

impl Default for Marks {
    fn default() -> Marks {
        Marks { core: Vec::new(), core_cap: 65.0, format: None, near_trace: 0.0 }
    }
}

impl Assignment {
    pub(super) fn check_marks(&self) -> Result<(), String> {
        let Marks { core, core_cap, format, near_trace } = &self.marks;
        if !format.iter().chain([core_cap, near_trace]).all(|share| (0.0..=100.0).contains(share)) {
            return Err("`core-cap`, `format` and `near-trace` under `[marks]` are per cent, from 0 to 100"
                .to_owned());
        }
        let known = self.language.dialect.constructs();
        match core.iter().find(|construct| !known.contains(&construct.as_str())) {
            Some(odd) => Err(format!(
                "`core` has the unknown construct `{odd}`; {}",
                whilst_languages::advice(odd, known.iter().copied())
            )),
            None => Ok(()),
        }
    }

    /// The first core construct with a plain use of which every case fails. One case alone may fail for another reason.
    pub(crate) fn broken_core(&self, cases: &[CaseResult]) -> Option<&str> {
        let mut works: BTreeMap<&str, bool> = BTreeMap::new();
        for (question, case) in self.exam()?.questions().iter().zip(cases).filter(|(_, case)| case.scored) {
            for usage in question.tags.iter().filter_map(|tag| tag.strip_prefix(PLAIN)) {
                *works.entry(usage).or_default() |= case.passed() || case.verdict == Verdict::Skipped;
            }
        }
        let is_broken = |construct: &&String| {
            works.iter().any(|(usage, works)| !works && usage.split('/').next() == Some(construct))
        };
        self.marks.core.iter().find(is_broken).map(String::as_str)
    }

    /// The score of an interpreter that fails just these questions, for the audit of the suite.
    #[doc(hidden)]
    pub fn score_if_failing(&self, questions: &[usize]) -> f64 {
        let mut cases = scoring::all_cases(self, Verdict::Pass);
        for (index, case) in cases.iter_mut().enumerate() {
            case.verdict =
                if questions.contains(&index) || case.extra { Verdict::Wrong } else { Verdict::Pass };
        }
        scoring::total(self, &cases)
    }

    /// The constructs of `core`, for the audit of the suite.
    #[doc(hidden)]
    pub fn core(&self) -> &[String] {
        &self.marks.core
    }
}
