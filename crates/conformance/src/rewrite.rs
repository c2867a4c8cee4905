//! Changing a program so that an assignment's syntax can write it, and its protocol can show the result.

use whilst_core::signature::Kind;
use whilst_core::{Tree, deep};

use crate::Exam;
use crate::phrase::{assign, binary, mapped, number};

impl Exam {
    /// The tree in the assignment's syntax, with its value made visible if need be.
    pub(crate) fn text(&self, tree: &Tree) -> Option<String> {
        self.printer().text(&self.as_written(tree))
    }

    /// The tree that the assignment's interpreters are given for this one.
    pub(crate) fn as_written(&self, tree: &Tree) -> Tree {
        let tree = self.with_value_in_store(tree);
        if self.specification.syntax.negative_literals {
            return tree;
        }
        mapped(&tree, &|node| match node.text().strip_prefix('-') {
            Some(digits) if node.head() == Kind::Number => {
                binary(Kind::Subtract, number(0), Tree::labelled(Kind::Number, digits, []))
            }
            _ => node,
        })
    }

    /// Where only the store can be seen, a program must assign its value to the protocol's variable for that.
    fn with_value_in_store(&self, tree: &Tree) -> Tree {
        match &self.specification.protocol.result_variable {
            Some(name) => self.assigning_value(tree, name),
            None => tree.clone(),
        }
    }

    /// The program with its last expression assigned to `name`, where that is all that the expression is for.
    fn assigning_value(&self, tree: &Tree, name: &str) -> Tree {
        let within = |part: &Tree| deep(|| self.assigning_value(part, name));
        match tree.split() {
            (Kind::Seq, [_, rest]) => tree.with_part(1, within(rest)),
            (Kind::If, [test, then, otherwise]) => {
                tree.with_parts([test.clone(), within(then), within(otherwise)])
            }
            (Kind::Group, [inner]) if self.signature.is_statement(inner) => tree.with_part(0, within(inner)),
            (Kind::Assign | Kind::While, _) => tree.clone(),
            _ => assign(name, tree.clone()),
        }
    }

    /// The program with `<=` for each `<`, if the assignment has no `<`.
    pub(crate) fn with_allowed_order(&self, tree: &Tree) -> Tree {
        if self.allows(Kind::Less) {
            return tree.clone();
        }
        mapped(tree, &|node| match node.split() {
            (Kind::Less, operands) => Tree::of(Kind::LessEqual, operands),
            _ => node,
        })
    }
}
