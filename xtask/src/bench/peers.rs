//! Translating an imp program into other languages, to time them on the same work.
//!
//! Its variables become the quickest kind that each language has, which is mostly a function's locals.

use anyhow::{Context, Result};
use whilst_core::{Bindings, Limits, Tree};
use whilst_languages::Selection;

use super::runner::{Runner, is_installed};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Peer {
    C,
    LuaJit,
    Lua,
    Python,
    Ocaml,
}

/// A translated program, and the commands for it.
struct Translation {
    file: &'static str,
    text: String,
    build: Option<&'static str>,
    run: &'static str,
}

impl Peer {
    pub(super) fn name(self) -> &'static str {
        match self {
            Peer::C => "C",
            Peer::LuaJit => "LuaJIT",
            Peer::Lua => "Lua 5.4",
            Peer::Python => "CPython",
            Peer::Ocaml => "OCaml",
        }
    }

    /// Builds the program, and gives the command that runs it with `n` appended. None if the peer is missing.
    pub(super) fn prepare(self, runner: &Runner, source: &str) -> Result<Option<&'static str>> {
        let Translation { file, text, build, run } = self.translate_program(source)?;
        let tool = build.unwrap_or(run).split(' ').next().unwrap_or_default();
        if !is_installed(tool) {
            return Ok(None);
        }

        runner.write(file, &text)?;
        if let Some(build) = build {
            runner.run(build)?;
        }
        Ok(Some(run))
    }

    /// The translation reads `n` from its command line, and prints `result`.
    fn translate_program(self, source: &str) -> Result<Translation> {
        let program = Selection::default().language().parse(source, &Bindings::new(), Limits::default())?;
        let body = self.translate(&program.tree().context("the program is too large")?)?;
        let locals: Vec<String> = program.free_variables().into_iter().filter(|name| name != "n").collect();
        let locals = locals.join(", ");

        Ok(match self {
            Peer::C => Translation {
                file: "p.c",
                text: format!(
                    "{C_START}long n = atol(argv[1]), {locals};\n{body}\nprintf(\"%ld\", result); }}"
                ),
                build: Some("cc -O2 -o c p.c"),
                run: "./c",
            },
            Peer::Lua | Peer::LuaJit => Translation {
                file: "p.lua",
                text: format!(
                    "local n, {locals} = tonumber(arg[1])\n{body}\nprint(string.format('%.0f', result))"
                ),
                build: None,
                run: if self == Peer::LuaJit { "luajit p.lua" } else { "lua5.4 p.lua" },
            },
            Peer::Python => Translation {
                file: "p.py",
                text: format!("{PYTHON_START}{}\n  print(result)\nmain(int(sys.argv[1]))", indented(&body)),
                build: None,
                run: "python3 p.py",
            },
            // This one is an interpreter, as a student might write it, applied to the program's tree.
            Peer::Ocaml => Translation {
                file: "p.ml",
                text: format!("{}let () = main {body}", include_str!("../../bench/interpreter.ml")),
                build: Some("ocamlopt -w -a -o ml p.ml"),
                run: "./ml",
            },
        })
    }

    fn translate(self, tree: &Tree) -> Result<String> {
        let mut text = self.form(tree.kind())?.replace("$x", tree.text());
        for (part, number) in tree.parts().iter().zip(1..) {
            let part = self.translate(part)?;
            text = text.replace(&format!("${number}"), &part);
            text = text.replace(&format!("@{number}"), &indented(&part));
        }
        Ok(text)
    }

    /// How this language writes a construct.
    fn form(self, kind: &str) -> Result<&'static str> {
        let entry = FORMS.iter().find(|(listed, _)| *listed == kind);
        let &(_, [c, lua, python, ocaml]) = entry.with_context(|| format!("no form for {kind}"))?;
        Ok(match self {
            Peer::C => c,
            // LuaJIT's numbers are all floating-point.
            Peer::LuaJit if kind == "divide" => "math.floor($1 / $2)",
            Peer::Lua | Peer::LuaJit => lua,
            Peer::Python => python,
            Peer::Ocaml => ocaml,
        })
    }
}

fn indented(text: &str) -> String {
    format!("  {}", text.replace('\n', "\n  "))
}

/// Arithmetic checks for overflow, as whilst's must.
const C_START: &str = "#include <stdio.h>\n#include <stdlib.h>\n\
    #define CHECKED(op) static long op(long a, long b) { long r; if (__builtin_##op##_overflow(a, b, &r)) abort(); return r; }\n\
    CHECKED(add) CHECKED(sub) CHECKED(mul)\nint main(int argc, char **argv) {\n";

const PYTHON_START: &str = "import sys\nsys.set_int_max_str_digits(0)\ndef main(n):\n";

/// Each construct in C, Lua, Python and OCaml. `$x` is its name or numeral, `$1` a part, and `@1` that indented.
const FORMS: &[(&str, [&str; 4])] = &[
    ("number", ["$x", "$x", "$x", "(Int $x)"]),
    ("variable", ["$x", "$x", "$x", "(Var \"$x\")"]),
    ("add", ["add($1, $2)", "($1 + $2)", "($1 + $2)", "(Add ($1, $2))"]),
    ("subtract", ["sub($1, $2)", "($1 - $2)", "($1 - $2)", "(Sub ($1, $2))"]),
    ("multiply", ["mul($1, $2)", "($1 * $2)", "($1 * $2)", "(Mul ($1, $2))"]),
    ("divide", ["($1 / $2)", "($1 // $2)", "($1 // $2)", "(Div ($1, $2))"]),
    ("remainder", ["($1 % $2)", "($1 % $2)", "($1 % $2)", "(Rem ($1, $2))"]),
    ("equal", ["$1 == $2", "$1 == $2", "$1 == $2", "(Eq ($1, $2))"]),
    ("not-equal", ["$1 != $2", "$1 ~= $2", "$1 != $2", "(Ne ($1, $2))"]),
    ("less", ["$1 < $2", "$1 < $2", "$1 < $2", "(Lt ($1, $2))"]),
    ("less-equal", ["$1 <= $2", "$1 <= $2", "$1 <= $2", "(Le ($1, $2))"]),
    ("and", ["$1 && $2", "$1 and $2", "$1 and $2", "(And ($1, $2))"]),
    ("skip", [";", "", "pass", "Skip"]),
    ("assign", ["$x = $1;", "$x = $1;", "$x = $1", "(Assign (\"$x\", $1))"]),
    ("seq", ["$1\n$2", "$1\n$2", "$1\n$2", "(Seq ($1, $2))"]),
    (
        "if",
        [
            "if ($1) { $2 } else { $3 }",
            "if $1 then $2 else $3 end",
            "if $1:\n@2\nelse:\n@3",
            "(If ($1, $2, $3))",
        ],
    ),
    ("while", ["while ($1) { $2 }", "while $1 do $2 end", "while $1:\n@2", "(While ($1, $2))"]),
];
