//! The tree that proves a valid triple.
//!
//! The textbook's rule for a loop keeps nothing but the invariant. So if the outline's invariants are not enough for a
//! tree, each is joined with its loop's frame.

use rustc_hash::FxHashMap;

use super::builder::{Builder, Step};
use super::writing;
use crate::code::{Code, Expr, ExprId, HoareTriple, Owner, Quantifier, StmtId};
use crate::conditions::follows;
use crate::outline::{Frames, Mode, Plan};
use crate::{Obstacle, Text, Tools};

/// Each line repeats a part of the program, so the tree grows with the square of this.
const MOST_STATEMENTS: usize = 300;

/// A proof by the rules of Hoare logic.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ProofTree {
    /// The definitions of the triple's own functions.
    pub functions: Vec<Text>,
    /// Each formula comes before its premises, which are one level deeper.
    pub lines: Vec<ProofLine>,
}

/// One formula of a tree.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ProofLine {
    /// How many inferences there are between it and the conclusion.
    pub depth: usize,
    /// A triple or an implication.
    pub formula: Text,
    /// The rule that gives a triple.
    pub rule: Option<&'static str>,
}

/// How much of a loop's frame goes into its invariant.
#[derive(Clone, Copy)]
enum Facts {
    None,
    /// Those that speak of no earlier value of a variable.
    Present,
    All,
}

impl ProofTree {
    /// The tree for a triple whose outline, by this `plan`, is right.
    pub(crate) fn of(
        code: &mut Code,
        triple: HoareTriple,
        plan: &Plan,
        tools: &Tools<'_>,
    ) -> Result<ProofTree, Obstacle> {
        if plan.mode != Mode::Partial {
            return Err(Obstacle::Unsupported("total correctness"));
        }
        if code.variables.iter().any(|variable| variable.location().is_some()) {
            return Err(Obstacle::Unsupported("blocks"));
        }
        if written_length(code, triple.program) > MOST_STATEMENTS {
            return Err(Obstacle::TooLarge);
        }

        let frames = Frames::of(code, triple, plan, tools.monitor)?;
        for facts in [Facts::None, Facts::Present, Facts::All] {
            let invariants = invariants(code, triple.program, plan, &frames, facts);
            let mut builder = Builder { code, invariants, monitor: tools.monitor, steps: Vec::new() };
            let root = builder.between(triple.pre, triple.program, triple.post)?.step;
            let steps = builder.steps;
            let is_right = steps.iter().all(|step| match *step {
                Step::Implication { given, needed } => follows(code, given, needed, tools),
                Step::Inference { .. } => true,
            });
            if is_right {
                return Ok(ProofTree { functions: functions(code)?, lines: lines(code, &steps, root)? });
            }
        }
        Err(Obstacle::StepNotProved)
    }
}

/// How many statements there are, as far as the limit. One that occurs twice counts twice.
fn written_length(code: &Code, program: StmtId) -> usize {
    let mut length = 0;
    let mut pending = vec![program];
    while length <= MOST_STATEMENTS
        && let Some(id) = pending.pop()
    {
        length += 1;
        pending.extend(code.stmt(id).children());
    }
    length
}

fn invariants(
    code: &mut Code,
    program: StmtId,
    plan: &Plan,
    frames: &Frames,
    facts: Facts,
) -> FxHashMap<StmtId, ExprId> {
    let mut invariants = FxHashMap::default();
    for (id, the_loop) in code.loops(program) {
        let earlier_values = |code: &Code, p: ExprId| {
            Vec::from_iter(
                code.free_variables([p]).into_iter().filter(|x| code.variables[x.0].owner == Owner::Proof),
            )
        };
        let mut kept = frames.of_loop(id).to_vec();
        match facts {
            Facts::None => kept.clear(),
            Facts::Present => kept.retain(|&fact| earlier_values(code, fact).is_empty()),
            Facts::All => {}
        }
        let mut frame = code.conjunction(kept);
        for x in earlier_values(code, frame) {
            frame = code.add_expr(Expr::Quantified(Quantifier::Some, x, frame));
        }
        let invariant = plan.invariant(id, the_loop).unwrap_or_else(|| code.truth());
        invariants.insert(id, code.and(invariant, frame));
    }
    invariants
}

fn lines(code: &mut Code, steps: &[Step], root: usize) -> Result<Vec<ProofLine>, Obstacle> {
    let mut lines = Vec::new();
    let mut pending = vec![(root, 0)];
    while let Some((step, depth)) = pending.pop() {
        lines.push(match &steps[step] {
            &Step::Implication { given, needed } => {
                let implication = code.add_expr(Expr::Implies(given, needed));
                ProofLine { depth, formula: Text::whole(code, implication)?, rule: None }
            }
            Step::Inference { conclusion, rule, premises } => {
                pending.extend(premises.iter().rev().map(|&premise| (premise, depth + 1)));
                ProofLine { depth, formula: writing::triple(code, *conclusion)?, rule: Some(rule.name()) }
            }
        });
    }
    Ok(lines)
}

fn functions(code: &mut Code) -> Result<Vec<Text>, Obstacle> {
    let mut definitions = Vec::new();
    for (id, function) in code.functions.clone().into_iter().enumerate() {
        if !function.is_built_in {
            // The arena does not keep the names of parameters.
            let mut parameters = Vec::new();
            let mut body = function.body;
            for (number, &x) in (1..).zip(&function.parameters) {
                let named = code.variable(&format!("k{number}"), Owner::Proof);
                let [old, new] = [x, named].map(|variable| code.value_of(variable));
                body = code.replace(body, old, new);
                parameters.push(new);
            }
            let call = code.add_expr(Expr::Call(id, parameters));
            let heading = Text::default().keyword("function").space().then(Text::whole(code, call)?);
            definitions.push(heading.infix("=").then(Text::whole(code, body)?));
        }
    }
    Ok(definitions)
}
