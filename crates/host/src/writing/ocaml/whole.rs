//! The driver from top to bottom.

use super::readers;
use super::terms::{call, payload_of, printer_name, term, text_of};
use crate::driver::{Driver, Global, PROGRAM, Printer};
use crate::writing::helpers::{self, joined};

const HELPERS: &str = include_str!("helpers.ml");
const MAIN: &str = include_str!("main.ml");
const OTHER_PROBLEMS: &str = r#"  | Stack_overflow | Out_of_memory -> "exhausted"
  | (Match_failure _ | Assert_failure _) as problem -> "gap " ^ put_text (Printexc.to_string problem)
  | Failure message -> "failure " ^ put_text ("Failure: " ^ message)
  | problem -> "failure " ^ put_text (Printexc.exn_slot_name problem ^ ": " ^ Printexc.to_string problem)"#;

pub(crate) fn write(driver: &Driver) -> String {
    let mut sections = vec![readers::write(&driver.grammar)];
    if !driver.printers.is_empty() {
        sections.push(format!("let rec {}", joined(driver.printers.iter().map(printer), "\n\nand ")));
    }
    sections.extend([run(driver), problems(driver), MAIN.to_owned()]);
    let body = sections.join("\n\n");
    let helpers = helpers::used_by(&body, HELPERS, |helper| {
        helper.split_whitespace().find(|word| !["let", "rec"].contains(word))
    });
    format!(
        "(* Reads programs from standard input, gives each to {}, and prints what came of it.\n   \
         You may edit this file. The protocol is in docs/adopting.md. *)\n\n{helpers}\n\n{body}",
        driver.call.function
    )
}

fn printer(printer: &Printer) -> String {
    let parameter = match &printer.annotation {
        Some(known) => format!("(value : {})", readers::annotation(known)),
        None => "value".to_owned(),
    };
    let mut lines =
        vec![format!("{} {parameter} =", printer_name(&printer.name)), "  match value with".to_owned()];
    lines
        .extend(printer.cases.iter().map(|case| format!("  | {} -> {}", term(&case.pattern), text_of(case))));
    if printer.is_open {
        lines.push("  | _ -> \"_\"".to_owned());
    }
    lines.join("\n")
}

fn run(driver: &Driver) -> String {
    let mut lines = vec![format!("let run {PROGRAM} =")];
    lines.extend(driver.globals.iter().map(|global| format!("  {};", reset(global))));
    lines.extend(driver.bindings.iter().map(|(name, value)| format!("  let {name} = {} in", term(value))));
    let mut outcome = call(&driver.call);
    if !driver.buffers.is_empty() {
        let printed =
            driver.buffers.iter().map(|buffer| format!("Buffer.output_buffer stdout {}; ", term(buffer)));
        outcome = format!("(try {outcome} with problem -> {}raise problem)", joined(printed, ""));
    }
    if let ([only], []) = (driver.results.as_slice(), driver.unfinished.as_slice()) {
        lines.push(format!("  let {} = {outcome} in", term(&only.pattern)));
        lines.push(format!("  {}", text_of(only)));
        return lines.join("\n");
    }
    let variables = driver.bindings.iter().map(|(name, _)| format!(" {name}"));
    let again = format!("go {PROGRAM}{}", joined(variables, ""));
    lines.push(format!("  let rec {again} ="));
    if let Some(finished) = &driver.finished {
        lines.push(format!(
            "    match {PROGRAM} with {} -> {} | _ ->",
            term(&finished.pattern),
            text_of(finished)
        ));
    }
    lines.push(format!("    match {outcome} with"));
    lines.extend(driver.unfinished.iter().map(|pattern| format!("    | {} -> {again}", term(pattern))));
    lines.extend(
        driver.results.iter().map(|case| format!("    | {} -> {}", term(&case.pattern), text_of(case))),
    );
    lines.push(format!("  in\n  {again}"));
    lines.join("\n")
}

fn reset(global: &Global) -> String {
    match global {
        Global::Buffer(path) => format!("Buffer.clear {path}"),
        Global::Table(path) => format!("Hashtbl.reset {path}"),
        Global::Queue(path) => format!("Queue.clear {path}"),
        Global::Cell(path, value) => format!("{path} := {}", term(value)),
    }
}

fn problems(driver: &Driver) -> String {
    let mut lines = vec!["let put_problem = function".to_owned()];
    for case in &driver.exceptions {
        let name = case.label.as_deref().unwrap_or_default();
        lines.push(format!("  | {} -> \"error {name} \" ^ {}", term(&case.pattern), payload_of(case)));
    }
    lines.push(OTHER_PROBLEMS.to_owned());
    lines.join("\n")
}
