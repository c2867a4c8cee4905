//! The canonical layout: each statement of a function's body on its own line.

use whilst_syntax::Page;

use super::ast::{Ast, Code, Expr, ExprId, Function, Signature};
use super::print::{Part, Printer};

pub(super) fn format(ast: &Ast, root: ExprId, mut page: Page<'_>) -> String {
    ast.functions.iter().for_each(|function| definition(ast, function, &mut page));
    page.line(ast.span(root).start);
    Printer::new(ast, &mut page.out).whole(Part::Code(Code(root, None)));
    page.finish()
}

fn definition(ast: &Ast, function: &Function, page: &mut Page<'_>) {
    let Signature { result, name, takes, parameter } = function.signature;
    let [gives, takes] = [result.0, takes.0].map(|ty| ast.types.text(ty, page.out.ascii));
    page.line(result.1.start);
    page.write(&format!("{gives} {}({takes} {}) {{", ast.names.text(name.0), ast.names.text(parameter)));
    page.indent();
    for statement in ast.statements(function.body) {
        let (start, target, operand, rest) = match *ast.expr(statement) {
            Expr::Assign(x, e, rest) => (ast.span(x).start, Some(Code(x, None)), e, rest),
            Expr::Return(keyword, e, rest) => (keyword.start, None, e, rest),
            _ => break,
        };
        page.line(start);
        Printer::new(ast, &mut page.out).statement(target, Part::Code(Code(operand, None)));
        page.write(if matches!(ast.expr(rest), Expr::Empty) { "" } else { ";" });
    }
    page.dedent(ast.span(function.body).end - 1);
    page.write("}");
}
