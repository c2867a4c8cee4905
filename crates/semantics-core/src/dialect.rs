//! The interface between a language and everything that is built on it.

use std::collections::BTreeSet;

use crate::execute::{Cursor, Exploration, Job, TraceError, TraceObserver};
use crate::outline::Outline;
use crate::signature::Signature;
use crate::{
    Action, Advice, Bindings, Derivation, Diagnostic, Inference, Notation, ParseError, ParseOptions, Rule,
    RuleSet, Run, Semantics, Settings, Span, Tree, Value, Whole,
};

/// How far a loop's least fixed point had to be approximated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Approximation {
    /// Where the loop is.
    pub place: Span,
    /// The least `n` for which `Fⁿ ⊥` is defined on every state that reached the loop.
    pub index: u64,
}

/// How much a text looks like a dialect, before it is parsed. Detection goes by this.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Resemblance {
    /// It is not meant to be this dialect, even if it parses.
    Unlike,
    /// It is this dialect if it is valid. Its errors here would only mislead.
    Faint,
    /// Its errors here are weighed against those in other dialects.
    Plausible,
    /// It has marks that no other dialect has, so its errors here are the ones to report.
    Evident,
}

/// The nodes of a program's syntax, each before its parts: a construct, and its own name or numeral.
#[doc(hidden)]
pub type Nodes<'p> = Box<dyn Iterator<Item = (&'static str, String)> + 'p>;

/// A language.
pub trait Dialect: Sync {
    /// The name that `--dialect` takes.
    fn name(&self) -> &'static str;

    /// Other names for it.
    fn aliases(&self) -> &'static [&'static str] {
        &[]
    }

    /// What it is, in a few words.
    fn summary(&self) -> &'static str;

    /// Its settings where no course says otherwise.
    fn settings(&self) -> Settings;

    /// Its notation where no course says otherwise.
    fn notation(&self) -> Notation;

    /// The rules in force under `settings`.
    fn rules(&self, settings: &Settings) -> RuleSet;

    /// The rules of the extensions that its parser reads only at a second attempt, such as `print`.
    #[doc(hidden)]
    fn second_attempt_rules(&self, _settings: &Settings) -> RuleSet {
        RuleSet::default()
    }

    /// Every big-step or small-step rule that some settings put in force, once each.
    fn all_rules(&self) -> Vec<&'static Rule> {
        let mut rules: Vec<&'static Rule> = Vec::new();
        for settings in Settings::every_combination() {
            for rule in
                self.rules(&settings).into_all().chain(self.second_attempt_rules(&settings).into_all())
            {
                if !rules.iter().any(|&known| std::ptr::eq(known, rule)) {
                    rules.push(rule);
                }
            }
        }
        rules
    }

    /// The forms that are defined by translation under `settings`, each with what it stands for, as in a [`Rule`].
    fn derived_forms(&self, _settings: &Settings) -> Vec<[&'static str; 2]> {
        Vec::new()
    }

    /// What its rules lean on under `settings` and do not define: each notion as a rule writes it, and a sentence on it.
    #[doc(hidden)]
    fn conventions(&self, _settings: &Settings) -> Vec<[&'static str; 2]> {
        Vec::new()
    }

    /// The kinds of node that its programs' [`Tree`]s have.
    fn constructs(&self) -> &'static [&'static str];

    /// The kinds of construct that its parser reads only at a second attempt.
    #[doc(hidden)]
    fn second_attempt_constructs(&self) -> &'static [&'static str] {
        &[]
    }

    /// A description of all those constructs. A dialect without one has no programs generated or rewritten.
    #[doc(hidden)]
    fn signature(&self) -> Signature {
        if self.has_values() { Signature::of_expressions([]) } else { Signature::of_statements([]) }
    }

    /// Whether a file of rules has changed it. A tool that knows only the built-in rules cannot then be trusted.
    #[doc(hidden)]
    fn has_own_rules(&self) -> bool {
        false
    }

    /// Whether a variable can hold `value`.
    fn can_store(&self, value: &Value) -> bool;

    /// Whether a program gives a value, and not only a store.
    fn has_values(&self) -> bool {
        true
    }

    /// How much `source` looks like this dialect.
    fn resemblance(&self, _source: &str) -> Resemblance {
        Resemblance::Plausible
    }

    /// Reads a program.
    fn parse(&self, source: &str, options: &ParseOptions) -> Result<Box<dyn Program>, ParseError>;

    /// What an editor shows of `source`.
    #[doc(hidden)]
    fn outline(&self, _source: &str, _options: &ParseOptions) -> Outline {
        Outline::default()
    }

    /// Its big-step rules as checks on written trees. A dialect that implements `inference::ReadPhrase` returns itself.
    fn inference(&self) -> &dyn Inference;
}

