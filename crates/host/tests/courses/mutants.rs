//! Which changes are made to a solution.

use whilst_host::{Source, mutants};

use crate::support::Sample;

/// Each mutant's changed line.
fn changed_lines(path: &str, text: &str) -> Vec<String> {
    let Sample { starter, solution } = Sample::new(&[(path, text)]);
    let all = mutants(&solution[0], Some(&starter[0]));
    all.iter().map(|mutant| mutant.text.lines().nth(mutant.line - 1).unwrap().trim().to_owned()).collect()
}

#[test]
fn ocaml_is_changed_in_expressions_only() {
    let text = "let given = 1 + 1
        «type ending = Normal | Broke and pair = int * int
        let run (s : int * int) = function (* 1 < 2 *)
          | Seq (c1, c2) -> let s' = go c1 s in { last = s' }
          | If (0, c3) -> if not c3 then Normal else fail \"1\"¦»";
    assert_eq!(
        changed_lines("eval.ml", text),
        [
            "| Seq (c1, c2) -> let s' = go c2 s in { last = s' }",
            "| Seq (c1, c2) -> let s' = go c1 s in { last = s }",
            "| If (0, c3) -> if not (not c3) then Normal else fail \"1\"",
            "| If (0, c3) -> if Fun.id c3 then Normal else fail \"1\"",
            "| If (0, c3) -> if not c3 then Broke else fail \"1\"",
        ]
    );
}

#[test]
fn haskell_is_changed_in_expressions_only() {
    let text = "«f :: Vec 3 -> Int
f (Comp p q) 0 s
  | ok p = s'
  where s' = g s True¦»";
    assert_eq!(changed_lines("F.hs", text), ["| ok q = s'", "| ok p = s", "where s' = g s False"]);
}

#[test]
fn other_languages_get_operators_and_constants() {
    assert_eq!(
        changed_lines("e.py", "«x = not a // 0 # 1 + 1¦»"),
        [
            "x =  a // 0 # 1 + 1",
            "x = not a * 0 # 1 + 1",
            "x = not a // 1 # 1 + 1",
            "x = not a // (-1) # 1 + 1",
        ]
    );
    let java = mutants(&Source::new("E.java", "List<E> l = a <= b; // a + b"), None);
    assert_eq!(java.iter().map(|mutant| &mutant.change).collect::<Vec<_>>(), ["`<=` to `<`", "`<=` to `>=`"]);
}
