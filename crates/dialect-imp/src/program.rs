//! A parsed program, and the evaluators that can run it.

use std::collections::BTreeSet;
use std::sync::OnceLock;

use whilst_core::execute::{self, Cursor, Exploration, Job, TraceError, TraceObserver};
use whilst_core::{
    Approximation, Bindings, Derivation, Diagnostic, Nodes, ParseError, ParseOptions, PlainText, Program,
    Recorder, Run, Semantics, Settings, Tree, Whole,
};
use whilst_syntax::{Attempt, Form, Page, Style};

use crate::context::Context;
use crate::drivers::denotation::denote;
use crate::drivers::prover::{ExpressionProver, Prover};
use crate::drivers::stepper::{Stepper, Unfoldings};
use crate::format::{self, DoubtfulNames};
use crate::parse::Reading;
use crate::print::Subject;
use crate::runtime::Runtime;
use crate::scope::Scope;
use crate::tree::{Ast, ExprId, Phrase, Stmt, StmtId};

/// An imp program with its settings.
#[derive(Debug)]
pub struct ImpProgram {
    syntax: Syntax,
    /// The same tree with equal phrases merged, made when a search first needs it.
    shared: OnceLock<Syntax>,
    options: ParseOptions,
    warnings: Vec<Diagnostic>,
    /// Whether the text is only the expression that the root holds.
    pub(crate) is_bare_expression: bool,
    first_par: Option<StmtId>,
    /// The first `or`, `par` or `havoc`.
    first_choice: Option<StmtId>,
}

#[derive(Debug)]
struct Syntax {
    ast: Ast,
    root: StmtId,
    unfoldings: Unfoldings,
    runtime: Runtime,
}

impl Syntax {
    fn new(mut ast: Ast, root: StmtId) -> Syntax {
        Syntax { unfoldings: Unfoldings::add_to(&mut ast), runtime: Runtime::add_to(&mut ast), ast, root }
    }
}

impl ImpProgram {
    /// Reads a program.
    pub fn parse(source: &str, options: &ParseOptions) -> Result<ImpProgram, ParseError> {
        Ok(ImpProgram::new(crate::parse::parse(Form::Program, source, options)?, options))
    }

    pub(crate) fn new(
        Reading { ast, root, warnings, attempt, .. }: Reading,
        options: &ParseOptions,
    ) -> ImpProgram {
        let first_par = ast.statements().find(|&id| matches!(ast[id], Stmt::Par(..)));
        let first_choice = ast.statements().find(|&id| ast[id].chooses());
        let mut options = options.clone();
        options.without_additions = attempt == Attempt::First;
        let (syntax, shared) = (Syntax::new(ast, root), OnceLock::new());
        ImpProgram { syntax, shared, options, warnings, is_bare_expression: false, first_par, first_choice }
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

    pub(crate) fn context(&self) -> Context<'_> {
        Context::new(self.ast(), &self.syntax.runtime, self.root(), &self.options)
    }

