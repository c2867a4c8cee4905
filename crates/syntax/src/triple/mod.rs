//! What a Hoare triple says about its program: assertions, invariants, variants and functions.
//!
//! These are cut out of the tokens, and each is read on its own. What is left is a program like any other.

mod groups;
mod layout;
mod words;

use whilst_core::{Diagnostic, ParseError, ParseOptions, Span};

use crate::attempt::Attempt;
use crate::layout::indent::Indent;
use crate::sugar::SUPERSCRIPTS;
use crate::token::{Kind, Token};
use crate::{Form, Style, check_depth, lexer, spelling};
use groups::Groups;
use words::ARROWS;
pub use words::Role;

/// One thing that is said about the program.
#[derive(Clone, Debug)]
pub struct Annotation {
    /// What it is.
    pub role: Role,
    /// All of its text.
    pub span: Span,
    /// What it says, for the grammar of assertions.
    pub tokens: Vec<(u32, Kind, u32)>,
    /// Where the statement before it ends; or, in a header, where a token of that header starts.
    pub after: Option<u32>,
    /// Where the statement after it starts.
    pub before: Option<u32>,
    /// Whether an arrow joins it to the assertion before it.
    pub is_consequence: bool,
}

/// All that a triple says.
#[derive(Debug, Default)]
pub struct Annotations {
    /// In the order of the text.
    pub all: Vec<Annotation>,
    /// Whether the precondition stands in square brackets.
    pub is_total: bool,
    /// Each stretch of annotations, and whether it stands for a `;`.
    gaps: Vec<(Span, bool)>,
}

fn tokens_of(source: &str, options: &ParseOptions) -> Vec<Token> {
    let attempt = Attempt::last_allowed(Style::Statements, options);
    let comments = Form::Triple.comments(options.settings.comments);
    let (mut tokens, _) = lexer::lex(source, comments, attempt);
    crate::words::classify(&mut tokens, source, Style::Statements, options);
    // A triple may be set as a sentence.
    tokens.pop_if(|last| matches!(last.span.text(source), ";" | "."));
    if attempt == Attempt::Second {
        mark_ends_of_statements(&mut tokens, source);
    }
    tokens
}

/// `x++`, `x--` and `[S]¹` end a statement, so an assertion may follow. The passes that know them come later.
fn mark_ends_of_statements(tokens: &mut [Token], source: &str) {
    for index in 1..tokens.len() {
        let (token, next) = (tokens[index - 1], tokens[index].span.text(source));
        if !matches!(next, "{" | "[" | "⦇" | "⦃" | ";") {
            continue;
        }
        let before = &source[..token.span.end as usize];
        let label = before.trim_end_matches(|c| SUPERSCRIPTS.contains(c));
        let is_label = label.len() < before.len() && label.ends_with(']') && next != "[";
        if before.ends_with("++") || before.ends_with("--") || is_label {
            // Any kind will do that can end a statement.
            tokens[index - 1].kind = Kind::Hole;
        }
    }
}

/// If `source` is evidently meant as a triple, with or without errors: the place of its first bracket.
///
/// It opens with an assertion. Since `{x = 1}` may also be an assignment in braces, it must besides end with one,
/// or go straight on to a program that writes its assignments with `:=`.
pub fn evident_start(source: &str, options: &ParseOptions) -> Option<Span> {
    // Every program is asked this, so most are spared a further pass over their tokens.
    let start = lexer::start_of_code(source, Form::Triple.comments(options.settings.comments))?;
    let code = &source[start as usize..];
    if code.starts_with(char::is_alphabetic) && !code.starts_with("function") {
        return None;
    }
    let tokens = tokens_of(source, options);
    let mut finder =
        Finder { groups: Groups::new(&tokens, source), at: 0, header: None, found: Annotations::default() };
    finder.preamble();
    let groups = &finder.groups;
    let formula = |start: usize| groups.at(start).filter(|group| groups.may_be_formula(group));
    let first = formula(finder.at)?;
    let ends_text = |start: &usize| groups.at(*start).is_some_and(|group| group.end == tokens.len());
    let is_evident = match (first.end..tokens.len()).find(ends_text).and_then(formula) {
        Some(last) => groups.is_claim(&first) || groups.is_claim(&last),
        None => {
            let rest = &tokens[first.end..];
            let goes_straight_on = rest.first().is_some_and(|next| next.kind != Kind::Semicolon);
            groups.is_claim(&first) && goes_straight_on && rest.iter().any(|token| token.kind == Kind::Assign)
        }
    };
    is_evident.then(|| tokens[finder.at].span)
}

/// The first `{x = 1}` that stands among statements which assign with `:=`. It runs as an assignment, but it is
/// more likely an assertion.
pub fn stray_assertion(source: &str, options: &ParseOptions) -> Option<Span> {
    if !source.contains('{') || !source.contains(":=") {
        return None;
    }
    let tokens = tokens_of(source, options);
    let groups = Groups::new(&tokens, source);
    for (index, token) in tokens.iter().enumerate() {
        let previous = index.checked_sub(1).and_then(|before| groups.kind(before));
        if token.kind == Kind::OpenBrace
            && let Some(group) = groups.at(index)
            && groups.is_claim(&group)
            && groups.kind(group.inside.start + 1) == Some(Kind::EqualSign)
            && groups.is_assertion(&group, previous).is_ok_and(|is_assertion| is_assertion)
        {
            return Some(token.span);
        }
    }
    None
}

