//! Checking what the statement in `(S resultis a)` may do.
//!
//! An expression has just one value. So nothing that `S` runs, directly or through a call, may make a choice.
//! Nor may it end early, which would leave the expression without a value.

use rustc_hash::{FxHashMap, FxHashSet};
use whilst_core::{Diagnostic, Name, Span};

use super::builder::Builder;
use crate::tree::{Ast, Expr, Phrase, Stmt, StmtId};

const RUN_IT_FIRST: &str = "run the statement first, and use the variable that it assigns";

/// A phrase that may run while a `resultis` is being evaluated.
struct Reached {
    phrase: Phrase,
    /// Where that `resultis` is.
    from: Span,
}

impl Builder<'_> {
    pub(super) fn check_resultis(&mut self, root: StmtId) {
        if !self.ast.has_resultis() {
            return;
        }

        let expressions = resultis_expressions(&self.ast, root);
        if self.ast.whole.jumps
            && let Some(first) = expressions.first()
        {
            let error = Diagnostic::error("a program with `try` or `halt` cannot use `resultis`", first.from);
            self.errors.push(error.help(RUN_IT_FIRST));
        }
        self.refuse_choices(root, expressions);
    }

    /// Reports each choice that can be reached from the `pending` phrases.
    fn refuse_choices(&mut self, root: StmtId, mut pending: Vec<Reached>) {
        let ast = &self.ast;
        let mut uncalled_bodies = procedure_bodies(ast, root);
        let mut seen: FxHashSet<Phrase> = FxHashSet::default();

        while let Some(Reached { phrase, from }) = pending.pop() {
            if !seen.insert(phrase) {
                continue;
            }
            for part in ast.children(phrase) {
                pending.push(Reached { phrase: part, from });
            }

            let Phrase::Stmt(id) = phrase else { continue };
            let refusal = |message: &str| {
                Diagnostic::error(message, ast.stmt_span(id)).related(from, "this expression would run it")
            };
            match ast[id] {
                // The call may mean any procedure of that name.
                Stmt::Call(p) | Stmt::CallWith(p, _) => {
                    for body in uncalled_bodies.remove(&p).unwrap_or_default() {
                        pending.push(Reached { phrase: Phrase::Stmt(body), from });
                    }
                }
                Stmt::Choice(..) | Stmt::Par(..) => {
                    self.errors
                        .push(refusal("`or` and `par` cannot run inside `resultis`").help(RUN_IT_FIRST));
                }
                Stmt::Havoc(_) => self.errors.push(refusal("`havoc` cannot run inside `resultis`")),
                _ => {}
            }
        }
    }
}

/// Each `resultis` of the program, in the order of the text.
fn resultis_expressions(ast: &Ast, root: StmtId) -> Vec<Reached> {
    let mut found = Vec::new();
    for phrase in ast.walk(Phrase::Stmt(root)) {
        if let Phrase::Expr(id) = phrase
            && matches!(ast[id], Expr::ResultIs(..))
        {
            found.push(Reached { phrase, from: ast.expr_span(id) });
        }
    }
    found
}

/// For each name, the bodies of all the procedures that have it.
fn procedure_bodies(ast: &Ast, root: StmtId) -> FxHashMap<Name, Vec<StmtId>> {
    let mut bodies: FxHashMap<Name, Vec<StmtId>> = FxHashMap::default();
    for phrase in ast.walk(Phrase::Stmt(root)) {
        if let Phrase::Stmt(id) = phrase
            && let Stmt::Proc { name, body, .. } = ast[id]
        {
            bodies.entry(name).or_default().push(body);
        }
    }
    bodies
}
