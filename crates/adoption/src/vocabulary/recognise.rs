//! Finding the textbook's constructs among a course's forms, by what the solution does with them.
//!
//! Each step makes *guesses*: the vocabulary so far, with some further forms in some further roles. A guess holds if
//! the solution gives the textbook's result for each probe, when that is translated by the guess.

use std::collections::BTreeMap;

use whilst_core::signature::Kind;

use super::builder::Builder;
use super::guesses::{guesses, lookalikes};
use super::probes::{Probe, probes};
use super::roles::{Declaration, Display, Vocabulary};
use super::translate::RESULT;
use crate::AdoptionError;
use crate::answer::{Answer, Questioner};
use crate::grammar::{Block, Grammar, Phrase, Program};
use crate::term::{Notation, Shadowing};

const COMPARISONS: [Kind; 6] =
    [Kind::Less, Kind::LessEqual, Kind::Greater, Kind::GreaterEqual, Kind::Equal, Kind::NotEqual];

pub(crate) fn recognise(grammar: &Grammar, solution: &Questioner<'_>) -> Result<Vocabulary, AdoptionError> {
    let mut search = Search { grammar, solution, found: Vocabulary::default(), answers: BTreeMap::new() };
    if !search.numbers()? {
        return Ok(search.found);
    }
    search.each_of(&Kind::ARITHMETIC)?;
    search.each_of(&[Kind::Negate])?;
    search.variables()?;
    search.stores()?;

    // `if` cannot be tried without a condition, nor a condition without `if`.
    for condition in COMPARISONS {
        if search.settle(search.guesses(&search.found, &[Kind::If, condition]), condition)? {
            break;
        }
    }
    let testing_for_zero = Vocabulary { tests_for_zero: true, ..search.found.clone() };
    if search.found.has(Kind::If)
        || !search.settle(search.guesses(&testing_for_zero, &[Kind::If]), Kind::If)?
    {
        search.each_of(&COMPARISONS)?;
    }
    search.each_of(&[Kind::True, Kind::False, Kind::Not, Kind::And, Kind::Or])?;
    search.each_of(&[Kind::While, Kind::Skip, Kind::Repeat])?;
    search.printing()?;
    Ok(search.found)
}

struct Search<'a> {
    grammar: &'a Grammar,
    solution: &'a Questioner<'a>,
    found: Vocabulary,
    /// Different guesses often lead to the same program.
    answers: BTreeMap<Program, Answer>,
}

