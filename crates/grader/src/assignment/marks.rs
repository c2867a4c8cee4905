//! `[marks]`: what keeps a mark in proportion, beyond the weights of the topics.

use serde::Deserialize;
use whilst_core::Dialect;
use whilst_languages::advice;

use crate::points::is_percentage;

#[derive(Clone, Debug, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct Marks {
    /// The constructs without which an interpreter has not done the homework.
    pub(crate) core: Vec<String>,
    /// The most that it gets, in per cent, if half of the cases that use one of them fail.
    pub(crate) core_cap: f64,
    /// Whether the tag `plain:` on the author's own cases brings the cap, as in version 2.
    pub(crate) cap_by_tags: bool,
    /// Whether the topics about parsing keep their points where programs come as trees, as in versions 1 and 2.
    pub(crate) always_score_parsing: bool,
    /// What a readable wrong format costs, in per cent of the mark. Without it, such an answer is wrong.
    pub(crate) format: Option<f64>,
    /// What a wrong trace earns that has the right terms or the right stores, in per cent of its case.
    pub(crate) near_trace: f64,
}

impl Default for Marks {
    fn default() -> Marks {
        Marks {
            core: Vec::new(),
            core_cap: 65.0,
            cap_by_tags: false,
            always_score_parsing: false,
            format: None,
            near_trace: 0.0,
        }
    }
}

impl Marks {
    pub(super) fn check(&self, dialect: &dyn Dialect, own_constructs: &[String]) -> Result<(), String> {
        let shares = [self.core_cap, self.format.unwrap_or(0.0), self.near_trace];
        if !shares.into_iter().all(is_percentage) {
            return Err("`core-cap`, `format` and `near-trace` under `[marks]` are per cent, from 0 to 100"
                .to_owned());
        }

        let known = [dialect.constructs(), dialect.second_attempt_constructs()].concat();
        for construct in &self.core {
            if !known.contains(&construct.as_str()) && !own_constructs.contains(construct) {
                let advice = advice(construct, known.iter().copied());
                return Err(format!("`core` has the unknown construct `{construct}`; {advice}"));
            }
        }
        Ok(())
    }
}
