//! The trees of a document: which formula is a premise, a side condition or a label, and which tree is part of another.

mod parts;

use super::passage::Passage;
use super::pieces::{Piece, flattened, unwrapped};
use super::rows::{Remarks, is_open};
use crate::grammar::drawing::first_judgement_end;
use crate::grammar::text::{is_word_character, plain_name};

struct Inference {
    conclusion: Passage,
    remarks: Remarks,
    premises: Vec<usize>,
    /// False for a judgement or a name that only stands above a bar.
    has_bar: bool,
    /// Whether it has been made part of another tree.
    is_joined: bool,
}

/// An inference just as it is set on the page.
pub(super) struct Drawn {
    pub(super) above: Vec<Piece>,
    pub(super) conclusion: Passage,
    pub(super) label: Passage,
}

#[derive(Default)]
pub(super) struct Forest {
    inferences: Vec<Inference>,
    /// In a document of rules, the inferences are kept here, and nothing is made of their parts.
    pub(super) drawn: Option<Vec<Drawn>>,
    /// What bussproofs or ebproof has been given and has not yet drawn a bar under.
    stack: Vec<Vec<Piece>>,
}

pub(super) fn has_arrow(text: &Passage) -> bool {
    text.view().split_at_arrow(&[]).is_some()
}

pub(super) fn is_judgement(text: &Passage) -> bool {
    text.view().is_judgement(&[])
}

/// Whether the `second` of two rows is the rest of the `first`.
fn goes_on(first: &Passage, second: &Passage) -> bool {
    is_open(first.view()) || second.view().continues()
}

/// The name, if a text is `T1`, `D_2` or the like.
fn tree_name(text: &str) -> Option<String> {
    let name = text.trim_matches([' ', '(', ')', '…']);
    let is_short = name.chars().filter(|c| c.is_alphabetic()).count() == 1;
    (is_short && name.starts_with(char::is_alphabetic) && name.chars().all(is_word_character))
        .then(|| plain_name(name))
}

impl Forest {
    pub(super) fn push(&mut self, leaf: Vec<Piece>) {
        self.stack.push(leaf);
    }

    /// Draws a bar under the top `count` of the stack.
    pub(super) fn conclude(&mut self, count: usize, conclusion: Passage, label: &Passage) {
        let above = self.pop(count);
        let tree = self.infer(&above, conclusion, label);
        self.stack.push(vec![Piece::Tree(tree)]);
    }

    fn pop(&mut self, count: usize) -> Vec<Piece> {
        self.stack.split_off(self.stack.len().saturating_sub(count)).join(&Piece::Gap)
    }

    /// Puts a formula under the top `count` of the stack with no bar between them, which is no inference.
    pub(super) fn put_below(&mut self, count: usize, formula: Passage) {
        let mut above = self.pop(count);
        let text = flattened(&above);
        match above[..] {
            // A long conclusion goes on in a second row.
            [Piece::Tree(tree)]
                if self.drawn.is_none() && goes_on(&self.inferences[tree].conclusion, &formula) =>
            {
                self.inferences[tree].conclusion.join(" ", &formula)
            }
            // A name stands for the proof of what is under it.
            _ if tree_name(&text.text).is_some() => {
                above = vec![Piece::Tree(self.infer(&above, formula, &Passage::default()))]
            }
            _ if !text.is_blank() && goes_on(&text, &formula) => above.push(Piece::Text(formula)),
            _ => above.extend([Piece::Gap, Piece::Text(formula)]),
        }
        self.stack.push(above);
    }

    /// Puts dots under the top of the stack. They stand for the part with this `name`, or for steps that are left out.
    pub(super) fn conclude_after_dots(&mut self, name: Passage, conclusion: Passage) {
        let mut above = self.pop(1);
        if tree_name(&name.text).is_some() {
            above = vec![Piece::Text(name)];
        } else if above.iter().any(|piece| matches!(piece, Piece::Tree(_)))
            || is_judgement(&flattened(&above))
        {
            let mut hole = Passage::default();
            hole.push("?", conclusion.start());
            above = vec![Piece::Text(hole)];
        }
        self.stack.push(above);
        self.conclude(1, conclusion, &Passage::default());
    }

    pub(super) fn unstack(&mut self) -> Vec<Piece> {
        self.set_aside().join(&Piece::Gap)
    }

