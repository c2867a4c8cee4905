//! Cases, posed in one assignment's language, syntax and protocol.

use std::collections::BTreeSet;
use std::sync::OnceLock;

use whilst_core::{Bindings, Bracketing, Limits, Precedence, Program, Tree, Value};
use whilst_languages::{Language, advice};

use crate::behaviour::{self, Behaviour};
use crate::model::{Flaw, Flaws, Model, Source};
use crate::protocol::Wording;
use crate::suite::{Expected, Special};
use crate::{Answer, Case, Ending, Input, Mistake, Output, Protocol, Syntax, phrase, report, syntax};

/// Without a step limit of its own, an assignment asks for no longer trace than this.
const LONGEST_TRACE: u64 = 1_000;

/// A flaw that is not about long runs shows within this many steps of a trace, if at all.
const TELLING_STEPS: u64 = LONGEST_TRACE;

/// Everything that decides which questions an exam has.
#[derive(Clone)]
#[non_exhaustive]
pub struct Specification {
    /// The language to implement.
    pub language: Language,
    /// How programs are written.
    pub syntax: Syntax,
    /// How programs and answers travel.
    pub protocol: Protocol,
    /// The topics to ask about.
    pub topics: Vec<String>,
    /// Mistakes that the handout leaves open. A question that one of them would fail is only advice.
    pub tolerated: Vec<String>,
}

impl Specification {
    /// Every construct, through the native protocol, with no topics yet.
    pub fn new(language: Language) -> Specification {
        Specification {
            language,
            syntax: Syntax::default(),
            protocol: Protocol::default(),
            topics: Vec::new(),
            tolerated: Vec::new(),
        }
    }
}

/// Why a specification gives no exam.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum ExamError {
    #[error("unknown {what} `{name}`; {advice}")]
    Unknown { what: &'static str, name: String, advice: String },
    #[error(
        "`output = \"pattern\"` needs `result-pattern`, and an `entry-pattern` with the groups `name` and `value`"
    )]
    NoPatterns,
}

/// One program to give an interpreter.
#[derive(Clone)]
#[non_exhaustive]
pub struct Question {
    /// `topic/name`.
    pub name: String,
    /// Its topic.
    pub topic: String,
    /// The case's tags.
    pub tags: Vec<String>,
    /// The standard names of the rules that it exercises.
    pub rules: Vec<String>,
    /// The standard name of each step's rule, if the protocol asks for steps.
    pub step_rules: Vec<&'static str>,
    /// The program, for people.
    pub program: String,
    /// The program, for the interpreter.
    pub input: String,
    /// The right answers: one, unless the program has a choice.
    pub expected: Vec<Answer>,
    /// Whether a tolerated mistake would fail it.
    pub is_open: bool,
    /// Its syntax, unless it is meant to have none.
    pub tree: Option<Tree>,
    pub(crate) fuel: u64,
    /// Whether the program's value is judged, where the dialect has values.
    pub(crate) with_value: bool,
    /// Whether the model, with no flaws, gives the right answer.
    pub(crate) is_modelled: bool,
}

impl Question {
    /// Whether its program has a result.
    pub(crate) fn ends_well(&self) -> bool {
        self.expected.iter().all(|answer| answer.ending == Ending::Result)
    }

    /// Whether `actual` is right.
    pub fn accepts(&self, actual: &Answer) -> bool {
        self.expected.iter().any(|expected| expected.accepts(actual))
    }
}

/// The questions of one assignment.
pub struct Exam {
    pub(crate) specification: Specification,
    pub(crate) questions: Vec<Question>,
    tolerated: Vec<Flaw>,
    /// Whether questions have been dropped, so that the rest may no longer tell mistakes apart.
    pub(crate) is_partial: bool,
    /// For each flaw that is possible here, the questions that it alone fails.
    pub(crate) symptoms: OnceLock<Vec<(Flaw, Vec<usize>)>>,
}

