//! Printing an expression on one line, whether it is in the source or running.

use whilst_core::{BinaryOp, Piece, Sink, Slot, Subterm, Term, Value, ascii, deep};

use super::ast::{Ast, Code, Expr};
use super::small_step::context::{Focus, Frame};

/// The expression that a judgement is about.
pub(super) struct Subject<'p>(pub(super) &'p Ast, pub(super) Code);

impl Term for Subject<'_> {
    fn write(&self, sink: &mut dyn Sink) {
        Printer::new(self.0, sink).whole(Part::Code(self.1));
    }
}

/// Something that prints as an expression.
#[derive(Clone, Copy)]
pub(super) enum Part<'a> {
    Code(Code),
    Value(&'a Value),
    /// Frames from the outside in, around a focus.
    Running {
        frames: &'a [&'a Frame],
        focus: &'a Focus,
        marked: bool,
    },
}

/// The outermost layer of a part.
enum Shape<'a> {
    Value(&'a Value),
    Name(Slot),
    Op(Part<'a>, BinaryOp, Part<'a>),
    Apply(Part<'a>, Part<'a>),
    With(Slot, Part<'a>),
    /// A statement, which is `return` if it has no target, and the rest of its block.
    Statement {
        target: Option<Code>,
        operand: Part<'a>,
        rest: Code,
    },
    Empty,
}

/// How tightly an expression holds together. A place asks for a level, and brackets whatever is looser.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    With,
    Equality,
    Order,
    Sum,
    Product,
    Atom,
}

/// The level of an operator, and that of its right operand.
fn levels(op: BinaryOp) -> (Level, Level) {
    match op {
        BinaryOp::Equal | BinaryOp::NotEqual => (Level::Equality, Level::Order),
        _ if op.is_comparison() => (Level::Order, Level::Sum),
        _ if op.is_multiplicative() => (Level::Product, Level::Atom),
        _ => (Level::Sum, Level::Product),
    }
}

impl<'a> Part<'a> {
    fn shape(self, ast: &'a Ast) -> Shape<'a> {
        match self {
            Part::Value(v) | Part::Running { frames: [], focus: Focus::Value(v), .. } => Shape::Value(v),
            Part::Code(code) | Part::Running { frames: [], focus: &Focus::Leaf(code), .. } => {
                written(code, ast)
            }
            Part::Running { frames: [], focus: Focus::Filled(frame, v), .. } => filled(frame, Part::Value(v)),
            Part::Running { frames: [frame, frames @ ..], focus, marked } => {
                filled(frame, Part::Running { frames, focus, marked })
            }
        }
    }
}

fn written(code: Code, ast: &Ast) -> Shape<'_> {
    let part = |id| Part::Code(code.part(id));
    match *ast.expr(code.0) {
        Expr::Constant(ref v) => Shape::Value(v),
        Expr::Parameter(x, _) => Shape::Name(code.slot(x)),
        Expr::Function(name) | Expr::Location(name) => Shape::Name(Slot::global(name)),
        Expr::With(location, e) => Shape::With(Slot::global(location), part(e)),
        Expr::Op(op, e1, e2) => Shape::Op(part(e1), op, part(e2)),
        Expr::Apply(e1, e2) => Shape::Apply(part(e1), part(e2)),
        Expr::Assign(x, e, rest) => {
            Shape::Statement { target: Some(code.part(x)), operand: part(e), rest: code.part(rest) }
        }
        Expr::Return(_, e, rest) => {
            Shape::Statement { target: None, operand: part(e), rest: code.part(rest) }
        }
        Expr::Empty => Shape::Empty,
    }
}

fn filled<'a>(frame: &'a Frame, hole: Part<'a>) -> Shape<'a> {
    match *frame {
        Frame::Left(op, e2, _) => Shape::Op(hole, op, Part::Code(e2)),
        Frame::Right(ref v1, op, _) => Shape::Op(Part::Value(v1), op, hole),
        Frame::Callee(e2, _) => Shape::Apply(hole, Part::Code(e2)),
        Frame::Argument(ref v1, _) => Shape::Apply(Part::Value(v1), hole),
        Frame::With(location) => Shape::With(location, hole),
        Frame::Assign(x, rest) => Shape::Statement { target: Some(x), operand: hole, rest },
        Frame::Return(rest) => Shape::Statement { target: None, operand: hole, rest },
    }
}

