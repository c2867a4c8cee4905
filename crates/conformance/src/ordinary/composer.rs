//! Writing one ordinary program of a given shape, in an assignment's core constructs.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use fastrand::Rng;
use whilst_core::Tree;

use super::plan::{Shape, Test};
use crate::Exam;
use crate::phrase::{assign, number, sequence, variable};

/// The variables that a program works on.
const DATA: [char; 4] = ['a', 'b', 'c', 'd'];
const COUNTER: char = 'i';
const INNER_COUNTER: char = 'j';
const BOUND: char = 'n';
const RESULTS: [char; 3] = ['x', 'y', 'z'];

const FIRST_VALUES: RangeInclusive<i64> = 2..=12;
const FACTORS: RangeInclusive<i64> = 2..=3;
const FEW_ROUNDS: RangeInclusive<i64> = 3..=6;
const MANY_ROUNDS: RangeInclusive<i64> = 11..=20;
const INNER_STRIDE: i64 = 3;

/// Mostly above 1, so that one slip at a boundary does not spoil every loop.
const STRIDES: [i64; 6] = [1, 2, 2, 3, 3, 4];

/// How often each choice is made, in per cent. A fault that shows only under one costs in step with it.
mod often {
    /// A loop with a choice also has a plain assignment.
    pub(super) const THIRD_STATEMENT: u32 = 60;
    pub(super) const MANY_ROUNDS: u32 = 45;
    pub(super) const ELSE_SKIP: u32 = 30;
    pub(super) const COUNTING_DOWN: u32 = 25;
    /// A loop runs until its counter equals the bound.
    pub(super) const UNTIL_EQUAL: u32 = 12;
    pub(super) const NUMERAL_AS_BOUND: u32 = 50;
    /// An operand of a connective is an equality.
    pub(super) const EQUALITY_AS_OPERAND: u32 = 15;
    pub(super) const VARIABLE_IN_TEST: u32 = 30;
    /// A test compares the counter with a number that it steps over, so that `<` and `<=` agree.
    pub(super) const BETWEEN_VALUES: u32 = 65;
    pub(super) const COMPOUND_CHANGE: u32 = 20;
    pub(super) const SECOND_OPERATOR: u32 = 40;
    pub(super) const NUMERAL_AS_OPERAND: u32 = 30;
    pub(super) const COUNTER_ON_THE_LEFT: u32 = 50;
}

/// The parts of a counting loop, but for the work that it does.
struct Count {
    test: Tree,
    step: Tree,
    /// The values that the counter passes through.
    values: Vec<i64>,
}

pub(super) struct Composer<'a> {
    exam: &'a Exam,
    random: &'a mut Rng,
    /// The first value of each variable that has been used so far.
    first_values: BTreeMap<char, i64>,
}

