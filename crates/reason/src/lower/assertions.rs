//! A triple's assertions and functions, and the loops that they annotate.

use rustc_hash::FxHashMap;
use whilst_core::{Monitor, Stack, deep};
use whilst_imp::Triple;
use whilst_imp::assertions::{Formula, FormulaId, Formulas, Placed, built_in};
use whilst_imp::tree;

use super::laws::laws;
use super::statements::{Lowering, Scope};
use crate::budget::Budget;
use crate::code::{Annotation, Code, Expr, ExprId, Function, Loop, Owner, Stmt, StmtId, Var};

/// `{pre} program {post}`
#[derive(Clone, Copy)]
pub(crate) struct Claimed {
    pub(crate) pre: ExprId,
    pub(crate) program: StmtId,
    pub(crate) post: ExprId,
}

impl Code {
    pub(crate) fn add_triple(&mut self, triple: &Triple) -> Option<Claimed> {
        let specification = &triple.specification;
        if self.functions.is_empty() {
            self.add_functions(built_in(), true)?;
            self.add_functions(laws(), true)?;
        }
        self.add_functions(&specification.formulas, false)?;
        let mut lowering = Lowering::new(self, &triple.program);
        lowering.specification = Some(specification);
        let program = lowering.whole();
        let [pre, post] = [specification.precondition, specification.postcondition]
            .map(|id| lowering.assertion(id, &Scope::default()));
        Some(Claimed { pre: pre?, program, post: post? })
    }

    /// A function that is there already, with the same name and body, is not added again.
    pub(crate) fn add_functions(&mut self, formulas: &Formulas, is_built_in: bool) -> Option<()> {
        for function in &formulas.functions {
            let parameters: Vec<Var> = (0..function.parameters.len())
                .map(|index| self.variable(&format!("(parameter {index})"), Owner::Proof))
                .collect();
            let (name, is_predicate, body) = (function.name.clone(), function.is_predicate, self.truth());
            let earlier =
                self.functions.iter().rposition(|own| own.name == name && own.is_built_in == is_built_in);
            let names: Vec<(String, Var)> =
                function.parameters.iter().cloned().zip(parameters.iter().copied()).collect();
            if let Some(earlier) = earlier
                && self.functions[earlier].parameters == parameters
                && Translation::new(self, formulas, &names).formula(function.body)
                    == Some(self.functions[earlier].body)
            {
                continue;
            }
            let number = self.functions.len();
            self.functions.push(Function {
                name,
                parameters,
                body,
                is_predicate,
                is_recursive: false,
                is_built_in,
                is_total: is_built_in,
            });
            let body = Translation::new(self, formulas, &names).formula(function.body)?;
            let is_recursive = self
                .parts([body])
                .into_iter()
                .any(|e| matches!(self.expr(e), Expr::Call(f, _) if f == number));
            (self.functions[number].body, self.functions[number].is_recursive) = (body, is_recursive);
        }
        Some(())
    }

    pub(crate) fn built_in(&self, name: &str) -> Option<usize> {
        self.functions.iter().position(|function| function.is_built_in && function.name == name)
    }
}

impl Lowering<'_> {
    fn assertion(&mut self, id: FormulaId, scope: &Scope) -> Option<ExprId> {
        let mut names: Vec<(String, Var)> =
            scope.variables.iter().map(|&(name, x)| (self.ast.names().text(name).to_owned(), x)).collect();
        names.reverse();
        Translation::new(self.code, &self.specification?.formulas, &names).formula(id)
    }

    /// The statement `id`, which has become `own`, with the assertions around it.
    pub(super) fn decorated(&mut self, id: tree::StmtId, own: StmtId, scope: &Scope) -> Option<StmtId> {
        let Some(decoration) = self.specification.and_then(|all| all.decorations.get(&id)) else {
            return Some(own);
        };
        let mut lower = |&(assertion, place): &Placed| {
            let assertion = self.assertion(assertion, scope)?;
            Some(self.code.add_stmt(Stmt::Decoration(assertion, place)))
        };
        let [before, after] = [&decoration.before, &decoration.after]
            .map(|all| all.iter().map(&mut lower).collect::<Option<Vec<StmtId>>>());
        Some(self.code.add_sequence([before?, vec![own], after?].concat()))
    }

    /// A loop with the invariant and the variant in its header.
    pub(super) fn annotated(&mut self, id: tree::StmtId, own: Loop, scope: &Scope) -> Option<Loop> {
        let Some(specification) = self.specification else { return Some(own) };
        let mut annotation = Annotation { place: self.ast.stmt_span(id), ..own.annotation };
        if let Some(header) = specification.decorations.get(&id) {
            let conjuncts: Vec<ExprId> =
                header.invariants.iter().map(|&each| self.assertion(each, scope)).collect::<Option<_>>()?;
            annotation.invariant = (!conjuncts.is_empty()).then(|| self.code.all(conjuncts));
            annotation.variant =
                header.variant.map_or(Some(None), |variant| self.assertion(variant, scope).map(Some))?;
        }
        Some(Loop { annotation, ..own })
    }
}

