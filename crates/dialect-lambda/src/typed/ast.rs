//! Abstract syntax, kept in an arena in which every expression comes after its parts.

use rustc_hash::FxHashMap;
use whilst_core::{BinaryOp, Name, Names, Slot, Span, Value};

use super::types::{TypeId, Types};

/// An expression of an [`Ast`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ExprId(u32);

impl ExprId {
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

/// `e`. A block is its first statement and the block `{B}` of the others.
#[derive(Clone, Debug)]
pub(crate) enum Expr {
    /// An integer, `true`, `false` or `null`.
    Constant(Value),
    /// `x`, the parameter of the enclosing function, with its declared type.
    Parameter(Name, TypeId),
    /// `f`: any other name.
    Function(Name),
    /// `e₁ op e₂`
    Op(BinaryOp, ExprId, ExprId),
    /// `e₁(e₂)`
    Apply(ExprId, ExprId),
    /// `{x = e; B}`, with the expression for `x`.
    Assign(ExprId, ExprId, ExprId),
    /// `{return e; B}`, with the place of the keyword.
    Return(Span, ExprId, ExprId),
    /// `{}`
    Empty,
    /// `ℓ`, under a name such as `x@1`. Only a written derivation has it; a run uses [`Code`].
    Location(Name),
    /// `with ℓ in e`, likewise.
    With(Name, ExprId),
}

/// `T₂ f(T₁ x)`
#[derive(Clone, Copy, Debug)]
pub(crate) struct Signature {
    /// `f`
    pub(super) name: Name,
    /// `x`
    pub(super) parameter: Name,
    /// `T₁`
    pub(super) takes: TypeId,
    /// `T₂`
    pub(super) gives: TypeId,
    pub(super) place_of_name: Span,
    pub(super) place_of_result: Span,
}

/// `T₂ f(T₁ x) {B}`
#[derive(Debug)]
pub(super) struct Function {
    pub(super) signature: Signature,
    pub(super) body: ExprId,
    /// The function as a value, which is its name.
    pub(super) value: Value,
}

/// `e[x ↦ ℓ]`: an expression of the source, with the location that its parameter stands for.
///
/// So a call copies nothing: it only pairs the body with a new location.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Code(pub(super) ExprId, pub(super) Option<u32>);

impl Code {
    /// An expression as it is in the source, outside any call.
    pub(super) fn of_source(id: ExprId) -> Code {
        Code(id, None)
    }

    /// The body of `function`, in the call whose parameter lives at `location`.
    pub(super) fn of_call(function: &Function, location: Slot) -> Code {
        Code(function.body, location.location)
    }

    /// The expression of the source.
    pub(super) fn id(self) -> ExprId {
        self.0
    }

    /// Another expression of the same call.
    pub(super) fn part(self, id: ExprId) -> Code {
        Code(id, self.1)
    }

    /// Where the parameter `x` of this call lives.
    pub(super) fn slot(self, x: Name) -> Slot {
        Slot { name: x, location: self.1 }
    }
}

/// The nodes of one program. Handles mean nothing in another `Ast`.
#[derive(Debug, Default)]
pub(super) struct Ast {
    exprs: Vec<(Expr, Span)>,
    pub(super) functions: Vec<Function>,
    /// The position of the first function with each name.
    by_name: FxHashMap<Name, usize>,
    pub(super) names: Names,
    pub(super) types: Types,
}

impl Ast {
    pub(super) fn expr(&self, id: ExprId) -> &Expr {
        &self.exprs[id.index()].0
    }

    /// Where an expression is in the source.
    pub(super) fn span(&self, id: ExprId) -> Span {
        self.exprs[id.index()].1
    }

    pub(super) fn add(&mut self, expr: Expr, span: Span) -> ExprId {
        self.exprs.push((expr, span));
        ExprId(self.exprs.len() as u32 - 1)
    }

    /// Every expression, each after its parts.
    pub(super) fn all(&self) -> impl Iterator<Item = ExprId> + use<> {
        (0..self.exprs.len() as u32).map(ExprId)
    }

    /// A block, and the block that is left after each of its statements but the last.
    pub(super) fn statements(&self, block: ExprId) -> impl Iterator<Item = ExprId> {
        let rest = |&id: &ExprId| match *self.expr(id) {
            Expr::Assign(.., rest) | Expr::Return(.., rest) => Some(rest),
            _ => None,
        };
        std::iter::successors(Some(block), rest).filter(|&id| !matches!(self.expr(id), Expr::Empty))
    }

    pub(super) fn define(&mut self, signature: Signature, body: ExprId) {
        let value = Value::Function(self.names.text(signature.name).to_owned().into());
        self.by_name.entry(signature.name).or_insert(self.functions.len());
        self.functions.push(Function { signature, body, value });
    }

    /// The function that `value` is, if it is one.
    pub(super) fn function_of(&self, value: &Value) -> Option<&Function> {
        let Value::Function(name) = value else { return None };
        self.function(self.names.find(name)?)
    }

    /// The function called `name`.
    pub(super) fn function(&self, name: Name) -> Option<&Function> {
        self.functions.get(*self.by_name.get(&name)?)
    }
}
