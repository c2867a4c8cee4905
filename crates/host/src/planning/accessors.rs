//! The starter's own functions for making and reading a store, found by their types.

use super::form::Form;
use super::interface::Interface;
use super::purpose::{GETTER, MAKER};
use super::syntax;
use crate::driver::{Call, Step, Term};
use crate::types::{Substitution, Type};

/// The variable that holds a store while it is read.
pub(super) const STORE: &str = "store";

pub(super) enum Getter {
    /// Gives this type for one name.
    Lookup(Call, Type),
    /// Gives a list of this type of pairs.
    Listing(String, Type),
}

/// Whether a student may represent `subject` otherwise than the solution does.
pub(super) fn is_students_choice(interface: &Interface, subject: &Type) -> bool {
    match interface.form(subject) {
        Form::Opaque => true,
        Form::Data(data) => data.is_changed,
        // Where students write the functions of a store, nothing stops them from changing its type.
        _ => {
            syntax::is_store(interface, subject)
                && subject.names().into_iter().any(|name| interface.is_in_students_file(name))
                && named_maker(interface, subject).is_some()
                && getter(interface, subject).is_some()
        }
    }
}

/// A value of type `wanted` whose name says that it is empty, or else the only one that there is.
pub(super) fn maker(interface: &Interface, wanted: &Type) -> Option<Term> {
    let mut makers = makers(interface, wanted);
    if makers.len() == 1 { makers.pop().map(|(_, term)| term) } else { named_maker(interface, wanted) }
}

pub(super) fn named_maker(interface: &Interface, wanted: &Type) -> Option<Term> {
    let mut makers = makers(interface, wanted);
    makers.retain(|(path, _)| MAKER.is_in(path));
    makers.sort_by_key(|(path, _)| !path.to_lowercase().contains("empty"));
    makers.into_iter().next().map(|(_, term)| term)
}

fn makers(interface: &Interface, wanted: &Type) -> Vec<(String, Term)> {
    let mut makers = Vec::new();
    for (path, actual) in interface.values() {
        if fits(&actual, wanted, &mut Substitution::new()) {
            makers.push((path.to_owned(), Term::variable(path)));
        } else if let Form::Function(from, to) = interface.form(&actual)
            && from.same(&Type::UNIT)
            && fits(&to, wanted, &mut Substitution::new())
        {
            let steps = vec![Step::Apply(None, Term::UNIT)];
            let call = Call { function: path.to_owned(), steps, is_action: false };
            makers.push((path.to_owned(), Term::Call(Box::new(call))));
        }
    }
    makers
}

/// An unfinished function has the type `'a`, which fits everything and says nothing.
fn fits(actual: &Type, wanted: &Type, found: &mut Substitution) -> bool {
    !matches!(actual.bare(), Type::Variable(..)) && actual.matches(wanted, found)
}

pub(super) fn getter(interface: &Interface, store: &Type) -> Option<Getter> {
    let getters = interface.values().filter_map(|(path, actual)| {
        let getter =
            lookup(interface, path, &actual, store).or_else(|| listing(interface, path, &actual, store))?;
        Some((path, getter))
    });
    let rank = |(path, getter): &(&str, Getter)| (!GETTER.is_in(path), matches!(getter, Getter::Listing(..)));
    getters.min_by_key(rank).map(|(_, getter)| getter)
}

fn listing(interface: &Interface, path: &str, actual: &Type, store: &Type) -> Option<Getter> {
    let mut found = Substitution::new();
    if let Form::Function(from, to) = interface.form(actual)
        && fits(&from, store, &mut found)
        && let Form::List(item) = interface.form(&to.substitute(&found))
        && syntax::entry(interface, &item).is_some()
    {
        return Some(Getter::Listing(path.to_owned(), item));
    }
    None
}

/// A function of a store and a name, in either order, curried or not.
fn lookup(interface: &Interface, path: &str, actual: &Type, store: &Type) -> Option<Getter> {
    let Type::Function(first, rest) = actual.bare() else {
        return None;
    };
    let (parameters, result, is_curried) = match (first.bare(), rest.bare()) {
        (Type::Tuple(pair), _) if pair.len() == 2 && !first.same(store) => {
            ([&pair[0], &pair[1]], rest, false)
        }
        (_, Type::Function(second, result)) => ([first.as_ref(), second.as_ref()], result, true),
        _ => return None,
    };
    let mut found = Substitution::new();
    let store_at = parameters.iter().position(|parameter| fits(parameter, store, &mut found))?;
    let key = syntax::key(interface, &parameters[1 - store_at].substitute(&found))?;
    let result = result.substitute(&found);
    // These are the results of `mem`, `update` and `remove`.
    let is_no_value = matches!(interface.form(&result), Form::Truth | Form::Function(..) | Form::Foreign(..));
    if is_no_value || result.same(store) || result.same(&Type::UNIT) {
        return None;
    }
    let mut arguments = vec![key.term];
    arguments.insert(store_at, Term::variable(STORE));
    let steps = if is_curried {
        parameters
            .into_iter()
            .zip(arguments)
            .map(|(parameter, argument)| apply(parameter, argument))
            .collect()
    } else {
        vec![Step::Apply(None, Term::Tuple(arguments))]
    };
    Some(Getter::Lookup(Call { function: path.to_owned(), steps, is_action: false }, result))
}

/// Passes `argument`, by the label of `parameter` if it has one.
pub(super) fn apply(parameter: &Type, argument: Term) -> Step {
    match parameter {
        Type::Labelled(label, _) => Step::Apply(Some(label.clone()), argument),
        _ => Step::Apply(None, argument),
    }
}
