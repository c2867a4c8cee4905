//! Printing a term on one line.

use whilst_core::{Name, Names, Piece, Sink, Subterm, deep};

use super::ast::{Shape, Term};

/// The term that a judgement is about.
pub(super) struct Subject<'p>(pub(super) &'p Names, pub(super) Term);

impl whilst_core::Term for Subject<'_> {
    fn write(&self, sink: &mut dyn Sink) {
        Printer::new(self.0, sink).whole(&self.1);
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
    pub(super) fn brackets(self, term: &Term) -> bool {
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
    redex: Option<&'a Term>,
    /// Whether the applications outlive the printing, so that they are worth a sink's remembering.
    applications_last: bool,
}

impl<'a, 's> Printer<'a, 's> {
    pub(super) fn new(names: &'a Names, sink: &'s mut dyn Sink) -> Self {
        Printer { names, sink, binders: Vec::new(), redex: None, applications_last: true }
    }

    /// For a term whose applications were put together only to be printed. `redex` is one of them.
    pub(super) fn passing(names: &'a Names, redex: Option<&'a Term>, sink: &'s mut dyn Sink) -> Self {
        Printer { redex, applications_last: false, ..Printer::new(names, sink) }
    }

    pub(super) fn whole(&mut self, term: &Term) {
        self.part(term, Position::Alone);
    }

    pub(super) fn part(&mut self, term: &Term, position: Position) {
        let is_redex = self.redex.is_some_and(|redex| redex.serial() == term.serial());
        is_redex.then(|| self.sink.put(Piece::RedexStart));
        let lasts = self.applications_last || matches!(term.shape(), Shape::Lambda(..));
        let (key, bracketed) = (lasts.then(|| term.serial()), position.brackets(term));
        if term.reach() > 0 {
            // It must not be abbreviated: `λx.t₁` would hide that `t₁` has an `x` in it.
            bracketed.then(|| self.sink.put(Piece::Symbol("(")));
            deep(|| self.layer(term));
            bracketed.then(|| self.sink.put(Piece::Symbol(")")));
        } else if self.sink.enter(Subterm { key, letter: None, bracketed }) {
            deep(|| self.layer(term));
            self.sink.leave(bracketed);
        }
        is_redex.then(|| self.sink.put(Piece::RedexEnd));
    }

    fn layer(&mut self, term: &Term) {
        match term.shape() {
            Shape::Number(n) => self.sink.put(Piece::Value(n)),
            Shape::Free(x) => self.name(*x),
            Shape::Bound(index) => {
                let binder = self.binders.iter().rev().nth(*index as usize).copied();
                binder.into_iter().for_each(|x| self.name(x));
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
