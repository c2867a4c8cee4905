//! Assertions and the lines of an outline, as text that outlives the arena.
//!
//! A [`Text`] keeps its keywords, symbols and names apart, so that each output format can set them in its own way.

use whilst_core::{Piece, Sink, Subterm, Term, Value};
use whilst_syntax::print::{Place, Printer};

use super::arena::Code;
use super::phrases::{ExprId, Var};
use crate::Obstacle;

/// Substitution can double an assertion at each statement, so the rest of a longer one prints as `…`.
const MOST_PIECES: usize = 600;

const ELLIPSIS: &str = "…";

/// The keywords that an assertion can have. Its other words, such as `not`, are set as symbols.
const KEYWORDS: [&str; 3] = ["if", "then", "else"];

/// A formula or a line of a program, ready for any output format.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Text(Vec<Word>);

/// A [`Piece`] that owns its contents.
#[derive(Clone, Debug, PartialEq, Eq)]
enum Word {
    Fixed(Piece<'static>),
    Symbol(String),
    Name(String, Option<u32>),
    Value(Value),
}

impl Term for Text {
    fn write(&self, sink: &mut dyn Sink) {
        for word in &self.0 {
            sink.put(match word {
                Word::Fixed(piece) => *piece,
                Word::Symbol(symbol) => Piece::Symbol(symbol),
                Word::Name(name, location) => Piece::Name(name, *location),
                Word::Value(value) => Piece::Value(value),
            });
        }
    }
}

/// On one line, with the usual symbols.
impl std::fmt::Display for Text {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.write_str(&whilst_core::PlainText::of(self))
    }
}

impl Text {
    /// The expression `e` alone.
    pub(crate) fn of(code: &Code, e: ExprId) -> Text {
        Text::default().expr(code, e)
    }

    /// The same, unless it is so long that a part would be left out.
    pub(crate) fn whole(code: &Code, e: ExprId) -> Result<Text, Obstacle> {
        Text::of(code, e).uncut()
    }

    /// Fails if a part has been left out.
    pub(crate) fn uncut(self) -> Result<Text, Obstacle> {
        if self.0.contains(&Word::Symbol(ELLIPSIS.to_owned())) { Err(Obstacle::TooLarge) } else { Ok(self) }
    }

    pub(crate) fn then(mut self, other: Text) -> Text {
        self.0.extend(other.0);
        self
    }

    pub(crate) fn keyword(mut self, keyword: &'static str) -> Text {
        self.0.push(Word::Fixed(Piece::Keyword(keyword)));
        self
    }

    pub(crate) fn symbol(mut self, symbol: &'static str) -> Text {
        self.0.push(Word::Symbol(symbol.to_owned()));
        self
    }

    pub(crate) fn space(mut self) -> Text {
        self.0.push(Word::Fixed(Piece::Space));
        self
    }

    /// A symbol with a space on each side.
    pub(crate) fn infix(self, symbol: &'static str) -> Text {
        self.space().symbol(symbol).space()
    }

    pub(crate) fn variable(mut self, code: &Code, x: Var) -> Text {
        let variable = &code.variables[x.0];
        self.0.push(Word::Name(variable.name.clone(), variable.location()));
        self
    }

    pub(crate) fn expr(self, code: &Code, e: ExprId) -> Text {
        let mut collector = Collector { words: self.0, is_cut: false };
        code.print(e.into(), Place::ANYWHERE, &mut collector);
        Text(collector.words)
    }
}

/// Takes an expression's pieces until there are too many, and then only closes the open brackets.
struct Collector {
    words: Vec<Word>,
    is_cut: bool,
}

impl Sink for Collector {
    fn put(&mut self, piece: Piece<'_>) {
        if self.is_cut {
            return;
        }
        self.words.push(match piece {
            Piece::Keyword(word)
                if let Some(&keyword) = KEYWORDS.iter().find(|&&keyword| keyword == word) =>
            {
                Word::Fixed(Piece::Keyword(keyword))
            }
            Piece::Keyword(symbol) | Piece::Symbol(symbol) => Word::Symbol(symbol.to_owned()),
            Piece::Name(name, location) => Word::Name(name.to_owned(), location),
            Piece::Value(value) => Word::Value(value.clone()),
            _ => Word::Fixed(Piece::Space),
        });
    }

    fn enter(&mut self, subterm: Subterm) -> bool {
        if self.words.len() > MOST_PIECES {
            self.put(Piece::Symbol(ELLIPSIS));
            self.is_cut = true;
        } else if subterm.bracketed {
            self.put(Piece::Symbol("("));
        }
        !self.is_cut
    }

    fn leave(&mut self, bracketed: bool) {
        if bracketed {
            self.words.push(Word::Symbol(")".to_owned()));
        }
    }
}
