//! The driver from top to bottom.

use std::collections::BTreeSet;

use super::readers;
use super::terms::{call, payload_of, printer_name, term, text_of};
use crate::driver::{Driver, PROGRAM, Printer, Term};
use crate::reading::haskell::lexer;
use crate::reading::token::Kind;
use crate::types::split_path;
use crate::writing::helpers::{self, joined};

const HELPERS: &str = include_str!("helpers.hs");
const MAIN: &str = include_str!("main.hs");
/// The course's own extensions are on the command line, and some would change what the driver means.
const HEADER: &str = "{-# LANGUAGE NoOverloadedStrings, NoOverloadedLists, ImplicitPrelude #-}
module Main (main) where

import Control.Exception
import System.IO";
const OTHER_PROBLEMS: &str = r#"  | Just (ErrorCall "Prelude.undefined") <- fromException problem = "gap \"undefined\""
  | Just (ErrorCall message) <- fromException problem = "failure " ++ putText ("error: " ++ message)
  | Just (PatternMatchFail message) <- fromException problem = "gap " ++ putText message
  | Just NonTermination <- fromException problem = "exhausted"
  | fromException problem `elem` [Just StackOverflow, Just HeapOverflow] = "exhausted"
  | SomeException inner <- problem = "failure " ++ putText (show (Data.Typeable.typeOf inner) ++ ": " ++ show inner)"#;

pub(crate) fn write(driver: &Driver) -> String {
    let mut sections = vec![readers::write(&driver.grammar)];
    sections.extend(driver.printers.iter().map(printer));
    sections.extend([run(driver), problems(driver), MAIN.to_owned()]);
    let body = sections.join("\n\n");
    let helpers = helpers::used_by(&body, HELPERS, |helper| helper.split_whitespace().next());
    let code = format!("{helpers}\n\n{body}");
    format!(
        "-- Reads programs from standard input, gives each to {}, and prints what came of it.\n\
         -- You may edit this file. The protocol is in docs/adopting.md.\n{HEADER}\n{}\n\n{code}",
        driver.call.function,
        imports(driver, &code)
    )
}

/// All are qualified, so that no name of a student's can clash with one of the driver's.
fn imports(driver: &Driver, code: &str) -> String {
    let tokens = lexer::tokens(code);
    let names = tokens.iter().filter(|token| matches!(token.kind, Kind::Lower | Kind::Upper));
    let mut modules: BTreeSet<&str> = names.map(|name| split_path(name.text).0).collect();
    let productions = driver.grammar.sorts.iter().flat_map(|sort| &sort.productions);
    modules.extend(productions.map(|production| production.head.module.as_str()));
    modules.remove("");
    // A qualified operator, such as `While.Syntax.:+:`, is not one token, and only its start looks like a name.
    for pair in tokens.windows(2).filter(|pair| pair[0].kind == Kind::Upper && pair[1].text.starts_with(".:"))
    {
        modules.remove(split_path(pair[0].text).0);
        modules.insert(pair[0].text);
    }
    joined(modules.into_iter().map(|module| format!("import qualified {module}")), "\n")
}

fn run(driver: &Driver) -> String {
    let mut lines = vec![format!("run names {PROGRAM} = do")];
    for (name, value) in &driver.bindings {
        lines.push(match value {
            Term::Input => format!("  {name} <- getInput"),
            _ => format!("  let {name} = {}", term(value)),
        });
    }
    let outcome = call(&driver.call);
    if let ([only], []) = (driver.results.as_slice(), driver.unfinished.as_slice()) {
        let result = term(&only.pattern);
        let runner = if driver.call.is_action { "" } else { "evaluate $ " };
        lines.push(format!("  {result} <- {runner}{outcome}"));
        lines.push(format!("  return $ {}", text_of(only)));
    } else {
        lines.extend(iteration(driver, &outcome));
    }
    lines.join("\n")
}

fn iteration(driver: &Driver, outcome: &str) -> Vec<String> {
    let variables = joined(driver.bindings.iter().map(|(name, _)| format!(" {name}")), "");
    let again = format!("go {PROGRAM}{variables}");
    let mut lines = vec!["  let".to_owned()];
    if let Some(finished) = &driver.finished {
        lines.push(format!("    go {}{variables} = return $ {}", term(&finished.pattern), text_of(finished)));
    }
    let action = if driver.call.is_action { outcome.to_owned() } else { format!("return ({outcome})") };
    lines.push(format!("    {again} = {action} >>= \\result -> case result of"));
    lines.extend(driver.unfinished.iter().map(|pattern| format!("      {} -> {again}", term(pattern))));
    for case in &driver.results {
        lines.push(format!("      {} -> return $ {}", term(&case.pattern), text_of(case)));
    }
    lines.push(format!("  {again}"));
    lines
}

fn printer(printer: &Printer) -> String {
    let mut lines = vec![format!("{} value = case value of", printer_name(&printer.name))];
    lines.extend(printer.cases.iter().map(|case| format!("  {} -> {}", term(&case.pattern), text_of(case))));
    if printer.is_open {
        lines.push("  _ -> \"_\"".to_owned());
    }
    lines.join("\n")
}

fn problems(driver: &Driver) -> String {
    let mut lines = vec![
        "putProblem :: [String] -> SomeException -> String".to_owned(),
        "putProblem names problem".to_owned(),
    ];
    for case in &driver.exceptions {
        let start = format!("error {} ", case.label.as_deref().unwrap_or_default());
        let pattern = term(&case.pattern);
        lines.push(format!(
            "  | Just ({pattern}) <- fromException problem = {start:?} ++ {}",
            payload_of(case)
        ));
    }
    lines.push(OTHER_PROBLEMS.to_owned());
    lines.join("\n")
}
