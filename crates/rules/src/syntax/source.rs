//! Reading a whole program, or one term of a written derivation, and translating its sugar away.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;
use whilst_core::inference::Prefer;
use whilst_core::outline::Category;
use whilst_core::signature::Kind;
use whilst_core::{Comments, Diagnostic, Limit, ParseError, ParseOptions, Span, Value, deep};
use whilst_syntax::print::Level;
use whilst_syntax::{Form, Style};

use super::declaration::declarations;
use super::form::{Construct, Origin, Sort, Wanted};
use super::grammar::Grammar;
use super::parser::Parser;
use super::scanner::{Mode, Position, Scanner};
use super::tree::{Node, Syntax};

/// A program as it is written.
pub(crate) struct Source {
    pub(crate) syntax: Syntax,
    pub(crate) warnings: Vec<Diagnostic>,
}

impl Grammar {
    pub(super) fn style(&self) -> Style {
        if self.has_values { Style::Expressions } else { Style::Statements }
    }

    /// The `options` without the comment markers that a token of the course's own starts with.
    pub(crate) fn adjusted(&self, options: &ParseOptions) -> ParseOptions {
        let mut options = options.clone();
        let mut comments: Comments = options.settings.comments;
        for (marker, _) in options.settings.comments.markers() {
            if self.own().any(|own| own.form.tokens().any(|token| token.starts_with(marker))) {
                comments = comments.toggled(marker).unwrap_or(comments);
            }
        }
        options.settings.comments = comments;
        options
    }

    fn without_comments(&self, source: &str, options: &ParseOptions) -> String {
        let mut text = String::new();
        for lexeme in whilst_syntax::lexemes(source, Form::Program, self.style(), &self.adjusted(options)) {
            if lexeme.category == Category::Comment {
                text += &source[text.len()..lexeme.span.start as usize];
                text.extend(
                    lexeme.span.text(source).bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }),
                );
            }
        }
        let copied = text.len();
        text + &source[copied..]
    }

    /// Whether `source` has all the tokens of some form of the course's own.
    pub(crate) fn may_use_own_form(&self, source: &str, options: &ParseOptions) -> bool {
        let text = self.without_comments(source, options);
        let scanner = Scanner::new(&text);
        let has = |token: &str| {
            if token.starts_with(char::is_alphabetic) {
                scanner.words().any(|(word, _)| whilst_syntax::spelling(word).eq_ignore_ascii_case(token))
            } else {
                text.contains(token) || !text.is_ascii()
            }
        };
        // `do` and `then` may be left out, and `:=` may be `=`.
        let is_optional = |token: &str| ["do", "then", ":="].contains(&token);
        let is_used = |own: &Construct| {
            let mut tokens = own.form.tokens();
            tokens.next().is_some_and(|first| has(first) || first == ":=")
                && tokens.all(|token| is_optional(token) || has(token))
        };
        self.own().any(|own| own.sort != Sort::Signal && is_used(own))
    }

    /// The words of the course's own forms that are keywords in `source`, which is those that it does not assign.
    pub(crate) fn own_keywords_in(
        &'static self,
        source: &str,
        options: &ParseOptions,
    ) -> BTreeSet<&'static str> {
        let parser = Parser::new(self, source, Mode::Program, options);
        let words = self.own().filter(|own| own.sort != Sort::Signal).flat_map(|own| own.form.tokens());
        words.filter(|word| parser.reserved.contains(&word.to_lowercase())).collect()
    }

    /// Whether the course has a statement of the same shape as `form`, such as `do S while b`.
    pub(crate) fn has_own_form_like(&self, form: &str) -> bool {
        let declared = declarations(form, Span::new(0, form.len() as u32), Sort::Statement, self.has_values)
            .unwrap_or_default();
        declared.iter().any(|declared| self.own().any(|own| own.form.has_shape_of(&declared.form)))
    }

    /// Whether a form of the course's own can be read at some place in `source`, whatever stands around it.
    pub(crate) fn has_own_form_anywhere(&'static self, source: &str, options: &ParseOptions) -> bool {
        let text = self.without_comments(source, options);
        let mut parser = Parser::new(self, &text, Mode::Program, options);
        let mut at = 0;
        while let Some(next) = parser.scanner.rest(at).chars().next() {
            parser.phrase(at, Wanted::Statement, Level::Par);
            parser.phrase(at, Wanted::Expression, Level::Open);
            if parser.has_met_own_form || parser.limit.is_some() {
                return true;
            }
            at = parser.scanner.skip(at) + parser.scanner.word(at).len().max(next.len_utf8());
        }
        false
    }

    pub(crate) fn read_program(
        &'static self,
        source: &str,
        options: &ParseOptions,
    ) -> Result<Source, ParseError> {
        self.read(source, options, |parser| parser.program())
    }

    /// Reads a statement, an expression or a signal on its own.
    pub(crate) fn read_phrase(
        &'static self,
        source: &str,
        prefer: Prefer,
        options: &ParseOptions,
    ) -> Result<Source, ParseError> {
        self.read(source, options, |parser| {
            let mut readings = [parser.contents(0), parser.phrase(0, Wanted::List, Level::Sequence)]
                .map(|parsed| parsed.map(|parsed| (parsed.syntax, parsed.end)));
            if prefer == Prefer::Expression {
                readings.reverse();
            }
            let signal = parser.signal(0);
            let mut all = readings.into_iter().chain([signal]).flatten();
            let whole = all.find(|&(_, end)| parser.scanner.rest(end).is_empty());
            if whole.is_none() {
                parser.scanner.miss(0, "a term");
            }
            whole.map(|(syntax, _)| syntax)
        })
    }

    fn read(
        &'static self,
        source: &str,
        options: &ParseOptions,
        read: impl FnOnce(&mut Parser<'_>) -> Option<Syntax>,
    ) -> Result<Source, ParseError> {
        if source.len() as u64 > options.limits.source_bytes.min(u32::MAX.into()) {
            return Err(ParseError::Limit(Limit::SourceBytes, Span::default()));
        }
        let text = self.without_comments(source, options);
        let mut parser = Parser::new(self, &text, Mode::Program, options);
        let syntax = read(&mut parser);
        if let Some((limit, place)) = parser.limit {
            return Err(ParseError::Limit(limit, place));
        }
        let Some(syntax) = syntax else { return Err(ParseError::Invalid(vec![parser.scanner.error()])) };

        // A numeral that was only tried, as the `-1` of `x -1` is, has no fault.
        let is_in_program = |error: &&Diagnostic| syntax.walk().any(|phrase| phrase.span == error.span);
        if let Some(refusal) = parser.refusals.iter().find(is_in_program) {
            return Err(ParseError::Invalid(vec![refusal.clone()]));
        }
        let mut warnings = parser.warnings;
        warnings.sort_by_key(|warning| warning.span);
        warnings.dedup();
        Ok(Source { syntax, warnings })
    }

    /// `syntax` with each derived form replaced by what it stands for.
    ///
    /// As in imp, `print` and `write` both end their line, unless the program `ends_its_lines` itself.
    pub(crate) fn desugared(&'static self, syntax: &Syntax, ends_its_lines: Option<bool>) -> Syntax {
        Desugaring { grammar: self, ends_its_lines, translations: FxHashMap::default() }.phrase(syntax)
    }
}

