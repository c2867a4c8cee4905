//! Checks derivation trees and sequences of steps that people write, in any dialect.
//!
//! `read` turns a file into judgements. `tree` and `steps` check each on its own, so that one slip
//! is one [`Fault`]. [`Scheme`] turns a [`Report`] into partial credit. What a dialect supplies is
//! described at [`whilst_core::Inference`].

mod credit;
mod fault;
mod read;
mod rule_names;
mod show;
mod steps;
mod tree;

use whilst_core::execute::Job;
use whilst_core::{Bindings, Limit, Limits, Monitor, ParseError, Span};
use whilst_languages::Language;

use credit::Earned;
pub use credit::{Scheme, SchemeError};
pub use fault::{Fault, FaultKind};
use read::{Body, Layout, Reader};

/// What a written derivation is held to.
#[derive(Clone)]
#[non_exhaustive]
pub struct Problem<'a> {
    /// The rules and the notation.
    pub(crate) language: &'a Language,
    /// The source of the program that it must be about. None for any program.
    pub program: Option<&'a str>,
    /// The state in which it must start. None for any state.
    pub inputs: Option<&'a Bindings>,
    /// Whether each judgement must name its rule.
    pub rule_names: bool,
    /// After this many steps a sequence may stop, though the program has not.
    pub enough_steps: Option<u64>,
    /// The bounds on the work.
    pub limits: Limits,
    /// The way to stop the work.
    pub(crate) monitor: &'a Monitor,
}

impl<'a> Problem<'a> {
    /// Any valid derivation in `language`.
    pub fn new(language: &'a Language, monitor: &'a Monitor) -> Problem<'a> {
        let limits = Limits::default();
        Problem {
            language,
            program: None,
            inputs: None,
            rule_names: false,
            enough_steps: None,
            limits,
            monitor,
        }
    }

    fn job<'j>(&'j self, inputs: &'j Bindings) -> Job<'j> {
        let mut job = Job::new(inputs, self.monitor);
        job.limits = self.limits;
        job
    }
}

/// The kinds of derivation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Form {
    /// A big-step tree.
    Tree,
    /// A sequence of small steps.
    Steps,
    /// The tree that justifies one small step.
    StepTree,
}

/// How a sequence of steps ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ending {
    /// In a final configuration.
    Final,
    /// In one to which no rule applies.
    Stuck,
    /// In one that it has been in before.
    Repeats,
    /// Before the program does.
    Open,
}

/// What was found in a written derivation.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// What kind it is.
    pub form: Form,
    /// How many judgements or steps it has.
    pub(crate) size: usize,
    /// How it ends, if it is a sequence.
    pub(crate) ending: Option<Ending>,
    /// What is wrong, in the order of the file.
    pub faults: Vec<Fault>,
    /// Its correct inferences. None count if it is about some other problem.
    earned: Vec<Earned>,
    /// Whether it names any rule of the dialect in which it was read.
    cites_dialect: bool,
    unread: Unread,
}

/// What a file has besides its derivation.
#[derive(Clone, Debug, Default)]
struct Unread {
    /// The lines of prose.
    lines: Vec<Span>,
    /// Whether anything, such as a side condition, follows the name of a rule.
    remarks: bool,
}

impl Report {
    fn new(form: Form, size: usize) -> Report {
        Report {
            form,
            size,
            ending: None,
            faults: Vec::new(),
            earned: Vec::new(),
            cites_dialect: false,
            unread: Unread::default(),
        }
    }

    /// Whether it is a valid derivation.
    pub fn is_valid(&self) -> bool {
        self.faults.is_empty()
    }

    /// Whether the file is more likely meant in this report's dialect than in that of `other`.
    pub fn fits_better_than(&self, other: &Report) -> bool {
        let errors = |report: &Report| {
            let kinds = report.faults.iter().map(|fault| fault.kind).filter(|&kind| kind != FaultKind::Hole);
            let is_foreign =
                |kind| matches!(kind, FaultKind::Syntax | FaultKind::NoRule | FaultKind::WrongStart);
            if report.size == 0 || kinds.clone().any(is_foreign) { usize::MAX } else { kinds.count() }
        };
        (self.cites_dialect, self.earned.len(), errors(other))
            > (other.cites_dialect, other.earned.len(), errors(self))
    }

    /// Whether all of it could be read.
    pub fn is_readable(&self) -> bool {
        self.faults.iter().all(|fault| fault.kind != FaultKind::Syntax)
    }
}

/// Why there is no [`Report`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum MarkError {
    /// The problem's own program has errors.
    #[error("the program does not parse: {0}")]
    Program(#[from] ParseError),
    /// A limit was reached, so the answer is not known.
    #[error("the derivation is too large to check")]
    Limit(Limit),
}

impl From<Limit> for MarkError {
    fn from(limit: Limit) -> MarkError {
        MarkError::Limit(limit)
    }
}

/// Checks the derivation that is written in `source`.
pub fn mark(source: &str, problem: &Problem<'_>) -> Result<Report, MarkError> {
    if source.len() as u64 > problem.limits.source_bytes.min(u64::from(u32::MAX)) {
        return Err(Limit::SourceBytes.into());
    }
    let layout = match Layout::of(source, problem.language) {
        Ok(layout) => layout,
        Err(fault) => return Ok(Report { faults: vec![*fault], ..Report::new(Form::Tree, 0) }),
    };
    let reader = Reader::new(source, &layout, problem)?;
    let mut report = match reader.body(&layout)? {
        Body::Tree(nodes) => tree::check(&nodes, &reader)?,
        Body::StepTree(nodes) => steps::check_justification(&nodes, &reader)?,
        Body::Steps(sequence) => steps::check(&sequence, &reader)?,
    };
    (report.cites_dialect, report.unread) = (layout.cites(problem.language), layout.unread.clone());
    report.faults.extend(layout.faults.iter().cloned().chain(reader.take_faults()));
    if report.faults.iter().all(|fault| fault.kind != FaultKind::SkippedStep) {
        let counted = |arrow: Span| Fault::new(FaultKind::SkippedStep, arrow, "an arrow stands for one step");
        report.faults.extend(layout.counting_arrow().map(counted));
    }
    report.faults.sort_by_key(|fault| fault.diagnostic.span);
    Ok(report)
}
