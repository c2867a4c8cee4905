//! Finding a number that is not negative and gets smaller: each time round a loop, or with each recursive call.

use std::collections::BTreeSet;

use indexmap::IndexSet;
use whilst_core::{BinaryOp, Connective, Value, deep};

use super::polynomial::Polynomial;
use crate::budget::Budget;
use crate::code::{Code, Expr, ExprId, Owner, StmtId, Var};
use crate::conditions::counterexample;
use crate::lower::Claimed;
use crate::outline::{Frames, Outline, Plan};
use crate::smt::{Formulas, Implications, Reading, prove_quickly};
use crate::{Obstacle, Tools};

/// Bounds on the sum of the coefficients, in turn.
const SIZES: [i64; 4] = [2, 5, 20, 10_000];
const MOST_ROUNDS: usize = 20;

pub(super) fn of_loop(
    code: &mut Code,
    claimed: Claimed,
    plan: &Plan,
    id: StmtId,
    tools: &Tools<'_>,
) -> Result<ExprId, Obstacle> {
    let (variables, mut plan) = (code.state_variables(), plan.clone());
    plan.variants.insert(id, code.unknown(0, &variables));
    let (outline, frames) =
        (Outline::of(code, claimed, &plan, tools.monitor)?, Frames::of(code, claimed, &plan, tools.monitor)?);
    let mut needed = code.truth();
    for obligation in
        outline.obligations.iter().filter(|own| own.within == Some(id) && own.step.is_termination())
    {
        let given = code.all(frames.at(obligation).iter().copied().chain([obligation.given]));
        let own = code.implies(given, obligation.needed.assertion);
        needed = code.and(needed, own);
    }
    let tests: Vec<ExprId> = code
        .within(id)
        .into_iter()
        .filter_map(|part| code.stmt(part).operand())
        .chain(plan.invariants.get(&id).copied())
        .collect();
    Ranking { needed: code.opened(needed, true), variables, tools }.find(code, &tests)
}

/// Shows that each recursive function of the triple has a value for all arguments, which lets its equation be used.
pub(crate) fn show_total(code: &mut Code, tools: &Tools<'_>) -> Result<(), Obstacle> {
    show_total_of(code, &(0..code.functions.len()).collect(), tools)
}

/// The same for some `functions`, among which must be all that they call.
pub(crate) fn show_total_of(
    code: &mut Code,
    functions: &BTreeSet<usize>,
    tools: &Tools<'_>,
) -> Result<(), Obstacle> {
    for &f in functions {
        let function = code.functions[f].clone();
        if function.is_recursive && !function.is_total {
            let (body, negation) = (function.body, code.not(function.body));
            let has_value = if function.is_predicate {
                code.or(body, negation)
            } else {
                code.binary(body, BinaryOp::Equal, body)
            };
            let (measure, truth) = (code.unknown(0, &function.parameters), code.truth());
            let descends = calls_descend(code, f, measure, body, &mut Budget::new(tools.monitor))?;
            let ranking =
                Ranking { needed: code.opened(descends, true), variables: function.parameters, tools };
            match ranking.find(code, &[body]).and_then(|_| counterexample(code, truth, has_value, tools)) {
                Ok(None) => {}
                Ok(Some(_)) | Err(Obstacle::NoGuessFits | Obstacle::Unconfirmed) => {
                    return Err(Obstacle::PartialFunction(function.name));
                }
                Err(obstacle) => return Err(obstacle),
            }
        }
        code.functions[f].is_total = true;
    }
    Ok(())
}

/// That each call of `f` which is made in evaluating `e` has a smaller `measure`.
fn calls_descend(
    code: &mut Code,
    f: usize,
    measure: ExprId,
    e: ExprId,
    budget: &mut Budget<'_>,
) -> Result<ExprId, Obstacle> {
    budget.spend(1)?;
    let expr = code.expr(e);
    let mut parts: Vec<ExprId> = expr
        .operands()
        .into_iter()
        .map(|part| deep(|| calls_descend(code, f, measure, part, budget)))
        .collect::<Result<_, _>>()?;
    let mut only_if = |index: usize, b: ExprId, holds: bool| {
        let reached = code.literal(b, holds);
        parts[index] = code.implies(reached, parts[index]);
    };
    match expr {
        Expr::If(b, ..) => {
            [(1, true), (2, false)].into_iter().for_each(|(index, holds)| only_if(index, b, holds))
        }
        Expr::Logic(connective, p, _) => only_if(1, p, connective == Connective::And),
        Expr::Implies(p, _) => only_if(1, p, true),
        Expr::Quantified(_, x, _) => parts[0] = code.for_any(x, parts[0], budget)?,
        Expr::Call(own, arguments) if own == f => {
            let (zero, next) = (code.number(0), code.add_expr(Expr::Unknown(0, arguments)));
            parts.extend([
                code.binary(zero, BinaryOp::LessOrEqual, measure),
                code.binary(next, BinaryOp::Less, measure),
            ]);
        }
        _ => {}
    }
    Ok(code.all(parts))
}

struct Ranking<'a> {
    /// What must be true of the unknown variant.
    needed: ExprId,
    variables: Vec<Var>,
    tools: &'a Tools<'a>,
}

