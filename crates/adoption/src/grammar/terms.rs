//! From a phrase to the term that a student would write, and back.

use std::slice::Iter;

use super::forms::{FormId, Grammar, Hole, Template};
use super::phrase::Phrase;
use crate::term::Term;

impl Grammar {
    pub(crate) fn term(&self, phrase: &Phrase) -> Term {
        match phrase {
            Phrase::Number(number) => Term::Number(*number),
            Phrase::Name(name) if name == "_" => Term::blank(),
            Phrase::Name(name) => Term::Text(name.clone()),
            Phrase::List(items) => Term::List(items.iter().map(|item| self.term(item)).collect()),
            Phrase::Form(form, parts) => self.filled(&self.forms[*form].template, &mut parts.iter()),
        }
    }

    /// A form with `_` in each of its holes.
    pub(crate) fn outline(&self, form: FormId) -> Term {
        self.term(&Phrase::Form(form, Vec::new()))
    }

    fn filled(&self, template: &Template, parts: &mut Iter<'_, Phrase>) -> Term {
        let mut inner: Vec<Term> =
            template.parts().into_iter().map(|part| self.filled(part, parts)).collect();
        match template {
            Template::Hole(hole) => match parts.next().map(|part| self.term(part)) {
                Some(Term::Text(letter)) if *hole == Hole::Letter => Term::Letter(letter),
                Some(term) => term,
                None => Term::blank(),
            },
            Template::Truth(truth) => Term::Truth(*truth),
            Template::Operator(operator) => Term::Text(operator.clone()),
            Template::Constant(text) => Term::Opaque(text.clone()),
            Template::Applied(name, _) => Term::Applied(name.clone(), inner),
            Template::Tuple(_) => Term::Tuple(inner),
            Template::Record(fields) => {
                Term::Record(fields.iter().map(|(name, _)| name.clone()).zip(inner.drain(..)).collect())
            }
        }
    }

    /// The program that a term is. The error is the innermost part that does not fit.
    pub(crate) fn program<'t>(&self, term: &'t Term) -> Result<Phrase, &'t Term> {
        self.phrase(Hole::Phrase(self.root), term)
    }

    fn phrase<'t>(&self, hole: Hole, term: &'t Term) -> Result<Phrase, &'t Term> {
        match (hole, term) {
            (Hole::Number, Term::Number(number)) => Ok(Phrase::Number(*number)),
            // A driver gets one name to a line.
            (Hole::Name | Hole::Letter, Term::Text(name) | Term::Letter(name)) if !name.contains('\n') => {
                Ok(Phrase::name(name))
            }
            (Hole::List(sort), Term::List(items)) => {
                let items = items.iter().map(|item| self.phrase(Hole::Phrase(sort), item));
                Ok(Phrase::List(items.collect::<Result<_, _>>()?))
            }
            (Hole::Phrase(sort), _) => {
                for form in self.forms_of(sort) {
                    let mut fillers: Vec<&Term> = Vec::new();
                    if matches(&self.forms[form].template, term, &mut fillers) {
                        let holes = self.forms[form].holes.iter().zip(fillers);
                        let parts = holes.map(|(&hole, filler)| self.phrase(hole, filler));
                        return Ok(Phrase::Form(form, parts.collect::<Result<_, _>>()?));
                    }
                }
                Err(term)
            }
            _ => Err(term),
        }
    }
}

/// Whether a term has the form of a template. What stands in its holes is added to `fillers`.
fn matches<'t>(template: &Template, term: &'t Term, fillers: &mut Vec<&'t Term>) -> bool {
    match (template, term) {
        (Template::Hole(_), _) => {
            fillers.push(term);
            true
        }
        (Template::Constant(_), _) => true,
        (Template::Truth(wanted), Term::Truth(truth)) => wanted == truth,
        (Template::Truth(wanted), Term::Applied(name, _)) => name == if *wanted { "True" } else { "False" },
        (Template::Operator(wanted), Term::Text(operator)) => wanted == operator,
        (Template::Tuple(parts), Term::Tuple(terms)) => all_match(parts, terms, fillers),
        (Template::Applied(wanted, parts), Term::Applied(name, arguments)) => {
            let arguments = match &arguments[..] {
                [Term::Tuple(inner)] if parts.len() != 1 => inner,
                _ => arguments,
            };
            let is_named_so = name == wanted || name.ends_with(&format!(".{wanted}"));
            is_named_so && all_match(parts, arguments, fillers)
        }
        (Template::Record(fields), Term::Record(given)) => fields.iter().all(|(wanted, part)| {
            given
                .iter()
                .find(|(name, _)| name == wanted)
                .is_some_and(|(_, value)| matches(part, value, fillers))
        }),
        _ => false,
    }
}

fn all_match<'t>(templates: &[Template], terms: &'t [Term], fillers: &mut Vec<&'t Term>) -> bool {
    templates.len() == terms.len()
        && templates.iter().zip(terms).all(|(template, term)| matches(template, term, fillers))
}
