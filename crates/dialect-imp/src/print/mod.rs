//! Printing a phrase on one line.

mod shape;

use whilst_core::{Bracketing, Connective, Keywords, Piece, Sink, Slot, Subterm, deep};

use crate::program::Context;
pub(crate) use shape::{Declaration, Part, Shape};

/// How tightly a phrase holds together. A place asks for a level, and brackets whatever is looser.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Sequence,
    Par,
    Choice,
    Statement,
    Or,
    And,
    Comparison,
    Sum,
    Product,
    Prefix,
    Atom,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    Needs(Level),
    /// Beside `or` or `par`, where `if`, `while` and `repeat` would seem to reach further than they do.
    Alternative(Level),
    /// After `-`, where a number would read as one constant.
    Negated,
    /// After a declaration, where the block's next declaration needs no `begin`.
    SameBlock,
}

const ANYWHERE: Place = Place::Needs(Level::Sequence);

impl Shape<'_> {
    fn level(&self) -> Level {
        match self {
            Shape::Seq(..) => Level::Sequence,
            Shape::Par(..) => Level::Par,
            Shape::Choice(..) => Level::Choice,
            Shape::Logic(Connective::Or, ..) => Level::Or,
            Shape::Logic(Connective::And, ..) => Level::And,
            Shape::Binary(op, ..) if op.is_comparison() => Level::Comparison,
            Shape::Binary(op, ..) if op.is_multiplicative() => Level::Product,
            Shape::Binary(..) => Level::Sum,
            Shape::Negate(_) | Shape::Not(_) => Level::Prefix,
            Shape::Value(_) | Shape::Variable(_) | Shape::ResultIs(..) => Level::Atom,
            _ => Level::Statement,
        }
    }

    fn needs_brackets(&self, place: Place, bracketing: Bracketing) -> bool {
        match (self, place) {
            (Shape::Binary(..) | Shape::Logic(..), _) if bracketing == Bracketing::Full => true,
            (Shape::Seq(..), Place::Needs(_)) if bracketing == Bracketing::Full => false,
            (Shape::If(..) | Shape::While(..) | Shape::Repeat(..), Place::Alternative(_)) => true,
            (_, Place::Needs(level) | Place::Alternative(level)) => self.level() < level,
            (Shape::Variable(_) | Shape::ResultIs(..), Place::Negated) | (_, Place::SameBlock) => false,
            (_, Place::Negated) => true,
        }
    }

    fn letter(&self) -> Option<&'static str> {
        match self {
            Shape::Logic(..) | Shape::Not(_) => Some("b"),
            _ if self.level() == Level::Comparison => Some("b"),
            _ => (self.level() > Level::Statement).then_some("a"),
        }
    }
}

pub(crate) struct Printer<'a, 'p, 's> {
    context: &'a Context<'p>,
    sink: &'s mut dyn Sink,
}

impl<'a, 'p, 's> Printer<'a, 'p, 's> {
    pub(crate) fn new(context: &'a Context<'p>, sink: &'s mut dyn Sink) -> Self {
        Printer { context, sink }
    }

    pub(crate) fn whole(&mut self, part: Part<'a>) {
        self.part(part, ANYWHERE);
    }

    fn part(&mut self, part: Part<'a>, place: Place) {
        let is_redex = part.is_redex();
        if is_redex {
            self.sink.put(Piece::RedexStart);
        }
        // A sequence is followed in a loop, since it may be a million statements long.
        let (mut next, mut entered, mut outermost_bracketed) = (Some((part, place)), 0usize, false);
        while let Some((part, place)) = next.take() {
            let shape = part.shape(self.context);
            let bracketed = shape.needs_brackets(place, self.context.bracketing);
            let continued = place == Place::SameBlock && matches!(shape, Shape::Block(..));
            if !continued {
                if !self.sink.enter(Subterm { key: part.key(), letter: shape.letter(), bracketed }) {
                    break;
                }
                outermost_bracketed |= bracketed;
                entered += 1;
            }
            next = deep(|| self.layer(shape, continued)).map(|rest| (rest, ANYWHERE));
        }
        (0..entered).rev().for_each(|depth| self.sink.leave(depth == 0 && outermost_bracketed));
        if is_redex {
            self.sink.put(Piece::RedexEnd);
        }
    }

