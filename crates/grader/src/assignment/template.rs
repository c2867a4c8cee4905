//! The files that `assignment new` starts.

use minijinja::Environment;
use minijinja::syntax::SyntaxConfig;
use minijinja::value::{Serde, Value};
use serde_json::json;

use super::Assignment;
use crate::GradeError;

impl Assignment {
    /// A new assignment file that extends a built-in one, with its topics ready to edit.
    pub fn template(base: &str) -> Result<String, GradeError> {
        match base {
            "program" => Ok(include_str!("templates/program.toml").to_owned()),
            "derivation" => Ok(include_str!("templates/derivation.toml").to_owned()),
            "proof" => Ok(include_str!("templates/proof.toml").to_owned()),
            "equivalence" => Ok(include_str!("templates/equivalence.toml").to_owned()),
            "rules" => Ok(include_str!("templates/rules.toml").to_owned()),
            _ => file_extending(&Assignment::load(base, &[])?)
                .map_err(|error| GradeError::Assignment { name: base.to_owned(), fault: error.to_string() }),
        }
    }

    /// A new assignment file that `extends` this one, and takes its right answers from a `solution`.
    #[doc(hidden)]
    pub fn template_with_oracle(
        &self,
        extends: &str,
        solution: &str,
        starter: Option<&str>,
        answers: &str,
    ) -> Result<String, GradeError> {
        let context = json!({
            "title": self.title,
            "base": extends,
            "total": self.total(),
            "solution": solution,
            "starter": starter,
            "answers": answers,
        });
        render(include_str!("templates/oracle.toml.jinja"), &context)
            .map_err(|error| GradeError::Assignment { name: extends.to_owned(), fault: error.to_string() })
    }

    /// The name and the text of the model solution that the [template](Assignment::template) for `base` refers to.
    #[doc(hidden)]
    pub fn template_solution(base: &str) -> Option<(&'static str, &'static str)> {
        match base {
            "program" => Some(("solution.while", include_str!("templates/solution.while"))),
            "rules" => Some(("solution.rules", include_str!("templates/solution.rules"))),
            _ => None,
        }
    }
}

fn file_extending(base: &Assignment) -> Result<String, minijinja::Error> {
    let mut topics: Vec<serde_json::Value> = Vec::new();
    for (name, points) in &base.topics {
        topics.push(json!({
            "name": name,
            "points": points,
            "extra": base.extra.get(name),
            "all_or_nothing": base.all_or_nothing.contains(name),
        }));
    }
    let total = if base.runs_code() { Some(base.total()) } else { None };
    let context = json!({"title": base.title, "base": base.given_name, "total": total, "topics": topics});
    render(include_str!("templates/interpreter.toml.jinja"), &context)
}

/// The file for a course whose driver whilst has written.
pub(crate) fn for_adopted(context: &serde_json::Value) -> Result<String, minijinja::Error> {
    render(include_str!("templates/adopted.toml.jinja"), context)
}

fn render(template: &str, context: &serde_json::Value) -> Result<String, minijinja::Error> {
    // A line that has only a `{% … %}` leaves nothing behind.
    let syntax =
        SyntaxConfig::builder().trim_blocks(true).lstrip_blocks(true).keep_trailing_newline(true).build()?;
    let mut environment = Environment::new();
    environment.set_syntax(syntax);
    environment.add_filter("toml_string", toml_string);
    environment.add_filter("toml_strings", toml_strings);
    environment.add_filter("toml_key", toml_key);
    environment.add_filter("toml_number", toml_number);
    environment.render_str(template, Value::from(Serde(context)))
}

fn toml_string(text: &str) -> String {
    toml::Value::from(text).to_string()
}

fn toml_strings(texts: Vec<String>) -> String {
    toml::Value::from(texts).to_string()
}

/// A key such as `big-numbers` needs no quotes, and one such as `Übung 1` does.
fn toml_key(name: &str) -> String {
    let is_bare = !name.is_empty() && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '-' || c == '_');
    // JSON's escapes are TOML's too, and it never spreads a string over several lines, which a key must not be.
    if is_bare { name.to_owned() } else { json!(name).to_string() }
}

/// A whole number is written as `10`, and not as `10.0`.
fn toml_number(number: f64) -> String {
    number.to_string()
}
