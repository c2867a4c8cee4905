//! Entries that take a whole configuration, which another function of the starter makes from a program.

use super::form::Form;
use super::interface::Interface;
use super::purpose::MAKER;
use super::syntax;
use crate::types::Type;

/// A function such as `make_configuration : com -> configuration`.
pub(super) struct Start {
    pub(super) path: String,
    pub(super) program: Type,
    pub(super) configuration: Type,
}

/// The function that makes one of the arguments of `entry`. A small-step entry has none: the driver has to see
/// inside its configurations.
pub(super) fn start_of(interface: &Interface, entry: &Type) -> Option<Start> {
    let mut parameters = Vec::new();
    let mut result = entry.clone();
    while let Form::Function(parameter, rest) = interface.form(&result) {
        parameters.push(parameter);
        result = rest;
    }
    let makers = interface.values().filter(|(path, _)| MAKER.is_in(path));
    let mut starts = makers.filter_map(|(path, maker)| as_start(interface, path, &maker));
    starts.find(|start| {
        parameters.iter().any(|parameter| parameter.same(&start.configuration))
            && !parameters.iter().any(|parameter| parameter.same(&start.program))
            && !interface.holds(&result, &start.program)
    })
}

fn as_start(interface: &Interface, path: &str, function: &Type) -> Option<Start> {
    let Form::Function(program, configuration) = interface.form(function) else {
        return None;
    };
    let takes_program = syntax::program_of(interface, function).is_some_and(|taken| taken.same(&program));
    let is_state = syntax::contents(interface, &configuration).has_state
        && !matches!(interface.form(&configuration), Form::Function(..));
    if takes_program && is_state {
        Some(Start { path: path.to_owned(), program, configuration })
    } else {
        None
    }
}
