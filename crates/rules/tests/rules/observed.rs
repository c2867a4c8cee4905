//! What can be seen of a run, a tree, a trace and a search, as text that is easy to compare.

use std::ops::ControlFlow;

use whilst_core::execute::{Job, Snapshot, Step, TraceObserver};
use whilst_core::{Derivation, Halt, PlainText, Program, Run};

/// A run that has no result is known only by its reason. None if it has reached a limit.
pub(crate) fn ending(run: &Run) -> Option<String> {
    Some(match &run.outcome {
        Ok(value) => format!("{value:?} {:?} {:?}", run.store, run.output),
        Err(Halt::Stuck(stuck)) => stuck.reason.name().to_owned(),
        Err(Halt::Diverges) => "diverges".to_owned(),
        Err(Halt::Limit(_)) => return None,
    })
}

/// One evaluator joins the declarations of blocks that follow each other, and the other may not.
fn without_block_words(term: &str) -> String {
    term.replace("begin ", "").replace(" end", "")
}

/// A line for each judgement.
pub(crate) fn tree(tree: &Derivation<'_>) -> Vec<String> {
    let line = |(index, node): (usize, &whilst_core::Node)| {
        let rule = node.rule.map(|rule| rule.name);
        let term = without_block_words(&tree.term_text(node.term));
        let rest = node.rest.map(|rest| without_block_words(&tree.term_text(rest)));
        let after = tree.state(node.after.unwrap_or(node.before));
        let premises = tree.premises(index).count();
        format!(
            "{rule:?} {term} {:?} -> {rest:?} {:?} {after:?}, {premises} premises",
            tree.state(node.before),
            node.value
        )
    };
    tree.nodes().iter().enumerate().map(line).collect()
}

#[derive(Default)]
struct Steps(Vec<String>);

impl TraceObserver for Steps {
    fn start(&mut self, _: Snapshot<'_>) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }

    fn step(&mut self, step: &Step<'_>) -> ControlFlow<()> {
        self.0.push(format!(
            "{} {:?}",
            step.rule.name,
            step.after.term.map(|term| without_block_words(&PlainText::of(term)))
        ));
        self.0.extend(tree(&step.why()));
        ControlFlow::Continue(())
    }
}

/// A line for each step, and the lines of its tree.
pub(crate) fn trace(program: &dyn Program, job: &Job<'_>) -> (Run, Vec<String>) {
    let mut steps = Steps::default();
    let run = program.trace(job, &mut steps).unwrap();
    (run, steps.0)
}

/// The final configurations. None if the search is not complete.
pub(crate) fn finals(program: &dyn Program, job: &Job<'_>) -> Option<Vec<String>> {
    let found = program.explore(job, false);
    let finals = found
        .finals
        .iter()
        .map(|ending| format!("{:?} {:?} {:?}", ending.value, ending.store, ending.output));
    found.cut_short.is_none().then(|| finals.collect())
}
