//! Collects a derivation while an evaluator runs.

use std::cell::RefCell;

use crate::{
    BinaryOp, Condition, Derivation, Halt, History, Limit, Limits, Names, Node, Rule, Semantics, Slot, Store,
    Term, TermId, Value,
};

/// What a big-step evaluator tells about its proof. Unless it is started, it ignores everything.
///
/// Judgements nest like brackets: [`open`](Self::open), then the premises, then
/// [`close`](Self::close). The other methods speak of the innermost open judgement.
pub struct Recorder<T> {
    tree: Option<RefCell<PartialTree<T>>>,
}

/// Nodes and terms have numbers of 32 bits, and a node may have several terms.
const MOST_NODES: u64 = u32::MAX as u64 / 2;

struct PartialTree<T> {
    nodes: Vec<Node>,
    terms: Vec<T>,
    /// The judgements that have been opened and not closed, from the root up.
    open: Vec<usize>,
    history: History,
    limits: Limits,
    /// An estimate of the memory that it takes.
    bytes: u64,
}

impl<T> Default for Recorder<T> {
    fn default() -> Self {
        Recorder { tree: None }
    }
}

impl<T> PartialTree<T> {
    fn add_term(&mut self, term: T) -> TermId {
        self.terms.push(term);
        TermId(self.terms.len() as u32 - 1)
    }

    fn add_node(&mut self, term: impl FnOnce() -> T) -> Result<(), Halt> {
        if self.nodes.len() as u64 >= self.limits.nodes.min(MOST_NODES) {
            return Err(Halt::Limit(Limit::Nodes));
        }
        self.bytes += (size_of::<Node>() + size_of::<T>() + size_of::<Condition>()) as u64;
        if self.bytes > self.limits.memory_bytes {
            return Err(Halt::Limit(Limit::Memory));
        }

        let term = self.add_term(term());
        self.open.push(self.nodes.len());
        self.nodes.push(Node {
            rule: None,
            term,
            before: self.history.latest(),
            proved: false,
            rest: None,
            value: None,
            after: None,
            condition: None,
            end: 0,
        });
        Ok(())
    }

    fn innermost(&mut self) -> Option<&mut Node> {
        self.nodes.get_mut(*self.open.last()?)
    }

    fn add_condition(&mut self, condition: Condition) {
        if let Some(node) = self.innermost() {
            node.condition = Some(Box::new(condition));
        }
    }
}

/// Keeps recording out of the way of an evaluator that only runs.
#[cold]
#[inline(never)]
fn out_of_line<R>(work: impl FnOnce() -> R) -> R {
    work()
}

impl<T: Term> Recorder<T> {
    /// A recorder that keeps a tree, which starts in the store `first`.
    #[doc(hidden)]
    pub fn started(names: Names, first: &Store, limits: Limits) -> Self {
        let history = History::new(names, first);
        let tree =
            PartialTree { nodes: Vec::new(), terms: Vec::new(), open: Vec::new(), history, limits, bytes: 0 };
        Recorder { tree: Some(RefCell::new(tree)) }
    }

    #[inline(always)]
    fn edit(&self, change: impl FnOnce(&mut PartialTree<T>)) {
        if let Some(tree) = &self.tree {
            out_of_line(|| change(&mut tree.borrow_mut()));
        }
    }

    /// Whether a tree is being built.
    #[inline]
    pub fn is_on(&self) -> bool {
        self.tree.is_some()
    }

    /// Starts the judgement for a term in the current state.
    #[inline]
    pub fn open(&self, term: impl FnOnce() -> T) -> Result<(), Halt> {
        match &self.tree {
            Some(tree) => out_of_line(|| tree.borrow_mut().add_node(term)),
            None => Ok(()),
        }
    }

    /// Names the rule.
    #[inline]
    pub fn cite(&self, rule: &'static Rule) {
        self.edit(|tree| {
            if let Some(node) = tree.innermost() {
                node.rule = Some(rule);
            }
        });
    }

    /// Notes the side condition that an expression means `value` in the current state.
    #[inline]
    pub fn means(&self, expression: impl FnOnce() -> T, value: &Value) {
        self.edit(|tree| {
            let expression = tree.add_term(expression());
            let state = tree.history.latest();
            tree.add_condition(Condition::Means { expression, state, value: value.clone() });
        });
    }

    /// Notes the side condition that `variable` holds `value` in the current state.
    #[inline]
    pub fn holds(&self, variable: Slot, value: &Value) {
        self.edit(|tree| {
            let state = tree.history.latest();
            tree.add_condition(Condition::Holds { state, variable, value: value.clone() });
        });
    }

    /// Notes the side condition that `left op right` is `value`.
    #[inline]
    pub fn computes(&self, left: &Value, op: BinaryOp, right: &Value, value: &Value) {
        self.edit(|tree| {
            tree.bytes += value.heap_bytes();
            tree.add_condition(Condition::Computes {
                left: left.clone(),
                op,
                right: right.clone(),
                value: value.clone(),
            });
        });
    }

    /// Notes that `variable` now holds `value`, or has gone.
    #[inline]
    pub fn wrote(&self, variable: Slot, value: Option<&Value>) {
        self.edit(|tree| {
            tree.bytes += value.map_or(0, Value::heap_bytes);
            tree.history.change(variable, value);
        });
    }

    /// Proves the judgement. Its right side is `value`, and the current state if `with_state`.
    #[inline]
    pub fn close(&self, value: Option<&Value>, with_state: bool) {
        self.edit(|tree| {
            let end = tree.nodes.len() as u32;
            let state = tree.history.latest();
            if let Some(node) = tree.innermost() {
                node.proved = true;
                node.end = end;
                node.value = value.cloned();
                node.after = with_state.then_some(state);
            }
            tree.open.pop();
        });
    }

    /// Leaves `depth` judgements open, and forgets the premise that the innermost of them has begun.
    #[doc(hidden)]
    pub fn abandon_to(&self, depth: usize) {
        self.edit(|tree| {
            if let Some(&premise) = tree.open.get(depth) {
                tree.nodes.truncate(premise);
            }
            tree.open.truncate(depth);
        });
    }

    /// Notes the term on the right: what a small step leaves, or a result that is itself a term.
    pub fn leaves(&self, rest: T) {
        self.edit(|tree| {
            let rest = tree.add_term(rest);
            if let Some(node) = tree.innermost() {
                node.rest = Some(rest);
            }
        });
    }

    /// The tree so far. Judgements that are still open stay unproved, and the innermost has no rule.
    #[doc(hidden)]
    pub fn finish<'p>(self, semantics: Semantics) -> Derivation<'p>
    where
        T: 'p,
    {
        let Some(mut tree) = self.tree.map(RefCell::into_inner) else {
            let terms: Box<Vec<T>> = Box::default();
            return Derivation { semantics, nodes: Vec::new(), history: History::default(), terms };
        };
        if let Some(node) = tree.innermost() {
            node.rule = None;
        }
        let end = tree.nodes.len() as u32;
        for &node in &tree.open {
            tree.nodes[node].end = end;
        }
        Derivation { semantics, nodes: tree.nodes, history: tree.history, terms: Box::new(tree.terms) }
    }
}
