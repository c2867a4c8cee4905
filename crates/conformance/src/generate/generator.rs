//! Drawing one random program of the textbook's constructs.
//!
//! Instructors store seeds, and a seed must go on giving the same programs. So the order of the draws is fixed, and
//! a construct that an assignment does not ask for must cost no draw.

use std::ops::Range;

use fastrand::Rng;
use whilst_core::Tree;
use whilst_core::signature::{Kind, Sort};

use crate::Exam;
use crate::phrase::{binary, conditional, number, seq, sequence, unary, while_loop};

/// The variables that a program works on.
const DATA: [char; 3] = ['x', 'y', 'z'];

/// The counter of each loop, from the outermost. Nothing else assigns it, so every loop ends.
const COUNTERS: [char; 2] = ['n', 'm'];

const FIRST_VALUES: Range<u32> = 0..6;
const NUMERALS: Range<u32> = 0..10;
const DIVISORS: Range<u32> = 2..5;
const LOOP_BOUNDS: Range<u32> = 2..5;

/// How deeply the statements of a program, and the expressions of a statement, nest.
const DEPTH: u32 = 2;

/// Sums and differences come twice, so that numbers stay small.
const OPERATORS: &[Kind] =
    &[Kind::Add, Kind::Add, Kind::Subtract, Kind::Subtract, Kind::Multiply, Kind::Divide, Kind::Remainder];

/// The relations of WHILE, which has no equality, and those of imp.
const ORDERS: &[Kind] = &[Kind::Less, Kind::LessEqual, Kind::Greater, Kind::GreaterEqual];
const RELATIONS: &[Kind] =
    &[Kind::Less, Kind::LessEqual, Kind::Greater, Kind::GreaterEqual, Kind::Equal, Kind::NotEqual];

/// Each choice is made one time in so many.
mod one_in {
    /// An expression stops short of the depth that it may have.
    pub(super) const SHALLOW: u32 = 4;
    pub(super) const ASSIGNMENT_AS_OPERAND: u32 = 5;
    pub(super) const NEGATION: u32 = 12;
    pub(super) const NUMERAL: u32 = 3;
    pub(super) const COUNTER_AS_OPERAND: u32 = 3;
    pub(super) const CONNECTIVE: u32 = 2;
    pub(super) const TEST_OF_COUNTER: u32 = 2;
    pub(super) const STEP_IN_TEST: u32 = 2;
    pub(super) const REPEAT: u32 = 4;
}

/// What a statement that is not at the bottom is made of.
#[derive(Clone, Copy)]
enum Form {
    Assignment,
    Conditional,
    Sequence,
    Loop,
}

/// Each is equally likely.
const FORMS: &[Form] =
    &[Form::Assignment, Form::Conditional, Form::Conditional, Form::Sequence, Form::Loop, Form::Assignment];

pub(super) struct Generator<'a> {
    pub(super) exam: &'a Exam,
    random: &'a mut Rng,
    /// How many loops enclose the phrase being made.
    loops: usize,
}

