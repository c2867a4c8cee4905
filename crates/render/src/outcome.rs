//! How a run ended, in words.

use std::io::{self, Write};

use whilst_core::{Action, Advice, Bindings, Diagnostic, Halt, Limit, Piece, Run, Sink, Span, Stuck, Value};

use crate::role::Role;
use crate::writer::{Markup, Writer};
use crate::{View, count, grouped, latex};

/// A deep recursion has a local variable for each call. More than this many would bury the globals.
const MOST_LOCALS: usize = 20;

const BYTES_IN_MIB: u64 = 1 << 20;

/// `terminated`, `stuck`, `diverges` or `limit`.
pub fn name(run: &Run) -> &'static str {
    match run.outcome {
        Ok(_) => "terminated",
        Err(Halt::Stuck(_)) => "stuck",
        Err(Halt::Diverges) => "diverges",
        Err(Halt::Limit(_)) => "limit",
    }
}

/// `{x → 1}`, or `3, {x → 1}` with a value, or `3` where there are no stores.
pub fn result(value: Option<&Value>, store: &Bindings, view: &View<'_>) -> String {
    let store = bindings(store.iter(), Value::to_string, view);
    let Some(value) = value else { return store };
    let mut writer = Writer::new(Markup::uncolored(view), view.notation);
    writer.put(Piece::Value(value));
    let value = writer.take().text;
    if view.notation.stores { format!("{value}, {store}") } else { value }
}

fn bindings<'b>(
    entries: impl Iterator<Item = (&'b String, &'b Value)>,
    show: fn(&Value) -> String,
    view: &View<'_>,
) -> String {
    let mut writer = Writer::new(Markup::uncolored(view), view.notation);
    writer.store(entries, |writer, (name, value)| {
        writer.write(Role::Name, name);
        writer.infix_symbol("→");
        writer.write(Role::Number, &show(value));
    });
    writer.take().text
}

/// The result of a run, or why it has none and the store at that point.
pub fn summary(run: &Run, view: &View<'_>) -> String {
    let halt = match &run.outcome {
        Ok(value) => return result(value.as_ref(), &run.store, view),
        Err(halt) => halt,
    };
    let store = if run.locals.len() <= MOST_LOCALS {
        bindings(run.store.iter().chain(&run.locals), Value::brief, view)
    } else {
        bindings(run.store.iter(), Value::brief, view)
    };
    let place = in_store(&store, view);
    match halt {
        Halt::Stuck(stuck) => format!("stuck ({}){place}", stuck.reason.name()),
        Halt::Diverges if view.notation.endless_because.is_some() => "diverges".to_owned(),
        Halt::Diverges => format!("diverges, coming back to {store}"),
        Halt::Limit(limit) => format!("stopped ({}){place}", limit.name()),
    }
}

/// ` in {x → 1}`, or nothing where there are no stores.
pub(crate) fn in_store(store: &str, view: &View<'_>) -> String {
    if view.notation.stores { format!(" in {store}") } else { String::new() }
}

/// Why a run has no result, in one sentence.
pub fn verdict(run: &Run, view: &View<'_>) -> Option<String> {
    Some(match run.outcome.as_ref().err()? {
        Halt::Stuck(stuck) => format!("Stuck: {}.", stuck_sentence(stuck, view)),
        Halt::Diverges => {
            let cause = view.notation.endless_because.unwrap_or("a configuration repeats");
            format!("Diverges: {cause}, so the run never ends.")
        }
        Halt::Limit(limit) => format!("Not finished: {}.", limit_reached(*limit, view)),
    })
}

pub(crate) fn stuck_sentence(stuck: &Stuck, view: &View<'_>) -> String {
    match stuck.rule {
        Some(rule) => format!("[{}] does not apply: {}", view.notation.rule_name(rule), stuck.message),
        None => stuck.message.clone(),
    }
}

