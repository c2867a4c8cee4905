//! Reading two texts as the sides of a law.

use std::collections::{BTreeMap, BTreeSet};

use whilst_core::ParseOptions;
use whilst_imp::schema::{Schema, Sort};

use crate::{Error, placeholders};

/// The two as statements, or else as conditions or numbers, if they then have placeholders.
/// The names in `numbers` stand for arithmetic expressions.
pub(super) fn read(
    texts: [&str; 2],
    numbers: &BTreeSet<String>,
    as_expressions: bool,
    options: &ParseOptions,
) -> Option<[Schema; 2]> {
    // Two names alone would pass for statements.
    let has_number_alone = texts.iter().any(|text| numbers.contains(text.trim()));
    let sorts: &[Sort] = if has_number_alone {
        &[Sort::Number]
    } else if as_expressions {
        &[Sort::Condition, Sort::Number]
    } else {
        &[Sort::Statement, Sort::Condition, Sort::Number]
    };
    for &sort in sorts {
        if let [Ok(left), Ok(right)] = texts.map(|text| Schema::parse(text, sort, numbers, options))
            && !(left.placeholders.is_empty() && right.placeholders.is_empty())
        {
            return Some([left, right]);
        }
    }
    None
}

/// The placeholders. It fails if one has two sorts or is a variable too, or if one of the `numbers` is none.
pub(super) fn placeholders<'a>(
    sides: &'a [Schema; 2],
    numbers: &BTreeSet<String>,
) -> Result<BTreeMap<&'a str, Sort>, Error> {
    let occurrences = sides.iter().flat_map(|side| side.placeholders.values());
    placeholders::sorts(occurrences, &sides.each_ref().map(|side| &side.other_names), numbers)
}
