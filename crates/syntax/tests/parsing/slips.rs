//! The usual slips are named as what they are.

use whilst_core::Dialect;
use whilst_imp::Imp;

use crate::{errors, help, options};

#[test]
fn a_function_is_not_taken_for_a_keyword_that_it_resembles() {
    for source in ["x := pred(x)", "if pred(x) = 0 then skip else skip"] {
        assert_eq!(errors(&Imp, source)[0].message, "imp has no functions");
    }
    for source in ["whle (x < 1) do x := 1", "if true then skip else whle (x < 1) do x := 1"] {
        assert_eq!(help(&Imp, source), "did you mean `while`?");
    }
}

#[test]
fn parameters_of_a_program_and_square_brackets_get_one_error_and_its_fix() {
    const PARAMETERS: &str = "a program has no parameters";
    const BRACKETS: &str = "square brackets do not group";
    let cases = [
        ("program Demo(a, b);\na := 1", PARAMETERS, "program Demo;"),
        ("program Demo(input, output);\nbegin a := 1 end.", PARAMETERS, "program Demo;"),
        ("program Demo(a: integer; b: integer);\na := 1", PARAMETERS, "program Demo;"),
        ("[a := 1 || a := 2]", BRACKETS, "(a := 1 || a := 2)"),
        ("b := 0; [a := 1; b := 1 || a := 2]; c := a", BRACKETS, "(a := 1; b := 1 || a := 2)"),
        ("while [a < 1] do a := 1", BRACKETS, "while (a < 1) do"),
    ];
    for (source, message, mended) in cases {
        let [error] = &errors(&Imp, source)[..] else { panic!("not one error in: {source}") };
        assert_eq!(error.message, message);

        let fix = error.fix.as_ref().unwrap();
        let mut fixed = source.to_owned();
        fixed.replace_range(fix.span.range(), &fix.replacement);
        assert!(fixed.contains(mended), "{fixed}");
    }
}

#[test]
fn other_square_brackets_are_an_array() {
    for source in ["a[1] := 2", "a := [1, 2]"] {
        assert_eq!(errors(&Imp, source)[0].message, "imp has no arrays");
    }
}

#[test]
fn honest_layouts_get_no_warning() {
    let sources = [
        "while x < 1 do\n  x := 1;\ny := x",
        "(while x < 1 do\n   x := 1;\n y := x)",
        "begin proc p is x := 1;\n      call p end",
        "while x < 1 do (\n  x := 1\n);\n  y := x",
        "while x < 1 do\n  x := 1;\n  y := x\nod",
    ];
    for source in sources {
        assert_eq!(Imp.parse(source, &options(&Imp)).unwrap().warnings(), [], "{source}");
    }
}
