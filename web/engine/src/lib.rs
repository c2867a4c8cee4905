//! The playground's one function. Its question and answer are the types of `web/playground/protocol.ts`.

mod capped;
mod places;
#[cfg(test)]
mod tests;
mod wording;

use serde::Deserialize;
use serde_json::{Value as Json, json};
use whilst_api::editor::Document;
use whilst_api::{
    Answer, Error, Format, Holes, Message, Program, Render, Setup, Source, Streamed, derive, equiv, explore,
    mark, rules, run, trace, verify,
};
use whilst_languages::{Course, DIALECTS};

use capped::Capped;

/// A graph of more configurations than this is no picture.
const MOST_DRAWN: u64 = 40;

/// Nobody steps through more than this.
const MOST_STEPS: u64 = 1_000;

const KIB: u64 = 1 << 10;
const MIB: u64 = 1 << 20;

/// What the page asks for: one of its tabs, an exercise, or what its editor and its menus show.
#[derive(Clone, Copy, Default, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Task {
    #[default]
    Run,
    Steps,
    Tree,
    Explore,
    Rules,
    Law,
    Triple,
    Practice,
    TreeExercise,
    StepsExercise,
    /// The tokens and the errors of the program.
    Check,
    /// The dialects and the courses.
    Choices,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Question {
    task: Task,
    program: String,
    dialect: String,
    course: String,
    settings: String,
    store: String,
    input: String,
    /// The right side of a law.
    other: String,
    /// A written derivation.
    answer: String,
    /// What to leave out of an exercise.
    holes: String,
}

/// Answers a question in JSON.
#[cfg_attr(target_arch = "wasm32", wasm_bindgen::prelude::wasm_bindgen)]
pub fn answer(question: &str) -> String {
    let answer = match try_to_answer(question) {
        Ok(answer) => answer,
        Err(error) => json!({"error": capped::clipped(error.text())}),
    };
    answer.to_string()
}

fn try_to_answer(question: &str) -> Result<Json, Error> {
    let question: Question = serde_json::from_str(question).map_err(Error::usage)?;
    question.answer(&question.setup()?)
}

impl Question {
    /// The page stops what takes too long. These limits keep what it must hold and show small.
    fn setup(&self) -> Result<Setup<'static>, Error> {
        let mut setup = Setup::default();
        setup.look.embedded = true;
        setup.look.wording = wording::WORDING;
        setup.limits.source_bytes = MIB;
        setup.limits.nesting = 300;
        setup.limits.integer_bits = 1 << 18;
        setup.limits.nodes = 2_000;
        setup.limits.configurations = 200_000;
        setup.limits.call_depth = 100_000;
        setup.limits.output_bytes = 64 * KIB;
        setup.limits.memory_bytes = 256 * MIB;

