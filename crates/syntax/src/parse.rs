//! Reading a program to its end, however many errors it has.
//!
//! A generated parser stops at the first error. So after each one the tokens are repaired and read again, and
//! the errors of all those readings are reported together.

use whilst_core::{Diagnostic, Limit, Limits, ParseError, ParseOptions, Span};

use crate::attempt::Attempt;
use crate::depth::check_depth;
use crate::errors;
use crate::fault::{Fault, Repair};
use crate::form::Form;
use crate::layout::Layout;
use crate::passes;
use crate::style::Style;
use crate::token::{Kind, Token};
use crate::triple::Annotations;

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

/// More errors than this would bury the first ones.
const MOST_ERRORS: usize = 20;

/// Each error costs another reading, so a huge file gets fewer of its errors reported.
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
    check_length(source, &options.limits)?;
    let annotations = match form {
        Form::Triple => Annotations::of(source, options)?,
        _ => Annotations::default(),
    };
    let text = Text { source, form, style, annotations };

    if Attempt::last_allowed(style, options) == Attempt::Second {
        let mut first_attempt = options.clone();
        first_attempt.first_attempt_only = true;
        // The errors to report are those of the second attempt, so one is enough here.
        let result = text.read(&first_attempt, 1, &mut grammar);
        if !matches!(result, Err(ParseError::Invalid(_))) {
            return result;
        }
    }

    let most_errors = if form == Form::Program { MOST_ERRORS } else { 1 };
    text.read(options, most_errors, &mut grammar)
}

/// Fails if `source` is longer than the limit, or than a [`Span`] can reach.
#[doc(hidden)]
pub fn check_length(source: &str, limits: &Limits) -> Result<(), ParseError> {
    if source.len() as u64 > limits.source_bytes.min(u64::from(u32::MAX)) {
        return Err(ParseError::Limit(Limit::SourceBytes, Span::default()));
    }
    Ok(())
}

/// What is to be read. It is the same on both attempts.
struct Text<'s> {
    source: &'s str,
    form: Form,
    style: Style,
    annotations: Annotations,
}

impl Text<'_> {
    /// Makes one attempt at the text, and goes on after an error to find up to `most_errors`.
    fn read<T>(
        &self,
        options: &ParseOptions,
        most_errors: usize,
        grammar: &mut impl FnMut(&mut Layout<'_>) -> Result<Parsed<T>, GrammarError>,
    ) -> Result<(T, Vec<Diagnostic>), ParseError> {
        let mut tokens = self.tokens(options)?;
        let most_readings = most_errors.min(TOKENS_TO_REREAD / tokens.len() + 1);

        let mut recovery = Recovery::default();
        for _ in 0..most_readings {
            let mut layout = Layout::new(self.source, &tokens, self.style, options);
            let fault = match grammar(&mut layout) {
                Ok(mut parsed) if recovery.errors.is_empty() && parsed.errors.is_empty() => {
                    parsed.warnings.append(&mut layout.warnings);
                    parsed.warnings.sort_by_key(|warning| warning.span);
                    return Ok((parsed.tree, parsed.warnings));
                }
                Ok(parsed) => {
                    recovery.note_errors_of_tree(parsed.errors);
                    break;
                }
                Err(error) => fault_of(error, &mut layout),
            };

            match fault {
                Fault::Syntax { mut diagnostic, repair, structural } => {
                    diagnostic.unfinished = layout.at >= tokens.len();
                    // Skipping a statement may have taken a bracket with it.
                    if !(structural && recovery.has_skipped) {
                        recovery.note_syntax_error(*diagnostic);
                    }
                    if !recovery.repair(repair, &mut tokens) {
                        break;
                    }
                }
                Fault::TooDeep(span) if recovery.errors.is_empty() => {
                    return Err(ParseError::Limit(Limit::Nesting, span));
                }
                Fault::TooDeep(_) => break,
            }
        }
        Err(recovery.into_error())
    }

    /// The tokens for layout. There is at least one.
    fn tokens(&self, options: &ParseOptions) -> Result<Vec<Token>, ParseError> {
        let mut tokens =
            passes::prepare(self.source, self.form, &self.annotations, self.style, options).tokens;
        if tokens.is_empty() {
            let empty = Diagnostic::error("the program is empty", Span::default());
            return Err(ParseError::Invalid(vec![empty.help("the shortest program is `skip`")]));
        }

        let nestings = tokens.iter().filter_map(|token| Some((token.kind.nesting()?, token.span)));
        check_depth(nestings, &options.limits)?;
        self.form.mark(&mut tokens);
        Ok(tokens)
    }
}

/// The errors so far. An error that a repair may have caused is not the author's, and is left out.
#[derive(Default)]
struct Recovery {
    errors: Vec<Diagnostic>,
    /// The places that repairs have changed.
    repaired: Vec<Span>,
    /// Whether some repair has put `skip` in place of a statement.
    has_skipped: bool,
}

impl Recovery {
    fn note_syntax_error(&mut self, error: Diagnostic) {
        let is_repeat = self.errors.iter().any(|earlier| earlier.span == error.span);
        if !is_repeat && !self.touches_repair(error.span) {
            self.errors.push(error);
        }
    }

    fn note_errors_of_tree(&mut self, errors: Vec<Diagnostic>) {
        for error in errors {
            if !self.touches_repair(error.span) {
                self.errors.push(error);
            }
        }
    }

    fn touches_repair(&self, span: Span) -> bool {
        self.repaired.iter().any(|repaired| repaired.start <= span.end && span.start <= repaired.end)
    }

    /// Applies a repair, and tells whether the tokens are worth another reading.
    fn repair(&mut self, repair: Repair, tokens: &mut Vec<Token>) -> bool {
        let Some(span) = repair.apply(tokens) else { return false };
        self.repaired.push(span);
        self.has_skipped |= matches!(repair, Repair::Skip { .. });
        true
    }

    fn into_error(mut self) -> ParseError {
        self.errors.sort_by_key(|error| error.span);
        self.errors.truncate(MOST_ERRORS);
        ParseError::Invalid(self.errors)
    }
}

/// Why reading stopped: either the grammar refused a token, or layout found a fault of its own.
fn fault_of(error: GrammarError, layout: &mut Layout<'_>) -> Fault {
    match error {
        GrammarError::UnrecognizedToken { token: (_, kind, _), expected } => {
            errors::explain(layout, Some(kind), expected)
        }
        GrammarError::UnrecognizedEof { expected, .. } => errors::explain(layout, None, expected),
        _ => layout.fault.take().unwrap_or_else(|| errors::explain(layout, None, Vec::new())),
    }
}
