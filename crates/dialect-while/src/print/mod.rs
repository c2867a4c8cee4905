//! Printing an expression on one line.

mod shape;

use whilst_core::{
    BinaryOp, Bracketing, Connective, Keywords, Piece, Precedence, Sink, Subterm, ascii, deep,
};

use crate::program::WhileProgram;
pub(crate) use shape::Part;
use shape::Shape;

/// How tightly an expression holds together. A place asks for a level, and brackets whatever is looser.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Level {
    Sequence,
    /// It reaches as far to the right as it can: `:=`, `if` and `while`.
    Open,
    Connective,
    Comparison,
    Sum,
    Product,
    Atom,
}

impl Shape<'_> {
    fn level(&self) -> Level {
        match self {
            Shape::Seq(..) => Level::Sequence,
            Shape::Assign(..) | Shape::If(..) | Shape::While(..) => Level::Open,
            Shape::Logic(..) | Shape::Not(_) => Level::Connective,
            Shape::Op(op, ..) if op.is_comparison() => Level::Comparison,
            Shape::Op(op, ..) if op.is_multiplicative() => Level::Product,
            Shape::Op(..) => Level::Sum,
            Shape::Value(_) | Shape::Variable(_) => Level::Atom,
        }
    }
}

pub(crate) struct Printer<'a, 's> {
    program: &'a WhileProgram,
    sink: &'s mut dyn Sink,
    bracketing: Bracketing,
    /// Whether to write the syntax of `.imp` files, with closers and infix connectives, and not the handout's.
    closers: bool,
}

impl<'a, 's> Printer<'a, 's> {
    pub(crate) fn new(program: &'a WhileProgram, sink: &'s mut dyn Sink) -> Self {
        Printer { program, sink, bracketing: program.options.bracketing, closers: false }
    }

    pub(crate) fn for_source(program: &'a WhileProgram, sink: &'s mut dyn Sink, closers: bool) -> Self {
        Printer { program, sink, bracketing: Bracketing::Minimal, closers }
    }

    pub(crate) fn whole(&mut self, part: Part<'a>) {
        self.part(part, Level::Sequence);
    }

    pub(crate) fn part(&mut self, part: Part<'a>, needed: Level) {
        if part.is_redex() {
            self.sink.put(Piece::RedexStart);
        }
        // A sequence is followed in a loop, since it may be a million expressions long.
        let (mut next, mut entered, mut outermost_bracketed) = (Some((part, needed)), 0usize, false);
        while let Some((part, needed)) = next {
            let shape = part.shape(self.program.ast());
            let bracketed = shape.level() < needed
                || (self.bracketing == Bracketing::Full && matches!(shape, Shape::Op(..)));
            if !self.sink.enter(Subterm { key: part.key(), letter: None, bracketed }) {
                break;
            }
            outermost_bracketed |= bracketed;
            entered += 1;
            next = deep(|| self.layer(shape)).map(|rest| (rest, Level::Sequence));
        }
        (0..entered).rev().for_each(|depth| self.sink.leave(depth == 0 && outermost_bracketed));
        if part.is_redex() {
            self.sink.put(Piece::RedexEnd);
        }
    }

    /// Prints all of a shape but the second half of a sequence, which it returns.
    fn layer(&mut self, shape: Shape<'a>) -> Option<Part<'a>> {
        let (names, level) = (self.program.ast().names(), shape.level());
        match shape {
            Shape::Seq(first, rest) => {
                self.part(first, Level::Open);
                self.sink.separator(";");
                return Some(rest);
            }
            Shape::Value(value) => self.sink.put(Piece::Value(value)),
            Shape::Variable(x) => self.sink.put(Piece::Name(names.text(x), None)),
            Shape::Assign(x, e) => {
                self.sink.put(Piece::Name(names.text(x), None));
                self.sink.infix_symbol(":=");
                self.part(e, Level::Open);
            }
            Shape::Op(op, e1, e2) => self.operation(e1, op, e2, level),
            Shape::If(e1, e2, e3) => {
                self.sink.prefix_keyword("if");
                self.part(e1, Level::Open);
                self.sink.infix_keyword("then");
                self.part(e2, Level::Open);
                self.sink.infix_keyword("else");
                self.last_body(e3, "endif");
            }
            Shape::While(e1, e2) => {
                self.sink.prefix_keyword("while");
                if self.closers {
                    self.part(e1, Level::Open);
                    self.sink.infix_keyword("do");
                } else {
                    self.sink.put(Piece::Symbol("("));
                    self.whole(e1);
                    self.sink.separator(")");
                }
                self.last_body(e2, "endwhile");
            }
            Shape::Logic(connective, e1, e2) => {
                let (word, symbol) =
                    if connective == Connective::And { ("and", "∧") } else { ("or", "∨") };
                if !self.closers {
                    self.word(word, symbol);
                }
                self.part(e1, Level::Atom);
                self.sink.put(Piece::Space);
                if self.closers {
                    self.word(word, symbol);
                }
                self.part(e2, Level::Atom);
            }
            Shape::Not(e) => {
                self.word("not", "¬");
                self.part(e, Level::Atom);
            }
        }
        None
    }

    fn operation(&mut self, e1: Part<'a>, op: BinaryOp, e2: Part<'a>, level: Level) {
        let (left, right) = match (self.program.settings().precedence, level) {
            // Brackets on both sides, so that the text means the same to a reader who expects precedence.
            (Precedence::None, _) => (Level::Atom, Level::Atom),
            (_, Level::Comparison) => (Level::Sum, Level::Sum),
            (_, Level::Sum) => (Level::Sum, Level::Product),
            _ => (Level::Product, Level::Atom),
        };
        self.part(e1, left);
        match self.bracketing {
            Bracketing::Minimal => self.sink.infix_symbol(ascii(op.symbol())),
            Bracketing::Full => self.sink.put(Piece::Symbol(ascii(op.symbol()))),
        }
        self.part(e2, right);
    }

    fn last_body(&mut self, body: Part<'a>, closer: &str) {
        self.part(body, Level::Open);
        if self.closers {
            self.sink.put(Piece::Space);
            self.sink.put(Piece::Keyword(closer));
        }
    }

    fn word(&mut self, word: &str, symbol: &str) {
        match self.program.reserves(word) {
            true => self.sink.prefix_keyword(word),
            false => self.sink.separator(symbol),
        }
    }
}

impl WhileProgram {
    /// Whether an optional keyword would be read as one.
    pub(crate) fn reserves(&self, word: &str) -> bool {
        self.settings().keywords == Keywords::All
            && self.ast().names().find(word).is_none()
            && !self.options.given.contains(word)
    }
}
