//! A proof in Hoare logic as a tree, in text, LaTeX and HTML.

use std::io::{self, Write};

use whilst_core::Term;

use crate::html_text::escape;
use crate::writer::{Markup, Writer};
use crate::{View, latex};

const STYLE: &str = "body { font-family: serif; margin: 2em; color-scheme: light dark }
.step { display: inline-grid; grid-template-columns: auto auto; white-space: nowrap }
.premises { display: flex; gap: 2em; justify-content: center; align-items: flex-end }
.rule { grid-area: 2 / 2; font-size: smaller; margin: -0.7em 0 0 0.3em }
.conclusion { grid-area: 2 / 1; border-top: 1px solid; text-align: center; padding: 0.2em }
.implication { white-space: nowrap; padding: 0.2em }";

/// A tree, and the definitions that it uses.
pub struct HoareTree<'a> {
    /// One formula for each.
    pub definitions: Vec<&'a dyn Term>,
    /// Each comes before its premises, which are one level deeper.
    pub nodes: Vec<Node<'a>>,
}

/// A triple with its rule, or an implication.
#[allow(missing_docs)]
pub struct Node<'a> {
    pub depth: usize,
    pub formula: &'a dyn Term,
    pub rule: Option<&'a str>,
}

/// What is written for a node, in a format that puts premises inside their conclusion.
struct Nesting {
    before_premises: String,
    after_premises: String,
}

impl HoareTree<'_> {
    /// With premises indented under their conclusion.
    pub fn text(&self, view: &View<'_>, out: &mut dyn Write) -> io::Result<()> {
        for &definition in &self.definitions {
            writeln!(out, "{}\n", written(definition, Markup::text(view), view))?;
        }
        for node in &self.nodes {
            let formula = written(node.formula, Markup::text(view), view);
            writeln!(out, "{}{formula}   [{}]", "  ".repeat(node.depth), node.rule.unwrap_or("logic"))?;
        }
        Ok(())
    }

    /// As LaTeX.
    pub fn latex(&self, view: &View<'_>, out: &mut dyn Write) -> io::Result<()> {
        let markup = Markup::Latex { breakable: false };
        latex::begin(view, out)?;
        for &definition in &self.definitions {
            writeln!(out, r"\[{}\]", written(definition, markup, view))?;
        }
        write!(out, r"\whilsttree{{")?;
        self.nested(r"\quad", out, |node| {
            let formula = written(node.formula, markup, view);
            match node.rule {
                Some(rule) => Nesting {
                    before_premises: r"\whilstinfer{".to_owned(),
                    after_premises: format!("}}\n{{{formula}}}{{\\text{{[{rule}]}}}}"),
                },
                None => Nesting { before_premises: formula, after_premises: String::new() },
            }
        })?;
        writeln!(out, "}}")?;
        latex::end(view, out)
    }

    /// As a page that needs no other file.
    pub fn html(&self, view: &View<'_>, out: &mut dyn Write) -> io::Result<()> {
        begin_page(view, out)?;
        for &definition in &self.definitions {
            writeln!(out, "<p>{}</p>", written(definition, Markup::Html, view))?;
        }
        self.nested("", out, |node| {
            let formula = written(node.formula, Markup::Html, view);
            match node.rule {
                Some(rule) => Nesting {
                    before_premises: "<div class=\"step\"><div class=\"premises\">".to_owned(),
                    after_premises: format!("</div><div class=\"conclusion\">{formula}</div><div class=\"rule\">[{rule}]</div></div>"),
                },
                None => Nesting {
                    before_premises: format!("<div class=\"implication\">{formula}"),
                    after_premises: "</div>".to_owned(),
                },
            }
        })?;
        writeln!(out, "\n</body>\n</html>")
    }

    fn nested(
        &self,
        gap: &str,
        out: &mut dyn Write,
        nesting: impl Fn(&Node<'_>) -> Nesting,
    ) -> io::Result<()> {
        let mut closings: Vec<String> = Vec::new();
        for node in &self.nodes {
            let has_earlier_sibling = closings.len() > node.depth;
            for closing in closings.drain(node.depth.min(closings.len())..).rev() {
                write!(out, "{closing}")?;
            }
            if has_earlier_sibling {
                write!(out, "{gap}")?;
            }
            let Nesting { before_premises, after_premises } = nesting(node);
            write!(out, "\n{before_premises}")?;
            closings.push(after_premises);
        }
        closings.iter().rev().try_for_each(|closing| write!(out, "{closing}"))
    }
}

/// A page that has only some `text`, such as a verdict.
pub fn text_as_html(text: &str, view: &View<'_>, out: &mut dyn Write) -> io::Result<()> {
    if view.embedded {
        return writeln!(out, "<pre>{}</pre>", escape(text));
    }
    begin_page(view, out)?;
    writeln!(out, "<pre>{}</pre>\n</body>\n</html>", escape(text))
}

fn begin_page(view: &View<'_>, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">")?;
    writeln!(out, "<title>Hoare proof of {}</title>", escape(view.source.name))?;
    writeln!(out, "<style>\n{STYLE}\n</style>\n</head>\n<body>")
}

fn written(term: &dyn Term, markup: Markup, view: &View<'_>) -> String {
    let mut writer = Writer::new(markup, view.notation);
    term.write(&mut writer);
    writer.take().text
}
