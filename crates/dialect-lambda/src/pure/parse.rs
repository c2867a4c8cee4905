//! Building a term as the grammar reduces, and finding the λ that binds each variable.

use rustc_hash::FxHashMap;
use whilst_core::{Diagnostic, Limit, Name, Names, ParseError, ParseOptions, Resemblance, Span};
use whilst_syntax::spelling;

use super::ast::{Shape, Term};
use super::parsed::LambdaProgram;
use crate::read::{self, Advice, MOST_DIAGNOSTICS, Numerals, Slip};
use crate::token::{Token, tokens};

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, clippy::unwrap_used, clippy::panic, unreachable_pub)]
    grammar,
    "/lambda.rs"
);

pub(super) fn parse(source: &str, options: &ParseOptions) -> Result<LambdaProgram, ParseError> {
    let tokens = read::lex(source, options)?;
    // Each word is at least one character of the term, and building one that is far too large takes long.
    let mut words = tokens.iter().filter(|(token, _)| matches!(token, Token::Name | Token::Number));
    if let Some(&(_, span)) = words.nth(usize::try_from(options.limits.term_size).unwrap_or(usize::MAX)) {
        return Err(ParseError::Limit(Limit::TermSize, span));
    }
    let (names, numerals, binders, levels, free, warnings) = Default::default();
    let mut builder = Builder { source, options, names, numerals, binders, levels, free, warnings };
    let root = (grammar::ProgramParser::new().parse(&mut builder, read::feed(&tokens)))
        .map_err(|error| read::explain(error, source, &tokens, advise))?;
    let Builder { mut names, numerals, free, warnings, .. } = builder;
    numerals.check()?;
    if root.size() > options.limits.term_size {
        return Err(ParseError::Limit(Limit::TermSize, root.place().before()));
    }
    let fresh_names = free.into_iter().map(|x| (x, fresh_name(x, &mut names))).collect();
    Ok(LambdaProgram { names, root, fresh_names, options: options.clone(), warnings })
}

/// `x'`, with as many primes as it takes to be new.
fn fresh_name(x: Name, names: &mut Names) -> Name {
    let mut text = names.text(x).to_owned();
    while names.find(&text).is_some() {
        text.push('\'');
    }
    names.intern(&text)
}

/// Any words side by side are a term, so without a λ a text is more likely a faulty While program.
pub(super) fn resemblance(source: &str) -> Resemblance {
    let mut previous = [Token::Unknown; 2];
    // After an assignment, `λx` is more likely the name of a variable.
    for (token, _) in tokens(source).take_while(|(token, _)| *token != Token::Assign) {
        let ends_parameter = matches!(token, Token::Dot | Token::Comma | Token::Name | Token::Arrow);
        if previous == [Token::Lambda, Token::Name] && ends_parameter {
            return Resemblance::Evident;
        }
        previous = [previous[1], token];
    }
    Resemblance::Unlike
}

fn advise(slip: &Slip<'_>) -> Advice {
    let wanted = match slip.previous {
        Some((Token::Minus, _)) => "a number",
        _ if slip.expects(".") => "`.` or another parameter",
        _ if slip.expects("Name") && !slip.expects("Number") => "the name of a parameter",
        _ => "a term",
    };
    let help = match slip.found {
        _ if slip.expects(".") => Some("a function is written `λx.t` or `\\x.t`"),
        Some((Token::Plus | Token::Times | Token::Equality(_) | Token::Order(_), _)) => {
            Some("the λ-calculus has no operators: a term is a variable, an integer, `λx.t` or `t t`")
        }
        Some((Token::Assign, _)) => Some("there are no definitions: to name `v` in `t`, write `(λname.t) v`"),
        Some((Token::Comma, _)) => Some("arguments stand side by side: `f a b`"),
        _ => None,
    };
    (wanted, help)
}

pub(crate) struct Builder<'s> {
    source: &'s str,
    options: &'s ParseOptions,
    names: Names,
    numerals: Numerals,
    /// The parameters in scope, from the outside in.
    binders: Vec<(Name, Span)>,
    /// For each name that has been met, its positions in `binders`.
    levels: FxHashMap<Name, Vec<usize>>,
    free: indexmap::IndexSet<Name>,
    warnings: Vec<Diagnostic>,
}

impl Builder<'_> {
    fn name(&mut self, word: Span) -> Name {
        self.names.intern(&spelling(word.text(self.source)))
    }

    fn level(&self, x: Name) -> Option<usize> {
        self.levels.get(&x)?.last().copied()
    }

    fn bind(&mut self, word: Span) {
        let x = self.name(word);
        self.levels.entry(x).or_default().push(self.binders.len());
        self.binders.push((x, word));
    }

    /// Closes the scope of the last `count` parameters, with a λ for each.
    fn abstraction(&mut self, start: u32, count: usize, mut body: Term) -> Term {
        let own = self.binders.split_off(self.binders.len() - count);
        for (position, (x, word)) in own.into_iter().enumerate().rev() {
            self.levels.entry(x).or_default().pop();
            let place = Span::new(if position == 0 { start } else { word.start }, body.place().end);
            body = Term::lambda((x, self.names.text(x)), body, place);
        }
        body
    }

    fn variable(&mut self, word: Span) -> Term {
        let x = self.name(word);
        if let Some(level) = self.level(x) {
            return Term::leaf(Shape::Bound((self.binders.len() - 1 - level) as u32), word);
        }
        if self.free.insert(x) && self.warnings.len() < MOST_DIAGNOSTICS {
            self.warnings.push(self.free_variable(self.names.text(x), word));
        }
        Term::leaf(Shape::Free(x), word)
    }

    fn free_variable(&self, name: &str, word: Span) -> Diagnostic {
        let warning = Diagnostic::warning(format!("`{name}` is free"), word)
            .label("no λ binds it, so the run is stuck if it gets here");
        // On paper, `xy` is often an application.
        let letters: Vec<String> = name.chars().map(String::from).collect();
        let is_bound = |letter: &String| self.names.find(letter).is_some_and(|x| self.level(x).is_some());
        match letters.iter().all(is_bound) {
            true => warning.help(format!("for an application, write `{}`", letters.join(" "))),
            false => warning,
        }
    }

    fn number(&mut self, start: u32, digits: u32, end: u32) -> Term {
        let place = Span::new(start, end);
        Term::leaf(Shape::Number(self.numerals.read(self.source, place, digits, self.options)), place)
    }
}
