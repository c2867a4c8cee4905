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

use whilst_core::{Action, Advice, Dialect};
use whilst_imp::Imp;
use whilst_render::{Source, printable};
use whilst_syntax::{other_comments, triple};

use crate::message::advised;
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
        let (text, refusal) = match layout {
            Ok(text) => (text, None),
            Err(reason) => (source.text.to_owned(), Some(reason)),
        };
        Report {
            is_canonical: refusal.is_none() && text == source.text,
            text,
            refusal,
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
    let canonical = reading.format();
    let Err(difference) = check_meaning(&canonical, reading, source, setup) else { return Ok(canonical) };
    if let Some(cautious) = reading.format_cautiously()
        && check_meaning(&cautious, reading, source, setup).is_ok()
    {
        return Ok(cautious);
    }

    Err(match (difference, reading) {
        (Difference::Dialect(other), Reading::Program(program)) => {
            let advice = Advice::new("; say ").action(Action::Dialect(program.dialect()));
            advised(&format!("in canonical layout it would be read as {other}"), &advice, setup.look.wording)
        }
        (Difference::Unreadable, _) => {
            "in canonical layout it would have an error, or pass a limit".to_owned()
        }
        _ => "in canonical layout it would mean something else".to_owned(),
    })
}

/// Reads a `layout` of the source again, and fails unless it means what the source does.
fn check_meaning(
    layout: &str,
    reading: &Reading<'_>,
    source: Source<'_>,
    setup: &Setup<'_>,
) -> Result<(), Difference> {
    if layout == source.text {
        return Ok(());
    }
    let again = Reading::of(Source { text: layout, ..source }, setup).map_err(|_| Difference::Unreadable)?;
    reading.compare(&again, &|own, other| own == other)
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
        let advice = Advice::new("; say ")
            .action(Action::setting("comments", "{"))
            .words(", or ")
            .action(Action::Dialect(program.dialect()));
        return Err(advised(
            &format!("the braces on line {line} may hold a comment"),
            &advice,
            setup.look.wording,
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
