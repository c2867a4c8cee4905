//! The positions in which one phrase can stand inside another, each with what stands around it.

use whilst_core::Tree;
use whilst_core::signature::{Construct, Hole, Kind, Sort};

use super::phrases::{count, examples, while_below};
use crate::Exam;
use crate::phrase::{Place, binary, conditional, number, replaced, seq, unary, while_loop};

/// One position, such as the left of `∧`.
pub(super) struct Position {
    /// The name of its case.
    pub(super) name: String,
    /// The construct that has this position.
    pub(super) owner: Kind,
    /// What can stand there.
    pub(super) sort: Sort,
    /// Each phrase is put in every one of these.
    pub(super) contexts: Vec<Context>,
}

/// A phrase with a place for another.
pub(super) struct Context {
    whole: Tree,
    place: Place,
}

impl Context {
    pub(super) fn around(&self, part: Tree) -> Tree {
        replaced(&self.whole, &self.place, part)
    }
}

/// The textbook's infix operators.
pub(super) fn operators() -> impl Iterator<Item = Kind> {
    Kind::ARITHMETIC.into_iter().chain(Kind::COMPARISONS).chain([Kind::And, Kind::Or])
}

/// Every position of the exam's language, in the order of their cases.
pub(super) fn positions(exam: &Exam) -> Vec<Position> {
    let mut list = Positions { exam, all: Vec::new() };
    for kind in operators() {
        list.add_operands(kind);
    }
    list.add_other_parts();
    list.add_assigned_value();
    list.add_end_of_body();
    for construct in exam.custom_constructs() {
        list.add_custom(construct);
    }
    list.all
}

struct Positions<'a> {
    exam: &'a Exam,
    all: Vec<Position>,
}

impl Positions<'_> {
    /// Adds the part number `index` of the `wholes`, which are of one construct, if the language has that.
    fn add(&mut self, name: &str, wholes: Vec<Tree>, index: usize) {
        let Some(owner) = wholes.first().map(Tree::head) else { return };
        let Some(Hole::Phrase(sort)) = self.exam.signature.hole(owner, index) else { return };
        let contexts = wholes.into_iter().map(|whole| Context { whole, place: vec![index] }).collect();
        self.all.push(Position { name: name.to_owned(), owner, sort, contexts });
    }

    /// The phrase in the position comes to 6, so the other operand is chosen to make that show in the result.
    fn add_operands(&mut self, kind: Kind) {
        let others = match kind {
            Kind::Equal | Kind::NotEqual => vec![number(6)],
            Kind::Less | Kind::LessEqual | Kind::Greater | Kind::GreaterEqual => vec![number(5), number(7)],
            Kind::And => vec![Tree::boolean(true)],
            Kind::Or => vec![Tree::boolean(false)],
            _ => vec![number(29)],
        };
        let wholes: Vec<Tree> = others.into_iter().map(|other| binary(kind, other.clone(), other)).collect();

        // 6 / 29 would be 0, which too many wrong answers are as well.
        let with_right_operand = match kind {
            Kind::Divide | Kind::Remainder => vec![binary(kind, number(6), number(4))],
            _ => wholes.clone(),
        };
        self.add(&format!("left-of-{}", kind.name()), with_right_operand, 0);
        self.add(&format!("right-of-{}", kind.name()), wholes, 1);
    }

    fn add_other_parts(&mut self) {
        let exam = self.exam;
        let if_then_else = |truth: bool| conditional(Tree::boolean(truth), count(exam, 3), count(exam, 5));
        let while_do = |truth: bool| while_loop(Tree::boolean(truth), count(exam, 3));
        let repeat = binary(Kind::Repeat, count(exam, 3), Tree::boolean(true));
        let sequence = seq(count(exam, 3), count(exam, 5));

        self.add("operand-of-negate", vec![unary(Kind::Negate, number(0))], 0);
        self.add("operand-of-not", vec![unary(Kind::Not, Tree::boolean(true))], 0);
        self.add("condition-of-if", vec![if_then_else(true)], 0);
        self.add("condition-of-while", vec![while_do(true)], 0);
        self.add("condition-of-repeat", vec![repeat.clone()], 1);
        self.add("first-of-seq", vec![sequence.clone()], 0);
        self.add("second-of-seq", vec![sequence], 1);
        self.add("then-branch", vec![if_then_else(true)], 1);
        self.add("else-branch", vec![if_then_else(false)], 2);
        self.add("branch-not-taken", vec![if_then_else(true)], 2);
        self.add("body-of-while", vec![while_do(false)], 1);
        self.add("body-of-repeat", vec![repeat], 0);
    }

    /// This needs no context, since every number is assigned to show it.
    fn add_assigned_value(&mut self) {
        self.all.push(Position {
            name: "right-of-assign".to_owned(),
            owner: Kind::Assign,
            sort: Sort::Number,
            contexts: vec![Context { whole: number(0), place: Place::new() }],
        });
    }

    /// `w := 0; while w < 3 do (w := w + 2; S)`. Unlike that of `body-of-while`, this loop runs.
    fn add_end_of_body(&mut self) {
        let exam = self.exam;
        let step = exam.assign('w', binary(Kind::Add, exam.variable('w'), number(2)));
        let body = seq(step, count(exam, 0));
        let whole = seq(exam.assign('w', number(0)), while_below(exam, 'w', 3, body));
        self.all.push(Position {
            name: "end-of-a-body".to_owned(),
            owner: Kind::While,
            sort: Sort::Statement,
            // The loop, then its body, then the second statement of that.
            contexts: vec![Context { whole, place: vec![1, 1, 1] }],
        });
    }

    fn add_custom(&mut self, construct: &Construct) {
        let examples = examples(self.exam, construct);
        for (index, &hole) in construct.holes.iter().enumerate() {
            // The examples differ only in their conditions, so one will do where that is what gets replaced.
            let wanted = if hole == Hole::Phrase(Sort::Truth) { 1 } else { examples.len() };
            let name = format!("part-{}-of-{}", index + 1, construct.kind.name());
            self.add(&name, examples.iter().take(wanted).cloned().collect(), index);
        }
    }
}