    fn stepper<'p>(&self, syntax: &'p Syntax, guesses: &[whilst_core::Int]) -> Stepper<'p> {
        let mut context = Context::new(&syntax.ast, &syntax.runtime, syntax.root, &self.options);
        context.expression = self.bare_expression(syntax);
        context.guesses = guesses.into();
        Stepper::new(context, &syntax.unfoldings)
    }

    fn bare_expression(&self, Syntax { ast, root, .. }: &Syntax) -> Option<ExprId> {
        ast[*root].operand().filter(|_| self.is_bare_expression)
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

    fn whole(&self) -> Whole {
        self.ast().whole
    }

    fn reads(&self) -> bool {
        self.syntax.runtime.input.is_some()
    }

    fn prints(&self) -> bool {
        self.syntax.runtime.output.is_some()
    }

    fn declarations(&self) -> Vec<(String, String)> {
        let (ast, mut id, mut all) = (self.ast(), self.root(), Vec::new());
        while let Stmt::Proc { name, parameters, body, rest, .. } = ast[id] {
            let body = PlainText::of(&Subject::new(self.context(), Phrase::Stmt(body), Scope::default()));
            let declaration = format!("procedure {} begin {body} end", ast.heading_text(name, parameters));
            all.push((ast.names.text(name).to_owned(), declaration));
            id = rest;
        }
        if ast[id] == Stmt::Skip && ast.stmt_span(id).is_empty() { all } else { Vec::new() }
    }

    fn tree(&self) -> Option<Tree> {
        let root = Phrase::Stmt(self.root());
        self.ast().walk(root).nth(Tree::MOST_NODES).is_none().then(|| self.ast().tree(root))
    }

    fn nodes(&self) -> Option<Nodes<'_>> {
        let ast = self.ast();
        Some(Box::new(ast.walk(Phrase::Stmt(self.root())).map(|phrase| ast.construct(phrase))))
    }

    fn format(&self, source: &str, ascii: bool) -> String {
        let page = Page::new(source, Style::Statements, &self.options, ascii);
        format::program(self.context(), DoubtfulNames::Bare, page)
    }

    fn format_cautiously(&self, source: &str, ascii: bool) -> Option<String> {
        let page = Page::new(source, Style::Statements, &self.options, ascii);
        Some(format::program(self.context(), DoubtfulNames::InParentheses, page))
    }

    fn has_big_step(&self) -> bool {
        self.first_par.is_none()
    }

    fn run(&self, semantics: Option<Semantics>, job: &Job<'_>) -> Result<Run, Box<Diagnostic>> {
        if semantics == Some(Semantics::Denotational) {
            return Ok(self.denote(job)?.0);
        }
        if semantics == Some(Semantics::SmallStep) || (semantics.is_none() && self.first_par.is_some()) {
            return Ok(execute::run(&self.stepper(&self.syntax, &[]), job));
        }
        self.refuse_par()?;
        let prover = Prover::new(self.context(), Recorder::default());
        let quickly = || whilst_engine::run_with_choices(&self.context(), &prover, job);
        Ok(semantics.is_none().then(quickly).flatten().unwrap_or_else(|| execute::run(&prover, job)))
    }

    fn denote(&self, job: &Job<'_>) -> Result<(Run, Vec<Approximation>), Box<Diagnostic>> {
        let ast = self.ast();
        if let Some(halt) =
            ast.statements().find(|&id| ast[id] == Stmt::Halt && !ast.stmt_span(id).is_empty())
        {
            let error = Diagnostic::error("`halt` has no denotation here", ast.stmt_span(halt))
                .label("its meaning needs continuations, and these denotations are functions from states to states")
                .help("use `--semantics big-step` or `--semantics small-step`");
            return Err(Box::new(error));
        }
        let Some(choice) = self.first_choice else { return Ok(denote(self.context(), job)) };
        let what = if matches!(ast[choice], Stmt::Havoc(_)) { "`havoc` has" } else { "`or` and `par` have" };
        let error = Diagnostic::error(format!("{what} no denotation"), ast.stmt_span(choice))
            .label("a denotation is a function, and this may end in several states")
            .help("`whilst explore` lists them");
        Err(Box::new(error))
    }

    fn trace(&self, job: &Job<'_>, observer: &mut dyn TraceObserver) -> Result<Run, TraceError> {
        execute::trace(&self.stepper(&self.syntax, &[]), self.first_choice.is_some(), job, observer)
    }

    fn cursor(&self, inputs: &Bindings) -> Cursor<'_> {
        execute::cursor(self.stepper(&self.syntax, &[]), inputs)
    }

    fn derive(&self, job: &Job<'_>) -> Result<(Run, Derivation<'_>), Box<Diagnostic>> {
        self.refuse_par()?;
        if let Some(expression) = self.bare_expression(&self.syntax) {
            let prover =
                |recorder| ExpressionProver { prover: Prover::new(self.context(), recorder), expression };
            return Ok(execute::derive(prover, |finished| finished.prover.recorder, job));
        }
        Ok(execute::derive(|recorder| Prover::new(self.context(), recorder), |prover| prover.recorder, job))
    }

    fn explore(&self, job: &Job<'_>, keep_graph: bool) -> Exploration<'_> {
        let shared = self.shared.get_or_init(|| {
            let (ast, root) = self.ast().hash_consed(self.root());
            Syntax::new(ast, root)
        });
        let machine = self.stepper(shared, job.guesses);
        let located = self.stepper(&self.syntax, job.guesses);
        execute::explore(machine, &located, job, keep_graph)
    }
}
