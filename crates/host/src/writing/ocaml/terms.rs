//! Expressions and patterns, and the functions that show values.

use crate::driver::{Call, Case, Entries, Head, Memory, Step, Term, View};
use crate::placeholder;
use crate::types::join_path;
use crate::writing::helpers::{atom, joined, name_parts};

pub(crate) fn term(subject: &Term) -> String {
    match subject {
        Term::Variable(name) => name.clone(),
        Term::Wildcard => "_".to_owned(),
        Term::Tuple(parts) => format!("({})", joined(parts.iter().map(term), ", ")),
        Term::Construct(head, parts) => construct(head, parts.iter().map(term).collect()),
        Term::Number(value, None) => value.to_string(),
        Term::Number(value, Some(module)) => format!("{module}.of_int {value}"),
        Term::False => "false".to_owned(),
        Term::EmptyText => "\"\"".to_owned(),
        Term::EmptyList => "[]".to_owned(),
        Term::EmptyMap(module) => in_map(module, "empty"),
        Term::EmptyTable => "Hashtbl.create 16".to_owned(),
        Term::EmptyQueue => "Queue.create ()".to_owned(),
        Term::EmptyBuffer => "Buffer.create 16".to_owned(),
        Term::Cell(content) => format!("ref {}", atom(term(content))),
        Term::Constantly(value) => format!("(fun _ -> {})", term(value)),
        Term::Identity => "Fun.id".to_owned(),
        Term::Call(inner) => call(inner),
        Term::Input => "get_input ()".to_owned(),
        Term::ReadCallback => "read_int".to_owned(),
        Term::PrintCallback(shown) if **shown == View::Text => "print_string".to_owned(),
        Term::PrintCallback(shown) => format!("(fun value -> print_endline ({} value))", view(shown)),
        Term::Initial(text) => format!("{}.[0]", term(text)),
        Term::Zip(left, right) => format!("List.combine {} {}", term(left), term(right)),
    }
}

pub(super) fn construct(head: &Head, parts: Vec<String>) -> String {
    let fields = |module: &str| {
        let fields = head.labels.iter().zip(&parts);
        let fields = fields.map(|(label, part)| format!("{} = {part}", join_path(module, label)));
        format!("{{ {} }}", joined(fields, "; "))
    };
    let name =
        if head.is_added { placeholder::mark(&head.name) } else { join_path(&head.module, &head.name) };
    match parts.as_slice() {
        _ if head.name.is_empty() => fields(&head.module),
        _ if !head.labels.is_empty() => format!("{name} {}", fields("")),
        [] => name,
        [only] => format!("{name} {}", atom(only.clone())),
        _ => format!("{name} ({})", parts.join(", ")),
    }
}

/// A type may name its map as `Map.Make(String)`, but an expression may not.
fn in_map(module: &str, name: &str) -> String {
    if module.contains('(') {
        format!("(let module M = {module} in M.{name})")
    } else {
        format!("{module}.{name}")
    }
}

pub(super) fn call(call: &Call) -> String {
    let mut text = call.function.clone();
    for step in &call.steps {
        text = match step {
            Step::Apply(Some(label), argument) => format!("{text} ~{label}:{}", atom(term(argument))),
            Step::Apply(None, argument) => format!("{text} {}", atom(term(argument))),
            Step::Run(runner) => format!("{runner} ({text})"),
            Step::Unwrap(head) => {
                format!("(match {text} with {} -> inner)", construct(head, vec!["inner".to_owned()]))
            }
        };
    }
    text
}

pub(super) fn printer_name(name: &str) -> String {
    format!("show_{}", name_parts(name).join("_"))
}

/// A function from the value to its text, which can be applied as it stands.
fn view(shown: &View) -> String {
    let inner = |inner: &View| atom(view(inner));
    match shown {
        View::Hidden => "put_hidden".to_owned(),
        View::Number(None) => "string_of_int".to_owned(),
        View::Number(Some(module)) => format!("{module}.to_string"),
        View::Truth => "string_of_bool".to_owned(),
        View::Text => "put_text".to_owned(),
        View::Letter => "put_letter".to_owned(),
        View::Buffer => "(fun buffer -> put_text (Buffer.contents buffer))".to_owned(),
        View::List(item) => format!("put_list {}", inner(item)),
        View::Array(item) => format!("(fun items -> put_list {} (Array.to_list items))", inner(item)),
        View::Queue(item) => {
            format!("(fun items -> put_list {} (List.of_seq (Queue.to_seq items)))", inner(item))
        }
        View::Cell(content) => format!("(fun cell -> {} !cell)", view(content)),
        View::Parts(case) => format!("(fun {} -> {})", atom(term(&case.pattern)), text_of(case)),
        View::Printer(name) => printer_name(name),
        View::Store { entries, key, value } => {
            let put = format!("put_store {} {}", inner(key), inner(value));
            match entries_of(entries) {
                Some(entries) => format!("(fun store -> {put} ({entries}))"),
                None => put,
            }
        }
    }
}

/// The pairs of the variable `store`, unless it is a list of them already.
fn entries_of(entries: &Entries) -> Option<String> {
    Some(match entries {
        Entries::Pairs => return None,
        Entries::Map(module) => format!("{} store", in_map(module, "bindings")),
        Entries::Table => "table_entries store".to_owned(),
        Entries::Listed(function) => format!("{function} store"),
        Entries::Located { locations, memory, variable } => {
            let find = match memory {
                Memory::Pairs => format!("List.assoc_opt location {}", term(variable)),
                Memory::Map(module) => format!("{} location {}", in_map(module, "find_opt"), term(variable)),
                Memory::Table => format!("Hashtbl.find_opt {} location", term(variable)),
                Memory::Function => format!("Some ({} location)", term(variable)),
            };
            format!(
                "located (fun location -> {find}) {}",
                atom(entries_of(locations).unwrap_or("store".to_owned()))
            )
        }
        Entries::Probed { lookup, present, may_raise } => {
            let found = match present.as_deref() {
                None => format!("Some ({})", call(lookup)),
                Some("Some") => call(lookup),
                Some(_) => format!("Stdlib.Result.to_option ({})", call(lookup)),
            };
            let find = format!("(fun name -> {found})");
            if *may_raise { format!("probe (or_absent {find})") } else { format!("probe {find}") }
        }
    })
}

fn parts_of(case: &Case) -> Vec<String> {
    let part = |(value, shown): &(Term, View)| match shown {
        View::Hidden => "\"_\"".to_owned(),
        _ => format!("{} {}", view(shown), atom(term(value))),
    };
    case.parts.iter().map(part).collect()
}

/// The parts of `case` without its label: one alone, or a tuple.
pub(super) fn payload_of(case: &Case) -> String {
    match parts_of(case).as_slice() {
        [only] => only.clone(),
        parts => format!("put_tuple [{}]", parts.join("; ")),
    }
}

pub(super) fn text_of(case: &Case) -> String {
    match &case.label {
        None => payload_of(case),
        Some(label) if case.parts.is_empty() => format!("{label:?}"),
        Some(label) => format!("\"{label} \" ^ put_tuple [{}]", parts_of(case).join("; ")),
    }
}
