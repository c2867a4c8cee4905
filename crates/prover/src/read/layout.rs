//! The lines of a file, sorted into definitions and the derivation, before any term or state is read.

use rustc_hash::FxHashMap;
use whilst_core::{Rule, Span};
use whilst_languages::Language;

use super::drawing::{self, Drawn, starts_with_bar};
use super::form::{citing, form_of};
use super::text::Text;
use super::{Label, Part, plain_name};
use crate::rule_names::names;
use crate::{Fault, FaultKind, Form, Unread};

const TAB_STOP: usize = 4;

/// What stands between two arrows.
#[derive(Clone, Copy)]
pub(super) struct Segment<'s> {
    pub(super) side: Text<'s>,
    pub(super) label: Label<'s>,
    /// Whether something follows the rule's name.
    has_remark: bool,
}

/// A line of the derivation.
pub(super) struct Line<'s> {
    pub(super) span: Span,
    pub(super) indent: usize,
    /// One more than there are arrows.
    pub(super) segments: Vec<Segment<'s>>,
    pub(super) first_arrow: &'s str,
}

pub(crate) struct Layout<'s> {
    pub(super) form: Form,
    pub(super) definitions: FxHashMap<String, Text<'s>>,
    /// What follows each `given:`, which stands in for the program's definitions if there is no program.
    pub(super) given: Vec<&'s str>,
    /// The main part of the derivation, which has no name, and then the parts that it refers to.
    pub(super) parts: Vec<(Option<Text<'s>>, Vec<Line<'s>>)>,
    /// Whether the last line is `...`.
    pub(super) trails_off: bool,
    pub(crate) faults: Vec<Fault>,
    pub(crate) unread: Unread,
}

