//! The machine is never the student's fault: what it lacks is repaired or listed, and only a fault in the work gets 0.

use serde_json::{Value, json};

use crate::homework::{
    Files, MADE, PYTHON, edited, folder_of, grade, grade_some, made_class, read, right, run_in, scores,
    stand_in, student, tiny_with,
};
use crate::support::installed;

const COPY: &str = "all:\n\tcp main.py run\n";

fn python(first: &str) -> String {
    format!("#!/usr/bin/env python3\n{first}\n{PYTHON}")
}

fn notes(results: &Value, name: &str) -> String {
    student(results, name)["notes"].as_array().unwrap().iter().map(|note| note.as_str().unwrap()).collect()
}

#[track_caller]
fn assert_full_marks(results: &Value, expected: &[(&str, &str)]) {
    for (name, words) in expected {
        let (own, said) = (student(results, name), notes(results, name));
        assert!(own["score"] == own["max_score"] && said.contains(words), "{name}: {} {said}", own["score"]);
        assert!(!words.is_empty() || said.is_empty(), "{name} needs no repair: {said}");
    }
    assert_eq!(scores(results).len(), expected.len());
}

#[test]
fn installers_and_packagers_are_stand_ins() {
    if !(installed("make") && installed("python3") && installed("node")) {
        return;
    }
    let main = [("main.py", &*python("")), ("requirements.txt", "unused==1.0\n")];
    let node = "const [x, , n] = require('fs').readFileSync(0, 'utf8').trim().split(' ');\nconsole.log(JSON.stringify({store: {[x]: n}}));";
    let files = made_class(&[
        ("sudo", "all:\n\tsudo -H apt-get install -y python3\n\tsudo cp main.py run\n", &main),
        (
            "pip",
            "all:\n\tpip3 install -r requirements.txt\n\tpython3 -m pip install other\n\tnpm i\n\tcp main.py run\n",
            &main,
        ),
        (
            "onefile",
            "all:\n\tpyinstaller --onefile main.py\n\tmv dist/main run\n\trm -r build dist main.spec\n",
            &main,
        ),
        ("module", "all:\n\tpython3 -m PyInstaller -F --distpath . -n run main.py\n", &main),
        ("pkg", "all:\n\tpkg -t node18 main.js -o run\n", &[("main.js", node)]),
    ]);
    let results = grade(files.path(), "made.toml class");
    assert_full_marks(&results, &["sudo", "pip", "onefile", "module", "pkg"].map(|name| (name, "")));
    assert_eq!(student(&results, "pip")["not_installed"], json!(["other", "unused==1.0"]));
}

