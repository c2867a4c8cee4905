//! The syntax tree that a starter declares, in one form for every host language.

/// The types of a course's syntax tree.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Signature {
    /// What a whole program is.
    pub program: Shape,
    /// Every type that a program can contain. Their names differ.
    pub types: Vec<DataType>,
}

/// A type with constructors. An optional part, such as `exp option`, is one too.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DataType {
    /// What [`Shape::Named`] calls it.
    pub name: String,
    /// Those of its constructors that a driver can build.
    pub constructors: Vec<Constructor>,
}

/// One way to build a value of a type.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Constructor {
    /// Its name without a module, such as `While` or `:+:`.
    pub name: String,
    /// What it is applied to, from left to right.
    pub parts: Vec<Shape>,
}

/// What one part of a constructor is, with all synonyms resolved.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Shape {
    /// An integer.
    Number,
    /// The host language's own boolean.
    Truth,
    /// A string: a name, an operator or a message.
    Text,
    /// One character, which serves as a name.
    Letter,
    /// Something that says nothing about what a program means, such as its place in a file. The driver fills it
    /// in. This is a value of it in the host language, such as `(1, 1)`.
    Constant(String),
    /// One of [`Signature::types`].
    Named(String),
    /// Several parts together.
    Tuple(Vec<Shape>),
    /// Any number of parts.
    List(Box<Shape>),
    /// A record of OCaml, with its fields in order. Haskell's records are plain constructors.
    Record(Vec<(String, Shape)>),
}
