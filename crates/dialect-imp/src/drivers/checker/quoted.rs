//! Reading the phrase that a written judgement is about.

use whilst_core::{Name, ParseError, ParseOptions, PlainText, Slot};

use crate::print::Subject;
use crate::program::ImpProgram;
use crate::scope::Scope;
use crate::tree::{Ast, ExprId, Phrase, Stmt, StmtId};

/// Letters that no name has together, which stand in for the `@` of `x@1` while the parser, which knows no locations, reads it.
const AT: &str = "\u{1C2}\u{A7FB}\u{1C3}";

/// A statement or an expression, within the program that was made to hold it.
pub(super) struct Quoted {
    pub(super) program: ImpProgram,
    pub(super) root: Phrase,
}

pub(super) fn read(text: &str, gives_value: bool, options: &ParseOptions) -> Result<Quoted, ParseError> {
    let text = with_bodies_for_open_procedures(text);
    let assigns = text.contains(":=") && !text.to_lowercase().contains("resultis");
    // In `throw` or `print -1`, the word could also be a variable.
    let first = text.split_whitespace().next().unwrap_or("");
    let is_keyword = matches!(first, "throw" | "halt" | "print" | "write" | "assert" | "assume")
        && !options.given.contains(first);
    match gives_value && !assigns && !is_keyword {
        true => expression(&text, options).or_else(|error| statement(&text, options).map_err(|_| error)),
        false => statement(&text, options).or_else(|error| expression(&text, options).map_err(|_| error)),
    }
}

pub(super) fn statement(text: &str, options: &ParseOptions) -> Result<Quoted, ParseError> {
    let program = ImpProgram::parse(&text.replace('@', AT), options)?;
    Ok(Quoted { root: Phrase::Stmt(program.root()), program })
}

/// An expression is no program, so it is read as part of a statement that takes its sort.
fn expression(text: &str, options: &ParseOptions) -> Result<Quoted, ParseError> {
    let Quoted { program, root } = statement(&format!("{AT} := ({text})"), options)
        .or_else(|_| statement(&format!("if ({text}) then skip else skip"), options))
        .or_else(|error| printed(text, options).ok_or(error))?;
    match program.ast()[program.root()] {
        Stmt::Assign(_, id) | Stmt::If(id, ..) | Stmt::Print(id) | Stmt::Write(id) => {
            Ok(Quoted { root: Phrase::Expr(id), program })
        }
        _ => Ok(Quoted { root, program }),
    }
}

/// `print w`, if the text is all of a `w`.
fn printed(text: &str, options: &ParseOptions) -> Option<Quoted> {
    let is_print =
        |quoted: &Quoted| matches!(quoted.ast()[quoted.program.root()], Stmt::Print(_) | Stmt::Write(_));
    statement(&format!("print {text}"), options).ok().filter(is_print)
}

/// A running block shows `proc p;`. To parse, it gets a body that no program has.
fn with_bodies_for_open_procedures(text: &str) -> String {
    let complete = |part: &str| {
        let Some(declaration) = part.strip_suffix(';') else { return part.to_owned() };
        let keyword = declaration.split(|c: char| c.is_whitespace() || "({".contains(c));
        match keyword.filter(|word| !word.is_empty()).nth_back(1) {
            Some("proc") => format!("{declaration} is call {AT};"),
            _ => part.to_owned(),
        }
    };
    text.split_inclusive(';').map(complete).collect()
}

impl Quoted {
    pub(super) fn ast(&self) -> &Ast {
        self.program.ast()
    }

    pub(super) fn name(&self, name: Name) -> String {
        self.ast().names.text(name).replace(AT, "@")
    }

    /// The text of `phrase[x ↦ x@l]`, for each of the `located` variables in turn.
    pub(super) fn located(&self, phrase: Phrase, located: impl IntoIterator<Item = Slot>) -> String {
        let context = self.program.context();
        let scope = located
            .into_iter()
            .fold(Scope::default(), |scope, slot| context.scopes.with_variable(scope, slot));
        PlainText::of(&Subject::new(context, phrase, scope)).replace(AT, "@")
    }

    pub(super) fn stmt(&self, id: StmtId) -> String {
        self.located(Phrase::Stmt(id), [])
    }

    pub(super) fn expr(&self, id: ExprId) -> String {
        self.located(Phrase::Expr(id), [])
    }
}
