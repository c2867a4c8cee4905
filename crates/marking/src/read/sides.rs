//! One side of an arrow, split into its term and its state.

use whilst_core::{Limit, State};

use super::parts::{Part, Side};
use super::reader::Reader;
use super::text::Text;
use crate::{Fault, FaultKind};

impl Reader<'_> {
    /// `<S, s>`, `(S, s)`, `S, s`, a state or a value.
    pub(super) fn side(&self, whole: Text<'_>, gives_value: bool) -> Result<Side, Limit> {
        let span = whole.span();
        let unknown = Side::new(span, Part::Unknown, Part::Unknown);
        if whole.text == "?" || whole.is_empty() {
            return self.hole::<()>(span, "this side").map(|_| unknown);
        }
        if !self.is_balanced(whole) {
            return Ok(unknown);
        }
        if !self.problem.language.notation.stores {
            return Ok(Side::new(
                span,
                Part::of(self.term(whole, gives_value)?),
                Part::Known(State::default()),
            ));
        }
        let in_angles =
            whole.strip_prefix(&["<", "⟨", "〈"]).and_then(|rest| rest.strip_suffix(&[">", "⟩", "〉"]));
        let in_parentheses = || {
            whole
                .bracketed('(')
                .filter(|&(inner, rest)| rest.is_empty() && !self.lists_entries(inner))
                .map(|(inner, _)| inner)
        };
        let text = in_angles.or_else(in_parentheses).unwrap_or(whole);
        Ok(match text.outside().filter(|&offset| text.text[offset..].starts_with(',')).last() {
            Some(comma) => {
                let (term, state) = (text.before(comma).trim(), text.after(comma + 1).trim());
                if term.text.starts_with(['<', '⟨']) {
                    let fault =
                        Fault::new(FaultKind::Syntax, span.after(), "a `>` must close this configuration");
                    return self.fail::<()>(fault).map(|_| unknown);
                }
                let side =
                    Side::new(span, Part::of(self.term(term, gives_value)?), Part::of(self.state(state)?));
                Side { term_span: term.span(), state_span: state.span(), ..side }
            }
            None if in_angles.is_some() && !self.is_lone_state(text) => {
                let message = "a `,` must stand between the term and the state";
                self.fail::<()>(Fault::new(FaultKind::Syntax, span, message)).map(|_| unknown)?
            }
            None if self.is_lone_state(text) => Side::new(span, Part::Absent, Part::of(self.state(text)?)),
            None => Side::new(span, Part::of(self.term(text, gives_value)?), Part::Absent),
        })
    }
}
