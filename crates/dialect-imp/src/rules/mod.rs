//! The rule table, by construct.

pub(crate) mod natural;
pub(crate) mod structural;

use natural as ns;
use structural as sos;
use whilst_core::{Keywords, Rule, RuleSet, Settings, Steps, Trees};

use crate::table::Rules;
use crate::tree::Stmt;
use crate::{expressions, extensions};

static ASSIGN: Rules = Rules::new(&[&ns::ASS], &[&sos::ASS]).with_operand(&sos::ASS_CONTEXT);
static SKIP: Rules = Rules::new(&[&ns::SKIP], &[&sos::SKIP]);
static SEQ: Rules = Rules::new(&[&ns::COMP], &[&sos::COMP_1, &sos::COMP_2, &sos::COMP_SKIP]);
static IF: Rules =
    Rules::new(&[&ns::IF_TT, &ns::IF_FF], &[&sos::IF_TT, &sos::IF_FF]).with_operand(&sos::IF_CONTEXT);
static WHILE: Rules =
    Rules::new(&[&ns::WHILE_TT, &ns::WHILE_FF], &[&sos::WHILE, &sos::WHILE_TT, &sos::WHILE_FF]);

/// The rules whose conclusion is about this statement.
pub(crate) fn of(stmt: Stmt) -> &'static Rules {
    match stmt {
        Stmt::Assign(..) => &ASSIGN,
        Stmt::Skip => &SKIP,
        Stmt::Seq(..) => &SEQ,
        Stmt::If(..) => &IF,
        Stmt::While(..) => &WHILE,
        _ => extensions::rules_of(stmt),
    }
}

/// The rules of what other courses add.
pub(crate) fn of_second_attempt(settings: &Settings) -> RuleSet {
    let all = || extensions::SECOND_ATTEMPT_RULES.iter().filter(|_| settings.keywords == Keywords::All);
    let mut big_step: Vec<&'static Rule> =
        all().flat_map(|rules| rules.big_step_in_force(settings.trees)).collect();
    let mut small_step: Vec<&'static Rule> =
        all().flat_map(|rules| rules.small_step_in_force(settings.step_rules())).collect();
    if !big_step.is_empty() {
        // `read()` changes the state, so it has a tree in every course.
        big_step.extend(expressions::natural::SECOND_ATTEMPT_RULES);
        small_step.extend(
            expressions::structural::SECOND_ATTEMPT_RULES
                .iter()
                .filter(|_| settings.steps == Steps::Expression),
        );
    }
    RuleSet { big_step, small_step, ..RuleSet::default() }
}

pub(crate) fn in_force(settings: &Settings) -> RuleSet {
    let all = || [&ASSIGN, &SKIP, &SEQ, &IF, &WHILE].into_iter().chain(extensions::RULES.iter().copied());
    let mut big_step: Vec<&'static Rule> =
        all().flat_map(|rules| rules.big_step_in_force(settings.trees)).collect();
    let mut small_step: Vec<&'static Rule> =
        all().flat_map(|rules| rules.small_step_in_force(settings.step_rules())).collect();
    if settings.trees == Trees::Expressions {
        big_step.extend(expressions::natural::in_force(settings));
    }
    if settings.steps == Steps::Expression {
        small_step.extend(expressions::structural::in_force(settings));
    }
    RuleSet { big_step, small_step, ..RuleSet::default() }
}
