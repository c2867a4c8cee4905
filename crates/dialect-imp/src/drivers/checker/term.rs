//! The term that a judgement is about: a part of a parsed text, and the locations of its variables.

use std::rc::Rc;

use whilst_core::inference::Structure;
use whilst_core::{Name, ParseOptions, PlainText, Scoping, Settings, Slot, Span};

use crate::context::Context;
use crate::interface::Jump;
use crate::print::Subject;
use crate::runtime::Runtime;
use crate::scope::{Scope, Scopes};
use crate::tree::{Ast, Expr, ExprId, Phrase, Stmt, StmtId};

/// A statement or an expression. A premise's term shares the arena of its conclusion's, so it is cheap to make.
#[derive(Clone)]
pub(super) struct Term {
    ast: Rc<Ast>,
    pub(super) root: Phrase,
    options: Rc<ParseOptions>,
    /// The substitution `S[x ↦ x@l]` is never carried out. This scope says what each `x` stands for instead.
    scope: Scope,
    scopes: Rc<Scopes>,
}

/// A row of statements, grouped as `first; second`.
pub(super) struct Split {
    pub(super) whole: Term,
    pub(super) first: Term,
    pub(super) second: Term,
}

impl Term {
    pub(super) fn new(ast: Ast, root: Phrase, options: Rc<ParseOptions>) -> Term {
        let scopes = Rc::new(Scopes::new(options.settings.scope));
        Term { ast: Rc::new(ast), root, options, scope: Scope::default(), scopes }
    }

    pub(super) fn ast(&self) -> &Ast {
        &self.ast
    }

    pub(super) fn settings(&self) -> &Settings {
        &self.options.settings
    }

    /// A statement in this term.
    pub(super) fn stmt(&self, id: StmtId) -> Term {
        Term { root: Phrase::Stmt(id), ..self.clone() }
    }

    /// An expression in this term.
    pub(super) fn expr(&self, id: ExprId) -> Term {
        Term { root: Phrase::Expr(id), ..self.clone() }
    }

    /// `self[x ↦ x@location]`.
    pub(super) fn located(mut self, x: &str, location: u32) -> Term {
        if let Some(name) = self.ast.names.find(x) {
            self.scope = self.scopes.with_variable(self.scope, Slot { name, location: Some(location) });
        }
        self
    }

    /// The `body` of the procedure that this statement declares.
    pub(super) fn procedure_body(&self, body: StmtId) -> Term {
        Term { scope: self.scope_of_part(self.root, self.scope, Phrase::Stmt(body)), ..self.stmt(body) }
    }

    /// A name as it is declared, without a location.
    pub(super) fn name(&self, name: Name) -> &str {
        self.ast.names.text(name)
    }

    /// The name under which a state holds the variable that `x` means here: `x`, or `x@1`.
    pub(super) fn variable(&self, x: Name) -> String {
        self.scopes.slot(self.scope, x).text(&self.ast.names)
    }

    /// The jump that this term names as a result. The word may have been read as a variable, if the program has one so called.
    pub(super) fn jump(&self) -> Option<Jump> {
        let names = |jump: &Jump| match self.root {
            Phrase::Stmt(id) => self.ast[id] == jump.statement(),
            Phrase::Expr(id) => matches!(self.ast[id], Expr::Variable(x) if self.name(x) == jump.word()),
        };
        [Jump::Throw, Jump::Halt].into_iter().find(names)
    }

    /// A statement without parts, such as `throw`, in the language of this term.
    pub(super) fn keyword(&self, stmt: Stmt) -> Term {
        self.built(|_| stmt)
    }

    /// `target := source`, in the language of this term.
    pub(super) fn copy(&self, target: &str, source: &str) -> Term {
        self.built(|ast| {
            let target = ast.names.intern(target);
            let source = ast.names.intern(source);
            Stmt::Assign(target, ast.add_expr(Expr::Variable(source), Span::default()))
        })
    }

    /// A statement that a rule needs and that no one has written, in an arena of its own.
    fn built(&self, build: impl FnOnce(&mut Ast) -> Stmt) -> Term {
        let mut ast = Ast::default();
        ast.whole = self.ast.whole;
        let stmt = build(&mut ast);
        let root = ast.add_stmt(stmt, Span::default());
        Term::new(ast, Phrase::Stmt(root), Rc::clone(&self.options))
    }

