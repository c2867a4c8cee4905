//! Printing a phrase on one line, whether it is as the source has it or in the middle of running.

use std::rc::Rc;

use whilst_core::{Bodies, Bracketing, Keywords, Name, Scoping, Settings, Sink, Slot, Term, Value};
use whilst_syntax::print::Item::{self, Rest, Separator};
use whilst_syntax::print::{Layer, Level, Place, Printer, Template, Word};

use crate::context::Context;
use crate::running::{Around, Focus, Frame, Thread};
use crate::scope::Scope;
use crate::tree::expressions::{
    CONSTANT, LIST, NEGATE, NEXT_INPUT, NOT, RESULTIS, VARIABLE, connection, operation,
};
use crate::tree::statements::{ANY, BARE_PROC, BARE_VAR, PAR, SEQ, SKIP, TRY};
use crate::tree::{Expr, ExprId, Phrase, Stmt, StmtId};

/// The phrase that a judgement is about.
pub(crate) struct Subject<'p> {
    context: Context<'p>,
    phrase: Phrase,
    scope: Scope,
}

impl<'p> Subject<'p> {
    /// A `phrase` whose variables get their locations from `scope`.
    pub(crate) fn new(context: Context<'p>, phrase: Phrase, scope: Scope) -> Self {
        Subject { context, phrase, scope }
    }
}

impl Term for Subject<'_> {
    fn write(&self, sink: &mut dyn Sink) {
        Phrases(&self.context).print(Part::Source(self.phrase, self.scope), Place::ANYWHERE, sink);
    }
}

/// Something to print.
pub(crate) enum Part<'a> {
    Source(Phrase, Scope),
    Value(&'a Value),
    Skip,
    Running(Running<'a>),
}

/// What a thread's frames from `depth` inward make of its focus.
#[derive(Clone)]
pub(crate) struct Running<'a> {
    frames: Rc<[&'a Frame]>,
    depth: usize,
    focus: &'a Focus,
    /// The step whose redex is to be marked.
    redex: Option<usize>,
}

impl<'a> Part<'a> {
    pub(crate) fn running(thread: &'a Thread, redex: Option<usize>) -> Self {
        Part::Running(Running {
            frames: thread.context.bottom_up().into(),
            depth: 0,
            focus: &thread.focus,
            redex,
        })
    }
}

/// The phrases of one program.
pub(crate) struct Phrases<'a, 'p>(pub(crate) &'a Context<'p>);

/// The courses that bracket everything else put no brackets around a sequence in a sequence.
static FLAT_SEQ: Template = Template::new(Level::Sequence, &[ANY, Separator(";"), Rest]);

/// Where a body takes all that follows it, an `if` or a loop needs brackets before `;`.
static GUARDED_SEQ: Template = Template::new(
    Level::Sequence,
    &[Item::Part(Place::from(Level::Par).except(Level::Open)), Separator(";"), Rest],
);

impl<'a> Printer for Phrases<'a, '_> {
    type Part = Part<'a>;

    #[inline(always)]
    fn layer(&self, part: &Part<'a>) -> Layer<'_, Part<'a>> {
        let mut layer = match *part {
            Part::Source(Phrase::Stmt(id), scope) => self.statement(id, scope),
            Part::Source(Phrase::Expr(id), scope) => self.expression(id, scope),
            Part::Value(value) => constant(value.clone()),
            Part::Skip => Layer::new(&SKIP, Word::None, []),
            Part::Running(ref running) => self.running(running),
        };
        let Settings { bodies, comments, .. } = self.0.settings;
        match (layer.template.level, &layer.word) {
            (Level::Sequence, _) if self.0.bracketing == Bracketing::Full => layer.template = &FLAT_SEQ,
            (Level::Sequence, _) if bodies == Bodies::Greedy => layer.template = &GUARDED_SEQ,
            (Level::Product, Word::Operator("%")) if comments.has("%") => layer.word = Word::Operator("mod"),
            _ => {}
        }
        layer
    }

    fn key(&self, part: &Part<'a>) -> Option<u64> {
        match *part {
            Part::Source(Phrase::Stmt(id), scope) => Some(u64::from(scope.variables) << 33 | u64::from(id.0)),
            Part::Source(Phrase::Expr(id), scope) => {
                Some(u64::from(scope.variables) << 33 | 1 << 32 | u64::from(id.0))
            }
            _ => None,
        }
    }

    fn is_redex(&self, part: &Part<'a>) -> bool {
        let Part::Running(Running { frames, depth, focus, redex: Some(choice) }) = part else { return false };
        *depth == frames.len()
            && match focus {
                // Dropping a side that is `skip` rewrites the `par` itself.
                Focus::Par(fork) => fork.sides[fork.side_of(*choice).0].focus == Focus::Done,
                focus => **focus != Focus::Done,
            }
    }

    fn bracketing(&self) -> Bracketing {
        self.0.bracketing
    }

    fn reserves(&self, _: &str) -> bool {
        self.0.settings.keywords == Keywords::All
    }
}

