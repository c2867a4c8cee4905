//! OCaml's declarations of types and exceptions.

use super::types;
use crate::reading::brackets::{OCAML, skip, texts_of};
use crate::reading::items::{Declaration, Definition, Variant};
use crate::reading::token::{Kind, Token};
use crate::types::Type;

/// One declaration, given what follows `type` or `and`.
pub(super) fn declaration(tokens: &[Token]) -> Option<Declaration> {
    let tokens = OCAML.before(skip(tokens, &["nonrec", "type"]), "constraint");
    let (name, parameters) = OCAML.before(tokens, "=").split_last()?;
    if name.kind != Kind::Lower || tokens.iter().any(|token| token.text == "+=") {
        return None;
    }
    let definition = match OCAML.split_once(tokens, "=") {
        // In `type t = Ast.t = A | B`, the first equation says all.
        Some((_, body)) => definition(OCAML.before(body, "=")).unwrap_or(Definition::Unreadable),
        None => Definition::Abstract,
    };
    Some(Declaration {
        name: name.text.to_owned(),
        parameters: texts_of(parameters, Kind::TypeVariable),
        definition,
        line: name.line,
    })
}

fn definition(tokens: &[Token]) -> Option<Definition> {
    let first = tokens.first()?;
    if first.text == "private" {
        return Some(Definition::Abstract);
    }
    if let Some(fields) = OCAML.inside(tokens, "{") {
        return Some(Definition::Variants(vec![record(fields)?]));
    }
    if first.text == "|" || (first.kind == Kind::Upper && !first.text.contains('.')) {
        let variants = OCAML.split(tokens, "|").into_iter().map(variant);
        return Some(Definition::Variants(variants.collect::<Option<_>>()?));
    }
    types::parse(tokens).map(Definition::Synonym)
}

pub(super) fn variant(tokens: &[Token]) -> Option<Variant> {
    let (name, rest) = tokens.split_first().filter(|(name, _)| name.kind == Kind::Upper)?;
    let unnamed = match rest {
        [] => Variant::default(),
        [of, rest @ ..] if of.text == "of" => parts(rest)?,
        [colon, rest @ ..] if colon.text == ":" => {
            let (before, result) = OCAML.split_once(rest, "->").unwrap_or((&[], rest));
            Variant { result: Some(types::parse(result)?), ..parts(before)? }
        }
        _ => return None,
    };
    Some(Variant { name: name.text.to_owned(), ..unnamed })
}

fn parts(tokens: &[Token]) -> Option<Variant> {
    if let Some(fields) = OCAML.inside(tokens, "{") {
        return record(fields);
    }
    let parts: Option<Vec<Type>> = OCAML.split(tokens, "*").into_iter().map(types::parse).collect();
    Some(Variant { parts: parts?, ..Variant::default() })
}

fn record(fields: &[Token]) -> Option<Variant> {
    let mut record = Variant::default();
    for field in OCAML.split(fields, ";") {
        let (before, annotation) = OCAML.split_once(field, ":")?;
        record.is_mutable |= before.first()?.text == "mutable";
        record.labels.push(before.last()?.text.to_owned());
        record.parts.push(types::parse(annotation)?);
    }
    Some(record)
}
