//! What the head of an OCaml definition says about its type.

use super::types;
use crate::reading::brackets::{DEEPEST, OCAML};
use crate::reading::items::Value;
use crate::reading::token::{Kind, Token};
use crate::types::Type;

/// `eval (c : com) s : store = …` has the type `com -> ? -> store`.
pub(super) fn binding(tokens: &[Token]) -> Option<Value> {
    let (name, rest) = tokens.split_first().filter(|(name, _)| name.kind == Kind::Lower)?;
    let (head, _) = OCAML.split_once(rest, "=")?;
    Some(Value::new(name.text, annotation(head).unwrap_or(Type::Unknown), rest))
}

/// `eval : com -> store`, given what follows `val` or `external`.
pub(super) fn specification(tokens: &[Token]) -> Option<Value> {
    let ([name], annotation) = OCAML.split_once(OCAML.before(tokens, "="), ":")? else {
        return None;
    };
    Some(Value::new(name.text, types::parse(annotation).unwrap_or(Type::Unknown), &[]))
}

fn annotation(head: &[Token]) -> Option<Type> {
    let mut parameters = Vec::new();
    let mut rest = head;
    while rest.first().is_some_and(|first| first.text != ":") {
        let mark = rest.first().filter(|first| first.is_any(&["~", "?"])).map(|first| first.text);
        if mark.is_some() {
            rest = &rest[1..];
        }
        let mut group = take_group(&mut rest);
        let label = group.iter().find(|token| token.kind == Kind::Lower);
        // In `~label:pattern` the colon touches the label. Otherwise it starts the type of the result.
        if let (Some(_), [label], [colon, after @ ..]) = (mark, group, rest)
            && colon.text == ":"
            && colon.start == label.end()
        {
            rest = after;
            group = take_group(&mut rest);
        }
        match mark {
            Some("~") => parameters.push(Type::Labelled(label?.text.to_owned(), Box::new(pattern(group, 0)))),
            None if label.is_none_or(|first| first.text != "type") => parameters.push(pattern(group, 0)),
            _ => {}
        }
        if parameters.len() > DEEPEST {
            return None;
        }
    }
    let result = rest.get(1..).and_then(types::parse).unwrap_or(Type::Unknown);
    Some(parameters.into_iter().rfold(result, |result, parameter| Type::function(parameter, result)))
}

fn take_group<'t, 'a>(tokens: &mut &'t [Token<'a>]) -> &'t [Token<'a>] {
    let (group, rest) = tokens.split_at(OCAML.first_group(tokens));
    *tokens = rest;
    group
}

fn pattern(tokens: &[Token], depth: usize) -> Type {
    if let [name] = tokens {
        return Type::Unknown.called(name.text);
    }
    let Some(inside) = OCAML.inside(tokens, "(").filter(|_| depth < DEEPEST) else {
        return Type::Unknown;
    };
    match OCAML.split_once(inside, ":") {
        Some(([name], annotation)) => types::parse(annotation).unwrap_or(Type::Unknown).called(name.text),
        Some((_, annotation)) => types::parse(annotation).unwrap_or(Type::Unknown),
        None => Type::tuple(OCAML.split(inside, ",").iter().map(|part| pattern(part, depth + 1)).collect()),
    }
}
