//! Trying one rule on one judgement: the rule asks for premises, and gets those that are written.

use std::rc::Rc;

use whilst_core::inference::{Answer, Phrase, Premises, Start};
use whilst_core::{BinaryOp, Limit, Meter, Rule, Span, State, Undefined, Unmet, Value};

use super::goal::Goal;
use crate::fault::{clipped, state_text};
use crate::read::{Node, Part, Reader, Term};
use crate::rule_names::cited;
use crate::{Fault, FaultKind};

/// How one rule fits a judgement.
#[derive(Default)]
pub(super) struct Attempt {
    pub(super) rule: Option<&'static Rule>,
    /// In the order in which the rule meets them. Later ones may only follow from the first.
    pub(super) faults: Vec<Fault>,
    /// The premises that the rule took, and what it needs each to be about.
    pub(super) needed: Vec<(usize, Goal)>,
    /// What the rule concludes, if it gets that far.
    pub(super) answer: Option<Answer>,
}

impl Attempt {
    pub(super) fn is_sound(&self) -> bool {
        self.faults.is_empty() && self.answer.is_some()
    }
}

/// The judgements of a written tree, each before its premises.
#[derive(Clone, Copy)]
pub(super) struct WrittenTree<'t, 'a> {
    pub(super) nodes: &'t [Node<'t>],
    pub(super) reader: &'t Reader<'a>,
    /// By node, results to take in place of those that are written.
    pub(super) corrections: &'t [Option<Answer>],
}

impl<'t> WrittenTree<'t, '_> {
    /// Tries `rule` as the reason for `node`, whose left side is taken to be `phrase` and `start`.
    pub(super) fn attempt(
        self,
        node: &'t Node<'t>,
        phrase: &Phrase,
        rule: &'static Rule,
        start: &Start,
    ) -> Result<Attempt, Limit> {
        let attempt = Attempt { rule: Some(rule), ..Attempt::default() };
        let mut premises = WrittenPremises { tree: self, node, rule, unused: node.premises.clone(), attempt };
        match phrase.apply(rule, start, &mut premises) {
            Ok(answer) => {
                let implied_state = phrase.may_omit_state().then_some(&start.state);
                premises.check_none_is_left();
                premises.check_result(&answer);
                premises.check_final_state(&answer.state, implied_state);
                premises.attempt.answer = Some(answer);
            }
            Err(Unmet::Condition(needs)) => premises.object(needs),
            Err(Unmet::Limit(limit)) => return Err(limit),
            Err(_) => {}
        }
        Ok(premises.attempt)
    }
}

/// How well a written premise fits the one that a rule asks for, from best to worst.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    Exact,
    OtherState,
    OtherTerm,
}

/// The premises of one judgement, as one rule takes them.
struct WrittenPremises<'t, 'a> {
    tree: WrittenTree<'t, 'a>,
    node: &'t Node<'t>,
    rule: &'static Rule,
    unused: Vec<usize>,
    attempt: Attempt,
}

impl WrittenPremises<'_, '_> {
    fn cited(&self) -> String {
        cited(self.rule, self.tree.reader.problem)
    }

    fn note(&mut self, fault: Fault) {
        self.attempt.faults.push(fault.against(self.rule));
    }

    /// Notes a fault of a premise, which is only one because of the conclusion that it stands under.
    fn note_of_premise(&mut self, kind: FaultKind, span: Span, message: String, expected: &str) {
        let fault = Fault::new(kind, span, message).expecting(expected);
        self.note(fault.related(self.node.left.span, "it is a premise of this"));
    }

    fn fit(&self, premise: usize, goal: &Goal) -> Fit {
        let left = &self.tree.nodes[premise].left;
        if !left.term.known().is_some_and(|term| term.is(&goal.term)) {
            Fit::OtherTerm
        } else if left
            .state
            .known()
            .is_some_and(|state| self.tree.reader.same_state(state, &goal.start.state))
        {
            Fit::Exact
        } else {
            Fit::OtherState
        }
    }

    /// Premises may come in any order, so this is the unused one that is most like `goal`.
    fn take_premise(&mut self, goal: &Goal) -> Option<usize> {
        let fits = self.unused.iter().map(|&premise| self.fit(premise, goal));
        let (index, fit) = fits.enumerate().min_by_key(|&(_, fit)| fit)?;

        // Where too few are written, one about another term is more likely a later premise than a miscopy of this one.
        let are_enough = self.attempt.needed.len() + self.unused.len() >= self.rule.premises.len();
        if fit == Fit::OtherTerm && !are_enough {
            return None;
        }
        Some(self.unused.remove(index))
    }

    fn note_missing(&mut self, phrase: &Phrase, start: &Start) {
        let term = phrase.text();
        let which = if self.attempt.needed.is_empty() { "one" } else { "a further one" };
        let message = format!("missing premise: {} needs {which} about `{}`", self.cited(), clipped(&term));
        let expected = if self.tree.reader.problem.language.notation.stores {
            format!("a premise that starts <{}, {}>", clipped(&term), state_text(&start.state))
        } else {
            format!("a premise that starts {term}")
        };
        self.note(Fault::new(FaultKind::MissingPremise, self.node.left.span, message).expecting(&expected));
    }

