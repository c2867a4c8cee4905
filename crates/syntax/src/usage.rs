//! Warnings about how a program uses its variables.
//!
//! The While languages declare no variables, so a misspelt name is no error: it is just another variable.
//! These warnings catch the likely cases.

use rustc_hash::FxHashMap;
use whilst_core::{Action, Advice, Diagnostic, Keywords, Name, Names, ParseOptions, Span, Unset, nearest};

use crate::attempt::Attempt;
use crate::errors::foreign_words;
use crate::style::Style;

/// Enough of one kind of warning to make the point.
const MOST_WARNINGS: usize = 10;

/// A shorter name is near to almost any other, so nothing is suggested for it.
const SHORTEST_MISSPELLING: usize = 3;

/// Statements of other languages that are one word, or one word and an operand.
const FOREIGN_STATEMENTS: &[&str] = &["break", "continue", "print", "read", "return"];

#[derive(Clone, Copy)]
struct Variable {
    name: Name,
    /// Where it first occurs.
    first: Span,
    is_assigned: bool,
}

impl Variable {
    /// Whether the program or the initial store gives it a value anywhere.
    fn gets_value(&self, names: &Names, options: &ParseOptions) -> bool {
        self.is_assigned || options.given.contains(names.text(self.name))
    }
}

/// Where each variable of a program first occurs, and whether it is ever assigned.
#[derive(Default)]
pub struct Usage(Vec<Option<Variable>>);

impl Usage {
    /// Notes that `name` is read at `span`, or assigned or declared there.
    pub fn note(&mut self, name: Name, span: Span, assigned: bool) {
        if self.0.len() <= name.index() {
            self.0.resize(name.index() + 1, None);
        }
        let variable = self.0[name.index()].get_or_insert(Variable { name, first: span, is_assigned: false });
        variable.first = variable.first.min(span);
        variable.is_assigned |= assigned;
    }

    /// Forgets what was noted of `name`.
    pub fn forget(&mut self, name: Name) {
        if let Some(variable) = self.0.get_mut(name.index()) {
            *variable = None;
        }
    }

    /// The errors for statements of other languages, which a language of expressions would take for variables.
    pub fn foreign_statements(&self, names: &Names, options: &ParseOptions) -> Vec<Diagnostic> {
        let mut errors = Vec::new();
        for variable in self.0.iter().flatten() {
            let word = names.text(variable.name);
            if FOREIGN_STATEMENTS.contains(&word)
                && !variable.gets_value(names, options)
                && let Some(error) =
                    foreign_words::error(word, variable.first, Style::Expressions, Attempt::First)
            {
                errors.push(error);
            }
        }
        errors
    }

    /// Names that differ only in case, and variables that never get a value.
    pub fn warnings(&self, names: &Names, options: &ParseOptions) -> Vec<Diagnostic> {
        let mut variables: Vec<Variable> = self.0.iter().flatten().copied().collect();
        variables.sort_by_key(|variable| variable.first);

        let mut warnings = case_clashes(&variables, names, options);
        let gets_value = |variable: &&Variable| variable.gets_value(names, options);
        for variable in variables.iter().filter(|variable| !gets_value(variable)).take(MOST_WARNINGS) {
            let with_values = variables.iter().filter(gets_value).map(|other| names.text(other.name));
            warnings.push(never_assigned(names.text(variable.name), variable.first, with_values, options));
        }
        warnings
    }
}

/// The first way in which a name was written, in whatever letter case.
#[derive(Clone, Copy)]
struct FirstSpelling<'a> {
    text: &'a str,
    /// None for a name that only the initial store has.
    place: Option<Span>,
}

