//! Larger cases, for the faults that need three constructs or more: a case that was kept, with further random edits.

use whilst_core::signature::Kind;

use super::composer::{Composer, Piece};
use super::draft::{Draft, HOLDERS, VARIABLES, keeps_count};
use super::edits::phrase_holes;
use super::sieve::{Candidate, Sieve, Topic};
use super::uses::Use;
use crate::grammar::{FormId, Phrase};

const SAMPLES: usize = 500;

/// A copy of a statement runs at most so often. In a procedure's body, the copy may be a call of that procedure.
const RUNS_OF_A_COPY: i64 = 2;

/// No variable starts with this.
const LATER_VALUE: i64 = 7;

impl Sieve<'_> {
    pub(super) fn mixed_candidates(&mut self, form: FormId, parents: &[Draft]) -> Vec<Candidate> {
        let mut candidates = Vec::new();
        for _ in 0..self.samples(SAMPLES) {
            let Some(parent) = self.random.choice(parents) else { break };
            let mut composer = self.composer_for(parent);
            let (aim, edited) = match composer.random.usize(..6) {
                0 => ("repeated", composer.with_a_copy(parent, form)),
                1 => ("delayed", composer.with_an_operand_held(parent, form)),
                _ => ("mixed", composer.edited(parent)),
            };
            if let Some((draft, focus)) = edited.filter(|(draft, _)| draft.body.has_form(form)) {
                candidates.push(self.candidate(Topic::Added(form), aim.to_owned(), draft, &focus));
            }
        }
        candidates
    }
}

impl Composer<'_> {
    /// The draft with one more construct somewhere, and the part that might now make no difference.
    fn edited(&mut self, draft: &Draft) -> Option<(Draft, Piece)> {
        let old = self.some_part(draft, |_| true)?;
        let form = self.some_form()?;
        let holes = phrase_holes(&self.builder.grammar.forms[form].holes);
        if let Some(hole) = self.random.choice(holes)
            && self.random.bool()
        {
            return Some((self.around(draft, &old, form, hole)?, old));
        }

        let new = self.instance(form)?;
        if old.used_as == new.used_as && old.used_as != Use::Statement {
            return Some((draft.replaced(self.builder, &draft.place_of(&old.phrase)?, new.block())?, new));
        }
        let statement = self.adapted(&new, Use::Statement)?;
        let is_before = self.random.bool();
        Some((self.beside(draft, &old, statement, is_before)?, new))
    }

    /// The draft with a copy of one use of `form` beside some other part.
    fn with_a_copy(&mut self, draft: &Draft, form: FormId) -> Option<(Draft, Piece)> {
        let builder = self.builder;
        let original = self.some_part(draft, |phrase| phrase.form() == Some(form))?;
        let neighbour = self.some_part(draft, |phrase| !phrase.has_form(form))?;

        let counter = self.counter()?;
        let test = builder.less(builder.variable(counter)?, builder.number(RUNS_OF_A_COPY)?)?;
        let body = [vec![builder.increase(counter, 1)?], self.adapted(&original, Use::Statement)?].concat();
        let copy = builder.build(Kind::If, &[&[test], &body, &self.plain(Use::Statement)?])?;

        let is_before = self.random.bool();
        let draft = self.beside(draft, &neighbour, vec![copy.clone()], is_before)?;
        let start = builder.assign(counter, &[builder.number(0)?])?;
        let body = Phrase::List([&[start], draft.body.parts()].concat());
        Some((Draft { body, ..draft }, Piece::of(copy, Use::Statement)))
    }

    /// From `F(r)` to `u := r; x := 7; F(u)`, where `r` has `x` in it. That shows when `r` looks at `x`: a function
    /// may see the `x` of its definition, or that of its call.
    fn with_an_operand_held(&mut self, draft: &Draft, form: FormId) -> Option<(Draft, Piece)> {
        let builder = self.builder;
        let [holder, _] = HOLDERS;
        let user = self.some_part(draft, |phrase| phrase.form() == Some(form))?;
        let index = user.phrase.parts().iter().position(|part| builder.is_added(part))?;
        let held = user.phrase.parts()[index].clone();
        let name = self
            .random
            .choice(Vec::from_iter(VARIABLES.into_iter().filter(|name| held.names().contains(name))))?;
        if draft.body.names().contains(holder) {
            return None;
        }

        let changed = builder.replace(&user.phrase, &[index], vec![builder.variable(holder)?])?;
        let draft = draft.replaced(builder, &draft.place_of(&user.phrase)?, vec![changed.clone()])?;
        let later = builder.starting_from(&[(name, LATER_VALUE)], draft.body.parts().to_vec())?;
        let body = match builder.assign(holder, std::slice::from_ref(&held)) {
            Some(assignment) => [vec![assignment], later].concat(),
            None => vec![builder.build(Kind::Var, &[&[Phrase::name(holder)], &[held], &later])?],
        };
        Some((Draft { body: Phrase::List(body), ..draft }, Piece::of(changed, user.used_as)))
    }

    /// A construct in the draft that has nothing to do with the counting of a loop.
    fn some_part(&mut self, draft: &Draft, is_wanted: impl Fn(&Phrase) -> bool) -> Option<Piece> {
        let builder = self.builder;
        let mut parts: Vec<&Phrase> = Vec::new();
        let mut pending = vec![&draft.body];
        while let Some(node) = pending.pop() {
            if builder.is_construct(node) && !keeps_count(node) && is_wanted(node) {
                parts.push(node);
            }
            let kind = builder.kind_of(node);
            let is_simple = kind.is_some_and(|kind| kind == Kind::Assign || kind.binary_op().is_some());
            if !(is_simple && keeps_count(node)) {
                pending.extend(node.parts());
            }
        }
        let phrase = self.random.choice(parts)?.clone();
        let used_as = self.use_of(&phrase);
        Some(Piece::of(phrase, used_as))
    }

    /// Mostly a new construct, or one that steers the run.
    fn some_form(&mut self) -> Option<FormId> {
        let vocabulary = self.builder.vocabulary;
        let mut forms = self.builder.grammar.constructs();
        if !self.one_in(5) {
            let steers = |form: FormId| {
                matches!(vocabulary.kind_of(form), Some(Kind::If | Kind::While | Kind::Assign))
            };
            let wants_new = self.random.bool();
            forms.retain(|&form| if wants_new { vocabulary.is_added(form) } else { steers(form) });
        }
        self.random.choice(forms)
    }
}
