//! A tree in a terminal: stacked where that fits, and otherwise an outline.

use std::collections::VecDeque;
use std::io::{self, Write};

use whilst_core::{Derivation, NodeId};

use super::judgements::Judgements;
use super::stacked::Stacker;
use crate::View;
use crate::writer::{Markup, Writer};

/// No larger tree fits a terminal.
const MOST_STACKED_NODES: usize = 200;

/// From the most literal drawing to the tightest: the widest unnamed term, and whether side conditions are notes.
const ATTEMPTS: &[(usize, bool)] = &[(80, false), (24, false), (24, true), (12, true)];

/// An outline goes on at the margin from this depth, since a loop is as deep as it is long.
const DEEPEST: usize = 12;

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
    let mut judgements = Judgements::new(tree, 24, Markup::text(view), view);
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
    let (mut parts, mut named): (VecDeque<(NodeId, u64)>, u64) = (VecDeque::from([(0, 0)]), 0);
    while let Some((root, number)) = parts.pop_front() {
        if number > 0 {
            writeln!(out, "\n{indent}{}:", part_name(number))?;
        }
        // Each has its depth, what precedes its own line, and what precedes its premises' lines.
        let mut pending: Vec<(NodeId, usize, String, String)> = vec![(root, 0, String::new(), String::new())];
        while let Some((node, depth, prefix, inner)) = pending.pop() {
            let premises: Vec<NodeId> = judgements.tree.premises(node).collect();
            write!(out, "{indent}{prefix}{}  ", judgements.conclusion(node).text)?;
            if depth >= DEEPEST
                && premises.iter().any(|&premise| judgements.tree.premises(premise).next().is_some())
            {
                named += 1;
                parts.push_back((node, named));
                writeln!(out, "by {}", part_name(named))?;
                continue;
            }
            let label = judgements.label(node, failure).text;
            let condition = judgements.condition(node).map(|condition| format!(" if {}", condition.text));
            writeln!(out, "{label}{}", condition.unwrap_or_default())?;
            for (from_last, &premise) in premises.iter().rev().enumerate() {
                let (own, below) = if from_last == 0 { (last_branch, "   ") } else { (branch, trunk) };
                pending.push((premise, depth + 1, format!("{inner}{own}"), format!("{inner}{below}")));
            }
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
