//! A tree in a terminal: stacked as in a textbook where that fits, and otherwise as an outline.

use std::io::{self, Write};

use whilst_core::{Derivation, NodeId};

use super::judgements::Judgements;
use super::outline::{Row, Rows};
use super::stacked::Stacker;
use crate::View;
use crate::writer::{Markup, Writer};

/// No larger tree fits a terminal.
const MOST_STACKED_NODES: usize = 200;

/// One way to stack a tree.
struct Layout {
    /// A wider term gets a name.
    widest_term: usize,
    /// Whether side conditions stand under the tree, and not beside their rules.
    has_footnotes: bool,
}

/// From the most literal drawing to the tightest. The first that fits is taken.
const LAYOUTS: [Layout; 4] = [
    Layout { widest_term: 80, has_footnotes: false },
    Layout { widest_term: 24, has_footnotes: false },
    Layout { widest_term: 24, has_footnotes: true },
    Layout { widest_term: 12, has_footnotes: true },
];

const WIDEST_TERM_IN_OUTLINE: usize = 24;

/// The columns that each level of an outline is indented by.
const LEVEL_WIDTH: usize = 3;

const BEFORE_LABEL: &str = "  ";

/// Writes a tree, with `indent` before each line. `failure` stands in place of a rule where the run halted.
pub(crate) fn write(
    tree: &Derivation<'_>,
    failure: &str,
    indent: &str,
    view: &View<'_>,
    out: &mut dyn Write,
) -> io::Result<()> {
    if tree.nodes().len() > MOST_STACKED_NODES {
        return write_outline(tree, failure, indent, view, out);
    }
    for layout in LAYOUTS {
        let mut judgements = Judgements::new(tree, layout.widest_term, Markup::text(view), view);
        let notes = if layout.has_footnotes { Some(Vec::new()) } else { None };
        let mut stacker = Stacker { judgements: &mut judgements, view, failure, notes };
        let Some(lines) = stacker.draw(view.width.saturating_sub(indent.len())) else { continue };

        for line in lines {
            writeln!(out, "{indent}{line}")?;
        }
        let notes = stacker.notes.unwrap_or_default();
        if !notes.is_empty() {
            writeln!(out)?;
        }
        for (note, number) in notes.iter().zip(1..) {
            writeln!(out, "{indent}({number}) {}", note.text)?;
        }
        return write_legend(&judgements, indent, out);
    }
    write_outline(tree, failure, indent, view, out)
}

fn write_outline(
    tree: &Derivation<'_>,
    failure: &str,
    indent: &str,
    view: &View<'_>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut judgements = Judgements::new(tree, WIDEST_TERM_IN_OUTLINE, Markup::text(view), view);
    // Rows are measured ahead of their turn. That must not change the order in which terms get their names,
    // so measuring has names of its own.
    let mut ruler = Judgements::new(tree, WIDEST_TERM_IN_OUTLINE, Markup::text(view), view);
    let fits = |node: NodeId, depth: usize| {
        let label = ruler.label_with_condition(node, failure);
        let row_width = ruler.conclusion(node).width + BEFORE_LABEL.len() + label.width;
        indent.len() + LEVEL_WIDTH * depth + row_width <= view.width
    };

    for Row { node, starts, goes_on_in, path } in Rows::new(tree, fits) {
        if let Some(part) = starts {
            writeln!(out, "\n{indent}{}:", part_name(part, view))?;
        }
        let conclusion = judgements.conclusion(node).text;
        let label = match goes_on_in {
            Some(part) => format!("by {}", part_name(part, view)),
            None => judgements.label_with_condition(node, failure).text,
        };
        writeln!(out, "{indent}{}{conclusion}{BEFORE_LABEL}{label}", branches(&path, view))?;
    }
    write_legend(&judgements, indent, out)
}

/// `D₁`.
fn part_name(number: u64, view: &View<'_>) -> String {
    let mut writer = Writer::new(Markup::text(view), view.notation);
    writer.meta("D", Some(number), 0);
    writer.take().text
}

/// The lines at the left of a row, which join it to its conclusion: `│  └─ `.
fn branches(path: &[bool], view: &View<'_>) -> String {
    let [branch, last_branch, trunk] =
        if view.ascii { ["|- ", "`- ", "|  "] } else { ["├─ ", "└─ ", "│  "] };
    let Some((&is_last_premise, ancestors)) = path.split_last() else { return String::new() };

    let mut drawing = String::new();
    for &ancestor_is_last in ancestors {
        drawing += if ancestor_is_last { "   " } else { trunk };
    }
    drawing + if is_last_premise { last_branch } else { branch }
}

fn write_legend(judgements: &Judgements<'_>, indent: &str, out: &mut dyn Write) -> io::Result<()> {
    for (index, (name, meaning)) in judgements.legend().enumerate() {
        if index == 0 {
            writeln!(out, "\n{indent}where")?;
        }
        writeln!(out, "{indent}  {} = {}", name.text, meaning.text)?;
    }
    Ok(())
}