    /// Prints all of a shape but the second half of a sequence, which it returns.
    fn layer(&mut self, shape: Shape<'a>, continued: bool) -> Option<Part<'a>> {
        let level = shape.level();
        match shape {
            Shape::Seq(first, rest) => {
                self.part(first, Place::Needs(Level::Par));
                self.sink.separator(";");
                return Some(rest);
            }
            Shape::Keyword(keyword) => self.sink.put(Piece::Keyword(keyword)),
            Shape::Assign(x, a) => {
                self.variable(x);
                self.sink.infix_symbol(":=");
                self.whole(a);
            }
            Shape::If(b, s1, s2) => {
                self.sink.prefix_keyword("if");
                self.whole(b);
                self.sink.infix_keyword("then");
                self.body(s1);
                self.sink.infix_keyword("else");
                self.body(s2);
            }
            Shape::While(b, body) => {
                self.sink.prefix_keyword("while");
                self.whole(b);
                self.sink.infix_keyword("do");
                self.body(body);
            }
            Shape::Repeat(body, b) => {
                self.sink.prefix_keyword("repeat");
                self.body(body);
                self.sink.infix_keyword("until");
                self.whole(b);
            }
            Shape::Choice(s1, s2) | Shape::Par(s1, s2) => {
                self.part(
                    s1,
                    Place::Alternative(if level == Level::Par { Level::Choice } else { Level::Statement }),
                );
                self.sink.put(Piece::Space);
                self.sink.put(alternative(level == Level::Par, self.context.settings.keywords));
                self.sink.put(Piece::Space);
                self.part(s2, Place::Alternative(level));
            }
            Shape::Block(declaration, rest, continues) => {
                if !continued {
                    self.sink.prefix_keyword("begin");
                }
                self.declaration(declaration);
                self.sink.separator(";");
                self.part(rest, if continues { Place::SameBlock } else { ANYWHERE });
                if !continued {
                    self.sink.put(Piece::Space);
                    self.sink.put(Piece::Keyword("end"));
                }
            }
            Shape::Call(p) => {
                self.sink.prefix_keyword("call");
                self.variable(Slot::global(p));
            }
            Shape::Value(value) => self.sink.put(Piece::Value(value)),
            Shape::Variable(x) => self.variable(x),
            Shape::Negate(a) => {
                self.sink.put(Piece::Symbol("-"));
                self.part(a, Place::Negated);
            }
            Shape::Not(b) => {
                self.sink.put(Piece::Symbol("¬"));
                self.part(b, Place::Needs(Level::Prefix));
            }
            Shape::Binary(op, a1, a2) => self.infix(a1, op.symbol(), a2, level),
            Shape::Logic(Connective::And, b1, b2) => self.infix(b1, "∧", b2, level),
            Shape::Logic(Connective::Or, b1, b2) => self.infix(b1, "∨", b2, level),
            Shape::ResultIs(body, a) => {
                self.sink.put(Piece::Symbol("("));
                self.whole(body);
                self.sink.infix_keyword("resultis");
                self.whole(a);
                self.sink.put(Piece::Symbol(")"));
            }
        }
        None
    }

    fn variable(&mut self, x: Slot) {
        self.sink.put(Piece::Name(self.context.ast.names.text(x.name), x.location));
    }

    fn declaration(&mut self, declaration: Declaration<'a>) {
        match declaration {
            Declaration::Var(x, initial) => {
                self.sink.prefix_keyword("var");
                self.variable(x);
                if let Some(a) = initial {
                    self.sink.infix_symbol(":=");
                    self.whole(a);
                }
            }
            Declaration::Proc(p, body) => {
                self.sink.prefix_keyword("proc");
                self.variable(Slot::global(p));
                if let Some(body) = body {
                    self.sink.infix_keyword("is");
                    self.body(body);
                }
            }
        }
    }

    fn body(&mut self, body: Part<'a>) {
        if self.context.bracketing == Bracketing::Minimal {
            return self.part(body, Place::Needs(Level::Statement));
        }
        self.sink.separator("{");
        self.whole(body);
        self.sink.put(Piece::Space);
        self.sink.put(Piece::Symbol("}"));
    }

    /// Operators group to the left, so the right operand must bind more tightly.
    fn infix(&mut self, left: Part<'a>, symbol: &str, right: Part<'a>, level: Level) {
        self.part(left, Place::Needs(level));
        match self.context.bracketing {
            Bracketing::Minimal => self.sink.infix_symbol(symbol),
            Bracketing::Full => self.sink.put(Piece::Symbol(symbol)),
        }
        self.part(
            right,
            Place::Needs(match level {
                Level::Or => Level::And,
                Level::And => Level::Comparison,
                Level::Comparison => Level::Sum,
                Level::Sum => Level::Product,
                _ => Level::Prefix,
            }),
        );
    }
}

/// The spelling of `par` or of choice that parses under the keywords in force.
pub(crate) fn alternative(is_par: bool, keywords: Keywords) -> Piece<'static> {
    match (keywords, is_par) {
        (Keywords::All, true) => Piece::Keyword("par"),
        (Keywords::All, false) => Piece::Keyword("or"),
        (Keywords::Core, true) => Piece::Symbol("∥"),
        (Keywords::Core, false) => Piece::Symbol("|"),
    }
}
