//! From a text to its tree.
//!
//! `whilst_syntax` turns the text into tokens, and `grammars/while.lalrpop` calls the `builder` for each phrase that
//! it recognises. Precedence is a setting, so the grammar leaves the `operators` in a flat chain for `grouping`.

mod builder;
mod grouping;
mod operators;

use whilst_core::{Diagnostic, ParseError, ParseOptions};
use whilst_syntax::{GrammarError, Layout, Parsed, Style, other_comments};

use crate::ast::{Ast, ExprId};
use builder::Builder;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, clippy::unwrap_used, clippy::panic, unreachable_pub)]
    grammar,
    "/while.rs"
);

/// All that the parser has found in a text.
pub(crate) struct ParsedText {
    pub(crate) ast: Ast,
    pub(crate) root: ExprId,
    pub(crate) warnings: Vec<Diagnostic>,
}

/// Reads a program. If that fails, the first error says whether other comment markers may have been meant.
pub(crate) fn parse(source: &str, options: &ParseOptions) -> Result<ParsedText, ParseError> {
    let mut result = parse_without_hints(source, options);
    if let Err(ParseError::Invalid(errors)) = &mut result {
        let parses = |options: &ParseOptions| parse_without_hints(source, options).is_ok();
        hint_at_comments(errors, source, options, &parses);
    }
    result
}

fn hint_at_comments(
    errors: &mut Vec<Diagnostic>,
    source: &str,
    options: &ParseOptions,
    parses: other_comments::Parses<'_>,
) {
    let Some(first) = errors.first_mut() else { return };

    if let Some(advice) = other_comments::that_parse(source, options, parses) {
        other_comments::advise(first, advice);
        // Read in that way the text has no errors, so the later ones would only distract.
        errors.truncate(1);
    } else if let Some(advice) = other_comments::for_opening_note(source, options, first.span) {
        other_comments::advise(first, advice);
    }
}

fn parse_without_hints(source: &str, options: &ParseOptions) -> Result<ParsedText, ParseError> {
    let run_grammar = |tokens: &mut Layout<'_>| build(source, options, tokens);
    let ((ast, root), warnings) = whilst_syntax::parse(source, Style::Expressions, options, run_grammar)?;
    ast.literals.check()?;
    Ok(ParsedText { ast, root, warnings })
}

/// Runs the grammar once over the tokens, and then checks how the program uses its variables.
fn build(
    source: &str,
    options: &ParseOptions,
    tokens: &mut Layout<'_>,
) -> Result<Parsed<(Ast, ExprId)>, GrammarError> {
    let mut builder = Builder::new(source, options);
    let root = grammar::ProgramParser::new().parse(&mut builder, tokens)?;

    let Builder { ast, usage, mut errors, mut warnings, .. } = builder;
    errors.extend(usage.foreign_statements(&ast.names, options));
    warnings.extend(usage.warnings(&ast.names, options));
    Ok(Parsed { tree: (ast, root), errors, warnings })
}
