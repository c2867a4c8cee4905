//! Reading sequences, brackets and the bodies of loops, in the styles that courses have.

use whilst_core::signature::Kind;
use whilst_core::{Action, Advice, Blocks, Bodies, Declarations, Diagnostic, Value};
use whilst_syntax::print::Level;

use super::form::{Construct, Form, Hole, Origin, Wanted};
use super::parser::{Parsed, Parser};
use super::scanner::{Mode, Position, span};
use super::spellings::{ASSIGN, END_IF, END_LOOP};
use super::tree::{Node, Syntax};

const BRACKETS: [[&str; 2]; 3] = [["(", ")"], ["{", "}"], ["begin", "end"]];

/// Where a sequence stands, which decides where it ends and what it may declare.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Extent {
    /// It goes on for as long as statements follow.
    Any,
    /// The same, and it is the whole program, in which `var` and `int` only assign.
    Program,
    /// It ends before an `or` or a `par`.
    UpToChoice,
    /// It ends before the first line that is indented less than this.
    Indented(usize),
}

impl Parser<'_> {
    /// Notes which closing words the program uses. `end` is one only where no `begin` and no form accounts for it.
    pub(super) fn find_closers(&mut self) {
        let count =
            |word: &str| self.scanner.words().filter(|(own, _)| own.eq_ignore_ascii_case(word)).count();
        let is_in_a_form =
            |word: &str| self.grammar.own().any(|own| own.form.tokens().any(|token| token == word));
        let mut closers: Vec<&'static str> = Vec::new();
        for &word in END_IF.iter().chain(END_LOOP).chain(&["end"]) {
            let accounted_for = if word == "end" { count("begin") } else { 0 };
            if self.reserved.contains(word) && !is_in_a_form(word) && count(word) > accounted_for {
                closers.push(word);
            }
        }
        self.closers = closers;
    }

    /// The words that close this form in this program. With none, its last body is one statement.
    pub(super) fn closers_of(&self, construct: &Construct, form: &Form) -> Vec<&'static str> {
        if self.closers.is_empty() || construct.declares {
            return Vec::new();
        }
        let has = |word: &str| form.tokens().skip(1).any(|token| token == word);
        let own = match (has("then"), has("do")) {
            (true, _) => END_IF,
            (false, true) => END_LOOP,
            (false, false) => return Vec::new(),
        };
        let named: Vec<&str> = self.closers.iter().copied().filter(|word| own.contains(word)).collect();
        if named.is_empty() && self.closers.contains(&"end") { vec!["end"] } else { named }
    }

    pub(super) fn ends_in_closer(&self, at: Position, closers: &[&str]) -> bool {
        let before = &self.scanner.text.as_bytes()[..at];
        closers
            .iter()
            .any(|closer| before[at.saturating_sub(closer.len())..].eq_ignore_ascii_case(closer.as_bytes()))
    }

    /// The body of the loop or the branch of the `if` that starts at `owner`.
    pub(super) fn body(
        &mut self,
        at: Position,
        owner: Position,
        closers: &[&str],
        is_last: bool,
    ) -> Option<Parsed> {
        let settings = self.options.settings;
        let is_bracketed = self.scanner.peek_any(at, &["(", "{", "begin"]).is_some();
        if !closers.is_empty() {
            let sequence = self.phrase(at, Wanted::Statement, Level::Sequence)?;
            if !is_last {
                return Some(sequence);
            }
            let after = self.scanner.peek(sequence.end, ";").unwrap_or(sequence.end);
            if let Some(end) = self.scanner.expect(after, closers) {
                return Some(Parsed::closed(sequence.syntax, end));
            }
            // Where only some bodies are closed, there would be no telling which one a closer belongs to.
            let is_else_if = self.ends_in_closer(at, &["else"]) && self.scanner.peek(at, "if").is_some();
            if !is_bracketed && !is_else_if {
                return None;
            }
        } else if !is_bracketed && settings.blocks == Blocks::Indented && self.scanner.starts_line(at) {
            return self.statements(at, Extent::Indented(self.scanner.indentation(at)));
        } else if !is_bracketed && settings.bodies == Bodies::Greedy {
            return self.phrase(at, Wanted::Statement, Level::Sequence);
        }

        let body = self.hole(at, Hole::new(Wanted::Statement, Level::Open))?;
        if !is_bracketed && is_last {
            self.warn_of_indentation(owner, at, body.end);
        }
        Some(body)
    }

    /// A statement that is indented like the body before it seems to belong to that, and does not.
    fn warn_of_indentation(&mut self, owner: Position, body: Position, end: Position) {
        let scanner = &self.scanner;
        let next = scanner.skip(scanner.peek(end, ";").unwrap_or(end));
        let word = scanner.word(next);
        let is_misleading = scanner.starts_line(body)
            && scanner.starts_line(next)
            && !word.is_empty()
            && word != "else"
            && scanner.indentation(next) == scanner.indentation(body)
            && scanner.indentation(body) > scanner.indentation(owner);
        if is_misleading {
            let advice = Advice::new("put the body in braces, or let indentation count: ")
                .action(Action::setting("blocks", "indented"));
            let warning = Diagnostic::warning(
                "this is indented like a body, and is not in it",
                span(next, next + word.len()),
            );
            self.warnings.push(warning.advise(advice));
        }
    }

    /// A phrase in brackets. A statement may also stand between `begin` and `end`.
    pub(super) fn group(&mut self, at: Position, wanted: Wanted) -> Option<Parsed> {
        if wanted != Wanted::Statement {
            let inside = self.scanner.peek(at, "(")?;
            let is_list = wanted == Wanted::List || self.mode == Mode::BuiltIn;
            let inner = if is_list { self.list(inside)? } else { self.phrase(inside, wanted, Level::Open)? };
            return Some(Parsed::closed(inner.syntax, self.scanner.expect(inner.end, &[")"])?));
        }
        for [opener, closer] in BRACKETS {
            let Some(inside) = self.scanner.peek(at, opener) else { continue };
            if opener == "{"
                && let Some(end) = self.scanner.peek(inside, closer)
            {
                return Some(Parsed::closed(self.skip_statement(at, end), end));
            }
            let inner = self.contents(inside)?;
            let after = self.scanner.peek(inner.end, ";").unwrap_or(inner.end);
            return Some(Parsed::closed(inner.syntax, self.scanner.expect(after, &[closer])?));
        }
        None
    }

    fn skip_statement(&self, start: Position, end: Position) -> Syntax {
        match self.grammar.find(Kind::Skip) {
            Some(skip) => Syntax::form(skip, Vec::new(), span(start, end)),
            None => Syntax::new(Node::Constant(Value::Bool(false)), span(start, end)),
        }
    }

    /// What a block holds: any declarations, and then its statements.
    pub(super) fn contents(&mut self, at: Position) -> Option<Parsed> {
        self.declaration(at, |_| true).or_else(|| self.phrase(at, Wanted::Statement, Level::Sequence))
    }

    fn declaration(&mut self, at: Position, is_allowed: fn(&Construct) -> bool) -> Option<Parsed> {
        let at = self.scanner.skip(at);
        for construct in
            self.grammar.constructs.iter().filter(|construct| construct.declares && is_allowed(construct))
        {
            // Only a written derivation has blocks that have been entered.
            if construct.origin == Origin::Running && !self.options.locations {
                continue;
            }
            if let Some(parsed) = self.nested(at, |parser| parser.form(at, None, construct, &construct.form))
            {
                return Some(parsed);
            }
        }
        None
    }

    pub(super) fn sequence(&mut self, at: Position) -> Option<Parsed> {
        self.statements(at, Extent::Any)
    }

    pub(super) fn sequence_without_choice(&mut self, at: Position) -> Option<Parsed> {
        self.statements(at, Extent::UpToChoice)
    }

    /// A whole program, which may end with `;`.
    pub(super) fn program(&mut self) -> Option<Syntax> {
        let program = self.statements(0, Extent::Program)?;
        let end = self.scanner.peek(program.end, ";").unwrap_or(program.end);
        if !self.scanner.rest(end).is_empty() {
            self.scanner.miss(program.end, "`;`");
            return None;
        }
        Some(program.syntax)
    }

    fn statements(&mut self, at: Position, extent: Extent) -> Option<Parsed> {
        let mut statements: Vec<Syntax> = Vec::new();
        let mut end = self.statement(at, extent, &mut statements)?;
        while let Some(next) = self.separator(end) {
            if let Extent::Indented(columns) = extent
                && self.scanner.starts_line(next)
                && self.scanner.indentation(next) < columns
            {
                break;
            }
            let Some(further) = self.statement(next, extent, &mut statements) else { break };
            end = further;
        }

        let mut sequence = statements.pop()?;
        while let Some(first) = statements.pop() {
            let whole = first.span.to(sequence.span);
            sequence = Syntax::form(self.grammar.construct(Kind::Seq), vec![first, sequence], whole);
        }
        Some(Parsed::closed(sequence, end))
    }

    /// Where the next statement may start. imp needs no `;` after a block, or at the end of a line.
    fn separator(&self, at: Position) -> Option<Position> {
        if let Some(after) = self.scanner.peek(at, ";") {
            return Some(after);
        }
        let is_parted = self.scanner.starts_line(at)
            || self.ends_in_closer(at, &["}"])
            || self.ends_in_closer(at, &self.closers);
        (is_parted && self.mode == Mode::Program && !self.grammar.has_values).then_some(at)
    }

    /// Adds what stands between two `;` to `statements`, and tells where it ends.
    fn statement(&mut self, at: Position, extent: Extent, statements: &mut Vec<Syntax>) -> Option<Position> {
        if extent == Extent::Program && !self.grammar.has_values {
            if let Some(end) = self.global_declaration(at, statements) {
                return Some(end);
            }
            if let Some(procedure) = self.declaration(at, |construct| construct.kind == Kind::Proc) {
                statements.push(procedure.syntax);
                return Some(procedure.end);
            }
        }
        let reach = if extent == Extent::UpToChoice { Level::Open } else { Level::Par };
        let parsed = self.hole(at, Hole::new(Wanted::Statement, reach))?;
        let mut end = parsed.end;
        let construct = parsed.syntax.construct();
        statements.push(parsed.syntax);

        // `read x, y` is `read x; read y`.
        while let Some(construct @ Construct { kind: Kind::Read | Kind::Havoc, .. }) = construct
            && let Some(comma) = self.scanner.peek(end, ",")
            && let Some(name) = self.name(comma)
        {
            end = name.end;
            statements.push(Syntax::form(construct, vec![name.syntax.clone()], name.syntax.span));
        }
        Some(end)
    }

    /// Outside all blocks, `int x, y` and `var x := a` only give their variables values.
    fn global_declaration(&mut self, at: Position, statements: &mut Vec<Syntax>) -> Option<Position> {
        let mut next = self.scanner.peek_any(at, &["int", "var"]);
        let mut assignments: Vec<Syntax> = Vec::new();
        let mut end = at;
        while let Some(at) = next {
            let name = self.name(at)?;
            let start = name.syntax.span.start as usize;
            end = name.end;
            let mut value = Syntax::new(Node::Constant(Value::ZERO), name.syntax.span.after());
            if let Some(after) = self.scanner.peek_any(end, ASSIGN).or(self.scanner.peek(end, "=")) {
                let initial = self.hole(after, Hole::new(Wanted::Number, Level::Open))?;
                end = initial.end;
                value = initial.syntax;
            }
            if value.span.is_empty() && self.options.settings.declared != Declarations::Zero {
                assignments.push(self.skip_statement(start, end));
            } else {
                assignments.push(Syntax::form(
                    self.grammar.construct(Kind::Assign),
                    vec![name.syntax, value],
                    span(start, end),
                ));
            }
            next = self.scanner.peek(end, ",");
        }
        if assignments.is_empty() {
            return None;
        }
        statements.append(&mut assignments);
        Some(end)
    }
}
