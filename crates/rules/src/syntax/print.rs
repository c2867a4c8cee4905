//! Writing a phrase on one line, by the forms of its constructs.

use std::fmt;

use whilst_core::signature::Kind;
use whilst_core::{BinaryOp, Bracketing, ParseOptions, Piece, PlainText, Precedence, Sink, Subterm, deep};
use whilst_syntax::print::{Level, Place};

use super::built_in::is_operation;
use super::form::{Construct, Hole, Item, Sort, Wanted};
use super::spellings::Operator;
use super::tree::{Calculation, Heading, Node, State, Syntax};

/// Something to print: a phrase as it is written, or one in the middle of running.
pub(crate) trait Printable: Sized {
    /// Its construct and its parts. None for a leaf.
    fn layer(&self) -> Option<(&'static Construct, Vec<Self>)>;

    fn is_constant(&self) -> bool;

    fn write_leaf(&self, sink: &mut dyn Sink);

    /// Equal for phrases that print alike.
    fn key(&self) -> Option<u64> {
        None
    }

    /// Whether it is to be marked as what the next step rewrites.
    fn is_redex(&self) -> bool {
        false
    }
}

/// What the look of a phrase depends on.
#[derive(Clone, Copy, Default)]
pub(crate) struct Printer {
    has_values: bool,
    bracketing: Bracketing,
    has_no_precedence: bool,
}

impl Printer {
    pub(crate) fn new(has_values: bool, options: &ParseOptions) -> Printer {
        let has_no_precedence = has_values && options.settings.precedence == Precedence::None;
        Printer { has_values, bracketing: options.bracketing, has_no_precedence }
    }

    pub(crate) fn write(self, phrase: &impl Printable, sink: &mut dyn Sink) {
        self.write_in(phrase, Place::ANYWHERE, sink);
    }

    pub(crate) fn text(self, phrase: &impl Printable) -> String {
        let mut sink = PlainText::default();
        self.write(phrase, &mut sink);
        sink.text
    }

    /// Writes `phrase`, in brackets if its `place` calls for them.
    pub(super) fn write_in<P: Printable>(self, phrase: &P, place: Place, sink: &mut dyn Sink) {
        let layer = phrase.layer();
        let (level, letter) = match &layer {
            Some((construct, _)) => (construct.form.level, self.letter(construct.sort)),
            None if phrase.is_constant() && !self.has_values => (Level::Constant, Some("a")),
            None => (Level::Atom, self.letter(Sort::Number)),
        };
        let is_operation = layer.as_ref().is_some_and(|(construct, _)| is_operation(construct));
        let bracketed = !place.admits(level) || (is_operation && self.bracketing == Bracketing::Full);

        if phrase.is_redex() {
            sink.put(Piece::RedexStart);
        }
        if sink.enter(Subterm { key: phrase.key(), letter, bracketed }) {
            match layer {
                Some((construct, parts)) if construct.declares => {
                    sink.prefix_keyword("begin");
                    deep(|| self.write_form(construct, &parts, sink));
                    sink.put(Piece::Space);
                    sink.put(Piece::Keyword("end"));
                }
                Some((construct, parts)) => deep(|| self.write_form(construct, &parts, sink)),
                None => phrase.write_leaf(sink),
            }
            sink.leave(bracketed);
        }
        if phrase.is_redex() {
            sink.put(Piece::RedexEnd);
        }
    }

    /// The letter that abbreviates a phrase, if that is not the notation's letter for terms.
    fn letter(self, sort: Sort) -> Option<&'static str> {
        match sort {
            _ if self.has_values => None,
            Sort::Number => Some("a"),
            Sort::Truth => Some("b"),
            Sort::List => Some("w"),
            Sort::Statement | Sort::Signal => None,
        }
    }

    fn write_form<P: Printable>(self, construct: &Construct, parts: &[P], sink: &mut dyn Sink) {
        let is_tight = is_operation(construct) && self.bracketing == Bracketing::Full;
        let mut parts = parts.iter();
        for (index, item) in construct.form.items.iter().enumerate() {
            let is_last = index + 1 == construct.form.items.len();
            match item {
                Item::Space if is_tight => {}
                Item::Space => sink.put(Piece::Space),
                Item::Token { text, .. } => write_token(text, sink),
                Item::Hole(hole) if let Some(part) = parts.next() => {
                    self.write_part(construct, hole, part, is_last, sink)
                }
                Item::Hole(_) => {}
            }
        }
    }

    pub(super) fn write_part<P: Printable>(
        self,
        owner: &Construct,
        hole: &Hole,
        part: &P,
        is_last: bool,
        sink: &mut dyn Sink,
    ) {
        if !hole.wanted.is_phrase() {
            return part.write_leaf(sink);
        }
        // Declarations that follow each other share one `begin` and `end`.
        if owner.declares
            && is_last
            && let Some((inner, parts)) = part.layer()
            && inner.declares
        {
            return deep(|| self.write_form(inner, &parts, sink));
        }

        let is_body =
            hole.wanted == Wanted::Statement && hole.place == Place::from(Level::Open) && !self.has_values;
        if is_body && self.bracketing == Bracketing::Full {
            sink.separator("{");
            self.write(part, sink);
            sink.put(Piece::Space);
            sink.put(Piece::Symbol("}"));
        } else if (self.has_no_precedence && is_operation(owner))
            || (!is_last && owner.kind != Kind::Seq && may_take_next_token(part))
        {
            self.write_in(part, Place::from(Level::Atom), sink);
        } else {
            self.write_in(part, hole.place, sink);
        }
    }
}

