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
    let mut checker = Checker {
        ast,
        types: ast.types.clone(),
        found: Vec::new(),
        errors: Vec::new(),
        warnings: Vec::new(),
    };
    for id in ast.all() {
        let found = checker.infer(id);
        checker.found.push(found);
    }
    for function in &ast.functions {
        checker.definition(function);
    }
    let ty = checker.type_of(root);

    let Checker { types, mut errors, mut warnings, .. } = checker;
    errors.sort_by_key(|error| error.span);
    warnings.sort_by_key(|warning| warning.span);
    match ty {
        Some(ty) if errors.is_empty() => Ok(Checked { ty, types, warnings }),
        _ => Err(errors),
    }
}

/// What checking has found an expression to have.
#[derive(Clone, Copy)]
enum Found {
    Type(TypeId),
    /// A block without a `return`. That is no fault in the statements after another `return`.
    NoReturn,
    /// An error has been reported, and one is enough.
    Faulty,
}

/// A type that a rule needs an expression to have, with the words for an error if it has not.
struct Need {
    ty: TypeId,
    rule: &'static Rule,
    /// What the expression is, such as "argument".
    role: &'static str,
    /// The place that calls for the type, and the words that go before the type there.
    reason: Option<(Span, &'static str)>,
}

struct Checker<'p> {
    ast: &'p Ast,
    types: Types,
    /// For each expression so far, by its index.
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
            return Some(self.types.intern(Type::Function(signature.takes, signature.gives)));
        }
        self.report(|_| {
            let name = ast.names.text(f);
            let known = ast.functions.iter().map(|function| ast.names.text(function.signature.name));
            let help = match nearest(name, known) {
                // One letter is near to any other, and more likely meant as a variable.
                Some(meant) if name.chars().count() > 1 => format!("did you mean `{meant}`?"),
                _ => "the only variable is a function's own parameter".to_owned(),
            };
            Diagnostic::ill_typed(&T_NAME, &format!("`{name}` is not defined"), place)
                .label("neither a function nor the parameter")
                .help(help)
        });
        None
    }

    /// `T-Arith`, `T-Order` and `T-Equal`.
    fn operation(&mut self, op: BinaryOp, e1: ExprId, e2: ExprId) -> TypeId {
        let int = self.types.intern(Type::Int);
        let bool = self.types.intern(Type::Bool);
        if matches!(op, BinaryOp::Equal | BinaryOp::NotEqual) {
            self.warn_if_never_equal(op, e1, e2);
            return bool;
        }

        let (rule, result) = if op.is_comparison() { (&T_ORDER, bool) } else { (&T_ARITH, int) };
        for operand in [e1, e2] {
            self.require(operand, Need { ty: int, rule, role: "operand", reason: None });
        }
        result
    }

    /// Any two values may be compared, but `1 == null` is surely a mistake.
    fn warn_if_never_equal(&mut self, op: BinaryOp, e1: ExprId, e2: ExprId) {
        let (Some(t1), Some(t2)) = (self.type_of(e1), self.type_of(e2)) else { return };
        if !self.types.overlap(t1, t2) {
            let outcome = op == BinaryOp::NotEqual;
            let place = self.ast.span(e1).to(self.ast.span(e2));
            let label = format!("no value is both {} and {}", self.show(t1), self.show(t2));
            self.warn(Diagnostic::warning(format!("this is always {outcome}"), place).label(label));
        }
    }

    /// `T-App`. A union of function types takes what all of them take, and gives what any of them gives.
    fn application(&mut self, e1: ExprId, e2: ExprId) -> Option<TypeId> {
        let Some(callee) = self.type_of(e1) else {
            // The argument may have an error of its own.
            self.type_of(e2);
            return None;
        };

        let place = self.ast.span(e1);
        let mut results = Vec::new();
        let mut fits_so_far = true;
        for part in self.types.parts(callee) {
            let &Type::Function(takes, gives) = self.types.get(part) else {
                self.report(|checker| {
                    Diagnostic::ill_typed(&T_APP, "only a function can be applied", place)
                        .label(format!("this has type {}", checker.show(callee)))
                });
                return None;
            };
            // One error about the argument is enough.
            if fits_so_far {
                let need =
                    Need { ty: takes, rule: &T_APP, role: "argument", reason: Some((place, "this takes")) };
                fits_so_far = self.require(e2, need);
            }
            results.push(gives);
        }
        Some(self.types.union(&results))
    }

    /// `T-Assign`.
    fn assignment(&mut self, x: ExprId, e: ExprId) {
        let place = self.ast.span(x);
        match (self.ast.expr(x), self.found[x.index()]) {
            (&Expr::Parameter(_, declared), _) => {
                let reason = Some((place, "this is declared as"));
                self.require(e, Need { ty: declared, rule: &T_ASSIGN, role: "assigned value", reason });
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
        let first = self.type_of(e)?;
        match self.found[rest.index()] {
            Found::Type(later) => Some(self.types.union(&[first, later])),
            Found::NoReturn | Found::Faulty => Some(first),
        }
    }

    /// `T-Fun`. Each `return` is held to the declared type, so that an error points at the wrong one.
    fn definition(&mut self, function: &Function) {
        let ast = self.ast;
        let signature = function.signature;
        if let Some(first) = ast.function(signature.name)
            && first.signature.place_of_name != signature.place_of_name
        {
            self.report(|_| {
                let message = format!("`{}` is defined twice", ast.names.text(signature.name));
                Diagnostic::ill_typed(&T_FUN, &message, signature.place_of_name)
                    .related(first.signature.place_of_name, "first defined here")
            });
        }

        // This reports a body that never returns.
        self.type_of(function.body);
        for statement in ast.statements(function.body) {
            if let Expr::Return(_, e, _) = *ast.expr(statement) {
                let reason = Some((signature.place_of_result, "the function returns"));
                self.require(e, Need { ty: signature.gives, rule: &T_FUN, role: "returned value", reason });
            }
        }
    }

    /// The type of an expression whose value is needed. None if it has an error, which is then reported once.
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

    /// `T-Sub`. Tells whether `e` has the type that is needed, and reports an error if not.
    fn require(&mut self, e: ExprId, need: Need) -> bool {
        let Some(actual) = self.type_of(e) else { return false };
        if self.types.is_subtype(actual, need.ty) {
            return true;
        }
        self.report(|checker| {
            let actual = checker.show(actual);
            let wanted = checker.show(need.ty);
            let message = format!("the {} has type {actual}, which is not a subtype of {wanted}", need.role);
            let error = Diagnostic::ill_typed(need.rule, &message, checker.ast.span(e))
                .label(format!("expected {wanted}"));
            match need.reason {
                Some((place, words)) => error.related(place, format!("{words} {wanted}")),
                None => error,
            }
        });
        false
    }

    fn show(&self, ty: TypeId) -> String {
        format!("`{}`", self.types.text(ty, false))
    }

    /// Adds an error. It is made only if there is room for it, since the text of a type can be long.
    fn report(&mut self, error: impl FnOnce(&Self) -> Diagnostic) {
        if self.errors.len() < MOST_DIAGNOSTICS {
            self.errors.push(error(self));
        }
    }

    fn warn(&mut self, warning: Diagnostic) {
        if self.warnings.len() < MOST_DIAGNOSTICS {
            self.warnings.push(warning);
        }
    }
}
