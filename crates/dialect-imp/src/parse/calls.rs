//! The parameters of procedures, the arguments of calls, and whether the two fit.

use rustc_hash::FxHashMap;
use whilst_core::{Diagnostic, Name, Span};
use whilst_syntax::Attempt;

use super::blocks::{Declaration, Element};
use super::builder::{Builder, CallSite};
use crate::tree::{Expr, ExprId, Parameter, ParameterList, Stmt, StmtId};

/// How many earlier parameters a name is compared with. Comparing all pairs would be slow for a generated list.
const PARAMETERS_COMPARED: usize = 100;

/// One token in the parentheses of `proc p(val x, y, res r)`.
pub(crate) enum Formal {
    /// `val`, which holds up to the next `res`.
    Values,
    /// `res`, which holds up to the next `val`.
    Results,
    Comma,
    Name(Span),
}

/// What stands in the parentheses of a call.
pub(crate) struct Arguments {
    /// All the arguments, or those before the `;` of `p(a; z)`.
    pub(super) first: Vec<ExprId>,
    /// Those after the `;`, if there is one.
    pub(super) results: Option<Vec<ExprId>>,
}

impl Builder<'_> {
    /// The declaration of the procedure at `word`. It has `formals` if it has parentheses.
    pub(super) fn procedure(
        &mut self,
        word: Span,
        formals: Option<Vec<Formal>>,
        body: StmtId,
        span: Span,
    ) -> Element {
        let mut parameters = Vec::new();
        if let Some(formals) = formals {
            self.refuse_parameters_on_first_attempt(word);
            parameters = self.parameters(formals);
        }

        let name = self.name(word);
        let parameters = self.ast.add_parameter_list(parameters);
        Element::Declaration(Declaration::Procedure { name, parameters, body }, span)
    }

    fn parameters(&mut self, formals: Vec<Formal>) -> Vec<Parameter> {
        let mut parameters: Vec<Parameter> = Vec::new();
        let mut is_result = false;
        for formal in formals {
            match formal {
                Formal::Values => is_result = false,
                Formal::Results => is_result = true,
                Formal::Comma => {}
                Formal::Name(word) => {
                    let name = self.target(word);
                    let mut recent = parameters.iter().rev().take(PARAMETERS_COMPARED);
                    if recent.any(|earlier| earlier.name == name) {
                        let error = Diagnostic::error("two parameters have this name", word)
                            .help("rename one; a result may be given its argument: `r := x`");
                        self.errors.push(error);
                    }
                    parameters.push(Parameter { name, is_result });
                }
            }
        }
        parameters
    }

    /// The first attempt keeps most extensions out by not knowing their keywords. Parameters need only parentheses,
    /// so they must be refused here.
    fn refuse_parameters_on_first_attempt(&mut self, procedure: Span) {
        if self.attempt == Attempt::First {
            self.errors.push(Diagnostic::error("a procedure has no parameters here", procedure));
        }
    }

    /// `call p`, for the procedure at `word`.
    pub(super) fn call(&mut self, word: Span, span: Span) -> StmtId {
        let p = self.name(word);
        let id = self.stmt(Stmt::Call(p), span);
        self.calls.push(CallSite { id, first_result: None });
        id
    }

    /// `call p(a, z)`, or `p(a; z)`. With empty parentheses it is `call p`.
    pub(super) fn call_with(&mut self, word: Span, arguments: Arguments, span: Span) -> StmtId {
        self.refuse_parameters_on_first_attempt(word);
        let p = self.name(word);

        let mut all = arguments.first;
        let mut first_result = None;
        if let Some(results) = arguments.results {
            first_result = Some(all.len());
            all.extend(results);
        }

        let call = match self.list_of(all) {
            Some(list) => Stmt::CallWith(p, list),
            None => Stmt::Call(p),
        };
        let id = self.stmt(call, span);
        self.calls.push(CallSite { id, first_result });
        id
    }

    /// Refuses each call that fits no procedure of its name. Which of them it means is known only when it runs.
    pub(super) fn check_calls(&mut self) {
        if self.attempt == Attempt::First {
            return;
        }

        let mut parameter_lists: FxHashMap<Name, Vec<ParameterList>> = FxHashMap::default();
        for id in self.ast.statements() {
            if let Stmt::Proc { name, parameters, .. } = self.ast[id] {
                parameter_lists.entry(name).or_default().push(parameters);
            }
        }

        for call in std::mem::take(&mut self.calls) {
            self.check_call(&call, &parameter_lists);
        }
    }

    fn check_call(&mut self, call: &CallSite, parameter_lists: &FxHashMap<Name, Vec<ParameterList>>) {
        let (p, arguments) = match self.ast[call.id] {
            Stmt::CallWith(p, list) => (p, self.ast.items(list)),
            Stmt::Call(p) => (p, Vec::new()),
            _ => return,
        };
        // Calling a procedure that is declared nowhere is no syntax error: it is stuck.
        let Some(candidates) = parameter_lists.get(&p) else { return };

        if let Some(&fitting) = candidates.iter().find(|&&list| self.fits(call, &arguments, list)) {
            self.note_results(&arguments, fitting);
            return;
        }

        // A term of a derivation shows a procedure that it has entered without its parameters.
        let is_term_of_derivation = self.options.whole.is_some();
        if !is_term_of_derivation && let Some(&first) = candidates.first() {
            let message = format!("this call does not fit `{}`", self.ast.heading_text(p, first));
            let error = Diagnostic::error(message, self.ast.stmt_span(call.id))
                .help("give an expression for each `val` parameter, and a variable for each `res` parameter");
            self.errors.push(error);
        }
    }

    /// Whether there is an argument for each parameter, and each result has a variable on the right side of any `;`.
    fn fits(&self, call: &CallSite, arguments: &[ExprId], list: ParameterList) -> bool {
        let parameters = self.ast.parameters(list);
        if parameters.len() != arguments.len() {
            return false;
        }

        for (index, (parameter, &argument)) in parameters.iter().zip(arguments).enumerate() {
            if parameter.is_result && !matches!(self.ast[argument], Expr::Variable(_)) {
                return false;
            }
            if let Some(first_result) = call.first_result
                && parameter.is_result != (index >= first_result)
            {
                return false;
            }
        }
        true
    }

    /// The argument for a result looked like a read, but it gets a value.
    fn note_results(&mut self, arguments: &[ExprId], list: ParameterList) {
        let parameters = self.ast.parameters(list).to_vec();
        for (parameter, &argument) in parameters.iter().zip(arguments) {
            if parameter.is_result
                && let Expr::Variable(z) = self.ast[argument]
            {
                self.note_assignment(z, self.ast.expr_span(argument));
            }
        }
    }
}
