//! Lowering the statements of imp.
//!
//! A block's variable becomes a variable of its own, and a call becomes a copy of the body. So
//!
//! ```text
//! begin var x := 1; proc p is y := x; call p end        becomes        x@1 := 1; y := x@1
//! ```
//!
//! Where that cannot be done, as for recursion, the outermost block or `par` around the place becomes
//! [`Stmt::Opaque`]. All that is known about such a statement is that it equals itself.

use whilst_core::{INPUT, Name, OUTPUT, Program, deep};
use whilst_imp::ImpProgram;
use whilst_imp::schema::Schema;
use whilst_imp::tree::{self, Phrase};

use super::lowering::{Lowering, Procedure, Scope};
use crate::code::{Code, Loop, LoopKind, Owner, Stmt, StmtId};

impl Code {
    pub(crate) fn add_program(&mut self, program: &ImpProgram) -> StmtId {
        Lowering::new(self, program).whole_program()
    }

    /// Adds one side of a law.
    pub(crate) fn add_schema(&mut self, schema: &Schema) -> StmtId {
        let mut lowering = Lowering::new(self, &schema.program);
        lowering.placeholders = schema.placeholders.values().cloned().collect();
        lowering.whole_program()
    }
}

impl Lowering<'_> {
    pub(super) fn whole_program(&mut self) -> StmtId {
        self.add_globals();

        // What follows a statement that may halt need not run, so no part of such a program stands alone.
        let root = self.program.root();
        let may_halt = self.ast.walk(Phrase::Stmt(root)).any(|phrase| self.ast.construct(phrase).0 == "halt");
        if may_halt {
            return self.opaque(root);
        }
        self.stmt(root, &Scope::default()).unwrap_or_else(|| self.opaque(root))
    }

    /// Adds every global at the start, since lowering does not look inside an opaque statement.
    fn add_globals(&mut self) {
        for name in self.program.free_variables() {
            if !self.placeholders.contains_key(&name) {
                self.code.variable(&name, Owner::Store);
            }
        }
        if self.program.reads() {
            self.code.variable(INPUT, Owner::Store);
        }
        if self.program.prints() {
            self.code.variable(OUTPUT, Owner::Store);
        }
    }

    /// A statement, with any assertions that are written around it.
    pub(super) fn stmt(&mut self, id: tree::StmtId, scope: &Scope) -> Option<StmtId> {
        self.count_phrase(scope)?;
        let lowered = match deep(|| self.bare_stmt(id, scope)) {
            Some(lowered) => lowered,
            // Only outside every block and `par` does the meaning of a statement depend on its syntax alone.
            None if scope.in_block || scope.in_par => return None,
            None => self.opaque(id),
        };
        self.with_decorations(id, lowered, scope)
    }

    fn bare_stmt(&mut self, id: tree::StmtId, scope: &Scope) -> Option<StmtId> {
        let stmt = match self.ast[id] {
            tree::Stmt::Skip => Stmt::Skip,
            tree::Stmt::Abort => Stmt::Abort,
            tree::Stmt::Assign(x, a) if self.ast[a] == tree::Expr::NextInput && !scope.in_par => {
                Stmt::Read(self.resolve(x, scope))
            }
            tree::Stmt::Assign(x, a) => Stmt::Assign(self.resolve(x, scope), self.expr(a, scope)?),
            tree::Stmt::Seq(s1, s2) => Stmt::Seq(self.stmt(s1, scope)?, self.stmt(s2, scope)?),
            tree::Stmt::Choice(s1, s2) => Stmt::Choice(self.stmt(s1, scope)?, self.stmt(s2, scope)?),
            tree::Stmt::If(b, s1, s2) => {
                Stmt::If(self.expr(b, scope)?, self.stmt(s1, scope)?, self.stmt(s2, scope)?)
            }
            tree::Stmt::While(b, body) => self.annotated_loop(id, LoopKind::While, b, body, scope)?,
            tree::Stmt::Repeat(body, b) => self.annotated_loop(id, LoopKind::Repeat, b, body, scope)?,
            tree::Stmt::Print(w) => Stmt::Print { items: self.expr(w, scope)?, ends_line: true },
            tree::Stmt::Write(w) => Stmt::Print { items: self.expr(w, scope)?, ends_line: false },
            tree::Stmt::Havoc(x) => Stmt::Havoc(self.resolve(x, scope)),
            tree::Stmt::Par(s1, s2) => return self.threads(s1, s2, scope),
            tree::Stmt::Proc { name, parameters, body, rest, .. } => {
                let mut inner = Scope { in_block: true, ..scope.clone() };
                inner.procedures.push((name, self.procedures.len()));
                self.procedures.push(Procedure { body, parameter_list: parameters, scope: inner.clone() });
                return self.stmt(rest, &inner);
            }
            tree::Stmt::Call(p) if self.placeholders.contains_key(self.text(p)) => {
                // A placeholder may use a block's variable, which has another name here.
                return if scope.in_block { None } else { Some(self.any_statement(id)) };
            }
            tree::Stmt::Call(p) => return self.inline_call(p, &[], scope),

            // No thread may have those that follow. With the first two, two threads would take the same location.
            // The others stop other threads, or wait for them.
            _ if scope.in_par => return None,
            tree::Stmt::Var { name, initial, rest, .. } => self.block(name, initial, rest, scope)?,
            tree::Stmt::CallWith(p, arguments) => {
                return self.inline_call(p, &self.ast.items(arguments), scope);
            }
            tree::Stmt::Read(x) => Stmt::Read(self.resolve(x, scope)),
            tree::Stmt::Assert(b) => Stmt::Assert(self.expr(b, scope)?),
            tree::Stmt::Assume(b) => Stmt::Assume(self.expr(b, scope)?),
            // A `try` is opaque, so nothing catches a `throw` that gets here.
            tree::Stmt::Throw => Stmt::Abort,
            _ => return None,
        };
        Some(self.code.add_stmt(stmt))
    }

    fn annotated_loop(
        &mut self,
        id: tree::StmtId,
        kind: LoopKind,
        test: tree::ExprId,
        body: tree::StmtId,
        scope: &Scope,
    ) -> Option<Stmt> {
        let test = self.expr(test, scope)?;
        let body = self.stmt(body, scope)?;
        let annotation = self.annotation(id, scope)?;
        Some(Stmt::Loop(Loop { kind, test, body, annotation }))
    }

    fn threads(&mut self, s1: tree::StmtId, s2: tree::StmtId, scope: &Scope) -> Option<StmtId> {
        let inner = Scope { in_par: true, ..scope.clone() };
        let s1 = self.stmt(s1, &inner)?;
        let s2 = self.stmt(s2, &inner)?;
        Some(self.code.add_parallel(s1, s2))
    }

    /// `var name := initial; rest`
    fn block(
        &mut self,
        name: Name,
        initial: tree::ExprId,
        rest: tree::StmtId,
        scope: &Scope,
    ) -> Option<Stmt> {
        let mut inner = Scope { locations: scope.locations + 1, in_block: true, ..scope.clone() };
        let x = self.local(name, inner.locations);
        inner.variables.push((name, x));

        let initial = self.expr(initial, scope)?;
        let initialise = self.code.add_stmt(Stmt::Assign(x, initial));
        Some(Stmt::Seq(initialise, self.stmt(rest, &inner)?))
    }

    /// A statement's placeholder. To a triple it may change anything, and to a comparison it is opaque.
    fn any_statement(&mut self, id: tree::StmtId) -> StmtId {
        if self.code.law_state.is_empty() {
            return self.opaque(id);
        }
        let variables = self.code.law_variables();
        let changes: Vec<StmtId> =
            variables.into_iter().map(|x| self.code.add_stmt(Stmt::Havoc(x))).collect();
        self.code.add_sequence(changes)
    }

    /// Each construct has a fixed number of parts, so their list in prefix order identifies the statement.
    fn opaque(&mut self, id: tree::StmtId) -> StmtId {
        let syntax = self.ast.walk(Phrase::Stmt(id)).map(|phrase| self.ast.construct(phrase)).collect();
        let (number, _) = self.code.opaque.insert_full(syntax);
        self.code.add_stmt(Stmt::Opaque(number))
    }
}
