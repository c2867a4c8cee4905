//! Recursion that cannot overflow the stack.

/// Runs `recursion`, moving to a fresh stack segment on the heap if this one is nearly full.
///
/// Every function that recurses over a term calls this, so no input can overflow the stack.
#[inline]
pub fn deep<T>(recursion: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(128 * 1024, 2 * 1024 * 1024, recursion)
}
