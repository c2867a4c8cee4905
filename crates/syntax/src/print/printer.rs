//! Writing a phrase by its templates.
//!
//! Most parts are written by recursion. The two shapes that can be a million layers deep are followed in loops:
//! a sequence `S₁; S₂; …`, and a chain of operations `a₁ + a₂ + …`.

use whilst_core::{Bracketing, Piece, Sink, Subterm, Value, deep};

use super::template::{Item, Level, Place, Template};

/// What [`Item::Own`] stands for.
#[derive(Default)]
pub enum Word<'a> {
    /// The template has no such item.
    #[default]
    None,
    /// A name, with its location if it has one.
    Name(&'a str, Option<u32>),
    /// A constant.
    Value(Value),
    /// An infix operator. Full bracketing puts brackets around its phrase, and no blanks around it.
    Operator(&'a str),
    /// Several pieces, such as a procedure's name with its parameters.
    Pieces(Vec<Piece<'a>>),
}

/// The outermost construct of a phrase, with what its template asks for.
pub struct Layer<'a, P> {
    /// How it is written.
    pub template: &'static Template,
    /// Its own name, value or operator.
    pub word: Word<'a>,
    /// Its parts, from left to right.
    pub parts: [Option<P>; 3],
    /// Whether its last part goes on within the same opener and closer.
    pub continues: bool,
}

impl<'a, P> Layer<'a, P> {
    /// A construct with up to three parts.
    #[inline(always)]
    pub fn new<const N: usize>(template: &'static Template, word: Word<'a>, parts: [P; N]) -> Self {
        let mut parts = parts.into_iter();
        Layer { template, word, parts: [parts.next(), parts.next(), parts.next()], continues: false }
    }
}

/// The phrases of one program, as far as printing them goes.
pub trait Printer {
    /// Something to print.
    type Part;

    /// The outermost construct of `part`.
    fn layer(&self, part: &Self::Part) -> Layer<'_, Self::Part>;

    /// Equal for parts that print alike.
    fn key(&self, _part: &Self::Part) -> Option<u64> {
        None
    }

    /// Whether `part` is to be marked as what the next step rewrites.
    fn is_redex(&self, _part: &Self::Part) -> bool {
        false
    }

    /// Which brackets are written.
    fn bracketing(&self) -> Bracketing {
        Bracketing::Minimal
    }

    /// Whether an optional keyword would be read as one.
    fn reserves(&self, _keyword: &str) -> bool {
        true
    }

    /// Writes `part`, in brackets if its `place` calls for them.
    fn print(&self, part: Self::Part, place: Place, sink: &mut dyn Sink) {
        write_part(self, &part, place, Enclosure::Own, sink);
    }

    /// Writes an item that is not a part.
    #[inline(always)]
    fn print_item(&self, item: Item, word: &Word<'_>, sink: &mut dyn Sink) {
        match (item, word) {
            (Item::Keyword(keyword), _) => sink.put(Piece::Keyword(keyword)),
            (Item::Before(keyword) | Item::Opener(keyword), _) => sink.prefix_keyword(keyword),
            (Item::Between(keyword), _) => sink.infix_keyword(keyword),
            (Item::Either(keyword, _), _) if self.reserves(keyword) => sink.put(Piece::Keyword(keyword)),
            (Item::Either(_, symbol) | Item::Symbol(symbol), _) => sink.put(Piece::Symbol(symbol)),
            (Item::Closer(keyword), _) => {
                sink.put(Piece::Space);
                sink.put(Piece::Keyword(keyword));
            }
            (Item::Separator(symbol), _) => sink.separator(symbol),
            (Item::Spaced(symbol), _) => sink.infix_symbol(symbol),
            (Item::Space, _) => sink.put(Piece::Space),
            (Item::Own, &Word::Name(name, location)) => sink.put(Piece::Name(name, location)),
            (Item::Own, Word::Value(value)) => sink.put(Piece::Value(value)),
            (Item::Own, Word::Pieces(pieces)) => {
                for &piece in pieces {
                    sink.put(piece);
                }
            }
            (Item::Own, Word::Operator(symbol)) => match self.bracketing() {
                Bracketing::Minimal => sink.infix_symbol(symbol),
                Bracketing::Full => sink.put(Piece::Symbol(symbol)),
            },
            (Item::Own, Word::None) | (Item::Part(_) | Item::Condition | Item::Body | Item::Rest, _) => {}
        }
    }
}

/// Whose opener and closer, such as `begin` and `end`, a block is written in.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Enclosure {
    Own,
    /// Those of the block that it continues.
    Shared,
}

