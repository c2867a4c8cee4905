//! Reading side conditions, such as `n > 0, x ∉ FV(a)`.

use whilst_core::{BinaryOp, Connective, Value};
use whilst_syntax::print::Level;

use super::written::Condition;
use crate::syntax::{Calculation, Class, Node, Operator, Parser, Position, Syntax, Wanted};

const EQUAL: &[&str] = &["=", "==", "≡"];
const NOT_EQUAL: &[&str] = &["≠", "!=", "<>", "/=", "≢"];
pub(super) const SEPARATORS: &[&str] = &[",", "and", "∧", "&&"];

type Read = Option<(Vec<Condition>, Position)>;

impl Parser<'_> {
    /// One condition, or several that are joined by "and".
    pub(super) fn condition(&mut self, at: Position) -> Read {
        let readings =
            [self.about_phrase(at), self.about_states(at), self.about_values(at), self.membership(at)];
        readings.into_iter().flatten().max_by_key(|&(_, end)| end)
    }

    fn about_values(&mut self, at: Position) -> Read {
        let (formula, end) = self.definition(at).or_else(|| self.formula(at))?;
        let mut conditions: Vec<Condition> = Vec::new();
        let mut pending = vec![formula];
        while let Some(formula) = pending.pop() {
            match formula {
                Calculation::Operation(left, Operator::Logic(Connective::And), right) => {
                    pending.extend([*right, *left])
                }
                formula => conditions.push(Condition::Holds(formula)),
            }
        }
        Some((conditions, end))
    }

    /// In `t = t₁ ∧ t₂` and `v = v₁ op v₂`, all that follows the `=` is the value.
    fn definition(&mut self, at: Position) -> Option<(Calculation, Position)> {
        let (defined, after) = self.metavariable(at)?;
        let may_be_truth = matches!(defined.class, Class::Truth | Class::Value);
        let may_have_any_operator = defined.class == Class::Integer && self.operator.is_some();
        if !may_be_truth && !may_have_any_operator {
            return None;
        }
        let after = self.scanner.peek_any(after, EQUAL)?;
        if let Some((Calculation::Constant(Value::Bool(_)), _)) = self.sum(after) {
            return None;
        }
        let (value, end) = self.formula(after)?;
        let equal = Operator::Binary(BinaryOp::Equal);
        Some((Calculation::operation(Calculation::Metavariable(defined), equal, value), end))
    }

    /// Whether `=` and not `≠` comes next, and where that ends.
    fn equality(&self, at: Position) -> Option<(bool, Position)> {
        let unequal = self.scanner.peek_any(at, NOT_EQUAL).map(|end| (false, end));
        unequal.or(self.scanner.peek_any(at, EQUAL).map(|end| (true, end)))
    }

    fn about_states(&mut self, at: Position) -> Read {
        let (left, after) = self.state(at)?;
        let (is_so, after) = self.equality(after)?;
        let (right, end) = self.expect_state(after)?;
        Some((vec![Condition::SameStates(left, right, is_so)], end))
    }

    /// `x ≠ y`, or `S₁ = skip`.
    fn about_phrase(&mut self, at: Position) -> Read {
        let (left, after) = self.metavariable(at).filter(|(left, _)| left.class.is_term())?;
        let (is_so, after) = self.equality(after)?;
        let right = match left.class {
            // `x = 0` is a slip for `s(x) = 0`, and must not pass for a condition that is never true.
            Class::Name => self.name(after)?,
            Class::Statement => self.phrase(after, Wanted::Statement, Level::Sequence)?,
            _ => self.phrase(after, Wanted::Expression, Level::Sum)?,
        };
        let span = left.span;
        let left = Syntax::new(Node::Metavariable(left), span);
        Some((vec![Condition::SamePhrases(left, right.syntax, is_so)], right.end))
    }

    /// `x ∈ FV(a)`, `x ∈ dom(s)` or `n ∈ ℤ`.
    fn membership(&mut self, at: Position) -> Read {
        let (member, after) = self.metavariable(at)?;
        let negated = self.scanner.peek_any(after, &["∉", "notin"]);
        let negated =
            negated.or(self.scanner.peek(after, "not").and_then(|end| self.scanner.peek(end, "in")));
        let set = negated.or(self.scanner.peek_any(after, &["∈", "in"]))?;
        let is_so = negated.is_none();

        if member.class == Class::Integer && is_so {
            let any = Condition::AnyInteger(member.clone());
            if let Some(end) = self.scanner.peek_any(set, &["ℕ", "N", "Nat"]) {
                let at_least = Operator::Binary(BinaryOp::GreaterOrEqual);
                let bound = Calculation::operation(
                    Calculation::Metavariable(member),
                    at_least,
                    Calculation::Constant(Value::ZERO),
                );
                return Some((vec![any, Condition::Holds(bound)], end));
            }
            return Some((vec![any], self.scanner.expect(set, &["Z", "ℤ", "Int"])?));
        }

        let name = self.name(at)?.syntax;
        let function = self.scanner.expect(set, &["FV", "vars", "dom"])?;
        let inside = self.scanner.expect(function, &["("])?;
        let (condition, end) = if self.scanner.peek(set, "dom").is_some() {
            let (state, end) = self.expect_state(inside)?;
            (Condition::HasValue(name, state, is_so), end)
        } else {
            let phrase = self.any_phrase(inside)?;
            (Condition::IsFree(name, phrase.syntax, is_so), phrase.end)
        };
        Some((vec![condition], self.scanner.expect(end, &[")"])?))
    }

    /// `op is ∧ or ∨`. It tells whether the operator that `op` now stands for is among those.
    pub(super) fn restriction(&mut self, at: Position) -> Option<(bool, Position)> {
        let mut end = self.scanner.peek(self.scanner.peek(at, "op")?, "is")?;
        let mut is_among = false;
        loop {
            let (operator, after) = self.next_operator(end, &Operator::all())?;
            is_among |= self.operator == Some(operator);
            match self.scanner.peek(after, "or") {
                Some(next) => end = next,
                None => return Some((is_among, after)),
            }
        }
    }
}
