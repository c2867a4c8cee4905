//! Deciding which words are keywords.

use std::borrow::Cow;

use rustc_hash::FxHashSet;
use unicode_normalization::UnicodeNormalization;
use whilst_core::{Keywords, ParseOptions};

use crate::token::{CORE, Kind, SECOND_ATTEMPT, SHARED, STATEMENTS_ONLY, Token, UPDATES};
use crate::{Attempt, Style};

/// A word as it would have been typed: slides turn `fi` into a ligature, `x` into `𝑥` and `'` into `’`.
pub fn spelling(word: &str) -> Cow<'_, str> {
    if word.is_ascii() {
        return Cow::Borrowed(word);
    }
    let mut plain = String::new();
    for c in word.chars() {
        match c {
            '′' | '’' => plain.push('\''),
            '\u{FB00}'..='\u{FB06}' | '\u{FF01}'..='\u{FF5E}' | '\u{1D400}'..='\u{1D7FF}' | 'ℎ' => {
                plain.extend(c.nfkc());
            }
            _ => plain.push(c),
        }
    }
    Cow::Owned(plain.nfc().collect())
}

pub(crate) fn keywords(style: Style) -> impl Iterator<Item = (&'static str, Kind)> {
    let own = if style == Style::Statements { STATEMENTS_ONLY } else { &[] };
    CORE.iter().chain(SHARED).chain(own).copied()
}

pub(crate) fn is_core_keyword(word: &str) -> bool {
    CORE.iter().any(|&(keyword, _)| keyword == word)
}

/// What `word` means in any letter case, unless the program takes it for a name.
pub(crate) fn keyword(word: &str, style: Style) -> Option<Kind> {
    // Most names are a single letter, and no keyword is.
    if word.len() < 2 {
        return None;
    }
    keywords(style).find(|(keyword, _)| keyword.eq_ignore_ascii_case(word)).map(|(_, kind)| kind)
}

/// Whether a name is a keyword of imp in some texts.
#[doc(hidden)]
pub fn may_be_keyword(name: &str) -> bool {
    keywords(Style::Statements)
        .chain(SECOND_ATTEMPT.iter().copied())
        .any(|(own, _)| own.eq_ignore_ascii_case(name))
}

/// Whether a statement or a declaration may start with `word`. `Read` and `For` are likelier to start a sentence.
pub(crate) fn starts_code(word: &str) -> bool {
    let is_capitalized = word.starts_with(char::is_uppercase) && word.contains(char::is_lowercase);
    let mut all = keywords(Style::Statements).chain(SECOND_ATTEMPT.iter().copied());
    !is_capitalized && all.any(|(own, kind)| own.eq_ignore_ascii_case(word) && kind.only_starts())
}

