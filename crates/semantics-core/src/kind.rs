//! The kind of a node in a [`Tree`](crate::Tree): which construct it is.
//!
//! The kinds that tools treat in a way of their own are variants, so a misspelt one does not compile. Any
//! other kind is known by its name, and all that there is to say about it is in a signature.

use std::collections::BTreeSet;
use std::sync::{Mutex, PoisonError};

use crate::{BinaryOp, Connective};

/// Declares [`Kind`] from a list of variants, each with its name in files and protocols.
macro_rules! kinds {
    ($($variant:ident = $name:literal,)+) => {
        /// Which construct a node is.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Kind {
            $(#[doc = concat!("`", $name, "`")] $variant,)+
            /// A construct that only its dialect or its course knows.
            Other(OtherName),
        }

        impl Kind {
            /// The kind with this name.
            pub fn of_name(name: &'static str) -> Kind {
                match name {
                    $($name => Kind::$variant,)+
                    _ => Kind::Other(OtherName(name)),
                }
            }

            /// Its name in files and protocols.
            pub fn name(self) -> &'static str {
                match self {
                    $(Kind::$variant => $name,)+
                    Kind::Other(OtherName(name)) => name,
                }
            }
        }
    };
}

kinds! {
    Number = "number",
    Variable = "variable",
    Negate = "negate",
    Add = "add",
    Subtract = "subtract",
    Multiply = "multiply",
    Divide = "divide",
    Remainder = "remainder",

    True = "true",
    False = "false",
    Equal = "equal",
    NotEqual = "not-equal",
    Less = "less",
    LessEqual = "less-equal",
    Greater = "greater",
    GreaterEqual = "greater-equal",
    Not = "not",
    And = "and",
    Or = "or",

    Assign = "assign",
    Skip = "skip",
    Seq = "seq",
    If = "if",
    While = "while",

    Repeat = "repeat",
    Abort = "abort",
    Choice = "choice",
    Par = "par",
    Var = "var",
    Proc = "proc",
    Call = "call",
    ResultIs = "resultis",

    CallWith = "call-with",
    Print = "print",
    Write = "write",
    Read = "read",
    Try = "try",
    Throw = "throw",
    Assert = "assert",
    Assume = "assume",
    Havoc = "havoc",
    Halt = "halt",
    String = "string",
    List = "list",
    NextInput = "next-input",

    // No parser makes these two. One is a pair of brackets that a tool wants written, and the other stands for any
    // statement in a pattern. Their names have brackets so that no construct can take them.
    Group = "(group)",
    Wildcard = "(wildcard)",
}

/// The name of a [`Kind::Other`]. It is private so that it is never the name of another variant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct OtherName(&'static str);

impl Kind {
    /// The kind for a name that was read at run time. Each different name is kept until the process ends.
    pub fn intern(name: &str) -> Kind {
        static NAMES: Mutex<BTreeSet<&'static str>> = Mutex::new(BTreeSet::new());

        let mut names = NAMES.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(&known) = names.get(name) {
            return Kind::of_name(known);
        }
        let kept: &'static str = Box::leak(name.into());
        names.insert(kept);
        Kind::of_name(kept)
    }

    /// The operator on two integers that it is, if it is one.
    pub fn binary_op(self) -> Option<BinaryOp> {
        match self {
            Kind::Add => Some(BinaryOp::Add),
            Kind::Subtract => Some(BinaryOp::Subtract),
            Kind::Multiply => Some(BinaryOp::Multiply),
            Kind::Divide => Some(BinaryOp::Divide),
            Kind::Remainder => Some(BinaryOp::Remainder),
            Kind::Equal => Some(BinaryOp::Equal),
            Kind::NotEqual => Some(BinaryOp::NotEqual),
            Kind::Less => Some(BinaryOp::Less),
            Kind::LessEqual => Some(BinaryOp::LessOrEqual),
            Kind::Greater => Some(BinaryOp::Greater),
            Kind::GreaterEqual => Some(BinaryOp::GreaterOrEqual),
            _ => None,
        }
    }

    /// The connective that it is, if it is one.
    pub fn connective(self) -> Option<Connective> {
        match self {
            Kind::And => Some(Connective::And),
            Kind::Or => Some(Connective::Or),
            _ => None,
        }
    }

    /// `true` or `false`.
    pub fn of_truth(truth: bool) -> Kind {
        if truth { Kind::True } else { Kind::False }
    }

    /// The kind of an operation on two integers.
    pub fn of_op(op: BinaryOp) -> Kind {
        match op {
            BinaryOp::Add => Kind::Add,
            BinaryOp::Subtract => Kind::Subtract,
            BinaryOp::Multiply => Kind::Multiply,
            BinaryOp::Divide => Kind::Divide,
            BinaryOp::Remainder => Kind::Remainder,
            BinaryOp::Equal => Kind::Equal,
            BinaryOp::NotEqual => Kind::NotEqual,
            BinaryOp::Less => Kind::Less,
            BinaryOp::LessOrEqual => Kind::LessEqual,
            BinaryOp::Greater => Kind::Greater,
            BinaryOp::GreaterOrEqual => Kind::GreaterEqual,
        }
    }

    /// The kind of a conjunction or a disjunction.
    pub fn of_connective(connective: Connective) -> Kind {
        match connective {
            Connective::And => Kind::And,
            Connective::Or => Kind::Or,
        }
    }

    /// The operators from two integers to an integer.
    pub const ARITHMETIC: [Kind; 5] =
        [Kind::Add, Kind::Subtract, Kind::Multiply, Kind::Divide, Kind::Remainder];

    /// The operators from two integers to a truth value.
    pub const COMPARISONS: [Kind; 6] =
        [Kind::Equal, Kind::NotEqual, Kind::Less, Kind::LessEqual, Kind::Greater, Kind::GreaterEqual];
}

impl BinaryOp {
    /// Its construct in a [`Tree`](crate::Tree).
    pub fn kind(self) -> &'static str {
        Kind::of_op(self).name()
    }

    /// The operator of a construct, if it is one.
    pub fn of_kind(kind: &str) -> Option<BinaryOp> {
        let mut operators = Kind::ARITHMETIC.into_iter().chain(Kind::COMPARISONS);
        operators.find(|operator| operator.name() == kind)?.binary_op()
    }
}

impl Connective {
    /// Its construct in a [`Tree`](crate::Tree).
    pub fn kind(self) -> &'static str {
        Kind::of_connective(self).name()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_name_is_one_kind_however_it_was_come_by() {
        let read_at_run_time = String::from("swap");
        assert_eq!(Kind::intern(&read_at_run_time), Kind::of_name("swap"));
        assert_eq!(Kind::intern(&read_at_run_time).name(), "swap");
        assert_eq!(Kind::intern("less-equal"), Kind::LessEqual);
        assert_ne!(Kind::intern("group"), Kind::Group);
    }

    #[test]
    fn operators_and_their_kinds_correspond() {
        for kind in Kind::ARITHMETIC.into_iter().chain(Kind::COMPARISONS) {
            let op = BinaryOp::of_kind(kind.name()).unwrap();
            assert_eq!(Kind::of_op(op), kind);
            assert_eq!(op.is_comparison(), Kind::COMPARISONS.contains(&kind));
        }
        assert_eq!(BinaryOp::of_kind("and"), None);
    }
}
