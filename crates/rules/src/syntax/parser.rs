//! Reading a phrase by the forms of a grammar.
//!
//! At each place every form is tried, and the longest reading wins. What has been read at a place is remembered, so
//! trying many forms stays cheap. An infix form then goes on from the phrase before it, if it binds tightly enough.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;
use whilst_core::{Diagnostic, Limit, ParseOptions, Precedence, Span, deep};
use whilst_syntax::print::Level;

use super::built_in::is_operation;
use super::form::{Construct, Form, Hole, Item, Sort, Wanted};
use super::grammar::Grammar;
use super::scanner::{Mode, Position, Scanner, span};
use super::spellings::Operator;
use super::tree::Syntax;

/// A phrase that has been read.
#[derive(Clone)]
pub(crate) struct Parsed {
    pub(crate) syntax: Syntax,
    pub(crate) end: Position,
    /// The level of its outermost form, if that is infix.
    level: Level,
    /// If it ends with a hole: the reach of that. The hole would have taken any operator that is so tight.
    open_to: Option<Level>,
}

impl Parsed {
    /// A phrase that nothing can join from the right.
    pub(super) fn closed(syntax: Syntax, end: Position) -> Parsed {
        Parsed { syntax, end, level: Level::Atom, open_to: None }
    }
}

pub(crate) struct Parser<'t> {
    pub(crate) grammar: &'static Grammar,
    pub(crate) scanner: Scanner<'t>,
    pub(crate) mode: Mode,
    pub(super) options: &'t ParseOptions,
    /// The operator that the words `op` and `rel` stand for.
    pub(crate) operator: Option<Operator>,
    /// The words that cannot be variables, in lower case.
    pub(super) reserved: BTreeSet<String>,
    /// The closing words that the program uses, such as `od`.
    pub(super) closers: Vec<&'static str>,
    pub(super) warnings: Vec<Diagnostic>,
    /// The errors of phrases that can be read, and that the settings do not allow.
    pub(super) refusals: Vec<Diagnostic>,
    /// The limit that ended all reading, and where.
    pub(crate) limit: Option<(Limit, Span)>,
    /// Whether a form of the course's own has been read anywhere.
    pub(super) has_met_own_form: bool,
    depth: u64,
    read: FxHashMap<(Position, Wanted, u8), Option<Parsed>>,
}

