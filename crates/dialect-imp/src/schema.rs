//! One side of a law: a text in which some names stand for any statement or expression.
//!
//! In `if b then S else S`, both `b` and `S` are such placeholders. Where a name stands tells its sort, except that
//! a placeholder for a number looks like a variable. So the caller lists those.

use std::collections::{BTreeMap, BTreeSet};

use whilst_core::{ParseError, ParseOptions, Span};
use whilst_syntax::Form;

use crate::assertions::{Formula, Formulas};
use crate::forms::Triple;
use crate::parse::{ParsedText, parse};
use crate::program::ImpProgram;
use crate::tree::{Expr, Phrase, Stmt};

/// What a text or a placeholder is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[allow(missing_docs)]
pub enum Sort {
    Statement,
    Condition,
    Number,
}

/// A statement or an expression with placeholders.
#[derive(Debug)]
pub struct Schema {
    /// What the whole is.
    pub sort: Sort,
    /// Here a placeholder is a call or a variable. An expression is stored, as in [`Expression`](crate::Expression).
    pub program: ImpProgram,
    /// Each place where a placeholder stands, with its name and sort.
    pub placeholders: BTreeMap<Span, (String, Sort)>,
    /// The names that are assigned or declared, or read as numbers.
    pub other_names: BTreeSet<String>,
    source: String,
}

/// The form in which a text of this sort is parsed.
fn form(sort: Sort) -> Form {
    match sort {
        Sort::Statement => Form::Program,
        Sort::Condition => Form::Condition,
        Sort::Number => Form::Expression,
    }
}

impl Schema {
    /// Reads a text of some `sort`, in which the names in `numbers` stand for arithmetic expressions.
    pub fn parse(
        source: &str,
        sort: Sort,
        numbers: &BTreeSet<String>,
        options: &ParseOptions,
    ) -> Result<Schema, ParseError> {
        let mut with_placeholders = options.clone();
        with_placeholders.placeholders = true;
        let parsed = parse(form(sort), source, &with_placeholders)?;

        // The value of a condition is stored by an `if`.
        let is_condition = matches!(parsed.ast[parsed.root], Stmt::If(..));
        if sort == Sort::Number && is_condition {
            return Err(ParseError::Invalid(Vec::new()));
        }

        let (placeholders, other_names) = sorted(occurrences(&parsed, source, numbers));
        let program = ImpProgram::new(parsed, options);
        Ok(Schema { sort, program, placeholders, other_names, source: source.to_owned() })
    }

    /// The program that has a text in place of each placeholder.
    pub fn instance(&self, texts: &BTreeMap<String, String>) -> Option<ImpProgram> {
        let source = filled(&self.source, &self.placeholders, texts)?;

        // The texts may need the parser's second attempt, even if the schema did not.
        let mut options = self.program.options().clone();
        options.first_attempt_only = false;
        let parsed = parse(form(self.sort), &source, &options).ok()?;
        Some(ImpProgram::new(parsed, &options))
    }
}

/// A Hoare triple with placeholders, as in `{P[a/x]} x := a {P}`. An assertion's placeholder has the sort of a condition.
#[doc(hidden)]
#[derive(Debug)]
pub struct TripleSchema {
    /// Here a placeholder is a call or a variable.
    pub triple: Triple,
    /// Each place where a placeholder stands, with its name and sort.
    pub placeholders: Placeholders,
    /// The names that are assigned, declared or bound, or read as numbers.
    pub other_names: BTreeSet<String>,
    source: String,
    options: ParseOptions,
}

type Placeholders = BTreeMap<Span, (String, Sort)>;

impl TripleSchema {
    /// Reads a triple in which the names in `numbers` stand for arithmetic expressions.
    pub fn parse(
        source: &str,
        numbers: &BTreeSet<String>,
        options: &ParseOptions,
    ) -> Result<TripleSchema, ParseError> {
        let mut with_placeholders = options.clone();
        with_placeholders.placeholders = true;
        let parsed = parse(Form::Triple, source, &with_placeholders)?;
        let mut all = occurrences(&parsed, source, numbers);
        let triple = Triple::of_program(parsed, source, &with_placeholders)?;
        all.extend(occurrences_in_assertions(&triple.specification.formulas, numbers));

        let (placeholders, other_names) = sorted(all);
        let mut options = options.clone();
        options.first_attempt_only = false;
        Ok(TripleSchema { triple, placeholders, other_names, source: source.to_owned(), options })
    }

