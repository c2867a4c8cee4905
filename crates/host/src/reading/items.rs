//! What a source file declares, in one form for both languages.

use super::token::Token;
use crate::types::Type;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Item {
    /// Types that may mention each other.
    Types(Vec<Declaration>),
    Value(Value),
    Exception(Variant),
    /// A Haskell type whose values can be thrown.
    Throwable(String),
    /// Makes a module's names usable without it.
    Open(String),
    /// Offers a module's names as this module's own.
    Include(Module),
    Module(String, Module),
    ModuleType(String, Module),
}

/// A module, or a module type.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Module {
    Items(Vec<Item>),
    Path(String),
    /// `inner`, of which only `signature` can be seen.
    Sealed {
        signature: Box<Module>,
        inner: Box<Module>,
    },
    /// `S with type t = int`.
    Refined(Box<Module>, Vec<Declaration>),
    /// OCaml's `Map.Make`, with the type of its keys.
    Map(Type),
    Unknown,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Declaration {
    pub(crate) name: String,
    pub(crate) parameters: Vec<String>,
    pub(crate) definition: Definition,
    pub(crate) line: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Definition {
    Synonym(Type),
    /// A record of OCaml is one variant without a name.
    Variants(Vec<Variant>),
    Abstract,
    Unreadable,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Variant {
    pub(crate) name: String,
    pub(crate) parts: Vec<Type>,
    /// The names of the parts, if they are fields.
    pub(crate) labels: Vec<String>,
    pub(crate) is_mutable: bool,
    /// The type that it builds, where that is written out as for a GADT.
    pub(crate) result: Option<Type>,
}

/// A definition, a type signature, or both. One function may have several.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Value {
    pub(crate) name: String,
    pub(crate) annotation: Type,
    /// Haskell's class constraints.
    pub(crate) constraints: Vec<Type>,
    /// The tokens of its definition.
    pub(crate) body: Vec<String>,
}

impl Value {
    pub(crate) fn new(name: &str, annotation: Type, body: &[Token]) -> Value {
        Value {
            name: name.to_owned(),
            annotation,
            constraints: Vec::new(),
            body: body.iter().map(|token| token.text.to_owned()).collect(),
        }
    }
}