impl<'t> Parser<'t> {
    pub(crate) fn new(
        grammar: &'static Grammar,
        text: &'t str,
        mode: Mode,
        options: &'t ParseOptions,
    ) -> Parser<'t> {
        let mut parser = Parser {
            grammar,
            scanner: Scanner::new(text),
            mode,
            options,
            operator: None,
            reserved: BTreeSet::new(),
            closers: Vec::new(),
            warnings: Vec::new(),
            refusals: Vec::new(),
            limit: None,
            has_met_own_form: false,
            depth: 0,
            read: FxHashMap::default(),
        };
        parser.reserve_keywords();
        parser
    }

    /// The longest phrase of any sort that starts at `at`.
    pub(crate) fn any_phrase(&mut self, at: Position) -> Option<Parsed> {
        let statement = self.phrase(at, Wanted::Statement, Level::Sequence);
        let expression = self.phrase(at, Wanted::Expression, Level::Sequence);
        // Of two that are as long, the last wins. So `x = 1` is a comparison.
        statement.into_iter().chain(expression).max_by_key(|parsed| parsed.end)
    }

    /// The phrase at `at`, with all the infix forms that are at least as tight as `reach`. Its sort is not checked.
    pub(crate) fn phrase(&mut self, at: Position, wanted: Wanted, reach: Level) -> Option<Parsed> {
        let at = self.scanner.skip(at);
        let wanted = if self.grammar.has_values { Wanted::Statement } else { wanted };
        let key = (at, wanted, reach as u8);
        if let Some(known) = self.read.get(&key) {
            return known.clone();
        }
        // A form that leads back here without a token on the way finds nothing, and does not loop.
        self.read.insert(key, None);
        let parsed = self.nested(at, |parser| {
            if wanted == Wanted::Statement && reach == Level::Sequence {
                parser.sequence(at)
            } else {
                parser.operations(at, wanted, reach)
            }
        });
        self.read.insert(key, parsed.clone());
        parsed
    }

    /// Reads something that stands inside something else, within the limit on nesting.
    pub(crate) fn nested<T>(&mut self, at: Position, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        /// One level of a program is a sequence, a statement in it, and a hole of that.
        const CALLS_PER_LEVEL: u64 = 3;
        if self.depth / CALLS_PER_LEVEL > self.options.limits.nesting {
            self.limit.get_or_insert((Limit::Nesting, span(at, at)));
        }
        if self.limit.is_some() {
            return None;
        }
        self.depth += 1;
        let result = deep(|| read(self));
        self.depth -= 1;
        result
    }

    fn operations(&mut self, at: Position, wanted: Wanted, reach: Level) -> Option<Parsed> {
        let mut left = self.operand(at, wanted)?;
        while let Some(longer) = self.longest_form(at, Some(&left), wanted, reach) {
            left = longer;
        }
        Some(left)
    }

    /// A phrase that does not start with another of its own kind.
    fn operand(&mut self, at: Position, wanted: Wanted) -> Option<Parsed> {
        let by_form = self.longest_form(at, None, wanted, Level::Sequence);
        let leaf = self.leaf(at, wanted);
        let group = self.group(at, wanted);
        let longest = [by_form, group, leaf].into_iter().flatten().max_by_key(|parsed| parsed.end);
        if longest.is_none() {
            let what = if self.grammar.has_values { Wanted::Expression } else { wanted };
            self.scanner.miss(at, what.in_words());
        }
        longest
    }

    /// The longest of the forms that start at `start`: the infix ones if there is a `left` operand, and else the others.
    fn longest_form(
        &mut self,
        start: Position,
        left: Option<&Parsed>,
        wanted: Wanted,
        reach: Level,
    ) -> Option<Parsed> {
        let grammar = self.grammar;
        let mut best: Option<Parsed> = None;
        for spelling in &grammar.spellings {
            let construct = &grammar.constructs[spelling.construct];
            let form = &spelling.form;
            let is_hidden = construct.is_own() && self.mode == Mode::BuiltIn;
            if is_hidden || !self.are_alike(wanted, construct.sort) {
                continue;
            }
            let is_infix =
                form.first_phrase().is_some_and(|hole| self.are_alike(hole.wanted, construct.sort));
            let fits = match left {
                Some(left) => is_infix && self.may_follow(left, construct, form, reach),
                None => !is_infix,
            };
            if !fits {
                continue;
            }
            let Some(parsed) = self.form(start, left, construct, form) else { continue };
            self.has_met_own_form |= construct.is_own();

            // The built-in forms come first, so a form of the course's own must beat one that is just as long.
            let wins_a_tie =
                construct.is_own() && (self.mode == Mode::Rule || self.fits(&parsed.syntax, wanted));
            if best
                .as_ref()
                .is_none_or(|best| parsed.end > best.end || (parsed.end == best.end && wins_a_tie))
            {
                best = Some(parsed);
            }
        }
        best
    }

    /// Whether both are statements or both expressions, and so are read by one grammar.
    fn are_alike(&self, wanted: Wanted, sort: Sort) -> bool {
        self.grammar.has_values || (wanted == Wanted::Statement) == (sort == Sort::Statement)
    }

    pub(super) fn fits(&self, syntax: &Syntax, wanted: Wanted) -> bool {
        match syntax.sort() {
            _ if self.grammar.has_values => true,
            Some(sort) => wanted.takes(sort),
            None => wanted != Wanted::Statement,
        }
    }

    /// Without precedence, all the operators of expression WHILE have one level and group to the right.
    fn is_without_precedence(&self, construct: &Construct) -> bool {
        self.grammar.has_values
            && self.options.settings.precedence == Precedence::None
            && is_operation(construct)
    }

    fn may_follow(&self, left: &Parsed, construct: &Construct, form: &Form, reach: Level) -> bool {
        let Some(first) = form.first_phrase() else { return false };
        form.level >= reach
            && (left.level >= first.reach || self.is_without_precedence(construct))
            && left.open_to.is_none_or(|taken| form.level < taken)
            && self.fits(&left.syntax, first.wanted)
    }

    /// Reads one form from `start`. Its first hole is filled already if there is a `left` operand.
    pub(super) fn form(
        &mut self,
        start: Position,
        left: Option<&Parsed>,
        construct: &'static Construct,
        form: &Form,
    ) -> Option<Parsed> {
        let mut parts: Vec<Syntax> = Vec::new();
        let mut at = start;
        let mut items = &form.items[..];
        if let Some(left) = left {
            parts.push(left.syntax.clone());
            at = left.end;
            items = &items[1..];
        }

        let mut open_to: Option<Level> = None;
        let closers = self.closers_of(construct, form);
        for (index, item) in items.iter().enumerate() {
            match item {
                Item::Space => {}
                Item::Token { text, spellings } => {
                    // No error lists all the tokens with which a phrase could start or go on.
                    let is_telling = at != left.map_or(start, |left| left.end) && parts.len() + index > 1;
                    let follows_statement = left.is_none()
                        && parts.last().is_some_and(|part| part.sort() == Some(Sort::Statement));
                    let end = self.token(at, text, spellings, construct, follows_statement);
                    if end.is_none() && is_telling {
                        self.scanner.miss(at, &format!("`{text}`"));
                    }
                    at = end?;
                    open_to = None;
                }
                Item::Hole(hole) => {
                    let mut hole = *hole;
                    if self.is_without_precedence(construct) {
                        hole.reach = Level::Or;
                    }
                    let is_last = index + 1 == items.len();
                    let is_body = hole.reach == Level::Open
                        && index > 1
                        && (hole.wanted == Wanted::Statement || is_last);
                    let part = if construct.declares && is_last {
                        self.contents(at)?
                    } else if hole.ends_at_choice {
                        self.nested(at, |parser| parser.sequence_without_choice(at))?
                    } else if is_body && self.are_alike(hole.wanted, Sort::Statement) {
                        self.body(at, start, &closers, is_last)?
                    } else {
                        self.hole(at, hole)?
                    };
                    let can_join = hole.wanted.is_phrase() && self.are_alike(hole.wanted, construct.sort);
                    open_to = can_join.then_some(hole.reach);
                    at = part.end;
                    parts.push(part.syntax);
                }
            }
        }
        if self.ends_in_closer(at, &closers) {
            open_to = None;
        }
        let level = if left.is_some() { form.level } else { Level::Atom };
        Some(Parsed { syntax: Syntax::form(construct, parts, span(start, at)), end: at, level, open_to })
    }

    /// Where a token of a form ends. Some may be left out, or typed in another way.
    fn token(
        &mut self,
        at: Position,
        text: &str,
        spellings: &[String],
        construct: &Construct,
        follows_statement: bool,
    ) -> Option<Position> {
        if let Some(end) = self.scanner.peek_any(at, spellings) {
            return Some(end);
        }
        if self.operator.is_some_and(|operator| spellings.iter().any(|own| own == operator.symbol())) {
            return self.scanner.peek_any(at, &["op", "rel"]);
        }
        if follows_statement
            && let Some(after) = self.scanner.peek(at, ";")
            && let Some(end) = self.scanner.peek_any(after, spellings)
        {
            return Some(end);
        }
        if self.mode != Mode::Program {
            return None;
        }
        let opens_block = self.scanner.peek_any(at, &["{", "begin"]).is_some();
        match text {
            ":=" if !self.grammar.has_values && construct.sort == Sort::Statement => {
                self.scanner.peek(at, "=")
            }
            "do" | "then" | "is" if at > 0 && construct.form.tokens().next() != Some(text) => {
                (opens_block || self.scanner.text[..at].ends_with(')')).then_some(at)
            }
            _ => None,
        }
    }

    /// What fills a hole, if it is of the right sort.
    pub(super) fn hole(&mut self, at: Position, hole: Hole) -> Option<Parsed> {
        let parsed = match hole.wanted {
            Wanted::Name | Wanted::Callee | Wanted::Heading | Wanted::Constant => {
                return self.simple(at, hole.wanted);
            }
            Wanted::List => return self.list(at),
            wanted => self.phrase(at, wanted, hole.reach)?,
        };
        if !self.fits(&parsed.syntax, hole.wanted) {
            let error =
                Diagnostic::error(format!("expected {} here", hole.wanted.in_words()), parsed.syntax.span);
            self.scanner.object(error.label("this is of another sort"));
            return None;
        }
        Some(parsed)
    }
}
