//! Derivation trees, in every format.

mod abbreviate;
mod judgements;
pub(crate) mod latex;
mod outline;
mod stacked;
pub(crate) mod text;
pub mod written;

use std::io::{self, Write};

use serde_json::{Value as Json, json};
use whilst_core::{Derivation, Halt, NodeId, Run};

use crate::html::{Kind, Page};
use crate::writer::Markup;
use crate::{View, dot, outcome};
pub(crate) use judgements::Judgements;

/// Programs read JSON, so it spells out whatever a line of a paper could hold.
pub(crate) const WIDEST_IN_JSON: usize = 500;

/// In a graph and on a page, a wider term gets a name.
const WIDEST_IN_GRAPH: usize = 40;
const WIDEST_ON_PAGE: usize = 22;

/// What stands in place of a rule at the premise where the run halted.
fn failure(run: &Run) -> &'static str {
    if run.outcome == Err(Halt::Diverges) { "and so on, for ever" } else { "no rule applies" }
}

/// As text.
pub fn text(run: &Run, tree: &Derivation<'_>, view: &View<'_>, out: &mut dyn Write) -> io::Result<()> {
    if tree.nodes().is_empty() {
        return writeln!(out, "{}", outcome::summary(run, view));
    }
    text::write(tree, failure(run), "", view, out)?;
    if let Some(verdict) = outcome::verdict(run, view) {
        writeln!(out, "\n{verdict}")?;
    }
    Ok(())
}

/// As LaTeX.
pub fn latex(run: &Run, tree: &Derivation<'_>, view: &View<'_>, out: &mut dyn Write) -> io::Result<()> {
    crate::latex::begin(view, out)?;
    if !tree.nodes().is_empty() {
        latex::write(tree, failure(run), view, out)?;
    }
    outcome::latex_verdict(run, view, out)?;
    crate::latex::end(view, out)
}

pub(crate) fn json_node(judgements: &mut Judgements<'_>, node: NodeId, view: &View<'_>) -> Json {
    let tree = judgements.tree;
    json!({
        "rule": tree.nodes()[node].rule.map(|rule| view.notation.rule_name(rule)),
        "conclusion": judgements.conclusion(node).text,
        "premises": tree.premises(node).collect::<Vec<NodeId>>(),
        "condition": judgements.condition(node).map(|condition| condition.text),
    })
}

pub(crate) fn json_legend(judgements: &Judgements<'_>) -> Json {
    judgements.legend().map(|(name, meaning)| (name.text, meaning.text)).collect()
}

/// As JSON: the keys of a run, and the nodes.
pub fn json(run: &Run, tree: &Derivation<'_>, view: &View<'_>, out: &mut dyn Write) -> io::Result<()> {
    let mut judgements = Judgements::new(tree, WIDEST_IN_JSON, Markup::uncolored(view), view);
    write!(out, "{{\"nodes\":[")?;
    for node in 0..tree.nodes().len() {
        if node > 0 {
            write!(out, ",")?;
        }
        write!(out, "\n{}", json_node(&mut judgements, node, view))?;
    }
    write!(out, "]")?;

    let mut members = crate::json::run(run, view);
    members.insert("failing".to_owned(), tree.failing().into());
    members.insert("legend".to_owned(), json_legend(&judgements));
    crate::json::close_with(&members, out)
}

/// As a Graphviz graph.
pub fn dot(run: &Run, tree: &Derivation<'_>, view: &View<'_>, out: &mut dyn Write) -> io::Result<()> {
    let mut judgements = Judgements::new(tree, WIDEST_IN_GRAPH, Markup::uncolored(view), view);
    writeln!(out, "digraph derivation {{\n  rankdir=BT;\n  ordering=out;\n{}", dot::STYLE)?;
    for node in 0..tree.nodes().len() {
        let conclusion = judgements.conclusion(node).text;
        let label = judgements.label_with_condition(node, failure(run)).text;
        let color = if tree.nodes()[node].proved { "" } else { ", color=red" };
        writeln!(out, "  {node} [label={}{color}];", dot::quote(&format!("{label}\n{conclusion}")))?;
        for premise in tree.premises(node) {
            writeln!(out, "  {node} -> {premise} [dir=back];")?;
        }
    }

    let mut caption: Vec<String> = Vec::new();
    for (name, meaning) in judgements.legend() {
        caption.push(format!("{} = {}", name.text, meaning.text));
    }
    if let Some(verdict) = outcome::verdict(run, view) {
        caption.push(verdict);
    }
    writeln!(out, "  fontname=\"monospace\";\n  label={};\n}}", dot::quote(&caption.join("\n")))
}

/// A node as the script of a page reads it.
pub(crate) fn page_node(
    page: &mut Page<'_>,
    judgements: &mut Judgements<'_>,
    node: NodeId,
    failure: &str,
) -> Json {
    let tree = judgements.tree;
    json!({
        "conclusion": judgements.conclusion(node).text,
        "label": judgements.label(node, failure).text,
        "condition": judgements.condition(node).map(|condition| condition.text),
        "rule": tree.nodes()[node].rule.map(|rule| page.cite(rule)),
        "premises": tree.premises(node).collect::<Vec<NodeId>>(),
    })
}

/// As a page on which the tree folds.
pub fn html(run: &Run, tree: &Derivation<'_>, view: &View<'_>, out: &mut dyn Write) -> io::Result<()> {
    let mut page = Page::begin(Kind::Tree, view, out)?;
    let mut judgements = Judgements::new(tree, WIDEST_ON_PAGE, Markup::Html, view);
    for node in 0..tree.nodes().len() {
        let item = page_node(&mut page, &mut judgements, node, failure(run));
        page.item(&item, out)?;
    }
    page.end(run, &json_legend(&judgements), out)
}
