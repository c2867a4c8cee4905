//! Checking the tree that justifies one small step. It is a chain, with an axiom at its end.

use std::rc::Rc;

use whilst_core::execute::Cursor;
use whilst_core::{Bindings, Derivation, Limit, Rule};

use crate::read::{Node, Reader};
use crate::rule_names::cited;
use crate::start::{no_program, wrong_start};
use crate::{Fault, FaultKind, Form, Report};

/// Checks such a tree where it is the whole derivation.
pub(crate) fn check_justification(nodes: &[Node<'_>], reader: &Reader<'_>) -> Result<Report, Limit> {
    let mut report = Report::new(Form::StepTree, nodes.len());
    let root = &nodes[0].left;
    let (Some(term), Some(state)) = (root.term.known(), root.state.known()) else { return Ok(report) };
    let Some(program) = reader.program.clone().or_else(|| reader.as_program(term).map(Rc::from)) else {
        report.faults.push(no_program(root));
        return Ok(report);
    };

    let state = reader.problem.first_state(Some(state));
    let start = program.cursor(&state);
    report.faults = match wrong_start(root, &start.term().unwrap_or_default(), &state, reader)? {
        Some(fault) => vec![fault],
        None => justify(nodes, &start, reader)?,
    };
    Ok(report)
}

/// What is wrong with a tree as that of a step from `start`. Of several possible steps, it is held to the nearest.
pub(crate) fn justify(
    nodes: &[Node<'_>],
    start: &Cursor<'_>,
    reader: &Reader<'_>,
) -> Result<Vec<Fault>, Limit> {
    let transitions = match reader.transitions(start)? {
        Ok(transitions) => transitions,
        Err(why) => {
            let message = format!("there is no step: this {why}");
            return Ok(vec![Fault::new(FaultKind::NoRule, nodes[0].left.span, message)]);
        }
    };

    let no_inputs = Bindings::new();
    let job = reader.problem.job(&no_inputs);
    let mut faults_by_step = Vec::new();
    for step in &transitions {
        faults_by_step.push(compare(nodes, &start.why(step.choice, &job), reader)?);
    }
    Ok(faults_by_step.into_iter().min_by_key(Vec::len).unwrap_or_default())
}

/// The faults of the written `nodes`, held against the `right` tree from its conclusion up.
fn compare(nodes: &[Node<'_>], right: &Derivation<'_>, reader: &Reader<'_>) -> Result<Vec<Fault>, Limit> {
    let mut faults = Vec::new();
    // A wrong result is handed down from the axiom, so only the highest is a fault of its own.
    let mut wrong_result = None;
    let mut node = &nodes[0];

    for (level, due) in right.nodes().iter().enumerate() {
        let Some(rule) = due.rule else { break };
        let term = right.term_text(due.term);
        let before = right.state(due.before);
        if !reader.term_fits(&node.left, Some(&term))? || !reader.state_fits(&node.left, &before) {
            let fault = Fault::new(
                FaultKind::WrongPremise,
                node.left.span,
                "wrong premise: the step happens elsewhere",
            );
            faults.push(fault.expecting(&reader.configuration_text(Some(&term), &before)));
            return Ok(faults);
        }

        let rest = due.rest.map(|rest| right.term_text(rest));
        let after = right.state(due.after.unwrap_or(due.before));
        if let Some(fault) = reader.mismatch(&node.right, rule, rest.as_deref(), &after)? {
            wrong_result = Some(fault);
        } else if let Some(wrong_name) = node.label.fault(rule, reader.problem) {
            faults.push(wrong_name);
        }

        let Some(due_premise) = right.nodes().get(level + 1) else {
            check_for_extras(&node.premises, rule, nodes, reader, &mut faults);
            break;
        };
        let Some((&premise, others)) = node.premises.split_first() else {
            let start = reader.configuration_text(Some(&right.term_text(due_premise.term)), &before);
            let message = format!("missing premise: {} needs one", cited(rule, reader.problem));
            let fault = Fault::new(FaultKind::MissingPremise, node.left.span, message);
            faults.push(fault.against(rule).expecting(&format!("a premise that starts {start}")));
            break;
        };
        check_for_extras(others, rule, nodes, reader, &mut faults);
        node = &nodes[premise];
    }

    if let Some(fault) = wrong_result {
        faults.push(fault);
    }
    Ok(faults)
}

/// Reports the first of these `premises`, which `rule` does not have, that is no side condition either.
fn check_for_extras(
    premises: &[usize],
    rule: &'static Rule,
    nodes: &[Node<'_>],
    reader: &Reader<'_>,
    faults: &mut Vec<Fault>,
) {
    if let Some(&extra) = premises.iter().find(|&&premise| !gives_value(&nodes[premise], reader)) {
        let message = format!("extra premise: {} has no use for this", cited(rule, reader.problem));
        faults.push(Fault::new(FaultKind::ExtraPremise, nodes[extra].span, message).against(rule));
    }
}

/// Whether a premise truly gives the value of an expression, which a rule may have in place of a side condition.
fn gives_value(node: &Node<'_>, reader: &Reader<'_>) -> bool {
    let (Some(term), Some(state), Some(value)) =
        (node.left.term.known(), node.left.state.known(), node.right.term.known())
    else {
        return false;
    };
    !reader.problem.language.dialect.has_values()
        && reader.calculate(&term.text, state, true).is_some_and(|due| due.to_string() == value.text)
}
