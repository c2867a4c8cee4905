//! Derivation sequences, written as they are computed.

mod cache;
mod html;
mod json;
mod latex;
mod printer;
mod text;

use std::io::{self, Write};
use std::ops::ControlFlow;

use whilst_core::execute::{Job, Snapshot, Step, TraceError, TraceObserver};
use whilst_core::{Program, Run};

use crate::View;
use printer::Printer;

/// The formats that a trace has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Format {
    Text,
    Json,
    Latex,
    Html,
}

/// Hands each step to a printer, and stops the trace when that cannot write.
struct Stream<'a> {
    printer: Box<dyn Printer + 'a>,
    out: &'a mut dyn Write,
    failure: Option<io::Error>,
    /// Whether the trace goes on to its limit of steps even after a configuration has repeated.
    ignores_repeats: bool,
}

impl Stream<'_> {
    fn go_on_if(&mut self, written: io::Result<()>) -> ControlFlow<()> {
        match written {
            Ok(()) => ControlFlow::Continue(()),
            Err(failure) => {
                self.failure = Some(failure);
                ControlFlow::Break(())
            }
        }
    }
}

impl TraceObserver for Stream<'_> {
    fn continues_after_repeat(&self) -> bool {
        self.ignores_repeats
    }

    fn start(&mut self, first: Snapshot<'_>) -> ControlFlow<()> {
        let written = self.printer.start(first, self.out);
        self.go_on_if(written)
    }

    fn step(&mut self, step: &Step<'_>) -> ControlFlow<()> {
        let written = self.printer.step(step, self.out);
        self.go_on_if(written)
    }
}

/// Traces `program` to `out`. With `why`, each step comes with the tree that justifies it.
pub fn write(
    program: &dyn Program,
    job: &Job<'_>,
    (format, why): (Format, bool),
    view: &View<'_>,
    out: &mut dyn Write,
) -> io::Result<Result<Run, TraceError>> {
    let printer: Box<dyn Printer> = match format {
        Format::Text => Box::new(text::Text::new(view, why)),
        Format::Json => Box::new(json::Json::new(view, why)),
        Format::Latex => Box::new(latex::Latex::new(view, why)),
        Format::Html => Box::new(html::Html::new(view, why)),
    };
    let mut stream = Stream { printer, out, failure: None, ignores_repeats: view.notation.bare_traces };
    let run = program.trace(job, &mut stream);
    if let Some(failure) = stream.failure {
        return Err(failure);
    }
    if let Ok(run) = &run {
        stream.printer.end(run, stream.out)?;
    }
    Ok(run)
}
