//! Naming the generated cases, and keeping errors from making up too much of a topic.

use std::collections::BTreeMap;

use super::course::Course;
use crate::answer::Ending;
use crate::case::{Case, OPEN_TOPIC, PLAIN_TOPIC, in_a_name};
use crate::fairness::{Fairness, UNSET};
use crate::generate::{Kept, Topic};

/// Open cases cost nothing, so a few for each topic are enough to give advice.
const OPEN_FOR_A_TOPIC: usize = 16;
const OPEN_FOR_AN_AIM: usize = 2;

/// Where any phrase fits any hole, most random programs end in a type error. Only so many of those are kept.
const CHANCE_ERRORS_FOR_A_TOPIC: usize = 10;

pub(super) fn cases(mut kept: Vec<Kept>, fairness: &Fairness<'_>) -> Vec<Case> {
    forgive_the_kind_of_division_by_zero(&mut kept, fairness);
    let is_untyped = fairness.builder.has_statements_in_expressions();

    let mut cases = Vec::new();
    let mut open: BTreeMap<Topic, usize> = BTreeMap::new();
    let mut open_by_aim: BTreeMap<(Topic, String), usize> = BTreeMap::new();
    let mut chance_errors: BTreeMap<Topic, usize> = BTreeMap::new();
    let mut numbers: BTreeMap<String, usize> = BTreeMap::new();
    for Kept { topic, aim, program, answer, is_open, is_meant_to_fail } in kept {
        if is_open
            && (count(&mut open_by_aim, (topic, aim.clone())) > OPEN_FOR_AN_AIM
                || count(&mut open, topic) > OPEN_FOR_A_TOPIC)
        {
            continue;
        }
        let fails_by_chance = is_untyped && answer.result().is_none() && !is_meant_to_fail;
        if fails_by_chance && count(&mut chance_errors, topic) > CHANCE_ERRORS_FOR_A_TOPIC {
            continue;
        }

        let topic = topic_name(topic, fairness);
        let aim = in_a_name(&aim);
        let stem = if is_open { format!("{OPEN_TOPIC}/{topic}-{aim}") } else { format!("{topic}/{aim}") };
        let name = format!("{stem}-{}", count(&mut numbers, stem.clone()));
        cases.push(fairness.case(name, program, answer));
    }
    cases
}

/// Counts one more, and gives how many there now are.
fn count<K: Ord>(counts: &mut BTreeMap<K, usize>, key: K) -> usize {
    let count = counts.entry(key).or_default();
    *count += 1;
    *count
}

fn topic_name(topic: Topic, fairness: &Fairness<'_>) -> String {
    match topic {
        Topic::Added(form) => in_a_name(&fairness.builder.grammar.forms[form].name),
        Topic::Plain => PLAIN_TOPIC.to_owned(),
        Topic::Errors => "errors".to_owned(),
        Topic::Effects => "effects".to_owned(),
        Topic::Values => "values".to_owned(),
    }
}

/// A starter may have one exception for everything. It then does not say that a division by zero must raise that,
/// and not the host language's own.
fn forgive_the_kind_of_division_by_zero(kept: &mut [Kept], fairness: &Fairness<'_>) {
    let kind_of =
        |one: &Kept| if let Ending::Error(kind, _) = &one.answer.ending { Some(kind.clone()) } else { None };
    let for_unset = kept.iter().filter(|one| one.program.root.names().contains(UNSET)).find_map(kind_of);
    for one in kept {
        if for_unset.is_some() && kind_of(one) == for_unset && fairness.divides_by_zero(&one.program.root) {
            one.answer.ending = Ending::Failure(String::new());
        }
    }
}

/// An exception of the host language's own is more likely a bug in the solution than a rule of the course.
pub(super) fn remark_on_accidents(
    kept: &[Kept],
    course: &Course<'_>,
    fairness: &Fairness<'_>,
) -> Option<String> {
    let accidents = kept.iter().filter(|one| fairness.is_accident(&one.program, &one.answer));
    let smallest = accidents.min_by_key(|one| one.program.root.size())?;
    let program = fairness.builder.grammar.term(&smallest.program.root).written(course.notation);
    Some(format!(
        "On some programs the solution fails with an error that the starter does not declare, and that has no message of yours. \
         They cost no points:\n  {program}"
    ))
}
