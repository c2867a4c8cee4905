//! How stores are shown, whatever they are made of.

use super::accessors::{self, Getter};
use super::form::{Alternative, Form};
use super::purpose::{ADDRESS, INPUT, NAME, OUTPUT};
use super::syntax::{self, Key};
use super::views::{Place, Views};
use crate::driver::{Call, Entries, Memory, Term, View};
use crate::types::Type;

/// The constructors around a value that was found.
const PRESENT: &[&str] = &["Some", "Just", "Ok", "Right"];

impl Views<'_> {
    /// Whether `item` pairs a location with its content.
    pub(super) fn is_cell(&self, item: &Type) -> bool {
        self.pair(item).is_some_and(|(key, _)| ADDRESS.ends_name_of(&key))
    }

    pub(super) fn map(&mut self, entries: Entries, key: &Type, value: &Type, place: Place) -> View {
        match syntax::key(self.interface, key) {
            Some(key) => self.store(entries, key, value, place),
            None => self.hide("memory by location"),
        }
    }

    pub(super) fn store(&mut self, entries: Entries, key: Key, value: &Type, place: Place) -> View {
        self.store_with(entries, key.view, value, place)
    }

    fn store_with(&mut self, entries: Entries, key: View, value: &Type, place: Place) -> View {
        let value = self.view(value, Place { in_error: false, ..place });
        if value == View::Hidden {
            return value;
        }
        self.shows_store = true;
        View::Store { entries, key: Box::new(key), value: Box::new(value) }
    }

    pub(super) fn through_getter(&mut self, subject: &Type, place: Place) -> Option<View> {
        Some(match accessors::getter(self.interface, subject)? {
            Getter::Lookup(lookup, result) => self.probed(lookup, &result, true, place),
            Getter::Listing(path, item) => {
                let (key, value) = syntax::entry(self.interface, &item)?;
                self.store(Entries::Listed(path), key, &value, place)
            }
        })
    }

    pub(super) fn probed(&mut self, lookup: Call, result: &Type, may_raise: bool, place: Place) -> View {
        let mut present = None;
        let mut value = result.clone();
        if let Form::Data(data) = self.interface.form(result) {
            for Alternative { head, parts } in data.alternatives {
                if head.module.is_empty() && PRESENT.contains(&head.name.as_str()) {
                    present = Some(head.name);
                    value = Type::tuple(parts);
                }
            }
        }
        self.store_with(Entries::Probed { lookup, present, may_raise }, View::Text, &value, place)
    }

    /// A list of names and then a list of values are one store.
    pub(super) fn side_by_side(&mut self, parts: &[Type], place: Place) -> Option<View> {
        let [names, values, ..] = parts else {
            return None;
        };
        let (Form::List(name), Form::List(value)) = (self.interface.form(names), self.interface.form(values))
        else {
            return None;
        };
        let are_names = NAME.ends_name_of(&name) || NAME.ends_name_of(names);
        if !are_names || OUTPUT.is_in_name_of(values) || INPUT.is_in_name_of(values) {
            return None;
        }
        Some(self.store(Entries::Pairs, syntax::key(self.interface, &name)?, &value, place))
    }

    /// An environment of locations, beside a memory among `parts`, is a store of what is at those locations.
    pub(super) fn through_memory(
        &mut self,
        environment: &Type,
        parts: &[(Term, Type)],
        place: Place,
    ) -> Option<View> {
        let (locations, location) = match self.interface.form(environment) {
            Form::List(item) => (Entries::Pairs, self.pair(&item).filter(|(name, _)| self.is_text(name))?.1),
            Form::Map { module, key, value } if self.is_text(&key) => (Entries::Map(module), value),
            Form::Table { key, value } if self.is_text(&key) => (Entries::Table, value),
            _ => return None,
        };
        if !ADDRESS.ends_name_of(&location) || self.is_text(&location) {
            return None;
        }
        let (variable, memory, value) = parts.iter().find_map(|(variable, part)| {
            let (memory, key, value) = self.memory(part)?;
            if key.same(&location) { Some((variable.clone(), memory, value)) } else { None }
        })?;
        let entries = Entries::Located { locations: Box::new(locations), memory, variable };
        Some(self.store_with(entries, View::Text, &value, place))
    }

    /// How `subject` is read as a memory, with the types of its keys and of its values.
    fn memory(&self, subject: &Type) -> Option<(Memory, Type, Type)> {
        match self.interface.form(subject) {
            Form::List(item) => self.pair(&item).map(|(key, value)| (Memory::Pairs, key, value)),
            Form::Map { module, key, value } => Some((Memory::Map(module), key, value)),
            Form::Table { key, value } => Some((Memory::Table, key, value)),
            Form::Function(key, value) => Some((Memory::Function, key, value)),
            _ => None,
        }
    }

    fn pair(&self, subject: &Type) -> Option<(Type, Type)> {
        match self.interface.form(subject) {
            Form::Tuple(parts) => <[Type; 2]>::try_from(parts).ok().map(Into::into),
            _ => None,
        }
    }

    fn is_text(&self, subject: &Type) -> bool {
        matches!(self.interface.form(subject), Form::Text)
    }
}
