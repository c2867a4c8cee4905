//! The constructs that a program must hold, one inside another, to show a fault.

use whilst_core::Tree;

use super::edits::family;
use crate::phrase::{Place, at, has_name, places};

/// The kind of a node that matches any phrase.
pub(super) const ANY: &str = "any";

/// A node keeps its name or numeral only if that is [odd](oddity), and then matches those that are odd in that way.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Skeleton(pub(super) Tree);

/// What sets a name or a numeral apart from `x` and `1`. Shrinking leaves it only where it matters.
pub(super) fn oddity(node: &Tree) -> Option<&'static str> {
    let text = node.text();
    match node.kind() {
        "number" if text.starts_with('-') => Some("a negative numeral"),
        "number" if text.len() > 1 => Some("a long numeral"),
        _ if has_name(node) && text.contains(|c: char| c.is_ascii_digit()) => Some("a name with a digit"),
        _ if has_name(node) && text.len() > 1 => Some("a long name"),
        _ => None,
    }
}

fn fits(skeleton: &Tree, node: &Tree, alike: fn(&'static str) -> &'static str) -> bool {
    let is_as_odd = oddity(skeleton).is_none() || oddity(skeleton) == oddity(node);
    let parts_fit =
        || skeleton.parts().iter().zip(node.parts()).all(|(skeleton, part)| fits(skeleton, part, alike));
    skeleton.kind() == ANY || (alike(skeleton.kind()) == alike(node.kind()) && is_as_odd && parts_fit())
}

impl Skeleton {
    /// The node's construct, whatever its parts.
    pub(super) fn of_construct(node: &Tree) -> Skeleton {
        Skeleton(node.with_parts(vec![Tree::new(ANY, []); node.parts().len()]))
    }

    /// Where it is in a program; the outermost first.
    pub(super) fn places_in(&self, tree: &Tree) -> Vec<Place> {
        places(tree, &[]).into_iter().filter(|place| self.is_at(at(tree, place))).collect()
    }

    pub(super) fn is_at(&self, node: &Tree) -> bool {
        fits(&self.0, node, |kind| kind)
    }

    /// Whether it says more than that one construct is used.
    pub(super) fn is_nested(&self) -> bool {
        self.0.parts().iter().any(|part| part.kind() != ANY)
    }

    /// Whether the two are one fault: the same, or the same nesting of kindred constructs, as `( b ) ∧ b` and `( b ) ∨ b`.
    /// With `by_family`, kindred constructs are alike even by themselves.
    pub(super) fn is_akin(&self, other: &Skeleton, by_family: bool) -> bool {
        let alike = if by_family || self.is_nested() { family } else { |kind| kind };
        self.is_nested() == other.is_nested()
            && (fits(&self.0, &other.0, alike) || fits(&other.0, &self.0, alike))
    }

    /// The odd word that the fault is about: a name anywhere in it, or a numeral that fails by itself.
    pub(super) fn odd_word(&self) -> Option<String> {
        self.0.nodes().filter(|node| has_name(node)).chain([&self.0]).find_map(oddity).map(str::to_owned)
    }
}
