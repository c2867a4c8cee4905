//! What a grammar would have taken where it stopped. lalrpop gives a long list of terminals, and this sums it up in words.

use crate::style::Style;

/// The punctuation and keywords that are worth naming, in the order in which they are named.
const NAMED: [&str; 11] = [":=", "then", "do", "else", "is", "until", "end", ")", "}", ",", ";"];

/// The terminals that could have come next, by their names in the grammar.
pub(super) struct Expected(Vec<String>);

impl Expected {
    pub(super) fn new(mut terminals: Vec<String>) -> Expected {
        // Wherever `+=` or `++` may come, `:=` may, and is the one to mention.
        terminals.retain(|terminal| terminal != "Update" && terminal != "Step");
        Expected(terminals)
    }

    pub(super) fn has(&self, terminal: &str) -> bool {
        self.0.iter().any(|name| name.trim_matches('"') == terminal)
    }

    pub(super) fn has_only(&self, terminal: &str) -> bool {
        self.0.len() == 1 && self.has(terminal)
    }

    /// Whether an expression could have started here.
    pub(super) fn has_expression(&self) -> bool {
        self.has("Number")
    }

    /// Whether a statement could have started here.
    pub(super) fn has_statement(&self) -> bool {
        self.has("skip")
    }

    pub(super) fn in_words(&self, style: Style) -> String {
        if let Some(phrase) = self.phrase(style) {
            return phrase.to_owned();
        }

        let mut words: Vec<String> = Vec::new();
        if self.has("Name") {
            words.push("a name".to_owned());
        }
        for terminal in NAMED {
            if self.has(terminal) {
                words.push(format!("`{terminal}`"));
            }
        }
        if self.has("+") {
            words.push("an operator".to_owned());
        }

        match words.as_slice() {
            [] => "the end of the program".to_owned(),
            [only] => only.clone(),
            [others @ .., last] => format!("{} or {last}", others.join(", ")),
        }
    }

    /// The sort of phrase that could have started here, if any.
    fn phrase(&self, style: Style) -> Option<&'static str> {
        if style == Style::Statements && self.has_statement() {
            Some("a statement")
        } else if !self.has_expression() {
            None
        } else if style == Style::Statements || self.has("if") {
            Some("an expression")
        } else if self.has("(") {
            Some("a constant, a variable or an expression in brackets")
        } else {
            Some("a number")
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn in_words(terminals: &[&str]) -> String {
        Expected::new(terminals.iter().map(|&name| name.to_owned()).collect()).in_words(Style::Statements)
    }

    #[test]
    fn terminals_are_summed_up() {
        assert_eq!(in_words(&["\"skip\"", "Name", "\"if\""]), "a statement");
        assert_eq!(in_words(&["Number", "Name"]), "an expression");
        assert_eq!(in_words(&["\"+\"", "\"-\"", "\";\"", "\"then\""]), "`then`, `;` or an operator");
        assert_eq!(in_words(&[]), "the end of the program");
    }
}
