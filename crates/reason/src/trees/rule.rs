//! The rules of Hoare logic, and the names that courses give them.

use crate::code::{LoopKind, Stmt};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Rule {
    Consequence,
    Skip,
    Assignment,
    Composition,
    If,
    While,
    Repeat,
    Choice,
    /// The axiom for any other statement without parts, such as `abort`.
    Axiom,
}

/// How the words for each rule start. Where one start is a prefix of another, the longer comes first.
const NAMES: &[(Rule, &[&str])] = &[
    (Rule::Consequence, &["cons", "csq", "weak", "streng", "impl", "pre", "post"]),
    (Rule::Axiom, &["abort", "assert", "assume", "havoc", "read", "print", "write"]),
    (Rule::Skip, &["skip"]),
    (Rule::Assignment, &["ass", "asg", "asn"]),
    (Rule::Composition, &["comp", "seq"]),
    (Rule::If, &["if", "cond"]),
    (Rule::While, &["wh"]),
    (Rule::Repeat, &["rep"]),
    (Rule::Choice, &["or", "choice"]),
];

impl Rule {
    /// The rule that concludes about a statement from its parts.
    pub(super) fn of(stmt: Stmt) -> Rule {
        match stmt {
            Stmt::Skip => Rule::Skip,
            Stmt::Assign(..) => Rule::Assignment,
            Stmt::Seq(..) => Rule::Composition,
            Stmt::If(..) => Rule::If,
            Stmt::Loop(the_loop) if the_loop.kind == LoopKind::While => Rule::While,
            Stmt::Loop(_) => Rule::Repeat,
            Stmt::Choice(..) => Rule::Choice,
            _ => Rule::Axiom,
        }
    }

    /// The rules that a label names: two for `ass + cons`, and none for `(3)`.
    pub(super) fn named_by(label: &str) -> Vec<Rule> {
        let label = label.to_lowercase();
        let mut rules = Vec::new();
        for word in label.split(|c: char| !c.is_ascii_alphabetic()) {
            let named = NAMES.iter().find(|(_, starts)| starts.iter().any(|start| word.starts_with(start)));
            if let Some(&(rule, _)) = named {
                rules.push(rule);
            }
        }
        rules
    }

    pub(super) fn name(self) -> &'static str {
        match self {
            Rule::Consequence => "cons",
            Rule::Skip => "skip",
            Rule::Assignment => "ass",
            Rule::Composition => "comp",
            Rule::If => "if",
            Rule::While => "while",
            Rule::Repeat => "repeat",
            Rule::Choice => "or",
            Rule::Axiom => "axiom",
        }
    }
}
