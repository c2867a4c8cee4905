//! Drawing the constructs beyond the textbook's, for an assignment that has some.
//!
//! A custom construct is filled in from its description alone. Those that other courses add to imp each have a recipe,
//! because most programs with a random `throw` or `havoc` in them have no result to ask about.

use whilst_core::Tree;
use whilst_core::signature::{Construct, Hole, Kind, Label, Sort};

use super::generator::Generator;
use crate::phrase::{binary, conditional, number, seq, sequence, unary};

/// Where a construct beyond the textbook's could stand, one does one time in this many.
const ONE_IN: u32 = 3;

/// The statements of other courses that have a recipe.
const WITH_RECIPES: &[Kind] = &[
    Kind::Print,
    Kind::Read,
    Kind::Try,
    Kind::Assert,
    Kind::Assume,
    Kind::Havoc,
    Kind::Halt,
    Kind::CallWith,
];

impl Generator<'_> {
    /// Perhaps a custom construct of this sort. At `depth` 0 there is no room for one that has phrases as parts.
    pub(super) fn custom(&mut self, sort: Sort, depth: u32) -> Option<Tree> {
        let mut constructs = self.exam.custom_constructs_of(sort);
        if depth == 0 {
            constructs.retain(|construct| construct.holes.iter().all(|&hole| hole == Hole::Variable));
        }
        if constructs.is_empty() || !self.chance(ONE_IN) {
            return None;
        }
        let construct = self.one_of(&constructs)?;
        Some(self.filled(construct, depth.saturating_sub(1)))
    }

    fn filled(&mut self, construct: &Construct, depth: u32) -> Tree {
        let text = match construct.label {
            Label::None => String::new(),
            Label::Numeral => self.small_numeral().text().to_owned(),
            Label::Read | Label::Assigned | Label::Other => self.data_variable().text().to_owned(),
        };
        let mut parts = Vec::new();
        for &hole in &construct.holes {
            parts.push(match hole {
                Hole::Variable => self.data_variable(),
                Hole::Phrase(sort) | Hole::Several(sort) => self.phrase(sort, depth),
            });
        }
        Tree::labelled(construct.kind, text, parts)
    }

    fn phrase(&mut self, sort: Sort, depth: u32) -> Tree {
        match sort {
            Sort::Number => self.arithmetic(depth),
            Sort::Truth => self.condition(depth),
            Sort::Statement => self.statement(depth),
        }
    }

    /// Perhaps one of the statements that other courses add.
    pub(super) fn other_courses_statement(&mut self, depth: u32) -> Option<Tree> {
        let listed: Vec<Kind> = WITH_RECIPES.iter().copied().filter(|&kind| self.lists(kind)).collect();
        if listed.is_empty() || !self.chance(ONE_IN) {
            return None;
        }
        let x = self.data_letter();
        Some(match self.pick(&listed)? {
            Kind::Print => unary(Kind::Print, self.arithmetic(1)),
            Kind::Read => Tree::labelled(Kind::Read, self.exam.plain_name(x), []),
            Kind::Halt => self.guarded(Kind::Halt),
            Kind::Havoc => self.overwritten_havoc(x),
            Kind::Try => self.handled_fault(x, depth.saturating_sub(1)),
            Kind::CallWith => self.procedure_and_call(x),
            assertion => unary(assertion, self.condition(1)),
        })
    }

    fn lists(&self, kind: Kind) -> bool {
        self.exam.specification.syntax.lists(kind)
    }

    /// `if b then halt else x := a`, so that the jump is only sometimes taken.
    fn guarded(&mut self, jump: Kind) -> Tree {
        conditional(self.condition(0), Tree::of(jump, []), self.assignment(1))
    }

    /// `havoc x; x := 2`, which has one result whatever value `havoc` gives.
    fn overwritten_havoc(&self, x: char) -> Tree {
        let havoc = Tree::labelled(Kind::Havoc, self.exam.plain_name(x), []);
        seq(havoc, self.exam.assign(x, number(2)))
    }

    /// A `try` whose body may throw, or divide by zero, between two statements.
    fn handled_fault(&mut self, x: char, depth: u32) -> Tree {
        let fault = if self.lists(Kind::Throw) && self.chance(2) {
            self.guarded(Kind::Throw)
        } else {
            let quotient = binary(Kind::Divide, number(6), self.arithmetic(0));
            self.exam.assign(x, quotient)
        };
        let body = sequence(vec![self.statement(depth), fault, self.assignment(1)]);
        binary(Kind::Try, body, self.assignment(1))
    }

    /// `begin proc p(val y, res r) is (S; r := a); call p(a, x) end`, where `y` hides a global variable.
    fn procedure_and_call(&mut self, x: char) -> Tree {
        let parameter = self.data_variable();
        let heading = format!("p(val {}, res {})", parameter.text(), self.exam.plain_name('r'));

        let first = self.assignment(1);
        let result = self.arithmetic(1);
        let body = seq(first, self.exam.assign('r', result));

        let arguments = binary(Kind::List, self.arithmetic(1), self.exam.variable(x));
        let call = Tree::labelled(Kind::CallWith, "p", [arguments]);
        Tree::labelled(Kind::Proc, heading, [body, call])
    }
}
