//! The entries of the rule table. Courses state some rules in more than one way, and an entry has them all.

use whilst_core::{Rule, StepRules, Trees};

/// A big-step rule for a statement.
pub(crate) struct BigRule {
    /// As Nielson and Nielson give it: an expression is in a side condition.
    pub(crate) by_condition: Rule,
    /// As Winskel gives it: the expression has a tree of its own.
    pub(crate) by_premise: Option<Rule>,
}

impl BigRule {
    /// A rule without an expression.
    pub(crate) const fn new(rule: Rule) -> BigRule {
        BigRule { by_condition: rule, by_premise: None }
    }

    /// A rule with an expression, in both its forms.
    pub(crate) const fn either(by_condition: Rule, by_premise: Rule) -> BigRule {
        BigRule { by_condition, by_premise: Some(by_premise) }
    }

    /// The form of the rule for a course that draws these `trees`.
    pub(crate) fn form(&'static self, trees: Trees) -> &'static Rule {
        match &self.by_premise {
            Some(by_premise) if trees == Trees::Expressions => by_premise,
            _ => &self.by_condition,
        }
    }
}

/// A small-step rule for a statement.
pub(crate) struct SmallRule {
    /// As Nielson and Nielson give it.
    usual: Rule,
    /// Whether a set of rules has this one at all.
    is_in: IsIn,
    /// Its form where a finished statement is `skip`, and not a bare state.
    to_skip: Option<Rule>,
    /// Its form where its expression has stepped to a value already.
    on_value: Option<Rule>,
    /// Its form where both are so.
    on_value_to_skip: Option<Rule>,
}

/// A test for the sets of small-step rules that have a certain rule.
pub(crate) type IsIn = fn(StepRules) -> bool;

/// The sets of rules in which a step may end in a bare state.
pub(crate) const TO_A_STATE: IsIn = |set| !set.ends_in_skip;
/// Those in which it ends in `skip`.
pub(crate) const TO_SKIP: IsIn = |set| set.ends_in_skip;
/// Those in which a loop steps to an `if`.
pub(crate) const UNFOLDING: IsIn = |set| !set.tests_at_once;
/// Those in which it tests its condition at once.
pub(crate) const TESTING: IsIn = |set| set.tests_at_once;

impl SmallRule {
    /// A rule that every set has.
    pub(crate) const fn new(usual: Rule) -> SmallRule {
        SmallRule::only(|_| true, usual)
    }

    /// A rule that only some sets have.
    pub(crate) const fn only(is_in: IsIn, usual: Rule) -> SmallRule {
        SmallRule { usual, is_in, to_skip: None, on_value: None, on_value_to_skip: None }
    }

    /// Adds the form for sets in which a finished statement is `skip`.
    pub(crate) const fn or_to_skip(self, rule: Rule) -> SmallRule {
        SmallRule { to_skip: Some(rule), ..self }
    }

    /// Adds the form for sets in which expressions take steps.
    pub(crate) const fn or_on_value(self, rule: Rule) -> SmallRule {
        SmallRule { on_value: Some(rule), ..self }
    }

    /// Adds the form for sets in which both hold.
    pub(crate) const fn or_both(self, rule: Rule) -> SmallRule {
        SmallRule { on_value_to_skip: Some(rule), ..self }
    }

    /// The form that the rule has in a `set` of rules.
    #[inline]
    pub(crate) fn form(&'static self, set: StepRules) -> &'static Rule {
        let on_value = set.expressions_step && self.on_value.is_some();
        let to_skip = set.ends_in_skip && self.to_skip.is_some();
        let special = match (on_value, to_skip) {
            (false, false) => None,
            (false, true) => self.to_skip.as_ref(),
            (true, false) => self.on_value.as_ref(),
            (true, true) => self.on_value_to_skip.as_ref(),
        };
        special.unwrap_or(&self.usual)
    }
}

/// The rules whose conclusion is about one construct.
///
/// Of two rules between which a test decides, the one for true comes first. When a statement's
/// expression is stuck, the first rule is the one that is said not to apply.
pub(crate) struct Rules {
    pub(crate) big_step: &'static [&'static BigRule],
    pub(crate) small_step: &'static [&'static SmallRule],
    /// The rule by which its expression takes a step, under `steps=expression`.
    pub(crate) operand: Option<&'static Rule>,
}

impl Rules {
    pub(crate) const fn new(
        big_step: &'static [&'static BigRule],
        small_step: &'static [&'static SmallRule],
    ) -> Rules {
        Rules { big_step, small_step, operand: None }
    }

    pub(crate) const fn with_operand(self, rule: &'static Rule) -> Rules {
        Rules { operand: Some(rule), ..self }
    }

    /// Its big-step rules, in the form for a course that draws these `trees`.
    pub(crate) fn big_step_in_force(&self, trees: Trees) -> impl Iterator<Item = &'static Rule> {
        self.big_step.iter().map(move |rule| rule.form(trees))
    }

    /// The small-step rules that it has in a `set` of rules. The one for a step of its expression comes first.
    pub(crate) fn small_step_in_force(&self, set: StepRules) -> impl Iterator<Item = &'static Rule> {
        let for_operand = if set.expressions_step { self.operand } else { None };
        let in_set = self.small_step.iter().filter(move |rule| (rule.is_in)(set));
        for_operand.into_iter().chain(in_set.map(move |rule| rule.form(set)))
    }
}
