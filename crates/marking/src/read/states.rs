//! States: `{x -> 1}`, `s0`, `s0[x -> 2]`, `s1 \ x@1`.

use std::rc::Rc;

use whilst_core::{Bindings, Limit, State, Value, deep};
use whilst_syntax::{is_name, spelling};

use super::text::Text;
use super::{Reader, plain_name};
use crate::fault::{clipped, state_text};
use crate::{Fault, FaultKind};

/// The ways to write "has the value", each before any that it starts with.
const MAPS_TO: &[&str] = &["|->", "->", "↦", "→", "⟼", ":=", "=>", "=", ":"];

impl Reader<'_> {
    /// Whether a text has the shape of a state, and not of a term.
    pub(super) fn is_state(&self, text: Text<'_>) -> bool {
        // A definition is asked about at each use. One that leads back to itself fails as a state.
        if let Some(&known) = self.shapes.borrow().get(&text.span()) {
            return known;
        }
        self.shapes.borrow_mut().insert(text.span(), true);
        let head = text.after(text.text.len() - text.text.trim_start_matches(['(', ' ']).len());
        let (word, rest) = head.word();
        let is_alone = rest.text.trim_start_matches(')').is_empty() || rest.text.starts_with('=');
        let is_state = match self.definitions.get(&plain_name(word.text)) {
            _ if !self.problem.language.notation.stores => false,
            _ if word.is_empty() => is_literal(head),
            // `(x = 1)` alone is a condition.
            _ if text
                .bracketed('(')
                .is_some_and(|(inner, _)| inner.text.contains(',') && self.lists_entries(inner)) =>
            {
                true
            }
            Some(&body) if is_alone => deep(|| self.is_state(body)),
            _ => rest.text.starts_with(['[', '\\', '∖']) && rest.strip_prefix(&["[]", "\\/"]).is_none(),
        };
        self.shapes.borrow_mut().insert(text.span(), is_state);
        is_state
    }

    /// Whether a side without a comma is a state. No result is a variable, so a name there is meant as one.
    pub(super) fn is_lone_state(&self, text: Text<'_>) -> bool {
        let is_open = self.definitions.get(&plain_name(text.text)).is_none_or(|body| body.text == "?");
        let is_word = text.word().1.is_empty() && text.text.starts_with(char::is_alphabetic);
        let meaning = self.definitions.get(&plain_name(text.text)).copied().unwrap_or(text);
        let is_in_parentheses = meaning.bracketed('(').is_some_and(|(inner, _)| self.lists_entries(inner));
        self.is_state(text)
            || is_in_parentheses
            || (is_open && is_word && read_value(text.text).is_none() && text.text != "skip")
    }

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

    fn changed_state(&self, text: Text<'_>) -> Result<Option<State>, Limit> {
        let (word, after_word) = text.word();
        let (state, mut rest) = if text.text.starts_with('?') {
            return self.hole(text.before(1).span(), "this state");
        } else if let Some((inner, rest)) = text.bracketed('(') {
            // Each level is scanned again, so it is paid for again.
            self.spend(inner.text.len())?;
            match self.lists_entries(inner) {
                true => (self.updated(State::default(), inner, false)?, rest),
                false => (deep(|| self.changed_state(inner))?, rest),
            }
        } else if let Some((entries, rest)) = text.opened('{').or_else(|| text.opened('[')) {
            (self.updated(State::default(), entries, false)?, rest)
        } else if let Some(rest) = text.strip_prefix(&["∅"]) {
            (Some(State::default()), rest)
        } else if word.text.starts_with(char::is_alphabetic) {
            (self.named(word, &self.named_states, |body| self.state(body))?, after_word)
        } else {
            return self.not_a_state(text);
        };
        let Some(mut state) = state else { return Ok(None) };
        if !rest.is_empty() {
            self.spend(state.iter().map(|(name, value)| name.len() + 1 + size_in_text(value)).sum())?;
        }
        while !rest.is_empty() {
            if let Some((entries, after)) = rest.opened('[') {
                let Some(updated) = self.updated(state, entries, true)? else { return Ok(None) };
                (state, rest) = (updated, after);
            } else if let Some((variable, after)) = rest.strip_prefix(&["\\", "∖"]).map(Text::word)
                && !variable.is_empty()
            {
                Rc::make_mut(&mut state).remove(&*spelling(variable.text));
                rest = after;
            } else {
                return self.not_a_state(rest);
            }
        }
        Ok(Some(state))
    }

    /// Whether it is `x = 1, y = 2` or the like, and so neither a configuration nor a name for a state.
    pub(super) fn lists_entries(&self, text: Text<'_>) -> bool {
        text.split(',').into_iter().all(|entry| {
            let pair = entry.split_once(MAPS_TO).filter(|_| !entry.text.contains(":="));
            pair.is_some_and(|(variable, value)| {
                is_variable(variable.text) && read_value(value.text).is_some()
            })
        })
    }

    fn not_a_state(&self, text: Text<'_>) -> Result<Option<State>, Limit> {
        let fault = Fault::new(FaultKind::Syntax, text.span(), "this cannot be read as a state");
        self.fail(fault.help(match text.word().0.text {
            "if" | "since" | "because" | "as" => {
                "a remark comes after the rule's name, as in `[if_tt] since x = 0`, or after `#`"
            }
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
            let pair =
                entry.split_once(MAPS_TO).or_else(|| entry.split_once(&["/"]).map(|(value, x)| (x, value)));
            if let Some(offset) = entry.text.find('?') {
                return self.hole(entry.after(offset).before(1).span(), "this value");
            }
            let Some((variable, value)) = pair.filter(|(variable, _)| is_variable(variable.text)) else {
                return syntax("expected a variable and its value, as in `x -> 1`".to_owned());
            };
            let Some(value) = read_value(value.text).or_else(|| self.read_other_value(value.text)) else {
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
        let unlisted = self.unlisted_value();
        wanted.keys().chain(found.keys()).find_map(|name| {
            // A block's variable is there or not, whatever its value.
            let unlisted = unlisted.as_ref().filter(|_| !name.contains('@'));
            let (has, needs) = (found.get(name), wanted.get(name));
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

/// Whether a text starts with a state that is spelt out. Braces also group statements, but those
/// start with `x :=` or have a `;`.
fn is_literal(text: Text<'_>) -> bool {
    let has_entries = |inner: Text<'_>| {
        let rest = inner.word().1;
        rest.strip_prefix(MAPS_TO).is_some() && !rest.text.starts_with(":=") && !inner.text.contains(';')
    };
    text.text.starts_with(['[', '∅'])
        || text.opened('{').is_some_and(|(inner, _)| inner.is_empty() || has_entries(inner))
}

/// `x`, or `x@1`.
fn is_variable(text: &str) -> bool {
    let is_location =
        |digits: &str| digits.parse::<u32>().is_ok_and(|location| location.to_string() == digits);
    text.split_once('@').map_or(is_name(text), |(name, location)| is_name(name) && is_location(location))
}

fn read_value(text: &str) -> Option<Value> {
    match &*text.replace(['−', '–'], "-").to_lowercase() {
        "tt" => Some(Value::Bool(true)),
        "ff" => Some(Value::Bool(false)),
        plain => Value::parse(plain),
    }
}

/// What copying a value costs, counted in bytes of a term.
fn size_in_text(value: &Value) -> usize {
    value.as_int().map_or(0, |int| int.bits() as usize / 512)
}
