//! Guessing the value that makes an `∃` true, which a solver seldom finds among products.
//!
//! From `c = a + k * d` it is to follow that `∃j. c = a - d + j * d`. One of `k`, `k + 1`, `k - 1`, … may do for `j`, and
//! the disjunction of those instances has no quantifier. It is stronger than the `∃`, so a proof of it is enough.

use rustc_hash::FxHashMap;
use whilst_core::{BinaryOp, deep};

use crate::Tools;
use crate::code::{Code, Expr, ExprId, Owner, Polarity, Quantifier};
use crate::smt::{Implications, prove_quickly};

/// Nested quantifiers multiply the instances, and the solver would drown in more.
const MOST_INSTANCES: usize = 3_000;

/// Guesses are made of pairs of variables, so no more than this many are used.
const MOST_VARIABLES: usize = 8;

/// Whether some guesses prove `given → needed`. Both must have been skolemized.
pub(super) fn follows_by_guessing(code: &mut Code, given: ExprId, needed: ExprId, tools: &Tools<'_>) -> bool {
    let mut questions = Vec::new();
    for guesses in rounds_of_guesses(code, [given, needed]) {
        let mut guesser = Guesser { code, guesses, instances: 0, done: FxHashMap::default() };
        let premise = guesser.instantiated(given, Polarity::Assumption);
        let conclusion = guesser.instantiated(needed, Polarity::Goal);
        if guesser.instances <= MOST_INSTANCES && (premise, conclusion) != (given, needed) {
            questions.push(Implications { premise, conclusions: vec![conclusion] });
        }
    }
    questions
        .chunks(1)
        .any(|question| prove_quickly(code, question, tools).is_ok_and(|answers| answers == [[true]]))
}

/// Lists of terms to try, each longer than the one before. The values that the premise says to exist come first.
fn rounds_of_guesses(code: &mut Code, assertions: [ExprId; 2]) -> [Vec<ExprId>; 3] {
    let mut variables = Vec::from_iter(code.free_variables(assertions));
    variables.sort_by_key(|x| code.variables[x.0].owner != Owner::Proof);
    variables.truncate(MOST_VARIABLES);
    let witness_count = variables.iter().filter(|x| code.variables[x.0].owner == Owner::Proof).count();
    let values: Vec<ExprId> = variables.into_iter().map(|x| code.value_of(x)).collect();
    let (witnesses, others) = values.split_at(witness_count);
    let [zero, one, two] = [0, 1, 2].map(|n| code.number(n));
    let sums = [BinaryOp::Add, BinaryOp::Subtract];
    let all = [BinaryOp::Add, BinaryOp::Subtract, BinaryOp::Multiply];

    let near = [&[zero, one], &values[..], &combined(code, witnesses, &sums, &[one])].concat();
    let mixed = [near.clone(), combined(code, witnesses, &sums, witnesses)].concat();
    let far = [mixed.clone(), combined(code, &values, &all, &[others, &[one, two]].concat())].concat();
    let products = combined(code, witnesses, &[BinaryOp::Multiply], witnesses);
    let negations = combined(code, &[zero], &[BinaryOp::Subtract], &[&values[..], &[one]].concat());
    [near, mixed, [far, products, negations].concat()]
}

fn combined(code: &mut Code, lefts: &[ExprId], ops: &[BinaryOp], rights: &[ExprId]) -> Vec<ExprId> {
    let mut terms = Vec::new();
    for &left in lefts {
        for &op in ops {
            terms.extend(rights.iter().map(|&right| code.binary(left, op, right)));
        }
    }
    terms
}

struct Guesser<'a> {
    code: &'a mut Code,
    guesses: Vec<ExprId>,
    instances: usize,
    done: FxHashMap<(ExprId, Polarity), ExprId>,
}

impl Guesser<'_> {
    /// A goal that is at least as strong as `p`, or an assumption that is at most as strong.
    fn instantiated(&mut self, p: ExprId, polarity: Polarity) -> ExprId {
        if let Some(&known) = self.done.get(&(p, polarity)) {
            return known;
        }
        let result = deep(|| match self.code.expr(p) {
            Expr::Not(q) => {
                let q = self.instantiated(q, polarity.opposite());
                self.code.not(q)
            }
            Expr::Implies(q, r) => {
                let q = self.instantiated(q, polarity.opposite());
                let r = self.instantiated(r, polarity);
                self.code.add_expr(Expr::Implies(q, r))
            }
            logic @ Expr::Logic(..) => {
                let logic = logic.map(|operand| self.instantiated(operand, polarity));
                self.code.add_expr(logic)
            }
            Expr::Quantified(quantifier, x, body) if quantifier != polarity.removable_quantifier() => {
                let bound = self.code.value_of(x);
                self.instances_of(quantifier, bound, body, polarity).unwrap_or(p)
            }
            _ => p,
        });
        self.done.insert((p, polarity), result);
        result
    }

    /// None if there are too many.
    fn instances_of(
        &mut self,
        quantifier: Quantifier,
        bound: ExprId,
        body: ExprId,
        polarity: Polarity,
    ) -> Option<ExprId> {
        let mut joined = None;
        for guess in self.guesses.clone() {
            self.instances += 1;
            if self.instances > MOST_INSTANCES {
                return None;
            }
            let instance = self.code.replace(body, bound, guess);
            let instance = self.instantiated(instance, polarity);
            joined = Some(match (joined, quantifier) {
                (None, _) => instance,
                (Some(earlier), Quantifier::Some) => self.code.or(earlier, instance),
                (Some(earlier), Quantifier::All) => self.code.and(earlier, instance),
            });
        }
        joined
    }
}
