//! Tokens, and what the lexers of all languages share.

const TAB_STOP: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// A keyword, or a name that starts in lower case. A qualified name, such as `List.map`, is one token.
    Lower,
    /// The name of a constructor, a module or a Haskell type.
    Upper,
    /// OCaml's `'a`.
    TypeVariable,
    Number,
    Text,
    Letter,
    Symbol,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token<'a> {
    pub(crate) kind: Kind,
    pub(crate) text: &'a str,
    /// In bytes from the start of the file.
    pub(crate) start: usize,
    /// From 1.
    pub(crate) line: usize,
    /// From 0.
    pub(crate) column: usize,
}

impl Token<'_> {
    pub(crate) fn end(&self) -> usize {
        self.start + self.text.len()
    }

    pub(crate) fn is_any(&self, texts: &[&str]) -> bool {
        texts.contains(&self.text)
    }
}

/// What some text starts with: a token's kind, or `None` for a comment, and its length in bytes.
pub(crate) type Lexeme = (Option<Kind>, usize);

/// Cuts `text` into tokens. `next` is asked wherever something other than a blank starts.
pub(crate) fn scan(text: &str, next: impl Fn(&str) -> Lexeme) -> Vec<Token<'_>> {
    let mut tokens = Vec::new();
    let mut start = text.len() - text.trim_start_matches('\u{feff}').len();
    let mut line = 1;
    let mut column = 0;
    while let Some(first) = text[start..].chars().next() {
        let rest = &text[start..];
        let (kind, length) = if first.is_whitespace() { (None, 1) } else { next(rest) };
        let lexeme = &rest[..rest.ceil_char_boundary(length.max(1))];
        if let Some(kind) = kind {
            tokens.push(Token { kind, text: lexeme, start, line, column });
        }
        for character in lexeme.chars() {
            match character {
                '\n' => {
                    line += 1;
                    column = 0;
                }
                '\t' => column += TAB_STOP - column % TAB_STOP,
                _ => column += 1,
            }
        }
        start += lexeme.len();
    }
    tokens
}

/// The length of the longest start of `text` whose characters all pass `test`.
pub(crate) fn run_of(text: &str, test: impl Fn(char) -> bool) -> usize {
    text.find(|character| !test(character)).unwrap_or(text.len())
}

pub(crate) fn starts_name(character: char) -> bool {
    character.is_alphabetic() || character == '_'
}

/// The name that `text` starts with, together with the modules that qualify it.
pub(crate) fn qualified_name(text: &str) -> Lexeme {
    let mut length = 0;
    loop {
        let is_upper = text[length..].starts_with(char::is_uppercase);
        length += run_of(&text[length..], |next| next.is_alphanumeric() || next == '_' || next == '\'');
        if !is_upper {
            return (Some(Kind::Lower), length);
        }
        if !text[length..].strip_prefix('.').is_some_and(|rest| rest.starts_with(starts_name)) {
            return (Some(Kind::Upper), length);
        }
        length += 1;
    }
}

pub(crate) fn number(text: &str) -> Lexeme {
    let digits = |text| run_of(text, |next| next.is_ascii_alphanumeric() || next == '_');
    let whole = digits(text);
    match text[whole..].strip_prefix('.') {
        Some(fraction) if fraction.starts_with(|next: char| next.is_ascii_digit()) => {
            (Some(Kind::Number), whole + 1 + digits(fraction))
        }
        _ => (Some(Kind::Number), whole),
    }
}

/// The length of the literal that `text` starts with, up to the next unescaped copy of its first character.
pub(crate) fn quoted(text: &str) -> usize {
    let mut characters = text.char_indices();
    let quote = characters.next().map(|(_, quote)| quote);
    while let Some((at, character)) = characters.next() {
        if character == '\\' {
            characters.next();
        } else if Some(character) == quote {
            return at + character.len_utf8();
        }
    }
    text.len()
}

/// The length of the character literal that `text` starts with, if it does.
pub(crate) fn letter(text: &str) -> Option<usize> {
    /// As long as `'\u{10FFFF}'`.
    const LONGEST: usize = 12;
    let mut characters = text.strip_prefix('\'')?.chars();
    match (characters.next()?, characters.next()?) {
        ('\\', _) => Some(quoted(&text[..text.floor_char_boundary(LONGEST)])),
        (only, '\'') => Some(only.len_utf8() + 2),
        _ => None,
    }
}
