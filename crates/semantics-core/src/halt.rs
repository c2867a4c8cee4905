//! Why an execution has no result.

use crate::{Limit, Rule, Span};

/// Why no rule applies.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Reason {
    /// `abort` has no rule.
    Abort,
    /// A variable without a value was read.
    UnboundVariable,
    /// A procedure that is not in scope was called.
    UnboundProcedure,
    /// A divisor is zero.
    DivisionByZero,
    /// A value is of the wrong kind for its place.
    TypeError,
    /// The program reads, and no input is left.
    EndOfInput,
    /// The program reads, and the next word of the input is no integer.
    MalformedInput,
    /// A `throw` is in no `try`.
    UncaughtException,
    /// The condition of `assert` is false.
    AssertionFailed,
    /// The condition of `assume` is false.
    AssumptionFailed,
    /// None of a course's own rules applies.
    NoRule,
    /// The program ends in a signal of a course's own, such as `brk`.
    UncaughtSignal,
}

impl Reason {
    /// All of them.
    pub const ALL: &[Reason] = &[
        Reason::Abort,
        Reason::UnboundVariable,
        Reason::UnboundProcedure,
        Reason::DivisionByZero,
        Reason::TypeError,
        Reason::EndOfInput,
        Reason::MalformedInput,
        Reason::UncaughtException,
        Reason::AssertionFailed,
        Reason::AssumptionFailed,
        Reason::NoRule,
        Reason::UncaughtSignal,
    ];

    /// Whether a handler takes over from a statement that is stuck for this reason.
    #[doc(hidden)]
    pub fn is_exception(self) -> bool {
        matches!(self, Reason::DivisionByZero | Reason::UncaughtException | Reason::AssertionFailed)
    }

    /// Whether one thread's being stuck so ends the whole run. Otherwise that thread only waits for the others.
    #[doc(hidden)]
    pub fn stops_all_threads(self) -> bool {
        matches!(self, Reason::UncaughtException | Reason::AssertionFailed)
    }

    /// The name that JSON output uses.
    pub fn name(self) -> &'static str {
        match self {
            Reason::Abort => "abort",
            Reason::UnboundVariable => "unbound-variable",
            Reason::UnboundProcedure => "unbound-procedure",
            Reason::DivisionByZero => "division-by-zero",
            Reason::TypeError => "type-error",
            Reason::EndOfInput => "end-of-input",
            Reason::MalformedInput => "malformed-input",
            Reason::UncaughtException => "uncaught-exception",
            Reason::AssertionFailed => "assertion-failed",
            Reason::AssumptionFailed => "assumption-failed",
            Reason::NoRule => "no-rule",
            Reason::UncaughtSignal => "uncaught-signal",
        }
    }
}

/// A term to which no rule applies.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stuck {
    /// The kind of fault.
    pub reason: Reason,
    /// The rule that comes closest to applying. `abort` has none.
    pub rule: Option<&'static Rule>,
    /// Where the term is in the source.
    pub place: Span,
    /// What the rule needs and does not get.
    pub message: String,
}

/// Why an evaluator stops without a result.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Halt {
    /// No rule applies.
    Stuck(Box<Stuck>),
    /// A configuration came round again, so the execution never ends.
    Diverges,
    /// A limit was reached, so the answer is not known.
    Limit(Limit),
}

impl Halt {
    /// A [`Halt::Stuck`].
    #[cold]
    pub fn stuck(reason: Reason, rule: Option<&'static Rule>, place: Span, message: String) -> Halt {
        Halt::Stuck(Box::new(Stuck { reason, rule, place, message }))
    }

    /// The halt for reading `name` while it has no value.
    #[cold]
    pub fn unbound(name: &str, rule: &'static Rule, place: Span) -> Halt {
        Halt::stuck(Reason::UnboundVariable, Some(rule), place, format!("`{name}` has no value"))
    }
}
