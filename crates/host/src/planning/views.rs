//! How each value is shown. What a right student may do differently is hidden.

use super::accessors::{self, STORE};
use super::form::{Alternative, Data, Form};
use super::grammar::name_of;
use super::interface::{Interface, MOST_TYPES};
use super::purpose::{ADDRESS, ERROR, FUEL, MEMORY, OUTPUT, POSITION};
use super::syntax;
use crate::driver::{Call, Case, Entries, Grammar, Head, Printer, Step, Term, View};
use crate::types::Type;

/// How many types may stand inside each other before the rest is hidden.
const DEEPEST_VIEW: usize = 16;

/// Where in a result a value stands.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Place {
    /// Inside an error, strings are wording.
    pub(super) in_error: bool,
    pub(super) depth: usize,
}

impl Place {
    pub(super) const IN_ERROR: Place = Place { in_error: true, depth: 0 };
}

pub(super) struct Views<'a> {
    pub(super) interface: &'a Interface<'a>,
    grammar: &'a Grammar,
    /// The type of each printer, and whether it is for use inside an error.
    printed: Vec<(Type, bool)>,
    pub(super) printers: Vec<Printer>,
    /// What is not compared, in the plural.
    pub(super) hidden: Vec<String>,
    pub(super) shows_store: bool,
}

