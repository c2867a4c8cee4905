//! Naming long subterms, as a textbook does: `S₁`, with a legend.

use rustc_hash::FxHashMap;
use whilst_core::{History, Names, Notation, Piece, Sink, Subterm};

use crate::writer::{Line, Markup, Writer};

/// Works from the inside out: a subterm that is still too wide, with its own parts named, gets a name.
pub(super) struct Abbreviator<'a> {
    widest: usize,
    /// The program's own names, which an abbreviation must not take.
    taken: &'a Names,
    outer: Writer<'a>,
    open: Vec<(Subterm, Writer<'a>)>,
    /// How each subterm prints, and whether that is a name.
    known: FxHashMap<u64, (Line, bool)>,
    by_meaning: FxHashMap<Line, Line>,
    last_index: FxHashMap<&'a str, u64>,
    /// Each name, and what it stands for.
    pub(super) legend: Vec<(Line, Line)>,
}

/// Whether the program has a variable that looks like this letter with this index.
fn is_taken(letter: &str, index: u64, names: &Names, notation: &Notation) -> bool {
    [true, false].into_iter().any(|ascii| {
        let mut plain = Writer::new(Markup::Text { ascii, color: false }, notation);
        plain.meta(letter, Some(index), 0);
        names.find(&plain.line.text).is_some()
    })
}

/// The course's letter for the states of a tree, unless the program's variables look like those.
pub(super) fn state_letter<'a>(history: &History, notation: &'a Notation) -> &'a str {
    const MOST_TRIED: u64 = 100;
    let indices = 0..=u64::from(history.latest()).min(MOST_TRIED);
    let is_free =
        |letter: &&str| !indices.clone().any(|index| is_taken(letter, index, history.names(), notation));
    [notation.state_letter.as_str(), "u", "w"].into_iter().find(is_free).unwrap_or(&notation.state_letter)
}

impl<'a> Abbreviator<'a> {
    pub(super) fn new(widest: usize, taken: &'a Names, markup: Markup, notation: &'a Notation) -> Self {
        let (open, known, by_meaning, last_index, legend) = Default::default();
        Abbreviator {
            widest,
            taken,
            outer: Writer::new(markup, notation),
            open,
            known,
            by_meaning,
            last_index,
            legend,
        }
    }

    /// The term that has just been written to this sink.
    pub(super) fn take(&mut self) -> Line {
        self.outer.take()
    }

    fn innermost(&mut self) -> &mut Writer<'a> {
        self.open.last_mut().map_or(&mut self.outer, |(_, writer)| writer)
    }

    fn fresh_writer(&self) -> Writer<'a> {
        Writer::new(self.outer.markup, self.outer.notation)
    }

    fn name(&mut self, letter: &'a str, meaning: Line) -> Line {
        if let Some(name) = self.by_meaning.get(&meaning) {
            return name.clone();
        }
        let mut writer = self.fresh_writer();
        let index = self.last_index.entry(letter).or_default();
        *index =
            (*index + 1..).find(|&index| !is_taken(letter, index, self.taken, writer.notation)).unwrap_or(0);
        writer.meta(letter, Some(*index), 0);
        self.legend.push((writer.line.clone(), meaning.clone()));
        self.by_meaning.insert(meaning, writer.line.clone());
        writer.take()
    }

    fn place(&mut self, line: &Line, bracketed: bool) {
        let writer = self.innermost();
        bracketed.then(|| writer.symbol("("));
        writer.append(line);
        bracketed.then(|| writer.symbol(")"));
    }
}

impl Sink for Abbreviator<'_> {
    fn put(&mut self, piece: Piece<'_>) {
        match piece {
            // Three bits are less than a digit.
            Piece::Value(value)
                if value.as_int().is_some_and(|int| int.bits() / 3 > self.widest.max(40) as u64) =>
            {
                let mut digits = self.fresh_writer();
                if let Markup::Latex { breakable } = &mut digits.markup {
                    *breakable = true;
                }
                digits.put(piece);
                let name = self.name("n", digits.take());
                self.place(&name, false);
            }
            _ => self.innermost().put(piece),
        }
    }

    fn enter(&mut self, subterm: Subterm) -> bool {
        let known = subterm.key.and_then(|key| self.known.get(&key).cloned());
        match &known {
            Some((line, is_name)) => self.place(line, subterm.bracketed && !is_name),
            None => self.open.push((subterm, self.fresh_writer())),
        }
        known.is_none()
    }

    fn leave(&mut self, bracketed: bool) {
        let Some((subterm, mut writer)) = self.open.pop() else { return };
        let mut line = writer.take();
        // An expression within a statement is worth reading in place for longer.
        let is_name = line.width > if subterm.letter.is_some() { self.widest.max(30) } else { self.widest };
        if is_name {
            line = self.name(subterm.letter.unwrap_or(&self.outer.notation.term_letter), line);
        }
        self.place(&line, bracketed && !is_name);
        self.known.extend(subterm.key.map(|key| (key, (line, is_name))));
    }
}
