//! A parsed program, and the evaluators that can run it.

use std::collections::BTreeSet;
use std::rc::Rc;
use std::sync::OnceLock;

use whilst_core::execute::{self, Cursor, Exploration, Job, TraceError, TraceObserver};
use whilst_core::{
    Approximation, Bindings, Bracketing, Derivation, Diagnostic, Halt, ParseError, ParseOptions, Program,
    Reason, Recorder, Run, Semantics, Settings, Sink, Term, Tree,
};
use whilst_syntax::{Form, Page, Style};

use crate::ast::{Ast, Phrase, Stmt, StmtId};
use crate::big_step::BigStep;
use crate::parse::Reading;
use crate::print::{Part, Printer};
use crate::scope::{Scope, Scopes};
use crate::small_step::{Stepper, Unfoldings};

/// An imp program with its settings.
#[derive(Debug)]
pub struct ImpProgram {
    syntax: Syntax,
    /// The same tree with equal phrases merged, made when a search first needs it.
    shared: OnceLock<Syntax>,
    options: ParseOptions,
    warnings: Vec<Diagnostic>,
    first_par: Option<StmtId>,
    chooses: bool,
    has_resultis: bool,
}

#[derive(Debug)]
struct Syntax {
    ast: Ast,
    root: StmtId,
    unfoldings: Unfoldings,
}

impl Syntax {
    fn new(mut ast: Ast, root: StmtId) -> Syntax {
        Syntax { unfoldings: Unfoldings::add_to(&mut ast), ast, root }
    }
}

/// What an evaluator or a printer knows of the program during one run.
#[derive(Clone)]
pub(crate) struct Context<'p> {
    pub(crate) ast: &'p Ast,
    pub(crate) root: StmtId,
    pub(crate) settings: Settings,
    pub(crate) bracketing: Bracketing,
    pub(crate) expressions_have_effects: bool,
    pub(crate) scopes: Rc<Scopes>,
}

/// The phrase that a judgement is about.
pub(crate) struct Subject<'p>(Context<'p>, Phrase, Scope);

impl Term for Subject<'_> {
    fn write(&self, sink: &mut dyn Sink) {
        Printer::new(&self.0, sink).whole(match self.1 {
            Phrase::Stmt(id) => Part::Stmt(id, self.2),
            Phrase::Expr(id) => Part::Expr(id, self.2),
        });
    }
}

impl<'p> Context<'p> {
    pub(crate) fn subject(&self, phrase: Phrase, scope: Scope) -> Subject<'p> {
        Subject(self.clone(), phrase, scope)
    }

    pub(crate) fn abort(&self, id: StmtId) -> Halt {
        Halt::stuck(Reason::Abort, None, self.ast.stmt_span(id), "`abort` has no rule".to_owned())
    }
}

impl ImpProgram {
    /// Reads a program.
    pub fn parse(source: &str, options: &ParseOptions) -> Result<ImpProgram, ParseError> {
        Ok(ImpProgram::new(crate::parse::parse(Form::Program, source, options)?, options))
    }

    pub(crate) fn new(Reading { ast, root, warnings, .. }: Reading, options: &ParseOptions) -> ImpProgram {
        let first_par = ast.statements().find(|&id| matches!(ast.stmt(id), Stmt::Par(..)));
        let chooses = ast.statements().any(|id| matches!(ast.stmt(id), Stmt::Par(..) | Stmt::Choice(..)));
        let (has_resultis, options) = (ast.has_resultis(), options.clone());
        let (syntax, shared) = (Syntax::new(ast, root), OnceLock::new());
        ImpProgram { syntax, shared, options, warnings, first_par, chooses, has_resultis }
    }

    /// The program's syntax.
    pub fn ast(&self) -> &Ast {
        &self.syntax.ast
    }

    /// The statement that is the whole program.
    pub fn root(&self) -> StmtId {
        self.syntax.root
    }

    /// The settings under which it runs.
    pub fn settings(&self) -> &Settings {
        &self.options.settings
    }

