//! Haskell's declarations of types.

use super::{layout, types};
use crate::reading::brackets::PLAIN;
use crate::reading::items::{Declaration, Definition, Variant};
use crate::reading::token::{Kind, Token};
use crate::types::Type;

/// A declaration, from its `type`, `data` or `newtype` on.
pub(super) fn declaration(tokens: &[Token]) -> Option<Declaration> {
    let (keyword, rest) = tokens.split_first()?;
    let rest = PLAIN.before(rest, "deriving");
    let head = PLAIN.before(PLAIN.before(rest, "where"), "=");
    let (name, parameters) = types::split_context(PLAIN.before(head, "::")).1.split_first()?;
    if name.kind != Kind::Upper {
        return None;
    }
    let definition = match &rest[head.len()..] {
        [] => Some(Definition::Abstract),
        [_, body @ ..] if keyword.text == "type" => types::parse(body).map(Definition::Synonym),
        [equals, body @ ..] if equals.text == "=" => {
            PLAIN.split(body, "|").into_iter().map(variant).collect::<Option<_>>().map(Definition::Variants)
        }
        [_, body @ ..] => signatures(body).map(Definition::Variants),
    };
    let parameters = parameters.iter().filter(|token| token.kind == Kind::Lower);
    Some(Declaration {
        name: name.text.to_owned(),
        parameters: parameters.map(|token| token.text.to_owned()).collect(),
        definition: definition.unwrap_or(Definition::Unreadable),
        line: name.line,
    })
}

fn variant(tokens: &[Token]) -> Option<Variant> {
    let tokens = types::split_context(tokens).1;
    let is_infix = |&at: &usize| tokens[at].text == "`" || tokens[at].text.starts_with(':');
    if let Some(at) = PLAIN.outermost(tokens).find(is_infix) {
        let (name, right) = match &tokens[at..] {
            [tick, name, _, right @ ..] if tick.text == "`" => (name, right),
            other => other.split_first()?,
        };
        let parts = vec![types::parse(&tokens[..at])?, types::parse(right)?];
        return Some(Variant { name: name.text.to_owned(), parts, ..Variant::default() });
    }
    let (name, rest) = tokens.split_at(PLAIN.first_group(tokens));
    let unnamed = match PLAIN.inside(rest, "{") {
        Some(fields) => record(fields)?,
        None => Variant { parts: types::atoms(rest, 0)?, ..Variant::default() },
    };
    Some(Variant { name: constructor_name(name)?, ..unnamed })
}

/// `Add` or `(:+:)`.
fn constructor_name(tokens: &[Token]) -> Option<String> {
    match PLAIN.inside(tokens, "(").unwrap_or(tokens) {
        [name] if name.kind == Kind::Upper || name.text.starts_with(':') => Some(name.text.to_owned()),
        _ => None,
    }
}

/// In `{ left, right :: Exp }` both fields have the one type.
fn record(fields: &[Token]) -> Option<Variant> {
    let mut record = Variant::default();
    for field in PLAIN.split(fields, ",") {
        record.labels.push(field.first()?.text.to_owned());
        if let Some((_, annotation)) = PLAIN.split_once(field, "::") {
            record.parts.resize(record.labels.len(), types::parse(annotation)?);
        }
    }
    Some(record)
}

/// Constructors in the style of a GADT: `Add, Sub :: Exp -> Exp -> Exp`.
fn signatures(tokens: &[Token]) -> Option<Vec<Variant>> {
    let mut variants = Vec::new();
    let lines = match PLAIN.inside(tokens, "{") {
        Some(inside) => PLAIN.split(inside, ";"),
        None => layout::items(tokens),
    };
    for line in lines {
        let (names, annotation) = PLAIN.split_once(line, "::")?;
        let pieces = PLAIN.split(types::split_context(annotation).1, "->");
        let (result, parts) = pieces.split_last()?;
        let mut unnamed = match parts.first().and_then(|first| PLAIN.inside(first, "{")) {
            Some(fields) => record(fields)?,
            None => {
                let parts: Option<Vec<Type>> = parts.iter().map(|part| types::parse(part)).collect();
                Variant { parts: parts?, ..Variant::default() }
            }
        };
        unnamed.result = Some(types::parse(result)?);
        for name in PLAIN.split(names, ",") {
            variants.push(Variant { name: constructor_name(name)?, ..unnamed.clone() });
        }
    }
    Some(variants)
}
