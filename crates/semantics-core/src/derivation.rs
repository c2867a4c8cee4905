//! Derivation trees, kept flat: handles to terms and states, and no text.

use crate::{BinaryOp, Bindings, History, PlainText, Rule, Semantics, Sink, Slot, Term, Value, Version};

/// A node's position in [`Derivation::nodes`].
pub type NodeId = usize;

/// A handle for [`Derivation::write_term`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TermId(pub(crate) u32);

/// A rule's side condition as it holds at one node.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Condition {
    /// `𝒜⟦a⟧s = n` or `ℬ⟦b⟧s = t`.
    Means { expression: TermId, state: Version, value: Value },
    /// `s(x) = v`.
    Holds { state: Version, variable: Slot, value: Value },
    /// `v = v₁ op v₂`.
    Computes { left: Value, op: BinaryOp, right: Value, value: Value },
}

/// One judgement, and the rule that proves it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Node {
    /// None where no rule applies, or where the run halted before it was clear which would.
    pub rule: Option<&'static Rule>,
    /// The term on the left.
    pub term: TermId,
    /// The state on the left.
    pub before: Version,
    /// Whether the judgement is proved. If not, it has no right side.
    pub proved: bool,
    /// The term on the right, after a small step that does not end the program, or where results are terms.
    pub rest: Option<TermId>,
    /// The value on the right.
    pub value: Option<Value>,
    /// The state on the right. An expression that cannot change the state has none.
    pub after: Option<Version>,
    /// The rule's side condition.
    pub condition: Option<Box<Condition>>,
    /// One past the last node of this node's subtree.
    pub(crate) end: u32,
}

/// The terms of a tree, whatever their dialect.
pub(crate) trait Terms {
    fn write(&self, term: TermId, sink: &mut dyn Sink);
}

impl<T: Term> Terms for Vec<T> {
    fn write(&self, term: TermId, sink: &mut dyn Sink) {
        if let Some(term) = self.get(term.0 as usize) {
            term.write(sink);
        }
    }
}

/// A big-step tree, or the tree that justifies one small step.
pub struct Derivation<'p> {
    pub(crate) semantics: Semantics,
    pub(crate) nodes: Vec<Node>,
    pub(crate) history: History,
    pub(crate) terms: Box<dyn Terms + 'p>,
}

impl Derivation<'_> {
    /// Which relation the judgements are about.
    pub fn semantics(&self) -> Semantics {
        self.semantics
    }

    /// Every node, each before its premises. The root is first.
    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    /// The premises of `node`, from left to right.
    pub fn premises(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        let end = self.nodes.get(node).map_or(0, |node| node.end as usize);
        // The first premise comes just after its conclusion, and each further one where the subtree before it ends.
        let within = move |premise: NodeId| (premise < end).then_some(premise);
        std::iter::successors(within(node + 1), move |&premise| within(self.nodes[premise].end as usize))
    }

    /// In a partial tree, the premise at which the run halted.
    pub fn failing(&self) -> Option<NodeId> {
        self.nodes.iter().rposition(|node| !node.proved)
    }

    /// The states that the nodes refer to.
    pub fn history(&self) -> &History {
        &self.history
    }

    /// Prints a term that a node refers to.
    pub fn write_term(&self, term: TermId, sink: &mut dyn Sink) {
        self.terms.write(term, sink);
    }

    /// That term as plain text.
    pub fn term_text(&self, term: TermId) -> String {
        let mut text = PlainText::default();
        self.write_term(term, &mut text);
        text.text
    }

    /// A state that a node refers to, with the variables of open blocks under names such as `x@1`.
    pub fn state(&self, version: Version) -> Bindings {
        let entries = self.history.entries(version).into_iter();
        entries.map(|(slot, value)| (slot.text(self.history.names()), value.clone())).collect()
    }
}
