//! The actions that read a program.

use super::terms::{constructor, term};
use crate::driver::{Grammar, Reader, Sort};
use crate::placeholder;
use crate::writing::helpers::{atom, joined, name_parts};

pub(super) fn write(grammar: &Grammar) -> String {
    format!("{}\n\ngetProgram = {}", joined(grammar.sorts.iter().map(sort), "\n\n"), action(&grammar.program))
}

fn sort(sort: &Sort) -> String {
    let mut lines = vec![format!("{} = getLine >>= \\word -> case word of", sort_reader(&sort.name))];
    for production in &sort.productions {
        let head = &production.head;
        let mut line = format!("  {:?} -> {}", head.name, in_order(&constructor(head), &production.parts));
        if head.is_added {
            line += &format!(" -- {}", placeholder::comment(&sort.name, &production.described));
        }
        lines.push(line);
    }
    lines.push("  _ -> fail (\"no constructor \" ++ word)".to_owned());
    lines.join("\n")
}

fn sort_reader(name: &str) -> String {
    format!("parse{}", name_parts(name).join("_"))
}

fn in_order(function: &str, parts: &[Reader]) -> String {
    if parts.is_empty() {
        return format!("pure {function}");
    }
    format!("{function} <$> {}", joined(parts.iter().map(action), " <*> "))
}

fn action(reader: &Reader) -> String {
    match reader {
        Reader::Number(_) => "getNumber".to_owned(),
        Reader::Truth => "getTruth".to_owned(),
        Reader::Text => "getLine".to_owned(),
        Reader::Letter => "fmap head getLine".to_owned(),
        Reader::Constant(constant) => format!("pure {}", atom(term(constant))),
        Reader::Sort(name) => sort_reader(name),
        Reader::Tuple(parts) => atom(in_order(&format!("({})", ",".repeat(parts.len() - 1)), parts)),
        Reader::List(item) => format!("getList {}", atom(action(item))),
        Reader::Record(head, fields) => atom(in_order(&constructor(head), fields)),
    }
}
