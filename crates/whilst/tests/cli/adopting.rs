//! From a starter and a solution to marks: `assignment new --starter --solution`, with a driver that whilst writes.

use std::fs;
use std::io::Read;
use std::path::Path;
use std::process::Command;

use serde_json::Value;

use crate::homework::{UNCONTAINED, edited, grade, grade_some, read, run_in};
use crate::support::{Output, folder, installed, root};

const EXAMPLE: &str = "examples/adopting";

/// A copy of a course, without any class.
fn course(path: &str) -> tempfile::TempDir {
    let here = folder::<&str>(&[]);
    for part in ["starter", "solution"] {
        let copy = Command::new("cp").arg("-R").arg(root().join(path).join(part)).arg(here.path()).status();
        assert!(copy.unwrap().success());
    }
    here
}

fn new(here: &Path) -> Output {
    run_in(here, &format!("assignment new hw.toml --starter starter --solution solution {UNCONTAINED}"))
}

#[track_caller]
fn set_up(here: &Path) -> String {
    let output = new(here);
    assert_eq!(output.exit, 0, "{}", output.stderr);
    output.stdout
}

fn check(here: &Path, flags: &str) -> Output {
    run_in(here, &format!("assignment check hw.toml {flags} {UNCONTAINED}"))
}

fn change(file: &Path, from: &str, to: &str) {
    fs::write(file, edited(&read(file), from, to)).unwrap();
}

/// Hands in the solution's `file` with one change.
fn hand_in(here: &Path, student: &str, file: &str, from: &str, to: &str) {
    let theirs = here.join("class").join(student);
    fs::create_dir_all(&theirs).unwrap();
    let text = edited(&read(here.join("solution").join(file)), from, to);
    fs::write(theirs.join(Path::new(file).file_name().unwrap()), text).unwrap();
}

fn marks<'r>(results: &'r Value, student: &str) -> &'r Value {
    results["submissions"].as_array().unwrap().iter().find(|row| row["student"] == student).unwrap()
}

fn score(results: &Value, student: &str) -> f64 {
    marks(results, student)["score"].as_f64().unwrap()
}

/// Each right variant gets 100, and each fault costs points and is blamed on its constructor.
fn grades_rightly(name: &str, file: &str, right: &[(&str, &str)], faults: &[(&str, &str, &str)]) {
    let here = course(&format!("crates/whilst/tests/courses/{name}"));
    let here = here.path();
    set_up(here);
    for (number, (from, to)) in right.iter().enumerate() {
        hand_in(here, &format!("right{number}"), file, from, to);
    }
    for (number, (from, to, _)) in faults.iter().enumerate() {
        hand_in(here, &format!("wrong{number}"), file, from, to);
    }
    let results = grade(here, "hw.toml class");
    let feedback = |student: &str| read(here.join(format!("marks/feedback/{student}.txt")));
    for student in (0..right.len()).map(|number| format!("right{number}")) {
        assert_eq!(score(&results, &student), 100.0, "{}", feedback(&student));
    }
    for (number, (_, _, constructor)) in faults.iter().enumerate() {
        let student = format!("wrong{number}");
        let causes = marks(&results, &student)["causes"].to_string();
        assert!(score(&results, &student) <= 99.0 && causes.contains(constructor), "{}", feedback(&student));
    }
}

