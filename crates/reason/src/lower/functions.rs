//! Lowering the functions that assertions may call: the built-in ones, and those that a triple defines.

use whilst_imp::assertions::{self, Formulas};

use super::assertions::AssertionLowering;
use super::lemmas::lemmas;
use crate::code::{Code, Expr, ExprId, Function, Owner, Var};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Origin {
    BuiltIn,
    Triple,
}

impl Code {
    /// Adds `abs`, `gcd` and the like, and the lemmas about them.
    pub(super) fn add_built_in_functions(&mut self) -> Option<()> {
        self.add_functions(assertions::built_in(), Origin::BuiltIn)?;
        self.add_functions(lemmas(), Origin::BuiltIn)
    }

    /// Adds the functions that a triple defines.
    pub(super) fn add_defined_functions(&mut self, formulas: &Formulas) -> Option<()> {
        self.add_functions(formulas, Origin::Triple)
    }

    fn add_functions(&mut self, formulas: &Formulas, origin: Origin) -> Option<()> {
        for written in &formulas.functions {
            self.add_function(written, formulas, origin)?;
        }
        Some(())
    }

    fn add_function(
        &mut self,
        written: &assertions::Function,
        formulas: &Formulas,
        origin: Origin,
    ) -> Option<()> {
        let is_built_in = origin == Origin::BuiltIn;

        // Parameters go by their positions, so two definitions that differ only in those names have the same body.
        let parameters: Vec<Var> = (0..written.parameters.len())
            .map(|position| self.variable(&format!("(parameter {position})"), Owner::Proof))
            .collect();
        let locals: Vec<(String, Var)> = written.parameters.iter().cloned().zip(parameters.clone()).collect();
        let lower_body =
            |code: &mut Code| AssertionLowering::new(code, formulas, &locals).formula(written.body);

        // A student's triple repeats the definitions of the one that was set. Their calls must be of one function.
        let body_to_come = self.truth();
        let same_name = |other: &Function| other.name == written.name && other.is_built_in == is_built_in;
        if let Some(earlier) = self.functions.iter().rposition(same_name)
            && self.functions[earlier].parameters == parameters
            && lower_body(self) == Some(self.functions[earlier].body)
        {
            return Some(());
        }

        // The function is added before its body is lowered, so that the body can call it.
        let id = self.functions.len();
        self.functions.push(Function {
            name: written.name.clone(),
            parameters,
            body: body_to_come,
            is_predicate: written.is_predicate,
            is_recursive: false,
            is_built_in,
            is_total: is_built_in,
        });
        let body = lower_body(self)?;
        let calls_itself = |e: ExprId| matches!(self.expr(e), Expr::Call(f, _) if f == id);
        let is_recursive = self.subexpressions([body]).into_iter().any(calls_itself);
        self.functions[id].body = body;
        self.functions[id].is_recursive = is_recursive;
        Some(())
    }
}
