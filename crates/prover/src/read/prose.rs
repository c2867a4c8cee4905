//! Lines that are no part of the derivation, such as a student's name or a closing sentence.

use super::layout::{Layout, Line};
use super::plain_name;

impl Layout<'_> {
    pub(super) fn drop_prose(&mut self, has_stores: bool) {
        let mut parts = std::mem::take(&mut self.parts);
        let is_alone = parts.iter().map(|(_, lines)| lines.len()).sum::<usize>() == 1;
        for (_, lines) in &mut parts {
            let mut rest = std::mem::take(lines).into_iter().peekable();
            while let Some(line) = rest.next() {
                // Without a state, any words are a term. Only their place can make them a configuration.
                let starts_steps = is_alone || rest.peek().is_some_and(Line::starts_with_arrow);
                if self.could_be_prose(&line) && (has_stores || !starts_steps) {
                    self.unread.lines.push(line.span);
                } else {
                    lines.push(line);
                }
            }
        }
        self.parts = parts;
    }

    /// Whether it has no arrow, and nothing else that a configuration has.
    fn could_be_prose(&self, line: &Line<'_>) -> bool {
        let [only] = &line.segments[..] else { return false };
        let text = only.side.text;
        let last = text.rsplit(',').next().unwrap_or(text).trim_matches([' ', '(', ')']);
        let state = last.split('[').next().unwrap_or(last);
        !(text.starts_with(['<', '⟨', '〈'])
            || text.contains(['{', '∅', '↦', '\\', 'λ'])
            || text.contains(":=")
            || matches!(state, "" | "?")
            || self.definitions.contains_key(&plain_name(state)))
    }
}
