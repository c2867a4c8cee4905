use std::io::Write;
use std::path::PathBuf;

use clap::Args;
use serde_json::{Value as Json, json};
use whilst_core::{Bindings, Diagnostic, Dialect, ParseError, PlainText, Program, Span, Term};
use whilst_imp::{Imp, Triple};
use whilst_reason::{Attempt, Condition, Obstacle, Purpose, Status, Text, Validity, Verification, verify};
use whilst_render::report::{self, Line};
use whilst_render::{Source, View, json, outcome};

use crate::args::Format;
use crate::console::{self, say};
use crate::failure::{Exit, Failure};
use crate::reasoning::{self, ReasoningArgs};
use crate::task::typed;

/// Check a Hoare triple {P} S {Q} for partial correctness, and show its proof outline
#[derive(Args)]
#[command(
    after_help = "Example:\n  whilst verify -e '{0 <= x} while 0 < x invariant 0 <= x do x := x - 1 {x = 0}'\n\n\
    An assertion is a condition of imp, which may also use `->`. It has no quantifiers or functions, so no `n!`."
)]
pub(crate) struct Verify {
    /// The triple's file, or - for standard input
    #[arg(required_unless_present = "text", conflicts_with = "text")]
    file: Option<PathBuf>,

    /// The triple itself
    #[arg(short = 'e', long = "eval", value_name = "TEXT", allow_hyphen_values = true)]
    text: Option<String>,

    #[command(flatten)]
    reasoning: ReasoningArgs,
}

impl Verify {
    pub(super) fn execute(&self) -> Exit {
        console::deliver(&self.reasoning.output, &[Format::Text, Format::Json, Format::Latex], |out| {
            self.decide(out)
        })
    }

    fn decide(&self, out: &mut dyn Write) -> Result<Exit, Failure> {
        let setup = self.reasoning.setup()?;
        let language = setup.selection.language();
        if language.dialect.name() != Imp.name() {
            return Err(Failure::usage(format!(
                "Hoare triples are for imp, not for {}",
                language.dialect.name()
            )));
        }
        let (name, text) = match &self.file {
            Some(path) => setup.read(path)?,
            None => ("<text>".to_owned(), typed(self.text.as_deref().unwrap_or(""))),
        };
        let source = Source { name: &name, text: &text };
        let tell = |diagnostic: &Diagnostic| {
            say(&source.show(diagnostic, setup.look.ascii, setup.look.color_messages))
        };
        let triple = Triple::parse(&text, &language.options(&Bindings::new(), setup.limits))
            .map_err(|error| reasoning::refusal(with_advice(error), source, &setup))?;
        triple.program.warnings().iter().for_each(tell);

        let verification = self.reasoning.with_means(&setup, |means| verify(&triple, means))?;
        let view = setup.view(source, &language);
        match self.reasoning.output.format {
            Format::Json => json::write(&members(&verification, &view), out)?,
            Format::Latex => report::latex(&lines(&verification, &view), &view, out)?,
            _ => report::text(&lines(&verification, &view), &view, out)?,
        }
        out.flush()?;

        let Validity::Unknown(attempts) = &verification.validity else {
            return Ok(Exit::success_if(matches!(verification.validity, Validity::Valid)));
        };
        for &place in &verification.unannotated {
            let warning = Diagnostic::warning("this loop has no invariant, so `true` was used", place);
            tell(&warning.help("write one after its condition: `while b invariant I do S`"));
        }
        let undecided = verification.conditions.iter().filter_map(|condition| match &condition.status {
            Status::Undecided(obstacle) => Some(obstacle),
            _ => None,
        });
        let obstacles: Vec<&Obstacle> =
            undecided.chain(attempts.iter().filter_map(Attempt::obstacle)).collect();
        reasoning::advise(&obstacles, &view);
        Ok(Exit::Unknown)
    }
}

/// Textbooks' assertions have more than ours do.
fn with_advice(mut error: ParseError) -> ParseError {
    if let ParseError::Invalid(errors) = &mut error {
        for error in errors
            .iter_mut()
            .filter(|error| ["`!`", "no functions", "∀", "∃"].iter().any(|sign| error.message.contains(sign)))
        {
            error.help = Some(
                "an assertion is a condition of imp, with `→` too: it has no quantifiers, functions or `n!`"
                    .to_owned(),
            );
        }
    }
    error
}