/// Whether `phrase` ends with a form that could go on, as an `if` without an `else` could take the next `else`.
fn may_take_next_token<P: Printable>(phrase: &P) -> bool {
    let mut layer = phrase.layer();
    while let Some((construct, parts)) = layer {
        if construct.may_be_continued && construct.origin != super::form::Origin::BuiltIn {
            return true;
        }
        if construct.form.last_phrase().is_none() {
            return false;
        }
        layer = parts.last().and_then(P::layer);
    }
    false
}

pub(super) fn write_token(text: &str, sink: &mut dyn Sink) {
    if text.starts_with(char::is_alphabetic) {
        sink.put(Piece::Keyword(text));
    } else {
        sink.put(Piece::Symbol(text));
    }
}

impl Heading {
    pub(crate) fn write(&self, sink: &mut dyn Sink) {
        sink.put(Piece::Name(&self.name, None));
        for (index, parameter) in self.parameters.iter().enumerate() {
            if index == 0 {
                sink.put(Piece::Symbol("("));
            } else {
                sink.separator(",");
            }
            sink.prefix_keyword(if parameter.is_result { "res" } else { "val" });
            sink.put(Piece::Name(&parameter.name, None));
        }
        if !self.parameters.is_empty() {
            sink.put(Piece::Symbol(")"));
        }
    }
}

impl Printable for Syntax {
    fn layer(&self) -> Option<(&'static Construct, Vec<Syntax>)> {
        Some((self.construct()?, self.parts().to_vec()))
    }

    fn is_constant(&self) -> bool {
        match &*self.node {
            Node::Metavariable(metavariable) => metavariable.class.is_value(),
            node => matches!(node, Node::Constant(_)),
        }
    }

    fn write_leaf(&self, sink: &mut dyn Sink) {
        match &*self.node {
            Node::Constant(value) => sink.put(Piece::Value(value)),
            Node::Name(name, location) => sink.put(Piece::Name(name, *location)),
            Node::Heading(heading) => heading.write(sink),
            Node::Metavariable(metavariable) => sink.put(Piece::Name(&metavariable.name, None)),
            Node::Calculation(calculation) => sink.put(Piece::Symbol(&calculation.to_string())),
            Node::Form(..) => {}
        }
    }
}

/// As a table of rules has it.
impl fmt::Display for Syntax {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&Printer { has_values: true, ..Printer::default() }.text(self))
    }
}

impl fmt::Display for State {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.base.name)?;
        for (name, value) in &self.updates {
            write!(out, "[{name} ↦ {value}]")?;
        }
        Ok(())
    }
}

impl Calculation {
    fn level(&self) -> Level {
        match self {
            Calculation::Operation(_, Operator::Logic(connective), _) if connective.decided_by() => Level::Or,
            Calculation::Operation(_, Operator::Logic(_), _) => Level::And,
            Calculation::Operation(_, Operator::Binary(BinaryOp::Add | BinaryOp::Subtract), _) => Level::Sum,
            Calculation::Operation(_, Operator::Binary(op), _) if op.is_comparison() => Level::Comparison,
            Calculation::Operation(..) | Calculation::Join(..) => Level::Product,
            Calculation::Not(_) => Level::And,
            _ => Level::Atom,
        }
    }

    fn bracketed_if(&self, is_too_loose: bool) -> String {
        if is_too_loose { format!("({self})") } else { self.to_string() }
    }
}

impl fmt::Display for Calculation {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Calculation::Constant(value) => write!(out, "{value}"),
            Calculation::Metavariable(metavariable) => out.write_str(&metavariable.name),
            Calculation::Meaning(phrase, state) if phrase.sort() == Some(Sort::Truth) => {
                write!(out, "ℬ⟦{phrase}⟧{state}")
            }
            Calculation::Meaning(phrase, state) => write!(out, "𝒜⟦{phrase}⟧{state}"),
            Calculation::Read(state, name) => write!(out, "{state}({name})"),
            Calculation::Not(operand) => {
                write!(out, "¬{}", operand.bracketed_if(operand.level() < Level::Atom))
            }
            Calculation::Join(left, right) => write!(out, "{left} · {right}"),
            Calculation::Operation(left, operator, right) => {
                let level = self.level();
                let is_nested_comparison = level == Level::Comparison && left.level() == level;
                let left = left.bracketed_if(left.level() < level || is_nested_comparison);
                write!(out, "{left} {} {}", operator.symbol(), right.bracketed_if(right.level() <= level))
            }
        }
    }
}
