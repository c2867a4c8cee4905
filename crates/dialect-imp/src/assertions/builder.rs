//! Building formulas as `grammars/assertion.lalrpop` recognises them, and translating their sugar.

use whilst_core::{BinaryOp, Connective, Diagnostic, Int, ParseOptions, Span};
use whilst_syntax::{Literals, spelling};

use super::formulas::{Formula, FormulaId, Formulas};
use super::sorts::Definition;

/// What the grammar makes of one annotation.
pub(crate) enum Content {
    Formula(FormulaId),
    Function(Definition),
}

/// One or more comparisons in a row, such as `0 ≤ i < n`.
pub(crate) struct Chain {
    pub(super) formula: FormulaId,
    /// The next comparison of the chain starts with this operand.
    last_operand: FormulaId,
}

/// The formulas of a text so far.
pub(crate) struct Builder<'s> {
    source: &'s str,
    options: &'s ParseOptions,
    pub(super) formulas: Formulas,
    pub(super) literals: Literals,
    pub(super) errors: Vec<Diagnostic>,
}

impl<'s> Builder<'s> {
    pub(super) fn new(source: &'s str, options: &'s ParseOptions) -> Self {
        Builder {
            source,
            options,
            formulas: Formulas::default(),
            literals: Literals::default(),
            errors: Vec::new(),
        }
    }

    pub(super) fn add(&mut self, formula: Formula, start: u32, end: u32) -> FormulaId {
        self.formulas.add(formula, Span::new(start, end))
    }

    /// The name that the source has at `word`.
    pub(super) fn name(&self, word: Span) -> String {
        spelling(word.text(self.source)).into_owned()
    }

    /// `function f(x, y) = a`, by the places of its names.
    pub(super) fn function(&self, word: Span, parameters: Vec<Span>, body: FormulaId) -> Content {
        let parameters = parameters.into_iter().map(|parameter| self.name(parameter)).collect();
        Content::Function(Definition { name: self.name(word), span: word, parameters, body })
    }

    pub(super) fn number(&mut self, start: u32, end: u32) -> FormulaId {
        let number = self.literals.numeral(self.source, Span::new(start, end), self.options);
        self.add(Formula::Number(number), start, end)
    }

    /// As in a program, `-3` is a constant, and `-(3)` and `--3` are operations.
    pub(super) fn negation(&mut self, a: FormulaId, start: u32, end: u32) -> FormulaId {
        let has_brackets = self.formulas.span(a).end != end;
        match &self.formulas[a] {
            Formula::Number(n) if !has_brackets && !n.is_negative() => {
                let negative = -n;
                if let Some(error) = Literals::refusal(&negative, Span::new(start, end), self.options) {
                    self.errors.push(error);
                }
                self.add(Formula::Number(negative), start, end)
            }
            _ => self.add(Formula::Negate(a), start, end),
        }
    }

    /// `a²` is `pow(a, 2)`, and `a³` is `pow(a, 3)`.
    pub(super) fn raised(&mut self, a: FormulaId, start: u32, digit: Span) -> FormulaId {
        let exponent = if digit.text(self.source) == "²" { Int::from(2) } else { Int::from(3) };
        let exponent = self.formulas.add(Formula::Number(exponent), digit);
        self.add(Formula::BuiltIn("pow", vec![a, exponent]), start, digit.end)
    }

    /// The first comparison of a chain.
    pub(super) fn comparison(&mut self, a1: FormulaId, op: BinaryOp, a2: FormulaId, span: Span) -> Chain {
        let formula = self.formulas.add(Formula::Binary(op, a1, a2), span);
        Chain { formula, last_operand: a2 }
    }

    /// One more comparison in a chain: `0 ≤ i < n` is `0 ≤ i ∧ i < n`.
    pub(super) fn longer_chain(&mut self, chain: Chain, op: BinaryOp, a: FormulaId, span: Span) -> Chain {
        let last_span = self.formulas.span(chain.last_operand).to(span);
        let last = self.formulas.add(Formula::Binary(op, chain.last_operand, a), last_span);
        let formula = self.formulas.add(Formula::Logic(Connective::And, chain.formula, last), span);
        Chain { formula, last_operand: a }
    }

    /// `p ↔ q` is `(p → q) ∧ (q → p)`.
    pub(super) fn equivalence(&mut self, p: FormulaId, q: FormulaId) -> FormulaId {
        let span = self.formulas.span(p).to(self.formulas.span(q));
        let forth = self.formulas.add(Formula::Implies(p, q), span);
        let back = self.formulas.add(Formula::Implies(q, p), span);
        self.formulas.add(Formula::Logic(Connective::And, forth, back), span)
    }
}
