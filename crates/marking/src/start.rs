//! The faults of a derivation that starts in the wrong place.

use whilst_core::{Limit, State};

use crate::fault::state_text;
use crate::read::{Reader, Side};
use crate::{Fault, FaultKind};

/// The fault of a derivation that does not start from `term` and `state`.
pub(crate) fn wrong_start(
    first: &Side,
    term: &str,
    state: &State,
    reader: &Reader<'_>,
) -> Result<Option<Fault>, Limit> {
    if let Some(written) = first.term.known()
        && !reader.is_printed_as(written, term)?
    {
        let fault = Fault::new(
            FaultKind::WrongStart,
            first.term_span,
            "this is not the program that was asked about",
        );
        return Ok(Some(fault.expecting(term).comparing(Some(&written.text), term)));
    }
    Ok(first.state.known().and_then(|written| reader.difference(written, state)).map(|difference| {
        let message = format!("this is not the state that was asked about: {difference}");
        Fault::new(FaultKind::WrongStart, first.state_span, message).expecting(&state_text(state))
    }))
}

pub(crate) fn no_program(first: &Side) -> Fault {
    Fault::new(FaultKind::WrongStart, first.span, "steps must start from a whole program and its state")
        .help("if this term needs definitions, give their program with `--against`")
}