fn known<'k>(
    what: &'static str,
    names: &[String],
    all: impl Iterator<Item = &'k str> + Clone,
) -> Result<(), ExamError> {
    match names.iter().find(|name| !all.clone().any(|known| known == *name)) {
        Some(name) => Err(ExamError::Unknown {
            what,
            name: name.clone(),
            advice: advice(name, all.collect::<BTreeSet<&str>>()),
        }),
        None => Ok(()),
    }
}

impl Exam {
    /// Poses those of the `cases` that the specification covers.
    pub fn new(mut specification: Specification, cases: &[Case]) -> Result<Exam, ExamError> {
        let Specification { language, syntax, protocol, topics, tolerated } = &mut specification;
        let dialect = language.dialect.name();
        let own = cases.iter().filter(|case| case.dialect.name() == dialect);
        known("topic", topics, own.clone().map(Case::topic).chain([Exam::NESTING]))?;
        known("mistake", tolerated, Mistake::all().iter().map(|mistake| mistake.id.as_str()))?;
        let spelt: Vec<String> = syntax.constructs.iter().chain(syntax.spellings.keys()).cloned().collect();
        known("construct", &spelt, language.dialect.constructs().iter().copied())?;
        if protocol.lacks_patterns() {
            return Err(ExamError::NoPatterns);
        }
        syntax.parenthesise |= language.settings.precedence == Precedence::None;
        let tolerated = Flaw::ALL
            .iter()
            .copied()
            .filter(|flaw| tolerated.iter().any(|id| id == flaw.mistake()))
            .collect();
        let topics = topics.clone();

        let mut exam = Exam {
            specification,
            questions: Vec::new(),
            tolerated,
            is_partial: false,
            symptoms: OnceLock::new(),
        };
        let mut asked: BTreeSet<String> = BTreeSet::new();
        for topic in &topics {
            let written: Vec<&Case> = own.clone().filter(|case| case.topic == *topic).collect();
            let mut questions: Vec<Question> =
                written.iter().filter_map(|case| exam.pose_case(case)).collect();
            // An author's own topic of that name stays as it is.
            questions.extend(if topic == Exam::NESTING && written.is_empty() {
                exam.nestings()
            } else {
                Vec::new()
            });
            exam.questions
                .extend(questions.into_iter().filter(|question| asked.insert(question.input.clone())));
        }
        Ok(exam)
    }

    /// The questions, by topic.
    pub fn questions(&self) -> &[Question] {
        &self.questions
    }

    /// The language, syntax and protocol.
    pub fn specification(&self) -> &Specification {
        &self.specification
    }

    /// Keeps only some of the questions.
    pub fn retain(&mut self, keep: impl FnMut(&Question) -> bool) {
        let before = self.questions.len();
        self.questions.retain(keep);
        self.is_partial |= self.questions.len() < before;
        self.symptoms.take();
    }

    /// What an interpreter said to a question, given what it printed and whether it exited with success.
    pub fn read(&self, question: &Question, printed: &str, succeeded: bool) -> Answer {
        let (answer, protocol) =
            (self.wording(question.with_value).read(printed, succeeded), &self.specification.protocol);
        // Before a crash, a bare `{}` is only debugging output.
        let is_suspect = protocol.output == Output::Json
            && !question.accepts(&answer)
            && (succeeded || printed.contains('"'));
        let departure = is_suspect.then(|| report::departure(printed, protocol.small_step)).flatten();
        departure.map_or(answer, |how| Answer::bare(Ending::Misshapen(how)))
    }

    /// What it meant, if that is beyond doubt though the format is not the one asked for.
    #[doc(hidden)]
    pub fn read_loosely(&self, question: &Question, printed: &str, succeeded: bool) -> Option<Answer> {
        let answer = self.wording(question.with_value).read_loosely(printed, &question.program)?;
        let is_spoilt =
            answer.ending == Ending::Result && self.specification.protocol.has_failed(printed, succeeded);
        (!is_spoilt).then_some(answer)
    }

    pub(crate) fn has_values(&self) -> bool {
        self.specification.language.dialect.has_values()
    }

