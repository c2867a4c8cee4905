//! From a case, a tree or a text to the question that an assignment asks about it.
//!
//! Every question is made here. A program gives none if the assignment does not cover it, or if an interpreter
//! would have no way to say its answer.

use whilst_core::signature::Kind;
use whilst_core::{Limits, Program, Semantics, Tree, Value};
use whilst_languages::Language;

use crate::behaviour::Behaviour;
use crate::grammar::Grammar;
use crate::model::{Flaws, Source};
use crate::phrase::{contains, most_digits, without_brackets};
use crate::question::{Judged, LONG_RUN};
use crate::reference::{self, INPUT_MARK, MOST_FUEL, MOST_NESTING, Runs};
use crate::suite::{Expected, Special};
use crate::{Answer, Case, Ending, Exam, Input, Oracle, Output, Question, Specification, encode};

/// The tag of a case that is as good with `<=` as with `<`.
const ANY_ORDER: &str = "any-order";

/// The tag of a case that is about its own layout or spelling, and so must not be rewritten.
const VERBATIM: &str = "verbatim";

/// The tag of a case whose value is not judged.
const STORE_ONLY: &str = "store-only";

/// What a generated program has to read.
const GENERATED_INPUT: &str = "3 0 7 2 5 1 8 4 6 9 2 7 0 3 5 1";

/// A generated program's answer has fewer lines than this, and each has fewer bytes, so that a person can read it.
const READABLE: usize = 1_000;

/// Nor has it a number with more digits. Those that do not fit in 32 bits are a topic of their own.
const MOST_DIGITS: usize = 9;

/// Where students choose the rules, theirs may take this many times the steps that the textbook's do.
const ROOM_FOR_OTHER_RULES: u64 = 4;

impl Exam {
    pub(crate) fn pose_case(&self, case: &Case) -> Option<Question> {
        // A case that is about a setting is asked only where that setting is in force.
        let language = &self.specification.language;
        if case.language_from(language.clone()).settings != language.settings {
            return None;
        }
        let question = match case.expected {
            Expected::Special(Special::SyntaxError | Special::IllTyped) => {
                self.pose_malformed(&self.specification.syntax.with_block_brackets(&case.program))?
            }
            _ => self.pose_well_formed(case)?,
        };
        Some(Question {
            name: case.name.clone(),
            topic: case.topic.clone(),
            tags: case.tags.clone(),
            rules: case.rules.clone(),
            ..question
        })
    }

    /// The question for a text that an interpreter must refuse.
    fn pose_malformed(&self, text: &str) -> Option<Question> {
        let Specification { language, protocol, .. } = &self.specification;
        if !protocol.can_say(&Ending::Rejected) || self.parse(language, text).is_some() {
            return None;
        }
        let mut refusals = vec![Answer::bare(Ending::Rejected)];
        // A pattern knows one wording of a syntax error, and takes any other for a stuck program.
        if protocol.output == Output::Pattern {
            refusals.push(Answer::bare(Ending::Stuck(None)));
        }
        Some(self.question(text.to_owned(), None, refusals, &Runs::default(), Judged::StoreAndValue))
    }

    fn pose_well_formed(&self, case: &Case) -> Option<Question> {
        let grammar = if case.is_own { Grammar::FULL } else { self.grammar() };
        let mut tree = parse(grammar, &case.language(), &case.program)?.tree()?;
        if case.is_own && !tree.nodes().all(|node| self.asks_for(node.head())) {
            return None;
        }
        if case.has_tag(ANY_ORDER) {
            tree = self.with_allowed_order(&tree);
        }

        // A tree has no place for the line that holds a program's input.
        let keeps_its_text = (self.specification.protocol.input == Input::Text && case.has_tag(VERBATIM))
            || case.program.starts_with(INPUT_MARK);
        let rewritten = if keeps_its_text { None } else { self.text(&tree) };

        let judged = if case.has_tag(STORE_ONLY) { Judged::Store } else { Judged::StoreAndValue };
        let text = rewritten.unwrap_or_else(|| self.specification.syntax.with_block_brackets(&case.program));
        let program = parse(grammar, &self.specification.language, &text)?;
        self.pose_program(text, &*program, judged)
    }

