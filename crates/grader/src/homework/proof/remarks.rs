//! What a student has written beside a proof. It is not checked, but a person would read an invariant there.

use whilst_core::outline::Category;

use crate::assignment::proof::ProofHomework;
use crate::homework::line::has_formula;
use crate::homework::prose::Excerpt;

const WORDS_FOR_INVARIANT: &[&str] = &["invariant", "inv"];
const WORDS_FOR_VARIANT: &[&str] = &["variant", "decreases", "dec"];

pub(super) struct Remarks<'e> {
    /// The lines of prose and of comments, apart from those that the question has.
    lines: Vec<&'e str>,
    /// The tokens of the proof itself.
    tokens: Vec<&'e str>,
}

impl<'e> Remarks<'e> {
    pub(super) fn of(excerpt: &'e Excerpt, homework: &ProofHomework) -> Remarks<'e> {
        let mut lines: Vec<&str> = excerpt.prose().collect();
        let mut tokens = Vec::new();
        for lexeme in homework.lexemes(&excerpt.text) {
            let text = lexeme.span.text(&excerpt.text);
            if lexeme.category == Category::Comment {
                lines.extend(text.lines());
            } else {
                tokens.push(text);
            }
        }
        lines.retain(|line| !homework.question.contains(line.trim()));
        Remarks { lines, tokens }
    }

    /// Whether they may be the whole answer, in a file that adds nothing else to the question.
    pub(super) fn may_be_the_answer(&self) -> bool {
        self.has_formula()
            || has_word(&self.lines, WORDS_FOR_INVARIANT)
            || has_word(&self.lines, WORDS_FOR_VARIANT)
    }

    /// Whether they seem to give an invariant or a variant, where the proof itself has none.
    pub(super) fn may_complete_the_proof(&self) -> bool {
        let is_only_here = |words: &[&str]| has_word(&self.lines, words) && !has_word(&self.tokens, words);
        // An invariant is a formula. A variant is a number, and so the word alone is enough.
        is_only_here(WORDS_FOR_VARIANT) || (is_only_here(WORDS_FOR_INVARIANT) && self.has_formula())
    }

    fn has_formula(&self) -> bool {
        self.lines.iter().any(|line| has_formula(line))
    }
}

fn has_word(texts: &[&str], wanted: &[&str]) -> bool {
    let mut words = texts.iter().flat_map(|text| text.split(|c: char| !c.is_alphabetic()));
    words.any(|word| wanted.contains(&word.to_lowercase().as_str()))
}
