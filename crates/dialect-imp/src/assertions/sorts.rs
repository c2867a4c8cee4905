//! Checking a formula: numbers where numbers belong, conditions where conditions do, and calls that fit their functions.

use rustc_hash::FxHashSet;
use whilst_core::{Diagnostic, Span, deep, nearest};

use super::formulas::{Formula, FormulaId, Formulas, Function};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sort {
    Number,
    Condition,
}

/// `function f(x, y) = a`, before it has been checked.
pub(crate) struct Definition {
    pub(super) name: String,
    /// Where the name is.
    pub(super) span: Span,
    pub(super) parameters: Vec<String>,
    pub(super) body: FormulaId,
}

/// Checks one annotation.
pub(super) struct SortChecker<'a> {
    formulas: &'a mut Formulas,
    built_in: &'a Formulas,
    errors: &'a mut Vec<Diagnostic>,
    /// Present in the body of a function, which may use no other variables.
    parameters: Option<Vec<String>>,
    /// `↔` and chains of comparisons use a part twice, and it is checked only once.
    checked: FxHashSet<FormulaId>,
}

impl<'a> SortChecker<'a> {
    pub(super) fn new(
        formulas: &'a mut Formulas,
        built_in: &'a Formulas,
        errors: &'a mut Vec<Diagnostic>,
    ) -> Self {
        SortChecker { formulas, built_in, errors, parameters: None, checked: FxHashSet::default() }
    }

    /// Checks a function, and makes it known to the annotations that follow.
    pub(super) fn define(mut self, definition: Definition) {
        let Definition { name, span, parameters, body } = definition;
        if self.formulas.functions.iter().any(|earlier| earlier.name == name) {
            self.errors.push(Diagnostic::error("a function of this name is defined already", span));
        }
        let distinct: FxHashSet<&String> = parameters.iter().collect();
        if distinct.len() < parameters.len() {
            self.errors.push(Diagnostic::error("two parameters of this function have one name", span));
        }

        // The function is added before its body is checked, so that it may call itself.
        let sort = self.evident_sort(body, Some(&name)).unwrap_or(Sort::Number);
        self.parameters = Some(parameters.clone());
        self.formulas.functions.push(Function {
            name,
            parameters,
            body,
            is_predicate: sort == Sort::Condition,
        });
        self.expect(body, sort);
    }

    /// Checks a formula and all its parts, in a place where the `wanted` sort belongs.
    pub(super) fn expect(&mut self, id: FormulaId, wanted: Sort) {
        if !self.checked.insert(id) {
            return;
        }
        let formula = self.formulas[id].clone();
        let span = self.formulas.span(id);

        // Where a condition belongs, `T` and `F` are the truth values. Elsewhere they are variables.
        if wanted == Sort::Condition
            && let Formula::Variable(name) = &formula
            && matches!(name.as_str(), "T" | "F")
        {
            self.formulas.replace(id, Formula::Bool(name == "T"));
            return;
        }
        if let Some(error) = self.refusal(&formula, span) {
            self.errors.push(error);
            return;
        }

        if wanted == Sort::Condition
            && let Formula::Variable(_) = formula
            && let Some(placeholders) = &mut self.formulas.condition_names
        {
            placeholders.push(id);
            return;
        }

        for (part, sort) in sorts_of_parts(&formula, wanted) {
            deep(|| self.expect(part, sort));
        }

        // These two have the sort of a part, which has just been checked.
        let takes_sort_of_part = matches!(formula, Formula::If(..) | Formula::Substitute(..));
        if !takes_sort_of_part && self.evident_sort(id, None) != Some(wanted) {
            self.errors.push(wrong_sort(wanted, span));
        }
    }

    /// The functions that may be called. The triple's own come first, so they hide built-in ones.
    fn functions(&self) -> impl Iterator<Item = &Function> {
        self.formulas.functions.iter().chain(&self.built_in.functions)
    }

    fn function(&self, name: &str) -> Option<&Function> {
        self.functions().find(|function| function.name == name)
    }

