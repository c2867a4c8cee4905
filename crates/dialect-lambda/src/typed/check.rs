//! The type checker.
//!
//! It gives each expression its least type, and applies `T-Sub` only where a rule asks for a
//! particular one. Parts come first in the arena, so it is one loop and no recursion.

use whilst_core::{BinaryOp, Diagnostic, Name, Rule, Span, Value, nearest};

use super::ast::{Ast, Expr, ExprId, Function};
use super::rules::*;
use super::types::{Type, TypeId, Types};
use crate::read::MOST_DIAGNOSTICS;

/// A well-typed program.
pub(super) struct Checked {
    /// The type of its expression.
    pub(super) ty: TypeId,
    /// The program's types, with those that checking has made.
    pub(super) types: Types,
    pub(super) warnings: Vec<Diagnostic>,
}

pub(super) fn check(ast: &Ast, root: ExprId) -> Result<Checked, Vec<Diagnostic>> {
    let (types, found, errors, warnings) = (ast.types.clone(), Vec::new(), Vec::new(), Vec::new());
    let mut checker = Checker { ast, types, found, errors, warnings };
    for id in ast.all() {
        let found = checker.infer(id);
        checker.found.push(found);
    }
    ast.functions.iter().for_each(|function| checker.definition(function));
    let ty = checker.type_of(root);
    let Checker { types, mut errors, mut warnings, .. } = checker;
    for diagnostics in [&mut errors, &mut warnings] {
        diagnostics.sort_by_key(|diagnostic| diagnostic.span);
    }
    match ty {
        Some(ty) if errors.is_empty() => Ok(Checked { ty, types, warnings }),
        _ => Err(errors),
    }
}

#[derive(Clone, Copy)]
enum Found {
    Type(TypeId),
    /// A block without a `return`. That is no fault in the statements after another `return`.
    NoReturn,
    /// An error has been reported, and one is enough.
    Faulty,
}

struct Checker<'p> {
    ast: &'p Ast,
    types: Types,
    /// By the position of each expression so far.
    found: Vec<Found>,
    errors: Vec<Diagnostic>,
    warnings: Vec<Diagnostic>,
}

