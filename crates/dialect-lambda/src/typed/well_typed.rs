//! A well-typed program, and what both evaluators ask of it.

use whilst_core::{
    BinaryOp, Halt, Meter, ParseError, ParseOptions, Reason, Rule, Slot, Span, Undefined, Value,
};

use super::ast::{Ast, Code, Expr, ExprId, Function};
use super::check::{Checked, check};

pub(super) struct TypedProgram {
    pub(super) ast: Ast,
    /// The expression after the functions.
    pub(super) root: ExprId,
    pub(super) checked: Checked,
    pub(super) options: ParseOptions,
}

// The evaluators do not trust the type checker: where no rule applies they say so. That this never
// happens is the theorem that the property tests try.
impl TypedProgram {
    pub(super) fn parse(source: &str, options: &ParseOptions) -> Result<TypedProgram, ParseError> {
        let (ast, root) = super::parse::parse(source, options)?;
        let checked = check(&ast, root).map_err(ParseError::Invalid)?;
        Ok(TypedProgram { ast, root, checked, options: options.clone() })
    }

    /// The value that an expression is, if it is a constant or names a function.
    pub(super) fn value(&self, id: ExprId) -> Option<&Value> {
        match self.ast.expr(id) {
            Expr::Constant(v) => Some(v),
            Expr::Function(f) => Some(&self.ast.function(*f)?.value),
            _ => None,
        }
    }

    /// The location that a parameter stands for.
    pub(super) fn target(&self, x: Code) -> Result<Slot, Halt> {
        match *self.ast.expr(x.id()) {
            Expr::Parameter(name, _) => Ok(x.slot(name)),
            _ => Err(self.no_rule(x.id())),
        }
    }

    /// The function that `rule` needs `f` to be at `place`.
    pub(super) fn callee(&self, f: &Value, rule: &'static Rule, place: Span) -> Result<&Function, Halt> {
        match self.ast.function_of(f) {
            Some(function) => Ok(function),
            None => {
                let message = format!("{} is not a function", f.brief());
                Err(Halt::stuck(Reason::TypeError, Some(rule), place, message))
            }
        }
    }

    /// `v₁ op v₂`. Any two values are equal or not, and a function is equal only to itself.
    pub(super) fn operate(
        &self,
        v1: &Value,
        op: BinaryOp,
        v2: &Value,
        meter: &mut Meter<'_>,
    ) -> Result<Value, Undefined> {
        match op {
            BinaryOp::Equal => Ok(Value::Bool(v1 == v2)),
            BinaryOp::NotEqual => Ok(Value::Bool(v1 != v2)),
            _ => op.apply(v1, v2, &self.options.settings, meter),
        }
    }

    /// The halt at an expression to which no rule applies.
    #[cold]
    pub(super) fn no_rule(&self, id: ExprId) -> Halt {
        Halt::stuck(Reason::TypeError, None, self.ast.span(id), "this has no value".to_owned())
    }
}
