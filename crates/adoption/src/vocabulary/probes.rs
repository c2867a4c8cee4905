//! What tells each of the textbook's constructs from all others: small programs, and after them its usual names.

use whilst_core::execute::Job;
use whilst_core::signature::Kind;
use whilst_core::{Bindings, Limits, Monitor, Tree};
use whilst_languages::Selection;

use super::roles::Declaration;
use super::translate::RESULT;

/// A program of imp, and the result that the textbook gives it.
pub(super) struct Probe {
    pub(super) tree: Tree,
    pub(super) result: i64,
}

/// What a construct takes, in the textbook's order.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Part {
    Numeral,
    Name,
    Phrase,
}

pub(super) fn parts(kind: Kind, declaration: Option<Declaration>) -> &'static [Part] {
    match kind {
        Kind::Number => &[Part::Numeral],
        Kind::Variable => &[Part::Name],
        Kind::True | Kind::False | Kind::Skip => &[],
        Kind::Not | Kind::Negate | Kind::Print => &[Part::Phrase],
        Kind::Assign => &[Part::Name, Part::Phrase],
        Kind::Var => match declaration {
            Some(Declaration::Nothing) => &[Part::Name],
            Some(Declaration::Value | Declaration::Body) => &[Part::Name, Part::Phrase],
            _ => &[Part::Name, Part::Phrase, Part::Phrase],
        },
        Kind::If => &[Part::Phrase; 3],
        _ => &[Part::Phrase; 2],
    }
}

pub(super) fn probes(kind: Kind) -> Vec<Probe> {
    programs(kind).iter().filter_map(|text| probe(text)).collect()
}

fn programs(kind: Kind) -> Vec<String> {
    let test = |condition: &str| format!("if {condition} then r := 41 else r := 57");
    let arithmetic =
        |op: &str| [(7, 2), (9, 3), (5, 5), (17, 6)].map(|(a, b)| format!("r := {a} {op} {b}")).to_vec();
    let comparison =
        |op: &str| [(2, 7), (7, 2), (5, 5), (0, 1)].map(|(a, b)| test(&format!("{a} {op} {b}"))).to_vec();
    let connective = |op: &str| {
        [(true, true), (true, false), (false, true), (false, false)]
            .map(|(a, b)| test(&format!("{a} {op} {b}")))
            .to_vec()
    };
    let given = |texts: &[&str]| texts.iter().map(|&text| text.to_owned()).collect();
    match kind {
        Kind::Number => given(&["r := 41", "r := 57"]),
        Kind::Add => arithmetic("+"),
        Kind::Subtract => arithmetic("-"),
        Kind::Multiply => arithmetic("*"),
        Kind::Divide => arithmetic("/"),
        Kind::Remainder => arithmetic("%"),
        Kind::Negate => given(&["r := 9 + -(2 + 1)", "r := -(-(2 + 5))"]),
        Kind::Less => comparison("<"),
        Kind::LessEqual => comparison("<="),
        Kind::Greater => comparison(">"),
        Kind::GreaterEqual => comparison(">="),
        Kind::Equal => comparison("="),
        Kind::NotEqual => comparison("!="),
        Kind::If => vec![test("true"), test("false")],
        Kind::True => vec![test("true")],
        Kind::False => vec![test("false")],
        Kind::Not => vec![test("!true"), test("!false")],
        Kind::And => connective("&&"),
        Kind::Or => connective("||"),
        Kind::Assign => {
            given(&["x := 41; y := 57; x := y; y := 12; r := x", "x := 3; y := x; x := 8; r := y"])
        }
        Kind::Skip => given(&[
            "x := 41; skip; r := x",
            "x := 0; y := 0; while x < 2 do (x := x + 1; skip; y := y + 1); r := y",
        ]),
        Kind::While => {
            given(&["x := 3; while x < 3 do x := x + 1; r := x", "x := 0; while x < 3 do x := x + 1; r := x"])
        }
        Kind::Repeat => given(&[
            "x := 5; repeat x := x + 1 until 2 < x; r := x",
            "x := 0; repeat x := x + 1 until 2 < x; r := x",
        ]),
        _ => Vec::new(),
    }
}

/// The textbook's result comes from whilst's own evaluator.
fn probe(text: &str) -> Option<Probe> {
    let program = Selection::default().language().parse_plainly(text, Limits::default()).ok()?;
    let run = program.run(None, &Job::new(&Bindings::new(), &Monitor::new())).ok()?;
    let (_, value) = run.store.into_iter().find(|(name, _)| name == RESULT)?;
    Some(Probe { tree: program.tree()?, result: value.to_string().parse().ok()? })
}

/// Whether a form is called as this construct usually is. That decides only between forms that behave alike.
pub(super) fn has_usual_name(kind: Kind, name: &str) -> bool {
    let usual: &[&str] = match kind {
        Kind::Assign => &["ass", "set", ":="],
        Kind::Seq => &["seq", "comp", "semi", "block", ":>"],
        Kind::Skip => &["skip", "nop", "noop", "pass", "empty", "unit"],
        Kind::Var => &["let", "decl", "local", "var", "block"],
        Kind::Print => &["print", "write", "out"],
        Kind::Number => &["num", "int", "const", "lit"],
        Kind::If => &["if", "cond"],
        _ => &[kind.name()],
    };
    // `CSeq` has the word, and `LessEq` has not.
    let word_starts = name.char_indices().filter(|&(at, c)| !c.is_lowercase() || name[..at].ends_with('_'));
    word_starts
        .map(|(at, _)| name[at..].to_lowercase())
        .any(|rest| usual.iter().any(|word| rest.starts_with(word)))
}
