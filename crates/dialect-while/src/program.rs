//! A parsed program, and the evaluators that can run it.

use std::collections::BTreeSet;

use whilst_core::execute::{self, Cursor, Exploration, Job, TraceError, TraceObserver};
use whilst_core::{
    Bindings, Derivation, Diagnostic, ParseError, ParseOptions, Program, Recorder, Run, Semantics, Settings,
    Sink, Term, Tree,
};
use whilst_syntax::{Page, Style};

use crate::ast::{Ast, ExprId};
use crate::big_step::BigStep;
use crate::lower::Lowerable;
use crate::print::{Part, Printer};
use crate::small_step::{Stepper, Unfoldings, unfold_loops};

/// A WHILE program with its settings.
#[derive(Debug)]
pub struct WhileProgram {
    pub(crate) ast: Ast,
    pub(crate) root: ExprId,
    pub(crate) unfoldings: Unfoldings,
    pub(crate) options: ParseOptions,
    warnings: Vec<Diagnostic>,
}

/// The expression that a judgement is about.
pub(crate) struct Subject<'p>(pub(crate) &'p WhileProgram, pub(crate) ExprId);

impl Term for Subject<'_> {
    fn write(&self, sink: &mut dyn Sink) {
        Printer::new(self.0, sink).whole(Part::Source(self.1));
    }
}

impl WhileProgram {
    /// Reads a program.
    pub fn parse(source: &str, options: &ParseOptions) -> Result<WhileProgram, ParseError> {
        let (mut ast, root, warnings) = crate::parse::parse(source, options)?;
        Ok(WhileProgram { unfoldings: unfold_loops(&mut ast), ast, root, options: options.clone(), warnings })
    }

    /// The program's syntax.
    #[inline]
    pub fn ast(&self) -> &Ast {
        &self.ast
    }

    /// The expression that is the whole program.
    pub fn root(&self) -> ExprId {
        self.root
    }

    /// The settings under which it runs.
    #[inline]
    pub(crate) fn settings(&self) -> &Settings {
        &self.options.settings
    }
}

impl Program for WhileProgram {
    fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    fn free_variables(&self) -> BTreeSet<String> {
        self.ast
            .free_variables(self.root)
            .into_iter()
            .map(|name| self.ast.names.text(name).to_owned())
            .collect()
    }

    fn tree(&self) -> Option<Tree> {
        let root = self.root;
        self.ast.walk(root).nth(Tree::MOST_NODES).is_none().then(|| self.ast.tree(root))
    }

    fn format(&self, source: &str, ascii: bool) -> String {
        crate::format::format(self, Page::new(source, Style::Expressions, &self.options, ascii))
    }

    fn run(&self, semantics: Option<Semantics>, job: &Job<'_>) -> Result<Run, Box<Diagnostic>> {
        Ok(match semantics {
            Some(Semantics::Denotational) => self.denote(job)?.0,
            Some(Semantics::SmallStep) => execute::run(&Stepper(self), job),
            None if let Some(run) = whilst_engine::run(&Lowerable(self), job) => run,
            _ => execute::run(&BigStep { program: self, recorder: Recorder::default() }, job),
        })
    }

    fn trace(&self, job: &Job<'_>, observer: &mut dyn TraceObserver) -> Result<Run, TraceError> {
        execute::trace(&Stepper(self), false, job, observer)
    }

    fn cursor(&self, inputs: &Bindings) -> Cursor<'_> {
        execute::cursor(Stepper(self), inputs)
    }

    fn derive(&self, job: &Job<'_>) -> Result<(Run, Derivation<'_>), Box<Diagnostic>> {
        Ok(execute::derive(
            |recorder| BigStep { program: self, recorder },
            |evaluator| evaluator.recorder,
            job,
        ))
    }

    fn explore(&self, job: &Job<'_>, keep_graph: bool) -> Exploration<'_> {
        execute::explore(Stepper(self), &Stepper(self), job, keep_graph)
    }
}
