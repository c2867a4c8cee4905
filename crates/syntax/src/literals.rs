//! Reading numerals within the limits and the settings, and keeping each constant of a program once.

use rustc_hash::FxHashMap;
use whilst_core::{Action, Advice, Diagnostic, Int, Limit, Numbers, ParseError, ParseOptions, Span, Value};

/// A decimal digit holds just over 3.3219 bits.
const BITS_PER_10_000_DIGITS: u64 = 33_219;

/// The integer constants of one program, each kept once.
#[derive(Clone, Debug, Default)]
pub struct Literals {
    values: Vec<Value>,
    indices: FxHashMap<Value, u32>,
    /// The first numeral that is longer than any integer may be.
    too_long: Option<Span>,
}

impl Literals {
    /// Reads the digits at `span`. Too many of them read as 0, and make [`Literals::check`] fail.
    pub fn numeral(&mut self, source: &str, span: Span, options: &ParseOptions) -> Int {
        let digits = span.text(source).trim_start_matches('0');
        let most_bits = options.limits.integer_bits;

        // Converting a huge numeral is slow, so its size is first estimated from its length.
        let least_bits = (digits.len() as u64).saturating_sub(1) * BITS_PER_10_000_DIGITS / 10_000;
        if least_bits <= most_bits {
            let number = Int::parse(digits).unwrap_or(Int::ZERO);
            if number.bits() <= most_bits {
                return number;
            }
        }
        self.too_long.get_or_insert(span);
        Int::ZERO
    }

    /// Reads the constant at `whole`, which is negative if its `digits` start later, with its [`Literals::refusal`].
    pub fn signed(
        &mut self,
        source: &str,
        whole: Span,
        digits: u32,
        options: &ParseOptions,
    ) -> (Int, Option<Diagnostic>) {
        let magnitude = self.numeral(source, Span::new(digits, whole.end), options);
        let number = if whole.start < digits { -&magnitude } else { magnitude };
        let refusal = Literals::refusal(&number, whole, options);
        (number, refusal)
    }

    /// The error for writing `number` at `span`, if the settings have no such number.
    pub fn refusal(number: &Int, span: Span, options: &ParseOptions) -> Option<Diagnostic> {
        if !number.is_negative() || options.settings.numbers != Numbers::Naturals {
            return None;
        }
        let advice = Advice::new("subtract, which stops at 0, or allow them: ");
        let error = Diagnostic::error("there are no negative numbers with `numbers=naturals`", span);
        Some(error.advise(advice.action(Action::setting("numbers", "integers"))))
    }

    /// The handle for `number`.
    pub fn intern(&mut self, number: Int) -> u32 {
        self.intern_value(Value::Int(number))
    }

    /// The handle for any constant, such as a string.
    #[doc(hidden)]
    pub fn intern_value(&mut self, value: Value) -> u32 {
        *self.indices.entry(value).or_insert_with_key(|value| {
            self.values.push(value.clone());
            self.values.len() as u32 - 1
        })
    }

    /// The number behind a handle from [`Literals::intern`].
    #[inline]
    pub fn get(&self, handle: u32) -> &Value {
        self.values.get(handle as usize).unwrap_or(&Value::Bool(false))
    }

    /// Fails if a numeral passed the limit on integers.
    pub fn check(&self) -> Result<(), ParseError> {
        match self.too_long {
            Some(span) => Err(ParseError::Limit(Limit::IntegerBits, span)),
            None => Ok(()),
        }
    }
}
