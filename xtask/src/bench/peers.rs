//! The same imp program in other languages, each with its variables as quick as that language has them.

use anyhow::{Context, Result};
use whilst_core::{Bindings, Limits, Tree};
use whilst_languages::Selection;

use super::lab::{Lab, is_installed};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Peer {
    C,
    LuaJit,
    Lua,
    Python,
    Ocaml,
}

impl Peer {
    /// Builds the program, and gives the command that runs it with `n` appended. None if the peer is missing.
    pub(super) fn prepare(self, lab: &Lab, source: &str) -> Result<Option<&'static str>> {
        let program = Selection::default().language().parse(source, &Bindings::new(), Limits::default())?;
        let body = self.translate(&program.tree().context("the program is too large")?)?;
        let others: Vec<String> = program.free_variables().into_iter().filter(|name| name != "n").collect();
        let others = others.join(", ");
        let lua =
            || format!("local n, {others} = tonumber(arg[1])\n{body}\nprint(string.format('%.0f', result))");
        let (file, text, build, run) = match self {
            Peer::C => (
                "p.c",
                format!("{C_START}long n = atol(argv[1]), {others};\n{body}\nprintf(\"%ld\", result); }}"),
                Some("cc -O2 -o c p.c"),
                "./c",
            ),
            Peer::LuaJit => ("p.lua", lua(), None, "luajit p.lua"),
            Peer::Lua => ("p.lua", lua(), None, "lua5.4 p.lua"),
            Peer::Python => (
                "p.py",
                format!("{PYTHON_START}{}\n  print(result)\nmain(int(sys.argv[1]))", indented(&body)),
                None,
                "python3 p.py",
            ),
            Peer::Ocaml => (
                "p.ml",
                format!("{}let () = main {body}", include_str!("../../bench/interpreter.ml")),
                Some("ocamlopt -w -a -o ml p.ml"),
                "./ml",
            ),
        };
        if !build.unwrap_or(run).split(' ').next().is_some_and(is_installed) {
            return Ok(None);
        }
        lab.write(file, &text)?;
        build.map(|build| lab.run(build)).transpose()?;
        Ok(Some(run))
    }

    fn translate(self, tree: &Tree) -> Result<String> {
        let column = [Peer::C, Peer::Lua, Peer::Python, Peer::Ocaml]
            .iter()
            .position(|&peer| peer == self)
            .unwrap_or(1);
        let forms = FORMS
            .iter()
            .find(|(kind, _)| *kind == tree.kind())
            .with_context(|| format!("no form for {}", tree.kind()))?;
        // LuaJIT's numbers are all floating-point.
        let form = if (self, tree.kind()) == (Peer::LuaJit, "divide") {
            "math.floor($1 / $2)"
        } else {
            forms.1[column]
        };
        let mut text = form.replace("$x", tree.text());
        for (part, number) in tree.parts().iter().zip(1..) {
            let part = self.translate(part)?;
            text =
                text.replace(&format!("${number}"), &part).replace(&format!("@{number}"), &indented(&part));
        }
        Ok(text)
    }
}

fn indented(text: &str) -> String {
    format!("  {}", text.replace('\n', "\n  "))
}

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
