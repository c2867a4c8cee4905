//! Printing an expression on one line, whether it is as the source has it or in the middle of running.
//!
//! `whilst_syntax::print` does the writing, and works out the brackets. It asks for one layer at a time: the template
//! of the outermost construct, and the parts that go into it.

use whilst_core::{BinaryOp, Bracketing, Connective, Name, Precedence, Sink, Term, Value, ascii};
use whilst_syntax::print::Item::{self, *};
use whilst_syntax::print::{Layer, Level, Place, Printer, Template, Word};

use crate::ast::{Expr, ExprId};
use crate::context::Context;
use crate::running::{Focus, Frame};

/// A part that gets brackets unless it holds together at least as tightly as `level`.
const fn at_least(level: Level) -> Item {
    Item::Part(Place::from(level))
}

const OPEN: Item = at_least(Level::Open);
const ATOM: Item = at_least(Level::Atom);
const AND_WORD: Item = Either("and", "∧");
const OR_WORD: Item = Either("or", "∨");

pub(crate) static LEAF: Template = Template::new(Level::Atom, &[Own]);
pub(crate) static ASSIGN: Template = Template::new(Level::Open, &[Own, Spaced(":="), OPEN]);
pub(crate) static SEQ: Template = Template::new(Level::Sequence, &[OPEN, Separator(";"), Rest]);
pub(crate) static NOT: Template = Template::new(Level::And, &[Either("not", "¬"), Space, ATOM]);

/// The course writes some constructs in one way on paper, and in another in its files.
#[derive(Clone, Copy)]
pub(crate) enum Spelling {
    /// `while (e₁) e₂` and `and e₁ e₂`
    Handout,
    /// `while e₁ do e₂ endwhile` and `e₁ and e₂`
    ImpFile,
}

/// The templates of a construct that has two spellings.
pub(crate) struct Spellings {
    pub(crate) handout: Template,
    pub(crate) imp_file: Template,
}

impl Spellings {
    fn get(&self, spelling: Spelling) -> &Template {
        match spelling {
            Spelling::Handout => &self.handout,
            Spelling::ImpFile => &self.imp_file,
        }
    }
}

pub(crate) static IF: Spellings = Spellings {
    handout: Template::new(Level::Open, &[Before("if"), OPEN, Between("then"), OPEN, Between("else"), OPEN]),
    imp_file: Template::new(
        Level::Open,
        &[Before("if"), OPEN, Between("then"), OPEN, Between("else"), OPEN, Closer("endif")],
    ),
};
pub(crate) static WHILE: Spellings = Spellings {
    handout: Template::new(
        Level::Open,
        &[Before("while"), Symbol("("), at_least(Level::Sequence), Separator(")"), OPEN],
    ),
    imp_file: Template::new(Level::Open, &[Before("while"), OPEN, Between("do"), OPEN, Closer("endwhile")]),
};
pub(crate) static AND: Spellings = Spellings {
    handout: Template::new(Level::And, &[AND_WORD, Space, ATOM, Space, ATOM]),
    imp_file: Template::new(Level::And, &[ATOM, Space, AND_WORD, Space, ATOM]),
};
pub(crate) static OR: Spellings = Spellings {
    handout: Template::new(Level::And, &[OR_WORD, Space, ATOM, Space, ATOM]),
    imp_file: Template::new(Level::And, &[ATOM, Space, OR_WORD, Space, ATOM]),
};

pub(crate) static COMPARISON: Template =
    Template::new(Level::Comparison, &[at_least(Level::Sum), Own, at_least(Level::Sum)]);
pub(crate) static SUM: Template =
    Template::new(Level::Sum, &[at_least(Level::Sum), Own, at_least(Level::Product)]);
pub(crate) static PRODUCT: Template = Template::new(Level::Product, &[at_least(Level::Product), Own, ATOM]);
/// Brackets on both sides, so that the text means the same to a reader who expects precedence.
static WITHOUT_PRECEDENCE: Template = Template::new(Level::Product, &[ATOM, Own, ATOM]);

/// The expression that a judgement is about.
pub(crate) struct Subject<'p>(pub(crate) Context<'p>, pub(crate) ExprId);

impl Term for Subject<'_> {
    fn write(&self, sink: &mut dyn Sink) {
        ExprPrinter::for_judgement(self.0).print(Printable::Source(self.1), Place::ANYWHERE, sink);
    }
}

/// Something to print.
#[derive(Clone, Copy)]
pub(crate) enum Printable<'a> {
    Source(ExprId),
    Value(&'a Value),
    /// A focus inside some `frames`, of which the outermost comes first. If it is `marked`, it is shown as the redex.
    Running {
        frames: &'a [&'a Frame],
        focus: &'a Focus,
        marked: bool,
    },
}

/// Prints the expressions of one program.
pub(crate) struct ExprPrinter<'a> {
    pub(crate) context: Context<'a>,
    pub(crate) bracketing: Bracketing,
    pub(crate) spelling: Spelling,
}

