//! Comparing the types of public items, which cargo-semver-checks does not do.
//!
//! Each type is spelt as a text that stays the same when an item moves between modules, and the texts are compared.

use std::collections::BTreeMap;

use serde_json::Value;

use super::rustdoc::{Libraries, item, list, text};

/// Where, within an item, rustdoc lists the items that it holds: members, variants and fields.
const LISTS_OF_CHILDREN: [&str; 6] =
    ["/items", "/impls", "/variants", "/kind/tuple", "/kind/plain/fields", "/kind/struct/fields"];

/// An item that other programs may use.
struct PublicItem<'l> {
    library: &'l Value,
    item: &'l Value,
    /// What `Self` means in it.
    self_type: &'l Value,
}

/// The public items, each by the path that a program writes for it.
type Interface<'l> = BTreeMap<String, PublicItem<'l>>;

/// A public path for each type, by the path at which it is defined.
type PublicNames<'i> = BTreeMap<String, &'i str>;

pub(super) struct Comparison {
    /// How many items have a type on both sides.
    pub(super) compared: usize,
    /// A message for each whose types differ.
    pub(super) changes: Vec<String>,
}

pub(super) fn compare(released: &Libraries, current: &Libraries) -> Comparison {
    let old = interface(released);
    let new = interface(current);
    let old_names = shared_names(&old, &new);
    let new_names = shared_names(&new, &old);

    let mut comparison = Comparison { compared: 0, changes: Vec::new() };
    for (path, old_item) in &old {
        // An item that is gone is for cargo-semver-checks to report.
        let Some(new_item) = new.get(path) else { continue };
        let Some(was) = Speller { item: old_item, names: &old_names }.signature() else { continue };
        let Some(is) = Speller { item: new_item, names: &new_names }.signature() else { continue };

        comparison.compared += 1;
        if was != is {
            comparison.changes.push(format!("{path} was `{was}`, and is `{is}`"));
        }
    }
    comparison
}

fn interface(libraries: &Libraries) -> Interface<'_> {
    let mut interface = Interface::new();
    for library in libraries.values() {
        add(&mut interface, "", library, &library["root"], &Value::Null);
    }
    interface
}

/// Adds an item and all that it holds. The `prefix` is its public path up to its own name.
fn add<'l>(
    interface: &mut Interface<'l>,
    prefix: &str,
    library: &'l Value,
    id: &Value,
    mut self_type: &'l Value,
) {
    let entry = item(library, id);
    let import = &entry["inner"]["use"];
    let impl_block = &entry["inner"]["impl"];
    // The types in an `impl` of a trait follow from the trait.
    if !is_offered(entry) || !impl_block["trait"].is_null() {
        return;
    }

    let definition = if import.is_null() { entry } else { item(library, &import["id"]) };
    // An `impl` and a glob have no name, so what they hold goes under the same prefix.
    let mut prefix = prefix.to_owned();
    if !impl_block.is_null() {
        self_type = &impl_block["for"];
    } else if import["is_glob"] != true {
        let name = if import.is_null() { &entry["name"] } else { &import["name"] };
        prefix += text(name);
        interface.insert(prefix.clone(), PublicItem { library, item: definition, self_type });
        prefix += "::";
    }

    let Some(kinds) = definition["inner"].as_object() else { return };
    for details in kinds.values() {
        for children in LISTS_OF_CHILDREN.iter().filter_map(|pointer| details.pointer(pointer)) {
            for child in list(children) {
                add(interface, &prefix, library, child, self_type);
            }
        }
    }
}

/// A hidden item is not on offer, unless it is deprecated: then it was once, and is only kept out of the way.
fn is_offered(item: &Value) -> bool {
    let is_public = matches!(text(&item["visibility"]), "public" | "default");
    let is_hidden = list(&item["attrs"]).any(|attribute| attribute["other"] == "#[doc(hidden)]");
    let is_deprecated = !item["deprecation"].is_null();
    is_public && (!is_hidden || is_deprecated)
}

/// The path at which an item is defined, which may lead through private modules.
fn defining_path(library: &Value, id: &Value) -> String {
    let segments: Vec<&str> = list(&library["paths"][id.to_string()]["path"]).map(text).collect();
    segments.join("::")
}

/// Names each type by a public path that both sides have, so that a move between modules changes nothing.
fn shared_names<'i>(interface: &'i Interface<'_>, other: &Interface<'_>) -> PublicNames<'i> {
    let mut names = PublicNames::new();
    for (path, public) in interface {
        if other.contains_key(path) {
            names.insert(defining_path(public.library, &public.item["id"]), path);
        }
    }
    names
}

