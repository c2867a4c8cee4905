//! The meaning of the operators, which is the same in every dialect.

use crate::{Halt, Int, Limit, Meter, Numbers, Reason, Rule, Settings, Span, Value};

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
    #[inline]
    pub fn apply(
        self,
        left: &Value,
        right: &Value,
        settings: &Settings,
        meter: &mut Meter<'_>,
    ) -> Result<Value, Undefined> {
        let a: &Int = left.as_int().ok_or_else(|| Undefined::NotAnInteger(self, left.clone()))?;
        let b: &Int = right.as_int().ok_or_else(|| Undefined::NotAnInteger(self, right.clone()))?;
        let number = match self {
            BinaryOp::Equal => return Ok(Value::Bool(a == b)),
            BinaryOp::NotEqual => return Ok(Value::Bool(a != b)),
            BinaryOp::Less => return Ok(Value::Bool(a < b)),
            BinaryOp::LessOrEqual => return Ok(Value::Bool(a <= b)),
            BinaryOp::Greater => return Ok(Value::Bool(a > b)),
            BinaryOp::GreaterOrEqual => return Ok(Value::Bool(a >= b)),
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
        self.apply(left, right, settings, meter).map(|result| *left = result)
    }
}