/// Turns the names that are keywords into their own tokens.
pub(crate) fn classify(tokens: &mut Vec<Token>, source: &str, style: Style, options: &ParseOptions) {
    let attempt = Attempt::last_allowed(style, options);
    if attempt == Attempt::Second {
        mark_updates(tokens, source);
    }
    // The setting asks for it, so these words read even in a text that parses on the first attempt.
    let bare_words_read = options.settings.input_words && style == Style::Statements;
    let mut optional: Vec<(usize, Cow<'_, str>)> = Vec::new();
    for (index, token) in tokens.iter_mut().enumerate().filter(|(_, token)| token.kind == Kind::Name) {
        let word = spelling(token.span.text(source));
        let of_second_attempt = || {
            let is_wanted =
                |kind: Kind| attempt == Attempt::Second || (bare_words_read && kind == Kind::Read);
            SECOND_ATTEMPT
                .iter()
                .find(|&&(own, kind)| is_wanted(kind) && own.eq_ignore_ascii_case(&word))
                .map(|&(_, kind)| kind)
        };
        let Some(kind) = keyword(&word, style).or_else(of_second_attempt) else { continue };
        if is_core_keyword(&word) {
            token.kind = kind;
        } else if options.settings.keywords == Keywords::All {
            token.kind = kind;
            optional.push((index, word));
        }
    }

    let is_given_value = |tokens: &[Token], index: usize| {
        let is_updated = |next: &Token| {
            let rest =
                UPDATES.iter().find_map(|(own, _)| source[next.span.start as usize..].strip_prefix(own));
            // In `a mod --1`, an operand follows.
            let is_sign = |rest: &str| {
                next.kind == Kind::Minus && rest.starts_with(|c: char| c.is_alphanumeric() || c == '(')
            };
            rest.is_some_and(|rest| !is_sign(rest))
        };
        is_bound(tokens, index, style)
            || (attempt == Attempt::Second && tokens.get(index + 1).is_some_and(is_updated))
    };
    let mut variables: FxHashSet<&str> = options.given.iter().map(String::as_str).collect();
    variables
        .extend(optional.iter().filter(|(index, _)| is_given_value(tokens, *index)).map(|(_, word)| &**word));
    for (index, word) in &optional {
        // Among statements the place tells a variable from a keyword, so a file can use `end` as both.
        let could_be_variable =
            style == Style::Expressions || is_given_value(tokens, *index) || wants_operand(tokens, *index);
        let is_variable = variables.contains(&**word);
        if tokens[*index].kind.starts_extension() {
            let is_given_value = is_given_value(tokens, *index);
            tokens[*index].kind =
                extension_word(tokens, *index, (is_given_value, is_variable), bare_words_read);
        } else if is_variable && could_be_variable {
            tokens[*index].kind = Kind::Name;
        }
    }
    join_two_word_closers(tokens, source);
}

/// An operand follows `+=` and its like, which tells what a word there is.
fn mark_updates(tokens: &mut [Token], source: &str) {
    for token in tokens.iter_mut().filter(|token| token.kind == Kind::Unknown) {
        let text = token.span.text(source);
        if let Some(&(_, kind @ Kind::Update(_))) = UPDATES.iter().find(|(own, _)| *own == text) {
            token.kind = kind;
        }
    }
}

/// A word such as `print` or `input` is a keyword only where a statement starts, since it is a common name too.
fn extension_word(
    tokens: &[Token],
    index: usize,
    (is_given_value, is_variable): (bool, bool),
    bare_words_read: bool,
) -> Kind {
    use Kind::*;
    let (own, next) =
        (tokens[index].kind, |distance: usize| tokens.get(index + distance).map(|next| next.kind));
    let goes_on = match next(1) {
        Some(Minus) => !is_variable,
        Some(next) if next.only_starts() => true,
        Some(Comma) => false,
        Some(Semicolon) => own.stands_alone(),
        next => {
            own.stands_alone()
                && !is_variable
                && !next.is_some_and(|next| next.is_operator() && next != OrWord)
        }
    };
    let is_operand = match kind_before(tokens, index) {
        Some(OpenParen | OrWord | DoubleBar) => !goes_on,
        Some(Comma | Read | Havoc | Proc | Var | Int) => true,
        Some(Writeln) => !goes_on,
        _ => wants_operand(tokens, index) || (matches!(next(1), Some(Comma | CloseParen)) && !goes_on),
    };
    match own {
        _ if is_given_value => Name,
        Read if (next(1), next(2)) == (Some(OpenParen), Some(CloseParen)) => NextInput,
        Read if is_operand && bare_words_read && !is_variable => NextInput,
        _ if is_operand => Name,
        _ => own,
    }
}

fn kind_before(tokens: &[Token], index: usize) -> Option<Kind> {
    Some(tokens[index.checked_sub(1)?].kind)
}

fn wants_operand(tokens: &[Token], index: usize) -> bool {
    use Kind::*;
    let starts_statement = (tokens[index].kind.starts_statement() || tokens[index].kind == Begin)
        && tokens.get(index + 1).is_some_and(|next| next.kind.only_starts() || next.kind == Semicolon);
    match kind_before(tokens, index) {
        Some(OpenParen | OrWord | DoubleBar) => !starts_statement,
        Some(before) => {
            before.is_operator() || matches!(before, If | While | Until | ResultIs | Call | For | Let)
        }
        None => false,
    }
}

/// Whether the word at `index` is being assigned to or declared.
fn is_bound(tokens: &[Token], index: usize, style: Style) -> bool {
    use Kind::*;
    let next = tokens.get(index + 1).map(|token| token.kind);
    let declared = matches!(kind_before(tokens, index), Some(Var | Proc | Int | Comma))
        && matches!(next, None | Some(Semicolon | Comma | Is | EqualSign))
        // What follows `print x,` is an operand.
        && !(tokens[index].kind == Read && kind_before(tokens, index) == Some(Comma));
    // `=` also compares, but no keyword stands before it either way.
    let compared_or_assigned = style == Style::Statements
        && next == Some(EqualSign)
        && !(matches!(tokens[index].kind, True | False | End) && in_comparison(tokens, index));
    let is_read = match kind_before(tokens, index) {
        Some(Read | Havoc) => matches!(next, None | Some(Semicolon | Comma)),
        Some(OpenParen) => matches!(kind_before(tokens, index - 1), Some(Read | Havoc)),
        _ => false,
    };
    next == Some(Assign) || is_read || declared || compared_or_assigned
}

/// Whether the nearest token before `index`, parentheses aside, calls for an expression.
fn in_comparison(tokens: &[Token], index: usize) -> bool {
    let before = tokens[..index].iter().rev().find(|token| token.kind != Kind::OpenParen);
    before.is_some_and(|token| {
        token.kind.is_operator() || matches!(token.kind, Kind::If | Kind::While | Kind::Until)
    })
}

/// Reads `end if` and `end while` on one line as one closer.
fn join_two_word_closers(tokens: &mut Vec<Token>, source: &str) {
    tokens.dedup_by(|second, first| {
        let joined = match (first.kind, second.kind) {
            (Kind::End, Kind::If) => Kind::EndIf,
            (Kind::End, Kind::While | Kind::For) => Kind::EndWhile,
            (Kind::End, Kind::Try) => Kind::End,
            _ => return false,
        };
        let adjacent = &source[first.span.end as usize..second.span.start as usize] == " ";
        let rest = source[second.span.end as usize..].trim_start_matches([' ', '\t']);
        let stands_alone =
            rest.is_empty() || rest.starts_with(['\n', ';', '#', '/']) || rest.starts_with("end");
        if adjacent && stands_alone {
            *first = Token::new(joined, first.span.to(second.span));
        }
        adjacent && stands_alone
    });
}
