//! The faults of a derivation that does not start from the program and the state that were asked about.

use whilst_core::{Action, Advice, Limit, State};

use crate::fault::state_text;
use crate::read::{Reader, Side};
use crate::slips::is_miscopy;
use crate::{Fault, FaultKind};

/// The fault of a derivation whose `first` configuration is not `term` and `state`.
pub(crate) fn wrong_start(
    first: &Side,
    term: &str,
    state: &State,
    reader: &Reader<'_>,
) -> Result<Option<Fault>, Limit> {
    if let Some(written) = first.term.known()
        && !reader.is_printed_as(written, term)?
    {
        let message = "this is not the program that was asked about";
        let fault = Fault::new(FaultKind::WrongStart, first.term_span, message);
        return Ok(Some(fault.expecting(term).comparing(&written.text, term)));
    }
    if let Some(written) = first.state.known()
        && let Some(difference) = reader.difference(written, state)
    {
        let message = format!("this is not the state that was asked about: {difference}");
        let fault = Fault::new(FaultKind::WrongStart, first.state_span, message);
        return Ok(Some(fault.expecting(&state_text(state))));
    }
    Ok(None)
}

/// The fault of small steps that start from a term which cannot be run.
pub(crate) fn no_program(first: &Side) -> Fault {
    let advice =
        Advice::new("if this term needs definitions, give their program with ").action(Action::Against);
    Fault::new(FaultKind::WrongStart, first.span, "steps must start from a whole program and its state")
        .advise(advice)
}

/// Whether `first` is what was asked for, but for one token of the program.
pub(crate) fn is_miscopied(first: &Side, term: &str, state: &State, reader: &Reader<'_>) -> bool {
    first.term.known().is_some_and(|written| is_miscopy(&written.text, term))
        && first.state.known().is_some_and(|written| reader.same_state(written, state))
}
