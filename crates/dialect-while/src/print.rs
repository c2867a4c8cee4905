//! Printing an expression on one line, whether it is as the source has it or in the middle of running.

use whilst_core::{BinaryOp, Bracketing, Connective, Name, Precedence, Sink, Term, Value, ascii};
use whilst_syntax::print::Item::{self, *};
use whilst_syntax::print::{Layer, Level, Place, Printer, Template, Word};

use crate::ast::{Expr, ExprId};
use crate::context::Context;
use crate::running::{Focus, Frame};

const fn from(level: Level) -> Item {
    Item::Part(Place::from(level))
}

const OPEN: Item = from(Level::Open);
const ATOM: Item = from(Level::Atom);
const AND_WORD: Item = Either("and", "∧");
const OR_WORD: Item = Either("or", "∨");

static LEAF: Template = Template::new(Level::Atom, &[Own]);
static ASSIGN: Template = Template::new(Level::Open, &[Own, Spaced(":="), OPEN]);
static SEQ: Template = Template::new(Level::Sequence, &[OPEN, Separator(";"), Rest]);
static NOT: Template = Template::new(Level::And, &[Either("not", "¬"), Space, ATOM]);

// Each of these has the handout's syntax first, and then that of `.imp` files.
static IF: [Template; 2] = [
    Template::new(Level::Open, &[Before("if"), OPEN, Between("then"), OPEN, Between("else"), OPEN]),
    Template::new(
        Level::Open,
        &[Before("if"), OPEN, Between("then"), OPEN, Between("else"), OPEN, Closer("endif")],
    ),
];
static WHILE: [Template; 2] = [
    Template::new(Level::Open, &[Before("while"), Symbol("("), from(Level::Sequence), Separator(")"), OPEN]),
    Template::new(Level::Open, &[Before("while"), OPEN, Between("do"), OPEN, Closer("endwhile")]),
];
static AND: [Template; 2] = [
    Template::new(Level::And, &[AND_WORD, Space, ATOM, Space, ATOM]),
    Template::new(Level::And, &[ATOM, Space, AND_WORD, Space, ATOM]),
];
static OR: [Template; 2] = [
    Template::new(Level::And, &[OR_WORD, Space, ATOM, Space, ATOM]),
    Template::new(Level::And, &[ATOM, Space, OR_WORD, Space, ATOM]),
];

static COMPARISON: Template = Template::new(Level::Comparison, &[from(Level::Sum), Own, from(Level::Sum)]);
static SUM: Template = Template::new(Level::Sum, &[from(Level::Sum), Own, from(Level::Product)]);
static PRODUCT: Template = Template::new(Level::Product, &[from(Level::Product), Own, ATOM]);
/// Brackets on both sides, so that the text means the same to a reader who expects precedence.
static WITHOUT_PRECEDENCE: Template = Template::new(Level::Product, &[ATOM, Own, ATOM]);

/// The expression that a judgement is about.
pub(crate) struct Subject<'p>(pub(crate) Context<'p>, pub(crate) ExprId);

impl Term for Subject<'_> {
    fn write(&self, sink: &mut dyn Sink) {
        Phrases::of(self.0).print(Part::Source(self.1), Place::ANYWHERE, sink);
    }
}

/// Something to print.
#[derive(Clone, Copy)]
pub(crate) enum Part<'a> {
    Source(ExprId),
    Value(&'a Value),
    /// The frames, outermost first, around the focus, which is `marked` as the redex or not.
    Running {
        frames: &'a [&'a Frame],
        focus: &'a Focus,
        marked: bool,
    },
}

/// The expressions of one program.
pub(crate) struct Phrases<'a> {
    pub(crate) context: Context<'a>,
    pub(crate) bracketing: Bracketing,
    /// Whether to write the syntax of `.imp` files, with closers and infix connectives, and not the handout's.
    pub(crate) closers: bool,
}

impl<'a> Printer for Phrases<'a> {
    type Part = Part<'a>;

    #[inline(always)]
    fn layer(&self, &part: &Part<'a>) -> Layer<'_, Part<'a>> {
        match part {
            Part::Value(value) => constant(value.clone()),
            Part::Source(id) => self.source(id),
            Part::Running { frames: [outermost, frames @ ..], focus, marked } => {
                self.plug(outermost, Part::Running { frames, focus, marked })
            }
            Part::Running { focus, .. } => match focus {
                Focus::Value(value) => constant(value.clone()),
                &Focus::Read(x, _) => Layer::new(&LEAF, self.name(x), []),
                &Focus::Loop(id) => self.source(id),
                Focus::Filled(frame, value) => self.plug(frame, Part::Value(value)),
            },
        }
    }

