//! What is recognised, what is refused, and what is stored.

use whilst_adoption::{AdoptionError, Homework, Notation, OwnCase, Stored};

use crate::interpreter::Habit;
use crate::support::{HOMEWORK, set_up};

fn own(program: &str) -> [OwnCase; 1] {
    [OwnCase { name: "mine".to_owned(), program: program.to_owned(), input: Vec::new() }]
}

#[test]
fn a_constructor_is_known_by_what_it_does_and_not_by_its_name() {
    let meanings: Vec<String> =
        HOMEWORK.constructs().iter().map(|one| format!("{} = {}", one.outline, one.meaning)).collect();
    for expected in [
        "Plus (_, _) = subtract",
        "Minus (_, _) = add",
        "AtMost (_, _) = less-equal",
        "Both (_, _) = and",
        "Put (_, _) = assign",
        "Pick (_, _, _) = if",
        "Spin (_, _) = while",
        "Nil = skip",
        "Out = new",
        "Bump _ = new",
        "Say _ = new: print",
    ] {
        assert!(meanings.iter().any(|meaning| meaning == expected), "{expected}: {meanings:#?}");
    }
}

#[test]
fn the_points_come_to_100_and_the_new_constructs_have_over_a_third() {
    let weights = HOMEWORK.weights();
    let sum = |is_wanted: fn(&str) -> bool| -> f64 {
        weights.iter().filter(|(topic, _)| is_wanted(topic)).map(|(_, points)| points).sum()
    };
    assert!((sum(|_| true) - 100.0).abs() < 1e-9, "{weights:?}");
    assert!(sum(|topic| ["Out", "Bump", "Say"].contains(&topic)) > 100.0 / 3.0, "{weights:?}");
    assert_eq!(HOMEWORK.pairs().missing, []);
}

#[test]
fn the_cases_are_the_same_each_time_and_come_back_from_a_file_in_every_notation() {
    for notation in [Notation::Ocaml, Notation::Haskell, Notation::Python, Notation::Java] {
        let homework = set_up(Habit::None, notation, &[]).unwrap().homework;
        let names = |homework: &Homework| Vec::from_iter(homework.cases.iter().map(|case| case.name.clone()));
        assert_eq!(names(&homework), names(&HOMEWORK));

        let json = serde_json::to_string(&Stored::from(&homework)).unwrap();
        let stored: Stored = serde_json::from_str(&json).unwrap();
        assert!(Homework::try_from(stored).unwrap() == homework, "{notation:?}");
    }
}

#[test]
fn a_damaged_grammar_is_refused() {
    let mut json = serde_json::to_value(Stored::from(&*HOMEWORK)).unwrap();
    json["grammar"]["root"] = 99.into();
    let stored: Stored = serde_json::from_value(json).unwrap();
    assert!(matches!(Homework::try_from(stored), Err(AdoptionError::BadRecording(_))));
}

#[test]
fn a_solution_that_is_not_deterministic_is_refused_with_a_program_that_shows_it() {
    let refusal = set_up(Habit::Random, Notation::Ocaml, &[]).err().unwrap();
    assert!(
        matches!(&refusal, AdoptionError::NotDeterministic { program, .. } if program.contains("Bump")),
        "{refusal}"
    );
}

#[test]
fn a_solution_that_departs_from_the_textbook_is_not_taken_for_it() {
    let homework = set_up(Habit::SpinsOnce, Notation::Ocaml, &[]).unwrap().homework;
    let spin = homework.constructs().into_iter().find(|one| one.outline.starts_with("Spin")).unwrap();
    assert_eq!(spin.meaning, "new");
}

#[test]
fn an_own_case_gets_the_solutions_answer_in_any_notation() {
    for program in [
        r#"Put (Plus (K 2, K (-3)), "q")"#,
        r#"Put (Plus (K 2) (K (-3))) "q""#,
        r#"new Put(new Plus(K(2), K(-3)), "q")"#,
    ] {
        let homework = set_up(Habit::None, Notation::Ocaml, &own(program)).unwrap().homework;
        let case = homework.cases.iter().find(|case| case.name == "own-cases/mine").unwrap();
        let unanswered = whilst_adoption::Answer::silent(whilst_adoption::Ending::Crash(String::new()));
        assert_eq!(homework.show(case, &unanswered).expected, "{q → 5}");
    }
}

#[test]
fn an_own_case_that_is_no_program_or_never_ends_is_refused() {
    for (program, why) in [
        ("Say (Yes)", "`Yes` does not fit"),
        ("Say (K 1", "`)` is missing"),
        ("Spin (Nil, Yes)", "the solution gives"),
    ] {
        let refusal = set_up(Habit::None, Notation::Ocaml, &own(program)).err().unwrap().to_string();
        assert!(refusal.contains(why) && refusal.contains("`mine`"), "{refusal}");
    }
}
