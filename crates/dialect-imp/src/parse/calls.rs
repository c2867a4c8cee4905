//! Parameters, arguments, and whether the two fit.

use rustc_hash::FxHashMap;
use whilst_core::{Diagnostic, Name, Span};
use whilst_syntax::Attempt;

use super::blocks::Item;
use super::builder::Builder;
use crate::tree::{Expr, ExprId, Parameter, Signature, Stmt, StmtId};

/// What stands in the parentheses of a declaration. `val` and `res` hold up to the next of them.
pub(crate) enum Formal {
    Values,
    Results,
    Comma,
    Name(Span),
}

impl Builder<'_> {
    pub(super) fn procedure(
        &mut self,
        word: Span,
        formals: Option<Vec<Formal>>,
        body: StmtId,
        span: Span,
    ) -> Item {
        formals.iter().for_each(|_| self.require_additions(word));
        let (mut parameters, mut is_result): (Vec<Parameter>, bool) = Default::default();
        for formal in formals.into_iter().flatten() {
            match formal {
                Formal::Values => is_result = false,
                Formal::Results => is_result = true,
                Formal::Comma => {}
                Formal::Name(word) => {
                    let name = self.target(word);
                    // Comparing all pairs would be slow for a list that no one wrote by hand.
                    if parameters.iter().rev().take(100).any(|earlier| earlier.name == name) {
                        let error = Diagnostic::error("two parameters have this name", word);
                        self.errors
                            .push(error.help("rename one; a result may be given its argument: `r := x`"));
                    }
                    parameters.push(Parameter { name, is_result });
                }
            }
        }
        Item::Procedure(self.name(word), self.ast.add_signature(parameters), body, span)
    }

    /// Parentheses are tokens of the textbook's language too, so the grammar alone does not keep parameters out of that.
    fn require_additions(&mut self, procedure: Span) {
        self.errors.extend(
            (self.attempt == Attempt::First)
                .then(|| Diagnostic::error("a procedure has no parameters here", procedure)),
        );
    }

    pub(super) fn call_with(
        &mut self,
        word: Span,
        values: Vec<ExprId>,
        results: Option<Vec<ExprId>>,
        span: Span,
    ) -> StmtId {
        self.require_additions(word);
        self.call(word, values, results, span)
    }

    /// `call p(a, z)`. With `results`, it was written `p(a; z)`.
    pub(super) fn call(
        &mut self,
        word: Span,
        values: Vec<ExprId>,
        results: Option<Vec<ExprId>>,
        span: Span,
    ) -> StmtId {
        let (p, first_result) = (self.name(word), results.as_ref().map(|_| values.len()));
        let arguments = self.listed(values.into_iter().chain(results.into_iter().flatten()));
        let call =
            self.stmt(arguments.map_or(Stmt::Call(p), |all| Stmt::CallWith(p, all)), span.start, span.end);
        self.calls.push((call, first_result));
        call
    }

    /// Refuses a call that fits no procedure of its name, and notes that a result's variable gets a value.
    pub(super) fn check_calls(&mut self) {
        let mut declared: FxHashMap<Name, Vec<Signature>> = FxHashMap::default();
        for id in self.ast.statements().filter(|_| self.attempt == Attempt::Second) {
            if let Stmt::Proc { name, parameters, .. } = self.ast[id] {
                declared.entry(name).or_default().push(parameters);
            }
        }
        for (call, first_result) in std::mem::take(&mut self.calls) {
            let (p, arguments) = match self.ast[call] {
                Stmt::CallWith(p, arguments) => (p, self.ast.items(arguments)),
                Stmt::Call(p) => (p, Vec::new()),
                _ => continue,
            };
            let Some(candidates) = declared.get(&p) else { continue };
            let fits = |parameters: &[Parameter]| {
                let suits = |(index, (parameter, &argument)): (usize, (&Parameter, &ExprId))| {
                    first_result.is_none_or(|first| parameter.is_result == (index >= first))
                        && (!parameter.is_result || matches!(self.ast[argument], Expr::Variable(_)))
                };
                parameters.len() == arguments.len()
                    && parameters.iter().zip(&arguments).enumerate().all(suits)
            };
            match candidates.iter().map(|&signature| self.ast.parameters(signature)).find(|own| fits(own)) {
                Some(parameters) => {
                    for (_, &argument) in parameters.iter().zip(&arguments).filter(|(own, _)| own.is_result) {
                        if let Expr::Variable(z) = self.ast[argument] {
                            self.usage.note(z, self.ast.expr_span(argument), true);
                        }
                    }
                }
                // A term of a derivation shows a procedure that it has entered without its parameters.
                None if self.options.whole.is_some() => {}
                None => self.errors.push(self.misfit(call, p, candidates[0])),
            }
        }
    }

    fn misfit(&self, call: StmtId, p: Name, signature: Signature) -> Diagnostic {
        let heading = self.ast.heading_text(p, signature);
        Diagnostic::error(format!("this call does not fit `{heading}`"), self.ast.stmt_span(call))
            .help("give an expression for each `val` parameter, and a variable for each `res` parameter")
    }
}
