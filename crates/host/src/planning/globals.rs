//! The starter's mutable variables, such as a buffer that collects the output.

use super::arguments::Arguments;
use super::form::Form;
use super::interface::Interface;
use super::purpose::{INPUT, OUTPUT};
use super::syntax::DEEPEST_WRAPPER;
use super::views::{Place, Views};
use crate::driver::{Global, Term, View};

/// How each is reset, and how it is shown.
pub(super) fn globals(
    interface: &Interface,
    arguments: &mut Arguments,
    views: &mut Views,
) -> Vec<(Global, (Term, View))> {
    let mut globals = Vec::new();
    for (path, holds) in interface.values() {
        let global = match interface.form(&holds) {
            Form::Buffer => Global::Buffer(path.to_owned()),
            Form::Table { .. } => Global::Table(path.to_owned()),
            Form::Queue(_) => Global::Queue(path.to_owned()),
            // A counter or a flag is the starter's own business.
            Form::Cell(content) if !matches!(interface.form(&content), Form::Number(_) | Form::Truth) => {
                // Unlike a parameter, a list of numbers here is input only if it says so.
                let is_input = INPUT.is_in(path) && !OUTPUT.is_in(path);
                let content = if is_input { content } else { content.called("output") };
                match arguments.empty(&content, views, DEEPEST_WRAPPER) {
                    Ok(empty) => Global::Cell(path.to_owned(), empty),
                    Err(_) => continue,
                }
            }
            _ => continue,
        };
        // What cannot be seen may be a table that the starter has filled, so it is left alone.
        let view = views.view(&holds, Place::default());
        if view != View::Hidden && view != View::Cell(Box::new(View::Hidden)) {
            globals.push((global, (Term::variable(path), view)));
        }
    }
    globals
}
