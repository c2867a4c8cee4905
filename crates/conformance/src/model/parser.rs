//! Recursive descent, as a student writes it.

use whilst_core::{BinaryOp, Int, Precedence, Tree, deep};

use super::lexer::{is_name, is_number};
use super::{Flaw, Flaws, Model};
use crate::phrase::{Sort, group, sort};

const OPERATORS: &[(&str, &str)] = &[
    ("||", "or"),
    ("&&", "and"),
    ("=", "equal"),
    ("!=", "not-equal"),
    ("<", "less"),
    ("<=", "less-equal"),
    (">", "greater"),
    (">=", "greater-equal"),
    ("+", "add"),
    ("-", "subtract"),
    ("*", "multiply"),
    ("/", "divide"),
    ("%", "remainder"),
];

const COMPARISON: u8 = 3;

pub(super) fn parse(
    tokens: &[String],
    model: &Model<'_>,
    flaws: Flaws,
    keeps_brackets: bool,
) -> Option<Tree> {
    let mut kept: Vec<&str> = tokens.iter().map(String::as_str).collect();
    if flaws.has(Flaw::BracesIgnored) {
        kept.retain(|token| !matches!(*token, "{" | "}"));
    }
    if flaws.has(Flaw::ParenthesesLost) || flaws.has(Flaw::RightParenthesesLost) {
        lose_parentheses(&mut kept, flaws.has(Flaw::ParenthesesLost));
    }
    let mut parser = Parser { tokens: &kept, model, flaws, keeps_brackets };
    parser.sequence().filter(|_| parser.tokens.is_empty())
}

/// Removes the parentheses around arithmetic that is an operand: any, or only a right one.
fn lose_parentheses(tokens: &mut Vec<&str>, any: bool) {
    let is_operator =
        |token: Option<&&str>| token.is_some_and(|token| matches!(*token, "+" | "-" | "*" | "/" | "%"));
    for open in (0..tokens.len()).rev() {
        let inner = tokens[open + 1..]
            .iter()
            .take_while(|token| is_name(token) || is_number(token) || is_operator(Some(token)));
        let close = open + 1 + inner.count();
        let is_operand =
            is_operator(tokens.get(open.wrapping_sub(1))) || (any && is_operator(tokens.get(close + 1)));
        if tokens[open] == "(" && tokens.get(close) == Some(&")") && is_operand {
            tokens.remove(close);
            tokens.remove(open);
        }
    }
}

struct Parser<'a> {
    tokens: &'a [&'a str],
    model: &'a Model<'a>,
    flaws: Flaws,
    keeps_brackets: bool,
}

impl<'a> Parser<'a> {
    fn has(&self, flaw: Flaw) -> bool {
        self.flaws.has(flaw)
    }

