//! Which of the assertions around a loop is its invariant, where the word `invariant` is not written.
//!
//! It may be the one that ends the body, the one that opens it, or the one just before the loop. Any choice is
//! sound, since the outline checks it like any invariant. So the one is taken that makes most of the proof.

use std::collections::BTreeMap;

use crate::Tools;
use crate::code::{Annotation, Code, ExprId, Loop, Stmt, StmtId};
use crate::conditions::follows;
use crate::lower::Claimed;

/// How many conjuncts of the assertion that opens a body are suspected of being the loop's test.
const MOST_SUSPECTS: usize = 4;

#[derive(Clone, Copy, PartialEq, Eq)]
struct Choice {
    invariant: ExprId,
    /// Whether the assertion that opens the body is just this with the test, and so needs no step of its own.
    is_opening: bool,
}

type Choices = BTreeMap<StmtId, Choice>;

/// A loop without the word `invariant`, and the assertions around it.
struct Surroundings {
    id: StmtId,
    own: Loop,
    before: Option<ExprId>,
    opening: Option<ExprId>,
    closing: Option<ExprId>,
}

/// A triple whose loops may take their invariants from the assertions around them.
pub(super) struct Undecided {
    claimed: Claimed,
    loops: Vec<Surroundings>,
}

impl Undecided {
    pub(super) fn new(code: &Code, claimed: Claimed) -> Undecided {
        let mut loops = Vec::new();
        let mut pending = vec![claimed.program];
        while let Some(row) = pending.pop() {
            let mut before = None;
            for id in code.sequence(row) {
                let stmt = code.stmt(id);
                if let Stmt::Loop(own) = stmt
                    && own.annotation.invariant.is_none()
                {
                    loops.extend(Surroundings::of(code, id, own, before));
                }
                pending.extend(stmt.parts());
                before = assertion(code, id);
            }
        }
        Undecided { claimed, loops }
    }

    /// Whether a loop has anything but the assertion that ends its body to choose from.
    pub(super) fn has_alternatives(&self) -> bool {
        self.loops.iter().any(|around| around.before.is_some() || around.opening.is_some())
    }

    /// The triple with the usual choices, which are from inside the bodies.
    pub(super) fn usual(&self, code: &mut Code) -> Claimed {
        let choices = self.loops.iter().filter_map(|around| Some((around.id, around.usual(code)?))).collect();
        self.with(code, &choices)
    }

    /// The triple with the choices that leave fewest `flaws`, and how many those are. One loop is changed at a time.
    pub(super) fn best(
        &self,
        code: &mut Code,
        flaws: &dyn Fn(&mut Code, Claimed) -> usize,
        tools: &Tools<'_>,
    ) -> (Claimed, usize) {
        let mut choices = Choices::new();
        for around in &self.loops {
            let first = around.usual(code).or(around.before.map(Choice::whole));
            choices.extend(first.map(|choice| (around.id, choice)));
        }
        let mut best = self.with(code, &choices);
        let mut fewest = flaws(code, best);
        for around in &self.loops {
            if fewest == 0 {
                break;
            }
            let first = choices.get(&around.id).copied();
            for choice in around.all(code, tools).into_iter().filter(|&choice| Some(choice) != first) {
                let mut changed = choices.clone();
                changed.insert(around.id, choice);
                let claimed = self.with(code, &changed);
                let count = flaws(code, claimed);
                if count < fewest {
                    choices = changed;
                    best = claimed;
                    fewest = count;
                }
                if fewest == 0 {
                    break;
                }
            }
        }
        (best, fewest)
    }

    fn with(&self, code: &mut Code, choices: &Choices) -> Claimed {
        if choices.is_empty() {
            return self.claimed;
        }
        let program = code.rewritten(self.claimed.program, &|code, id, stmt| {
            let (Stmt::Loop(own), Some(choice)) = (stmt, choices.get(&id)) else { return stmt };
            let mut body = own.body;
            if choice.is_opening {
                body = code.add_sequence(code.sequence(body).into_iter().skip(1));
            }
            let annotation = Annotation { invariant: Some(choice.invariant), ..own.annotation };
            Stmt::Loop(Loop { body, annotation, ..own })
        });
        Claimed { program, ..self.claimed }
    }
}

impl Choice {
    fn whole(invariant: ExprId) -> Choice {
        Choice { invariant, is_opening: false }
    }

    /// The `conjuncts` of the assertion that opens a body, without those that are the `test`.
    fn opening(code: &mut Code, conjuncts: &[ExprId], test: &[ExprId]) -> Choice {
        let invariant = code.all(conjuncts.iter().copied().filter(|conjunct| !test.contains(conjunct)));
        Choice { invariant, is_opening: true }
    }
}

impl Surroundings {
    fn of(code: &Code, id: StmtId, own: Loop, before: Option<ExprId>) -> Option<Surroundings> {
        let body = code.sequence(own.body);
        let opening = assertion(code, *body.first()?);
        // The body of `repeat` ends before its test, where the invariant need not hold.
        let closing = assertion(code, *body.last()?).filter(|_| !own.body_first);
        before.or(opening).or(closing).map(|_| Surroundings { id, own, before, opening, closing })
    }

    /// The assertion that ends the body, or else the one that opens it without the test as the loop spells that.
    fn usual(&self, code: &mut Code) -> Option<Choice> {
        if let Some(closing) = self.closing {
            return Some(Choice::whole(closing));
        }
        let conjuncts = code.conjuncts(self.opening?);
        let test = code.conjuncts(self.own.test);
        let has_test = !self.own.body_first && test.iter().all(|part| conjuncts.contains(part));
        Some(Choice::opening(code, &conjuncts, if has_test { &test } else { &[] }))
    }

    fn all(&self, code: &mut Code, tools: &Tools<'_>) -> Vec<Choice> {
        let mut all: Vec<Choice> = self.closing.into_iter().chain(self.before).map(Choice::whole).collect();
        all.dedup();
        let Some(opening) = self.opening else { return all };
        let conjuncts = code.conjuncts(opening);
        // The test in another form is whatever can be left out, since the loop's own test gives it back.
        let mut without = |test: &[ExprId]| {
            let choice = Choice::opening(code, &conjuncts, test);
            let on_entry = code.and(choice.invariant, self.own.test);
            follows(code, on_entry, opening, tools).then_some(choice)
        };
        let mut tests: Vec<Vec<ExprId>> = vec![Vec::new()];
        if !self.own.body_first {
            let suspects = conjuncts.iter().rev().filter(|&&conjunct| without(&[conjunct]).is_some());
            for &suspect in suspects.take(MOST_SUSPECTS) {
                let larger: Vec<Vec<ExprId>> =
                    tests.iter().map(|test| [test, &[suspect][..]].concat()).collect();
                tests.extend(larger);
            }
        }
        all.extend(tests.iter().filter_map(|test| without(test)));
        all
    }
}

fn assertion(code: &Code, id: StmtId) -> Option<ExprId> {
    match code.stmt(id) {
        Stmt::Decoration(assertion, _) => Some(assertion),
        _ => None,
    }
}
