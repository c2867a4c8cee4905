//! Running a program under one set of rules.

use std::collections::BTreeSet;

use whilst_core::execute::Job;
use whilst_core::signature::Signature;
use whilst_core::{Bindings, Dialect, Monitor, Semantics, Tree};
use whilst_languages::{Language, Selection};
use whilst_rules::{Extended, Faults, Outcomes, OwnRule, RuleFile, RuleProgram, extend};

/// A program, and the state in which it starts.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Start {
    pub(crate) tree: Tree,
    pub(crate) state: Bindings,
}

/// How far a search may go. The bounds are low, since a wrong rule may also make its term longer in each round.
#[derive(Clone, Copy)]
pub(crate) struct Effort {
    fuel: u64,
    configurations: u64,
    integer_bits: u64,
    /// How far from 0 the integers are that `n in Z` is tried with.
    guesses: u16,
}

impl Effort {
    /// For the solution. A program that needs more is not asked.
    pub(crate) const SOLUTION: Effort =
        Effort { fuel: 40, configurations: 150, integer_bits: 64, guesses: 2 };

    /// For a student's rules, which may take more steps than the solution.
    pub(crate) const ANSWER: Effort =
        Effort { fuel: 200, configurations: 800, integer_bits: 1 << 10, guesses: 2 };

    /// For a second try at the few programs that were cut short.
    pub(crate) const PATIENT: Effort =
        Effort { fuel: 1_500, configurations: 8_000, integer_bits: 1 << 12, guesses: 2 };

    /// For a result that only one side has guessed. The other may need another integer to reach it.
    pub(crate) const WIDE: Effort = Effort { guesses: 40, ..Effort::PATIENT };

    pub(crate) fn job<'a>(self, state: &'a Bindings, monitor: &'a Monitor) -> Job<'a> {
        let mut job = Job::new(state, monitor);
        job.limits.fuel = self.fuel;
        job.limits.configurations = self.configurations;
        job.limits.integer_bits = self.integer_bits;
        job.limits.havoc = self.guesses;
        job
    }
}

/// The assignment's language with some files of rules.
#[derive(Clone)]
pub(crate) struct Runner {
    base: &'static dyn Dialect,
    files: Vec<RuleFile>,
    extended: &'static Extended,
    /// Its dialect has the rules.
    pub(crate) language: Language,
}

impl Runner {
    /// The selected language, with any rules that it has, and one more `file`.
    pub(crate) fn new(selection: &Selection, file: RuleFile) -> Result<Runner, Faults> {
        let language = selection.language();
        let base = selection.extended()?.map_or(language.dialect, Extended::base);
        let mut files = selection.rule_files();
        files.push(file);
        Runner::of_files(base, &language, files)
    }

    fn of_files(
        base: &'static dyn Dialect,
        language: &Language,
        files: Vec<RuleFile>,
    ) -> Result<Runner, Faults> {
        let extended = extend(base, &language.notation, &files)?;
        let mut language = language.clone();
        language.dialect = extended;
        Ok(Runner { base, files, extended, language })
    }

    /// The same with one more file, which has this `text`.
    pub(crate) fn with(&self, text: String) -> Result<Runner, Faults> {
        let mut files = self.files.clone();
        files.push(RuleFile { name: "answer".to_owned(), text });
        Runner::of_files(self.base, &self.language, files)
    }

    /// The same with another `text` in its last file.
    pub(crate) fn with_last_text(&self, text: String) -> Result<Runner, Faults> {
        let mut files = self.files.clone();
        if let Some(last) = files.last_mut() {
            last.text = text;
        }
        Runner::of_files(self.base, &self.language, files)
    }

    pub(crate) fn files(&self) -> &[RuleFile] {
        &self.files
    }

    pub(crate) fn last_text(&self) -> &str {
        self.files.last().map_or("", |file| &file.text)
    }

    /// The rules of the file that was added last.
    pub(crate) fn last_rules(&self) -> impl Iterator<Item = &'static OwnRule> + use<> {
        let last = self.files.len() - 1;
        self.extended.own_rules().iter().filter(move |own| own.file == last)
    }

    pub(crate) fn declarations(&self) -> String {
        self.extended.declarations()
    }

    pub(crate) fn signature(&self) -> Signature {
        self.extended.signature()
    }

    /// The constructs of the dialect itself.
    pub(crate) fn base_signature(&self) -> Signature {
        self.base.signature()
    }

    /// The names of the rules in force.
    pub(crate) fn rule_names(&self) -> BTreeSet<String> {
        let rules = self.extended.rules(&self.language.settings);
        rules.into_all().map(|rule| self.language.notation.rule_name(rule).to_owned()).collect()
    }

    pub(crate) fn program(&self, tree: &Tree) -> Option<RuleProgram> {
        self.extended.program(tree, &self.language.settings)
    }

    /// None if the tree is no program of this language.
    pub(crate) fn run(
        &self,
        start: &Start,
        semantics: Semantics,
        effort: Effort,
        monitor: &Monitor,
    ) -> Option<Outcomes> {
        Some(self.program(&start.tree)?.outcomes(semantics, &effort.job(&start.state, monitor)))
    }
}
