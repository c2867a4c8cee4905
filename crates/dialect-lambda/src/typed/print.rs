//! Printing an expression on one line, whether it is in the source or running.
//!
//! This file has a template for each construct, and says which one fits a phrase. `whilst_syntax::print` does the writing.

use whilst_core::{BinaryOp, Sink, Slot, Term, Value, ascii};
use whilst_syntax::print::Item::{self, Before, Between, Own, Part, Rest, Separator, Spaced, Symbol};
use whilst_syntax::print::{Layer, Level, Place, Printer, Template, Word};

use super::ast::{Ast, Code, Expr};
use super::context::{Focus, Frame};

const ANY: Item = Part(Place::ANYWHERE);

const fn at_least(level: Level) -> Item {
    Part(Place::from(level))
}

static LEAF: Template = Template::new(Level::Atom, &[Own]);
static APPLY: Template = Template::new(Level::Atom, &[at_least(Level::Atom), Symbol("("), ANY, Symbol(")")]);
static PRODUCT: Template =
    Template::new(Level::Product, &[at_least(Level::Product), Own, at_least(Level::Atom)]);
static SUM: Template = Template::new(Level::Sum, &[at_least(Level::Sum), Own, at_least(Level::Product)]);
static ORDER: Template =
    Template::new(Level::Comparison, &[at_least(Level::Comparison), Own, at_least(Level::Sum)]);
static EQUALITY: Template =
    Template::new(Level::Equality, &[at_least(Level::Equality), Own, at_least(Level::Comparison)]);
static WITH: Template = Template::new(Level::Open, &[Before("with"), Own, Between("in"), ANY]);

static EMPTY_BLOCK: Template = Template::new(Level::Atom, &[Symbol("{"), Symbol("}")]);
static SHORT_BLOCK: Template = Template::new(Level::Atom, &[Symbol("{"), ANY, Symbol("}")]);
static LONG_BLOCK: Template =
    Template::new(Level::Atom, &[Symbol("{"), ANY, Separator(";"), ANY, Symbol("}")]);

// The statements after a block's first are the `B` of the rules, and may be abbreviated so. One alone never is.
static LAST_STATEMENT: Template = Template::lettered("B", Level::Sequence, &[ANY]);
static STATEMENTS: Template = Template::lettered("B", Level::Sequence, &[ANY, Separator(";"), Rest]);
static ASSIGN: Template = Template::new(Level::List, &[ANY, Spaced("="), ANY]);
static RETURN: Template = Template::new(Level::List, &[Before("return"), ANY]);

/// The expression that a judgement is about.
pub(super) struct Subject<'p>(pub(super) &'p Ast, pub(super) Code);

impl Term for Subject<'_> {
    fn write(&self, sink: &mut dyn Sink) {
        let Subject(ast, code) = *self;
        write(ast, Phrase::Expression(Expression::Code(code)), sink);
    }
}

pub(super) fn write(ast: &Ast, phrase: Phrase<'_>, sink: &mut dyn Sink) {
    Phrases { ast }.print(phrase, Place::ANYWHERE, sink);
}

/// Something to print.
#[derive(Clone, Copy)]
pub(super) enum Phrase<'a> {
    Expression(Expression<'a>),
    /// The first statement of a block.
    FirstStatement(Expression<'a>),
    /// All the statements of a block, without its braces.
    Statements(Code),
}

/// The forms that an expression has in the source and during a run.
#[derive(Clone, Copy)]
pub(super) enum Expression<'a> {
    Code(Code),
    Value(&'a Value),
    /// Frames from the outside in, around a focus.
    Running {
        frames: &'a [&'a Frame],
        focus: &'a Focus,
        marks_redex: bool,
    },
}

/// The outermost construct of an expression, in whichever form that is.
enum Shape<'a> {
    Value(&'a Value),
    Name(Slot),
    Op(Expression<'a>, BinaryOp, Expression<'a>),
    Apply(Expression<'a>, Expression<'a>),
    With(Slot, Expression<'a>),
    /// `{x = operand; rest}`, or `{return operand; rest}` if it has no target.
    Block {
        target: Option<Code>,
        operand: Expression<'a>,
        rest: Code,
    },
    Empty,
}

/// The printer for the phrases of one program.
struct Phrases<'a> {
    ast: &'a Ast,
}

impl<'a> Printer for Phrases<'a> {
    type Part = Phrase<'a>;

    fn layer(&self, phrase: &Phrase<'a>) -> Layer<'_, Phrase<'a>> {
        match *phrase {
            Phrase::Expression(e) => self.expression(e),
            Phrase::FirstStatement(block) => self.first_statement(block),
            Phrase::Statements(block) => self.statements(block),
        }
    }

    /// A key is the location, the expression, and one bit that tells a block from its bare statements.
    fn key(&self, phrase: &Phrase<'a>) -> Option<u64> {
        let (Code(id, location), has_braces) = match *phrase {
            Phrase::Expression(Expression::Code(code)) => (code, true),
            Phrase::Statements(code) => (code, false),
            _ => return None,
        };
        let code = (u64::from(location.unwrap_or(0)) << u32::BITS) | id.index() as u64;
        Some((code << 1) | u64::from(has_braces))
    }

    fn is_redex(&self, phrase: &Phrase<'a>) -> bool {
        matches!(phrase, Phrase::Expression(Expression::Running { frames: [], marks_redex: true, .. }))
    }
}

