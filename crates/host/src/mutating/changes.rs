//! What may stand in place of an operator or a constant.

use crate::reading::token::{Kind, Token};
use crate::source::Language;

type Table = &'static [(&'static str, &'static [&'static str])];

const EVERYWHERE: Table = &[
    ("+", &["-"]),
    ("-", &["+"]),
    ("*", &["+"]),
    ("/", &["*"]),
    ("<", &["<=", ">"]),
    ("<=", &["<", ">="]),
    (">", &[">=", "<"]),
    (">=", &[">", "<="]),
    ("&&", &["||"]),
    ("||", &["&&"]),
    ("min", &["max"]),
    ("max", &["min"]),
];
const OCAML: Table = &[
    ("=", &["<>", "<="]),
    ("==", &["!="]),
    ("<>", &["="]),
    ("!=", &["=="]),
    ("mod", &["/"]),
    ("true", &["false"]),
    ("false", &["true"]),
    ("not", &["Fun.id"]),
    ("abs", &["Fun.id"]),
    ("List.rev", &["Fun.id"]),
    ("succ", &["pred"]),
    ("pred", &["succ"]),
];
const HASKELL: Table = &[
    ("==", &["/=", "<="]),
    ("/=", &["=="]),
    ("^", &["*"]),
    ("div", &["quot", "mod"]),
    ("quot", &["div", "rem"]),
    ("mod", &["rem", "div"]),
    ("rem", &["mod", "quot"]),
    ("True", &["False"]),
    ("False", &["True"]),
    ("not", &["id"]),
    ("abs", &["id"]),
    ("negate", &["id"]),
    ("reverse", &["id"]),
    ("succ", &["pred"]),
    ("pred", &["succ"]),
];
const OTHERS: Table = &[
    ("==", &["!="]),
    ("!=", &["=="]),
    ("===", &["!=="]),
    ("!==", &["==="]),
    ("%", &["*"]),
    ("//", &["*"]),
    ("**", &["*"]),
    ("+=", &["-="]),
    ("-=", &["+="]),
    ("and", &["or"]),
    ("or", &["and"]),
    ("true", &["false"]),
    ("false", &["true"]),
    ("True", &["False"]),
    ("False", &["True"]),
    ("not", &[""]),
    ("!", &[""]),
];

/// The replacements for the token at `at`.
pub(super) fn replacements(language: Option<Language>, tokens: &[Token], at: usize) -> Vec<String> {
    let token = &tokens[at];
    if let (Kind::Number, Ok(number)) = (token.kind, token.text.parse::<u32>()) {
        let less = number.checked_sub(1).map_or("(-1)".to_owned(), |less| less.to_string());
        return vec![(u64::from(number) + 1).to_string(), less];
    }
    let own = match language {
        Some(Language::Ocaml) => OCAML,
        Some(Language::Haskell) => HASKELL,
        None => OTHERS,
    };
    if is_no_operator(language, tokens, at) {
        return Vec::new();
    }
    let rows = EVERYWHERE.iter().chain(own).filter(|(old, _)| *old == token.text);
    rows.flat_map(|(_, new)| new.iter().map(|&new| new.to_owned())).collect()
}

/// Haskell has no unary plus, and elsewhere `List<Stm>` and `import a.*` only look like operators.
fn is_no_operator(language: Option<Language>, tokens: &[Token], at: usize) -> bool {
    let (token, Some(before)) = (&tokens[at], tokens[..at].last()) else {
        return true;
    };
    let follows_operand = before.kind != Kind::Symbol || before.is_any(&[")", "]"]);
    match language {
        Some(Language::Haskell) => token.text == "-" && !follows_operand,
        Some(Language::Ocaml) => false,
        None if token.is_any(&["<", ">"]) => before.end() == token.start,
        None => token.text == "*" && (!follows_operand || before.text == "import"),
    }
}

/// The index of the `then` that belongs to the `if` at `at`.
pub(super) fn then_of(tokens: &[Token], at: usize) -> Option<usize> {
    let mut open_ifs = 0;
    (at..tokens.len()).find(|&next| {
        open_ifs += i32::from(tokens[next].text == "if") - i32::from(tokens[next].text == "then");
        open_ifs == 0
    })
}