impl<'a> Views<'a> {
    pub(super) fn new(interface: &'a Interface, grammar: &'a Grammar) -> Views<'a> {
        Views {
            interface,
            grammar,
            printed: Vec::new(),
            printers: Vec::new(),
            hidden: Vec::new(),
            shows_store: false,
        }
    }

    pub(super) fn view(&mut self, subject: &Type, place: Place) -> View {
        if place.depth > DEEPEST_VIEW {
            return View::Hidden;
        }
        let in_error = ERROR.is_in_name_of(subject) || (place.in_error && !OUTPUT.ends_name_of(subject));
        let place = Place { in_error, depth: place.depth + 1 };
        let form = self.interface.form(subject);
        if let Some(what) = self.uncompared(subject, &form, place) {
            return self.hide(what);
        }
        if accessors::is_students_choice(self.interface, subject)
            && let Some(view) = self.through_getter(subject, place)
        {
            return view;
        }
        match form {
            Form::Number(width) => View::Number(width),
            Form::Truth => View::Truth,
            Form::Text => View::Text,
            Form::Letter => View::Letter,
            Form::Buffer => View::Buffer,
            Form::Tuple(parts) => View::Parts(Box::new(self.case(None, &parts, place))),
            Form::List(item) => match syntax::entry(self.interface, &item) {
                Some((key, value)) if !OUTPUT.ends_name_of(subject) => {
                    self.store(Entries::Pairs, key, &value, place)
                }
                _ if MEMORY.ends_name_of(subject) || self.is_cell(&item) => self.hide("memory by location"),
                _ => View::List(Box::new(self.view(&item, place))),
            },
            Form::Array(item) => View::Array(Box::new(self.view(&item, place))),
            Form::Queue(item) => View::Queue(Box::new(self.view(&item, place))),
            Form::Cell(content) => View::Cell(Box::new(self.view(&content, place))),
            Form::Map { module, key, value } => self.map(Entries::Map(module), &key, &value, place),
            Form::Table { key, value } => self.map(Entries::Table, &key, &value, place),
            Form::Function(from, to) => match syntax::key(self.interface, &from) {
                Some(key) => {
                    let steps = vec![Step::Apply(None, key.term)];
                    let lookup = Call { function: STORE.to_owned(), steps, is_action: false };
                    self.probed(lookup, &to, accessors::named_maker(self.interface, subject).is_some(), place)
                }
                None => self.hide("functions"),
            },
            Form::Data(data) => self.data(subject, data, place),
            Form::Free => View::Hidden,
            _ => self.hide(&format!("values of `{}`", name_of(subject))),
        }
    }

    fn uncompared(&self, subject: &Type, form: &Form, place: Place) -> Option<&'static str> {
        match form {
            Form::Text if place.in_error => Some("the wording of errors"),
            Form::Text | Form::Letter => None,
            Form::Number(_) if FUEL.ends_name_of(subject) => Some("fuel"),
            _ if ADDRESS.ends_name_of(subject) => Some("locations"),
            _ if POSITION.ends_name_of(subject) => Some("positions"),
            _ => None,
        }
    }

    pub(super) fn hide(&mut self, what: &str) -> View {
        if !self.hidden.iter().any(|hidden| hidden == what) {
            self.hidden.push(what.to_owned());
        }
        View::Hidden
    }

    fn data(&mut self, subject: &Type, data: Data, place: Place) -> View {
        if self.is_syntax(subject) {
            return self.hide("syntax inside values");
        }
        let place = Place { in_error: place.in_error || self.is_optional_text(&data), ..place };
        let key = (subject.anonymous(), place.in_error);
        if let Some(at) = self.printed.iter().position(|printed| *printed == key) {
            return View::Printer(self.printers[at].name.clone());
        }

        let known: Vec<Alternative> =
            data.alternatives.into_iter().filter(|each| self.is_known(&each.head)).collect();
        if known.is_empty() || self.printers.len() > MOST_TYPES {
            return self.hide(&format!("values of `{}`", name_of(subject)));
        }
        let at = self.printers.len();
        let mut name = subject.to_string();
        if self.printers.iter().any(|printer| printer.name == name) {
            name = format!("{name}{at}");
        }
        // A student may add constructors, and a module may keep some to itself.
        let is_open = !known[0].head.name.is_empty() && !known[0].head.module.is_empty();
        self.printed.push(key);
        self.printers.push(Printer {
            name: name.clone(),
            annotation: data.annotation,
            cases: Vec::new(),
            is_open,
        });
        self.printers[at].cases =
            known.iter().map(|each| self.case(Some(&each.head), &each.parts, place)).collect();
        View::Printer(name)
    }

    fn is_optional_text(&self, data: &Data) -> bool {
        data.alternatives.iter().any(|Alternative { head, parts }| {
            matches!(head.name.as_str(), "Just" | "Some")
                && matches!(parts.as_slice(), [only] if matches!(self.interface.form(only), Form::Text))
        })
    }

    /// A constructor that students add can be recognised only if it is part of the syntax.
    fn is_known(&self, head: &Head) -> bool {
        let mut productions = self.grammar.sorts.iter().flat_map(|sort| &sort.productions);
        !head.is_added || productions.any(|production| production.head == *head)
    }

    fn is_syntax(&self, subject: &Type) -> bool {
        let Type::Named(path, _) = subject.bare() else {
            return false;
        };
        let mut annotations = self.grammar.sorts.iter().filter_map(|sort| sort.annotation.as_ref());
        let contents = syntax::contents(self.interface, subject);
        annotations.any(|sort| sort.path == *path) && contents.has_syntax && !contents.has_state
    }

    /// A constructor with its parts, or a tuple.
    pub(super) fn case(&mut self, head: Option<&Head>, parts: &[Type], place: Place) -> Case {
        let label = head.map(|head| head.name.clone()).filter(|name| !name.is_empty());
        let is_error = label.as_ref().is_some_and(|name| ERROR.is_in(name));
        let place = Place { in_error: place.in_error || is_error, ..place };
        let build = |parts| match head {
            Some(head) => Term::Construct(head.clone(), parts),
            None => Term::Tuple(parts),
        };
        // How much of its environment a closure keeps is the student's business.
        if label.is_some() && parts.iter().any(|part| self.is_syntax(part)) {
            let hidden = (Term::UNIT, self.hide("syntax inside values"));
            return Case { pattern: build(vec![Term::Wildcard; parts.len()]), label, parts: vec![hidden] };
        }
        let variables: Vec<Term> = (0..parts.len()).map(part_variable).collect();
        let beside: Vec<(Term, Type)> = variables.iter().cloned().zip(parts.to_vec()).collect();
        let mut shown = Vec::new();
        let mut at = 0;
        while at < parts.len() {
            if let Some(store) = self.side_by_side(&parts[at..], place) {
                let zipped = Term::Zip(Box::new(variables[at].clone()), Box::new(variables[at + 1].clone()));
                shown.push((zipped, store));
                at += 2;
            } else {
                let located = self.through_memory(&parts[at], &beside, place);
                shown.push((variables[at].clone(), located.unwrap_or_else(|| self.view(&parts[at], place))));
                at += 1;
            }
        }
        Case { pattern: build(variables), label, parts: shown }
    }
}

/// `a`, `b`, `c` and so on.
pub(super) fn part_variable(index: usize) -> Term {
    Term::Variable(crate::driver::part_name(index))
}
