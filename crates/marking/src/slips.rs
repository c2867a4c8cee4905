//! Telling a slip of the pen from an answer to another problem. What follows correctly from a slip still earns credit.

use whilst_core::Bindings;

use crate::Problem;

/// Two terms must share this many tokens for one to be a miscopy of the other. `x := 1` is one of `x := 2`, and `x` is none of `y`.
const FEWEST_SHARED_TOKENS: usize = 2;

/// Whether one term is another with a single token changed, added or left out. Brackets do not count.
pub(crate) fn is_miscopy(one: &str, other: &str) -> bool {
    let one = tokens(one);
    let other = tokens(other);

    let same_at_start = one.iter().zip(&other).take_while(|(a, b)| a == b).count();
    let from_the_end = one[same_at_start..].iter().rev().zip(other[same_at_start..].iter().rev());
    let same_at_end = from_the_end.take_while(|(a, b)| a == b).count();

    let shared = same_at_start + same_at_end;
    shared >= FEWEST_SHARED_TOKENS && one.len().max(other.len()) <= shared + 1
}

fn tokens(term: &str) -> Vec<&str> {
    let pieces = term.split(|c: char| c.is_whitespace() || "(){};".contains(c));
    pieces.filter(|token| !token.is_empty()).collect()
}

/// Whether a `written` state is one slip away from the one that is `due` after `before`.
///
/// One value may be wrong, and any number may be left as they were before. But changing a value that was given and is
/// still untouched is no slip: what follows solves another problem.
pub(crate) fn is_one_slip(
    written: &Bindings,
    before: &Bindings,
    due: &Bindings,
    problem: &Problem<'_>,
) -> bool {
    let mut miscalculated = 0;
    for (name, value) in written {
        let Some(due_value) = due.get(name) else { continue };
        if value == due_value {
            continue;
        }

        let value_before = before.get(name);
        let given = problem.inputs.and_then(|inputs| inputs.get(name));
        if given == Some(due_value) && given == value_before {
            return false;
        }
        if value_before != Some(value) {
            miscalculated += 1;
        }
    }
    miscalculated <= 1
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_miscopy_differs_in_one_token() {
        assert!(is_miscopy("x := x + 1", "x := x + 2"));
        assert!(is_miscopy("x := (x + 1)", "x := x + - 1"));
        assert!(!is_miscopy("x := x + 1", "y := x + 2"));
        assert!(!is_miscopy("x", "y"));
    }
}
