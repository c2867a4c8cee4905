//! Reading two texts in which a course's own rules have a say. They can then only be run.
//!
//! The rules' parser knows nothing of placeholders, so a law is read once for each of some instances.

use std::collections::{BTreeMap, BTreeSet};

use whilst_core::{Bindings, Dialect, ParseOptions, Program};
use whilst_imp::schema::Sort;
use whilst_languages::{Extended, Language};
use whilst_reason::{Attempt, Equivalence, Pair, Question, Tools, UnknownOutput, compare_with};

use super::instances::Placeholders;
use crate::Setup;

/// Two programs that stand for the two texts.
pub(super) struct Instance {
    /// What each placeholder of a law has become.
    pub(super) phrases: BTreeMap<String, String>,
    pub(super) programs: [Box<dyn Program>; 2],
}

/// The two texts as programs. A law has several instances, and any other pair one.
pub(super) struct ByRules {
    pub(super) placeholders: BTreeMap<String, Sort>,
    pub(super) instances: Vec<Instance>,
}

impl ByRules {
    /// The first difference that running some instance shows, or else what was tried.
    pub(super) fn refute(
        &self,
        question: &Question,
        language: &Language,
        tools: &Tools<'_>,
    ) -> Result<Equivalence, UnknownOutput> {
        let mut attempts = Vec::new();
        for Instance { phrases, programs: [a, b] } in &self.instances {
            let pair = Pair::Programs([&**a, &**b], language.dialect, &language.settings);
            match compare_with(pair, question, tools)? {
                Equivalence::Different(mut difference) => {
                    difference.instance = phrases.clone();
                    return Ok(Equivalence::Different(difference));
                }
                Equivalence::Unknown(tried) => attempts = tried,
                Equivalence::Equivalent(_) => {}
            }
        }
        if !self.placeholders.is_empty() {
            attempts = vec![Attempt::Instances(self.instances.len() as u64), Attempt::OwnRules];
        }
        Ok(Equivalence::Unknown(attempts))
    }
}

/// What comes of reading two texts under the rules.
pub(super) enum Reading {
    /// The rules have no say in what they do.
    BuiltIn,
    ByRules(ByRules),
    Unreadable,
}

pub(super) struct Reader {
    rules: &'static Extended,
    language: Language,
    options: ParseOptions,
}

impl Reader {
    /// None if no rules of a course's own are in force.
    pub(super) fn new(setup: &Setup<'_>) -> Option<Reader> {
        let rules = setup.selection.extended().ok()??;
        let language = setup.selection.language();
        Some(Reader { rules, options: language.options(&Bindings::new(), setup.limits), language })
    }

    /// Reads both as phrases of one sort, or else as a law in which the names in `numbers` are placeholders too.
    pub(super) fn read(&self, texts: [&str; 2], numbers: &BTreeSet<String>, as_expressions: bool) -> Reading {
        if !texts.iter().any(|text| self.rules.bears_on(text, &self.options)) {
            return Reading::BuiltIn;
        }
        if numbers.is_empty()
            && let Some(programs) = self.parse(texts, as_expressions)
        {
            if !programs.iter().any(|program| program.is_run_by_rules()) {
                return Reading::BuiltIn;
            }
            let instances = vec![Instance { phrases: BTreeMap::new(), programs }];
            return Reading::ByRules(ByRules { placeholders: BTreeMap::new(), instances });
        }

        let placeholders = Placeholders::of(texts, numbers, as_expressions, &self.options);
        let mut instances = Vec::new();
        for phrases in placeholders.instances() {
            let [a, b] = [0, 1].map(|side| placeholders.fill(side, texts[side], &phrases));
            let Some(programs) = self.parse([&a, &b], as_expressions) else { return Reading::Unreadable };
            instances.push(Instance { phrases, programs });
        }
        Reading::ByRules(ByRules { placeholders: placeholders.sorts, instances })
    }

    /// Both as statements, or else as expressions of one sort.
    fn parse(&self, texts: [&str; 2], as_expressions: bool) -> Option<[Box<dyn Program>; 2]> {
        if !as_expressions && let [Ok(a), Ok(b)] = texts.map(|text| self.rules.parse(text, &self.options)) {
            return Some([a, b]);
        }
        let [a, b] = texts.map(|text| self.language.parse_expression(text, &self.options));
        let (a, b) = (a?, b?);
        let signature = self.rules.signature();
        let are_of_one_sort = signature.sort(&a.tree()?) == signature.sort(&b.tree()?);
        if are_of_one_sort { Some([a, b]) } else { None }
    }
}
