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

/// Where a cell of an alignment belongs.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Belongs {
    NewLine,
    Formula,
    Remarks,
}

/// The lines that are finished, and the one that is being put together.
#[derive(Default)]
struct Lines {
    finished: Vec<Passage>,
    line: Passage,
    remarks: Remarks,
}

impl Lines {
    fn finish(&mut self) {
        let line = std::mem::take(&mut self.line);
        let remarks = std::mem::take(&mut self.remarks);
        let text = line.view().strip_suffix(&[",", "."]).filter(|rest| !rest.text.ends_with('.'));
        self.finished.push(remarks.after(&line.part(text.unwrap_or(line.view()))));
        self.finished.extend(remarks.definitions);
    }

    /// `previous` is where the cell before it in its row belongs.
    fn place_of(&self, cell: &Passage, previous: Option<Belongs>) -> Belongs {
        let goes_on = cell.view().continues();
        let is_open = is_open(self.line.view());
        match previous {
            _ if self.line.is_blank() => Belongs::Formula,
            None if goes_on || !is_open => Belongs::NewLine,
            Some(_) if !is_open && !goes_on && starts_formula(cell, &self.line) => Belongs::NewLine,
            Some(Belongs::Remarks) => Belongs::Remarks,
            _ if is_open || goes_on => Belongs::Formula,
            _ => Belongs::Remarks,
        }
    }
}

/// The lines of a formula. An empty row gives an empty line.
pub(super) fn lines(pieces: &[&Piece]) -> Vec<Passage> {
    let mut lines = Lines::default();
    for row in pieces.split(|piece| matches!(piece, Piece::Row | Piece::Break)) {
        let mut previous: Option<Belongs> = None;
        for cell in cells(row) {
            let place = lines.place_of(&cell, previous);
            match place {
                Belongs::NewLine => {
                    lines.finish();
                    lines.line = cell;
                }
                Belongs::Formula => lines.line.join(" ", &cell),
                Belongs::Remarks => lines.remarks.add(&cell),
            }
            previous = Some(place);
        }
        let is_empty = previous.is_none() && !row.iter().any(|piece| matches!(piece, Piece::Gap));
        if is_empty && !is_open(lines.line.view()) {
            lines.finish();
            lines.finished.push(Passage::default());
        }
    }
    lines.finish();
    lines.finished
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
