//! Refusing a text whose tree would be too deep for the memory, before that tree is built.
//!
//! The limit on nesting is not enough: `1 + 1 + … + 1` has no brackets, but its tree is as deep as the sum is long.

use whilst_core::{Limit, Limits, ParseError, Span};

/// About what printing or evaluating one level of a tree takes, since what recurses does so on the heap.
const BYTES_PER_LEVEL: u64 = 1024;

/// The depth that fits in this much memory is allowed under any limit.
const LEAST_MEMORY: u64 = 1 << 20;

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

/// What has been counted inside one open bracket.
#[derive(Default)]
struct Group {
    declarations: u64,
    /// The operators of the current statement.
    operators: u64,
    /// The depth of the deepest bracket in the current statement.
    inner: u64,
    /// The depth of the deepest statement so far.
    deepest: u64,
}

/// Fails where a tree would be too deep for the limit on memory.
pub fn check_depth(tokens: impl Iterator<Item = (Nesting, Span)>, limits: &Limits) -> Result<(), ParseError> {
    let deepest_allowed = limits.memory_bytes.max(LEAST_MEMORY) / BYTES_PER_LEVEL;
    // Far inside so many brackets, the limit on nesting refuses the text anyway.
    let most_brackets = limits.nesting.saturating_mul(2);

    let mut outer: Vec<Group> = Vec::new();
    let mut group = Group::default();
    for (nesting, span) in tokens {
        match nesting {
            Nesting::Open if outer.len() as u64 > most_brackets => break,
            Nesting::Open => outer.push(std::mem::take(&mut group)),
            Nesting::Close => {
                let closed = group;
                group = outer.pop().unwrap_or_default();
                group.inner = group.inner.max(closed.deepest);
            }
            Nesting::Operator => group.operators += 1,
            Nesting::Declaration => group.declarations += 1,
            Nesting::Separator => {
                group.operators = 0;
                group.inner = 0;
            }
        }

        group.deepest = group.deepest.max(group.declarations + group.operators + group.inner);
        if group.deepest > deepest_allowed {
            return Err(ParseError::Limit(Limit::Memory, span));
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::Nesting::*;
    use super::*;

    /// The depth that fits in one mebibyte.
    const ALLOWED: usize = 1024;

    fn fits(parts: &[&[Nesting]]) -> bool {
        let mut limits = Limits::default();
        limits.memory_bytes = 1 << 20;
        check_depth(parts.concat().into_iter().map(|nesting| (nesting, Span::default())), &limits).is_ok()
    }

    #[test]
    fn a_sum_is_as_deep_as_it_is_long() {
        assert!(fits(&[&[Operator; ALLOWED]]));
        assert!(!fits(&[&[Operator; ALLOWED + 1]]));
        assert!(!fits(&[&[Open], &[Operator; ALLOWED], &[Close, Operator]]));
    }

    #[test]
    fn a_new_statement_forgets_operators_but_not_declarations() {
        assert!(fits(&[&[Operator; ALLOWED], &[Separator], &[Operator; ALLOWED]]));
        assert!(!fits(&[&[Declaration, Separator], &[Operator; ALLOWED]]));
    }
}
