//! Asking Z3's solver of constrained Horn clauses for invariants.
//!
//! For `{x = 0} while x < 9 do x := x + 1 {x = 9}` the clauses about the unknown invariant `I` are
//!
//! ```text
//! x = 0 → I(x)        I(x) ∧ x < 9 → I(x + 1)        I(x) ∧ ¬(x < 9) ∧ ¬(x = 9) → false
//! ```
//!
//! and a model of them is a definition of `I`, such as `x ≤ 9`.

use super::encode::Encoder;
use super::formula::Formulas;
use super::reply::{self, SExpr};
use super::script::Script;
use super::term::{Symbol, Term};
use crate::code::{Code, ExprId};
use crate::{Obstacle, Tools};

/// With these rewritings off, Z3 defines each invariant, and needs no quantifiers to do so.
const OPTIONS: &str = "(set-logic HORN)
(set-option :fp.xform.inline_linear false)
(set-option :fp.xform.inline_eager false)
(set-option :fp.xform.slice false)
";

/// The conclusion follows from the premises. An unknown invariant may only be a whole premise or the whole conclusion.
pub(crate) struct HornClause<T = ExprId> {
    pub(crate) premises: Vec<T>,
    pub(crate) conclusion: T,
}

/// Looks for definitions of the first `unknowns` unknown invariants that make all the `clauses` true.
pub(crate) fn solve_horn(
    code: &Code,
    clauses: &[HornClause],
    unknowns: usize,
    tools: &Tools<'_>,
) -> Result<Solution, Obstacle> {
    let mut formulas = Formulas::new(code.settings);
    let values = formulas.initial_values(code);
    let mut encoder = Encoder::new(code, &mut formulas, &values);

    let mut encoded: Vec<HornClause<Term>> = Vec::new();
    let mut terms = Vec::new();
    for clause in clauses {
        let premises: Vec<Term> = clause.premises.iter().map(|&p| encoder.holds(p)).collect();
        let conclusion = encoder.holds(clause.conclusion);
        terms.extend(&premises);
        terms.push(conclusion);
        encoded.push(HornClause { premises, conclusion });
    }

    let mut script = Script::new(&formulas, OPTIONS, terms);
    for clause in &encoded {
        script.assert_clause(&clause.premises, clause.conclusion)?;
    }
    script.command("(check-sat)");
    script.command("(get-model)");
    Ok(Solution { reply: (tools.ask)(script.into_text())?, unknowns })
}

/// What the Horn solver answered.
pub(crate) struct Solution {
    reply: String,
    unknowns: usize,
}

/// `(define-fun Invariant0 ((x!0 Int)) Bool (<= x!0 9))`
pub(crate) struct Definition<'a> {
    /// The number of the unknown.
    pub(crate) number: usize,
    pub(crate) parameters: Vec<&'a str>,
    pub(crate) body: SExpr<'a>,
}

impl Solution {
    /// The definition of each invariant. It fails if the solver found that there are none.
    pub(crate) fn definitions(&self) -> Result<Vec<Definition<'_>>, Obstacle> {
        let model = reply::model(&self.reply)?.ok_or(Obstacle::NoGuessFits)?;
        Ok(model.items().iter().filter_map(|item| self.definition(item)).collect())
    }

    fn definition<'a>(&self, item: &SExpr<'a>) -> Option<Definition<'a>> {
        let [SExpr::Atom("define-fun"), SExpr::Atom(name), parameters, _sort, body] = item.items() else {
            return None;
        };
        let number = (0..self.unknowns).find(|&number| Symbol::Invariant(number).name() == *name)?;
        let parameters = parameters.items().iter().filter_map(|parameter| parameter.items().first()?.atom());
        Some(Definition { number, parameters: parameters.collect(), body: body.clone() })
    }
}