impl<'s> Layout<'s> {
    /// Fails where nothing in the file could be checked.
    pub(crate) fn of(source: &'s str, language: &Language) -> Result<Layout<'s>, Box<Fault>> {
        let (definitions, faults, unread) = Default::default();
        let mut layout = Layout {
            form: Form::Tree,
            definitions,
            given: Vec::new(),
            parts: vec![(None, Vec::new())],
            trails_off: false,
            faults,
            unread,
        };
        let rows: Vec<Text<'s>> = Text::new(source).lines().map(without_comment).collect();
        let has_bars = |row: usize| rows.get(row).is_some_and(|row| starts_with_bar(row.text));
        let (mut drawing, is_drawn) = (Vec::new(), (0..rows.len()).any(has_bars));
        for (index, &row) in rows.iter().enumerate() {
            let (indent, line) = indented(row);
            let is_beside_bar = has_bars(index.saturating_sub(1)) || has_bars(index + 1);
            // Where space is short, `whilst derive` puts side conditions in numbered notes.
            let is_note = line.bracketed('(').is_some_and(|(number, _)| number.text.parse::<u32>().is_ok());
            if has_bars(index) || (is_beside_bar && definition(line, &[], language.notation.stores).is_none())
            {
                drawing.push(row);
            } else if !(line.is_empty() || (is_drawn && is_note)) {
                layout.take_drawing(&std::mem::take(&mut drawing), language);
                layout.take(indent, line, None, language);
            }
        }
        layout.take_drawing(&drawing, language);
        layout.drop_prose(language.notation.stores);
        layout.parts.retain(|(_, lines)| !lines.is_empty());
        let Some((_, main)) = layout.parts.first() else {
            let fault = Fault::new(FaultKind::Syntax, Span::default(), "there is no derivation in this file");
            return Err(Box::new(
                fault.help("`whilst derive --written` and `whilst trace --written` show the format"),
            ));
        };
        layout.form = if layout.parts.len() > 1 { Form::Tree } else { form_of(main, language) };
        Ok(layout)
    }

    /// Whether it names any rule of the language.
    pub(crate) fn cites(&self, language: &Language) -> bool {
        let rules: Vec<&Rule> = language.dialect.rules(&language.settings).into_all().collect();
        self.parts.first().is_some_and(|(_, lines)| citing(lines, &rules, &language.notation) > 0)
    }

    fn take_drawing(&mut self, rows: &[Text<'s>], language: &Language) {
        for Drawn { depth, judgement, caption } in drawing::judgements(rows) {
            self.take(depth, judgement, caption.filter(|caption| !caption.is_empty()), language);
        }
    }

    /// Takes a line, or a judgement of a drawing with the `caption` of its bar.
    fn take(&mut self, indent: usize, line: Text<'s>, caption: Option<Text<'s>>, language: &Language) {
        let notation = &language.notation;
        let arrows = [&*notation.big_arrow, &*notation.small_arrow];
        let (word, rest) = line.word();
        // The last line of `whilst trace` says how the run ends, which is worked out anew.
        let is_verdict = matches!(word.text, "Stuck" | "Diverges") && rest.text.starts_with(": ");
        if line.is_empty() || line.text == "where" || is_verdict {
            return;
        }
        if matches!(line.text, "..." | "…") || line.text.starts_with("Not finished: ") {
            self.trails_off = true;
        } else if let Some(given) = line.text.strip_prefix("given: ") {
            self.given.push(given);
        } else if !word.is_empty() && rest.text == ":" {
            self.parts.push((Some(word), Vec::new()));
        } else if let Some((name, body)) = definition(line, &arrows, notation.stores) {
            if let Some(earlier) = self.definitions.insert(plain_name(name.text), body) {
                let fault =
                    Fault::new(FaultKind::Syntax, name.span(), format!("`{}` is defined twice", name.text));
                self.faults.push(fault.related(earlier.span(), "the first definition"));
            }
        } else if let Some((_, lines)) = self.parts.last_mut() {
            let (mut segments, mut first_arrow, mut rest) = (Vec::new(), None, line);
            while let Some((before, arrow, after)) = rest.split_at_arrow(&arrows) {
                segments.push(segment(before, language));
                (first_arrow, rest) = (first_arrow.or(Some(arrow)), after);
            }
            let last = segment(rest, language);
            segments.push(caption.map_or(last, |caption| captioned(last.side, caption)));
            self.unread.remarks |= segments.iter().any(|segment| segment.has_remark);
            self.trails_off = segments.pop_if(|last| matches!(last.side.text, "..." | "…")).is_some();
            if segments.len() > 1 || segments.iter().any(|only| !only.side.is_empty()) {
                let line =
                    Line { span: line.span(), indent, segments, first_arrow: first_arrow.unwrap_or("") };
                match lines.last_mut().filter(|above| above.ends_with_arrow() && !line.starts_with_arrow()) {
                    Some(above) => above.go_on_with(line),
                    None => lines.push(line),
                }
            }
        }
    }
}

impl<'s> Line<'s> {
    pub(super) fn starts_with_arrow(&self) -> bool {
        self.segments.first().is_some_and(|first| first.side.is_empty())
    }

    fn ends_with_arrow(&self) -> bool {
        self.segments.last().is_some_and(|last| last.side.is_empty())
    }

    fn go_on_with(&mut self, mut next: Line<'s>) {
        if let (Some(gap), Some(first)) = (self.segments.pop(), next.segments.first_mut())
            && matches!(first.label.name, Part::Absent)
        {
            first.label = gap.label;
        }
        self.segments.append(&mut next.segments);
        self.span = self.span.to(next.span);
    }
}

fn without_comment(line: Text<'_>) -> Text<'_> {
    line.before(["#", "//"].iter().filter_map(|mark| line.text.find(mark)).min().unwrap_or(line.text.len()))
}

fn label(name: Text<'_>) -> Label<'_> {
    Label { span: name.span(), name: if name.text == "?" { Part::Unknown } else { Part::Known(name.text) } }
}

/// `[name]`, `(name)` or `name`, and perhaps a remark.
fn captioned<'s>(side: Text<'s>, caption: Text<'s>) -> Segment<'s> {
    let bracketed = caption.bracketed('[').or_else(|| caption.bracketed('('));
    let (name, remark) =
        bracketed.or_else(|| caption.split_once(&[" "])).unwrap_or((caption, caption.before(0)));
    Segment { side, label: label(name), has_remark: !remark.is_empty() }
}

/// The column at which a line's content starts, after any blanks, a number such as `3.`, and the branches of an outline.
fn indented(line: Text<'_>) -> (usize, Text<'_>) {
    let (mut column, mut previous) = (0, ' ');
    let after_digits = line.text.trim_start().trim_start_matches(|c: char| c.is_ascii_digit());
    let is_numbered = after_digits.len() < line.text.trim_start().len()
        && [". ", ") ", ".\t", ")\t"].iter().any(|mark| after_digits.starts_with(mark));
    let number_end = if is_numbered { line.text.len() - after_digits.len() + 1 } else { 0 };
    for (offset, c) in line.text.char_indices() {
        let is_branch = "│├└|`".contains(c) || ("─-".contains(c) && "├└|`".contains(previous));
        if !c.is_whitespace() && !is_branch && offset >= number_end {
            return (column, line.after(offset).trim());
        }
        (column, previous) = (if c == '\t' { (column / TAB_STOP + 1) * TAB_STOP } else { column + 1 }, c);
    }
    (column, line.before(0))
}

/// `NAME = …`, perhaps after `let` or `where`. A configuration may start so too, but it has a comma.
fn definition<'s>(line: Text<'s>, arrows: &[&str], stores: bool) -> Option<(Text<'s>, Text<'s>)> {
    let (name, rest) = line.strip_prefix(&["let ", "where "]).unwrap_or(line).word();
    let body = rest.strip_prefix(&["=", "≡"]).filter(|_| !rest.text.starts_with("=="))?;
    let is_judgement = line.split_at_arrow(arrows).is_some() || (stores && body.split_once(&[","]).is_some());
    (name.text.starts_with(char::is_alphabetic) && !is_judgement).then_some((name, body))
}

/// Takes the rule's name off a side: `[name]` before or after it, `(name)` or `by name`. What follows that is a remark.
fn segment<'s>(text: Text<'s>, language: &Language) -> Segment<'s> {
    let is_name = |inner: &str| {
        let is_update = inner.contains(['>', '→', '↦', '=', '/', ':']);
        !inner.is_empty() && (!is_update || language.notation.rule_names.values().any(|name| name == inner))
    };
    let bracketed = text.outside().find_map(|offset| {
        let (inner, rest) = text.after(offset).bracketed('[').filter(|(inner, _)| is_name(inner.text))?;
        let before = text.before(offset).trim();
        let side = if offset == 0 { rest } else { before.strip_suffix(&[" by"]).unwrap_or(before) };
        Some(Segment { side, label: label(inner), has_remark: offset > 0 && !rest.is_empty() })
    });
    let after_by = || {
        let offset = text.text.rfind(" by ").filter(|_| language.notation.stores)?;
        let name = text.after(offset + " by ".len()).trim();
        (!name.text.contains([' ', ',', '>', '⟩', '}', ']', ')'])).then(|| (text.before(offset).trim(), name))
    };
    // Only a rule's own name will do here, since a term may end in parentheses too.
    let in_parentheses = || {
        let offset = text.text.rfind(" (").filter(|_| language.notation.stores)?;
        let (name, _) = text.after(offset + 1).bracketed('(').filter(|(_, rest)| rest.is_empty())?;
        let mut rules = language.dialect.rules(&language.settings).into_all();
        let is_rule = name.text.len() < 40 && rules.any(|rule| names(name.text, rule, &language.notation));
        is_rule.then(|| (text.before(offset).trim(), name))
    };
    bracketed.unwrap_or_else(|| match after_by().or_else(in_parentheses) {
        Some((side, name)) => Segment { side, label: label(name), has_remark: false },
        None => {
            Segment { side: text, label: Label { span: text.span(), name: Part::Absent }, has_remark: false }
        }
    })
}