impl Annotations {
    /// Finds the annotations of a triple.
    pub fn of(source: &str, options: &ParseOptions) -> Result<Annotations, ParseError> {
        let tokens = tokens_of(source, options);
        let groups = Groups::new(&tokens, source);
        let mut finder = Finder { groups, at: 0, header: None, found: Annotations::default() };
        finder.find().map_err(|error| ParseError::Invalid(vec![*error]))?;
        for annotation in &finder.found.all {
            let nestings =
                annotation.tokens.iter().map(|&(start, kind, end)| (kind.nesting(), Span::new(start, end)));
            check_depth(nestings.filter_map(|(nesting, span)| Some((nesting?, span))), &options.limits)?;
        }
        Ok(finder.found)
    }

    /// Leaves the program alone in its `tokens`.
    pub(crate) fn cut_out_of(&self, tokens: &mut Vec<Token>) {
        if self.gaps.is_empty() {
            return;
        }
        let (mut gaps, mut kept) = (self.gaps.iter().peekable(), Vec::new());
        for token in tokens.drain(..) {
            while let Some(&(gap, separates)) = gaps.next_if(|(gap, _)| gap.end <= token.span.start) {
                kept.extend(separates.then(|| Token::new(Kind::Semicolon, gap.before())));
            }
            if gaps.peek().is_none_or(|(gap, _)| token.span.start < gap.start) {
                kept.push(token);
            }
        }
        *tokens = kept;
    }
}

impl Annotation {
    /// What it says, in a form that is equal for two annotations that differ only in layout and spelling.
    pub fn content(&self, source: &str) -> String {
        let word = |&(start, kind, end): &(u32, Kind, u32)| match kind {
            Kind::Name | Kind::Number | Kind::Raised => {
                spelling(Span::new(start, end).text(source)).into_owned()
            }
            _ => format!("<{kind:?}>"),
        };
        self.tokens.iter().map(word).collect::<Vec<String>>().join(" ")
    }

    /// The same for `fmt` to write.
    pub(crate) fn layout(&self, source: &str, ascii: bool) -> layout::Layout {
        layout::of(self.role, &self.tokens, source, ascii)
    }

    /// If it starts a line: whether it is further right than the line that holds `header`.
    pub fn is_indented_under(&self, header: Span, source: &str) -> Option<bool> {
        let own = Indent::line(source, self.span);
        let starts_line = own == Indent::column(source, self.span);
        own.exceeds(Indent::line(source, header)).filter(|_| starts_line)
    }
}

type Found<T> = Result<T, Box<Diagnostic>>;

struct Finder<'a> {
    groups: Groups<'a>,
    at: usize,
    /// The keyword of the loop whose header is being read.
    header: Option<Kind>,
    found: Annotations,
}

