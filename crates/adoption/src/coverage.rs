//! What the instructor is told of the constructs: what each was taken to be, and which the cases exercise.

use std::collections::BTreeSet;

use crate::grammar::FormId;
use crate::homework::Homework;

/// A longer outline, as with positions in records, is cut to its name.
const LONGEST_OUTLINE: usize = 32;

/// One construct of a course.
pub struct Construct {
    /// Its term, with `_` for each part.
    pub outline: String,
    /// What it was taken to be.
    pub meaning: String,
    /// How many cases have it.
    pub cases: usize,
}

/// The pairs of constructs of which at least one is new, and one stands somewhere within the other.
#[derive(Default)]
pub struct Pairs {
    /// How many occur in the cases.
    pub found: usize,
    /// The outer and the inner name of each pair that the types allow, and that no case has.
    pub missing: Vec<(String, String)>,
}

impl Homework {
    /// In the order of their declarations.
    pub fn constructs(&self) -> Vec<Construct> {
        let describe = |form: FormId| Construct {
            outline: self.outline(form),
            meaning: self.meaning(form),
            cases: self.cases.iter().filter(|case| case.program.root.has_form(form)).count(),
        };
        self.grammar.constructs().into_iter().map(describe).collect()
    }

    fn outline(&self, form: FormId) -> String {
        let outline = self.grammar.outline(form).written(self.notation);
        if outline.len() > LONGEST_OUTLINE { format!("{} …", self.name_of(form)) } else { outline }
    }

    fn meaning(&self, form: FormId) -> String {
        let mut words: Vec<&str> = Vec::new();
        if self.vocabulary.is_added(form) {
            words.push("new");
        }
        if let Some(kind) = self.vocabulary.kind_of(form) {
            words.push(kind.name());
        }
        if self.vocabulary.readers.contains(&form) {
            words.push("reads input");
        }
        words.join(": ")
    }

    /// Which constructs stand within which.
    pub fn pairs(&self) -> Pairs {
        let forms = &self.grammar.forms;
        let constructs = self.grammar.constructs();
        let found: BTreeSet<(FormId, FormId)> =
            self.cases.iter().flat_map(|case| case.program.root.nestings()).collect();

        let mut pairs = Pairs::default();
        for &outer in &constructs {
            for &inner in &constructs {
                if !self.vocabulary.is_added(outer) && !self.vocabulary.is_added(inner) {
                    continue;
                }
                let is_worth_a_case = self.vocabulary.is_added(inner) || !forms[inner].holes.is_empty();
                if found.contains(&(outer, inner)) {
                    pairs.found += 1;
                } else if is_worth_a_case
                    && forms[outer].holes.iter().any(|hole| hole.sort() == Some(forms[inner].sort))
                {
                    pairs.missing.push((self.name_of(outer).to_owned(), self.name_of(inner).to_owned()));
                }
            }
        }
        pairs
    }
}
