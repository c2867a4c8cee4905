//! Cases for each of the instructor's rules, which also show whether the solution follows those.

use std::collections::BTreeMap;

use whilst_core::signature::Kind;
use whilst_languages::advice;

use super::course::Course;
use super::suite::{Asked, ask};
use crate::AdoptionError;
use crate::answer::Questioner;
use crate::case::{Case, in_a_name};
use crate::fairness::Fairness;
use crate::grammar::FormId;
use crate::textbook;
use crate::vocabulary::{Builder, Role, Vocabulary};

/// The names of the rules for each form that has some.
pub(super) type RuleNames = BTreeMap<FormId, Vec<String>>;

pub(super) fn cases(
    course: &Course<'_>,
    fairness: &Fairness<'_>,
    solution: &Questioner<'_>,
    remarks: &mut Vec<String>,
) -> Result<(Vec<Case>, RuleNames), AdoptionError> {
    let mut cases = Vec::new();
    let mut rules = RuleNames::new();
    let grammar = fairness.builder.grammar;
    for (constructor, form_in_rules) in course.forms {
        let (form, vocabulary) = with_role(course, fairness.builder, constructor, form_in_rules)?;
        let Some(exam) = textbook::exam(&vocabulary, course.rules) else { continue };
        let by_rules = Fairness { builder: Builder { grammar, vocabulary: &vocabulary }, ..*fairness };

        let mut asked = ask(&exam, &by_rules, solution)?;
        asked.retain(|one| one.program.root.has_form(form) && fairness.can_ask(&one.program, &one.answer));
        asked.retain(|one| !one.question.is_open && !fairness.is_open(&one.program, &one.answer));
        if asked.is_empty() {
            let why = "check that both have the same parts in the same order";
            return Err(AdoptionError::BadRules(format!(
                "no `{form_in_rules}` can be written with `{constructor}`: {why}"
            )));
        }
        if let Some(smallest) =
            asked.iter().filter(|one| one.departs()).min_by_key(|one| one.program.root.size())
        {
            let example = smallest.shown(course, fairness);
            remarks.push(format!("The solution departs from your rules for `{constructor}`. Its answers count as right.{example}"));
        }

        for Asked { question, program, answer, .. } in asked {
            let names = rules.entry(form).or_default();
            for rule in &question.rules {
                if !names.contains(rule) {
                    names.push(rule.clone());
                }
            }
            let name = format!("{}/{}", in_a_name(constructor), question.name.replace('/', "-"));
            cases.push(fairness.case(name, program, answer));
        }
    }
    Ok((cases, rules))
}

/// The constructor's form, and the vocabulary in which that stands for the construct of the rules.
fn with_role(
    course: &Course<'_>,
    builder: Builder<'_>,
    constructor: &str,
    form_in_rules: &str,
) -> Result<(FormId, Vocabulary), AdoptionError> {
    let forms = &builder.grammar.forms;
    let Some(form) = forms.iter().position(|form| form.name == constructor) else {
        let advice = advice(constructor, forms.iter().map(|form| form.name.as_str()));
        return Err(AdoptionError::BadRules(format!(
            "`[driver.forms]` has `{constructor}`, which the starter lacks; {advice}"
        )));
    };
    let extended = course.rules.extended().map_err(|faults| AdoptionError::BadRules(faults.to_string()))?;
    let known: Vec<Kind> = extended.map(|rules| rules.own_constructs().to_vec()).unwrap_or_default();
    let Some(&kind) = known.iter().find(|kind| kind.name() == form_in_rules) else {
        let advice = advice(form_in_rules, known.iter().map(|kind| kind.name()));
        return Err(AdoptionError::BadRules(format!(
            "no file under `rules` has the form `{form_in_rules}`; {advice}"
        )));
    };
    let holes = (0..forms[form].holes.len()).collect();
    Ok((form, builder.vocabulary.with(Role { kind, form, holes })))
}
