//! The layout of plain text: which formula stands above a bar, or is indented under another.
//!
//! Nothing here depends on what the formulas say, so a tree of triples is laid out as a tree of runs is.

use super::drawing::{self, BAR, starts_with_bar};
use super::lines::Grammar;
use super::margin::Margin;
use super::remarks::without_comment;
use super::text::Text;

/// A line of text, or a formula of a drawing.
#[derive(Clone, Copy)]
pub(crate) struct Row<'s> {
    /// Its indentation or, in a drawing, how many formulas are below it.
    pub(crate) indent: usize,
    pub(crate) text: Text<'s>,
    /// What is written beside its bar.
    pub(crate) caption: Option<Text<'s>>,
}

/// The rows of `source`, without comments. A drawing comes as an outline, with each formula before its premises.
pub(crate) fn rows<'s>(source: Text<'s>, grammar: Grammar<'_>) -> Vec<Row<'s>> {
    let lines: Vec<Text<'s>> = source.lines().map(|line| without_comment(line, grammar.comments)).collect();
    // A bar with no judgement under it only underlines something.
    let concludes = |line: &Text<'_>| line.is_judgement(&grammar.arrows) || line.trim().text == "?";
    let has_bars = |index: usize| {
        lines.get(index).is_some_and(|line| starts_with_bar(line.text))
            && lines.get(index + 1).is_some_and(concludes)
    };

    let margin = Margin::of(&lines);
    let mut rows = Vec::new();
    let mut drawing = Vec::new();
    for (index, &line) in lines.iter().enumerate() {
        let (indent, text) = margin.strip(line);
        let is_beside_bar = has_bars(index.saturating_sub(1)) || has_bars(index + 1);
        if has_bars(index) || (is_beside_bar && grammar.definitions(text).is_none()) {
            drawing.push(line);
        } else if !text.text.trim_matches(BAR).is_empty() {
            rows.extend(drawing::rows(&std::mem::take(&mut drawing)).into_iter().map(Row::from));
            rows.push(Row { indent, text, caption: None });
        }
    }
    rows.extend(drawing::rows(&drawing).into_iter().map(Row::from));
    rows
}

impl<'s> From<drawing::Drawn<'s>> for Row<'s> {
    fn from(drawn: drawing::Drawn<'s>) -> Row<'s> {
        let caption = drawn.caption.filter(|caption| !caption.is_empty());
        Row { indent: drawn.depth, text: drawn.judgement, caption }
    }
}

/// Which rows are premises of which, by their positions.
pub(crate) struct Outline {
    /// The rows that are no premises. The main conclusion is first.
    pub(crate) roots: Vec<usize>,
    pub(crate) premises: Vec<Vec<usize>>,
}

impl Outline {
    /// Premises are indented under their conclusion or, if the conclusion comes last, above it.
    pub(crate) fn of(indents: &[usize]) -> Outline {
        let is_upright = indents.split_last().is_some_and(|(last, rest)| rest.iter().all(|own| own > last));
        let mut order: Vec<usize> = (0..indents.len()).collect();
        if is_upright {
            order.reverse();
        }

        let mut outline = Outline { roots: Vec::new(), premises: vec![Vec::new(); indents.len()] };
        let mut open: Vec<usize> = Vec::new();
        for index in order {
            while open.pop_if(|above| indents[*above] >= indents[index]).is_some() {}
            match open.last() {
                Some(&conclusion) => outline.premises[conclusion].push(index),
                None => outline.roots.push(index),
            }
            open.push(index);
        }
        if is_upright {
            for premises in &mut outline.premises {
                premises.reverse();
            }
        }
        outline
    }
}
