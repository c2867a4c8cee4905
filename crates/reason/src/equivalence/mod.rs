//! Whether two programs do the same from every initial state.

mod agreement;
mod answer;
mod congruence;
mod mismatch;
mod question;
mod unrolling;

use std::collections::BTreeSet;

use whilst_core::{Unset, Value, nearest};
use whilst_imp::Expression;

use crate::code::{Code, Var};
use crate::search::Search;
use crate::{Attempt, Means, Tools, bisimulation};
use agreement::Agreement;
pub use answer::{Difference, Equivalence, Proof};
pub use question::{Pair, Question};

/// An output that neither program mentions. They would agree on it for no better reason than a misspelling.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("neither program has a variable `{name}`{}", meant.as_ref().map_or(String::new(), |meant| format!("; did you mean `{meant}`?")))]
pub struct UnknownOutput {
    name: String,
    meant: Option<String>,
}

/// Decides, if it can, whether two programs are equivalent.
pub fn compare(pair: Pair<'_>, question: &Question, means: &Means<'_>) -> Result<Equivalence, UnknownOutput> {
    means.lend(|tools| compare_with(pair, question, tools))
}

#[doc(hidden)]
pub fn compare_with(
    pair: Pair<'_>,
    question: &Question,
    tools: &Tools<'_>,
) -> Result<Equivalence, UnknownOutput> {
    let (programs, dialect, settings) = pair.runnable();
    let mut names: BTreeSet<String> = programs.iter().flat_map(|program| program.free_variables()).collect();
    names.remove(Expression::RESULT);
    if let Some(name) = question.outputs.iter().flatten().find(|name| !names.contains(*name)) {
        let meant = nearest(name, names.iter().map(String::as_str)).map(str::to_owned);
        return Err(UnknownOutput { name: name.clone(), meant });
    }
    let claim = Agreement { pair, question };
    let mut search = Search::new(&claim, &names, &programs, settings, tools);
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
    match bisimulation::prove(&mut code, roots, &outputs, question.small_step, tools.monitor) {
        Ok(()) => return Ok(Equivalence::Equivalent(Proof::Bisimulation)),
        Err(obstacle) => attempts.push(Attempt::Bisimulation(obstacle)),
    }
    match search.small_states() {
        Ok(difference) => return Ok(Equivalence::Different(difference)),
        Err(attempt) => attempts.push(attempt),
    }
    if roots.iter().all(|&root| code.has_loop(root)) {
        match congruence::prove(&mut code, roots, &outputs, question.small_step, tools) {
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
