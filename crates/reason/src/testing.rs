//! What the unit tests share: phrases from text, and a solver that is not installed.

use whilst_core::{Bindings, Limits, Monitor, ParseOptions, Value};
use whilst_imp::Triple;

use crate::code::{Code, ExprId, HoareTriple};
use crate::{Obstacle, Text, Tools};

pub(crate) static MONITOR: Monitor = Monitor::new();

pub(crate) fn new_code() -> Code {
    Code::new(ParseOptions::default().settings)
}

pub(crate) fn triple(code: &mut Code, source: &str) -> HoareTriple {
    let triple = Triple::parse(source, &ParseOptions::default()).unwrap();
    code.add_triple(&triple).unwrap()
}

pub(crate) fn assertion(code: &mut Code, source: &str) -> ExprId {
    triple(code, &format!("{{ {source} }} skip {{ true }}")).pre
}

pub(crate) fn text(code: &Code, e: ExprId) -> String {
    Text::of(code, e).to_string()
}

pub(crate) fn store(values: &[(&str, i64)]) -> Bindings {
    values.iter().map(|&(name, n)| (name.to_owned(), Value::from(n))).collect()
}

pub(crate) fn without_solver() -> Tools<'static> {
    Tools { ask: &|_| Err(Obstacle::NoSolver), limits: Limits::default(), monitor: &MONITOR }
}
