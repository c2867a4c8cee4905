//! The rows of an alignment as lines: what is a step, what goes on from the row before, and what is a remark.

use super::passage::{Passage, UNKNOWN, unknown_macro};
use super::pieces::Piece;
use crate::grammar::definitions::{LEADS, definitions};
use crate::grammar::states::Shape;
use crate::grammar::text::Text;

/// What is written beside a step or an inference.
#[derive(Clone, Default)]
pub(super) struct Remarks {
    name: Passage,
    conditions: Passage,
    pub(super) definitions: Vec<Passage>,
}

impl Remarks {
    /// Whether a text beside a tree belongs to that tree, and is no premise of the one below.
    pub(super) fn is_label(text: &Passage) -> bool {
        let text = text.view();
        let is_led = text.after_words(&["if", "since", "because", "by"]).text != text.text;
        let is_name = !text.text.contains(['=', '<', '>', '≤', '≥', '≠', '?', '…', '≡'])
            || text.bracketed('[').is_some();
        !text.is_judgement(&[]) && (is_led || is_name) && !text.text.ends_with(':')
    }

    pub(super) fn add(&mut self, remark: &Passage) {
        // A macro that is not known is most likely a font here.
        let remark = remark
            .rewritten(|rest, _| Some((String::new(), UNKNOWN.len_utf8() + unknown_macro(rest)?.len())));
        let whole = remark.view();
        let whole = whole.strip_prefix(&[","]).unwrap_or(whole);
        let bracketed = whole.bracketed('[').or_else(|| whole.bracketed('('));
        let (first, rest) = bracketed
            .filter(|(_, rest)| !rest.text.starts_with(['=', '<', '>', '+', '*', '-']))
            .unwrap_or((whole, whole.before(0)));
        let (first, reason) =
            first.split_once(&[" since ", " because ", " where ", ": "]).unwrap_or((first, first.before(0)));
        for part in [first, reason, rest]
            .into_iter()
            .filter(|part| !part.text.trim_matches(['…', '.', ' ']).is_empty())
        {
            let is_state = |body: Text<'_>| {
                body.text.contains(":=")
                    || body.text.ends_with([']', '}'])
                    || matches!(Shape::of(body), Shape::State)
            };
            let is_definition =
                definitions(part, &[], true).is_some_and(|all| all.iter().all(|&(_, body)| is_state(body)));
            if is_definition {
                self.definitions.push(remark.part(part));
            } else if part.split_at_arrow(&[]).is_some()
                || part.unbalanced().is_some()
                || part.text.starts_with(['/', '#'])
            {
                continue;
            } else if part.text.contains(['=', '<', '>', '≤', '≥', '≠', '⟦']) {
                self.conditions.join(", ", &remark.part(part.after_words(LEADS)));
            } else if self.name.is_blank() {
                let name = part.after_words(&["by", "using", "the", "rule", "from"]);
                self.name = remark.part(name).without(|c| "[]()>→↦←/:#".contains(c)).trimmed();
            }
        }
    }

    /// A line of the plain format.
    pub(super) fn after(&self, formula: &Passage) -> Passage {
        let mut line = formula.trimmed();
        if !self.name.is_blank() {
            line.join("  [", &self.name);
            line.add("]");
        }
        line.join(" since ", &self.conditions);
        line
    }
}

/// The lines of a formula. An empty row gives an empty line.
pub(super) fn lines(pieces: &[&Piece]) -> Vec<Passage> {
    let (mut lines, mut line, mut remarks) = (Vec::new(), Passage::default(), Remarks::default());
    let mut finish = |line: &mut Passage, remarks: &mut Remarks| {
        let (line, remarks) = (std::mem::take(line), std::mem::take(remarks));
        let text = line.view();
        let text = text.strip_suffix(&[",", "."]).filter(|rest| !rest.text.ends_with('.')).unwrap_or(text);
        lines.push(remarks.after(&line.part(text)));
        lines.extend(remarks.definitions);
    };
    for row in pieces.split(|piece| matches!(piece, Piece::Row | Piece::Break)) {
        let (mut is_first, mut in_remarks) = (true, false);
        for cell in cells(row) {
            let goes_on = cell.view().continues();
            let is_open = is_open(line.view());
            let starts_line = if is_first {
                goes_on || !is_open
            } else {
                !is_open && !goes_on && starts_formula(&cell, &line)
            };
            if starts_line && !line.is_blank() {
                finish(&mut line, &mut remarks);
            }
            in_remarks = !starts_line && !line.is_blank() && (in_remarks || !(is_open || goes_on));
            if in_remarks {
                remarks.add(&cell)
            } else {
                line.join(" ", &cell)
            }
            is_first = false;
        }
        if is_first && row.iter().all(|piece| !matches!(piece, Piece::Gap)) && !is_open(line.view()) {
            (0..2).for_each(|_| finish(&mut line, &mut remarks));
        }
    }
    finish(&mut line, &mut remarks);
    lines
}

pub(super) fn cells(row: &[&Piece]) -> Vec<Passage> {
    let text = |cell: &[&Piece]| {
        let mut all = Passage::default();
        for piece in cell {
            if let Piece::Text(text) | Piece::Listing(text) = piece {
                all.append(text);
            }
        }
        all.trimmed()
    };
    row.split(|piece| matches!(piece, Piece::Gap)).map(text).filter(|cell| !cell.is_blank()).collect()
}

/// Whether more must follow: a bracket is open, or it ends with an arrow or a separator.
pub(super) fn is_open(line: Text<'_>) -> bool {
    /// A longer line has lost a bracket, and must not swallow all that follows.
    const LONGEST: usize = 2_000;
    let has_open_bracket =
        line.text.matches(['⟨', '(', '[', '{']).count() > line.text.matches(['⟩', ')', ']', '}']).count();
    let is_lead = line.after_words(LEADS).is_empty();
    let ends_open = line.text.ends_with(['=', '≡', ';'])
        || (line.text.ends_with(',') && !line.text.contains('='))
        || ends_with_arrow(line);
    !line.is_empty() && line.text.len() < LONGEST && (has_open_bracket || ends_open || is_lead)
}

pub(super) fn ends_with_arrow(mut text: Text<'_>) -> bool {
    while let Some((_, _, after)) = text.split_at_arrow(&[]) {
        if after.is_empty()
            || after.bracketed('[').is_some_and(|(name, rest)| {
                rest.is_empty() && !name.is_empty() && !name.text.contains(['↦', '→', '>', '=', '/'])
            })
        {
            return true;
        }
        text = after;
    }
    false
}

/// Whether a cell is a formula of its own, and no remark on the `line` before it.
fn starts_formula(cell: &Passage, line: &Passage) -> bool {
    let has_arrow = line.view().split_at_arrow(&[]).is_some();
    !has_arrow
        && (cell.text.starts_with('⟨')
            || definitions(line.view(), &[], true).is_some()
            || line.text.ends_with([':', ')']))
}
