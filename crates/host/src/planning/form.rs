//! What kind of thing a type is, as far as a driver can tell.

use crate::driver::{Annotation, Head, Term, Width};
use crate::error::HostError;
use crate::types::{LIST, Type, split_path};

pub(super) enum Form {
    Number(Width),
    Truth,
    Text,
    Letter,
    Tuple(Vec<Type>),
    List(Type),
    Array(Type),
    Queue(Type),
    Function(Type, Type),
    Map {
        module: String,
        key: Type,
        value: Type,
    },
    Table {
        key: Type,
        value: Type,
    },
    Cell(Type),
    Buffer,
    Data(Data),
    /// Abstract, or for each student to choose.
    Opaque,
    /// A type variable: anything will do.
    Free,
    /// A type of some library, with its arguments.
    Foreign(String, Vec<Type>),
    Unreadable(HostError),
    Unknown,
}

/// A type with constructors, or a record.
pub(super) struct Data {
    pub(super) alternatives: Vec<Alternative>,
    pub(super) annotation: Option<Annotation>,
    /// The solution declares it otherwise than the starter does.
    pub(super) is_changed: bool,

    pub(super) is_mutable: bool,
}

pub(super) struct Alternative {
    pub(super) head: Head,
    pub(super) parts: Vec<Type>,
}

impl Form {
    /// The types that a value of this form holds directly.
    pub(super) fn parts(self) -> Vec<Type> {
        match self {
            Form::Tuple(parts) => parts,
            Form::List(item) | Form::Array(item) | Form::Queue(item) | Form::Cell(item) => vec![item],
            Form::Map { value, .. } | Form::Table { value, .. } => vec![value],
            Form::Data(data) => data.alternatives.into_iter().flat_map(|each| each.parts).collect(),
            _ => Vec::new(),
        }
    }
}

/// The form of a type that no file of the course declares.
pub(super) fn built_in(name: &str, arguments: &[Type]) -> Form {
    match (name, arguments) {
        ("int" | "Int.t" | "Int" | "Integer" | "Int64" | "Int32" | "Natural" | "Word", []) => {
            Form::Number(None)
        }
        ("int64" | "Int64.t", []) => Form::Number(Some("Int64")),
        ("int32" | "Int32.t", []) => Form::Number(Some("Int32")),
        ("bool" | "Bool.t" | "Bool", []) => Form::Truth,
        ("string" | "String.t" | "String", []) => Form::Text,
        ("char" | "Char.t" | "Char", []) => Form::Letter,
        (LIST, [item]) if *item.bare() == Type::named("Char") => Form::Text,
        (LIST | "List.t", [item]) => Form::List(item.clone()),
        ("array", [item]) => Form::Array(item.clone()),
        ("Queue.t", [item]) => Form::Queue(item.clone()),
        ("ref" | "IORef", [content]) => Form::Cell(content.clone()),
        ("Buffer.t", []) => Form::Buffer,
        ("Hashtbl.t", [key, value]) => Form::Table { key: key.clone(), value: value.clone() },
        ("Map", [key, value]) => map("Data.Map", key.clone(), value),
        ("IntMap", [value]) => map("Data.IntMap", Type::named("Int"), value),
        ("Map.Make(String).t", [value]) => map(split_path(name).0, Type::named("string"), value),
        ("Map.Make(Char).t", [value]) => map(split_path(name).0, Type::named("char"), value),
        ("Map.Make(Int).t", [value]) => map(split_path(name).0, Type::named("int"), value),
        _ => Form::Foreign(name.to_owned(), arguments.to_vec()),
    }
}

pub(super) fn map(module: &str, key: Type, value: &Type) -> Form {
    Form::Map { module: module.to_owned(), key, value: value.clone() }
}

/// A value of a library's type, where there is an obvious one.
pub(super) fn foreign_value(name: &str) -> Option<Term> {
    let path = match name {
        "Lexing.position" => "Lexing.dummy_pos",
        "SourcePos" => "(Text.Parsec.Pos.initialPos \"\")",
        "out_channel" => "stdout",
        "in_channel" => "stdin",
        "Format.formatter" => "Format.std_formatter",
        "Set" => "Data.Set.empty",
        _ => return None,
    };
    Some(Term::variable(path))
}
