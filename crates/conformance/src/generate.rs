//! Random programs that end and do real work.

use fastrand::Rng;
use whilst_core::Tree;

use crate::behaviour::INPUT_MARK;
use crate::phrase::{number, sequence};
use crate::{Ending, Exam, Question};

/// How many programs are drawn, at most, for each one that is kept.
const DRAWS: usize = 200;

/// What a generated program has to read.
const GENERATED_INPUT: &str = "3 0 7 2 5 1 8 4 6 9 2 7 0 3 5 1";

impl Exam {
    /// The topic of generated questions.
    pub const GENERATED: &str = "generated";

    /// Adds up to `count` generated questions, and tells how many. The same seed gives the same ones.
    pub fn generate(&mut self, count: usize, seed: u64) -> usize {
        let mut random = Rng::with_seed(seed);
        let mut found: Vec<Question> = Vec::new();
        for _ in 0..count.saturating_mul(DRAWS) {
            if found.len() == count {
                break;
            }
            let mut generator = Generator { random: &mut random, exam: self, loops: 0 };
            let program = generator.program();
            if let Some(question) = self.pose_tree(&program).filter(|question| question.fuel >= 2) {
                found.push(Question {
                    name: format!("{}/{seed}-{}", Exam::GENERATED, found.len() + 1),
                    topic: Exam::GENERATED.to_owned(),
                    ..question
                });
            }
        }
        let added = found.len();
        self.questions.extend(found);
        self.symptoms.take();
        self.groups.take();
        added
    }

    /// The question for a tree, if it ends with a result on which the handout is clear.
    pub(crate) fn pose_tree(&self, tree: &Tree) -> Option<Question> {
        let reads = tree.nodes().any(|node| node.kind() == "read");
        let input = if reads { format!("{INPUT_MARK} {GENERATED_INPUT}\n") } else { String::new() };
        let question = self.pose_text(input + &self.text(tree)?, true)?;
        let is_short = |line: &String| {
            line.len() < 1_000 && !line.split(|c: char| !c.is_ascii_digit()).any(|digits| digits.len() > 9)
        };
        let is_usable = |answer: &crate::Answer| {
            answer.ending == Ending::Result && answer.lines.len() < 1_000 && answer.lines.iter().all(is_short)
        };
        (!question.is_open && question.expected.iter().all(is_usable)).then_some(question)
    }
}

struct Generator<'a> {
    random: &'a mut Rng,
    exam: &'a Exam,
    /// How many loops enclose the phrase being made. Each has a counter that nothing else assigns.
    loops: usize,
}

