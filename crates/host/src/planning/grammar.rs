//! How the programs of a type are read, and which constructors have to be left out.

use super::accessors;
use super::form::{Form, foreign_value};
use super::interface::{Interface, MOST_TYPES};
use super::purpose::{ADDRESS, POSITION};
use super::syntax::DEEPEST_WRAPPER;
use crate::driver::{Grammar, Production, Reader, Sort, Term};
use crate::error::HostError;
use crate::types::{Type, last_name};

/// Why a part cannot be built.
enum Obstacle {
    Unreadable(HostError),
    Unsupported(Type),
}

struct Builder<'a> {
    interface: &'a Interface<'a>,
    /// The types with constructors that have been met, and their names.
    met: Vec<(Type, String)>,
}

/// The grammar of `program`, and a remark for each constructor that is left out.
pub(crate) fn grammar(interface: &Interface, program: &Type) -> Result<(Grammar, Vec<String>), HostError> {
    let refuse = |reason| HostError::NoPrograms { program: program.to_string(), reason };
    let mut builder = Builder { interface, met: Vec::new() };
    let reader = builder.reader(program, DEEPEST_WRAPPER).map_err(|obstacle| match obstacle {
        Obstacle::Unreadable(error) => error,
        Obstacle::Unsupported(part) => refuse(format!("a driver cannot make a `{}`", name_of(&part))),
    })?;
    let mut sorts = Vec::new();
    let mut remarks = Vec::new();
    while let Some((subject, name)) = builder.met.get(sorts.len()).cloned() {
        sorts.push(builder.sort(&subject, name, &mut remarks)?);
    }
    let finite = finite_sorts(&sorts);
    if !is_finite(&reader, &finite) {
        return Err(refuse("each of its constructors needs a part that a driver cannot make".to_owned()));
    }
    for sort in &mut sorts {
        sort.productions.retain(|production| {
            let is_kept = production.parts.iter().all(|part| only_uses(part, &finite));
            if !is_kept && finite.contains(&sort.name) {
                remarks
                    .push(format!("`{}` is left out: a driver cannot make its parts.", production.head.name));
            }
            is_kept
        });
    }
    Ok((Grammar { sorts: reachable(&reader, sorts), program: reader }, remarks))
}

pub(super) fn name_of(subject: &Type) -> String {
    let declared = subject.names().into_iter().find(|name| name.contains('.'));
    declared.map_or_else(|| subject.to_string(), str::to_owned)
}

impl Builder<'_> {
    fn sort(&mut self, subject: &Type, name: String, remarks: &mut Vec<String>) -> Result<Sort, HostError> {
        let mut sort = Sort { name, annotation: None, productions: Vec::new() };
        let Form::Data(data) = self.interface.form(subject) else {
            return Ok(sort);
        };
        sort.annotation = data.annotation;
        for alternative in data.alternatives {
            match self.readers(&alternative.parts, DEEPEST_WRAPPER) {
                Ok(parts) => sort.productions.push(Production {
                    head: alternative.head,
                    parts,
                    described: alternative.parts.iter().map(ToString::to_string).collect(),
                }),
                Err(Obstacle::Unreadable(error)) => return Err(error),
                Err(Obstacle::Unsupported(part)) => remarks.push(format!(
                    "`{}` is left out: a driver cannot make a `{}`.",
                    alternative.head.name,
                    name_of(&part)
                )),
            }
        }
        Ok(sort)
    }

    fn readers(&mut self, parts: &[Type], depth: usize) -> Result<Vec<Reader>, Obstacle> {
        parts.iter().map(|part| self.reader(part, depth)).collect()
    }

    fn reader(&mut self, subject: &Type, depth: usize) -> Result<Reader, Obstacle> {
        let unsupported = || Obstacle::Unsupported(subject.clone());
        let depth = depth.checked_sub(1).ok_or_else(unsupported)?;
        let form = self.interface.form(subject);
        // A string or a number that is called a location may be what the course has for a variable.
        let may_be_variable = matches!(form, Form::Text | Form::Letter)
            || (matches!(form, Form::Number(_)) && ADDRESS.ends_name_of(subject));
        if POSITION.ends_name_of(subject)
            && !may_be_variable
            && let Some(position) = self.position(subject, DEEPEST_WRAPPER)
        {
            return Ok(Reader::Constant(position));
        }
        Ok(match form {
            Form::Number(width) => Reader::Number(width),
            Form::Truth => Reader::Truth,
            Form::Text => Reader::Text,
            Form::Letter => Reader::Letter,
            Form::Free => Reader::Constant(Term::UNIT),
            Form::Tuple(parts) if parts.is_empty() => Reader::Constant(Term::UNIT),
            Form::Tuple(parts) => Reader::Tuple(self.readers(&parts, depth)?),
            Form::List(item) => Reader::List(Box::new(self.reader(&item, depth)?)),
            Form::Data(data) => match data.alternatives.as_slice() {
                [record] if record.head.name.is_empty() && record.head.is_added => return Err(unsupported()),
                [record] if record.head.name.is_empty() => {
                    Reader::Record(record.head.clone(), self.readers(&record.parts, depth)?)
                }
                _ => Reader::Sort(self.sort_name(subject).ok_or_else(unsupported)?),
            },
            Form::Unreadable(error) => return Err(Obstacle::Unreadable(error)),
            _ => return Err(unsupported()),
        })
    }

    /// `exp`, or `exp option` for a type with an argument. A number tells apart types of the same name.
    fn sort_name(&mut self, subject: &Type) -> Option<String> {
        if let Some((_, name)) = self.met.iter().find(|(met, _)| met.same(subject)) {
            return Some(name.clone());
        }
        if self.met.len() == MOST_TYPES {
            return None;
        }
        let mut name = spelled(subject);
        if self.met.iter().any(|(_, taken)| *taken == name) {
            name = format!("{name}{}", self.met.len());
        }
        self.met.push((subject.clone(), name.clone()));
        Some(name)
    }

    /// Some position. A type that can hold syntax is none, whatever it is called.
    fn position(&self, subject: &Type, depth: usize) -> Option<Term> {
        let depth = depth.checked_sub(1)?;
        let all = |parts: &[Type]| parts.iter().map(|part| self.position(part, depth)).collect::<Option<_>>();
        match self.interface.form(subject) {
            Form::Number(width) => Some(Term::Number(1, width)),
            Form::Text => Some(Term::EmptyText),
            Form::Truth => Some(Term::False),
            Form::Free => Some(Term::UNIT),
            Form::Tuple(parts) => all(&parts).map(Term::Tuple),
            Form::Data(data) if !self.interface.reach(subject).iter().any(|part| self.is_recursive(part)) => {
                let first = data.alternatives.into_iter().find(|alternative| !alternative.head.is_added)?;
                Some(Term::Construct(first.head, all(&first.parts)?))
            }
            Form::Foreign(name, _) => foreign_value(&name),
            Form::Opaque => accessors::maker(self.interface, subject),
            _ => None,
        }
    }

    fn is_recursive(&self, subject: &Type) -> bool {
        self.interface.reach(subject).iter().any(|part| part.same(subject))
    }
}