#[test]
fn a_class_is_graded_alike_with_and_without_the_solution_and_the_bundle_lacks_it() {
    if !installed("ocamlc") {
        return;
    }
    let here = course(EXAMPLE);
    let here = here.path();
    assert!(set_up(here).contains("new"));
    hand_in(here, "once", "eval.ml", "execute s (execute body store)", "execute body store");
    hand_in(here, "copies", "eval.ml", "(y, find x store)", "(y, find y store)");
    hand_in(here, "chatty", "eval.ml", "let find", "let () = print_endline \"hello\"\nlet find");
    hand_in(here, "broken", "eval.ml", "Num n -> n", "Num n -> true");
    hand_in(here, "renamed", "eval.ml", "let find", "let find");
    let renamed = here.join("class/renamed/eval.ml");
    fs::write(&renamed, read(&renamed).replace("execute", "run")).unwrap();

    let (with, printed) = grade_some(here, "hw.toml class");
    assert_eq!((score(&with, "chatty"), score(&with, "broken")), (100.0, 0.0));
    assert!(score(&with, "once") <= 65.0 && marks(&with, "once")["mistakes"][0] == "loop-runs-once");
    assert!((40.0..=90.0).contains(&score(&with, "copies")));
    assert!(read(here.join("marks/feedback/copies.txt")).contains("`Swap` gives a wrong result"));
    assert!(printed.contains("Not graded: renamed: it does not compile together"), "{printed}");

    if cfg!(all(target_os = "linux", target_arch = "x86_64")) {
        assert_eq!(run_in(here, "assignment gradescope hw.toml").exit, 0);
        let mut bundle = zip::ZipArchive::new(fs::File::open(here.join("autograder.zip")).unwrap()).unwrap();
        let mut all = Vec::new();
        for index in 0..bundle.len() {
            bundle.by_index(index).unwrap().read_to_end(&mut all).unwrap();
        }
        let all = String::from_utf8_lossy(&all);
        assert!(all.contains("failwith \"todo\"") && !all.contains("rounds <= 0"));
    }

    fs::remove_dir_all(here.join("solution")).unwrap();
    let (without, _) = grade_some(here, "hw.toml class --regrade");
    for student in ["chatty", "once", "copies"] {
        assert_eq!(score(&without, student), score(&with, student), "{student}");
    }
    let own = run_in(here, "conform hw.toml --dir class/copies --filter Swap");
    assert!(own.exit == 1 && own.stdout.contains("Swap (\""), "{}", own.stdout);

    change(&here.join("hw.driver.ml"), "Syntax.Skip", "Syntax.Swap (\"x\", \"y\")");
    run_in(here, "grade hw.toml class --out marks")
        .fails_with(2, "has changed since the answers were recorded");
}

#[test]
fn own_cases_and_rules_are_recorded_and_a_changed_solution_fails_the_check() {
    if !installed("ocamlc") {
        return;
    }
    let here = course(EXAMPLE);
    let here = here.path();
    set_up(here);
    fs::copy(root().join("examples/rules/loop.rules"), here.join("loop.rules")).unwrap();
    let file = here.join("hw.toml");
    change(&file, "total = 100", "total = 100\nrules = ['loop.rules']\nhidden = ['own-cases']");
    change(
        &file,
        "[driver.cases]",
        "[driver.forms]\nLoop = 'loop a times S'\n[driver.cases]\nfar = 'Loop (Num 77, Assign (\"q\", Add (Var \"q\", Num 1)))'",
    );
    check(here, "--mutants 0").fails_with(2, "the case `far` has no recorded answer");
    let recorded = check(here, "--record --mutants 4");
    assert!(
        recorded.exit == 0 && recorded.stdout.contains("The cases kill"),
        "{}{}",
        recorded.stdout,
        recorded.stderr
    );
    assert!(!recorded.stdout.contains("departs"), "{}", recorded.stdout);

    hand_in(here, "tires", "eval.ml", "rounds <= 0", "rounds <= 0 || rounds > 70");
    hand_in(here, "short", "eval.ml", "rounds <= 0", "rounds <= 1");
    let results = grade(here, "hw.toml class");
    let hidden = read(here.join("marks/feedback/tires.txt"));
    assert!(
        score(&results, "tires") < 100.0
            && hidden.contains("Only hidden cases")
            && !hidden.contains("Num 77"),
        "{hidden}"
    );
    assert!(read(here.join("marks/feedback/short.txt")).contains("⟨loop a times S, s⟩"));

    change(&here.join("solution/eval.ml"), "rounds <= 0", "rounds <= 1");
    assert_eq!(check(here, "").exit, 1);
    run_in(here, &format!("grade hw.toml class --out marks {UNCONTAINED}")).fails_with(2, "nobody is graded");
    assert!(check(here, "--record --mutants 0").stdout.contains("departs from your rules for `Loop`"));
}