/// Turns `a::b::C` into `a::C`, for a type that has no public path. The standard library's never move, and stay.
fn without_modules(path: &str) -> String {
    let segments: Vec<&str> = path.split("::").collect();
    match segments[..] {
        [library, .., name] if !["std", "core", "alloc"].contains(&library) => format!("{library}::{name}"),
        _ => path.to_owned(),
    }
}

/// Spells the types of one item.
struct Speller<'s> {
    item: &'s PublicItem<'s>,
    names: &'s PublicNames<'s>,
}

impl Speller<'_> {
    /// None for an item such as a module, which has no type.
    fn signature(&self) -> Option<String> {
        let (kind, details) = self.item.item["inner"].as_object()?.iter().next()?;
        match kind.as_str() {
            "function" => Some(self.function(&details["sig"])),
            "struct_field" => Some(self.spell(details)),
            "constant" | "assoc_const" | "static" | "type_alias" => Some(self.spell(&details["type"])),
            _ => None,
        }
    }

    fn function(&self, signature: &Value) -> String {
        // Each input is a name and then a type.
        let parameters: Vec<String> = list(&signature["inputs"]).map(|input| self.spell(&input[1])).collect();
        let output = &signature["output"];
        let result = if output.is_null() { "()".to_owned() } else { self.spell(output) };
        format!("fn({}) -> {result}", parameters.join(", "))
    }

    /// A type, or a part of one, much as in Rust. It has no lifetime but `'static`, since their names do not matter.
    fn spell(&self, ty: &Value) -> String {
        match ty {
            Value::Null | Value::Bool(false) => String::new(),
            Value::String(word) if word.starts_with('\'') && word != "'static" => String::new(),
            Value::String(word) => word.clone(),
            Value::Array(parts) => with_commas(parts.iter().map(|part| self.spell(part))),
            _ if ty["generic"] == "Self" && !self.item.self_type.is_null() => self.spell(self.item.self_type),
            _ if ty["id"].is_number() => self.named_type(ty),
            Value::Object(members) => with_commas(members.iter().map(|(key, part)| self.member(key, part))),
            _ => ty.to_string(),
        }
    }

    fn named_type(&self, ty: &Value) -> String {
        let path = defining_path(self.item.library, &ty["id"]);
        let name = match self.names.get(&path) {
            Some(&public_path) => public_path.to_owned(),
            None => without_modules(&path),
        };
        let arguments = self.spell(&ty["args"]);
        if arguments.is_empty() { name } else { format!("{name}<{arguments}>") }
    }

    /// One member of the JSON object for a type. A key that is not known here is kept, as in `slice(u8)`.
    fn member(&self, key: &str, part: &Value) -> String {
        let inner = self.spell(part);
        match key {
            "tuple" => format!("({inner})"),
            "resolved_path" | "primitive" | "generic" | "angle_bracketed" | "args" | "type" => inner,
            "is_mutable" if *part == true => "mut".to_owned(),
            "borrowed_ref" => format!("&({inner})"),
            _ if inner.is_empty() => inner,
            _ => format!("{key}({inner})"),
        }
    }
}

/// Joins the parts that are not empty.
fn with_commas(parts: impl Iterator<Item = String>) -> String {
    let parts: Vec<String> = parts.filter(|part| !part.is_empty()).collect();
    parts.join(", ")
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    /// A library with `pub fn f(x: &mut S) -> RESULT`, and a public `S` that is defined in a private `module`.
    fn library(module: &str, result: &str) -> Libraries {
        let reference = json!({"borrowed_ref": {
            "lifetime": "'a", "is_mutable": true, "type": {"resolved_path": {"id": 3, "args": null}},
        }});
        let signature = json!({"inputs": [["x", reference]], "output": {"primitive": result}});
        let library = json!({
            "root": 0,
            "index": {
                "0": {"id": 0, "name": "a", "visibility": "public", "inner": {"module": {"items": [1, 2]}}},
                "1": {"id": 1, "name": "f", "visibility": "public", "inner": {"function": {"sig": signature}}},
                "2": {"id": 2, "visibility": "public", "inner": {"use": {"name": "S", "id": 3}}},
                "3": {"id": 3, "name": "S", "visibility": "public", "inner": {"struct": {}}},
            },
            "paths": {"3": {"path": ["a", module, "S"]}},
        });
        Libraries::from([("a".to_owned(), library)])
    }

    #[test]
    fn a_changed_type_is_reported() {
        let comparison = compare(&library("m", "u32"), &library("m", "u64"));
        assert_eq!(
            comparison.changes,
            ["a::f was `fn(&(mut, a::S)) -> u32`, and is `fn(&(mut, a::S)) -> u64`"]
        );
    }

    #[test]
    fn a_type_may_move_between_private_modules() {
        let comparison = compare(&library("old", "u32"), &library("new", "u32"));
        assert_eq!(comparison.compared, 1);
        assert!(comparison.changes.is_empty());
    }
}
