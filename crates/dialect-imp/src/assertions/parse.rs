//! Parsing the annotations of a text into formulas, one annotation at a time.

use lalrpop_util::ParseError as GrammarError;
use whilst_core::{Diagnostic, ParseError, ParseOptions, Span};
use whilst_syntax::triple::{Annotation, Annotations, Role};

use super::builder::{Builder, Content};
use super::built_in::built_in;
use super::formulas::{Formulas, Specification};
use super::placement::{self, Annotated};
use super::sorts::{Sort, SortChecker};
use crate::tree::{Ast, StmtId};

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, clippy::unwrap_used, clippy::panic, unreachable_pub)]
    grammar,
    "/assertion.rs"
);

/// More errors than this would only bury the first.
const MOST_ERRORS: usize = 20;

impl Specification {
    /// Reads what `source` says about its program, which is `root`.
    pub(crate) fn parse(
        source: &str,
        ast: &Ast,
        root: StmtId,
        options: &ParseOptions,
    ) -> Result<Specification, ParseError> {
        let written = Annotations::of(source, options)?;
        let (formulas, annotated) = read(source, &written.all, built_in(), options)?;

        let (Some((first, later)), Some(last)) = (annotated.split_first(), annotated.last()) else {
            return Err(ParseError::Invalid(Vec::new()));
        };
        let decorations = placement::place_all(later, ast, root, source)
            .map_err(|error| ParseError::Invalid(vec![*error]))?;

        Ok(Specification {
            formulas,
            precondition: first.formula,
            postcondition: last.formula,
            decorations,
            is_total: written.is_total,
            written,
        })
    }
}

impl Formulas {
    /// Reads a text that only defines functions, which may call the `known` ones.
    pub fn of_functions(text: &str, known: &Formulas) -> Result<Formulas, ParseError> {
        // Functions are only ever defined before a triple, so they are given a trivial one.
        let source = format!("{text} {{true}} skip {{true}}");
        let options = ParseOptions::default();
        let written = Annotations::of(&source, &options)?;
        let (formulas, _) = read(&source, &written.all, known, &options)?;
        Ok(formulas)
    }
}

/// Parses and checks some annotations. Gives all their formulas, and which of those each annotation but a function is.
fn read<'a>(
    source: &str,
    annotations: &'a [Annotation],
    known: &Formulas,
    options: &ParseOptions,
) -> Result<(Formulas, Vec<Annotated<'a>>), ParseError> {
    let mut builder = Builder::new(source, options);
    if options.placeholders {
        builder.formulas.condition_names = Some(Vec::new());
    }
    let mut annotated = Vec::new();

    for annotation in annotations {
        let tokens = annotation.tokens.iter().copied().map(Ok);
        let content = grammar::AnnotationParser::new().parse(&mut builder, tokens);

        let mut checker = SortChecker::new(&mut builder.formulas, known, &mut builder.errors);
        match content {
            Ok(Content::Formula(formula)) => {
                let sort = if annotation.role == Role::Variant { Sort::Number } else { Sort::Condition };
                checker.expect(formula, sort);
                annotated.push(Annotated { annotation, formula });
            }
            Ok(Content::Function(definition)) => checker.define(definition),
            Err(GrammarError::UnrecognizedToken { token: (start, _, end), expected }) => {
                builder.errors.push(syntax_error(Span::new(start, end), &expected, annotation));
            }
            Err(_) => builder.errors.push(syntax_error(annotation.span, &[], annotation)),
        }

        // The later annotations would only complain that this function is missing.
        if annotation.role == Role::Function && !builder.errors.is_empty() {
            break;
        }
    }

    builder.literals.check()?;
    if !builder.errors.is_empty() {
        builder.errors.truncate(MOST_ERRORS);
        return Err(ParseError::Invalid(builder.errors));
    }
    Ok((builder.formulas, annotated))
}

/// The error for a token at `span`, where the grammar `expected` one of some others.
fn syntax_error(span: Span, expected: &[String], annotation: &Annotation) -> Diagnostic {
    let wanted = in_words(expected);
    match annotation.role {
        Role::Function => Diagnostic::error(format!("expected {wanted} in this function"), span)
            .help("a function is written `function f(x, y) = if b then a else a`"),
        _ => Diagnostic::error(format!("expected {wanted} in this assertion"), span)
            .help("an assertion is a condition, which may also use `->`, `forall x. P`, `exists x. P`, `n!`, `a^b` and functions"),
    }
}

/// Sums up the grammar's list of expected terminals.
fn in_words(expected: &[String]) -> String {
    let expects = |terminal: &str| expected.iter().any(|name| name.trim_matches('"') == terminal);
    if expects("Number") {
        "an expression".to_owned()
    } else if expects("Name") {
        "a name".to_owned()
    } else if let Some(closer) = [")", "]", "then", "else"].into_iter().find(|closer| expects(closer)) {
        format!("`{closer}` or an operator")
    } else if expects("+") {
        "an operator".to_owned()
    } else {
        "something else".to_owned()
    }
}
