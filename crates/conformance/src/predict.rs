//! What an interpreter with some flaws would answer, according to the model, and which flaws it could have at all.

use whilst_core::{Bracketing, Division, Numbers, Steps, Unset};

use crate::behaviour::Behaviour;
use crate::exam::Exposure;
use crate::model::{Flaw, Flaws, Model, Need, PrintedTerms, Source, TermStyle};
use crate::{Answer, Ending, Exam, Input, Output, Question, Specification};

/// Without a step limit of its own, an assignment asks for no longer trace than this.
const LONGEST_TRACE: u64 = 1_000;

/// A flaw that is not about long runs shows within this many steps of a trace, if at all.
const TELLING_STEPS: u64 = LONGEST_TRACE;

/// So many steps past the end of the right trace settle that a longer one is wrong.
const STEPS_PAST_THE_END: u64 = 5;

/// A flawed run is taken never to end once it is some times as long as the right one, and [`MARGIN`] longer still.
const TRACE_FACTOR: u64 = 2;
const FUEL_FACTOR: u64 = 3;
const MARGIN: u64 = 100;

impl Exam {
    pub(crate) fn step_limit(&self) -> u64 {
        self.specification.protocol.step_limit.unwrap_or(LONGEST_TRACE)
    }

    /// The answer of an interpreter with these flaws.
    pub(crate) fn predict(&self, question: &Question, flaws: Flaws) -> Answer {
        let right_lines = question.expected.first().map_or(0, |right| right.lines.len());
        let right_steps = right_lines.max(question.step_rules.len()) as u64;
        let most_steps = (TRACE_FACTOR * right_steps + MARGIN).min(self.step_limit());
        let behaviour = self.behaviour(question, flaws, most_steps, None);

        let mut answer = self.wording_of(question).answer(&behaviour);
        // The model was stopped before the assignment's own limit, so its trace is only the start of the answer.
        if behaviour.ending == Ending::Endless && most_steps < self.step_limit() {
            answer.ending = Ending::Endless;
        }
        answer
    }

    /// For each flaw that is possible here, the questions that expose it.
    pub(crate) fn exposures(&self) -> &[Exposure] {
        self.exposures.get_or_init(|| self.find_exposures())
    }

    fn find_exposures(&self) -> Vec<Exposure> {
        let possible: Vec<Flaw> = Flaw::ALL.iter().copied().filter(|&flaw| self.admits(flaw)).collect();
        let mut exposures: Vec<Exposure> =
            possible.iter().map(|&flaw| Exposure { flaw, questions: Vec::new() }).collect();
        for (index, question) in self.questions.iter().enumerate() {
            let exposed = self.exposes(question, &possible);
            for exposure in &mut exposures {
                if exposed.contains(&exposure.flaw) {
                    exposure.questions.push(index);
                }
            }
        }
        exposures
    }

    /// Those of `flaws` that, each alone, fail the question.
    pub(crate) fn exposes(&self, question: &Question, flaws: &[Flaw]) -> Vec<Flaw> {
        if flaws.is_empty() || !question.is_modelled {
            return Vec::new();
        }
        let printed = PrintedTerms::default();
        let run = |flaws: Flaws, steps: u64| self.behaviour(question, flaws, steps, Some(&printed));
        let wording = self.wording_of(question);

        let all_steps = (question.step_rules.len() as u64 + STEPS_PAST_THE_END).min(self.step_limit());
        let first_steps = all_steps.min(TELLING_STEPS);
        let flawless_start = run(Flaws::default(), first_steps);
        let flawless_whole = run(Flaws::default(), all_steps);

        let mut exposed = Vec::new();
        for &flaw in flaws {
            let (steps, flawless) =
                if flaw.shows_late() { (all_steps, &flawless_whole) } else { (first_steps, &flawless_start) };
            let behaviour = run(Flaws::only(flaw), steps);
            // Most flaws change nothing here, and putting a behaviour into words is the slow part.
            if behaviour == *flawless {
                continue;
            }
            let answer = wording.answer(&behaviour);
            if !question.accepts(&answer) && answer != wording.answer(flawless) {
                exposed.push(flaw);
            }
        }
        exposed
    }

    /// The model, set to give results and no steps.
    pub(crate) fn model(&self) -> Model<'_> {
        let Specification { language, syntax, protocol, .. } = &self.specification;
        let term_style = match protocol.output {
            Output::Text if language.notation.bracketing == Bracketing::Full => TermStyle::FullyBracketed,
            Output::Text => TermStyle::Usual,
            Output::Json | Output::Pattern => TermStyle::Canonical,
        };
        Model {
            settings: language.settings,
            signature: &self.signature,
            syntax,
            most_steps: None,
            term_style,
            printed: None,
        }
    }

    fn behaviour(
        &self,
        question: &Question,
        flaws: Flaws,
        most_steps: u64,
        printed: Option<&PrintedTerms>,
    ) -> Behaviour {
        let protocol = &self.specification.protocol;
        let model = Model { most_steps: protocol.small_step.then_some(most_steps), printed, ..self.model() };
        let source = match &question.tree {
            Some(tree) if protocol.input != Input::Text => Source::Tree(tree),
            _ => Source::Text(&question.program),
        };
        // Where there is a step limit, that is what stops a loop.
        let fuel =
            if protocol.step_limit.is_some() { u64::MAX } else { FUEL_FACTOR * question.fuel + MARGIN };
        model.run(source, flaws, fuel)
    }

    /// Whether an interpreter for this assignment could have the flaw.
    pub(crate) fn admits(&self, flaw: Flaw) -> bool {
        flaw.needs().iter().all(|&need| self.meets(need))
    }

    fn meets(&self, need: Need) -> bool {
        let Specification { language, syntax, protocol, topics, .. } = &self.specification;
        let settings = &language.settings;
        match need {
            Need::Imp => language.dialect.name() == "imp",
            Need::While => language.dialect.name() == "while",
            Need::Has(kind) => self.has(kind),

            Need::Closers => syntax.closers,
            Need::OpenBodies => !syntax.closers,
            Need::SpacedTokens => !syntax.tight,
            Need::Comments => topics.iter().any(|topic| topic == "comments"),

            Need::Integers => settings.numbers == Numbers::Integers,
            Need::FloorDivision => settings.division == Division::Floor,
            Need::ShortCircuit => settings.short_circuit,
            Need::UnsetIsZero => settings.unset == Unset::Zero,
            Need::UnsetIsStuck => settings.unset == Unset::Stuck,
            Need::StepsToSkip => settings.steps == Steps::Skip,
            Need::StepsOfStatements => settings.steps == Steps::Statement,

            Need::TextInput => protocol.input == Input::Text,
            Need::TextOutput => protocol.output == Output::Text,
            Need::BigStep => !protocol.small_step,
            Need::SmallStep => protocol.small_step,
            Need::StepLimit => protocol.step_limit.is_some(),
            Need::LongRuns => !protocol.small_step || protocol.step_limit.is_some(),
            Need::StuckShows => protocol.can_say(&Ending::Stuck(None)),
            // A driver that takes trees also catches what the interpreter throws.
            Need::CrashShows => !protocol.stuck_by_exit && protocol.input != Input::Prefix,
            Need::ValueShows => protocol.output != Output::Pattern,
            Need::ZerosShow => !protocol.ignore_zeros,
        }
    }
}