impl<'a> Composer<'a> {
    pub(super) fn new(exam: &'a Exam, random: &'a mut Rng) -> Composer<'a> {
        Composer { exam, random, first_values: BTreeMap::new() }
    }

    pub(super) fn program(mut self, shape: Shape) -> Tree {
        let work = match shape {
            Shape::Calculation => RESULTS.map(|result| self.result(result, &DATA)).to_vec(),
            Shape::Choice(holds) => vec![self.choice(holds)],
            Shape::Loop(assignments) => vec![self.plain_loop(assignments)],
            Shape::LoopWithChoice(test) => vec![self.loop_with_choice(test)],
            Shape::NestedLoops => vec![self.nested_loops()],
            Shape::Updates => self.updates(),
            Shape::ChoiceThenUpdate => vec![self.choice(true), self.update(DATA[1])],
            Shape::LoopThenUpdate => vec![self.plain_loop(3), self.update(DATA[0])],
            Shape::TwoLoops => self.two_loops(),
        };
        let mut statements: Vec<Tree> = Vec::new();
        for (&letter, &value) in &self.first_values {
            statements.push(self.set(letter, number(value)));
        }
        statements.extend(work);
        sequence(statements)
    }

    fn updates(&mut self) -> Vec<Tree> {
        let mut statements: Vec<Tree> = DATA[..3].iter().map(|&target| self.update(target)).collect();
        statements.push(self.result(DATA[0], &DATA[1..3]));
        statements
    }

    /// The second loop counts down from where the first has stopped.
    fn two_loops(&mut self) -> Vec<Tree> {
        let first = self.plain_loop(2);
        let counter = self.read(INNER_COUNTER);
        let start = Tree::new("add", [self.read(COUNTER), number(self.random.i64(FIRST_VALUES))]);
        let step = self.set(INNER_COUNTER, Tree::new("subtract", [counter.clone(), number(INNER_STRIDE)]));
        let body = sequence(vec![step, self.update(DATA[1])]);
        let second = Tree::new("while", [self.order(number(INNER_STRIDE), counter), body]);
        vec![first, self.set(INNER_COUNTER, start), second]
    }

    fn choice(&mut self, holds: bool) -> Tree {
        let value = self.random.i64(FIRST_VALUES);
        self.first_values.insert(DATA[0], value);
        self.first_values.insert(DATA[1], value + self.random.i64(FIRST_VALUES));
        let (small, large) = (self.read(DATA[0]), self.read(DATA[1]));
        let test = if holds { self.order(small, large) } else { self.order(large, small) };
        let then = sequence(vec![self.update(DATA[0]), self.result(RESULTS[0], &DATA)]);
        let otherwise = sequence(vec![self.update(DATA[1]), self.result(RESULTS[1], &DATA)]);
        Tree::new("if", [test, then, otherwise])
    }

    /// The step comes first. An interpreter that loses the end of a body is then wrong, but does not use up its time.
    fn plain_loop(&mut self, assignments: usize) -> Tree {
        let count = self.count();
        let mut body = vec![count.step];
        for &target in DATA.iter().take(assignments - 1) {
            body.push(self.update(target));
        }
        Tree::new("while", [count.test, sequence(body)])
    }

    fn loop_with_choice(&mut self, test: Test) -> Tree {
        let count = self.count();
        let mut body = vec![count.step];
        if self.chance(often::THIRD_STATEMENT) {
            body.push(self.update(DATA[2]));
        }
        let test = self.test(test, &count.values);
        let then = self.update(DATA[0]);
        let has_skip = self.exam.specification.syntax.has("skip") && !self.exam.has_values();
        let otherwise = if has_skip && self.chance(often::ELSE_SKIP) {
            Tree::new("skip", [])
        } else {
            self.update(DATA[1])
        };
        body.push(Tree::new("if", [test, then, otherwise]));
        Tree::new("while", [count.test, sequence(body)])
    }

    fn nested_loops(&mut self) -> Tree {
        let count = self.count();
        let (inner, outer) = (self.read(INNER_COUNTER), self.read(COUNTER));
        let inner_step = self.set(INNER_COUNTER, Tree::new("add", [inner.clone(), number(INNER_STRIDE)]));
        let inner_body = sequence(vec![inner_step, self.update(DATA[0])]);
        let inner_loop = Tree::new("while", [self.order(inner, outer), inner_body]);
        let body = sequence(vec![count.step, self.set(INNER_COUNTER, number(1)), inner_loop]);
        Tree::new("while", [count.test, body])
    }

    fn count(&mut self) -> Count {
        let stride = self.one_of(&STRIDES);
        let low = self.random.i64(1..=3);
        // In WHILE one round takes dozens of small steps, which would make long traces.
        let has_room = !(self.exam.has_values() && self.exam.specification.protocol.small_step);
        let rounds = if self.chance(often::MANY_ROUNDS) && has_room { MANY_ROUNDS } else { FEW_ROUNDS };
        let high = low + stride * self.random.i64(rounds);
        // With a stride above 1, the bound need not be a value that the counter takes.
        let slack = (stride - 1).min(self.random.i64(1..=2));
        let counts_down = self.can_use("subtract") && self.chance(often::COUNTING_DOWN);
        self.first_values.insert(COUNTER, if counts_down { high } else { low });
        let counter = self.read(COUNTER);

        let test = if self.can_use("not") && self.can_use("equal") && self.chance(often::UNTIL_EQUAL) {
            let end = self.bound(if counts_down { low } else { high });
            Tree::new("not", [Tree::new("equal", [counter.clone(), end])])
        } else if counts_down {
            let end = self.bound(low + slack);
            self.order(end, counter.clone())
        } else {
            let end = self.bound(high - slack);
            self.order(counter.clone(), end)
        };
        let next = Tree::new(if counts_down { "subtract" } else { "add" }, [counter, number(stride)]);
        Count { test, step: self.set(COUNTER, next), values: (low..=high).step_by(stride as usize).collect() }
    }

    /// A numeral, or a variable that holds it.
    fn bound(&mut self, value: i64) -> Tree {
        if self.chance(often::NUMERAL_AS_BOUND) {
            return number(value);
        }
        self.first_values.insert(BOUND, value);
        self.read(BOUND)
    }

    /// A plain comparison takes the place of a test whose construct is not core.
    fn test(&mut self, test: Test, values: &[i64]) -> Tree {
        match test {
            Test::Equality if self.can_use("equal") => {
                let value = number(self.one_of(values));
                Tree::new("equal", [self.read(COUNTER), value])
            }
            Test::Not if self.can_use("not") => Tree::new("not", [self.comparison(values)]),
            Test::And if self.can_use("and") => {
                Tree::new("and", [self.comparison(values), self.comparison(values)])
            }
            Test::Or if self.can_use("or") => {
                Tree::new("or", [self.comparison(values), self.comparison(values)])
            }
            _ => self.test_of_order(values),
        }
    }

    fn comparison(&mut self, values: &[i64]) -> Tree {
        let test = if self.chance(often::EQUALITY_AS_OPERAND) { Test::Equality } else { Test::Order };
        self.test(test, values)
    }

    fn test_of_order(&mut self, values: &[i64]) -> Tree {
        let counter = self.read(COUNTER);
        let other = if self.chance(often::VARIABLE_IN_TEST) {
            let letter = self.one_of(&DATA);
            self.read(letter)
        } else {
            number(self.one_of(values) + i64::from(self.chance(often::BETWEEN_VALUES)))
        };
        if self.chance(often::COUNTER_ON_THE_LEFT) {
            self.order(counter, other)
        } else {
            self.order(other, counter)
        }
    }

    /// Says that `small` is below `large`, from either side.
    fn order(&mut self, small: Tree, large: Tree) -> Tree {
        let relation = self.operator(&["less", "greater", "less-equal", "greater-equal"]);
        if relation.starts_with("less") {
            Tree::new(relation, [small, large])
        } else {
            Tree::new(relation, [large, small])
        }
    }

    /// An assignment that builds on the old value, so that every round shows in the result.
    fn update(&mut self, target: char) -> Tree {
        let old = self.read(target);
        let operator = self.operator(&["add", "add", "add", "subtract", "multiply"]);
        let others: Vec<char> = DATA.into_iter().filter(|&letter| letter < target).chain([COUNTER]).collect();
        let change = match operator {
            "multiply" => number(self.random.i64(FACTORS)),
            "add" if self.chance(often::COMPOUND_CHANGE) => self.operation(&others),
            "add" => self.operand(&others),
            _ => number(self.random.i64(1..=2)),
        };
        self.set(target, Tree::new(operator, [old, change]))
    }

    /// An assignment of a value that is computed from some of the `letters`.
    fn result(&mut self, target: char, letters: &[char]) -> Tree {
        let mut value = self.operation(letters);
        if self.chance(often::SECOND_OPERATOR) {
            let operator = self.operator(&["add", "subtract"]);
            value = Tree::new(operator, [value, self.operand(letters)]);
        }
        self.set(target, value)
    }

    fn operation(&mut self, letters: &[char]) -> Tree {
        let operator = self.operator(&["add", "subtract", "multiply", "multiply", "divide"]);
        let letter = self.one_of(letters);
        // No product of two variables: in a loop, that could square a number again and again.
        let right = match operator {
            "add" | "subtract" => self.operand(letters),
            _ => number(self.random.i64(FACTORS)),
        };
        Tree::new(operator, [self.read(letter), right])
    }

    fn operand(&mut self, letters: &[char]) -> Tree {
        if self.chance(often::NUMERAL_AS_OPERAND) {
            return number(self.random.i64(1..=9));
        }
        let letter = self.one_of(letters);
        self.read(letter)
    }

    /// One of the `candidates` that is core; failing that, the first that the assignment has at all.
    fn operator(&mut self, candidates: &[&'static str]) -> &'static str {
        let core: Vec<&'static str> = candidates.iter().copied().filter(|kind| self.can_use(kind)).collect();
        if !core.is_empty() {
            return self.one_of(&core);
        }
        let known = candidates.iter().find(|kind| self.exam.specification.syntax.has(kind));
        known.unwrap_or(&candidates[0])
    }

    fn can_use(&self, construct: &str) -> bool {
        let specification = &self.exam.specification;
        let is_core =
            specification.core.is_empty() || specification.core.iter().any(|core| core == construct);
        is_core
            && specification.syntax.has(construct)
            && specification.language.dialect.constructs().contains(&construct)
    }

    fn read(&mut self, letter: char) -> Tree {
        let value = self.random.i64(FIRST_VALUES);
        self.first_values.entry(letter).or_insert(value);
        variable(&self.exam.plain_name(letter))
    }

    fn set(&self, letter: char, value: Tree) -> Tree {
        assign(&self.exam.plain_name(letter), value)
    }

    fn chance(&mut self, per_cent: u32) -> bool {
        self.random.u32(..100) < per_cent
    }

    /// Drawn as a `u32`, so that the programs are the same on every processor.
    fn one_of<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.random.u32(..choices.len() as u32) as usize]
    }
}
