//! Symbolic execution: running a program from all initial states at once.
//!
//! Each variable holds a term over the initial values `x₀`, `y₀`, … After `y := x + 1; if 0 < y then x := 0`, the
//! variable `y` holds `x₀ + 1`, and `x` holds `if 0 < x₀ + 1 then 0 else x₀`.
//!
//! The two sides of an `if` are joined again like this, so a deterministic program has one final [`State`]. Only `or`
//! and `par` make more. Loops are unrolled up to a bound, as in bounded model checking, and a state says from which
//! initial states that bound is passed.

mod executor;
mod expressions;
mod extensions;
mod interleave;
mod statements;

use whilst_core::Monitor;

use crate::code::{Code, Stmt};
use crate::{Attempt, Obstacle};
pub(crate) use executor::{Executor, State};

/// The bounds on a loop's iterations that are tried in turn. Most faults show early, while formulas are still small.
const BOUNDS: [u32; 4] = [2, 4, 8, 16];

/// Gives `decide` an executor for each bound in turn, until it has an answer or meets an obstacle.
pub(crate) fn with_growing_bounds<T>(
    code: &mut Code,
    monitor: &Monitor,
    mut decide: impl FnMut(&mut Executor<'_>) -> Result<Option<T>, Obstacle>,
) -> Result<T, Attempt> {
    let has_loops = code.statements().any(|stmt| matches!(stmt, Stmt::Loop(_)));
    let mut cleared = None;
    for bound in BOUNDS {
        match decide(&mut Executor::new(code, bound, monitor)) {
            Ok(Some(answer)) => return Ok(answer),
            Ok(None) if has_loops => cleared = Some(bound),
            // Without loops, a larger bound would change nothing.
            Ok(None) => break,
            Err(obstacle) => return Err(Attempt::Unrolling { cleared, obstacle: Some(obstacle) }),
        }
    }
    Err(Attempt::Unrolling { cleared, obstacle: None })
}
