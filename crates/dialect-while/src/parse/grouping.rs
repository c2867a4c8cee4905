//! Grouping a flat chain such as `x := a + b * c` into a tree, by the shunting-yard algorithm.
//!
//! The chain is read from left to right. An operator waits on a stack until its right operand is complete, which is
//! when an operator comes that binds no more tightly, or when the chain ends.

use whilst_core::{Action, Advice, Diagnostic, Span};

use super::builder::{Builder, Operand};
use super::operators::Operator;
use crate::ast::{Expr, ExprId};

/// An element of a chain.
pub(crate) enum Link {
    Operand(Operand),
    Operator(Operator, Span),
}

/// An operator whose right operand is not complete yet.
struct Waiting {
    /// A prefix operator has none.
    left: Option<ExprId>,
    operator: Operator,
    /// Where its expression starts: the span of the left operand, or else its own.
    start: Span,
}

impl Builder<'_> {
    pub(super) fn group(&mut self, chain: Vec<Link>) -> Operand {
        let mut stack: Vec<Waiting> = Vec::new();
        let mut latest: Option<Operand> = None;
        for link in chain {
            match link {
                Link::Operand(operand) => latest = Some(operand),
                Link::Operator(operator, span) => {
                    self.push_operator(&mut stack, latest.take(), operator, span)
                }
            }
        }

        let mut right = latest.unwrap_or_else(|| self.missing_operand());
        while let Some(waiting) = stack.pop() {
            right = self.apply(waiting, right);
        }
        right
    }

    /// Makes the operator `next` wait. First, those that bind more tightly take the `operand` that stands before it.
    fn push_operator(
        &mut self,
        stack: &mut Vec<Waiting>,
        mut operand: Option<Operand>,
        next: Operator,
        span: Span,
    ) {
        if !self.options.imp_operators
            && let Some(error) = next.refusal(span)
        {
            self.errors.push(error);
        }

        let precedence = self.options.settings.precedence;
        while let Some(earlier) =
            stack.pop_if(|earlier| earlier.operator.takes_operand_before(next, precedence))
        {
            if earlier.operator.is_comparison() && next.is_comparison() {
                self.errors.push(chained_comparison(earlier.start.to(span)));
            }
            if let Some(right) = operand {
                operand = Some(self.apply(earlier, right));
            }
        }

        // One such warning is enough for a program.
        if let Some(earlier) = stack.last()
            && earlier.operator.groups_oddly_before(next)
            && self.warnings.is_empty()
        {
            self.warnings.push(odd_grouping(earlier.start.to(span)));
        }

        stack.push(match operand {
            Some(left) => Waiting { left: Some(left.id), operator: next, start: left.span },
            None => Waiting { left: None, operator: next, start: span },
        });
    }

    /// The expression that a waiting operator makes with its `right` operand.
    fn apply(&mut self, waiting: Waiting, right: Operand) -> Operand {
        // The grammar gives every infix operator a left operand, and the others do not look at this.
        let left = waiting.left.unwrap_or(right.id);
        let expr = match waiting.operator {
            Operator::Assign(x) => Expr::Assign(x, right.id),
            Operator::Not => Expr::Not(right.id),
            Operator::Binary(op) => Expr::Op(op, left, right.id),
            Operator::Logic(connective) => Expr::Logic(connective, left, right.id),
        };
        self.operand(expr, waiting.start.to(right.span))
    }
}

fn chained_comparison(span: Span) -> Diagnostic {
    Diagnostic::error("comparisons cannot be chained", span)
        .label("the first comparison gives a truth value, not a number")
        .help("join two comparisons: `and (a < b) (b < c)`")
}

fn odd_grouping(span: Span) -> Diagnostic {
    let advice = Advice::new("add brackets, or group as in arithmetic: ")
        .action(Action::setting("precedence", "standard"));
    Diagnostic::warning("with `precedence=none`, operators are level and group to the right", span)
        .label("the first operator takes all that follows it")
        .advise(advice)
}
