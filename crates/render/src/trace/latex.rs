//! A trace as LaTeX. Each configuration is a paragraph, so a long one wraps and a long trace breaks over pages.

use std::io::{self, Write};

use whilst_core::Run;
use whilst_core::execute::{Snapshot, Step};

use super::printer::Printer;
use crate::writer::{Markup, Writer};
use crate::{View, latex, outcome, tree};

pub(super) struct Latex<'v> {
    view: &'v View<'v>,
    why: bool,
    writer: Writer<'v>,
}

impl<'v> Latex<'v> {
    pub(super) fn new(view: &'v View<'v>, why: bool) -> Self {
        Latex { view, why, writer: Writer::new(Markup::Latex { breakable: true }, view.notation) }
    }

    fn line(&mut self, margin: &str, configuration: Snapshot<'_>, out: &mut dyn Write) -> io::Result<()> {
        self.writer.configuration(configuration);
        writeln!(out, "\\whilstline{{{margin}}}{{{}}}", self.writer.take().text)
    }
}

impl Printer for Latex<'_> {
    fn start(&mut self, first: Snapshot<'_>, out: &mut dyn Write) -> io::Result<()> {
        latex::begin(self.view, out)?;
        self.line("", first, out)
    }

    fn step(&mut self, step: &Step<'_>, out: &mut dyn Write) -> io::Result<()> {
        self.writer.rule(step.rule);
        let rule = self.writer.take().text;
        self.writer.symbol(&self.view.notation.small_arrow);
        let margin = format!("{{\\scriptstyle{rule}}}\\ {{{}}}", self.writer.take().text);
        self.line(&margin, step.after, out)?;
        if self.why {
            tree::latex::write(&step.why(), "", self.view, out)?;
        }
        Ok(())
    }

    fn end(self: Box<Self>, run: &Run, out: &mut dyn Write) -> io::Result<()> {
        outcome::latex_verdict(run, self.view, out)?;
        latex::end(self.view, out)
    }
}
