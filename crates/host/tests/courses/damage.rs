//! No text makes a reader panic or overflow its stack.

use whilst_host::{Constructors, Course, Source, mutants, read_signature, string_literals};

use crate::haskell::WITHOUT_HEADER;
use crate::ocaml::{AST, WITH_LIST};
use crate::support::Sample;

const ROUNDS: usize = 400;
/// Each mutant is a whole copy of the text.
const LONGEST_MUTATED: usize = 12_000;
const SCRAPS: &str = "( ) [ ] { } (* *) {- -} {| \" ' '\\ \\ é \n = | -> :: : * , . ` ;; [@ type data module sig struct \
    end and let in of where with open include import deriving Stm com 'a ~ ? => Map.Make";

fn samples() -> [Sample; 2] {
    [Sample::new(&[("eval.ml", WITH_LIST), AST]), Sample::new(&[("cwk.hs", WITHOUT_HEADER)])]
}

/// Uses `text` in every role, and says whether it could be planned as a solution.
fn read_in_every_way(course: &Sample, text: &str) -> bool {
    let mut files = course.solution.clone();
    files[0].text = text.to_owned();
    let _ = course.arrange(&files);
    let _ = read_signature(text, "Stm");
    Constructors::read(&files[0], &["Skip"]).fit(text);
    string_literals(&Source::new("any.py", text));
    if text.len() < LONGEST_MUTATED {
        mutants(&files[0], None);
        mutants(&Source::new("Any.java", text), None);
    }
    let _ = Course::new(files.clone(), course.solution.clone()).and_then(|course| course.plan(None, text));
    Course::new(course.starter.clone(), files).and_then(|course| course.plan(None, "")).is_ok()
}

#[test]
fn damaged_sources_are_read_without_a_panic() {
    let mut random = fastrand::Rng::with_seed(28);
    let scraps: Vec<&str> = SCRAPS.split(' ').collect();
    for course in samples() {
        let mut planned = 0;
        for _ in 0..ROUNDS {
            let mut text = course.solution[0].text.clone();
            for _ in 0..random.usize(1..5) {
                let start = text.floor_char_boundary(random.usize(..=text.len()));
                let end = text.floor_char_boundary(start + random.usize(..12));
                text.replace_range(start..end, &format!(" {}", scraps[random.usize(..scraps.len())]));
            }
            planned += usize::from(read_in_every_way(&course, &text));
        }
        assert!(0 < planned && planned < ROUNDS, "{planned} of {ROUNDS} were planned");
    }
}

#[test]
fn deep_long_and_circular_declarations_are_refused() {
    const MANY: usize = 5000;
    let [ocaml, haskell] = samples();
    for text in [
        format!("type t = {}int{}", "(".repeat(MANY), ")".repeat(MANY)),
        format!("type t = int{}", " list".repeat(MANY)),
        format!("let f {}x{} = 1", "(".repeat(MANY), ")".repeat(MANY)),
        format!("{}{}", "module M = struct ".repeat(MANY), "end ".repeat(MANY)),
        "module type S = sig module A : S module B : S end module type S = S module M : S = M".to_owned(),
        "module A = struct include Eval end include A type a = b * b and b = a * a type c = C of a * A.z"
            .to_owned(),
    ] {
        assert!(!read_in_every_way(&ocaml, &text));
    }
    for text in [
        format!("type T = {}Int{}", "[".repeat(MANY), "]".repeat(MANY)),
        format!("f :: Int{}", " -> Int".repeat(MANY)),
        "type A a = A (a, a)\ndata Stm = S (A Int) (N Int)\ndata N a = N (N (a, a)) (N [a])".to_owned(),
    ] {
        assert!(!read_in_every_way(&haskell, &text));
    }
}
