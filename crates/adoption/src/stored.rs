//! A [`Homework`] as it is stored. Programs and answers are text, so that an instructor can read the file.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::AdoptionError;
use crate::answer::{Answer, Compared, ending_from_line, line_of_ending};
use crate::case::{Case, OwnCase};
use crate::grammar::{FormId, Grammar, Program};
use crate::homework::Homework;
use crate::term::{self, Notation};
use crate::vocabulary::Vocabulary;

/// A [`Homework`] as it is stored.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct Stored {
    notation: Notation,
    grammar: Grammar,
    vocabulary: Vocabulary,
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    rules: BTreeMap<FormId, Vec<String>>,
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    passed_by_starter: BTreeMap<String, usize>,
    cases: Vec<StoredCase>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredCase {
    name: String,
    program: String,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    input: Vec<i64>,
    answer: String,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    output: String,
    compared: Compared,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    original: Option<String>,
}

impl From<&Homework> for Stored {
    fn from(homework: &Homework) -> Stored {
        let store = |case: &Case| StoredCase {
            name: case.name.clone(),
            program: homework.written(&case.program),
            input: case.program.input.clone(),
            answer: line_of_ending(&case.answer.ending),
            output: case.answer.output.clone(),
            compared: case.compared,
            original: case.original.clone(),
        };
        Stored {
            notation: homework.notation,
            grammar: homework.grammar.clone(),
            vocabulary: homework.vocabulary.clone(),
            rules: homework.rules.clone(),
            passed_by_starter: homework.passed_by_starter.clone(),
            cases: homework.cases.iter().map(store).collect(),
        }
    }
}

impl TryFrom<Stored> for Homework {
    type Error = AdoptionError;

    fn try_from(stored: Stored) -> Result<Homework, AdoptionError> {
        let Stored { notation, grammar, vocabulary, rules, passed_by_starter, cases } = stored;
        if !grammar.is_sound() || !vocabulary.is_sound(&grammar) {
            return Err(AdoptionError::BadRecording("their grammar is damaged".to_owned()));
        }
        let mut read: Vec<Case> = Vec::new();
        for StoredCase { name, program, input, answer, output, compared, original } in cases {
            let damaged = |why: String| AdoptionError::BadRecording(format!("the case `{name}`: {why}"));
            let program = read_program(&grammar, &program, input).map_err(damaged)?;
            let answer = Answer { output, ending: ending_from_line(&answer).map_err(damaged)? };
            read.push(Case {
                name,
                program,
                answer,
                compared,
                ignores_zeros: vocabulary.unset_is_zero,
                original,
            });
        }
        Ok(Homework { cases: read, notation, grammar, vocabulary, rules, passed_by_starter })
    }
}

impl Homework {
    /// Whether the solution's answer to this case has been recorded.
    pub fn has_own_case(&self, own: &OwnCase) -> bool {
        let program = read_program(&self.grammar, &own.program, own.input.clone());
        program.is_ok_and(|program| self.cases.iter().any(|case| case.program == program))
    }
}

/// The program that a term of the students' language is.
pub(crate) fn read_program(grammar: &Grammar, text: &str, input: Vec<i64>) -> Result<Program, String> {
    let term = term::parse(text)?;
    match grammar.program(&term) {
        Ok(root) => Ok(Program { root, input }),
        Err(part) => Err(format!("`{}` does not fit the types there", part.written(Notation::Ocaml))),
    }
}