fn lines<'v>(verification: &'v Verification, view: &View<'_>) -> Vec<Line<'v>> {
    let mut lines = verdict(verification, view);
    if verification.outline.is_empty() {
        return lines;
    }
    lines.push(Line::Heading("Proof outline".to_owned()));
    lines.extend(verification.outline.iter().map(|line| {
        let remark = line.condition.map(|index| format!("by ({})", index + 1));
        Line::Formula(line.depth + 1, &line.text, remark.unwrap_or_default())
    }));
    lines.push(Line::Heading("Verification conditions".to_owned()));
    for (condition, number) in verification.conditions.iter().zip(1..) {
        let (purpose, status) = (purpose(condition.purpose, view), status(&condition.status, view));
        lines.push(Line::Sentence(1, format!("({number}) {purpose}: {status}")));
        lines.push(Line::Formula(3, &condition.formula, String::new()));
    }
    lines
}

fn verdict(verification: &Verification, view: &View<'_>) -> Vec<Line<'static>> {
    let store = |store: &Bindings| outcome::result(None, store, view);
    let (verdict, details) = match &verification.validity {
        Validity::Valid if verification.outline.is_empty() => (
            "valid, by symbolic execution of every run; no outline can be built for this program",
            Vec::new(),
        ),
        Validity::Valid => ("valid: every verification condition holds", Vec::new()),
        Validity::Invalid(run) => {
            let start = format!("it starts in {}, where the precondition is true", store(&run.initial));
            (
                "invalid: a run breaks the triple",
                vec![start, format!("it ends in {}, where the postcondition is false", store(&run.last))],
            )
        }
        Validity::Unknown(attempts) => {
            let open = verification
                .conditions
                .iter()
                .zip(1..)
                .filter(|(condition, _)| condition.status != Status::Holds);
            let open = open.map(|(condition, number)| {
                format!("condition ({number}) {}", status(&condition.status, view))
            });
            (
                "unknown: there is no proof, and no run was found that breaks the triple",
                open.chain(attempts.iter().map(Attempt::to_string)).collect(),
            )
        }
    };
    [Line::Sentence(0, verdict.to_owned())]
        .into_iter()
        .chain(details.into_iter().map(|detail| Line::Sentence(1, detail)))
        .collect()
}

fn purpose(purpose: Purpose, view: &View<'_>) -> String {
    let line = |place: Span| view.source.position(place).0;
    match purpose {
        Purpose::Start => "the precondition is strong enough".to_owned(),
        Purpose::Preservation(place) => format!("the loop on line {} keeps its invariant", line(place)),
        Purpose::Exit(place) => {
            format!("the invariant on line {} is strong enough for what follows", line(place))
        }
    }
}

fn status(status: &Status, view: &View<'_>) -> String {
    match status {
        Status::Holds => "holds".to_owned(),
        Status::Fails(state) => format!("fails in {}", outcome::result(None, state, view)),
        Status::Undefined(state) => {
            format!("fails in {}, where it divides by zero", outcome::result(None, state, view))
        }
        Status::Undecided(obstacle) => format!("is undecided, since {obstacle}"),
    }
}

fn members(verification: &Verification, view: &View<'_>) -> json::Object {
    let mut members = json::object(match &verification.validity {
        Validity::Valid => json!({"verdict": "valid", "witness": null}),
        Validity::Invalid(run) => {
            json!({"verdict": "invalid", "witness": json::store(&run.initial), "final": json::store(&run.last)})
        }
        Validity::Unknown(attempts) => {
            json!({"verdict": "unknown", "witness": null, "tried": attempts.iter().map(Attempt::to_string).collect::<Json>()})
        }
    });
    let outline = verification.outline.iter().map(
        |line| json!({"depth": line.depth, "text": plain(&line.text, view), "condition": line.condition}),
    );
    members.insert(
        "conditions".to_owned(),
        verification.conditions.iter().map(|each| condition(each, view)).collect(),
    );
    members.insert("outline".to_owned(), outline.collect());
    members
}

fn condition(condition: &Condition, view: &View<'_>) -> Json {
    let (kind, place) = match condition.purpose {
        Purpose::Start => ("start", None),
        Purpose::Preservation(place) => ("preservation", Some(place)),
        Purpose::Exit(place) => ("exit", Some(place)),
    };
    let (status, state) = match &condition.status {
        Status::Holds => ("holds", None),
        Status::Fails(state) | Status::Undefined(state) => ("fails", Some(json::store(state))),
        Status::Undecided(_) => ("undecided", None),
    };
    let line = place.map(|place| view.source.position(place).0);
    json!({"kind": kind, "line": line, "formula": plain(&condition.formula, view), "status": status, "state": state})
}

fn plain(text: &Text, view: &View<'_>) -> String {
    let mut sink = PlainText { text: String::new(), ascii: view.ascii };
    text.write(&mut sink);
    sink.text
}
