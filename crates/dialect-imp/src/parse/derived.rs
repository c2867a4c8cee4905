//! Derived forms: statements that are defined by translation. Only the formatter ever sees them again.

use whilst_core::{BinaryOp, Declarations, Diagnostic, Int, Keywords, Name, Settings, Span};
use whilst_syntax::print::Item::*;
use whilst_syntax::print::{Level, Template};

use super::builder::Builder;
use crate::tree::statements::{ANY, BARE_VAR, Written};
use crate::tree::{Expr, ExprId, Phrase, Stmt, StmtId};

/// A `do` loop has its body twice, so each level of nesting doubles the program.
const DEEPEST_DO: u32 = 8;

/// The forms that other courses add, for `whilst rules`.
pub(crate) fn forms(settings: &Settings) -> Vec<[&'static str; 2]> {
    let declaration = if settings.declared == Declarations::Zero { "x := 0" } else { "skip" };
    let all = [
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
    ];
    all.into_iter().filter(|_| settings.keywords == Keywords::All).collect()
}

impl Builder<'_> {
    /// Adds the `translation` of a form that was `written` at `span`.
    pub(super) fn derived(&mut self, written: Written, translation: Stmt, span: Span) -> StmtId {
        let id = self.stmt(translation, span.start, span.end);
        self.ast.derived.insert(id, written);
        id
    }

    /// `if b then S` is `if b then S else skip`.
    pub(super) fn if_then(&mut self, b: ExprId, body: StmtId, span: Span) -> StmtId {
        static FORM: Template = Template::new(Level::Open, &[Before("if"), Condition, Between("then"), Body]);
        let skip = self.stmt(Stmt::Skip, span.end, span.end);
        self.derived(
            Written::new("if", &FORM, None, [Phrase::Expr(b), Phrase::Stmt(body)]),
            Stmt::If(b, body, skip),
            span,
        )
    }

    /// `begin var x; S end` is `begin var x := 0; S end`. The declaration itself is at `own`.
    pub(super) fn zeroed_variable(
        &mut self,
        (name, own): (Name, Span),
        rest: StmtId,
        continues: bool,
        span: Span,
    ) -> StmtId {
        let initial = self.constant(Int::ZERO, own.after());
        let written = Written::new("var", &BARE_VAR, Some(name), [Phrase::Stmt(rest)]);
        self.derived(written, Stmt::Var { name, initial, rest, continues }, span)
    }

    /// `int x`, outside all brackets.
    pub(super) fn global(&mut self, x: Name, span: Span) -> StmtId {
        static FORM: Template = Template::new(Level::Statement, &[Before("int"), Own]);
        if self.options.settings.declared == Declarations::Unset {
            return self.derived(Written::new("skip", &FORM, Some(x), []), Stmt::Skip, span);
        }
        let zero = self.constant(Int::ZERO, span.after());
        self.stmt(Stmt::Assign(x, zero), span.start, span.end)
    }

    /// `proc p is S₁; S₂`, outside all brackets. Within `begin` and `end`, an `int x` in `S₂` would be local.
    pub(super) fn keep_without_brackets(&mut self, procedure: StmtId) {
        static FORM: Template =
            Template::new(Level::Sequence, &[Before("proc"), Own, Between("is"), Body, Separator(";"), Rest]);
        self.ast.derived.insert(procedure, Written { template: &FORM, ..self.ast[procedure].written() });
    }

    /// `x := x op a`, for the variable at `word`.
    fn changed(&mut self, word: Span, op: BinaryOp, a: ExprId, end: u32) -> (Name, Stmt) {
        let (old, x) = (self.read(word.start, word.end), self.target(word));
        (x, Stmt::Assign(x, self.expr(Expr::Binary(op, old, a), word.start, end)))
    }

    /// `x += a` and its like.
    pub(super) fn update(&mut self, word: Span, op: BinaryOp, a: ExprId, end: u32) -> StmtId {
        static FORMS: [(BinaryOp, Template); 5] = [
            (BinaryOp::Add, Template::new(Level::Statement, &[Own, Spaced("+="), ANY])),
            (BinaryOp::Subtract, Template::new(Level::Statement, &[Own, Spaced("-="), ANY])),
            (BinaryOp::Multiply, Template::new(Level::Statement, &[Own, Spaced("*="), ANY])),
            (BinaryOp::Divide, Template::new(Level::Statement, &[Own, Spaced("/="), ANY])),
            (BinaryOp::Remainder, Template::new(Level::Statement, &[Own, Spaced("%="), ANY])),
        ];
        let (_, form) = FORMS.iter().find(|(own, _)| *own == op).unwrap_or(&FORMS[0]);
        let (x, translation) = self.changed(word, op, a, end);
        self.derived(
            Written::new("assign", form, Some(x), [Phrase::Expr(a)]),
            translation,
            Span::new(word.start, end),
        )
    }

    /// `x++` or `x--`.
    pub(super) fn step(&mut self, word: Span, op: BinaryOp, end: u32) -> StmtId {
        static UP: Template = Template::new(Level::Statement, &[Own, Symbol("++")]);
        static DOWN: Template = Template::new(Level::Statement, &[Own, Symbol("--")]);
        let one = self.constant(Int::from(1), Span::new(end, end));
        let (x, translation) = self.changed(word, op, one, end);
        let written = Written::new("assign", if op == BinaryOp::Add { &UP } else { &DOWN }, Some(x), []);
        self.derived(written, translation, Span::new(word.start, end))
    }

    /// `S₁; while b do (S; S₂)`
    fn counting(&mut self, [s1, body, s2]: [StmtId; 3], b: ExprId, span: Span) -> Stmt {
        let iteration = self.stmt(Stmt::Seq(body, s2), span.start, span.end);
        Stmt::Seq(s1, self.stmt(Stmt::While(b, iteration), span.start, span.end))
    }

    /// `for x := a₁ to a₂ do S`. The bound is evaluated anew for each iteration.
    pub(super) fn for_to(&mut self, word: Span, [a1, a2]: [ExprId; 2], body: StmtId, span: Span) -> StmtId {
        static FORM: Template = Template::new(
            Level::Open,
            &[Before("for"), Own, Spaced(":="), ANY, Between("to"), ANY, Between("do"), Body],
        );
        let (first, counter) =
            (self.assignment(word, a1, self.ast.expr_span(a1).end), self.read(word.start, word.end));
        let test = self.expr(
            Expr::Binary(BinaryOp::LessOrEqual, counter, a2),
            word.start,
            self.ast.expr_span(a2).end,
        );
        let next = self.step(word, BinaryOp::Add, word.end);
        let written = Written::new(
            "seq",
            &FORM,
            Some(self.name(word)),
            [Phrase::Expr(a1), Phrase::Expr(a2), Phrase::Stmt(body)],
        );
        let translation = self.counting([first, body, next], test, span);
        self.derived(written, translation, span)
    }

    /// `for (S₁; b; S₂) S`. A clause that is left out is `skip`.
    pub(super) fn for_clauses(
        &mut self,
        clauses: [Option<StmtId>; 2],
        b: ExprId,
        body: StmtId,
        span: Span,
    ) -> StmtId {
        static FORM: Template = Template::new(
            Level::Open,
            &[
                Before("for"),
                Symbol("("),
                ANY,
                Separator(";"),
                Condition,
                Separator(";"),
                ANY,
                Separator(")"),
                Body,
            ],
        );
        let [s1, s2] =
            clauses.map(|clause| clause.unwrap_or_else(|| self.stmt(Stmt::Skip, span.start, span.start)));
        let parts = [Phrase::Stmt(s1), Phrase::Expr(b), Phrase::Stmt(s2), Phrase::Stmt(body)];
        let translation = self.counting([s1, body, s2], b, span);
        self.derived(Written::new("seq", &FORM, None, parts), translation, span)
    }

    /// `do S while b`
    pub(super) fn do_while(&mut self, body: StmtId, b: ExprId, span: Span) -> StmtId {
        static FORM: Template =
            Template::new(Level::Open, &[Before("do"), Body, Between("while"), Condition]);
        let inner = std::iter::from_fn(|| self.do_loops.pop_if(|(start, _)| *start > span.start));
        let depth = 1 + inner.map(|(_, depth)| depth).max().unwrap_or(0);
        self.do_loops.push((span.start, depth));
        if depth > DEEPEST_DO {
            let error =
                Diagnostic::error(format!("`do` loops nest at most {DEEPEST_DO} deep"), span.before());
            self.errors.extend(
                (depth == DEEPEST_DO + 1).then(|| error.help("write this one as `repeat … until …`")),
            );
            return body;
        }
        let again = self.stmt(Stmt::While(b, body), span.start, span.end);
        self.derived(
            Written::new("seq", &FORM, None, [Phrase::Stmt(body), Phrase::Expr(b)]),
            Stmt::Seq(body, again),
            span,
        )
    }

    /// `let x := a in S`
    pub(super) fn let_in(&mut self, word: Span, initial: ExprId, rest: StmtId, span: Span) -> StmtId {
        static FORM: Template =
            Template::new(Level::Open, &[Before("let"), Own, Spaced(":="), ANY, Between("in"), Body]);
        let name = self.target(word);
        let written = Written::new("var", &FORM, Some(name), [Phrase::Expr(initial), Phrase::Stmt(rest)]);
        self.derived(written, Stmt::Var { name, initial, rest, continues: false }, span)
    }
}
