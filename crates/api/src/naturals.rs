//! The hint for a program from a course on computability, where subtraction stops at 0.
//!
//! Such a program is valid imp, so nothing but its style tells that its author may expect other numbers.

use whilst_core::execute::Job;
use whilst_core::{Action, Advice, Bindings, Numbers, Run, Tree};
use whilst_languages::Loaded;

use crate::{Message, Setup};

/// The second run is only for a hint, so it is kept to a moment.
const MOST_FUEL: u64 = 1_000_000;

/// A note, if the program is in that style and `run` came out otherwise for going below 0.
pub(crate) fn hint(loaded: &Loaded, source: &str, setup: &Setup<'_>, run: &Run) -> Option<Message> {
    let are_numbers_chosen = setup.selection.has_course() || setup.selection.overrides("numbers");
    if are_numbers_chosen || has_negative(&setup.inputs) {
        return None;
    }
    if !is_in_that_style(&loaded.program.tree()?, source) {
        return None;
    }
    if !has_negative(&run.store) && !ends_otherwise_with_naturals(loaded, source, setup, run) {
        return None;
    }
    let advice = Advice::new(
        "a subtraction went below 0; if it should stop at 0, as in courses on computability, add ",
    )
    .action(Action::setting("numbers", "naturals"));
    Message::advice(&advice, setup.look.wording)
}

/// Both signs of the style are enough. One alone counts only for a program with nothing beyond such a course.
fn is_in_that_style(tree: &Tree, source: &str) -> bool {
    match (has_only_registers(tree), has_capital_loops(source)) {
        (true, true) => true,
        (true, false) | (false, true) => counts_down(tree),
        (false, false) => false,
    }
}

fn has_negative(store: &Bindings) -> bool {
    store.values().any(|value| value.as_int().is_some_and(|number| number.is_negative()))
}

/// Whether the program only adds, subtracts and compares, and has a loop that tests against 0.
fn counts_down(tree: &Tree) -> bool {
    let is_basic = |node: &Tree| match node.kind() {
        "number" => !node.text().starts_with('-'),
        "assign" | "skip" | "seq" | "if" | "while" | "variable" | "add" | "subtract" | "not" => true,
        kind => whilst_core::BinaryOp::of_kind(kind).is_some_and(|op| op.is_comparison()),
    };
    let tests_against_zero = |node: &Tree| match node.shape() {
        ("while", [test, _]) => test.nodes().any(|part| (part.kind(), part.text()) == ("number", "0")),
        _ => false,
    };
    tree.nodes().all(is_basic) && tree.nodes().any(tests_against_zero)
}

/// Whether its variables are `x0`, `x1` and so on.
fn has_only_registers(tree: &Tree) -> bool {
    let is_register = |name: &str| {
        let index = name.strip_prefix(['x', 'X']).map(|rest| rest.trim_start_matches('_'));
        index.is_some_and(|index| !index.is_empty() && index.chars().all(char::is_numeric))
    };
    let mut names = tree.nodes().filter(|node| matches!(node.kind(), "variable" | "assign"));
    names.all(|name| is_register(name.text()))
}

/// Whether its loops are `WHILE … DO … END`.
fn has_capital_loops(source: &str) -> bool {
    let has_word = |word: &str| source.split(|c: char| !c.is_alphabetic()).any(|own| own == word);
    has_word("WHILE") && has_word("DO")
}

/// `x0 := x1 - x2; x0 := x0 + x2` leaves nothing negative, and yet is the maximum only with natural numbers.
fn ends_otherwise_with_naturals(loaded: &Loaded, source: &str, setup: &Setup<'_>, run: &Run) -> bool {
    if run.outcome.is_err() {
        return false;
    }
    let mut language = loaded.language.clone();
    language.settings.numbers = Numbers::Naturals;
    let Ok(parsed) = language.parse(source, &setup.inputs, setup.limits) else { return false };
    let mut job = Job::new(&setup.inputs, setup.monitor());
    job.limits = setup.limits;
    job.limits.fuel = job.limits.fuel.min(MOST_FUEL);
    parsed.run(None, &job).is_ok_and(|other| other.outcome.is_ok() && other.store != run.store)
}
