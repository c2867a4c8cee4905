//! Recursive descent, as a student writes it.
//!
//! It has its own table of precedence, and does not ask the signature, since most of its flaws are slips in that table.

use whilst_core::signature::{Kind, Sort};
use whilst_core::{Int, Precedence, Tree, deep};

use super::flaws::{Flaw, Flaws};
use super::setup::Model;
use super::tokens::{
    infix, is_arithmetic, is_arithmetic_operator, is_comparison, is_name, is_number, lose_parentheses,
};
use crate::phrase::{assign, binary, conditional, group, sequence, skip, unary, variable, while_loop};

// How tightly operators bind.
const LOOSEST: u8 = 0;
const DISJUNCTION: u8 = 1;
const CONJUNCTION: u8 = 2;
const COMPARISON: u8 = 3;
const SUM: u8 = 4;
const PRODUCT: u8 = 5;

/// Whether brackets leave a node in the tree.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Brackets {
    Kept,
    Dropped,
}

/// Which part of a statement a body is.
#[derive(Clone, Copy)]
enum Body {
    Then,
    Else,
    Loop,
}

pub(super) fn parse(tokens: &[String], model: &Model<'_>, flaws: Flaws, brackets: Brackets) -> Option<Tree> {
    let mut kept: Vec<&str> = tokens.iter().map(String::as_str).collect();
    if flaws.has(Flaw::BracesIgnored) {
        kept.retain(|token| !matches!(*token, "{" | "}"));
    }
    if flaws.has(Flaw::ParenthesesLost) {
        lose_parentheses(&mut kept, |before, after| {
            is_arithmetic_operator(before) || is_arithmetic_operator(after)
        });
    } else if flaws.has(Flaw::RightParenthesesLost) {
        lose_parentheses(&mut kept, |before, _| is_arithmetic_operator(before));
    }

    let mut parser = Parser { tokens: &kept, model, flaws, brackets };
    let program = parser.sequence()?;
    parser.tokens.is_empty().then_some(program)
}

struct Parser<'a> {
    /// Those that are left.
    tokens: &'a [&'a str],
    model: &'a Model<'a>,
    flaws: Flaws,
    brackets: Brackets,
}

impl<'a> Parser<'a> {
    fn sequence(&mut self) -> Option<Tree> {
        let mut items = vec![self.statement()?];
        while self.peek() == ";" {
            self.next();
            let is_trailing = matches!(self.peek(), "" | "}" | ")" | "endif" | "endwhile");
            if is_trailing && !self.has(Flaw::NoTrailingSemicolon) {
                break;
            }
            items.push(self.statement()?);
        }
        if self.has(Flaw::ThirdStatementDropped) {
            items.truncate(2);
        }
        Some(sequence(items))
    }

    /// In WHILE, any expression but a sequence.
    fn statement(&mut self) -> Option<Tree> {
        deep(|| match *self.tokens {
            [name, ":=", ref rest @ ..] if is_name(name) => {
                self.tokens = rest;
                Some(assign(name, self.assigned_value()?))
            }
            _ if self.model.has_values() => self.expression(LOOSEST),
            _ => self.compound(),
        })
    }

    fn assigned_value(&mut self) -> Option<Tree> {
        if self.model.has_values() {
            return self.statement();
        }
        self.expression(LOOSEST).filter(|value| !self.is_boolean(value))
    }

    fn condition(&mut self) -> Option<Tree> {
        if self.model.has_values() {
            return self.statement();
        }
        self.expression(LOOSEST).filter(|test| self.is_boolean(test))
    }

    /// A statement that starts with a keyword or a bracket.
    fn compound(&mut self) -> Option<Tree> {
        match self.next() {
            "skip" if self.model.has_values() => Some(Tree::boolean(false)),
            "skip" => Some(skip()),
            "abort" => Some(Tree::of(Kind::Abort, [])),
            "if" => self.rest_of_if(),
            "while" => self.rest_of_while(),
            "repeat" => {
                let body = self.sequence()?;
                self.expect("until")?;
                Some(binary(Kind::Repeat, body, self.condition()?))
            }
            "{" => self.sequence().and_then(|inner| self.close_bracket(inner, "}")),
            "(" => self.sequence().and_then(|inner| self.close_bracket(inner, ")")),
            _ => None,
        }
    }

    fn rest_of_if(&mut self) -> Option<Tree> {
        let test = self.condition()?;
        self.expect("then")?;
        let then = self.body(Body::Then)?;
        self.expect("else")?;
        let otherwise = self.body(Body::Else)?;
        self.closer("endif")?;
        Some(conditional(test, then, otherwise))
    }

    fn rest_of_while(&mut self) -> Option<Tree> {
        let test;
        if self.model.has_values() && !self.model.syntax.closers {
            self.expect("(")?;
            test = self.sequence()?;
            self.expect(")")?;
        } else {
            test = self.condition()?;
            self.expect("do")?;
        }
        let body = self.body(Body::Loop)?;
        self.closer("endwhile")?;
        Some(while_loop(test, body))
    }

    fn body(&mut self, body: Body) -> Option<Tree> {
        if self.takes_sequence(body) { self.sequence() } else { self.statement() }
    }

    /// Whether a body goes on past a `;`. It should just if it ends with a closer.
    fn takes_sequence(&self, body: Body) -> bool {
        if self.model.syntax.closers {
            return matches!(body, Body::Loop) || !self.has(Flaw::NoSequenceInBranch);
        }
        let has_braces = self.peek() == "{";
        match body {
            Body::Then => false,
            Body::Else => {
                self.has(Flaw::ElseSwallowsAfterBraces) || (self.has(Flaw::ElseSwallows) && !has_braces)
            }
            Body::Loop => {
                self.has(Flaw::BodySwallowsAfterBraces) || (self.has(Flaw::LoopSwallows) && !has_braces)
            }
        }
    }

