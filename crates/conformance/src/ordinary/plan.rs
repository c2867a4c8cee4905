//! How many ordinary programs there are of each shape. The seed fills in the rest.

/// What a program looks like, after it has set its variables.
#[derive(Clone, Copy)]
pub(super) enum Shape {
    /// Only assignments, each to a new variable.
    Calculation,
    /// Only assignments, to variables that have a value already.
    Updates,
    /// One `if`, which takes this branch.
    Choice(Branch),
    /// An `if` that takes its first branch, and then an assignment.
    ChoiceThenUpdate,
    /// A loop with this many assignments in its body.
    Loop(usize),
    /// A loop whose body ends in an `if` with this kind of test.
    LoopWithChoice(Test),
    NestedLoops,
    /// A loop, and then an assignment that must run once only.
    LoopThenUpdate,
    TwoLoops,
}

#[derive(Clone, Copy)]
pub(super) enum Branch {
    Then,
    Else,
}

/// The outermost construct of a test.
#[derive(Clone, Copy)]
pub(super) enum Test {
    /// `<`, `>`, `<=` or `>=`.
    Order,
    Equality,
    Not,
    And,
    Or,
}

/// Each connective has enough programs that they outnumber its small cases, in which the operands are literals.
pub(super) const PLAN: &[(Shape, usize)] = &[
    (Shape::Calculation, 1),
    (Shape::Updates, 3),
    (Shape::Choice(Branch::Then), 1),
    (Shape::Choice(Branch::Else), 2),
    (Shape::ChoiceThenUpdate, 5),
    (Shape::Loop(2), 1),
    (Shape::Loop(3), 3),
    (Shape::Loop(4), 2),
    (Shape::Loop(5), 1),
    (Shape::LoopWithChoice(Test::Order), 1),
    (Shape::LoopWithChoice(Test::Equality), 3),
    (Shape::LoopWithChoice(Test::Not), 3),
    (Shape::LoopWithChoice(Test::And), 7),
    (Shape::LoopWithChoice(Test::Or), 7),
    (Shape::NestedLoops, 2),
    (Shape::LoopThenUpdate, 5),
    (Shape::TwoLoops, 3),
];

impl Shape {
    pub(super) fn name(self) -> &'static str {
        match self {
            Shape::Calculation => "calculation",
            Shape::Choice(_) => "choice",
            Shape::Loop(_) => "loop",
            Shape::LoopWithChoice(_) => "loop-with-choice",
            Shape::NestedLoops => "nested-loops",
            Shape::LoopThenUpdate => "loop-then-update",
            Shape::TwoLoops => "two-loops",
            Shape::Updates => "updates",
            Shape::ChoiceThenUpdate => "choice-then-update",
        }
    }
}
