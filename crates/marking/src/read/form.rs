//! Telling a tree from a sequence of steps.

use whilst_core::{Notation, Rule, ascii};
use whilst_languages::Language;

use super::line::Line;
use crate::Form;
use crate::grammar::arrows::steps_of;
use crate::grammar::text::Text;
use crate::rule_names::{is_the_courses, names, rule_set};
use crate::usual_names::Meaning;

/// The names on the first lines that are those of `rules`.
pub(super) fn cited<'s>(
    lines: &[Line<'s>],
    rules: &[&Rule],
    notation: &Notation,
) -> impl Iterator<Item = &'s str> {
    let labels = lines
        .iter()
        .flat_map(|line| &line.segments)
        .take(100)
        .filter_map(|segment| segment.label.name.known().copied());
    labels.filter(|name| rules.iter().any(|rule| names(name, rule, notation)))
}

/// The form that the lines seem to have, and then any that they are taken to have if they are valid so.
pub(super) fn forms_of(lines: &[Line<'_>], language: &Language) -> Vec<Form> {
    let is_flat = lines.iter().all(|line| line.indent == lines[0].indent);
    let (first, are_judgements) =
        (form_of(lines, language), lines.iter().all(|line| line.segments.len() == 2));
    let may_be_small = !has_big_arrow(lines);
    let others = [
        (Form::Tree, are_judgements && (!is_flat || lines.len() == 1) && (!may_be_small || lines.len() == 1)),
        (Form::Steps, is_flat && may_be_small),
        (Form::StepTree, are_judgements && may_be_small && is_chain(lines)),
    ];
    let others = others.into_iter().filter(|&(form, fits)| fits && form != first).map(|(form, _)| form);
    [first].into_iter().chain(others).collect()
}

/// Whether the first arrow is one that no course uses for a small step.
fn has_big_arrow(lines: &[Line<'_>]) -> bool {
    lines[0]
        .arrows
        .first()
        .is_some_and(|arrow| ["⇓", "↓", "==>", "⇝", "~>"].iter().any(|big| arrow.text.starts_with(big)))
}

fn is_chain(lines: &[Line<'_>]) -> bool {
    lines.is_sorted_by(|a, b| a.indent < b.indent) || lines.is_sorted_by(|a, b| a.indent > b.indent)
}

/// People use any arrow for either relation, so the layout decides, then the rule names, and only then the arrow.
fn form_of(lines: &[Line<'_>], language: &Language) -> Form {
    let is_judgement = |line: &&Line<'_>| line.segments.len() == 2 && !line.segments[0].side.is_empty();
    let goes_on =
        |line: &&Line<'_>| line.segments.len() > 2 || line.segments[0].side.is_empty() || line.restates;
    if lines.iter().filter(goes_on).count() >= lines.iter().filter(is_judgement).count() {
        return Form::Steps;
    }
    let (rules, notation) = (rule_set(language), &language.notation);
    // `While` alone is a name in either semantics.
    let is_telling = |name: &str| is_the_courses(name, language) || Meaning::of(name).outcome.is_some();
    let citing = |rules: &[&Rule]| cited(lines, rules, notation).filter(|name| is_telling(name)).count();
    let arrow = lines[0].arrows.first().map_or("", |arrow| arrow.text);
    let is_spelling_of = |own: &str| arrow == own || arrow == ascii(own);
    let is_flat =
        lines.iter().all(|line| line.indent == lines[0].indent) || lines.iter().any(|line| goes_on(&line));
    if lines.iter().flat_map(|line| &line.arrows).any(|arrow| steps_of(arrow.text) != (1..=1)) && is_flat {
        return Form::Steps;
    }
    let is_small = match citing(&rules.small_step).cmp(&citing(&rules.big_step)) {
        std::cmp::Ordering::Equal => {
            let has_small_arrow =
                is_spelling_of(&notation.small_arrow) && !is_spelling_of(&notation.big_arrow);
            // No big step of a statement leaves a statement.
            let leaves_statement = !language.dialect.has_values()
                && result(lines).is_some_and(|result| {
                    result.find(&[":=", "skip", "while"]).is_some() && result.split_once(&[","]).is_some()
                });
            (leaves_statement && (is_flat || is_chain(lines)))
                || (has_small_arrow && (is_flat || could_justify_a_step(lines, notation)))
        }
        order => order.is_gt(),
    };
    match (is_small, is_flat) {
        (false, _) => Form::Tree,
        (true, true) => Form::Steps,
        (true, false) => Form::StepTree,
    }
}

/// The tree of one step is a chain, and its conclusion leaves a term.
fn could_justify_a_step(lines: &[Line<'_>], notation: &Notation) -> bool {
    is_chain(lines)
        && result(lines).is_some_and(|result| {
            !notation.stores || result.text.starts_with('(') || result.split_once(&[","]).is_some()
        })
}

/// The right side of the conclusion.
fn result<'s>(lines: &[Line<'s>]) -> Option<Text<'s>> {
    Some(lines.iter().min_by_key(|line| line.indent)?.segments.last()?.side)
}