/// Each expression has two keys: one for itself, and one for its statements without their braces.
fn key(Code(id, location): Code, braces: bool) -> u64 {
    u64::from(location.unwrap_or(0)) << 33 | (id.index() as u64) << 1 | u64::from(braces)
}

pub(super) struct Printer<'a, 's> {
    ast: &'a Ast,
    sink: &'s mut dyn Sink,
}

impl<'a, 's> Printer<'a, 's> {
    pub(super) fn new(ast: &'a Ast, sink: &'s mut dyn Sink) -> Self {
        Printer { ast, sink }
    }

    pub(super) fn whole(&mut self, part: Part<'a>) {
        self.part(part, Level::With);
    }

    fn part(&mut self, part: Part<'a>, needed: Level) {
        let is_redex = matches!(part, Part::Running { frames: [], marked: true, .. });
        is_redex.then(|| self.sink.put(Piece::RedexStart));
        let shape = part.shape(self.ast);
        let bracketed = match shape {
            Shape::With(..) => Level::With < needed,
            Shape::Op(_, op, _) => levels(op).0 < needed,
            _ => false,
        };
        let key = if let Part::Code(code) = part { Some(key(code, true)) } else { None };
        if self.sink.enter(Subterm { key, letter: None, bracketed }) {
            deep(|| self.layer(shape));
            self.sink.leave(bracketed);
        }
        is_redex.then(|| self.sink.put(Piece::RedexEnd));
    }

    fn layer(&mut self, shape: Shape<'a>) {
        match shape {
            Shape::Value(v) => self.sink.put(Piece::Value(v)),
            Shape::Name(slot) => self.name(slot),
            Shape::Op(e1, op, e2) => {
                self.part(e1, levels(op).0);
                self.sink.infix_symbol(if op == BinaryOp::Equal { "==" } else { ascii(op.symbol()) });
                self.part(e2, levels(op).1);
            }
            Shape::Apply(e1, e2) => {
                self.part(e1, Level::Atom);
                self.sink.put(Piece::Symbol("("));
                self.whole(e2);
                self.sink.put(Piece::Symbol(")"));
            }
            Shape::With(location, e) => {
                self.sink.prefix_keyword("with");
                self.name(location);
                self.sink.infix_keyword("in");
                self.whole(e);
            }
            Shape::Statement { .. } | Shape::Empty => {
                self.sink.put(Piece::Symbol("{"));
                self.statements(shape);
                self.sink.put(Piece::Symbol("}"));
            }
        }
    }

    /// A block is followed in a loop, since it may be a million statements long.
    fn statements(&mut self, mut block: Shape<'a>) {
        let mut entered: usize = 0;
        while let Shape::Statement { target, operand, rest } = block {
            self.statement(target, operand);
            block = written(rest, self.ast);
            if matches!(block, Shape::Empty) {
                break;
            }
            self.sink.separator(";");
            if !self.sink.enter(Subterm { key: Some(key(rest, false)), letter: Some("B"), bracketed: false })
            {
                break;
            }
            entered += 1;
        }
        (0..entered).for_each(|_| self.sink.leave(false));
    }

    /// `target = operand`, or `return operand`.
    pub(super) fn statement(&mut self, target: Option<Code>, operand: Part<'a>) {
        match target {
            Some(x) => {
                self.whole(Part::Code(x));
                self.sink.infix_symbol("=");
            }
            None => self.sink.prefix_keyword("return"),
        }
        self.whole(operand);
    }

    fn name(&mut self, slot: Slot) {
        self.sink.put(Piece::Name(self.ast.names.text(slot.name), slot.location));
    }
}
