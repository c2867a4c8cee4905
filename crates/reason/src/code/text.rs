//! Assertions and the lines of an outline, as text. Expressions are written by imp's own templates.

use whilst_core::{Connective, Piece, Sink, Subterm, Term, Value};
use whilst_imp::tree::expressions::{NEGATE, NOT, VARIABLE, operand, operation};
use whilst_syntax::print::Item::{Own, Symbol};
use whilst_syntax::print::{self, Layer, Level, Place, Printer, Template};

use super::arena::{Code, Expr, ExprId, Var};

/// Substitution can double an assertion at each statement, so the rest of a longer one prints as `…`.
const MOST_PIECES: usize = 600;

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

impl Text {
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

    pub(crate) fn infix(self, symbol: &'static str) -> Text {
        self.space().symbol(symbol).space()
    }

    pub(crate) fn variable(mut self, code: &Code, x: Var) -> Text {
        let variable = &code.variables[x.0];
        self.0.push(Word::Name(variable.name.clone(), variable.location));
        self
    }

    pub(crate) fn expr(self, code: &Code, e: ExprId) -> Text {
        let mut collector = Collector { words: self.0, is_cut: false };
        code.print(e, Place::ANYWHERE, &mut collector);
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
        self.words.push(match piece {
            _ if self.is_cut => return,
            Piece::Keyword(symbol) | Piece::Symbol(symbol) => Word::Symbol(symbol.to_owned()),
            Piece::Name(name, location) => Word::Name(name.to_owned(), location),
            Piece::Value(value) => Word::Value(value.clone()),
            _ => Word::Fixed(Piece::Space),
        });
    }

    fn enter(&mut self, subterm: Subterm) -> bool {
        if self.words.len() > MOST_PIECES {
            self.put(Piece::Symbol("…"));
            self.is_cut = true;
        } else if subterm.bracketed {
            self.put(Piece::Symbol("("));
        }
        !self.is_cut
    }

    fn leave(&mut self, bracketed: bool) {
        self.words.extend(bracketed.then(|| Word::Symbol(")".to_owned())));
    }
}

// In an assertion, the grouping of `∧` and of `∨` does not matter.
static AND: Template = Template::new(Level::And, &[operand(Level::And), Own, operand(Level::And)]);
static OR: Template = Template::new(Level::Or, &[operand(Level::Or), Own, operand(Level::Or)]);
static IMPLIES: Template = Template::new(Level::Implication, &[operand(Level::Or), Own, operand(Level::Or)]);
static NEGATIVE: Template = Template::new(Level::Prefix, &[Own]);
static LEFT_OUT: Template = Template::new(Level::Atom, &[Symbol("…")]);

impl Printer for Code {
    type Part = ExprId;

    fn layer(&self, &e: &ExprId) -> Layer<'_, ExprId> {
        use print::Word::{Name, None, Operator};
        let constant =
            |template: &'static Template, value: Value| Layer::new(template, print::Word::Value(value), []);
        match self.expr(e) {
            Expr::Number(n) => constant(if n.is_negative() { &NEGATIVE } else { &VARIABLE }, Value::Int(n)),
            Expr::Bool(t) => constant(&VARIABLE, Value::Bool(t)),
            Expr::Variable(Var(x)) => {
                Layer::new(&VARIABLE, Name(&self.variables[x].name, self.variables[x].location), [])
            }
            Expr::Negate(a) => Layer::new(&NEGATE, None, [a]),
            Expr::Not(b) => Layer::new(&NOT, None, [b]),
            Expr::Binary(op, a1, a2) => Layer::new(operation(op), Operator(op.symbol()), [a1, a2]),
            Expr::Logic(Connective::And, b1, b2) => Layer::new(&AND, Operator("∧"), [b1, b2]),
            Expr::Logic(Connective::Or, b1, b2) => Layer::new(&OR, Operator("∨"), [b1, b2]),
            Expr::Implies(b1, b2) => Layer::new(&IMPLIES, Operator("→"), [b1, b2]),
            // No outline has one.
            Expr::ResultIs(..) => Layer::new(&LEFT_OUT, None, []),
        }
    }
}
