//! What a driver observes, in words for the instructor.

use super::observing::Planned;

/// Such as "the store, the output and errors".
pub(crate) fn observed(planned: &Planned) -> String {
    let result = if planned.shows_store { "the store" } else { "the result" };
    format!("{result}, the output and errors")
}

pub(crate) fn remarks(planned: &Planned) -> Vec<String> {
    let mut remarks = planned.remarks.clone();
    let productions = planned.driver.grammar.sorts.iter().flat_map(|sort| &sort.productions);
    let added = productions.filter(|production| production.head.is_added);
    let added: Vec<String> = added.map(|production| format!("`{}`", production.head.name)).collect();
    if !added.is_empty() {
        remarks.push(format!("Students add {}, under names of their own if they like.", added.join(", ")));
    }
    if !planned.driver.unfinished.is_empty() {
        remarks.push("The entry takes one step. It is repeated, and only the end is compared.".to_owned());
    }
    if !planned.hidden.is_empty() {
        remarks.push(format!("Not compared: {}.", planned.hidden.join(", ")));
    }
    remarks
}
