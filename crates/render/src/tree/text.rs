//! A tree in a terminal: stacked where that fits, and otherwise an outline.

use std::io::{self, Write};

use whilst_core::{Derivation, NodeId};

use super::judgements::Judgements;
use super::outline::{Row, rows};
use super::stacked::Stacker;
use crate::View;
use crate::writer::{Markup, Writer};

/// No larger tree fits a terminal.
const MOST_STACKED_NODES: usize = 200;

/// From the most literal drawing to the tightest: the widest unnamed term, and whether side conditions are notes.
const ATTEMPTS: &[(usize, bool)] = &[(80, false), (24, false), (24, true), (12, true)];

const WIDEST_IN_OUTLINE: usize = 24;

/// Writes a tree, with `indent` before each line.
pub(crate) fn write(
    tree: &Derivation<'_>,
    failure: &str,
    indent: &str,
    view: &View<'_>,
    out: &mut dyn Write,
) -> io::Result<()> {
    for &(widest, with_notes) in ATTEMPTS.iter().filter(|_| tree.nodes().len() <= MOST_STACKED_NODES) {
        let mut judgements = Judgements::new(tree, widest, Markup::text(view), view);
        let mut stacker =
            Stacker { judgements: &mut judgements, view, failure, notes: with_notes.then(Vec::new) };
        if let Some(lines) = stacker.draw(view.width.saturating_sub(indent.len())) {
            lines.iter().try_for_each(|line| writeln!(out, "{indent}{line}"))?;
            for (index, note) in stacker.notes.iter().flatten().enumerate() {
                writeln!(out, "{}{indent}({}) {}", if index == 0 { "\n" } else { "" }, index + 1, note.text)?;
            }
            return legend(&judgements, indent, out);
        }
    }
    let mut judgements = Judgements::new(tree, WIDEST_IN_OUTLINE, Markup::text(view), view);
    outline(&mut judgements, failure, indent, view, out)?;
    legend(&judgements, indent, out)
}

fn outline(
    judgements: &mut Judgements<'_>,
    failure: &str,
    indent: &str,
    view: &View<'_>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let [branch, last_branch, trunk] =
        if view.ascii { ["|- ", "`- ", "|  "] } else { ["├─ ", "└─ ", "│  "] };
    let part_name = |number: u64| {
        let mut writer = Writer::new(Markup::text(view), view.notation);
        writer.meta("D", Some(number), 0);
        writer.take().text
    };
    // Rows are measured ahead of their turn, which must not change the order in which terms get their names.
    let mut ruler = Judgements::new(judgements.tree, WIDEST_IN_OUTLINE, Markup::text(view), view);
    let fits = |node: NodeId, depth: usize| {
        let condition = ruler.condition(node).map_or(0, |condition| " if ".len() + condition.width);
        let own = ruler.conclusion(node).width + 2 + ruler.label(node, failure).width + condition;
        indent.len() + 3 * depth + own <= view.width
    };
    for Row { node, starts, goes_on_in, path } in rows(judgements.tree, fits) {
        starts.iter().try_for_each(|&part| writeln!(out, "\n{indent}{}:", part_name(part)))?;
        let drawn = |(level, &is_last): (usize, &bool)| match (level + 1 == path.len(), is_last) {
            (true, true) => last_branch,
            (true, false) => branch,
            (false, true) => "   ",
            (false, false) => trunk,
        };
        let branches: String = path.iter().enumerate().map(drawn).collect();
        write!(out, "{indent}{branches}{}  ", judgements.conclusion(node).text)?;
        if let Some(part) = goes_on_in {
            writeln!(out, "by {}", part_name(part))?;
        } else {
            let label = judgements.label(node, failure).text;
            let condition = judgements.condition(node).map(|condition| format!(" if {}", condition.text));
            writeln!(out, "{label}{}", condition.unwrap_or_default())?;
        }
    }
    Ok(())
}

fn legend(judgements: &Judgements<'_>, indent: &str, out: &mut dyn Write) -> io::Result<()> {
    for (index, (name, meaning)) in judgements.legend().enumerate() {
        if index == 0 {
            writeln!(out, "\n{indent}where")?;
        }
        writeln!(out, "{indent}  {} = {}", name.text, meaning.text)?;
    }
    Ok(())
}
