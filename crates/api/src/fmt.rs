//! `whilst fmt`: a program or a Hoare triple in canonical layout, with its comments.
//!
//! The new text is read again, and is given only if it means what the source does.
//!
//! ```
//! use whilst_api::{Program, Setup, Source, fmt};
//!
//! let setup = Setup::default();
//! let text = "x=1;y=x+1";
//! let program = Program::read(Source { name: "example", text }, &setup)?;
//! let report = fmt::Request::default().on(&program);
//! assert_eq!(report.text, "x := 1;\ny := x + 1\n");
//! assert!(!report.is_canonical);
//! # Ok::<(), whilst_api::Error>(())
//! ```

use std::io::Write;

use whilst_core::Dialect;
use whilst_imp::Imp;
use whilst_render::{Source, printable};
use whilst_syntax::{other_comments, triple};

use crate::reading::{Difference, Reading};
use crate::{Answer, Error, Exit, Format, Message, Program, Render, Setup};

/// What to do about a program's layout.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Request {
    /// Whether the report writes nothing, and is negative unless the layout is canonical.
    pub check: bool,
}

/// The canonical layout.
pub struct Report<'a> {
    /// The source in that layout. After a `refusal` it is the source as it was.
    pub text: String,
    /// Whether the source has that layout already.
    pub is_canonical: bool,
    /// Why the source is left as it is, if no layout would surely mean the same.
    pub refusal: Option<String>,
    check: bool,
    introduction: Vec<Message>,
    source: Source<'a>,
    setup: &'a Setup<'a>,
}

impl Request {
    /// Lays out `program`. If its text is a triple too, as `{x = 1} y := x; {y = 1}` is, it is laid out as that.
    pub fn on<'a>(&self, program: &'a Program<'a>) -> Report<'a> {
        let Program { source, setup, .. } = *program;
        let layout = match Reading::of(source, setup) {
            Ok(reading) => checked_layout(&reading, source, setup),
            Err(error) => Err(format!("it looks like a Hoare triple with an error: {error}")),
        };
        self.report(layout, source, setup)
    }

    /// Reads a program or a triple, and lays it out. The report's introduction has the warnings.
    pub fn on_source<'a>(&self, source: Source<'a>, setup: &'a Setup<'a>) -> Result<Report<'a>, Error> {
        let reading = Reading::of(source, setup)?;
        let mut report = self.report(checked_layout(&reading, source, setup), source, setup);
        report.introduction = reading.introduction();
        Ok(report)
    }

    fn report<'a>(
        &self,
        layout: Result<String, String>,
        source: Source<'a>,
        setup: &'a Setup<'a>,
    ) -> Report<'a> {
        Report {
            is_canonical: layout.as_deref() == Ok(source.text),
            refusal: layout.as_ref().err().cloned(),
            text: layout.unwrap_or_else(|_| source.text.to_owned()),
            check: self.check,
            introduction: Vec::new(),
            source,
            setup,
        }
    }
}

/// A layout that means what the source does, or else the reason why there is none.
fn checked_layout(reading: &Reading<'_>, source: Source<'_>, setup: &Setup<'_>) -> Result<String, String> {
    if let Reading::Program(program) = reading {
        check_braces(program, source, setup)?;
    }
    let checked = |text: String| {
        if text != source.text {
            let again =
                Reading::of(Source { text: &text, ..source }, setup).map_err(|_| Difference::Unreadable)?;
            reading.compare(&again, &|own, other| own == other)?;
        }
        Ok(text)
    };
    let canonical = match reading {
        Reading::Program(program) => program.loaded.program.format(source.text, setup.look.ascii),
        Reading::Triple(triple, _) => triple.format(),
    };
    let cautious = || match reading {
        Reading::Program(program) => program.loaded.program.format_cautiously(source.text, setup.look.ascii),
        Reading::Triple(triple, _) => Some(triple.format_cautiously()),
    };
    let layout = checked(canonical)
        .or_else(|difference| cautious().and_then(|text| checked(text).ok()).ok_or(difference));
    layout.map_err(|difference| match (difference, reading) {
        (Difference::Dialect(other), Reading::Program(program)) => format!(
            "in canonical layout it would be read as {other}; say `--dialect {}`, or name the dialect in `whilst.toml`",
            program.dialect()
        ),
        (Difference::Unreadable, _) => "in canonical layout it would have an error, or pass a limit".to_owned(),
        _ => "in canonical layout it would mean something else".to_owned(),
    })
}

/// Fails if some braces were read as code, and may be meant as an assertion or a comment. The layout would drop them.
fn check_braces(program: &Program<'_>, source: Source<'_>, setup: &Setup<'_>) -> Result<(), String> {
    let options = program.loaded.language.options(&setup.inputs, setup.limits);
    if program.dialect() == Imp.name()
        && let Some(span) = triple::stray_assertion(source.text, &options)
    {
        let line = source.text[..span.start as usize].matches('\n').count() + 1;
        return Err(format!(
            "the braces on line {line} may hold an assertion, and would become an assignment; \
             write `:=` there, or make the whole text a triple"
        ));
    }
    let is_detected = program.loaded.passed_over.is_some();
    if is_detected && let Some(line) = other_comments::note_in_braces(source.text, options.settings.comments)
    {
        return Err(format!(
            "the braces on line {line} may hold a comment; say `--with comments={{`, or `--dialect {}`",
            program.dialect()
        ));
    }
    Ok(())
}

impl Answer for Report<'_> {
    fn exit(&self) -> Exit {
        if self.refusal.is_some() {
            return Exit::Unknown;
        }
        Exit::success_if(self.is_canonical || !self.check)
    }

    fn introduction(&self) -> Vec<Message> {
        self.introduction.clone()
    }

    fn remarks(&self) -> Vec<Message> {
        let name = printable(self.source.name);
        match &self.refusal {
            Some(reason) => {
                vec![Message::line(format!("error: {name} is left as it is: {}", printable(reason)))]
            }
            None if self.check && !self.is_canonical => {
                vec![Message::line(format!("{name} is not in canonical layout"))]
            }
            None => Vec::new(),
        }
    }
}

impl Render for Report<'_> {
    const FORMATS: &'static [Format] = &[Format::Text];

    fn write(&self, format: Format, out: &mut dyn Write) -> Result<(), Error> {
        format.among(Self::FORMATS)?;
        if self.check {
            return Ok(());
        }
        // A comment can hold anything, and a file must keep it.
        let text = if self.setup.look.interactive { &*printable(&self.text) } else { &self.text };
        Ok(out.write_all(text.as_bytes())?)
    }
}
