//! Writing terms in SMT-LIB.
//!
//! Variables go by number, so no name from a program ever reaches the solver. Each subterm is written once and named
//! by a `let`, so a script is no longer than the shared form of its terms. `x < x + 1` becomes
//!
//! ```text
//! (let ((t3 value0)) (let ((t4 1)) (let ((t5 (+ t3 t4))) (let ((t6 (< t3 t5))) t6))))
//! ```

use std::collections::BTreeMap;

use whilst_core::{BinaryOp, Division, Numbers, Value, deep};

use super::formula::{Formulas, Quantifiers};
use super::term::{Node, Term};
use crate::Obstacle;
use crate::code::Var;

/// What is under a quantifier is written again for each one, so nesting can make a script very long.
const MOST_BYTES: usize = 200 << 20;

// SMT-LIB's `div` and `mod` are Euclidean: the remainder is never negative. That is floor division
// when the divisor is positive, and truncation when the dividend is not negative.
const FLOOR: &str = "\
(define-fun quotient ((a Int) (b Int)) Int (ite (> b 0) (div a b) (div (- a) (- b))))
(define-fun remainder ((a Int) (b Int)) Int (ite (> b 0) (mod a b) (- (mod (- a) (- b)))))
";
const TRUNCATE: &str = "\
(define-fun quotient ((a Int) (b Int)) Int (ite (>= a 0) (div a b) (- (div (- a) b))))
(define-fun remainder ((a Int) (b Int)) Int (ite (>= a 0) (mod a b) (- (mod (- a) b))))
";

// Subtraction on the integers, and on the naturals, where it stops at 0.
const MINUS: &str = "(define-fun difference ((a Int) (b Int)) Int (- a b))\n";
const MONUS: &str = "(define-fun difference ((a Int) (b Int)) Int (ite (< a b) 0 (- a b)))\n";

const INT: &str = "Int";
const BOOL: &str = "Bool";

/// A constant in the sense of SMT-LIB: a name whose value the solver may choose.
pub(super) struct Constant {
    pub(super) name: String,
    sort: &'static str,
}

/// Commands for the solver, which declare what they use.
pub(super) struct Script<'a> {
    formulas: &'a Formulas,
    text: String,
    /// The constant for each initial value and each arbitrary number.
    pub(super) constants: BTreeMap<Term, Constant>,
}

impl<'a> Script<'a> {
    /// A script that sets some `options`, defines the operators, and declares the functions in some `terms`.
    pub(super) fn new(formulas: &'a Formulas, options: &str, terms: impl IntoIterator<Item = Term>) -> Self {
        let mut text = options.to_owned();
        text += if formulas.settings.division == Division::Floor { FLOOR } else { TRUNCATE };
        text += if formulas.settings.numbers == Numbers::Naturals { MONUS } else { MINUS };

        let mut constants = BTreeMap::new();
        let mut arities = BTreeMap::new();
        for term in formulas.subterms(terms, Quantifiers::Enter) {
            let node = formulas.node(term);
            if let Some(constant) = constant_for(node) {
                constants.insert(term, constant);
            } else if let Node::Apply(symbol, arguments) = node {
                arities.insert(*symbol, arguments.len());
            }
        }
        for (symbol, arity) in arities {
            let sort = if symbol.is_predicate() { BOOL } else { INT };
            text += &format!("(declare-fun {} ({}) {sort})\n", symbol.name(), "Int ".repeat(arity));
        }
        Script { formulas, text, constants }
    }

    pub(super) fn into_text(self) -> String {
        self.text
    }

    pub(super) fn command(&mut self, command: &str) {
        self.text += command;
        self.text += "\n";
    }

    /// Lets the solver choose the constants.
    pub(super) fn declare_constants(&mut self) {
        for constant in self.constants.values() {
            self.text += &format!("(declare-const {} {})\n", constant.name, constant.sort);
            if let Some(bound) = self.lower_bound(constant) {
                self.text += &format!("(assert {bound})\n");
            }
        }
    }

    pub(super) fn assert(&mut self, p: Term) -> Result<(), Obstacle> {
        let p = self.expression(p)?;
        self.command(&format!("(assert {p})"));
        Ok(())
    }

