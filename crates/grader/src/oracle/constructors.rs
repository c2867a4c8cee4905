//! What `check` says of a course's own syntax tree: what each constructor was taken to be, and what tests it.

use whilst_adoption::Homework;
use whilst_render::count;

use crate::Assignment;
use crate::pattern::topic_of;

pub(super) fn text(assignment: &Assignment, homework: &Homework) -> String {
    [constructors(homework), pairs(homework), topics(assignment)].join("\n")
}

fn constructors(homework: &Homework) -> String {
    let constructs = homework.constructs();
    let width = constructs.iter().map(|construct| construct.outline.chars().count()).max().unwrap_or(0);
    let mut text = "The constructors, the cases that have each, and what it was taken to be:\n".to_owned();
    for construct in constructs {
        text += &format!("  {:width$}  {:>4}  {}\n", construct.outline, construct.cases, construct.meaning);
    }
    text
}

fn pairs(homework: &Homework) -> String {
    let pairs = homework.pairs();
    if pairs.found == 0 && pairs.missing.is_empty() {
        return "No constructor is new.\n".to_owned();
    }
    let mut text = format!(
        "The cases put a new constructor in or around another in {}.\n",
        count(pairs.found as u64, "pair")
    );
    if !pairs.missing.is_empty() {
        let missing: Vec<String> =
            pairs.missing.iter().map(|(outer, inner)| format!("{inner} in {outer}")).collect();
        text += &format!("No case has: {}.\n", missing.join(", "));
    }
    text
}

fn topics(assignment: &Assignment) -> String {
    let cases = assignment.cases();
    let width = assignment.topics.iter().map(|(topic, _)| topic.chars().count()).max().unwrap_or(0);
    let mut text = "The topics, with their cases and their points:\n".to_owned();
    for (topic, points) in &assignment.topics {
        let cases = cases.iter().filter(|case| topic_of(&case.name) == topic).count();
        let worth = if *points > 0.0 { points.to_string() } else { "advice".to_owned() };
        text += &format!("  {topic:width$}  {cases:>4}  {worth}\n");
    }
    text
}
