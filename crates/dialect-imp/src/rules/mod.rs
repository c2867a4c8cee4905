//! The rule table: which rules belong to each statement, and which are in force under some settings.
//!
//! `natural` and `structural` have the rules of the textbook's five statements. Those of an extension are in its module.

pub(crate) mod conventions;
pub(crate) mod natural;
pub(crate) mod structural;

use natural as ns;
use structural as sos;
use whilst_core::{Keywords, RuleSet, Settings, Steps, Trees};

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

/// The rules of all that the parser reads on its first attempt, in the order in which they are printed.
pub(crate) fn in_force(settings: &Settings) -> RuleSet {
    let mut set = RuleSet::default();
    add_statements(&mut set, &[&ASSIGN, &SKIP, &SEQ, &IF, &WHILE], settings);
    add_statements(&mut set, extensions::FIRST_ATTEMPT_RULES, settings);

    if settings.trees == Trees::Expressions {
        set.big_step.extend(expressions::natural::in_force(settings));
    }
    if settings.steps == Steps::Expression {
        set.small_step.extend(expressions::structural::in_force(settings));
    }
    set
}

/// The rules of the extensions that the parser reads only on its second attempt, when the plain grammar has failed.
pub(crate) fn of_second_attempt(settings: &Settings) -> RuleSet {
    let mut set = RuleSet::default();
    if settings.keywords != Keywords::All {
        // There is no second attempt.
        return set;
    }
    add_statements(&mut set, extensions::SECOND_ATTEMPT_RULES, settings);

    // `read()` changes the state, so it has a tree in every course.
    set.big_step.extend(expressions::natural::SECOND_ATTEMPT_RULES);
    if settings.steps == Steps::Expression {
        set.small_step.extend(expressions::structural::SECOND_ATTEMPT_RULES);
    }
    set
}

/// Adds the rules of some statements, each in the form that the settings call for.
fn add_statements(set: &mut RuleSet, statements: &[&Rules], settings: &Settings) {
    for rules in statements {
        set.big_step.extend(rules.big_step_in_force(settings.trees));
        set.small_step.extend(rules.small_step_in_force(settings.step_rules()));
    }
}
