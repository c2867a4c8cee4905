//! One self-contained page: fixed markup, style and script, with the result as JSON data between them.

use std::io::{self, Write};

use serde_json::{Value as Json, json};
use whilst_core::{Rule, Run};

use crate::html_text::escape;
use crate::schema::Schema;
use crate::writer::Markup;
use crate::{View, outcome};

/// A longer program is shown by its start.
const LONGEST_SOURCE: usize = 20_000;

pub(crate) enum Kind {
    Stepper,
    Tree,
}

pub(crate) struct Page<'v> {
    kind: Kind,
    view: &'v View<'v>,
    has_items: bool,
    /// The rules that the items refer to by number. They are written at the end.
    cited: Vec<&'static Rule>,
}

/// JSON that cannot end the `<script>` around it.
fn embed(json: &Json) -> String {
    json.to_string().replace('<', "\\u003c")
}

/// Writes the part of the page that does not depend on the result.
fn write_markup(kind: &Kind, view: &View<'_>, out: &mut dyn Write) -> io::Result<()> {
    let (title, body) = match kind {
        Kind::Stepper => ("Derivation sequence", include_str!("stepper.html")),
        Kind::Tree => ("Derivation tree", include_str!("tree.html")),
    };
    let text = view.source.text;
    let shown = &text[..text.floor_char_boundary(LONGEST_SOURCE)];
    let mut source = escape(shown.trim_end());
    if shown.len() < text.len() {
        source += "\n…";
    }
    write!(
        out,
        include_str!("page.html"),
        title = title,
        name = escape(view.source.name),
        style = include_str!("page.css"),
        source = source,
        body = body,
    )
}

impl<'v> Page<'v> {
    /// Writes all that comes before the first item.
    pub(crate) fn begin(kind: Kind, view: &'v View<'v>, out: &mut dyn Write) -> io::Result<Page<'v>> {
        if !view.embedded {
            write_markup(&kind, view, out)?;
            write!(out, "<script type=\"application/json\" id=\"data\">")?;
        }
        write!(out, "{{\"items\":[")?;
        Ok(Page { kind, view, has_items: false, cited: Vec::new() })
    }

    /// The rule's number in the page's table.
    pub(crate) fn cite(&mut self, rule: &'static Rule) -> usize {
        if let Some(number) = self.cited.iter().position(|&cited| std::ptr::eq(cited, rule)) {
            return number;
        }
        self.cited.push(rule);
        self.cited.len() - 1
    }

    /// Writes the next configuration of a sequence, or the next node of a tree.
    pub(crate) fn item(&mut self, item: &Json, out: &mut dyn Write) -> io::Result<()> {
        if self.has_items {
            write!(out, ",")?;
        }
        self.has_items = true;
        write!(out, "\n{}", embed(item))
    }

    /// Writes what the items refer to, how the run ended, and the script that shows it all.
    pub(crate) fn end(self, run: &Run, legend: &Json, out: &mut dyn Write) -> io::Result<()> {
        let notation = self.view.notation;
        let schema = |rule: &&Rule| Schema::new(rule, Markup::Html, notation).json(notation.rule_name(rule));
        let verdict = outcome::verdict(run, self.view)
            .unwrap_or_else(|| format!("Terminates: {}", outcome::summary(run, self.view)));
        let about = json!({
            "rules": self.cited.iter().map(schema).collect::<Json>(),
            "legend": legend,
            "stores": notation.stores,
            "outcome": outcome::name(run),
            "verdict": verdict,
        });
        if self.view.embedded {
            return write!(out, "],\"about\":{about}}}");
        }
        let (script, start) = match self.kind {
            Kind::Stepper => (
                include_str!("stepper.js"),
                "showSteps(openPage(), document, Number(location.hash.slice(1)));",
            ),
            Kind::Tree => (include_str!("tree.js"), "showTree(openPage());"),
        };
        writeln!(out, "],\n\"about\":{}}}</script>", embed(&about))?;
        writeln!(
            out,
            "<script type=\"module\">\n// @ts-check\n{}\n{script}{start}\n</script>\n</body>\n</html>",
            include_str!("page.js")
        )
    }
}