impl Finder<'_> {
    fn find(&mut self) -> Found<()> {
        let tokens = self.groups.tokens;
        self.preamble();
        let lacks = |part: &str, place: Span| {
            let error = Diagnostic::error(format!("the triple has no {part}"), place);
            Box::new(error.help("write an assertion in braces at each end: `{x = 1} x := x + 1 {x = 2}`"))
        };
        let (first, last) = (tokens.get(self.at), tokens.last().map_or(Span::default(), |last| last.span));
        let precondition = self.groups.at(self.at);
        let precondition =
            precondition.ok_or_else(|| lacks("precondition", first.map_or(last, |first| first.span)))?;
        self.found.is_total = precondition.is_square;
        self.add(Role::Assertion, precondition.inside, precondition.end);
        let mut stretch = (0, self.found.all.len());
        // A condition may have a statement in brackets.
        let (mut depth, mut header_depth): (isize, isize) = (0, 0);
        loop {
            while self.annotation(stretch.0)? {}
            if stretch.0 < self.at {
                self.close_gap(stretch)?;
            }
            let Some(token) = tokens.get(self.at) else { break };
            depth += isize::from(token.kind == Kind::OpenParen) - isize::from(token.kind == Kind::CloseParen);
            if matches!(token.kind, Kind::While | Kind::For | Kind::Until) {
                header_depth = depth;
            }
            self.header = match token.kind {
                Kind::While | Kind::For | Kind::Until => Some(token.kind),
                Kind::Assign | Kind::Semicolon if self.header == Some(Kind::For) || depth > header_depth => {
                    self.header
                }
                Kind::Assign | Kind::Semicolon | Kind::Do | Kind::OpenBrace | Kind::If | Kind::Else => None,
                _ => self.header,
            };
            self.at += 1;
            stretch = (self.at, self.found.all.len());
        }
        let assertions = self.found.all.iter().filter(|annotation| annotation.role == Role::Assertion);
        let ends_with_one = |end: &Annotation| end.role == Role::Assertion && end.span.end == last.end;
        if assertions.count() < 2 || !self.found.all.last().is_some_and(ends_with_one) {
            return Err(lacks("postcondition", last.after()));
        }
        Ok(())
    }

    /// The functions, and a turnstile.
    fn preamble(&mut self) {
        let is_function = |finder: &Self, index: usize| finder.groups.text(index) == "function";
        while is_function(self, self.at) {
            let is_end = |&index: &usize| is_function(self, index) || self.groups.at(index).is_some();
            let end =
                (self.at + 1..self.groups.tokens.len()).find(is_end).unwrap_or(self.groups.tokens.len());
            let has_separator = self.groups.kind(end - 1) == Some(Kind::Semicolon);
            self.add(Role::Function, self.at + 1..end - usize::from(has_separator), end);
        }
        self.at += self.groups.spelt(self.at, &["⊢", "⊨", "|-", "|="]).unwrap_or(0);
    }

    /// Takes the next annotation of the stretch that begins at `start`, if there is one.
    fn annotation(&mut self, start: usize) -> Found<bool> {
        let follows_one = start < self.at;
        let previous = start.checked_sub(1).and_then(|index| self.groups.kind(index));
        let in_header = self.header.is_some() && previous.is_some_and(Kind::can_end);
        let role = words::role(self.groups.text(self.at)).filter(|_| in_header || previous == Some(Kind::Do));
        if let Some((role, (inside, end))) =
            role.zip(role.and_then(|_| self.groups.clause(self.at + 1, in_header)))
        {
            self.add(role, inside, end);
            return Ok(true);
        }
        let arrow = self.groups.spelt(self.at, ARROWS).filter(|_| follows_one).unwrap_or(0);
        let Some(group) = self.groups.at(self.at + arrow) else { return Ok(false) };
        let is_last = group.end == self.groups.tokens.len();
        if !is_last && arrow == 0 && !self.groups.is_assertion(&group, previous.filter(|_| !follows_one))? {
            return Ok(false);
        }
        // Gordon writes `while b do {I} [V] S`.
        let is_variant = group.is_square
            && previous == Some(Kind::Do)
            && follows_one
            && self.groups.kind(self.at - 1) == Some(Kind::CloseBrace);
        self.at += arrow;
        self.add(if is_variant { Role::Variant } else { Role::Assertion }, group.inside, group.end);
        self.found.all.last_mut().into_iter().for_each(|added| added.is_consequence = arrow > 0);
        Ok(true)
    }

    /// Takes the tokens up to `end`, of which those `inside` say something.
    fn add(&mut self, role: Role, inside: std::ops::Range<usize>, end: usize) {
        let (tokens, source) = (self.groups.tokens, self.groups.source);
        let span = tokens[self.at].span.to(tokens[end - 1].span);
        let tokens = words::for_grammar(role, &tokens[inside], span, source);
        self.found.all.push(Annotation {
            role,
            span,
            tokens,
            after: None,
            before: None,
            is_consequence: false,
        });
        self.at = end;
    }

    /// Says where the annotations from number `first` on stand. They are the tokens from `start` up to here.
    fn close_gap(&mut self, (start, first): (usize, usize)) -> Found<()> {
        let tokens = self.groups.tokens;
        let (previous, next) = (tokens[..start].last(), tokens.get(self.at));
        let follows_operand = previous.is_some_and(|previous| previous.kind.can_end());
        let in_header = follows_operand
            && matches!(self.header, Some(Kind::While | Kind::For))
            && next.is_some_and(|next| matches!(next.kind, Kind::Do | Kind::OpenBrace));
        let statement_before = tokens[..start].iter().rfind(|token| token.kind != Kind::Semicolon);
        let after = statement_before.filter(|token| token.kind.can_end()).map(|token| token.span.end);
        // Later passes tell that a `[` opens a statement with a label, and that a `do` opens a loop.
        let starts_statement = |next: &&Token| {
            next.kind.only_starts()
                || next.span.text(self.groups.source) == "["
                || (next.kind == Kind::Do && !in_header)
        };
        let before = next.filter(starts_statement).map(|next| next.span.start);
        let ends_statement = |next: &Token| {
            use Kind::*;
            next.kind.ends_sequence() || matches!(next.kind, Semicolon | Choice | OrWord | Par | DoubleBar)
        };
        for annotation in &mut self.found.all[first..] {
            if in_header && annotation.role == Role::Assertion {
                annotation.role = Role::Invariant;
            }
            if annotation.role != Role::Assertion {
                annotation.after = previous.map(|previous| previous.span.start);
            } else if before.is_some() || (after.is_some() && next.is_none_or(ends_statement)) {
                (annotation.after, annotation.before) = (after, before);
            } else if previous.is_some() {
                let error = Diagnostic::error("an assertion cannot stand here", annotation.span);
                return Err(Box::new(
                    error.help("put it before or after a statement; for an assignment, write `:=`"),
                ));
            }
        }
        let end = next.map_or(u32::MAX, |next| next.span.start);
        self.found.gaps.push((
            Span::new(tokens[start].span.start, end),
            follows_operand && before.is_some() && !in_header,
        ));
        Ok(())
    }
}
