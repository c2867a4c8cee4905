//! Faults of known reach, planted in the independent interpreters, and the marks that they deserve.

use std::ops::RangeInclusive;

use anyhow::{Context, Result};
use serde_json::json;
use whilst_grader::Assignment;

use super::server::{Run, Server};
use crate::proportion::{BROKEN_CORE, CORNER, SPOILS_MANY_PROGRAMS};

struct Fault {
    what: &'static str,
    /// The text in `statements.py` that is replaced, and what takes its place.
    edit: [&'static str; 2],
    band: RangeInclusive<f64>,
}

const AND: &str = "return holds(tree[1], store) and holds(tree[2], store)";

const IN_RESULTS: &[Fault] = &[
    Fault {
        what: "`false ∧ b` is b",
        edit: [AND, "return (tree[1] == ('false',) or holds(tree[1], store)) and holds(tree[2], store)"],
        band: CORNER,
    },
    Fault {
        what: "`∧` ignores its left side",
        edit: [AND, "return holds(tree[2], store)"],
        band: SPOILS_MANY_PROGRAMS,
    },
    Fault {
        what: "a loop stops after ten rounds",
        edit: [
            "while holds(tree[1], store):",
            "for _ in zip(range(10), iter(lambda: holds(tree[1], store), False)):",
        ],
        band: SPOILS_MANY_PROGRAMS,
    },
    Fault {
        what: "the bodies of `if` and `while` take in what follows them",
        edit: [
            "return (\";\", first, self.sequence())",
            "rest = self.sequence(); \
             return (*first[:-1], (';', first[-1], rest)) if first[0] in ('if', 'while') else (';', first, rest)",
        ],
        band: SPOILS_MANY_PROGRAMS,
    },
    Fault { what: "`∧` never holds", edit: [AND, "return False"], band: BROKEN_CORE },
    Fault {
        what: "`∨` always holds",
        edit: ["return holds(tree[1], store) or holds(tree[2], store)", "return True"],
        band: BROKEN_CORE,
    },
    Fault { what: "`=` never holds", edit: ["left == right", "False"], band: BROKEN_CORE },
    Fault { what: "`*` adds", edit: ["left * right", "left + right"], band: BROKEN_CORE },
    Fault {
        what: "`x < y` holds for equal variables",
        edit: ["left < right", "left < right + (tree[1][0] == tree[2][0] == 'variable')"],
        band: CORNER,
    },
    Fault {
        what: "a loop's body ends after two statements",
        edit: [
            "return (\"while\", condition, self.statement())",
            "b = self.statement(); \
             return ('while', condition, (';', b[1], b[2][1]) if b[0] == ';' and b[2][0] == ';' else b)",
        ],
        // The manual has this as its example.
        band: 80.0..=87.0,
    },
];

const IN_TRACES: &[Fault] = &[
    Fault {
        what: "`∨` is printed as `∧`",
        edit: ["+ kind + show", "+ kind.replace('∨', '∧') + show"],
        band: CORNER,
    },
    Fault {
        what: "a program that starts with `skip` is printed first, which is no matter of format",
        edit: [
            "lines: list[str] = []",
            "lines = ['⇒ ' + show(program) + ', {}'] if program[1:2] == (('skip',),) else []",
        ],
        band: 95.0..=99.0,
    },
];

fn check(name: &str, faults: &[Fault]) -> Result<()> {
    crate::enter_workspace()?;
    if !super::has_python()? {
        return Ok(());
    }
    let assignment = Assignment::load(name, &[])?;
    let exam = assignment.exam().context("no exam")?;
    let mut server = Server::start(name)?;
    for Fault { what, edit: [old, new], band } in faults {
        let mutant: usize = server.call(json!(["plant", old, new]))?;
        let responses = server.ask_all(exam, Some(mutant))?.into_iter().map(Run::into_response);
        let score = assignment.rehearse(responses.collect()).context("no exam")?.score;
        assert!(band.contains(&score), "{what}: {score}, not {band:?}");
    }
    Ok(())
}

#[test]
fn a_fault_in_results_costs_by_its_reach() -> Result<()> {
    check("cse210a-hw2", IN_RESULTS)
}

#[test]
fn a_slip_in_printing_a_trace_is_a_corner() -> Result<()> {
    check("cse210a-hw4", IN_TRACES)
}
