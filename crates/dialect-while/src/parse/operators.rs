//! The operators, and how tightly each binds.

use whilst_core::{BinaryOp, Connective, Diagnostic, Name, Precedence, Span};

#[derive(Clone, Copy)]
pub(crate) enum Operator {
    /// `x :=`, which is treated as a prefix operator.
    Assign(Name),
    Not,
    Binary(BinaryOp),
    Logic(Connective),
}

/// How tightly an operator binds under standard precedence, from the loosest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Strength {
    Assignment,
    Or,
    And,
    Not,
    Comparison,
    Sum,
    Product,
}

impl Operator {
    fn strength(self) -> Strength {
        match self {
            Operator::Assign(_) => Strength::Assignment,
            Operator::Logic(Connective::Or) => Strength::Or,
            Operator::Logic(Connective::And) => Strength::And,
            Operator::Not => Strength::Not,
            Operator::Binary(op) if op.is_comparison() => Strength::Comparison,
            Operator::Binary(op) if op.is_multiplicative() => Strength::Product,
            Operator::Binary(_) => Strength::Sum,
        }
    }

    fn is_prefix(self) -> bool {
        matches!(self, Operator::Assign(_) | Operator::Not)
    }

    pub(super) fn is_comparison(self) -> bool {
        self.strength() == Strength::Comparison
    }

    /// Whether this operator takes the operand between it and `next`, as `*` takes the `b` of `a * b + c`.
    pub(super) fn takes_operand_before(self, next: Operator, precedence: Precedence) -> bool {
        // No operand stands before a prefix operator.
        if next.is_prefix() {
            return false;
        }
        // Without precedence, infix operators group to the right.
        if precedence != Precedence::Standard && !self.is_prefix() {
            return false;
        }
        self.strength() >= next.strength()
    }

    /// Whether leaving that operand to `next` can give another result than arithmetic does.
    /// It can in `a - b - c`, but not in `a + b + c`.
    pub(super) fn groups_oddly_before(self, next: Operator) -> bool {
        use BinaryOp::{Add, Multiply};
        let is_associative = match (self, next) {
            (Operator::Binary(op @ (Add | Multiply)), Operator::Binary(other)) => op == other,
            (Operator::Logic(connective), Operator::Logic(other)) => connective == other,
            _ => false,
        };
        self.takes_operand_before(next, Precedence::Standard) && !is_associative
    }

    /// The error for an operator that imp has and WHILE lacks. The grammar accepts those, so that this can be said.
    pub(super) fn refusal(self, span: Span) -> Option<Diagnostic> {
        let Operator::Binary(op) = self else { return None };
        let error = match op {
            BinaryOp::Equal => Diagnostic::error("WHILE has no equality operator", span)
                .help("to compare, write `and (a <= b) (a >= b)`; to assign, write `:=`"),
            BinaryOp::NotEqual => {
                Diagnostic::error("WHILE has no equality operator, and so no inequality", span)
                    .help("write `or (a < b) (a > b)`")
            }
            BinaryOp::Remainder => {
                Diagnostic::error("WHILE has no remainder operator", span).help("write `a - ((a / b) * b)`")
            }
            _ => return None,
        };
        Some(error.label("not part of the language"))
    }
}
