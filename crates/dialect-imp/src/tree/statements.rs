//! The statements: their parts, and how they are written.
//!
//! Each statement has a template, such as `[Before("while"), Condition, Between("do"), Body]`. Printing, the formatter
//! and the check of sorts all follow it, so none of them has a case for each statement.

use whilst_core::Name;
use whilst_syntax::print::Item::*;
use whilst_syntax::print::{Item, Level, Place, Template};

use super::handles::{ExprId, ParameterList, Parts, Phrase, StmtId};

/// `S`. The first five are the textbook's, and the others are extensions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
#[non_exhaustive]
pub enum Stmt {
    Assign(Name, ExprId),
    Skip,
    Seq(StmtId, StmtId),
    If(ExprId, StmtId, StmtId),
    While(ExprId, StmtId),

    Repeat(StmtId, ExprId),
    Abort,
    Choice(StmtId, StmtId),
    Par(StmtId, StmtId),
    /// `begin var x := a; S end`. A block with several declarations is a chain of these, in which all but the
    /// last say that the block `continues` in `rest`.
    Var {
        name: Name,
        initial: ExprId,
        rest: StmtId,
        continues: bool,
    },
    /// `begin proc p is S₁; S end`, chained in the same way.
    Proc {
        name: Name,
        parameters: ParameterList,
        body: StmtId,
        rest: StmtId,
        continues: bool,
    },
    Call(Name),

    // The parser reads these only on its second attempt, when the plain grammar has failed.
    /// `call p(a, z)`. The arguments are one expression, or a list of them.
    CallWith(Name, ExprId),
    /// `print w`, which ends its line. `write w` does not.
    Print(ExprId),
    Write(ExprId),
    Read(Name),
    Try(StmtId, StmtId),
    Throw,
    Assert(ExprId),
    Assume(ExprId),
    Havoc(Name),
    Halt,
}

/// A statement as it is written: a template, and what goes into the gaps of that.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Written {
    /// Its construct in a [`Tree`](whilst_core::Tree).
    pub(crate) kind: &'static str,
    pub(crate) template: &'static Template,
    /// The variable or procedure that it names, if any.
    pub(crate) name: Option<Name>,
    pub(crate) parts: Parts,
}

pub(crate) const KINDS: &[&str] =
    &["assign", "skip", "seq", "if", "while", "repeat", "abort", "choice", "par", "var", "proc", "call"];

/// The kinds of the statements that are read only on the second attempt.
pub(crate) const SECOND_ATTEMPT_KINDS: &[&str] =
    &["call-with", "print", "write", "read", "try", "throw", "assert", "assume", "havoc", "halt"];

/// A part that never needs brackets.
pub(crate) const ANY: Item = Part(Place::ANYWHERE);

/// Beside `or` and `par`, an `if` or a loop would seem to reach further than it does.
const fn alternative(level: Level) -> Item {
    Part(Place::from(level).except(Level::Open))
}

static ASSIGN: Template = Template::new(Level::Statement, &[Own, Spaced(":="), ANY]);
pub(crate) static SKIP: Template = Template::new(Level::Statement, &[Keyword("skip")]);
pub(crate) static SEQ: Template =
    Template::new(Level::Sequence, &[Part(Place::from(Level::Par)), Separator(";"), Rest]);
static IF: Template =
    Template::new(Level::Open, &[Before("if"), Condition, Between("then"), Body, Between("else"), Body]);
static WHILE: Template = Template::new(Level::Open, &[Before("while"), Condition, Between("do"), Body]);

