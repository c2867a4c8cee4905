//! The variables, statements and expressions of the intermediate language.
//!
//! A phrase refers to its parts by their handles in the arena, so it is small and cheap to compare.

use whilst_core::{BinaryOp, Connective, Int, Span};
pub(crate) use whilst_imp::assertions::Quantifier;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct StmtId(pub(super) usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct ExprId(pub(super) usize);

/// The position of a [`Variable`] in [`Code::variables`](super::Code::variables).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Var(pub(crate) usize);

/// The position of a [`Function`] in [`Code::functions`](super::Code::functions).
pub(crate) type FunctionId = usize;

/// `{pre} program {post}`
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct HoareTriple {
    pub(crate) pre: ExprId,
    pub(crate) program: StmtId,
    pub(crate) post: ExprId,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Variable {
    pub(crate) name: String,
    pub(crate) owner: Owner,
}

/// Where a variable comes from. Variables of one name and different owners are different.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Owner {
    /// It is a global variable of the program.
    Store,
    /// A block declares it, at this location. The outermost declaration has location 1, one inside that 2, and so on.
    Block(u32),
    /// A proof made it up: it is quantified, or names an earlier value, or is scratch space.
    Proof,
}

impl Variable {
    pub(crate) fn location(&self) -> Option<u32> {
        match self.owner {
            Owner::Block(location) => Some(location),
            Owner::Store | Owner::Proof => None,
        }
    }

    /// Whether it is the input, the output or the history, which no program can name.
    pub(crate) fn is_hidden(&self) -> bool {
        self.name.starts_with('@')
    }
}

/// A variable of expression WHILE, which can hold a number or a truth value, as two variables that hold numbers.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct TaggedVar {
    /// The number, or 1 for true and 0 for false.
    pub(crate) value: Var,
    /// Which of the two sorts the value is of.
    pub(crate) tag: Var,
}

impl TaggedVar {
    pub(crate) const NUMBER_TAG: i64 = 0;
    pub(crate) const TRUTH_TAG: i64 = 1;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Stmt {
    Skip,
    Abort,
    Assign(Var, ExprId),
    Seq(StmtId, StmtId),
    If(ExprId, StmtId, StmtId),
    Loop(Loop),
    Choice(StmtId, StmtId),
    Par(StmtId, StmtId),
    Assert(ExprId),
    Assume(ExprId),
    Havoc(Var),
    Read(Var),
    Print {
        items: ExprId,
        ends_line: bool,
    },
    /// An assertion that is written between statements, as in a decorated program. It does nothing.
    Decoration(ExprId, Span),
    /// A statement whose meaning is not known: a placeholder of a law, or a construct that is not among the above.
    /// Equal numbers stand for equal statements.
    Opaque(usize),
}

impl Stmt {
    /// The statements directly inside this one, apart from those in expressions.
    pub(crate) fn children(self) -> Vec<StmtId> {
        match self {
            Stmt::Seq(s1, s2) | Stmt::If(_, s1, s2) | Stmt::Choice(s1, s2) | Stmt::Par(s1, s2) => {
                vec![s1, s2]
            }
            Stmt::Loop(the_loop) => vec![the_loop.body],
            _ => Vec::new(),
        }
    }

    /// The same statement with other children. The threads of a `par` stay as they are, since a change that is
    /// harmless in sequential code need not be so in a thread.
    pub(crate) fn map_children(self, mut new: impl FnMut(StmtId) -> StmtId) -> Stmt {
        match self {
            Stmt::Seq(s1, s2) => Stmt::Seq(new(s1), new(s2)),
            Stmt::If(b, s1, s2) => Stmt::If(b, new(s1), new(s2)),
            Stmt::Choice(s1, s2) => Stmt::Choice(new(s1), new(s2)),
            Stmt::Loop(the_loop) => Stmt::Loop(Loop { body: new(the_loop.body), ..the_loop }),
            other => other,
        }
    }