        setup.input = Some(self.input.clone());
        if !self.course.is_empty() {
            setup.choose_course(&self.course, "".as_ref())?;
        }
        if !self.dialect.is_empty() {
            setup.choose_dialect(&self.dialect)?;
        }
        if !self.settings.trim().is_empty() {
            setup.override_settings(&self.settings)?;
        }
        setup.add_inputs(&self.store)?;
        Ok(setup)
    }

    fn source(&self) -> Source<'_> {
        Source { name: "program", text: &self.program }
    }

    fn answer(&self, setup: &Setup<'_>) -> Result<Json, Error> {
        let source = self.source();
        match self.task {
            Task::Run => {
                let program = Program::read(source, setup)?;
                shown(&run::Request::default().on(&program)?, Format::Text, program.introduction())
            }
            Task::Steps => {
                let program = Program::read_phrase(source, setup)?;
                let mut request = trace_request();
                request.why = true;
                streamed(&program, |out| request.write(&program, Format::Html, out))
            }
            Task::Tree => {
                let program = Program::read_phrase(source, setup)?;
                shown(&derive::Request::default().on(&program)?, Format::Html, program.introduction())
            }
            Task::Explore => executions(&Program::read(source, setup)?),
            Task::Rules => shown(&rules::Request::default().on(setup), Format::Json, Vec::new()),
            Task::Law => {
                let left = Source { name: "left", text: &self.program };
                let right = Source { name: "right", text: &self.other };
                let pair = equiv::Pair::read([left, right], setup)?;
                shown(&equiv::Request::default().on(&pair)?, Format::Text, Vec::new())
            }
            Task::Triple => {
                let triple = verify::Triple::read(source, setup)?;
                shown(&verify::Request::default().on(&triple), Format::Text, Vec::new())
            }
            Task::Practice => self.mark(setup),
            Task::TreeExercise => {
                let program = Program::read_phrase(source, setup)?;
                let request = derive::Request::default();
                streamed(&program, |out| request.write_for_marking(&program, self.holes(), out))
            }
            Task::StepsExercise => {
                let program = Program::read_phrase(source, setup)?;
                streamed(&program, |out| trace_request().write_for_marking(&program, self.holes(), out))
            }
            Task::Check => Ok(places::of_document(&Document::read(source, setup), &self.program)),
            Task::Choices => {
                let dialects: Vec<&str> = DIALECTS.iter().map(|dialect| dialect.name()).collect();
                let courses: Vec<&str> = Course::built_in().collect();
                Ok(json!({"dialects": dialects, "courses": courses}))
            }
        }
    }

    fn holes(&self) -> Holes {
        Holes {
            rules: self.holes.contains("rules"),
            states: self.holes.contains("states"),
            terms: self.holes.contains("terms"),
        }
    }

    fn mark(&self, setup: &Setup<'_>) -> Result<Json, Error> {
        let mut request = mark::Request::default();
        if !self.program.trim().is_empty() {
            request.against = Some(self.source());
        }
        request.from_inputs = !self.store.trim().is_empty();
        let report = request.on(Source { name: "derivation", text: &self.answer }, setup)?;
        let mut answer = shown(&report, Format::Html, report.introduction())?;
        answer["problems"] =
            places::of_diagnostics(report.faults().iter().map(|fault| &fault.diagnostic), &self.answer);
        Ok(answer)
    }
}

fn trace_request() -> trace::Request {
    let mut request = trace::Request::default();
    request.steps = MOST_STEPS;
    request
}

/// All the executions of a program, with their graph if that is small enough to draw.
fn executions(program: &Program<'_>) -> Result<Json, Error> {
    let mut request = explore::Request::default();
    let report = request.on(program)?;
    let mut answer = shown(&report, Format::Text, program.introduction())?;
    answer["graph"] = json!([]);
    if report.configurations() <= MOST_DRAWN {
        request.graph = true;
        answer["graph"] = request.on(program)?.graph();
    }
    Ok(answer)
}

/// The answer that a report gives.
fn shown(report: &impl Render, format: Format, introduction: Vec<Message>) -> Result<Json, Error> {
    let mut out = Capped::default();
    report.write(format, &mut out)?;
    let result = if format == Format::Text { capped::clipped(out.text()) } else { out.text() };
    let notes = notes(introduction, report.remarks());
    Ok(json!({"result": result, "notes": notes, "exit": report.exit() as u8}))
}

/// The answer of a request that writes its result as it goes.
fn streamed(
    program: &Program<'_>,
    write: impl FnOnce(&mut Capped) -> Result<Streamed, Error>,
) -> Result<Json, Error> {
    let mut out = Capped::default();
    let report = write(&mut out)?;
    Ok(json!({"result": out.text(), "notes": notes(program.introduction(), report.remarks())}))
}

/// All that is said before and after a result, as one text.
fn notes(before: Vec<Message>, after: Vec<Message>) -> String {
    capped::clipped(before.iter().chain(&after).map(Message::to_string).collect())
}
