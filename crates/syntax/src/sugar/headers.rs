//! Telling what each `do`, `while` and `for` is there for, and supplying the `then` and `do` that C leaves out.
//!
//! An LALR grammar cannot tell the two loops of `do while a do S while b` apart, so this pass looks ahead, and
//! gives the keywords of each a kind of their own.

use rustc_hash::FxHashSet;

use super::edits::Insertions;
use crate::brackets::Pairs;
use crate::indent::line_break_between;
use crate::token::{Kind, Token};

/// The tokens of `read()`.
const NEXT_INPUT: [Kind; 3] = [Kind::NextInput, Kind::OpenParen, Kind::CloseParen];

pub(super) fn rewrite(tokens: &mut Vec<Token>, source: &str) {
    let mut pass = Headers {
        parentheses: Pairs::of_parentheses(tokens),
        tokens,
        source,
        open: Vec::new(),
        header_ends: FxHashSet::default(),
        insertions: Insertions::default(),
        after_exit_tests: Vec::new(),
    };
    for index in 0..pass.tokens.len() {
        pass.read(index);
    }
    pass.drop_ends_of_repeats();
    pass.insertions.apply(tokens);
}

/// The state of the pass. All numbers in it are indices of tokens.
struct Headers<'a> {
    tokens: &'a mut [Token],
    source: &'a str,
    parentheses: Pairs,
    /// The brackets, `repeat` and `do` that are open.
    open: Vec<usize>,
    /// Each `do` that ends a header, and so starts no loop.
    header_ends: FxHashSet<usize>,
    insertions: Insertions,
    /// For each `until`, the token after its condition.
    after_exit_tests: Vec<usize>,
}

