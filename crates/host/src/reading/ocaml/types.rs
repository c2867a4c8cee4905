//! The type expressions of OCaml.

use crate::reading::brackets::{DEEPEST, LONGEST_TYPE, OCAML};
use crate::reading::token::{Kind, Token};
use crate::types::Type;

pub(crate) fn parse(tokens: &[Token]) -> Option<Type> {
    if tokens.len() > LONGEST_TYPE {
        return None;
    }
    // The variables of `'a 'b. …` and `type a. …` need no declaration.
    let is_quantified = |first: &Token| first.kind == Kind::TypeVariable || first.text == "type";
    match OCAML.split_once(tokens, ".") {
        Some(([first, rest @ ..], body))
            if is_quantified(first) && rest.iter().all(|next| next.kind != Kind::Symbol) =>
        {
            function(body, 0)
        }
        _ => function(tokens, 0),
    }
}

fn function(tokens: &[Token], depth: usize) -> Option<Type> {
    if depth > DEEPEST {
        return None;
    }
    let pieces = OCAML.split(tokens, "->");
    let (last, parameters) = pieces.split_last()?;
    let mut whole = tuple(last, depth)?;
    for parameter in parameters.iter().rev() {
        whole = match parameter {
            // A driver leaves optional arguments out.
            [mark, ..] if mark.text == "?" => whole,
            [label, colon, rest @ ..] if colon.text == ":" => {
                Type::function(Type::Labelled(label.text.to_owned(), Box::new(tuple(rest, depth)?)), whole)
            }
            _ => Type::function(tuple(parameter, depth)?, whole),
        };
    }
    Some(whole)
}

fn tuple(tokens: &[Token], depth: usize) -> Option<Type> {
    let parts = OCAML.split(tokens, "*").into_iter().map(|part| application(part, depth));
    Some(Type::tuple(parts.collect::<Option<_>>()?))
}

/// `(string, int) Hashtbl.t list`: each name applies to what stands before it.
fn application(tokens: &[Token], depth: usize) -> Option<Type> {
    let (first, mut rest) = tokens.split_at(OCAML.first_group(tokens));
    let mut arguments = Vec::new();
    match first {
        [only] if only.kind == Kind::TypeVariable || only.text == "_" => {
            arguments.push(Type::Variable(only.text.to_owned(), Vec::new()));
        }
        [_] => rest = tokens,
        _ => {
            for argument in OCAML.split(OCAML.inside(first, "(")?, ",") {
                arguments.push(function(argument, depth + 1)?);
            }
        }
    }
    while !rest.is_empty() {
        let (name, after) = type_name(rest)?;
        arguments = vec![if name == "unit" { Type::UNIT } else { Type::Named(name, arguments) }];
        rest = after;
    }
    if arguments.len() == 1 { arguments.pop() } else { None }
}

/// A name, which may go through a functor as `Map.Make(String).t` does, and what follows it.
fn type_name<'t, 'a>(tokens: &'t [Token<'a>]) -> Option<(String, &'t [Token<'a>])> {
    match tokens {
        [name, rest @ ..] if name.kind == Kind::Lower => Some((without_stdlib(name.text).to_owned(), rest)),
        [functor, open, argument, _, dot, name, rest @ ..] if open.text == "(" && dot.text == "." => {
            let path =
                format!("{}({}).{}", without_stdlib(functor.text), without_stdlib(argument.text), name.text);
            Some((path, rest))
        }
        _ => None,
    }
}

pub(super) fn without_stdlib(path: &str) -> &str {
    path.trim_start_matches("Stdlib.").trim_start_matches("Stdlib__")
}
