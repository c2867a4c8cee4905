//! Sorting an exam's questions into [`Groups`], by which the grader caps a mark or discounts a lucky guess.

use std::collections::{BTreeMap, BTreeSet};

use whilst_core::Tree;
use whilst_core::signature::Sort;

use crate::encode::INPUT;
use crate::{Exam, Groups, Question};

/// The topic of well-known programs, such as the factorial.
const WHOLE_PROGRAMS: &str = "whole-programs";

impl Exam {
    #[doc(hidden)]
    pub fn groups(&self) -> &Groups {
        self.groups.get_or_init(|| self.find_groups())
    }

    fn find_groups(&self) -> Groups {
        let mut groups = Groups { guesses: self.guesses(), ..Groups::default() };
        for (index, question) in self.questions.iter().enumerate() {
            let is_ordinary = question.topic == Exam::ORDINARY || question.topic == WHOLE_PROGRAMS;
            if is_ordinary {
                groups.ordinary.push(index);
            }
            for construct in self.constructs_of(question) {
                groups.uses.entry(construct.to_owned()).or_default().push(index);
                if !is_ordinary {
                    groups.small_tests.entry(construct.to_owned()).or_default().push(index);
                }
            }
            if let Some(kind) = question.outer_construct {
                groups.small_tests.entry(kind.name().to_owned()).or_default().push(index);
            }
        }
        groups
    }

    fn guesses(&self) -> Vec<Vec<usize>> {
        let mut by_answer: BTreeMap<Option<&str>, Vec<usize>> = BTreeMap::new();
        let mut echoed = Vec::new();
        for (index, question) in self.questions.iter().enumerate() {
            by_answer.entry(question.final_line()).or_default().push(index);
            if self.is_answered_by_itself(question) {
                echoed.push(index);
            }
        }
        by_answer.into_values().chain([echoed]).collect()
    }

    /// Whether the program, printed back, reads as its own answer. `x := 1` does.
    #[doc(hidden)]
    pub fn is_answered_by_itself(&self, question: &Question) -> bool {
        let said = self.read(question, &question.input, true);
        let meant = self.read_loosely(question, &question.input, true);
        question.accepts(&said) || meant.is_some_and(|answer| question.accepts(&answer))
    }

    /// A case of `nesting` has every construct in it, and so says nothing about any one. A program that gets stuck
    /// is about errors. One that has a course's own constructs is about those, and not the built-in ones around them.
    fn constructs_of(&self, question: &Question) -> BTreeSet<&'static str> {
        let Some(tree) = &question.tree else { return BTreeSet::new() };
        if question.topic == Exam::NESTING || !question.ends_well() {
            return BTreeSet::new();
        }
        let own = self.own_constructs_in(question);
        if own.is_empty() { tree.nodes().map(Tree::kind).collect() } else { own }
    }

    /// Each construct that some question has, with its sort.
    #[doc(hidden)]
    pub fn constructs_asked(&self) -> BTreeMap<&'static str, Sort> {
        let nodes = self.questions.iter().flat_map(|question| &question.tree).flat_map(Tree::nodes);
        nodes.filter_map(|node| Some((node.kind(), self.signature.get(node.head())?.sort))).collect()
    }

    /// Whether some program comes as words, with its input before them.
    #[doc(hidden)]
    pub fn gives_input_before_tree(&self) -> bool {
        let starts_so = |question: &Question| question.input.split(' ').next() == Some(INPUT);
        self.specification.protocol.gives_trees() && self.questions.iter().any(starts_so)
    }

    /// The constructs of a question that no dialect has.
    #[doc(hidden)]
    pub fn own_constructs_in(&self, question: &Question) -> BTreeSet<&'static str> {
        let nodes = question.tree.iter().flat_map(Tree::nodes);
        nodes.filter(|node| self.is_custom(node.head())).map(Tree::kind).collect()
    }
}
