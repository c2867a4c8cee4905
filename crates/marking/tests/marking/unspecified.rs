//! Derivations about any state, and schematic trees about any statement.

use std::cell::RefCell;

use whilst_languages::parse_inputs;
use whilst_marking::{Decision, Problem, Report, mark_with_prover};

use crate::support::{MONITOR, check, faults, language};

#[test]
fn the_samples_meet_what_is_said_of_the_state() {
    let branch = |test: &str| {
        format!("<if {test} then z := 1 else z := 2, s> -> s[z -> 1]\n  <z := 1, s> -> s[z -> 1]")
    };
    check("imp", &format!("s(x) > 0\ns(y) < 0\n{}", branch("y < x")), &[]);
    check("imp", &format!("s(x) = s(y) + 1\n{}", branch("y < x")), &[]);
    check("imp", &format!("s(x) > 0\n{}", branch("y < x")), &[(2, "false-condition")]);
    check("imp", &branch("!(0 < x && y < 0)"), &[(1, "false-condition")]);
    check("imp", &format!("0 < s(x) <= 5\n{}", branch("x < 7 && 0 < x")), &[]);
    check("imp", &format!("s(x) != 0 && s(y) = s(x)\n{}", branch("y != 0")), &[]);
    check("imp", &format!("s(x) > max(s)\n{}", branch("y < x")), &[(1, "syntax")]);
    // Nothing is known of it, which is no error of the student's.
    check("imp", &format!("s(x) * s(x) = 1369\n{}", branch("x != 0")), &[(2, "syntax")]);
}

/// The report, and the triples that the prover was asked about.
fn with_prover(text: &str, decision: &Decision) -> (Report, Vec<String>) {
    let language = language("imp");
    let asked = RefCell::new(Vec::new());
    let prover = |triple: &str| {
        asked.borrow_mut().push(triple.replace([' ', '(', ')'], ""));
        decision.clone()
    };
    let report = mark_with_prover(text, &Problem::new(&language, &MONITOR), &|_| None, &prover).unwrap();
    (report, asked.into_inner())
}

#[test]
fn the_prover_is_asked_about_each_test_and_each_state() {
    let text = "s(x) > 0\n<if 0 < x then y := x + x else skip, s>\n=> <y := x + x, s>\n=> s[y -> 2 * s(x)]";
    let (_, asked) = with_prover(text, &Decision::Proved);
    assert_eq!(asked, ["[x>0∧true]skip[0<x∧2*x=x+x∧x+x=x+x∧true]"]);
}

#[test]
fn a_state_from_the_prover_counts_only_if_it_shows_an_error() {
    let text = "<if x * x = 1369 then y := 1 else skip, s>\n=> <skip, s>\n=> s";
    let refuted_by = |inputs: &str| with_prover(text, &Decision::Refuted(parse_inputs(inputs).unwrap())).0;
    assert_eq!(faults(text, &refuted_by("x=37")), [(2, "wrong-result")]);
    assert!(refuted_by("x=36").is_valid());
}

#[test]
fn each_inference_of_a_schematic_tree_is_checked() {
    let trees = [
        "<P; Q, s> -> u\n  <P, s> -> t\n  <Q, t> -> u",
        "<(S1; S2); S3, s> -> v\n  <S1; S2, s> -> u\n    <S1, s> -> t\n    <S2, t> -> u\n  <S3, u> -> v",
        "<if b then P else Q, s> ⇓ t\n  <b, s> ⇓ false\n  <Q, s> ⇓ t",
        "<while b do P, s> -> u [while_tt] if B[[b]]s = tt\n  <P, s> -> t\n  <while b do P, t> -> u",
        "<P; x := 1, s> -> t[x -> 1]\n  <P, s> -> t\n  <x := 1, t> -> t[x -> 1]",
    ];
    for tree in trees {
        check("imp", tree, &[]);
        // No one name of a state or a statement can be changed in a premise.
        let first_premise = tree.find('\n').unwrap();
        for (offset, name) in
            tree.match_indices(['s', 't', 'u', 'P', 'Q']).filter(|&(offset, _)| offset > first_premise)
        {
            if !tree[offset + 1..].starts_with(char::is_alphabetic)
                && !tree[..offset].ends_with(char::is_alphabetic)
            {
                let other = if name == "P" || name == "Q" { "R" } else { "w" };
                let changed = format!("{}{other}{}", &tree[..offset], &tree[offset + 1..]);
                let (report, _) = with_prover(&changed, &Decision::Unknown);
                assert!(!report.is_valid(), "{changed}");
            }
        }
    }
    check("imp", &trees[0].replace("Q, t", "Q, s"), &[(3, "wrong-state")]);
    check("imp", &trees[2].replace("<Q", "<P"), &[(1, "false-condition")]);
    let other_branch = r"\[\frac{⟨b, s⟩ ⇓ false \quad ⟨P, s⟩ ⇓ t}{⟨if\ b\ then\ P\ else\ Q, s⟩ ⇓ t}\]";
    check("imp", other_branch, &[(1, "false-condition")]);
    check("imp", "\\[\\frac{⟨P, s⟩ → t \\quad\n⟨Q, s⟩ → u}{⟨P; Q, s⟩ → u}\\]", &[(2, "wrong-state")]);
}

/// Assignments in a row from an unspecified state, as a sequence and as a tree. The last lines define the later states.
fn straight_line(random: &mut fastrand::Rng) -> [String; 2] {
    const LENGTH: usize = 3;
    let mut statements = Vec::new();
    let mut definitions = String::new();
    for step in 0..LENGTH {
        let [target, source] = [(); 2].map(|()| ["x", "y", "z"][random.usize(..3)]);
        let operation = format!("{} {}", ["+", "-", "*"][random.usize(..3)], random.u32(2..9));
        statements.push(format!("{target} := {source} {operation}"));
        definitions += &format!("s{} = s{step}[{target} ↦ s{step}({source}) {operation}]\n", step + 1);
    }

    let from = |step: usize| format!("⟨{}, s{step}⟩", statements[step..].join("; "));
    let mut steps = String::new();
    let mut tree = String::new();
    for (step, statement) in statements.iter().enumerate() {
        let indent = "  ".repeat(step);
        steps += &format!("{} ⇒ ", from(step));
        tree += &format!("{indent}{} ⇓ s{LENGTH}\n", from(step));
        if step + 1 < LENGTH {
            tree += &format!("{indent}  ⟨{statement}, s{step}⟩ ⇓ s{}\n", step + 1);
        }
    }
    [format!("{steps}s{LENGTH}\n{definitions}"), tree + &definitions]
}

#[test]
fn no_number_in_the_formula_of_a_state_can_be_changed_unnoticed() {
    let mut random = fastrand::Rng::with_seed(0);
    for text in (0..4).flat_map(|_| straight_line(&mut random)) {
        for file in [
            text.clone(),
            format!("# Answer\n```\n{text}```"),
            format!("\\begin{{verbatim}}\n{text}\\end{{verbatim}}"),
        ] {
            let (report, asked) = with_prover(&file, &Decision::Unknown);
            assert!(report.is_valid() && !asked.is_empty(), "{file}");
            for (end, _) in file.match_indices("]\n") {
                let changed = format!("{}9{}", &file[..end - 1], &file[end..]);
                let (report, _) = with_prover(&changed, &Decision::Proved);
                assert!(report.is_readable() && !report.is_valid(), "{changed}");
            }
        }
    }
}
