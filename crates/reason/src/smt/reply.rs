//! Reading what the solver prints: `sat`, `unsat` or `unknown`, and after `sat` a model such as `((value0 (- 7)))`.
//!
//! A proof rests on each `unsat`, so anything that is not as expected is taken for a failure of the solver.

use whilst_core::Value;

use crate::Obstacle;

/// A reply that is nested more deeply is not read, since dropping it would take as much of the machine stack.
const DEEPEST: usize = 400;

/// An S-expression.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum SExpr<'a> {
    Atom(&'a str),
    List(Vec<SExpr<'a>>),
}

impl<'a> SExpr<'a> {
    /// The list that `text` begins with.
    fn parse_list(text: &'a str) -> Option<SExpr<'a>> {
        // The lists whose closing brackets are still to come, the innermost last.
        let mut open: Vec<Vec<SExpr<'a>>> = Vec::new();

        // A piece is an atom, a bracket, or an atom and then a bracket.
        for piece in text.split_whitespace().flat_map(|word| word.split_inclusive(['(', ')'])) {
            let atom = piece.trim_end_matches(['(', ')']);
            if !atom.is_empty() {
                open.last_mut()?.push(SExpr::Atom(atom));
            }
            if piece.ends_with('(') {
                if open.len() >= DEEPEST {
                    return None;
                }
                open.push(Vec::new());
            } else if piece.ends_with(')') {
                let list = SExpr::List(open.pop()?);
                let Some(outer) = open.last_mut() else { return Some(list) };
                outer.push(list);
            }
        }
        None
    }

    pub(crate) fn atom(&self) -> Option<&'a str> {
        match self {
            SExpr::Atom(atom) => Some(atom),
            SExpr::List(_) => None,
        }
    }

    /// The items of a list. An atom has none.
    pub(crate) fn items(&self) -> &[SExpr<'a>] {
        match self {
            SExpr::Atom(_) => &[],
            SExpr::List(items) => items,
        }
    }

    /// The value of a constant such as `7`, `(- 7)` or `true`.
    pub(crate) fn value(&self) -> Option<Value> {
        match (self, self.items()) {
            (SExpr::Atom(atom), _) => Value::parse(atom),
            (_, [SExpr::Atom("-"), SExpr::Atom(digits)]) => Value::parse(&format!("-{digits}")),
            _ => None,
        }
    }
}

/// What follows `sat`, or None for `unsat`.
///
/// Z3 goes on after a command that it refuses, so an answer counts only if nothing comes before it.
pub(super) fn model(reply: &str) -> Result<Option<SExpr<'_>>, Obstacle> {
    let (answer, rest) = reply.split_once('\n').unwrap_or((reply, ""));
    match answer.trim() {
        "sat" => Ok(Some(SExpr::parse_list(rest).unwrap_or(SExpr::List(Vec::new())))),
        "unsat" => Ok(None),
        "unknown" => Err(Obstacle::SolverGaveUp),
        other => Err(failure(other)),
    }
}

/// For each of `count` questions, whether the answer is `unsat`.
pub(super) fn unsatisfiable(reply: &str, count: usize) -> Result<Vec<bool>, Obstacle> {
    let mut answers = Vec::new();
    for line in reply.lines() {
        match line.trim() {
            "unsat" => answers.push(true),
            "sat" | "unknown" => answers.push(false),
            other => return Err(failure(other)),
        }
    }
    if answers.len() == count { Ok(answers) } else { Err(failure("")) }
}

/// The obstacle that an unexpected `answer` stands for.
fn failure(answer: &str) -> Obstacle {
    match answer {
        "timeout" => Obstacle::SolverTimedOut,
        "" => Obstacle::SolverFailed(
            "it ended without an answer, as Z3 does when it runs out of memory".to_owned(),
        ),
        other => Obstacle::SolverFailed(format!("it answered `{other:.200}`")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_model_has_negative_numbers_and_truth_values() {
        let model = model("sat\r\n((value0 (- 7))\r\n (set0 false))").unwrap().unwrap();
        let values: Vec<_> = model.items().iter().map(|pair| pair.items()[1].value()).collect();
        assert_eq!(values, [Some(Value::from(-7)), Some(Value::Bool(false))]);
    }

    #[test]
    fn an_answer_after_an_error_proves_nothing() {
        assert_eq!(model("unsat\n(error \"model is not available\")"), Ok(None));
        assert!(matches!(model("(error \"unknown constant\")\nunsat\n"), Err(Obstacle::SolverFailed(_))));
    }

    #[test]
    fn answers_count_only_if_there_is_one_for_each_question() {
        assert_eq!(unsatisfiable("unsat\nunknown\nsat\n", 3), Ok(vec![true, false, false]));
        assert!(unsatisfiable("unsat\n", 2).is_err());
        assert!(unsatisfiable("(error \"x\")\nunsat\n", 2).is_err());
    }
}
