//! From a text to its tree.

mod blocks;
mod builder;
mod calls;
mod derived;
mod effects;
mod evaluation;
mod readings;
mod sorts;

use whilst_core::{Diagnostic, Keywords, ParseError, ParseOptions};
use whilst_syntax::{Attempt, Form, Parsed, Style};

use crate::tree::{Ast, ExprId, StmtId};
use builder::Builder;
pub(crate) use derived::forms as derived_forms;
pub(crate) use evaluation::RESULT;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, clippy::unwrap_used, clippy::panic, unreachable_pub)]
    grammar,
    "/imp.rs"
);

/// What a text holds.
pub(crate) struct Reading {
    pub(crate) ast: Ast,
    pub(crate) root: StmtId,
    /// In a law, the names that stand where a condition must.
    pub(crate) conditions: Vec<ExprId>,
    pub(crate) warnings: Vec<Diagnostic>,
    pub(crate) attempt: Attempt,
}

pub(crate) fn parse(form: Form, source: &str, options: &ParseOptions) -> Result<Reading, ParseError> {
    let mut result = read(form, source, options);
    if form == Form::Program && options.settings.keywords == Keywords::All {
        let parses = |options: &ParseOptions| read(form, source, options).is_ok();
        match &mut result {
            Ok(reading) => {
                reading.warnings.extend(readings::warnings(source, options, reading.attempt, &parses))
            }
            Err(ParseError::Invalid(errors)) => readings::explain(errors, source, options, &parses),
            Err(_) => {}
        }
    }
    result
}

fn read(form: Form, source: &str, options: &ParseOptions) -> Result<Reading, ParseError> {
    let (tree, warnings) = whilst_syntax::parse_as(form, source, Style::Statements, options, |tokens| {
        let attempt = tokens.attempt();
        let mut builder = Builder::new(source, options, attempt, tokens.whole());
        builder.wants_condition = form == Form::Condition;
        let root = grammar::ProgramParser::new().parse(&mut builder, tokens)?;
        builder.refuse_choice_in_expressions(root);
        builder.tell_globals_from_locals(root);
        builder.check_calls();
        // The other forms are about all states, and a triple may well have both `x` and `X`.
        let warnings = match form {
            Form::Program => [builder.usage.warnings(&builder.ast.names, options), builder.warnings].concat(),
            _ => Vec::new(),
        };
        Ok(Parsed {
            tree: (builder.ast, root, builder.conditions, attempt),
            errors: builder.errors,
            warnings,
        })
    })?;
    let (ast, root, conditions, attempt) = tree;
    ast.literals.check()?;
    Ok(Reading { ast, root, conditions, warnings, attempt })
}
