//! States: `{x -> 1}`, `s0`, `s0[x -> 2]`, `s1 \ x@1`.

use std::rc::Rc;

use whilst_core::{Bindings, INPUT, Limit, OUTPUT, State, Value, deep, is_stream};
use whilst_syntax::{is_name, spelling};

use super::reader::Reader;
use crate::fault::{clipped, state_text};
use crate::grammar::states::{self, Base, Change, WrittenState, read_value};
use crate::grammar::text::Text;
use crate::{Fault, FaultKind};

impl Reader<'_> {
    /// A state, perhaps in several spellings with `=` between them.
    pub(super) fn state(&self, text: Text<'_>) -> Result<Option<State>, Limit> {
        let mut first: Option<State> = None;
        for spelling in text.split('=') {
            let Some(state) = self.changed_state(spelling)? else { return Ok(None) };
            let first = first.get_or_insert_with(|| Rc::clone(&state));
            if let Some(difference) = self.difference(&state, first) {
                let message = format!("the two sides of `=` differ: {difference}");
                return self.fail(
                    Fault::new(FaultKind::WrongState, spelling.span(), message).expecting(&state_text(first)),
                );
            }
        }
        Ok(first)
    }

    pub(super) fn changed_state(&self, text: Text<'_>) -> Result<Option<State>, Limit> {
        let Some(written) = WrittenState::of(text) else { return self.not_a_state(text) };
        let base = match written.base {
            Base::Hole => self.hole(text.before(1).span(), "this state")?,
            Base::Entries(entries) => self.updated(State::default(), entries, false)?,
            Base::Name(name) => self.named(name, &self.named_states, |body| self.state(body))?,
            Base::Nested(inner) => {
                // Each level is scanned again, so it is paid for again.
                self.spend(inner.text.len())?;
                deep(|| self.changed_state(inner))?
            }
        };
        let Some(mut state) = base else { return Ok(None) };
        if !written.changes.is_empty() {
            self.spend(state.iter().map(|(name, value)| name.len() + 1 + size_in_text(value)).sum())?;
        }
        for change in written.changes {
            match change {
                Change::Update(entries) => match self.updated(state, entries, true)? {
                    Some(updated) => state = updated,
                    None => return Ok(None),
                },
                Change::Removal(variable) => drop(Rc::make_mut(&mut state).remove(&*spelling(variable.text))),
            }
        }
        if written.rest.is_empty() { Ok(Some(state)) } else { self.not_a_state(written.rest) }
    }

    fn not_a_state(&self, text: Text<'_>) -> Result<Option<State>, Limit> {
        let fault = Fault::new(FaultKind::Syntax, text.span(), "this cannot be read as a state");
        self.fail(fault.help(match text.word().0.text {
            "if" | "as" => "a remark comes after the rule's name, as in `[if_tt] since x = 0`, or after `#`",
            _ => "a state is `{x -> 1, y -> 2}`, a name, or a state with a change, as in `s0[x -> 3]`",
        }))
    }

    /// Applies `x -> 1, y -> 2`, or Winskel's `1/x`.
    fn updated(
        &self,
        mut state: State,
        entries: Text<'_>,
        may_replace: bool,
    ) -> Result<Option<State>, Limit> {
        for entry in entries.split(',').into_iter().filter(|entry| !entry.is_empty()) {
            let syntax = |message: String| self.fail(Fault::new(FaultKind::Syntax, entry.span(), message));
            if let Some(offset) = entry.find(&["?"]) {
                return self.hole(entry.after(offset).before(1).span(), "this value");
            }
            let Some((variable, value)) = states::entry(entry) else {
                return syntax("expected a variable and its value, as in `x -> 1`".to_owned());
            };
            if is_stream(variable.text) {
                let is_output = |value: &Value| matches!(value, Value::Text(_));
                match Value::parse_sequence(value.text)
                    .filter(|value| is_output(value) == (variable.text == OUTPUT))
                {
                    Some(value) => Rc::make_mut(&mut state).insert(variable.text.to_owned(), value),
                    None => {
                        return syntax(format!(
                            "write the input as `{INPUT} -> [1, 2]`, and the output as `{OUTPUT} -> \"3\\n\"`"
                        ));
                    }
                };
                continue;
            }
            let literal = read_value(value.text).or_else(|| self.read_other_value(value.text));
            let Some(value) = literal.map_or_else(|| self.value_of(value, None), |value| Ok(Some(value)))?
            else {
                return syntax(format!("`{}` is not a value: work it out to a number", clipped(value.text)));
            };
            let entry = Bindings::from([(spelling(variable.text).into_owned(), value)]);
            if let (true, Err(error)) = (self.has_inputs(), self.problem.language.check_inputs(&entry)) {
                return syntax(error.to_string());
            }
            if !may_replace && entry.keys().any(|name| state.contains_key(name)) {
                return syntax(format!("this state lists `{}` twice", clipped(variable.text)));
            }
            Rc::make_mut(&mut state).extend(entry);
        }
        Ok(Some(state))
    }

    /// Whether programs take inputs. If not, a state holds whatever calls put there.
    fn has_inputs(&self) -> bool {
        self.problem.language.dialect.can_store(&Value::ZERO)
    }

    fn read_other_value(&self, text: &str) -> Option<Value> {
        let value = if text == "null" { Value::Null } else { Value::Function(text.to_owned().into()) };
        (is_name(text) && !self.has_inputs()).then_some(value)
    }

    /// The first way in which `found` is not the `wanted` state, in words.
    pub(crate) fn difference(&self, found: &Bindings, wanted: &Bindings) -> Option<String> {
        wanted.keys().chain(found.keys()).find_map(|name| {
            let unlisted = self.problem.unlisted_value(name);
            let (unlisted, has, needs) = (unlisted.as_ref(), found.get(name), wanted.get(name));
            (has.or(unlisted) != needs.or(unlisted)).then(|| match (has, needs.or(unlisted)) {
                (Some(has), Some(needs)) => {
                    format!("`{name}` should be {}, not {}", needs.brief(), has.brief())
                }
                (None, Some(needs)) => format!("`{name}` should be {}, and is missing", needs.brief()),
                (_, None) => format!("`{name}` should have no value"),
            })
        })
    }

    pub(crate) fn same_state(&self, one: &Bindings, other: &Bindings) -> bool {
        one == other || self.difference(one, other).is_none()
    }
}

/// What copying a value costs, counted in bytes of a term.
fn size_in_text(value: &Value) -> usize {
    value.as_int().map_or(0, |int| int.bits() as usize / 512)
}
