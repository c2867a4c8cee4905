//! The canonical layout: one statement to a line, and every body in brackets.
//!
//! The words come from the templates, and the `Page` keeps the comments of the source in their places. `sequences`
//! breaks the lines, `statements` writes what is on them, and `annotations` adds what a triple says.

mod annotations;
mod brackets;
mod formatter;
mod sequences;
mod statements;

use whilst_core::Bracketing;
use whilst_syntax::Page;

use crate::assertions::Specification;
use crate::context::Context;
use annotations::on_own_line;
pub(crate) use brackets::DoubtfulNames;
use formatter::Formatter;

pub(crate) fn program(context: Context<'_>, names: DoubtfulNames, page: Page<'_>) -> String {
    write_program(context, None, names, page).finish()
}

pub(crate) fn triple(
    context: Context<'_>,
    specification: &Specification,
    names: DoubtfulNames,
    mut page: Page<'_>,
) -> String {
    for annotation in specification.opening() {
        on_own_line(annotation, &mut page);
    }
    let mut page = write_program(context, Some(specification), names, page);
    if let Some(postcondition) = specification.closing() {
        on_own_line(postcondition, &mut page);
    }
    page.finish()
}

fn write_program<'s>(
    mut context: Context<'_>,
    specification: Option<&Specification>,
    names: DoubtfulNames,
    page: Page<'s>,
) -> Page<'s> {
    // Some courses bracket every operation in a judgement, but none does in a source.
    context.bracketing = Bracketing::Minimal;

    let mut formatter = Formatter::new(&context, specification, names, page);
    formatter.sequence(context.root);
    formatter.page
}