impl Headers<'_> {
    fn read(&mut self, index: usize) {
        let innermost = self.open.last().map(|&opener| self.kind(opener));
        match self.kind(index) {
            Kind::While if innermost == Some(Kind::DoFirst) && self.ends_do_loop(index) => {
                self.tokens[index].kind = Kind::Until;
                self.open.pop();
            }
            Kind::For if let Some(clauses) = self.find_clauses(index) => self.mark_clauses(index, clauses),
            Kind::If | Kind::While | Kind::For => self.read_header(index),
            // With `in`, either word makes a block. Without it, either declares a variable.
            Kind::Var | Kind::Let => {
                let has_body = self.kind(self.expression_end(index + 1)) == Kind::In;
                self.tokens[index].kind = if has_body { Kind::Let } else { Kind::Var };
            }
            Kind::Do if !self.header_ends.contains(&index) && self.starts_statement(index) => {
                self.tokens[index].kind = Kind::DoFirst;
                self.open.push(index);
            }
            Kind::Until => {
                // `do S until b` is a `repeat`.
                if matches!(innermost, Some(Kind::DoFirst | Kind::Repeat))
                    && let Some(opener) = self.open.pop()
                {
                    self.tokens[opener].kind = Kind::Repeat;
                }
                self.after_exit_tests.push(self.expression_end(index + 1));
            }
            kind if kind.closer().is_some() => self.open.push(index),
            kind if innermost.and_then(Kind::closer).is_some_and(|(closer, _)| closer == kind) => {
                self.open.pop();
            }
            _ => {}
        }
    }

    /// The kind of the token at `index`. Past the last token, a program has ended as a statement does.
    fn kind(&self, index: usize) -> Kind {
        self.tokens.get(index).map_or(Kind::Semicolon, |token| token.kind)
    }

    fn follows_operand(&self, index: usize) -> bool {
        index > 0 && self.kind(index - 1).can_end()
    }

    /// The index of the first token from `index` on that cannot go on with an expression.
    fn expression_end(&self, mut index: usize) -> usize {
        loop {
            let kind = self.kind(index);
            // The parentheses of `read()` follow an operand, and yet start nothing.
            if [kind, self.kind(index + 1), self.kind(index + 2)] == NEXT_INPUT {
                index += NEXT_INPUT.len();
                continue;
            }
            if matches!(kind, Kind::Semicolon | Kind::Do | Kind::Then | Kind::In | Kind::OpenBrace)
                || kind.ends_sequence()
                || kind.starts_statement()
                || kind.is_declaration()
                || (kind.only_starts() && self.follows_operand(index))
            {
                return index;
            }
            index = self.parentheses.after(index);
        }
    }

    fn starts_statement(&self, index: usize) -> bool {
        !self.follows_operand(index)
            || self.kind(index - 1) == Kind::CloseBrace
            || line_break_between(self.source, self.tokens[index - 1].span, self.tokens[index].span)
    }

    /// Whether the `while` at `index` has no body of its own, and so is that of `do S while b`.
    fn ends_do_loop(&self, index: usize) -> bool {
        let after_condition = self.kind(self.expression_end(index + 1));
        if matches!(after_condition, Kind::Do | Kind::OpenBrace) {
            return false;
        }
        // In `do S; while (b) T`, the `while` starts a statement, and `T` is its body.
        self.follows_operand(index) || !after_condition.only_starts()
    }

    /// Finds the `do` of the `if`, `while` or `for` at `index`, or supplies the keyword that `if (b) S` leaves out.
    fn read_header(&mut self, index: usize) {
        let mut end = self.expression_end(index + 1);
        // In `while b; do`, the slip is the `;`, and the `do` starts no loop.
        if self.kind(end) == Kind::Semicolon && self.kind(end + 1) == Kind::Do {
            end += 1;
        }

        let next = self.kind(end);
        if next == Kind::Do {
            self.header_ends.insert(end);
            return;
        }

        // Layout supplies the keyword before a `{`, and no statement starts with a constant.
        let starts_body =
            next.only_starts() && !matches!(next, Kind::OpenBrace | Kind::Number | Kind::True | Kind::False);
        let is_in_parentheses = self.parentheses.close_of(index + 1) == Some(end - 1);
        if starts_body
            && is_in_parentheses
            && let Some(keyword) = self.kind(index).header_end()
        {
            self.insertions.add(end, Token::new(keyword, self.tokens[end - 1].span.after()));
        }
    }

    /// The punctuation of `for (S₁; b; S₂)`, if the `for` at `index` has that form.
    fn find_clauses(&self, index: usize) -> Option<Clauses> {
        let open = index + 1;
        let close = self.parentheses.close_of(open)?;

        let mut semicolons: Vec<usize> = Vec::new();
        let mut at = open + 1;
        while at < close {
            if self.kind(at) == Kind::Semicolon {
                semicolons.push(at);
            }
            at = self.parentheses.after(at);
        }
        let [before_test, before_step] = semicolons[..] else { return None };
        Some(Clauses { open, before_test, before_step, close })
    }

    fn mark_clauses(&mut self, keyword: usize, clauses: Clauses) {
        self.tokens[keyword].kind = Kind::ForClauses;
        self.tokens[clauses.open].kind = Kind::Dropped;
        self.tokens[clauses.before_test].kind = Kind::TestClause;
        self.tokens[clauses.before_step].kind = Kind::StepClause;

        // The header ends with one `do`, whether or not the source has it.
        if self.kind(clauses.close + 1) == Kind::Do {
            self.tokens[clauses.close].kind = Kind::Dropped;
            self.header_ends.insert(clauses.close + 1);
        } else {
            self.tokens[clauses.close].kind = Kind::Do;
            self.header_ends.insert(clauses.close);
        }
    }

    /// Some courses write `repeat S until b end`. If every `repeat` has such an `end`, and the count of closers
    /// shows that no other body needs them, they go.
    fn drop_ends_of_repeats(&mut self) {
        let count = |kinds: &[Kind]| self.tokens.iter().filter(|token| kinds.contains(&token.kind)).count();
        let closers = count(&[Kind::End, Kind::EndIf, Kind::EndWhile]).saturating_sub(count(&[Kind::Begin]));
        let bodies = count(&[Kind::Then, Kind::Do, Kind::Catch]);
        let repeats = self.after_exit_tests.len();

        let all_have_closers = closers == repeats + bodies;
        let only_repeats_have_closers = closers == repeats && bodies != repeats;
        let each_repeat_has_end = self.after_exit_tests.iter().all(|&after| self.kind(after) == Kind::End);
        if each_repeat_has_end && (all_have_closers || only_repeats_have_closers) {
            for &after in &self.after_exit_tests {
                self.tokens[after].kind = Kind::Dropped;
            }
        }
    }
}

/// The indices of the parentheses and semicolons of `for (S₁; b; S₂)`.
struct Clauses {
    open: usize,
    before_test: usize,
    before_step: usize,
    close: usize,
}
