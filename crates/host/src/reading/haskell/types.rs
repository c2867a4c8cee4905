//! The type expressions of Haskell.

use crate::reading::brackets::{DEEPEST, LONGEST_TYPE, PLAIN};
use crate::reading::token::{Kind, Token};
use crate::types::{LIST, Type};

pub(crate) fn parse(tokens: &[Token]) -> Option<Type> {
    function(split_context(tokens).1, 0)
}

/// The class constraints of `forall m. (Monad m) => …`, and the rest.
pub(super) fn split_context<'t, 'a>(tokens: &'t [Token<'a>]) -> (Vec<Type>, &'t [Token<'a>]) {
    let mut rest = tokens;
    if let Some(([first, ..], body)) = PLAIN.split_once(tokens, ".")
        && first.text == "forall"
    {
        rest = body;
    }
    let mut constraints = Vec::new();
    while let Some((context, body)) = PLAIN.split_once(rest, "=>") {
        constraints.extend(function(context, 0));
        rest = body;
    }
    (constraints, rest)
}

/// The types that stand side by side, as after a constructor. Marks of strictness are dropped.
pub(super) fn atoms(tokens: &[Token], depth: usize) -> Option<Vec<Type>> {
    let groups = PLAIN.groups(tokens).into_iter().filter(|group| !group[0].is_any(&["!", "~"]));
    groups.map(|group| atom(group, depth)).collect()
}

fn function(tokens: &[Token], depth: usize) -> Option<Type> {
    if depth > DEEPEST || tokens.len() > LONGEST_TYPE {
        return None;
    }
    let mut pieces = Vec::new();
    for piece in PLAIN.split(tokens, "->") {
        let mut atoms = atoms(piece, depth)?.into_iter();
        pieces.push(atoms.next()?.applied(atoms.collect()));
    }
    pieces.into_iter().rev().reduce(|result, parameter| Type::function(parameter, result))
}

fn atom(tokens: &[Token], depth: usize) -> Option<Type> {
    if let Some(item) = PLAIN.inside(tokens, "[") {
        return Some(Type::Named(LIST.to_owned(), vec![function(item, depth + 1)?]));
    }
    if let Some(inside) = PLAIN.inside(tokens, "(") {
        let parts = PLAIN.split(inside, ",").into_iter().map(|part| function(part, depth + 1));
        return Some(Type::tuple(parts.collect::<Option<_>>()?));
    }
    match tokens {
        [name] if name.kind == Kind::Upper => Some(Type::named(name.text)),
        [name] if name.kind == Kind::Lower => Some(Type::Variable(name.text.to_owned(), Vec::new())),
        _ => None,
    }
}