/// A type's name with those of its arguments, in the order of its language. Annotations are left out.
fn spelled(subject: &Type) -> String {
    let Type::Named(path, arguments) = subject.bare() else {
        return subject.to_string();
    };
    let name = last_name(path.strip_suffix(".t").unwrap_or(path));
    let is_annotation = |argument: &&Type| {
        matches!(argument.bare(), Type::Variable(..))
            || argument.same(&Type::UNIT)
            || POSITION.ends_name_of(argument)
    };
    let mut words: Vec<String> = arguments.iter().filter(|each| !is_annotation(each)).map(spelled).collect();
    let is_haskell = last_name(path).starts_with(char::is_uppercase);
    words.insert(if is_haskell { 0 } else { words.len() }, name.to_owned());
    words.join(" ")
}

/// The sorts that have some finite value.
fn finite_sorts(sorts: &[Sort]) -> Vec<String> {
    let mut finite = Vec::new();
    loop {
        let ends = |production: &Production| production.parts.iter().all(|part| is_finite(part, &finite));
        let next =
            sorts.iter().find(|sort| !finite.contains(&sort.name) && sort.productions.iter().any(ends));
        match next {
            Some(sort) => finite.push(sort.name.clone()),
            None => return finite,
        }
    }
}

fn is_finite(reader: &Reader, finite: &[String]) -> bool {
    match reader {
        Reader::Sort(name) => finite.contains(name),
        Reader::Tuple(parts) | Reader::Record(_, parts) => parts.iter().all(|part| is_finite(part, finite)),
        _ => true,
    }
}

fn only_uses(reader: &Reader, allowed: &[String]) -> bool {
    sorts_in(reader).into_iter().all(|name| allowed.contains(name))
}

fn sorts_in(reader: &Reader) -> Vec<&String> {
    match reader {
        Reader::Sort(name) => vec![name],
        Reader::List(item) => sorts_in(item),
        Reader::Tuple(parts) | Reader::Record(_, parts) => parts.iter().flat_map(sorts_in).collect(),
        _ => Vec::new(),
    }
}

/// Those of `sorts` that a program can hold.
fn reachable(program: &Reader, mut sorts: Vec<Sort>) -> Vec<Sort> {
    let mut kept = Vec::new();
    let mut wanted: Vec<String> = sorts_in(program).into_iter().cloned().collect();
    while let Some(at) = sorts.iter().position(|sort| wanted.contains(&sort.name)) {
        let sort = sorts.remove(at);
        let parts = sort.productions.iter().flat_map(|production| &production.parts);
        wanted.extend(parts.flat_map(sorts_in).cloned());
        kept.push(sort);
    }
    kept
}
