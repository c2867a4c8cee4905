//! The syntax in the shape that all dialects share.

use whilst_core::{Tree, Value, deep};

use super::ast::{Ast, Expr, ExprId, Function};

#[rustfmt::skip]
pub(super) const CONSTRUCTS: &[&str] = &[
    "program", "function", "type", "block", "assign", "return",
    "number", "true", "false", "null", "variable", "apply",
    "add", "subtract", "multiply", "equal", "not-equal", "less", "less-equal", "greater", "greater-equal",
];

/// The functions, then the expression.
pub(super) fn program(ast: &Ast, root: ExprId) -> Tree {
    let functions = ast.functions.iter().map(|function| definition(ast, function));
    Tree::new("program", Vec::from_iter(functions.chain([expression(ast, root)])))
}

fn definition(ast: &Ast, Function { signature, body, .. }: &Function) -> Tree {
    let ty = |id| Tree::named("type", ast.types.text(id, true), []);
    let parameter = Tree::named("variable", ast.names.text(signature.parameter), []);
    let parts = [ty(signature.gives), ty(signature.takes), parameter, expression(ast, *body)];
    Tree::named("function", ast.names.text(signature.name), parts)
}

fn expression(ast: &Ast, id: ExprId) -> Tree {
    let part = |id| deep(|| expression(ast, id));
    let statement = |id| match *ast.expr(id) {
        Expr::Assign(x, e, _) => Some(Tree::named("assign", part(x).text(), [part(e)])),
        Expr::Return(_, e, _) => Some(Tree::new("return", [part(e)])),
        _ => None,
    };
    match *ast.expr(id) {
        Expr::Constant(Value::Int(ref n)) => Tree::named("number", n.to_string(), []),
        Expr::Constant(Value::Bool(b)) => Tree::boolean(b),
        Expr::Constant(_) => Tree::new("null", []),
        Expr::With(_, e) => part(e),
        Expr::Parameter(x, _) | Expr::Function(x) | Expr::Location(x) => {
            Tree::named("variable", ast.names.text(x), [])
        }
        Expr::Op(op, e1, e2) => Tree::new(op.kind(), [part(e1), part(e2)]),
        Expr::Apply(e1, e2) => Tree::new("apply", [part(e1), part(e2)]),
        Expr::Assign(..) | Expr::Return(..) | Expr::Empty => {
            Tree::new("block", Vec::from_iter(ast.statements(id).filter_map(statement)))
        }
    }
}
