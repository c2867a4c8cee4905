//! The canonical layout: each statement of a function's body on its own line.

use whilst_core::{PlainText, Term};
use whilst_syntax::Page;

use super::ast::{Ast, Code, Expr, ExprId, Function, Signature};
use super::print::{self, Expression, Phrase, Subject};

pub(super) fn format(ast: &Ast, root: ExprId, mut page: Page<'_>) -> String {
    for function in &ast.functions {
        definition(ast, function, &mut page);
    }
    page.line(ast.span(root).start);
    Subject(ast, Code::of_source(root)).write(&mut page.out);
    page.finish()
}

/// `T₂ f(T₁ x) {B}`, in ASCII.
pub(super) fn on_one_line(ast: &Ast, function: &Function) -> String {
    let ascii = true;
    let body = PlainText::of(&Subject(ast, Code::of_source(function.body)));
    format!("{} {body}", heading(ast, function.signature, ascii))
}

/// `T₂ f(T₁ x)`
fn heading(ast: &Ast, signature: Signature, ascii: bool) -> String {
    let gives = ast.types.text(signature.gives, ascii);
    let takes = ast.types.text(signature.takes, ascii);
    format!("{gives} {}({takes} {})", ast.names.text(signature.name), ast.names.text(signature.parameter))
}

fn definition(ast: &Ast, function: &Function, page: &mut Page<'_>) {
    page.line(function.signature.place_of_result.start);
    page.write(&heading(ast, function.signature, page.out.ascii));
    page.write(" {");
    page.indent();

    for block in ast.statements(function.body) {
        let (first_word, rest) = match *ast.expr(block) {
            Expr::Assign(x, _, rest) => (ast.span(x), rest),
            Expr::Return(keyword, _, rest) => (keyword, rest),
            _ => break,
        };
        page.line(first_word.start);
        print::write(ast, Phrase::FirstStatement(Expression::Code(Code::of_source(block))), &mut page.out);
        if !matches!(ast.expr(rest), Expr::Empty) {
            page.write(";");
        }
    }

    let closing_brace = ast.span(function.body).end - 1;
    page.dedent(closing_brace);
    page.write("}");
}
