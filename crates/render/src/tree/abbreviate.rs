//! Naming long subterms, as a textbook does.
//!
//! A tree repeats its program in nearly every judgement. So a loop's body is written `S₁`,
//! and a legend under the tree says what `S₁` stands for.

use rustc_hash::FxHashMap;
use whilst_core::{History, Names, Notation, Piece, Sink, Subterm, Value};

use crate::writer::{Line, Markup, Writer};

/// An expression within a statement is worth reading in place, so up to this width it never gets a name.
const WIDEST_EXPRESSION: usize = 30;

/// Up to this many digits, a number never gets a name.
const WIDEST_NUMBER: usize = 40;

/// A decimal digit holds a little more than this many bits. That estimates a length without printing.
pub(super) const BITS_IN_A_DIGIT: u64 = 3;

/// A sink that works from the inside out: a subterm that is too wide even with its parts named gets a name.
pub(super) struct Abbreviator<'a> {
    widest: usize,
    /// The program's own names, which an abbreviation must not take.
    taken: &'a Names,
    /// Takes the whole term.
    outer: Writer<'a>,
    /// The subterms that are being written, the innermost last. Each has a writer to itself.
    open: Vec<(Subterm, Writer<'a>)>,
    /// How each subterm that has been met prints, by its key.
    known: FxHashMap<u64, Printed>,
    /// The name for each text that has one, so that equal subterms share it.
    names: FxHashMap<Line, Line>,
    /// For each letter, the highest index that has been given out.
    last_index: FxHashMap<&'a str, u64>,
    /// Each name, and what it stands for.
    pub(super) legend: Vec<(Line, Line)>,
}

#[derive(Clone)]
enum Printed {
    InFull(Line),
    /// A name needs no brackets.
    Named(Line),
}

/// Whether the program has a variable that looks like this letter with this index: `S₁` or `S1`.
fn is_taken(letter: &str, index: u64, names: &Names, notation: &Notation) -> bool {
    [true, false].into_iter().any(|ascii| {
        let mut plain = Writer::new(Markup::Text { ascii, color: false }, notation);
        plain.meta(letter, Some(index), 0);
        names.find(&plain.line.text).is_some()
    })
}

/// The course's letter for the states of a tree, or another if the program has variables such as `s1`.
pub(super) fn state_letter<'a>(history: &History, notation: &'a Notation) -> &'a str {
    /// Nobody numbers variables further than this.
    const HIGHEST_INDEX_TRIED: u64 = 100;

    let highest = u64::from(history.latest()).min(HIGHEST_INDEX_TRIED);
    for letter in [notation.state_letter.as_str(), "u", "w"] {
        let clashes = (0..=highest).any(|index| is_taken(letter, index, history.names(), notation));
        if !clashes {
            return letter;
        }
    }
    &notation.state_letter
}

impl<'a> Abbreviator<'a> {
    pub(super) fn new(widest: usize, taken: &'a Names, markup: Markup, notation: &'a Notation) -> Self {
        Abbreviator {
            widest,
            taken,
            outer: Writer::new(markup, notation),
            open: Vec::new(),
            known: FxHashMap::default(),
            names: FxHashMap::default(),
            last_index: FxHashMap::default(),
            legend: Vec::new(),
        }
    }

    /// The term that has just been written to this sink.
    pub(super) fn take(&mut self) -> Line {
        self.outer.take()
    }

    fn innermost(&mut self) -> &mut Writer<'a> {
        match self.open.last_mut() {
            Some((_, writer)) => writer,
            None => &mut self.outer,
        }
    }

    fn new_writer(&self) -> Writer<'a> {
        Writer::new(self.outer.markup, self.outer.notation)
    }

    /// The name for `meaning`. If it has none yet, it gets `letter` with the next free index.
    fn name(&mut self, letter: &'a str, meaning: Line) -> Line {
        if let Some(name) = self.names.get(&meaning) {
            return name.clone();
        }
        let mut writer = self.new_writer();
        let index = self.last_index.entry(letter).or_default();
        *index += 1;
        while is_taken(letter, *index, self.taken, writer.notation) {
            *index += 1;
        }
        writer.meta(letter, Some(*index), 0);

        let name = writer.take();
        self.legend.push((name.clone(), meaning.clone()));
        self.names.insert(meaning, name.clone());
        name
    }

    /// Adds a finished subterm to the term around it.
    fn place(&mut self, printed: &Printed, bracketed: bool) {
        let writer = self.innermost();
        match printed {
            Printed::InFull(line) if bracketed => {
                writer.symbol("(");
                writer.append(line);
                writer.symbol(")");
            }
            Printed::InFull(line) | Printed::Named(line) => writer.append(line),
        }
    }

    fn is_too_long(&self, value: &Value) -> bool {
        let most_digits = self.widest.max(WIDEST_NUMBER) as u64;
        value.as_int().is_some_and(|int| int.bits() / BITS_IN_A_DIGIT > most_digits)
    }
}

impl Sink for Abbreviator<'_> {
    fn put(&mut self, piece: Piece<'_>) {
        match piece {
            Piece::Value(value) if self.is_too_long(value) => {
                let mut digits = Writer::new(self.outer.markup.wrapping(), self.outer.notation);
                digits.put(piece);
                let name = self.name("n", digits.take());
                self.innermost().append(&name);
            }
            _ => self.innermost().put(piece),
        }
    }

    fn enter(&mut self, subterm: Subterm) -> bool {
        if let Some(key) = subterm.key
            && let Some(printed) = self.known.get(&key).cloned()
        {
            self.place(&printed, subterm.bracketed);
            return false;
        }
        self.open.push((subterm, self.new_writer()));
        true
    }

    fn leave(&mut self, bracketed: bool) {
        let Some((subterm, mut writer)) = self.open.pop() else { return };
        let line = writer.take();
        // Only an expression within a statement has a letter of its own.
        let (letter, widest) = match subterm.letter {
            Some(letter) => (letter, self.widest.max(WIDEST_EXPRESSION)),
            None => (self.outer.notation.term_letter.as_str(), self.widest),
        };
        let printed =
            if line.width > widest { Printed::Named(self.name(letter, line)) } else { Printed::InFull(line) };

        self.place(&printed, bracketed);
        if let Some(key) = subterm.key {
            self.known.insert(key, printed);
        }
    }
}
