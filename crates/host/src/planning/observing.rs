//! The whole driver for one entry: its call, and all that can be seen afterwards.

use super::arguments::{Arguments, Slot};
use super::form::Form;
use super::interface::Interface;
use super::stepping::{self, Iteration};
use super::views::{Place, Views};
use super::{calling, globals, grammar, monads, starting, syntax};
use crate::driver::{Case, Driver, Term, View};
use crate::error::HostError;
use crate::library::declared::DeclaredValue;

use crate::types::{Substitution, Type, last_name};

const RESULT: &str = "result";

pub(crate) struct Planned {
    pub(crate) driver: Driver,
    /// The constructors that are left out, and why.
    pub(crate) remarks: Vec<String>,
    /// What is not compared.
    pub(super) hidden: Vec<String>,
    pub(super) shows_store: bool,
}

/// The type of `entry`, and that of the programs that it takes.
pub(super) fn types_of(interface: &Interface, entry: &DeclaredValue) -> Option<(Type, Type)> {
    let solved = interface.solution.value(&entry.path)?;
    let constraints =
        if entry.annotation == Type::Unknown { &solved.constraints } else { &entry.constraints };
    let function = monads::instantiate(interface, &interface.type_of(entry)?, constraints);
    let start = starting::start_of(interface, &function);
    let program = start.map(|start| start.program).or_else(|| syntax::program_of(interface, &function))?;
    Some((function, program))
}

pub(crate) fn plan(interface: &Interface, entry: &DeclaredValue) -> Result<Planned, HostError> {
    let refuse = |reason: String| HostError::Undrivable { entry: last_name(&entry.path).to_owned(), reason };
    let (function, program) = types_of(interface, entry).ok_or_else(|| {
        refuse("it takes no syntax tree, as far as its type is known: annotate it in the starter".to_owned())
    })?;
    let (grammar, remarks) = grammar::grammar(interface, &program)?;
    let mut views = Views::new(interface, &grammar);
    let mut arguments = Arguments::new(interface, &program, starting::start_of(interface, &function));
    let (call, result) =
        calling::call(interface, &entry.path, function, &mut arguments, &mut views).map_err(refuse)?;
    let (globals, shown_globals): (Vec<_>, Vec<_>) =
        globals::globals(interface, &mut arguments, &mut views).into_iter().unzip();
    let slots = arguments.slots;
    let mut changed =
        show(&mut views, slots.iter().filter(|slot| is_changed_in_place(interface, slot, &result)));
    changed.extend(shown_globals);

    let mut iteration = Iteration::default();
    if stepping::holds_program(interface, &result, &program) {
        let is_state = |slot: &&Slot| {
            !matches!(slot.initial, Term::Number(..)) && !is_changed_in_place(interface, slot, &result)
        };
        let state = show(&mut views, slots.iter().filter(is_state));
        iteration = stepping::iteration(interface, (&program, &result), &slots, &state, &mut views)
            .map_err(refuse)?;
    } else {
        let mut parts = vec![(Term::variable(RESULT), views.view(&result, Place::default()))];
        if result.same(&Type::UNIT) && !changed.is_empty() {
            parts.clear();
        }
        iteration.results.push(Case { pattern: Term::variable(RESULT), label: None, parts });
    }
    for case in iteration.results.iter_mut().chain(&mut iteration.finished) {
        case.parts.extend_from_slice(&changed);
    }
    let mut shown = iteration.results.iter().chain(&iteration.finished).flat_map(|case| &case.parts);
    let is_unit = result.same(&Type::UNIT) && changed.is_empty();
    let has_callback = slots.iter().any(|slot| matches!(slot.initial, Term::PrintCallback(_)));
    if (is_unit || shown.all(|(_, view)| *view == View::Hidden)) && !has_callback && !prints(interface, entry)
    {
        let name = grammar::name_of(&result);
        return Err(refuse(format!(
            "it prints nothing, and the starter has no `lookup` with which to read its `{name}`"
        )));
    }

    let exceptions = exceptions(interface, &mut views);
    let Views { printers, hidden, shows_store, .. } = views;
    let driver = Driver {
        grammar,
        call,
        bindings: slots.into_iter().map(|slot| (slot.name, slot.initial)).collect(),
        globals,
        buffers: changed
            .into_iter()
            .filter(|(_, view)| *view == View::Buffer)
            .map(|(term, _)| term)
            .collect(),
        finished: iteration.finished,
        unfinished: iteration.unfinished,
        results: iteration.results,
        exceptions,
        printers,
    };
    Ok(Planned { driver, remarks, hidden, shows_store })
}

fn show<'s>(views: &mut Views, slots: impl Iterator<Item = &'s Slot>) -> Vec<(Term, View)> {
    let data = slots.filter(|slot| !matches!(slot.initial, Term::ReadCallback | Term::PrintCallback(_)));
    let shown = data.map(|slot| (Term::variable(&slot.name), views.view(&slot.holds, Place::default())));
    shown.filter(|(_, view)| *view != View::Hidden).collect()
}

/// Whether the solution's entry uses a function such as `print_int`, `Printf.printf` or `putStrLn`.
fn prints(interface: &Interface, entry: &DeclaredValue) -> bool {
    const PRINTING: &[&str] = &["print", "fprintf", "output_", "putStr", "putChar", "hPutStr", "hPrint"];
    let users = interface.solution.used_by(last_name(&entry.path));
    let mut words = users.into_iter().filter_map(|name| interface.solution.bodies.get(name)).flatten();
    words.any(|word| PRINTING.iter().any(|start| last_name(word).starts_with(start)))
}

/// Whether the entry can change the argument, and its result does not show that.
fn is_changed_in_place(interface: &Interface, slot: &Slot, result: &Type) -> bool {
    let is_mutable = |part: &Type| match interface.form(part) {
        Form::Table { .. } | Form::Cell(_) | Form::Buffer | Form::Queue(_) | Form::Array(_) => true,
        Form::Data(data) => data.is_mutable || (data.is_changed && result.same(&Type::UNIT)),
        // One student's may be mutable and another's not, unless there is no other way to give a result.
        Form::Opaque => result.same(&Type::UNIT),
        _ => false,
    };
    !interface.holds(result, &slot.holds)
        && (is_mutable(&slot.holds) || interface.reach(&slot.holds).iter().any(is_mutable))
}

/// The exceptions that the starter declares, and that the solution has kept as they are.
fn exceptions(interface: &Interface, views: &mut Views) -> Vec<Case> {
    let mut cases = Vec::new();
    for given in &interface.starter.exceptions {
        let is_kept = interface
            .solution
            .exceptions
            .iter()
            .any(|solved| solved.module == given.module && solved.variant == given.variant);
        if is_kept && interface.needed.contains(&given.origin.module) {
            let exception = interface.alternative(&given.module, &given.variant, &Substitution::new());
            cases.push(views.case(Some(&exception.head), &exception.parts, Place::IN_ERROR));
        }
    }
    cases
}
