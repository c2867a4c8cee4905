//! A parsed term as a [`Program`]: each command goes to its evaluator or printer.

use std::collections::BTreeSet;

use whilst_core::execute::{self, Cursor, Exploration, Job, TraceError, TraceObserver};
use whilst_core::{
    Bindings, Derivation, Diagnostic, Name, Nodes, Program, Recorder, Run, Semantics, Tree, deep,
};

use super::ast::{Shape, Term};
use super::big_step::BigStep;
use super::parsed::LambdaProgram;
use super::small_step::Stepper;
use crate::read::page;

impl LambdaProgram {
    fn tree_of(&self, term: &Term, binders: &mut Vec<Name>) -> Tree {
        deep(|| match term.shape() {
            Shape::Number(n) => Tree::named("number", n.to_string(), []),
            Shape::Free(x) => Tree::named("variable", self.names.text(*x), []),
            Shape::Bound(index) => {
                let x = binders.iter().rev().nth(*index as usize);
                Tree::named("variable", x.map_or("", |&x| self.names.text(x)), [])
            }
            Shape::Lambda(x, body) => {
                binders.push(x.0);
                let body = self.tree_of(body, binders);
                binders.pop();
                Tree::named("lambda", self.names.text(x.0), [body])
            }
            Shape::Apply(t1, t2) => {
                Tree::new("apply", [self.tree_of(t1, binders), self.tree_of(t2, binders)])
            }
        })
    }
}

impl Program for LambdaProgram {
    fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    fn free_variables(&self) -> BTreeSet<String> {
        self.fresh_names.keys().map(|&x| self.names.text(x).to_owned()).collect()
    }

    fn tree(&self) -> Option<Tree> {
        let is_too_large = self.root.layers().nth(Tree::MOST_NODES).is_some();
        if is_too_large { None } else { Some(self.tree_of(&self.root, &mut Vec::new())) }
    }

    fn nodes(&self) -> Option<Nodes<'_>> {
        let node = |term: &Term| match term.shape() {
            Shape::Number(n) => ("number", n.to_string()),
            Shape::Free(x) => ("variable", self.names.text(*x).to_owned()),
            Shape::Bound(index) => ("bound", index.to_string()),
            Shape::Lambda(x, _) => ("lambda", self.names.text(x.0).to_owned()),
            Shape::Apply(..) => ("apply", String::new()),
        };
        Some(Box::new(self.root.layers().map(node)))
    }

    fn format(&self, source: &str, ascii: bool) -> String {
        super::format::format(&self.names, &self.root, page(source, ascii))
    }

    fn run(&self, semantics: Option<Semantics>, job: &Job<'_>) -> Result<Run, Box<Diagnostic>> {
        Ok(match semantics {
            Some(Semantics::Denotational) => self.denote(job)?.0,
            Some(Semantics::BigStep) => {
                execute::run(&BigStep { program: self, recorder: Recorder::default() }, job)
            }
            _ => execute::run(&Stepper { program: self }, job),
        })
    }

    fn trace(&self, job: &Job<'_>, observer: &mut dyn TraceObserver) -> Result<Run, TraceError> {
        let chooses = false;
        execute::trace(&Stepper { program: self }, chooses, job, observer)
    }

    fn cursor(&self, inputs: &Bindings) -> Cursor<'_> {
        execute::cursor(Stepper { program: self }, inputs)
    }

    fn derive(&self, job: &Job<'_>) -> Result<(Run, Derivation<'_>), Box<Diagnostic>> {
        Ok(execute::derive(
            |recorder| BigStep { program: self, recorder },
            |evaluator| evaluator.recorder,
            job,
        ))
    }

    fn explore(&self, job: &Job<'_>, keep_graph: bool) -> Exploration<'_> {
        execute::explore(Stepper { program: self }, &Stepper { program: self }, job, keep_graph)
    }
}
