//! The big-step rules as checks on one written inference. This file reads the phrases that they are about.

mod expressions;
mod statements;

use whilst_core::{
    Answer, Inference, ParseError, ParseOptions, Phrase, PlainText, Premises, Rule, Settings, Slot, Start,
    Unmet, Unset, Value,
};

use crate::ast::{self, Ast, ExprId, Stmt, StmtId};
use crate::scope::Scope;
use crate::{Imp, ImpProgram};

/// Letters that no name has together, which stand in for the `@` of `x@1` while the parser, which knows no locations, reads it.
const AT: &str = "\u{1C2}\u{A7FB}\u{1C3}";

/// A statement or an expression, within the program that was made to hold it.
struct Written {
    program: ImpProgram,
    root: ast::Phrase,
}

impl Inference for Imp {
    fn read(
        &self,
        text: &str,
        gives_value: bool,
        options: &ParseOptions,
    ) -> Result<Box<dyn Phrase>, ParseError> {
        let text = with_bodies_for_open_procedures(&text.replace('@', AT));
        let assigns = text.contains(":=") && !text.to_lowercase().contains("resultis");
        let written = match gives_value && !assigns {
            true => expression(&text, options).or_else(|error| statement(&text, options).map_err(|_| error)),
            false => statement(&text, options).or_else(|error| expression(&text, options).map_err(|_| error)),
        };
        Ok(Box::new(written?))
    }

    fn unlisted_value(&self, settings: &Settings) -> Option<Value> {
        (settings.unset == Unset::Zero).then_some(Value::ZERO)
    }
}

fn statement(text: &str, options: &ParseOptions) -> Result<Written, ParseError> {
    let program = ImpProgram::parse(text, options)?;
    Ok(Written { root: ast::Phrase::Stmt(program.root()), program })
}

/// An expression is no program, so it is read as part of a statement that takes its sort.
fn expression(text: &str, options: &ParseOptions) -> Result<Written, ParseError> {
    let Written { program, root } = statement(&format!("{AT} := ({text})"), options)
        .or_else(|_| statement(&format!("if ({text}) then skip else skip"), options))?;
    match program.ast().stmt(program.root()) {
        Stmt::Assign(_, id) | Stmt::If(id, ..) => Ok(Written { root: ast::Phrase::Expr(id), program }),
        _ => Ok(Written { root, program }),
    }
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

impl Written {
    fn ast(&self) -> &Ast {
        self.program.ast()
    }

    fn name(&self, name: whilst_core::Name) -> String {
        self.ast().names.text(name).replace(AT, "@")
    }

    /// The text of `phrase[x ↦ x@l]`, for each of the `located` variables in turn.
    fn located(&self, phrase: ast::Phrase, located: impl IntoIterator<Item = Slot>) -> String {
        let context = self.program.context(self.ast(), self.program.root());
        let scope = located
            .into_iter()
            .fold(Scope::default(), |scope, slot| context.scopes.with_variable(scope, slot));
        PlainText::of(&context.subject(phrase, scope)).replace(AT, "@")
    }

    fn stmt(&self, id: StmtId) -> String {
        self.located(ast::Phrase::Stmt(id), [])
    }

    fn expr(&self, id: ExprId) -> String {
        self.located(ast::Phrase::Expr(id), [])
    }
}

impl Phrase for Written {
    fn text(&self) -> String {
        self.located(self.root, [])
    }

    fn rules(&self, _: &Start) -> Result<Vec<&'static Rule>, Unmet> {
        match self.root {
            ast::Phrase::Stmt(id) => self.statement_rules(id),
            ast::Phrase::Expr(id) => Ok(self.expression_rules(id)),
        }
    }

    fn apply(
        &self,
        rule: &'static Rule,
        start: &Start,
        premises: &mut dyn Premises,
    ) -> Result<Answer, Unmet> {
        match self.root {
            ast::Phrase::Stmt(id) => {
                Ok(Answer { value: None, state: self.apply_to_statement(rule, id, start, premises)? })
            }
            ast::Phrase::Expr(id) => self.apply_to_expression(rule, id, start, premises),
        }
    }

    fn may_omit_state(&self) -> bool {
        matches!(self.root, ast::Phrase::Expr(_))
    }
}
