//! Finding the annotations among the tokens of a triple, and the statements that each stands between.

use std::ops::Range;

use whilst_core::{Diagnostic, ParseError, ParseOptions, Span};

use super::annotation::{Annotation, Annotations, Gap, Role};
use super::formula;
use super::groups::Groups;
use super::symbols::{ARROWS, TURNSTILES, infix_word};
use super::tokens::tokens_of;
use crate::depth::check_depth;
use crate::token::{Kind, Token};

impl Annotations {
    /// Finds the annotations of a triple.
    pub fn of(source: &str, options: &ParseOptions) -> Result<Annotations, ParseError> {
        let tokens = tokens_of(source, options);
        let groups = Groups::new(&tokens, source);
        let mut finder = Finder::new(&groups);
        finder.read_triple().map_err(|error| ParseError::Invalid(vec![*error]))?;

        for annotation in &finder.found.all {
            let nestings =
                annotation.placed_tokens().filter_map(|token| Some((token.kind.nesting()?, token.span)));
            check_depth(nestings, &options.limits)?;
        }
        Ok(finder.found)
    }
}

/// The index of the token after the functions and the turnstile, if there are any.
pub(super) fn start_of_precondition(groups: &Groups<'_>) -> usize {
    let mut finder = Finder::new(groups);
    finder.read_preamble();
    finder.at
}

/// The start of some annotations that follow one another with no code between.
#[derive(Clone, Copy)]
struct Stretch {
    /// The index of their first token.
    first_token: usize,
    /// How many annotations come before them.
    first_annotation: usize,
}

/// Follows a program's tokens to know whether they are in the header of a loop, where an invariant may stand.
#[derive(Default)]
struct LoopHeader {
    /// The `while`, `for` or `until`, for as long as its header lasts.
    keyword: Option<Kind>,
    /// How many parentheses are open, and how many were at that keyword.
    depth: isize,
    depth_at_keyword: isize,
}

impl LoopHeader {
    fn pass(&mut self, kind: Kind) {
        match kind {
            Kind::OpenParen => self.depth += 1,
            Kind::CloseParen => self.depth -= 1,
            Kind::While | Kind::For | Kind::Until => {
                self.keyword = Some(kind);
                self.depth_at_keyword = self.depth;
            }
            // A `for` has an assignment in its header, and a condition may have a statement in brackets.
            Kind::Assign | Kind::Semicolon
                if self.keyword == Some(Kind::For) || self.depth > self.depth_at_keyword => {}
            Kind::Assign | Kind::Semicolon | Kind::Do | Kind::OpenBrace | Kind::If | Kind::Else => {
                self.keyword = None
            }
            _ => {}
        }
    }
}

struct Finder<'a> {
    groups: &'a Groups<'a>,
    /// The index of the next token to read.
    at: usize,
    header: LoopHeader,
    found: Annotations,
}

impl<'a> Finder<'a> {
    fn new(groups: &'a Groups<'a>) -> Self {
        Finder { groups, at: 0, header: LoopHeader::default(), found: Annotations::default() }
    }

    fn read_triple(&mut self) -> Result<(), Box<Diagnostic>> {
        let tokens = self.groups.tokens;
        let last = tokens.last().map_or(Span::default(), |last| last.span);

        self.read_preamble();
        let Some(precondition) = self.groups.at(self.at) else {
            let place = tokens.get(self.at).map_or(last, |first| first.span);
            return Err(missing("precondition", place));
        };
        self.found.is_total = precondition.is_square;
        self.take(Role::Assertion, precondition.inside, precondition.end);

        // The preamble and the precondition belong to the first stretch, but have no statement to be placed by.
        let mut stretch = Stretch { first_token: 0, first_annotation: self.found.all.len() };
        loop {
            while self.read_clause(stretch) || self.read_assertion(stretch)? {}
            if stretch.first_token < self.at {
                self.end_stretch(stretch)?;
            }

            let Some(token) = tokens.get(self.at) else { break };
            self.header.pass(token.kind);
            self.at += 1;
            stretch = Stretch { first_token: self.at, first_annotation: self.found.all.len() };
        }

        let is_assertion = |annotation: &&Annotation| annotation.role == Role::Assertion;
        let has_two_assertions = self.found.all.iter().filter(is_assertion).count() >= 2;
        let final_assertion = self.found.all.last().filter(is_assertion);
        if !has_two_assertions || final_assertion.is_none_or(|assertion| assertion.span.end != last.end) {
            return Err(missing("postcondition", last.after()));
        }
        Ok(())
    }

