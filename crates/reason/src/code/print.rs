//! Printing assertions and the lines of an outline.

use whilst_core::{Connective, Piece, Sink, Term, Value, deep};

use super::{Code, Expr, ExprId, Var};

/// Substitution can double an assertion at each statement, so the rest of a longer one prints as `…`.
const MOST_PIECES: usize = 600;

/// A formula or a line of a program, ready for any output format.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Text(Vec<Word>);

/// A [`Piece`] that owns its contents.
#[derive(Clone, Debug, PartialEq, Eq)]
enum Word {
    Fixed(Piece<'static>),
    Name(String, Option<u32>),
    Value(Value),
}

impl Term for Text {
    fn write(&self, sink: &mut dyn Sink) {
        for word in &self.0 {
            sink.put(match word {
                Word::Fixed(piece) => *piece,
                Word::Name(name, location) => Piece::Name(name, *location),
                Word::Value(value) => Piece::Value(value),
            });
        }
    }
}

/// How tightly an expression holds together.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Implication,
    Or,
    And,
    Comparison,
    Sum,
    Product,
    Prefix,
    Atom,
}

impl Text {
    pub(crate) fn keyword(mut self, keyword: &'static str) -> Text {
        self.0.push(Word::Fixed(Piece::Keyword(keyword)));
        self
    }

    pub(crate) fn symbol(mut self, symbol: &'static str) -> Text {
        self.0.push(Word::Fixed(Piece::Symbol(symbol)));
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
        self.operand(code, e, Level::Implication)
    }

    fn value(mut self, value: Value) -> Text {
        self.0.push(Word::Value(value));
        self
    }

    /// Writes `e` in a place that brackets whatever is looser than `needed`.
    fn operand(self, code: &Code, e: ExprId, needed: Level) -> Text {
        let expr = code.expr(e);
        match level(&expr) < needed {
            _ if self.0.len() > MOST_PIECES => self.symbol("…"),
            true => deep(|| self.symbol("(").bare(code, expr).symbol(")")),
            false => deep(|| self.bare(code, expr)),
        }
    }

    fn bare(self, code: &Code, expr: Expr) -> Text {
        let own = level(&expr);
        let (e1, left, symbol, e2, right) = match expr {
            Expr::Number(n) => return self.value(Value::Int(n)),
            Expr::Bool(t) => return self.value(Value::Bool(t)),
            Expr::Variable(x) => return self.variable(code, x),
            Expr::Negate(a) => return self.symbol("-").operand(code, a, Level::Atom),
            Expr::Not(b) => return self.symbol("¬").operand(code, b, Level::Prefix),
            // No outline has one.
            Expr::ResultIs(..) => return self.symbol("…"),
            Expr::Implies(b1, b2) => (b1, Level::Or, "→", b2, Level::Or),
            Expr::Logic(Connective::Or, b1, b2) => (b1, own, "∨", b2, own),
            Expr::Logic(Connective::And, b1, b2) => (b1, own, "∧", b2, own),
            Expr::Binary(op, a1, a2) => match own {
                Level::Product => (a1, own, op.symbol(), a2, Level::Prefix),
                Level::Sum => (a1, own, op.symbol(), a2, Level::Product),
                _ => (a1, Level::Sum, op.symbol(), a2, Level::Sum),
            },
        };
        let first = self.operand(code, e1, left);
        if first.0.len() > MOST_PIECES && first.0.contains(&Word::Fixed(Piece::Symbol("…"))) {
            return first;
        }
        first.infix(symbol).operand(code, e2, right)
    }
}

fn level(expr: &Expr) -> Level {
    match expr {
        Expr::Implies(..) => Level::Implication,
        Expr::Logic(Connective::Or, ..) => Level::Or,
        Expr::Logic(Connective::And, ..) => Level::And,
        Expr::Binary(op, ..) if op.is_comparison() => Level::Comparison,
        Expr::Binary(op, ..) if op.is_multiplicative() => Level::Product,
        Expr::Binary(..) => Level::Sum,
        Expr::Negate(_) | Expr::Not(_) => Level::Prefix,
        Expr::Number(n) if n.is_negative() => Level::Prefix,
        Expr::Number(_) | Expr::Bool(_) | Expr::Variable(_) | Expr::ResultIs(..) => Level::Atom,
    }
}
