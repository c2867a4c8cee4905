//! What variables hold and expressions give.

use std::fmt;
use std::sync::Arc;

use crate::{Halt, Input, Int, Reason, Rule, Span, Text};

/// A run-time value.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Value {
    /// An integer.
    Int(Int),
    /// A truth value.
    Bool(bool),
    /// `null`.
    Null,
    /// A function, as its dialect writes it: `λx.x`, or a name.
    Function(Arc<String>),
    /// A string, or a program's output.
    #[doc(hidden)]
    Text(Text),
    /// What is left of a program's input.
    #[doc(hidden)]
    Input(Input),
}

// Stores are arrays of values, and a search keeps millions of them.
const _: () = assert!(size_of::<Value>() <= 16);

/// A message gives a larger integer by its size. This is about 77 digits.
const MOST_BITS_SHOWN: u64 = 256;

/// What a big integer takes on the heap besides its digits, and a text besides its characters.
const BIG_INT_BYTES: u64 = 48;
const TEXT_BYTES: u64 = 64;

impl Value {
    /// The integer zero.
    pub const ZERO: Value = Value::Int(Int::ZERO);

    /// Reads `true`, `false` or a decimal integer.
    pub fn parse(text: &str) -> Option<Value> {
        match text {
            "true" => Some(Value::Bool(true)),
            "false" => Some(Value::Bool(false)),
            _ => Int::parse(text).map(Value::Int),
        }
    }

    /// Reads a string in quotes, or an input such as `[6, 7]`.
    #[doc(hidden)]
    pub fn parse_sequence(text: &str) -> Option<Value> {
        if let Some(numbers) = text.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')) {
            let is_number = |word: &str| Int::parse(word.trim()).is_some();
            let is_list = numbers.trim().is_empty() || numbers.split(',').all(is_number);
            return is_list.then(|| Value::Input(Input::new(numbers)));
        }
        let (string, length) = Text::quoted(text)?;
        (length == text.len()).then_some(Value::Text(string))
    }

    /// What printing it adds to the output.
    #[doc(hidden)]
    pub fn printed(&self) -> String {
        if let Value::Text(text) = self { text.plain() } else { self.to_string() }
    }

    /// `v₁ · v₂`: what printing this and then `second` prints.
    #[doc(hidden)]
    pub fn joined(&self, second: &Value) -> Value {
        let mut text = match self {
            Value::Text(text) => text.clone(),
            _ => Text::from(self.printed().as_str()),
        };
        text.push(&second.printed());
        Value::Text(text)
    }

    /// The integer, if this is one.
    #[inline]
    pub fn as_int(&self) -> Option<&Int> {
        match self {
            Value::Int(int) => Some(int),
            _ => None,
        }
    }

    /// The truth value, if this is one.
    #[inline]
    pub fn as_bool(&self) -> Option<bool> {
        match self {
            Value::Bool(truth) => Some(*truth),
            _ => None,
        }
    }

    /// The truth value that `rule` needs from the term at `place`.
    #[inline]
    pub fn truth(&self, rule: &'static Rule, place: Span) -> Result<bool, Halt> {
        self.as_bool().ok_or_else(|| {
            let message = format!("this must be true or false, and it is {}", self.brief());
            Halt::stuck(Reason::TypeError, Some(rule), place, message)
        })
    }

    /// The value for a message: an integer too long to read is given by its size.
    pub fn brief(&self) -> String {
        match self {
            Value::Int(int) if int.bits() > MOST_BITS_SHOWN => format!("({} bits)", int.bits()),
            _ => self.to_string(),
        }
    }

    /// Bytes held outside the value itself.
    pub fn heap_bytes(&self) -> u64 {
        match self {
            Value::Int(big) if big.to_i64().is_none() => BIG_INT_BYTES + big.bits() / 8,
            Value::Text(text) => TEXT_BYTES + text.len() as u64,
            _ => 0,
        }
    }
}

impl From<i64> for Value {
    fn from(small: i64) -> Value {
        Value::Int(Int::from(small))
    }
}

impl fmt::Display for Value {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Value::Int(int) => int.fmt(out),
            Value::Bool(truth) => truth.fmt(out),
            Value::Null => out.write_str("null"),
            Value::Function(text) => out.write_str(text),
            Value::Text(text) => text.fmt(out),
            Value::Input(input) => input.fmt(out),
        }
    }
}