impl<'a> Printer for ExprPrinter<'a> {
    type Part = Printable<'a>;

    #[inline(always)]
    fn layer(&self, &part: &Printable<'a>) -> Layer<'_, Printable<'a>> {
        match part {
            Printable::Value(value) => constant(value.clone()),
            Printable::Source(id) => self.source(id),
            Printable::Running { frames: [outermost, frames @ ..], focus, marked } => {
                self.plug(outermost, Printable::Running { frames, focus, marked })
            }
            Printable::Running { focus, .. } => match focus {
                Focus::Value(value) => constant(value.clone()),
                &Focus::Read(x, _) => Layer::new(&LEAF, self.name(x), []),
                &Focus::Loop(id) => self.source(id),
                Focus::Filled(frame, value) => self.plug(frame, Printable::Value(value)),
            },
        }
    }

    fn key(&self, part: &Printable<'a>) -> Option<u64> {
        if let Printable::Source(id) = part { Some(id.key()) } else { None }
    }

    fn is_redex(&self, part: &Printable<'a>) -> bool {
        matches!(part, Printable::Running { frames: [], marked: true, .. })
    }

    fn bracketing(&self) -> Bracketing {
        self.bracketing
    }

    fn reserves(&self, keyword: &str) -> bool {
        self.context.reserves(keyword)
    }
}

fn constant<'a>(value: Value) -> Layer<'a, Printable<'a>> {
    Layer::new(&LEAF, Word::Value(value), [])
}

impl<'a> ExprPrinter<'a> {
    /// A printer that writes as the course does in a judgement.
    pub(crate) fn for_judgement(context: Context<'a>) -> Self {
        ExprPrinter { context, bracketing: context.options.bracketing, spelling: Spelling::Handout }
    }

    fn source(&self, id: ExprId) -> Layer<'a, Printable<'a>> {
        let ast = self.context.ast;
        let e = Printable::Source;
        match ast.expr(id) {
            Expr::Number(i) => constant(ast.numeral(i).clone()),
            Expr::Bool(b) => constant(Value::Bool(b)),
            Expr::Variable(x) => Layer::new(&LEAF, self.name(x), []),
            Expr::Assign(x, e1) => Layer::new(&ASSIGN, self.name(x), [e(e1)]),
            Expr::Seq(e1, e2) => Layer::new(&SEQ, Word::None, [e(e1), e(e2)]),
            Expr::Op(op, e1, e2) => self.operation(e(e1), op, e(e2)),
            Expr::If(e1, e2, e3) => Layer::new(IF.get(self.spelling), Word::None, [e(e1), e(e2), e(e3)]),
            Expr::While(e1, e2) => Layer::new(WHILE.get(self.spelling), Word::None, [e(e1), e(e2)]),
            Expr::Logic(connective, e1, e2) => self.connection(e(e1), connective, e(e2)),
            Expr::Not(e1) => Layer::new(&NOT, Word::None, [e(e1)]),
        }
    }

    fn name(&self, x: Name) -> Word<'a> {
        Word::Name(self.context.ast.names.text(x), None)
    }

    fn operation(&self, e1: Printable<'a>, op: BinaryOp, e2: Printable<'a>) -> Layer<'a, Printable<'a>> {
        let template = if self.context.options.settings.precedence == Precedence::None {
            &WITHOUT_PRECEDENCE
        } else if op.is_comparison() {
            &COMPARISON
        } else if op.is_multiplicative() {
            &PRODUCT
        } else {
            &SUM
        };
        Layer::new(template, Word::Operator(ascii(op.symbol())), [e1, e2])
    }

    fn connection(
        &self,
        e1: Printable<'a>,
        connective: Connective,
        e2: Printable<'a>,
    ) -> Layer<'a, Printable<'a>> {
        let templates = if connective == Connective::And { &AND } else { &OR };
        Layer::new(templates.get(self.spelling), Word::None, [e1, e2])
    }

    /// A frame with something in its hole.
    fn plug(&self, frame: &'a Frame, hole: Printable<'a>) -> Layer<'a, Printable<'a>> {
        let e = Printable::Source;
        match *frame {
            Frame::Assign(x) => Layer::new(&ASSIGN, self.name(x), [hole]),
            Frame::Then(e2) => Layer::new(&SEQ, Word::None, [hole, e(e2)]),
            Frame::Left(op, e2, _) => self.operation(hole, op, e(e2)),
            Frame::Right(ref v1, op, _) => self.operation(Printable::Value(v1), op, hole),
            Frame::Test(e2, e3, _) => Layer::new(IF.get(self.spelling), Word::None, [hole, e(e2), e(e3)]),
            Frame::LogicLeft(connective, e2, _) => self.connection(hole, connective, e(e2)),
            Frame::LogicRight(connective) => {
                let decider = if connective.decided_by() { &Value::Bool(true) } else { &Value::Bool(false) };
                self.connection(Printable::Value(decider), connective, hole)
            }
            Frame::Not(_) => Layer::new(&NOT, Word::None, [hole]),
        }
    }
}
