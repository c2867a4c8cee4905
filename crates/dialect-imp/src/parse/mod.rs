//! From a text to its tree.

mod assertions;
mod blocks;
mod builder;
mod derived;
mod sorts;

use whilst_core::{Diagnostic, ParseError, ParseOptions};
use whilst_syntax::{Form, Parsed, Style};

use crate::tree::{Ast, StmtId};
pub(crate) use assertions::RESULT;
pub(crate) use builder::Annotations;
use builder::Builder;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, clippy::unwrap_used, clippy::panic, unreachable_pub)]
    grammar,
    "/imp.rs"
);

/// What a text holds.
pub(crate) struct Reading {
    pub(crate) ast: Ast,
    pub(crate) root: StmtId,
    pub(crate) annotations: Annotations,
    pub(crate) warnings: Vec<Diagnostic>,
}

pub(crate) fn parse(form: Form, source: &str, options: &ParseOptions) -> Result<Reading, ParseError> {
    let (tree, warnings) = whilst_syntax::parse_as(form, source, Style::Statements, options, |tokens| {
        let (ast, annotations, usage, errors, holes) = Default::default();
        let mut builder = Builder { source, options, ast, annotations, usage, errors, holes };
        let root = grammar::ProgramParser::new().parse(&mut builder, tokens)?;
        builder.refuse_choice_in_expressions(root);
        builder.tell_globals_from_locals(root);
        // The other forms are about all states, and a triple may well have both `x` and `X`.
        let warnings = match form {
            Form::Program => builder.usage.warnings(&builder.ast.names, options),
            _ => Vec::new(),
        };
        Ok(Parsed { tree: (builder.ast, root, builder.annotations), errors: builder.errors, warnings })
    })?;
    let (ast, root, annotations) = tree;
    ast.literals.check()?;
    Ok(Reading { ast, root, annotations, warnings })
}
