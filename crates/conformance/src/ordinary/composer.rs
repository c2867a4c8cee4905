//! Writing one ordinary program of a given shape, in an assignment's core constructs.
//!
//! Marks depend on these programs, so the order of the random draws must not change.

use std::collections::BTreeMap;

use fastrand::Rng;
use whilst_core::Tree;
use whilst_core::signature::Kind;

use super::plan::{Branch, Shape, Test};
use super::tuning::*;
use crate::Exam;
use crate::phrase::{binary, conditional, number, sequence, skip, unary, while_loop};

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
            Shape::Choice(taken) => vec![self.choice(taken)],
            Shape::Loop(assignments) => vec![self.plain_loop(assignments)],
            Shape::LoopWithChoice(test) => vec![self.loop_with_choice(test)],
            Shape::NestedLoops => vec![self.nested_loops()],
            Shape::Updates => self.updates(),
            Shape::ChoiceThenUpdate => vec![self.choice(Branch::Then), self.update(DATA[1])],
            Shape::LoopThenUpdate => vec![self.plain_loop(3), self.update(DATA[0])],
            Shape::TwoLoops => self.two_loops(),
        };

        let mut statements = Vec::new();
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
        let start = binary(Kind::Add, self.read(COUNTER), number(self.random.i64(FIRST_VALUES)));
        let step = self.set(INNER_COUNTER, binary(Kind::Subtract, counter.clone(), number(INNER_STRIDE)));
        let body = sequence(vec![step, self.update(DATA[1])]);
        let second = while_loop(self.order(number(INNER_STRIDE), counter), body);
        vec![first, self.set(INNER_COUNTER, start), second]
    }

    /// An `if` that compares two variables.
    fn choice(&mut self, taken: Branch) -> Tree {
        let value = self.random.i64(FIRST_VALUES);
        self.first_values.insert(DATA[0], value);
        self.first_values.insert(DATA[1], value + self.random.i64(FIRST_VALUES));
        let small = self.read(DATA[0]);
        let large = self.read(DATA[1]);
        let test = match taken {
            Branch::Then => self.order(small, large),
            Branch::Else => self.order(large, small),
        };

        let then = sequence(vec![self.update(DATA[0]), self.result(RESULTS[0], &DATA)]);
        let otherwise = sequence(vec![self.update(DATA[1]), self.result(RESULTS[1], &DATA)]);
        conditional(test, then, otherwise)
    }

    /// The step comes first. An interpreter that loses the end of a body is then wrong, but does not use up its time.
    fn plain_loop(&mut self, assignments: usize) -> Tree {
        let count = self.count();
        let mut body = vec![count.step];
        for &target in DATA.iter().take(assignments - 1) {
            body.push(self.update(target));
        }
        while_loop(count.test, sequence(body))
    }

    fn loop_with_choice(&mut self, test: Test) -> Tree {
        let count = self.count();
        let mut body = vec![count.step];
        if self.chance(often::THIRD_STATEMENT) {
            body.push(self.update(DATA[2]));
        }
        let test = self.test(test, &count.values);
        let then = self.update(DATA[0]);
        let has_skip = self.exam.allows(Kind::Skip) && !self.exam.has_values();
        let otherwise = if has_skip && self.chance(often::ELSE_SKIP) { skip() } else { self.update(DATA[1]) };
        body.push(conditional(test, then, otherwise));
        while_loop(count.test, sequence(body))
    }

    fn nested_loops(&mut self) -> Tree {
        let count = self.count();
        let inner = self.read(INNER_COUNTER);
        let outer = self.read(COUNTER);
        let inner_step = self.set(INNER_COUNTER, binary(Kind::Add, inner.clone(), number(INNER_STRIDE)));
        let inner_body = sequence(vec![inner_step, self.update(DATA[0])]);
        let inner_loop = while_loop(self.order(inner, outer), inner_body);
        let body = sequence(vec![count.step, self.set(INNER_COUNTER, number(1)), inner_loop]);
        while_loop(count.test, body)
    }

    /// The test and the step of a loop that counts up or down.
    fn count(&mut self) -> Count {
        let stride = self.one_of(&STRIDES);
        let low = self.random.i64(LOWEST_COUNTS);
        // In WHILE one round takes dozens of small steps, which would make long traces.
        let has_room = !(self.exam.has_values() && self.exam.specification.protocol.small_step);
        let rounds = if self.chance(often::MANY_ROUNDS) && has_room { MANY_ROUNDS } else { FEW_ROUNDS };
        let high = low + stride * self.random.i64(rounds);

        // With a stride above 1, the bound need not be a value that the counter takes.
        let slack = (stride - 1).min(self.random.i64(SLACKS));
        let counts_down = self.can_use(Kind::Subtract) && self.chance(often::COUNTING_DOWN);
        self.first_values.insert(COUNTER, if counts_down { high } else { low });
        let counter = self.read(COUNTER);

        let test = if self.can_use(Kind::Not) && self.can_use(Kind::Equal) && self.chance(often::UNTIL_EQUAL)
        {
            let end = self.bound(if counts_down { low } else { high });
            unary(Kind::Not, binary(Kind::Equal, counter.clone(), end))
        } else if counts_down {
            let end = self.bound(low + slack);
            self.order(end, counter.clone())
        } else {
            let end = self.bound(high - slack);
            self.order(counter.clone(), end)
        };
        let operator = if counts_down { Kind::Subtract } else { Kind::Add };
        let step = self.set(COUNTER, binary(operator, counter, number(stride)));
        let values = (low..=high).step_by(stride as usize).collect();
        Count { test, step, values }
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
            Test::Equality if self.can_use(Kind::Equal) => {
                let value = number(self.one_of(values));
                binary(Kind::Equal, self.read(COUNTER), value)
            }
            Test::Not if self.can_use(Kind::Not) => unary(Kind::Not, self.comparison(values)),
            Test::And if self.can_use(Kind::And) => {
                binary(Kind::And, self.comparison(values), self.comparison(values))
            }
            Test::Or if self.can_use(Kind::Or) => {
                binary(Kind::Or, self.comparison(values), self.comparison(values))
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
            let value = self.one_of(values);
            number(if self.chance(often::BETWEEN_VALUES) { value + 1 } else { value })
        };
        if self.chance(often::COUNTER_ON_THE_LEFT) {
            self.order(counter, other)
        } else {
            self.order(other, counter)
        }
    }

    /// Says that `small` is below `large`, from either side.
    fn order(&mut self, small: Tree, large: Tree) -> Tree {
        let relation = self.operator(&[Kind::Less, Kind::Greater, Kind::LessEqual, Kind::GreaterEqual]);
        if matches!(relation, Kind::Less | Kind::LessEqual) {
            binary(relation, small, large)
        } else {
            binary(relation, large, small)
        }
    }

    /// An assignment that builds on the old value, so that every round shows in the result.
    fn update(&mut self, target: char) -> Tree {
        let old = self.read(target);
        let operator = self.operator(&[Kind::Add, Kind::Add, Kind::Add, Kind::Subtract, Kind::Multiply]);
        let others: Vec<char> = DATA.into_iter().filter(|&letter| letter < target).chain([COUNTER]).collect();
        let change = match operator {
            Kind::Multiply => number(self.random.i64(FACTORS)),
            Kind::Add if self.chance(often::COMPOUND_CHANGE) => self.operation(&others),
            Kind::Add => self.operand(&others),
            _ => number(self.random.i64(DECREMENTS)),
        };
        self.set(target, binary(operator, old, change))
    }

    /// An assignment of a value that is computed from some of the `letters`.
    fn result(&mut self, target: char, letters: &[char]) -> Tree {
        let mut value = self.operation(letters);
        if self.chance(often::SECOND_OPERATOR) {
            let operator = self.operator(&[Kind::Add, Kind::Subtract]);
            value = binary(operator, value, self.operand(letters));
        }
        self.set(target, value)
    }

    fn operation(&mut self, letters: &[char]) -> Tree {
        let operator =
            self.operator(&[Kind::Add, Kind::Subtract, Kind::Multiply, Kind::Multiply, Kind::Divide]);
        let letter = self.one_of(letters);
        // No product of two variables: in a loop, that could square a number again and again.
        let right = match operator {
            Kind::Add | Kind::Subtract => self.operand(letters),
            _ => number(self.random.i64(FACTORS)),
        };
        binary(operator, self.read(letter), right)
    }

    fn operand(&mut self, letters: &[char]) -> Tree {
        if self.chance(often::NUMERAL_AS_OPERAND) {
            return number(self.random.i64(NUMERALS));
        }
        let letter = self.one_of(letters);
        self.read(letter)
    }

    /// One of the `candidates` that is core; failing that, the first that the assignment has at all.
    fn operator<const N: usize>(&mut self, candidates: &[Kind; N]) -> Kind {
        let core: Vec<Kind> = candidates.iter().copied().filter(|&kind| self.can_use(kind)).collect();
        if !core.is_empty() {
            return self.one_of(&core);
        }
        candidates.iter().copied().find(|&kind| self.exam.allows(kind)).unwrap_or(candidates[0])
    }

    /// Whether the assignment has a construct, and counts it as core.
    fn can_use(&self, kind: Kind) -> bool {
        let core = &self.exam.specification.core;
        self.exam.has(kind) && (core.is_empty() || core.iter().any(|name| name == kind.name()))
    }

    /// A variable, which gets a first value if it has none yet.
    fn read(&mut self, letter: char) -> Tree {
        let value = self.random.i64(FIRST_VALUES);
        self.first_values.entry(letter).or_insert(value);
        self.exam.variable(letter)
    }

    fn set(&self, letter: char, value: Tree) -> Tree {
        self.exam.assign(letter, value)
    }

    fn chance(&mut self, per_cent: u32) -> bool {
        self.random.u32(..100) < per_cent
    }

    /// Drawn as a `u32`, so that the programs are the same on every processor.
    fn one_of<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.random.u32(..choices.len() as u32) as usize]
    }
}
