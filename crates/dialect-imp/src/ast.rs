//! Abstract syntax, kept in an arena.

use rustc_hash::FxHashMap;
use whilst_core::{BinaryOp, Connective, Name, Names, Span, Value};
use whilst_syntax::Literals;

/// A statement of an [`Ast`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct StmtId(pub(crate) u32);

/// An expression of an [`Ast`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ExprId(pub(crate) u32);

/// An integer constant of an [`Ast`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Numeral(pub(crate) u32);

/// `S`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum Stmt {
    /// `x := a`
    Assign(Name, ExprId),
    /// `skip`
    Skip,
    /// `S₁; S₂`
    Seq(StmtId, StmtId),
    /// `if b then S₁ else S₂`
    If(ExprId, StmtId, StmtId),
    /// `while b do S`
    While(ExprId, StmtId),
    /// `repeat S until b`
    Repeat(StmtId, ExprId),
    /// `abort`
    Abort,
    /// `S₁ or S₂`
    Choice(StmtId, StmtId),
    /// `S₁ par S₂`
    Par(StmtId, StmtId),
    /// `begin var x := a; S end`. If it `continues`, `rest` is the same block's next declaration.
    Var { name: Name, initial: ExprId, rest: StmtId, continues: bool },
    /// `begin proc p is S₁; S end`, with `continues` as for `Var`.
    Proc { name: Name, body: StmtId, rest: StmtId, continues: bool },
    /// `call p`
    Call(Name),
}

/// `a` and `b`. The parser has checked that each stands only where its sort belongs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Expr {
    /// `n`
    Number(Numeral),
    /// `x`
    Variable(Name),
    /// `-a`
    Negate(ExprId),
    /// `a₁ + a₂`, `a₁ ≤ a₂` and the like
    Binary(BinaryOp, ExprId, ExprId),
    /// `(S resultis a)`
    ResultIs(StmtId, ExprId),
    /// `true`, `false`
    Bool(bool),
    /// `¬b`
    Not(ExprId),
    /// `b₁ ∧ b₂`, `b₁ ∨ b₂`
    Logic(Connective, ExprId, ExprId),
}

impl Expr {
    /// Whether this is a `b` and not an `a`.
    pub fn is_boolean(self) -> bool {
        match self {
            Expr::Binary(op, ..) => op.is_comparison(),
            Expr::Bool(_) | Expr::Not(_) | Expr::Logic(..) => true,
            Expr::Number(_) | Expr::Variable(_) | Expr::Negate(_) | Expr::ResultIs(..) => false,
        }
    }
}

/// A statement or an expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum Phrase {
    Stmt(StmtId),
    Expr(ExprId),
}

/// The nodes of one program. Handles mean nothing in another `Ast`.
#[derive(Clone, Debug, Default)]
pub struct Ast {
    stmts: Vec<(Stmt, Span)>,
    exprs: Vec<(Expr, Span)>,
    pub(crate) names: Names,
    pub(crate) literals: Literals,
    /// Present in an arena that keeps equal phrases once.
    shared: Option<Box<Shared>>,
}

#[derive(Clone, Debug, Default)]
struct Shared {
    stmts: FxHashMap<Stmt, StmtId>,
    exprs: FxHashMap<Expr, ExprId>,
}

impl Ast {
    /// The statement behind a handle.
    #[inline]
    pub fn stmt(&self, id: StmtId) -> Stmt {
        self.stmts[id.0 as usize].0
    }

    /// The expression behind a handle.
    #[inline]
    pub fn expr(&self, id: ExprId) -> Expr {
        self.exprs[id.0 as usize].0
    }

    /// Where a statement is in the source. The span is empty if the source leaves it out.
    #[inline]
    pub fn stmt_span(&self, id: StmtId) -> Span {
        self.stmts[id.0 as usize].1
    }

    /// Where an expression is in the source. The span is empty if the source leaves it out.
    #[inline]
    pub(crate) fn expr_span(&self, id: ExprId) -> Span {
        self.exprs[id.0 as usize].1
    }

    /// The value of a constant.
    #[inline]
    pub fn numeral(&self, numeral: Numeral) -> &Value {
        self.literals.get(numeral.0)
    }

    /// The names of variables and procedures.
    pub fn names(&self) -> &Names {
        &self.names
    }

    pub(crate) fn add_stmt(&mut self, stmt: Stmt, span: Span) -> StmtId {
        let new = StmtId(self.stmts.len() as u32);
        let id = self.shared.as_mut().map_or(new, |shared| *shared.stmts.entry(stmt).or_insert(new));
        self.stmts.extend((id == new).then_some((stmt, span)));
        id
    }

    pub(crate) fn add_expr(&mut self, expr: Expr, span: Span) -> ExprId {
        let new = ExprId(self.exprs.len() as u32);
        let id = self.shared.as_mut().map_or(new, |shared| *shared.exprs.entry(expr).or_insert(new));
        self.exprs.extend((id == new).then_some((expr, span)));
        id
    }

