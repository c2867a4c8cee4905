//! Reading the smallest phrases: names, constants, metavariables and the headings of procedures.

use whilst_core::signature::Kind;
use whilst_core::{Diagnostic, Int, Limit, Text, Value};
use whilst_syntax::print::Level;
use whilst_syntax::{Literals, spelling};

use super::form::{Hole, Item, Wanted};
use super::metavariable::{Class, Metavariable};
use super::parser::{Parsed, Parser};
use super::scanner::{Mode, Position, span, word_length};
use super::spellings::{ASSIGN, END_IF, END_LOOP, FALSE, MINUS, TRUE};
use super::tree::{Heading, Node, Parameter, Syntax};

/// No program may have a variable with one of these names.
const ALWAYS_RESERVED: [&str; 8] = ["skip", "if", "then", "else", "while", "do", "true", "false"];

/// Keywords that no form has.
const OTHER_KEYWORDS: [&str; 4] = ["begin", "end", "tt", "ff"];

/// A decimal digit is worth more than this many bits.
const BITS_PER_DIGIT: u64 = 3;

impl Parser<'_> {
    /// The words of all forms become keywords, except those that the program assigns or is given.
    pub(super) fn reserve_keywords(&mut self) {
        for construct in &self.grammar.constructs {
            for item in &construct.form.items {
                if let Item::Token { spellings, .. } = item {
                    self.reserved.extend(spellings.iter().map(|word| word.to_lowercase()));
                }
            }
        }
        let others = OTHER_KEYWORDS.iter().chain(END_IF).chain(END_LOOP);
        self.reserved.extend(others.map(|&word| word.to_owned()));

        if self.mode == Mode::Program {
            for (word, end) in self.scanner.words() {
                if self.scanner.peek_any(end, ASSIGN).is_some() || self.options.given.contains(word) {
                    self.reserved.remove(&word.to_lowercase());
                }
            }
        }
        self.reserved.extend(ALWAYS_RESERVED.map(str::to_owned));
        self.find_closers();
    }

    /// A name, a constant, a metavariable or a calculation.
    pub(super) fn leaf(&mut self, at: Position, wanted: Wanted) -> Option<Parsed> {
        if let Some((metavariable, end)) = self.metavariable(at)
            && (metavariable.class.is_term() || metavariable.class.is_value())
        {
            let is_statement = metavariable.class == Class::Statement;
            if !self.grammar.has_values && is_statement != (wanted == Wanted::Statement) {
                return None;
            }
            return Some(self.node(Node::Metavariable(metavariable), at, end));
        }
        if wanted == Wanted::Statement && !self.grammar.has_values {
            return None;
        }
        if self.mode != Mode::Program
            && let Some((calculation, end)) = self.meaning_or_read(at)
        {
            return Some(self.node(Node::Calculation(calculation), at, end));
        }
        if let Some((value, end)) = self.constant(at) {
            return Some(self.node(Node::Constant(value), at, end));
        }
        self.name(at)
    }

    fn node(&self, node: Node, at: Position, end: Position) -> Parsed {
        Parsed::closed(Syntax::new(node, span(self.scanner.skip(at), end)), end)
    }

    /// The metavariable that comes next in a rule, and where it ends.
    pub(crate) fn metavariable(&self, at: Position) -> Option<(Metavariable, Position)> {
        if self.mode == Mode::Program {
            return None;
        }
        let start = self.scanner.skip(at);
        let word = self.scanner.word(start);
        let end = start + word.len();
        Some((Metavariable::read(&spelling(word), span(start, end))?, end))
    }

    /// A numeral with any sign, a truth value or a string.
    pub(super) fn constant(&mut self, at: Position) -> Option<(Value, Position)> {
        for (truth, spellings) in [(true, TRUE), (false, FALSE)] {
            if let Some(end) = self.scanner.peek_any(at, spellings)
                && self.reserved.contains(&self.scanner.word(at).to_lowercase())
            {
                return Some((Value::Bool(truth), end));
            }
        }
        let start = self.scanner.skip(at);
        if !self.grammar.has_values
            && let Some((text, length)) = Text::quoted(self.scanner.rest(start))
        {
            return Some((Value::Text(text), start + length));
        }

        let sign = self.scanner.peek_any(start, MINUS);
        let digits_start = self.scanner.skip(sign.unwrap_or(start));
        let rest = self.scanner.rest(digits_start);
        let digits = &rest[..rest.find(|c: char| !c.is_ascii_digit()).unwrap_or(rest.len())];
        let end = digits_start + digits.len();
        if digits.len() as u64 > self.options.limits.integer_bits / BITS_PER_DIGIT + 1 {
            self.limit.get_or_insert((Limit::IntegerBits, span(start, end)));
            return None;
        }
        let magnitude = Int::parse(digits)?;
        let number = if sign.is_some() { -&magnitude } else { magnitude };
        if self.mode == Mode::Program
            && let Some(refusal) = Literals::refusal(&number, span(start, end), self.options)
        {
            self.refusals.push(refusal);
        }
        Some((Value::Int(number), end))
    }

    /// A variable of the program, or in a rule also a metavariable for one.
    pub(crate) fn name(&mut self, at: Position) -> Option<Parsed> {
        if let Some((metavariable, end)) = self.metavariable(at) {
            return (metavariable.class == Class::Name)
                .then(|| self.node(Node::Metavariable(metavariable), at, end));
        }
        let start = self.scanner.skip(at);
        // The built-in rules name the input and the output as `@in` and `@out`.
        let stream = self.scanner.peek(start, "@").filter(|_| self.mode == Mode::BuiltIn);
        let word = self.scanner.word(stream.unwrap_or(start));
        let mut end = stream.unwrap_or(start) + word.len();
        let name = spelling(&self.scanner.text[start..end]).into_owned();
        if word.is_empty() || self.reserved.contains(&name.to_lowercase()) {
            return None;
        }
        if self.mode == Mode::Rule && word.chars().filter(|c| c.is_alphabetic()).count() == 1 {
            let error = Diagnostic::error(format!("`{word}` is no metavariable"), span(start, end)).help(
                "statements are S and c, expressions a, b and e, names x, y and z, integers n, m and k, and states s",
            );
            self.scanner.object(error);
            return None;
        }

        let mut location: Option<u32> = None;
        if self.options.locations
            && let Some(after) = self.scanner.text[end..].strip_prefix('@')
        {
            let digits = &after[..after.find(|c: char| !c.is_ascii_digit()).unwrap_or(after.len())];
            location = Some(digits.parse().ok()?);
            end += "@".len() + digits.len();
        }
        Some(self.node(Node::Name(name, location), start, end))
    }

    /// What fills a hole that takes no phrase.
    pub(super) fn simple(&mut self, at: Position, wanted: Wanted) -> Option<Parsed> {
        let parsed = match wanted {
            Wanted::Name => self.name(at),
            Wanted::Constant if self.mode == Mode::Program => {
                self.constant(at).map(|(value, end)| self.node(Node::Constant(value), at, end))
            }
            Wanted::Constant => self
                .sum(at)
                .map(|(calculation, end)| Parsed::closed(calculation.into_syntax(span(at, end)), end)),
            _ => self.procedure(at, wanted),
        };
        // A form that starts with a name is tried at every place, and no error should mention that.
        if parsed.is_none() && self.follows_keyword(at) {
            self.scanner.miss(at, wanted.in_words());
        }
        parsed
    }

    fn follows_keyword(&self, at: Position) -> bool {
        !self.scanner.text[..at].ends_with(char::is_whitespace) && at > 0
    }

    fn procedure(&mut self, at: Position, wanted: Wanted) -> Option<Parsed> {
        let start = self.scanner.skip(at);
        let rest = self.scanner.rest(start);
        let mut length = word_length(rest);
        if wanted == Wanted::Heading && self.scanner.peek(start + length, "(").is_some() {
            length = rest.find(')')? + ")".len();
        }
        Some(self.node(Node::Heading(heading(&rest[..length])?), start, start + length))
    }

    /// Expressions or strings with commas between, as one phrase. In a call, `;` may stand before the results.
    pub(super) fn list(&mut self, at: Position) -> Option<Parsed> {
        let mut list = self.phrase(at, Wanted::List, Level::Open)?;
        let is_in_call = self.scanner.text[..at].ends_with('(');
        let separators: &[&str] = if is_in_call { &[",", ";"] } else { &[","] };
        while let Some(after) = self.scanner.peek_any(list.end, separators)
            && let Some(next) =
                self.hole(after, Hole::new(Wanted::Expression, Level::Open)).or_else(|| self.string(after))
        {
            let whole = list.syntax.span.to(next.syntax.span);
            let pair =
                Syntax::form(self.grammar.construct(Kind::List), vec![list.syntax, next.syntax], whole);
            list = Parsed::closed(pair, next.end);
        }
        Some(list)
    }

    fn string(&mut self, at: Position) -> Option<Parsed> {
        let (value, end) = self.constant(at)?;
        Some(self.node(Node::Constant(value), at, end))
    }
}

/// Reads `p`, `p(val x, res r)` or `p(x; r)`.
pub(crate) fn heading(text: &str) -> Option<Heading> {
    let is_word = |text: &str| !text.is_empty() && word_length(text) == text.len();
    let (name, list) = text.split_once('(').unwrap_or((text, ""));
    let mut heading = Heading { name: spelling(name.trim()).into_owned(), parameters: Vec::new() };
    let mut is_result = false;
    for word in list.trim_end_matches(')').replace(';', " res ").split([' ', ',', '\n', '\t']) {
        match word {
            "" => {}
            "val" => is_result = false,
            "res" => is_result = true,
            _ if is_word(word) => {
                heading.parameters.push(Parameter { name: spelling(word).into_owned(), is_result })
            }
            _ => return None,
        }
    }
    is_word(name.trim()).then_some(heading)
}
