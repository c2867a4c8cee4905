//! The text of a tree's nodes, and the legend that goes with it.

use whilst_core::{
    Condition, Derivation, History, INPUT, NodeId, Piece, Semantics, Sink, TermId, Value, Version,
};

use super::abbreviate::{Abbreviator, BITS_IN_A_DIGIT, state_letter};
use crate::View;
use crate::role::Role;
use crate::writer::{Line, Markup, Writer};

/// A state that is no wider than this is spelt out in the legend, after its definition.
const WIDEST_SPELT_STATE: usize = 50;

/// Writes the nodes of one tree, and remembers the names that it has given to long terms and states.
pub(crate) struct Judgements<'a> {
    pub(super) tree: &'a Derivation<'a>,
    terms: Abbreviator<'a>,
    writer: Writer<'a>,
    /// No state is wider than this.
    state_width: usize,
    /// Whether states are written `s₁`, and not in full.
    names_states: bool,
    state_letter: &'a str,
    /// The node at which the run halted, if it did.
    failing: Option<NodeId>,
}

impl<'a> Judgements<'a> {
    /// Terms and states that are wider than `widest` get names.
    pub(crate) fn new(tree: &'a Derivation<'a>, widest: usize, markup: Markup, view: &View<'a>) -> Self {
        let history = tree.history();
        let state_width = widest_state(history);
        Judgements {
            tree,
            terms: Abbreviator::new(widest, history.names(), markup, view.notation),
            writer: Writer::new(markup, view.notation),
            state_width,
            // A judgement has two states to its one term.
            names_states: state_width > widest / 2,
            state_letter: state_letter(history, view.notation),
            failing: tree.failing(),
        }
    }

    fn term(&mut self, term: TermId) -> Line {
        self.tree.write_term(term, &mut self.terms);
        self.terms.take()
    }

    fn value(&mut self, value: &Value) -> Line {
        self.terms.put(Piece::Value(value));
        self.terms.take()
    }

    fn state(&self, version: Version) -> Line {
        let history = self.tree.history();
        let mut writer = Writer::new(self.writer.markup, self.writer.notation);
        if self.names_states {
            writer.meta(self.state_letter, Some(u64::from(version)), 0);
        } else {
            writer.slots(history.names(), history.entries(version));
        }
        writer.take()
    }

    /// `⟨S, s⟩ → s′`, with `?` on the right while it is unproved.
    pub(crate) fn conclusion(&mut self, id: NodeId) -> Line {
        let node = &self.tree.nodes()[id];
        let term = self.term(node.term);
        let before = self.state(node.before);
        let result = match (node.rest, &node.value) {
            (Some(rest), _) => Some(self.term(rest)),
            (None, Some(value)) => Some(self.value(value)),
            (None, None) => None,
        };
        let after = node.after.map(|after| self.state(after));

        let notation = self.writer.notation;
        let is_small_step = self.tree.semantics() == Semantics::SmallStep;
        let arrow = if is_small_step { &notation.small_arrow } else { &notation.big_arrow };

        let writer = &mut self.writer;
        writer.pair(|writer| writer.append(&term), |writer| writer.append(&before));
        writer.infix_symbol(arrow);
        match (result, after) {
            (Some(result), Some(after)) => {
                writer.pair(|writer| writer.append(&result), |writer| writer.append(&after))
            }
            (Some(only), None) | (None, Some(only)) => writer.append(&only),
            (None, None) => writer.write(Role::Fault, "?"),
        }
        writer.take()
    }

    /// The rule's name, or what there is to say in its place.
    pub(crate) fn label(&mut self, id: NodeId, failure: &str) -> Line {
        match self.tree.nodes()[id].rule {
            Some(rule) => self.writer.rule(rule),
            None if self.failing == Some(id) => self.writer.write(Role::Fault, failure),
            None => self.writer.write(Role::RuleName, "[?]"),
        }
        self.writer.take()
    }