    /// The triple that has a text in place of each placeholder.
    pub fn instance(&self, texts: &BTreeMap<String, String>) -> Option<Triple> {
        Triple::parse(&filled(&self.source, &self.placeholders, texts)?, &self.options).ok()
    }

    /// Whether an assertion has a quantifier or a substitution.
    pub fn binds_variables(&self) -> bool {
        let mut formulas = self.triple.specification.formulas.all();
        formulas.any(|(formula, _)| matches!(formula, Formula::Quantified(..) | Formula::Substitute(..)))
    }
}

/// The `source` with a text in place of each placeholder.
fn filled(source: &str, placeholders: &Placeholders, texts: &BTreeMap<String, String>) -> Option<String> {
    // Going backwards keeps the spans of the earlier placeholders right.
    let mut source = source.to_owned();
    for (span, (name, _)) in placeholders.iter().rev() {
        source.replace_range(span.range(), &format!("({})", texts.get(name)?));
    }
    Some(source)
}

/// The placeholders, and the other names.
fn sorted(occurrences: Vec<Occurrence>) -> (Placeholders, BTreeSet<String>) {
    let mut placeholders = BTreeMap::new();
    let mut other_names = BTreeSet::new();
    for Occurrence { name, span, sort } in occurrences {
        if let Some(sort) = sort {
            placeholders.insert(span, (name, sort));
        } else {
            other_names.insert(name);
        }
    }
    (placeholders, other_names)
}

fn occurrences_in_assertions(formulas: &Formulas, numbers: &BTreeSet<String>) -> Vec<Occurrence> {
    let conditions: BTreeSet<Span> =
        formulas.condition_names.iter().flatten().map(|&b| formulas.span(b)).collect();
    let mut found = Vec::new();
    for (formula, span) in formulas.all() {
        let (name, sort) = match formula {
            Formula::Variable(name) if conditions.contains(span) => (name, Some(Sort::Condition)),
            Formula::Variable(name) if numbers.contains(name) => (name, Some(Sort::Number)),
            Formula::Variable(name) | Formula::Quantified(_, name, _) | Formula::Substitute(_, name, _) => {
                (name, None)
            }
            _ => continue,
        };
        found.push(Occurrence { name: name.clone(), span: *span, sort });
    }
    for parameter in formulas.functions.iter().flat_map(|function| &function.parameters) {
        found.push(Occurrence { name: parameter.clone(), span: Span::default(), sort: None });
    }
    found
}

/// A name in the text of a schema.
struct Occurrence {
    name: String,
    /// Where the phrase is that has the name.
    span: Span,
    /// Present if the name is a placeholder.
    sort: Option<Sort>,
}

fn occurrences(parsed: &ParsedText, source: &str, numbers: &BTreeSet<String>) -> Vec<Occurrence> {
    let ast = &parsed.ast;
    let conditions: BTreeSet<Span> = parsed.conditions.iter().map(|&b| ast.expr_span(b)).collect();

    let mut found = Vec::new();
    for phrase in ast.walk(Phrase::Stmt(parsed.root)) {
        let name = match phrase {
            Phrase::Stmt(id) if let Some(name) = ast[id].written().name => name,
            Phrase::Expr(id) if let Expr::Variable(x) = ast[id] => x,
            _ => continue,
        };
        let name = ast.names().text(name).to_owned();
        let span = ast.span(phrase);

        let sort = match phrase {
            // A name on its own is parsed as a call. A real call has the word `call` too.
            Phrase::Stmt(id)
                if matches!(ast[id], Stmt::Call(_)) && whilst_syntax::is_name(span.text(source)) =>
            {
                Some(Sort::Statement)
            }
            Phrase::Expr(_) if conditions.contains(&span) => Some(Sort::Condition),
            Phrase::Expr(_) if numbers.contains(&name) => Some(Sort::Number),
            _ => None,
        };
        found.push(Occurrence { name, span, sort });
    }
    found
}
