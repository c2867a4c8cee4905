//! The lines of a file, sorted into definitions and the derivation, before any term or state is read.

use rustc_hash::FxHashMap;
use whilst_core::{Notation, Rule, Span, ascii};
use whilst_languages::Language;

use super::drawing::{self, Drawn, starts_with_bar};
use super::text::Text;
use super::{Label, Part, plain_name};
use crate::rule_names::names;
use crate::{Fault, FaultKind, Form};

const TAB_STOP: usize = 4;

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
    first_arrow: &'s str,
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
}

impl<'s> Layout<'s> {
    /// Fails where nothing in the file could be checked.
    pub(crate) fn of(source: &'s str, language: &Language) -> Result<Layout<'s>, Box<Fault>> {
        let (definitions, faults) = Default::default();
        let mut layout = Layout {
            form: Form::Tree,
            definitions,
            given: Vec::new(),
            parts: vec![(None, Vec::new())],
            trails_off: false,
            faults,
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
        layout.parts.retain(|(name, lines)| name.is_some() || !lines.is_empty());
        let Some((_, main)) = layout.parts.first().filter(|(_, lines)| !lines.is_empty()) else {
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
            segments.push(Segment { label: caption.map_or(last.label, label_in_caption), ..last });
            self.trails_off = segments.pop_if(|last| matches!(last.side.text, "..." | "…")).is_some();
            if segments.len() > 1 || segments.iter().any(|only| !only.side.is_empty()) {
                lines.push(Line {
                    span: line.span(),
                    indent,
                    segments,
                    first_arrow: first_arrow.unwrap_or(""),
                });
            }
        }
    }
}

fn without_comment(line: Text<'_>) -> Text<'_> {
    line.before(["#", "//"].iter().filter_map(|mark| line.text.find(mark)).min().unwrap_or(line.text.len()))
}

fn label(name: Text<'_>) -> Label<'_> {
    Label { span: name.span(), name: if name.text == "?" { Part::Unknown } else { Part::Known(name.text) } }
}

/// `[name]`, `(name)` or `name`, and perhaps a remark.
fn label_in_caption(caption: Text<'_>) -> Label<'_> {
    let bracketed = caption.bracketed('[').or_else(|| caption.bracketed('('));
    label(bracketed.or_else(|| caption.split_once(&[" "])).map_or(caption, |(name, _)| name))
}

/// The column at which a line's content starts, after any blanks and the branches of an outline.
fn indented(line: Text<'_>) -> (usize, Text<'_>) {
    let (mut column, mut previous) = (0, ' ');
    for (offset, c) in line.text.char_indices() {
        let is_branch = "│├└|`".contains(c) || ("─-".contains(c) && "├└|`".contains(previous));
        if !c.is_whitespace() && !is_branch {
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

/// Takes the rule's name off a side: `[name]` before or after it, or `by name`. What follows that is a remark.
fn segment<'s>(text: Text<'s>, language: &Language) -> Segment<'s> {
    let is_name = |inner: &str| {
        let is_update = inner.contains(['>', '→', '↦', '=', '/', ':']);
        !inner.is_empty() && (!is_update || language.notation.rule_names.values().any(|name| name == inner))
    };
    let bracketed = text.outside().find_map(|offset| {
        let (inner, rest) = text.after(offset).bracketed('[').filter(|(inner, _)| is_name(inner.text))?;
        let before = text.before(offset).trim();
        Some((if offset == 0 { rest } else { before.strip_suffix(&[" by"]).unwrap_or(before) }, inner))
    });
    let after_by = || {
        let offset = text.text.rfind(" by ").filter(|_| language.notation.stores)?;
        let name = text.after(offset + " by ".len()).trim();
        (!name.text.contains([' ', ',', '>', '⟩', '}', ']', ')'])).then(|| (text.before(offset).trim(), name))
    };
    match bracketed.or_else(after_by) {
        Some((side, name)) => Segment { side, label: label(name) },
        None => Segment { side: text, label: Label { span: text.span(), name: Part::Absent } },
    }
}

/// How many of the first lines name one of `rules`.
fn citing(lines: &[Line<'_>], rules: &[&Rule], notation: &Notation) -> usize {
    let labels = lines.iter().flat_map(|line| &line.segments).take(100).map(|segment| segment.label.name);
    let is_among = |name: &str| rules.iter().any(|rule| names(name, rule, notation));
    labels.filter(|name| matches!(name, Part::Known(name) if is_among(name))).count()
}

/// People use any arrow for either relation, so the layout decides, then the rule names, and only then the arrow.
fn form_of(lines: &[Line<'_>], language: &Language) -> Form {
    let is_judgement = |line: &&Line<'_>| line.segments.len() == 2 && !line.segments[0].side.is_empty();
    let goes_on = |line: &&Line<'_>| line.segments.len() > 2 || line.segments[0].side.is_empty();
    if lines.iter().filter(goes_on).count() >= lines.iter().filter(is_judgement).count() {
        return Form::Steps;
    }
    let (rules, notation) = (language.dialect.rules(&language.settings), &language.notation);
    let citing = |rules: &[&Rule]| citing(lines, rules, notation);
    let arrow = lines[0].first_arrow;
    let is_spelling_of = |own: &str| arrow == own || arrow == ascii(own);
    let is_small = match citing(&rules.small_step).cmp(&citing(&rules.big_step)) {
        std::cmp::Ordering::Equal => {
            is_spelling_of(&notation.small_arrow) && !is_spelling_of(&notation.big_arrow)
        }
        order => order.is_gt(),
    };
    match (
        is_small,
        lines.iter().all(|line| line.indent == lines[0].indent) || lines.iter().any(|line| goes_on(&line)),
    ) {
        (false, _) => Form::Tree,
        (true, true) => Form::Steps,
        (true, false) => Form::StepTree,
    }
}
