//! A report for a terminal.

use whilst_core::{Rule, ascii};
use whilst_render::{View, rules};

use super::verdict::line_of;
use crate::{Fault, FaultKind, Report};

/// More faults than this would scroll the first out of sight.
const MOST_FAULTS: usize = 20;

impl Report {
    /// Each fault in its source, with its rule the first time that comes up, and then the verdict.
    pub fn text(&self, view: &View<'_>) -> String {
        // Among many holes, the errors are what matters.
        let mut faults: Vec<&Fault> = self.faults.iter().collect();
        faults.sort_by_key(|fault| fault.kind == FaultKind::Hole);

        let mut text = String::new();
        let mut rules_shown: Vec<&Rule> = Vec::new();
        for fault in faults.into_iter().take(MOST_FAULTS) {
            text += in_its_source(fault, view).trim_end();
            text += "\n\n";
            if let Some(rule) = fault.rule
                && !rules_shown.contains(&rule)
            {
                rules_shown.push(rule);
                for line in rules::one(rule, view).lines() {
                    text += &format!("    {line}\n");
                }
                text += "\n";
            }
        }

        for derivation in &self.derivations {
            text += &format!("line {}: {}\n", line_of(derivation.place, view), derivation.summary());
        }
        text += &self.summary();
        if self.faults.len() > MOST_FAULTS {
            text += &format!("; the first {MOST_FAULTS} are shown");
        }
        text += "\n";
        text + &self.caveats(view)
    }
}

fn in_its_source(fault: &Fault, view: &View<'_>) -> String {
    let mut diagnostic = fault.diagnostic.clone();
    if view.ascii {
        diagnostic.message = in_ascii(&diagnostic.message);
        diagnostic.label = in_ascii(&diagnostic.label);
    }
    view.source.show(&diagnostic, view.ascii, view.color)
}

fn in_ascii(text: &str) -> String {
    text.split_inclusive(|_| true).map(ascii).collect()
}
