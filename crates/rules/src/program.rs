//! A program that is run by rules. This is the glue that hands each request of the `Program` trait to the interpreter.

use std::collections::BTreeSet;
use std::rc::Rc;

use whilst_core::execute::{self, Cursor, Exploration, Job, TraceError, TraceObserver};
use whilst_core::signature::Kind;
use whilst_core::{
    Approximation, Bindings, Derivation, Diagnostic, Halt, INPUT, Names, Nodes, OUTPUT, ParseOptions,
    Program, Run, Semantics, Tree, Whole, deep,
};

use crate::definition::Definition;
use crate::interpret::{Context, Outcomes, Prover, Stepper, outcomes};
use crate::survey::Survey;
use crate::syntax::print::Printer;
use crate::syntax::{Syntax, lay_out};
use crate::term::{Converter, Term, labelled_nodes};

/// A program whose meaning is given by rules.
pub struct RuleProgram {
    definition: &'static Definition,
    options: ParseOptions,
    origin: Origin,
    /// Without sugar.
    syntax: Syntax,
    term: Term,
    names: Names,
    survey: Survey,
}

/// Who has read a program, and so knows its layout and its warnings.
pub(crate) enum Origin {
    /// It has only the dialect's own forms.
    Dialect(Box<dyn Program>),
    Grammar {
        written: Syntax,
        warnings: Vec<Diagnostic>,
    },
}

impl RuleProgram {
    pub(crate) fn new(
        definition: &'static Definition,
        syntax: Syntax,
        origin: Origin,
        options: &ParseOptions,
    ) -> RuleProgram {
        let mut names = Names::default();
        let term = Converter { names: &mut names }.term(&syntax);
        let survey = Survey::of(&term, definition, &options.settings);
        for variable in &definition.variables {
            names.intern(variable);
        }
        if survey.reaches(&[Kind::Read, Kind::NextInput]) {
            names.intern(INPUT);
        }
        if survey.reaches(&[Kind::Print, Kind::Write]) {
            names.intern(OUTPUT);
        }
        RuleProgram { definition, options: options.clone(), origin, syntax, term, names, survey }
    }

    /// Itself, or the dialect's own program if no file has a say in what it means.
    pub(crate) fn or_its_dialects(self) -> Box<dyn Program> {
        match self.origin {
            Origin::Dialect(program) if self.survey.first_changed.is_none() && !self.options.by_own_rules => {
                program
            }
            _ => Box::new(self),
        }
    }

    /// Its source, on one line.
    pub fn text(&self) -> String {
        Printer::new(self.definition.grammar.has_values, &ParseOptions::default()).text(&self.syntax)
    }

    /// All that it can come to by one kind of rules, within the job's limits on fuel and on configurations.
    pub fn outcomes(&self, semantics: Semantics, job: &Job<'_>) -> Outcomes {
        outcomes(self.context(semantics, Some(job)), &self.term, semantics, job)
    }

    fn context(&self, semantics: Semantics, job: Option<&Job<'_>>) -> Context<'_> {
        let printer = Printer::new(self.definition.grammar.has_values, &self.options);
        let limits = job.map_or(self.options.limits, |job| job.limits);
        let mut context = Context::new(self.survey.table(semantics), &self.names, printer, limits);
        context.guesses = job.map(|job| job.guesses.to_vec()).unwrap_or_default();
        context
    }

    fn refuse_without(&self, semantics: Semantics) -> Result<(), Box<Diagnostic>> {
        self.lacks(semantics).map_or(Ok(()), |error| Err(Box::new(error)))
    }

    fn tree_of(nodes: &mut impl Iterator<Item = (Kind, String, usize)>) -> Option<Tree> {
        let (kind, text, count) = nodes.next()?;
        let parts: Option<Vec<Tree>> = (0..count).map(|_| deep(|| RuleProgram::tree_of(nodes))).collect();
        Some(Tree::labelled(kind, text, parts?))
    }
}

/// Where only some integers were tried, a run without a result proves nothing.
fn unless_hidden(mut run: Run, context: &Context<'_>) -> Run {
    if let (Err(Halt::Stuck(_) | Halt::Diverges), Some(limit)) = (&run.outcome, context.hidden_by.get()) {
        run.outcome = Err(Halt::Limit(limit));
    }
    run
}

/// A rule may go back to an earlier state, and with it to earlier output. So nothing is shown before the run is over.
fn without_screen<'j>(job: &Job<'j>) -> Job<'j> {
    let mut job = job.clone();
    job.screen = None;
    job
}

impl Program for RuleProgram {
    fn warnings(&self) -> &[Diagnostic] {
        match &self.origin {
            Origin::Dialect(program) => program.warnings(),
            Origin::Grammar { warnings, .. } => warnings,
        }
    }

