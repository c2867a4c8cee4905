//! The arena that holds a program's phrases, and the ways to walk through them.

use std::ops::Index;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use whilst_core::{Names, Span, Value, Whole};
use whilst_syntax::Literals;

use super::expressions::Expr;
use super::handles::{ExprId, Numeral, Parameter, Phrase, StmtId};
use super::statements::{Stmt, Written};

/// The nodes of one program. Handles mean nothing in another `Ast`.
#[derive(Clone, Debug, Default)]
pub struct Ast {
    pub(super) stmts: Vec<(Stmt, Span)>,
    pub(super) exprs: Vec<(Expr, Span)>,
    pub(crate) names: Names,
    pub(crate) literals: Literals,
    /// The parameter lists of its procedures.
    pub(super) parameter_lists: IndexSet<Vec<Parameter>, FxBuildHasher>,
    /// What holds of the program as a whole, such as whether it has a `try`.
    pub(crate) whole: Whole,
    /// For each statement that translates a derived form, that form. Only the formatter looks here.
    pub(crate) derived: FxHashMap<StmtId, Written>,
    /// Present in an arena that keeps equal phrases once.
    known: Option<Box<KnownPhrases>>,
}

/// The handle of each phrase that an arena has already.
#[derive(Clone, Debug, Default)]
struct KnownPhrases {
    stmts: FxHashMap<Stmt, StmtId>,
    exprs: FxHashMap<Expr, ExprId>,
}

#[doc(hidden)]
impl Index<StmtId> for Ast {
    type Output = Stmt;

    #[inline]
    fn index(&self, id: StmtId) -> &Stmt {
        let (stmt, _) = &self.stmts[id.index()];
        stmt
    }
}

#[doc(hidden)]
impl Index<ExprId> for Ast {
    type Output = Expr;

    #[inline]
    fn index(&self, id: ExprId) -> &Expr {
        let (expr, _) = &self.exprs[id.index()];
        expr
    }
}

impl Ast {
    /// Where a statement is in the source. The span is empty if the source leaves it out.
    #[inline]
    pub fn stmt_span(&self, id: StmtId) -> Span {
        let (_, span) = self.stmts[id.index()];
        span
    }

    /// Where an expression is in the source. The span is empty if the source leaves it out.
    #[inline]
    pub(crate) fn expr_span(&self, id: ExprId) -> Span {
        let (_, span) = self.exprs[id.index()];
        span
    }

    /// Where a statement or an expression is in the source.
    pub(crate) fn span(&self, phrase: Phrase) -> Span {
        match phrase {
            Phrase::Stmt(id) => self.stmt_span(id),
            Phrase::Expr(id) => self.expr_span(id),
        }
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

    /// An arena with the same names and constants, which has no phrases yet and will keep equal ones once.
    pub(super) fn empty_hash_consing_arena(&self) -> Ast {
        Ast {
            names: self.names.clone(),
            literals: self.literals.clone(),
            parameter_lists: self.parameter_lists.clone(),
            whole: self.whole,
            known: Some(Box::default()),
            ..Ast::default()
        }
    }

    pub(crate) fn add_stmt(&mut self, stmt: Stmt, span: Span) -> StmtId {
        let new = StmtId(self.stmts.len() as u32);
        if let Some(known) = &mut self.known {
            let first = *known.stmts.entry(stmt).or_insert(new);
            if first != new {
                return first;
            }
        }
        self.stmts.push((stmt, span));
        new
    }

    pub(crate) fn add_expr(&mut self, expr: Expr, span: Span) -> ExprId {
        let new = ExprId(self.exprs.len() as u32);
        if let Some(known) = &mut self.known {
            let first = *known.exprs.entry(expr).or_insert(new);
            if first != new {
                return first;
            }
        }
        self.exprs.push((expr, span));
        new
    }

    /// Every statement in the arena.
    pub(crate) fn statements(&self) -> impl Iterator<Item = StmtId> + use<> {
        (0..self.stmts.len() as u32).map(StmtId)
    }

    pub(crate) fn has_resultis(&self) -> bool {
        self.exprs.iter().any(|(expr, _)| matches!(expr, Expr::ResultIs(..)))
    }

    /// Whether evaluating any of the expressions may change the state.
    pub(crate) fn expressions_have_effects(&self) -> bool {
        self.exprs.iter().any(|(expr, _)| matches!(expr, Expr::ResultIs(..) | Expr::NextInput))
    }

    /// Whether evaluating the expression `id` may change the state.
    pub(crate) fn has_effects(&self, id: ExprId) -> bool {
        self.walk(Phrase::Expr(id)).any(|part| match part {
            Phrase::Stmt(_) => true,
            Phrase::Expr(id) => self[id] == Expr::NextInput,
        })
    }

    pub(crate) fn is_string(&self, id: ExprId) -> bool {
        let Expr::Number(constant) = self[id] else { return false };
        matches!(self.numeral(constant), Value::Text(_))
    }

    /// The expressions of a list, from left to right. `a, b, c` is kept as `(a, b), c`.
    #[doc(hidden)]
    pub fn items(&self, mut list: ExprId) -> Vec<ExprId> {
        let mut items: Vec<ExprId> = Vec::new();
        while let Expr::List(others, last) = self[list] {
            items.push(last);
            list = others;
        }
        items.push(list);
        items.reverse();
        items
    }

    /// The direct parts of a phrase, from left to right.
    pub(crate) fn children(&self, phrase: Phrase) -> impl DoubleEndedIterator<Item = Phrase> + use<> {
        let children = match phrase {
            Phrase::Stmt(id) => self[id].written().parts,
            Phrase::Expr(id) => self[id].parts(),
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
}
