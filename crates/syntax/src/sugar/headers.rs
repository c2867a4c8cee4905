//! Telling what each `do`, `while` and `for` is there for, and supplying the `then` and `do` that C leaves out.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::layout::indent::line_break_between;
use crate::token::{Kind, Token, parentheses};

struct Headers<'a> {
    tokens: &'a mut [Token],
    /// For each `(`, the index of its `)`.
    closes: FxHashMap<usize, usize>,
    /// The brackets, `repeat` and `do` that are open.
    open: Vec<usize>,
    /// The `do` that end a header, and so start no loop.
    header_ends: FxHashSet<usize>,
    /// The keywords that are due before these tokens.
    supplied: FxHashMap<usize, Kind>,
    /// For each `until`, the token after its condition.
    after_exit_tests: Vec<usize>,
}

pub(super) fn settle(tokens: &mut Vec<Token>, source: &str) {
    let (open, header_ends, supplied, after_exit_tests) = Default::default();
    let mut headers =
        Headers { closes: parentheses(tokens), tokens, open, header_ends, supplied, after_exit_tests };
    (0..headers.tokens.len()).for_each(|index| headers.read(index, source));
    headers.drop_ends_of_repeats();
    let supplied = headers.supplied;
    let with_keyword = |(index, &token): (usize, &Token)| {
        let keyword = supplied.get(&index).map(|&kind| Token::new(kind, tokens[index - 1].span.after()));
        keyword.into_iter().chain([token])
    };
    *tokens = tokens.iter().enumerate().flat_map(with_keyword).collect();
}

impl Headers<'_> {
    /// Past the last token, a program has ended as a sequence does.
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
            if (kind, self.kind(index + 1), self.kind(index + 2))
                == (Kind::NextInput, Kind::OpenParen, Kind::CloseParen)
            {
                index += 3;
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
            index = self.closes.get(&index).unwrap_or(&index) + 1;
        }
    }

    fn read(&mut self, index: usize, source: &str) {
        let innermost = self.open.last().map(|&opener| self.kind(opener));
        match self.kind(index) {
            Kind::While if innermost == Some(Kind::DoFirst) && self.ends_do_loop(index) => {
                self.tokens[index].kind = Kind::Until;
                self.open.pop();
            }
            Kind::For if self.read_clauses(index) => {}
            Kind::If | Kind::While | Kind::For => self.read_header(index),
            // With `in`, either word makes a block. Without it, either declares a variable.
            Kind::Var | Kind::Let => {
                let has_body = self.kind(self.expression_end(index + 1)) == Kind::In;
                self.tokens[index].kind = if has_body { Kind::Let } else { Kind::Var };
            }
            Kind::Do if !self.header_ends.contains(&index) && self.starts_statement(index, source) => {
                self.tokens[index].kind = Kind::DoFirst;
                self.open.push(index);
            }
            Kind::Until => {
                // `do S until b` is a `repeat`.
                if let Some(opener) =
                    self.open.pop_if(|_| matches!(innermost, Some(Kind::DoFirst | Kind::Repeat)))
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

    fn starts_statement(&self, index: usize, source: &str) -> bool {
        !self.follows_operand(index)
            || self.kind(index - 1) == Kind::CloseBrace
            || line_break_between(source, self.tokens[index - 1].span, self.tokens[index].span)
    }

    /// Whether the `while` at `index` has no body of its own.
    fn ends_do_loop(&self, index: usize) -> bool {
        let next = self.kind(self.expression_end(index + 1));
        !matches!(next, Kind::Do | Kind::OpenBrace) && (self.follows_operand(index) || !next.only_starts())
    }

    fn read_header(&mut self, index: usize) {
        let end = self.expression_end(index + 1);
        // In `while b; do`, the slip is the `;`.
        let end = end + usize::from((self.kind(end), self.kind(end + 1)) == (Kind::Semicolon, Kind::Do));
        let is_in_parentheses = self.closes.get(&(index + 1)) == Some(&(end - 1));
        match (self.kind(end), self.kind(index).header_end()) {
            (Kind::Do, _) => {
                self.header_ends.insert(end);
            }
            (Kind::OpenBrace | Kind::Number | Kind::True | Kind::False, _) => {}
            (next, Some(keyword)) if next.only_starts() && is_in_parentheses => {
                self.supplied.insert(end, keyword);
            }
            _ => {}
        }
    }

    /// Reads `for (S₁; b; S₂)`, if that is what is at `index`.
    fn read_clauses(&mut self, index: usize) -> bool {
        let Some(&close) = self.closes.get(&(index + 1)) else { return false };
        let outermost =
            std::iter::successors(Some(index + 2), |at| Some(self.closes.get(at).unwrap_or(at) + 1));
        let separators =
            outermost.take_while(|&at| at < close).filter(|&at| self.kind(at) == Kind::Semicolon);
        let [first, second] = separators.collect::<Vec<usize>>()[..] else { return false };
        let end = close + usize::from(self.kind(close + 1) == Kind::Do);
        let kinds =
            [Kind::ForClauses, Kind::Dropped, Kind::TestClause, Kind::StepClause, Kind::Dropped, Kind::Do];
        for (at, kind) in [index, index + 1, first, second, close, end].into_iter().zip(kinds) {
            self.tokens[at].kind = kind;
        }
        self.header_ends.insert(end);
        true
    }

    /// Where every `repeat … until b` has an `end` that nothing else needs, those go.
    fn drop_ends_of_repeats(&mut self) {
        let count = |kinds: &[Kind]| self.tokens.iter().filter(|token| kinds.contains(&token.kind)).count();
        let closers = count(&[Kind::End, Kind::EndIf, Kind::EndWhile]).saturating_sub(count(&[Kind::Begin]));
        let (repeats, bodies) = (self.after_exit_tests.len(), count(&[Kind::Then, Kind::Do, Kind::Catch]));
        let is_unambiguous = closers == repeats + bodies || (closers == repeats && bodies != repeats);
        if is_unambiguous && self.after_exit_tests.iter().all(|&after| self.kind(after) == Kind::End) {
            self.after_exit_tests.iter().for_each(|&after| self.tokens[after].kind = Kind::Dropped);
        }
    }
}