    pub(crate) fn options(&self) -> &ParseOptions {
        &self.options
    }

    pub(crate) fn context<'p>(&self, ast: &'p Ast, root: StmtId) -> Context<'p> {
        let ParseOptions { settings, bracketing, .. } = self.options;
        let scopes = Rc::new(Scopes::new(settings.scope));
        Context { ast, root, settings, bracketing, expressions_have_effects: self.has_resultis, scopes }
    }

    fn stepper<'p>(&self, syntax: &'p Syntax) -> Stepper<'p> {
        Stepper::new(self.context(&syntax.ast, syntax.root), &syntax.unfoldings)
    }

    fn big_step<'p>(&'p self, recorder: Recorder<Subject<'p>>) -> BigStep<'p> {
        BigStep::new(self.context(self.ast(), self.root()), recorder)
    }

    fn refuse_par(&self) -> Result<(), Box<Diagnostic>> {
        let Some(par) = self.first_par else { return Ok(()) };
        let error = Diagnostic::error("`par` has no big-step rule", self.ast().stmt_span(par))
            .label("a big step runs a whole statement at once, so it cannot interleave two")
            .help("use small steps: `whilst trace` shows one interleaving, and `whilst explore` all of them");
        Err(Box::new(error))
    }
}

impl Program for ImpProgram {
    fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    fn free_variables(&self) -> BTreeSet<String> {
        let free = self.ast().free_variables(Phrase::Stmt(self.root()));
        free.into_iter().map(|name| self.ast().names.text(name).to_owned()).collect()
    }

    fn tree(&self) -> Option<Tree> {
        let root = Phrase::Stmt(self.root());
        self.ast().walk(root).nth(Tree::MOST_NODES).is_none().then(|| self.ast().tree(root))
    }

    fn format(&self, source: &str, ascii: bool) -> String {
        let context = Context { bracketing: Bracketing::Minimal, ..self.context(self.ast(), self.root()) };
        crate::format::format(&context, Page::new(source, Style::Statements, &self.options, ascii))
    }

    fn has_big_step(&self) -> bool {
        self.first_par.is_none()
    }

    fn run(&self, semantics: Option<Semantics>, job: &Job<'_>) -> Result<Run, Box<Diagnostic>> {
        if semantics == Some(Semantics::Denotational) {
            return Ok(self.denote(job)?.0);
        }
        if semantics.is_none()
            && let Some(run) = whilst_engine::run(&self.context(self.ast(), self.root()), job)
        {
            return Ok(run);
        }
        if semantics == Some(Semantics::SmallStep) || (semantics.is_none() && self.first_par.is_some()) {
            return Ok(execute::run(&self.stepper(&self.syntax), job));
        }
        self.refuse_par()?;
        Ok(execute::run(&self.big_step(Recorder::default()), job))
    }

    fn denote(&self, job: &Job<'_>) -> Result<(Run, Vec<Approximation>), Box<Diagnostic>> {
        crate::denotational::denote(self.context(self.ast(), self.root()), job)
    }

    fn trace(&self, job: &Job<'_>, observer: &mut dyn TraceObserver) -> Result<Run, TraceError> {
        execute::trace(&self.stepper(&self.syntax), self.chooses, job, observer)
    }

    fn cursor(&self, inputs: &Bindings) -> Cursor<'_> {
        execute::cursor(self.stepper(&self.syntax), inputs)
    }

    fn derive(&self, job: &Job<'_>) -> Result<(Run, Derivation<'_>), Box<Diagnostic>> {
        self.refuse_par()?;
        Ok(execute::derive(|recorder| self.big_step(recorder), |evaluator| evaluator.recorder, job))
    }

    fn explore(&self, job: &Job<'_>, keep_graph: bool) -> Exploration<'_> {
        let shared = self.shared.get_or_init(|| {
            let (ast, root) = self.ast().shared(self.root());
            Syntax::new(ast, root)
        });
        execute::explore(self.stepper(shared), &self.stepper(&self.syntax), job, keep_graph)
    }
}