    fn wording(&self, with_value: bool) -> Wording<'_> {
        let Specification { protocol, language, .. } = &self.specification;
        let expressions = self.has_values();
        // Text is compared whole.
        Wording {
            protocol,
            language,
            expressions,
            with_value: expressions && (with_value || protocol.output == Output::Text),
        }
    }

    pub(crate) fn parse(&self, language: &Language, text: &str) -> Option<Box<dyn Program>> {
        let mut limits = Limits::default();
        limits.nesting = 200;
        language.parse(text, &Bindings::new(), limits).ok()
    }

    fn pose_case(&self, case: &Case) -> Option<Question> {
        let Specification { language, protocol, .. } = &self.specification;
        // A case that is about a setting is asked only where that setting is in force.
        if case.language_from(language.clone()).settings != language.settings {
            return None;
        }
        let question = if matches!(case.expected, Expected::Special(Special::SyntaxError | Special::IllTyped))
        {
            let is_fair =
                protocol.can_say(&Ending::Rejected) && self.parse(language, &case.program).is_none();
            // A pattern knows one wording of a syntax error, and takes any other for a stuck program.
            let in_other_words = (protocol.output == Output::Pattern).then_some(Ending::Stuck(None));
            let refusals = [Ending::Rejected].into_iter().chain(in_other_words).map(Answer::bare).collect();
            is_fair.then(|| self.question(case.program.clone(), None, refusals, 0, true))?
        } else {
            let has_tag = |wanted: &str| case.tags.iter().any(|tag| tag == wanted);
            let mut tree = self.parse(&case.language(), &case.program)?.tree()?;
            if has_tag("any-order") && !self.specification.syntax.has("less") {
                tree = with_at_most(&tree);
            }
            let is_verbatim = protocol.input == Input::Text && has_tag("verbatim");
            let text = self.text(&tree).filter(|_| !is_verbatim).unwrap_or_else(|| case.program.clone());
            self.pose_text(text, !has_tag("store-only"))?
        };
        Some(Question {
            name: case.name.clone(),
            topic: case.topic.clone(),
            tags: case.tags.clone(),
            rules: case.rules.clone(),
            ..question
        })
    }

    /// The tree in the assignment's syntax, with its value made visible if need be.
    pub(crate) fn text(&self, tree: &Tree) -> Option<String> {
        let Specification { syntax, protocol, .. } = &self.specification;
        syntax.text(
            &protocol.result_variable.as_ref().map_or_else(|| tree.clone(), |name| keeping_value(tree, name)),
            self.has_values(),
        )
    }

    /// The question for a tree that may have brackets of its own, if it ends within `fuel` and the handout is clear on it.
    pub(crate) fn pose_phrase(&self, tree: &Tree, with_value: bool, fuel: u64) -> Option<Question> {
        let has_less = self.specification.syntax.has("less");
        let text = self.text(&if has_less { tree.clone() } else { with_at_most(tree) })?;
        // The model finds that out far sooner than the reference reaches its limits.
        let ending = self.model(None).run(Source::Text(&text), Flaws::default(), fuel).ending;
        let is_usable = !matches!(ending, Ending::Endless | Ending::Rejected);
        is_usable.then(|| self.pose_text(text, with_value))?.filter(|question| !question.is_open)
    }

    /// The question for a program, unless the assignment does not cover it.
    pub(crate) fn pose_text(&self, text: String, with_value: bool) -> Option<Question> {
        let Specification { language, syntax, protocol, .. } = &self.specification;
        let program = self.parse(language, &text)?;
        let tree = program.tree().filter(|tree| syntax.covers(tree))?;
        let (behaviours, fuel) = match protocol.small_step {
            true => {
                behaviour::steps(&*program, self.step_limit()).map(|(steps, fuel)| (vec![steps], fuel))?
            }
            false => behaviour::results(&*program),
        };
        // The protocols agree on how to write integers and booleans, and on no other value.
        let is_plain = |value: &Value| matches!(value, Value::Int(_) | Value::Bool(_));
        let is_fair = behaviours
            .iter()
            .all(|behaviour| protocol.can_say(&behaviour.ending) && behaviour.value.iter().all(is_plain));
        let step_rules = behaviours.first().filter(|_| is_fair)?.step_rules.clone();
        let expected =
            behaviours.iter().map(|behaviour| self.wording(with_value).answer(behaviour)).collect();
        Some(Question { step_rules, ..self.question(text, Some(tree), expected, fuel, with_value) })
    }

    fn question(
        &self,
        program: String,
        tree: Option<Tree>,
        expected: Vec<Answer>,
        fuel: u64,
        with_value: bool,
    ) -> Question {
        let input = match (self.specification.protocol.input, &tree) {
            (Input::Json, Some(tree)) => syntax::json(tree).to_string(),
            (Input::Prefix, Some(tree)) => syntax::prefix(tree),
            _ => program.trim_end_matches('\n').to_owned(),
        } + "\n";
        let (name, topic, tags, rules, step_rules) = Default::default();
        let mut question = Question {
            name,
            topic,
            tags,
            rules,
            step_rules,
            program,
            input,
            expected,
            is_open: false,
            tree,
            fuel,
            with_value,
            is_modelled: false,
        };
        question.is_modelled = question.accepts(&self.predict(&question, Flaws::default()));
        question.is_open = !self.tolerated.is_empty() && !self.exposes(&question, &self.tolerated).is_empty();
        question
    }

    fn step_limit(&self) -> u64 {
        self.specification.protocol.step_limit.unwrap_or(LONGEST_TRACE)
    }

    /// The answer of an interpreter with these flaws.
    pub(crate) fn predict(&self, question: &Question, flaws: Flaws) -> Answer {
        self.wording(question.with_value).answer(&self.behaviour(question, flaws, self.step_limit()))
    }

    /// Those of `flaws` that, each alone, fail the question.
    pub(crate) fn exposes(&self, question: &Question, flaws: &[Flaw]) -> Vec<Flaw> {
        // A few steps past the right trace settle that a longer one is wrong.
        let whole = (question.step_rules.len() as u64 + 5).min(self.step_limit());
        let [start, all] = [whole.min(TELLING_STEPS), whole]
            .map(|steps| (steps, self.behaviour(question, Flaws::default(), steps)));
        let fails = |&flaw: &Flaw| {
            let shows_late = flaw.needs().any(|need| matches!(need, "step-limit" | "long-runs"));
            let (steps, flawless) = if shows_late { &all } else { &start };
            let behaviour = self.behaviour(question, Flaws::from_iter([flaw]), *steps);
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
        Model { settings: language.settings, syntax, expressions: self.has_values(), trace }
    }

    fn behaviour(&self, question: &Question, flaws: Flaws, most_steps: u64) -> Behaviour {
        let protocol = &self.specification.protocol;
        let model = self.model(protocol.small_step.then_some(most_steps));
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

/// The program with its last expression assigned to `name`, where that is all that the expression is for.
fn keeping_value(tree: &Tree, name: &str) -> Tree {
    match tree.shape() {
        ("seq", [_, rest]) => tree.with_part(1, whilst_core::deep(|| keeping_value(rest, name))),
        ("if", [condition, yes, no]) => {
            tree.with_parts([condition.clone(), keeping_value(yes, name), keeping_value(no, name)])
        }
        (phrase::GROUP, [inner]) if phrase::sort(inner) == phrase::Sort::Statement => {
            tree.with_part(0, keeping_value(inner, name))
        }
        ("assign" | "while", _) => tree.clone(),
        _ => Tree::named("assign", name, [tree.clone()]),
    }
}

/// The program with `<=` for each `<`.
pub(crate) fn with_at_most(tree: &Tree) -> Tree {
    phrase::mapped(tree, &|node| {
        if node.kind() == "less" { Tree::new("less-equal", node.parts()) } else { node }
    })
}
