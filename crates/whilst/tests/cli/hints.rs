//! Hints for texts that were written for another course's language.

use crate::support::*;

const NATURALS: &str = "--with numbers=naturals";

#[test]
fn a_program_of_a_course_on_computability_is_told_of_natural_numbers() {
    let difference = "x0 := x1; WHILE x2 > 0 DO x0 := x0 - 1; x2 := x2 - 1 END";
    let maximum = "x0 := x1 - x2; while x2 != 0 do (x0 := x0 + 1; x2 := x2 - 1)";
    let endless = "WHILE n != 0 DO n := n - 2 END";
    let hinted = [
        ("run --set x1=1,x2=3", difference),
        ("trace --set x1=1,x2=3", difference),
        ("derive --set x1=1,x2=3", difference),
        ("run --set x1=1,x2=3", maximum),
        ("run --set n=3 --fuel 50", endless),
    ];
    for (command, program) in hinted {
        assert!(whilst(command, program).stderr.contains(NATURALS), "{command} {program}");
    }
    assert_eq!(
        whilst(&format!("run --set x1=1,x2=3 {NATURALS}"), maximum).stdout,
        "{x0 → 3, x1 → 1, x2 → 0}\n"
    );

    let left_alone = [
        ("run --set x1=3,x2=1", difference),
        ("run --set x1=-1,x2=3", difference),
        ("run --set x1=1,x2=3 --with numbers=integers", difference),
        ("run --set x1=1,x2=3 --course nielson", difference),
        ("run --set n=3", "s := 0; while n > 0 do (s := s - n; n := n - 1)"),
        ("run", "x1 := 3; x2 := x1 - 5"),
        ("run --set x1=2", "x2 := 1; while x1 > 0 do (x2 := x2 - 3 * x1; x1 := x1 - 1)"),
    ];
    for (command, program) in left_alone {
        assert_eq!(whilst(command, program).stderr, "", "{command} {program}");
    }
}

fn advised_flag(told: &str) -> String {
    let flag = told.split('`').find(|part| part.starts_with("--with comments="));
    flag.unwrap_or_else(|| panic!("no hint in: {told}")).replace('\'', "")
}

/// Each of these might also be a program of another dialect, or a triple. `whilst-syntax` tests the plainer cases.
#[test]
fn a_file_that_opens_with_a_note_is_told_the_flag_that_reads_it() {
    let programs = [
        "{ note }\na := 1",
        "{ note }\na := 1 { the end }",
        "{ so that a = 1 }\na := 1 { and a > 0 holds }",
        "{ a >= 0 }\na := 1",
        "% note\nb := a := 1",
    ];
    for program in programs {
        let flag = advised_flag(&whilst("run", program).stderr);
        let run = whilst(&format!("run {flag}"), program);
        assert!(run.stdout.contains("a → 1"), "{program}\n{flag}\n{}", run.stderr);
    }
}

#[test]
fn a_triple_in_any_brackets_is_sent_to_verify() {
    for triple in ["[0 < a] a := 1 [a = 1]", "// note\n{T} a++ {even(a)}", "{T} [a := 1]¹ {T}"] {
        whilst("run", triple).fails_with(2, "whilst verify");
        assert_eq!(whilst("fmt", triple).exit, 0, "{triple}");
    }
}

#[test]
fn parentheses_after_a_title_may_hold_the_program() {
    assert_eq!(whilst("run", "program Demo (a := 1)").stdout, "{a → 1}\n");
}
