//! Advice in the words of the repl, which has commands in place of most flags.

use whilst_api::{Action, Command, Wording};

pub(super) const WORDING: Wording = Wording(words);

fn words(action: &Action) -> Option<String> {
    match action {
        Action::Settings(settings) => Some(format!("`:with {settings}`")),
        Action::Variable { name, value } => Some(format!("`:set {name}={value}`")),
        Action::Dialect(name) => Some(format!("`:dialect {name}`")),
        Action::Course(name) => Some(format!("`:course {name}`")),
        Action::Command(Command::Trace) => Some("`:trace`".to_owned()),
        Action::Command(Command::Explore) => Some("`:explore`".to_owned()),
        Action::Command(Command::Rules) => Some("`:rules`".to_owned()),
        // Only `whilst trace` has this flag.
        Action::Raise(whilst_api::Limit::Steps) => None,
        // The repl takes rules and the other limits when it starts, and other commands can be run beside it.
        Action::Raise(_) | Action::LiftTimeout | Action::Rules(_) | Action::Command(_) => {
            Some(action.to_string())
        }
        _ => None,
    }
}