impl<'a> Phrases<'a> {
    fn expression(&self, e: Expression<'a>) -> Layer<'a, Phrase<'a>> {
        match self.shape(e) {
            Shape::Value(v) => Layer::new(&LEAF, Word::Value(v.clone()), []),
            Shape::Name(slot) => Layer::new(&LEAF, self.name(slot), []),
            Shape::Op(e1, op, e2) => {
                let symbol = if op == BinaryOp::Equal { "==" } else { ascii(op.symbol()) };
                Layer::new(template_of(op), Word::Operator(symbol), [e1, e2].map(Phrase::Expression))
            }
            Shape::Apply(e1, e2) => Layer::new(&APPLY, Word::None, [e1, e2].map(Phrase::Expression)),
            Shape::With(location, body) => Layer::new(&WITH, self.name(location), [Phrase::Expression(body)]),
            Shape::Block { rest, .. } if self.is_empty(rest) => {
                Layer::new(&SHORT_BLOCK, Word::None, [Phrase::FirstStatement(e)])
            }
            Shape::Block { rest, .. } => {
                Layer::new(&LONG_BLOCK, Word::None, [Phrase::FirstStatement(e), Phrase::Statements(rest)])
            }
            Shape::Empty => Layer::new(&EMPTY_BLOCK, Word::None, []),
        }
    }

    fn first_statement(&self, block: Expression<'a>) -> Layer<'a, Phrase<'a>> {
        match self.shape(block) {
            Shape::Block { target: Some(x), operand, .. } => {
                Layer::new(&ASSIGN, Word::None, [Expression::Code(x), operand].map(Phrase::Expression))
            }
            Shape::Block { target: None, operand, .. } => {
                Layer::new(&RETURN, Word::None, [Phrase::Expression(operand)])
            }
            // Only a block is asked for its first statement.
            _ => self.expression(block),
        }
    }

    fn statements(&self, block: Code) -> Layer<'a, Phrase<'a>> {
        let first = Phrase::FirstStatement(Expression::Code(block));
        match self.shape_of_code(block) {
            Shape::Block { rest, .. } if !self.is_empty(rest) => {
                Layer::new(&STATEMENTS, Word::None, [first, Phrase::Statements(rest)])
            }
            _ => Layer::new(&LAST_STATEMENT, Word::None, [first]),
        }
    }

    fn name(&self, slot: Slot) -> Word<'a> {
        Word::Name(self.ast.names.text(slot.name), slot.location)
    }

    fn is_empty(&self, block: Code) -> bool {
        matches!(self.ast.expr(block.id()), Expr::Empty)
    }

    fn shape(&self, e: Expression<'a>) -> Shape<'a> {
        match e {
            Expression::Value(v) => Shape::Value(v),
            Expression::Code(code) => self.shape_of_code(code),
            Expression::Running { frames: [outermost, frames @ ..], focus, marks_redex } => {
                shape_of_frame(outermost, Expression::Running { frames, focus, marks_redex })
            }
            Expression::Running { frames: [], focus, .. } => match focus {
                Focus::Value(v) => Shape::Value(v),
                Focus::Leaf(code) => self.shape_of_code(*code),
                Focus::Filled(frame, v) => shape_of_frame(frame, Expression::Value(v)),
            },
        }
    }

    fn shape_of_code(&self, code: Code) -> Shape<'a> {
        let part = |id| Expression::Code(code.part(id));
        match *self.ast.expr(code.id()) {
            Expr::Constant(ref v) => Shape::Value(v),
            Expr::Parameter(x, _) => Shape::Name(code.slot(x)),
            Expr::Function(name) | Expr::Location(name) => Shape::Name(Slot::global(name)),
            Expr::With(location, e) => Shape::With(Slot::global(location), part(e)),
            Expr::Op(op, e1, e2) => Shape::Op(part(e1), op, part(e2)),
            Expr::Apply(e1, e2) => Shape::Apply(part(e1), part(e2)),
            Expr::Assign(x, e, rest) => {
                Shape::Block { target: Some(code.part(x)), operand: part(e), rest: code.part(rest) }
            }
            Expr::Return(_, e, rest) => {
                Shape::Block { target: None, operand: part(e), rest: code.part(rest) }
            }
            Expr::Empty => Shape::Empty,
        }
    }
}

/// The shape of a frame that has `hole` in its hole.
fn shape_of_frame<'a>(frame: &'a Frame, hole: Expression<'a>) -> Shape<'a> {
    match *frame {
        Frame::Left(op, e2, _) => Shape::Op(hole, op, Expression::Code(e2)),
        Frame::Right(ref v1, op, _) => Shape::Op(Expression::Value(v1), op, hole),
        Frame::Callee(e2, _) => Shape::Apply(hole, Expression::Code(e2)),
        Frame::Argument(ref v1, _) => Shape::Apply(Expression::Value(v1), hole),
        Frame::With(location) => Shape::With(location, hole),
        Frame::Assign(x, rest) => Shape::Block { target: Some(x), operand: hole, rest },
        Frame::Return(rest) => Shape::Block { target: None, operand: hole, rest },
    }
}

fn template_of(op: BinaryOp) -> &'static Template {
    match op {
        BinaryOp::Equal | BinaryOp::NotEqual => &EQUALITY,
        _ if op.is_comparison() => &ORDER,
        _ if op.is_multiplicative() => &PRODUCT,
        _ => &SUM,
    }
}