    /// Every statement in the arena.
    pub(crate) fn statements(&self) -> impl Iterator<Item = StmtId> + use<> {
        (0..self.stmts.len() as u32).map(StmtId)
    }

    pub(crate) fn has_resultis(&self) -> bool {
        self.exprs.iter().any(|(expr, _)| matches!(expr, Expr::ResultIs(..)))
    }

    /// The direct parts of a phrase, from left to right.
    pub(crate) fn children(&self, phrase: Phrase) -> impl DoubleEndedIterator<Item = Phrase> + use<> {
        let (s, e) = (|id: StmtId| Some(Phrase::Stmt(id)), |id: ExprId| Some(Phrase::Expr(id)));
        let children = match phrase {
            Phrase::Stmt(id) => match self.stmt(id) {
                Stmt::Skip | Stmt::Abort | Stmt::Call(_) => [None; 3],
                Stmt::Assign(_, a) => [e(a), None, None],
                Stmt::Seq(s1, s2) | Stmt::Choice(s1, s2) | Stmt::Par(s1, s2) => [s(s1), s(s2), None],
                Stmt::If(b, s1, s2) => [e(b), s(s1), s(s2)],
                Stmt::While(b, body) => [e(b), s(body), None],
                Stmt::Repeat(body, b) => [s(body), e(b), None],
                Stmt::Var { initial, rest, .. } => [e(initial), s(rest), None],
                Stmt::Proc { body, rest, .. } => [s(body), s(rest), None],
            },
            Phrase::Expr(id) => match self.expr(id) {
                Expr::Number(_) | Expr::Variable(_) | Expr::Bool(_) => [None; 3],
                Expr::Negate(operand) | Expr::Not(operand) => [e(operand), None, None],
                Expr::Binary(_, left, right) | Expr::Logic(_, left, right) => [e(left), e(right), None],
                Expr::ResultIs(body, a) => [s(body), e(a), None],
            },
        };
        children.into_iter().flatten()
    }

    /// A phrase and all its parts, each before its own parts.
    pub fn walk(&self, root: Phrase) -> impl Iterator<Item = Phrase> {
        let mut pending = vec![root];
        std::iter::from_fn(move || {
            let phrase = pending.pop()?;
            pending.extend(self.children(phrase).rev());
            Some(phrase)
        })
    }

    /// A copy of `root` in which equal phrases have equal handles, so that a search sees
    /// configurations that print alike as one.
    pub(crate) fn shared(&self, root: StmtId) -> (Ast, StmtId) {
        let (names, literals) = (self.names.clone(), self.literals.clone());
        let mut copy = Ast { names, literals, shared: Some(Box::default()), ..Ast::default() };
        let (mut stmts, mut exprs) = (vec![root; self.stmts.len()], vec![ExprId(0); self.exprs.len()]);
        for phrase in self.walk(Phrase::Stmt(root)).collect::<Vec<Phrase>>().into_iter().rev() {
            let (s, e) = (|id: StmtId| stmts[id.0 as usize], |id: ExprId| exprs[id.0 as usize]);
            match phrase {
                Phrase::Stmt(id) => {
                    stmts[id.0 as usize] = copy.add_stmt(self.stmt(id).map(s, e), self.stmt_span(id))
                }
                Phrase::Expr(id) => {
                    exprs[id.0 as usize] = copy.add_expr(self.expr(id).map(s, e), self.expr_span(id))
                }
            }
        }
        (copy, stmts[root.0 as usize])
    }
}

impl Stmt {
    /// The same statement with other parts.
    fn map(self, s: impl Fn(StmtId) -> StmtId, e: impl Fn(ExprId) -> ExprId) -> Stmt {
        match self {
            Stmt::Skip | Stmt::Abort | Stmt::Call(_) => self,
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
            Stmt::Proc { name, body, rest, continues } => {
                Stmt::Proc { name, body: s(body), rest: s(rest), continues }
            }
        }
    }
}

impl Expr {
    /// The same expression with other parts.
    pub(crate) fn map(self, s: impl Fn(StmtId) -> StmtId, e: impl Fn(ExprId) -> ExprId) -> Expr {
        match self {
            Expr::Number(_) | Expr::Variable(_) | Expr::Bool(_) => self,
            Expr::Negate(a) => Expr::Negate(e(a)),
            Expr::Binary(op, a1, a2) => Expr::Binary(op, e(a1), e(a2)),
            Expr::ResultIs(body, a) => Expr::ResultIs(s(body), e(a)),
            Expr::Not(b) => Expr::Not(e(b)),
            Expr::Logic(connective, b1, b2) => Expr::Logic(connective, e(b1), e(b2)),
        }
    }
}
