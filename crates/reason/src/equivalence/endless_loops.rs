//! Taking out the loops that never end once they have been entered, since no unrolling would be enough for them.
//!
//! The body of `while 0 < x do x := x + 1` keeps its test true. So the loop terminates only where it does nothing. If
//! only terminating runs count, it is the same as `assume ¬(0 < x)`.

use whilst_core::deep;

use crate::code::{Code, Effect, Loop, LoopKind, Stmt, StmtId};
use crate::symbolic::Executor;
use crate::{Obstacle, Tools};

/// How far the loops inside a body are unrolled.
const BOUND: u32 = 2;

/// A statement that has the same terminating runs.
pub(super) fn without_endless_loops(code: &mut Code, id: StmtId, tools: &Tools<'_>) -> StmtId {
    if !code.has_loop(id) {
        return id;
    }
    let mut stmt = code.stmt(id).map_children(|child| deep(|| without_endless_loops(code, child, tools)));
    if let Stmt::Loop(the_loop) = stmt {
        let exits_at_once = Stmt::Assume(code.exit_condition(the_loop));
        if is_endless(code, the_loop, tools) == Ok(true) {
            stmt = match the_loop.kind {
                LoopKind::While => exits_at_once,
                LoopKind::Repeat => Stmt::Seq(the_loop.body, code.add_stmt(exits_at_once)),
            };
        }
    }
    code.add_stmt(stmt)
}

/// Whether it is proved that the loop has no last iteration: no run gets through `assume b; S; assume ¬b`.
fn is_endless(code: &mut Code, the_loop: Loop, tools: &Tools<'_>) -> Result<bool, Obstacle> {
    if code.effect(the_loop.test) == Effect::RunsStatement {
        return Ok(false);
    }
    let continues = code.continue_condition(the_loop);
    let assume_continues = code.add_stmt(Stmt::Assume(continues));
    let exits = code.exit_condition(the_loop);
    let assume_exits = code.add_stmt(Stmt::Assume(exits));
    let last_iteration = code.add_sequence([assume_continues, the_loop.body, assume_exits]);

    let mut executor = Executor::new(code, BOUND, tools.monitor);
    let initial = executor.initial_state();
    let mut ways_through = Vec::new();
    for last in executor.run(last_iteration, &initial)? {
        ways_through.push(executor.formulas.not(last.stuck));
        // A run that was not followed to its end might have got through.
        ways_through.push(last.cut_off);
    }
    let may_get_through = executor.formulas.disjunction(ways_through);
    executor.formulas.is_unsatisfiable(may_get_through, executor.code, tools)
}
