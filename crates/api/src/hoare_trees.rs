//! What `mark` does with a file whose trees are of Hoare triples.

use std::io::Write;

use serde_json::json;
use whilst_core::{Bindings, Diagnostic, Dialect};
use whilst_imp::{Imp, Triple};
use whilst_marking::{Fault, FaultKind, Files, Problem, WrittenNode, written_trees};
use whilst_reason::{Formula, HoareTrees, Slip, SlipKind, TreeReport, shield_exponents};
use whilst_render::{Source, View, hoare_tree, json};

use crate::{Error, Exit, Format, Setup, reasoning};

/// More slips than this would scroll the first out of sight.
const MOST_SHOWN: usize = 20;

/// None unless the file is about triples of imp, under the built-in rules.
pub(crate) fn check(
    source: Source<'_>,
    problem: &Problem<'_>,
    files: &Files<'_>,
    setup: &Setup<'_>,
) -> Option<TreeReport> {
    let language = setup.selection.language();
    if language.dialect.name() != Imp.name() || language.dialect.has_own_rules() {
        return None;
    }
    let written = written_trees(&shield_exponents(source.text), problem, files).ok()?;
    let options = language.options(&Bindings::new(), setup.limits);
    reasoning::with_tools(setup, |tools| {
        let trees = written.iter().map(|tree| tree.nodes.iter().cloned().map(formula).collect()).collect();
        let mut trees = HoareTrees::read(trees, &options, tools)?;
        let mut report = trees.check(problem.rule_names, tools);
        if let Some(program) = problem.program {
            let given = Triple::parse(&format!("{{true}}\n{program}\n{{true}}"), &options).ok()?;
            report.slips.extend(trees.missing_program(&given));
        }
        Some(report)
    })
}

fn formula(node: WrittenNode) -> Formula {
    Formula {
        text: node.text,
        place: node.place,
        rule: node.rule,
        remark: node.remark,
        premises: node.premises,
    }
}

/// The slips as faults. Only the marker can make a fault, so each starts as a copy of some `model`.
pub(crate) fn faults(report: &TreeReport, model: &Fault) -> Vec<Fault> {
    let mut faults = Vec::new();
    for slip in &report.slips {
        let mut fault = model.clone();
        fault.kind = kind(slip);
        fault.diagnostic = diagnostic(slip);
        faults.push(fault);
    }
    faults
}

fn kind(slip: &Slip) -> FaultKind {
    match slip.kind {
        SlipKind::Unread | SlipKind::Undecided => FaultKind::Syntax,
        SlipKind::WrongProgram => FaultKind::WrongStart,
        SlipKind::WrongRule => FaultKind::WrongRule,
        SlipKind::MissingPremise => FaultKind::MissingPremise,
        SlipKind::WrongPremise => FaultKind::WrongPremise,
        SlipKind::FalseCondition => FaultKind::FalseCondition,
    }
}

fn diagnostic(slip: &Slip) -> Diagnostic {
    match slip.kind {
        SlipKind::Undecided => Diagnostic::warning(slip.message.clone(), slip.place),
        _ => Diagnostic::error(slip.message.clone(), slip.place),
    }
}

pub(crate) fn exit(report: &TreeReport) -> Exit {
    if report.slips.iter().any(|slip| slip.kind == SlipKind::Unread) {
        Exit::Error
    } else if report.slips.iter().any(Slip::is_certain) {
        Exit::Negative
    } else if report.slips.is_empty() {
        Exit::Success
    } else {
        Exit::Unknown
    }
}

pub(crate) fn write(
    report: &TreeReport,
    format: Format,
    view: &View<'_>,
    out: &mut dyn Write,
) -> Result<(), Error> {
    match format {
        Format::Json => json::write(&members(report, view), out)?,
        Format::Html => hoare_tree::text_as_html(&text(report, view, false), view, out)?,
        _ => write!(out, "{}", text(report, view, view.color))?,
    }
    Ok(())
}

fn text(report: &TreeReport, view: &View<'_>, color: bool) -> String {
    let mut text = String::new();
    for slip in report.slips.iter().take(MOST_SHOWN) {
        text += view.source.show(&diagnostic(slip), view.ascii, color).trim_end();
        text += "\n\n";
    }
    let counted = |count: usize, noun: &str| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
    let proof = format!("a Hoare proof of {}", counted(report.size, "triple"));
    let errors = report.slips.iter().filter(|slip| slip.is_certain()).count();
    let open = report.slips.len() - errors;
    text += &match (errors, open) {
        (0, 0) => format!("ok: {proof}\n"),
        (_, 0) => format!("{} in {proof}\n", counted(errors, "error")),
        _ => format!(
            "{}, and {} not checked, in {proof}\n",
            counted(errors, "error"),
            counted(open, "formula")
        ),
    };
    text
}

fn members(report: &TreeReport, view: &View<'_>) -> json::Object {
    let mut errors = Vec::new();
    for slip in &report.slips {
        let kind = if slip.kind == SlipKind::Undecided { "undecided" } else { kind(slip).name() };
        let mut error = json::object(json!({"kind": kind, "rule": null, "expected": null}));
        error.extend(json::object(json::diagnostic(&diagnostic(slip), &view.source)));
        errors.push(error);
    }
    json::object(json!({
        "ok": report.slips.is_empty(),
        "errors": errors,
        "form": "hoare-tree",
        "size": report.size,
        "ending": null,
        "dialect": view.dialect,
        "derivations": [],
        "with": null,
    }))
}
