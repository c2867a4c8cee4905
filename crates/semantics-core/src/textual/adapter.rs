//! Phrases for a dialect that knows terms only as text.

use std::rc::Rc;

use super::convert::{Read, answer_as_text, answer_from_text, start_as_text, start_from_text, unreadable};
use super::interface::{self as released, Inference};
use crate::inference::{Answer, Derivable, Phrase, Prefer, Premises, Start, Structure};
use crate::{BinaryOp, ParseError, ParseOptions, Rule, State, Unmet, Value};

impl dyn Inference {
    /// Reads a term of any dialect as a phrase.
    #[doc(hidden)]
    pub fn phrase(
        &'static self,
        text: &str,
        prefer: Prefer,
        options: &ParseOptions,
    ) -> Result<Phrase, ParseError> {
        match self.phrase_reader() {
            Some(reader) => reader.read_phrase(text, prefer, options),
            None => Reader { dialect: self, options: Rc::new(options.clone()) }.read(text, prefer),
        }
    }
}

#[derive(Clone)]
struct Reader {
    dialect: &'static dyn Inference,
    options: Rc<ParseOptions>,
}

impl Reader {
    fn read(&self, text: &str, prefer: Prefer) -> Result<Phrase, ParseError> {
        let term = self.dialect.read(text, prefer == Prefer::Expression, &self.options)?;
        Ok(Phrase::new(Adapted { term, reader: self.clone() }))
    }
}

struct Adapted {
    term: Box<dyn released::Phrase>,
    reader: Reader,
}

impl Derivable for Adapted {
    fn text(&self) -> String {
        self.term.text()
    }

    fn structure(&self) -> Structure {
        let mut structure = Structure::default();
        structure.push_labelled("text", self.term.identity().unwrap_or_else(|| self.term.text()));
        structure
    }

    fn rules(&self, start: &Start) -> Result<Vec<&'static Rule>, Unmet> {
        self.term.rules(&start_as_text(start))
    }

    fn apply(
        &self,
        rule: &'static Rule,
        start: &Start,
        premises: &mut dyn Premises,
    ) -> Result<Answer, Unmet> {
        let read = |text: &str, prefer| self.reader.read(text, prefer);
        let mut premises = PhrasePremises { premises, read: &read };
        let answer = self.term.apply(rule, &start_as_text(start), &mut premises)?;
        answer_from_text(answer, &read)
    }

    fn may_omit_state(&self) -> bool {
        self.term.may_omit_state()
    }
}

/// The marker's premises, as such a dialect asks for them.
struct PhrasePremises<'a> {
    premises: &'a mut dyn Premises,
    read: Read<'a>,
}

impl released::Premises for PhrasePremises<'_> {
    fn prove(&mut self, term: &str, start: &released::Start) -> Result<released::Answer, Unmet> {
        let phrase = (self.read)(term, Prefer::Expression).map_err(unreadable)?;
        let start = start_from_text(start, self.read)?;
        self.premises.prove(&phrase, &start).map(answer_as_text)
    }

    fn object(&mut self, needs: String) {
        self.premises.object(needs);
    }

    fn first_states(&self) -> Vec<State> {
        self.premises.first_states()
    }

    fn last_state(&self) -> Option<State> {
        self.premises.last_state()
    }

    fn compute(&mut self, left: &Value, op: BinaryOp, right: &Value) -> Result<Value, Unmet> {
        self.premises.compute(left, op, right)
    }
}
