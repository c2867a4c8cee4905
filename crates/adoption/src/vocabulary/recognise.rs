//! Finding the textbook's constructs among a course's forms, by what the solution does with them.
//!
//! Each step makes *guesses*: the vocabulary so far, with some further forms in some further roles. A guess holds if
//! the solution gives the textbook's result for each probe, when that is translated by the guess.

use std::collections::BTreeMap;

use whilst_core::signature::Kind;

use super::builder::Builder;
use super::probes::{Part, Probe, has_usual_name, parts, probes};
use super::roles::{Display, Role, Vocabulary};
use super::translate::RESULT;
use crate::AdoptionError;
use crate::answer::{Answer, Questioner};
use crate::grammar::{Block, Grammar, Hole, Phrase, Program};
use crate::term::Shadowing;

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
    search.each_of(&COMPARISONS)?;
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
        let ways: [(Display, &[Kind]); 3] = [
            (Display::Store, &[Kind::Number, Kind::Assign]),
            (Display::Value, &[Kind::Number]),
            (Display::Output, &[Kind::Number, Kind::Print]),
        ];
        for (display, kinds) in ways {
            let start = Vocabulary { display, ..Vocabulary::default() };
            if self.settle(self.guesses(&start, kinds), Kind::Number)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Variables, assignments and sequences can be seen only together. They may need declarations too.
    fn variables(&mut self) -> Result<(), AdoptionError> {
        let declaring = Vocabulary { declares: true, ..self.found.clone() };
        // Where bodies are lists, there may be no form for a sequence.
        let ways: [(Vocabulary, &[Kind]); 4] = [
            (self.found.clone(), &[Kind::Variable, Kind::Assign, Kind::Seq]),
            (self.found.clone(), &[Kind::Variable, Kind::Assign]),
            (declaring.clone(), &[Kind::Variable, Kind::Assign, Kind::Seq, Kind::Var]),
            (declaring, &[Kind::Variable, Kind::Assign, Kind::Var]),
        ];
        for (start, kinds) in ways {
            if self.settle(self.guesses(&start, kinds), Kind::Assign)? {
                return Ok(());
            }
        }
        self.variables_without_assignment()
    }

    /// Finds from which end the solution reads a store, and what it makes of a variable that is not there.
    fn stores(&mut self) -> Result<(), AdoptionError> {
        const FIRST: i64 = 12;
        let found = self.found.clone();
        let builder = Builder { grammar: self.grammar, vocabulary: &found };
        let result_of = |block: Option<Block>| -> Result<Option<i64>, AdoptionError> {
            let Some(root) = block.and_then(|block| builder.root(&block)) else { return Ok(None) };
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
        let declaring = Vocabulary { declares: true, ..self.found.clone() };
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

    /// Each way to give free forms those of the roles that `start` lacks. Those with the usual names come first.
    fn guesses(&self, start: &Vocabulary, kinds: &[Kind]) -> Vec<Vocabulary> {
        let mut guesses = vec![start.clone()];
        for &kind in kinds.iter().filter(|&&kind| !start.has(kind)) {
            let mut longer = Vec::new();
            for guess in &guesses {
                let free =
                    self.grammar.constructs().into_iter().filter(|&form| guess.kind_of(form).is_none());
                for form in free {
                    let orders = orders(kind, &self.grammar.forms[form].holes);
                    longer.extend(orders.into_iter().map(|holes| guess.with(Role { kind, form, holes })));
                }
            }
            guesses = longer;
        }
        let is_unusual = |role: &&Role| !has_usual_name(role.kind, &self.grammar.forms[role.form].name);
        guesses.sort_by_cached_key(|guess| guess.roles.iter().filter(is_unusual).count());
        guesses
    }
}

/// The ways in which a form's holes could be the parts of a construct.
fn orders(kind: Kind, holes: &[Hole]) -> Vec<Vec<usize>> {
    let candidates: &[&[usize]] = match (kind, holes) {
        (Kind::Seq, [Hole::List(_)]) => return vec![vec![0]],
        // A declaration may be a statement, with no body.
        (Kind::Var, [name, value]) if name.is_name() && value.sort().is_some() => return vec![vec![0, 1]],
        // What is printed may have a label.
        (Kind::Print, [label, Hole::Phrase(_)]) if label.is_name() => return vec![vec![1]],
        (Kind::Assign | Kind::While | Kind::Repeat, _) => &[&[0, 1], &[1, 0]],
        (Kind::If, _) => &[&[0, 1, 2], &[1, 0, 2], &[2, 0, 1]],
        _ => &[&[], &[0], &[0, 1], &[0, 1, 2]],
    };
    let wanted = parts(kind);
    let suits = |part: Part, hole: Hole| match part {
        Part::Numeral => hole == Hole::Number,
        Part::Name => hole.is_name(),
        Part::Phrase => hole.sort().is_some(),
    };
    let fits = |order: &[usize]| {
        order.len() == wanted.len()
            && holes.len() == wanted.len()
            && wanted.iter().zip(order).all(|(&part, &index)| suits(part, holes[index]))
    };
    candidates.iter().filter(|order| fits(order)).map(|order| order.to_vec()).collect()
}
