//! One line of a derivation: its sides between the arrows, and the names of its rules.

use whilst_core::Span;
use whilst_languages::Language;

use super::parts::{Label, Part};
use crate::grammar::lines::Grammar;
use crate::grammar::remarks::split_at_reason;
use crate::grammar::states::is_state_letter;
use crate::grammar::text::Text;
use crate::rule_names::{all_rules, names};
use crate::usual_names::has_meaning;

/// What stands between two arrows.
#[derive(Clone, Copy)]
pub(super) struct Segment<'s> {
    pub(super) side: Text<'s>,
    pub(super) label: Label<'s>,
}

/// A line of the derivation.
pub(super) struct Line<'s> {
    pub(super) span: Span,
    pub(super) indent: usize,
    /// One more than there are arrows.
    pub(super) segments: Vec<Segment<'s>>,
    pub(super) arrows: Vec<Text<'s>>,
    /// Whether it starts with `=`, and so with another way to write the configuration before it.
    pub(super) restates: bool,
}

impl<'s> Line<'s> {
    /// Reads a line, or a judgement of a drawing with the `caption` of its bar.
    pub(super) fn of(
        text: Text<'s>,
        indent: usize,
        caption: Option<Text<'s>>,
        language: &Language,
    ) -> Line<'s> {
        let own = grammar_of(language).arrows;
        let starts_with_arrow = text.split_at_arrow(&own).is_some_and(|(before, ..)| before.is_empty());
        let restated =
            text.strip_prefix(&["=", "≡"]).filter(|rest| !starts_with_arrow && !rest.text.starts_with('='));
        let (mut segments, mut arrows, mut rest) = (Vec::new(), Vec::new(), restated.unwrap_or(text));
        while let Some((before, arrow, after)) = rest.split_at_arrow(&own) {
            segments.push(segment(before, language));
            arrows.push(arrow);
            rest = after;
        }
        let last = segment(rest, language);
        segments.push(caption.map_or(last, |caption| captioned(last.side, caption)));
        Line { span: text.span(), indent, segments, arrows, restates: restated.is_some() }
    }

    pub(super) fn has_arrow(&self) -> bool {
        !self.arrows.is_empty()
    }

    pub(super) fn starts_with_arrow(&self) -> bool {
        self.segments.first().is_some_and(|first| first.side.is_empty())
    }

    pub(super) fn ends_with_arrow(&self) -> bool {
        self.segments.last().is_some_and(|last| last.side.is_empty())
    }
}

/// Gives an arrow at the end of a line the start of the next line, unless that is a judgement of its own.
pub(super) fn join_at_arrows(lines: Vec<Line<'_>>) -> Vec<Line<'_>> {
    // A name beside a configuration is that of the next step, unless the last configuration has one too.
    let names_follow = lines.last().is_some_and(|last| !last.has_arrow() && last.segments[0].is_named());
    let mut joined: Vec<Line<'_>> = Vec::new();
    for mut line in lines {
        let is_open = !line.starts_with_arrow() && (!line.has_arrow() || line.ends_with_arrow());
        let above = joined.last_mut().filter(|above| above.ends_with_arrow() && is_open);
        if let Some(gap) = above.and_then(|above| above.segments.last_mut()) {
            let first = &mut line.segments[0];
            (gap.side, first.side) = (first.side, first.side.before(0));
            if names_follow && !gap.is_named() {
                std::mem::swap(&mut gap.label, &mut first.label);
            }
            if !line.has_arrow() {
                continue;
            }
        }
        joined.push(line);
    }
    joined
}

impl Segment<'_> {
    fn is_named(&self) -> bool {
        !matches!(self.label.name, Part::Absent)
    }
}

fn label<'s>(name: Text<'s>, remark: Text<'s>) -> Label<'s> {
    Label {
        span: name.span(),
        name: if name.text == "?" { Part::Unknown } else { Part::Known(name.text) },
        remark,
    }
}

/// A formula without its label. That is the `caption` of its bar, if it has one.
pub(crate) fn labelled<'s>(
    text: Text<'s>,
    caption: Option<Text<'s>>,
    language: &Language,
) -> (Text<'s>, Label<'s>) {
    let own = segment(text, language);
    let own = caption.map_or(own, |caption| captioned(own.side, caption));
    (own.side, own.label)
}

/// `[name]`, `(name)` or `name`, and perhaps a remark.
fn captioned<'s>(side: Text<'s>, caption: Text<'s>) -> Segment<'s> {
    let bracketed = caption.bracketed('[').or_else(|| caption.bracketed('('));
    let (name, remark) =
        bracketed.or_else(|| caption.split_once(&[" "])).unwrap_or((caption, caption.before(0)));
    Segment { side, label: label(name, remark) }
}

/// Takes the rule's name off a side: `[name]` before or after it, `(name)` or `by name`. What follows that is a remark.
fn segment<'s>(whole: Text<'s>, language: &Language) -> Segment<'s> {
    let (text, reason) = split_at_reason(whole);
    let stores = language.notation.stores;
    let is_name = |inner: &str| {
        let is_update = inner.contains(['>', '→', '↦', '⟼', '←', '=', '/', ':']);
        !inner.is_empty() && (!is_update || language.notation.rule_names.values().any(|name| name == inner))
    };
    let bracketed = text.outside().find_map(|offset| {
        let (inner, rest) = text.after(offset).bracketed('[').filter(|(inner, _)| is_name(inner.text))?;
        let before = text.before(offset).trim();
        let side = if offset == 0 { rest } else { before.strip_suffix(&[" by"]).unwrap_or(before) };
        Some(Segment {
            side,
            label: label(inner, if offset > 0 && !rest.is_empty() { rest } else { reason }),
        })
    });
    let after_by = || {
        let offset =
            text.outside().filter(|&offset| stores && text.text[offset..].starts_with(" by ")).last()?;
        let name = text.after(offset + " by ".len()).trim();
        (!name.text.contains([',', '>', '⟩', '}', ']', ')'])).then(|| (text.before(offset).trim(), name))
    };
    // A term may end in parentheses too, but a state does not.
    let in_parentheses = || {
        let offset = text.text.rfind(" (")?;
        let (name, _) = text.after(offset + 1).bracketed('(').filter(|(_, rest)| rest.is_empty())?;
        let before = text.before(offset).trim();
        let is_after_state = stores
            && (before.text.ends_with(['>', '⟩', '}', ']'])
                || is_state_letter(before.text)
                || has_meaning(name.text))
            && name.text.starts_with(char::is_alphabetic)
            && is_name(name.text)
            && !name.text.contains(',');
        let is_rule = || {
            name.text.len() < 40 && all_rules(language).any(|rule| names(name.text, rule, &language.notation))
        };
        (is_after_state || is_rule()).then_some((before, name))
    };
    bracketed.unwrap_or_else(|| match after_by().or_else(in_parentheses) {
        Some((side, name)) => Segment { side, label: label(name, reason) },
        None => {
            Segment { side: text, label: Label { span: text.span(), name: Part::Absent, remark: reason } }
        }
    })
}

pub(crate) fn grammar_of(language: &Language) -> Grammar<'_> {
    Grammar::new(&language.notation, language.settings.comments)
}
