//! Lowering an assertion: names become variables, and a substitution that is written, such as `P[x ↦ a]`, is carried out.
//!
//! Each quantifier gets a variable that is no variable of the program or of an outer quantifier. If the program has
//! an `x`, then `∀x. x < y` becomes `∀x′. x′ < y`. So no later substitution can capture anything.

use rustc_hash::FxHashMap;
use whilst_core::{Monitor, Stack, deep};
use whilst_imp::assertions::{Formula, FormulaId, Formulas};

use crate::budget::Budget;
use crate::code::{Code, Expr, ExprId, Owner, Quantifier, StandIn, Var};

/// The lowering of formulas under one meaning of their names.
pub(super) struct AssertionLowering<'a> {
    code: &'a mut Code,
    formulas: &'a Formulas,
    /// The names that are not global, the innermost first.
    locals: Stack<(String, Var)>,
    /// The variables of the quantifiers that it is inside.
    bound: Stack<Var>,
    lowered: FxHashMap<FormulaId, ExprId>,
    budget: Budget<'static>,
}

impl<'a> AssertionLowering<'a> {
    /// The `locals` are the variables of blocks or the parameters of a function, the innermost last.
    pub(super) fn new(code: &'a mut Code, formulas: &'a Formulas, locals: &[(String, Var)]) -> Self {
        static UNWATCHED: Monitor = Monitor::new();
        let mut stack = Stack::default();
        stack.extend(locals.iter().cloned());
        AssertionLowering {
            code,
            formulas,
            locals: stack,
            bound: Stack::default(),
            lowered: FxHashMap::default(),
            budget: Budget::new(&UNWATCHED),
        }
    }

    /// None if its substitutions make it too large.
    pub(super) fn formula(&mut self, id: FormulaId) -> Option<ExprId> {
        if let Some(&known) = self.lowered.get(&id) {
            return Some(known);
        }
        let lowered = deep(|| self.formula_root(id))?;
        self.lowered.insert(id, lowered);
        Some(lowered)
    }

    fn formula_root(&mut self, id: FormulaId) -> Option<ExprId> {
        let expr = match self.formulas[id] {
            Formula::Number(ref n) => Expr::Number(n.clone()),
            Formula::Bool(t) => Expr::Bool(t),
            Formula::Variable(ref name) => self.named(name),
            Formula::Negate(a) => Expr::Negate(self.formula(a)?),
            Formula::Not(p) => Expr::Not(self.formula(p)?),
            Formula::Binary(op, a1, a2) => Expr::Binary(op, self.formula(a1)?, self.formula(a2)?),
            Formula::Logic(connective, p, q) => Expr::Logic(connective, self.formula(p)?, self.formula(q)?),
            Formula::Implies(p, q) => Expr::Implies(self.formula(p)?, self.formula(q)?),
            Formula::If(b, yes, no) => Expr::If(self.formula(b)?, self.formula(yes)?, self.formula(no)?),
            Formula::BuiltIn(name, ref arguments) => {
                Expr::Call(self.code.built_in(name)?, self.arguments(arguments)?)
            }
            Formula::Call(ref name, ref arguments) => {
                // The latest definition of a name hides earlier ones.
                let function = self.code.functions.iter().rposition(|function| function.name == *name)?;
                Expr::Call(function, self.arguments(arguments)?)
            }
            Formula::Quantified(quantifier, ref name, body) => self.quantified(quantifier, name, body)?,
            Formula::Substitute(p, ref name, a) => {
                let p = self.formula(p)?;
                let x = self.resolve(name);
                let a = self.formula(a)?;
                return self.code.substitute(p, &[(x, a)], &mut self.budget).ok();
            }
        };
        Some(self.code.add_expr(expr))
    }

    fn arguments(&mut self, arguments: &[FormulaId]) -> Option<Vec<ExprId>> {
        arguments.iter().map(|&argument| self.formula(argument)).collect()
    }

    /// The variable or the placeholder of this name.
    fn named(&mut self, name: &str) -> Expr {
        match self.code.stand_ins.get(name) {
            None => Expr::Variable(self.resolve(name)),
            Some(&StandIn::Whole(placeholder)) => self.code.expr(placeholder),
            Some(&StandIn::Call(function)) => {
                // A quantifier around a placeholder binds what that may read.
                let mut state = Vec::new();
                for name in self.code.law_state.clone() {
                    let x = self.resolve(&name);
                    state.push(self.code.value_of(x));
                }
                Expr::Call(function, state)
            }
        }
    }

    fn resolve(&mut self, name: &str) -> Var {
        match self.locals.iter().find(|(local, _)| local == name) {
            Some(&(_, x)) => x,
            None => self.code.variable(name, Owner::Store),
        }
    }

    fn quantified(&mut self, quantifier: Quantifier, name: &str, body: FormulaId) -> Option<Expr> {
        let x = self.bound_variable(name);
        self.locals.push((name.to_owned(), x));
        self.bound.push(x);
        let body = self.formula(body)?;
        self.bound.pop();
        self.locals.pop();
        Some(Expr::Quantified(quantifier, x, body))
    }

    /// A variable for a quantifier: the first of `x`, `x′`, `x″`, … that is neither global nor bound already.
    fn bound_variable(&mut self, name: &str) -> Var {
        let mut name = name.to_owned();
        loop {
            let x = self.code.variable(&name, Owner::Proof);
            let is_global = self.code.find_variable(&name, Owner::Store).is_some();
            let is_bound = self.bound.iter().any(|&outer| outer == x);
            if !is_global && !is_bound {
                return x;
            }
            name.push('\'');
        }
    }
}
