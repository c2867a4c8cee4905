//! How each expression is written. Those that programs have too are written by imp's own templates.
//!
//! The printer asks for one layer at a time: a template, a word for its `Own` slot, and its operands. It decides on
//! brackets from the levels of the templates.

use whilst_core::{Connective, Value};
use whilst_imp::tree::expressions::{NEGATE, NOT, VARIABLE, operand, operation};
use whilst_syntax::print::Item::{self, Before, Between, Own, Separator, Symbol};
use whilst_syntax::print::{Layer, Level, Place, Printer, Template, Word};

use super::arena::Code;
use super::phrases::{Expr, ExprId, FunctionId, Quantifier};

// In an assertion, the grouping of `∧` and of `∨` does not matter.
static AND: Template = Template::new(Level::And, &[operand(Level::And), Own, operand(Level::And)]);
static OR: Template = Template::new(Level::Or, &[operand(Level::Or), Own, operand(Level::Or)]);
static IMPLIES: Template = Template::new(Level::Implication, &[operand(Level::Or), Own, operand(Level::Or)]);
static NEGATIVE: Template = Template::new(Level::Prefix, &[Own]);
static LEFT_OUT: Template = Template::new(Level::Atom, &[Symbol("…")]);

static IF: Template =
    Template::new(Level::Open, &[Before("if"), ANY, Between("then"), ANY, Between("else"), ANY]);
static FOR_ALL: Template = Template::new(Level::Open, &[Symbol("∀"), Own, Separator("."), ANY]);
static EXISTS: Template = Template::new(Level::Open, &[Symbol("∃"), Own, Separator("."), ANY]);
static CALL: Template = Template::new(Level::Atom, &[Own, Symbol("("), ANY, Symbol(")")]);
static LIST: Template = Template::new(Level::List, &[ANY, Separator(","), ANY]);
static FACTORIAL: Template = Template::new(Level::Constant, &[operand(Level::Atom), Symbol("!")]);
static POWER: Template =
    Template::new(Level::Constant, &[operand(Level::Atom), Symbol("^"), operand(Level::Atom)]);

/// An operand that never needs brackets.
const ANY: Item = Item::Part(Place::ANYWHERE);

/// Something that fills a slot of a template.
#[derive(Clone, Copy)]
pub(crate) enum Printable {
    Expr(ExprId),
    /// The arguments of a call, from the one at position `first` on.
    Arguments {
        call: ExprId,
        first: usize,
    },
}

impl From<ExprId> for Printable {
    fn from(e: ExprId) -> Printable {
        Printable::Expr(e)
    }
}

impl Printer for Code {
    type Part = Printable;

    fn layer(&self, printable: &Printable) -> Layer<'_, Printable> {
        match *printable {
            Printable::Expr(e) => self.expression_layer(e),
            Printable::Arguments { call, first } => self.arguments_layer(call, first),
        }
    }
}

impl Code {
    fn expression_layer(&self, e: ExprId) -> Layer<'_, Printable> {
        match self.expr(e) {
            Expr::Number(n) if n.is_negative() => leaf(&NEGATIVE, Word::Value(Value::Int(n))),
            Expr::Number(n) => leaf(&VARIABLE, Word::Value(Value::Int(n))),
            Expr::Bool(t) => leaf(&VARIABLE, Word::Value(Value::Bool(t))),
            Expr::Text(text) => leaf(&VARIABLE, Word::Value(Value::Text(text.as_str().into()))),
            Expr::Variable(x) => leaf(&VARIABLE, Word::Name(self.name(x), self.variables[x.0].location())),
            Expr::Negate(a) => layer(&NEGATE, Word::None, [a]),
            Expr::Not(b) => layer(&NOT, Word::None, [b]),
            Expr::Binary(op, a1, a2) => layer(operation(op), Word::Operator(op.symbol()), [a1, a2]),
            Expr::Logic(Connective::And, b1, b2) => layer(&AND, Word::Operator("∧"), [b1, b2]),
            Expr::Logic(Connective::Or, b1, b2) => layer(&OR, Word::Operator("∨"), [b1, b2]),
            Expr::Implies(b1, b2) => layer(&IMPLIES, Word::Operator("→"), [b1, b2]),
            Expr::If(b, yes, no) => layer(&IF, Word::None, [b, yes, no]),
            Expr::Quantified(quantifier, x, body) => {
                let template = if quantifier == Quantifier::All { &FOR_ALL } else { &EXISTS };
                layer(template, Word::Name(self.name(x), None), [body])
            }
            Expr::Call(f, arguments) => self.call_layer(e, f, &arguments),
            Expr::List(w1, w2) => layer(&LIST, Word::None, [w1, w2]),
            // No outline has these.
            Expr::ResultIs(..) | Expr::NextInput | Expr::Placeholder { .. } | Expr::Unknown(..) => {
                leaf(&LEFT_OUT, Word::None)
            }
        }
    }

    /// `n!`, `a^n` or `f(…)`
    fn call_layer(&self, call: ExprId, f: FunctionId, arguments: &[ExprId]) -> Layer<'_, Printable> {
        let function = &self.functions[f];
        match (function.name.as_str(), arguments) {
            ("fact", &[n]) if function.is_built_in => layer(&FACTORIAL, Word::None, [n]),
            ("pow", &[a, n]) if function.is_built_in => layer(&POWER, Word::None, [a, n]),
            (name, _) => Layer::new(&CALL, Word::Name(name, None), [Printable::Arguments { call, first: 0 }]),
        }
    }

    /// One argument, and a comma and the others if there are any.
    fn arguments_layer(&self, call: ExprId, first: usize) -> Layer<'_, Printable> {
        match self.expr(call).operands().get(first..) {
            Some(&[last]) => self.expression_layer(last),
            Some(&[next, ..]) => {
                let others = Printable::Arguments { call, first: first + 1 };
                Layer::new(&LIST, Word::None, [Printable::Expr(next), others])
            }
            // The parser allows no call without arguments.
            _ => leaf(&LEFT_OUT, Word::None),
        }
    }
}

fn layer<'a, const N: usize>(
    template: &'static Template,
    word: Word<'a>,
    operands: [ExprId; N],
) -> Layer<'a, Printable> {
    Layer::new(template, word, operands.map(Printable::Expr))
}

fn leaf<'a>(template: &'static Template, word: Word<'a>) -> Layer<'a, Printable> {
    layer(template, word, [])
}
