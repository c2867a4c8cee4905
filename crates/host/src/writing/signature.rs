//! The public description of what a driver reads.

use super::{haskell, ocaml};
use crate::driver::{Grammar, Head, Production, Reader};
use crate::signature::{Constructor, DataType, Shape, Signature};
use crate::source::Language;

pub(crate) fn of(grammar: &Grammar, language: Language) -> Signature {
    let types = grammar.sorts.iter().map(|sort| DataType {
        name: sort.name.clone(),
        constructors: sort.productions.iter().map(|production| constructor(production, language)).collect(),
    });
    Signature { program: shape(&grammar.program, language), types: types.collect() }
}

fn constructor(Production { head, parts, .. }: &Production, language: Language) -> Constructor {
    let parts = if language == Language::Ocaml && !head.labels.is_empty() {
        vec![record(head, parts, language)]
    } else {
        shapes(parts, language)
    };
    Constructor { name: head.name.clone(), parts }
}

fn shapes(readers: &[Reader], language: Language) -> Vec<Shape> {
    readers.iter().map(|reader| shape(reader, language)).collect()
}

fn record(head: &Head, fields: &[Reader], language: Language) -> Shape {
    Shape::Record(head.labels.iter().cloned().zip(shapes(fields, language)).collect())
}

fn shape(reader: &Reader, language: Language) -> Shape {
    match reader {
        Reader::Number(_) => Shape::Number,
        Reader::Truth => Shape::Truth,
        Reader::Text => Shape::Text,
        Reader::Letter => Shape::Letter,
        Reader::Constant(value) => Shape::Constant(super::helpers::atom(match language {
            Language::Ocaml => ocaml::terms::term(value),
            Language::Haskell => haskell::terms::term(value),
        })),
        Reader::Sort(name) => Shape::Named(name.clone()),
        Reader::Tuple(parts) => Shape::Tuple(shapes(parts, language)),
        Reader::List(item) => Shape::List(Box::new(shape(item, language))),
        Reader::Record(head, fields) => record(head, fields, language),
    }
}
