//! `whilst fmt`: a program in canonical layout, with its comments.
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

use whilst_render::{Source, printable};

use crate::{Answer, Error, Exit, Format, Message, Program, Render};

/// What to do about a program's layout.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Request {
    /// Whether the report writes nothing, and is negative unless the layout is canonical.
    pub check: bool,
}

/// The canonical layout.
pub struct Report<'a> {
    /// The program in that layout.
    pub text: String,
    /// Whether the source is that text already.
    pub is_canonical: bool,
    check: bool,
    program: &'a Program<'a>,
}

impl Request {
    /// Lays out `program`.
    pub fn on<'a>(&self, program: &'a Program<'a>) -> Report<'a> {
        let text = program.loaded.program.format(program.source.text, program.setup.look.ascii);
        Report { is_canonical: text == program.source.text, text, check: self.check, program }
    }
}

impl Report<'_> {
    fn fails(&self) -> bool {
        self.check && !self.is_canonical
    }
}

impl Answer for Report<'_> {
    fn exit(&self) -> Exit {
        Exit::success_if(!self.fails())
    }

    /// `while (c) e` marks a program as WHILE, and its canonical form may be imp as well.
    fn introduction(&self) -> Vec<Message> {
        let (program, own) = (self.program, self.program.dialect());
        if !self.check
            && program.loaded.passed_over.is_some()
            && let Ok(again) = Program::read(Source { text: &self.text, ..program.source }, program.setup)
            && again.dialect() != own
        {
            let other = again.dialect();
            return vec![Message::note(format!(
                "in this layout the program is also valid {other}; run it with `--dialect {own}`"
            ))];
        }
        Vec::new()
    }

    fn remarks(&self) -> Vec<Message> {
        let name = printable(self.program.source.name);
        Vec::from_iter(self.fails().then(|| Message::line(format!("{name} is not in canonical layout"))))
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
        let text = if self.program.setup.look.interactive { &*printable(&self.text) } else { &self.text };
        Ok(out.write_all(text.as_bytes())?)
    }
}
