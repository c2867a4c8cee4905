//! What the entry is given besides the program: an empty store, the input, and nothing printed yet.

use super::accessors;
use super::form::{Alternative, Form, foreign_value};
use super::grammar::name_of;
use super::interface::Interface;
use super::purpose::{ADDRESS, FUEL, OUTPUT};
use super::starting::Start;
use super::syntax::{self, DEEPEST_WRAPPER};
use super::views::{Place, Views};
use crate::driver::{Call, PROGRAM, Step, Term};
use crate::types::Type;

/// So much that no program ends for lack of it: how much a step costs is the student's choice.
const AMPLE_FUEL: u32 = 1_000_000_000;

/// A variable of the driver that holds an argument, or a part of one.
pub(super) struct Slot {
    pub(super) name: String,
    pub(super) holds: Type,
    pub(super) initial: Term,
}

pub(super) struct Arguments<'a> {
    interface: &'a Interface<'a>,
    program: &'a Type,
    start: Option<Start>,
    pub(super) slots: Vec<Slot>,
    pub(super) has_program: bool,
    pub(super) has_input: bool,
}

impl<'a> Arguments<'a> {
    pub(super) fn new(interface: &'a Interface, program: &'a Type, start: Option<Start>) -> Arguments<'a> {
        Arguments { interface, program, start, slots: Vec::new(), has_program: false, has_input: false }
    }

    /// The argument for `parameter`, or the reason why there is none.
    pub(super) fn argument(&mut self, parameter: &Type, views: &mut Views) -> Result<Term, String> {
        if let Some(start) = self.start.take_if(|start| start.configuration.same(parameter)) {
            self.has_program = true;
            let steps = vec![Step::Apply(None, Term::variable(PROGRAM))];
            return Ok(Term::Call(Box::new(Call { function: start.path, steps, is_action: false })));
        }
        self.spread(parameter, views, DEEPEST_WRAPPER)
    }

    /// Gives a slot to each part of a tuple or a configuration.
    fn spread(&mut self, subject: &Type, views: &mut Views, depth: usize) -> Result<Term, String> {
        if !self.has_program && subject.same(self.program) {
            self.has_program = true;
            return Ok(Term::variable(PROGRAM));
        }
        let depth = depth.checked_sub(1).ok_or_else(|| unmade(subject))?;
        let is_configuration = !self.has_program && syntax::contents(self.interface, subject).has_syntax;
        let has_program =
            |each: &&Alternative| each.parts.iter().any(|part| self.interface.holds(part, self.program));
        let initial = match self.interface.form(subject) {
            Form::Tuple(parts) => return self.spread_all(&parts, views, depth).map(Term::Tuple),
            Form::Data(data) if is_configuration && self.interface.holds(subject, self.program) => {
                let running = data.alternatives.iter().find(has_program).filter(|each| !each.head.is_added);
                let running = running.ok_or_else(|| unmade(subject))?;
                return Ok(Term::Construct(
                    running.head.clone(),
                    self.spread_all(&running.parts, views, depth)?,
                ));
            }
            Form::Number(width) if !ADDRESS.ends_name_of(subject) => Term::Number(AMPLE_FUEL, width),
            _ => self.empty(subject, views, DEEPEST_WRAPPER)?,
        };
        let name = self.slot_name(subject, &initial);
        self.slots.push(Slot { name: name.clone(), holds: subject.clone(), initial });
        Ok(Term::Variable(name))
    }

    fn spread_all(&mut self, parts: &[Type], views: &mut Views, depth: usize) -> Result<Vec<Term>, String> {
        parts.iter().map(|part| self.spread(part, views, depth)).collect()
    }

    fn slot_name(&self, subject: &Type, initial: &Term) -> String {
        let name = match initial {
            Term::Input => "input",
            Term::Number(AMPLE_FUEL, _) => "fuel",
            Term::ReadCallback => "on_read",
            Term::PrintCallback(_) => "on_print",
            Term::EmptyList if syntax::is_store(self.interface, subject) => "store",
            Term::EmptyList | Term::EmptyText | Term::EmptyBuffer => "output",
            _ => "store",
        };
        match self.slots.iter().filter(|slot| slot.name.starts_with(name)).count() {
            0 => name.to_owned(),
            earlier => format!("{name}{}", earlier + 1),
        }
    }

    /// The value of a type that holds nothing yet.
    pub(super) fn empty(&mut self, subject: &Type, views: &mut Views, depth: usize) -> Result<Term, String> {
        let depth = depth.checked_sub(1).ok_or_else(|| unmade(subject))?;
        if accessors::is_students_choice(self.interface, subject)
            && let Some(maker) = accessors::maker(self.interface, subject)
        {
            return Ok(maker);
        }
        Ok(match self.interface.form(subject) {
            Form::Number(width) if FUEL.is_in_name_of(subject) => Term::Number(AMPLE_FUEL, width),
            Form::Number(width) => Term::Number(0, width),
            Form::Truth => Term::False,
            Form::Text => Term::EmptyText,
            Form::Free => Term::UNIT,
            Form::Buffer => Term::EmptyBuffer,
            Form::Queue(_) => Term::EmptyQueue,
            Form::Table { .. } => Term::EmptyTable,
            Form::Map { module, .. } => Term::EmptyMap(module),
            Form::List(item) => {
                let is_numbers = matches!(self.interface.form(&item), Form::Number(None));
                if is_numbers && !self.has_input && !OUTPUT.is_in_name_of(subject) {
                    self.has_input = true;
                    Term::Input
                } else {
                    Term::EmptyList
                }
            }
            Form::Cell(content) => {
                let content = subject.names().into_iter().fold(content, Type::called);
                Term::Cell(Box::new(self.empty(&content, views, depth)?))
            }
            Form::Tuple(parts) => Term::Tuple(self.all_empty(&parts, views, depth)?),
            Form::Function(from, to) => self.function(subject, &from, &to, views, depth)?,
            Form::Data(data) => {
                let given = data.alternatives.iter().filter(|each| !each.head.is_added);
                let built = given.min_by_key(|each| self.effort(each)).map(|simplest| {
                    Ok(Term::Construct(simplest.head.clone(), self.all_empty(&simplest.parts, views, depth)?))
                });
                let built: Result<Term, String> = built.unwrap_or_else(|| Err(unmade(subject)));
                built.or_else(|reason| accessors::named_maker(self.interface, subject).ok_or(reason))?
            }
            Form::Foreign(name, _) if name == "IO" => Term::ReadCallback,
            Form::Foreign(name, _) => match foreign_value(&name) {
                Some(value) => value,
                None => accessors::named_maker(self.interface, subject).ok_or_else(|| unmade(subject))?,
            },
            Form::Unreadable(error) => return Err(error.to_string()),
            _ => return Err(unmade(subject)),
        })
    }

    fn all_empty(&mut self, parts: &[Type], views: &mut Views, depth: usize) -> Result<Vec<Term>, String> {
        parts.iter().map(|part| self.empty(part, views, depth)).collect()
    }

    /// `None` is emptier than `IntVal 0`, and that is emptier than `BoolVal False`.
    fn effort(&self, alternative: &Alternative) -> usize {
        let is_number = |part: &&Type| matches!(self.interface.form(part), Form::Number(_));
        2 * alternative.parts.len() - alternative.parts.iter().filter(is_number).count()
    }

    /// A callback, a continuation, or a store.
    fn function(
        &mut self,
        whole: &Type,
        from: &Type,
        to: &Type,
        views: &mut Views,
        depth: usize,
    ) -> Result<Term, String> {
        let is_effect = to.same(&Type::UNIT) || to.same(&Type::Named("IO".to_owned(), vec![Type::UNIT]));
        if is_effect {
            return Ok(Term::PrintCallback(Box::new(views.view(from, Place::default()))));
        }
        if from.same(&Type::UNIT) && matches!(self.interface.form(to), Form::Number(None)) {
            return Ok(Term::ReadCallback);
        }
        if from.same(to) && !matches!(self.interface.form(from), Form::Number(_)) {
            return Ok(Term::Identity);
        }
        match accessors::named_maker(self.interface, whole) {
            Some(maker) => Ok(maker),
            None => Ok(Term::Constantly(Box::new(self.empty(to, views, depth)?))),
        }
    }
}

fn unmade(subject: &Type) -> String {
    if *subject.bare() == Type::Unknown {
        return "the type of an argument is not known, so annotate it in the starter".to_owned();
    }
    format!("it takes a `{}`, and the starter has no value such as `empty` of that type", name_of(subject))
}