impl Search<'_> {
    /// Finds the numerals, together with some way to see a number.
    fn numbers(&mut self) -> Result<bool, AdoptionError> {
        let seen_in = |display: Display| Vocabulary { display, ..Vocabulary::default() };
        Ok(self
            .settle(self.guesses(&seen_in(Display::Store), &[Kind::Number, Kind::Assign]), Kind::Number)?
            || self.settle(self.guesses(&seen_in(Display::Value), &[Kind::Number]), Kind::Number)?
            || self.settle_with_declarations(&[Kind::Number, Kind::Assign], Kind::Number)?
            || self.settle(
                self.guesses(&seen_in(Display::Output), &[Kind::Number, Kind::Print]),
                Kind::Number,
            )?)
    }

    /// Variables, assignments and sequences can be seen only together. They may need declarations too.
    fn variables(&mut self) -> Result<(), AdoptionError> {
        let kinds = [Kind::Variable, Kind::Assign];
        if self.settle_with_any_sequence(self.found.clone(), &kinds, Kind::Assign)?
            || self.settle_with_declarations(&kinds, Kind::Assign)?
        {
            return Ok(());
        }
        self.check_that_sequences_end()?;
        self.variables_without_assignment()
    }

    fn settle_with_declarations(&mut self, kinds: &[Kind], probed: Kind) -> Result<bool, AdoptionError> {
        if self.found.declares() {
            return Ok(false);
        }
        for declaration in Declaration::ALL {
            let start = Vocabulary { declaration: Some(declaration), ..self.found.clone() };
            if self.settle_with_any_sequence(start, &[kinds, &[Kind::Var]].concat(), probed)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Where bodies are lists, there may be no form for a sequence.
    fn settle_with_any_sequence(
        &mut self,
        start: Vocabulary,
        kinds: &[Kind],
        probed: Kind,
    ) -> Result<bool, AdoptionError> {
        Ok(self.settle(self.guesses(&start, &[kinds, &[Kind::Seq]].concat()), probed)?
            || self.settle(self.guesses(&start, kinds), probed)?)
    }

    /// Without sequences hardly a case can be made, so a solution that hangs on them must not be taken for a small language.
    fn check_that_sequences_end(&self) -> Result<(), AdoptionError> {
        let Some(guess) = self.guesses(&self.found, &[Kind::Seq]).into_iter().next() else { return Ok(()) };
        let builder = Builder { grammar: self.grammar, vocabulary: &guess };
        let one = builder.number(1).and_then(|one| {
            builder.assign("x", std::slice::from_ref(&one)).or_else(|| builder.build(Kind::Print, &[&[one]]))
        });
        let Some(root) = one.and_then(|one| builder.root(&[one.clone(), one])) else { return Ok(()) };
        let program = Program { root, input: Vec::new() };
        let is_called_so = lookalikes(self.grammar, &self.found).iter().any(|&(_, kind)| kind == Kind::Seq);
        if !is_called_so || self.solution.ask_alone(&program)?.is_complete() {
            return Ok(());
        }
        Err(AdoptionError::NoSequences { program: self.grammar.term(&program.root).written(Notation::Ocaml) })
    }

    /// Finds from which end the solution reads a store, and what it makes of a variable that is not there.
    fn stores(&mut self) -> Result<(), AdoptionError> {
        const FIRST: i64 = 12;
        let found = self.found.clone();
        let builder = Builder { grammar: self.grammar, vocabulary: &found };
        let result_of = |block: Option<Block>| -> Result<Option<i64>, AdoptionError> {
            let declared: &[(&str, i64)] = if found.declares() { &[(RESULT, FIRST)] } else { &[] };
            let Some(root) = block.and_then(|block| builder.root(&builder.starting_from(declared, block)?))
            else {
                return Ok(None);
            };
            Ok(builder.result_of_probe(&self.solution.ask_briefly(&Program { root, input: Vec::new() })?))
        };
        if found.display == Display::Store {
            let assign = |value: Option<Phrase>| builder.assign(RESULT, &[value?]);
            let twice = [builder.number(FIRST), builder.number(FIRST + 1)].into_iter().map(assign).collect();
            let last_counts = result_of(twice)? == Some(FIRST);
            let unset_is_zero = result_of(assign(builder.variable("x")).map(|copy| vec![copy]))? == Some(0);
            self.found.shadowing = if last_counts { Shadowing::LastCounts } else { Shadowing::FirstCounts };
            self.found.unset_is_zero = unset_is_zero;
        }
        self.solution.shadowing.set(Some(self.found.shadowing));
        Ok(())
    }

    /// In a language of `let`, a variable is only ever declared.
    fn variables_without_assignment(&mut self) -> Result<(), AdoptionError> {
        const DECLARED: [(&str, i64); 3] = [("x", 12), ("x", 41), ("y", 57)];
        let declaring = Vocabulary { declaration: Some(Declaration::ValueAndBody), ..self.found.clone() };
        for guess in self.guesses(&declaring, &[Kind::Variable, Kind::Var]) {
            let builder = Builder { grammar: self.grammar, vocabulary: &guess };
            let block = builder.variable("x").and_then(|x| builder.starting_from(&DECLARED, vec![x]));
            if self.shows(builder, block, &[DECLARED[1].1])? {
                self.found = guess;
                break;
            }
        }
        Ok(())
    }

    /// Whether a block can be written, and then shows exactly these numbers.
    fn shows(
        &self,
        builder: Builder<'_>,
        block: Option<Block>,
        numbers: &[i64],
    ) -> Result<bool, AdoptionError> {
        let Some(root) = block.and_then(|block| builder.root(&block)) else { return Ok(false) };
        Ok(self.solution.ask_briefly(&Program { root, input: Vec::new() })?.shown_numbers() == numbers)
    }

    /// A form prints if two of it show two numbers, in their order.
    fn printing(&mut self) -> Result<(), AdoptionError> {
        const PRINTED: [i64; 2] = [41, 57];
        if self.found.has(Kind::Print) {
            return Ok(());
        }
        for guess in self.guesses(&self.found, &[Kind::Print]) {
            let builder = Builder { grammar: self.grammar, vocabulary: &guess };
            let print = |number: i64| builder.build(Kind::Print, &[&[builder.number(number)?]]);
            if self.shows(builder, PRINTED.into_iter().map(print).collect(), &PRINTED)? {
                self.found = guess;
                break;
            }
        }
        Ok(())
    }

    fn each_of(&mut self, kinds: &[Kind]) -> Result<(), AdoptionError> {
        for &kind in kinds {
            if !self.found.has(kind) {
                self.settle(self.guesses(&self.found, &[kind]), kind)?;
            }
        }
        Ok(())
    }

    /// Takes the first guess that holds on the probes for `kind`, and tells whether there was one.
    fn settle(&mut self, mut guesses: Vec<Vocabulary>, kind: Kind) -> Result<bool, AdoptionError> {
        let grammar = self.grammar;
        let probes = probes(kind);
        guesses.retain(|guess| self.is_put_to_the_test(guess, &probes));
        for probe in probes {
            let program =
                |guess: &Vocabulary| Builder { grammar, vocabulary: guess }.translate_probe(&probe.tree);
            self.learn_answers(guesses.iter().filter_map(program).collect())?;
            guesses.retain(|guess| {
                let answer = program(guess).and_then(|program| self.answers.get(&program));
                let builder = Builder { grammar, vocabulary: guess };
                answer.and_then(|answer| builder.result_of_probe(answer)) == Some(probe.result)
            });
        }
        let Some(first) = guesses.into_iter().next() else { return Ok(false) };
        self.found = first;
        Ok(true)
    }

    /// The builder has other ways to say some things. A guess that no probe uses would hold whatever it was.
    fn is_put_to_the_test(&self, guess: &Vocabulary, probes: &[Probe]) -> bool {
        let builder = Builder { grammar: self.grammar, vocabulary: guess };
        let programs: Vec<Program> =
            probes.iter().filter_map(|probe| builder.translate_probe(&probe.tree)).collect();
        let mut new_roles = guess.roles.iter().filter(|role| !self.found.has(role.kind));
        new_roles.all(|role| programs.iter().any(|program| program.root.has_form(role.form)))
    }

    fn learn_answers(&mut self, mut programs: Vec<Program>) -> Result<(), AdoptionError> {
        programs.sort();
        programs.dedup();
        programs.retain(|program| !self.answers.contains_key(program));
        let answers = self.solution.ask(&Vec::from_iter(&programs))?;
        self.answers.extend(programs.into_iter().zip(answers));
        Ok(())
    }

    fn guesses(&self, start: &Vocabulary, kinds: &[Kind]) -> Vec<Vocabulary> {
        guesses(self.grammar, start, kinds)
    }
}
