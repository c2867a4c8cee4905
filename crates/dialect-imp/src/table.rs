//! The entries of the rule table. Courses state some rules in more than one way, and an entry has them all.

use whilst_core::{Rule, Steps};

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

    pub(crate) const fn either(by_condition: Rule, by_premise: Rule) -> BigRule {
        BigRule { by_condition, by_premise: Some(by_premise) }
    }

    pub(crate) fn form(&'static self, expression_trees: bool) -> &'static Rule {
        self.by_premise.as_ref().filter(|_| expression_trees).unwrap_or(&self.by_condition)
    }
}

/// A small-step rule for a statement.
pub(crate) struct SmallRule {
    usual: Rule,
    /// The values of the setting `steps` under which it is in force.
    sets: &'static [Steps],
    /// Its form where a finished statement is `skip`, and not a bare state.
    to_skip: Option<Rule>,
    /// Its form where its expression has stepped to a value already.
    on_value: Option<Rule>,
}

/// The sets of rules in which a step may end in a bare state.
pub(crate) const TO_A_STATE: &[Steps] = &[Steps::Statement, Steps::Expression];
/// The one in which it ends in `skip`.
pub(crate) const TO_SKIP: &[Steps] = &[Steps::Skip];

impl SmallRule {
    pub(crate) const fn new(usual: Rule) -> SmallRule {
        SmallRule::only(&[Steps::Statement, Steps::Skip, Steps::Expression], usual)
    }

    pub(crate) const fn only(sets: &'static [Steps], usual: Rule) -> SmallRule {
        SmallRule { usual, sets, to_skip: None, on_value: None }
    }

    pub(crate) const fn or_to_skip(self, rule: Rule) -> SmallRule {
        SmallRule { to_skip: Some(rule), ..self }
    }

    pub(crate) const fn or_on_value(self, rule: Rule) -> SmallRule {
        SmallRule { on_value: Some(rule), ..self }
    }

    #[inline]
    pub(crate) fn form(&'static self, steps: Steps) -> &'static Rule {
        match (steps, &self.to_skip, &self.on_value) {
            (Steps::Skip, Some(rule), _) | (Steps::Expression, _, Some(rule)) => rule,
            _ => &self.usual,
        }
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

    pub(crate) fn big_step_in_force(&self, expression_trees: bool) -> impl Iterator<Item = &'static Rule> {
        self.big_step.iter().map(move |rule| rule.form(expression_trees))
    }

    pub(crate) fn small_step_in_force(&self, steps: Steps) -> impl Iterator<Item = &'static Rule> {
        let own = self.small_step.iter().filter(move |rule| rule.sets.contains(&steps));
        self.operand
            .filter(|_| steps == Steps::Expression)
            .into_iter()
            .chain(own.map(move |rule| rule.form(steps)))
    }
}
