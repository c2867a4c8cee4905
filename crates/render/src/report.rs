//! English with formulas between its sentences, such as a proof outline.

use std::io::{self, Write};

use whilst_core::Term;

use crate::role::Role;
use crate::writer::{Markup, Writer};
use crate::{View, latex, printable};

/// Deeper lines are indented no further, so that they stay on the page.
const DEEPEST: usize = 12;

/// One level of indentation in LaTeX.
const EMS_FOR_A_LEVEL: usize = 2;

const LATEX_MACRO: &str = r"% A line of a report: its indentation in ems, then its contents.
\providecommand{\whilstindented}[2]{{\par\raggedright\leftskip#1em\noindent\hangindent2em #2\par\smallskip}}";

/// A line of a report.
#[non_exhaustive]
pub enum Line<'a> {
    /// English that starts a new part.
    Heading(String),
    /// English, at some depth of indentation.
    Sentence(usize, String),
    /// A formula at some depth, and a remark to put after it if that is not empty.
    Formula(usize, &'a dyn Term, String),
}

/// Writes a report as text.
pub fn text(lines: &[Line<'_>], view: &View<'_>, out: &mut dyn Write) -> io::Result<()> {
    for line in lines {
        let (depth, text) = match line {
            Line::Heading(heading) => (0, format!("\n{}", printable(heading))),
            Line::Sentence(depth, sentence) => (*depth, printable(sentence).into_owned()),
            Line::Formula(depth, term, remark) => (*depth, formula(*term, remark, Markup::text(view), view)),
        };
        writeln!(out, "{}{text}", "  ".repeat(depth.min(DEEPEST)))?;
    }
    Ok(())
}

/// Writes a report as LaTeX.
pub fn latex(lines: &[Line<'_>], view: &View<'_>, out: &mut dyn Write) -> io::Result<()> {
    latex::begin(view, out)?;
    writeln!(out, "{LATEX_MACRO}")?;
    for line in lines {
        let (depth, contents) = match line {
            Line::Heading(heading) => {
                (0, format!("\\rule{{0pt}}{{4ex}}\\textbf{{{}}}", latex::escape(heading)))
            }
            Line::Sentence(depth, sentence) => (*depth, latex::escape(sentence)),
            Line::Formula(depth, term, remark) => {
                let formula = formula(*term, remark, Markup::Latex { breakable: true }, view);
                (*depth, format!("${formula}$"))
            }
        };
        let ems = EMS_FOR_A_LEVEL * depth.min(DEEPEST);
        writeln!(out, "\\whilstindented{{{ems}}}{{{contents}}}")?;
    }
    latex::end(view, out)
}

fn formula(term: &dyn Term, remark: &str, markup: Markup, view: &View<'_>) -> String {
    let mut writer = Writer::new(markup, view.notation);
    term.write(&mut writer);
    if !remark.is_empty() {
        writer.space();
        writer.write(Role::RuleName, &format!("  {remark}"));
    }
    writer.take().text
}
