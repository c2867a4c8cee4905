//! What the evaluators say of their work: side conditions, the order of choices, and the rule that is stuck.

use proptest::prelude::*;
use whilst_core::{Bindings, Condition, Halt, Program, Semantics, Settings, Stuck, Value};

use crate::model::statement;
use crate::spell::plain;
use crate::{bindings, config, inputs, job, parse, settings, with};

fn stuck(source: &str, settings: Settings, semantics: Semantics) -> Stuck {
    match parse(source, settings).run(Some(semantics), &job(&Bindings::new())).unwrap().outcome {
        Err(Halt::Stuck(stuck)) => *stuck,
        other => panic!("{source}: {other:?}"),
    }
}

#[test]
fn an_expression_is_blamed_only_where_it_has_rules_of_its_own() {
    let blamed = [
        ("trees", "statements", Semantics::BigStep, "ass_ns"),
        ("trees", "expressions", Semantics::BigStep, "op_ns"),
        ("steps", "statement", Semantics::SmallStep, "ass_sos"),
        ("steps", "expression", Semantics::SmallStep, "op_sos"),
    ];
    for (key, value, semantics, rule) in blamed {
        assert_eq!(
            stuck("x := 1 / 0", with(Settings::default(), key, value), semantics).rule.unwrap().name,
            rule
        );
    }
}

#[test]
fn the_left_side_of_a_choice_is_tried_first() {
    for semantics in [Semantics::BigStep, Semantics::SmallStep] {
        let run = parse("x := 1 or x := 2", Settings::default()).run(Some(semantics), &job(&Bindings::new()));
        assert_eq!(run.unwrap().store["x"], Value::from(1));
    }
}

#[test]
fn dynamic_scope_is_suggested_only_where_it_could_help() {
    let suggests = |source: &str, scope: &str| {
        stuck(source, with(Settings::default(), "scope", scope), Semantics::BigStep)
            .message
            .contains("scope=dynamic")
    };
    let within_a_call = "begin proc p is call q; call p end";
    assert_eq!(
        [suggests(within_a_call, "static"), suggests(within_a_call, "dynamic"), suggests("call q", "static")],
        [true, false, false]
    );
}

proptest! {
    #![proptest_config(config(200))]

    #[test]
    fn a_test_is_a_side_condition_unless_it_has_a_tree(s in statement(0, 0), settings in settings(), given in inputs()) {
        let (source, inputs) = (plain(&s), bindings(&given));
        let has_trees = source.contains("resultis") || settings == with(settings, "trees", "expressions");
        let program = parse(&source, settings);
        let (_, tree) = program.derive(&job(&inputs)).unwrap();
        for node in tree.nodes().iter().filter(|node| node.proved) {
            let rule = node.rule.unwrap().name;
            let is_test = ["if_", "while_", "repeat_"].iter().any(|start| rule.starts_with(start));
            let stated = match node.condition.as_deref() {
                Some(Condition::Means { value, .. }) => value.as_bool(),
                _ => None,
            };
            prop_assert_eq!(stated, (is_test && !has_trees).then(|| rule.contains("_tt")), "{} in {}", rule, source);
        }
    }
}
