//! Checking trees of a dialect that has no [`Inference`](whilst_core::Inference), by what its evaluator derives.
//!
//! This takes evaluation to be deterministic. A judgement whose premise has a wrong result is left
//! unchecked, since the evaluator cannot say what would follow from that.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;
use whilst_core::{
    Answer, Bindings, Derivation, Halt, Limit, Names, ParseOptions, Phrase, PlainText, Premises, Program,
    Rule, Slot, Start, State, TermId, Unmet, Version, ascii,
};

use crate::Problem;

/// A tree that is far larger than the file cannot be what the file proves, so it is not built.
const NODES_PER_LINE: u64 = 20;
const SPARE_NODES: u64 = 2_000;

/// One inference that the evaluator has made.
struct Instance {
    rule: &'static Rule,
    premises: Vec<(String, State, Answer)>,
    answer: Answer,
}

pub(crate) struct Replay<'a> {
    problem: &'a Problem<'a>,
    options: ParseOptions,
    /// The problem's program, until its tree has been learnt. Its terms may mean nothing without it.
    unlearnt: RefCell<Option<Rc<dyn Program>>>,
    most_nodes: u64,
    instances: RefCell<FxHashMap<(String, State), Rc<Instance>>>,
}

pub(crate) fn term_of(tree: &Derivation<'_>, term: TermId) -> String {
    let mut text = PlainText::default();
    tree.write_term(term, &mut text);
    text.text
}

/// `x`, or `x@1`.
pub(crate) fn variable(names: &Names, slot: Slot) -> String {
    let name = names.text(slot.name);
    slot.location.map_or_else(|| name.to_owned(), |location| format!("{name}@{location}"))
}

pub(crate) fn state_of(tree: &Derivation<'_>, version: Version) -> Bindings {
    let history = tree.history();
    history
        .entries(version)
        .into_iter()
        .map(|(slot, value)| (variable(history.names(), slot), value.clone()))
        .collect()
}

/// In ASCII, with blanks only between words.
fn squeezed(text: &str) -> String {
    let mut plain = String::new();
    for word in text.split_whitespace() {
        if plain.ends_with(char::is_alphanumeric) && word.starts_with(char::is_alphanumeric) {
            plain.push(' ');
        }
        word.chars().for_each(|c| plain += ascii(c.encode_utf8(&mut [0; 4])));
    }
    plain
}

impl<'a> Replay<'a> {
    pub(crate) fn new(
        problem: &'a Problem<'a>,
        options: ParseOptions,
        program: Option<Rc<dyn Program>>,
        lines: usize,
    ) -> Self {
        let most_nodes = problem.limits.nodes.min(NODES_PER_LINE * lines as u64 + SPARE_NODES);
        Replay {
            problem,
            options,
            unlearnt: RefCell::new(program),
            most_nodes,
            instances: RefCell::default(),
        }
    }

    /// A term as the dialect prints it or, if it is no program, as it is typed but for blanks.
    pub(crate) fn canonical(&self, text: &str) -> String {
        let program = self.problem.language.dialect.parse(text, &self.options).ok();
        program.and_then(|program| program.cursor(&Bindings::new())?.term()).unwrap_or_else(|| squeezed(text))
    }

    pub(crate) fn phrase<'r>(&'r self, term: &'r str) -> impl Phrase + use<'r, 'a> {
        Replayed { replay: self, term }
    }

    /// Remembers every inference in the tree of `program`, and tells why it has none if so.
    fn learn(&self, program: &dyn Program, state: &Bindings) -> Result<String, Limit> {
        let mut job = self.problem.job(state);
        job.limits.nodes = self.most_nodes;
        let (run, tree) = match program.derive(&job) {
            Ok(derived) => derived,
            Err(refusal) => return Ok(refusal.message),
        };
        let mut judgements: Vec<(String, State, Answer)> = Vec::new();
        for node in tree.nodes() {
            self.problem.monitor.check()?;
            let result =
                node.rest.map(|rest| term_of(&tree, rest)).or(node.value.as_ref().map(ToString::to_string));
            let state = Rc::new(state_of(&tree, node.after.unwrap_or(node.before)));
            let answer = Answer { value: result.map(|result| self.canonical(&result)), state };
            judgements.push((
                self.canonical(&term_of(&tree, node.term)),
                Rc::new(state_of(&tree, node.before)),
                answer,
            ));
        }
        for (id, node) in tree.nodes().iter().enumerate().filter(|(_, node)| node.proved) {
            let (term, state, answer) = judgements[id].clone();
            let premises = tree.premises(id).map(|premise| judgements[premise].clone()).collect();
            let instance =
                node.rule.map(|rule| ((term, state), Rc::new(Instance { rule, premises, answer })));
            self.instances.borrow_mut().extend(instance);
        }
        Ok(match run.outcome {
            Err(Halt::Stuck(stuck)) => format!("evaluating it gets stuck: {}", stuck.message),
            Err(Halt::Diverges) => "evaluating it never ends".to_owned(),
            Err(Halt::Limit(Limit::Nodes)) => {
                "its tree, if it has one, is far larger than this file".to_owned()
            }
            Err(Halt::Limit(limit)) => return Err(limit),
            Ok(_) => "it is not a term of the program".to_owned(),
        })
    }

    fn instance(&self, term: &str, state: &State) -> Result<Rc<Instance>, Unmet> {
        let known = || self.instances.borrow().get(&(term.to_owned(), Rc::clone(state))).cloned();
        let mut why_not: Option<String> = None;
        if let Some(program) = self.unlearnt.take() {
            why_not =
                Some(self.learn(&*program, self.problem.inputs.unwrap_or(state)).map_err(Unmet::Limit)?);
        }
        if let Some(instance) = known() {
            return Ok(instance);
        }
        let why_not = match self.problem.language.dialect.parse(term, &self.options) {
            Ok(program) => self.learn(&*program, state).map_err(Unmet::Limit)?,
            Err(error) if self.problem.program.is_none() => {
                format!("it is no program ({error}); if it needs definitions, give them with `--against`")
            }
            // Past the root, only a fault that is found elsewhere leads out of the program's tree.
            Err(_) => why_not.ok_or(Unmet::Premise)?,
        };
        known().ok_or(Unmet::Condition(why_not))
    }
}

struct Replayed<'r, 'a> {
    replay: &'r Replay<'a>,
    term: &'r str,
}

impl Phrase for Replayed<'_, '_> {
    fn text(&self) -> String {
        self.term.to_owned()
    }

    fn rules(&self, start: &Start) -> Result<Vec<&'static Rule>, Unmet> {
        Ok(vec![self.replay.instance(self.term, &start.state)?.rule])
    }

    fn apply(&self, _: &'static Rule, start: &Start, premises: &mut dyn Premises) -> Result<Answer, Unmet> {
        let instance = self.replay.instance(self.term, &start.state)?;
        for (term, state, answer) in &instance.premises {
            if premises.prove(term, &start.with_state(state))? != *answer {
                return Err(Unmet::Premise);
            }
        }
        Ok(instance.answer.clone())
    }
}
