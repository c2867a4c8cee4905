//! Telling syntax from stores and values, and finding the program among a function's parameters.

use super::form::Form;
use super::interface::Interface;
use super::purpose::{POSITION, PROGRAM, SEMANTIC};
use crate::driver::{Case, Term, View};
use crate::types::Type;

/// How many wrappers, such as tuples and records, are looked into.
pub(super) const DEEPEST_WRAPPER: usize = 8;
/// The variable that holds a name while a store is read.
pub(super) const NAME: &str = "name";

/// What a type is made of. A configuration has both.
#[derive(Clone, Copy, Default)]
pub(super) struct Contents {
    pub(super) has_syntax: bool,
    pub(super) has_state: bool,
}

/// A type that serves as the name of a variable.
pub(super) struct Key {
    /// The key for the string in the variable [`NAME`].
    pub(super) term: Term,
    pub(super) view: View,
}

pub(super) fn contents(interface: &Interface, subject: &Type) -> Contents {
    contents_within(interface, subject, DEEPEST_WRAPPER)
}

fn contents_within(interface: &Interface, subject: &Type, depth: usize) -> Contents {
    const STATE: Contents = Contents { has_syntax: false, has_state: true };
    if depth == 0 || POSITION.ends_name_of(subject) {
        return Contents::default();
    }
    let form = interface.form(subject);
    match &form {
        Form::Data(_) if interface.reach(subject).iter().any(|part| part.same(subject)) => {
            let is_semantic = SEMANTIC.ends_name_of(subject.bare());
            return Contents { has_syntax: !is_semantic, has_state: is_semantic };
        }
        // It may be syntax, and if so the instructor should hear that it cannot be read.
        Form::Unreadable(_) => return Contents { has_syntax: true, has_state: false },
        Form::List(item) if matches!(interface.form(item), Form::Number(_)) => return STATE,
        Form::List(item) => {
            if let Some((_, value)) = entry(interface, item)
                && !contents_within(interface, &value, depth - 1).has_syntax
            {
                return STATE;
            }
        }
        Form::Function(..) | Form::Map { .. } | Form::Table { .. } | Form::Cell(_) | Form::Opaque => {
            return STATE;
        }
        _ => {}
    }
    let mut whole = Contents::default();
    for part in form.parts() {
        let part = contents_within(interface, &part, depth - 1);
        whole.has_syntax |= part.has_syntax;
        whole.has_state |= part.has_state;
    }
    whole
}

/// The type of the programs that a function takes. Of a command and a list of declarations, it is the command.
pub(super) fn program_of(interface: &Interface, function: &Type) -> Option<Type> {
    let mut found = Vec::new();
    let mut rest = function.clone();
    while let Form::Function(parameter, result) = interface.form(&rest) {
        collect_syntax(interface, &parameter, DEEPEST_WRAPPER, &mut found);
        rest = result;
    }
    let weight = |program: &Type| {
        let is_list = matches!(interface.form(program), Form::List(_));
        (!is_list, interface.reach(program).len())
    };
    found.into_iter().rev().max_by_key(weight)
}

fn collect_syntax(interface: &Interface, subject: &Type, depth: usize, found: &mut Vec<Type>) {
    let Contents { has_syntax, has_state } = contents(interface, subject);
    if !has_syntax || depth == 0 {
        return;
    }
    let form = interface.form(subject);
    let is_tuple = matches!(form, Form::Tuple(_));
    if PROGRAM.ends_name_of(subject) || !(has_state || is_tuple) {
        found.push(subject.clone());
    } else if matches!(form, Form::Tuple(_) | Form::Data(_)) {
        for part in form.parts() {
            collect_syntax(interface, &part, depth - 1, found);
        }
    }
}

/// Strings and characters are names, and so is a constructor that only wraps one.
pub(super) fn key(interface: &Interface, subject: &Type) -> Option<Key> {
    let plain = |subject: &Type| match interface.form(subject) {
        Form::Text => Some(Key { term: Term::variable(NAME), view: View::Text }),
        Form::Letter => Some(Key { term: Term::Initial(Box::new(Term::variable(NAME))), view: View::Letter }),
        _ => None,
    };
    let Form::Data(data) = interface.form(subject) else {
        return plain(subject);
    };
    let [only] = data.alternatives.as_slice() else {
        return None;
    };
    let inner = plain(only.parts.first().filter(|_| only.parts.len() == 1 && !data.is_changed)?)?;
    let case = Case {
        pattern: Term::Construct(only.head.clone(), vec![Term::variable(NAME)]),
        label: None,
        parts: vec![(Term::variable(NAME), inner.view)],
    };
    Some(Key {
        term: Term::Construct(only.head.clone(), vec![inner.term]),
        view: View::Parts(Box::new(case)),
    })
}

/// The name and the value of an association list's item.
pub(super) fn entry(interface: &Interface, item: &Type) -> Option<(Key, Type)> {
    match interface.form(item) {
        Form::Tuple(parts) if parts.len() == 2 => Some((key(interface, &parts[0])?, parts[1].clone())),
        _ => None,
    }
}

/// Whether it is visibly a map from names to something.
pub(super) fn is_store(interface: &Interface, subject: &Type) -> bool {
    match interface.form(subject) {
        Form::List(item) => entry(interface, &item).is_some(),
        Form::Function(name, _) | Form::Map { key: name, .. } | Form::Table { key: name, .. } => {
            key(interface, &name).is_some()
        }
        _ => false,
    }
}
