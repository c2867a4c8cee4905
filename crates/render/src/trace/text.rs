//! A trace as text: one configuration to a line, after the rule that leads to it.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;
use whilst_core::Run;
use whilst_core::execute::{Snapshot, Step};

use super::cache::TextCache;
use super::printer::Printer;
use crate::writer::{Markup, Writer};
use crate::{View, outcome, tree};

pub(super) struct Text<'v> {
    view: &'v View<'v>,
    why: bool,
    writer: Writer<'v>,
    cache: TextCache,
    /// The column of the arrows.
    margin: usize,
}

impl<'v> Text<'v> {
    pub(super) fn new(view: &'v View<'v>, why: bool) -> Self {
        // A step is labelled with the axiom at the top of its tree, so the longest of those sets the margin.
        let axioms = view.rules.small_step.iter().filter(|rule| rule.premises.is_empty());
        let margin =
            axioms.map(|rule| view.notation.rule_name(rule).width() + "[] ".len()).max().unwrap_or(0);
        Text {
            view,
            why,
            writer: Writer::new(Markup::text(view), view.notation),
            cache: TextCache::default(),
            margin,
        }
    }

    fn finish_line(&mut self, configuration: Snapshot<'_>, out: &mut dyn Write) -> io::Result<()> {
        self.writer.configuration_by(configuration, |term, writer| self.cache.write(term, writer));
        self.writer.line.text.push('\n');
        let written = out.write_all(self.writer.line.text.as_bytes());
        self.writer.clear();
        written
    }

    fn pad_to(&mut self, column: usize) {
        while self.writer.line.width < column {
            self.writer.space();
        }
    }
}

impl Printer for Text<'_> {
    fn start(&mut self, first: Snapshot<'_>, out: &mut dyn Write) -> io::Result<()> {
        if self.view.notation.bare_traces {
            return Ok(());
        }
        self.writer.symbol(&self.view.notation.small_arrow);
        let arrow = self.writer.take().width;
        self.pad_to(self.margin + arrow + 1);
        self.finish_line(first, out)
    }

    fn step(&mut self, step: &Step<'_>, out: &mut dyn Write) -> io::Result<()> {
        if !self.view.notation.bare_traces {
            self.writer.rule(step.rule);
            self.pad_to(self.margin);
        }
        self.writer.symbol(&self.view.notation.small_arrow);
        self.writer.space();
        self.finish_line(step.after, out)?;
        if self.why {
            writeln!(out)?;
            tree::text::write(&step.why(), "", "    ", self.view, out)?;
            writeln!(out)?;
        }
        Ok(())
    }

    fn end(self: Box<Self>, run: &Run, out: &mut dyn Write) -> io::Result<()> {
        if !self.view.notation.bare_traces
            && let Some(verdict) = outcome::verdict(run, self.view)
        {
            writeln!(out, "{verdict}")?;
        }
        Ok(())
    }
}