static REPEAT: Template = Template::new(Level::Open, &[Before("repeat"), Body, Between("until"), Condition]);
static ABORT: Template = Template::new(Level::Statement, &[Keyword("abort")]);
static CHOICE: Template = Template::new(
    Level::Choice,
    &[alternative(Level::Block), Space, Either("or", "|"), Space, alternative(Level::Choice)],
);
pub(crate) static PAR: Template = Template::new(
    Level::Par,
    &[alternative(Level::Choice), Space, Either("par", "∥"), Space, alternative(Level::Par)],
);
static VAR: Template = Template::new(
    Level::Block,
    &[Opener("begin"), Before("var"), Own, Spaced(":="), ANY, Separator(";"), ANY, Closer("end")],
);
static PROC: Template = Template::new(
    Level::Block,
    &[Opener("begin"), Before("proc"), Own, Between("is"), Body, Separator(";"), ANY, Closer("end")],
);
static CALL: Template = Template::new(Level::Statement, &[Before("call"), Own]);

static CALL_WITH: Template =
    Template::new(Level::Statement, &[Before("call"), Own, Symbol("("), ANY, Symbol(")")]);
static PRINT: Template = Template::new(Level::Statement, &[Before("print"), ANY]);
static WRITE: Template = Template::new(Level::Statement, &[Before("write"), ANY]);
static READ: Template = Template::new(Level::Statement, &[Before("read"), Own]);
pub(crate) static TRY: Template = Template::new(Level::Open, &[Before("try"), Body, Between("catch"), Body]);
static THROW: Template = Template::new(Level::Statement, &[Keyword("throw")]);
static ASSERT: Template = Template::new(Level::Open, &[Before("assert"), Condition]);
static ASSUME: Template = Template::new(Level::Open, &[Before("assume"), Condition]);
static HAVOC: Template = Template::new(Level::Statement, &[Before("havoc"), Own]);
static HALT: Template = Template::new(Level::Statement, &[Keyword("halt")]);

/// A block that has been entered shows only the name that it declares.
pub(crate) static BARE_VAR: Template =
    Template::new(Level::Block, &[Opener("begin"), Before("var"), Own, Separator(";"), ANY, Closer("end")]);
pub(crate) static BARE_PROC: Template =
    Template::new(Level::Block, &[Opener("begin"), Before("proc"), Own, Separator(";"), ANY, Closer("end")]);

impl Written {
    #[inline]
    pub(crate) fn new<const N: usize>(
        kind: &'static str,
        template: &'static Template,
        name: Option<Name>,
        parts: [Phrase; N],
    ) -> Written {
        Written { kind, template, name, parts: std::array::from_fn(|index| parts.get(index).copied()) }
    }
}

impl Stmt {
    /// How the statement is written.
    #[inline]
    pub(crate) fn written(self) -> Written {
        let s = Phrase::Stmt;
        let e = Phrase::Expr;
        match self {
            Stmt::Assign(x, a) => Written::new("assign", &ASSIGN, Some(x), [e(a)]),
            Stmt::Skip => Written::new("skip", &SKIP, None, []),
            Stmt::Seq(s1, s2) => Written::new("seq", &SEQ, None, [s(s1), s(s2)]),
            Stmt::If(b, s1, s2) => Written::new("if", &IF, None, [e(b), s(s1), s(s2)]),
            Stmt::While(b, body) => Written::new("while", &WHILE, None, [e(b), s(body)]),
            Stmt::Repeat(body, b) => Written::new("repeat", &REPEAT, None, [s(body), e(b)]),
            Stmt::Abort => Written::new("abort", &ABORT, None, []),
            Stmt::Choice(s1, s2) => Written::new("choice", &CHOICE, None, [s(s1), s(s2)]),
            Stmt::Par(s1, s2) => Written::new("par", &PAR, None, [s(s1), s(s2)]),
            Stmt::Var { name, initial, rest, .. } => {
                Written::new("var", &VAR, Some(name), [e(initial), s(rest)])
            }
            Stmt::Proc { name, body, rest, .. } => {
                Written::new("proc", &PROC, Some(name), [s(body), s(rest)])
            }
            Stmt::Call(p) => Written::new("call", &CALL, Some(p), []),
            Stmt::CallWith(p, arguments) => Written::new("call-with", &CALL_WITH, Some(p), [e(arguments)]),
            Stmt::Print(w) => Written::new("print", &PRINT, None, [e(w)]),
            Stmt::Write(w) => Written::new("write", &WRITE, None, [e(w)]),
            Stmt::Read(x) => Written::new("read", &READ, Some(x), []),
            Stmt::Try(body, handler) => Written::new("try", &TRY, None, [s(body), s(handler)]),
            Stmt::Throw => Written::new("throw", &THROW, None, []),
            Stmt::Assert(b) => Written::new("assert", &ASSERT, None, [e(b)]),
            Stmt::Assume(b) => Written::new("assume", &ASSUME, None, [e(b)]),
            Stmt::Havoc(x) => Written::new("havoc", &HAVOC, Some(x), []),
            Stmt::Halt => Written::new("halt", &HALT, None, []),
        }
    }

