//! Building a term as the grammar reduces, and finding the λ that binds each variable.

use indexmap::IndexSet;
use rustc_hash::FxHashMap;
use whilst_core::{Diagnostic, Limit, Name, Names, ParseError, ParseOptions, Resemblance, Span};
use whilst_syntax::spelling;

use super::ast::{Shape, Term};
use super::parsed::LambdaProgram;
use crate::read::{self, MOST_DIAGNOSTICS, Numerals};
use crate::slip::{self, Slip, Wording};
use crate::token::{Lexed, Token, tokens};

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, clippy::unwrap_used, clippy::panic, unreachable_pub)]
    grammar,
    "/lambda.rs"
);

pub(super) fn parse(source: &str, options: &ParseOptions) -> Result<LambdaProgram, ParseError> {
    let tokens = read::lex(source, options)?;
    check_word_count(&tokens, options.limits.term_size)?;

    let mut builder = Builder::new(source, options);
    let parsed = grammar::ProgramParser::new().parse(&mut builder, read::for_grammar(&tokens));
    let root = parsed.map_err(|error| slip::explain(error, source, &tokens, word))?;

    let Builder { mut names, numerals, free, warnings, .. } = builder;
    numerals.check()?;
    if root.size() > options.limits.term_size {
        return Err(ParseError::Limit(Limit::TermSize, root.place().before()));
    }
    let fresh_names = free.into_iter().map(|x| (x, fresh_name(x, &mut names))).collect();
    Ok(LambdaProgram { names, root, fresh_names, options: options.clone(), warnings })
}

/// Refuses a term that is far too large before it is built, which would take long. Each word is at least one character.
fn check_word_count(tokens: &[Lexed], term_size: u64) -> Result<(), ParseError> {
    let mut words = tokens.iter().filter(|lexed| matches!(lexed.token, Token::Name | Token::Number));
    match words.nth(usize::try_from(term_size).unwrap_or(usize::MAX)) {
        Some(one_too_many) => Err(ParseError::Limit(Limit::TermSize, one_too_many.span)),
        None => Ok(()),
    }
}

/// `x'`, with as many primes as it takes to be new.
pub(super) fn fresh_name(x: Name, names: &mut Names) -> Name {
    let mut text = names.text(x).to_owned();
    while names.find(&text).is_some() {
        text.push('\'');
    }
    names.intern(&text)
}

/// Any words side by side are a term, so without a λ a text is more likely a faulty While program.
pub(super) fn resemblance(source: &str) -> Resemblance {
    let mut last_three = [Token::Unknown; 3];
    for Lexed { token, .. } in tokens(source) {
        last_three = [last_three[1], last_three[2], token];
        match last_three {
            // After an assignment, `λx` is more likely the name of a variable.
            [_, _, Token::Assign] => break,
            [Token::Lambda, Token::Name, Token::Dot | Token::Comma | Token::Name | Token::Arrow] => {
                return Resemblance::Evident;
            }
            _ => {}
        }
    }
    Resemblance::Unlike
}

/// What a syntax error says.
fn word(slip: &Slip<'_>) -> Wording {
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
    Wording { wanted, help }
}

/// What the actions of `grammars/lambda.lalrpop` call.
pub(crate) struct Builder<'s> {
    source: &'s str,
    options: &'s ParseOptions,
    names: Names,
    numerals: Numerals,
    /// The parameters in scope, from the outside in.
    binders: Vec<(Name, Span)>,
    /// For each name that has been met, its positions in `binders`.
    levels: FxHashMap<Name, Vec<usize>>,
    /// The free variables, in the order in which they first occur.
    free: IndexSet<Name>,
    warnings: Vec<Diagnostic>,
}

impl<'s> Builder<'s> {
    fn new(source: &'s str, options: &'s ParseOptions) -> Self {
        Builder {
            source,
            options,
            names: Names::default(),
            numerals: Numerals::default(),
            binders: Vec::new(),
            levels: FxHashMap::default(),
            free: IndexSet::new(),
            warnings: Vec::new(),
        }
    }

    fn name(&mut self, word: Span) -> Name {
        self.names.intern(&spelling(word.text(self.source)))
    }

    /// The position in `binders` of the innermost parameter called `x`.
    fn level(&self, x: Name) -> Option<usize> {
        self.levels.get(&x)?.last().copied()
    }

    /// Brings the parameter at `word` into scope.
    fn bind(&mut self, word: Span) {
        let x = self.name(word);
        self.levels.entry(x).or_default().push(self.binders.len());
        self.binders.push((x, word));
    }

    /// Closes the scope of the last `count` parameters, with a λ for each.
    fn abstraction(&mut self, start: u32, count: usize, mut body: Term) -> Term {
        let parameters = self.binders.split_off(self.binders.len() - count);
        for (position, (x, word)) in parameters.into_iter().enumerate().rev() {
            self.levels.entry(x).or_default().pop();
            // In `λa,b.t`, the outer function starts at the `λ`, and the inner one at `b`.
            let start = if position == 0 { start } else { word.start };
            let place = Span::new(start, body.place().end);
            body = Term::lambda((x, self.names.text(x)), body, place);
        }
        body
    }

    fn variable(&mut self, word: Span) -> Term {
        let x = self.name(word);
        if let Some(level) = self.level(x) {
            let lambdas_between = self.binders.len() - 1 - level;
            return Term::leaf(Shape::Bound(lambdas_between as u32), word);
        }

        let is_first_occurrence = self.free.insert(x);
        if is_first_occurrence && self.warnings.len() < MOST_DIAGNOSTICS {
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
        if letters.iter().all(is_bound) {
            return warning.help(format!("for an application, write `{}`", letters.join(" ")));
        }
        warning
    }

    /// The constant from `start` to `end`, which is negative if its `digits` start later.
    fn number(&mut self, start: u32, digits: u32, end: u32) -> Term {
        let place = Span::new(start, end);
        let n = self.numerals.read(self.source, place, digits, self.options);
        Term::leaf(Shape::Number(n), place)
    }
}
