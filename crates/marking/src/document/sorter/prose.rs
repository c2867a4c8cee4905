//! What sentences say that matters to a derivation: the meanings of names, and its first configuration.

use super::Sorter;
use crate::document::blocks::{Block, Meaning};
use crate::document::passage::{Passage, UNKNOWN};
use crate::grammar::definitions::{LEADS, definitions, state_in_prose};
use crate::grammar::lines::LineKind;
use crate::grammar::states::{Shape, is_phrase, is_state_letter};
use crate::grammar::text::{Text, plain_name};

impl Sorter<'_> {
    /// Takes some words. `is_defining` says whether they may give a meaning to a name just mentioned.
    pub(in crate::document) fn prose(&mut self, words: &Passage, is_defining: bool) {
        let text = words.view();
        let text = text.strip_prefix(&[",", "."]).unwrap_or(text);
        if text.after_words(&["where", "with", "and"]).text.contains(char::is_alphabetic) {
            (self.after_blank, self.after_prose) = (true, self.after_prose || self.mentioned.is_none());
            self.after_let |= text.text.split_whitespace().any(|word| word.eq_ignore_ascii_case("let"));
        }
        self.mentioned = self
            .mentioned
            .take()
            .filter(|_| is_defining && !text.text.contains(". "))
            .map(|(name, _)| (name, true));
        // Prose without mathematics may have a definition too.
        for (offset, _) in text.text.match_indices(['L', 'l', 'w', 'W']).take(20) {
            let rest = text.after(offset);
            if rest.after_words(&["let", "where", "with"]).text != rest.text
                && self.take_meanings(words, rest, true)
            {
                return;
            }
        }
        if let Some((name, body)) = state_in_prose(text) {
            self.take_meanings(words, Text::new(&words.text).at(name.span().to(body.span())), true);
        }
    }

    pub(in crate::document) fn mention(&mut self, name: Passage) {
        self.mentioned = Some((name, false));
    }

    pub(in crate::document) fn awaits_meaning(&self) -> bool {
        matches!(self.mentioned, Some((_, true)))
    }

    /// Takes a formula in a sentence. A judgement there is checked on its own, and is no part of what surrounds it.
    pub(in crate::document) fn claim(&mut self, formula: &Passage) {
        self.mentioned = None;
        self.candidate = None;
        let text = formula.view().strip_suffix(&[".", ","]).unwrap_or(formula.view());
        match self.grammar.line(text) {
            // "Evaluate ⟨S, s⟩:" may be all that a sequence has for its first line.
            LineKind::Configuration => self.candidate = Some(formula.clone()),
            LineKind::Judgement(left)
                if self.grammar.stores
                    && self.is_configuration(left)
                    && left.text.contains(":=")
                    && !text.tokens().any(|token| is_state_letter(token.text)) =>
            {
                let block = Block {
                    lines: formula.part(text),
                    arrows: 1,
                    under: None,
                    is_in_sentence: true,
                    ..self.new_block(text)
                };
                self.blocks.push(block);
            }
            _ => {}
        }
    }

    /// Whether prose that equates a name and a body defines the name. It may only speak of a variable's value.
    pub(in crate::document) fn is_worth_a_name(&self, name: Text<'_>, body: Text<'_>) -> bool {
        let is_condition =
            name.text.starts_with(['b', 'B']) && body.text.contains(['<', '>', '≤', '≥', '=', '¬']);
        // What is meant as a state must be read as one or be reported, or else an earlier definition would stand in for it.
        let is_state =
            !self.grammar.stores || Shape::of(body).is_spelt_out() || body.text.contains(['↦', UNKNOWN]);
        is_phrase(body) || is_condition || (is_state_letter(name.text) && is_state)
    }

    pub(in crate::document) fn is_formula(&self, text: Text<'_>) -> bool {
        let is_judgement = text.split_at_arrow(&[]).is_some_and(|(before, ..)| self.is_configuration(before));
        is_judgement || definitions(text, &[], true).is_some()
    }

    /// Takes the definitions or the facts that `text`, a part of `line`, consists of. Tells whether it does.
    pub(super) fn take_meanings(&mut self, line: &Passage, text: Text<'_>, is_prose: bool) -> bool {
        let mut found: Vec<(Text<'_>, Text<'_>, bool)> = Vec::new();
        match self.grammar.line(text) {
            LineKind::Claim => {
                let fact = text.after_words(LEADS);
                if let Some(state) =
                    fact.tokens().find(|&token| token.is_word()).filter(|word| is_state_letter(word.text))
                {
                    found.push((state, fact, true));
                }
            }
            LineKind::Definitions(all) => {
                for (name, body) in all {
                    if !is_prose || self.is_worth_a_name(name, body) {
                        found.push((name, Text::new(&line.text).at(name.span().to(body.span())), false));
                    }
                }
            }
            _ => {}
        }
        let (first, looks_ahead) = (text.word().0.text.to_lowercase(), self.after_let);
        self.meanings.extend(found.iter().map(|&(name, whole, is_fact)| Meaning {
            name: plain_name(name.text),
            line: line.part(whole),
            is_fact,
            after: self.current,
            is_direct: !self.after_prose && first != "let",
            looks_ahead: looks_ahead || first == "let",
            section: self.section,
        }));
        !found.is_empty()
    }
}
