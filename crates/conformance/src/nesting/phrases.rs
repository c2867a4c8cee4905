//! A small phrase of each construct, to be put in every position.
//!
//! The numbers all come to 6 or -6, so that one position suits them all. Each condition comes both true and false.
//! Each statement adds its own power of two to `y`, so that the store shows what ran, and how often.

use whilst_core::Tree;
use whilst_core::signature::{Construct, Hole, Kind, Label, Sort};

use crate::Exam;
use crate::phrase::{binary, conditional, number, seq, skip, unary, while_loop};

/// The numbers that fill the parts of a custom construct, in turn. They differ, so that an exchange of two shows.
const CUSTOM_OPERANDS: [i64; 3] = [3, 2, 4];

/// Likewise its variables, whose values differ too.
const CUSTOM_VARIABLES: [char; 2] = ['x', 'y'];

/// And what its statements add to `y`.
const CUSTOM_AMOUNTS: [i64; 3] = [7, 11, 13];

/// A phrase of each construct that can stand where `sort` is wanted.
pub(super) fn phrases_of(exam: &Exam, sort: Sort) -> Vec<Tree> {
    let mut phrases = match sort {
        Sort::Number => numbers(exam),
        Sort::Truth => conditions(),
        Sort::Statement => statements(exam),
    };
    if exam.has_values() {
        phrases.extend(from_other_sorts(exam, sort));
    }
    for construct in exam.custom_constructs_of(sort) {
        phrases.extend(examples(exam, construct));
    }
    phrases
}

fn of_numbers(kind: Kind, left: i64, right: i64) -> Tree {
    binary(kind, number(left), number(right))
}

fn numbers(exam: &Exam) -> Vec<Tree> {
    vec![
        number(6),
        number(-6),
        exam.variable('x'),
        unary(Kind::Negate, exam.variable('x')),
        of_numbers(Kind::Add, 4, 2),
        of_numbers(Kind::Subtract, 9, 3),
        of_numbers(Kind::Multiply, 2, 3),
        of_numbers(Kind::Divide, 12, 2),
        of_numbers(Kind::Remainder, 13, 7),
    ]
}

fn conditions() -> Vec<Tree> {
    let mut phrases = vec![Tree::boolean(true), Tree::boolean(false)];
    for kind in Kind::COMPARISONS {
        phrases.push(of_numbers(kind, 2, 3));
        phrases.push(match kind {
            Kind::Equal | Kind::NotEqual => of_numbers(kind, 2, 2),
            _ => of_numbers(kind, 3, 2),
        });
    }
    for truth in [true, false] {
        phrases.push(unary(Kind::Not, Tree::boolean(truth)));
        phrases.push(binary(Kind::And, Tree::boolean(true), Tree::boolean(truth)));
        phrases.push(binary(Kind::Or, Tree::boolean(false), Tree::boolean(truth)));
    }
    phrases
}

fn statements(exam: &Exam) -> Vec<Tree> {
    let count = |amount: i64| count(exam, amount);
    let mut phrases = Vec::new();
    // In WHILE, `skip` is only another spelling of `false`.
    if !exam.has_values() {
        phrases.push(skip());
    }
    phrases.extend([
        count(1),
        seq(count(2), count(4)),
        conditional(Tree::boolean(false), count(8), count(16)),
        conditional(Tree::boolean(true), count(32), count(64)),
        binary(Kind::Repeat, count(128), Tree::boolean(true)),
        // The others leave `y` small, so this goes round twice.
        while_below(exam, 'y', 1001, count(600)),
    ]);
    phrases
}

/// In WHILE every phrase has a value. So a statement can stand for a number or a condition, and the other way round.
fn from_other_sorts(exam: &Exam, sort: Sort) -> Vec<Tree> {
    let statements_giving = |value: Tree| {
        vec![
            exam.assign('z', value.clone()),
            seq(count(exam, 1), value.clone()),
            conditional(Tree::boolean(false), number(0), value),
        ]
    };
    match sort {
        Sort::Number => statements_giving(number(6)),
        Sort::Truth => {
            let mut phrases = statements_giving(Tree::boolean(true));
            phrases.extend(statements_giving(Tree::boolean(false)));
            phrases.push(while_loop(Tree::boolean(false), number(0)));
            phrases
        }
        Sort::Statement => {
            let mut expressions = [phrases_of(exam, Sort::Number), phrases_of(exam, Sort::Truth)].concat();
            expressions.retain(|phrase| !exam.signature.is_statement(phrase));
            // A value that nothing uses needs fewer trials.
            expressions.into_iter().step_by(2).collect()
        }
    }
}

/// A custom construct with simple parts. One that takes a condition comes twice, with that true and false.
pub(super) fn examples(exam: &Exam, construct: &Construct) -> Vec<Tree> {
    let mut examples = vec![example(exam, construct, &Tree::boolean(true))];
    if construct.holes.contains(&Hole::Phrase(Sort::Truth)) {
        examples.push(example(exam, construct, &Tree::boolean(false)));
    }
    examples
}

fn example(exam: &Exam, construct: &Construct, condition: &Tree) -> Tree {
    let mut parts = Vec::new();
    for (index, &hole) in construct.holes.iter().enumerate() {
        parts.push(match hole {
            Hole::Variable => exam.variable(in_turn(&CUSTOM_VARIABLES, index)),
            Hole::Phrase(sort) | Hole::Several(sort) => match sort {
                Sort::Number => number(in_turn(&CUSTOM_OPERANDS, index)),
                Sort::Truth => condition.clone(),
                Sort::Statement => count(exam, in_turn(&CUSTOM_AMOUNTS, index)),
            },
        });
    }
    let text = match construct.label {
        Label::None => String::new(),
        Label::Numeral => CUSTOM_OPERANDS[0].to_string(),
        Label::Read | Label::Assigned | Label::Other => exam.plain_name(CUSTOM_VARIABLES[0]),
    };
    Tree::labelled(construct.kind, text, parts)
}

fn in_turn<T: Copy, const N: usize>(choices: &[T; N], index: usize) -> T {
    choices[index % N]
}

/// `y := y + amount`
pub(super) fn count(exam: &Exam, amount: i64) -> Tree {
    exam.assign('y', binary(Kind::Add, exam.variable('y'), number(amount)))
}

/// `while letter < bound do body`
pub(super) fn while_below(exam: &Exam, letter: char, bound: i64, body: Tree) -> Tree {
    while_loop(binary(Kind::Less, exam.variable(letter), number(bound)), body)
}
