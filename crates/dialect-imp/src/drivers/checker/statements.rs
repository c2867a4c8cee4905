//! Which rules may conclude about a statement, and what one of them then concludes.

use whilst_core::inference::{Answer, Premises, Start};
use whilst_core::{Rule, Trees, Unmet};

use super::proof::{Cited, Operands, Proof};
use super::route::{Evaluated, Route, RuleCode};
use super::term::Term;
use crate::extensions::jumps::{FAULT, PASS};
use crate::rules;
use crate::table::BigRule;
use crate::tree::{Stmt, StmtId};

/// The rules that may conclude about the statement `id` of `term`.
pub(super) fn rules(term: &Term, id: StmtId) -> Result<Vec<&'static Rule>, Unmet> {
    let stmt = term.ast()[id];
    let table = rules::of(stmt);
    if table.big_step.is_empty() {
        let lacks = if table.small_step.is_empty() { "rule" } else { "big-step rule" };
        return Err(Unmet::Condition(format!("`{}` has no {lacks}", term.ast().construct(term.root).0)));
    }

    // Giving an expression a tree of its own is never wrong, so those forms are always offered.
    let mut offered: Vec<&Rule> = Vec::new();
    if !needs_expression_tree(term, stmt) {
        offered.extend(table.big_step.iter().map(|entry| &entry.by_condition));
    }
    offered.extend(table.big_step.iter().filter_map(|entry| entry.by_premise.as_ref()));

    if term.ast().whole.jumps {
        let goes_on_after_a_premise =
            matches!(stmt, Stmt::Seq(..) | Stmt::Try(..) | Stmt::CallWith(..)) || stmt.is_loop();
        if goes_on_after_a_premise {
            offered.push(&PASS.by_condition);
        }
        if stmt.operand().is_some() {
            offered.push(&FAULT.by_condition);
        }
    }
    Ok(offered)
}

/// Whether a side condition will not do for its expression: the course draws trees, or the expression changes the state.
fn needs_expression_tree(term: &Term, stmt: Stmt) -> bool {
    let Some(operand) = stmt.operand() else { return false };
    term.settings().trees == Trees::Expressions || term.ast().has_effects(operand)
}

/// What `rule` concludes about the statement `id` of `term`.
pub(super) fn apply(
    term: &Term,
    id: StmtId,
    rule: &'static Rule,
    start: &Start,
    premises: &mut dyn Premises,
) -> Result<Answer, Unmet> {
    let stmt = term.ast()[id];
    let code = Evaluated { id, stmt };
    let cited = if rule == &PASS.by_condition {
        Cited::Pass
    } else if rule == &FAULT.by_condition {
        Cited::Fault
    } else {
        return apply_entry(term, &code, rules::of(stmt).big_step, rule, start, premises);
    };

    // These two rules have one form, so only the number of premises tells whether an expression has a tree.
    let statement_premises = if matches!(cited, Cited::Pass) || stmt.is_loop() { 1 } else { 0 };
    let has_tree = needs_expression_tree(term, stmt) || premises.first_states().len() > statement_premises;
    let operands = if has_tree { Operands::InPremises } else { Operands::InConditions };
    Proof::new(term, cited, operands, Route::default(), start, premises).follow(&code)
}

/// What `rule` concludes, if it is a form of one of the `entries` that `code` chooses among.
pub(super) fn apply_entry(
    term: &Term,
    code: &impl RuleCode,
    entries: &[&'static BigRule],
    rule: &'static Rule,
    start: &Start,
    premises: &mut dyn Premises,
) -> Result<Answer, Unmet> {
    for &entry in entries {
        let operands = if rule == &entry.by_condition {
            Operands::InConditions
        } else if Some(rule) == entry.by_premise.as_ref() {
            Operands::InPremises
        } else {
            continue;
        };
        let route = Route::to(entry, code).ok_or_else(Unmet::foreign_rule)?;
        return Proof::new(term, Cited::Entry(entry), operands, route, start, premises).follow(code);
    }
    Err(Unmet::foreign_rule())
}
