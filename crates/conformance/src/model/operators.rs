//! Constants and operators, for both of the model's evaluators.

use whilst_core::signature::Kind;
use whilst_core::{BinaryOp, Connective, Division, Int, Numbers, Reason, Tree};

use super::flaws::Flaw::{self, *};
use super::machine::{Fail, Machine, Val};

/// A flawed loop can square a number for ever, and no right answer is so long.
const LARGEST_BITS: u64 = 1 << 13;

/// A 64-bit float holds every integer of this many bits.
const FLOAT_BITS: u64 = 53;

/// The widths of the integers in Java and C, in OCaml, and in Haskell's `Int`.
const WIDTHS: [(Flaw, u64); 3] = [(Wrap32, 32), (Wrap63, 63), (Wrap64, 64)];

impl Machine<'_> {
    /// The value of a tree that is a constant.
    pub(super) fn constant(&self, tree: &Tree) -> Option<Val> {
        match tree.head() {
            Kind::Number => Some(Val::Int(self.in_host(Int::parse(tree.text())?))),
            Kind::True => Some(Val::Bool(true)),
            Kind::False => Some(Val::Bool(false)),
            _ => None,
        }
    }

    /// What becomes of a number in the host's own type.
    fn in_host(&self, number: Int) -> Int {
        if self.has(Floats) && number.bits() > FLOAT_BITS {
            return as_float(&number).unwrap_or(number);
        }
        for (flaw, width) in WIDTHS {
            if self.has(flaw) && number.bits() >= width {
                return wrapped(&number, width).unwrap_or(number);
            }
        }
        number
    }

    /// `-a`. On the natural numbers that is `0 - a`, with all that can go wrong in a subtraction.
    pub(super) fn negate(&self, operand: &Val) -> Result<Val, Fail> {
        if self.model.settings.numbers == Numbers::Naturals {
            return self.operate(BinaryOp::Subtract, &Val::Int(Int::ZERO), operand);
        }
        match self.integer(operand) {
            Ok(number) => self.number(-&number),
            Err(reason) => self.stuck(reason),
        }
    }

    pub(super) fn operate(&self, op: BinaryOp, left: &Val, right: &Val) -> Result<Val, Fail> {
        match (self.integer(left), self.integer(right)) {
            (Ok(a), Ok(b)) => self.operate_on_integers(op, &a, &b),
            (Err(reason), _) | (_, Err(reason)) => self.stuck(reason),
        }
    }

    fn operate_on_integers(&self, op: BinaryOp, a: &Int, b: &Int) -> Result<Val, Fail> {
        let truth = |holds: bool| Ok(Val::Bool(holds));
        let stops_at_zero =
            self.has(SubtractionStopsAtZero) || self.model.settings.numbers == Numbers::Naturals;
        match op {
            BinaryOp::Equal => truth(a == b),
            BinaryOp::NotEqual => truth(a != b),
            BinaryOp::Less if self.has(LessIncludesEqual) => truth(a <= b),
            BinaryOp::Less => truth(a < b),
            BinaryOp::Greater if self.has(GreaterIncludesEqual) => truth(a >= b),
            BinaryOp::Greater => truth(a > b),
            BinaryOp::LessOrEqual if self.has(AtMostExcludesEqual) => truth(a < b),
            BinaryOp::LessOrEqual => truth(a <= b),
            BinaryOp::GreaterOrEqual if self.has(AtLeastExcludesEqual) => truth(a > b),
            BinaryOp::GreaterOrEqual => truth(a >= b),

            BinaryOp::Add => self.number(a + b),
            BinaryOp::Multiply => self.number(a * b),
            BinaryOp::Subtract if self.has(SubtractionSwapped) => self.number(b - a),
            BinaryOp::Subtract if stops_at_zero && a < b => self.number(Int::ZERO),
            BinaryOp::Subtract => self.number(a - b),
            BinaryOp::Divide => self.result_of_division(self.quotient(a, b)),
            BinaryOp::Remainder => self.result_of_division(self.remainder(a, b)),
        }
    }

    fn integer(&self, value: &Val) -> Result<Int, Reason> {
        match value {
            Val::Int(number) => Ok(number.clone()),
            Val::Bool(truth) if self.has(BooleanAsNumber) => Ok(Int::from(i64::from(*truth))),
            Val::Bool(_) => Err(Reason::TypeError),
            Val::Deferred(reason) => Err(*reason),
        }
    }

    fn number(&self, result: Int) -> Result<Val, Fail> {
        if result.bits() > LARGEST_BITS {
            return Err(Fail::Endless);
        }
        Ok(Val::Int(self.in_host(result)))
    }

    /// The `result` is None if the divisor is 0.
    fn result_of_division(&self, result: Option<Int>) -> Result<Val, Fail> {
        match result {
            Some(result) => self.number(result),
            None if self.has(ZeroDivisorGivesZero) => self.number(Int::ZERO),
            None => self.stuck(Reason::DivisionByZero),
        }
    }

    fn quotient(&self, a: &Int, b: &Int) -> Option<Int> {
        let (quotient, _) = a.div_rem(b, self.rounding(Truncates))?;
        Some(quotient)
    }

    fn remainder(&self, a: &Int, b: &Int) -> Option<Int> {
        let (_, remainder) = if self.has(RemainderPositive) {
            let magnitude = b.clone().max(-b);
            a.div_rem(&magnitude, Division::Floor)?
        } else {
            a.div_rem(b, self.rounding(RemainderTruncates))?
        };
        Some(remainder)
    }

    fn rounding(&self, truncates: Flaw) -> Division {
        if self.has(truncates) { Division::Truncate } else { self.model.settings.division }
    }

    /// The left operand that settles a connective.
    pub(super) fn deciding(&self, connective: Connective) -> bool {
        match connective {
            Connective::And => self.has(AndIsOr),
            Connective::Or => !self.has(OrIsAnd),
        }
    }

    /// Whether the right operand is evaluated even when the left one settles the result.
    pub(super) fn is_eager(&self, connective: Connective) -> bool {
        let by_a_flaw = match connective {
            Connective::And => self.has(EagerAnd),
            Connective::Or => self.has(EagerOr) || self.has(OrIsExclusive),
        };
        by_a_flaw || !self.model.settings.short_circuit
    }

    /// Whether the right operand must be a truth value. By the rules of WHILE it may be anything.
    pub(super) fn checks_right(&self, connective: Connective) -> bool {
        match connective {
            Connective::And => self.has(AndChecksRight),
            Connective::Or => self.has(OrChecksRight),
        }
    }

    /// The value of a connective whose operands have both been evaluated.
    pub(super) fn connect(&self, connective: Connective, left: bool, right: Val) -> Result<Val, Fail> {
        match right {
            Val::Bool(right) if connective == Connective::Or && self.has(OrIsExclusive) => {
                Ok(Val::Bool(left != right))
            }
            Val::Int(_) if self.checks_right(connective) => self.stuck(Reason::TypeError),
            _ if left == self.deciding(connective) => Ok(Val::Bool(left)),
            _ => Ok(right),
        }
    }

    /// `¬b`.
    pub(super) fn not(&self, operand: bool) -> Val {
        Val::Bool(if self.has(NotIsIdentity) { operand } else { !operand })
    }
}

/// The nearest integer that a 64-bit float holds.
fn as_float(number: &Int) -> Option<Int> {
    let float: f64 = number.to_string().parse().ok()?;
    Int::parse(&format!("{float:.0}"))
}

/// The number in two's complement of this width: `(number + half) mod (2 * half) - half`.
fn wrapped(number: &Int, width: u64) -> Option<Int> {
    // 2^63 is no `i64`, so this takes two steps.
    let quarter = Int::from(1_i64 << (width - 2));
    let half = &quarter + &quarter;
    let (_, shifted) = (number + &half).div_rem(&(&half + &half), Division::Floor)?;
    Some(&shifted - &half)
}
