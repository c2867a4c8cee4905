//! The tables of keywords.
//!
//! Only eight words are reserved. A program may use any other as a variable, and `words` finds out whether it does.

use whilst_core::BinaryOp;

use crate::style::Style;
use crate::token::Kind;

/// The words that are always keywords.
const CORE: &[(&str, Kind)] = &[
    ("skip", Kind::Skip),
    ("if", Kind::If),
    ("then", Kind::Then),
    ("else", Kind::Else),
    ("while", Kind::While),
    ("do", Kind::Do),
    ("true", Kind::True),
    ("false", Kind::False),
];

/// Keywords of both styles, unless the program takes them for names.
const SHARED: &[(&str, Kind)] = &[
    ("tt", Kind::True),
    ("ff", Kind::False),
    ("not", Kind::Not),
    ("and", Kind::And),
    ("or", Kind::OrWord),
    ("end", Kind::End),
    ("fi", Kind::EndIf),
    ("endif", Kind::EndIf),
    ("od", Kind::EndWhile),
    ("done", Kind::EndWhile),
    ("endwhile", Kind::EndWhile),
];

/// Keywords of imp alone, unless the program takes them for names.
const STATEMENTS_ONLY: &[(&str, Kind)] = &[
    ("repeat", Kind::Repeat),
    ("until", Kind::Until),
    ("abort", Kind::Abort),
    ("par", Kind::Par),
    ("begin", Kind::Begin),
    ("var", Kind::Var),
    ("proc", Kind::Proc),
    ("is", Kind::Is),
    ("call", Kind::Call),
    ("resultis", Kind::ResultIs),
    ("int", Kind::Int),
];

/// The keywords of sugar and extensions, which only the second attempt at parsing knows.
const SECOND_ATTEMPT: &[(&str, Kind)] = &[
    ("for", Kind::For),
    ("to", Kind::To),
    ("endfor", Kind::EndWhile),
    ("let", Kind::Let),
    ("in", Kind::In),
    ("div", Kind::Multiplicative(BinaryOp::Divide)),
    ("mod", Kind::Multiplicative(BinaryOp::Remainder)),
    ("print", Kind::Print),
    ("write", Kind::Print),
    ("output", Kind::Print),
    ("writeln", Kind::Writeln),
    ("println", Kind::Writeln),
    ("read", Kind::Read),
    ("input", Kind::Read),
    ("procedure", Kind::Proc),
    ("try", Kind::Try),
    ("catch", Kind::Catch),
    ("endtry", Kind::End),
    ("endc", Kind::End),
    ("endwh", Kind::EndWhile),
    ("upto", Kind::To),
    ("integer", Kind::Int),
    ("throw", Kind::Throw),
    ("assert", Kind::Assert),
    ("assume", Kind::Assume),
    ("havoc", Kind::Havoc),
    ("halt", Kind::Halt),
];

/// The keywords of the textbook's grammar.
pub(crate) fn all(style: Style) -> impl Iterator<Item = (&'static str, Kind)> {
    let of_style = if style == Style::Statements { STATEMENTS_ONLY } else { &[] };
    CORE.iter().chain(SHARED).chain(of_style).copied()
}

/// Whether no program may have a variable called `word`. Here the letter case counts, so `If` may be one.
pub(crate) fn is_reserved(word: &str) -> bool {
    CORE.iter().any(|&(keyword, _)| keyword == word)
}

/// What `word` means in the textbook's grammar, in any letter case.
pub(crate) fn find(word: &str, style: Style) -> Option<Kind> {
    // Most names are a single letter, and no keyword is.
    if word.len() < 2 {
        return None;
    }
    let (_, kind) = all(style).find(|(keyword, _)| keyword.eq_ignore_ascii_case(word))?;
    Some(kind)
}

/// What `word` means as the keyword of some sugar or extension, in any letter case.
pub(crate) fn find_in_second_attempt(word: &str) -> Option<Kind> {
    let &(_, kind) = SECOND_ATTEMPT.iter().find(|(keyword, _)| keyword.eq_ignore_ascii_case(word))?;
    Some(kind)
}

fn find_in_imp(word: &str) -> Option<Kind> {
    find(word, Style::Statements).or_else(|| find_in_second_attempt(word))
}

/// Whether a name is a keyword of imp in some texts.
#[doc(hidden)]
pub fn may_be_keyword(name: &str) -> bool {
    find_in_imp(name).is_some()
}

/// Whether a statement or a declaration may start with `word`. `Read` and `For` are likelier to start a sentence.
pub(crate) fn starts_code(word: &str) -> bool {
    let is_capitalized = word.starts_with(char::is_uppercase) && word.contains(char::is_lowercase);
    !is_capitalized && find_in_imp(word).is_some_and(Kind::only_starts)
}
