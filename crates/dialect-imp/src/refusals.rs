//! The errors for a program that has no meaning in the semantics that was asked for. Each names one that would do.

use whilst_core::{Action, Advice, Command, Diagnostic, Semantics, Span};

use crate::tree::Stmt;

/// For a `par` under big-step semantics.
pub(crate) fn par_has_no_big_step(par: Span) -> Diagnostic {
    let advice = Advice::new("use small steps: ")
        .action(Action::Command(Command::Trace))
        .words(" shows one interleaving, and ")
        .action(Action::Command(Command::Explore))
        .words(" all of them");
    Diagnostic::error("`par` has no big-step rule", par)
        .label("a big step runs a whole statement at once, so it cannot interleave two")
        .advise(advice)
}

/// For a `halt` under denotational semantics.
pub(crate) fn halt_has_no_denotation(halt: Span) -> Diagnostic {
    let advice = Advice::new("use ")
        .action(Action::Semantics(Semantics::BigStep))
        .words(" or ")
        .action(Action::Semantics(Semantics::SmallStep));
    Diagnostic::error("`halt` has no denotation here", halt)
        .label("its meaning needs continuations, and these denotations are functions from states to states")
        .advise(advice)
}

/// For an `or`, a `par` or a `havoc` under denotational semantics.
pub(crate) fn choice_has_no_denotation(choice: Stmt, span: Span) -> Diagnostic {
    let message = match choice {
        Stmt::Havoc(_) => "`havoc` has no denotation",
        _ => "`or` and `par` have no denotation",
    };
    let advice = Advice::from(Action::Command(Command::Explore)).words(" lists them");
    Diagnostic::error(message, span)
        .label("a denotation is a function, and this may end in several states")
        .advise(advice)
}