    /// Asserts that the `conclusion` follows from the `premises`, for all values of the constants in them.
    pub(super) fn assert_clause(&mut self, premises: &[Term], conclusion: Term) -> Result<(), Obstacle> {
        // Neither list may be empty.
        let mut variables = "(unused Int)".to_owned();
        let mut conjuncts = "true".to_owned();

        let terms = premises.iter().copied().chain([conclusion]);
        for term in self.formulas.subterms(terms, Quantifiers::Enter) {
            let Some(constant) = self.constants.get(&term) else { continue };
            variables += &format!("({} {})", constant.name, constant.sort);
            if let Some(bound) = self.lower_bound(constant) {
                conjuncts += &bound;
            }
        }
        for &premise in premises {
            conjuncts += " ";
            conjuncts += &self.expression(premise)?;
        }

        let conclusion = self.expression(conclusion)?;
        self.command(&format!("(assert (forall ({variables}) (=> (and {conjuncts}) {conclusion})))"));
        Ok(())
    }

    /// SMT-LIB has no sort of natural numbers, so they are integers with this bound.
    fn lower_bound(&self, constant: &Constant) -> Option<String> {
        if self.formulas.settings.numbers == Numbers::Naturals && constant.sort == INT {
            Some(format!("(>= {} 0)", constant.name))
        } else {
            None
        }
    }

    /// A term, with a `let` for each of its subterms.
    fn expression(&self, root: Term) -> Result<String, Obstacle> {
        let subterms = self.formulas.subterms([root], Quantifiers::Skip);
        let mut lets = String::new();
        for &term in &subterms {
            lets += &format!("(let ((t{} {}))\n", term.0, self.definition(term)?);
            if self.text.len() + lets.len() > MOST_BYTES || self.formulas.is_too_large() {
                return Err(Obstacle::TooLarge);
            }
        }
        let closing_brackets = ")".repeat(subterms.len());
        Ok(format!("{lets}t{}{closing_brackets}", root.0))
    }

    /// A term, in which each operand is the name that an earlier `let` has given it.
    fn definition(&self, term: Term) -> Result<String, Obstacle> {
        Ok(match self.formulas.node(term) {
            Node::Constant(Value::Int(n)) if n.is_negative() => format!("(- {})", -n),
            Node::Constant(value) => value.to_string(),
            Node::Initial(_) | Node::IsSet(_) | Node::Chosen(_) => self.constants[&term].name.clone(),
            Node::Operation(op, a, b) => format!("({} t{} t{})", operator_name(*op), a.0, b.0),
            Node::Not(p) => format!("(not t{})", p.0),
            Node::And(p, q) => format!("(and t{} t{})", p.0, q.0),
            Node::If(p, yes, no) => format!("(ite t{} t{} t{})", p.0, yes.0, no.0),
            Node::Apply(symbol, arguments) if arguments.is_empty() => symbol.name(),
            Node::Apply(symbol, arguments) => {
                let arguments: Vec<String> = arguments.iter().map(|a| format!("t{}", a.0)).collect();
                format!("({} {})", symbol.name(), arguments.join(" "))
            }
            Node::ForAll(chosen, p) => {
                let bound = &self.constants[chosen];
                let range = self.lower_bound(bound).unwrap_or_else(|| "true".to_owned());
                let body = deep(|| self.expression(*p))?;
                format!("(forall (({} {})) (=> {range} {body}))", bound.name, bound.sort)
            }
        })
    }
}

fn constant_for(node: &Node) -> Option<Constant> {
    match *node {
        Node::Initial(x) => Some(Constant { name: initial_value_name(x), sort: INT }),
        Node::IsSet(Var(x)) => Some(Constant { name: format!("set{x}"), sort: BOOL }),
        Node::Chosen(number) => Some(Constant { name: format!("chosen{number}"), sort: INT }),
        _ => None,
    }
}

pub(super) fn initial_value_name(Var(x): Var) -> String {
    format!("value{x}")
}

fn operator_name(op: BinaryOp) -> &'static str {
    match op {
        BinaryOp::Add => "+",
        BinaryOp::Subtract => "difference",
        BinaryOp::Multiply => "*",
        BinaryOp::Divide => "quotient",
        BinaryOp::Remainder => "remainder",
        BinaryOp::Equal => "=",
        BinaryOp::NotEqual => "distinct",
        BinaryOp::Less => "<",
        BinaryOp::LessOrEqual => "<=",
        BinaryOp::Greater => ">",
        BinaryOp::GreaterOrEqual => ">=",
    }
}