    fn free_variables(&self) -> BTreeSet<String> {
        self.term.free_variables().into_iter().map(|slot| slot.text(&self.names)).collect()
    }

    fn whole(&self) -> Whole {
        match &self.origin {
            Origin::Dialect(program) => program.whole(),
            Origin::Grammar { written, .. } => Whole {
                ends_its_lines: written.ends_its_lines(),
                jumps: self.survey.reaches(&[Kind::Try, Kind::Halt]),
            },
        }
    }

    fn reads(&self) -> bool {
        self.names.find(INPUT).is_some()
    }

    fn prints(&self) -> bool {
        self.names.find(OUTPUT).is_some()
    }

    fn tree(&self) -> Option<Tree> {
        let nodes = || labelled_nodes(self.definition.grammar, &self.syntax);
        if nodes().nth(Tree::MOST_NODES).is_some() { None } else { RuleProgram::tree_of(&mut nodes()) }
    }

    fn nodes(&self) -> Option<Nodes<'_>> {
        Some(Box::new(
            labelled_nodes(self.definition.grammar, &self.syntax).map(|(kind, text, _)| (kind.name(), text)),
        ))
    }

    fn format(&self, source: &str, ascii: bool) -> String {
        match &self.origin {
            Origin::Dialect(program) => program.format(source, ascii),
            Origin::Grammar { written, .. } => {
                lay_out(self.definition.grammar, written, source, &self.options, ascii)
            }
        }
    }

    fn format_cautiously(&self, source: &str, ascii: bool) -> Option<String> {
        match &self.origin {
            Origin::Dialect(program) => program.format_cautiously(source, ascii),
            Origin::Grammar { .. } => None,
        }
    }

    fn has_big_step(&self) -> bool {
        self.lacks(Semantics::BigStep).is_none()
    }

    fn is_run_by_rules(&self) -> bool {
        true
    }

    fn lacks(&self, semantics: Semantics) -> Option<Diagnostic> {
        self.survey.lacks(semantics)
    }

    fn run(&self, semantics: Option<Semantics>, job: &Job<'_>) -> Result<Run, Box<Diagnostic>> {
        let usual = if self.has_big_step() { Semantics::BigStep } else { Semantics::SmallStep };
        let semantics = semantics.unwrap_or(usual);
        if semantics == Semantics::Denotational {
            return self.denote(job).map(|(run, _)| run);
        }
        self.refuse_without(semantics)?;
        let context = Rc::new(self.context(semantics, Some(job)));
        let run = match semantics {
            Semantics::SmallStep => execute::run(&Stepper::new(&context, &self.term), &without_screen(job)),
            _ => execute::run(&Prover::new(&context, &self.term), &without_screen(job)),
        };
        Ok(unless_hidden(run, &context))
    }

    fn denote(&self, _: &Job<'_>) -> Result<(Run, Vec<Approximation>), Box<Diagnostic>> {
        let place = self.survey.first_changed.unwrap_or_default();
        Err(Box::new(Diagnostic::error("a construct that is defined by rules has no denotation", place)))
    }

    fn trace(&self, job: &Job<'_>, observer: &mut dyn TraceObserver) -> Result<Run, TraceError> {
        let context = Rc::new(self.context(Semantics::SmallStep, Some(job)));
        execute::trace(&Stepper::new(&context, &self.term), true, &without_screen(job), observer)
    }

    fn cursor(&self, inputs: &Bindings) -> Cursor<'_> {
        let mut stepper = Stepper::new(&Rc::new(self.context(Semantics::SmallStep, None)), &self.term);
        stepper.is_for_marking = true;
        execute::cursor(stepper, inputs)
    }

    fn derive(&self, job: &Job<'_>) -> Result<(Run, Derivation<'_>), Box<Diagnostic>> {
        self.refuse_without(Semantics::BigStep)?;
        let context = Rc::new(self.context(Semantics::BigStep, Some(job)));
        let (run, tree) = Prover::derive(&context, &self.term, &without_screen(job));
        Ok((unless_hidden(run, &context), tree))
    }

    fn explore(&self, job: &Job<'_>, keep_graph: bool) -> Exploration<'_> {
        let by_big_steps = self.lacks(Semantics::SmallStep).is_some();
        let semantics = if by_big_steps { Semantics::BigStep } else { Semantics::SmallStep };
        let context = Rc::new(self.context(semantics, Some(job)));
        let mut found = if by_big_steps {
            execute::explore(
                Prover::new(&context, &self.term),
                &Prover::new(&context, &self.term),
                job,
                false,
            )
        } else {
            execute::explore(
                Stepper::new(&context, &self.term),
                &Stepper::new(&context, &self.term),
                job,
                keep_graph,
            )
        };
        found.cut_short = found.cut_short.or(context.hidden_by.get());
        found.by_big_steps = by_big_steps;
        found
    }
}
