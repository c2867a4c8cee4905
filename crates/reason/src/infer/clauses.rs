//! What the missing invariants must do, as Horn clauses.
//!
//! The outline is built with an unknown `I` in place of each missing invariant. Its obligations are then split until
//! each has one conclusion. For the body `if x < y then x := x + 1 else y := y + 1` under the test `b`, that gives
//!
//! ```text
//! I(x, y) ∧ b ∧ x < y → I(x + 1, y)        I(x, y) ∧ b ∧ ¬(x < y) → I(x, y + 1)
//! ```

use whilst_core::{Connective, Monitor};

use crate::Obstacle;
use crate::code::{Code, Expr, ExprId, HoareTriple, Polarity, StmtId, Var};
use crate::outline::{Frames, Obligation, Outline, Plan, Step};
use crate::smt::Implications;

/// There is a clause for each path through the program between loops, so each `if` in a row doubles them.
const MOST_CLAUSES: usize = 300;

/// A conjunct of an invariant, or a guess at one.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Fact {
    /// Its loop, which is also the number of the unknown that stands for that loop's invariant.
    pub(super) loop_number: usize,
    pub(super) assertion: ExprId,
}

/// The assertions among the `facts` that are for one loop.
pub(super) fn assertions_for(loop_number: usize, facts: &[Fact]) -> impl Iterator<Item = ExprId> {
    facts.iter().filter(move |fact| fact.loop_number == loop_number).map(|fact| fact.assertion)
}

/// The invariant that the `facts` make for each loop.
pub(super) fn invariants(code: &mut Code, facts: &[Fact], loop_count: usize) -> Vec<ExprId> {
    (0..loop_count).map(|number| code.conjunction(assertions_for(number, facts))).collect()
}

/// The conclusion must follow from the frame and the premises. It is either an unknown invariant, or free of them.
pub(super) struct Clause {
    frame: Vec<ExprId>,
    pub(super) premises: Vec<ExprId>,
    pub(super) conclusion: ExprId,
}

impl Clause {
    /// The frame, and then the premises.
    pub(super) fn assumptions(&self) -> impl Iterator<Item = ExprId> {
        self.frame.iter().chain(&self.premises).copied()
    }

    fn has_unknown(&self, code: &Code) -> bool {
        self.assumptions().any(|p| code.has_unknown(p)) || code.has_unknown(self.conclusion)
    }
}

pub(super) struct Clauses {
    pub(super) all: Vec<Clause>,
    /// The variables that each unknown invariant is about.
    pub(super) variables: Vec<Var>,
    pub(super) loop_count: usize,
}

impl Clauses {
    /// The clauses of an outline in which the `loops` have unknown invariants.
    pub(super) fn of(
        code: &mut Code,
        triple: HoareTriple,
        plan: &Plan,
        loops: &[StmtId],
        monitor: &Monitor,
    ) -> Result<Clauses, Obstacle> {
        let variables = code.state_variables();
        let mut plan = plan.clone();
        plan.invariants =
            loops.iter().enumerate().map(|(number, &id)| (id, code.unknown(number, &variables))).collect();
        let outline = Outline::of(code, triple, &plan, monitor)?;
        let frames = Frames::of(code, triple, &plan, monitor)?;

        let mut clauses = Clauses { all: Vec::new(), variables, loop_count: loops.len() };
        for obligation in &outline.obligations {
            // A loop without a variant is yet to get one, so it need not be shown never to go round.
            if obligation.step != Step::NoVariant {
                clauses.add(code, obligation, frames.at(obligation))?;
            }
        }
        // No invariant helps with the others, so they are left to the check of the outline.
        clauses.all.retain(|clause| clause.has_unknown(code));
        Ok(clauses)
    }

    /// Splits an obligation: `p → q ∧ r` gives `p → q` and `p → r`, and `p → (q → r)` gives `p ∧ q → r`.
    fn add(&mut self, code: &mut Code, obligation: &Obligation, frame: &[ExprId]) -> Result<(), Obstacle> {
        let given = code.skolemized(obligation.given, Polarity::Assumption);
        let needed = code.skolemized(obligation.goal.assertion, Polarity::Goal);

        let mut pending = vec![(code.conjuncts(given), needed)];
        while let Some((mut premises, conclusion)) = pending.pop() {
            let has_unknown = code.has_unknown(conclusion);
            match code.expr(conclusion) {
                Expr::Logic(Connective::And, left, right) if has_unknown => {
                    pending.push((premises.clone(), right));
                    pending.push((premises, left));
                }
                Expr::Implies(left, right) if has_unknown => {
                    premises.extend(code.conjuncts(left));
                    pending.push((premises, right));
                }
                _ => self.all.push(Clause { frame: frame.to_vec(), premises, conclusion }),
            }
            if self.all.len() > MOST_CLAUSES {
                return Err(Obstacle::TooLarge);
            }
        }
        Ok(())
    }

    /// [`Clauses::question`] for every clause.
    pub(super) fn questions(&self, code: &mut Code, assumed: &[Fact], to_show: &[Fact]) -> Vec<Implications> {
        self.all.iter().map(|clause| self.question(code, clause, assumed, to_show)).collect()
    }

    /// A clause without unknowns. In its premises, the invariants are the facts that are `assumed`. If it concludes
    /// an invariant, each of that loop's facts that are `to_show` is a conclusion by itself.
    pub(super) fn question(
        &self,
        code: &mut Code,
        clause: &Clause,
        assumed: &[Fact],
        to_show: &[Fact],
    ) -> Implications {
        let invariants = invariants(code, assumed, self.loop_count);
        let premise = code.conjunction(clause.assumptions());

        let mut conclusions = Vec::new();
        if let Expr::Unknown(number, _) = code.expr(clause.conclusion) {
            for assertion in assertions_for(number, to_show) {
                let definitions = vec![assertion; self.loop_count];
                conclusions.push(code.define_unknowns(clause.conclusion, &self.variables, &definitions));
            }
        } else {
            conclusions.push(code.define_unknowns(clause.conclusion, &self.variables, &invariants));
        }
        Implications { premise: code.define_unknowns(premise, &self.variables, &invariants), conclusions }
    }
}
