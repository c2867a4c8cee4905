//! Whether the implications of an outline hold, and a state that shows it if one does not.

use std::collections::BTreeSet;

use whilst_core::{Bindings, Span};

use crate::code::{Code, Expr, ExprId, Var};
use crate::concrete::{Evaluator, Numbers, Sampler};
use crate::outline::{Frames, Obligation};
use crate::smt::{Formulas, Implications, Reading, fewest, prove_quickly};
use crate::{Obstacle, Purpose, Step, Text, Tools};

/// How large the numbers are in each round of the search for a small state, and how many states a round has.
const REACHES: [i64; 6] = [0, 1, 2, 4, 8, 30];
const STATES: usize = 60;
const MOST_WORK: usize = 1_000_000;

/// How far recursive functions are unfolded, in turn.
const DEPTHS: [usize; 3] = [1, 3, 24];

/// A verification condition.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Condition {
    /// What it is for.
    pub purpose: Purpose,
    /// Which part of that it is.
    pub step: Step,
    /// The assertion between statements that it leads to, if there is one.
    pub target: Option<Span>,
    /// The implication.
    pub formula: Text,
    /// What else its proof needs: facts from before a loop, about what the loop does not assign.
    pub frame: Option<Text>,
    /// Whether it holds in every state.
    pub status: Status,
}

impl Condition {
    /// What it claims, in words. `position` gives the line and column of a place.
    #[doc(hidden)]
    pub fn claim(&self, position: &dyn Fn(Span) -> (usize, usize)) -> String {
        let at = |place: Span| format!("the assertion at {}:{}", position(place).0, position(place).1);
        let (line, source) = match (self.step, self.purpose) {
            (Step::From(place), _) => (0, at(place)),
            (_, Purpose::Start) => (0, "the precondition".to_owned()),
            (_, Purpose::Preservation(place)) => {
                (position(place).0, format!("the start of the loop's body on line {}", position(place).0))
            }
            (_, Purpose::Exit(place)) => {
                (position(place).0, format!("the end of the loop on line {}", position(place).0))
            }
        };
        match (self.step, self.purpose, self.target) {
            (_, _, Some(target)) => format!("{source} leads to {}", at(target)),
            (Step::From(_), ..) => format!("{source} is strong enough for what follows"),
            (Step::Test, ..) => format!("the test of the loop on line {line} has a value"),
            (Step::Bounded, ..) => {
                format!("the variant on line {line} is not negative when the loop goes round")
            }
            (Step::Decreases, ..) => format!("the variant on line {line} gets smaller each time round"),
            (Step::NoVariant, ..) => {
                format!("the loop on line {line}, which has no variant, never goes round")
            }
            (_, Purpose::Start, _) => "the precondition is strong enough".to_owned(),
            (_, Purpose::Preservation(_), _) => format!("the loop on line {line} keeps its invariant"),
            (_, Purpose::Exit(_), _) => {
                format!("the invariant on line {line} is strong enough for what follows")
            }
        }
    }
}

/// Whether a condition holds in every state.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Status {
    /// It does.
    Holds,
    /// In this state its left side is true and its right side is false.
    Fails(Bindings),
    /// In this state its left side is true and its right side divides by zero.
    Undefined(Bindings),
    /// It is not known.
    Undecided(Obstacle),
}

pub(crate) fn check(
    code: &mut Code,
    obligations: &[Obligation],
    frames: &Frames,
    tools: &Tools<'_>,
) -> Vec<Condition> {
    let opened = |code: &mut Code, given: ExprId, needed: ExprId| {
        (code.opened(given, false), vec![code.opened(needed, true)])
    };
    let mut questions: Vec<Implications> = Vec::new();
    for obligation in obligations {
        let framed = code.all(frames.at(obligation).iter().copied().chain([obligation.given]));
        questions
            .extend([obligation.given, framed].map(|given| opened(code, given, obligation.needed.assertion)));
    }
    questions.iter_mut().enumerate().for_each(|(index, (_, needed))| {
        needed.retain(|_| index % 2 == 0 || !frames.at(&obligations[index / 2]).is_empty())
    });
    let answers = prove_quickly(code, &questions, tools).unwrap_or_default();
    let is_proved = |index: usize| answers.get(index).is_some_and(|answer| answer == &[true]);

    let check_one = |(index, obligation): (usize, &Obligation)| {
        let (given, needed, facts) = (obligation.given, obligation.needed.assertion, frames.at(obligation));
        let (mut status, mut frame) = (Status::Holds, None);
        if !is_proved(2 * index) && !is_proved(2 * index + 1) {
            status = decide(code, &[], given, needed, tools);
        }
        if !is_proved(2 * index) && (is_proved(2 * index + 1) || status != Status::Holds) && !facts.is_empty()
        {
            if !is_proved(2 * index + 1) {
                status = decide(code, facts, given, needed, tools);
            }
            let needs = |code: &mut Code, some: &[ExprId]| {
                let given = code.all(some.iter().copied().chain([given]));
                vec![(given, vec![needed])]
            };
            if status == Status::Holds {
                let used = fewest(code, facts, needs, tools).ok().flatten().unwrap_or_else(|| facts.to_vec());
                let all = (!used.is_empty()).then(|| code.all(used));
                frame = all.map(|all| Text::default().expr(code, all));
            }
        }
        let implication = code.add_expr(Expr::Implies(given, needed));
        let (formula, target) = (Text::default().expr(code, implication), obligation.needed.target);
        Condition { purpose: obligation.purpose, step: obligation.step, target, formula, frame, status }
    };
    obligations.iter().enumerate().map(check_one).collect()
}

