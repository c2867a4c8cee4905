//! Which programs may be asked, and on which of them a right interpreter could differ from the solution.
//!
//! A solution settles more than its handout does. It rounds `-7 / 2` one way or the other, and it may skip the right
//! side of `and`. A case that depends on such a thing is *open*: it is asked, but costs no points.

use whilst_core::signature::Kind;

use crate::answer::{Answer, Compared, Ending};
use crate::case::Case;
use crate::grammar::{Phrase, Program};
use crate::term::{Notation, numbers_in};
use crate::vocabulary::Builder;

/// The name of a variable that is never given a value.
pub(crate) const UNSET: &str = "w";

/// A larger number might overflow in one interpreter and not in another.
const LARGEST_NUMBER: u64 = 1 << 30;

/// A person must be able to read an answer.
const LONGEST_ANSWER: usize = 600;

/// A shorter string is found in too many messages by chance.
const SHORTEST_MESSAGE: usize = 4;

pub(crate) struct Fairness<'a> {
    pub(crate) builder: Builder<'a>,
    /// The strings in the solution's source. If there are none, every failure is taken to be meant.
    pub(crate) literals: &'a [String],
}

impl Fairness<'_> {
    /// Whether the solution can do this program, with an answer that is fit for a case.
    pub(crate) fn can_ask(&self, program: &Program, answer: &Answer) -> bool {
        match &answer.ending {
            Ending::Gap(_) | Ending::Endless(_) | Ending::Crash(_) => return false,
            // It may have run out of input.
            Ending::Failure(_) if !program.input.is_empty() => return false,
            _ if answer.is_unfinished() => return false,
            _ => {}
        }
        let text = answer.written(Notation::Answer, Compared::Words);
        let is_small = |number: &i64| number.unsigned_abs() < LARGEST_NUMBER;
        text.len() <= LONGEST_ANSWER && numbers_in(&text).iter().all(is_small)
    }

    pub(crate) fn is_open(&self, program: &Program, answer: &Answer) -> bool {
        let root = &program.root;
        self.is_accident(program, answer) || root.nodes().any(|node| self.is_open_at(node, root))
    }

    /// Whether the solution fails in a way that its author has not provided for.
    pub(crate) fn is_accident(&self, program: &Program, answer: &Answer) -> bool {
        let Ending::Failure(message) = &answer.ending else { return false };
        !self.is_meant(message) && !self.divides_by_zero(&program.root)
    }

    /// Whether the solution's author wrote this message. Any other comes from a library, as `Not_found` does.
    fn is_meant(&self, message: &str) -> bool {
        // The driver puts the exception's name first.
        let message = message.split_once(": ").map_or(message, |(_, rest)| rest);
        let is_in_it =
            |literal: &String| literal.trim().len() >= SHORTEST_MESSAGE && message.contains(literal.trim());
        self.literals.is_empty() || self.literals.iter().any(is_in_it)
    }

    fn is_open_at(&self, node: &Phrase, root: &Phrase) -> bool {
        match self.builder.kind_of(node) {
            Some(Kind::And | Kind::Or) => {
                self.builder.part(node, 1).is_some_and(|right| !self.is_plain_test(right))
            }
            Some(Kind::Divide | Kind::Remainder) if self.may_be_negative(node, root) => true,
            Some(Kind::Seq | Kind::If | Kind::While | Kind::Repeat | Kind::Var) => false,
            _ => self.order_matters(node),
        }
    }

    /// Whether it makes no difference if a condition is skipped: it can neither fail nor change anything.
    fn is_plain_test(&self, test: &Phrase) -> bool {
        let is_harmless = |node: &Phrase| {
            let may_fail = matches!(self.builder.kind_of(node), Some(Kind::Divide | Kind::Remainder));
            !may_fail && !self.may_have_effect(node) && *node != Phrase::name(UNSET)
        };
        self.builder.kind_of(test) != Some(Kind::Number) && test.nodes().all(is_harmless)
    }

    fn may_have_effect(&self, node: &Phrase) -> bool {
        self.builder.is_added(node) || self.builder.kind_of(node) == Some(Kind::Assign)
    }

    fn may_be_negative(&self, division: &Phrase, root: &Phrase) -> bool {
        let divisor = self.builder.part(division, 1).cloned();
        if divisor == self.builder.number(1) || divisor == self.builder.number(0) {
            return false;
        }
        let lowers = |node: &Phrase| {
            let is_unknown = self.builder.is_added(node) && self.builder.kind_of(node).is_none();
            is_unknown
                || matches!(self.builder.kind_of(node), Some(Kind::Subtract | Kind::Negate))
                || matches!(node, Phrase::Number(number) if *number < 0)
        };
        let scope = if division.names().is_empty() { division } else { root };
        scope.nodes().any(lowers)
    }

    /// Whether a node is an expression of which one operand may change what another gives.
    fn order_matters(&self, node: &Phrase) -> bool {
        let vocabulary = self.builder.vocabulary;
        let operands = node.parts();
        let is_expression =
            self.builder.kind_of(node).is_some() || self.builder.sort_of(node) == self.number_sort();
        if !is_expression || operands.iter().filter(|part| part.form().is_some()).count() < 2 {
            return false;
        }

        // Input is read by the host language, in whichever order that evaluates `eval a - eval b`.
        let reads = |part: &&Phrase| vocabulary.readers.iter().any(|&reader| part.has_form(reader));
        if operands.iter().filter(reads).count() > 1 {
            return true;
        }
        let has_effect = |part: &Phrase| part.nodes().any(|inner| self.may_have_effect(inner));
        let varies = |part: &&Phrase| !part.names().is_empty() || has_effect(part);
        vocabulary.leaves_order_open
            && operands.iter().any(has_effect)
            && operands.iter().filter(varies).count() > 1
    }

    fn number_sort(&self) -> Option<usize> {
        self.builder.sort_of(&self.builder.number(0)?)
    }

    pub(crate) fn divides_by_zero(&self, root: &Phrase) -> bool {
        let zero = self.builder.number(0);
        root.nodes().any(|node| {
            matches!(self.builder.kind_of(node), Some(Kind::Divide | Kind::Remainder))
                && self.builder.part(node, 1) == zero.as_ref()
        })
    }

    pub(crate) fn case(&self, name: String, program: Program, answer: Answer) -> Case {
        let compared = self.compared(&program, &answer);
        let ignores_zeros = self.builder.vocabulary.unset_is_zero;
        Case { name, program, answer, compared, ignores_zeros, original: None }
    }

    /// What to compare of the output, in a language that can print.
    pub(crate) fn compared(&self, program: &Program, answer: &Answer) -> Compared {
        let fails = answer.result().is_none();
        if fails && self.builder.has_statements_in_expressions() {
            // An operand's type may be checked before the next operand has printed, or after.
            Compared::Nothing
        } else if fails && program.input.is_empty() {
            Compared::LinesOfANumber
        } else if !program.input.is_empty() {
            Compared::Numbers
        } else {
            Compared::Words
        }
    }
}
