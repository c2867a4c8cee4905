//! What can be printed, and the printer that hands its layers to `whilst_syntax::print`.

use std::rc::Rc;

use whilst_core::{Bodies, Bracketing, Keywords, Sink, Term, Value};
use whilst_syntax::print::Item::{self, Rest, Separator};
use whilst_syntax::print::{Layer, Level, Place, Printer, Template, Word};

use crate::context::Context;
use crate::running::{Focus, Frame, Thread};
use crate::scope::Scope;
use crate::tree::expressions::CONSTANT;
use crate::tree::statements::{ANY, SKIP};
use crate::tree::{ExprId, Phrase, StmtId};

/// The phrase that a judgement is about. A tree keeps this and not its text, which is made only when it is shown.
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
        let phrase = Printable::Source(self.phrase, self.scope);
        PhrasePrinter::new(&self.context).print(phrase, Place::ANYWHERE, sink);
    }
}

/// Something to print.
pub(crate) enum Printable<'a> {
    /// A phrase of the program. Its scope says which of its variables show a location, as in `x@1`.
    Source(Phrase, Scope),
    Value(&'a Value),
    Skip,
    Running(Running<'a>),
}

impl<'a> Printable<'a> {
    /// A whole thread, with a mark around the redex of the step that has the number `redex`.
    pub(crate) fn running(thread: &'a Thread, redex: Option<usize>) -> Self {
        let frames = thread.context.bottom_up().into();
        Printable::Running(Running { frames, depth: 0, focus: &thread.focus, redex })
    }
}

/// The inner part of a thread: its focus, inside all but the outermost `depth` of its frames.
#[derive(Clone)]
pub(crate) struct Running<'a> {
    /// All the frames, from the outermost.
    pub(super) frames: Rc<[&'a Frame]>,
    pub(super) depth: usize,
    pub(super) focus: &'a Focus,
    /// The number of the step whose redex is to be marked.
    pub(super) redex: Option<usize>,
}

impl Running<'_> {
    /// Whether this is exactly what the marked step rewrites.
    fn is_redex(&self) -> bool {
        let Some(choice) = self.redex else { return false };
        if self.depth < self.frames.len() {
            return false;
        }
        match self.focus {
            Focus::Done => false,
            // The redex is within a side, unless the step drops a side that is `skip`.
            Focus::Par(fork) => {
                let (side, _) = fork.side_of(choice);
                fork.sides.get(side).focus == Focus::Done
            }
            _ => true,
        }
    }
}

/// Prints the phrases of one program.
pub(crate) struct PhrasePrinter<'a, 'p> {
    pub(super) context: &'a Context<'p>,
}

/// The courses that bracket everything else put no brackets around a sequence in a sequence.
static FLAT_SEQ: Template = Template::new(Level::Sequence, &[ANY, Separator(";"), Rest]);

/// Where a body takes all that follows it, an `if` or a loop needs brackets before `;`.
static GREEDY_SEQ: Template = Template::new(
    Level::Sequence,
    &[Item::Part(Place::from(Level::Par).except(Level::Open)), Separator(";"), Rest],
);

impl<'a, 'p> PhrasePrinter<'a, 'p> {
    pub(crate) fn new(context: &'a Context<'p>) -> Self {
        PhrasePrinter { context }
    }

    /// Changes a layer that the course writes in another way, or would misread.
    #[inline(always)]
    fn adapt_to_course(&self, layer: &mut Layer<'_, Printable<'a>>) {
        let Context { settings, bracketing, .. } = self.context;
        match (layer.template.level, &layer.word) {
            (Level::Sequence, _) if *bracketing == Bracketing::Full => layer.template = &FLAT_SEQ,
            (Level::Sequence, _) if settings.bodies == Bodies::Greedy => layer.template = &GREEDY_SEQ,
            // Here `%` would start a comment.
            (Level::Product, Word::Operator("%")) if settings.comments.has("%") => {
                layer.word = Word::Operator("mod");
            }
            _ => {}
        }
    }
}

impl<'a> Printer for PhrasePrinter<'a, '_> {
    type Part = Printable<'a>;

    #[inline(always)]
    fn layer(&self, printable: &Printable<'a>) -> Layer<'_, Printable<'a>> {
        let mut layer = match *printable {
            Printable::Source(Phrase::Stmt(id), scope) => self.statement(id, scope),
            Printable::Source(Phrase::Expr(id), scope) => self.expression(id, scope),
            Printable::Value(value) => constant(value.clone()),
            Printable::Skip => Layer::new(&SKIP, Word::None, []),
            Printable::Running(ref running) => self.running(running),
        };
        self.adapt_to_course(&mut layer);
        layer
    }

    fn key(&self, printable: &Printable<'a>) -> Option<u64> {
        let Printable::Source(phrase, scope) = *printable else { return None };
        Some(key_of(phrase, scope))
    }

    fn is_redex(&self, printable: &Printable<'a>) -> bool {
        matches!(printable, Printable::Running(running) if running.is_redex())
    }

    fn bracketing(&self) -> Bracketing {
        self.context.bracketing
    }

    fn reserves(&self, _keyword: &str) -> bool {
        self.context.settings.keywords == Keywords::All
    }
}

pub(super) fn constant<'w, 'a>(value: Value) -> Layer<'w, Printable<'a>> {
    Layer::new(&CONSTANT, Word::Value(value), [])
}

// A key is equal for phrases that print alike, so that a tree can abbreviate them by one letter.
// From its low end it holds the phrase's handle, a bit that is set for an expression, and the scope's variables.
const EXPRESSION_BIT: u64 = 1 << u32::BITS;
const VARIABLES_SHIFT: u32 = u32::BITS + 1;

fn key_of(phrase: Phrase, scope: Scope) -> u64 {
    let variables = u64::from(scope.variables.0) << VARIABLES_SHIFT;
    match phrase {
        Phrase::Stmt(id) => variables | u64::from(id.0),
        Phrase::Expr(id) => variables | EXPRESSION_BIT | u64::from(id.0),
    }
}

/// The phrase that has this [`Printer::key`].
pub(crate) fn phrase_of_key(key: u64) -> Phrase {
    let handle = key as u32;
    if key & EXPRESSION_BIT == 0 { Phrase::Stmt(StmtId(handle)) } else { Phrase::Expr(ExprId(handle)) }
}
