//! The loops that are sugar for `while`: the two kinds of `for`, and `do S while b`.

use whilst_core::{Action, Advice, BinaryOp, Diagnostic, Name, Span};
use whilst_syntax::print::Item::*;
use whilst_syntax::print::{Level, Template};

use super::builder::{Builder, DoLoop};
use crate::tree::statements::{ANY, Written};
use crate::tree::{Expr, ExprId, Phrase, Stmt, StmtId};

/// A `do` loop has its body twice, so each level of nesting doubles the program.
const DEEPEST_DO: u32 = 8;

/// So many phrases of a body are searched for a warning. Each of many nested loops would otherwise search all the others.
const MOST_SEARCHED: usize = 500;

static FOR_TO: Template = Template::new(
    Level::Open,
    &[Before("for"), Own, Spaced(":="), ANY, Between("to"), ANY, Between("do"), Body],
);
static FOR_CLAUSES: Template = Template::new(
    Level::Open,
    &[Before("for"), Symbol("("), ANY, Separator(";"), Condition, Separator(";"), ANY, Separator(")"), Body],
);
static DO_WHILE: Template = Template::new(Level::Open, &[Before("do"), Body, Between("while"), Condition]);

/// What stands in the parentheses of `for (S₁; b; S₂) S`. Either statement may be left out.
pub(crate) struct Clauses {
    pub(super) start: Option<StmtId>,
    pub(super) test: ExprId,
    pub(super) step: Option<StmtId>,
}

impl Builder<'_> {
    /// `for x := a₁ to a₂ do S` is `x := a₁; while x ≤ a₂ do (S; x := x + 1)`. So `a₂` is evaluated for each iteration.
    pub(super) fn for_to(&mut self, word: Span, a1: ExprId, a2: ExprId, body: StmtId, span: Span) -> StmtId {
        self.warn_if_courses_differ(word, a2, body);
        let start = self.assignment(word, a1, self.ast.expr_span(a1).end);
        let counter = self.variable(word);
        let test_span = word.to(self.ast.expr_span(a2));
        let test = self.expr(Expr::Binary(BinaryOp::LessOrEqual, counter, a2), test_span);
        let step = self.step(word, BinaryOp::Add, word.end);
        let repetition = self.loop_with_step(test, body, step, span);

        let parts = [Phrase::Expr(a1), Phrase::Expr(a2), Phrase::Stmt(body)];
        let written = Written::new("seq", &FOR_TO, Some(self.name(word)), parts);
        self.derived(written, Stmt::Seq(start, repetition), span)
    }

    /// A `for` means one thing in all courses unless its body changes its counter, or a variable of its `bound`.
    fn warn_if_courses_differ(&mut self, word: Span, bound: ExprId, body: StmtId) {
        let counter = self.name(word);
        let ast = &self.ast;
        let read_by_bound: Vec<Phrase> = ast.walk(Phrase::Expr(bound)).take(MOST_SEARCHED).collect();
        let is_in_bound = |x: Name| {
            read_by_bound
                .iter()
                .any(|&phrase| matches!(phrase, Phrase::Expr(id) if ast[id] == Expr::Variable(x)))
        };

        for phrase in ast.walk(Phrase::Stmt(body)).take(MOST_SEARCHED) {
            let Phrase::Stmt(id) = phrase else { continue };
            let what = match ast[id].target() {
                Some(x) if x == counter => "counter",
                Some(x) if is_in_bound(x) => "bound",
                _ => continue,
            };
            let other = Advice::new("; with ")
                .action(Action::Rules("for-once"))
                .words(" the number of rounds is fixed at the start");
            let warning = Diagnostic::warning(
                format!("the body of this `for` changes its {what}, and courses differ on what that does"),
                ast.stmt_span(id),
            );
            let advice = Advice::new("here the loop compares its counter with its bound before each round")
                .aside(other);
            self.warnings.push(warning.advise(advice));
            return;
        }
    }

    /// `for (S₁; b; S₂) S` is `S₁; while b do (S; S₂)`.
    pub(super) fn for_clauses(&mut self, clauses: Clauses, body: StmtId, span: Span) -> StmtId {
        let start = clauses.start.unwrap_or_else(|| self.stmt(Stmt::Skip, span.before()));
        let step = clauses.step.unwrap_or_else(|| self.stmt(Stmt::Skip, span.before()));
        let repetition = self.loop_with_step(clauses.test, body, step, span);

        let parts = [Phrase::Stmt(start), Phrase::Expr(clauses.test), Phrase::Stmt(step), Phrase::Stmt(body)];
        let written = Written::new("seq", &FOR_CLAUSES, None, parts);
        self.derived(written, Stmt::Seq(start, repetition), span)
    }

    /// `while test do (body; step)`. Both new statements get the `span` of the whole `for`.
    fn loop_with_step(&mut self, test: ExprId, body: StmtId, step: StmtId, span: Span) -> StmtId {
        let iteration = self.stmt(Stmt::Seq(body, step), span);
        self.stmt(Stmt::While(test, iteration), span)
    }

    /// `do S while b` is `S; while b do S`.
    pub(super) fn do_while(&mut self, body: StmtId, b: ExprId, span: Span) -> StmtId {
        let depth = self.note_do_loop(span);
        if depth > DEEPEST_DO {
            // The loops around this one are too deep as well, but one error is enough.
            if depth == DEEPEST_DO + 1 {
                let message = format!("`do` loops nest at most {DEEPEST_DO} deep");
                let error =
                    Diagnostic::error(message, span.before()).help("write this one as `repeat … until …`");
                self.errors.push(error);
            }
            return body;
        }

        let repetition = self.stmt(Stmt::While(b, body), span);
        let written = Written::new("seq", &DO_WHILE, None, [Phrase::Stmt(body), Phrase::Expr(b)]);
        self.derived(written, Stmt::Seq(body, repetition), span)
    }

    /// Notes the `do` loop at `span`, and tells how deeply such loops nest in it.
    fn note_do_loop(&mut self, span: Span) -> u32 {
        // The grammar finishes inner loops first, so those are the ones that were noted and start later.
        let mut deepest_inside = 0;
        while let Some(inner) = self.do_loops.pop_if(|other| other.start > span.start) {
            deepest_inside = deepest_inside.max(inner.depth);
        }

        let depth = deepest_inside + 1;
        self.do_loops.push(DoLoop { start: span.start, depth });
        depth
    }
}
