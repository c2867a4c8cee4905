//! A dialect's phrases, for a caller that knows terms only as text.

use std::rc::Rc;

use super::convert::{Read, answer_as_text, answer_from_text, start_as_text, start_from_text};
use super::interface::{self as released, Inference};
use crate::inference::{Answer, Phrase, Prefer, Premises, ReadPhrase, Start};
use crate::{BinaryOp, ParseError, ParseOptions, Rule, Settings, State, Unmet, Value};

impl<D: ReadPhrase + Clone + 'static> Inference for D {
    fn read(
        &self,
        text: &str,
        gives_value: bool,
        options: &ParseOptions,
    ) -> Result<Box<dyn released::Phrase>, ParseError> {
        let prefer = if gives_value { Prefer::Expression } else { Prefer::Statement };
        let phrase = self.read_phrase(text, prefer, options)?;

        let dialect = self.clone();
        let options = options.clone();
        let read = Rc::new(move |text: &str, prefer| dialect.read_phrase(text, prefer, &options));
        Ok(Box::new(View { phrase, read }))
    }

    fn unlisted_value(&self, settings: &Settings) -> Option<Value> {
        self.value_when_unlisted(settings)
    }

    fn phrase_reader(&self) -> Option<&dyn ReadPhrase> {
        Some(self)
    }
}

type SharedRead = Rc<dyn Fn(&str, Prefer) -> Result<Phrase, ParseError>>;

struct View {
    phrase: Phrase,
    read: SharedRead,
}

impl released::Phrase for View {
    fn text(&self) -> String {
        self.phrase.text()
    }

    fn identity(&self) -> Option<String> {
        Some(format!("{:?}", self.phrase.structure()))
    }

    fn rules(&self, start: &released::Start) -> Result<Vec<&'static Rule>, Unmet> {
        self.phrase.rules(&start_from_text(start, &*self.read)?)
    }

    fn apply(
        &self,
        rule: &'static Rule,
        start: &released::Start,
        premises: &mut dyn released::Premises,
    ) -> Result<released::Answer, Unmet> {
        let start = start_from_text(start, &*self.read)?;
        let mut premises = TextualPremises { premises, read: &*self.read };
        self.phrase.apply(rule, &start, &mut premises).map(answer_as_text)
    }

    fn may_omit_state(&self) -> bool {
        self.phrase.may_omit_state()
    }
}

/// The caller's premises, as a phrase asks for them.
struct TextualPremises<'a> {
    premises: &'a mut dyn released::Premises,
    read: Read<'a>,
}

impl Premises for TextualPremises<'_> {
    fn prove(&mut self, phrase: &Phrase, start: &Start) -> Result<Answer, Unmet> {
        let answer = self.premises.prove(&phrase.text(), &start_as_text(start))?;
        answer_from_text(answer, self.read)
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

    fn free_location(&self, name: &str, state: &State) -> u32 {
        self.premises.free_location(name, state)
    }

    fn prove_truth(&mut self, phrase: &Phrase, wanted: bool, start: &Start) -> Result<State, Unmet> {
        self.premises.prove_truth(&phrase.text(), wanted, &start_as_text(start))
    }
}
