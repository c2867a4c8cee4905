//! Applying the entry and running its monad, until a plain result is left.

use super::accessors::apply;
use super::arguments::{Arguments, Slot};
use super::form::Form;
use super::interface::Interface;
use super::views::Views;
use super::{monads, syntax};
use crate::driver::{Call, Step, Term};
use crate::types::Type;

/// A newtype that holds a function to itself could be unwrapped for ever.
const MOST_STEPS: usize = 40;

/// The call of the function at `path`, and the type of its result.
pub(super) fn call(
    interface: &Interface,
    path: &str,
    function: Type,
    arguments: &mut Arguments,
    views: &mut Views,
) -> Result<(Call, Type), String> {
    let mut call = Call { function: path.to_owned(), steps: Vec::new(), is_action: false };
    let mut rest = function;
    while call.steps.len() < MOST_STEPS {
        // A memory that is a function comes back as the same kind of function.
        let is_memory = |slot: &Slot| matches!(slot.initial, Term::Constantly(_)) && slot.holds.same(&rest);
        if arguments.has_program && arguments.slots.iter().any(is_memory) {
            return Ok((call, rest));
        }
        match interface.form(&rest) {
            Form::Function(parameter, result)
                if !arguments.has_program || is_computation(interface, &rest) =>
            {
                call.steps.push(apply(&parameter, arguments.argument(&parameter, views)?));
                rest = result;
            }
            Form::Foreign(name, mut inner) if name == "IO" => {
                call.is_action = true;
                return Ok((call, inner.pop().unwrap_or(Type::Unknown)));
            }
            Form::Foreign(name, inner) if let Some(layer) = monads::outermost(interface, &name, &inner) => {
                call.steps.push(Step::Run(layer.runner));
                for parameter in &layer.parameters {
                    call.steps.push(Step::Apply(None, arguments.argument(parameter, views)?));
                }
                rest = layer.result;
            }
            Form::Data(ref data)
                if let [only] = data.alternatives.as_slice()
                    && let [inner] = only.parts.as_slice()
                    && !data.is_changed
                    && is_computation(interface, inner) =>
            {
                call.steps.push(Step::Unwrap(only.head.clone()));
                rest = inner.clone();
            }
            Form::Unknown => {
                return Err("the type of its result is not known, so annotate it in the starter".to_owned());
            }
            Form::Unreadable(error) => return Err(error.to_string()),
            _ => return Ok((call, rest)),
        }
    }
    Err("it never gives a plain result".to_owned())
}

/// Whether more has to be done to get a result. A function from names is a store, and so a result already.
fn is_computation(interface: &Interface, subject: &Type) -> bool {
    match interface.form(subject) {
        Form::Function(_, result) => {
            !syntax::is_store(interface, subject)
                || matches!(interface.form(&result), Form::Function(..) | Form::Tuple(_))
        }
        Form::Foreign(name, inner) => name == "IO" || monads::outermost(interface, &name, &inner).is_some(),
        _ => false,
    }
}
