//! Telling formulas from prose on a typeset page, and finding the definitions that prose has.

use whilst_core::Limit;

use super::passage::Passage;
use super::pieces::{Piece, flattened, unwrapped};
use super::rows;
use super::sorter::Sorter;
use super::trees::Forest;
use crate::grammar::definitions::{definitions, is_claim};
use crate::grammar::margin::Margin;
use crate::grammar::text::Text;

/// The words with which prose gives a name its meaning, as in "let W be …".
const DEFINING: &[&str] =
    &["be", "is", "denote", "denotes", "for", "abbreviate", "abbreviates", "abbreviation"];

pub(super) fn sort(pieces: &[Piece], forest: &mut Forest, sorter: &mut Sorter<'_>) -> Result<(), Limit> {
    let mut reader = Paragraphs { forest, sorter, line: Vec::new(), formulas: Vec::new() };
    for piece in pieces {
        reader.piece(piece)?;
    }
    reader.piece(&Piece::Break)
}

struct Paragraphs<'a, 'l> {
    forest: &'a mut Forest,
    sorter: &'a mut Sorter<'l>,
    /// The line that is being read.
    line: Vec<Piece>,
    /// The lines before it that are nothing but formulas.
    formulas: Vec<Piece>,
}

impl Paragraphs<'_, '_> {
    fn piece(&mut self, piece: &Piece) -> Result<(), Limit> {
        match piece {
            Piece::Listing(listing) => {
                for line in Text::new(&listing.text).lines() {
                    self.line.push(Piece::Listing(
                        listing.part(line.before(line.text.trim_end_matches(['\r', '\n']).len())),
                    ));
                    if line.text.ends_with('\n') {
                        self.end_line()?;
                    }
                }
            }
            Piece::Row => self.end_line()?,
            Piece::Break | Piece::Heading | Piece::Display(_) => {
                self.end_line()?;
                self.end_formulas()?;
                self.sorter.blank();
                match piece {
                    Piece::Display(inner) => self.formula(inner)?,
                    Piece::Heading => self.sorter.heading(),
                    _ => {}
                }
                self.sorter.blank();
            }
            _ => self.line.push(piece.clone()),
        }
        Ok(())
    }

    fn end_line(&mut self) -> Result<(), Limit> {
        let mut line = std::mem::take(&mut self.line);
        let whole = flattened(&line);
        if line.iter().all(|piece| matches!(piece, Piece::Listing(_))) && !line.is_empty() {
            self.end_formulas()?;
            self.sorter.line(whole);
            return Ok(());
        }
        // The number of an item is no part of its formula.
        if let Some(Piece::Listing(first) | Piece::Text(first)) = line.first_mut() {
            *first = first.part(Margin::of(&[]).strip(Text::new(&first.text)).1);
        }
        let (text, has_tree) =
            (flattened(&line), unwrapped(&line).iter().any(|piece| matches!(piece, Piece::Tree(_))));
        let has_words = |piece: &Piece| matches!(piece, Piece::Text(text) | Piece::Listing(text) if text.text.split(|c: char| !c.is_alphabetic()).any(|word| word.chars().count() > 1));
        let starts_so = text.view().continues() || text.view().text.starts_with(['⟨', '<']);
        if text.is_blank() && !has_tree {
            return Ok(());
        }
        let words = line.iter().filter(|piece| has_words(piece)).count();
        let has_math = line.iter().any(|piece| matches!(piece, Piece::Inline(_)));
        if words == 0
            || (starts_so && words == 1)
            || (!has_math && (has_tree || self.sorter.is_formula(text.view())))
        {
            // Words after a formula are a remark on it.
            let remark = line.iter().position(has_words).filter(|_| has_math);
            line.splice(remark.unwrap_or(0)..remark.unwrap_or(0), remark.map(|_| Piece::Gap));
            self.formulas.extend(line.into_iter().chain([Piece::Row]));
            return Ok(());
        }
        self.end_formulas()?;
        self.prose(&line)
    }

    fn end_formulas(&mut self) -> Result<(), Limit> {
        let mut formulas = std::mem::take(&mut self.formulas);
        formulas.pop().map_or(Ok(()), |_| self.formula(&formulas))
    }

    fn formula(&mut self, pieces: &[Piece]) -> Result<(), Limit> {
        let pieces = spaced(pieces);
        let pieces: Vec<&Piece> = unwrapped(&pieces);
        if !pieces.iter().any(|piece| matches!(piece, Piece::Tree(_))) {
            rows::lines(&pieces).into_iter().for_each(|line| self.sorter.formula(line));
            return Ok(());
        }
        for item in self.forest.labelled(&pieces) {
            match item {
                Ok(tree) => {
                    let Some((outline, definitions)) = self.forest.outline(tree)? else { continue };
                    self.sorter.tree(outline);
                    definitions.into_iter().for_each(|line| self.sorter.formula(line));
                }
                Err(text) if text.view().text.ends_with(['=', ':', '≡']) => {}
                Err(text) => self.sorter.formula(text),
            }
        }
        Ok(())
    }

    /// Of the formulas in a sentence, only definitions, trees and sequences of several steps are read.
    fn prose(&mut self, line: &[Piece]) -> Result<(), Limit> {
        let is_math = |piece: &Piece| match piece {
            Piece::Text(text) | Piece::Listing(text) => text.is_blank(),
            _ => true,
        };
        for run in line.chunk_by(|a, b| is_math(a) == is_math(b)) {
            let text = flattened(run).trimmed();
            let view = text.view();
            let view = view.strip_suffix(&[".", ","]).unwrap_or(view);
            if !is_math(&run[0]) {
                let words: Vec<&str> = view.text.split(|c: char| !c.is_alphabetic()).collect();
                self.sorter.prose(&text, words.iter().any(|word| DEFINING.contains(word)));
            } else if view.word().1.is_empty() && !view.is_empty() {
                self.sorter.mention(text.part(view));
            } else if unwrapped(run).iter().any(|piece| matches!(piece, Piece::Tree(_)))
                || view.split_at_arrow(&[]).is_some_and(|(before, _, after)| {
                    (before.is_empty() && self.sorter.is_result(after)) || after.split_at_arrow(&[]).is_some()
                })
                || is_claim(view)
                || self.sorter.awaits_meaning()
                || definitions(view, &[], true).is_some_and(|all| {
                    all.iter().all(|&(name, body)| self.sorter.is_worth_a_name(name, body))
                })
            {
                self.formula(run)?;
            } else {
                self.sorter.claim(&text);
            }
        }
        Ok(())
    }
}

/// The pieces with a blank on each side of any mathematics among them, since that ends a word.
fn spaced(pieces: &[Piece]) -> Vec<Piece> {
    let mut blank = Passage::default();
    let mut all = Vec::new();
    for piece in pieces {
        if let Piece::Inline(inner) = piece {
            blank.truncate(0);
            blank.push(" ", flattened(inner).start().before());
            all.push(Piece::Text(blank.clone()));
        }
        all.push(piece.clone());
    }
    all
}