    fn peek(&self) -> &'a str {
        self.tokens.first().unwrap_or(&"")
    }

    fn next(&mut self) -> &'a str {
        self.tokens.split_off_first().unwrap_or(&"")
    }

    fn expect(&mut self, token: &str) -> Option<()> {
        (self.next() == token).then_some(())
    }

    fn bracketed(&mut self, inner: Tree, closer: &str) -> Option<Tree> {
        self.expect(closer).map(|()| if self.keeps_brackets { group(inner) } else { inner })
    }

    fn sequence(&mut self) -> Option<Tree> {
        let mut items = vec![self.statement()?];
        while self.peek() == ";" {
            self.next();
            if matches!(self.peek(), "" | "}" | ")" | "endif" | "endwhile")
                && !self.has(Flaw::NoTrailingSemicolon)
            {
                break;
            }
            items.push(self.statement()?);
        }
        if self.has(Flaw::ThirdStatementDropped) {
            items.truncate(2);
        }
        items.into_iter().rev().reduce(|rest, first| Tree::new("seq", [first, rest]))
    }

    fn body(&mut self, swallows: Option<Flaw>) -> Option<Tree> {
        let is_sequence = match self.model.syntax.closers {
            true => swallows == Some(Flaw::LoopSwallows) || !self.has(Flaw::NoSequenceInBranch),
            false if swallows == Some(Flaw::LoopSwallows) && self.has(Flaw::BodySwallowsAfterBraces) => true,
            false if swallows == Some(Flaw::ElseSwallows) && self.has(Flaw::ElseSwallowsAfterBraces) => true,
            false => swallows.is_some_and(|flaw| self.has(flaw)) && self.peek() != "{",
        };
        if is_sequence { self.sequence() } else { self.statement() }
    }

    fn closer(&mut self, closer: &str) -> Option<()> {
        if self.model.syntax.closers { self.expect(closer) } else { Some(()) }
    }

    fn condition(&mut self) -> Option<Tree> {
        if self.model.expressions { self.statement() } else { self.binary(0).filter(is_boolean) }
    }

    /// In WHILE, any expression but a sequence.
    fn statement(&mut self) -> Option<Tree> {
        deep(|| match (self.peek(), self.tokens.get(1)) {
            (name, Some(&":=")) if is_name(name) => {
                self.tokens = &self.tokens[2..];
                let value = if self.model.expressions {
                    self.statement()
                } else {
                    self.binary(0).filter(|a| !is_boolean(a))
                };
                Some(Tree::named("assign", name, [value?]))
            }
            _ if self.model.expressions => self.binary(0),
            _ => self.compound(),
        })
    }

    fn compound(&mut self) -> Option<Tree> {
        Some(match self.next() {
            "skip" if self.model.expressions => Tree::boolean(false),
            "skip" => Tree::new("skip", []),
            "abort" => Tree::new("abort", []),
            "if" => {
                let (condition, _) = (self.condition()?, self.expect("then")?);
                let (yes, _) = (self.body(None)?, self.expect("else")?);
                let (no, _) = (self.body(Some(Flaw::ElseSwallows))?, self.closer("endif")?);
                Tree::new("if", [condition, yes, no])
            }
            "while" => {
                let condition = match self.model.expressions && !self.model.syntax.closers {
                    true => (self.expect("(")?, self.sequence()?, self.expect(")")?).1,
                    false => (self.condition()?, self.expect("do")?).0,
                };
                let (body, _) = (self.body(Some(Flaw::LoopSwallows))?, self.closer("endwhile")?);
                Tree::new("while", [condition, body])
            }
            "repeat" => Tree::new("repeat", [(self.sequence()?, self.expect("until")?).0, self.condition()?]),
            "{" => self.sequence().and_then(|inner| self.bracketed(inner, "}"))?,
            "(" => self.sequence().and_then(|inner| self.bracketed(inner, ")"))?,
            _ => return None,
        })
    }

    /// How tightly an operator binds, and whether it groups to the right.
    fn binding(&self, kind: &str) -> (u8, bool) {
        let op = BinaryOp::of_kind(kind);
        let is_product = op.is_some_and(BinaryOp::is_multiplicative);
        match op {
            _ if self.model.expressions
                && (self.has(Flaw::FlatRight) || self.model.settings.precedence == Precedence::None) =>
            {
                (4, true)
            }
            None if self.has(Flaw::ConnectivesLevelLeft) || self.has(Flaw::ConnectivesLevelRight) => {
                (1, self.has(Flaw::ConnectivesLevelRight))
            }
            None => (1 + u8::from((kind == "and") != self.has(Flaw::OrTighter)), false),
            Some(op) if op.is_comparison() => (COMPARISON, false),
            Some(_) if self.has(Flaw::FlatLeft) || self.has(Flaw::FlatRight) => {
                (4, self.has(Flaw::FlatRight))
            }
            Some(_) => (
                4 + u8::from(is_product != self.has(Flaw::SumsTighter)),
                self.has(if is_product { Flaw::ProductsRight } else { Flaw::SumsRight }),
            ),
        }
    }

    fn binary(&mut self, weakest: u8) -> Option<Tree> {
        let bracketed = self.peek() == "(";
        let mut left = deep(|| self.operand())?;
        if bracketed
            && weakest <= COMPARISON
            && self.has(Flaw::BracketedComparand)
            && !is_boolean(&left)
            && self.compares_next()
        {
            return None;
        }
        while let Some(&(_, kind)) = OPERATORS.iter().find(|(symbol, _)| *symbol == self.peek()) {
            let (strength, groups_right) = self.binding(kind);
            if strength < weakest {
                break;
            }
            self.next();
            let right = self.binary(strength + u8::from(!groups_right))?;
            let wants_booleans = matches!(kind, "and" | "or");
            let is_sorted = is_boolean(&left) == wants_booleans && is_boolean(&right) == wants_booleans;
            left = Some(Tree::new(kind, [left, right])).filter(|_| is_sorted || self.model.expressions)?;
        }
        Some(left)
    }

    /// Whether the arithmetic that comes next is the left side of a comparison.
    fn compares_next(&self) -> bool {
        let is_arithmetic = |token: &&&str| {
            is_name(token) || is_number(token) || matches!(**token, "+" | "-" | "*" | "/" | "%" | "(" | ")")
        };
        self.tokens
            .iter()
            .find(|token| !is_arithmetic(token))
            .is_some_and(|token| matches!(*token, "=" | "!=" | "<" | "<=" | ">" | ">="))
    }

    fn operand(&mut self) -> Option<Tree> {
        if self.model.expressions && matches!(self.peek(), "if" | "while" | "skip" | "(" | "{") {
            return self.compound();
        }
        Some(match self.next() {
            "true" => Tree::boolean(true),
            "false" => Tree::boolean(false),
            "(" => self.binary(0).and_then(|inner| self.bracketed(inner, ")"))?,
            "-" if !self.model.expressions => Tree::new("negate", [self.operand()?]),
            "!" if self.has(Flaw::NoDoubleNot) && self.peek() == "!" => return None,
            "!" | "not" => {
                Tree::new("not", [self.binary(if self.has(Flaw::NotTooLoose) { 0 } else { COMPARISON })?])
            }
            "and" => Tree::new("and", [self.operand()?, self.operand()?]),
            "or" => Tree::new("or", [self.operand()?, self.operand()?]),
            number if is_number(number) => Tree::named("number", Int::parse(number)?.to_string(), []),
            name if is_name(name) => Tree::named("variable", name, []),
            _ => return None,
        })
    }
}

fn is_boolean(tree: &Tree) -> bool {
    sort(tree) == Sort::Truth
}
