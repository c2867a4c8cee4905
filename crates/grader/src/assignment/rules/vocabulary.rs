//! The constructs from which the programs for one kind of rule are made.

use whilst_core::signature::{Construct, Hole, Item, Kind, Label, Origin, Signature};
use whilst_core::{Numbers, Semantics};
use whilst_languages::advice;
use whilst_rules::OwnRule;

use super::runner::Runner;

pub(super) struct Vocabulary {
    pub(super) signature: Signature,
    /// What the homework is about. Every program has one of these.
    pub(super) new: Vec<Construct>,
    /// The other constructs that the solution has rules for.
    pub(super) changed: Vec<Construct>,
    /// All that may stand in and around them.
    pub(super) others: Vec<Construct>,
    /// The integers that the solution's conditions mention. A slip may show only next to them.
    pub(super) landmarks: Vec<i64>,
    pub(super) has_negatives: bool,
}

impl Vocabulary {
    /// None if the solution has no rule of this kind.
    pub(super) fn new(
        solution: &Runner,
        semantics: Semantics,
        auxiliary: &[Kind],
        threads: Option<bool>,
    ) -> Option<Vocabulary> {
        let signature = solution.signature();
        let rules: Vec<&OwnRule> = solution.last_rules().filter(|own| own.semantics == semantics).collect();
        if rules.is_empty() {
            return None;
        }
        let has_threads = semantics == Semantics::SmallStep
            && threads.unwrap_or_else(|| rules.iter().any(|own| is_about_threads(own)));

        let mut new: Vec<Construct> = Vec::new();
        let mut changed: Vec<Construct> = Vec::new();
        let mut others: Vec<Construct> = Vec::new();
        for construct in signature.constructs() {
            let kind = construct.kind;
            let is_subject = rules.iter().any(|own| own.subject == Some(kind));
            let is_mentioned = is_subject || rules.iter().any(|own| own.builds.contains(&kind));
            let is_wanted = match kind {
                Kind::Par => has_threads,
                // The book's expressions have no effects, and right rules may evaluate one twice or not at all.
                Kind::ResultIs => is_mentioned,
                Kind::Throw => is_mentioned || rules.iter().any(|own| own.subject == Some(Kind::Try)),
                _ => is_mentioned || construct.origin != Origin::OtherCourses,
            };
            if auxiliary.contains(&kind) || !is_wanted || !can_be_made(construct) {
                continue;
            }

            others.push(construct.clone());
            if is_subject && construct.origin == Origin::Custom {
                new.push(construct.clone());
            } else if is_subject {
                changed.push(construct.clone());
            }
        }
        if new.is_empty() {
            new = std::mem::take(&mut changed);
        }
        // A rule for `a1 op a2` is about no one construct.
        if new.is_empty() {
            new = others.clone();
        }

        let landmarks = rules.iter().filter_map(|own| own.rule.condition).flat_map(integers_in).collect();
        let has_negatives = solution.language.settings.numbers != Numbers::Naturals;
        Some(Vocabulary { signature, new, changed, others, landmarks, has_negatives })
    }

    pub(super) fn has(&self, kind: Kind) -> bool {
        self.others.iter().any(|construct| construct.kind == kind)
    }
}

/// Whether a small-step rule is about `par`, or runs a whole statement in one step, as that for `atomic S` does.
///
/// Only then is it part of the homework where one step ends and the next begins.
fn is_about_threads(own: &OwnRule) -> bool {
    let takes_big_step =
        own.rule.premises.iter().any(|premise| premise.contains('⇓') || premise.contains("⇒*"));
    own.subject == Some(Kind::Par) || own.builds.contains(&Kind::Par) || takes_big_step
}

/// A call is only made together with its procedure.
fn can_be_made(construct: &Construct) -> bool {
    let has_free_text = construct.label == Label::Other && !matches!(construct.kind, Kind::Var | Kind::Proc);
    !has_free_text && !construct.holes.iter().any(|hole| matches!(hole, Hole::Several(_)))
}

/// The numerals in a text. The 1 of `a1` is none.
fn integers_in(text: &str) -> Vec<i64> {
    text.split(|c: char| !c.is_alphanumeric())
        .filter_map(|word| word.parse::<i32>().ok())
        .map(i64::from)
        .collect()
}

/// The constructs that the list under `key` names, each by its kind or by its first keyword.
pub(super) fn find_constructs(
    key: &str,
    names: &[String],
    signature: &Signature,
) -> Result<Vec<Kind>, String> {
    let mut kinds: Vec<Kind> = Vec::new();
    for name in names {
        let found = match signature.find(name) {
            Some(construct) => vec![construct.kind],
            None => signature
                .constructs()
                .filter(|construct| keyword(construct) == Some(name))
                .map(|construct| construct.kind)
                .collect(),
        };
        if found.is_empty() {
            let advice = advice(name, signature.constructs().map(|construct| construct.kind.name()));
            return Err(format!("`{key}` has the unknown construct `{name}`; {advice}"));
        }
        kinds.extend(found);
    }
    Ok(kinds)
}

fn keyword(construct: &Construct) -> Option<&String> {
    construct.template.as_ref()?.items.iter().find_map(|item| match item {
        Item::Token(token) => Some(token),
        Item::Text | Item::Part(_) => None,
    })
}
