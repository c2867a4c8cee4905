//! Finding the operators of a starter that spells them as strings, as in `Binop ("+", a, b)`.
//!
//! The type does not say which strings those are, but each stands somewhere in the solution. A string is an
//! operator if the solution has a result for it, and has none or another for a string that means nothing.

use super::builder::Builder;
use super::roles::Vocabulary;
use crate::AdoptionError;
use crate::answer::{Answer, Compared, Driver, Questioner};
use crate::grammar::{FormId, Grammar, Hole, Operators, Phrase, Program, Sort};
use crate::term::{Notation, numbers_in};

const NONSENSE: &str = "q";
const LONGEST_OPERATOR: usize = 10;

/// How many forms may stand between the root and the one that is tried.
const DEEPEST_CONTEXT: usize = 2;

/// `grammar` takes every string for a name. The `literals` are the strings of the solution's source.
pub(crate) fn find_operators(
    grammar: &Grammar,
    literals: &[String],
    solution: &dyn Driver,
) -> Result<Operators, AdoptionError> {
    let could_be_one = |text: &&String| {
        (1..=LONGEST_OPERATOR).contains(&text.chars().count()) && !text.contains(char::is_whitespace)
    };
    let mut words: Vec<&String> = literals.iter().filter(could_be_one).collect();
    words.sort();
    words.dedup();

    let trial = Trial { grammar, solution: Questioner::new(grammar, solution) };
    let mut operators = Operators::new();
    for id in grammar.constructs() {
        let form = &grammar.forms[id];
        let strings = form.holes.iter().filter(|&&hole| hole == Hole::Name).count();
        let has_operands = form.holes.iter().any(|hole| hole.sort().is_some());
        if strings != 1 || !has_operands {
            continue;
        }
        let meaningless = trial.answers(id, NONSENSE)?;
        for &word in &words {
            let answers = trial.answers(id, word)?;
            if answers.iter().zip(&meaningless).any(|(answer, other)| has_meaning(word, answer, other)) {
                operators.entry(form.name.clone()).or_default().push(word.clone());
            }
        }
    }
    Ok(operators)
}

/// Whether the `answer` for a word shows that it means something.
fn has_meaning(word: &str, answer: &Answer, for_nonsense: &Answer) -> bool {
    if answer.result().is_none() {
        return false;
    }
    // A solution may take any string that it does not know for its last operator.
    let numbers = |answer: &Answer| {
        let mut numbers = numbers_in(&answer.written(Notation::Answer, Compared::Words));
        numbers.sort_unstable();
        numbers
    };
    let is_symbol = !word.contains(char::is_alphanumeric);
    for_nonsense.result().is_none() || (is_symbol && numbers(answer) != numbers(for_nonsense))
}

struct Trial<'a> {
    grammar: &'a Grammar,
    solution: Questioner<'a>,
}

impl Trial<'_> {
    /// The answers for the form with this string, with various plain operands and in various contexts.
    fn answers(&self, form: FormId, word: &str) -> Result<Vec<Answer>, AdoptionError> {
        let programs: Vec<Program> =
            (0..self.most_leaves()).flat_map(|leaf| self.programs_with(form, word, leaf)).collect();
        self.solution.ask(&Vec::from_iter(&programs))
    }

    fn programs_with(&self, form: FormId, word: &str, leaf: usize) -> Vec<Program> {
        let vocabulary = Vocabulary::default();
        let builder = Builder { grammar: self.grammar, vocabulary: &vocabulary };
        let mut phrases = Vec::from_iter(self.filled(form, word, leaf));
        for _ in 0..DEEPEST_CONTEXT {
            let roots: Vec<Phrase> =
                phrases.iter().filter_map(|phrase| builder.root(std::slice::from_ref(phrase))).collect();
            if !roots.is_empty() {
                break;
            }
            phrases = phrases.iter().flat_map(|phrase| self.contexts(&builder, phrase)).collect();
        }
        let roots = phrases.into_iter().filter_map(|phrase| builder.root(&[phrase]));
        roots.map(|root| Program { root, input: Vec::new() }).collect()
    }

    /// The phrase in the first hole of each form of another sort that takes it.
    fn contexts(&self, builder: &Builder<'_>, phrase: &Phrase) -> Vec<Phrase> {
        let mut contexts = Vec::new();
        for outer in self.grammar.constructs() {
            let form = &self.grammar.forms[outer];
            let fitted =
                |index: usize| Some((index, builder.fit(form.holes[index], std::slice::from_ref(phrase))?));
            if builder.sort_of(phrase) != Some(form.sort)
                && let Some((index, inner)) = (0..form.holes.len()).find_map(fitted)
                && let Some(context) = self.filled(outer, "x", 0)
            {
                contexts.push(context.replaced(&[index], inner));
            }
        }
        contexts
    }

    /// The form with `name` for its string, and the same choice among the leaves in each hole.
    fn filled(&self, form: FormId, name: &str, leaf: usize) -> Option<Phrase> {
        let fill = |&hole: &Hole| match hole {
            Hole::Number => Some(Phrase::Number(3)),
            Hole::Name | Hole::Letter => Some(Phrase::name(name)),
            Hole::List(_) => Some(Phrase::List(Vec::new())),
            Hole::Phrase(sort) => {
                let leaves = self.leaves(sort);
                self.filled(*leaves.get(leaf % leaves.len().max(1))?, name, leaf)
            }
        };
        Some(Phrase::Form(form, self.grammar.forms[form].holes.iter().map(fill).collect::<Option<_>>()?))
    }

    /// The forms of a sort that have no name and no phrase in them, such as a numeral or `True`.
    fn leaves(&self, sort: Sort) -> Vec<FormId> {
        let mut forms = self.grammar.forms_of(sort);
        forms.retain(|&form| self.grammar.forms[form].holes.iter().all(|&hole| hole == Hole::Number));
        forms
    }

    fn most_leaves(&self) -> usize {
        (0..self.grammar.is_wrapper.len()).map(|sort| self.leaves(sort).len()).max().unwrap_or(0)
    }
}