impl Generator<'_> {
    fn chance(&mut self, one_in: u32) -> bool {
        self.random.u32(..one_in) == 0
    }

    /// One of the constructs that the assignment has.
    fn pick(&mut self, constructs: &[&'static str]) -> Option<&'static str> {
        let known: Vec<&'static str> = constructs
            .iter()
            .copied()
            .filter(|construct| self.exam.specification.syntax.has(construct))
            .collect();
        known.get(self.random.u32(..known.len().max(1) as u32) as usize).copied()
    }

    fn data_variable(&mut self) -> String {
        let letter = ['x', 'y', 'z'][self.random.u32(..3) as usize];
        self.exam.plain_name(letter)
    }

    fn counter(&self, depth: usize) -> String {
        self.exam.plain_name(['n', 'm'][depth % 2])
    }

    fn program(&mut self) -> Tree {
        let mut items: Vec<Tree> = ['x', 'y', 'z']
            .map(|letter| {
                Tree::named("assign", self.exam.plain_name(letter), [number(self.random.u32(..6).into())])
            })
            .into();
        items.push(self.counted_loop(2));
        items.push(self.statement(2));
        sequence(items)
    }

    fn arithmetic(&mut self, depth: u32) -> Tree {
        let operator = self.pick(&["add", "add", "subtract", "subtract", "multiply", "divide", "remainder"]);
        match operator.filter(|_| depth > 0 && !self.chance(4)) {
            _ if self.exam.has_values() && depth > 0 && self.chance(5) => self.assignment(depth - 1),
            _ if !self.exam.has_values()
                && self.exam.specification.syntax.has("negate")
                && self.chance(12) =>
            {
                Tree::new("negate", [self.arithmetic(depth.saturating_sub(1))])
            }
            Some(operator @ ("divide" | "remainder")) => {
                Tree::new(operator, [self.arithmetic(depth - 1), number(self.random.u32(2..5).into())])
            }
            Some(operator) => Tree::new(operator, [self.arithmetic(depth - 1), self.arithmetic(depth - 1)]),
            None if self.chance(3) => number(self.random.u32(..10).into()),
            None if self.loops > 0 && self.chance(3) => {
                Tree::named("variable", self.counter(self.loops - 1), [])
            }
            None => Tree::named("variable", self.data_variable(), []),
        }
    }

    fn assignment(&mut self, depth: u32) -> Tree {
        Tree::named("assign", self.data_variable(), [self.arithmetic(depth)])
    }

    fn comparison(&mut self, left: Tree, right: Tree) -> Tree {
        let relations: &[&str] = &["less", "less-equal", "greater", "greater-equal", "equal", "not-equal"];
        Tree::new(
            self.pick(&relations[..if self.exam.has_values() { 4 } else { 6 }]).unwrap_or("less"),
            [left, right],
        )
    }

    fn condition(&mut self, depth: u32) -> Tree {
        match self.pick(&["not", "and", "or"]).filter(|_| depth > 0 && self.chance(2)) {
            Some("not") => Tree::new("not", [self.condition(depth - 1)]),
            Some(connective) => Tree::new(connective, [self.condition(depth - 1), self.condition(depth - 1)]),
            // A test of the counter changes as the loop goes on, so both branches run.
            None if self.loops > 0 && self.chance(2) => {
                let counter = Tree::named("variable", self.counter(self.loops - 1), []);
                self.comparison(counter, number(1))
            }
            None => {
                let (left, right) = (self.arithmetic(1), self.arithmetic(1));
                self.comparison(left, right)
            }
        }
    }

    /// One of the statements that other courses add, if the assignment lists any.
    fn addition(&mut self, depth: u32) -> Option<Tree> {
        let mut listed = vec!["print", "read", "try", "assert", "assume", "havoc", "halt", "call-with"];
        listed.retain(|construct| self.exam.specification.syntax.lists(construct));
        // An assignment without them draws no number here, and so keeps the programs of its seed.
        if listed.is_empty() || !self.chance(3) {
            return None;
        }
        let (x, below) = (self.data_variable(), depth.saturating_sub(1));
        let only_if = |this: &mut Self, then: &'static str| {
            Tree::new("if", [this.condition(0), Tree::new(then, []), this.assignment(1)])
        };
        Some(match self.pick(&listed)? {
            "print" => Tree::new("print", [self.arithmetic(1)]),
            "read" => Tree::named("read", x, []),
            "halt" => only_if(self, "halt"),
            "havoc" => {
                sequence(vec![Tree::named("havoc", x.as_str(), []), Tree::named("assign", x, [number(2)])])
            }
            "try" => {
                let fault = match self.exam.specification.syntax.lists("throw") && self.chance(2) {
                    true => only_if(self, "throw"),
                    false => Tree::named("assign", x, [Tree::new("divide", [number(6), self.arithmetic(0)])]),
                };
                let body = sequence(vec![self.statement(below), fault, self.assignment(1)]);
                Tree::new("try", [body, self.assignment(1)])
            }
            "call-with" => {
                let (a, r) = (self.data_variable(), self.exam.plain_name('r'));
                let body = sequence(vec![
                    self.assignment(1),
                    Tree::named("assign", r.as_str(), [self.arithmetic(1)]),
                ]);
                let arguments = Tree::new("list", [self.arithmetic(1), Tree::named("variable", x, [])]);
                Tree::named(
                    "proc",
                    format!("p(val {a}, res {r})"),
                    [body, Tree::named("call-with", "p", [arguments])],
                )
            }
            check => Tree::new(check, [self.condition(1)]),
        })
    }

    fn statement(&mut self, depth: u32) -> Tree {
        if let Some(addition) = self.addition(depth) {
            return addition;
        }
        match self.random.u32(..if depth == 0 { 1 } else { 6 }) {
            1 | 2 => {
                Tree::new("if", [self.condition(2), self.statement(depth - 1), self.statement(depth - 1)])
            }
            3 => sequence(vec![self.statement(depth - 1), self.statement(depth - 1)]),
            4 if self.loops < 2 => self.counted_loop(depth - 1),
            _ => self.assignment(2),
        }
    }

    fn counted_loop(&mut self, depth: u32) -> Tree {
        let name = self.counter(self.loops);
        let counter = Tree::named("variable", name.as_str(), []);
        let next = Tree::named("assign", name.as_str(), [Tree::new("add", [counter.clone(), number(1)])]);
        let (relation, bound) =
            (self.pick(&["less", "less-equal"]).unwrap_or("less"), number(self.random.u32(2..5).into()));
        self.loops += 1;
        let body = self.statement(depth);
        self.loops -= 1;
        let whole = if self.exam.has_values() && self.chance(2) {
            Tree::new("while", [Tree::new(relation, [next, bound]), body])
        } else if !self.exam.has_values() && self.exam.specification.syntax.has("repeat") && self.chance(4) {
            Tree::new("repeat", [sequence(vec![body, next]), Tree::new(relation, [bound, counter])])
        } else {
            Tree::new("while", [Tree::new(relation, [counter, bound]), sequence(vec![body, next])])
        };
        sequence(vec![Tree::named("assign", name, [number(0)]), whole])
    }
}
