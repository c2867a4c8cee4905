//! The expressions and the variables of an OCaml file.

use super::roles::{Binder, Roles};
use crate::reading::brackets::{DEEPEST, OCAML};
use crate::reading::ocaml::layout;
use crate::reading::token::{Kind, Token};

pub(super) fn roles<'a>(tokens: &[Token<'a>]) -> Roles<'a> {
    let mut roles = Roles::default();
    module(tokens, 0, &mut roles);
    roles
}

fn module<'a>(tokens: &[Token<'a>], depth: usize, roles: &mut Roles<'a>) {
    for item in layout::items(tokens) {
        if item[0].text == "let" {
            for binding in layout::bindings(&item[1..]) {
                definition(binding, 0, roles);
            }
        } else if depth < DEEPEST {
            for body in OCAML.groups(item).into_iter().filter_map(|group| OCAML.inside(group, "struct")) {
                module(body, depth + 1, roles);
            }
        }
    }
}

/// `name parameters = body`, without its `let`.
fn definition<'a>(tokens: &[Token<'a>], depth: usize, roles: &mut Roles<'a>) {
    if let Some((head, body)) = OCAML.split_once(tokens, "=") {
        if is_function(head) {
            bind(&head[1..], body, roles);
        }
        expression(body, depth + 1, roles);
    }
}

fn is_function(head: &[Token]) -> bool {
    matches!(head, [name, next, ..] if name.kind == Kind::Lower && !next.is_any(&[",", ":", "::"]))
}

fn expression<'a>(tokens: &[Token<'a>], depth: usize, roles: &mut Roles<'a>) {
    if depth > DEEPEST {
        return;
    }
    let mut rest = tokens;
    while let [first, after @ ..] = rest {
        let (group, others) = rest.split_at(OCAML.first_group(rest));
        rest = match first.text {
            "let" => local_definition(after, depth, roles),
            "fun" | "function" | "with" | "|" => arm(after, roles),
            "for" => OCAML.split_once(after, "=").map_or(after, |(_, bounds)| bounds),
            // The rest is a type.
            ":" => &[],
            "{" => {
                record(OCAML.inside(group, "{").unwrap_or_default(), depth, roles);
                others
            }
            _ => {
                match OCAML.inside(group, first.text) {
                    Some(inside) => expression(inside, depth + 1, roles),
                    None => roles.in_expression.push(first.start),
                }
                others
            }
        };
    }
}

fn record<'a>(tokens: &[Token<'a>], depth: usize, roles: &mut Roles<'a>) {
    for (_, value) in OCAML.split(tokens, ";").into_iter().filter_map(|field| OCAML.split_once(field, "=")) {
        expression(value, depth + 1, roles);
    }
}

/// Reads `x = e in`, and gives what follows.
fn local_definition<'t, 'a>(tokens: &'t [Token<'a>], depth: usize, roles: &mut Roles<'a>) -> &'t [Token<'a>] {
    let mut open_lets = 1;
    let closes = |&at: &usize| {
        open_lets += i32::from(tokens[at].text == "let") - i32::from(tokens[at].text == "in");
        open_lets == 0
    };
    let Some(end) = OCAML.outermost(tokens).find(closes) else {
        return &[];
    };
    let body = &tokens[end + 1..];
    for binding in layout::bindings(&tokens[..end]) {
        let binding =
            binding.split_first().filter(|(first, _)| first.text == "rec").map_or(binding, |(_, rest)| rest);
        definition(binding, depth, roles);
        let head = OCAML.before(binding, "=");
        if !is_function(head) {
            bind(head, OCAML.before(body, "|"), roles);
        }
    }
    body
}

/// Reads a pattern up to its `->` or its guard, and gives what follows.
fn arm<'t, 'a>(tokens: &'t [Token<'a>], roles: &mut Roles<'a>) -> &'t [Token<'a>] {
    let pattern = OCAML.before(OCAML.before(tokens, "->"), "when");
    let rest = &tokens[pattern.len()..];
    // The arms of a `match` without parentheses are all inside this one.
    let own = OCAML.before(rest, "|");
    let ends_in_match = OCAML.split_once(own, "with").is_some();
    bind(pattern, if ends_in_match { rest } else { own }, roles);
    rest
}

fn bind<'a>(pattern: &[Token<'a>], scope: &[Token], roles: &mut Roles<'a>) {
    let (Some(start), Some(first), Some(last)) = (pattern.first(), scope.first(), scope.last()) else {
        return;
    };
    let mut in_type = false;
    for token in pattern {
        in_type = token.text == ":" || (in_type && token.text != ")");
        if token.kind == Kind::Lower && !in_type {
            roles.binders.push(Binder {
                name: token.text,
                pattern: start.start,
                scope: first.start..last.end(),
            });
        }
    }
}
