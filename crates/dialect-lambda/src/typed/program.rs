//! A well-typed program as a [`Program`]: each command goes to its evaluator or printer.

use std::collections::BTreeSet;

use whilst_core::execute::{self, Cursor, Exploration, Job, TraceError, TraceObserver};
use whilst_core::{Bindings, Derivation, Diagnostic, Nodes, Program, Recorder, Run, Semantics, Tree};

use super::big_step::BigStep;
use super::small_step::Stepper;
use super::well_typed::TypedProgram;
use crate::read::page;

impl Program for TypedProgram {
    fn warnings(&self) -> &[Diagnostic] {
        &self.checked.warnings
    }

    /// A name that nothing defines is a type error.
    fn free_variables(&self) -> BTreeSet<String> {
        BTreeSet::new()
    }

    fn static_type(&self, ascii: bool) -> Option<String> {
        Some(self.checked.types.text(self.checked.ty, ascii))
    }

    fn definitions(&self) -> Vec<String> {
        self.ast.functions.iter().map(|function| super::format::on_one_line(&self.ast, function)).collect()
    }

    fn tree(&self) -> Option<Tree> {
        let is_too_large = self.ast.all().nth(Tree::MOST_NODES).is_some();
        if is_too_large { None } else { Some(super::tree::program(&self.ast, self.root)) }
    }

    fn nodes(&self) -> Option<Nodes<'_>> {
        // A block has any number of statements, so each node says how many parts it has.
        let node = |tree: &Tree| (tree.kind(), format!("{} {}", tree.text(), tree.parts().len()));
        let nodes: Vec<_> = super::tree::program(&self.ast, self.root).nodes().map(node).collect();
        Some(Box::new(nodes.into_iter()))
    }

    fn format(&self, source: &str, ascii: bool) -> String {
        super::format::format(&self.ast, self.root, page(source, ascii))
    }

    fn run(&self, semantics: Option<Semantics>, job: &Job<'_>) -> Result<Run, Box<Diagnostic>> {
        Ok(match semantics {
            Some(Semantics::Denotational) => self.denote(job)?.0,
            Some(Semantics::BigStep) => {
                execute::run(&BigStep { program: self, recorder: Recorder::default() }, job)
            }
            _ => execute::run(&Stepper::new(self), job),
        })
    }

    fn trace(&self, job: &Job<'_>, observer: &mut dyn TraceObserver) -> Result<Run, TraceError> {
        let chooses = false;
        execute::trace(&Stepper::new(self), chooses, job, observer)
    }

    fn cursor(&self, inputs: &Bindings) -> Cursor<'_> {
        execute::cursor(Stepper::never_stopping(self), inputs)
    }

    fn derive(&self, job: &Job<'_>) -> Result<(Run, Derivation<'_>), Box<Diagnostic>> {
        Ok(execute::derive(
            |recorder| BigStep { program: self, recorder },
            |evaluator| evaluator.recorder,
            job,
        ))
    }

    fn explore(&self, job: &Job<'_>, keep_graph: bool) -> Exploration<'_> {
        execute::explore(Stepper::new(self), &Stepper::new(self), job, keep_graph)
    }
}
