//! What names say about the purpose of a type, where its structure says nothing.

use crate::types::{Type, last_name};

/// A purpose, as the words that name it.
pub(super) struct Purpose(&'static [&'static str]);

pub(super) const POSITION: Purpose = Purpose(&[
    "pos",
    "position",
    "loc",
    "location",
    "span",
    "info",
    "line",
    "lineno",
    "col",
    "column",
    "range",
    "region",
    "srcpos",
    "srcloc",
    "annot",
    "annotation",
]);
pub(super) const ADDRESS: Purpose =
    Purpose(&["loc", "location", "addr", "address", "ptr", "pointer", "next", "fresh", "counter"]);
pub(super) const FUEL: Purpose = Purpose(&["fuel", "gas", "steps", "limit", "budget", "bound", "depth"]);
pub(super) const OUTPUT: Purpose = Purpose(&[
    "out", "outs", "output", "outputs", "log", "logs", "trace", "printed", "written", "stdout", "stack",
    "acc",
]);
pub(super) const INPUT: Purpose = Purpose(&["in", "inp", "input", "inputs", "stdin"]);
pub(super) const ERROR: Purpose = Purpose(&[
    "left",
    "error",
    "err",
    "errors",
    "exn",
    "exception",
    "fail",
    "failed",
    "failure",
    "stuck",
    "wrong",
    "abort",
    "aborted",
    "crash",
    "fault",
    "reason",
    "bad",
]);
pub(super) const NAME: Purpose = Purpose(&[
    "var",
    "vars",
    "variable",
    "variables",
    "name",
    "names",
    "id",
    "ids",
    "ident",
    "identifier",
    "vname",
]);
pub(super) const MEMORY: Purpose = Purpose(&["store", "mem", "memory", "heap"]);
pub(super) const PROGRAM: Purpose = Purpose(&["prog", "program", "pgm"]);
pub(super) const STATEMENT: Purpose =
    Purpose(&["stm", "stmt", "statement", "com", "comm", "cmd", "command", "prog", "program", "block"]);
/// Types that are recursive without being syntax.
pub(super) const SEMANTIC: Purpose = Purpose(&[
    "value",
    "val",
    "v",
    "dval",
    "result",
    "res",
    "answer",
    "env",
    "environment",
    "store",
    "state",
    "mem",
    "memory",
    "heap",
    "entry",
    "binding",
    "closure",
    "frame",
    "cont",
    "kont",
    "continuation",
    "trace",
    "output",
    "tree",
    "error",
]);
pub(super) const SKIP: Purpose = Purpose(&["skip", "sskip", "cskip", "nop", "noop", "pass", "done", "empty"]);
pub(super) const MAKER: Purpose = Purpose(&[
    "empty", "init", "initial", "make", "mk", "new", "create", "fresh", "default", "start", "blank", "zero",
]);
pub(super) const GETTER: Purpose =
    Purpose(&["lookup", "get", "find", "read", "fetch", "load", "value", "apply", "bindings", "list"]);

impl Purpose {
    /// Whether any word of `name` is one of these: `empty` is in `emptyEnv`.
    pub(super) fn is_in(&self, name: &str) -> bool {
        words(name).iter().any(|word| self.0.contains(&word.as_str()))
    }

    /// Whether the last word of `name` is: a `src_pos` is a position, but a `loc_env` is not.
    pub(super) fn ends(&self, name: &str) -> bool {
        words(name).last().is_some_and(|word| self.0.contains(&word.as_str()))
    }

    pub(super) fn is_in_name_of(&self, subject: &Type) -> bool {
        subject.names().into_iter().any(|name| self.is_in(name))
    }

    pub(super) fn ends_name_of(&self, subject: &Type) -> bool {
        subject.names().into_iter().any(|name| self.ends(name))
    }
}

/// The words of a name, in lower case. OCaml's `Store.t` is named by its module.
fn words(path: &str) -> Vec<String> {
    let name = last_name(path.strip_suffix(".t").unwrap_or(path));
    let mut spaced = String::new();
    let mut after_lower = false;
    for character in name.chars() {
        if character.is_uppercase() && after_lower {
            spaced.push(' ');
        }
        after_lower = character.is_lowercase();
        spaced.push(if character.is_alphabetic() { character.to_ascii_lowercase() } else { ' ' });
    }
    spaced.split_whitespace().map(str::to_owned).collect()
}
