//! Recursion that cannot overflow the stack.

/// The stack that is enough for any work between two calls of [`deep`].
const RESERVE_BYTES: usize = 128 * 1024;

/// The size of each further segment of stack.
const SEGMENT_BYTES: usize = 2 * 1024 * 1024;

/// Runs `recursion`, moving to a fresh stack segment on the heap if this one is nearly full.
///
/// Every function that recurses over a term calls this, so no input can overflow the stack.
#[inline]
pub fn deep<T>(recursion: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(RESERVE_BYTES, SEGMENT_BYTES, recursion)
}
