//! The arena that holds every phrase of a question.
//!
//! Phrases are hash-consed: adding one that is there already gives the old handle. So comparing two handles compares
//! two whole phrases, and a formula in which a part occurs many times takes little room. A phrase is added after its
//! parts, and so has a higher handle than any of them.

use std::collections::BTreeMap;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use whilst_core::{BinaryOp, Int, Settings, Unset};

use super::phrases::{Expr, ExprId, Function, FunctionId, Owner, Stmt, StmtId, TaggedVar, Var, Variable};

/// What evaluating an expression can do besides giving a value. Each kind includes those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Effect {
    /// `x + 1`
    None,
    /// `1 / x`
    MayGetStuck,
    /// `x := 1 resultis x`
    RunsStatement,
}

/// The constructs of a phrase in prefix order, each with its kind and its text. Equal lists are of equal phrases.
type Syntax = Vec<(&'static str, String)>;

/// What a placeholder becomes in an assertion.
#[derive(Clone)]
pub(crate) enum StandIn {
    /// An [`Expr::Placeholder`], which is about the whole state and so lets nothing be substituted in it.
    Whole(ExprId),
    /// A call of a function that has no equation, with the variables of [`Code::law_state`] as its arguments.
    Call(FunctionId),
}

#[derive(Clone)]
pub(crate) struct Code {
    pub(crate) settings: Settings,
    pub(crate) variables: IndexSet<Variable, FxBuildHasher>,
    stmts: IndexSet<Stmt, FxBuildHasher>,
    /// For each statement, the answer of [`Code::has_loop`].
    has_loop: Vec<bool>,
    exprs: IndexSet<Expr, FxBuildHasher>,
    /// For each expression, the answer of [`Code::effect`].
    effects: Vec<Effect>,
    pub(crate) functions: Vec<Function>,
    /// The variables that can hold truth values too. Only expression WHILE has any.
    pub(crate) tagged: Vec<TaggedVar>,
    /// The syntax of each opaque statement and each placeholder. Its position here is its number.
    pub(crate) opaque: IndexSet<Syntax, FxBuildHasher>,
    /// The placeholders that assertions may have, by name.
    pub(crate) stand_ins: BTreeMap<String, StandIn>,
    /// In a law about a triple, the names of all that its placeholders may read and change.
    pub(crate) law_state: Vec<String>,
}

impl Code {
    /// In a comparison, the variable for all that opaque statements do besides changing the other variables.
    pub(crate) const HISTORY: &str = "@history";

    pub(crate) fn new(settings: Settings) -> Code {
        Code {
            settings,
            variables: IndexSet::default(),
            stmts: IndexSet::default(),
            has_loop: Vec::new(),
            exprs: IndexSet::default(),
            effects: Vec::new(),
            functions: Vec::new(),
            tagged: Vec::new(),
            opaque: IndexSet::default(),
            stand_ins: BTreeMap::new(),
            law_state: Vec::new(),
        }
    }

    pub(crate) fn stmt(&self, id: StmtId) -> Stmt {
        self.stmts[id.0]
    }

    pub(crate) fn expr(&self, id: ExprId) -> Expr {
        self.exprs[id.0].clone()
    }

    pub(crate) fn effect(&self, id: ExprId) -> Effect {
        self.effects[id.0]
    }

    /// Whether a statement may have a loop outside its expressions. An opaque statement may.
    pub(crate) fn has_loop(&self, id: StmtId) -> bool {
        self.has_loop[id.0]
    }

    /// Every statement in the arena.
    pub(crate) fn statements(&self) -> impl Iterator<Item = Stmt> {
        self.stmts.iter().copied()
    }

    /// The built-in function of this name, if a triple has brought the functions in.
    pub(crate) fn built_in(&self, name: &str) -> Option<FunctionId> {
        self.functions.iter().position(|function| function.is_built_in && function.name == name)
    }

    /// The lemma that is true of all the arguments of `f`, if it is a built-in function that has one.
    pub(crate) fn lemma_about(&self, f: FunctionId) -> Option<FunctionId> {
        let function = &self.functions[f];
        if function.is_built_in { self.built_in(&format!("law_{}", function.name)) } else { None }
    }

    pub(crate) fn add_stmt(&mut self, stmt: Stmt) -> StmtId {
        let has_loop = match stmt {
            Stmt::Loop(_) | Stmt::Opaque(_) => true,
            _ => stmt.children().into_iter().any(|child| self.has_loop(child)),
        };

        let (index, is_new) = self.stmts.insert_full(stmt);
        if is_new {
            self.has_loop.push(has_loop);
        }
        StmtId(index)
    }

    pub(crate) fn add_expr(&mut self, expr: Expr) -> ExprId {
        let mut effect = self.effect_at_root(&expr);
        for operand in expr.operands() {
            effect = effect.max(self.effect(operand));
        }

        let (index, is_new) = self.exprs.insert_full(expr);
        if is_new {
            self.effects.push(effect);
        }
        ExprId(index)
    }

    /// The expression for the placeholder of this name in a law about equivalence.
    pub(crate) fn placeholder(&mut self, name: &str, is_condition: bool) -> Expr {
        let (number, _) = self.opaque.insert_full(vec![("placeholder", name.to_owned())]);
        Expr::Placeholder { number, is_condition }
    }

    /// The effect that an expression has if its operands have none.
    fn effect_at_root(&self, expr: &Expr) -> Effect {
        match *expr {
            Expr::ResultIs(..) | Expr::NextInput => Effect::RunsStatement,
            Expr::Variable(x) if self.may_be_unset(x) => Effect::MayGetStuck,
            Expr::Binary(BinaryOp::Divide | BinaryOp::Remainder, _, divisor) if self.may_be_zero(divisor) => {
                Effect::MayGetStuck
            }
            _ => Effect::None,
        }
    }

    /// Whether reading `x` can get stuck because it has no value.
    pub(crate) fn may_be_unset(&self, x: Var) -> bool {
        let variable = &self.variables[x.0];
        self.settings.unset == Unset::Stuck && variable.owner == Owner::Store && !variable.is_hidden()
    }

    /// Only a numeral is known not to be zero.
    pub(crate) fn may_be_zero(&self, a: ExprId) -> bool {
        match self.expr(a) {
            Expr::Number(n) => n == Int::ZERO,
            _ => true,
        }
    }
}
