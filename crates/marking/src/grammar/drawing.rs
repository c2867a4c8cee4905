//! Trees that are drawn as on paper, with premises side by side above a bar.

use std::ops::Range;

use unicode_width::UnicodeWidthChar;

use super::text::Text;

/// This many blanks separate two judgements in a row.
const GAP: &str = "   ";

/// A judgement of a drawing.
pub(super) struct Drawn<'s> {
    /// How many judgements are below it.
    pub(super) depth: usize,
    pub(super) judgement: Text<'s>,
    /// What is written beside its bar.
    pub(super) caption: Option<Text<'s>>,
}

/// A bar with its caption, or a judgement.
struct Piece<'s> {
    columns: Range<usize>,
    text: Text<'s>,
}

pub(crate) const BAR: [char; 3] = ['-', '─', '_'];

pub(crate) fn starts_with_bar(row: &str) -> bool {
    let row = row.trim_start();
    // A variable's name may start with `_` too.
    let after_low_bar = row.strip_prefix("___").map(|rest| rest.trim_start_matches('_'));
    let is_low_bar = after_low_bar.is_some_and(|rest| {
        !rest.starts_with(char::is_alphanumeric)
            && rest.trim_start().chars().next().is_none_or(|c| c.is_alphabetic() || "[(_".contains(c))
    });
    is_low_bar || row.starts_with("---") || row.starts_with("───")
}

fn width(text: &str) -> usize {
    text.chars().map(|c| c.width().unwrap_or(1)).sum()
}

/// The bars of a row, or else its judgements.
fn pieces(row: Text<'_>) -> Vec<Piece<'_>> {
    let (has_bars, mut pieces) = (starts_with_bar(row.text), Vec::new());
    let (mut rest, mut column, mut to_gap) = (row, 0, 0usize);
    let row_end = row.trim().span().end;
    while rest.span().start < row_end && !rest.text.trim_start().is_empty() {
        let blanks = rest.text.len() - rest.text.trim_start().len();
        (column, rest) = (column + width(&rest.text[..blanks]), rest.after(blanks));
        to_gap = to_gap.saturating_sub(blanks);
        let bar = if has_bars { rest.text.len() - rest.text.trim_start_matches(BAR).len() } else { 0 };
        let is_end = |&offset: &usize| match has_bars {
            true => !rest.text[offset + 1..].starts_with(' ') && starts_with_bar(&rest.text[offset + 1..]),
            false => rest.text[offset..].starts_with(GAP),
        };
        // The gap is looked for once, however many judgements stand close together before it.
        if to_gap == 0 {
            to_gap = rest
                .text
                .match_indices(' ')
                .map(|(offset, _)| offset)
                .find(is_end)
                .unwrap_or(rest.text.len());
        }
        let end = if has_bars { to_gap } else { first_judgement_end(rest.before(to_gap)) };
        to_gap -= end;
        let columns = column..column + width(rest.text[..if has_bars { bar } else { end }].trim_end());
        let text = rest.before(end).after(bar).trim();
        pieces.push(Piece { columns, text: text.strip_suffix(&[","]).unwrap_or(text) });
        (column, rest) = (column + width(&rest.text[..end]), rest.after(end));
    }
    pieces
}

/// Premises in angle brackets can be told apart however close they stand: a `<` opens between two arrows.
pub(crate) fn first_judgement_end(text: Text<'_>) -> usize {
    if text.is_triple() {
        return first_triple_end(text);
    }
    let between = text.split_at_arrow(&[]).and_then(|(_, _, after)| after.split_at_arrow(&[]));
    let next = between.and_then(|(between, ..)| {
        let opens = |rest: &str| {
            rest.starts_with(" ⟨")
                || rest.strip_prefix(" <").is_some_and(|rest| !rest.starts_with([' ', '=']))
        };
        between.outside().find(|&offset| opens(&between.text[offset..])).map(|offset| between.after(offset))
    });
    next.map_or(text.text.len(), |next| (next.span().start - text.span().start) as usize)
}

/// A triple ends where one assertion is followed by another that starts a triple.
fn first_triple_end(text: Text<'_>) -> usize {
    let is_between = |&offset: &usize| {
        let before = text.before(offset);
        text.text[offset..].starts_with(['{', '⊢'])
            && before.text.trim_end_matches([' ', ',']).ends_with('}')
            && before.is_triple()
            && text.after(offset).is_triple()
    };
    text.outside().find(is_between).unwrap_or(text.text.len())
}

/// The positions of those `pieces` that share a column with `columns`.
fn overlapping(pieces: &[Piece<'_>], columns: &Range<usize>) -> Range<usize> {
    let first = pieces.partition_point(|piece| piece.columns.end <= columns.start);
    first..pieces.partition_point(|piece| piece.columns.start < columns.end).max(first)
}

/// The judgements in `rows`, each before its premises. One that is above no bar has depth 0.
pub(super) fn rows<'s>(rows: &[Text<'s>]) -> Vec<Drawn<'s>> {
    let all: Vec<Vec<Piece<'s>>> = rows.iter().map(|&row| pieces(row)).collect();
    let has_bars = |row: usize| starts_with_bar(rows[row].text);
    let mut taken: Vec<Vec<bool>> = all.iter().map(|pieces| vec![false; pieces.len()]).collect();
    let rows_upward = (0..rows.len()).rev().filter(|&row| !has_bars(row));
    let mut pending: Vec<(usize, usize, usize)> =
        rows_upward.flat_map(|row| (0..all[row].len()).map(move |index| (row, index, 0))).collect();
    pending.reverse();
    let mut drawn = Vec::new();
    while let Some((row, index, depth)) = pending.pop() {
        if std::mem::replace(&mut taken[row][index], true) {
            continue;
        }
        let judgement = &all[row][index];
        let bars = row.checked_sub(1).filter(|&above| has_bars(above)).map_or(&[][..], |above| &all[above]);
        let bar = bars[overlapping(bars, &judgement.columns)].first();
        drawn.push(Drawn { depth, judgement: judgement.text, caption: bar.map(|bar| bar.text) });
        if let (Some(bar), Some(above)) = (bar, row.checked_sub(2).filter(|&above| !has_bars(above))) {
            pending.extend(
                overlapping(&all[above], &bar.columns).rev().map(|premise| (above, premise, depth + 1)),
            );
        }
    }
    drawn
}
