//! `fmt` and renaming keep what a text means, on seeded texts of every dialect and on triples.
//!
//! `fmt` compares syntax trees to decide that. These tests run the texts instead, and so do not share its view.
#![allow(clippy::unwrap_used, clippy::panic)]

mod texts;

use texts::Writer;
use whilst_api::editor::{Category, Document};
use whilst_api::{Format, Host, Obstacle, Program, Render, Setup, Source, explore, fmt, verify};

/// `LAYOUT_SEEDS=50000 cargo test -p whilst-api --test layout` looks further.
fn seeds(usual: u64) -> u64 {
    std::env::var("LAYOUT_SEEDS").map_or(usual, |count| count.parse().unwrap())
}

fn source(text: &str) -> Source<'_> {
    Source { name: "text", text }
}

/// Says that every condition holds, so that `verify` builds a proof and spends no time on deciding it.
struct Credulous;

impl Host for Credulous {
    fn solve(&self, script: String) -> Result<String, Obstacle> {
        Ok("unsat\n".repeat(script.matches("(check-sat").count()))
    }
}

fn setup(settings: &str, seed: u64) -> Setup<'static> {
    let mut setup = Setup::new(&Credulous);
    if !settings.is_empty() {
        setup.override_settings(settings).unwrap();
    }
    setup.input = Some("2 1 0 3 1 2".to_owned());
    setup.look.ascii = seed.is_multiple_of(3);
    setup.limits.fuel = 20;
    setup.limits.configurations = 40;
    setup.limits.havoc = 1;
    setup.limits.integer_bits = 64;
    setup
}

/// The dialect of a program, and how its executions end. None if it has errors.
fn executions(text: &str, setup: &Setup<'_>) -> Option<String> {
    let program = Program::read(source(text), setup).ok()?;
    let found = explore::Request::default().on(&program).unwrap();
    let finals = found.finals().iter().map(|end| format!("{:?} {:?} {:?}", end.store, end.value, end.output));
    let stuck = found.stuck().iter().map(|(stuck, end)| format!("{:?} {:?}", stuck.reason, end.store));
    let endings: Vec<String> = finals.chain(stuck).collect();
    Some(format!("{} {} {endings:?}", program.dialect(), found.configurations()))
}

/// A triple that has a proof outline. Without one, `verify` would spend its time on runs.
fn triple_with_outline(writer: &mut Writer) -> String {
    loop {
        let text = writer.triple();
        if !["par", ") || (", "try", "halt", "resultis", "read", "input"]
            .iter()
            .any(|word| text.contains(word))
        {
            return text;
        }
        writer.forget_doubtful_name();
    }
}

/// The implications that the proof of a triple needs. None if it has errors.
fn proof(text: &str, setup: &Setup<'_>) -> Option<String> {
    let triple = verify::Triple::read(source(text), setup).ok()?;
    let mut request = verify::Request::default();
    request.no_inference = true;
    let report = request.on(&triple).render(Format::Json).unwrap();
    let report: serde_json::Value = serde_json::from_str(&report).unwrap();
    let formulas =
        report["conditions"].as_array().unwrap().iter().map(|own| own["formula"].as_str().unwrap());
    Some(formulas.collect::<Vec<&str>>().join("\n"))
}

/// Running takes long, so most texts are only read. It is then for `fmt` to notice a change, and refuse.
fn is_read(text: &str, setup: &Setup<'_>) -> Option<String> {
    let is_triple = verify::Triple::read(source(text), setup).is_ok();
    (is_triple || Program::read(source(text), setup).is_ok()).then(|| is_triple.to_string())
}

/// The numbered remarks or labels of a text, in order.
fn marks<'t>(text: &'t str, prefix: &str) -> Vec<&'t str> {
    text.split(prefix).skip(1).filter_map(|rest| rest.split('_').next()).collect()
}

type Meaning = fn(&str, &Setup<'_>) -> Option<String>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Finding {
    HasErrors,
    IsLaidOut,
    IsRefused,
    ChangesItsMeaning,
    LosesAComment,
    LosesALabel,
    ChangesAgain,
}

fn finding(text: &str, setup: &Setup<'_>, meaning: Meaning) -> Finding {
    let lay_out = |text: &str| {
        let report = fmt::Request::default().on_source(source(text), setup).ok()?;
        Some((report.refusal.is_some(), report.text))
    };
    let (Some(before), Some((is_refused, new))) = (meaning(text, setup), lay_out(text)) else {
        return Finding::HasErrors;
    };
    if is_refused {
        assert_eq!(new, text);
        Finding::IsRefused
    } else if meaning(&new, setup) != Some(before) {
        Finding::ChangesItsMeaning
    } else if marks(&new, "remark") != marks(text, "remark") {
        Finding::LosesAComment
    } else if marks(&new, "]^l") != marks(text, "]^l") {
        Finding::LosesALabel
    } else if lay_out(&new) != Some((false, new)) {
        Finding::ChangesAgain
    } else {
        Finding::IsLaidOut
    }
}

