//! Printing a term on one line.
//!
//! A bound variable is only an index, so the printer must keep track of the λs that it is in. Templates cannot do that.

use whilst_core::{Name, Names, Piece, Sink, Subterm, deep};

use super::ast::{Shape, Term};

/// The term that a judgement is about.
pub(super) struct Subject<'p>(pub(super) &'p Names, pub(super) Term);

impl whilst_core::Term for Subject<'_> {
    fn write(&self, sink: &mut dyn Sink) {
        let Subject(names, term) = self;
        Printer::new(names, sink).whole(term);
    }
}

/// Where a term stands, which decides whether it needs brackets.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Position {
    Alone,
    Function,
    Argument,
}

impl Position {
    pub(super) fn needs_brackets(self, term: &Term) -> bool {
        match term.shape() {
            Shape::Lambda(..) => self != Position::Alone,
            Shape::Apply(..) => self == Position::Argument,
            // `f -1` would look like a subtraction.
            Shape::Number(n) => self == Position::Argument && n.as_int().is_some_and(|n| n.is_negative()),
            Shape::Free(_) | Shape::Bound(_) => false,
        }
    }
}

pub(super) struct Printer<'a, 's> {
    names: &'a Names,
    sink: &'s mut dyn Sink,
    /// The parameters of the λs around the current subterm, from the outside in.
    pub(super) binders: Vec<Name>,
    /// The subterm to mark as the one that the next step rewrites.
    redex: Option<&'a Term>,
    /// Whether the applications were put together only to be printed, so that a sink will never see them again.
    is_rebuilt: bool,
}

impl<'a, 's> Printer<'a, 's> {
    pub(super) fn new(names: &'a Names, sink: &'s mut dyn Sink) -> Self {
        Printer { names, sink, binders: Vec::new(), redex: None, is_rebuilt: false }
    }

    /// For a running term that has been put together from its context and its `redex`.
    pub(super) fn for_rebuilt_term(
        names: &'a Names,
        redex: Option<&'a Term>,
        sink: &'s mut dyn Sink,
    ) -> Self {
        Printer { redex, is_rebuilt: true, ..Printer::new(names, sink) }
    }

    pub(super) fn whole(&mut self, term: &Term) {
        self.part(term, Position::Alone);
    }

    pub(super) fn part(&mut self, term: &Term, position: Position) {
        let is_redex = self.redex.is_some_and(|redex| redex.serial() == term.serial());
        if is_redex {
            self.sink.put(Piece::RedexStart);
        }

        let bracketed = position.needs_brackets(term);
        if term.reach() > 0 {
            // The sink must not abbreviate it: `λx.t₁` would hide that `t₁` has an `x` in it.
            self.in_full(term, bracketed);
        } else if self.sink.enter(Subterm { key: self.key(term), letter: None, bracketed }) {
            deep(|| self.layer(term));
            self.sink.leave(bracketed);
        }

        if is_redex {
            self.sink.put(Piece::RedexEnd);
        }
    }

    /// What a sink may remember the text of `term` by, if it is worth remembering.
    fn key(&self, term: &Term) -> Option<u64> {
        let is_lasting = !self.is_rebuilt || matches!(term.shape(), Shape::Lambda(..));
        if is_lasting { Some(term.serial()) } else { None }
    }

    fn in_full(&mut self, term: &Term, bracketed: bool) {
        if bracketed {
            self.sink.put(Piece::Symbol("("));
        }
        deep(|| self.layer(term));
        if bracketed {
            self.sink.put(Piece::Symbol(")"));
        }
    }

    /// Writes the outermost construct, and its parts.
    fn layer(&mut self, term: &Term) {
        match term.shape() {
            Shape::Number(n) => self.sink.put(Piece::Value(n)),
            Shape::Free(x) => self.name(*x),
            Shape::Bound(index) => {
                if let Some(&x) = self.binders.iter().rev().nth(*index as usize) {
                    self.name(x);
                }
            }
            Shape::Lambda(x, body) => {
                self.open_lambda(x.0);
                self.whole(body);
                self.binders.pop();
            }
            Shape::Apply(t1, t2) => {
                self.part(t1, Position::Function);
                self.sink.put(Piece::Space);
                self.part(t2, Position::Argument);
            }
        }
    }

    /// Writes `λx.`, and brings `x` into scope.
    pub(super) fn open_lambda(&mut self, x: Name) {
        self.sink.put(Piece::Symbol("λ"));
        self.name(x);
        self.sink.put(Piece::Symbol("."));
        self.binders.push(x);
    }

    fn name(&mut self, x: Name) {
        self.sink.put(Piece::Name(self.names.text(x), None));
    }
}