impl<'a> Generator<'a> {
    pub(super) fn new(exam: &'a Exam, random: &'a mut Rng) -> Generator<'a> {
        Generator { exam, random, loops: 0 }
    }

    /// Sets the variables, runs a loop, and then does one more thing.
    pub(super) fn program(&mut self) -> Tree {
        let mut items = Vec::new();
        for letter in DATA {
            let value = self.numeral(FIRST_VALUES);
            items.push(self.exam.assign(letter, value));
        }
        items.push(if self.has_loops() { self.counted_loop(DEPTH) } else { self.statement(DEPTH) });
        items.push(self.statement(DEPTH));
        sequence(items)
    }

    /// Only an oracle's language can do without `while`.
    pub(super) fn has_loops(&self) -> bool {
        self.exam.specification.oracle.is_none() || self.exam.has(Kind::While)
    }

    pub(super) fn statement(&mut self, depth: u32) -> Tree {
        if let Some(statement) = self.custom(Sort::Statement, depth) {
            return statement;
        }
        if let Some(statement) = self.other_courses_statement(depth) {
            return statement;
        }
        let forms = if depth == 0 { &[Form::Assignment] } else { FORMS };
        match self.one_of(forms) {
            Some(Form::Conditional) => {
                conditional(self.condition(DEPTH), self.statement(depth - 1), self.statement(depth - 1))
            }
            Some(Form::Sequence) => seq(self.statement(depth - 1), self.statement(depth - 1)),
            Some(Form::Loop) if self.loops < COUNTERS.len() && self.has_loops() => {
                self.counted_loop(depth - 1)
            }
            _ => self.assignment(DEPTH),
        }
    }

    /// `n := 0; while n < 3 do (S; n := n + 1)`, or a variation on it.
    fn counted_loop(&mut self, depth: u32) -> Tree {
        let letter = COUNTERS[self.loops % COUNTERS.len()];
        let counter = self.exam.variable(letter);
        let step = self.exam.assign(letter, binary(Kind::Add, counter.clone(), number(1)));
        let relation = self.pick(&[Kind::Less, Kind::LessEqual]).unwrap_or(Kind::Less);
        let bound = self.numeral(LOOP_BOUNDS);

        self.loops += 1;
        let body = self.statement(depth);
        self.loops -= 1;

        let whole = if self.exam.has_values() && self.chance(one_in::STEP_IN_TEST) {
            while_loop(binary(relation, step, bound), body)
        } else if !self.exam.has_values() && self.exam.allows(Kind::Repeat) && self.chance(one_in::REPEAT) {
            binary(Kind::Repeat, seq(body, step), binary(relation, bound, counter))
        } else {
            while_loop(binary(relation, counter, bound), seq(body, step))
        };
        seq(self.exam.assign(letter, number(0)), whole)
    }

    pub(super) fn assignment(&mut self, depth: u32) -> Tree {
        let target = self.data_letter();
        let value = self.arithmetic(depth);
        self.exam.assign(target, value)
    }

    pub(super) fn arithmetic(&mut self, depth: u32) -> Tree {
        if let Some(expression) = self.custom(Sort::Number, depth) {
            return expression;
        }
        let operator = self.pick(OPERATORS);
        let goes_deeper = operator.is_some() && depth > 0 && !self.chance(one_in::SHALLOW);

        if self.exam.has_values() {
            if depth > 0 && self.chance(one_in::ASSIGNMENT_AS_OPERAND) {
                return self.assignment(depth - 1);
            }
        } else if self.exam.allows(Kind::Negate) && self.chance(one_in::NEGATION) {
            return unary(Kind::Negate, self.arithmetic(depth.saturating_sub(1)));
        }
        match operator {
            Some(operator) if goes_deeper => self.operation(operator, depth - 1),
            _ => self.operand(),
        }
    }

    fn operation(&mut self, operator: Kind, depth: u32) -> Tree {
        let left = self.arithmetic(depth);
        let right = match operator {
            // Any other divisor could be 0.
            Kind::Divide | Kind::Remainder => self.numeral(DIVISORS),
            _ => self.arithmetic(depth),
        };
        binary(operator, left, right)
    }

    fn operand(&mut self) -> Tree {
        if self.chance(one_in::NUMERAL) {
            return self.numeral(NUMERALS);
        }
        if let Some(counter) = self.innermost_counter()
            && self.chance(one_in::COUNTER_AS_OPERAND)
        {
            return counter;
        }
        self.data_variable()
    }

    pub(super) fn condition(&mut self, depth: u32) -> Tree {
        if let Some(condition) = self.custom(Sort::Truth, depth) {
            return condition;
        }
        if let Some(connective) = self.pick(&[Kind::Not, Kind::And, Kind::Or])
            && depth > 0
            && self.chance(one_in::CONNECTIVE)
        {
            return match connective {
                Kind::Not => unary(connective, self.condition(depth - 1)),
                _ => binary(connective, self.condition(depth - 1), self.condition(depth - 1)),
            };
        }
        // A test of the counter changes as the loop goes on, so both branches run.
        if let Some(counter) = self.innermost_counter()
            && self.chance(one_in::TEST_OF_COUNTER)
        {
            return self.comparison(counter, number(1));
        }
        let left = self.arithmetic(1);
        let right = self.arithmetic(1);
        self.comparison(left, right)
    }

    fn comparison(&mut self, left: Tree, right: Tree) -> Tree {
        let relations = if self.exam.has_values() { ORDERS } else { RELATIONS };
        binary(self.pick(relations).unwrap_or(Kind::Less), left, right)
    }

    fn innermost_counter(&self) -> Option<Tree> {
        let letter = COUNTERS.get(self.loops.checked_sub(1)?)?;
        Some(self.exam.variable(*letter))
    }

    pub(super) fn data_variable(&mut self) -> Tree {
        let letter = self.data_letter();
        self.exam.variable(letter)
    }

    pub(super) fn data_letter(&mut self) -> char {
        self.one_of(&DATA).unwrap_or(DATA[0])
    }

    pub(super) fn small_numeral(&mut self) -> Tree {
        self.numeral(NUMERALS)
    }

    fn numeral(&mut self, range: Range<u32>) -> Tree {
        number(self.random.u32(range).into())
    }

    /// One of those `kinds` that the assignment allows.
    pub(super) fn pick(&mut self, kinds: &[Kind]) -> Option<Kind> {
        let allowed: Vec<Kind> = kinds.iter().copied().filter(|&kind| self.exam.allows(kind)).collect();
        self.one_of(&allowed)
    }

    /// This takes one draw even if there is no choice. It is of a `u32`, so that it is the same on every processor.
    pub(super) fn one_of<T: Copy>(&mut self, choices: &[T]) -> Option<T> {
        let index = self.random.u32(..choices.len().max(1) as u32);
        choices.get(index as usize).copied()
    }

    pub(super) fn chance(&mut self, one_in: u32) -> bool {
        self.random.u32(..one_in) == 0
    }
}
