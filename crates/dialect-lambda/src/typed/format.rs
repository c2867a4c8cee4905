//! The canonical layout: each statement of a function's body on its own line.

use whilst_core::PlainText;
use whilst_syntax::Page;

use super::ast::{Ast, Code, Expr, ExprId, Function, Signature};
use super::print::{Part, Printer, Subject};

pub(super) fn format(ast: &Ast, root: ExprId, mut page: Page<'_>) -> String {
    ast.functions.iter().for_each(|function| definition(ast, function, &mut page));
    page.line(ast.span(root).start);
    Printer::new(ast, &mut page.out).whole(Part::Code(Code(root, None)));
    page.finish()
}

/// `T₂ f(T₁ x) {B}`, in ASCII.
pub(super) fn on_one_line(ast: &Ast, function: &Function) -> String {
    let body = PlainText::of(&Subject(ast, Code(function.body, None)));
    format!("{} {body}", heading(ast, function.signature, true))
}

fn heading(ast: &Ast, Signature { result, name, takes, parameter }: Signature, ascii: bool) -> String {
    let [gives, takes] = [result.0, takes.0].map(|ty| ast.types.text(ty, ascii));
    format!("{gives} {}({takes} {})", ast.names.text(name.0), ast.names.text(parameter))
}

fn definition(ast: &Ast, function: &Function, page: &mut Page<'_>) {
    page.line(function.signature.result.1.start);
    page.write(&(heading(ast, function.signature, page.out.ascii) + " {"));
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