#[test]
fn a_course_that_cannot_be_graded_is_refused_and_leaves_no_file() {
    if !installed("ocamlc") {
        return;
    }
    let swap = "(x, find y store) :: (y, find x store) :: store";
    for (file, from, to, why) in [
        ("solution/eval.ml", swap, "Random.self_init (); (x, Random.int 999) :: store", "not deterministic"),
        ("solution/eval.ml", swap, "(x, Random.int 999) :: store", "not deterministic"),
        ("solution/eval.ml", "execute s2 (execute s1 store)", "execute s store", "no answer to a sequence"),
        ("solution/eval.ml", swap, "true", "The solution cannot be built"),
        (
            "starter/syntax.ml",
            "| Swap of string * string",
            "| Swap of string * * string",
            "File \"syntax.ml\", line 12",
        ),
    ] {
        let here = course(EXAMPLE);
        change(&here.path().join(file), from, to);
        new(here.path()).fails_with(2, why);
        assert_eq!(fs::read_dir(here.path()).unwrap().count(), 2);
    }
}

#[test]
#[ignore = "it builds and grades a class"]
fn operators_as_strings_positions_lists_and_a_hash_table() {
    if installed("ocamlc") {
        let right =
            [("Printf.printf \"%d\\n\" (value memory e)", "print_int (value memory e); print_newline ()")];
        let faults = [
            ("if b <= 0 then 1", "if b <= 1 then a", "**"),
            (
                "let a = value memory left in\n      let b = value memory right in",
                "let b = value memory right in\n      let a = value memory left in",
                "Increment",
            ),
            ("        block memory body;\n", "", "Do"),
            ("Some arm -> block memory arm", "Some arm -> (try block memory arm with Left -> ())", "Switch"),
        ];
        grades_rightly("blocks", "interp.ml", &right, &faults);
    }
}

#[test]
#[ignore = "it builds and grades a class"]
fn infix_constructors_procedures_and_errors_as_values() {
    if installed("ghc") {
        let right = [("\"no such procedure\"", "(\"what is \" ++ p)"), ("module Lang.Run (run) where", "")];
        let faults = [
            ("(zip xs ns) body", "(zip xs (reverse ns)) body", "Call"),
            ("within ps s [(x, n)] body", "exec ps (Map.insert x n s) body", "Local"),
            ("(/=) <$>", "(||) <$>", "Xor"),
        ];
        grades_rightly("procedures", "src/Lang/Run.hs", &right, &faults);
    }
}

#[test]
#[ignore = "it builds and grades a class"]
fn small_steps_are_judged_by_where_they_end() {
    if installed("ocamlc") {
        let rule = "Comp (body, If (b, Skip, s))";
        grades_rightly(
            "steps",
            "sos.ml",
            &[(rule, "Comp (body, While (Neg b, body))")],
            &[(rule, "While (Neg b, body)", "Repeat")],
        );
    }
}

#[test]
#[ignore = "it builds and grades a class"]
fn a_language_with_values_and_no_store() {
    if installed("ocamlc") {
        let right = [("Closure (x, body, env)", "Closure (x, body, List.remove_assoc x env)")];
        let faults = [
            ("eval env a) :: home)", "eval env a) :: env)", "App"),
            ("(x, eval env a) :: env) b", "env @ [ (x, eval env a) ]) b", "Let"),
        ];
        grades_rightly("values", "hw.ml", &right, &faults);
    }
}

#[test]
#[ignore = "it builds and grades a class"]
fn a_lazy_language_of_expressions() {
    if installed("ghc") {
        let right = [
            ("a `div` b", "a `quot` b"),
            (
                "let (v, t) = eval e s in (v, M.insert x v t)",
                "case eval e s of (v, t) -> v `seq` (v, M.insert x v t)",
            ),
        ];
        let faults = [
            ("(B False, t) -> eval b t", "(B False, _) -> eval b s", "Test"),
            ("(w, u) = eval b t", "(w, u) = eval b s", "Bin"),
        ];
        grades_rightly("expressions", "Interp.hs", &right, &faults);
    }
}

#[test]
#[ignore = "it builds and grades a class"]
fn declared_variables_and_numbers_as_conditions_in_an_interpreter_that_students_extend() {
    if installed("ocamlc") {
        let right = [("(x, value store e) :: store", "(x, value store e) :: List.remove_assoc x store")];
        let faults = [
            ("if List.mem_assoc x store then (x,", "if true then (x,", "Set"),
            ("run (run store body) s", "run store body", "Loop"),
            ("run (run store body) body", "run store body", "Twice"),
        ];
        grades_rightly("declarations", "machine.ml", &right, &faults);
    }
}
