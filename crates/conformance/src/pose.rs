//! From a case or a tree to the question that an assignment asks about it.

use whilst_core::{Bindings, Limits, Program, Tree, Value};
use whilst_languages::Language;

use crate::behaviour::INPUT_MARK;
use crate::model::{Flaws, Source};
use crate::suite::{Expected, Special};
use crate::{Answer, Case, Ending, Exam, Input, Output, Question, Specification, behaviour, phrase, syntax};

impl Exam {
    pub(crate) fn parse(&self, language: &Language, text: &str) -> Option<Box<dyn Program>> {
        let mut limits = Limits::default();
        limits.nesting = 200;
        match self.has_additions() {
            true => language.parse(text, &Bindings::new(), limits).ok(),
            false => language.parse_plainly(text, limits).ok(),
        }
    }

    /// Whether the assignment asks for any of what other courses add.
    pub(crate) fn has_additions(&self) -> bool {
        let Specification { language, syntax, .. } = &self.specification;
        language.dialect.added_constructs().iter().any(|construct| syntax.lists(construct))
    }

    pub(crate) fn pose_case(&self, case: &Case) -> Option<Question> {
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
            let is_verbatim =
                protocol.input == Input::Text && has_tag("verbatim") || case.program.starts_with(INPUT_MARK);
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
        // Only the result of the native protocol has room for output, and only a program's text for input.
        let has_room = !protocol.small_step && protocol.output == Output::Json;
        if (program.prints() && !has_room)
            || (program.reads() && !(has_room && protocol.input == Input::Text))
        {
            return None;
        }
        let (behaviours, fuel) = match protocol.small_step {
            true => {
                behaviour::steps(&*program, self.step_limit()).map(|(steps, fuel)| (vec![steps], fuel))?
            }
            false => behaviour::results(&*program, &behaviour::input_of(&text)),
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
            frame: None,
            fuel,
            with_value,
            is_modelled: false,
        };
        question.is_modelled = question.accepts(&self.predict(&question, Flaws::default()));
        question.is_open = !self.tolerated.is_empty() && !self.exposes(&question, &self.tolerated).is_empty();
        question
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
fn with_at_most(tree: &Tree) -> Tree {
    phrase::mapped(tree, &|node| {
        if node.kind() == "less" { Tree::new("less-equal", node.parts()) } else { node }
    })
}