#[test]
fn work_from_another_machine_is_repaired_and_left_as_it_was() {
    if !(installed("make") && installed("python3") && installed("g++")) {
        return;
    }
    let (script, main) = (right(), python(""));
    let with = |first: &str| format!("{first}\n{PYTHON}");
    let (brew, versioned) = (with("#!/opt/elsewhere/bin/python3"), with("#!/usr/bin/env python3.99"));
    let argument = edited(&main, "sys.stdin.read()", "sys.argv[1]");
    let cpp = "#include <iostream>\nint main() { std::string x, n; std::cin >> x >> n >> n; std::optional<int> o;\n\
        std::cout << \"{\\\"store\\\":{\\\"\" << x << \"\\\":\" << n << \"}}\"; }";
    let files = made_class(&[
        ("stale", "run:\n\tcp main.py run\n", &[("main.py", &main)]),
        ("target", "help:\n\t@echo make run\nrun:\n\tcp main.txt run\n", &[("main.txt", &script)]),
        ("cleans", "all:\n\trm run\n\tcp main.txt run\n", &[("main.txt", &script)]),
        ("unmade", "all:\n", &[("lexer.py", "pass"), ("interpreter.py", PYTHON)]),
        ("headless", COPY, &[("main.py", PYTHON)]),
        ("brew", COPY, &[("main.py", &brew)]),
        ("versioned", COPY, &[("main.py", &versioned)]),
        ("argument", COPY, &[("main.py", &argument)]),
        ("capital", "all:\n\tcp Main.txt run\n", &[("main.txt", &script)]),
        (
            "bash",
            "all:\n\tsource ./name; cp $$name run\n",
            &[("main.txt", &script), ("name", "name=main.txt")],
        ),
        ("clang", "all:\n\tclang++-99 -std=c++11 -fno-such-thing main.cpp -o run\n", &[("main.cpp", cpp)]),
    ]);
    let stale = files.path().join("class/stale/run");
    std::fs::write(&stale, b"\xCF\xFA\xED\xFE\x0C\0\0\x01").unwrap();
    let expected = [
        ("stale", "without the ready-made `run`"),
        ("target", "with the program as its target"),
        ("cleans", "past the commands that fail"),
        ("unmade", "started as `python3 ./interpreter.py`"),
        ("headless", "started as `python3 ./run`"),
        ("brew", "python3 ./run`"),
        ("versioned", "was run for `python3.99`"),
        ("argument", "as an argument"),
        ("capital", "`main.txt` was taken for `Main.txt`"),
        ("bash", "with bash as its shell"),
        ("clang", "`-fno-such-thing`, which the compiler here lacks"),
    ];
    assert_full_marks(&grade(files.path(), "made.toml class"), &expected);
    assert!(std::fs::read(stale).unwrap().len() == 8 && !files.path().join("class/target/run").exists());
}