/// A warning for each variable such as `total` that comes after a `Total`.
fn case_clashes(variables: &[Variable], names: &Names, options: &ParseOptions) -> Vec<Diagnostic> {
    let has_capital = |text: &str| text.chars().any(char::is_uppercase);
    let may_clash = variables.iter().any(|variable| has_capital(names.text(variable.name)))
        || options.given.iter().any(|given| has_capital(given));
    if !may_clash {
        return Vec::new();
    }

    let mut by_lower_case: FxHashMap<String, FirstSpelling<'_>> = FxHashMap::default();
    for given in &options.given {
        if names.find(given).is_none() {
            by_lower_case.insert(given.to_lowercase(), FirstSpelling { text: given, place: None });
        }
    }

    let mut warnings = Vec::new();
    for variable in variables {
        let text = names.text(variable.name);
        let spelling = FirstSpelling { text, place: Some(variable.first) };
        let first = *by_lower_case.entry(text.to_lowercase()).or_insert(spelling);
        if first.text != text {
            warnings.push(case_clash(text, variable.first, first));
        }
        if warnings.len() == MOST_WARNINGS {
            break;
        }
    }
    warnings
}

fn case_clash(text: &str, span: Span, first: FirstSpelling<'_>) -> Diagnostic {
    let other = first.text;
    let warning = Diagnostic::warning(format!("`{text}` and `{other}` differ only in case"), span)
        .help("if they are meant to be one, spell them alike")
        .fix(span, other);
    match first.place {
        Some(place) => warning
            .label(format!("this is another variable than `{other}`"))
            .related(place, format!("`{other}` is used here")),
        None => warning.label(format!("the input is `{other}`, which is another variable")),
    }
}

/// The warning for a variable `x` that is only read. It may be a misspelling of one of those `with_values`.
fn never_assigned<'n>(
    x: &str,
    span: Span,
    with_values: impl Iterator<Item = &'n str>,
    options: &ParseOptions,
) -> Diagnostic {
    let effect = match options.settings.unset {
        Unset::Zero => "it reads as 0",
        Unset::Stuck => "reading it gets stuck",
    };
    let warning =
        Diagnostic::warning(format!("`{x}` is read but never given or assigned"), span).label(effect);

    let is_input_word = x.eq_ignore_ascii_case("read") || x.eq_ignore_ascii_case("input");
    if is_input_word && options.settings.keywords == Keywords::All {
        let advice = Advice::new(format!("if it is to take input, write `{x}()`, or say so: "));
        return warning.advise(advice.action(Action::setting("input-words", "true")));
    }

    let give_value = Action::variable(x, "1");
    if x.chars().count() >= SHORTEST_MISSPELLING
        && let Some(meant) = nearest(x, with_values)
    {
        let advice = Advice::new(format!("did you mean `{meant}`? If not, give it a value: "));
        return warning.advise(advice.action(give_value)).fix(span, meant);
    }
    warning.advise(Advice::new("assign it first, or give it a value: ").action(give_value))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The warnings for a program that assigns some variables, and then reads others.
    fn warnings(assigned: &[&str], read: &[&str]) -> Vec<Diagnostic> {
        let mut names = Names::default();
        let mut usage = Usage::default();
        for (position, text) in (0..).zip([assigned, read].concat()) {
            usage.note(names.intern(text), Span::new(position, position + 1), assigned.contains(&text));
        }
        usage.warnings(&names, &ParseOptions::default())
    }

    #[test]
    fn a_misspelt_variable_gets_a_fix_and_the_action_that_gives_it_a_value() {
        let [warning] = &warnings(&["count"], &["cuont"])[..] else { panic!("not one warning") };
        assert_eq!(warning.fix.as_ref().unwrap().replacement, "count");
        let actions: Vec<&Action> = warning.advice.as_ref().unwrap().actions().collect();
        assert_eq!(actions, [&Action::variable("cuont", "1")]);
    }

    #[test]
    fn names_that_differ_in_case_clash() {
        let [warning] = &warnings(&["Total", "total"], &[])[..] else { panic!("not one warning") };
        assert_eq!(warning.message, "`total` and `Total` differ only in case");
        assert!(warnings(&["Total", "n"], &["n"]).is_empty());
    }
}
