//! What a syntax error in λ_W says. Many come from expecting more of the calculus than it has.

use crate::slip::{Slip, Wording};
use crate::token::Token;

/// What should have come where the grammar stopped.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Wanted {
    Statement,
    /// The `=` of an assignment.
    EqualSign,
    /// The digits after a sign.
    Number,
    /// Anything else, in words.
    Other(&'static str),
}

/// The first line whose terminals were all expected says what is wanted.
const WANTED: &[(&[&str], Wanted)] = &[
    (&["true"], Wanted::Other("an expression")),
    (&["return"], Wanted::Statement),
    (&["int"], Wanted::Other("a type")),
    (&["Name"], Wanted::Other("a name")),
    (&["Number"], Wanted::Number),
    (&["="], Wanted::EqualSign),
    (&["{"], Wanted::Other("`{`")),
    (&["+", "}"], Wanted::Other("an operator, `;` or `}`")),
    (&["+", ")"], Wanted::Other("an operator or `)`")),
    (&["+"], Wanted::Other("an operator or the end of the program")),
    (&["("], Wanted::Other("`(`")),
    (&[")"], Wanted::Other("`)`")),
];

pub(super) fn word(slip: &Slip<'_>) -> Wording {
    let fitting =
        WANTED.iter().find(|(terminals, _)| terminals.iter().all(|terminal| slip.expects(terminal)));
    let wanted = fitting.map_or(Wanted::Other("the end of the program"), |&(_, wanted)| wanted);
    let words = match wanted {
        Wanted::Statement => "a statement",
        Wanted::EqualSign => "`=`",
        Wanted::Number => "a number",
        Wanted::Other(words) => words,
    };
    Wording { wanted: words, help: help(slip, wanted) }
}

fn help(slip: &Slip<'_>, wanted: Wanted) -> Option<&'static str> {
    let help = match (slip.previous, slip.found) {
        (Some((_, "if" | "while" | "for")), Some(_)) => "λ_W has no conditionals or loops",
        (_, Some((Token::Lambda, _))) => "every function has a name and types: `int f(int x) { return x }`",
        (_, Some((Token::Comma, _))) => "a function takes exactly one parameter",
        (_, Some((Token::Unknown, "/" | "%" | "&&" | "||" | "!"))) => {
            "the operators are `+ - * < <= > >= == !=`"
        }
        (_, Some((Token::Assign, _))) if slip.expects("+") => {
            "to compare, write `==`; an assignment is a statement of a block"
        }
        _ if wanted == Wanted::Number => "there are no unary operators: write `0 - e`",
        _ if matches!(wanted, Wanted::Statement | Wanted::EqualSign) => {
            "a statement is `x = e` or `return e`"
        }
        (_, Some((Token::Return, _))) => "`return` starts a statement, after `{` or `;`",
        (Some((Token::CloseBrace, _)), None) => {
            "after its functions a program has one expression, such as `f(1)`"
        }
        _ => return None,
    };
    Some(help)
}
