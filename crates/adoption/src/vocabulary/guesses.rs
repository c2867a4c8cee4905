//! Which forms could have which roles, going by their holes alone.

use whilst_core::signature::Kind;

use super::probes::{Part, has_usual_name, parts};
use super::roles::{Declaration, Role, Vocabulary};
use crate::grammar::{FormId, Grammar, Hole};

/// Each way to give free forms those of the roles that `start` lacks. Those with the usual names come first.
pub(super) fn guesses(grammar: &Grammar, start: &Vocabulary, kinds: &[Kind]) -> Vec<Vocabulary> {
    let mut guesses = vec![start.clone()];
    for &kind in kinds.iter().filter(|&&kind| !start.has(kind)) {
        let mut forms = grammar.constructs();
        // Variables may be declared at the head of the whole program.
        if kind == Kind::Var && grammar.is_wrapper[grammar.root] {
            forms.extend(grammar.forms_of(grammar.root));
        }
        let mut longer = Vec::new();
        for guess in &guesses {
            for &form in forms.iter().filter(|&&form| guess.kind_of(form).is_none()) {
                let orders = orders(grammar, kind, guess.declaration, &grammar.forms[form].holes);
                longer.extend(orders.into_iter().map(|holes| guess.with(Role { kind, form, holes })));
            }
        }
        guesses = longer;
    }
    let is_unusual = |role: &&Role| !has_usual_name(role.kind, &grammar.forms[role.form].name);
    guesses.sort_by_cached_key(|guess| guess.roles.iter().filter(is_unusual).count());
    guesses
}

/// The forms that have the name and the parts of a statement of the textbook, where nothing was found to behave as that.
pub(crate) fn lookalikes(grammar: &Grammar, found: &Vocabulary) -> Vec<(FormId, Kind)> {
    let mut lookalikes = Vec::new();
    for kind in [Kind::Assign, Kind::Seq, Kind::While].into_iter().filter(|&kind| !found.has(kind)) {
        let best = guesses(grammar, found, &[kind]).into_iter().next();
        let form = best.and_then(|guess| Some(guess.role(kind)?.form));
        if let Some(form) = form.filter(|&form| has_usual_name(kind, &grammar.forms[form].name)) {
            lookalikes.push((form, kind));
        }
    }
    lookalikes
}

/// The ways in which a form's holes could be the parts of a construct.
fn orders(
    grammar: &Grammar,
    kind: Kind,
    declaration: Option<Declaration>,
    holes: &[Hole],
) -> Vec<Vec<usize>> {
    let candidates: &[&[usize]] = match (kind, holes) {
        (Kind::Seq, [Hole::List(_)]) => return vec![vec![0]],
        // What is printed may have a label.
        (Kind::Print, [label, Hole::Phrase(_)]) if label.is_name() => return vec![vec![1]],
        (Kind::Assign | Kind::While | Kind::Repeat, _) => &[&[0, 1], &[1, 0]],
        (Kind::If, _) => &[&[0, 1, 2], &[1, 0, 2], &[2, 0, 1]],
        _ => &[&[], &[0], &[0, 1], &[0, 1, 2]],
    };
    let wanted = parts(kind, declaration);
    let suits = |part: Part, hole: Hole| match (part, hole) {
        (Part::Numeral, _) => hole == Hole::Number,
        (Part::Name, Hole::Phrase(sort)) => grammar.form_of_a_bare_name(sort).is_some(),
        (Part::Name, Hole::List(sort)) => kind == Kind::Var && grammar.is_wrapper[sort],
        (Part::Name, _) => hole.is_name(),
        (Part::Phrase, _) => hole.sort().is_some(),
    };
    let fits = |order: &[usize]| {
        order.len() == wanted.len()
            && holes.len() == wanted.len()
            && wanted.iter().zip(order).all(|(&part, &index)| suits(part, holes[index]))
    };
    candidates.iter().filter(|order| fits(order)).map(|order| order.to_vec()).collect()
}
