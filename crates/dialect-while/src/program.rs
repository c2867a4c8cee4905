//! A parsed program. This is the glue that hands each request of the `Program` trait to an evaluator or a printer.

use std::collections::BTreeSet;

use whilst_core::execute::{self, Cursor, Exploration, Job, TraceError, TraceObserver};
use whilst_core::{
    Bindings, Derivation, Diagnostic, Nodes, ParseError, ParseOptions, Program, Recorder, Run, Semantics,
    Span, Tree,
};
use whilst_syntax::{Page, Style};

use crate::ast::{Ast, ExprId};
use crate::context::Context;
use crate::drivers::prover::Prover;
use crate::drivers::stepper::Stepper;
use crate::format::{Syntax, format};
use crate::parse::ParsedText;
use crate::small_step::{Unfoldings, unfold_loops};

/// A WHILE program with its settings.
#[derive(Debug)]
pub struct WhileProgram {
    ast: Ast,
    root: ExprId,
    unfoldings: Unfoldings,
    options: ParseOptions,
    warnings: Vec<Diagnostic>,
}

impl WhileProgram {
    /// Reads a program.
    pub fn parse(source: &str, options: &ParseOptions) -> Result<WhileProgram, ParseError> {
        let ParsedText { mut ast, root, warnings } = crate::parse::parse(source, options)?;
        let unfoldings = unfold_loops(&mut ast);
        Ok(WhileProgram { ast, root, unfoldings, options: options.clone(), warnings })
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

    pub(crate) fn context(&self) -> Context<'_> {
        Context { ast: &self.ast, root: self.root, options: &self.options }
    }

    fn stepper(&self) -> Stepper<'_> {
        Stepper { context: self.context(), unfoldings: &self.unfoldings }
    }
}

impl Program for WhileProgram {
    fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    fn free_variables(&self) -> BTreeSet<String> {
        let free = self.ast.free_variables(self.root);
        free.into_iter().map(|name| self.ast.names.text(name).to_owned()).collect()
    }

    fn tree(&self) -> Option<Tree> {
        let is_too_large = self.ast.walk(self.root).nth(Tree::MOST_NODES).is_some();
        if is_too_large { None } else { Some(self.ast.tree(self.root)) }
    }

    fn nodes(&self) -> Option<Nodes<'_>> {
        Some(Box::new(self.ast.walk(self.root).map(|id| self.ast.construct(id))))
    }

    fn places(&self) -> Vec<Span> {
        self.ast.walk(self.root).map(|id| self.ast.span(id)).collect()
    }

    fn format(&self, source: &str, ascii: bool) -> String {
        let page = Page::new(source, Style::Expressions, &self.options, ascii);
        format(self.context(), Syntax::canonical(self.context()), page)
    }

    fn format_cautiously(&self, source: &str, ascii: bool) -> Option<String> {
        let page = Page::new(source, Style::Expressions, &self.options, ascii);
        Some(format(self.context(), Syntax::Handout, page))
    }

    fn run(&self, semantics: Option<Semantics>, job: &Job<'_>) -> Result<Run, Box<Diagnostic>> {
        Ok(match semantics {
            // This dialect has no denotational semantics, and `denote` fails saying so.
            Some(Semantics::Denotational) => {
                let (run, _approximations) = self.denote(job)?;
                run
            }
            Some(Semantics::SmallStep) => execute::run(&self.stepper(), job),
            None if let Some(run) = whilst_engine::run(&self.context(), job) => run,
            _ => execute::run(&Prover { context: self.context(), recorder: Recorder::default() }, job),
        })
    }

    fn trace(&self, job: &Job<'_>, observer: &mut dyn TraceObserver) -> Result<Run, TraceError> {
        execute::trace(&self.stepper(), false, job, observer)
    }

    fn cursor(&self, inputs: &Bindings) -> Cursor<'_> {
        execute::cursor(self.stepper(), inputs)
    }

    fn derive(&self, job: &Job<'_>) -> Result<(Run, Derivation<'_>), Box<Diagnostic>> {
        let new_prover = |recorder| Prover { context: self.context(), recorder };
        Ok(execute::derive(new_prover, |finished| finished.recorder, job))
    }

    fn explore(&self, job: &Job<'_>, keep_graph: bool) -> Exploration<'_> {
        execute::explore(self.stepper(), &self.stepper(), job, keep_graph)
    }
}
