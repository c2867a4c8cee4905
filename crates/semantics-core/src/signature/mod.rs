//! A description of each construct of a language: its kind, its sort, the sorts of its parts, and how it is written.
//!
//! The tools that generate, print and shrink [`Tree`]s ask a [`Signature`], and so work for constructs that they
//! have never heard of. Each dialect offers its own, and more constructs can be added to that at run time.

mod construct;
mod template;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::Tree;
pub use crate::kind::{Kind, OtherName};
pub use construct::{Construct, Element, Hole, Label, Origin, Sort};
pub use template::{Item, Level, Template};

/// The constructs of one language, in the order in which they were added.
#[derive(Clone, Debug)]
pub struct Signature {
    constructs: IndexMap<Kind, Construct, FxBuildHasher>,
    has_values: bool,
}

impl Signature {
    /// A language such as imp, in which a phrase stands only where its sort is wanted.
    pub fn of_statements(constructs: impl IntoIterator<Item = Construct>) -> Signature {
        let by_kind = constructs.into_iter().map(|construct| (construct.kind, construct));
        Signature { constructs: by_kind.collect(), has_values: false }
    }

    /// A language such as WHILE, in which every phrase has a value and can stand anywhere. The sort of a hole then
    /// says only what it needs if the program is not to get stuck.
    pub fn of_expressions(constructs: impl IntoIterator<Item = Construct>) -> Signature {
        Signature { has_values: true, ..Signature::of_statements(constructs) }
    }

    /// Adds a construct. It takes the place of one that has the same kind.
    pub fn add(&mut self, construct: Construct) {
        self.constructs.insert(construct.kind, construct);
    }

    /// Whether every phrase has a value.
    pub fn has_values(&self) -> bool {
        self.has_values
    }

    /// Every construct.
    pub fn constructs(&self) -> impl Iterator<Item = &Construct> + Clone {
        self.constructs.values()
    }

    /// The construct of this kind, if the language has it.
    pub fn get(&self, kind: Kind) -> Option<&Construct> {
        self.constructs.get(&kind)
    }

    /// The construct that a file calls `name`, if the language has it.
    pub fn find(&self, name: &str) -> Option<&Construct> {
        self.constructs().find(|construct| construct.kind.name() == name)
    }

    /// What a phrase stands for. None if it is not of this language.
    pub fn sort(&self, mut tree: &Tree) -> Option<Sort> {
        while let (Kind::Group, [inner]) = tree.split() {
            tree = inner;
        }
        match tree.head() {
            Kind::Wildcard => Some(Sort::Statement),
            kind => Some(self.get(kind)?.sort),
        }
    }

    /// Whether a phrase is a statement.
    pub fn is_statement(&self, tree: &Tree) -> bool {
        self.sort(tree) == Some(Sort::Statement)
    }

    /// Whether a phrase stands for a number or a truth value.
    pub fn is_expression(&self, tree: &Tree) -> bool {
        matches!(self.sort(tree), Some(Sort::Number | Sort::Truth))
    }

    /// Whether the node's own text is the name of a variable.
    pub fn names_variable(&self, node: &Tree) -> bool {
        matches!(self.label(node), Label::Read | Label::Assigned)
    }

    /// What the node's own text is.
    pub fn label(&self, node: &Tree) -> Label {
        self.get(node.head()).map_or(Label::None, |construct| construct.label)
    }

    /// What may stand as the node's part number `index`.
    pub fn hole(&self, kind: Kind, index: usize) -> Option<Hole> {
        self.get(kind)?.holes.get(index).copied()
    }

    /// Whether a tree without brackets is a whole program of this language, as a parser would check of a text.
    pub fn is_program(&self, tree: &Tree) -> bool {
        self.fits(tree, Hole::Phrase(Sort::Statement)) && tree.nodes().all(|node| self.has_right_parts(node))
    }

    fn has_right_parts(&self, node: &Tree) -> bool {
        let Some(construct) = self.get(node.head()) else { return false };
        if let [hole @ Hole::Several(_)] = construct.holes[..] {
            return node.parts().iter().all(|part| self.fits(part, hole));
        }
        node.parts().len() == construct.holes.len()
            && node.parts().iter().zip(&construct.holes).all(|(part, &hole)| self.fits(part, hole))
    }

    fn fits(&self, part: &Tree, hole: Hole) -> bool {
        match hole {
            Hole::Variable => part.head() == Kind::Variable,
            Hole::Phrase(sort) | Hole::Several(sort) => self.has_values || self.sort(part) == Some(sort),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn constructs() -> Vec<Construct> {
        let variable = Element::Hole(Hole::Variable);
        vec![
            Construct::new(Kind::Number, Sort::Number, []).with_label(Label::Numeral),
            Construct::new(Kind::Variable, Sort::Number, []).with_label(Label::Read),
            Construct::new(Kind::True, Sort::Truth, []),
            Construct::new(Kind::Assign, Sort::Statement, [Sort::Number]).with_label(Label::Assigned),
            Construct::custom("swap", Sort::Statement, &[Element::Token("swap"), variable, variable]),
        ]
    }

    #[test]
    fn no_sort_is_guessed() {
        let signature = Signature::of_statements(constructs());
        assert_eq!(signature.sort(&Tree::of(Kind::Group, [Tree::boolean(true)])), Some(Sort::Truth));
        assert_eq!(signature.sort(&Tree::new("swap", [])), Some(Sort::Statement));
        assert_eq!(signature.sort(&Tree::new("swop", [])), None);
    }

    #[test]
    fn a_program_has_the_right_sort_in_every_hole() {
        let one = Tree::named("number", "1", []);
        let x = Tree::named("variable", "x", []);
        let stores_a_truth = Tree::named("assign", "x", [Tree::boolean(true)]);

        let statements = Signature::of_statements(constructs());
        assert!(statements.is_program(&Tree::named("assign", "x", [one.clone()])));
        assert!(statements.is_program(&Tree::new("swap", [x.clone(), x.clone()])));
        assert!(!statements.is_program(&Tree::new("swap", [x.clone()])));
        assert!(!statements.is_program(&stores_a_truth));
        assert!(!statements.is_program(&one));

        let expressions = Signature::of_expressions(constructs());
        assert!(expressions.is_program(&stores_a_truth));
        assert!(expressions.is_program(&one));
        assert!(!expressions.is_program(&Tree::new("swap", [x, one])));
    }
}
