//! Types, in one form for both languages.

use std::collections::BTreeMap;
use std::fmt;

/// What both languages' lists are called.
pub(crate) const LIST: &str = "list";

/// What type variables stand for.
pub(crate) type Substitution = BTreeMap<String, Type>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Type {
    /// A type's name with its arguments. Once it is resolved, the name is the whole path, such as `Ast.com`.
    Named(String, Vec<Type>),
    /// A variable, with arguments in Haskell's `m a`.
    Variable(String, Vec<Type>),
    /// With no parts, this is the unit type.
    Tuple(Vec<Type>),
    Function(Box<Type>, Box<Type>),
    /// A type with a name that tells what it is for: that of a synonym, a field or a parameter.
    Called(String, Box<Type>),
    /// A parameter that OCaml passes by its label.
    Labelled(String, Box<Type>),
    /// Not annotated, or not understood.
    Unknown,
}

impl Type {
    pub(crate) const UNIT: Type = Type::Tuple(Vec::new());

    pub(crate) fn named(name: &str) -> Type {
        Type::Named(name.to_owned(), Vec::new())
    }

    pub(crate) fn function(from: Type, to: Type) -> Type {
        Type::Function(Box::new(from), Box::new(to))
    }

    pub(crate) fn called(self, name: &str) -> Type {
        Type::Called(name.to_owned(), Box::new(self))
    }

    /// A tuple, unless there is just one part.
    pub(crate) fn tuple(mut parts: Vec<Type>) -> Type {
        if parts.len() == 1 { parts.remove(0) } else { Type::Tuple(parts) }
    }

    /// This type with further arguments.
    pub(crate) fn applied(self, more: Vec<Type>) -> Type {
        match self {
            _ if more.is_empty() => self,
            Type::Named(name, arguments) => Type::Named(name, [arguments, more].concat()),
            Type::Variable(name, arguments) => Type::Variable(name, [arguments, more].concat()),
            Type::Called(_, inner) => inner.applied(more),
            _ => Type::Unknown,
        }
    }

    /// Without the names around it.
    pub(crate) fn bare(&self) -> &Type {
        match self {
            Type::Called(_, inner) | Type::Labelled(_, inner) => inner.bare(),
            _ => self,
        }
    }

    /// All that it is called, from the outside in.
    pub(crate) fn names(&self) -> Vec<&str> {
        match self {
            Type::Called(name, inner) | Type::Labelled(name, inner) => {
                [vec![name.as_str()], inner.names()].concat()
            }
            Type::Named(name, _) => vec![name],
            _ => Vec::new(),
        }
    }

    pub(crate) fn children(&self) -> Vec<&Type> {
        match self {
            Type::Named(_, parts) | Type::Variable(_, parts) | Type::Tuple(parts) => parts.iter().collect(),
            Type::Function(from, to) => vec![from, to],
            Type::Called(_, inner) | Type::Labelled(_, inner) => vec![inner],
            Type::Unknown => Vec::new(),
        }
    }

    /// This type with each of its children changed.
    pub(crate) fn map(&self, mut change: impl FnMut(&Type) -> Type) -> Type {
        match self {
            Type::Named(name, parts) => Type::Named(name.clone(), parts.iter().map(change).collect()),
            Type::Variable(name, parts) => Type::Variable(name.clone(), parts.iter().map(change).collect()),
            Type::Tuple(parts) => Type::Tuple(parts.iter().map(change).collect()),
            Type::Function(from, to) => Type::function(change(from), change(to)),
            Type::Called(name, inner) => change(inner).called(name),
            Type::Labelled(label, inner) => Type::Labelled(label.clone(), Box::new(change(inner))),
            Type::Unknown => Type::Unknown,
        }
    }

    pub(crate) fn size(&self) -> usize {
        1 + self.children().into_iter().map(Type::size).sum::<usize>()
    }

    pub(crate) fn substitute(&self, substitution: &Substitution) -> Type {
        match self.map(|child| child.substitute(substitution)) {
            Type::Variable(name, arguments) => match substitution.get(&name) {
                Some(meaning) => meaning.clone().applied(arguments),
                None => Type::Variable(name, arguments),
            },
            other => other,
        }
    }

    /// Whether `actual` is an instance of this type. What the variables must stand for is added to `found`.
    pub(crate) fn matches(&self, actual: &Type, found: &mut Substitution) -> bool {
        let (pattern, bare) = (self.bare(), actual.bare());
        let heads_agree = match (pattern, bare) {
            (Type::Variable(name, _), _) => {
                found.entry(name.clone()).or_insert_with(|| actual.clone());
                return true;
            }
            (Type::Named(one, _), Type::Named(other, _)) => one == other,
            (Type::Tuple(_), Type::Tuple(_)) | (Type::Function(..), Type::Function(..)) => true,
            _ => false,
        };
        let (patterns, actuals) = (pattern.children(), bare.children());
        heads_agree
            && patterns.len() == actuals.len()
            && patterns.iter().zip(actuals).all(|(pattern, actual)| pattern.matches(actual, found))
    }

    /// Whether the two are one type, whatever they are called.
    pub(crate) fn same(&self, other: &Type) -> bool {
        self.anonymous() == other.anonymous()
    }

    pub(crate) fn anonymous(&self) -> Type {
        match self.bare() {
            Type::Variable(..) => Type::Variable(String::new(), Vec::new()),
            bare => bare.map(Type::anonymous),
        }
    }
}

/// `Ast.com` is `com` in the module `Ast`.
pub(crate) fn split_path(path: &str) -> (&str, &str) {
    path.rsplit_once('.').unwrap_or(("", path))
}

pub(crate) fn last_name(path: &str) -> &str {
    split_path(path).1
}

pub(crate) fn join_path(module: &str, name: &str) -> String {
    if module.is_empty() { name.to_owned() } else { format!("{module}.{name}") }
}

/// For messages, and for comparing the types of two programs: `list(tuple(string int))`.
impl fmt::Display for Type {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let head = match self.bare() {
            Type::Named(name, _) | Type::Variable(name, _) => last_name(name),
            Type::Tuple(parts) if parts.is_empty() => "unit",
            Type::Tuple(_) => "tuple",
            Type::Function(..) => "function",
            _ => "_",
        };
        let parts: Vec<String> = self.bare().children().iter().map(ToString::to_string).collect();
        if parts.is_empty() { write!(out, "{head}") } else { write!(out, "{head}({})", parts.join(" ")) }
    }
}