    pub(super) fn set_aside(&mut self) -> Vec<Vec<Piece>> {
        std::mem::take(&mut self.stack)
    }

    pub(super) fn restore(&mut self, stack: Vec<Vec<Piece>>) {
        self.stack = stack;
    }

    fn add(&mut self, conclusion: Passage, has_bar: bool) -> usize {
        self.inferences.push(Inference {
            conclusion,
            remarks: Remarks::default(),
            premises: Vec::new(),
            has_bar,
            is_joined: false,
        });
        self.inferences.len() - 1
    }

    /// Adds the inference of a conclusion from what stands `above` its bar.
    pub(super) fn infer(&mut self, above: &[Piece], conclusion: Passage, label: &Passage) -> usize {
        if let Some(drawn) = &mut self.drawn {
            drawn.push(Drawn { above: above.to_vec(), conclusion, label: label.clone() });
            return drawn.len() - 1;
        }
        let (mut remarks, mut premises) = (Remarks::default(), Vec::new());
        remarks.add(label);
        for item in self.labelled(&unwrapped(above)) {
            match item {
                Ok(tree) if self.inferences[tree].is_condition() => {
                    remarks.add(&self.inferences[tree].conclusion)
                }
                Ok(tree) => premises.push(tree),
                Err(text) if text.view().text == "?" || tree_name(&text.text).is_some() => {
                    premises.push(self.add(text, false))
                }
                Err(text) if is_judgement(&text) => {
                    let mut rest = text.view();
                    while !rest.is_empty() {
                        let end = first_judgement_end(rest);
                        let own = rest.before(end).trim();
                        premises.push(self.add(text.part(own.strip_suffix(&[","]).unwrap_or(own)), false));
                        rest = rest.after(end).trim();
                    }
                }
                Err(text) => remarks.add(&text),
            }
        }
        let id = self.add(conclusion, true);
        (self.inferences[id].remarks, self.inferences[id].premises) = (remarks, premises);
        id
    }

    /// The same formula, without the labels that belong to its trees.
    pub(super) fn with_labels_attached(&mut self, pieces: Vec<Piece>) -> Vec<Piece> {
        let flat = unwrapped(&pieces);
        if self.drawn.is_some() || !flat.iter().any(|piece| matches!(piece, Piece::Tree(_))) {
            return pieces;
        }
        self.labelled(&flat)
            .into_iter()
            .flat_map(|item| [item.map_or_else(Piece::Text, Piece::Tree), Piece::Gap])
            .collect()
    }

    /// The trees in a row, and the formulas between them. A label beside a tree is given to that tree.
    pub(super) fn labelled(&mut self, pieces: &[&Piece]) -> Vec<Result<usize, Passage>> {
        let mut items: Vec<Result<usize, Passage>> = vec![Err(Passage::default())];
        for piece in pieces {
            match (piece, items.last_mut()) {
                (Piece::Text(text) | Piece::Listing(text), Some(Err(last))) => last.append(text),
                (Piece::Tree(tree), _) => items.extend([Ok(*tree), Err(Passage::default())]),
                _ => items.push(Err(Passage::default())),
            }
        }
        items.retain(|item| !matches!(item, Err(text) if text.text.trim_matches([' ', ',', '.']).is_empty()));
        let is_label = |item: &Result<usize, Passage>| matches!(item, Err(text) if Remarks::is_label(text) && tree_name(&text.text).is_none());
        let come_first = items.first().is_some_and(is_label);
        let mut kept: Vec<Result<usize, Passage>> = Vec::new();
        for (index, item) in items.iter().enumerate() {
            let [before, after] = [index.wrapping_sub(1), index + 1]
                .map(|beside| items.get(beside).and_then(|item| item.as_ref().ok().copied()));
            match (item, if come_first { after.or(before) } else { before.or(after) }) {
                (Err(label), Some(tree)) if is_label(item) => self.inferences[tree].remarks.add(label),
                _ => kept.push(item.clone()),
            }
        }
        kept
    }
}

impl Inference {
    /// bussproofs may draw a bar over a side condition too.
    fn is_condition(&self) -> bool {
        !is_judgement(&self.conclusion) && self.premises.is_empty() && self.conclusion.text != "?"
    }
}
