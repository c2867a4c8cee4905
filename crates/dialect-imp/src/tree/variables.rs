//! Free variables and substitution. Both walk the tree with a stack of their own, so depth does not matter.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;
use whilst_core::Name;

use super::arena::Ast;
use super::expressions::Expr;
use super::handles::{ExprId, Phrase};
use super::statements::Stmt;

/// One piece of the search for free variables.
enum Task {
    Visit(Phrase),
    /// The scope of a declaration of this name starts.
    Bind(Name),
    /// That scope ends.
    Unbind(Name),
}

impl Ast {
    /// `FV`: the variables that are read or assigned outside every block that declares them.
    pub(crate) fn free_variables(&self, root: Phrase) -> BTreeSet<Name> {
        let mut free: BTreeSet<Name> = BTreeSet::new();
        self.free_occurrences(root, |x, _| {
            free.insert(x);
        });
        free
    }

    /// Calls `visit` for each read of a free variable, and for each assignment to one.
    pub(crate) fn free_occurrences(&self, root: Phrase, mut visit: impl FnMut(Name, Phrase)) {
        // For each name, how many declarations of it are around the phrase that is being visited.
        let mut declarations: Vec<u32> = vec![0; self.names.count()];
        let mut tasks = vec![Task::Visit(root)];

        while let Some(task) = tasks.pop() {
            match task {
                Task::Bind(x) => declarations[x.index()] += 1,
                Task::Unbind(x) => declarations[x.index()] -= 1,
                Task::Visit(phrase) => {
                    if let Some(x) = self.variable_of(phrase)
                        && declarations[x.index()] == 0
                    {
                        visit(x, phrase);
                    }
                    self.push_parts(phrase, &mut tasks);
                }
            }
        }
    }

    /// Schedules the parts of a phrase, each within its own scope. What is pushed last is done first.
    fn push_parts(&self, phrase: Phrase, tasks: &mut Vec<Task>) {
        match phrase {
            Phrase::Stmt(id) if let Stmt::Var { name, initial, rest, .. } = self[id] => {
                tasks.push(Task::Unbind(name));
                tasks.push(Task::Visit(Phrase::Stmt(rest)));
                tasks.push(Task::Bind(name));
                tasks.push(Task::Visit(Phrase::Expr(initial)));
            }
            Phrase::Stmt(id) if let Stmt::Proc { parameters, body, rest, .. } = self[id] => {
                let parameters = self.parameters(parameters);
                tasks.extend(parameters.iter().map(|parameter| Task::Unbind(parameter.name)));
                tasks.push(Task::Visit(Phrase::Stmt(body)));
                tasks.extend(parameters.iter().map(|parameter| Task::Bind(parameter.name)));
                tasks.push(Task::Visit(Phrase::Stmt(rest)));
            }
            _ => tasks.extend(self.children(phrase).map(Task::Visit)),
        }
    }

    /// The variable that a phrase itself reads or assigns, apart from its parts.
    fn variable_of(&self, phrase: Phrase) -> Option<Name> {
        match phrase {
            Phrase::Stmt(id) => self[id].target(),
            Phrase::Expr(id) if let Expr::Variable(x) = self[id] => Some(x),
            Phrase::Expr(_) => None,
        }
    }

    /// `e[y ↦ a]`: the expression with `a` in place of each `y`.
    ///
    /// None if the expression has a `resultis`: that may assign to `y`, and then no substitution
    /// has the meaning of updating `y`.
    pub fn substitute(&mut self, expression: ExprId, y: Name, a: ExprId) -> Option<ExprId> {
        let phrases: Vec<Phrase> = self.walk(Phrase::Expr(expression)).collect();
        let mut replaced: FxHashMap<ExprId, ExprId> = FxHashMap::default();

        // Going backwards replaces the operands of an expression before the expression itself.
        for phrase in phrases.into_iter().rev() {
            let Phrase::Expr(id) = phrase else { return None };
            let replacement = match self[id] {
                Expr::Variable(x) if x == y => a,
                expr => {
                    let expr = expr.map(|stmt| stmt, |operand| replaced[&operand]);
                    self.add_expr(expr, self.expr_span(id))
                }
            };
            replaced.insert(id, replacement);
        }

        replaced.get(&expression).copied()
    }
}
