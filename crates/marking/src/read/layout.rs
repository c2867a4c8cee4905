//! The lines of a file, sorted into definitions and the derivation, before any term or state is read.

use rustc_hash::FxHashMap;
use whilst_core::Rule;
use whilst_languages::Language;

use super::definitions::{Definition, definitions, is_claim};
use super::drawing::starts_with_bar;
use super::form::{cited, forms_of};
use super::line::{Line, join_at_arrows, own_arrows};
use super::prose::drop_prose;
use super::rows::rows;
use super::text::{Text, plain_name};
use crate::rule_names::all_rules;
use crate::unread::Unread;
use crate::{Fault, FaultKind, Form};

pub(crate) struct Layout<'s> {
    pub(super) source: Text<'s>,
    pub(super) definitions: FxHashMap<String, Text<'s>>,
    /// The same in the order of the file, with the names as they are written.
    pub(crate) legend: Vec<Definition<'s>>,
    /// The side conditions that stand on their own.
    pub(super) claims: Vec<Text<'s>>,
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
        let (faults, unread) = Default::default();
        let mut layout = Layout {
            source: Text::new(source),
            definitions: FxHashMap::default(),
            legend: Vec::new(),
            claims: Vec::new(),
            given: Vec::new(),
            parts: vec![(None, Vec::new())],
            trails_off: false,
            faults,
            unread,
        };
        let is_drawn = source.lines().any(starts_with_bar);
        for row in rows(layout.source, &own_arrows(language), language.notation.stores) {
            // Where space is short, `whilst derive` puts side conditions in numbered notes.
            match row.text.bracketed('(') {
                Some((number, condition))
                    if is_drawn && number.text.parse::<u32>().is_ok() && !condition.is_judgement(&[]) =>
                {
                    layout.claims.push(condition);
                }
                _ => layout.take(row.indent, row.text, row.caption, language),
            }
        }
        layout.unread.lines = drop_prose(&mut layout.parts, &layout.definitions, language);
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

    /// Takes a line, or a judgement of a drawing with the `caption` of its bar.
    fn take(&mut self, indent: usize, line: Text<'s>, caption: Option<Text<'s>>, language: &Language) {
        let arrows = own_arrows(language);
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
        } else if line.split_at_arrow(&arrows).is_none() && language.notation.stores && is_claim(line) {
            self.claims.push(line);
        } else if !self.take_definitions(line, language) {
            let head =
                line.split_once(&[" where "]).filter(|&(_, tail)| self.take_definitions(tail, language));
            let line = head.map_or(line, |(head, _)| head.strip_suffix(&[","]).unwrap_or(head));
            let mut line = Line::of(line, indent, caption, language);
            if line.has_arrow() {
                self.trails_off =
                    line.segments.pop_if(|last| matches!(last.side.text, "..." | "…")).is_some();
                line.arrows.truncate(line.segments.len() - 1);
            }
            if let Some((_, lines)) =
                self.parts.last_mut().filter(|_| line.has_arrow() || !line.starts_with_arrow())
            {
                lines.push(line);
            }
        }
    }

    /// Takes a line that consists of definitions, and tells whether it is one.
    fn take_definitions(&mut self, line: Text<'s>, language: &Language) -> bool {
        let Some(all) = definitions(line, &own_arrows(language), language.notation.stores) else {
            return false;
        };
        for &(name, body) in &all {
            if let Some(earlier) = self.definitions.insert(plain_name(name.text), body) {
                let fault =
                    Fault::new(FaultKind::Syntax, name.span(), format!("`{}` is defined twice", name.text));
                self.faults.push(fault.related(earlier.span(), "the first definition"));
            }
        }
        self.legend.extend(all);
        true
    }

    /// The forms that it may have, the likeliest first.
    pub(crate) fn forms(&self, language: &Language) -> Vec<Form> {
        match &self.parts[..] {
            [(_, main)] => forms_of(main, language),
            _ => vec![Form::Tree],
        }
    }
}