impl Syntax {
    /// Whether it has a `writeln`, or a line break in a string.
    pub(crate) fn ends_its_lines(&self) -> bool {
        self.walk().any(|phrase| match &*phrase.node {
            Node::Constant(Value::Text(text)) => text.plain().contains('\n'),
            Node::Form(construct, _) => {
                !construct.is_own() && construct.form.tokens().next() == Some("writeln")
            }
            _ => false,
        })
    }
}

impl Parser<'_> {
    /// The longest signal that comes next, and where it ends.
    pub(crate) fn signal(&mut self, at: Position) -> Option<(Syntax, Position)> {
        let at = self.scanner.skip(at);
        let hides_own = self.mode == Mode::BuiltIn;
        let signals =
            self.grammar.constructs.iter().filter(|own| own.is_signal && !(hides_own && own.is_own()));
        let readings = signals.filter_map(|signal| self.form(at, None, signal, &signal.form));
        readings.max_by_key(|parsed| parsed.end).map(|parsed| (parsed.syntax, parsed.end))
    }
}

struct Desugaring {
    grammar: &'static Grammar,
    ends_its_lines: Option<bool>,
    /// By the index of the derived form.
    translations: FxHashMap<usize, Option<Syntax>>,
}

impl Desugaring {
    fn phrase(&mut self, syntax: &Syntax) -> Syntax {
        let Some(mut construct) = syntax.construct() else { return syntax.clone() };
        let parts: Vec<Syntax> = syntax.parts().iter().map(|part| deep(|| self.phrase(part))).collect();
        if let Origin::Sugar { holes, translation } = &construct.origin {
            let grammar = self.grammar;
            let parse =
                || Parser::new(grammar, translation, Mode::BuiltIn, &ParseOptions::default()).any_phrase(0);
            let known = self.translations.entry(construct.index).or_insert_with(|| Some(parse()?.syntax));
            if let Some(translation) = known {
                return filled(translation, holes, &parts, syntax.span);
            }
        }
        if let (Kind::Print | Kind::Write, Some(ends_its_lines)) = (construct.kind, self.ends_its_lines) {
            construct = self.grammar.construct(if ends_its_lines { Kind::Write } else { Kind::Print });
        }
        Syntax::form(construct, parts, syntax.span)
    }
}

/// A `translation` with the `parts` in place of the metavariables that name their `holes`.
fn filled(translation: &Syntax, holes: &[String], parts: &[Syntax], span: Span) -> Syntax {
    match &*translation.node {
        Node::Metavariable(metavariable)
            if let Some(index) = holes.iter().position(|hole| *hole == metavariable.name) =>
        {
            parts[index].clone()
        }
        Node::Form(construct, inner) => {
            Syntax::form(construct, inner.iter().map(|part| filled(part, holes, parts, span)).collect(), span)
        }
        _ => Syntax { span, ..translation.clone() },
    }
}