/// The translation of formulas under one meaning of their names.
struct Translation<'a> {
    code: &'a mut Code,
    formulas: &'a Formulas,
    /// The names that are not global, the innermost first.
    names: Stack<(String, Var)>,
    /// The variables of the quantifiers that it is inside.
    bound: Stack<Var>,
    done: FxHashMap<FormulaId, ExprId>,
    budget: Budget<'static>,
}

impl<'a> Translation<'a> {
    fn new(code: &'a mut Code, formulas: &'a Formulas, locals: &[(String, Var)]) -> Self {
        static UNWATCHED: Monitor = Monitor::new();
        let mut names = Stack::default();
        locals.iter().for_each(|local| names.push(local.clone()));
        Translation {
            code,
            formulas,
            names,
            bound: Stack::default(),
            done: FxHashMap::default(),
            budget: Budget::new(&UNWATCHED),
        }
    }

    fn variable(&mut self, name: &str) -> Var {
        let local = self.names.iter().find(|(own, _)| own == name).map(|&(_, x)| x);
        local.unwrap_or_else(|| self.code.variable(name, Owner::Store))
    }

    fn formula(&mut self, id: FormulaId) -> Option<ExprId> {
        if let Some(&known) = self.done.get(&id) {
            return Some(known);
        }
        let translated = deep(|| self.translate(id))?;
        self.done.insert(id, translated);
        Some(translated)
    }

    fn translate(&mut self, id: FormulaId) -> Option<ExprId> {
        let expr = match self.formulas[id] {
            Formula::Number(ref n) => Expr::Number(n.clone()),
            Formula::Bool(t) => Expr::Bool(t),
            Formula::Variable(ref name) => Expr::Variable(self.variable(name)),
            Formula::Negate(a) => Expr::Negate(self.formula(a)?),
            Formula::Not(p) => Expr::Not(self.formula(p)?),
            Formula::Binary(op, a1, a2) => Expr::Binary(op, self.formula(a1)?, self.formula(a2)?),
            Formula::Logic(connective, p, q) => Expr::Logic(connective, self.formula(p)?, self.formula(q)?),
            Formula::Implies(p, q) => Expr::Implies(self.formula(p)?, self.formula(q)?),
            Formula::If(b, yes, no) => Expr::If(self.formula(b)?, self.formula(yes)?, self.formula(no)?),
            Formula::BuiltIn(name, ref arguments) => {
                Expr::Call(self.code.built_in(name)?, self.each(arguments)?)
            }
            Formula::Call(ref name, ref arguments) => Expr::Call(
                self.code.functions.iter().rposition(|own| own.name == *name)?,
                self.each(arguments)?,
            ),
            Formula::Substitute(whole, ref name, a) => {
                let (whole, pair) = (self.formula(whole)?, (self.variable(name), self.formula(a)?));
                return self.code.substitute(whole, &[pair], &mut self.budget).ok();
            }
            Formula::Quantified(quantifier, ref name, body) => {
                let (x, outer) = (self.bind(name), (self.names.clone(), self.bound.clone()));
                self.names.push((name.clone(), x));
                self.bound.push(x);
                let body = self.formula(body)?;
                (self.names, self.bound) = outer;
                Expr::Quantified(quantifier, x, body)
            }
        };
        Some(self.code.add_expr(expr))
    }

    fn each(&mut self, all: &[FormulaId]) -> Option<Vec<ExprId>> {
        all.iter().map(|&id| self.formula(id)).collect()
    }

    /// A variable for a quantifier. It is no variable of the program or of an outer quantifier, so nothing is captured.
    fn bind(&mut self, name: &str) -> Var {
        let mut name = name.to_owned();
        loop {
            let is_global = self.code.globals().any(|(_, global)| *global == name);
            let x = self.code.variable(&name, Owner::Proof);
            if !is_global && !self.bound.iter().any(|&outer| outer == x) {
                return x;
            }
            name.push('\'');
        }
    }
}
