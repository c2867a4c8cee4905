//! Checking that every catalogued mistake has a model, and that an exam finds each one and names it rightly.

use std::collections::BTreeSet;

use crate::exam::Exposure;
use crate::model::{Flaw, Flaws};
use crate::{Answer, Ending, Exam, Mistake};

/// What a mistake may break besides a rule.
const NOT_RULES: &[&str] = &["grammar", "protocol", "expressions", "host"];

/// What is wrong with the catalogue: a model without an entry, an entry without a model, or an unknown rule.
pub fn check_catalogue() -> Vec<String> {
    let mut rules: BTreeSet<&str> = NOT_RULES.iter().copied().collect();
    for dialect in whilst_languages::DIALECTS {
        rules.extend(dialect.all_rules().iter().map(|rule| rule.name));
    }

    let mut faults = Vec::new();
    for flaw in Flaw::ALL {
        if Mistake::find(flaw.mistake()).is_none() {
            faults.push(format!("`{}` is not in the catalogue", flaw.mistake()));
        }
    }
    for Mistake { id, rules: broken, .. } in Mistake::all() {
        if !Flaw::ALL.iter().any(|flaw| flaw.mistake() == id) {
            faults.push(format!("`{id}` has no model"));
        }
        for name in broken {
            if !rules.contains(name.as_str()) {
                faults.push(format!("`{id}` names the unknown rule `{name}`"));
            }
        }
    }
    faults
}

/// Plays an interpreter with each mistake that is possible in the exam, in each form that it has.
///
/// Gives the ids of those mistakes, and the faults: the flawless model disagrees with the reference,
/// or a mistake goes unnoticed, gives the same answers as another, or is not the one that is named.
pub fn check_exam(exam: &Exam) -> (BTreeSet<&'static str>, Vec<String>) {
    let mut faults = Vec::new();
    for question in &exam.questions {
        let is_core = question.tree.as_ref().is_some_and(|tree| exam.text(tree).is_some());
        if is_core && !question.is_modelled {
            faults.push(format!("the flawless model fails {}", question.name));
        }
    }

    let mut played: Vec<(Flaw, Vec<Answer>)> = Vec::new();
    for exposure in exam.exposures() {
        let flaw = exposure.flaw;
        let answers: Vec<Answer> = play(exam, exposure).into_iter().map(without_reason).collect();
        let twin =
            played.iter().find(|(other, theirs)| other.mistake() != flaw.mistake() && *theirs == answers);

        if exposure.questions.is_empty() {
            faults.push(format!("no case exposes {flaw:?}"));
        } else if let Some((other, _)) = twin {
            faults.push(format!("no case tells {flaw:?} from {other:?}"));
        } else {
            let named = named_mistakes(exam, &answers);
            if named != [flaw.mistake()] {
                faults.push(format!("{flaw:?} is taken for {named:?}"));
            }
        }
        played.push((flaw, answers));
    }
    (played.iter().map(|(flaw, _)| flaw.mistake()).collect(), faults)
}

/// For each form of each mistake that is possible in the exam: its id, and its answers.
#[doc(hidden)]
pub fn mistaken_answers(exam: &Exam) -> impl Iterator<Item = (&'static str, Vec<Answer>)> {
    exam.exposures().iter().map(|exposure| (exposure.flaw.mistake(), play(exam, exposure)))
}

/// The answers of an interpreter with one flaw.
fn play(exam: &Exam, exposure: &Exposure) -> Vec<Answer> {
    let mut answers = Vec::new();
    for (index, question) in exam.questions.iter().enumerate() {
        if exposure.questions.contains(&index) {
            answers.push(exam.predict(question, Flaws::only(exposure.flaw)));
        } else {
            answers.push(question.expected[0].clone());
        }
    }
    answers
}

/// An interpreter need not say why it is stuck, so the suite must not depend on that.
fn without_reason(answer: Answer) -> Answer {
    match answer.ending {
        Ending::Stuck(_) => Answer { ending: Ending::Stuck(None), ..answer },
        _ => answer,
    }
}

fn named_mistakes(exam: &Exam, answers: &[Answer]) -> Vec<&'static str> {
    let answers: Vec<Option<&Answer>> = answers.iter().map(Some).collect();
    exam.diagnose(&answers).iter().map(|finding| finding.mistake.id.as_str()).collect()
}
