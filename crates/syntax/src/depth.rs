//! How deep a tree its tokens can make. A long sum has no brackets, but is as deep as it is long.

use whilst_core::{Limit, Limits, ParseError, Span};

/// About what printing or evaluating one level of a tree takes, since what recurses does so on the heap.
const BYTES_PER_LEVEL: u64 = 1024;

/// What a token does to the depth.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Nesting {
    /// It opens a bracket.
    Open,
    /// It closes one.
    Close,
    /// It adds a level to the statement that it is in.
    Operator,
    /// It adds a level to all that follows it in its bracket.
    Declaration,
    /// It ends a statement.
    Separator,
}

/// An open bracket.
#[derive(Default)]
struct Group {
    declarations: u64,
    /// In the current statement: the operators, and the depth of the deepest bracket.
    operators: u64,
    inner: u64,
    /// Of any statement so far.
    deepest: u64,
}

/// Fails where a tree would be too deep for the limit on memory.
pub fn check_depth(tokens: impl Iterator<Item = (Nesting, Span)>, limits: &Limits) -> Result<(), ParseError> {
    let (mut outer, mut group): (Vec<Group>, Group) = Default::default();
    for (nesting, span) in tokens {
        match nesting {
            // The limit on nesting refuses the text anyway.
            Nesting::Open if outer.len() as u64 > limits.nesting.saturating_mul(2) => break,
            Nesting::Open => outer.push(std::mem::take(&mut group)),
            Nesting::Close => {
                let closed = std::mem::replace(&mut group, outer.pop().unwrap_or_default());
                group.inner = group.inner.max(closed.deepest);
            }
            Nesting::Operator => group.operators += 1,
            Nesting::Declaration => group.declarations += 1,
            Nesting::Separator => (group.operators, group.inner) = (0, 0),
        }
        group.deepest = group.deepest.max(group.declarations + group.operators + group.inner);
        if group.deepest > limits.memory_bytes.max(1 << 20) / BYTES_PER_LEVEL {
            return Err(ParseError::Limit(Limit::Memory, span));
        }
    }
    Ok(())
}
