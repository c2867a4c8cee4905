//! A tree in LaTeX, cut into named parts that each fit a page.

use std::collections::VecDeque;
use std::io::{self, Write};

use whilst_core::{Derivation, NodeId};

use super::judgements::Judgements;
use crate::View;
use crate::writer::Markup;

/// In characters. A part this wide is shrunk a little to fit a landscape page, and stays legible.
const WIDEST_PART: usize = 190;
const TALLEST_PART: usize = 8;

struct Drawn {
    conclusion: String,
    label: String,
    /// Of the node's subtree, as far as it stays in this part.
    width: usize,
    height: usize,
    own_width: usize,
    starts_part: bool,
}

pub(crate) fn write(
    tree: &Derivation<'_>,
    failure: &str,
    view: &View<'_>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let widest = if tree.nodes().len() <= 5 { 60 } else { 20 };
    let mut judgements = Judgements::new(tree, widest, Markup::Latex { breakable: false }, view);
    let mut nodes: Vec<Drawn> =
        (0..tree.nodes().len()).map(|node| draw(&mut judgements, node, failure)).collect();
    (0..nodes.len()).rev().for_each(|node| cut_to_fit(tree, &mut nodes, node));

    let mut parts: VecDeque<NodeId> = VecDeque::from([0]);
    let mut number: usize = 0;
    while let Some(root) = parts.pop_front() {
        let name = if number == 0 { String::new() } else { format!("\\mathcal{{D}}_{{{number}}}:\\quad ") };
        write!(out, "\\whilsttree{{{name}")?;
        infer(tree, &nodes, root, (number, &mut parts), 1, out)?;
        writeln!(out, "}}")?;
        number += 1;
    }
    for (name, meaning) in judgements.legend() {
        writeln!(out, "\\whilstline{{{} ={{}}}}{{{}}}", name.text, meaning.text)?;
    }
    Ok(())
}

fn draw(judgements: &mut Judgements<'_>, node: NodeId, failure: &str) -> Drawn {
    let (conclusion, rule, condition) =
        (judgements.conclusion(node), judgements.label(node, failure), judgements.condition(node));
    // Labels are set at about two thirds of the size.
    let label_width = rule.width.max(condition.as_ref().map_or(0, |condition| condition.width)) * 2 / 3;
    let label = match condition {
        Some(condition) => {
            format!("\\begin{{subarray}}{{l}}{}\\\\{{}}{}\\end{{subarray}}", rule.text, condition.text)
        }
        None => rule.text,
    };
    Drawn {
        own_width: conclusion.width,
        conclusion: conclusion.text,
        label,
        width: label_width,
        height: 1,
        starts_part: false,
    }
}

/// Measures a node whose premises are measured, first moving its largest ones to parts of their own.
fn cut_to_fit(tree: &Derivation<'_>, nodes: &mut [Drawn], node: NodeId) {
    let (label_width, premises) = (nodes[node].width, tree.premises(node).collect::<Vec<NodeId>>());
    loop {
        let above: usize = premises.iter().map(|&premise| nodes[premise].width + 3).sum();
        let height = 1 + premises.iter().map(|&premise| nodes[premise].height).max().unwrap_or(0);
        (nodes[node].width, nodes[node].height) = (above.max(nodes[node].own_width) + label_width, height);
        let size = |&premise: &NodeId| {
            if height > TALLEST_PART { nodes[premise].height } else { nodes[premise].width }
        };
        let largest = premises.iter().copied().filter(|&premise| nodes[premise].height > 1).max_by_key(size);
        match largest.filter(|_| nodes[node].width > WIDEST_PART || height > TALLEST_PART) {
            Some(cut) => {
                (nodes[cut].starts_part, nodes[cut].width, nodes[cut].height) =
                    (true, nodes[cut].own_width, 1)
            }
            None => return,
        }
    }
}

/// `current` is the number of the part being written, and `parts` are those that wait.
fn infer(
    tree: &Derivation<'_>,
    nodes: &[Drawn],
    node: NodeId,
    (current, parts): (usize, &mut VecDeque<NodeId>),
    depth: usize,
    out: &mut dyn Write,
) -> io::Result<()> {
    let (Drawn { conclusion, label, .. }, indent) = (&nodes[node], "  ".repeat(depth));
    if depth > 1 && nodes[node].starts_part {
        parts.push_back(node);
        return write!(
            out,
            "\n{indent}\\genfrac{{}}{{}}{{0pt}}{{0}}{{\\mathcal{{D}}_{{{}}}}}{{{conclusion}}}",
            current + parts.len()
        );
    }
    write!(out, "\n{indent}\\whilstinfer{{")?;
    for (index, premise) in tree.premises(node).enumerate() {
        write!(out, "{}", if index > 0 { "\\quad" } else { "" })?;
        infer(tree, nodes, premise, (current, parts), depth + 1, out)?;
    }
    write!(out, "}}\n{indent}  {{{conclusion}}}{{{label}}}")
}
