//! Whether two programs do the same from every initial state.

mod congruence;
mod mismatch;
mod unrolling;

use std::collections::BTreeSet;

use whilst_core::{Bindings, Dialect, Program, Settings, Unset, Value, nearest};
use whilst_imp::{Expression, Imp, ImpProgram};

use crate::code::{Code, Var};
use crate::search::{Claim, Search};
use crate::{Attempt, Behaviour, Ending, Means, bisimulation};

/// Two texts that were read under the same settings.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub enum Pair<'a> {
    /// Statements of imp.
    Statements([&'a ImpProgram; 2]),
    /// Expressions of imp.
    Expressions([&'a Expression; 2]),
    /// Programs of any dialect, which can be run and little else.
    Programs([&'a dyn Program; 2], &'a dyn Dialect, &'a Settings),
}

/// What "the same" means.
#[derive(Clone, Debug, Default)]
pub struct Question {
    /// The variables to compare, if not all.
    pub outputs: Option<BTreeSet<String>>,
    /// Whether to compare the executions that do not terminate too: do they loop or get stuck, and in which store?
    pub small_step: bool,
}

/// An output that neither program mentions. They would agree on it for no better reason than a misspelling.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("neither program has a variable `{name}`{}", meant.as_ref().map_or(String::new(), |meant| format!("; did you mean `{meant}`?")))]
pub struct UnknownOutput {
    name: String,
    meant: Option<String>,
}

/// The answer of [`compare`].
#[derive(Clone, Debug)]
pub enum Equivalence {
    /// They are equivalent.
    Equivalent(Proof),
    /// They are not.
    Different(Box<Difference>),
    /// These methods gave no answer.
    Unknown(Vec<Attempt>),
}

/// Why two programs are equivalent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Proof {
    /// They have the same syntax tree.
    SameSyntax,
    /// They have the same control flow over uninterpreted actions and tests.
    Bisimulation,
    /// Symbolic execution gives the same formulas for their results, so no solver was needed.
    SameFormulas,
    /// The solver proved that their results are equal, and that any loops end within their unrolling.
    Smt,
    /// Their loops correspond, and the code in and between the loops was proved equivalent.
    Congruence,
}

/// A state from which two programs were seen to differ.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Difference {
    /// The initial state.
    pub state: Bindings,
    /// What each does from there, with stores cut down to the outputs.
    pub behaviours: [Behaviour; 2],
    /// An ending that only one of them has, and the index of that one.
    pub only: (usize, Ending),
}

impl<'a> Pair<'a> {
    fn imp(self) -> Option<[&'a ImpProgram; 2]> {
        match self {
            Pair::Statements(programs) => Some(programs),
            Pair::Expressions(expressions) => Some(expressions.map(Expression::program)),
            Pair::Programs(..) => None,
        }
    }

    fn runnable(self) -> ([&'a dyn Program; 2], &'a dyn Dialect, &'a Settings) {
        match self {
            Pair::Statements([a, b]) => ([a, b], &Imp, a.settings()),
            Pair::Expressions(expressions) => {
                Pair::Statements(expressions.map(Expression::program)).runnable()
            }
            Pair::Programs(programs, dialect, settings) => (programs, dialect, settings),
        }
    }
}

/// Decides, if it can, whether two programs are equivalent.
pub fn compare(pair: Pair<'_>, question: &Question, means: &Means<'_>) -> Result<Equivalence, UnknownOutput> {
    let (programs, dialect, settings) = pair.runnable();
    let mut names: BTreeSet<String> = programs.iter().flat_map(|program| program.free_variables()).collect();
    names.remove(Expression::RESULT);
    if let Some(name) = question.outputs.iter().flatten().find(|name| !names.contains(*name)) {
        let meant = nearest(name, names.iter().map(String::as_str)).map(str::to_owned);
        return Err(UnknownOutput { name: name.clone(), meant });
    }
    let claim = Agreement { pair, question };
    let mut search = Search::new(&claim, &names, &programs, settings, means);
    search.oddities.extend((settings.unset == Unset::Stuck).then_some(None));
    search
        .oddities
        .extend([true, false].map(Value::Bool).into_iter().filter(|t| dialect.can_store(t)).map(Some));

    let Some(imp) = pair.imp() else {
        return Ok(match programs.map(|program| program.tree()) {
            [Some(a), Some(b)] if a == b => Equivalence::Equivalent(Proof::SameSyntax),
            _ => search
                .small_states()
                .map_or_else(|attempt| Equivalence::Unknown(vec![attempt]), Equivalence::Different),
        });
    };
    let mut code = Code::new(*settings);
    let roots = imp.map(|program| code.add_program(program));
    let outputs: Vec<Var> = code.globals().filter(|(_, name)| claim.observes(name)).map(|(x, _)| x).collect();

    // The cheapest method comes first, and those that need a solver last.
    let mut attempts: Vec<Attempt> = Vec::new();
    match bisimulation::prove(&mut code, roots, &outputs, question.small_step, means.monitor) {
        Ok(()) => return Ok(Equivalence::Equivalent(Proof::Bisimulation)),
        Err(obstacle) => attempts.push(Attempt::Bisimulation(obstacle)),
    }
    match search.small_states() {
        Ok(difference) => return Ok(Equivalence::Different(difference)),
        Err(attempt) => attempts.push(attempt),
    }
    if roots.iter().all(|&root| code.has_loop(root)) {
        match congruence::prove(&mut code, roots, &outputs, question.small_step, means) {
            Ok(()) => return Ok(Equivalence::Equivalent(Proof::Congruence)),
            Err(obstacle) => attempts.push(Attempt::Congruence(obstacle)),
        }
    }
    Ok(unrolling::decide(&mut code, roots, &outputs, question.small_step, &mut search).unwrap_or_else(
        |attempt| {
            attempts.push(attempt);
            Equivalence::Unknown(attempts)
        },
    ))
}

/// The claim that a pair is equivalent.
struct Agreement<'a> {
    pair: Pair<'a>,
    question: &'a Question,
}

impl Agreement<'_> {
    fn observes(&self, name: &str) -> bool {
        name == Expression::RESULT
            || self.question.outputs.as_ref().is_none_or(|outputs| outputs.contains(name))
    }

    /// Leaves in the ending of one `side` only what the question is about.
    fn restrict(&self, side: usize, ending: &mut Ending) {
        if let (Ending::Terminates(value, store), Pair::Expressions(expressions)) = (&mut *ending, self.pair)
        {
            let stored = store.remove(Expression::RESULT);
            *value = stored
                .map(|n| if expressions[side].is_boolean() { Value::Bool(n != Value::ZERO) } else { n });
        }
        if let Ending::Terminates(_, store) | Ending::Stuck(store) = ending {
            store.retain(|name, _| self.observes(name));
        }
    }
}

impl Claim for Agreement<'_> {
    type Refutation = Box<Difference>;

    fn test(
        &self,
        state: &Bindings,
        observe: &mut dyn FnMut(&dyn Program) -> Behaviour,
    ) -> Option<Box<Difference>> {
        let mut behaviours = self.pair.runnable().0.map(observe);
        for (side, behaviour) in behaviours.iter_mut().enumerate() {
            behaviour.endings.iter_mut().for_each(|ending| self.restrict(side, ending));
            behaviour.endings.sort();
            behaviour.endings.dedup();
        }
        let counts = |ending: &&Ending| self.question.small_step || matches!(ending, Ending::Terminates(..));
        let only = (0..2).find_map(|side| {
            let mut endings = behaviours[side].endings.iter().filter(counts);
            endings.find(|ending| behaviours[1 - side].excludes(ending)).map(|ending| (side, ending.clone()))
        })?;
        Some(Box::new(Difference { state: state.clone(), behaviours, only }))
    }
}
