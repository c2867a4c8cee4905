//! The files that come with whilst, by big steps and by small ones, under each way of ending a statement.

use whilst_core::Semantics;

use crate::support::{read_with, run_by, summary};

const CASES: &[(&[&str], &str, &str)] = &[
    (&["break"], "while true do (x := x + 1; if x = 3 then break else skip; y := y + 1)", "x=3 y=2"),
    (&["break"], "while x < 4 do (x := x + 1; if x = 2 then continue else skip; y := y + x)", "x=4 y=8"),
    (&["break"], "while x < 2 do (x := x + 1; while true do break; y := y + 1)", "x=2 y=2"),
    (&["break"], "repeat x := x + 1; continue; y := 1 until x = 2; repeat break until false", "x=2"),
    (&["break"], "while true do begin var t := 7; x := t; break end", "x=7"),
    (&["break"], "x := 1; break; x := 2", "uncaught-signal"),
    (&["conditional"], "x := 1 < 2 ? 3 : 1 / 0; y := x = 0 ? 1 : x = 3 ? 2 : 3", "x=3 y=2"),
    (&["do-while"], "do x := x + 1 while false; do y := y + 2 while y < 5", "x=1 y=6"),
    (
        &["exceptions"],
        "try (while true do (x := x + 1; if x = 3 then raise x * 2 else skip)) catch (e) y := e",
        "e=6 x=3 y=6",
    ),
    (&["exceptions"], "try (try raise 1 catch (e) raise e + 1) catch (f) skip", "e=1 f=2"),
    (&["exceptions"], "try skip catch (e) x := 1; y := 1", "y=1"),
    (&["exceptions"], "begin proc p is raise 4; try call p catch (e) skip end", "e=4"),
    (&["exceptions"], "raise 1", "uncaught-signal"),
    (&["for-once"], "n := 3; for i := 1 to n do (t := t + i; n := 1; i := 9)", "i=9 n=1 t=6"),
    (&["increment"], "x := 1; y := ++x * 10 + x++; z := --x - x--; x++", "x=2 y=22 z=0"),
    (&["simultaneous"], "x, y := 1, 2; x, y := y, x; x, y, z := y, z, x", "x=1 y=0 z=2"),
    (
        &["break", "conditional", "simultaneous"],
        "while true do (x, y := x + 1, x > 1 ? 5 : 0; if y > 0 then break)",
        "x=3 y=5",
    ),
];

#[test]
fn each_construct_means_what_its_file_says() {
    for &(files, source, expected) in CASES {
        for settings in [&[][..], &[("steps", "skip")], &[("steps", "expression")]] {
            let program = read_with(files, settings, source);
            let semantics = [Semantics::BigStep, Semantics::SmallStep]
                .into_iter()
                .filter(|&semantics| program.lacks(semantics).is_none());
            let found: Vec<String> =
                semantics.map(|semantics| summary(&run_by(&*program, Some(semantics)))).collect();
            assert!(
                !found.is_empty() && found.iter().all(|one| one == expected),
                "{source} under {settings:?}: {found:?}"
            );
        }
    }
}

#[test]
fn every_file_has_a_case() {
    for name in whilst_rules::shipped_names() {
        assert!(CASES.iter().any(|(files, ..)| *files == [name]), "{name}");
    }
}
