//! From a text to its tree.
//!
//! `whilst_syntax` turns the text into tokens, and `grammars/imp.lalrpop` calls the `builder` for each phrase that it
//! recognises. The builder translates syntactic sugar away, and refuses what the grammar alone lets through.
//!
//! A text is read up to twice. The first attempt knows only the plain grammar. If that fails, the second also knows
//! the sugar and the extensions of other courses, so those never change a program that works without them.

mod blocks;
mod builder;
mod calls;
mod derived;
mod effects;
mod hints;
mod lone_expression;
mod loops;
mod resultis;
mod sorts;
mod usage;

use whilst_core::{Diagnostic, Keywords, ParseError, ParseOptions};
use whilst_syntax::{Attempt, Form, GrammarError, Layout, Parsed, Style};

use crate::tree::{Ast, ExprId, StmtId};
use builder::Builder;
pub(crate) use derived::forms as derived_forms;
pub(crate) use lone_expression::RESULT;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, clippy::unwrap_used, clippy::panic, unreachable_pub)]
    grammar,
    "/imp.rs"
);

/// All that the parser has found in a text.
pub(crate) struct ParsedText {
    pub(crate) ast: Ast,
    pub(crate) root: StmtId,
    /// In a law, the names that stand where a condition must.
    pub(crate) conditions: Vec<ExprId>,
    pub(crate) warnings: Vec<Diagnostic>,
    /// The attempt that succeeded.
    pub(crate) attempt: Attempt,
}

/// Reads a text. The messages about a program also say how else it might have been meant.
pub(crate) fn parse(form: Form, source: &str, options: &ParseOptions) -> Result<ParsedText, ParseError> {
    let result = parse_without_hints(form, source, options);
    if form != Form::Program || options.settings.keywords != Keywords::All {
        return result;
    }

    let parses = |options: &ParseOptions| parse_without_hints(form, source, options).is_ok();
    match result {
        Ok(mut parsed) => {
            parsed.warnings.extend(hints::warnings(source, options, parsed.attempt, &parses));
            Ok(parsed)
        }
        Err(ParseError::Invalid(mut errors)) => {
            hints::explain(&mut errors, source, options, &parses);
            Err(ParseError::Invalid(errors))
        }
        Err(other) => Err(other),
    }
}

fn parse_without_hints(form: Form, source: &str, options: &ParseOptions) -> Result<ParsedText, ParseError> {
    let run_grammar = |tokens: &mut Layout<'_>| build(form, source, options, tokens);
    let (parsed, warnings) = whilst_syntax::parse_as(form, source, Style::Statements, options, run_grammar)?;
    parsed.ast.literals.check()?;
    Ok(ParsedText { warnings, ..parsed })
}

/// Runs the grammar once over the tokens, and then the checks that need the whole tree.
fn build(
    form: Form,
    source: &str,
    options: &ParseOptions,
    tokens: &mut Layout<'_>,
) -> Result<Parsed<ParsedText>, GrammarError> {
    let attempt = tokens.attempt();
    let mut builder = Builder::new(source, form, options, attempt, tokens.whole());
    let root = grammar::ProgramParser::new().parse(&mut builder, tokens)?;

    builder.check_resultis(root);
    builder.tell_globals_from_locals(root);
    builder.check_calls();

    // Only a program gets warnings. The other forms are about all states, and a triple may well have both `x` and `X`.
    let mut warnings = Vec::new();
    if form == Form::Program {
        warnings = builder.usage.warnings(&builder.ast.names, options);
        warnings.append(&mut builder.warnings);
    }

    let tree =
        ParsedText { ast: builder.ast, root, conditions: builder.conditions, warnings: Vec::new(), attempt };
    Ok(Parsed { tree, errors: builder.errors, warnings })
}
