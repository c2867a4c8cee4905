//! Which of the assertions around a loop is its invariant, where the word `invariant` is not written.
//!
//! ```text
//! { before }  while b do ( { opening }  S  { closing } )
//! ```
//!
//! It may be the closing one, the opening one without `b`, or the one before the loop. Any choice is sound, since the
//! outline checks it like any invariant. So the one is taken that leaves the fewest flaws in the proof.

use std::collections::BTreeMap;

use crate::Tools;
use crate::code::{Code, ExprId, HoareTriple, Loop, LoopKind, Stmt, StmtId};
use crate::conditions::follows;

/// How many conjuncts of an opening assertion may be taken for parts of the loop's test. Every subset of them is tried.
const MOST_TEST_CONJUNCTS: usize = 4;

/// An invariant for one loop.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Candidate {
    invariant: ExprId,
    /// Whether the opening assertion is just this with the test, and so needs no step of its own.
    replaces_opening: bool,
}

/// The candidate that each loop takes.
type Selection = BTreeMap<StmtId, Candidate>;

/// A loop without the word `invariant`, and the assertions around it.
struct DecoratedLoop {
    id: StmtId,
    the_loop: Loop,
    before: Option<ExprId>,
    opening: Option<ExprId>,
    closing: Option<ExprId>,
}

/// A triple whose loops may take their invariants from the assertions around them.
pub(crate) struct InvariantCandidates {
    triple: HoareTriple,
    loops: Vec<DecoratedLoop>,
}

impl InvariantCandidates {
    pub(crate) fn of(code: &Code, triple: HoareTriple) -> InvariantCandidates {
        let mut loops = Vec::new();
        let mut pending = vec![triple.program];
        while let Some(sequence) = pending.pop() {
            let mut before = None;
            for id in code.sequence(sequence) {
                let stmt = code.stmt(id);
                if let Stmt::Loop(the_loop) = stmt
                    && the_loop.annotation.invariant.is_none()
                    && let Some(decorated) = DecoratedLoop::of(code, id, the_loop, before)
                {
                    loops.push(decorated);
                }
                pending.extend(stmt.children());
                before = as_assertion(code, id);
            }
        }
        InvariantCandidates { triple, loops }
    }

    /// Whether some loop has anything but a closing assertion to choose from.
    pub(crate) fn has_alternatives(&self) -> bool {
        self.loops.iter().any(|decorated| decorated.before.is_some() || decorated.opening.is_some())
    }

    /// The triple with the usual choices, which are from inside the bodies.
    pub(crate) fn usual(&self, code: &mut Code) -> HoareTriple {
        let mut selection = Selection::new();
        for decorated in &self.loops {
            if let Some(candidate) = decorated.usual(code) {
                selection.insert(decorated.id, candidate);
            }
        }
        self.annotated(code, &selection)
    }

    /// The triple with the choices that leave the fewest flaws, and how many those are. The search is greedy: it starts
    /// from the usual choices, and changes one loop at a time.
    pub(crate) fn best(
        &self,
        code: &mut Code,
        count_flaws: &dyn Fn(&mut Code, HoareTriple) -> usize,
        tools: &Tools<'_>,
    ) -> (HoareTriple, usize) {
        let mut selection = Selection::new();
        for decorated in &self.loops {
            if let Some(candidate) = decorated.usual(code).or(decorated.before.map(Candidate::whole)) {
                selection.insert(decorated.id, candidate);
            }
        }
        let mut best = self.annotated(code, &selection);
        let mut fewest_flaws = count_flaws(code, best);

        for decorated in &self.loops {
            if fewest_flaws == 0 {
                break;
            }
            let tried = selection.get(&decorated.id).copied();
            for candidate in decorated.candidates(code, tools) {
                if fewest_flaws == 0 || Some(candidate) == tried {
                    continue;
                }
                let mut changed = selection.clone();
                changed.insert(decorated.id, candidate);
                let triple = self.annotated(code, &changed);
                let flaws = count_flaws(code, triple);
                if flaws < fewest_flaws {
                    selection = changed;
                    best = triple;
                    fewest_flaws = flaws;
                }
            }
        }
        (best, fewest_flaws)
    }

