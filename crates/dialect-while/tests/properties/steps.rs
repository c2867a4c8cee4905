//! Justifications of small steps and of big ones, worked out from the rules.

use std::ops::ControlFlow;

use whilst_core::execute::{Snapshot, Step, TraceObserver};
use whilst_core::{Bindings, Dialect, Node, PlainText, Program};
use whilst_while::While;

use crate::{job, parse};

/// Each step as its rules, outermost first, and the term that it leads to.
struct Log(Vec<String>);

impl TraceObserver for Log {
    fn start(&mut self, _: Snapshot<'_>) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }

    fn step(&mut self, step: &Step<'_>) -> ControlFlow<()> {
        let rules: Vec<&str> = step.why().nodes().iter().map(|node| &node.rule.unwrap().name[3..]).collect();
        self.0.push(format!("{}: {}", rules.join(" "), PlainText::of(step.after.term.unwrap())));
        ControlFlow::Continue(())
    }
}

#[test]
fn each_step_agrees_with_the_rules_for_its_context() {
    let mut log = Log(Vec::new());
    parse("X := 1 + 2; not (0 < X)", While.settings()).trace(&job(&Bindings::new()), &mut log).unwrap();
    let expected = [
        "SEQCTX ASSIGNCTX OP: X := 3; not (0 < X)",
        "SEQCTX ASSIGN: 3; not (0 < X)",
        "SEQ: not (0 < X)",
        "NOTCTX OPCTX2 VAR: not (0 < 3)",
        "NOTCTX OP: not true",
        "NOTTRUE: false",
    ];
    assert_eq!(log.0, expected);
}

#[test]
fn a_tree_agrees_with_the_rules_down_to_its_leaves() {
    let program = parse("X := 1; X + 2", While.settings());
    let (_, tree) = program.derive(&job(&Bindings::new())).unwrap();
    let node = |(id, node): (usize, &Node)| (node.rule.unwrap().name, node.proved, tree.premises(id).count());
    let expected =
        [("BS-SEQ", 2), ("BS-ASSIGN", 1), ("BS-VAL", 0), ("BS-OP", 2), ("BS-VAR", 0), ("BS-VAL", 0)];
    assert_eq!(
        tree.nodes().iter().enumerate().map(node).collect::<Vec<_>>(),
        expected.map(|(rule, premises)| (rule, true, premises))
    );
}
