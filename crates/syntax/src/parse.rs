//! Reading a program to its end, however many errors it has.

use whilst_core::{Diagnostic, Limit, ParseError, ParseOptions, Span};

use crate::attempt::Attempt;
use crate::errors;
use crate::fault::{Fault, Repair};
use crate::token::Kind;
use crate::tokens::Tokens;
use crate::triple::Annotations;
use crate::{Form, Layout, Style, check_depth};

/// How a generated parser fails. [`Layout`] keeps the details of its own faults.
pub type GrammarError = lalrpop_util::ParseError<u32, Kind, ()>;

/// A tree that a grammar accepted, and what was found while it was built.
pub struct Parsed<T> {
    /// The tree.
    pub tree: T,
    /// Errors that the grammar does not express, such as a number where a condition belongs.
    pub errors: Vec<Diagnostic>,
    /// What looks like a mistake.
    pub warnings: Vec<Diagnostic>,
}

const MOST_ERRORS: usize = 20;

/// Each error costs another attempt, so a huge file gets fewer of its errors reported.
const TOKENS_TO_REREAD: usize = 5_000_000;

/// Reads `source` with `grammar`. After a syntax error it mends the tokens and reads them again.
pub fn parse<T>(
    source: &str,
    style: Style,
    options: &ParseOptions,
    grammar: impl FnMut(&mut Layout<'_>) -> Result<Parsed<T>, GrammarError>,
) -> Result<(T, Vec<Diagnostic>), ParseError> {
    parse_as(Form::Program, source, style, options, grammar)
}

/// As [`parse`], for a text of any form. Only a program is mended: the others stop at a syntax error.
pub fn parse_as<T>(
    form: Form,
    source: &str,
    style: Style,
    options: &ParseOptions,
    mut grammar: impl FnMut(&mut Layout<'_>) -> Result<Parsed<T>, GrammarError>,
) -> Result<(T, Vec<Diagnostic>), ParseError> {
    if source.len() as u64 > options.limits.source_bytes.min(u64::from(u32::MAX)) {
        return Err(ParseError::Limit(Limit::SourceBytes, Span::default()));
    }
    let annotations =
        if form == Form::Triple { Annotations::of(source, options)? } else { Annotations::default() };
    let form = (form, &annotations);
    if Attempt::last_allowed(style, options) == Attempt::Second {
        // A text that parses on the first attempt gets no second, so that sugar never changes its meaning.
        let mut plain = options.clone();
        plain.without_additions = true;
        match read(form, (source, style, &plain), 1, &mut grammar) {
            Err(ParseError::Invalid(_)) => {}
            result => return result,
        }
    }
    read(form, (source, style, options), if form.0 == Form::Program { MOST_ERRORS } else { 1 }, &mut grammar)
}

/// Reads a text, and goes on to find up to `most_errors`.
fn read<T>(
    (form, annotations): (Form, &Annotations),
    (source, style, options): (&str, Style, &ParseOptions),
    most_errors: usize,
    grammar: &mut impl FnMut(&mut Layout<'_>) -> Result<Parsed<T>, GrammarError>,
) -> Result<(T, Vec<Diagnostic>), ParseError> {
    let Tokens { mut tokens, .. } = Tokens::of(source, form, annotations, style, options);
    if tokens.is_empty() {
        let empty = Diagnostic::error("the program is empty", Span::default());
        return Err(ParseError::Invalid(vec![empty.help("the shortest program is `skip`")]));
    }
    check_depth(
        tokens.iter().filter_map(|token| Some((token.kind.nesting()?, token.span))),
        &options.limits,
    )?;
    form.mark(&mut tokens);
    let attempts = most_errors.min(TOKENS_TO_REREAD / tokens.len() + 1);

    let mut errors: Vec<Diagnostic> = Vec::new();
    let mut mended: Vec<Span> = Vec::new();
    let mut skipped_text = false;
    for _ in 0..attempts {
        let mut layout = Layout::new(source, &tokens, style, options);
        let fault = match grammar(&mut layout) {
            Ok(mut parsed) if errors.is_empty() && parsed.errors.is_empty() => {
                parsed.warnings.append(&mut layout.warnings);
                parsed.warnings.sort_by_key(|warning| warning.span);
                return Ok((parsed.tree, parsed.warnings));
            }
            Ok(parsed) => {
                let is_mended = |error: &Diagnostic| mended.iter().any(|&span| touches(span, error.span));
                errors.extend(parsed.errors.into_iter().filter(|error| !is_mended(error)));
                break;
            }
            Err(error) => fault_of(error, &mut layout),
        };
        let (mut diagnostic, repair, structural) = match fault {
            Fault::Syntax { diagnostic, repair, structural } => (diagnostic, repair, structural),
            Fault::TooDeep(span) if errors.is_empty() => return Err(ParseError::Limit(Limit::Nesting, span)),
            Fault::TooDeep(_) => break,
        };
        diagnostic.unfinished = layout.at >= tokens.len();
        let is_echo =
            (structural && skipped_text) || mended.iter().any(|&span| touches(span, diagnostic.span));
        let is_repeat = errors.iter().any(|earlier| earlier.span == diagnostic.span);
        if !is_echo && !is_repeat {
            errors.push(*diagnostic);
        }
        skipped_text |= matches!(repair, Repair::Skip(..));
        let Some(span) = repair.apply(&mut tokens) else { break };
        mended.push(span);
    }
    errors.sort_by_key(|error| error.span);
    errors.truncate(MOST_ERRORS);
    Err(ParseError::Invalid(errors))
}

fn touches(a: Span, b: Span) -> bool {
    a.start <= b.end && b.start <= a.end
}

fn fault_of(error: GrammarError, layout: &mut Layout<'_>) -> Fault {
    match error {
        GrammarError::UnrecognizedToken { token: (_, kind, _), expected } => {
            errors::explain(layout, Some(kind), expected)
        }
        GrammarError::UnrecognizedEof { expected, .. } => errors::explain(layout, None, expected),
        _ => layout.fault.take().unwrap_or_else(|| errors::explain(layout, None, Vec::new())),
    }
}