    /// An expression whose operators bind at least as tightly as `weakest`.
    fn expression(&mut self, weakest: u8) -> Option<Tree> {
        let is_bracketed = self.peek() == "(";
        let mut left = deep(|| self.operand())?;

        // This parser takes a `(` at the start of a condition to open a condition, and so fails on `(1 + 2) < 3`.
        let is_bracketed_comparand = is_bracketed && weakest <= COMPARISON && !self.is_boolean(&left);
        if is_bracketed_comparand && self.has(Flaw::BracketedComparand) && self.compares_next() {
            return None;
        }

        while let Some(kind) = infix(self.peek()) {
            let strength = self.strength(kind);
            if strength < weakest {
                break;
            }
            self.next();
            let right = self.expression(if self.groups_right(kind) { strength } else { strength + 1 })?;

            let wants_booleans = kind.connective().is_some();
            let fits = |operand: &Tree| self.is_boolean(operand) == wants_booleans;
            if !(self.model.has_values() || (fits(&left) && fits(&right))) {
                return None;
            }
            left = binary(kind, left, right);
        }
        Some(left)
    }

    /// How tightly an operator binds.
    fn strength(&self, kind: Kind) -> u8 {
        let has_one_connective_level =
            self.has(Flaw::ConnectivesLevelLeft) || self.has(Flaw::ConnectivesLevelRight);
        match kind {
            _ if self.has_no_precedence() => SUM,
            Kind::And | Kind::Or if has_one_connective_level => DISJUNCTION,
            Kind::And if self.has(Flaw::OrTighter) => DISJUNCTION,
            Kind::Or if self.has(Flaw::OrTighter) => CONJUNCTION,
            Kind::And => CONJUNCTION,
            Kind::Or => DISJUNCTION,

            _ if Kind::COMPARISONS.contains(&kind) => COMPARISON,

            _ if self.has(Flaw::FlatLeft) || self.has(Flaw::FlatRight) => SUM,
            Kind::Add | Kind::Subtract if self.has(Flaw::SumsTighter) => PRODUCT,
            _ if self.has(Flaw::SumsTighter) => SUM,
            Kind::Add | Kind::Subtract => SUM,
            _ => PRODUCT,
        }
    }

    fn groups_right(&self, kind: Kind) -> bool {
        match kind {
            _ if self.has_no_precedence() => true,
            Kind::And | Kind::Or => self.has(Flaw::ConnectivesLevelRight),
            _ if Kind::COMPARISONS.contains(&kind) => false,
            _ if self.has(Flaw::FlatRight) => true,
            _ if self.has(Flaw::FlatLeft) => false,
            Kind::Add | Kind::Subtract => self.has(Flaw::SumsRight),
            _ => self.has(Flaw::ProductsRight),
        }
    }

    /// Whether all operators, comparisons too, are on one level and group to the right.
    fn has_no_precedence(&self) -> bool {
        self.model.has_values()
            && (self.has(Flaw::FlatRight) || self.model.settings.precedence == Precedence::None)
    }

    /// Whether the arithmetic that comes next is the left side of a comparison.
    fn compares_next(&self) -> bool {
        let after = self.tokens.iter().find(|token| !is_arithmetic(token) && !matches!(**token, "(" | ")"));
        after.is_some_and(|token| is_comparison(token))
    }

    fn operand(&mut self) -> Option<Tree> {
        if self.model.has_values() && matches!(self.peek(), "if" | "while" | "skip" | "(" | "{") {
            return self.compound();
        }
        Some(match self.next() {
            "true" => Tree::boolean(true),
            "false" => Tree::boolean(false),
            "(" => self.expression(LOOSEST).and_then(|inner| self.close_bracket(inner, ")"))?,
            "-" if !self.model.has_values() => unary(Kind::Negate, self.operand()?),
            "!" if self.has(Flaw::NoDoubleNot) && self.peek() == "!" => return None,
            "!" | "not" if self.has(Flaw::NotTooLoose) => unary(Kind::Not, self.expression(LOOSEST)?),
            "!" | "not" => unary(Kind::Not, self.expression(COMPARISON)?),
            "and" => binary(Kind::And, self.operand()?, self.operand()?),
            "or" => binary(Kind::Or, self.operand()?, self.operand()?),
            numeral if is_number(numeral) => {
                Tree::labelled(Kind::Number, Int::parse(numeral)?.to_string(), [])
            }
            name if is_name(name) => variable(name),
            _ => return None,
        })
    }

    fn is_boolean(&self, tree: &Tree) -> bool {
        self.model.signature.sort(tree) == Some(Sort::Truth)
    }

    fn has(&self, flaw: Flaw) -> bool {
        self.flaws.has(flaw)
    }

    /// The next token, which is empty at the end.
    fn peek(&self) -> &'a str {
        self.tokens.first().unwrap_or(&"")
    }

    fn next(&mut self) -> &'a str {
        self.tokens.split_off_first().unwrap_or(&"")
    }

    fn expect(&mut self, token: &str) -> Option<()> {
        if self.next() == token { Some(()) } else { None }
    }

    fn closer(&mut self, closer: &str) -> Option<()> {
        if self.model.syntax.closers { self.expect(closer) } else { Some(()) }
    }

    fn close_bracket(&mut self, inner: Tree, bracket: &str) -> Option<Tree> {
        self.expect(bracket)?;
        Some(if self.brackets == Brackets::Kept { group(inner) } else { inner })
    }
}
