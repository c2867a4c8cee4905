//! The text of each kind of line in an outline.

use crate::Text;
use crate::code::{Code, ExprId, Stmt};

/// A line of an outline: an assertion in braces, or a part of the program.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Line {
    /// How many bodies it is inside.
    pub depth: usize,
    /// What it says.
    pub text: Text,
    /// For an assertion that must follow from the one above it, the index of that condition.
    pub condition: Option<usize>,
}

/// `{ P }`
pub(super) fn assertion(code: &Code, p: ExprId) -> Text {
    Text::default().symbol("{").space().expr(code, p).space().symbol("}")
}

/// A statement without children.
pub(crate) fn simple_statement(code: &Code, stmt: Stmt) -> Text {
    let text = Text::default();
    match stmt {
        Stmt::Assign(x, a) => text.variable(code, x).infix(":=").expr(code, a),
        Stmt::Havoc(x) => text.keyword("havoc").space().variable(code, x),
        Stmt::Read(x) => text.keyword("read").space().variable(code, x),
        Stmt::Assert(b) => keyword_and("assert", code, b),
        Stmt::Assume(b) => keyword_and("assume", code, b),
        Stmt::Print { items, ends_line } => {
            keyword_and(if ends_line { "print" } else { "write" }, code, items)
        }
        Stmt::Abort => text.keyword("abort"),
        _ => text.keyword("skip"),
    }
}

/// `if b then (`
pub(super) fn if_header(code: &Code, b: ExprId) -> Text {
    keyword_and("if", code, b).space().keyword("then").space().symbol("(")
}

/// `) else (` or `) or (`
pub(super) fn between_branches(keyword: &'static str) -> Text {
    Text::default().symbol(")").space().keyword(keyword).space().symbol("(")
}

/// `)`, and then the `separator`, which is `;` or nothing.
pub(super) fn closing_bracket(separator: &'static str) -> Text {
    Text::default().symbol(")").symbol(separator)
}

/// `while b variant a do (`
pub(super) fn while_header(code: &Code, b: ExprId, variant: Option<ExprId>) -> Text {
    loop_test("while", code, b, variant).space().keyword("do").space().symbol("(")
}

/// `while b variant a`, or the same with `until`.
pub(super) fn loop_test(keyword: &'static str, code: &Code, b: ExprId, variant: Option<ExprId>) -> Text {
    let test = keyword_and(keyword, code, b);
    match variant {
        Some(a) => test.space().keyword("variant").space().expr(code, a),
        None => test,
    }
}

fn keyword_and(keyword: &'static str, code: &Code, e: ExprId) -> Text {
    Text::default().keyword(keyword).space().expr(code, e)
}