    /// The question for a generated or shrunk tree, if it has a short result on which the handout is clear.
    pub(crate) fn pose_tree(&self, tree: &Tree) -> Option<Question> {
        let question = match &self.specification.oracle {
            Some(oracle) => self.pose_by_oracle(&**oracle, tree, Judged::StoreAndValue, LONG_RUN)?,
            None => {
                let mut text = self.text(tree)?;
                if contains(tree, Kind::Read) {
                    text = format!("{INPUT_MARK} {GENERATED_INPUT}\n{text}");
                }
                // Nothing sees to it that a loop of the course's own ends.
                if self.ends_by_own_rules(&text, LONG_RUN) == Some(false) {
                    return None;
                }
                self.pose_text(text, Judged::StoreAndValue)?
            }
        };
        let is_usable = !question.is_open && question.expected.iter().all(is_short_result);
        is_usable.then_some(question)
    }

    /// The question for a tree that may have brackets, if it ends within `fuel` and the handout is clear on it.
    pub(crate) fn pose_phrase(&self, tree: &Tree, judged: Judged, fuel: u64) -> Option<Question> {
        let tree = self.with_allowed_order(tree);
        let question = match &self.specification.oracle {
            Some(oracle) => self.pose_by_oracle(&**oracle, &tree, judged, fuel)?,
            None => {
                let text = self.text(&tree)?;
                if !self.ends_by_own_rules(&text, fuel).unwrap_or_else(|| self.ends_in_model(&text, fuel)) {
                    return None;
                }
                let mut question = self.pose_text(text, judged)?;
                if self.has_custom_construct(&tree) {
                    question.bracketed_tree = self.printer().with_brackets(&self.as_written(&tree));
                }
                question
            }
        };
        (!question.is_open).then_some(question)
    }

    /// The model finds that a program does not end far sooner than the reference reaches its limits.
    fn ends_in_model(&self, text: &str, fuel: u64) -> bool {
        let ending = self.model().run(Source::Text(text), Flaws::default(), fuel).ending;
        !matches!(ending, Ending::Endless | Ending::Rejected)
    }

    /// The question for a text that the dialect can read.
    pub(crate) fn pose_text(&self, text: String, judged: Judged) -> Option<Question> {
        let program = self.parse(&self.specification.language, &text)?;
        self.pose_program(text, &*program, judged)
    }

    fn pose_program(&self, text: String, program: &dyn Program, judged: Judged) -> Option<Question> {
        let Specification { syntax, protocol, oracle, rules, .. } = &self.specification;
        let tree = program.tree()?;
        if !syntax.covers(&tree)
            || !syntax.can_spell(&tree, &self.signature)
            || !self.has_room_for_streams(program)
        {
            return None;
        }
        let lacks_steps = protocol.small_step && program.lacks(Semantics::SmallStep).is_some();
        if lacks_steps || self.names_a_new_keyword(&tree) {
            return None;
        }
        // An oracle has no steps to give, and takes no input.
        let asks_rules = program.is_run_by_rules() && !protocol.small_step && !program.reads();
        let runs = match oracle {
            Some(oracle) => self.ask_oracle(&**oracle, &tree, MOST_FUEL)?,
            None if asks_rules && let Some(rules) = rules => self.ask_oracle(rules, &tree, MOST_FUEL)?,
            None if protocol.small_step => reference::steps(program, self.step_limit())?,
            None => reference::results(program, &reference::input_of(&text)),
        };
        self.pose_runs(text, tree, &runs, judged)
    }

    /// The question for a tree that the dialect may be unable to read, and so is never parsed.
    fn pose_by_oracle(
        &self,
        oracle: &dyn Oracle,
        tree: &Tree,
        judged: Judged,
        fuel: u64,
    ) -> Option<Question> {
        let written = self.as_written(tree);
        let text = self.printer().text(&written)?;
        let program = without_brackets(&written);
        let runs = self.ask_oracle(oracle, &program, fuel)?;

        let question = self.pose_runs(text, program, &runs, judged)?;
        Some(Question { bracketed_tree: self.printer().with_brackets(&written), ..question })
    }