    /// The same statement, with `s` applied to the statements that are directly in it and `e` to the expressions.
    pub(crate) fn map(self, s: impl Fn(StmtId) -> StmtId, e: impl Fn(ExprId) -> ExprId) -> Stmt {
        match self {
            Stmt::Skip | Stmt::Abort | Stmt::Call(_) => self,
            Stmt::Read(_) | Stmt::Throw | Stmt::Havoc(_) | Stmt::Halt => self,
            Stmt::Assign(x, a) => Stmt::Assign(x, e(a)),
            Stmt::Seq(s1, s2) => Stmt::Seq(s(s1), s(s2)),
            Stmt::If(b, s1, s2) => Stmt::If(e(b), s(s1), s(s2)),
            Stmt::While(b, body) => Stmt::While(e(b), s(body)),
            Stmt::Repeat(body, b) => Stmt::Repeat(s(body), e(b)),
            Stmt::Choice(s1, s2) => Stmt::Choice(s(s1), s(s2)),
            Stmt::Par(s1, s2) => Stmt::Par(s(s1), s(s2)),
            Stmt::Var { name, initial, rest, continues } => {
                Stmt::Var { name, initial: e(initial), rest: s(rest), continues }
            }
            Stmt::Proc { name, parameters, body, rest, continues } => {
                Stmt::Proc { name, parameters, body: s(body), rest: s(rest), continues }
            }
            Stmt::CallWith(p, arguments) => Stmt::CallWith(p, e(arguments)),
            Stmt::Print(w) => Stmt::Print(e(w)),
            Stmt::Write(w) => Stmt::Write(e(w)),
            Stmt::Try(body, handler) => Stmt::Try(s(body), s(handler)),
            Stmt::Assert(b) => Stmt::Assert(e(b)),
            Stmt::Assume(b) => Stmt::Assume(e(b)),
        }
    }

    /// The expression that is directly in it, such as the `a` of `x := a`. No statement has two.
    pub(crate) fn operand(self) -> Option<ExprId> {
        self.written().parts.into_iter().find_map(|part| match part? {
            Phrase::Expr(operand) => Some(operand),
            Phrase::Stmt(_) => None,
        })
    }

    /// The variable that it assigns.
    pub(crate) fn target(self) -> Option<Name> {
        if let Stmt::Assign(x, _) | Stmt::Read(x) | Stmt::Havoc(x) = self { Some(x) } else { None }
    }

    /// Whether it may end in several states.
    #[inline]
    pub(crate) fn chooses(self) -> bool {
        matches!(self, Stmt::Choice(..) | Stmt::Par(..) | Stmt::Havoc(_))
    }

    /// Whether starting its body costs fuel.
    #[inline]
    pub(crate) fn is_loop(self) -> bool {
        matches!(self, Stmt::While(..) | Stmt::Repeat(..))
    }

    /// Whether it is a declaration that is followed by another in the same block.
    pub(crate) fn continues(self) -> bool {
        matches!(self, Stmt::Var { continues: true, .. } | Stmt::Proc { continues: true, .. })
    }
}