    /// Reads the functions, and a turnstile.
    fn read_preamble(&mut self) {
        let groups = self.groups;
        let starts_function = |index: usize| groups.text(index) == "function";
        while starts_function(self.at) {
            // A function reaches to the next one, or to the precondition.
            let mut later = self.at + 1..groups.tokens.len();
            let end = later.find(|&index| starts_function(index) || groups.at(index).is_some());
            let end = end.unwrap_or(groups.tokens.len());

            let has_semicolon = groups.kind(end - 1) == Some(Kind::Semicolon);
            let end_of_body = if has_semicolon { end - 1 } else { end };
            self.take(Role::Function, self.at + 1..end_of_body, end);
        }
        self.at += groups.length_of_any(self.at, TURNSTILES).unwrap_or(0);
    }

    /// Reads `invariant I` or `variant V`, and tells whether one comes next. It stands before or after a loop's `do`.
    fn read_clause(&mut self, stretch: Stretch) -> bool {
        let previous = self.groups.kind_before(stretch.first_token);
        let in_header = self.header.keyword.is_some() && previous.is_some_and(Kind::can_end);
        if !in_header && previous != Some(Kind::Do) {
            return false;
        }
        let Some(role) = Role::of_keyword(self.groups.text(self.at)) else { return false };

        let mut start = self.at + 1;
        if self.groups.text(start) == ":" {
            start += 1;
        }
        if let Some(group) = self.groups.at(start) {
            self.take(role, group.inside, group.end);
        } else if in_header && let Some(end) = self.groups.end_of_bare_formula(start) {
            self.take(role, start..end, end);
        } else {
            return false;
        }
        true
    }

    /// Reads a formula in brackets, with any arrow before it, and tells whether one comes next.
    fn read_assertion(&mut self, stretch: Stretch) -> Result<bool, Box<Diagnostic>> {
        let groups = self.groups;
        let previous = groups.kind_before(stretch.first_token);
        let follows_annotation = stretch.first_token < self.at;

        let arrow_length = if follows_annotation { groups.length_of_any(self.at, ARROWS) } else { None };
        let start = self.at + arrow_length.unwrap_or(0);
        let Some(group) = groups.at(start) else { return Ok(false) };

        if let Some(role) = self.role_of_opening_word(group.inside.clone()) {
            self.at = start;
            self.take(role, group.inside.start + 1..group.inside.end, group.end);
            return Ok(true);
        }

        // A group after an arrow, or at the very end, can be nothing else.
        let is_doubtful = arrow_length.is_none() && group.end < groups.tokens.len();
        let directly_before = if follows_annotation { None } else { previous };
        if is_doubtful && !groups.is_assertion(&group, directly_before)? {
            return Ok(false);
        }

        // Gordon writes `while b do {I} [V] S`.
        let is_variant = group.is_square
            && previous == Some(Kind::Do)
            && follows_annotation
            && groups.kind_before(self.at) == Some(Kind::CloseBrace);
        let role = if is_variant { Role::Variant } else { Role::Assertion };

        self.at = start;
        self.take(role, group.inside, group.end);
        if let Some(taken) = self.found.all.last_mut() {
            taken.is_consequence = arrow_length.is_some();
        }
        Ok(true)
    }

