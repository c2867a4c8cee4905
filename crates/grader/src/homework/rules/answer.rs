//! From the text of a student's file to rules that run.

use std::collections::BTreeSet;

use whilst_core::{Monitor, Span};
use whilst_marking::{Files, RuleSheet, SheetLine, rule_sheets};
use whilst_render::Source;
use whilst_rules::Faults;

use super::names::with_fresh_names;
use crate::assignment::rules::RulesHomework;
use crate::assignment::rules::runner::Runner;
use crate::homework::view::line_of;
use crate::running::log::clipped;

/// No homework has more rules, and each one makes every search longer.
const MOST_RULES: usize = 200;

/// Why a file gives no rules.
pub(super) enum Unread {
    /// Nothing in it looks like one.
    NoRules,
    Fault(String),
}

/// The rules of one file.
pub(super) struct Answer {
    /// The text of a file of rules, for each way in which the file can be read. The likeliest is first.
    pub(super) readings: Vec<String>,
    /// The likeliest reading together with the rules that stand within sentences, if there are any.
    pub(super) with_prose: Option<String>,
    /// The line of the first rule that stands within a sentence.
    pub(super) rule_in_prose: Option<usize>,
    /// The line of the first prose that may say when a rule applies.
    pub(super) condition_in_prose: Option<usize>,
}

impl Answer {
    pub(super) fn read(
        homework: &RulesHomework,
        source: Source<'_>,
        files: &Files<'_>,
        monitor: &Monitor,
    ) -> Result<Answer, Unread> {
        let mut answer =
            Answer { readings: Vec::new(), with_prose: None, rule_in_prose: None, condition_in_prose: None };
        if has_rules(homework, source.text) {
            answer.readings.push(source.text.to_owned());
            return Ok(answer);
        }

        let sheets = rule_sheets(source.text, files, monitor)
            .map_err(|_| Unread::Fault("it is too long, or its macros expand without end".to_owned()))?;
        for sheet in &sheets {
            let text = text_of(&sheet.lines);
            if has_rules(homework, &text) {
                answer.readings.push(text);
            }
        }
        let Some(sheet) = sheets.first() else { return Err(Unread::NoRules) };
        if answer.readings.is_empty()
            && let Some(fault) = fault_in(homework, sheet, source)
        {
            return Err(Unread::Fault(fault));
        }

        answer.add_prose(homework, sheet, source);
        if answer.readings.is_empty() && answer.with_prose.is_none() {
            return Err(Unread::NoRules);
        }
        Ok(answer)
    }

    fn add_prose(&mut self, homework: &RulesHomework, sheet: &RuleSheet, source: Source<'_>) {
        self.condition_in_prose = sheet.conditions_in_prose.first().map(|line| line_of(line.place, source));
        for line in sheet.judgements_in_prose.iter().take(MOST_RULES) {
            if has_rules(homework, &line.text) {
                let first_reading = self.readings.first().cloned().unwrap_or_default();
                *self.with_prose.get_or_insert(first_reading) += &format!("\n\n{}\n", line.text);
                self.rule_in_prose.get_or_insert(line_of(line.place, source));
            }
        }
    }
}

fn text_of(lines: &[SheetLine]) -> String {
    lines.iter().map(|line| format!("{}\n", line.text)).collect()
}

/// The rules as they are written, but that no two have one name.
fn as_written(homework: &RulesHomework, text: &str) -> Result<Runner, Faults> {
    homework.declarations.with(with_fresh_names(text, &BTreeSet::new()))
}

fn has_rules(homework: &RulesHomework, text: &str) -> bool {
    as_written(homework, text).is_ok_and(|runner| (1..=MOST_RULES).contains(&runner.last_rules().count()))
}

/// Why the sheet cannot be run, with the line of the student's own file. None if it only has no rules.
fn fault_in(homework: &RulesHomework, sheet: &RuleSheet, source: Source<'_>) -> Option<String> {
    if let Some(SheetLine { text: name, place }) = &sheet.unknown_macro {
        return Some(format!("on line {}, the macro `\\{name}` is not defined", line_of(*place, source)));
    }
    let faults = match as_written(homework, &text_of(&sheet.lines)) {
        Ok(runner) if runner.last_rules().count() > MOST_RULES => {
            return Some(format!("it has over {MOST_RULES} rules"));
        }
        Ok(_) => return None,
        Err(faults) => faults,
    };

    let fault = faults.faults.first()?;
    let why = &fault.diagnostic.message;
    let number = line_of(fault.diagnostic.span, Source { name: "", text: &fault.file.text });
    let Some(line) = sheet.lines.iter().take(number).rfind(|line| !line.text.is_empty()) else {
        return Some(why.clone());
    };
    Some(format!("on line {}, in `{}`: {why}", line_of(line.place, source), clipped(line.text.trim())))
}

/// What a text of rules may mean, given that its names may or may not be meant to replace the book's rules.
pub(super) fn meanings(homework: &RulesHomework, text: &str) -> Vec<Runner> {
    let in_force = homework.declarations.rule_names();
    let only_adding = with_fresh_names(text, &in_force);
    let mut texts = vec![with_fresh_names(text, &BTreeSet::new()), only_adding.clone()];

    // Students cannot know by which names the solution has replaced rules.
    let replaced = replaced_rules(homework);
    if !replaced.is_empty() {
        texts.push(format!("remove {}\n\n{only_adding}", replaced.join(", ")));
    }
    texts.dedup();
    texts.into_iter().filter_map(|text| homework.declarations.with(text).ok()).collect()
}

/// The names of the rules that are in force without the solution, and not with it.
fn replaced_rules(homework: &RulesHomework) -> Vec<String> {
    let language = &homework.declarations.language;
    let after: Vec<_> = homework.solution.language.dialect.rules(&language.settings).into_all().collect();
    let mut names: Vec<String> = Vec::new();
    for rule in language.dialect.rules(&language.settings).into_all() {
        if !after.contains(&rule) {
            names.push(language.notation.rule_name(rule).to_owned());
        }
    }
    names
}

/// A text of rules without those at these places.
pub(super) fn without(text: &str, places: &[Span]) -> String {
    let is_dropped = |offset: usize| places.iter().any(|place| place.range().contains(&offset));
    text.char_indices().filter(|&(offset, c)| c == '\n' || !is_dropped(offset)).map(|(_, c)| c).collect()
}
