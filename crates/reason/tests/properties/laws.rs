//! A law that is proved holds of its instances, and one that is refuted does not hold of the instance given.

use std::collections::{BTreeMap, BTreeSet};

use whilst_core::Settings;
use whilst_imp::schema::{Schema, Sort};
use whilst_reason::{Equivalence, Pair, Question, compare};

use crate::equivalence::differ;
use crate::generate::Generator;
use crate::{means, options, parse, states, z3};

/// `#` stands for a statement and `?` for a condition, each with a digit.
const SHAPES: &[[&str; 2]] = &[
    ["(#1; #2)", "(#2; #1)"],
    ["(#1; skip)", "#1"],
    ["(#1 or #2)", "(#2 or #1)"],
    ["(#1 or #1)", "#1"],
    ["(#1 or abort)", "#1"],
    ["(#1 par skip)", "#1"],
    ["((#1 par #2) par x := 1)", "(#2 par (x := 1 par #1))"],
    ["(#1 par #2)", "((#1; #2) or (#2; #1))"],
    ["(if ?1 then #1 else #2)", "(if !(?1) then #2 else #1)"],
    ["(if ?1 then #1 else #1)", "#1"],
    ["(#1; if ?1 then #2)", "(if ?1 then (#1; #2) else #1)"],
    ["(if ?1 then (if ?1 then #1 else #2))", "(if ?1 then #1)"],
    ["(while ?1 do #1)", "(if ?1 then (#1; while ?1 do #1))"],
    ["(while ?1 do #1)", "(while ?1 do (#1; #1))"],
    ["(while ?1 do #1; if ?1 then #2)", "(while ?1 do #1)"],
    ["(repeat #1 until ?1)", "(while !(?1) do #1)"],
    ["(x := a; #1)", "(x := a; x := a; #1)"],
    ["(x := a + a; #1)", "(x := 2 * a; #1)"],
    ["(x := 1; #1; x := 1)", "(#1; x := 1)"],
    ["begin var x := 1; #1 end", "#1"],
];

/// The two sides of a random law, which may or may not be true.
fn law(generator: &mut Generator, depth: u32) -> [String; 2] {
    if depth == 0 {
        return [generator.pick(&["S", "T", "S", "skip"]); 2].map(str::to_owned);
    }
    let [left, right] = generator.pick(SHAPES);
    let mut sides = [left, if generator.random.u32(..3) < depth { right } else { left }].map(str::to_owned);
    for hole in ["#1", "#2"] {
        let inner = generator.random.u32(..depth);
        let parts = law(generator, inner);
        sides = [0, 1].map(|side| sides[side].replace(hole, &parts[side]));
    }
    let condition = generator.pick(&["b", "c", "(b && c)", "x < a"]);
    sides.map(|side| side.replace("?1", condition))
}

/// Fills in the placeholders word by word, without the code under test.
fn filled(side: &str, phrases: &BTreeMap<String, String>) -> String {
    let fill = |piece: &str| {
        let word = piece.trim_end_matches(|c: char| !c.is_alphanumeric());
        match phrases.get(word) {
            Some(phrase) => format!("({phrase}){}", &piece[word.len()..]),
            None => piece.to_owned(),
        }
    };
    side.split_inclusive(|c: char| !c.is_alphanumeric()).map(fill).collect()
}

/// A phrase for each placeholder that a law may have.
fn random_phrases(generator: &mut Generator) -> BTreeMap<String, String> {
    let mut phrases = BTreeMap::new();
    for name in ["S", "T"] {
        let [statement, _] = generator.statement(1);
        phrases.insert(name.to_owned(), statement);
    }
    for name in ["b", "c"] {
        let condition = generator.pick(&["x < y", "y = 0", "z <= 1 || x = 2", "true"]);
        phrases.insert(name.to_owned(), condition.to_owned());
    }
    phrases.insert("a".to_owned(), generator.pick(&["x + 1", "y", "3", "x * z"]).to_owned());
    phrases
}

#[test]
fn no_verdict_on_a_law_is_contradicted() {
    let Some(solver) = z3() else { return };
    let settings = Settings::default();
    let numbers = BTreeSet::from(["a".to_owned()]);
    let mut proved = 0;
    let mut refuted = 0;
    for seed in 0..70 {
        let mut generator = Generator::new(seed);
        generator.effects = false;
        let sides = law(&mut generator, 2);
        let schemas = sides
            .each_ref()
            .map(|side| Schema::parse(side, Sort::Statement, &numbers, &options(settings)).unwrap());
        let question = Question { outputs: None, small_step: seed % 3 == 0 };
        let instance = |phrases: &BTreeMap<String, String>| {
            sides.each_ref().map(|side| parse(&filled(side, phrases), settings))
        };
        match compare(Pair::Law(schemas.each_ref()), &question, &means(&solver)).unwrap() {
            Equivalence::Equivalent(proof) => {
                for _ in 0..4 {
                    let phrases = random_phrases(&mut generator);
                    let programs = instance(&phrases);
                    let broken = states(settings)
                        .into_iter()
                        .step_by(5)
                        .find(|state| differ(&programs, state, &question));
                    assert_eq!(broken, None, "seed {seed}: {proof:?} of {sides:?}, with {phrases:?}");
                }
                proved += 1;
            }
            Equivalence::Different(difference) if !question.small_step => {
                let programs = instance(&difference.instance);
                let is_endless = programs
                    .iter()
                    .any(|program| crate::explore(program, &difference.state).cut_short.is_some());
                assert!(
                    is_endless || differ(&programs, &difference.state, &question),
                    "seed {seed}: {sides:?}"
                );
                refuted += 1;
            }
            _ => {}
        }
    }
    assert!(proved >= 20 && refuted >= 8, "{proved} proved, {refuted} refuted");
}
