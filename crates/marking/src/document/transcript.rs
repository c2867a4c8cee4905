//! One derivation in the plain format, with the way back to the file that it came from.

use std::borrow::Cow;

use whilst_core::Span;

use super::passage::{Passage, UNKNOWN, unknown_macro};
use crate::grammar::text::Text;
use crate::{Fault, FaultKind};

/// Why something may not be meant as a derivation.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Doubt {
    /// It is one judgement without a bar, as in a question.
    Claim,
    /// It is one judgement within a sentence.
    Mention,
    /// It has no number and no state that is spelt out, as a rule has none.
    Rule,
    /// It looks like a rule too, but some name in it is defined.
    RuleOrNamed,
}

pub(crate) struct Transcript<'s> {
    pub(crate) text: Cow<'s, str>,
    /// The place of each byte. None if the text is the file.
    places: Option<Vec<Span>>,
    /// The trees that stand under steps, each with its offset in this text.
    pub(crate) justifications: Vec<(u32, Transcript<'s>)>,
    pub(crate) doubt: Option<Doubt>,
    /// The macros that are not known. Each stands as a hole.
    unknown: Vec<Fault>,
}

impl<'s> Transcript<'s> {
    pub(crate) fn verbatim(source: &'s str) -> Transcript<'s> {
        Transcript {
            text: Cow::Borrowed(source),
            places: None,
            justifications: Vec::new(),
            doubt: None,
            unknown: Vec::new(),
        }
    }

    pub(super) fn new(passage: &Passage) -> Transcript<'s> {
        let unknown = unknown_macros(passage);
        // The length stays the same, so that offsets do.
        let holed = passage.rewritten(|rest, _| {
            let length = UNKNOWN.len_utf8() + unknown_macro(rest)?.len();
            Some((format!("{:length$}", "?"), length))
        });
        Transcript {
            text: Cow::Owned(holed.text),
            places: Some(holed.places),
            justifications: Vec::new(),
            doubt: None,
            unknown,
        }
    }

    pub(crate) fn has_unknown_macros(&self) -> bool {
        !self.unknown.is_empty()
    }

    /// The same with `=>*` for its first arrow, which is right wherever a claim is true.
    pub(crate) fn with_any_number_of_steps(&self) -> Option<String> {
        let (_, arrow, _) = Text::new(&self.text).split_at_arrow(&[])?;
        let mut text = self.text.to_string();
        text.replace_range(arrow.span().range(), "=>*");
        Some(text)
    }

    /// The place in the file of a part of this text.
    pub(crate) fn place(&self, span: Span) -> Span {
        let Some(places) = &self.places else { return span };
        match places.get(span.range()).filter(|own| !own.is_empty()) {
            Some(own) => {
                own.iter().fold(own[0], |all, one| Span::new(all.start.min(one.start), all.end.max(one.end)))
            }
            None => places
                .get(span.start as usize)
                .or(places.last())
                .map_or(Span::default(), |next| next.before()),
        }
    }

    pub(crate) fn located(&self, mut fault: Fault) -> Fault {
        fault.diagnostic.span = self.place(fault.diagnostic.span);
        fault.diagnostic.related.iter_mut().for_each(|(span, _)| *span = self.place(*span));
        fault
    }

    /// The faults at their places in the file. An unknown macro accounts for whatever cannot be read.
    pub(crate) fn all_located(&self, faults: Vec<Fault>) -> Vec<Fault> {
        let is_own = |fault: &Fault| {
            self.unknown.is_empty() || !matches!(fault.kind, FaultKind::Syntax | FaultKind::Hole)
        };
        faults
            .into_iter()
            .filter(is_own)
            .map(|fault| self.located(fault))
            .chain(self.unknown.iter().cloned())
            .collect()
    }
}

/// A fault for the first use of each.
pub(super) fn unknown_macros(passage: &Passage) -> Vec<Fault> {
    let (mut named, mut faults) = (std::collections::BTreeSet::new(), Vec::new());
    for (offset, _) in passage.text.match_indices(UNKNOWN) {
        let Some(name) = unknown_macro(&passage.text[offset..]).filter(|name| named.insert(*name)) else {
            continue;
        };
        let fault = Fault::new(
            FaultKind::Syntax,
            passage.places[offset],
            format!("the macro `\\{name}` is not known"),
        );
        faults.push(
            fault.help("define it with `\\newcommand`, in this file or in one of its folder that it inputs"),
        );
    }
    faults
}
