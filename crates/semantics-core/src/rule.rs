//! Inference rules as data. Evaluators cite these entries, and every output prints them.

/// One inference rule.
///
/// Its parts are written with `⟨S, s⟩` for a configuration, `⇓` for a big step and `⇒` for a small
/// one. A [`Notation`](crate::Notation) replaces those symbols when the rule is printed.
#[derive(Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Rule {
    /// The standard name, unique within a rule set.
    pub name: &'static str,
    /// The judgements above the line.
    pub premises: &'static [&'static str],
    /// The judgement below the line.
    pub conclusion: &'static str,
    /// What must hold besides.
    pub condition: Option<&'static str>,
}

impl Rule {
    /// A rule without a side condition. With no premises it is an axiom.
    pub const fn new(
        name: &'static str,
        premises: &'static [&'static str],
        conclusion: &'static str,
    ) -> Rule {
        Rule { name, premises, conclusion, condition: None }
    }

    /// The same rule, with a side condition.
    pub const fn provided(self, condition: &'static str) -> Rule {
        Rule { condition: Some(condition), ..self }
    }
}

/// The rules in force under some settings.
#[derive(Clone, Debug, Default)]
pub struct RuleSet {
    /// The big-step rules.
    pub big_step: Vec<&'static Rule>,
    /// The small-step rules.
    pub small_step: Vec<&'static Rule>,
    /// The rules that a program must satisfy before it runs. An untyped dialect has none.
    pub typing: Vec<&'static Rule>,
}

impl RuleSet {
    /// The big-step rules, then the small-step rules.
    pub fn into_all(self) -> impl Iterator<Item = &'static Rule> {
        self.big_step.into_iter().chain(self.small_step)
    }
}
