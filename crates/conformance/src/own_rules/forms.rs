//! The constructs that a course's rules are about, each with what to put in its parts.
//!
//! In imp the signature says that. In WHILE every part of `unless (e) e` is just an expression, and only the rules know
//! that the first must be true or false. So there each kind of value is tried in each part.

use whilst_core::signature::{Construct, Hole, Kind, Label, Origin, Sort};
use whilst_core::{Tree, Value};
use whilst_rules::Outcomes;

use crate::Exam;
use crate::phrase::{number, sequence};
use crate::rule_oracle::{RuleOracle, search, usual_semantics};

/// These need input, or stand only in one place of another construct, so they are not drawn.
const NOT_DRAWN: &[Kind] = &[Kind::Read, Kind::NextInput, Kind::String, Kind::List, Kind::CallWith];

/// Each further part doubles the trials, so only the first few parts are tried with a truth value.
const MOST_TRIED_PARTS: usize = 5;

/// The variables of a trial, each with its value.
const VARIABLES: [(char, i64); 2] = [('x', 1), ('y', 2)];

/// For each trial, whether the parts at even and at odd places are true, or else false. A number is 2 or else 0.
const TRIALS: [[bool; 2]; 4] = [[true, true], [true, false], [false, true], [false, false]];

/// A construct, as the sampler fills it in.
#[derive(Clone)]
pub(super) struct Form {
    pub(super) kind: Kind,
    pub(super) label: Label,
    pub(super) sort: Sort,
    pub(super) holes: Vec<Hole>,
}

impl Form {
    pub(super) fn of(construct: &Construct) -> Form {
        let Construct { kind, label, sort, .. } = *construct;
        Form { kind, label, sort, holes: construct.holes.clone() }
    }

    /// The indices of its parts that are of this sort.
    pub(super) fn parts_of(&self, sort: Sort) -> Vec<usize> {
        (0..self.holes.len()).filter(|&index| self.holes[index] == Hole::Phrase(sort)).collect()
    }
}

/// The forms of those subjects of the `rules` that the exam asks for. Each comes once before any comes again.
pub(super) fn of_subjects(exam: &Exam, rules: &RuleOracle) -> Vec<Form> {
    let mut forms = Vec::new();
    let mut kinds = rules.subjects();
    // A handler has nothing to do unless something is thrown.
    if kinds.contains(&Kind::Try) && !kinds.contains(&Kind::Throw) {
        kinds.push(Kind::Throw);
    }
    for kind in kinds {
        let Some(construct) = exam.signature.get(kind) else { continue };
        if !exam.asks_for(kind) || NOT_DRAWN.contains(&kind) {
            continue;
        }
        let form = Form::of(construct);
        if exam.has_values() && construct.origin == Origin::Custom {
            forms.push(Prober { exam, rules }.typed(form));
        } else {
            forms.push(form);
        }
    }

    // Rules for one `break` may be about every statement. So the new forms come again, until they are half of all.
    let new: Vec<Form> = forms.iter().filter(|form| exam.is_custom(form.kind)).cloned().collect();
    let lacking = forms.len().saturating_sub(2 * new.len());
    forms.extend(new.into_iter().cycle().take(lacking));
    forms
}

struct Prober<'a> {
    exam: &'a Exam,
    rules: &'a RuleOracle,
}

impl Prober<'_> {
    /// The form with the kinds of value in its parts on which it gets stuck least often.
    fn typed(&self, mut form: Form) -> Form {
        let variants = variants(&form);
        let scores: Vec<usize> = variants.iter().map(|variant| self.score(variant)).collect();
        let best_score = scores.iter().copied().max().unwrap_or(0);
        let Some(best) = scores.iter().position(|&score| score == best_score) else { return form };

        // A part that may as well have the other kind of value can be any phrase.
        let mut any_phrase = Vec::new();
        for (variant, &score) in variants.iter().zip(&scores) {
            if let [only] = differences(variant, &variants[best])[..]
                && score == best_score
            {
                any_phrase.push(only);
            }
        }

        form.holes = variants[best].holes.clone();
        form.sort = if any_phrase.is_empty() { self.sort_of_value(&form) } else { Sort::Statement };
        for index in any_phrase {
            form.holes[index] = Hole::Phrase(Sort::Statement);
        }
        form
    }

    /// In how many trials the form is not stuck.
    fn score(&self, form: &Form) -> usize {
        let goes_on = |found: &Outcomes| !found.results.is_empty() || found.stuck.is_empty();
        self.trials(form).into_iter().filter(goes_on).count()
    }

    fn sort_of_value(&self, form: &Form) -> Sort {
        let results = self.trials(form).into_iter().flat_map(|found| found.results);
        let values: Vec<Option<Value>> = results.map(|result| result.value).collect();
        if values.is_empty() {
            Sort::Statement
        } else if values.iter().all(|value| matches!(value, Some(Value::Int(_)))) {
            Sort::Number
        } else if values.iter().all(|value| matches!(value, Some(Value::Bool(_)))) {
            Sort::Truth
        } else {
            Sort::Statement
        }
    }

    fn trials(&self, form: &Form) -> Vec<Outcomes> {
        let mut all = Vec::new();
        for truths in TRIALS {
            if let Some(program) = self.rules.program(&self.trial(form, truths)) {
                all.push(search(&program, usual_semantics(&program), 0));
            }
        }
        all
    }

    /// `X := 1; Y := 2; unless (true) 2`
    fn trial(&self, form: &Form, truths: [bool; 2]) -> Tree {
        let mut parts = Vec::new();
        for (index, &hole) in form.holes.iter().enumerate() {
            let truth = truths[index % truths.len()];
            parts.push(match hole {
                Hole::Variable => self.exam.variable(VARIABLES[index % VARIABLES.len()].0),
                Hole::Phrase(Sort::Truth) => Tree::boolean(truth),
                _ => number(if truth { 2 } else { 0 }),
            });
        }
        let mut items = VARIABLES.map(|(letter, value)| self.exam.assign(letter, number(value))).to_vec();
        items.push(Tree::of(form.kind, parts));
        sequence(items)
    }
}

/// The form with each mixture of numbers and truth values in its parts. The first has only numbers.
fn variants(form: &Form) -> Vec<Form> {
    let mut numbers = form.clone();
    for hole in &mut numbers.holes {
        if *hole != Hole::Variable {
            *hole = Hole::Phrase(Sort::Number);
        }
    }
    let indices = numbers.parts_of(Sort::Number);

    let mut all = vec![numbers];
    for index in indices.into_iter().take(MOST_TRIED_PARTS) {
        for mut variant in all.clone() {
            variant.holes[index] = Hole::Phrase(Sort::Truth);
            all.push(variant);
        }
    }
    all
}

/// The indices of the parts in which two variants differ.
fn differences(one: &Form, other: &Form) -> Vec<usize> {
    (0..one.holes.len()).filter(|&index| one.holes[index] != other.holes[index]).collect()
}
