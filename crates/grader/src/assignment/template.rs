//! The files that `assignment new` starts.

use super::Assignment;
use crate::GradeError;

impl Assignment {
    /// A new assignment file that extends a built-in one, with its topics ready to edit.
    pub fn template(base: &str) -> Result<String, GradeError> {
        if base == "program" {
            return Ok(include_str!("program-template.toml").to_owned());
        }
        if base == "derivation" {
            return Ok(include_str!("derivation-template.toml").to_owned());
        }
        if base == "proof" {
            return Ok(include_str!("proof-template.toml").to_owned());
        }
        let assignment = Assignment::load(base, &[])?;
        let line = |(topic, points): &(String, f64)| match assignment.extra.get(topic) {
            Some(extra) if assignment.all_or_nothing.contains(topic) => {
                format!("{topic} = {{ extra = {extra}, all-or-nothing = true }}\n")
            }
            Some(extra) => format!("{topic} = {{ extra = {extra} }}\n"),
            None if *points > 0.0 => format!("{topic} = {points}\n"),
            None => format!("{topic} = \"advice\"\n"),
        };
        let topics: String = assignment.topics.iter().map(line).collect();
        let quoted = |text: &str| toml::Value::from(text).to_string();
        Ok(format!(
            include_str!("template.toml"),
            title = quoted(&assignment.title),
            base = quoted(base),
            topics = topics
        ))
    }
}