#[test]
fn what_the_machine_lacks_is_listed_once_and_gives_no_zero() {
    if !(installed("make") && installed("python3") && installed("node") && installed("ghc")) {
        return;
    }
    let (imports, lazy) = (
        python("import tokenkit"),
        edited(&python(""), "print(", "n == '1' or __import__('rarekit')\nprint("),
    );
    let files = made_class(&[
        (
            "a",
            "all:\n\tpip install tokenkit-parser==2.1 unused\n\tcp main.py run\n",
            &[("main.py", &imports)],
        ),
        (
            "b",
            COPY,
            &[("main.py", &imports), ("requirements.txt", "tokenkit-parser == 2.1  # as in class\n")],
        ),
        ("lazy", COPY, &[("main.py", &lazy)]),
        (
            "node",
            "all:\n",
            &[
                ("run", "#!/usr/bin/env node\nrequire('gramkit/sub')"),
                ("package.json", r#"{"dependencies": {"gramkit": "^1.2"}}"#),
            ],
        ),
        ("tool", "all:\n\tmcs Main.cs -out:run\n", &[("Main.cs", "")]),
        (
            "haskell",
            "all:\n\tstack ghc -- Main.hs -o run\n",
            &[("Main.hs", "import Data.HashTable.IO\nmain = return ()")],
        ),
        ("forgot", "all:\n", &[("run", "#!/usr/bin/env node\nrequire('./lexer')")]),
    ]);
    let (results, printed) = grade_some(files.path(), "made.toml class");
    assert_eq!(scores(&results), [("forgot", 0.0)]);
    let expected = "What this class needs:
  the Haskell module `Data.HashTable`: haskell
  the Node package `gramkit@^1.2`: node
  the Python package `rarekit`, or else a file of that name that was not handed in: lazy
  the Python package `tokenkit-parser==2.1`: a, b
  the command `mcs`: tool
Students chose these names, so read them first. Then run this, and grade again:
  sudo apt-get install libghc-hashtables-dev mono-mcs && whilst assignment provide made.toml \
--python rarekit --python 'tokenkit-parser==2.1' --node 'gramkit@^1.2'\n";
    assert!(printed.contains(expected), "{printed}");
    assert!(read(files.path().join("marks/gradebook.csv")).contains("\ntool,,,"));
    assert!(read(files.path().join("marks/report.html")).contains("What this class needs"));
    run_in(files.path(), "conform made.toml --dir class/a")
        .fails_with(2, "whilst assignment provide made.toml --python");
}

#[test]
#[ignore = "an audit"]
fn a_failed_build_shows_the_compiler_and_its_first_error() {
    if installed("make") && installed("g++") {
        let errors: String =
            (0..40).map(|index| format!("int f{index}() {{ return unknown{index}; }}\n")).collect();
        let files = made_class(&[("a", "all:\n\tg++ main.cpp -o run\n", &[("main.cpp", &errors)])]);
        let results = grade(files.path(), "made.toml class");
        let said = notes(&results, "a");
        let headline = said.lines().next().unwrap();
        assert!(
            headline.starts_with("The build failed with g++ (")
                && headline.contains("main.cpp:1:")
                && headline.contains("unknown0"),
            "{said}"
        );
        assert_eq!(scores(&results), [("a", 0.0)]);
    }
}

#[test]
fn a_program_that_fails_before_it_reads_is_not_asked_every_case() {
    let files = folder_of(&Files::from(
        [
            ("class/deaf/run", "#!/bin/sh\necho broken $$ >&2; exit 1"),
            ("class/hears/run", "#!/bin/sh\nread -r _; echo broken >&2; exit 1"),
        ]
        .map(|(name, text)| (name.to_owned(), text.to_owned())),
    ));
    let results = grade(files.path(), "imp class");
    let asked = |name: &str| {
        student(&results, name)["cases"]
            .as_array()
            .unwrap()
            .iter()
            .filter(|case| case["verdict"] != "skipped")
            .count()
    };
    assert!(
        asked("deaf") == 3
            && asked("hears") > 150
            && notes(&results, "deaf").contains("before it reads its input")
    );
}

#[test]
fn haskell_for_another_ghc_or_for_stack_builds() {
    if !(installed("ghc") && installed("make")) {
        return;
    }
    let main = "import Lib\nmain = interact (answer . words)";
    let answer = r#"answer [x, _, n] = "{\"store\":{" ++ show x ++ ":" ++ n ++ "}}""#;
    let lib = |first: &str| format!("module Lib where\n{first}\n{answer}");
    let ghc = "all:\n\tghc Main.hs -o run\n";
    let package = "name: hw\ndefault-extensions:\n- LambdaCase\nlibrary:\n  source-dirs: src\nexecutables:\n  hw-exe:\n    main: Main.hs\n    source-dirs: app\n";
    let files = made_class(&[
        ("postfix", ghc, &[("Main.hs", main), ("Lib.hs", &lib("import Data.Map qualified as M"))]),
        (
            "unused",
            ghc,
            &[
                ("Main.hs", main),
                (
                    "Lib.hs",
                    &lib(
                        "import Data.List (sort, futureName, (!?!))\nimport Data.Maybe (Maybe(Perhaps))\nf = sort \"\"",
                    ),
                ),
            ],
        ),
        (
            "fail",
            ghc,
            &[
                ("Main.hs", main),
                ("Lib.hs", &lib("f :: Either String Int\nf = do { Just n <- Right (Just 1); return n }")),
            ],
        ),
        (
            "stack",
            "all:\n\tcd hw && stack install --local-bin-path .. && mv ../hw-exe ../run\n",
            &[
                ("hw/package.yaml", package),
                ("hw/app/Main.hs", main),
                ("hw/src/Lib.hs", &lib("f = \\case { _ -> () }")),
            ],
        ),
        (
            "used",
            ghc,
            &[("Main.hs", main), ("Lib.hs", &lib("import Data.List (futureName)\nf = futureName 1 :: Int"))],
        ),
    ]);
    let (results, _) = grade_some(files.path(), "made.toml class");
    assert_eq!(scores(&results), ["fail", "postfix", "stack", "unused"].map(|name| (name, 10.0)));
    assert_eq!(
        results["ungraded"],
        json!([{"name": "used", "reason": "it needs a GHC whose `Data.List` has `futureName`"}])
    );
}

#[test]
#[ignore = "an audit"]
fn connectives_under_a_students_own_names_and_types_are_found() {
    if !installed("ghc") {
        return;
    }
    let right = stand_in("hw2.hs");
    let grouped = edited(
        &right,
        "And Expression Expression | Or Expression Expression | Not Expression",
        "Logic Gate Expression Expression | Flip Switch Expression",
    )
    .replace("(And a b)", "(Logic Conjunction a b)")
    .replace("(Or a b)", "(Logic OrGate a b)")
    .replace("(Not a)", "(Flip NOT a)")
        + "data Gate = Conjunction | OrGate deriving Show\ndata Switch = -- only one\n  NOT deriving Show\n";
    let variants = [
        ("prefixed", right.replace("And ", "BAnd ").replace("Or ", "BOr ").replace("Not ", "BNot ")),
        (
            "unexported",
            edited(
                &grouped,
                "WhileInterp where",
                "WhileInterp (\n  Expression(..), Binop(..), Value(..), run\n) where",
            ),
        ),
    ];
    let files: Files =
        variants.into_iter().map(|(name, text)| (format!("class/{name}/WhileInterp.hs"), text)).collect();
    assert_full_marks(
        &grade(folder_of(&files).path(), "cs252-hw2 class"),
        &[("prefixed", ""), ("unexported", "does not export")],
    );
}

#[test]
fn sanitizers_and_temporary_files_work_in_containment() {
    if !(installed("make") && installed("g++") && installed("javac") && installed("python3")) {
        return;
    }
    let c = r#"#include <stdio.h>
int main(void) { char x[9], n[9]; FILE *f = tmpfile(); fputs("", f); scanf("%8s := %8s", x, n); printf("{\"store\":{\"%s\":%s}}", x, n); }"#;
    let java = r#"public class Main { public static void main(String[] a) throws Exception {
  java.io.File.createTempFile("tokens", null); var in = new java.util.Scanner(System.in);
  String x = in.next(); in.next(); System.out.println("{\"store\":{\"" + x + "\":" + in.next() + "}}"); } }"#;
    let files = made_class(&[
        ("asan", "all:\n\tgcc -fsanitize=address,undefined main.c -o run\n", &[("main.c", c)]),
        ("java", "all:\n\tjavac Main.java\n", &[("Main.java", java), ("run", "#!/bin/sh\njava Main")]),
        ("unwrapped", "all:\n\tjavac Main.java\n", &[("Main.java", java)]),
        ("locks", COPY, &[("main.py", &python("import multiprocessing; multiprocessing.Lock()"))]),
    ]);
    assert_full_marks(
        &grade(files.path(), "made.toml class"),
        &[("asan", ""), ("java", ""), ("locks", ""), ("unwrapped", "java -cp ./ Main")],
    );
}

#[test]
fn code_for_python_2_gets_its_marks_or_waits_for_that() {
    if installed("make") && installed("python3") {
        let late = edited(&python(""), "print(", "n == '1' or long(n)\nprint(");
        let files = made_class(&[
            ("early", COPY, &[("main.py", &python("print 'x',"))]),
            ("late", COPY, &[("main.py", &late)]),
        ]);
        let printed = run_in(files.path(), "grade made.toml class --out marks").stdout;
        for name in ["early", "late"] {
            let has_marks = printed.lines().any(|line| line.starts_with(name) && line.ends_with(" 10 / 10"));
            assert!(
                has_marks || printed.contains(&format!("Not graded: {name}: it needs Python 2")),
                "{printed}"
            );
        }
    }
}

#[test]
fn a_makefile_that_was_sent_after_the_work_gives_no_zero() {
    let (main, sent) =
        (python(""), |time: &str, file: &str| format!("class/HW_a_attempt_2027-03-02-09-{time}-00_{file}"));
    let files =
        tiny_with(&[(MADE.0, MADE.1), (&sent("00", "main.py"), &main), (&sent("02", "Makefile"), COPY)]);
    assert!(grade_some(files.path(), "made.toml class").1.contains("lacks `main.py`, and may only add to"));
}
