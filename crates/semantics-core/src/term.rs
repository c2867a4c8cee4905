//! How a dialect prints a term without knowing the output format.

use std::fmt::Write as _;

use crate::Value;

/// The smallest unit of a printed term.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Piece<'a> {
    /// A reserved word.
    Keyword(&'a str),
    /// A variable or a procedure. A block's variable comes with its location.
    Name(&'a str, Option<u32>),
    /// A constant.
    Value(&'a Value),
    /// An operator or a punctuation mark, in its Unicode spelling.
    Symbol(&'a str),
    /// A blank.
    Space,
    /// The part that the next step rewrites begins here.
    RedexStart,
    /// It ends here.
    RedexEnd,
}

/// A part of a term, as announced to a [`Sink`].
#[derive(Clone, Copy, Debug)]
pub struct Subterm {
    /// Subterms with equal keys print alike.
    pub key: Option<u64>,
    /// The letter for its abbreviation, if that is not the notation's letter for terms.
    pub letter: Option<&'static str>,
    /// Whether it needs parentheses where it stands.
    pub bracketed: bool,
}

/// Receives a term piece by piece.
pub trait Sink {
    /// Takes the next piece.
    fn put(&mut self, piece: Piece<'_>);

    /// Starts a subterm that could be abbreviated. Returns false when the sink has dealt with all
    /// of it: the printer then writes nothing of it and does not call [`Sink::leave`].
    fn enter(&mut self, subterm: Subterm) -> bool {
        if subterm.bracketed {
            self.put(Piece::Symbol("("));
        }
        true
    }

    /// Ends the subterm that was entered last.
    fn leave(&mut self, bracketed: bool) {
        if bracketed {
            self.put(Piece::Symbol(")"));
        }
    }

    /// Writes a keyword with a blank on each side.
    fn infix_keyword(&mut self, keyword: &str) {
        self.put(Piece::Space);
        self.prefix_keyword(keyword);
    }

    /// Writes a keyword with a blank after it.
    fn prefix_keyword(&mut self, keyword: &str) {
        self.put(Piece::Keyword(keyword));
        self.put(Piece::Space);
    }

    /// Writes a symbol with a blank on each side.
    fn infix_symbol(&mut self, symbol: &str) {
        self.put(Piece::Space);
        self.separator(symbol);
    }

    /// Writes a symbol with a blank after it.
    fn separator(&mut self, symbol: &str) {
        self.put(Piece::Symbol(symbol));
        self.put(Piece::Space);
    }
}

/// Something that can be printed.
pub trait Term {
    /// Writes the term to `sink`.
    fn write(&self, sink: &mut dyn Sink);
}

/// A sink that collects plain text.
#[derive(Clone, Debug, Default)]
pub struct PlainText {
    /// What has been written.
    pub text: String,
    /// Whether symbols are replaced by their [`ascii`] spellings.
    pub ascii: bool,
}

impl PlainText {
    /// The text of one term.
    pub fn of(term: &dyn Term) -> String {
        let mut sink = PlainText::default();
        term.write(&mut sink);
        sink.text
    }
}

impl Sink for PlainText {
    fn put(&mut self, piece: Piece<'_>) {
        // Writing to a string cannot fail.
        let _ = match piece {
            Piece::Keyword(text) | Piece::Name(text, None) => self.text.write_str(text),
            Piece::Name(text, Some(location)) => write!(self.text, "{text}@{location}"),
            Piece::Value(value) => write!(self.text, "{value}"),
            Piece::Symbol(symbol) => self.text.write_str(if self.ascii { ascii(symbol) } else { symbol }),
            Piece::Space => self.text.write_char(' '),
            Piece::RedexStart | Piece::RedexEnd => Ok(()),
        };
    }
}

/// A symbol's spelling in plain ASCII. The operators' spellings parse again.
pub fn ascii(symbol: &str) -> &str {
    match symbol {
        "¬" => "!",
        "∧" => "&&",
        "∨" | "∥" => "||",
        "∀" => "forall ",
        "∃" => "exists ",
        "≠" => "!=",
        "≤" => "<=",
        "≥" => ">=",
        "⟨" => "<",
        "⟩" => ">",
        "⟦" => "[[",
        "⟧" => "]]",
        "→" | "↦" => "->",
        "→₁" => "->1",
        "⟶" => "-->",
        "⇝" => "~>",
        "⊢" => "|-",
        "λ" => "\\",
        "ℓ" => "l",
        "Γ" => "G",
        "⇒" => "=>",
        "⇓" => "==>",
        "∖" => "\\",
        "·" => ".",
        "∈" => "in",
        "∉" => "not in",
        "…" => "...",
        "𝒜" => "A",
        "ℬ" => "B",
        "σ" => "s",
        "ℤ" => "Z",
        other => other,
    }
}
