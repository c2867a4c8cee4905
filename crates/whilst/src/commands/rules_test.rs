//! The report of `whilst rules --test`, in words and as JSON.

use std::io::Write;

use serde_json::{Value as Json, json};
use whilst_api::{Answer, Error, Exit, Format, Render, Setup};
use whilst_conformance::{Fault, FaultKind, Trial, TrialReport};
use whilst_core::Semantics;
use whilst_languages::Language;
use whilst_render::report::{self, Line};
use whilst_render::{Source, View, json, outcome};
use whilst_rules::{Ending, Outcomes, OwnRule};

/// Of a program's results, so many are written out in the text.
const MOST_SHOWN: usize = 4;

pub(super) struct TestReport<'a> {
    trial: Trial,
    found: TrialReport,
    language: Language,
    setup: &'a Setup<'a>,
}

impl<'a> TestReport<'a> {
    /// Tries the rules of the files that `setup` has. Fails if it has none.
    pub(super) fn new(trial: Trial, setup: &'a Setup<'a>) -> Result<TestReport<'a>, Error> {
        let Some(rules) = setup.selection.extended().map_err(Error::usage)? else {
            return Err(Error::usage(
                "`--test` tries a course's own rules: name their file with `--rules FILE`",
            ));
        };
        let language = setup.selection.language();
        Ok(TestReport { found: trial.run(&language, rules), trial, language, setup })
    }

    fn of_kind(&self, kind: FaultKind) -> impl Iterator<Item = &Fault> {
        self.found.faults.iter().filter(move |fault| fault.kind == kind)
    }

    /// The name of a rule's file, and its line there.
    fn place(&self, own: &OwnRule) -> (String, usize) {
        let files = self.setup.selection.rule_files();
        let Some(file) = files.get(own.file) else { return Default::default() };
        let (line, _) = Source { name: &file.name, text: &file.text }.position(own.span);
        (file.name.clone(), line)
    }

    fn lines(&self, view: &View<'_>) -> Vec<Line<'static>> {
        let TrialReport { programs, compared, faults, unused, .. } = &self.found;
        let comparison = match compared {
            0 => "None could be run by both big and small steps".to_owned(),
            count => format!("Big and small steps were compared on {count}"),
        };
        let mut lines = vec![Line::Sentence(0, format!("Tried {programs} programs. {comparison}."))];
        if faults.is_empty() && unused.is_empty() {
            lines.push(Line::Sentence(0, "No fault was found, and every rule was used.".to_owned()));
        }

        for fault in faults {
            lines.push(Line::Heading(heading(fault.kind).to_owned()));
            lines.push(Line::Sentence(1, fault.program.clone()));
            for (semantics, outcomes) in &fault.evidence {
                lines.push(Line::Sentence(1, format!("by {} steps:", size(*semantics))));
                for sentence in in_words(fault.kind, outcomes, view) {
                    lines.push(Line::Sentence(2, sentence));
                }
            }
        }

        if !unused.is_empty() {
            lines.push(Line::Heading("These rules were never used".to_owned()));
        }
        for own in unused {
            let (file, line) = self.place(own);
            lines.push(Line::Sentence(1, format!("[{}] at {file}:{line}", own.rule.name)));
        }
        lines
    }

    fn json(&self) -> json::Object {
        let examples = |kind: FaultKind| self.of_kind(kind).map(example).collect::<Json>();
        let unused = self.found.unused.iter().map(|own| {
            let (file, line) = self.place(own);
            let semantics = format!("{}-step", size(own.semantics));
            json!({"name": own.rule.name, "semantics": semantics, "file": file, "line": line})
        });
        json::object(json!({
            "passed": self.exit() == Exit::Success,
            "seed": self.trial.seed,
            "programs": self.found.programs,
            "compared": self.found.compared,
            "disagreements": examples(FaultKind::Disagreement),
            "stuck": examples(FaultKind::Stuck),
            "several_results": examples(FaultKind::SeveralResults),
            "unused": unused.collect::<Json>(),
        }))
    }
}

impl Answer for TestReport<'_> {
    /// Rules may overlap on purpose, and one that is never used does no harm.
    fn exit(&self) -> Exit {
        Exit::success_if(self.found.faults.iter().all(|fault| fault.kind == FaultKind::SeveralResults))
    }
}

impl Render for TestReport<'_> {
    const FORMATS: &'static [Format] = &[Format::Text, Format::Json];

    fn write(&self, format: Format, out: &mut dyn Write) -> Result<(), Error> {
        if format.among(Self::FORMATS)? == Format::Json {
            return Ok(json::write(&self.json(), out)?);
        }
        let view = self.setup.view(Source { name: "", text: "" }, &self.language);
        Ok(report::text(&self.lines(&view), &view, out)?)
    }
}

fn heading(kind: FaultKind) -> &'static str {
    match kind {
        FaultKind::Disagreement => "Big and small steps disagree",
        FaultKind::Stuck => "This program is stuck",
        FaultKind::SeveralResults => "This program has several results",
    }
}

fn size(semantics: Semantics) -> &'static str {
    if semantics == Semantics::BigStep { "big" } else { "small" }
}

/// A sentence for each outcome that bears on this `kind` of fault.
fn in_words(kind: FaultKind, outcomes: &Outcomes, view: &View<'_>) -> Vec<String> {
    if kind == FaultKind::Stuck
        && let Some(stuck) = Fault::missing_rule(outcomes)
    {
        return match stuck.rule {
            Some(rule) => vec![format!("[{}] does not apply: {}", rule.name, stuck.message)],
            None => vec![stuck.message.clone()],
        };
    }

    let mut sentences = Vec::new();
    for result in outcomes.full_results.iter().take(MOST_SHOWN) {
        let state = outcome::result(result.value.as_ref(), &result.store, view);
        let mut sentence = match &result.signal {
            Some(signal) => format!("the signal `{signal}`, in {state}"),
            None => state,
        };
        if let Some(output) = result.output.as_ref().filter(|output| !output.is_empty()) {
            sentence += &format!(", printing {output:?}");
        }
        sentences.push(sentence);
    }
    if outcomes.full_results.len() > MOST_SHOWN {
        sentences.push(format!("and {} more", outcomes.full_results.len() - MOST_SHOWN));
    }
    if outcomes.results.is_empty() {
        let why = if outcomes.diverges { "it never ends" } else { "it is stuck" };
        sentences.push(format!("no result: {why}"));
    }
    sentences
}

fn example(fault: &Fault) -> Json {
    let mut members = json!({"program": fault.program});
    for (semantics, outcomes) in &fault.evidence {
        let stuck = outcomes
            .stuck
            .iter()
            .map(|stuck| json!({"reason": stuck.reason.name(), "message": stuck.message}));
        members[format!("{}_step", size(*semantics))] = json!({
            "results": outcomes.full_results.iter().map(result).collect::<Json>(),
            "stuck": stuck.collect::<Json>(),
            "diverges": outcomes.diverges,
            "complete": outcomes.cut_short.is_none() && !outcomes.guessed,
        });
    }
    members
}

fn result(ending: &Ending) -> Json {
    json!({
        "store": json::store(&ending.store),
        "value": ending.value.as_ref().map(json::value),
        "signal": ending.signal,
        "output": ending.output,
    })
}
