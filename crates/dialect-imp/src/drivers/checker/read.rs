//! Reading the term of a written judgement, which may be a statement or an expression, and may be running.

use std::rc::Rc;

use whilst_core::inference::{self, Prefer};
use whilst_core::{ParseError, ParseOptions};
use whilst_syntax::Form;

use super::term::Term;
use crate::parse::parse;
use crate::tree::Phrase;

/// The words that start a statement which could also be read as an expression, as `throw` and `print -1` can.
const AMBIGUOUS_KEYWORDS: &[&str] = &["throw", "halt", "print", "write", "assert", "assume"];

/// Reads `text` as a statement or as an expression. If it is neither, the error is that of the likelier one.
pub(crate) fn read(
    text: &str,
    prefer: Prefer,
    options: &ParseOptions,
) -> Result<inference::Phrase, ParseError> {
    let mut options = options.clone();
    options.locations = true;
    let options = Rc::new(options);
    let text = with_bodies_for_entered_procedures(text);

    let term = if prefer == Prefer::Expression && !looks_like_a_statement(&text, &options) {
        expression(&text, &options).or_else(|error| statement(&text, &options).map_err(|_| error))
    } else {
        statement(&text, &options).or_else(|error| expression(&text, &options).map_err(|_| error))
    };
    Ok(inference::Phrase::new(term?))
}

fn looks_like_a_statement(text: &str, options: &ParseOptions) -> bool {
    let assigns = text.contains(":=") && !text.to_lowercase().contains("resultis");
    let first = text.split_whitespace().next().unwrap_or("");
    assigns || (AMBIGUOUS_KEYWORDS.contains(&first) && !options.given.contains(first))
}

fn statement(text: &str, options: &Rc<ParseOptions>) -> Result<Term, ParseError> {
    let reading = parse(Form::Program, text, options)?;
    Ok(Term::new(reading.ast, Phrase::Stmt(reading.root), Rc::clone(options)))
}

/// A number, a condition, or a list of what is printed.
fn expression(text: &str, options: &Rc<ParseOptions>) -> Result<Term, ParseError> {
    // In brackets, a first word such as `done` is an operand, and `S resultis a` needs none of its own.
    let bracketed = format!("({text})");
    operand(Form::Expression, &bracketed, options)
        .or_else(|error| operand(Form::List, &bracketed, options).map_err(|_| error))
        .or_else(|error| operand(Form::List, text, options).map_err(|_| error))
}

/// The parser's root is always a statement. For these forms, it holds the expression that was read.
fn operand(form: Form, text: &str, options: &Rc<ParseOptions>) -> Result<Term, ParseError> {
    let reading = parse(form, text, options)?;
    let operand = reading.ast[reading.root].operand().ok_or(ParseError::Invalid(Vec::new()))?;
    Ok(Term::new(reading.ast, Phrase::Expr(operand), Rc::clone(options)))
}

/// A block that small steps have entered shows `proc p;`, without the body. All such get one that no program has.
fn with_bodies_for_entered_procedures(text: &str) -> String {
    let mut completed = String::new();
    for piece in text.split_inclusive(';') {
        match piece.strip_suffix(';') {
            Some(declaration) if ends_in_bare_procedure(declaration) => {
                completed.push_str(declaration);
                completed.push_str(" is call @;");
            }
            _ => completed.push_str(piece),
        }
    }
    completed
}

/// Whether the last two words are `proc` and a name.
fn ends_in_bare_procedure(text: &str) -> bool {
    let words = text.split(|c: char| c.is_whitespace() || c == '(' || c == '{');
    words.filter(|word| !word.is_empty()).nth_back(1) == Some("proc")
}