impl Ranking<'_> {
    /// Tries the distances that some `tests` compare, and then any linear expression.
    fn find(&self, code: &mut Code, tests: &[ExprId]) -> Result<ExprId, Obstacle> {
        let comparisons = tests
            .iter()
            .flat_map(|&test| code.parts([test]))
            .filter(|&e| code.free([e]).iter().all(|x| self.variables.contains(x)));
        let distance = |b: ExprId| {
            if let Expr::Binary(op, a1, a2) = code.expr(b)
                && op.is_comparison()
            {
                Polynomial::of(code, a1)?.plus(-1, &Polynomial::of(code, a2)?)
            } else {
                None
            }
        };
        let distances: Vec<Polynomial> = comparisons.filter_map(distance).take(20).collect();
        let mut guesses: IndexSet<ExprId> = IndexSet::new();
        for (offset, sign) in [(0, 1), (0, -1), (1, 1), (1, -1)] {
            guesses.extend(
                distances
                    .iter()
                    .filter_map(|p| Polynomial::constant(offset).plus(sign, p))
                    .map(|p| p.written(code)),
            );
            guesses.extend(self.variables.iter().take(20).map(|&x| code.read(x)));
        }
        if let Some(abs) = code.built_in("abs") {
            let sizes: Vec<ExprId> = distances.iter().map(|p| p.written(code)).collect();
            guesses.extend(sizes.into_iter().map(|a| code.add_expr(Expr::Call(abs, vec![a]))));
        }
        let question: Implications = (
            code.truth(),
            guesses.iter().map(|&guess| code.fill(self.needed, &self.variables, &[guess])).collect(),
        );
        let answers = prove_quickly(code, &[question], self.tools)?.concat();
        guesses
            .into_iter()
            .zip(answers)
            .find(|&(_, fits)| fits)
            .map_or_else(|| self.linear(code), |(guess, _)| Ok(guess))
    }

    /// The solver picks coefficients that suit some states, and then a state that they do not suit, and so on.
    fn linear(&self, code: &mut Code) -> Result<ExprId, Obstacle> {
        let monomials: Vec<Vec<ExprId>> =
            self.variables.iter().map(|&x| vec![code.read(x)]).chain([Vec::new()]).collect();
        // A coefficient is the difference of two numbers, neither of which is negative.
        let halves = [0, 1].map(|half| {
            Vec::from_iter(
                (0..monomials.len())
                    .map(|index| code.variable(&format!("(coefficient {index} {half})"), Owner::Proof)),
            )
        });
        let (zero, truth) = (code.number(0), code.truth());
        let (mut sums, mut size, mut suits) = ([zero; 2], zero, truth);
        for (sum, half) in sums.iter_mut().zip(&halves) {
            for (monomial, &coefficient) in monomials.iter().zip(half) {
                let n = code.read(coefficient);
                let (term, positive) = (
                    monomial.iter().fold(n, |n, &x| code.binary(n, BinaryOp::Multiply, x)),
                    code.binary(zero, BinaryOp::LessOrEqual, n),
                );
                (*sum, suits) = (code.binary(*sum, BinaryOp::Add, term), code.and(suits, positive));
                size = if monomial.is_empty() { size } else { code.binary(size, BinaryOp::Add, n) };
            }
        }
        let template = code.binary(sums[0], BinaryOp::Subtract, sums[1]);
        let general = code.fill(self.needed, &self.variables, &[template]);
        let names: BTreeSet<String> = halves.iter().flatten().map(|x| code.variables[x.0].key()).collect();
        let mut sizes = &SIZES[..];
        for _ in 0..MOST_ROUNDS {
            let Some(most) = sizes.first().map(|&most| code.number(most)) else { break };
            let (is_small, mut formulas) =
                (code.binary(size, BinaryOp::LessOrEqual, most), Formulas::new(code.settings));
            let (wanted, values) = (code.and(suits, is_small), formulas.initial_values(code));
            let goal = Reading::new(code, &mut formulas, &values).holds(wanted);
            let Some(model) = formulas.solve(goal, code, &names, self.tools)? else {
                sizes = &sizes[1..];
                continue;
            };
            let chosen =
                |x: &Var| model.state.get(&code.variables[x.0].key()).and_then(Value::as_int)?.to_i64();
            let mut terms = [1, -1]
                .into_iter()
                .zip(&halves)
                .flat_map(|(sign, half)| monomials.iter().zip(half).map(move |term| (sign, term)));
            let sum = terms.try_fold(Polynomial::default(), |sum, (sign, (monomial, x))| {
                sum.plus(sign, &Polynomial::term(monomial.clone(), chosen(x)?))
            });
            let guess = sum.ok_or(Obstacle::NoGuessFits)?.written(code);
            let needed = code.fill(self.needed, &self.variables, &[guess]);
            let Some((state, _)) = counterexample(code, truth, needed, self.tools)? else { return Ok(guess) };
            let free = code.free([self.needed]).into_iter();
            let pairs: Vec<(Var, ExprId)> =
                free.map(|x| (x, code.add_expr(Expr::Number(state[x.0].clone())))).collect();
            let there = code.substitute(general, &pairs, &mut Budget::new(self.tools.monitor))?;
            suits = code.and(suits, there);
        }
        Err(Obstacle::NoGuessFits)
    }
}
