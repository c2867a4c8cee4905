//! The topic `nesting`: every construct in every position of every other, bracketed and not.
//!
//! A case is about one position, such as the left of `∧`, and puts each construct there in turn. Which constructs
//! those are depends on the assignment, so the cases are made here and not written down. One more case for each
//! operator gives it variables, which the small cases seldom do.

use whilst_core::{BinaryOp, Tree};

use crate::phrase::{Sort, assign, group, items_of, number, sequence, sort, variable};
use crate::{Exam, Input, Question};

const ARITHMETIC: [&str; 5] = ["add", "subtract", "multiply", "divide", "remainder"];
const COMPARISONS: [&str; 6] = ["equal", "not-equal", "less", "less-equal", "greater", "greater-equal"];

/// The variables that hold the results, in the order in which they are printed. The rest are the phrases' own.
const RESULTS: &str = "abcdefghijklmnopqrstuv";

const FUEL: u64 = 200;

/// A phrase with another in the position that a case is about.
type Frame<'f> = Box<dyn Fn(Tree) -> Tree + 'f>;

struct Position<'f> {
    name: String,
    /// The construct that has this position.
    owner: &'static str,
    holds: Sort,
    frames: Vec<Frame<'f>>,
}

fn binary(kind: &'static str, left: Tree, right: Tree) -> Tree {
    Tree::new(kind, [left, right])
}

impl Exam {
    pub(crate) const NESTING: &str = "nesting";

    pub(crate) fn nestings(&self) -> Vec<Question> {
        let nester = Nester { exam: self };
        let has_brackets = self.specification.protocol.input == Input::Text;
        let mut questions: Vec<Question> = Vec::new();
        for position in nester.positions() {
            for is_bracketed in [false, true].into_iter().filter(|is_bracketed| has_brackets || !is_bracketed)
            {
                let name = format!(
                    "{}/{}{}",
                    Exam::NESTING,
                    position.name,
                    if is_bracketed { "-bracketed" } else { "" }
                );
                let question = nester.question(&position, is_bracketed);
                questions.extend(question.map(|question| Question {
                    name,
                    topic: Exam::NESTING.to_owned(),
                    frame: Some(position.owner),
                    ..question
                }));
            }
        }
        for kind in ARITHMETIC.into_iter().chain(COMPARISONS).chain(["and", "or"]) {
            questions.extend(nester.over_variables(kind).map(|question| Question {
                name: format!("{}/variables-in-{kind}", Exam::NESTING),
                frame: Some(kind),
                topic: Exam::NESTING.to_owned(),
                ..question
            }));
        }
        questions
    }
}

struct Nester<'a> {
    exam: &'a Exam,
}

