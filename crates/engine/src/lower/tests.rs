use whilst_core::{BinaryOp, Bindings, Name, Names, Rule, Settings, Span, Unset, Value};

use super::lower;
use crate::code::Instruction;
use crate::source::{Node, Site, Source};

static RULE: Rule = Rule::new("rule", &[], "");
const PLACE: Span = Span { start: 0, end: 0 };
static SITE: Site = (&RULE, PLACE);

/// A program of no dialect. A phrase is an index into `nodes`, whose last is the whole.
#[derive(Default)]
struct Program {
    names: Names,
    settings: Settings,
    nodes: Vec<Node<usize>>,
}

impl Source for Program {
    type Phrase = usize;
    const HAS_VALUE: bool = false;

    fn names(&self) -> &Names {
        &self.names
    }

    fn settings(&self) -> &Settings {
        &self.settings
    }

    fn root(&self) -> usize {
        self.nodes.len() - 1
    }

    fn node(&self, phrase: usize) -> Option<Node<usize>> {
        self.nodes.get(phrase).cloned()
    }
}

impl Program {
    fn add(&mut self, node: Node<usize>) -> usize {
        self.nodes.push(node);
        self.root()
    }

    fn number(&mut self, number: i64) -> usize {
        self.add(Node::Constant(Value::from(number)))
    }

    fn read(&mut self, x: Name) -> usize {
        self.add(Node::Variable(x, SITE))
    }

    fn instructions(&self) -> Vec<Instruction> {
        lower(self, &Bindings::new()).unwrap().instructions
    }
}

#[test]
fn a_loop_is_one_branch_and_one_jump_around_its_body() {
    // while 0 < n do n := n - 1
    let mut program = Program::default();
    let n = program.names.intern("n");
    let zero = program.number(0);
    let one = program.number(1);
    let old = program.read(n);
    let test = program.add(Node::Operate(BinaryOp::Less, zero, old, SITE));
    let new = program.add(Node::Operate(BinaryOp::Subtract, old, one, SITE));
    let body = program.add(Node::Assign(n, new));
    program.add(Node::While(test, body, SITE, PLACE));

    use Instruction::*;
    let code = program.instructions();
    let is_as_documented = matches!(
        code[..],
        [Branch { when: false, target: 4, .. }, Iterate(_), Compute { to: 1, .. }, Jump(0), Stop(None)]
    );
    assert!(is_as_documented, "{code:?}");
}

#[test]
fn a_variable_is_checked_only_until_it_is_known_to_be_set() {
    // x := x + x
    let mut program = Program::default();
    program.settings.unset = Unset::Stuck;
    let x = program.names.intern("x");
    let old = program.read(x);
    let sum = program.add(Node::Operate(BinaryOp::Add, old, old, SITE));
    program.add(Node::Assign(x, sum));

    let code = program.instructions();
    assert_eq!(code.iter().filter(|instruction| matches!(instruction, Instruction::Require(..))).count(), 1);
}

#[test]
fn only_the_last_call_of_a_procedure_is_a_tail_call() {
    // proc p is (call p; call p); call p
    let mut program = Program::default();
    let p = program.names.intern("p");
    let call = program.add(Node::Call(p, Vec::new(), PLACE));
    let body = program.add(Node::Seq(call, call));
    program.add(Node::Procedure { name: p, parameters: Vec::new(), body, rest: call });

    let mut tails = Vec::new();
    for instruction in program.instructions() {
        if let Instruction::Call { is_tail, .. } = instruction {
            tails.push(is_tail);
        }
    }
    assert_eq!(tails, [false, true, false]);
}

#[test]
fn a_call_of_no_procedure_is_left_to_the_reference_evaluator() {
    let mut program = Program::default();
    let p = program.names.intern("p");
    program.add(Node::Call(p, Vec::new(), PLACE));
    assert!(lower(&program, &Bindings::new()).is_none());
}
