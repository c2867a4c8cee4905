//! The topic `nesting`: every construct in every position of every other, bracketed and not.
//!
//! A case is about one position, such as the left of `∧`, and puts each construct there in turn. Which constructs
//! those are depends on the assignment, so the cases are made here and not written down. One more case for each
//! operator gives it variables, which the small cases seldom do.

mod packing;
mod phrases;
mod positions;

use whilst_core::Tree;
use whilst_core::signature::Kind;

use crate::phrase::{binary, group, number};
use crate::{Exam, Input, Question};
use packing::{FirstValue, pack};
use phrases::phrases_of;
use positions::{Position, operators, positions};

/// Whether the phrase that is put in a position has brackets around it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Brackets {
    Without,
    With,
}

/// The variables that the phrases read: `x` is 6, as every other number among them is, and `y` counts what has run.
const FOR_PHRASES: &[FirstValue] = &[('x', 6), ('y', 0)];

/// The variables that an operator is tried on.
const FOR_OPERATORS: [FirstValue; 4] = [('w', 2), ('x', 6), ('y', 0), ('z', 6)];

impl Exam {
    pub(crate) const NESTING: &str = "nesting";

    pub(crate) fn nesting_cases(&self) -> Vec<Question> {
        let mut questions = Vec::new();
        let mut add = |question: Option<Question>, name: String, outer: Kind| {
            if let Some(question) = question {
                questions
                    .push(Question { outer_construct: Some(outer), ..question.named(Exam::NESTING, &name) });
            }
        };
        for position in positions(self) {
            add(self.fill(&position, Brackets::Without), position.name.clone(), position.owner);
            // An interpreter that is given trees never sees a bracket.
            if self.takes_text() {
                add(
                    self.fill(&position, Brackets::With),
                    format!("{}-bracketed", position.name),
                    position.owner,
                );
            }
        }
        for kind in operators() {
            add(self.apply_to_variables(kind), format!("variables-in-{}", kind.name()), kind);
        }
        questions
    }

    fn takes_text(&self) -> bool {
        self.specification.protocol.input == Input::Text
    }

    /// The case that puts each phrase of the right sort in this position.
    fn fill(&self, position: &Position, brackets: Brackets) -> Option<Question> {
        let mut items = Vec::new();
        for phrase in phrases_of(self, position.sort) {
            for context in &position.contexts {
                let bare = context.around(phrase.clone());
                let bracketed = context.around(group(phrase.clone()));
                if brackets == Brackets::With {
                    items.push(bracketed);
                    continue;
                }
                // Where the printer adds the brackets anyway, the item belongs in the other case only.
                let needs_brackets =
                    self.takes_text() && self.count_brackets(&bare) == self.count_brackets(&bracketed);
                if !needs_brackets {
                    items.push(bare);
                }
            }
        }
        pack(self, items, FOR_PHRASES)
    }

    fn count_brackets(&self, tree: &Tree) -> Option<usize> {
        Some(self.text(tree)?.matches(['(', '{']).count())
    }

    /// An operator on variables and numerals in each order, whose values are equal, less, greater and 0.
    fn apply_to_variables(&self, kind: Kind) -> Option<Question> {
        let [two, six, zero, also_six] = FOR_OPERATORS.map(|(letter, _)| self.variable(letter));
        let mut items = Vec::new();
        let mut apply = |left: &Tree, right: &Tree| items.push(binary(kind, left.clone(), right.clone()));

        if kind.connective().is_some() {
            let holds = binary(Kind::Less, two.clone(), six.clone());
            let fails = binary(Kind::Less, six, two);
            for left in [&holds, &fails] {
                for right in [&holds, &fails] {
                    apply(left, right);
                }
            }
        } else {
            apply(&six, &also_six);
            apply(&six, &six);
            apply(&six, &two);
            apply(&two, &six);
            apply(&zero, &six);
            apply(&six, &zero);
            for numeral in [0, 6, 9].map(number) {
                apply(&six, &numeral);
                apply(&numeral, &six);
            }
        }
        pack(self, items, &FOR_OPERATORS)
    }
}
