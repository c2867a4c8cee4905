//! Between the released parts of a judgement, which hold text, and those that hold phrases.

use std::rc::Rc;

use super::interface as released;
use crate::inference::{Answer, Declared, Parameter, Phrase, Prefer, Start};
use crate::{ParseError, Stack, Unmet};

/// Reads a term that has crossed as text.
pub(super) type Read<'r> = &'r dyn Fn(&str, Prefer) -> Result<Phrase, ParseError>;

pub(super) fn unreadable(error: ParseError) -> Unmet {
    match error {
        ParseError::Limit(limit, _) => Unmet::Limit(limit),
        ParseError::Invalid(_) => Unmet::Premise,
    }
}

pub(super) fn answer_as_text(answer: Answer) -> released::Answer {
    released::Answer { value: answer.returned.map(|returned| returned.to_string()), state: answer.state }
}

pub(super) fn answer_from_text(answer: released::Answer, read: Read<'_>) -> Result<Answer, Unmet> {
    let returned = match &answer.value {
        Some(text) => Some(read(text, Prefer::Expression).map_err(unreadable)?.as_result()),
        None => None,
    };
    Ok(Answer { returned, state: answer.state })
}

pub(super) fn start_as_text(start: &Start) -> released::Start {
    let mut declared = Stack::default();
    for declaration in start.declared.bottom_up() {
        declared.push(match declaration {
            Declared::Variable { name, location } => {
                released::Declared::Variable { name: Rc::clone(name), location: *location }
            }
            Declared::Procedure { name, parameters, body } => released::Declared::Procedure {
                name: heading(name, parameters).into(),
                body: body.text().into(),
            },
        });
    }
    released::Start { state: Rc::clone(&start.state), declared }
}

pub(super) fn start_from_text(start: &released::Start, read: Read<'_>) -> Result<Start, Unmet> {
    let mut declared = Stack::default();
    for declaration in start.declared.bottom_up() {
        declared.push(match declaration {
            released::Declared::Variable { name, location } => {
                Declared::Variable { name: Rc::clone(name), location: *location }
            }
            released::Declared::Procedure { name, body } => {
                let (name, parameters) = split_heading(name).unwrap_or((name, Vec::new()));
                let body = read(body, Prefer::Statement).map_err(unreadable)?;
                Declared::Procedure { name: name.into(), parameters: parameters.into(), body }
            }
        });
    }
    Ok(Start { state: Rc::clone(&start.state), declared })
}

/// A released procedure has its parameters in its name: `p(val x, res r)`.
fn heading(name: &str, parameters: &[Parameter]) -> String {
    if parameters.is_empty() {
        return name.to_owned();
    }
    let spelt = |parameter: &Parameter| {
        let mode = if parameter.is_result { "res" } else { "val" };
        format!("{mode} {}", parameter.name)
    };
    let parameters: Vec<String> = parameters.iter().map(spelt).collect();
    format!("{name}({})", parameters.join(", "))
}

/// Undoes [`heading`]. None for a plain name.
fn split_heading(heading: &str) -> Option<(&str, Vec<Parameter>)> {
    let (name, list) = heading.strip_suffix(')')?.split_once('(')?;
    let mut parameters = Vec::new();
    for parameter in list.split(", ") {
        parameters.push(match parameter.split_once(' ')? {
            ("val", name) => Parameter { name: name.into(), is_result: false },
            ("res", name) => Parameter { name: name.into(), is_result: true },
            _ => return None,
        });
    }
    Some((name, parameters))
}