    fn ask_oracle(&self, oracle: &dyn Oracle, program: &Tree, fuel: u64) -> Option<Runs> {
        let Specification { syntax, protocol, .. } = &self.specification;
        if protocol.small_step || !syntax.covers(program) || !self.signature.is_program(program) {
            return None;
        }
        let outcomes = oracle.run(program, fuel);
        let fuel = outcomes.iter().map(|outcome| outcome.iterations).max()?;
        Some(Runs { behaviours: outcomes.into_iter().map(Behaviour::of_outcome).collect(), fuel })
    }

    /// The question for a program with these right runs, if an interpreter has a way to report each of them.
    fn pose_runs(&self, text: String, tree: Tree, runs: &Runs, judged: Judged) -> Option<Question> {
        // The protocols agree on how to write integers and booleans, and on no other value.
        let is_plain = |value: &Value| matches!(value, Value::Int(_) | Value::Bool(_));
        for behaviour in &runs.behaviours {
            if !self.specification.protocol.can_say(&behaviour.ending)
                || !behaviour.value.iter().all(is_plain)
            {
                return None;
            }
        }
        let steps = runs.behaviours.first()?.step_rules.len() as u64;
        let by_result = self.specification.protocol.results_only.covers(&tree);
        if by_result
            && let Some(limit) = self.specification.protocol.step_limit
            && ROOM_FOR_OTHER_RULES * steps > limit
        {
            return None;
        }
        let wording = self.wording(judged, by_result);
        let expected = runs.behaviours.iter().map(|behaviour| wording.answer(behaviour)).collect();
        Some(self.question(text, Some(tree), expected, runs, judged))
    }

    fn question(
        &self,
        program: String,
        tree: Option<Tree>,
        expected: Vec<Answer>,
        runs: &Runs,
        judged: Judged,
    ) -> Question {
        let protocol = &self.specification.protocol;
        let to_read = reference::input_line(&program);
        let input = match (protocol.input, &tree) {
            (Input::Json, Some(tree)) => encode::program_as_json(tree, &self.signature, to_read),
            (Input::Prefix, Some(tree)) => encode::program_as_prefix(tree, to_read),
            _ => program.trim_end_matches('\n').to_owned(),
        };
        let mut question = Question {
            name: String::new(),
            topic: String::new(),
            tags: Vec::new(),
            rules: Vec::new(),
            step_rules: runs.behaviours.first().map(|run| run.step_rules.clone()).unwrap_or_default(),
            program,
            input: input + "\n",
            expected,
            is_open: false,
            by_result: tree.as_ref().is_some_and(|tree| protocol.results_only.covers(tree)),
            tree,
            bracketed_tree: None,
            outer_construct: None,
            fuel: runs.fuel,
            judged,
            is_modelled: false,
        };
        match &question.tree {
            // The model can neither read nor run it.
            Some(tree) if self.has_custom_construct(tree) => {
                question.bracketed_tree = self.printer().with_brackets(tree);
            }
            _ => question.is_modelled = question.accepts(&self.predict(&question, Flaws::default())),
        }
        question.is_open = self.is_left_open(&question);
        question
    }

    /// Only the result of the native protocol has room for output, and input is given only with that.
    fn has_room_for_streams(&self, program: &dyn Program) -> bool {
        let protocol = &self.specification.protocol;
        let is_native = !protocol.small_step && protocol.output == Output::Json;
        is_native || !(program.prints() || program.reads())
    }

    pub(crate) fn parse(&self, language: &Language, text: &str) -> Option<Box<dyn Program>> {
        parse(self.grammar(), language, text)
    }

    /// For the text of any question, since an instructor's own case may use more than the others do.
    pub(crate) fn parse_fully(&self, language: &Language, text: &str) -> Option<Box<dyn Program>> {
        parse(Grammar::FULL, language, text)
    }
}

fn parse(grammar: Grammar, language: &Language, text: &str) -> Option<Box<dyn Program>> {
    let mut limits = Limits::default();
    limits.nesting = MOST_NESTING;
    grammar.parse(language, text, limits).ok()
}

fn is_short_result(answer: &Answer) -> bool {
    let is_short = |line: &String| line.len() < READABLE && most_digits(line) <= MOST_DIGITS;
    answer.ending == Ending::Result && answer.lines.len() < READABLE && answer.lines.iter().all(is_short)
}
