//! Comparing the types of public items, which cargo-semver-checks does not do.

use std::collections::BTreeMap;

use serde_json::Value;

use super::rustdoc::{Libraries, item, list, text};

/// An item that other programs may use.
struct Offered<'l> {
    library: &'l Value,
    item: &'l Value,
    /// What `Self` means in it.
    owner: &'l Value,
}

/// By the path that a program writes.
type Offer<'l> = BTreeMap<String, Offered<'l>>;

/// How many items were compared, and a message for each whose types differ.
pub(super) fn compare(released: &Libraries, current: &Libraries) -> (usize, Vec<String>) {
    let (old, new) = (offer(released), offer(current));
    let (old_names, new_names) = (shared_names(&old, &new), shared_names(&new, &old));
    let both = old.iter().filter_map(|(path, offered)| {
        Some((path, signature(offered, &old_names)?, signature(new.get(path)?, &new_names)?))
    });
    let both: Vec<(&String, String, String)> = both.collect();
    let changed = both.iter().filter(|(_, was, is)| was != is);
    (both.len(), changed.map(|(path, was, is)| format!("{path} was `{was}`, and is `{is}`")).collect())
}

fn offer(libraries: &Libraries) -> Offer<'_> {
    let mut offer = Offer::new();
    for library in libraries.values() {
        add(&mut offer, "", library, &library["root"], &Value::Null);
    }
    offer
}

/// Adds an item and all that it holds, after the `prefix` of its path.
fn add<'l>(offer: &mut Offer<'l>, prefix: &str, library: &'l Value, id: &Value, owner: &'l Value) {
    let own = item(library, id);
    let is_hidden = list(&own["attrs"]).any(|attribute| attribute["other"] == "#[doc(hidden)]");
    if !matches!(text(&own["visibility"]), "public" | "default")
        || (is_hidden && own["deprecation"].is_null())
    {
        return;
    }
    let (import, block) = (&own["inner"]["use"], &own["inner"]["impl"]);
    let (name, item) =
        if import.is_null() { (&own["name"], own) } else { (&import["name"], item(library, &import["id"])) };
    let (prefix, owner) = if !block["trait"].is_null() {
        return;
    } else if !block.is_null() {
        (prefix.to_owned(), &block["for"])
    } else if import["is_glob"] == true {
        (prefix.to_owned(), owner)
    } else {
        offer.insert(format!("{prefix}{}", text(name)), Offered { library, item, owner });
        (format!("{prefix}{}::", text(name)), owner)
    };
    for inner in item["inner"].as_object().into_iter().flat_map(|kinds| kinds.values()) {
        let lists = ["items", "impls", "variants", "kind/tuple", "kind/plain/fields", "kind/struct/fields"];
        for id in lists.iter().filter_map(|at| inner.pointer(&format!("/{at}"))).flat_map(list) {
            add(offer, &prefix, library, id, owner);
        }
    }
}

fn definition(library: &Value, id: &Value) -> String {
    Vec::from_iter(list(&library["paths"][id.to_string()]["path"]).map(text)).join("::")
}

/// For a type that has no path on offer, such as a hidden one. Only the standard library's never move.
fn without_modules(path: &str) -> String {
    match Vec::from_iter(path.split("::"))[..] {
        [library, .., name] if !["std", "core", "alloc"].contains(&library) => format!("{library}::{name}"),
        _ => path.to_owned(),
    }
}

/// For the place where each item is defined, a public path that both sides have. So a move changes nothing.
fn shared_names<'o>(offer: &'o Offer<'_>, other: &Offer<'_>) -> BTreeMap<String, &'o str> {
    let shared = offer.iter().filter(|(path, _)| other.contains_key(*path));
    shared.map(|(path, own)| (definition(own.library, &own.item["id"]), path.as_str())).collect()
}

/// None for an item such as a module, which has no type.
fn signature(offered: &Offered<'_>, names: &BTreeMap<String, &str>) -> Option<String> {
    let spell = |ty: &Value| spell(ty, offered, names);
    let (kind, inner) = offered.item["inner"].as_object()?.iter().next()?;
    match kind.as_str() {
        "function" => {
            let parameters = Vec::from_iter(list(&inner["sig"]["inputs"]).map(|input| spell(&input[1])));
            let result = inner["sig"].get("output").filter(|ty| !ty.is_null()).map_or("()".to_owned(), spell);
            Some(format!("fn({}) -> {result}", parameters.join(", ")))
        }
        "struct_field" => Some(spell(inner)),
        "constant" | "assoc_const" | "static" | "type_alias" => Some(spell(&inner["type"])),
        _ => None,
    }
}

/// Much as in Rust, and without any lifetime but `'static`.
fn spell(ty: &Value, offered: &Offered<'_>, names: &BTreeMap<String, &str>) -> String {
    let spell = |ty: &Value| spell(ty, offered, names);
    let joined =
        |parts: Vec<String>| Vec::from_iter(parts.into_iter().filter(|part| !part.is_empty())).join(", ");
    match ty {
        Value::Null | Value::Bool(false) => String::new(),
        Value::String(word) if word.starts_with('\'') && word != "'static" => String::new(),
        Value::String(word) => word.clone(),
        Value::Array(parts) => joined(parts.iter().map(spell).collect()),
        _ if ty["generic"] == "Self" && !offered.owner.is_null() => spell(offered.owner),
        _ if ty["id"].is_number() => {
            let path = definition(offered.library, &ty["id"]);
            let name = names.get(&path).map_or_else(|| without_modules(&path), |&name| name.to_owned());
            format!("{name}<{}>", spell(&ty["args"])).replace("<>", "")
        }
        Value::Object(members) => {
            joined(Vec::from_iter(members.iter().map(|(key, part)| match (key.as_str(), spell(part)) {
                ("tuple", inner) => format!("({inner})"),
                ("resolved_path" | "primitive" | "generic" | "angle_bracketed" | "args" | "type", inner) => {
                    inner
                }
                ("is_mutable", _) if *part == true => "mut".to_owned(),
                ("borrowed_ref", inner) => format!("&({inner})"),
                (_, inner) if inner.is_empty() => inner,
                (_, inner) => format!("{key}({inner})"),
            })))
        }
        _ => ty.to_string(),
    }
}