impl Nester<'_> {
    fn set(&self, letter: char, value: Tree) -> Tree {
        assign(&self.exam.plain_name(letter), value)
    }

    fn read(&self, letter: char) -> Tree {
        variable(&self.exam.plain_name(letter))
    }

    /// Adds to `y`, so that the store shows what ran, and how often.
    fn count(&self, amount: i64) -> Tree {
        self.set('y', binary("add", self.read('y'), number(amount)))
    }

    fn while_below(&self, letter: char, bound: i64, body: Tree) -> Tree {
        binary("while", binary("less", self.read(letter), number(bound)), body)
    }

    /// Each construct of a sort. The numbers are 6 or -6, and each condition comes both true and false.
    fn phrases(&self, wanted: Sort) -> Vec<Tree> {
        let [yes, no] = [true, false].map(Tree::boolean);
        let operands = [(4, 2), (9, 3), (2, 3), (12, 2), (13, 7)];
        let of_numbers =
            |kind: &'static str, (left, right): (i64, i64)| binary(kind, number(left), number(right));
        let mut phrases: Vec<Tree> = match wanted {
            Sort::Number => [number(6), number(-6), self.read('x'), Tree::new("negate", [self.read('x')])]
                .into_iter()
                .chain(ARITHMETIC.into_iter().zip(operands).map(|(kind, pair)| of_numbers(kind, pair)))
                .collect(),
            Sort::Truth => {
                let other = |kind: &str| {
                    if kind.ends_with("equal") && !kind.starts_with(['l', 'g']) { (2, 2) } else { (3, 2) }
                };
                let comparisons = COMPARISONS
                    .into_iter()
                    .flat_map(|kind| [(2, 3), other(kind)].map(|pair| of_numbers(kind, pair)));
                let connectives = [&yes, &no].into_iter().flat_map(|truth| {
                    [
                        Tree::new("not", [truth.clone()]),
                        binary("and", yes.clone(), truth.clone()),
                        binary("or", no.clone(), truth.clone()),
                    ]
                });
                [yes.clone(), no.clone()].into_iter().chain(comparisons).chain(connectives).collect()
            }
            Sort::Statement => vec![
                Tree::new("skip", []),
                self.count(1),
                sequence(vec![self.count(2), self.count(4)]),
                Tree::new("if", [no.clone(), self.count(8), self.count(16)]),
                Tree::new("if", [yes.clone(), self.count(32), self.count(64)]),
                binary("repeat", self.count(128), yes.clone()),
                self.while_below('y', 1001, self.count(600)),
            ],
        };
        // In WHILE every phrase has a value, and so can stand anywhere.
        if self.exam.has_values() {
            phrases.retain(|phrase| phrase.kind() != "skip");
            let values = if wanted == Sort::Truth { vec![yes.clone(), no.clone()] } else { vec![number(6)] };
            for value in values.into_iter().filter(|_| wanted != Sort::Statement) {
                phrases.push(self.set('z', value.clone()));
                phrases.push(sequence(vec![self.count(1), value.clone()]));
                phrases.push(Tree::new("if", [no.clone(), number(0), value]));
            }
            phrases.extend((wanted == Sort::Truth).then(|| binary("while", no.clone(), number(0))));
            if wanted == Sort::Statement {
                phrases.extend(
                    [self.phrases(Sort::Number), self.phrases(Sort::Truth)]
                        .concat()
                        .into_iter()
                        .filter(|phrase| sort(phrase) != Sort::Statement)
                        .step_by(2),
                );
            }
        }
        phrases
    }

    fn positions(&self) -> Vec<Position<'_>> {
        let [yes, no] = [true, false].map(Tree::boolean);
        let mut all: Vec<Position<'_>> = Vec::new();
        for kind in ARITHMETIC.into_iter().chain(COMPARISONS).chain(["and", "or"]) {
            let (holds, siblings) = match (kind, BinaryOp::of_kind(kind)) {
                ("equal" | "not-equal", _) => (Sort::Number, vec![number(6)]),
                (_, Some(op)) if op.is_comparison() => (Sort::Number, vec![number(5), number(7)]),
                (_, Some(_)) => (Sort::Number, vec![number(29)]),
                // The one that leaves the result to the other operand.
                _ => (Sort::Truth, vec![Tree::boolean(kind == "and")]),
            };
            for (index, side) in ["left", "right"].into_iter().enumerate() {
                let frame = |sibling: &Tree| -> Frame<'_> {
                    let divisor =
                        Some(number(4)).filter(|_| index == 0 && matches!(kind, "divide" | "remainder"));
                    let whole = binary(kind, sibling.clone(), divisor.unwrap_or_else(|| sibling.clone()));
                    Box::new(move |part| whole.with_part(index, part))
                };
                all.push(Position {
                    name: format!("{side}-of-{kind}"),
                    owner: kind,
                    holds,
                    frames: siblings.iter().map(frame).collect(),
                });
            }
        }
        let (one, two) = (self.count(3), self.count(5));
        let again = self.set('w', binary("add", self.read('w'), number(2)));
        let wholes = [
            ("operand-of-negate", Sort::Number, Tree::new("negate", [number(0)]), 0),
            ("operand-of-not", Sort::Truth, Tree::new("not", [yes.clone()]), 0),
            ("condition-of-if", Sort::Truth, Tree::new("if", [yes.clone(), one.clone(), two.clone()]), 0),
            ("condition-of-while", Sort::Truth, binary("while", yes.clone(), one.clone()), 0),
            ("condition-of-repeat", Sort::Truth, binary("repeat", one.clone(), yes.clone()), 1),
            ("first-of-seq", Sort::Statement, binary("seq", one.clone(), two.clone()), 0),
            ("second-of-seq", Sort::Statement, binary("seq", one.clone(), two.clone()), 1),
            ("then-branch", Sort::Statement, Tree::new("if", [yes.clone(), one.clone(), two.clone()]), 1),
            ("else-branch", Sort::Statement, Tree::new("if", [no.clone(), one.clone(), two.clone()]), 2),
            (
                "branch-not-taken",
                Sort::Statement,
                Tree::new("if", [yes.clone(), one.clone(), two.clone()]),
                2,
            ),
            ("body-of-while", Sort::Statement, binary("while", no, one.clone()), 1),
            ("body-of-repeat", Sort::Statement, binary("repeat", one, yes), 0),
        ];
        for (name, holds, whole, index) in wholes {
            all.push(Position {
                name: name.to_owned(),
                owner: whole.kind(),
                holds,
                frames: vec![Box::new(move |part| whole.with_part(index, part))],
            });
        }
        // Each number is assigned to show it.
        all.push(Position {
            name: "right-of-assign".to_owned(),
            owner: "assign",
            holds: Sort::Number,
            frames: vec![Box::new(|part| part)],
        });
        let in_a_running_loop = move |part: Tree| {
            sequence(vec![
                self.set('w', number(0)),
                self.while_below('w', 3, binary("seq", again.clone(), part)),
            ])
        };
        all.push(Position {
            name: "end-of-a-body".to_owned(),
            owner: "while",
            holds: Sort::Statement,
            frames: vec![Box::new(in_a_running_loop)],
        });
        all
    }

    fn question(&self, position: &Position<'_>, is_bracketed: bool) -> Option<Question> {
        let brackets = |tree: &Tree| self.exam.text(tree).map(|text| text.matches(['(', '{']).count());
        let mut items: Vec<Tree> = Vec::new();
        for phrase in self.phrases(position.holds) {
            for frame in &position.frames {
                let (bare, bracketed) = (frame(phrase.clone()), frame(group(phrase.clone())));
                let needs_brackets = self.exam.specification.protocol.input == Input::Text
                    && brackets(&bare) == brackets(&bracketed);
                if is_bracketed {
                    items.push(bracketed);
                } else if !needs_brackets {
                    items.push(bare);
                }
            }
        }
        self.together(items, &[('x', 6), ('y', 0)])
    }

    /// An operator on variables and numerals in each order, whose values are equal, less, greater and 0.
    fn over_variables(&self, kind: &'static str) -> Option<Question> {
        let start = [('w', 2), ('x', 6), ('y', 0), ('z', 6)];
        let [two, six, zero, also_six] = start.map(|(letter, _)| self.read(letter));
        let holds = binary("less", two.clone(), six.clone());
        let fails = binary("less", six.clone(), two.clone());
        let pairs = if matches!(kind, "and" | "or") {
            vec![(&holds, &holds), (&holds, &fails), (&fails, &holds), (&fails, &fails)]
        } else {
            vec![(&six, &also_six), (&six, &six), (&six, &two), (&two, &six), (&zero, &six), (&six, &zero)]
        };
        let mut items: Vec<Tree> = Vec::new();
        for (left, right) in pairs {
            items.push(binary(kind, left.clone(), right.clone()));
        }
        if BinaryOp::of_kind(kind).is_some() {
            for value in [0, 6, 9] {
                items.push(binary(kind, six.clone(), number(value)));
                items.push(binary(kind, number(value), six.clone()));
            }
        }
        self.together(items, &start)
    }

    /// One program for all the `items`, after those variables of `start` that they use are set.
    fn together(&self, items: Vec<Tree>, start: &[(char, i64)]) -> Option<Question> {
        let mut usable: Vec<(Tree, bool)> = Vec::new();
        for item in items {
            // Alone first: one phrase that the assignment lacks, or leaves open, must not cost the case its place.
            if let Some(alone) = self.pose(vec![(item.clone(), true)], start) {
                let is_true = alone.final_line().is_some_and(|line| line.contains("a → 0"));
                usable.push((item, is_true));
            }
        }
        if usable.is_empty() { None } else { self.pose(usable, start) }
    }

    /// One program that shows the outcome of every item. With each comes its truth, if it is a condition.
    fn pose(&self, items: Vec<(Tree, bool)>, start: &[(char, i64)]) -> Option<Question> {
        let is_chain = !self.exam.has_values() && items.iter().all(|(item, _)| sort(item) == Sort::Truth);
        let mut statements: Vec<Tree> = Vec::new();
        if is_chain {
            // imp cannot store a truth. Each test leads to the next if it comes out right, and else leaves its number.
            let link = |rest: Tree, (index, (test, holds)): (usize, (Tree, bool))| {
                let slip = self.set('a', number(index as i64 + 1));
                Tree::new("if", if holds { [test, rest, slip] } else { [test, slip, rest] })
            };
            let blocked = |rest: Tree, item| link(if rest.kind() == "if" { group(rest) } else { rest }, item);
            statements.push(items.into_iter().enumerate().rev().fold(self.set('a', number(0)), blocked));
        } else {
            for ((item, _), letter) in items.into_iter().zip(RESULTS.chars().cycle()) {
                statements.extend(if sort(&item) == Sort::Statement {
                    items_of(&item)
                } else {
                    vec![self.set(letter, item)]
                });
            }
        }
        let mentions = |letter: char| {
            statements.iter().flat_map(Tree::nodes).any(|node| node.text() == self.exam.plain_name(letter))
        };
        let start = start.iter().filter(|(letter, _)| mentions(*letter));
        let start: Vec<Tree> = start.map(|(letter, value)| self.set(*letter, number(*value))).collect();
        let question = self.exam.pose_phrase(&sequence([start, statements].concat()), false, FUEL)?;
        question.ends_well().then_some(question)
    }
}
