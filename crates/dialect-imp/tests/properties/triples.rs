//! Reading Hoare triples: which statement an annotation is about, and which formulas are refused.

use whilst_core::{ParseError, ParseOptions};
use whilst_imp::Triple;

/// For each annotation inside a triple: `before`, `after` or `invariant of`, and the text of its statement.
fn placements(source: &str) -> Vec<String> {
    let triple = Triple::parse(source, &ParseOptions::default()).unwrap();
    let mut found = Vec::new();
    for (&id, decoration) in &triple.specification.decorations {
        let statement = triple.program.ast().stmt_span(id).text(source);
        found.extend(decoration.before.iter().map(|_| format!("before {statement}")));
        found.extend(decoration.after.iter().map(|_| format!("after {statement}")));
        found.extend(decoration.invariants.iter().map(|_| format!("invariant of {statement}")));
    }
    found.sort();
    found
}

#[test]
fn an_assertion_between_statements_belongs_to_the_later_one() {
    assert_eq!(placements("{true} x := 1; {x = 1} y := x {y = 1}"), ["before y := x"]);
}

#[test]
fn indentation_tells_whether_an_assertion_is_still_in_a_body() {
    let inside = "{true}\nwhile x < 1 do\n  x := 1\n  {x = 1}\n{x > 0}";
    assert_eq!(placements(inside), ["after x := 1"]);

    let outside = "{true}\nwhile x < 1 do\n  x := 1\n{x > 0}\n{x > 0}";
    assert_eq!(placements(outside), ["after while x < 1 do\n  x := 1"]);
}

#[test]
fn an_invariant_in_the_header_of_a_for_belongs_to_its_loop() {
    let program = "for i := 1 to 3 invariant i > 0 do skip";
    assert_eq!(placements(&format!("{{true}} {program} {{true}}")), [format!("invariant of {program}")]);
}

#[test]
fn an_ill_formed_assertion_is_named() {
    for (source, message) in [
        ("{x + 1} skip {true}", "expected a condition, found a number"),
        ("{(x < 1) + 1 = 2} skip {true}", "expected a number, found a truth value"),
        ("{gcd(x) = 1} skip {true}", "this call does not fit `gcd(a, b)`"),
        ("{twice(x) = 1} skip {true}", "there is no function `twice`"),
        ("function f(a) = a + x\n{true} skip {true}", "`x` is not a parameter of this function"),
    ] {
        let Err(ParseError::Invalid(errors)) = Triple::parse(source, &ParseOptions::default()) else {
            panic!("no error in {source}")
        };
        assert_eq!(errors[0].message, message);
    }
}
