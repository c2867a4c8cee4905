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

use crate::html::page::{Kind, Page};
use crate::writer::Markup;
use crate::{View, dot, outcome};
pub(crate) use judgements::Judgements;

/// Programs read JSON, so it spells out whatever a line of a paper could hold.
pub(crate) const WIDEST_IN_JSON: usize = 500;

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
    outcome::verdict(run, view).map_or(Ok(()), |verdict| writeln!(out, "\n{verdict}"))
}

/// As LaTeX.
pub fn latex(run: &Run, tree: &Derivation<'_>, view: &View<'_>, out: &mut dyn Write) -> io::Result<()> {
    crate::latex::begin(view, out)?;
    if !tree.nodes().is_empty() {
        latex::write(tree, failure(run), view, out)?;
    }
    outcome::verdict(run, view).map_or(Ok(()), |verdict| crate::latex::paragraph(&verdict, out))?;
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
        write!(out, "{}\n{}", if node > 0 { "," } else { "" }, json_node(&mut judgements, node, view))?;
    }
    write!(out, "]")?;
    let mut members = crate::json::run(run, view);
    members
        .extend(crate::json::object(json!({"failing": tree.failing(), "legend": json_legend(&judgements)})));
    crate::json::close_with(&members, out)
}

/// As a Graphviz graph.
pub fn dot(run: &Run, tree: &Derivation<'_>, view: &View<'_>, out: &mut dyn Write) -> io::Result<()> {
    let mut judgements = Judgements::new(tree, 40, Markup::uncolored(view), view);
    writeln!(out, "digraph derivation {{\n  rankdir=BT;\n  ordering=out;\n{}", dot::STYLE)?;
    for node in 0..tree.nodes().len() {
        let (conclusion, label) =
            (judgements.conclusion(node).text, judgements.label(node, failure(run)).text);
        let condition =
            judgements.condition(node).map(|condition| format!(" if {}", condition.text)).unwrap_or_default();
        let color = if tree.nodes()[node].proved { "" } else { ", color=red" };
        writeln!(
            out,
            "  {node} [label={}{color}];",
            dot::quote(&format!("{label}{condition}\n{conclusion}"))
        )?;
        tree.premises(node).try_for_each(|premise| writeln!(out, "  {node} -> {premise} [dir=back];"))?;
    }
    let legend = judgements.legend().map(|(name, meaning)| format!("{} = {}", name.text, meaning.text));
    let caption: Vec<String> = legend.chain(outcome::verdict(run, view)).collect();
    writeln!(out, "  fontname=\"monospace\";\n  label={};\n}}", dot::quote(&caption.join("\n")))
}

/// As a page on which the tree folds.
pub fn html(run: &Run, tree: &Derivation<'_>, view: &View<'_>, out: &mut dyn Write) -> io::Result<()> {
    let mut page = Page::begin(Kind::Tree, view, out)?;
    let mut judgements = Judgements::new(tree, 22, Markup::Html, view);
    for node in 0..tree.nodes().len() {
        let item = page.node(&mut judgements, tree, node, failure(run));
        page.item(&item, out)?;
    }
    page.end(run, &json_legend(&judgements), out)
}