    fn key(&self, part: &Part<'a>) -> Option<u64> {
        if let Part::Source(id) = part { Some(id.key()) } else { None }
    }

    fn is_redex(&self, part: &Part<'a>) -> bool {
        matches!(part, Part::Running { frames: [], marked: true, .. })
    }

    fn bracketing(&self) -> Bracketing {
        self.bracketing
    }

    fn reserves(&self, keyword: &str) -> bool {
        self.context.reserves(keyword)
    }
}

fn constant<'a>(value: Value) -> Layer<'a, Part<'a>> {
    Layer::new(&LEAF, Word::Value(value), [])
}

impl<'a> Phrases<'a> {
    /// As the course writes them in a judgement.
    pub(crate) fn of(context: Context<'a>) -> Self {
        Phrases { context, bracketing: context.options.bracketing, closers: false }
    }

    fn source(&self, id: ExprId) -> Layer<'a, Part<'a>> {
        let (ast, e, style) = (self.context.ast, Part::Source, usize::from(self.closers));
        match ast.expr(id) {
            Expr::Number(i) => constant(ast.numeral(i).clone()),
            Expr::Bool(b) => constant(Value::Bool(b)),
            Expr::Variable(x) => Layer::new(&LEAF, self.name(x), []),
            Expr::Assign(x, e1) => Layer::new(&ASSIGN, self.name(x), [e(e1)]),
            Expr::Seq(e1, e2) => Layer::new(&SEQ, Word::None, [e(e1), e(e2)]),
            Expr::Op(op, e1, e2) => self.operation(e(e1), op, e(e2)),
            Expr::If(e1, e2, e3) => Layer::new(&IF[style], Word::None, [e(e1), e(e2), e(e3)]),
            Expr::While(e1, e2) => Layer::new(&WHILE[style], Word::None, [e(e1), e(e2)]),
            Expr::Logic(connective, e1, e2) => self.connection(e(e1), connective, e(e2)),
            Expr::Not(e1) => Layer::new(&NOT, Word::None, [e(e1)]),
        }
    }

    fn name(&self, x: Name) -> Word<'a> {
        Word::Name(self.context.ast.names.text(x), None)
    }

    fn operation(&self, e1: Part<'a>, op: BinaryOp, e2: Part<'a>) -> Layer<'a, Part<'a>> {
        let template = match op {
            _ if self.context.options.settings.precedence == Precedence::None => &WITHOUT_PRECEDENCE,
            _ if op.is_comparison() => &COMPARISON,
            _ if op.is_multiplicative() => &PRODUCT,
            _ => &SUM,
        };
        Layer::new(template, Word::Operator(ascii(op.symbol())), [e1, e2])
    }

    fn connection(&self, e1: Part<'a>, connective: Connective, e2: Part<'a>) -> Layer<'a, Part<'a>> {
        let templates = if connective == Connective::And { &AND } else { &OR };
        Layer::new(&templates[usize::from(self.closers)], Word::None, [e1, e2])
    }

    /// A frame with something in its hole.
    fn plug(&self, frame: &'a Frame, hole: Part<'a>) -> Layer<'a, Part<'a>> {
        let e = Part::Source;
        match *frame {
            Frame::Assign(x) => Layer::new(&ASSIGN, self.name(x), [hole]),
            Frame::Then(e2) => Layer::new(&SEQ, Word::None, [hole, e(e2)]),
            Frame::Left(op, e2, _) => self.operation(hole, op, e(e2)),
            Frame::Right(ref v1, op, _) => self.operation(Part::Value(v1), op, hole),
            Frame::Test(e2, e3, _) => {
                Layer::new(&IF[usize::from(self.closers)], Word::None, [hole, e(e2), e(e3)])
            }
            Frame::LogicLeft(connective, e2, _) => self.connection(hole, connective, e(e2)),
            Frame::LogicRight(connective) => {
                let decider = if connective.decided_by() { &Value::Bool(true) } else { &Value::Bool(false) };
                self.connection(Part::Value(decider), connective, hole)
            }
            Frame::Not(_) => Layer::new(&NOT, Word::None, [hole]),
        }
    }
}
