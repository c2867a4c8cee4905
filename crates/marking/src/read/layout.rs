//! The lines of a file, sorted into definitions and the derivation, before any term or state is read.

use rustc_hash::FxHashMap;
use whilst_core::Rule;
use whilst_languages::Language;

use super::form::{cited, forms_of};
use super::line::{Line, grammar_of, join_at_arrows};
use super::prose::drop_prose;
use crate::grammar::definitions::{Definition, state_in_prose};
use crate::grammar::drawing::starts_with_bar;
use crate::grammar::lines::LineKind;
use crate::grammar::rows::{Row, rows};
use crate::grammar::states::is_configuration;
use crate::grammar::text::{Text, plain_name};
use crate::rule_names::all_rules;
use crate::unread::Unread;
use crate::{Fault, FaultKind, Form};

pub(crate) struct Layout<'s> {
    pub(crate) source: Text<'s>,
    pub(crate) definitions: FxHashMap<String, Text<'s>>,
    /// The same in the order of the file, with the names as they are written.
    pub(crate) legend: Vec<Definition<'s>>,
    /// The side conditions that stand on their own.
    pub(crate) claims: Vec<Text<'s>>,
    /// What follows each `given:`, which stands in for the program's definitions if there is no program.
    pub(crate) given: Vec<&'s str>,
    /// The main part of the derivation, which has no name, and then the parts that it refers to.
    pub(super) parts: Vec<(Option<Text<'s>>, Vec<Line<'s>>)>,
    /// Whether the last line is `...`.
    pub(crate) trails_off: bool,
    pub(crate) faults: Vec<Fault>,
    pub(crate) unread: Unread,
}

impl<'s> Layout<'s> {
    /// Fails where nothing in the file could be checked.
    pub(crate) fn of(source: &'s str, language: &Language) -> Result<Layout<'s>, Box<Fault>> {
        let mut layout = Layout {
            source: Text::new(source),
            definitions: FxHashMap::default(),
            legend: Vec::new(),
            claims: Vec::new(),
            given: Vec::new(),
            parts: vec![(None, Vec::new())],
            trails_off: false,
            faults: Vec::new(),
            unread: Unread::default(),
        };
        let is_drawn = source.lines().any(starts_with_bar);
        for row in rows(layout.source, grammar_of(language)) {
            layout.take(row, is_drawn, language);
        }
        layout.unread.lines = drop_prose(&mut layout.parts, &layout.definitions, language);
        layout.define_states_in_prose();
        layout.parts.retain(|(_, lines)| !lines.is_empty());
        layout.parts.iter_mut().for_each(|(_, lines)| *lines = join_at_arrows(std::mem::take(lines)));
        if layout.parts.is_empty() {
            return Err(Box::new(Fault::no_derivation()));
        }
        Ok(layout)
    }

    /// Whether it names any rule of the language.
    pub(crate) fn cites(&self, language: &Language) -> bool {
        let rules: Vec<&Rule> = all_rules(language).collect();
        self.parts.first().is_some_and(|(_, lines)| cited(lines, &rules, &language.notation).next().is_some())
    }

    fn take(&mut self, row: Row<'s>, is_drawn: bool, language: &Language) {
        match grammar_of(language).line(row.text) {
            LineKind::Empty | LineKind::Verdict => {}
            LineKind::Ellipsis => self.trails_off = true,
            LineKind::Given(given) => self.given.push(given.text),
            LineKind::PartName(name) => self.parts.push((Some(name), Vec::new())),
            LineKind::Note(condition) if is_drawn || language.notation.stores => self.claims.push(condition),
            LineKind::Claim => self.claims.push(row.text),
            LineKind::Definitions(all) => self.define(all),
            _ => self.take_formula(row, language),
        }
    }

    fn take_formula(&mut self, row: Row<'s>, language: &Language) {
        let mut text = row.text;
        if let Some((head, tail)) = text.split_once(&[" where "])
            && let Some(all) = grammar_of(language).definitions(tail)
        {
            self.define(all);
            text = head.strip_suffix(&[","]).unwrap_or(head);
        }
        let mut line = Line::of(text, row.indent, row.caption, language);
        if line.has_arrow() {
            self.trails_off = line.segments.pop_if(|last| matches!(last.side.text, "..." | "…")).is_some();
            line.arrows.truncate(line.segments.len() - 1);
        }
        if let Some((_, lines)) = self.parts.last_mut()
            && (line.has_arrow() || !line.starts_with_arrow())
        {
            lines.push(line);
        }
    }

    /// A sentence defines a state only if no line of its own does, since it may as well sum up.
    fn define_states_in_prose(&mut self) {
        for line in std::mem::take(&mut self.unread.lines) {
            match state_in_prose(self.source.at(line)) {
                Some((name, body)) if !self.definitions.contains_key(&plain_name(name.text)) => {
                    self.define(vec![(name, body)])
                }
                _ => self.unread.lines.push(line),
            }
        }
    }

    fn define(&mut self, all: Vec<Definition<'s>>) {
        for &(name, body) in &all {
            if let Some(earlier) = self.definitions.insert(plain_name(name.text), body) {
                let fault =
                    Fault::new(FaultKind::Syntax, name.span(), format!("`{}` is defined twice", name.text));
                self.faults.push(fault.related(earlier.span(), "the first definition"));
            }
        }
        self.legend.extend(all);
    }

    /// Whether its conclusion leaves nothing to run, as a big step does.
    pub(super) fn ends_in_a_state(&self) -> bool {
        let conclusion =
            self.parts.first().and_then(|(_, lines)| lines.iter().min_by_key(|line| line.indent));
        let result = conclusion.and_then(|line| line.segments.last());
        result.is_some_and(|result| !is_configuration(result.side) || result.side.text.contains("skip,"))
    }

    /// The forms that it may have, the likeliest first.
    pub(crate) fn forms(&self, language: &Language) -> Vec<Form> {
        match &self.parts[..] {
            [(_, main)] => forms_of(main, language),
            _ => vec![Form::Tree],
        }
    }
}
