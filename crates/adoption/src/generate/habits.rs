//! What must be known of the solution before cases are made: which constructs read input, and whether its
//! operands run from left to right.

use fastrand::Rng;
use whilst_core::signature::Kind;

use super::composer::{Composer, Piece};
use super::draft::{Draft, HOLDERS};
use super::uses::{Use, use_of_kind};
use crate::AdoptionError;
use crate::answer::{Answer, Compared, Questioner};
use crate::grammar::{FormId, Grammar, Phrase, Program};
use crate::term::Notation;
use crate::vocabulary::{Builder, Vocabulary};

const SAMPLES: u64 = 8;

/// A program with each form, written before anything is known of their meaning.
pub(crate) fn samples_of_every_form(grammar: &Grammar) -> Vec<Program> {
    let vocabulary = Vocabulary::default();
    let builder = Builder { grammar, vocabulary: &vocabulary };
    let mut programs = Vec::new();
    for form in grammar.constructs() {
        let mut composer = Composer::new(builder, Rng::with_seed(form as u64));
        let draft = composer.instance(form).and_then(|piece| composer.alone(&piece));
        programs.extend(draft.and_then(|draft| draft.finish(builder)));
    }
    programs
}

/// The forms whose result depends on the input.
pub(crate) fn find_readers(
    builder: Builder<'_>,
    solution: &Questioner<'_>,
) -> Result<Vec<FormId>, AdoptionError> {
    const INPUTS: [i64; 2] = [41, 57];
    let mut readers = Vec::new();
    for form in
        builder.grammar.constructs().into_iter().filter(|&form| builder.vocabulary.kind_of(form).is_none())
    {
        let mut programs: Vec<Program> = Vec::new();
        for seed in 0..SAMPLES {
            let mut composer = Composer::new(builder, Rng::with_seed(seed));
            let draft = composer.instance(form).and_then(|piece| composer.alone(&piece));
            if let Some(Program { root, .. }) = draft.and_then(|draft| draft.finish(builder)) {
                programs.extend(INPUTS.map(|number| Program { root: root.clone(), input: vec![number] }));
            }
        }
        // Input that was not read may be handed back as part of the result.
        let without_input = |answer: &Answer, input: i64| {
            answer.written(Notation::Answer, Compared::Words).replace(&format!("[{input}]"), "[]")
        };
        for pair in programs.chunks(INPUTS.len()) {
            let answers = solution.ask(&Vec::from_iter(pair))?;
            if answers.iter().any(Answer::is_endless) {
                break;
            }
            if without_input(&answers[0], INPUTS[0]) != without_input(&answers[1], INPUTS[1]) {
                readers.push(form);
                break;
            }
        }
    }
    Ok(readers)
}

/// Whether some operator's operands do not run from left to right. OCaml's own `+` runs them from right to left, so
/// that is more likely an accident than what the course has taught.
pub(crate) fn leaves_order_open(
    builder: Builder<'_>,
    solution: &Questioner<'_>,
) -> Result<bool, AdoptionError> {
    let vocabulary = builder.vocabulary;
    let operators = vocabulary.roles.iter().map(|role| role.kind).filter(|kind| kind.binary_op().is_some());
    let mut programs: Vec<Program> = Vec::new();
    for operator in operators {
        for form in builder.grammar.constructs() {
            if !vocabulary.is_added(form) && vocabulary.kind_of(form) != Some(Kind::Assign) {
                continue;
            }
            for seed in 0..SAMPLES {
                let mut composer = Composer::new(builder, Rng::with_seed(seed));
                programs.extend(composer.with_and_without_order(operator, form).into_iter().flatten());
            }
        }
    }
    let answers = solution.ask(&Vec::from_iter(&programs))?;
    // Where errors are values, a run that has stopped halfway has a result too, but has not cleared its holders.
    let has_ended = |answer: &Answer| {
        let result = answer.result();
        result.is_some_and(|result| result.look_up(HOLDERS[0]).is_none_or(|held| held.loose_numbers() == [0]))
    };
    let differ = |pair: &[Answer]| pair.iter().all(has_ended) && !pair[0].shows_the_same_as(&pair[1]);
    Ok(answers.chunks(2).any(differ))
}

impl Composer<'_> {
    /// `a - b`, and the same with `u := a; v := b` spelt out. Both operands are instances of `form`.
    fn with_and_without_order(&mut self, operator: Kind, form: FormId) -> Option<[Program; 2]> {
        let builder = self.builder;
        if !builder.uses_of(builder.grammar.forms[form].sort).contains(&Use::Number) {
            return None;
        }
        let left = self.instance(form)?.phrase;
        let right = match left.names().first() {
            Some(name) if self.random.bool() => builder.variable(name)?,
            _ => self.instance(form)?.phrase,
        };

        let [first, second] = HOLDERS;
        let held = vec![
            builder.assign(first, std::slice::from_ref(&left))?,
            builder.assign(second, std::slice::from_ref(&right))?,
        ];
        let cleared =
            [builder.assign(first, &[builder.number(0)?])?, builder.assign(second, &[builder.number(0)?])?];
        let seed = self.random.u64(..);
        let style = self.style;
        let program = |before: Vec<Phrase>, left: Phrase, right: Phrase| {
            let operation = Piece::of(builder.binary(operator, left, right)?, use_of_kind(operator)?);
            let statement =
                Composer::new(builder, Rng::with_seed(seed)).adapted(&operation, Use::Statement)?;
            Draft::new([before, statement, cleared.to_vec()].concat(), style).finish(builder)
        };
        Some([
            program(Vec::new(), left, right)?,
            program(held, builder.variable(first)?, builder.variable(second)?)?,
        ])
    }
}