    /// `[while_tt] if ℬ⟦x < 3⟧s₁ = true`, for plain or coloured text.
    pub(super) fn label_with_condition(&mut self, id: NodeId, failure: &str) -> Line {
        let mut label = self.label(id, failure);
        if let Some(condition) = self.condition(id) {
            label.text += &format!(" if {}", condition.text);
            label.width += " if ".len() + condition.width;
        }
        label
    }

    /// The side condition with its values filled in: `ℬ⟦x < 3⟧s₁ = true`, `s₁(x) = 2` or `2 + 1 = 3`.
    pub(crate) fn condition(&mut self, id: NodeId) -> Option<Line> {
        if self.failing == Some(id) {
            return None;
        }
        let value = match self.tree.nodes()[id].condition.as_deref()? {
            Condition::Means { expression, state, value } => {
                let expression = self.term(*expression);
                let state = self.state(*state);
                let semantic_function = if value.as_bool().is_some() { "ℬ" } else { "𝒜" };
                self.writer.symbol(semantic_function);
                self.writer.symbol("⟦");
                self.writer.append(&expression);
                self.writer.symbol("⟧");
                self.writer.append(&state);
                value
            }
            Condition::Holds { state, variable, value } => {
                self.writer.append(&self.state(*state));
                self.writer.symbol("(");
                self.writer.variable(self.tree.history().names(), *variable);
                self.writer.symbol(")");
                value
            }
            Condition::Computes { left, op, right, value } => {
                let left = self.value(left);
                let right = self.value(right);
                // Without brackets, `1 < 2 = true` would read as a chain.
                if op.is_comparison() {
                    self.writer.symbol("(");
                }
                self.writer.append(&left);
                self.writer.infix_symbol(op.symbol());
                self.writer.append(&right);
                if op.is_comparison() {
                    self.writer.symbol(")");
                }
                value
            }
            _ => return None,
        };
        let value = self.value(value);
        self.writer.infix_symbol("=");
        self.writer.append(&value);
        Some(self.writer.take())
    }

    /// Each name that has been used so far, and what it stands for: terms first, then states.
    pub(crate) fn legend(&self) -> impl Iterator<Item = (Line, Line)> {
        let named_states = if self.names_states { self.tree.history().latest() + 1 } else { 0 };
        let states = (0..named_states).map(|version| (self.state(version), self.definition(version)));
        self.terms.legend.iter().cloned().chain(states)
    }

    /// What the name of a state stands for: `s₀[y ↦ 1] = {x → 3, y → 1}`.
    fn definition(&self, version: Version) -> Line {
        let history = self.tree.history();
        let names = history.names();
        let mut writer = Writer::new(self.writer.markup.wrapping(), self.writer.notation);
        if let Some((slot, value)) = history.change_at(version) {
            writer.append(&self.state(version - 1));
            writer.change(names, slot, value);
            if self.state_width > WIDEST_SPELT_STATE {
                return writer.take();
            }
            writer.infix_symbol("=");
        }
        writer.slots(names, history.entries(version));
        writer.take()
    }
}

/// About how wide a state would be if it had every variable at its widest value.
fn widest_state(history: &History) -> usize {
    const ARROW_AND_COMMA: usize = " > ".len() + ", ".len();
    const LOCATION: usize = "@1".len();

    let mut width = 0;
    for (slot, mut values) in history.variables() {
        let name = history.names().text(slot.name);
        // The input only gets shorter, so its first value is its widest.
        let widest_value =
            if name == INPUT { values.next().map(width_of) } else { values.map(width_of).max() };
        width += name.chars().count() + ARROW_AND_COMMA + widest_value.unwrap_or(0);
        if slot.location.is_some() {
            width += LOCATION;
        }
    }
    width
}

/// About how wide a value prints. A large one is not printed to find out.
fn width_of(value: &Value) -> usize {
    match value {
        Value::Int(int) if int.to_i64().is_none() => (int.bits() / BITS_IN_A_DIGIT) as usize,
        // Each character may need an escape, and there are quotes around them.
        Value::Text(output) => 2 * output.len() + "\"\"".len(),
        _ => value.to_string().len(),
    }
}
