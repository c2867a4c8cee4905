//! The λ-calculus against the textbook: named variables, and substitution that renames every binder.

use fastrand::Rng;
use whilst_core::{Halt, Tree};
use whilst_lambda::Lambda;

use crate::{Steps, agreed_run, check_layout, ending, job, parse};

fn generate(random: &mut Rng, depth: u32) -> Tree {
    // Few names, so that shadowing and capture are common.
    let name = ["x", "y", "y'"][random.usize(..3)];
    match random.u32(if depth == 0 { 0..5 } else { 3..16 }) {
        0 => Tree::named("number", random.i8(-2..9).to_string(), []),
        1..4 => variable(name),
        4 => Tree::new("apply", [variable(name), variable(name)]),
        5..10 => Tree::named("lambda", name, [generate(random, depth - 1)]),
        10..12 => Tree::new("apply", [generate(random, depth - 1), generate(random, depth - 1)]),
        _ => redex(random, depth - 1),
    }
}

fn redex(random: &mut Rng, depth: u32) -> Tree {
    let mut lambda = || Tree::named("lambda", ["x", "y"][random.usize(..2)], [generate(random, depth)]);
    Tree::new("apply", [lambda(), lambda()])
}

fn text(term: &Tree) -> String {
    match term.shape() {
        ("lambda", [body]) => format!("(λ{}. {} )", term.text(), text(body)),
        ("apply", [t1, t2]) => format!("( {} {} )", text(t1), text(t2)),
        _ => term.text().to_owned(),
    }
}

fn variable(name: &str) -> Tree {
    Tree::named("variable", name, [])
}

/// `term[x ↦ v]`. Each binder gets a name that nothing has had.
fn substitute(term: &Tree, x: &str, v: &Tree, names_used: &mut u32) -> Tree {
    match term.shape() {
        ("variable", _) if term.text() == x => v.clone(),
        ("lambda", [body]) => {
            *names_used += 1;
            let fresh = format!("#{names_used}");
            let body = rename(body, term.text(), &fresh);
            Tree::named("lambda", fresh, [substitute(&body, x, v, names_used)])
        }
        (_, parts) => {
            term.with_parts(Vec::from_iter(parts.iter().map(|part| substitute(part, x, v, names_used))))
        }
    }
}

fn rename(term: &Tree, old: &str, new: &str) -> Tree {
    match term.shape() {
        ("variable", _) if term.text() == old => variable(new),
        ("lambda", _) if term.text() == old => term.clone(),
        (_, parts) => term.with_parts(Vec::from_iter(parts.iter().map(|part| rename(part, old, new)))),
    }
}

/// The same for terms that differ only in the names of bound variables.
fn canonical(term: &Tree) -> Tree {
    fn under(term: &Tree, depth: usize) -> Tree {
        match term.shape() {
            ("lambda", [body]) => {
                let name = format!("%{depth}");
                Tree::named("lambda", &*name, [under(&rename(body, term.text(), &name), depth + 1)])
            }
            (_, parts) => term.with_parts(Vec::from_iter(parts.iter().map(|part| under(part, depth)))),
        }
    }
    under(term, 0)
}

fn is_value(term: &Tree) -> bool {
    matches!(term.kind(), "number" | "lambda")
}

/// One step of a term that is not a value, or why there is none.
fn step(term: &Tree, names_used: &mut u32) -> Result<Tree, &'static str> {
    match term.parts() {
        [t1, _] if !is_value(t1) => Ok(term.with_part(0, step(t1, names_used)?)),
        [_, t2] if !is_value(t2) => Ok(term.with_part(1, step(t2, names_used)?)),
        [t1, t2] if t1.kind() == "lambda" => Ok(substitute(&t1.parts()[0], t1.text(), t2, names_used)),
        [_, _] => Err("type-error"),
        _ => Err("unbound-variable"),
    }
}

#[test]
fn every_step_and_ending_is_the_textbooks_up_to_renaming() {
    let mut random = Rng::with_seed(1);
    let mut job = job(25);
    job.limits.term_size = 1_000;
    let reread = |printed: &str| canonical(&parse(&Lambda, printed).tree().unwrap());

    // How often each ending comes up, and how often a λ is renamed.
    let mut values = 0;
    let mut stuck = 0;
    let mut endless = 0;
    let mut renamed = 0;
    for round in 0..6_000 {
        let mut term = redex(&mut random, round % 4);
        let mut names_used = 0;
        let source = text(&term);
        let program = parse(&Lambda, &source);
        let mut seen = Vec::new();
        for (printed, _) in Steps::of(&*program, &job).0 {
            seen.push(canonical(&term));
            term = step(&term, &mut names_used).unwrap();
            assert_eq!(reread(&printed), canonical(&term), "{source}");
            if printed.contains("x'") || printed.contains("y''") {
                renamed += 1;
            }
        }
        let run = agreed_run(&*program, &job, &source);
        match run.outcome {
            Ok(_) => {
                assert!(is_value(&term) && reread(&ending(&run)) == canonical(&term), "{source}");
                values += 1;
            }
            Err(Halt::Stuck(_)) => {
                assert!(!is_value(&term) && step(&term, &mut names_used) == Err(&ending(&run)), "{source}");
                stuck += 1;
            }
            Err(Halt::Diverges) => {
                assert!(seen.contains(&canonical(&term)), "{source}");
                endless += 1;
            }
            Err(Halt::Limit(_)) => assert!(step(&term, &mut names_used).is_ok(), "{source}"),
        }
    }
    let counts = [values, stuck, endless, renamed];
    assert!(counts.iter().all(|&count| count >= 5), "the terms are too much alike: {counts:?}");
}

#[test]
fn formatting_keeps_the_term_and_its_comments() {
    let mut random = Rng::with_seed(2);
    for _ in 0..400 {
        check_layout(&Lambda, &text(&generate(&mut random, 5)), &mut random);
    }
}
