//! Big-step semantics: `e, σ ⇓ v, σ′`. Each line is a rule of `rules`, read from its conclusion to its premises.

use whilst_core::{BinaryOp, Halt, Name, Rule, Settings, Unset, Value};

use crate::ast::Expr::{self, *};
use crate::ast::{ExprId, Numeral};
use crate::rules::*;

/// Picks the rule for the expression `this` in the store `s`.
#[inline(always)]
pub(crate) fn prove(this: ExprId, expr: Expr, s: &mut impl Proof) -> Result<Rest, Halt> {
    Ok(match expr {
        Number(i) => Rest::Value(s.by(&BS_VAL).numeral(i)),
        Bool(b) => s.by(&BS_VAL).gives(Value::Bool(b)),
        Variable(x) => match s.read(x) {
            Some(v) => s.by(&BS_VAR).gives(v),
            None if s.settings().unset == Unset::Zero => s.by(&BS_VAR_UNSET).gives(Value::ZERO),
            None => return Err(s.unbound(this, x, &BS_VAR)),
        },
        Assign(x, e) => {
            let v = s.by(&BS_ASSIGN).prove(e)?;
            s.assign(x, &v);
            s.gives(v)
        }
        Seq(e1, e2) => s.by(&BS_SEQ).after(e1)?.gives_that_of(e2),
        Op(op, e1, e2) => {
            let v1 = s.by(&BS_OP).prove(e1)?;
            let v2 = s.prove_beside(&v1, e2)?;
            Rest::Value(s.compute(this, &v1, op, &v2, &BS_OP)?)
        }
        If(e1, e2, e3) => match s.test(e1, &BS_IF_TRUE)? {
            true => s.by(&BS_IF_TRUE).gives_that_of(e2),
            false => s.by(&BS_IF_FALSE).gives_that_of(e3),
        },
        While(e1, e2) => match s.test(e1, &BS_WHILE_TRUE)? {
            true => s.by(&BS_WHILE_TRUE).iterate(this)?.after(e2)?.gives_that_of(this),
            false => s.by(&BS_WHILE_FALSE).gives(Value::Bool(false)),
        },
        Logic(connective, e1, e2) => {
            let rules = rules_of(connective);
            let b1 = s.test(e1, &rules.bs_undecided)?;
            let v1 = Value::Bool(b1);
            // `false` decides an `and`, and `true` decides an `or`.
            let decides = b1 == connective.decided_by();
            match (decides, s.settings().short_circuit) {
                (false, true) => s.by(&rules.bs_undecided).gives_that_of(e2),
                (true, true) => s.by(&rules.bs_decided).gives(v1),
                (false, false) => Rest::Value(s.by(&rules.bs_undecided).prove_beside(&v1, e2)?),
                (true, false) => {
                    s.by(&rules.bs_strict).prove_beside(&v1, e2)?;
                    s.gives(v1)
                }
            }
        }
        Not(e) => match s.test(e, &BS_NOT_TRUE)? {
            true => s.by(&BS_NOT_TRUE).gives(Value::Bool(false)),
            false => s.by(&BS_NOT_FALSE).gives(Value::Bool(true)),
        },
    })
}

/// What is left of a rule when it returns. Leaving the last premise to the caller lets a loop run in constant space.
pub(crate) enum Rest {
    /// Nothing is left, and this is the conclusion's value.
    Value(Value),
    /// Its last premise, whose value and store are the conclusion's.
    Premise(ExprId),
}

/// What a rule may ask for. `drivers::prover` supplies it, and keeps the tree and the fuel.
pub(crate) trait Proof {
    fn settings(&self) -> &Settings;

    /// Names the rule.
    fn by(&mut self, rule: &'static Rule) -> &mut Self;

    /// Proves a premise, and gives its value.
    fn prove(&mut self, e: ExprId) -> Result<Value, Halt>;

    /// Proves the premise about a right operand, while the value of the `left` one waits.
    fn prove_beside(&mut self, left: &Value, e: ExprId) -> Result<Value, Halt>;

    /// Proves a premise whose value `rule` needs to be a boolean.
    fn test(&mut self, e: ExprId, rule: &'static Rule) -> Result<bool, Halt>;

    /// Starts an iteration of the loop `this`.
    fn iterate(&mut self, this: ExprId) -> Result<&mut Self, Halt>;

    /// The value of a constant.
    fn numeral(&self, i: Numeral) -> Value;

    /// `σ(x)`
    fn read(&self, x: Name) -> Option<Value>;

    /// Says that `rule` needs `x` to have a value.
    fn unbound(&self, this: ExprId, x: Name, rule: &'static Rule) -> Halt;

    /// Goes on in `σ[x := v]`.
    fn assign(&mut self, x: Name, v: &Value);

    /// `v₁ op v₂`, which `rule` needs.
    fn compute(
        &mut self,
        this: ExprId,
        v1: &Value,
        op: BinaryOp,
        v2: &Value,
        rule: &'static Rule,
    ) -> Result<Value, Halt>;

    /// Proves a premise of which only the store matters.
    #[inline(always)]
    fn after(&mut self, e: ExprId) -> Result<&mut Self, Halt> {
        self.prove(e)?;
        Ok(self)
    }

    /// Concludes with the value `v`.
    #[inline(always)]
    fn gives(&self, v: Value) -> Rest {
        Rest::Value(v)
    }

    /// Concludes with the value and the store of one `last` premise.
    #[inline(always)]
    fn gives_that_of(&self, last: ExprId) -> Rest {
        Rest::Premise(last)
    }
}