    /// Compares the left side of `premise` with the `goal` that the rule has for `phrase`.
    fn check_left_side(&mut self, premise: usize, phrase: &Phrase, goal: &Goal) {
        let WrittenTree { nodes, reader, .. } = self.tree;
        let left = &nodes[premise].left;
        let state = &goal.start.state;
        if left.term.known().is_some_and(|written| !written.is(&goal.term)) {
            let term = phrase.text();
            let message = format!("wrong premise: {} needs one about `{}`", self.cited(), clipped(&term));
            self.note_of_premise(FaultKind::WrongPremise, left.term_span, message, &term);
        } else if let Some(written) = left.state.known()
            && let Some(difference) = reader.difference(written, state)
        {
            let message = format!("wrong state in a premise of {}: {difference}", self.cited());
            self.note_of_premise(FaultKind::WrongState, left.state_span, message, &state_text(state));
        }
    }

    /// The right side of `premise`, which starts in `start`. None if it has a hole.
    fn result_of(&self, premise: usize, start: &Start) -> Option<Answer> {
        if let Some(Some(corrected)) = self.tree.corrections.get(premise) {
            return Some(corrected.clone());
        }
        let right = &self.tree.nodes[premise].right;
        if !right.is_complete() {
            return None;
        }
        let state = right.state.known().unwrap_or(&start.state);
        Some(Answer { returned: written_phrase(&right.term).map(Phrase::as_result), state: Rc::clone(state) })
    }

    fn check_none_is_left(&mut self) {
        if let Some(&extra) = self.unused.first() {
            let message = format!("extra premise: {} has no use for this", self.cited());
            self.note(Fault::new(FaultKind::ExtraPremise, self.tree.nodes[extra].span, message));
        }
    }

    /// Compares the term on the right of the conclusion, if it has one, with the rule's `answer`.
    fn check_result(&mut self, answer: &Answer) {
        let right = &self.node.right;
        if right.term.is_unknown() || written_phrase(&right.term).map(Phrase::as_result) == answer.returned {
            return;
        }
        let (gives, expected) = match &answer.returned {
            Some(returned) => {
                let text = returned.to_string();
                (format!("`{}`", clipped(&text)), text)
            }
            None => ("only a state".to_owned(), state_text(&answer.state)),
        };
        let message = format!("wrong result: {} gives {gives}", self.cited());
        self.note(Fault::new(FaultKind::WrongResult, right.term_span, message).expecting(&expected));
    }

    /// Compares the final state of the conclusion with the one that is `due`. One that is left out is the `implied` one.
    fn check_final_state(&mut self, due: &State, implied: Option<&State>) {
        let right = &self.node.right;
        let reader = self.tree.reader;
        let difference = match (&right.state, implied) {
            (Part::Unknown, _) => None,
            (Part::Known(state), _) => reader.difference(state, due),
            (Part::Absent, Some(implied)) if reader.same_state(implied, due) => None,
            (Part::Absent, _) => Some("the final state is missing".to_owned()),
        };
        if let Some(difference) = difference {
            let message = format!("wrong state after {}: {difference}", self.cited());
            self.note(
                Fault::new(FaultKind::WrongState, right.state_span, message).expecting(&state_text(due)),
            );
        }
    }
}

/// The phrase in a part of a judgement, unless that is left out or is a hole.
pub(super) fn written_phrase(term: &Part<Rc<Term>>) -> Option<&Phrase> {
    term.known()?.phrase.as_ref()
}

impl Premises for WrittenPremises<'_, '_> {
    fn prove(&mut self, phrase: &Phrase, start: &Start) -> Result<Answer, Unmet> {
        let term = self.tree.reader.needed(phrase).map_err(Unmet::Limit)?;
        let goal = Goal { term, start: start.clone() };
        let Some(premise) = self.take_premise(&goal) else {
            self.note_missing(phrase, start);
            return Err(Unmet::Premise);
        };

        self.check_left_side(premise, phrase, &goal);
        self.attempt.needed.push((premise, goal));
        self.result_of(premise, start).ok_or(Unmet::Premise)
    }

    fn object(&mut self, needs: String) {
        let message = format!("{} does not apply: it {}", self.cited(), clipped(&needs));
        self.note(Fault::new(FaultKind::FalseCondition, self.node.left.span, message));
    }

    fn first_states(&self) -> Vec<State> {
        let state_of = |&premise: &usize| self.tree.nodes[premise].left.state.known().cloned();
        self.unused.iter().filter_map(state_of).collect()
    }

    fn last_state(&self) -> Option<State> {
        self.node.right.state.known().cloned()
    }

    fn compute(&mut self, left: &Value, op: BinaryOp, right: &Value) -> Result<Value, Unmet> {
        let problem = self.tree.reader.problem;
        let mut meter = Meter::new(problem.limits, problem.monitor);
        op.apply(left, right, &problem.language.settings, &mut meter).map_err(|undefined| match undefined {
            Undefined::Limit(limit) => Unmet::Limit(limit),
            Undefined::DivisionByZero => Unmet::Condition("needs a divisor that is not 0".to_owned()),
            _ => Unmet::Condition(format!("needs integers on both sides of `{}`", op.symbol())),
        })
    }
}
