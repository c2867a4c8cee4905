//! Inlining the call of a procedure.
//!
//! Take a procedure with a value parameter `a`, a result parameter `b` and the body `b := a + 1`. A call of it with
//! the arguments `x` and `y` becomes
//!
//! ```text
//! a@1 := x; b@2 := 0; b@2 := a@1 + 1; y := b@2
//! ```

use whilst_core::{Name, Scoping};
use whilst_imp::tree;

use super::lowering::{Lowering, Procedure, Scope};
use crate::code::{Stmt, StmtId};

impl Lowering<'_> {
    /// None if the call is recursive, or if its arguments do not suit the parameters.
    pub(super) fn inline_call(
        &mut self,
        p: Name,
        arguments: &[tree::ExprId],
        caller: &Scope,
    ) -> Option<StmtId> {
        let Some(&(_, index)) = caller.procedures.iter().find(|(name, _)| *name == p) else {
            // The call of a procedure that is not declared gets stuck.
            return Some(self.code.add_stmt(Stmt::Abort));
        };
        let Procedure { body, parameter_list, scope: declaration } = self.procedures[index].clone();
        let parameters = self.ast.parameters(parameter_list);
        let is_recursive = caller.active_calls.iter().any(|&active| active == body);
        if is_recursive || parameters.len() != arguments.len() {
            return None;
        }

        let mut callee = self.scope_of_body(caller, declaration);
        callee.active_calls.push(body);
        callee.locations += parameters.len() as u32;
        // An argument may have a block of its own, which must not take the location of a parameter.
        let argument_scope = Scope { locations: callee.locations, ..caller.clone() };

        let mut copy_in = Vec::new();
        let mut copy_out = Vec::new();
        let mut location = caller.locations;
        for (parameter, &argument) in parameters.iter().zip(arguments) {
            location += 1;
            let local = self.local(parameter.name, location);
            callee.variables.push((parameter.name, local));
            if parameter.is_result {
                let tree::Expr::Variable(target) = self.ast[argument] else { return None };
                copy_out.push(Stmt::Assign(self.resolve(target, caller), self.code.value_of(local)));
                copy_in.push(Stmt::Assign(local, self.code.number(0)));
            } else {
                copy_in.push(Stmt::Assign(local, self.expr(argument, &argument_scope)?));
            }
        }

        let body = self.stmt(body, &callee)?;
        let mut statements: Vec<StmtId> = copy_in.into_iter().map(|stmt| self.code.add_stmt(stmt)).collect();
        statements.push(body);
        statements.extend(copy_out.into_iter().map(|stmt| self.code.add_stmt(stmt)));
        Some(self.code.add_sequence(statements))
    }

    /// What the names in a procedure's body stand for, by the scope rule in force.
    fn scope_of_body(&self, caller: &Scope, declaration: Scope) -> Scope {
        let mut scope = caller.clone();
        match self.code.settings.scope {
            Scoping::Static => {
                scope.variables = declaration.variables;
                scope.procedures = declaration.procedures;
            }
            Scoping::Mixed => scope.procedures = declaration.procedures,
            Scoping::Dynamic => {}
        }
        scope
    }
}