/// A program that has been read, with its settings.
pub trait Program {
    /// What looks like a mistake, though the program can run.
    fn warnings(&self) -> &[Diagnostic];

    /// The variables that it reads or assigns outside any block that declares them.
    fn free_variables(&self) -> BTreeSet<String>;

    /// Its type as text, if the dialect has types.
    fn static_type(&self, _ascii: bool) -> Option<String> {
        None
    }

    /// What its terms refer to and do not show, such as its functions: each on one line, as source.
    fn definitions(&self) -> Vec<String> {
        Vec::new()
    }

    /// What its terms must be read with.
    #[doc(hidden)]
    fn whole(&self) -> Whole {
        Whole::default()
    }

    /// Whether it takes input.
    #[doc(hidden)]
    fn reads(&self) -> bool {
        false
    }

    /// Whether it has output.
    #[doc(hidden)]
    fn prints(&self) -> bool {
        false
    }

    /// If it only declares procedures: the name of each, and its declaration on one line.
    #[doc(hidden)]
    fn declarations(&self) -> Vec<(String, String)> {
        Vec::new()
    }

    /// Its syntax, unless that has more than [`Tree::MOST_NODES`].
    fn tree(&self) -> Option<Tree>;

    /// Its syntax, however large. Two programs of a dialect that have equal nodes are the same program.
    /// None if the dialect does not say.
    #[doc(hidden)]
    fn nodes(&self) -> Option<Nodes<'_>> {
        None
    }

    /// Where each of its [nodes](Program::nodes) is in the source.
    #[doc(hidden)]
    fn places(&self) -> Vec<Span> {
        Vec::new()
    }

    /// The program in canonical layout, with the comments of the `source` that it was read from.
    fn format(&self, source: &str, ascii: bool) -> String;

    /// A second layout, for a program whose canonical one would be misread: as another dialect, or a name as a keyword.
    #[doc(hidden)]
    fn format_cautiously(&self, _source: &str, _ascii: bool) -> Option<String> {
        None
    }

    /// Whether every construct in it has a big-step rule.
    fn has_big_step(&self) -> bool {
        true
    }

    /// Whether its meaning depends on a file of rules.
    #[doc(hidden)]
    fn is_run_by_rules(&self) -> bool {
        false
    }

    /// The error for a construct of it to which a file of rules has given only rules of the other kind.
    #[doc(hidden)]
    fn lacks(&self, _semantics: Semantics) -> Option<Diagnostic> {
        None
    }

    /// Runs it, with the best evaluator unless `semantics` names one. Fails if that one lacks a rule.
    fn run(&self, semantics: Option<Semantics>, job: &Job<'_>) -> Result<Run, Box<Diagnostic>>;

    /// Applies its denotation. With a result comes an approximation for each loop that was reached.
    fn denote(&self, _job: &Job<'_>) -> Result<(Run, Vec<Approximation>), Box<Diagnostic>> {
        let error = Diagnostic::error("this dialect has no denotational semantics", Span::default());
        let advice = Advice::new("use ")
            .action(Action::Semantics(Semantics::BigStep))
            .words(" or ")
            .action(Action::Semantics(Semantics::SmallStep));
        Err(Box::new(error.advise(advice)))
    }

    /// Runs it by small steps, showing each to `observer`.
    fn trace(&self, job: &Job<'_>, observer: &mut dyn TraceObserver) -> Result<Run, TraceError>;

    /// Its first configuration, from which written steps are checked:
    /// [`cursor`](crate::execute::cursor) of the machine that [`Program::trace`] runs.
    fn cursor(&self, inputs: &Bindings) -> Cursor<'_>;

    /// Builds its big-step tree: partial if the run is stuck or diverges, and empty at a limit.
    fn derive(&self, job: &Job<'_>) -> Result<(Run, Derivation<'_>), Box<Diagnostic>>;

    /// Searches every execution. With `keep_graph`, the result can print every configuration.
    fn explore(&self, job: &Job<'_>, keep_graph: bool) -> Exploration<'_>;
}
