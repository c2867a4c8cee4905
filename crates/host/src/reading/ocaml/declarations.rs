//! The items of an OCaml file, and of the modules in it.

use super::{data, layout, lexer, types, values};
use crate::reading::brackets::{DEEPEST, OCAML, skip};
use crate::reading::items::{Definition, Item, Module};
use crate::reading::token::{Kind, Token};
use crate::types::Type;

/// Reads an implementation or an interface. What is not understood is left out.
pub(crate) fn parse(text: &str) -> Vec<Item> {
    items(&lexer::tokens(text), 0)
}

fn items(tokens: &[Token], depth: usize) -> Vec<Item> {
    let mut items = Vec::new();
    for item in layout::items(tokens) {
        let rest = skip(&item[1..], &["rec", "!"]);
        match item[0].text {
            "type" => {
                let declarations = OCAML.split(rest, "and").into_iter().filter_map(data::declaration);
                items.push(Item::Types(declarations.collect()));
            }
            "let" => {
                items.extend(layout::bindings(rest).into_iter().filter_map(values::binding).map(Item::Value))
            }
            "val" | "external" => items.extend(values::specification(rest).map(Item::Value)),
            "exception" => items.extend(data::variant(rest).map(Item::Exception)),
            "open" => items.extend(rest.first().map(|name| Item::Open(name.text.to_owned()))),
            "include" => items.push(Item::Include(module(rest, depth + 1))),
            "module" => items.extend(module_binding(rest, depth + 1)),
            _ => {}
        }
    }
    items
}

fn module_binding(tokens: &[Token], depth: usize) -> Option<Item> {
    match tokens {
        [keyword, name, _, body @ ..] if keyword.text == "type" => {
            Some(Item::ModuleType(name.text.to_owned(), module(body, depth)))
        }
        [name, equals, body @ ..] if equals.text == "=" => {
            Some(Item::Module(name.text.to_owned(), module(body, depth)))
        }
        [name, colon, rest @ ..] if colon.text == ":" => {
            // The signature may have equations of its own, so the body follows the last `=` before a module.
            let starts_body = |&at: &usize| {
                let next = rest.get(at + 1);
                rest[at].text == "="
                    && next.is_some_and(|next| next.kind == Kind::Upper || next.text == "struct")
            };
            let sealed = match OCAML.outermost(rest).filter(starts_body).last() {
                Some(at) => sealed(&rest[..at], &rest[at + 1..], depth),
                None => sealed(rest, &[], depth),
            };
            Some(Item::Module(name.text.to_owned(), sealed))
        }
        _ => None,
    }
}

fn sealed(signature: &[Token], inner: &[Token], depth: usize) -> Module {
    Module::Sealed {
        signature: Box::new(module(signature, depth + 1)),
        inner: Box::new(module(inner, depth + 1)),
    }
}

fn module(tokens: &[Token], depth: usize) -> Module {
    if depth > DEEPEST {
        return Module::Unknown;
    }
    if let Some((base, equations)) = OCAML.split_once(tokens, "with") {
        return refined(module(base, depth + 1), equations);
    }
    if let Some(body) = OCAML.inside(tokens, "struct").or(OCAML.inside(tokens, "sig")) {
        return Module::Items(items(body, depth));
    }
    if let Some(inside) = OCAML.inside(tokens, "(") {
        return match OCAML.split_once(inside, ":") {
            Some((inner, signature)) => sealed(signature, inner, depth),
            None => module(inside, depth + 1),
        };
    }
    match tokens {
        [path] => Module::Path(types::without_stdlib(path.text).to_owned()),
        [functor, argument @ ..] if types::without_stdlib(functor.text) == "Map.Make" => {
            Module::Map(key_type(module(argument, depth + 1)))
        }
        _ => Module::Unknown,
    }
}

fn refined(base: Module, equations: &[Token]) -> Module {
    let equations: Vec<_> = OCAML.split(equations, "and").into_iter().filter_map(data::declaration).collect();
    if base == Module::Path("Map.S".to_owned())
        && let Some(key) = equations.iter().find(|equation| equation.name == "key")
        && let Definition::Synonym(key) = &key.definition
    {
        return Module::Map(key.clone());
    }
    Module::Refined(Box::new(base), equations)
}

/// The type `t` of the module that `Map.Make` is given.
fn key_type(argument: Module) -> Type {
    match argument {
        Module::Path(path) => Type::named(&format!("{path}.t")),
        Module::Items(items) => match items.first() {
            Some(Item::Types(types)) => match types.first().map(|first| &first.definition) {
                Some(Definition::Synonym(key)) => key.clone(),
                _ => Type::Unknown,
            },
            _ => Type::Unknown,
        },
        _ => Type::Unknown,
    }
}