    /// The triple as it would be if each selected invariant had been written with the word.
    fn annotated(&self, code: &mut Code, selection: &Selection) -> HoareTriple {
        if selection.is_empty() {
            return self.triple;
        }
        let program = code.rewritten(self.triple.program, &|code, id, stmt| {
            let Stmt::Loop(mut the_loop) = stmt else { return stmt };
            let Some(candidate) = selection.get(&id) else { return stmt };
            the_loop.annotation.invariant = Some(candidate.invariant);
            if candidate.replaces_opening {
                let after_opening = code.sequence(the_loop.body).into_iter().skip(1);
                the_loop.body = code.add_sequence(after_opening);
            }
            Stmt::Loop(the_loop)
        });
        HoareTriple { program, ..self.triple }
    }
}

impl Candidate {
    /// An assertion just as it is written.
    fn whole(invariant: ExprId) -> Candidate {
        Candidate { invariant, replaces_opening: false }
    }

    /// The opening assertion without those of its conjuncts that are taken for the `test`.
    fn from_opening(code: &mut Code, opening: ExprId, test: &[ExprId]) -> Candidate {
        let mut conjuncts = code.conjuncts(opening);
        conjuncts.retain(|conjunct| !test.contains(conjunct));
        Candidate { invariant: code.conjunction(conjuncts), replaces_opening: true }
    }
}

impl DecoratedLoop {
    /// None if there is no assertion around the loop.
    fn of(code: &Code, id: StmtId, the_loop: Loop, before: Option<ExprId>) -> Option<DecoratedLoop> {
        let body = code.sequence(the_loop.body);
        let opening = as_assertion(code, *body.first()?);
        let closing = match the_loop.kind {
            LoopKind::While => as_assertion(code, *body.last()?),
            // The body of `repeat` ends before its test, where the invariant need not hold.
            LoopKind::Repeat => None,
        };
        if before.is_none() && opening.is_none() && closing.is_none() {
            return None;
        }
        Some(DecoratedLoop { id, the_loop, before, opening, closing })
    }

    /// The closing assertion, or else the opening one without the test as the loop spells that.
    fn usual(&self, code: &mut Code) -> Option<Candidate> {
        if let Some(closing) = self.closing {
            return Some(Candidate::whole(closing));
        }
        let opening = self.opening?;
        let conjuncts = code.conjuncts(opening);
        let test = code.conjuncts(self.the_loop.test);
        let has_test =
            self.the_loop.kind == LoopKind::While && test.iter().all(|part| conjuncts.contains(part));
        Some(Candidate::from_opening(code, opening, if has_test { &test } else { &[] }))
    }

    fn candidates(&self, code: &mut Code, tools: &Tools<'_>) -> Vec<Candidate> {
        let mut candidates: Vec<Candidate> =
            [self.closing, self.before].into_iter().flatten().map(Candidate::whole).collect();
        candidates.dedup();
        let Some(opening) = self.opening else { return candidates };

        for test in subsets(&self.possible_test_conjuncts(code, opening, tools)) {
            if let Some(candidate) = self.opening_without(code, opening, &test, tools) {
                candidates.push(candidate);
            }
        }
        candidates
    }

    /// The conjuncts of the `opening` that may be the test in another spelling, as `x ≥ 1` is of `0 < x`. The test is
    /// mostly written last, so they are taken from the end.
    fn possible_test_conjuncts(&self, code: &mut Code, opening: ExprId, tools: &Tools<'_>) -> Vec<ExprId> {
        if self.the_loop.kind == LoopKind::Repeat {
            return Vec::new();
        }
        let from_the_end = code.conjuncts(opening).into_iter().rev();
        from_the_end
            .filter(|&conjunct| self.opening_without(code, opening, &[conjunct], tools).is_some())
            .take(MOST_TEST_CONJUNCTS)
            .collect()
    }

    /// The `opening` without some conjuncts, if the loop's own test gives back what is `left_out`.
    fn opening_without(
        &self,
        code: &mut Code,
        opening: ExprId,
        left_out: &[ExprId],
        tools: &Tools<'_>,
    ) -> Option<Candidate> {
        let candidate = Candidate::from_opening(code, opening, left_out);
        let on_entry = code.and(candidate.invariant, self.the_loop.test);
        if follows(code, on_entry, opening, tools) { Some(candidate) } else { None }
    }
}

/// For `a b`: the empty list, `a`, `b`, and `a b`.
fn subsets(items: &[ExprId]) -> Vec<Vec<ExprId>> {
    let mut subsets = vec![Vec::new()];
    for &item in items {
        for mut subset in subsets.clone() {
            subset.push(item);
            subsets.push(subset);
        }
    }
    subsets
}

fn as_assertion(code: &Code, id: StmtId) -> Option<ExprId> {
    match code.stmt(id) {
        Stmt::Decoration(assertion, _) => Some(assertion),
        _ => None,
    }
}