/// Why a run has no result, at its place in the source.
pub fn explanation(run: &Run, view: &View<'_>) -> Option<Diagnostic> {
    let halt = run.outcome.as_ref().err()?;
    let last_loop = run.last_iteration.unwrap_or_default();
    Some(match halt {
        Halt::Stuck(stuck) => {
            let cause = match stuck.rule {
                Some(rule) => format!("the rule [{}] does not apply", view.notation.rule_name(rule)),
                None => "no rule applies".to_owned(),
            };
            Diagnostic::error(format!("the program is stuck: {cause}"), stuck.place).label(&stuck.message)
        }
        Halt::Diverges => {
            let usual_cause = "the run comes back here with the same store, and so will again";
            let cause = view.notation.endless_because.unwrap_or(usual_cause);
            Diagnostic::error("the program never ends", last_loop).label(cause)
        }
        Halt::Limit(limit) => {
            let mut diagnostic = limit_error(*limit, last_loop, view);
            if run.last_iteration.is_some() {
                diagnostic.label = format!("the run was here, after {}", count(run.fuel_used, "iteration"));
            }
            diagnostic
        }
    })
}

/// The error that a limit was reached at `place`, with the way to raise it.
#[doc(hidden)]
pub fn limit_error(limit: Limit, place: Span, view: &View<'_>) -> Diagnostic {
    let error = Diagnostic::error(limit_reached(limit, view), place);
    match limit_advice(limit) {
        Some(advice) => error.advise(advice),
        None => error,
    }
}

/// The limit's flag without its dashes, or `interrupted`.
pub fn limit_name(limit: Limit) -> &'static str {
    limit.name()
}

/// Which limit was reached, with its value.
pub fn limit_reached(limit: Limit, view: &View<'_>) -> String {
    let limits = &view.limits;
    match limit {
        Limit::Fuel => format!("the fuel ran out after {} or calls", count(limits.fuel, "iteration")),
        Limit::Steps => format!("the trace reached its limit of {}", count(limits.steps, "step")),
        Limit::SourceBytes => {
            format!("the source is over the limit of {}", count(limits.source_bytes, "byte"))
        }
        Limit::Nesting => {
            format!("the program is nested beyond the limit of {}", count(limits.nesting, "level"))
        }
        Limit::IntegerBits => {
            format!("an integer is over the limit of {}", count(limits.integer_bits, "bit"))
        }
        Limit::TermSize => format!("a term is over the limit of {}", count(limits.term_size, "character")),
        Limit::CallDepth => format!("the call depth is over the limit of {}", grouped(limits.call_depth)),
        Limit::Nodes => format!("the derivation is over the limit of {}", count(limits.nodes, "node")),
        Limit::Configurations => {
            format!("the search reached its limit of {}", count(limits.configurations, "configuration"))
        }
        Limit::Memory => format!(
            "the memory that it would take is over the limit of {} MiB",
            grouped(limits.memory_bytes / BYTES_IN_MIB)
        ),
        Limit::Output => format!("the output is over the limit of {}", count(limits.output_bytes, "byte")),
        Limit::Havoc => format!(
            "`havoc`, or a rule's choice of any integer, was tried only with integers within {} of 0",
            limits.havoc
        ),
        Limit::Expansion => "its macros or groups nest too deeply, or expand too far".to_owned(),
        Limit::Timeout => format!("the time limit of {} s ran out", view.timeout),
        _ => "interrupted".to_owned(),
    }
}

/// How to raise a limit on the command line.
pub fn limit_help(limit: Limit) -> Option<String> {
    limit_advice(limit).map(|advice| advice.to_string())
}

/// How to raise a limit, for any front end to word.
#[doc(hidden)]
pub fn limit_advice(limit: Limit) -> Option<Advice> {
    let raise = Advice::new("raise the limit with ").action(Action::Raise(limit));
    match limit {
        Limit::Interrupted => None,
        Limit::Expansion => Some(Advice::new("look for a macro that uses itself")),
        Limit::Timeout => Some(raise.words(", or lift it with ").action(Action::LiftTimeout)),
        _ => Some(raise),
    }
}

/// Writes why a run has no result as a paragraph of LaTeX, and nothing if it has one.
pub(crate) fn latex_verdict(run: &Run, view: &View<'_>, out: &mut dyn Write) -> io::Result<()> {
    match verdict(run, view) {
        Some(verdict) => latex::paragraph(&verdict, out),
        None => Ok(()),
    }
}
