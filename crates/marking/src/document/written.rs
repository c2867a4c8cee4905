//! The trees of a file as they are laid out, for checkers of other judgements than those of a run.

use whilst_core::{Limit, Span};

use super::passage::Passage;
use super::pieces::{Piece, unwrapped};
use super::rows::cells;
use super::transcript::Transcript;
use super::trees::Forest;
use crate::Problem;
use crate::grammar::rows::{Outline, Row, rows};
use crate::grammar::text::Text;
use crate::read::{Part, grammar_of, labelled};

/// A tree of formulas. A formula that is in no tree, such as a definition, is a tree of one node.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct WrittenTree {
    /// The conclusion is first, and each node comes before its premises.
    pub nodes: Vec<WrittenNode>,
}

/// One formula of a tree.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct WrittenNode {
    /// In plain text, with Unicode for TeX's symbols and a `?` for a macro that is not known.
    pub text: String,
    /// Where that is in the file.
    pub place: Span,
    /// The name of its rule, and the place of that.
    pub rule: Option<(String, Span)>,
    /// Its side conditions, with commas between them. In TeX, these include the premises that have no arrow and are no triples.
    pub remark: String,
    /// The positions of its premises among the nodes.
    pub premises: Vec<usize>,
}

/// A typeset page as plain text, with each formula on a line of its own and each tree as an outline.
pub(super) fn plain_text(pieces: &[Piece], forest: &mut Forest) -> Result<Passage, Limit> {
    let mut text = Passage::default();
    for piece in pieces {
        let formula = match piece {
            Piece::Listing(listing) => {
                text.append(listing);
                continue;
            }
            Piece::Text(_) | Piece::Gap => continue,
            _ => unwrapped(std::slice::from_ref(piece)),
        };
        text.add("\n");
        for row in formula.split(|piece| matches!(piece, Piece::Row)) {
            for piece in row {
                if let Piece::Tree(tree) = piece
                    && let Some((outline, _)) = forest.outline(*tree)?
                {
                    text.append(&outline);
                }
            }
            for cell in cells(row) {
                text.append(&cell);
                text.add("\n");
            }
        }
    }
    Ok(text)
}

pub(super) fn trees(transcript: &Transcript<'_>, problem: &Problem<'_>) -> Vec<WrittenTree> {
    let all = rows(Text::new(&transcript.text), grammar_of(problem.language));
    let is_blank_between = |above: &Row<'_>, below: &Row<'_>| {
        let between = transcript.text.get(above.text.span().end as usize..below.text.span().start as usize);
        between.is_some_and(|between| between.trim().is_empty() && between.matches('\n').count() > 1)
    };

    let mut trees = Vec::new();
    for paragraph in all.chunk_by(|above, below| below.indent > 0 || !is_blank_between(above, below)) {
        let outline = Outline::of(&Vec::from_iter(paragraph.iter().map(|row| row.indent)));
        for &root in &outline.roots {
            let mut nodes: Vec<WrittenNode> = Vec::new();
            let mut pending: Vec<(usize, Option<usize>)> = vec![(root, None)];
            while let Some((row, conclusion)) = pending.pop() {
                let position = nodes.len();
                if let Some(conclusion) = conclusion {
                    nodes[conclusion].premises.push(position);
                }
                nodes.push(node(paragraph[row], transcript, problem));
                pending.extend(outline.premises[row].iter().rev().map(|&premise| (premise, Some(position))));
            }
            trees.push(WrittenTree { nodes });
        }
    }
    trees
}

fn node(row: Row<'_>, transcript: &Transcript<'_>, problem: &Problem<'_>) -> WrittenNode {
    let (formula, label) = labelled(row.text, row.caption, problem.language);
    let rule = match label.name {
        Part::Known(name) => Some((name.to_owned(), transcript.place(label.span))),
        Part::Absent | Part::Unknown => None,
    };
    WrittenNode {
        text: formula.text.to_owned(),
        place: transcript.place(formula.span()),
        rule,
        remark: label.remark.after_words(&["since", "because", "if"]).text.to_owned(),
        premises: Vec::new(),
    }
}
