//! A tree in LaTeX, cut into named parts that each fit a page.
//!
//! Where a premise is cut off, `𝒟₁` stands above its conclusion, and the part `𝒟₁` follows under the main tree.

use std::collections::VecDeque;
use std::io::{self, Write};

use whilst_core::{Derivation, NodeId};

use super::judgements::Judgements;
use crate::View;
use crate::writer::Markup;

/// In characters. A part this wide is shrunk a little to fit a landscape page, and stays legible.
const WIDEST_PART: usize = 190;

/// In inferences.
const TALLEST_PART: usize = 8;

/// The space between two premises, in characters.
const GAP: usize = 3;

/// A tree of up to this many nodes has room to spell out long terms.
const MOST_NODES_IN_SMALL_TREE: usize = 5;
const WIDEST_TERM_IN_SMALL_TREE: usize = 60;
const WIDEST_TERM: usize = 20;

/// One node of the tree in LaTeX, with its size.
struct Inference {
    conclusion: String,
    conclusion_width: usize,
    label: String,
    label_width: usize,
    /// Of the node with all above it, as far as that stays in the same part.
    width: usize,
    height: usize,
    starts_part: bool,
}

/// Writes a tree and its legend. `failure` stands in place of a rule where the run halted.
pub(crate) fn write(
    tree: &Derivation<'_>,
    failure: &str,
    view: &View<'_>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let size = tree.nodes().len();
    let widest = if size <= MOST_NODES_IN_SMALL_TREE { WIDEST_TERM_IN_SMALL_TREE } else { WIDEST_TERM };
    let mut judgements = Judgements::new(tree, widest, Markup::Latex { breakable: false }, view);
    let mut nodes: Vec<Inference> = (0..size).map(|node| inference(&mut judgements, node, failure)).collect();

    // A premise comes after its conclusion, so going backwards measures it first.
    for node in (0..size).rev() {
        cut_to_fit(tree, &mut nodes, node);
    }
    Parts { tree, nodes: &nodes, waiting: VecDeque::new(), named: 0 }.write_all(out)?;

    for (name, meaning) in judgements.legend() {
        writeln!(out, r"\whilstline{{{} ={{}}}}{{{}}}", name.text, meaning.text)?;
    }
    Ok(())
}

/// A node whose premises have not been measured yet.
fn inference(judgements: &mut Judgements<'_>, node: NodeId, failure: &str) -> Inference {
    let conclusion = judgements.conclusion(node);
    let mut label = judgements.label(node, failure);
    if let Some(condition) = judgements.condition(node) {
        label.text =
            format!(r"\begin{{subarray}}{{l}}{}\\{{}}{}\end{{subarray}}", label.text, condition.text);
        label.width = label.width.max(condition.width);
    }
    Inference {
        conclusion: conclusion.text,
        conclusion_width: conclusion.width,
        label: label.text,
        // Labels are set at about two thirds of the size.
        label_width: label.width * 2 / 3,
        width: 0,
        height: 0,
        starts_part: false,
    }
}

/// Measures a node whose premises are measured. While it is too large, its largest premise becomes a part.
fn cut_to_fit(tree: &Derivation<'_>, nodes: &mut [Inference], node: NodeId) {
    let premises: Vec<NodeId> = tree.premises(node).collect();
    loop {
        let width_above: usize = premises.iter().map(|&premise| nodes[premise].width + GAP).sum();
        let height_above = premises.iter().map(|&premise| nodes[premise].height).max().unwrap_or(0);
        let measured = &mut nodes[node];
        measured.width = width_above.max(measured.conclusion_width) + measured.label_width;
        measured.height = height_above + 1;

        let is_too_tall = measured.height > TALLEST_PART;
        if !is_too_tall && measured.width <= WIDEST_PART {
            return;
        }
        // Cutting off a premise that has nothing above it would save nothing.
        let candidates = premises.iter().copied().filter(|&premise| nodes[premise].height > 1);
        let largest = if is_too_tall {
            candidates.max_by_key(|&premise| nodes[premise].height)
        } else {
            candidates.max_by_key(|&premise| nodes[premise].width)
        };
        let Some(largest) = largest else { return };

        let cut = &mut nodes[largest];
        cut.starts_part = true;
        cut.width = cut.conclusion_width;
        cut.height = 1;
    }
}

/// Writes the main tree, and then each part in the order in which it was first mentioned.
struct Parts<'a> {
    tree: &'a Derivation<'a>,
    nodes: &'a [Inference],
    /// The parts that are mentioned and not yet written: each one's number and root.
    waiting: VecDeque<(usize, NodeId)>,
    /// How many parts have been mentioned.
    named: usize,
}

impl Parts<'_> {
    fn write_all(&mut self, out: &mut dyn Write) -> io::Result<()> {
        self.write_part("", 0, out)?;
        while let Some((number, root)) = self.waiting.pop_front() {
            self.write_part(&format!(r"\mathcal{{D}}_{{{number}}}:\quad "), root, out)?;
        }
        Ok(())
    }

    fn write_part(&mut self, name: &str, root: NodeId, out: &mut dyn Write) -> io::Result<()> {
        write!(out, r"\whilsttree{{{name}")?;
        self.write_inference(root, "  ", out)?;
        writeln!(out, "}}")
    }

    fn write_inference(&mut self, node: NodeId, indent: &str, out: &mut dyn Write) -> io::Result<()> {
        let deeper = format!("{indent}  ");
        write!(out, "\n{indent}\\whilstinfer{{")?;
        for (index, premise) in self.tree.premises(node).enumerate() {
            if index > 0 {
                write!(out, r"\quad")?;
            }
            if self.nodes[premise].starts_part {
                self.write_mention(premise, &deeper, out)?;
            } else {
                self.write_inference(premise, &deeper, out)?;
            }
        }
        let Inference { conclusion, label, .. } = &self.nodes[node];
        write!(out, "}}\n{deeper}{{{conclusion}}}{{{label}}}")
    }

    /// Writes a premise that is proved in another part: that part's name over its conclusion, with no line.
    fn write_mention(&mut self, premise: NodeId, indent: &str, out: &mut dyn Write) -> io::Result<()> {
        self.named += 1;
        self.waiting.push_back((self.named, premise));
        let name = format!(r"\mathcal{{D}}_{{{}}}", self.named);
        let conclusion = &self.nodes[premise].conclusion;
        write!(out, "\n{indent}\\genfrac{{}}{{}}{{0pt}}{{0}}{{{name}}}{{{conclusion}}}")
    }
}
