//! Reading the hypotheses of a comparison.

use std::collections::BTreeMap;

use whilst_core::ParseOptions;
use whilst_imp::schema::{Sort, TripleSchema};
use whilst_reason::Hypothesis;
use whilst_render::Source;

use crate::{Error, Setup};

/// The conjunction of some assertions, which may speak of the `placeholders` of a law.
pub(super) fn read(
    texts: &[String],
    placeholders: &BTreeMap<&str, Sort>,
    options: &ParseOptions,
    setup: &Setup<'_>,
) -> Result<Hypothesis, Error> {
    if texts.iter().any(|text| text.contains(['{', '}'])) {
        return Err(Error::usage("a hypothesis is an assertion without its braces"));
    }
    // Only triples have assertions, so the hypothesis is read as the precondition of one.
    let text = format!("{{({})}} skip {{true}}", texts.join(") ∧ ("));
    let numbers = placeholders.iter().filter(|(_, sort)| **sort == Sort::Number);
    let numbers = numbers.map(|(&name, _)| name.to_owned()).collect();
    let schema = TripleSchema::parse(&text, &numbers, options)
        .map_err(|error| setup.refuse(error, None, Source { name: "<given>", text: &text }))?;

    for (name, sort) in schema.placeholders.values() {
        if placeholders.get(name.as_str()) != Some(sort) {
            return Err(Error::usage(format!(
                "`{name}` is a condition in the hypothesis, but in neither side"
            )));
        }
    }
    if let Some(name) = schema.other_names.iter().find(|name| placeholders.contains_key(name.as_str())) {
        return Err(Error::usage(format!("`{name}` is a number in the hypothesis, but not in the law")));
    }
    if !schema.placeholders.is_empty() && schema.binds_variables() {
        return Err(Error::usage("a hypothesis with placeholders can have no quantifier or substitution"));
    }
    Hypothesis::of(schema).ok_or_else(|| Error::usage("the hypothesis is too large"))
}
