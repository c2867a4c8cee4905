//! What an interpreter with some flaws would answer.

use whilst_core::Bracketing;

use crate::behaviour::Behaviour;
use crate::model::{Flaw, Flaws, Model, PrintedTerms, Source};
use crate::{Answer, Ending, Exam, Input, Output, Question, Specification};

/// Without a step limit of its own, an assignment asks for no longer trace than this.
const LONGEST_TRACE: u64 = 1_000;

/// A flaw that is not about long runs shows within this many steps of a trace, if at all.
const TELLING_STEPS: u64 = LONGEST_TRACE;

impl Exam {
    pub(crate) fn step_limit(&self) -> u64 {
        self.specification.protocol.step_limit.unwrap_or(LONGEST_TRACE)
    }

    /// The answer of an interpreter with these flaws.
    pub(crate) fn predict(&self, question: &Question, flaws: Flaws) -> Answer {
        // A flawed loop that is still going this far past the right trace is not followed to the limit.
        let most_steps = (2 * question.expected.first().map_or(0, |right| right.lines.len()) as u64 + 100)
            .min(self.step_limit());
        let behaviour = self.behaviour(question, flaws, most_steps, None);
        let answer = self.wording(question.with_value).answer(&behaviour);
        let runs_on = behaviour.ending == Ending::Endless && most_steps < self.step_limit();
        if runs_on { Answer { ending: Ending::Endless, ..answer } } else { answer }
    }

    /// Those of `flaws` that, each alone, fail the question.
    pub(crate) fn exposes(&self, question: &Question, flaws: &[Flaw]) -> Vec<Flaw> {
        // A few steps past the right trace settle that a longer one is wrong.
        let whole = (question.step_rules.len() as u64 + 5).min(self.step_limit());
        let printed = PrintedTerms::default();
        let [start, all] = [whole.min(TELLING_STEPS), whole]
            .map(|steps| (steps, self.behaviour(question, Flaws::default(), steps, Some(&printed))));
        let fails = |&flaw: &Flaw| {
            let (steps, flawless) = if flaw.shows_late() { &all } else { &start };
            let behaviour = self.behaviour(question, Flaws::from_iter([flaw]), *steps, Some(&printed));
            // Most flaws change nothing here, and putting a behaviour into words is the slow part.
            behaviour != *flawless && {
                let answer = self.wording(question.with_value).answer(&behaviour);
                !question.accepts(&answer) && answer != self.wording(question.with_value).answer(flawless)
            }
        };
        flaws.iter().copied().filter(|flaw| question.is_modelled && fails(flaw)).collect()
    }

    /// The model, for results or for a trace of so many steps.
    pub(crate) fn model(&self, most_steps: Option<u64>) -> Model<'_> {
        let Specification { language, syntax, protocol, .. } = &self.specification;
        let is_full = protocol.output == Output::Text && language.notation.bracketing == Bracketing::Full;
        let trace = most_steps.map(|steps| (steps, is_full));
        Model {
            settings: language.settings,
            syntax,
            expressions: self.has_values(),
            is_text: protocol.output == Output::Text,
            trace,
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
        let model = Model { printed, ..self.model(protocol.small_step.then_some(most_steps)) };
        let source = match &question.tree {
            Some(tree) if protocol.input != Input::Text => Source::Tree(tree),
            _ => Source::Text(&question.program),
        };
        // Where there is a step limit, that is what stops a loop.
        let fuel = if protocol.step_limit.is_some() { u64::MAX } else { 3 * question.fuel + 100 };
        model.run(source, flaws, fuel)
    }

    /// Whether an interpreter for this assignment could have the flaw.
    pub(crate) fn admits(&self, flaw: Flaw) -> bool {
        let Specification { language, syntax, protocol, topics, .. } = &self.specification;
        flaw.needs().all(|need| match need {
            "imp" | "while" => language.dialect.name() == need,
            "text-input" => protocol.input == Input::Text,
            "text-output" => protocol.output == Output::Text,
            "big-step" | "small-step" => protocol.small_step == (need == "small-step"),
            "step-limit" => protocol.step_limit.is_some(),
            "long-runs" => !protocol.small_step || protocol.step_limit.is_some(),
            "stuck" => protocol.can_say(&Ending::Stuck(None)),
            // A driver that takes trees also catches what the interpreter throws.
            "crashes" => !protocol.stuck_by_exit && protocol.input != Input::Prefix,
            "value" => protocol.output != Output::Pattern,
            "zeros" => !protocol.ignore_zeros,
            "closers" | "open-bodies" => syntax.closers == (need == "closers"),
            "spaced" => !syntax.tight,
            _ if let Some(topic) = need.strip_prefix("topic:") => topics.iter().any(|known| known == topic),
            _ if let Some(setting) = need.split_once('=') => language.settings.pairs().contains(&setting),
            construct => language.dialect.constructs().contains(&construct) && syntax.has(construct),
        })
    }
}
