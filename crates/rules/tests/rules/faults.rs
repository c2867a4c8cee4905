//! A fault in a file is told with its place.

use fastrand::Rng;
use whilst_core::{Dialect, Limits, ParseOptions};
use whilst_imp::Imp;
use whilst_rules::extend;

use crate::support::{LOOP, files, within};

/// The text at the place of the first fault, and its message.
fn fault(text: &str) -> (String, String) {
    let faults =
        extend(&Imp, &Imp.notation(), &files(&[text])).err().unwrap_or_else(|| panic!("no fault in {text}"));
    let diagnostic = &faults.faults[0].diagnostic;
    (diagnostic.span.text(text).to_owned(), diagnostic.message.clone())
}

#[test]
fn each_fault_names_its_cause_at_its_place() {
    let cases = [
        ("<f x, s> -> s[x -> n]", "n", "nothing in this rule gives `n` a value"),
        ("<f x, s> -> s[x -> n]  if n = m + 1", "m", "nothing in this rule gives `m` a value"),
        ("<S, s> -> s'\n---\n<f x, s> -> s'", "S", "nothing in this rule gives `S` a value"),
        ("<f x, s> -> s  if x > 0", "x", "`x` is a piece of the program, and not a value"),
        ("<f q, s> -> s", "q", "`q` is no metavariable"),
        ("<f x, s> -> <skip, s>", "<skip, s>", "a big step must end in a state, a value or a signal"),
        ("<f x, s> -> s\n-----\n\n", "-----", "this bar has no conclusion directly below it"),
        ("<f x, s> s", "s", "expected an arrow, and found `s`"),
        ("remove comp_sn", "comp_sn", "there is no rule `comp_sn` to remove"),
        ("syntax S ::= S S", "S S", "a form needs a keyword or a symbol"),
    ];
    for (rules, place, message) in cases {
        assert_eq!(
            fault(&format!("syntax S ::= f x\n{rules}")),
            (place.to_owned(), message.to_owned()),
            "{rules}"
        );
    }
}

#[test]
fn a_damaged_file_is_refused_or_runs_within_its_limits() {
    const PIECES: [&str; 16] =
        ["S", "s'", "n", "<", ">", "->", "=>", "\n", "\n---\n", ",", "[", "]", " if ", "r", "⟦", " loop "];
    let mut limits = Limits::default();
    limits.fuel = 50;
    limits.configurations = 200;
    let mut random = Rng::with_seed(3);
    let mut runs = 0;
    for _ in 0..600 {
        let mut text = LOOP.to_owned();
        let start = text.floor_char_boundary(random.usize(..text.len()));
        let end = text.floor_char_boundary(start + random.usize(..4));
        text.replace_range(start..end, if random.bool() { PIECES[random.usize(..PIECES.len())] } else { "" });
        match extend(&Imp, &Imp.notation(), &files(&[&text])) {
            Err(faults) => assert!(
                faults.faults.iter().all(|fault| text.get(fault.diagnostic.span.range()).is_some()),
                "{text}"
            ),
            Ok(dialect)
                if runs < 40
                    && let Ok(program) =
                        dialect.parse("loop 2 times x := x + 1", &ParseOptions::default()) =>
            {
                runs += 1;
                assert!(
                    within(limits, |job| program.run(None, job))
                        .iter()
                        .all(|run| run.fuel_used <= limits.fuel),
                    "{text}"
                );
            }
            Ok(_) => {}
        }
    }
    assert_eq!(runs, 40);
}