/// Whether `needed` holds wherever `given` and the `frame` do.
pub(crate) fn decide(
    code: &mut Code,
    frame: &[ExprId],
    given: ExprId,
    needed: ExprId,
    tools: &Tools<'_>,
) -> Status {
    let (shown, known) = (code.free([given, needed]), code.all(frame.iter().copied().chain([given])));
    match counterexample(code, known, needed, tools) {
        Ok(None) => Status::Holds,
        Ok(Some((state, true))) => Status::Fails(code.store(&state, shown)),
        Ok(Some((state, false))) => Status::Undefined(code.store(&state, shown)),
        Err(obstacle) => Status::Undecided(obstacle),
    }
}

/// Whether `needed` is proved to hold wherever `given` does.
pub(crate) fn follows(code: &mut Code, given: ExprId, needed: ExprId, tools: &Tools<'_>) -> bool {
    counterexample(code, given, needed, tools) == Ok(None)
}

/// A state in which `given` holds and `needed` does not, and whether `needed` has a value there. None if there is none.
pub(crate) fn counterexample(
    code: &mut Code,
    given: ExprId,
    needed: ExprId,
    tools: &Tools<'_>,
) -> Result<Option<(Numbers, bool)>, Obstacle> {
    let premises = code.conjuncts(given);
    if code.conjuncts(needed).iter().all(|part| premises.contains(part)) {
        return Ok(None);
    }
    let (given, needed) = (code.opened(given, false), code.opened(needed, true));
    let (code, variables): (&Code, Vec<Var>) = (code, code.free([given, needed]).into_iter().collect());
    let refuted = |mut state: Numbers, evaluator: &mut Evaluator<'_>| {
        let value = evaluator.truth(given, &mut state)?.then(|| evaluator.truth(needed, &mut state))?;
        (value == Some(false) || (value.is_none() && !evaluator.gave_up)).then_some((state, value.is_some()))
    };

    let (mut sampler, mut evaluator) = (Sampler::new(code, [given, needed]), Evaluator::new(code));
    for reach in
        REACHES.into_iter().flat_map(|reach| std::iter::repeat_n(reach, if reach == 0 { 1 } else { STATES }))
    {
        tools.monitor.check().map_err(Obstacle::Stopped)?;
        if evaluator.work > MOST_WORK {
            break;
        }
        let state = sampler.state(code, &variables, &premises, reach, &mut evaluator);
        if let Some(found) = refuted(state, &mut evaluator) {
            return Ok(Some(found));
        }
    }

    let mut formulas = Formulas::new(code.settings);
    let values = formulas.initial_values(code);
    let mut reading = Reading::new(code, &mut formulas, &values);
    let (left, right) = (reading.holds(given), reading.holds(needed));
    let broken = formulas.but_not(left, right);
    let names: BTreeSet<String> = variables.iter().map(|x| code.variables[x.0].key()).collect();
    for depth in DEPTHS.into_iter().take(if formulas.has_calls(broken, code) { DEPTHS.len() } else { 1 }) {
        let Some(model) = formulas.solve_unfolding(broken, depth, code, &names, tools)? else {
            return Ok(None);
        };
        if let Some(found) = refuted(code.numbers(&model.state), &mut evaluator) {
            return Ok(Some(found));
        }
    }
    Err(Obstacle::Unconfirmed)
}