    pub(super) fn printed(&self) -> String {
        // Printing uses neither the phrases of a run nor the root of a program.
        let runtime = Runtime::default();
        let mut context = Context::new(&self.ast, &runtime, StmtId(0), &self.options);
        context.scopes = Rc::clone(&self.scopes);
        PlainText::of(&Subject::new(context, self.root, self.scope))
    }

    /// Its nodes. `(S₁; S₂); S₃` and `S₁; (S₂; S₃)` have the same, since a writer may split a row anywhere.
    pub(super) fn nodes(&self) -> Structure {
        let mut structure = Structure::default();
        let mut pending = vec![(self.root, self.scope)];
        while let Some((phrase, scope)) = pending.pop() {
            if let Phrase::Stmt(id) = phrase
                && let Stmt::Seq(..) = self.ast[id]
            {
                let row = self.row(id);
                structure.push_labelled("row", row.len());
                pending.extend(row.into_iter().rev().map(|stmt| (Phrase::Stmt(stmt), scope)));
                continue;
            }

            self.add_node(phrase, scope, &mut structure);
            for part in self.ast.children(phrase).rev() {
                pending.push((part, self.scope_of_part(phrase, scope, part)));
            }
        }
        structure
    }

    fn add_node(&self, phrase: Phrase, scope: Scope, structure: &mut Structure) {
        let (construct, label) = self.ast.construct(phrase);
        let variable = match phrase {
            Phrase::Stmt(id) => self.ast[id].target(),
            Phrase::Expr(id) if let Expr::Variable(x) = self.ast[id] => Some(x),
            Phrase::Expr(_) => None,
        };
        match variable {
            Some(x) => structure.push_labelled(construct, self.scopes.slot(scope, x).text(&self.ast.names)),
            None => structure.push_labelled(construct, label),
        }

        // One block with two declarations is written in another way than two blocks with one each.
        if matches!(phrase, Phrase::Stmt(id) if self.ast[id].continues()) {
            structure.push("same-block");
        }
    }

    /// The scope of a direct `part` of `whole`. A substitution does not reach a name that is declared again.
    fn scope_of_part(&self, whole: Phrase, mut scope: Scope, part: Phrase) -> Scope {
        let Phrase::Stmt(id) = whole else { return scope };
        match self.ast[id] {
            Stmt::Var { name, rest, .. } if part == Phrase::Stmt(rest) => self.scopes.hiding(scope, name),
            Stmt::Proc { parameters, body, .. } if part == Phrase::Stmt(body) => {
                // Unless scope is static, the call decides which variables the body means.
                if self.settings().scope != Scoping::Static {
                    return Scope::default();
                }
                for parameter in self.ast.parameters(parameters) {
                    scope = self.scopes.hiding(scope, parameter.name);
                }
                scope
            }
            _ => scope,
        }
    }

    /// The statements that `;` joins in `id`, from left to right, however they are grouped.
    fn row(&self, id: StmtId) -> Vec<StmtId> {
        let mut row = Vec::new();
        let mut pending = vec![id];
        while let Some(id) = pending.pop() {
            match self.ast[id] {
                Stmt::Seq(first, second) => pending.extend([second, first]),
                _ => row.push(id),
            }
        }
        row
    }

    /// This row as `S₁; S₂`, where `S₁` has as many statements as `first`. None if it is so already, or is too short.
    pub(super) fn split_like(&self, first: &Term) -> Option<Split> {
        let (Phrase::Stmt(id), Phrase::Stmt(first_id)) = (self.root, first.root) else { return None };
        let Stmt::Seq(left, _) = self.ast[id] else { return None };
        let length = first.row(first_id).len();
        if length == self.row(left).len() {
            return None;
        }

        let row = self.row(id);
        let (before, after) = row.split_at_checked(length)?;
        let mut ast = Ast::clone(&self.ast);
        let s1 = sequence(&mut ast, before)?;
        let s2 = sequence(&mut ast, after)?;
        let whole = ast.add_stmt(Stmt::Seq(s1, s2), Span::default());

        let copy = Term { ast: Rc::new(ast), ..self.clone() };
        Some(Split { whole: copy.stmt(whole), first: copy.stmt(s1), second: copy.stmt(s2) })
    }
}

/// The statements with `;` between them, grouped to the right. None if there are none.
fn sequence(ast: &mut Ast, statements: &[StmtId]) -> Option<StmtId> {
    let (&last, others) = statements.split_last()?;
    let mut rest = last;
    for &stmt in others.iter().rev() {
        rest = ast.add_stmt(Stmt::Seq(stmt, rest), Span::default());
    }
    Some(rest)
}
