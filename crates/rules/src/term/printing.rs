//! Printing a term, with a mark on what the next step rewrites.

use std::hash::BuildHasher;
use std::rc::Rc;

use rustc_hash::FxBuildHasher;
use whilst_core::{Names, Piece, PlainText, Sink, deep};

use super::node::Term;
use crate::syntax::print::{Printable, Printer};
use crate::syntax::{Construct, Heading, Parameter};

/// A message shows so many characters of a term.
const LONGEST_QUOTATION: usize = 60;

/// A term that is larger than this is not printed for a message at all.
const LARGEST_QUOTED: u64 = 10_000;

/// What printing a term needs.
#[derive(Clone, Copy)]
pub(crate) struct Look<'n> {
    pub(crate) printer: Printer,
    pub(crate) names: &'n Names,
}

/// A term that can print itself.
#[derive(Clone)]
pub(crate) struct Shown<'n> {
    term: Term,
    look: Look<'n>,
    /// The way from the whole term to the redex, if that is within this one, and how much of it has been gone.
    redex: Option<(Rc<[usize]>, usize)>,
}

impl<'n> Look<'n> {
    pub(crate) fn show(self, term: &Term) -> Shown<'n> {
        Shown { term: term.clone(), look: self, redex: None }
    }

    pub(crate) fn show_with_redex(self, term: &Term, redex: &Term) -> Shown<'n> {
        let mut way: Vec<usize> = Vec::new();
        let is_found = find(term, redex, &mut way);
        Shown { redex: is_found.then(|| (way.into(), 0)), ..self.show(term) }
    }

    pub(crate) fn text(self, term: &Term) -> String {
        PlainText::of(&self.show(term))
    }

    /// The start of its text, for a message.
    pub(crate) fn quotation(self, term: &Term) -> String {
        if let Some(value) = term.value() {
            return value.brief();
        }
        let text = if term.size() > LARGEST_QUOTED { "…".to_owned() } else { self.text(term) };
        match text.char_indices().nth(LONGEST_QUOTATION) {
            Some((end, _)) => format!("{}…", &text[..end]),
            None => text,
        }
    }
}

/// Adds to `way` the index of each part that leads from `term` to `redex`, if it is there.
fn find(term: &Term, redex: &Term, way: &mut Vec<usize>) -> bool {
    if term.is_very(redex) {
        return true;
    }
    let wanted = term.form().into_iter().flat_map(|construct| construct.form.holes());
    for (index, (part, hole)) in term.parts().iter().zip(wanted).enumerate() {
        way.push(index);
        if hole.wanted.is_phrase() && part.size() >= redex.size() && deep(|| find(part, redex, way)) {
            return true;
        }
        way.pop();
    }
    false
}

impl whilst_core::Term for Shown<'_> {
    fn write(&self, sink: &mut dyn Sink) {
        self.look.printer.write(self, sink);
    }
}

impl Printable for Shown<'_> {
    fn layer(&self) -> Option<(&'static Construct, Vec<Self>)> {
        let part = |(index, term): (usize, &Term)| {
            let redex = self.redex.clone().filter(|(way, gone)| way.get(*gone) == Some(&index));
            Shown { redex: redex.map(|(way, gone)| (way, gone + 1)), ..self.look.show(term) }
        };
        Some((self.term.form()?, self.term.parts().iter().enumerate().map(part).collect()))
    }

    fn is_constant(&self) -> bool {
        self.term.value().is_some()
    }

    fn write_leaf(&self, sink: &mut dyn Sink) {
        let names = self.look.names;
        match &self.term {
            Term::Constant(value) => sink.put(Piece::Value(value)),
            Term::Variable(slot, _) => sink.put(Piece::Name(names.text(slot.name), slot.location)),
            Term::Callee(callee) => {
                let parameter =
                    |&(name, is_result)| Parameter { name: names.text(name).to_owned(), is_result };
                let parameters = callee.parameters.iter().map(parameter).collect();
                Heading { name: names.text(callee.name).to_owned(), parameters }.write(sink);
            }
            Term::Form(_) => {}
        }
    }

    fn key(&self) -> Option<u64> {
        self.redex.is_none().then(|| FxBuildHasher.hash_one(&self.term))
    }

    fn is_redex(&self) -> bool {
        self.redex.as_ref().is_some_and(|(way, gone)| way.len() == *gone)
    }
}
