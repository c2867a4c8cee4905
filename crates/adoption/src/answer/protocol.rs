//! Reading what a driver prints.
//!
//! For each case it prints the header, such as `case 3`, on a line of its own. Then comes whatever the interpreter
//! prints, and then a line such as `case 3: result {"x": 1}`.

use super::outcome::{Answer, Ending, Value};
use crate::term::{self, Notation, Term};

pub(super) fn header(number: usize) -> String {
    format!("case {number}")
}

/// How far a driver got with one case.
pub(super) enum Reply {
    Answered(Answer),
    Started,
    NotStarted,
}

/// The reply to case `number`. It is taken off the front of `printed`.
pub(super) fn take_reply(printed: &mut &str, number: usize) -> Reply {
    let header = header(number);
    let Some((_, after_header)) = printed.split_once(&format!("{header}\n")) else {
        return Reply::NotStarted;
    };
    let Some((output, from_line)) = after_header.split_once(&format!("{header}: ")) else {
        return Reply::Started;
    };
    // Without its line break, the answer may have been cut short.
    let Some((line, rest)) = from_line.split_once('\n') else { return Reply::Started };
    *printed = rest;

    let output = output.strip_suffix('\n').unwrap_or(output).to_owned();
    let ending = ending_from_line(line)
        .unwrap_or_else(|why| Ending::Crash(format!("no answer that can be read: {why}")));
    Reply::Answered(Answer { output, ending })
}

pub(crate) fn ending_from_line(line: &str) -> Result<Ending, String> {
    let (word, rest) = first_word(line);
    let message = || match term::parse(rest) {
        Ok(Term::Text(message)) => message,
        _ => rest.to_owned(),
    };
    match word {
        "result" => Ok(Ending::Result(Value(term::parse(rest)?))),
        "error" => {
            let (kind, value) = first_word(rest);
            let value = if value.is_empty() { Term::Tuple(Vec::new()) } else { term::parse(value)? };
            Ok(Ending::Error(kind.to_owned(), Value(value)))
        }
        "failure" => Ok(Ending::Failure(message())),
        "gap" => Ok(Ending::Gap(message())),
        "exhausted" => Ok(Ending::Endless("no end: it ran out of stack or memory".to_owned())),
        _ => Err("it starts with none of `result`, `error`, `failure`, `gap` and `exhausted`".to_owned()),
    }
}

fn first_word(line: &str) -> (&str, &str) {
    line.trim().split_once(' ').unwrap_or((line.trim(), ""))
}

/// An ending as it is stored. A message is the solution's own text, and so is left out.
pub(crate) fn line_of_ending(ending: &Ending) -> String {
    match ending {
        Ending::Result(Value(term)) => format!("result {}", term.written(Notation::Answer)),
        Ending::Error(kind, Value(term)) => format!("error {kind} {}", term.written(Notation::Answer)),
        Ending::Failure(_) => "failure".to_owned(),
        Ending::Gap(_) | Ending::Crash(_) => "gap".to_owned(),
        Ending::Endless(_) => "exhausted".to_owned(),
    }
}
