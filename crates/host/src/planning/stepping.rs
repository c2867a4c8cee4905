//! Small-step entries: which results hold a program that goes on, and which are final.

use super::arguments::Slot;
use super::form::Form;
use super::interface::Interface;
use super::purpose::{ERROR, SKIP};
use super::syntax::{self, DEEPEST_WRAPPER};
use super::views::{Place, Views, part_variable};
use crate::driver::{Case, PROGRAM, Term, View};
use crate::types::Type;

/// Ways for one result to look. More than this is no step function.
const MOST_OUTCOMES: usize = 32;

#[derive(Default)]
pub(super) struct Iteration {
    pub(super) finished: Option<Case>,
    pub(super) unfinished: Vec<Term>,
    pub(super) results: Vec<Case>,
}

/// One way for a result to look.
#[derive(Clone)]
struct Outcome {
    /// It has a wildcard for each leaf.
    pattern: Term,
    leaves: Vec<Type>,
    /// Its innermost constructor.
    label: Option<String>,
}

pub(super) fn holds_program(interface: &Interface, result: &Type, program: &Type) -> bool {
    syntax::contents(interface, result).has_syntax && interface.holds(result, program)
}

/// `state` is what is shown of the slots, when a final result has nothing of its own to show.
pub(super) fn iteration(
    interface: &Interface,
    (program, result): (&Type, &Type),
    slots: &[Slot],
    state: &[(Term, View)],
    views: &mut Views,
) -> Result<Iteration, String> {
    let skip = skip(interface, program);
    let mut iteration = Iteration::default();
    let mut ends_by_itself = false;
    for outcome in outcomes(interface, result, program, DEEPEST_WRAPPER)? {
        if outcome.leaves.iter().any(|leaf| leaf.same(program)) {
            iteration.unfinished.push(next_configuration(&outcome, program, slots)?);
            continue;
        }
        let has_store = outcome.leaves.iter().any(|leaf| syntax::contents(interface, leaf).has_state);
        let is_either = outcome.label.as_deref() == Some("Left");
        let is_error =
            outcome.label.as_ref().is_some_and(|name| ERROR.is_in(name)) && !(is_either && has_store);
        let is_nothing =
            outcome.leaves.is_empty() && matches!(outcome.label.as_deref(), Some("None" | "Nothing"));
        let variables: Vec<Term> = (0..outcome.leaves.len()).map(part_variable).collect();
        let place = if is_error { Place::IN_ERROR } else { Place::default() };
        let shown = outcome.leaves.iter().map(|leaf| views.view(leaf, place));
        let mut case = Case {
            parts: variables.iter().cloned().zip(shown).collect(),
            pattern: bind(&outcome.pattern, &mut variables.into_iter()),
            label: outcome.label.filter(|_| is_error || ends_by_itself),
        };
        if is_nothing && skip.is_some() {
            case.label = Some("Stuck".to_owned());
        } else if !is_error {
            ends_by_itself = true;
            if case.parts.is_empty() {
                case.parts = state.to_vec();
            }
        }
        iteration.results.push(case);
    }
    if !ends_by_itself {
        let pattern = skip.ok_or("its result holds a program, and nothing says which programs are final")?;
        iteration.finished = Some(Case { pattern, label: None, parts: state.to_vec() });
    }
    Ok(iteration)
}

/// The program that does nothing.
fn skip(interface: &Interface, program: &Type) -> Option<Term> {
    match interface.form(program) {
        Form::List(_) => Some(Term::EmptyList),
        Form::Data(data) => {
            let mut given = data.alternatives.into_iter().filter(|each| !each.head.is_added);
            let skip = given.find(|each| each.parts.is_empty() && SKIP.ends(&each.head.name))?;
            Some(Term::Construct(skip.head, Vec::new()))
        }
        _ => None,
    }
}

/// The pattern that puts each leaf in the slot of its type.
fn next_configuration(outcome: &Outcome, program: &Type, slots: &[Slot]) -> Result<Term, String> {
    let mut free = vec![(PROGRAM, program)];
    free.extend(slots.iter().map(|slot| (slot.name.as_str(), &slot.holds)));
    let mut variables = Vec::new();
    for leaf in &outcome.leaves {
        let Some(at) = free.iter().position(|(_, holds)| holds.same(leaf)) else {
            return Err(format!("each of its steps gives a `{leaf}` that the next step does not take"));
        };
        variables.push(Term::variable(free.remove(at).0));
    }
    Ok(bind(&outcome.pattern, &mut variables.into_iter()))
}

fn bind(pattern: &Term, variables: &mut impl Iterator<Item = Term>) -> Term {
    let mut bind_all = |parts: &[Term]| parts.iter().map(|part| bind(part, variables)).collect();
    match pattern {
        Term::Tuple(parts) => Term::Tuple(bind_all(parts)),
        Term::Construct(head, parts) => Term::Construct(head.clone(), bind_all(parts)),
        _ => variables.next().unwrap_or(Term::Wildcard),
    }
}

/// Takes apart tuples, and the constructors around the program.
fn outcomes(
    interface: &Interface,
    subject: &Type,
    program: &Type,
    depth: usize,
) -> Result<Vec<Outcome>, String> {
    let unclear = || "its result holds programs, but not as one next configuration".to_owned();
    let depth = depth.checked_sub(1).ok_or_else(unclear)?;
    let form = interface.form(subject);
    if subject.same(program)
        || !(matches!(form, Form::Tuple(_)) || holds_program(interface, subject, program))
    {
        return Ok(vec![Outcome { pattern: Term::Wildcard, leaves: vec![subject.clone()], label: None }]);
    }
    let alternatives = match form {
        Form::Tuple(parts) => vec![(None, parts)],
        Form::Data(data) if !data.is_changed => {
            data.alternatives.into_iter().map(|each| (Some(each.head), each.parts)).collect()
        }
        _ => return Err(unclear()),
    };
    let mut all = Vec::new();
    for (head, parts) in alternatives {
        let mut combinations: Vec<Vec<Outcome>> = vec![Vec::new()];
        for part in &parts {
            let choices = outcomes(interface, part, program, depth)?;
            let extend = |chosen: &Vec<Outcome>| -> Vec<_> {
                choices.iter().map(|choice| [chosen.clone(), vec![choice.clone()]].concat()).collect()
            };
            combinations = combinations.iter().flat_map(extend).collect();
            if all.len() + combinations.len() > MOST_OUTCOMES {
                return Err(unclear());
            }
        }
        for chosen in combinations {
            let patterns = chosen.iter().map(|part| part.pattern.clone()).collect();
            let inner_label = chosen.iter().find_map(|part| part.label.clone());
            all.push(Outcome {
                pattern: match &head {
                    Some(head) => Term::Construct(head.clone(), patterns),
                    None => Term::Tuple(patterns),
                },
                leaves: chosen.into_iter().flat_map(|part| part.leaves).collect(),
                label: inner_label.or(head.as_ref().map(|head| head.name.clone())),
            });
        }
    }
    Ok(all)
}