/// The text without as many words as can go while it still `is_alike`.
fn shrunk(text: &str, is_alike: impl Fn(&str) -> bool) -> String {
    let mut words: Vec<&str> = text.split_inclusive([' ', '\n', ';', '(', ')']).collect();
    for length in [32, 16, 8, 6, 5, 4, 3, 2, 1] {
        let mut start = 0;
        while start + length <= words.len() {
            let fewer = [&words[..start], &words[start + length..]].concat();
            if is_alike(&fewer.concat()) {
                words = fewer;
            } else {
                start += 1;
            }
        }
    }
    words.concat()
}

/// Fails if `fmt` spoils a text, or refuses more than one in 500, or if too few texts were free of errors to tell.
fn check_all(count: u64, write: fn(&mut Writer) -> String, meaning: Meaning) {
    const MOST_SHOWN: u64 = 12;
    /// A refusal alone is no failure, and is not worth a long wait.
    const LONGEST_SHRUNK: usize = 300;
    let (mut laid_out, mut refused, mut spoilt) = (0, 0, 0);
    for seed in 0..count {
        let mut writer = Writer::new(seed);
        let text = write(&mut writer);
        let setup = setup(writer.settings, seed);
        let found = finding(&text, &setup, meaning);
        let tally = match found {
            Finding::HasErrors => continue,
            Finding::IsLaidOut => &mut laid_out,
            Finding::IsRefused => &mut refused,
            _ => &mut spoilt,
        };
        *tally += 1;
        if found != Finding::IsLaidOut && *tally <= MOST_SHOWN {
            let is_alike = |text: &str| finding(text, &setup, meaning) == found;
            let short = if found == Finding::IsRefused && text.len() > LONGEST_SHRUNK {
                text
            } else {
                shrunk(&text, is_alike)
            };
            println!("seed {seed}, settings {:?}: {found:?}: {short:?}", writer.settings);
        }
    }
    println!("of {count} texts, {laid_out} are laid out, {refused} refused and {spoilt} spoilt");
    assert_eq!(spoilt, 0);
    assert!(refused * 500 <= laid_out && laid_out * 5 > count);
}

#[test]
fn programs_of_imp_are_laid_out() {
    check_all(seeds(300), Writer::program, is_read);
}

#[test]
fn programs_of_imp_run_alike() {
    check_all(seeds(500) / 10, Writer::program, executions);
}

#[test]
fn expressions_of_while_run_alike_and_keep_their_dialect() {
    check_all(seeds(300) / 2, Writer::expressions, executions);
}

#[test]
fn terms_of_the_calculi_run_alike() {
    check_all(seeds(500) / 10, |writer| writer.lambda(4), executions);
    check_all(seeds(500) / 10, Writer::functions, executions);
}

#[test]
fn triples_are_laid_out() {
    check_all(seeds(150), Writer::triple, is_read);
}

#[test]
fn triples_keep_their_proofs() {
    check_all(seeds(400) / 10, triple_with_outline, proof);
}

/// Renames each variable and procedure of a text in turn, and gives the new texts.
fn renamings(text: &str, setup: &Setup<'_>) -> Vec<(String, String)> {
    let document = Document::read(source(text), setup);
    let names =
        document.lexemes().iter().filter(|own| matches!(own.category, Category::Name | Category::Procedure));
    let firsts = names.filter(|own| document.occurrences(own.span.start)[0] == own.span);
    let renamed = firsts.filter_map(|own| {
        let old = own.span.text(text);
        // It sorts where the old name does, so that stores keep their order.
        let new = format!("{old}_new");
        let mut result = text.to_owned();
        for place in document.rename(own.span.start, &new).ok()?.iter().rev() {
            result.replace_range(place.range(), &new);
        }
        Some((old.to_owned(), result))
    });
    renamed.collect()
}

#[test]
fn a_renamed_text_differs_only_in_the_name() {
    let mut renamed = 0;
    for seed in 0..seeds(200) / 10 {
        let mut writer = Writer::new(seed);
        let setup = setup(writer.settings, seed);
        let (text, meaning): (String, Meaning) = if seed % 4 == 0 {
            (triple_with_outline(&mut writer), proof)
        } else {
            (writer.program(), executions)
        };
        let Some(before) = meaning(&text, &setup) else { continue };
        for (old, new_text) in renamings(&text, &setup) {
            let after = meaning(&new_text, &setup).unwrap().replace("_new", "");
            assert_eq!(
                unlocated(&after),
                unlocated(&before),
                "renaming {old} in\n{text}\n--- gives\n{new_text}"
            );
            renamed += 1;
        }
    }
    assert!(renamed > 30);
}

/// Without the primes, and the digits after `@`, with which a proof tells apart the variables of one name.
fn unlocated(text: &str) -> String {
    let pieces = text.split('@').map(|piece| piece.trim_start_matches(|c: char| c.is_ascii_digit()));
    pieces.collect::<String>().replace('\'', "")
}
