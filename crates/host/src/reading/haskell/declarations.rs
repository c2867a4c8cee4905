//! The items of a Haskell file.

use super::{data, header, imports, layout, lexer, types};
use crate::reading::brackets::{PLAIN, texts_of};
use crate::reading::items::{Declaration, Definition, Item, Module, Value};
use crate::reading::token::{Kind, Token};
use crate::types::{Type, last_name};

/// Reads a module. What is not understood is left out, and so is what it does not export unless it `is_opened`.
pub(crate) fn parse(text: &str, is_opened: bool) -> Module {
    let tokens = lexer::tokens(text);
    let (header, body) = header::split(&tokens);
    let mut items = Vec::new();
    let mut declarations = Vec::new();
    let mut throwables = Vec::new();
    let mut values = Vec::new();
    for item in layout::items(body) {
        match item[0].text {
            "import" => items.extend(import(item)),
            "type" | "data" | "newtype" => {
                if let Some(declaration) = data::declaration(item) {
                    if item.iter().skip_while(|token| token.text != "deriving").any(is_exception_class) {
                        throwables.push(declaration.name.clone());
                    }
                    declarations.push(declaration);
                }
            }
            "instance" => {
                if let [_, class, name, ..] = item
                    && is_exception_class(class)
                {
                    throwables.push(name.text.to_owned());
                }
            }
            "class" | "deriving" | "infix" | "infixl" | "infixr" => {}
            _ => values.extend(definitions(item)),
        }
    }
    if let Some(header::Header { name, exports: Some(exports) }) = header {
        let modules = exports.iter().filter(|export| export[0].text == "module");
        let modules: Vec<&str> = modules.filter_map(|export| imports::imported(export)).collect();
        items.extend(modules.iter().map(|&other| Item::Include(Module::Path(other.to_owned()))));
        if !is_opened && !modules.contains(&name) {
            for declaration in &mut declarations {
                hide_constructors(declaration, &exports);
            }
            values.retain(|value| exports.iter().any(|export| export[0].text == value.name));
        }
    }
    items.push(Item::Types(declarations));
    items.extend(throwables.into_iter().map(Item::Throwable));
    items.extend(values.into_iter().map(Item::Value));
    Module::Items(items)
}

fn is_exception_class(token: &Token) -> bool {
    last_name(token.text) == "Exception"
}

fn hide_constructors(declaration: &mut Declaration, exports: &[&[Token]]) {
    let Definition::Variants(variants) = &mut declaration.definition else {
        return;
    };
    let own = exports.iter().filter(|export| export[0].text == declaration.name);
    let listed: Vec<&str> = own.flat_map(|export| &export[1..]).map(|token| token.text).collect();
    variants.retain(|variant| listed.contains(&"..") || listed.contains(&variant.name.as_str()));
    if variants.is_empty() {
        declaration.definition = Definition::Abstract;
    }
}

fn import(tokens: &[Token]) -> Vec<Item> {
    let Some(module) = imports::imported(tokens) else {
        return Vec::new();
    };
    let mut items = Vec::new();
    if !tokens.iter().any(|token| token.text == "qualified") {
        items.push(Item::Open(module.to_owned()));
    }
    if let Some((_, [alias, ..])) = PLAIN.split_once(tokens, "as") {
        items.push(Item::Module(alias.text.to_owned(), Module::Path(module.to_owned())));
    }
    items
}

/// The values that a type signature or an equation is about.
fn definitions(tokens: &[Token]) -> Vec<Value> {
    if let Some((names, annotation)) = PLAIN.split_once(PLAIN.before(tokens, "="), "::") {
        let (constraints, annotation) = types::split_context(annotation);
        let annotation = types::parse(annotation).unwrap_or(Type::Unknown);
        let value = |name: &String| Value {
            constraints: constraints.clone(),
            ..Value::new(name, annotation.clone(), &[])
        };
        return texts_of(names, Kind::Lower).iter().map(value).collect();
    }
    match tokens {
        [_, tick, name, ..] if tick.text == "`" => vec![Value::new(name.text, Type::Unknown, tokens)],
        [name, body @ ..] if name.kind == Kind::Lower => vec![Value::new(name.text, Type::Unknown, body)],
        _ => Vec::new(),
    }
}
