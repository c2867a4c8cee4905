//! The meaning of the operators, which is the same in every dialect.

use std::cmp::Ordering;

use crate::{Halt, Int, Limit, Meter, Numbers, Reason, Rule, Settings, Span, Value};

/// No operation on two machine words has a larger result. A limit of at least this need not be checked for them.
const DOUBLE_WORD_BITS: u64 = 128;

/// An operator on two integers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum BinaryOp {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

/// Conjunction or disjunction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum Connective {
    And,
    Or,
}

impl Connective {
    /// The left operand that settles the result: false for `∧`, true for `∨`.
    pub fn decided_by(self) -> bool {
        self == Connective::Or
    }
}

/// Why an operation has no result.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Undefined {
    /// The divisor is zero.
    DivisionByZero,
    /// This operand of this operator is not an integer.
    NotAnInteger(BinaryOp, Value),
    /// The result is too large, or the run was stopped meanwhile.
    Limit(Limit),
}

impl Undefined {
    /// The halt that this causes when `rule` is tried at `place`.
    #[cold]
    pub fn at(self, rule: &'static Rule, place: Span) -> Halt {
        match self {
            Undefined::DivisionByZero => {
                Halt::stuck(Reason::DivisionByZero, Some(rule), place, "the divisor is 0".to_owned())
            }
            Undefined::NotAnInteger(op, value) => {
                let message = format!("`{}` takes integers, and this has the operand {value}", op.symbol());
                Halt::stuck(Reason::TypeError, Some(rule), place, message)
            }
            Undefined::Limit(limit) => Halt::Limit(limit),
        }
    }
}

impl BinaryOp {
    /// How the operator is printed.
    pub fn symbol(self) -> &'static str {
        match self {
            BinaryOp::Add => "+",
            BinaryOp::Subtract => "-",
            BinaryOp::Multiply => "*",
            BinaryOp::Divide => "/",
            BinaryOp::Remainder => "%",
            BinaryOp::Equal => "=",
            BinaryOp::NotEqual => "≠",
            BinaryOp::Less => "<",
            BinaryOp::LessOrEqual => "≤",
            BinaryOp::Greater => ">",
            BinaryOp::GreaterOrEqual => "≥",
        }
    }

    /// Whether the result is a truth value.
    pub fn is_comparison(self) -> bool {
        !(self.is_multiplicative() || matches!(self, BinaryOp::Add | BinaryOp::Subtract))
    }

    /// Whether the operator binds as tightly as `*`.
    pub fn is_multiplicative(self) -> bool {
        matches!(self, BinaryOp::Multiply | BinaryOp::Divide | BinaryOp::Remainder)
    }

    /// Computes `left op right`.
    #[inline(always)]
    pub fn apply(
        self,
        left: &Value,
        right: &Value,
        settings: &Settings,
        meter: &mut Meter<'_>,
    ) -> Result<Value, Undefined> {
        match self.quickly(left, right, meter) {
            Some(value) => Ok(value),
            None => self.on_anything(left, right, settings, meter),
        }
    }

    /// [`BinaryOp::apply`] for the usual case, in which all numbers are small and nothing can go wrong.
    #[doc(hidden)]
    #[inline(always)]
    pub fn quickly(self, left: &Value, right: &Value, meter: &Meter<'_>) -> Option<Value> {
        let a = left.as_int()?.to_i64()?;
        let b = right.as_int()?.to_i64()?;
        if meter.limits.integer_bits >= DOUBLE_WORD_BITS { self.on_words(a, b) } else { None }
    }

    /// The result where it fits a machine word and no setting bears on it.
    #[inline(always)]
    fn on_words(self, a: i64, b: i64) -> Option<Value> {
        Some(match self {
            BinaryOp::Add => a.checked_add(b)?.into(),
            BinaryOp::Subtract if a >= b => a.checked_sub(b)?.into(),
            BinaryOp::Multiply => a.checked_mul(b)?.into(),
            BinaryOp::Divide if a >= 0 && b > 0 => (a / b).into(),
            BinaryOp::Remainder if a >= 0 && b > 0 => (a % b).into(),
            BinaryOp::Subtract | BinaryOp::Divide | BinaryOp::Remainder => return None,
            comparison => Value::Bool(comparison.holds(a.cmp(&b))),
        })
    }

    /// Whether this comparison is true of two numbers in this `order`.
    #[inline(always)]
    fn holds(self, order: Ordering) -> bool {
        match self {
            BinaryOp::Less => order.is_lt(),
            BinaryOp::LessOrEqual => order.is_le(),
            BinaryOp::Greater => order.is_gt(),
            BinaryOp::GreaterOrEqual => order.is_ge(),
            BinaryOp::NotEqual => order.is_ne(),
            _ => order.is_eq(),
        }
    }

    /// The general case, which is kept out of the evaluators' loops.
    #[inline(never)]
    fn on_anything(
        self,
        left: &Value,
        right: &Value,
        settings: &Settings,
        meter: &mut Meter<'_>,
    ) -> Result<Value, Undefined> {
        let a: &Int = left.as_int().ok_or_else(|| Undefined::NotAnInteger(self, left.clone()))?;
        let b: &Int = right.as_int().ok_or_else(|| Undefined::NotAnInteger(self, right.clone()))?;
        let number = match self {
            BinaryOp::Add => a + b,
            BinaryOp::Subtract if settings.numbers == Numbers::Naturals && a < b => Int::ZERO,
            BinaryOp::Subtract => a - b,
            BinaryOp::Multiply => {
                // Refuse before multiplying: the product that breaks the limit is the slowest one.
                meter.admit_integer((a.bits() + b.bits()).saturating_sub(1)).map_err(Undefined::Limit)?;
                a * b
            }
            BinaryOp::Divide => a.div_rem(b, settings.division).ok_or(Undefined::DivisionByZero)?.0,
            BinaryOp::Remainder => a.div_rem(b, settings.division).ok_or(Undefined::DivisionByZero)?.1,
            comparison => return Ok(Value::Bool(comparison.holds(a.cmp(b)))),
        };
        meter.admit_integer(number.bits()).map_err(Undefined::Limit)?;
        Ok(Value::Int(number))
    }

    /// `left := left op right`, within the digits that a large `left` already has. On failure it is unchanged.
    pub fn update(
        self,
        left: &mut Value,
        right: &Value,
        settings: &Settings,
        meter: &mut Meter<'_>,
    ) -> Result<(), Undefined> {
        if let (Value::Int(a), Value::Int(b)) = (&mut *left, right)
            && meter.admit_integer(a.bits() + b.bits() + 1).is_ok()
        {
            match self {
                BinaryOp::Add => *a += b,
                BinaryOp::Subtract if settings.numbers != Numbers::Naturals => *a -= b,
                BinaryOp::Multiply => *a *= b,
                _ => *left = self.apply(left, right, settings, meter)?,
            }
            return Ok(());
        }
        *left = self.apply(left, right, settings, meter)?;
        Ok(())
    }
}
