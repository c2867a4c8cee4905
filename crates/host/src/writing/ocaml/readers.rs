//! The functions that read a program.

use super::terms::{construct, term};
use crate::driver::{Annotation, Grammar, Reader, Sort, part_name};
use crate::placeholder;
use crate::writing::helpers::{atom, joined, name_parts};

pub(super) fn write(grammar: &Grammar) -> String {
    let sorts = joined(grammar.sorts.iter().map(sort), "\n\nand ");
    format!("let rec {sorts}\n\nlet get_program () = {}", value(&grammar.program))
}

pub(super) fn annotation(Annotation { path, has_parameters }: &Annotation) -> String {
    if *has_parameters { format!("_ {path}") } else { path.clone() }
}

fn sort(sort: &Sort) -> String {
    let result = sort.annotation.as_ref().map_or(String::new(), |known| format!(" : {}", annotation(known)));
    let mut lines =
        vec![format!("{} (){result} =", sort_reader(&sort.name)), "  match read_line () with".to_owned()];
    for production in &sort.productions {
        let head = &production.head;
        let mut line =
            format!("  | {:?} -> {}", head.name, in_order(&production.parts, |parts| construct(head, parts)));
        if head.is_added {
            line += &format!(" (* {} *)", placeholder::comment(&sort.name, &production.described));
        }
        lines.push(line);
    }
    lines.push("  | other -> failwith (\"no constructor \" ^ other)".to_owned());
    lines.join("\n")
}

fn sort_reader(name: &str) -> String {
    format!("parse_{}", name_parts(name).join("_"))
}

/// OCaml may evaluate arguments in any order, so each of several parts is read into a variable first.
fn in_order(parts: &[Reader], build: impl Fn(Vec<String>) -> String) -> String {
    let mut bindings = String::new();
    let mut values = Vec::new();
    for (index, part) in parts.iter().enumerate() {
        if parts.len() == 1 || matches!(part, Reader::Constant(_)) {
            values.push(value(part));
        } else {
            bindings += &format!("let {} = {} in ", part_name(index), value(part));
            values.push(part_name(index));
        }
    }
    bindings + &build(values)
}

/// An expression that reads one value.
fn value(reader: &Reader) -> String {
    match reader {
        Reader::Number(None) => "get_number ()".to_owned(),
        Reader::Number(Some(module)) => format!("{module}.of_string (read_line ())"),
        Reader::Truth => "get_truth ()".to_owned(),
        Reader::Text => "read_line ()".to_owned(),
        Reader::Letter => "get_letter ()".to_owned(),
        Reader::Constant(constant) => term(constant),
        Reader::Sort(name) => format!("{} ()", sort_reader(name)),
        Reader::Tuple(parts) => atom(in_order(parts, |values| format!("({})", values.join(", ")))),
        Reader::List(item) => format!("get_list (fun () -> {}) ()", value(item)),
        Reader::Record(head, fields) => atom(in_order(fields, |values| construct(head, values))),
    }
}