    /// The expression that it evaluates.
    pub(crate) fn operand(self) -> Option<ExprId> {
        match self {
            Stmt::Assign(_, e) | Stmt::If(e, ..) | Stmt::Assert(e) | Stmt::Assume(e) => Some(e),
            Stmt::Print { items, .. } => Some(items),
            Stmt::Loop(the_loop) => Some(the_loop.test),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Loop {
    pub(crate) kind: LoopKind,
    pub(crate) test: ExprId,
    pub(crate) body: StmtId,
    pub(crate) annotation: Annotation,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum LoopKind {
    /// `while test do body`
    While,
    /// `repeat body until test`
    Repeat,
}

/// What a triple adds to a loop. Outside triples every loop has the default, so that equal loops get one handle.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Annotation {
    pub(crate) invariant: Option<ExprId>,
    pub(crate) variant: Option<ExprId>,
    pub(crate) place: Span,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Expr {
    Number(Int),
    Bool(bool),
    Variable(Var),
    Negate(ExprId),
    Binary(BinaryOp, ExprId, ExprId),
    Not(ExprId),
    Logic(Connective, ExprId, ExprId),

    // Only programs have these.
    ResultIs(StmtId, ExprId),
    Text(String),
    List(ExprId, ExprId),
    NextInput,
    /// In a law, any arithmetic expression or any condition. Equal numbers stand for equal expressions.
    Placeholder {
        number: usize,
        is_condition: bool,
    },

    // Only assertions have these.
    Implies(ExprId, ExprId),
    If(ExprId, ExprId, ExprId),
    Call(FunctionId, Vec<ExprId>),
    Quantified(Quantifier, Var, ExprId),
    /// An invariant or a variant that is yet to be found, by its number, applied to a value for each of its
    /// variables. `I₀(x + 1, y)` is what substitution makes of `I₀(x, y)` before `x := x + 1`.
    Unknown(usize, Vec<ExprId>),
}

impl Expr {
    /// The expressions directly inside this one.
    pub(crate) fn operands(&self) -> Vec<ExprId> {
        let mut operands = Vec::new();
        self.clone().map(|operand| {
            operands.push(operand);
            operand
        });
        operands
    }

    /// The same expression with other operands.
    pub(crate) fn map(self, mut new: impl FnMut(ExprId) -> ExprId) -> Expr {
        match self {
            Expr::Number(_)
            | Expr::Bool(_)
            | Expr::Variable(_)
            | Expr::Text(_)
            | Expr::NextInput
            | Expr::Placeholder { .. } => self,
            Expr::Negate(a) => Expr::Negate(new(a)),
            Expr::Not(b) => Expr::Not(new(b)),
            Expr::Binary(op, a1, a2) => Expr::Binary(op, new(a1), new(a2)),
            Expr::Logic(connective, b1, b2) => Expr::Logic(connective, new(b1), new(b2)),
            Expr::ResultIs(body, a) => Expr::ResultIs(body, new(a)),
            Expr::List(w1, w2) => Expr::List(new(w1), new(w2)),
            Expr::Implies(b1, b2) => Expr::Implies(new(b1), new(b2)),
            Expr::If(b, yes, no) => Expr::If(new(b), new(yes), new(no)),
            Expr::Call(f, arguments) => Expr::Call(f, arguments.into_iter().map(new).collect()),
            Expr::Quantified(quantifier, x, body) => Expr::Quantified(quantifier, x, new(body)),
            Expr::Unknown(number, values) => Expr::Unknown(number, values.into_iter().map(new).collect()),
        }
    }
}

/// An assertion or its negation. It lets `p → q` be read as `¬p ∨ q` without adding `¬p` to the arena.
#[derive(Clone, Copy)]
pub(crate) struct Literal {
    pub(crate) assertion: ExprId,
    pub(crate) is_negated: bool,
}

impl Literal {
    pub(crate) fn positive(assertion: ExprId) -> Literal {
        Literal { assertion, is_negated: false }
    }

    pub(crate) fn negative(assertion: ExprId) -> Literal {
        Literal { assertion, is_negated: true }
    }
}

/// A function that assertions may call, such as `gcd` or one that the triple defines.
#[derive(Clone, Debug)]
pub(crate) struct Function {
    pub(crate) name: String,
    pub(crate) parameters: Vec<Var>,
    pub(crate) body: ExprId,
    /// Whether it gives a truth value.
    pub(crate) is_predicate: bool,
    pub(crate) is_recursive: bool,
    pub(crate) is_built_in: bool,
    /// Whether it is known to have a value for all arguments. Until then the solver is not told its equation, since
    /// one such as `f(x) = f(x) + 1` would prove anything.
    pub(crate) is_total: bool,
}