impl Checker<'_> {
    fn infer(&mut self, id: ExprId) -> Found {
        let ty = match *self.ast.expr(id) {
            Expr::Constant(Value::Int(_)) => Some(self.types.intern(Type::Int)),
            Expr::Constant(Value::Bool(_)) => Some(self.types.intern(Type::Bool)),
            Expr::Constant(_) => Some(self.types.intern(Type::Null)),
            Expr::Parameter(_, declared) => Some(declared),
            Expr::Function(f) => self.function(f, self.ast.span(id)),
            Expr::Op(op, e1, e2) => Some(self.operation(op, e1, e2)),
            Expr::Apply(e1, e2) => self.application(e1, e2),
            Expr::Assign(x, e, rest) => {
                self.assignment(x, e);
                return self.found[rest.index()];
            }
            Expr::Return(keyword, e, rest) => self.returned(keyword, e, rest),
            Expr::Empty => return Found::NoReturn,
            Expr::Location(_) | Expr::With(..) => None,
        };
        ty.map_or(Found::Faulty, Found::Type)
    }

    /// `T-Name`, for a name that is not the parameter.
    fn function(&mut self, f: Name, place: Span) -> Option<TypeId> {
        let ast = self.ast;
        if let Some(Function { signature, .. }) = ast.function(f) {
            return Some(self.types.intern(Type::Function(signature.takes.0, signature.result.0)));
        }
        self.report(|_| {
            let name = ast.names.text(f);
            let known = ast.functions.iter().map(|function| ast.names.text(function.signature.name.0));
            let help = match nearest(name, known).filter(|_| name.chars().count() > 1) {
                Some(meant) => format!("did you mean `{meant}`?"),
                None => "the only variable is a function's own parameter".to_owned(),
            };
            Diagnostic::ill_typed(&T_NAME, &format!("`{name}` is not defined"), place)
                .label("neither a function nor the parameter")
                .help(help)
        });
        None
    }

    /// `T-Arith`, `T-Order` and `T-Equal`.
    fn operation(&mut self, op: BinaryOp, e1: ExprId, e2: ExprId) -> TypeId {
        let (int, bool) = (self.types.intern(Type::Int), self.types.intern(Type::Bool));
        if matches!(op, BinaryOp::Equal | BinaryOp::NotEqual) {
            if let (Some(t1), Some(t2)) = (self.type_of(e1), self.type_of(e2))
                && !self.types.overlap(t1, t2)
            {
                let message = format!("this is always {}", op == BinaryOp::NotEqual);
                let label = format!("no value is both {} and {}", self.show(t1), self.show(t2));
                self.warn(Diagnostic::warning(message, self.ast.span(e1).to(self.ast.span(e2))).label(label));
            }
            return bool;
        }
        let (rule, result) = if op.is_comparison() { (&T_ORDER, bool) } else { (&T_ARITH, int) };
        for operand in [e1, e2] {
            self.require(operand, int, rule, "operand", None);
        }
        result
    }

    /// `T-App`. A union of function types takes what all of them take, and gives what any of them gives.
    fn application(&mut self, e1: ExprId, e2: ExprId) -> Option<TypeId> {
        let Some(callee) = self.type_of(e1) else {
            self.type_of(e2);
            return None;
        };
        let (place, mut results, mut fits) = (self.ast.span(e1), Vec::new(), true);
        for part in self.types.parts(callee) {
            let &Type::Function(takes, gives) = self.types.get(part) else {
                self.report(|checker| {
                    Diagnostic::ill_typed(&T_APP, "only a function can be applied", place)
                        .label(format!("this has type {}", checker.show(callee)))
                });
                return None;
            };
            fits = fits && self.require(e2, takes, &T_APP, "argument", Some((place, "this takes")));
            results.push(gives);
        }
        Some(self.types.union(&results))
    }

    /// `T-Assign`.
    fn assignment(&mut self, x: ExprId, e: ExprId) {
        let place = self.ast.span(x);
        match (self.ast.expr(x), self.found[x.index()]) {
            (&Expr::Parameter(_, declared), _) => {
                self.require(e, declared, &T_ASSIGN, "assigned value", Some((place, "this is declared as")));
            }
            (_, Found::Faulty) => {}
            _ => self.report(|_| {
                Diagnostic::ill_typed(&T_ASSIGN, "only the parameter can be assigned", place)
                    .label("this is a function")
            }),
        }
    }

    /// `T-Return`: the union of all that the block returns.
    fn returned(&mut self, keyword: Span, e: ExprId, rest: ExprId) -> Option<TypeId> {
        if !matches!(self.ast.expr(rest), Expr::Empty) {
            let warning = Diagnostic::warning("this statement never runs", self.ast.span(rest).before());
            self.warn(warning.related(keyword, "the block ends here"));
        }
        match (self.type_of(e)?, self.found[rest.index()]) {
            (first, Found::Type(later)) => Some(self.types.union(&[first, later])),
            (first, _) => Some(first),
        }
    }

    /// `T-Fun`. Each `return` is held to the declared type, so that an error points at the wrong one.
    fn definition(&mut self, function: &Function) {
        let (ast, (name, place), (result, declaration)) =
            (self.ast, function.signature.name, function.signature.result);
        if let Some(first) =
            ast.function(name).map(|first| first.signature.name.1).filter(|&first| first != place)
        {
            self.report(|_| {
                Diagnostic::ill_typed(&T_FUN, &format!("`{}` is defined twice", ast.names.text(name)), place)
                    .related(first, "first defined here")
            });
        }
        self.type_of(function.body);
        for statement in ast.statements(function.body) {
            if let Expr::Return(_, e, _) = *ast.expr(statement) {
                self.require(
                    e,
                    result,
                    &T_FUN,
                    "returned value",
                    Some((declaration, "the function returns")),
                );
            }
        }
    }

    /// The type of an expression whose value is needed.
    fn type_of(&mut self, id: ExprId) -> Option<TypeId> {
        match self.found[id.index()] {
            Found::Type(ty) => return Some(ty),
            Found::Faulty => {}
            Found::NoReturn => {
                self.found[id.index()] = Found::Faulty;
                self.report(|checker| {
                    Diagnostic::ill_typed(&T_RETURN, "this block never returns", checker.ast.span(id))
                        .label("so it has no value")
                        .help("end it with `return` and an expression")
                });
            }
        }
        None
    }

    /// `T-Sub`, where `rule` needs `e`, in some `role`, to have type `wanted`, for a `reason` elsewhere.
    fn require(
        &mut self,
        e: ExprId,
        wanted: TypeId,
        rule: &'static Rule,
        role: &str,
        reason: Option<(Span, &str)>,
    ) -> bool {
        let Some(actual) = self.type_of(e) else { return false };
        if self.types.is_subtype(actual, wanted) {
            return true;
        }
        self.report(|checker| {
            let (actual, wanted) = (checker.show(actual), checker.show(wanted));
            let message = format!("the {role} has type {actual}, which is not a subtype of {wanted}");
            let error = Diagnostic::ill_typed(rule, &message, checker.ast.span(e))
                .label(format!("expected {wanted}"));
            reason
                .into_iter()
                .fold(error, |error, (place, words)| error.related(place, format!("{words} {wanted}")))
        });
        false
    }

    fn show(&self, ty: TypeId) -> String {
        format!("`{}`", self.types.text(ty, false))
    }

    fn report(&mut self, error: impl FnOnce(&Self) -> Diagnostic) {
        if self.errors.len() < MOST_DIAGNOSTICS {
            self.errors.push(error(self));
        }
    }

    fn warn(&mut self, warning: Diagnostic) {
        self.warnings.extend((self.warnings.len() < MOST_DIAGNOSTICS).then_some(warning));
    }
}
