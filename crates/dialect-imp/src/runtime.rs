//! What is prepared once for all the runs of a program.
//!
//! A run shows some phrases that the source need not have, such as the `z := r` that ends a call. They are built
//! here, so that running allocates no syntax and can share the arena.

use rustc_hash::FxHashMap;
use whilst_core::{INPUT, Name, OUTPUT, Span};

use crate::tree::{Ast, Expr, Stmt, StmtId};

/// The name under which a result parameter is copied out. No source can spell it.
const RESULT_PARAMETER: &str = "(result)";

#[derive(Clone, Debug, Default)]
pub(crate) struct Runtime {
    /// `@in`, in a program that reads.
    pub(crate) input: Option<Name>,
    /// `@out`, in a program that prints.
    pub(crate) output: Option<Name>,
    /// For each variable that is an argument of a call, the assignment that copies a result to it.
    pub(crate) copies: FxHashMap<Name, ResultCopy>,
    /// Present in a program whose statements can end early.
    pub(crate) jumps: Option<JumpResults>,
    /// Whether evaluating some expression may change the state.
    pub(crate) expressions_have_effects: bool,
}

/// The assignment `z := r` that follows the body of a procedure, where `z` is the argument for the result `r`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ResultCopy {
    pub(crate) assignment: StmtId,
    /// The name that the assignment reads. Each call runs it in a scope where that name means the call's own `r`.
    pub(crate) source: Name,
}

/// The statements that a tree shows in the results `⟨throw, s⟩` and `⟨halt, s⟩`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct JumpResults {
    pub(crate) throw: StmtId,
    pub(crate) halt: StmtId,
}

impl Runtime {
    /// Adds the phrases to the arena, where no statement of the program refers to them.
    pub(crate) fn add_to(ast: &mut Ast) -> Runtime {
        let copies = add_result_copies(ast);
        let jumps = add_jump_results(ast);
        Runtime {
            input: ast.names.find(INPUT),
            output: ast.names.find(OUTPUT),
            copies,
            jumps,
            expressions_have_effects: ast.expressions_have_effects(),
        }
    }
}

/// Which procedure a call means may depend on the scope, so any argument that is a variable might get a result.
fn add_result_copies(ast: &mut Ast) -> FxHashMap<Name, ResultCopy> {
    let mut copies: FxHashMap<Name, ResultCopy> = FxHashMap::default();
    for call in ast.statements() {
        let Stmt::CallWith(_, arguments) = ast[call] else { continue };
        let span = ast.stmt_span(call);
        let source = ast.names.intern(RESULT_PARAMETER);

        for argument in ast.items(arguments) {
            let Expr::Variable(z) = ast[argument] else { continue };
            copies.entry(z).or_insert_with(|| {
                let result = ast.add_expr(Expr::Variable(source), span);
                let assignment = ast.add_stmt(Stmt::Assign(z, result), span);
                ResultCopy { assignment, source }
            });
        }
    }
    copies
}

fn add_jump_results(ast: &mut Ast) -> Option<JumpResults> {
    if !ast.whole.jumps {
        return None;
    }
    let throw = ast.add_stmt(Stmt::Throw, Span::default());
    let halt = ast.add_stmt(Stmt::Halt, Span::default());
    Some(JumpResults { throw, halt })
}