    /// What `{inv P}` or `{dec a}` is. In `{dec = 1}` the word is a variable.
    fn role_of_opening_word(&self, inside: Range<usize>) -> Option<Role> {
        let [word, next, ..] = self.groups.tokens.get(inside)? else { return None };
        let source = self.groups.source;
        let next = next.span.text(source);
        let starts_formula = next.starts_with(|c: char| c.is_alphanumeric() || "(¬∀∃".contains(c));
        let word = word.span.text(source);
        let role = if word == "dec" { Role::Variant } else { Role::of_keyword(word)? };
        if starts_formula && infix_word(next).is_none() { Some(role) } else { None }
    }

    /// Makes an annotation of the tokens from here up to `end`, of which those `inside` are its formula.
    fn take(&mut self, role: Role, inside: Range<usize>, end: usize) {
        let all = self.groups.tokens;
        let span = all[self.at].span.to(all[end - 1].span);
        let tokens = formula::for_grammar(role, &all[inside], span, self.groups.source);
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

    /// Records where the annotations of the `stretch` that ends here stand in the program.
    fn end_stretch(&mut self, stretch: Stretch) -> Result<(), Box<Diagnostic>> {
        let tokens = self.groups.tokens;
        let earlier = &tokens[..stretch.first_token];
        let previous = earlier.last();
        let next = tokens.get(self.at);

        let follows_operand = previous.is_some_and(|previous| previous.kind.can_end());
        let ends_header = follows_operand
            && matches!(self.header.keyword, Some(Kind::While | Kind::For))
            && next.is_some_and(|next| matches!(next.kind, Kind::Do | Kind::OpenBrace));
        let starts_loop =
            next.is_some_and(|next| matches!(next.kind, Kind::While | Kind::Repeat | Kind::For));
        let after = end_of_last_statement(earlier);
        let before = match next {
            Some(next) if next.kind == Kind::Do && ends_header => None,
            Some(next) if self.may_start_statement(*next) => Some(next.span.start),
            _ => None,
        };
        let ends_statement = after.is_some() && next.is_none_or(|next| next.kind.follows_statement());

        for annotation in &mut self.found.all[stretch.first_annotation..] {
            // The `{I}` of `while b {I} do S` needs no keyword.
            if ends_header && annotation.role == Role::Assertion {
                annotation.role = Role::Invariant;
            }
            if annotation.role != Role::Assertion {
                // `{inv P}` is about the loop after it, and any other clause about the loop whose header it is in.
                let is_in_braces = annotation.span.text(self.groups.source).starts_with('{');
                let in_header = if is_in_braces && starts_loop { next } else { previous };
                annotation.after = in_header.map(|token| token.span.start);
            } else if before.is_some() || ends_statement {
                annotation.after = after;
                annotation.before = before;
            } else if previous.is_some() {
                let error = Diagnostic::error("an assertion cannot stand here", annotation.span)
                    .help("put it before or after a statement; for an assignment, write `:=`");
                return Err(Box::new(error));
            }
        }

        let start = tokens[stretch.first_token].span.start;
        let end = next.map_or(u32::MAX, |next| next.span.start);
        let separates = follows_operand && before.is_some() && !ends_header;
        self.found.gaps.push(Gap { span: Span::new(start, end), separates });
        Ok(())
    }

    /// Only later passes tell that a `[` opens a statement with a label, and that a `do` opens a loop.
    fn may_start_statement(&self, token: Token) -> bool {
        token.kind.only_starts() || token.kind == Kind::Do || token.span.text(self.groups.source) == "["
    }
}

/// Where the statement ends that these tokens end with, if they do. A `;` after it does not count.
fn end_of_last_statement(tokens: &[Token]) -> Option<u32> {
    let last = tokens.iter().rfind(|token| token.kind != Kind::Semicolon)?;
    if last.kind.can_end() { Some(last.span.end) } else { None }
}

fn missing(assertion: &str, place: Span) -> Box<Diagnostic> {
    let error = Diagnostic::error(format!("the triple has no {assertion}"), place);
    Box::new(error.help("write an assertion in braces at each end: `{x = 1} x := x + 1 {x = 2}`"))
}