    /// The sort that a formula has by its outermost construct. That of a call to the function that is
    /// `being_defined` is not known.
    fn evident_sort(&self, id: FormulaId, being_defined: Option<&str>) -> Option<Sort> {
        let sort_of = |part: FormulaId| deep(|| self.evident_sort(part, being_defined));
        let is_condition = match &self.formulas[id] {
            Formula::Number(_) | Formula::Variable(_) | Formula::Negate(_) | Formula::BuiltIn(..) => false,
            Formula::Bool(_) | Formula::Not(_) | Formula::Logic(..) | Formula::Implies(..) => true,
            Formula::Quantified(..) => true,
            Formula::Binary(op, ..) => op.is_comparison(),
            Formula::Call(name, _) if being_defined == Some(name) => return None,
            Formula::Call(name, _) => self.function(name)?.is_predicate,
            &Formula::If(_, yes, no) => return sort_of(yes).or_else(|| sort_of(no)),
            &Formula::Substitute(whole, ..) => return sort_of(whole),
        };
        Some(if is_condition { Sort::Condition } else { Sort::Number })
    }

    /// The error for a formula that cannot stand here, whatever its parts are.
    fn refusal(&self, formula: &Formula, span: Span) -> Option<Diagnostic> {
        match (formula, &self.parameters) {
            (Formula::Variable(name), Some(parameters)) if !parameters.contains(name) => {
                let error = Diagnostic::error(format!("`{name}` is not a parameter of this function"), span);
                Some(error.help("a function cannot see the state: add it to the parameters"))
            }
            (Formula::Quantified(..), Some(_)) => {
                Some(Diagnostic::error("a function cannot have a quantifier", span))
            }
            (Formula::Call(name, arguments), _) => self.refusal_of_call(name, arguments, span),
            _ => None,
        }
    }

    fn refusal_of_call(&self, name: &str, arguments: &[FormulaId], span: Span) -> Option<Diagnostic> {
        let Some(function) = self.function(name) else { return Some(self.unknown_function(name, span)) };
        if function.parameters.len() == arguments.len() {
            return None;
        }
        let heading = format!("{name}({})", function.parameters.join(", "));
        Some(Diagnostic::error(format!("this call does not fit `{heading}`"), span))
    }

    fn unknown_function(&self, name: &str, span: Span) -> Diagnostic {
        let error = Diagnostic::error(format!("there is no function `{name}`"), span);

        // One letter is more likely a factor, as in `n(n + 1)`, than a misspelling.
        let known = self.functions().map(|function| function.name.as_str());
        if name.len() > 1
            && let Some(meant) = nearest(name, known)
        {
            return error.help(format!("did you mean `{meant}`?"));
        }
        error.help(format!(
            "define it before the triple: `function {name}(x) = …`. For a product, write `{name} * (…)`"
        ))
    }
}

/// The parts of a formula, each with the sort that it must have if the whole is to have the `wanted` one.
fn sorts_of_parts(formula: &Formula, wanted: Sort) -> Vec<(FormulaId, Sort)> {
    use Sort::{Condition, Number};
    match *formula {
        Formula::Number(_) | Formula::Bool(_) | Formula::Variable(_) => Vec::new(),
        Formula::Call(_, ref arguments) | Formula::BuiltIn(_, ref arguments) => {
            arguments.iter().map(|&argument| (argument, Number)).collect()
        }
        Formula::Negate(a) => vec![(a, Number)],
        Formula::Binary(_, a1, a2) => vec![(a1, Number), (a2, Number)],
        Formula::Not(p) | Formula::Quantified(_, _, p) => vec![(p, Condition)],
        Formula::Logic(_, p, q) | Formula::Implies(p, q) => vec![(p, Condition), (q, Condition)],
        Formula::If(b, yes, no) => vec![(b, Condition), (yes, wanted), (no, wanted)],
        Formula::Substitute(whole, _, a) => vec![(whole, wanted), (a, Number)],
    }
}

fn wrong_sort(wanted: Sort, span: Span) -> Diagnostic {
    match wanted {
        Sort::Number => Diagnostic::error("expected a number, found a truth value", span),
        Sort::Condition => Diagnostic::error("expected a condition, found a number", span)
            .help("no number is true or false: compare it with something"),
    }
}