/// Writes `part` and, if it is a sequence, all the rest of that.
fn write_part<P: Printer + ?Sized>(
    printer: &P,
    part: &P::Part,
    place: Place,
    enclosure: Enclosure,
    sink: &mut dyn Sink,
) {
    let is_redex = printer.is_redex(part);
    if is_redex {
        sink.put(Piece::RedexStart);
    }

    let mut entered = Entered::default();
    let mut rest: Option<P::Part> = None;
    loop {
        let part = rest.as_ref().unwrap_or(part);
        let key = printer.key(part);
        let mut layer = printer.layer(part);
        let Template { level, letter, .. } = *layer.template;

        // The place and the enclosure are those of the whole, so they do not bear on the rest of a sequence.
        let is_whole = entered.count == 0;
        let enclosure = if is_whole && level == Level::Block { enclosure } else { Enclosure::Own };
        let is_operation = matches!(layer.word, Word::Operator(_));
        let bracketed =
            (is_whole && !place.admits(level)) || (is_operation && printer.bracketing() == Bracketing::Full);

        let is_subterm = enclosure == Enclosure::Own && level != Level::List;
        if is_subterm {
            let wants_contents = sink.enter(Subterm { key, letter, bracketed });
            if !wants_contents {
                break;
            }
            entered.push(bracketed);
        }

        rest = write_layer(printer, &mut layer, enclosure, sink);
        if rest.is_none() {
            break;
        }
    }
    entered.leave_all(sink);

    if is_redex {
        sink.put(Piece::RedexEnd);
    }
}

/// The subterms of a sequence that a sink has entered: the whole, what is left after its first statement, and so on.
/// Only the first and the last can be in brackets, so no list of them is needed.
#[derive(Default)]
struct Entered {
    count: usize,
    first_is_bracketed: bool,
    last_is_bracketed: bool,
}

impl Entered {
    #[inline(always)]
    fn push(&mut self, bracketed: bool) {
        if self.count == 0 {
            self.first_is_bracketed = bracketed;
        }
        self.last_is_bracketed = bracketed;
        self.count += 1;
    }

    #[inline(always)]
    fn leave_all(self, sink: &mut dyn Sink) {
        for index in (0..self.count).rev() {
            let is_first = index == 0;
            let is_last = index + 1 == self.count;
            sink.leave((is_first && self.first_is_bracketed) || (is_last && self.last_is_bracketed));
        }
    }
}

/// Writes all of a layer but the rest of a sequence, which it returns.
#[inline(always)]
fn write_layer<P: Printer + ?Sized>(
    printer: &P,
    layer: &mut Layer<'_, P::Part>,
    enclosure: Enclosure,
    sink: &mut dyn Sink,
) -> Option<P::Part> {
    let mut parts_written: usize = 0;
    for &item in layer.template.items {
        let is_braced = matches!(item, Item::Body) && printer.bracketing() == Bracketing::Full;
        let place = match item {
            Item::Rest => return layer.parts.get_mut(parts_written)?.take(),
            Item::Part(place) if parts_written == 0 && matches!(layer.word, Word::Operator(_)) => {
                write_left_operand(printer, layer.parts[0].take()?, place, sink);
                parts_written += 1;
                continue;
            }
            Item::Part(place) => place,
            Item::Body if !is_braced => Place::from(Level::Open),
            Item::Condition | Item::Body => Place::ANYWHERE,
            Item::Opener(_) | Item::Closer(_) if enclosure == Enclosure::Shared => continue,
            _ => {
                printer.print_item(item, &layer.word, sink);
                continue;
            }
        };

        let part = layer.parts.get(parts_written)?.as_ref()?;
        parts_written += 1;
        let is_continued = layer.continues && layer.parts[parts_written..].iter().all(Option::is_none);
        let enclosure_of_part = if is_continued { Enclosure::Shared } else { Enclosure::Own };

        if is_braced {
            sink.separator("{");
        }
        deep(|| write_part(printer, part, place, enclosure_of_part, sink));
        if is_braced {
            sink.put(Piece::Space);
            sink.put(Piece::Symbol("}"));
        }
    }
    None
}

/// An operation whose left operand is being written.
struct Pending<P> {
    operation: P,
    bracketed: bool,
    right_place: Place,
}

/// As [`write_part`], but follows a chain such as `a + b + c` in a loop: down to `a`, and back up by `+ b` and `+ c`.
#[inline(never)]
fn write_left_operand<P: Printer + ?Sized>(
    printer: &P,
    mut part: P::Part,
    mut place: Place,
    sink: &mut dyn Sink,
) {
    let mut pending: Vec<Pending<P::Part>> = Vec::new();
    loop {
        let Layer { template, word, parts: [left, ..], .. } = printer.layer(&part);
        if let &[Item::Part(left_place), Item::Own, Item::Part(right_place)] = template.items
            && let Word::Operator(_) = word
            && let Some(left) = left
            && !printer.is_redex(&part)
        {
            let bracketed = !place.admits(template.level) || printer.bracketing() == Bracketing::Full;
            let wants_contents =
                sink.enter(Subterm { key: printer.key(&part), letter: template.letter, bracketed });
            if !wants_contents {
                break;
            }
            pending.push(Pending { operation: part, bracketed, right_place });
            part = left;
            place = left_place;
        } else {
            deep(|| write_part(printer, &part, place, Enclosure::Own, sink));
            break;
        }
    }

    while let Some(Pending { operation, bracketed, right_place }) = pending.pop() {
        let Layer { word, parts: [_, right, _], .. } = printer.layer(&operation);
        printer.print_item(Item::Own, &word, sink);
        if let Some(right) = right {
            deep(|| write_part(printer, &right, right_place, Enclosure::Own, sink));
        }
        sink.leave(bracketed);
    }
}