fn constant<'w, 'a>(value: Value) -> Layer<'w, Part<'a>> {
    Layer::new(&CONSTANT, Word::Value(value), [])
}

impl<'a> Phrases<'a, '_> {
    /// The phrase that has this [`Printer::key`].
    pub(crate) fn phrase_of(key: u64) -> Phrase {
        if key >> 32 & 1 == 1 { Phrase::Expr(ExprId(key as u32)) } else { Phrase::Stmt(StmtId(key as u32)) }
    }

    fn name(&self, x: Slot) -> Word<'a> {
        Word::Name(self.0.ast.names.text(x.name), x.location)
    }

    /// What a statement that has this `name` in it shows there.
    #[inline]
    pub(crate) fn word(&self, stmt: Stmt, name: Option<Name>, scope: Scope) -> Word<'a> {
        match (stmt, name) {
            (_, None) => Word::None,
            (Stmt::Proc { parameters, .. }, Some(p)) => Word::Pieces(self.0.ast.heading(p, parameters)),
            (_, Some(x)) if stmt.target().is_some() => self.name(self.0.scopes.slot(scope, x)),
            (_, Some(other)) => self.name(Slot::global(other)),
        }
    }

    fn statement(&self, id: StmtId, scope: Scope) -> Layer<'_, Part<'a>> {
        let (stmt, scopes) = (self.0.ast[id], &self.0.scopes);
        let written = stmt.written();
        let [first, others] = match stmt {
            Stmt::Var { name, .. } => [scope, scopes.hiding(scope, name)],
            // Unless scope is static, the call decides which variables the body means.
            Stmt::Proc { .. } if scopes.scoping != Scoping::Static => [Scope::default(), scope],
            Stmt::Proc { parameters, .. } => {
                let parameters = self.0.ast.parameters(parameters).iter();
                [parameters.fold(scope, |scope, parameter| scopes.hiding(scope, parameter.name)), scope]
            }
            _ => [scope, scope],
        };
        Layer {
            template: written.template,
            word: self.word(stmt, written.name, scope),
            parts: std::array::from_fn(|index| {
                Some(Part::Source(written.parts[index]?, if index == 0 { first } else { others }))
            }),
            continues: stmt.continues(),
        }
    }

    fn expression(&self, id: ExprId, scope: Scope) -> Layer<'_, Part<'a>> {
        let e = |id: ExprId| Part::Source(Phrase::Expr(id), scope);
        match self.0.ast[id] {
            Expr::Number(n) => constant(self.0.ast.numeral(n).clone()),
            Expr::Bool(t) => constant(Value::Bool(t)),
            Expr::Variable(x) => Layer::new(&VARIABLE, self.name(self.0.scopes.slot(scope, x)), []),
            Expr::Negate(a) => Layer::new(&NEGATE, Word::None, [e(a)]),
            Expr::Binary(op, a1, a2) => {
                Layer::new(operation(op), Word::Operator(op.symbol()), [e(a1), e(a2)])
            }
            Expr::ResultIs(body, a) => {
                Layer::new(&RESULTIS, Word::None, [Part::Source(Phrase::Stmt(body), scope), e(a)])
            }
            Expr::List(w1, w2) => Layer::new(&LIST, Word::None, [e(w1), e(w2)]),
            Expr::NextInput => Layer::new(&NEXT_INPUT, Word::None, []),
            Expr::Not(b) => Layer::new(&NOT, Word::None, [e(b)]),
            Expr::Logic(connective, b1, b2) => {
                let (template, symbol) = connection(connective);
                Layer::new(template, Word::Operator(symbol), [e(b1), e(b2)])
            }
        }
    }

    fn running(&self, running: &Running<'a>) -> Layer<'_, Part<'a>> {
        if let Some(&frame) = running.frames.get(running.depth) {
            return self.plug(frame, Part::Running(Running { depth: running.depth + 1, ..running.clone() }));
        }
        match running.focus {
            Focus::Done => Layer::new(&SKIP, Word::None, []),
            Focus::Value(value) => constant(value.clone()),
            &Focus::Stmt(id, scope) => self.statement(id, scope),
            &Focus::Read(x, _) => Layer::new(&VARIABLE, self.name(x), []),
            Focus::NextInput(_) => Layer::new(&NEXT_INPUT, Word::None, []),
            Focus::Filled(frame, value) => self.plug(frame, Part::Value(value)),
            Focus::Skipped(frame) => self.plug(frame, Part::Skip),
            Focus::Par(fork) => {
                let chosen = running.redex.map(|choice| fork.side_of(choice));
                let redex =
                    |side: usize| chosen.filter(|&(chosen, _)| chosen == side).map(|(_, within)| within);
                Layer::new(&PAR, Word::None, [0, 1].map(|side| Part::running(&fork.sides[side], redex(side))))
            }
        }
    }

    /// A frame with something in its hole.
    fn plug(&self, frame: &'a Frame, hole: Part<'a>) -> Layer<'_, Part<'a>> {
        let e = |id: ExprId, scope: Scope| Part::Source(Phrase::Expr(id), scope);
        let (template, symbol, operands) = match *frame {
            Frame::Then(next, scope) => {
                return Layer::new(&SEQ, Word::None, [hole, Part::Source(Phrase::Stmt(next), scope)]);
            }
            Frame::Catch(handler, scope) => {
                return Layer::new(&TRY, Word::None, [hole, Part::Source(Phrase::Stmt(handler), scope)]);
            }
            Frame::Var { variable, continues } => {
                return Layer { continues, ..Layer::new(&BARE_VAR, self.name(variable), [hole]) };
            }
            Frame::Proc { name, continues, .. } => {
                return Layer { continues, ..Layer::new(&BARE_PROC, self.name(Slot::global(name)), [hole]) };
            }
            Frame::Operand(_, scope, whole) => {
                let mut layer = self.statement(whole.0, scope);
                let is_operand = |part: &&mut Part<'a>| matches!(part, Part::Source(Phrase::Expr(_), _));
                if let Some(operand) = layer.parts.iter_mut().flatten().find(is_operand) {
                    *operand = hole;
                }
                return layer;
            }
            Frame::ResultIs(a, scope) => return Layer::new(&RESULTIS, Word::None, [hole, e(a, scope)]),
            Frame::Around(Around::Negate(_)) => return Layer::new(&NEGATE, Word::None, [hole]),
            Frame::Around(Around::Not) => return Layer::new(&NOT, Word::None, [hole]),
            Frame::Around(Around::ListLeft(w2, scope)) => {
                return Layer::new(&LIST, Word::None, [hole, e(w2, scope)]);
            }
            Frame::Around(Around::ListRight(ref v1)) => {
                return Layer::new(&LIST, Word::None, [Part::Value(v1), hole]);
            }
            Frame::Around(Around::Left(op, a2, scope, _)) => {
                (operation(op), op.symbol(), [hole, e(a2, scope)])
            }
            Frame::Around(Around::Right(ref n1, op, _)) => {
                (operation(op), op.symbol(), [Part::Value(n1), hole])
            }
            Frame::Around(Around::LogicLeft(connective, b2, scope)) => {
                (connection(connective).0, connection(connective).1, [hole, e(b2, scope)])
            }
            Frame::Around(Around::LogicRight(t1, connective)) => {
                let t1 = Part::Value(if t1 { &Value::Bool(true) } else { &Value::Bool(false) });
                (connection(connective).0, connection(connective).1, [t1, hole])
            }
        };
        Layer::new(template, Word::Operator(symbol), operands)
    }
}
