//! The steps of setting a course up, in order.

use std::collections::BTreeSet;

use super::course::Course;
use super::{confirm, generated, own_rules, suite};
use crate::AdoptionError;
use crate::answer::{Compared, Driver, Questioner};
use crate::case::{Case, OPEN_TOPIC, OWN_TOPIC};
use crate::fairness::Fairness;
use crate::generate::{find_readers, generate, leaves_order_open};
use crate::grammar::{Grammar, Operators};
use crate::homework::Homework;
use crate::stored::read_program;
use crate::vocabulary::{Builder, Vocabulary, find_operators, recognise};

/// The cases of a course, and what its instructor should know of them.
#[allow(missing_docs)]
pub struct Adopted {
    pub homework: Homework,
    pub remarks: Vec<String>,
}

/// Makes the cases for a course, and records the solution's answers. `progress` hears what is being done.
pub fn adopt(
    course: &Course<'_>,
    driver: &dyn Driver,
    progress: &dyn Fn(&str),
) -> Result<Adopted, AdoptionError> {
    progress("Finding what each constructor does");
    let with_names_only = Grammar::new(course.signature, &Operators::new());
    let grammar = Grammar::new(course.signature, &find_operators(&with_names_only, course.literals, driver)?);
    let solution = Questioner::new(&grammar, driver);
    confirm::batch_only_if_safe(course, &grammar, &solution)?;
    let vocabulary = study(&grammar, &solution)?;

    let builder = Builder { grammar: &grammar, vocabulary: &vocabulary };
    let fairness = Fairness { builder, literals: course.literals };
    let mut remarks: Vec<String> = Vec::new();
    if vocabulary.leaves_order_open {
        remarks.push(
            "The solution does not run operands from left to right, so their order costs no points."
                .to_owned(),
        );
    }

    progress("Writing the cases");
    let mut cases = own_cases(course, &fairness, &solution)?;
    cases.extend(suite::cases(course, &fairness, &solution, &mut remarks)?);
    let (by_rules, rules) = own_rules::cases(course, &fairness, &solution, &mut remarks)?;
    cases.extend(by_rules);
    let kept = generate(&fairness, &solution, course.seed)?;
    remarks.extend(generated::remark_on_accidents(&kept, course, &fairness));
    cases.extend(generated::cases(kept, &fairness));

    progress("Running each case once more");
    confirm::ask_again(&mut cases, course, &fairness, &solution)?;
    let mut homework = Homework {
        cases,
        notation: course.notation,
        grammar: grammar.clone(),
        vocabulary,
        rules,
        ..Homework::default()
    };
    homework.tidy();
    homework.check_something_is_shown()?;
    remarks.extend(homework.remarks());
    Ok(Adopted { homework, remarks })
}

fn study(grammar: &Grammar, solution: &Questioner<'_>) -> Result<Vocabulary, AdoptionError> {
    let mut vocabulary = recognise(grammar, solution)?;
    vocabulary.readers = find_readers(Builder { grammar, vocabulary: &vocabulary }, solution)?;
    vocabulary.leaves_order_open = leaves_order_open(Builder { grammar, vocabulary: &vocabulary }, solution)?;
    Ok(vocabulary)
}

fn own_cases(
    course: &Course<'_>,
    fairness: &Fairness<'_>,
    solution: &Questioner<'_>,
) -> Result<Vec<Case>, AdoptionError> {
    let mut cases = Vec::new();
    for own in course.own_cases {
        let refusal = |why: String| AdoptionError::BadCase { name: own.name.clone(), why };
        let program =
            read_program(fairness.builder.grammar, &own.program, own.input.clone()).map_err(refusal)?;
        let answer = solution.ask_alone(&program)?;
        if !answer.is_complete() {
            return Err(refusal(format!(
                "the solution gives {}",
                answer.written(course.notation, Compared::Nothing)
            )));
        }
        cases.push(fairness.case(format!("{OWN_TOPIC}/{}", own.name), program, answer));
    }
    Ok(cases)
}

impl Homework {
    /// Puts the cases in the order of their topics, asks no program twice, and keeps no words of the solution's.
    fn tidy(&mut self) {
        let mut seen = BTreeSet::new();
        self.cases.retain(|case| seen.insert(case.program.clone()));

        let mut topics: Vec<String> = Vec::new();
        for case in &self.cases {
            if !topics.iter().any(|topic| topic == case.topic()) {
                topics.push(case.topic().to_owned());
            }
        }
        topics.sort_by_key(|topic| (topic == OPEN_TOPIC, topic == OWN_TOPIC, self.is_topic_of_a_form(topic)));
        self.cases.sort_by_key(|case| topics.iter().position(|topic| topic == case.topic()));

        let prints = self.cases.iter().any(|case| !case.answer.output.trim().is_empty());
        for case in &mut self.cases {
            case.answer = case.answer.without_wording();
            if !prints {
                case.compared = Compared::Nothing;
            }
            if case.compared == Compared::Nothing {
                case.answer.output.clear();
            }
        }
    }
}
