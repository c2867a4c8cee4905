//! How chains of operators are grouped, with precedence and without.

use whilst_core::{Action, Dialect, Program, Settings};
use whilst_while::While;

use crate::parse;

fn with_precedence(value: &str) -> Settings {
    let mut settings = While.settings();
    settings.set("precedence", value).unwrap();
    settings
}

#[test]
fn a_chain_has_the_tree_of_its_bracketed_form() {
    for (precedence, chain, bracketed) in [
        ("standard", "1 - 2 - 3", "(1 - 2) - 3"),
        ("standard", "x := 1 + 2 * 3 < 4", "x := ((1 + (2 * 3)) < 4)"),
        ("standard", "true or not false and true", "true or ((not false) and true)"),
        ("none", "1 - 2 - 3", "1 - (2 - 3)"),
        ("none", "1 * 2 + 3", "1 * (2 + 3)"),
    ] {
        let tree = |source: &str| parse(source, with_precedence(precedence)).tree();
        assert_eq!(tree(chain), tree(bracketed), "{chain}");
    }
}

#[test]
fn only_a_grouping_that_can_change_the_result_gets_a_warning() {
    assert_eq!(parse("1 + 2 + 3", with_precedence("none")).warnings(), []);

    let program = parse("1 - 2 - 3 - 4", with_precedence("none"));
    let [warning] = program.warnings() else { panic!("not one warning") };
    let actions: Vec<&Action> = warning.advice.as_ref().unwrap().actions().collect();
    assert_eq!(actions, [&Action::setting("precedence", "standard")]);
}
