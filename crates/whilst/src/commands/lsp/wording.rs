//! Advice in the words of an editor, where the language is chosen in `whilst.toml`.

use whilst_api::{Action, Wording};

pub(super) const WORDING: Wording = Wording(words);

fn words(action: &Action) -> Option<String> {
    match action {
        Action::Settings(settings) => {
            let lines: Vec<String> =
                settings.0.iter().map(|(key, value)| format!("`{key} = \"{value}\"`")).collect();
            Some(format!("{} under `[settings]` in whilst.toml", lines.join(" and ")))
        }
        Action::Dialect(name) => Some(format!("`dialect = \"{name}\"` in whilst.toml")),
        Action::Course(name) => Some(format!("`extends = \"{name}\"` in whilst.toml")),
        Action::Rules(name) => Some(format!("`rules = [\"{name}\"]` in whilst.toml")),
        Action::Variable { name, value } => Some(format!("`whilst run --set {name}={value}`")),
        // The server's limits are its own.
        Action::Raise(_) | Action::LiftTimeout => None,
        // The rest is about running the file, which is done on the command line.
        _ => Some(action.to_string()),
    }
}
