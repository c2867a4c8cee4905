//! What a student has written beside a proof. It is not checked, but a person would read an invariant there.

use whilst_core::outline::Category;

use crate::assignment::proof::ProofHomework;
use crate::homework::line::has_formula;
use crate::homework::prose::Excerpt;

/// The names of an invariant, and those of a variant.
const ANNOTATIONS: [&[&str]; 2] = [&["invariant", "inv"], &["variant", "decreases", "dec"]];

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

    /// For a file that adds nothing else to the question.
    pub(super) fn may_be_the_answer(&self) -> bool {
        self.has_formula() || ANNOTATIONS.iter().any(|names| has_word(&self.lines, names))
    }

    /// Whether they have a formula, and speak of a kind of annotation that the proof does not.
    pub(super) fn may_complete_the_proof(&self) -> bool {
        let is_only_here = |names: &&[&str]| has_word(&self.lines, names) && !has_word(&self.tokens, names);
        let [_, variant] = ANNOTATIONS;
        // A variant is a number, and so needs no formula.
        is_only_here(&variant) || (self.has_formula() && ANNOTATIONS.iter().any(is_only_here))
    }

    fn has_formula(&self) -> bool {
        self.lines.iter().any(|line| has_formula(line))
    }
}

fn has_word(texts: &[&str], wanted: &[&str]) -> bool {
    let mut words = texts.iter().flat_map(|text| text.split(|c: char| !c.is_alphabetic()));
    words.any(|word| wanted.contains(&word.to_lowercase().as_str()))
}
