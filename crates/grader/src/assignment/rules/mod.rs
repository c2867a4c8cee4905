//! Homework that is the rules for some constructs.
//!
//! Rules are judged by what they do. `generate` makes programs that use the new constructs, `drawing` keeps those that
//! are fair to ask, and `paper` shares them among the solution's rules. `runner` runs a program under anyone's rules.

mod drawing;
mod generate;
pub(crate) mod paper;
pub(crate) mod phrases;
pub(crate) mod question;
pub(crate) mod runner;
mod vocabulary;

use whilst_core::Semantics;
use whilst_core::signature::Kind;
use whilst_languages::{Selection, read_text};
use whilst_render::Source;
use whilst_rules::{Faults, OwnRule, RuleFile};

use super::file::{LARGEST_FILE, Recipe, SemanticsFile};
use paper::Paper;
use runner::Runner;
use vocabulary::{Vocabulary, find_constructs};

/// What the kinds of rule share equally, unless the file has `[topics]`.
const ALL_POINTS: f64 = 100.0;

pub(crate) struct RulesHomework {
    pub(crate) solution: Runner,
    /// The solution's syntax and signals without its rules. A student's rules are added to this.
    pub(crate) declarations: Runner,
    /// One for each kind of rule that the solution has.
    pub(crate) papers: Vec<Paper>,
    forbidden: Vec<Kind>,
}

impl RulesHomework {
    /// Also fills in the topics and the file names that such homework has by default.
    pub(crate) fn new(
        file: &SemanticsFile,
        selection: &Selection,
        topics: &mut Vec<(String, f64)>,
        recipe: &mut Recipe,
    ) -> Result<RulesHomework, String> {
        let (solution, declarations) = read_solution(file, selection)?;
        let signature = solution.signature();
        let forbidden = find_constructs("forbid", &file.forbid, &signature)?;
        let auxiliary = find_constructs("auxiliary", &file.auxiliary, &signature)?;

        let mut papers: Vec<Paper> = Vec::new();
        for semantics in [Semantics::BigStep, Semantics::SmallStep] {
            if let Some(vocabulary) = Vocabulary::new(&solution, semantics, &auxiliary, file.threads) {
                papers.push(Paper::new(&solution, &declarations, semantics, &vocabulary)?);
            }
        }
        if papers.is_empty() {
            return Err("the solution under `[semantics]` has no rules".to_owned());
        }

        if topics.is_empty() {
            let share = ALL_POINTS / papers.len() as f64;
            topics.extend(papers.iter().map(|paper| (paper.topic().to_owned(), share)));
        }
        recipe.expect_text(&["*.rules", "*.tex", "*.md", "*.txt", "*"]);
        recipe.keeps_fences = true;

        let homework = RulesHomework { solution, declarations, papers, forbidden };
        if let Some((own, kind)) = homework.forbidden_use(&homework.solution) {
            let (rule, construct) = (own.rule.name, kind.name());
            return Err(format!("`forbid` has `{construct}`, which the solution's own rule [{rule}] uses"));
        }
        Ok(homework)
    }

    /// The names of its cases: one for each rule of the solution.
    pub(crate) fn names(&self) -> impl Iterator<Item = &str> {
        self.papers.iter().flat_map(|paper| &paper.shares).map(|share| share.case.as_str())
    }

    pub(crate) fn warnings(&self) -> Vec<String> {
        let mut warnings: Vec<String> = Vec::new();
        for name in self.papers.iter().flat_map(|paper| &paper.unused_rules) {
            warnings
                .push(format!("no generated program uses the solution's rule [{name}], so it earns nothing"));
        }
        warnings
    }

    /// The first of the last file's rules that translates to a forbidden construct, and that construct.
    pub(crate) fn forbidden_use(&self, runner: &Runner) -> Option<(&'static OwnRule, Kind)> {
        let built_in = self.solution.base_signature();
        for own in runner.last_rules() {
            // A copy of the book's rule for another construct is no part of the answer.
            let is_built_in = own.subject.is_some_and(|subject| built_in.get(subject).is_some());
            let is_asked = self.solution.last_rules().any(|theirs| theirs.subject == own.subject);
            if is_built_in && !is_asked {
                continue;
            }
            // A rule for `while` itself must be able to go round again.
            let is_forbidden = |kind: &&Kind| self.forbidden.contains(kind) && own.subject != Some(**kind);
            if let Some(&kind) = own.builds.iter().find(is_forbidden) {
                return Some((own, kind));
            }
        }
        None
    }
}

/// The language with the solution, and the same with only the solution's declarations.
fn read_solution(file: &SemanticsFile, selection: &Selection) -> Result<(Runner, Runner), String> {
    if file.solution.as_os_str().is_empty() {
        return Err("`[semantics]` needs a `solution`, which is a file of rules".to_owned());
    }
    let name = file.solution.display().to_string();
    let text = read_text(&file.solution, LARGEST_FILE)
        .map_err(|cause| format!("cannot read the solution `{name}`: {cause}"))?;

    let solution = Runner::new(selection, RuleFile { name: name.clone(), text }).map_err(first_fault)?;
    let declarations =
        Runner::new(selection, RuleFile { name, text: solution.declarations() }).map_err(first_fault)?;
    Ok((solution, declarations))
}

fn first_fault(faults: Faults) -> String {
    let Some(fault) = faults.faults.first() else { return faults.to_string() };
    let source = Source { name: &fault.file.name, text: &fault.file.text };
    let (line, column) = source.position(fault.diagnostic.span);
    format!("the solution has a fault at {}:{line}:{column}: {}", source.name, fault.diagnostic.message)
}
