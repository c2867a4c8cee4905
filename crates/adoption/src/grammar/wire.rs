//! A program as a driver reads it: one word to a line, so that a driver needs no lexer.

use std::slice::Iter;

use super::forms::{Grammar, Template};
use super::phrase::{Phrase, Program};

impl Grammar {
    /// The `header`, the program's names, the program in prefix order, its input, and `end`.
    pub(crate) fn for_driver(&self, header: &str, program: &Program) -> String {
        let mut lines = vec![header.to_owned(), Vec::from_iter(program.root.names()).join(" ")];
        self.add_phrase(&program.root, &mut lines);
        lines.extend(program.input.iter().map(i64::to_string));
        lines.push("end\n".to_owned());
        lines.join("\n")
    }

    fn add_phrase(&self, phrase: &Phrase, lines: &mut Vec<String>) {
        match phrase {
            Phrase::Number(number) => lines.push(number.to_string()),
            Phrase::Name(name) => lines.push(name.clone()),
            Phrase::List(items) => {
                lines.push(items.len().to_string());
                for item in items {
                    self.add_phrase(item, lines);
                }
            }
            Phrase::Form(form, parts) => {
                self.add_template(&self.forms[*form].template, &mut parts.iter(), lines)
            }
        }
    }

    fn add_template(&self, template: &Template, parts: &mut Iter<'_, Phrase>, lines: &mut Vec<String>) {
        match template {
            Template::Hole(_) => {
                if let Some(part) = parts.next() {
                    self.add_phrase(part, lines);
                }
            }
            Template::Truth(truth) => lines.push(truth.to_string()),
            Template::Operator(word) | Template::Applied(word, _) => lines.push(word.clone()),
            Template::Constant(_) | Template::Tuple(_) | Template::Record(_) => {}
        }
        for inner in template.parts() {
            self.add_template(inner, parts, lines);
        }
    }
}
