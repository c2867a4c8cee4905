//! Derived forms: syntactic sugar that is defined by translation, as `x += 1` is by `x := x + 1`.
//!
//! The tree holds the translation, so no evaluator learns of the form. How it was written is kept aside, for the
//! formatter alone. The forms of loops are in `loops`, those of declarations in `blocks`, and those of input and
//! output in `effects`.

use whilst_core::{BinaryOp, Declarations, Int, Keywords, Name, Settings, Span};
use whilst_syntax::print::Item::*;
use whilst_syntax::print::{Item, Level, Template};
use whilst_syntax::{Kind, update_symbol};

use super::builder::Builder;
use crate::tree::statements::{ANY, Written};
use crate::tree::{Expr, ExprId, Phrase, Stmt, StmtId};

/// The forms that the parser's second attempt reads, each with its translation. They are listed after the rules.
pub(crate) fn forms(settings: &Settings) -> Vec<[&'static str; 2]> {
    if settings.keywords != Keywords::All {
        return Vec::new();
    }
    let declaration = if settings.declared == Declarations::Zero { "x := 0" } else { "skip" };
    vec![
        ["x op= a", "x := x op a"],
        ["x++", "x := x + 1"],
        ["x--", "x := x - 1"],
        ["for x := a₁ to a₂ do S", "x := a₁; while x ≤ a₂ do (S; x := x + 1)"],
        ["for (S₁; b; S₂) S", "S₁; while b do (S; S₂)"],
        ["do S while b", "S; while b do S"],
        ["let x := a in S", "begin var x := a; S end"],
        ["int x", declaration],
        ["(int x; S)", "begin var x := 0; S end"],
        ["read x, y", "read x; read y"],
        ["havoc x, y", "havoc x; havoc y"],
        ["writeln w", "write w, newline"],
    ]
}

impl Builder<'_> {
    /// Adds the `translation` of a form that was `written` at `span`.
    pub(super) fn derived(&mut self, written: Written, translation: Stmt, span: Span) -> StmtId {
        let id = self.stmt(translation, span);
        self.ast.derived.insert(id, written);
        id
    }

    /// `if b then S` is `if b then S else skip`.
    pub(super) fn if_then(&mut self, b: ExprId, body: StmtId, span: Span) -> StmtId {
        static FORM: Template = Template::new(Level::Open, &[Before("if"), Condition, Between("then"), Body]);
        let written = Written::new("if", &FORM, None, [Phrase::Expr(b), Phrase::Stmt(body)]);

        let skip = self.stmt(Stmt::Skip, span.after());
        self.derived(written, Stmt::If(b, body, skip), span)
    }

    /// `let x := a in S` is `begin var x := a; S end`.
    pub(super) fn let_in(&mut self, word: Span, initial: ExprId, rest: StmtId, span: Span) -> StmtId {
        static FORM: Template =
            Template::new(Level::Open, &[Before("let"), Own, Spaced(":="), ANY, Between("in"), Body]);
        let name = self.target(word);
        let written = Written::new("var", &FORM, Some(name), [Phrase::Expr(initial), Phrase::Stmt(rest)]);
        self.derived(written, Stmt::Var { name, initial, rest, continues: false }, span)
    }

    /// `x += a` is `x := x + a`, and likewise for the other operators.
    pub(super) fn update(&mut self, word: Span, op: BinaryOp, a: ExprId, end: u32) -> StmtId {
        let span = Span::new(word.start, end);
        let (x, translation) = self.assign_operation(word, op, a, span);
        let written = Written::new("assign", update_form(op), Some(x), [Phrase::Expr(a)]);
        self.derived(written, translation, span)
    }

    /// `x++` is `x := x + 1`, and `x--` is `x := x - 1`.
    pub(super) fn step(&mut self, word: Span, op: BinaryOp, end: u32) -> StmtId {
        let span = Span::new(word.start, end);
        let one = self.constant(Int::from(1), span.after());
        let (x, translation) = self.assign_operation(word, op, one, span);
        let written = Written::new("assign", step_form(op), Some(x), []);
        self.derived(written, translation, span)
    }

    /// The variable `x` at `word`, and the statement `x := x op a`.
    fn assign_operation(&mut self, word: Span, op: BinaryOp, a: ExprId, span: Span) -> (Name, Stmt) {
        let old_value = self.variable(word);
        let x = self.target(word);
        let new_value = self.expr(Expr::Binary(op, old_value, a), span);
        (x, Stmt::Assign(x, new_value))
    }
}

/// The template of `x op= a`.
fn update_form(op: BinaryOp) -> &'static Template {
    const fn items(op: BinaryOp) -> [Item; 3] {
        [Own, Spaced(update_symbol(Kind::Update(op))), ANY]
    }
    static ADD: Template = Template::new(Level::Statement, &items(BinaryOp::Add));
    static SUBTRACT: Template = Template::new(Level::Statement, &items(BinaryOp::Subtract));
    static MULTIPLY: Template = Template::new(Level::Statement, &items(BinaryOp::Multiply));
    static DIVIDE: Template = Template::new(Level::Statement, &items(BinaryOp::Divide));
    static REMAINDER: Template = Template::new(Level::Statement, &items(BinaryOp::Remainder));

    match op {
        BinaryOp::Subtract => &SUBTRACT,
        BinaryOp::Multiply => &MULTIPLY,
        BinaryOp::Divide => &DIVIDE,
        BinaryOp::Remainder => &REMAINDER,
        // No token updates a variable by a comparison.
        _ => &ADD,
    }
}

/// The template of `x++` or `x--`.
fn step_form(op: BinaryOp) -> &'static Template {
    const fn items(op: BinaryOp) -> [Item; 2] {
        [Own, Symbol(update_symbol(Kind::Step(op)))]
    }
    static UP: Template = Template::new(Level::Statement, &items(BinaryOp::Add));
    static DOWN: Template = Template::new(Level::Statement, &items(BinaryOp::Subtract));

    if op == BinaryOp::Add { &UP } else { &DOWN }
}
