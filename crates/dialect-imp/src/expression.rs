//! The semantic functions `𝒜⟦a⟧s` and `ℬ⟦b⟧s`, which all three evaluators of statements use.

use whilst_core::{BinaryOp, Connective, Halt, Meter, Recorder, Rule, Slot, Span, Store, Unset, Value, deep};

use crate::ast::{Expr, ExprId, Phrase, StmtId};
use crate::program::{Context, Subject};
use crate::rules::natural::*;
use crate::scope::Scope;

/// What evaluating an expression needs from the evaluator of the statement around it.
pub(crate) trait Host<'p>: Sized {
    fn context(&self) -> &Context<'p>;

    /// Where the expression's own tree goes, if it has one.
    fn recorder(&self) -> &Recorder<Subject<'p>>;

    /// Whether a stuck expression is the fault of its own rule, and not of its statement's.
    fn expressions_have_rules(&self) -> bool;

    /// Runs the statement of a `resultis` to its end.
    fn run(&self, stmt: StmtId, scope: Scope, store: &mut Store, meter: &mut Meter<'_>) -> Result<(), Halt>;

    /// The value of an expression, on behalf of a statement's `rule`.
    #[inline]
    fn value(
        &self,
        e: ExprId,
        rule: &'static Rule,
        scope: Scope,
        store: &mut Store,
        meter: &mut Meter<'_>,
    ) -> Result<Value, Halt> {
        Meaning { host: self, rule, scope, store, meter }.of(e)
    }
}

/// One evaluation of an expression, on behalf of a statement's `rule`.
struct Meaning<'a, 'm, H> {
    host: &'a H,
    rule: &'static Rule,
    scope: Scope,
    store: &'a mut Store,
    meter: &'a mut Meter<'m>,
}

impl<'p, H: Host<'p>> Meaning<'_, '_, H> {
    /// Most expressions are a numeral or a variable, which is worth a short cut when no tree is being built.
    #[inline(always)]
    fn of(&mut self, id: ExprId) -> Result<Value, Halt> {
        let context = self.host.context();
        let known = match context.ast.expr(id) {
            Expr::Number(n) => Some(context.ast.numeral(n)),
            Expr::Variable(x) => self.store.get(context.scopes.slot(self.scope, x)),
            _ => None,
        };
        match known {
            Some(value) if !self.host.recorder().is_on() => Ok(value.clone()),
            _ => deep(|| self.by_rule(id)),
        }
    }

    fn by_rule(&mut self, id: ExprId) -> Result<Value, Halt> {
        let (context, recorder) = (self.host.context(), self.host.recorder());
        recorder.open(|| context.subject(Phrase::Expr(id), self.scope))?;
        let value = match context.ast.expr(id) {
            Expr::Number(n) => {
                recorder.cite(&NUM);
                context.ast.numeral(n).clone()
            }
            Expr::Bool(t) => {
                recorder.cite(&BOOL);
                Value::Bool(t)
            }
            Expr::Variable(x) => {
                recorder.cite(&READ);
                let slot = context.scopes.slot(self.scope, x);
                context.read(self.store, slot, self.blame(&READ), context.ast.expr_span(id))?
            }
            Expr::Negate(a) => {
                recorder.cite(&NEG);
                let n = self.of(a)?;
                self.operate(&NEG, &Value::ZERO, BinaryOp::Subtract, &n, id)?
            }
            Expr::Binary(op, a1, a2) => {
                let rule = if op.is_comparison() { &REL } else { &OP };
                recorder.cite(rule);
                let (n1, n2) = (self.of(a1)?, self.of(a2)?);
                self.operate(rule, &n1, op, &n2, id)?
            }
            Expr::ResultIs(stmt, a) => {
                recorder.cite(&RESULTIS);
                self.host.run(stmt, self.scope, self.store, self.meter)?;
                self.of(a)?
            }
            Expr::Not(b) => {
                let t = self.holds(b)?;
                recorder.cite(if t { &NOT_TT } else { &NOT_FF });
                Value::Bool(!t)
            }
            Expr::Logic(connective, b1, b2) => Value::Bool(self.connect(connective, b1, b2)?),
        };
        recorder.close(Some(&value), context.expressions_have_effects);
        Ok(value)
    }

    fn holds(&mut self, b: ExprId) -> Result<bool, Halt> {
        Ok(self.of(b)? == Value::Bool(true))
    }

    fn connect(&mut self, connective: Connective, b1: ExprId, b2: ExprId) -> Result<bool, Halt> {
        let short_circuit = self.host.context().settings.short_circuit;
        let t1 = self.holds(b1)?;
        self.host.recorder().cite(match (connective, short_circuit, t1) {
            (Connective::And, true, true) => &CONJ_TT,
            (Connective::And, true, false) => &CONJ_FF,
            (Connective::And, false, _) => &CONJ,
            (Connective::Or, true, true) => &DISJ_TT,
            (Connective::Or, true, false) => &DISJ_FF,
            (Connective::Or, false, _) => &DISJ,
        });
        let decided = t1 == connective.decided_by();
        if decided && short_circuit {
            return Ok(t1);
        }
        let t2 = self.holds(b2)?;
        Ok(if decided { t1 } else { t2 })
    }

    #[inline(always)]
    fn operate(
        &mut self,
        rule: &'static Rule,
        n1: &Value,
        op: BinaryOp,
        n2: &Value,
        id: ExprId,
    ) -> Result<Value, Halt> {
        let context = self.host.context();
        let value = op
            .apply(n1, n2, &context.settings, self.meter)
            .map_err(|undefined| undefined.at(self.blame(rule), context.ast.expr_span(id)))?;
        self.host.recorder().computes(n1, op, n2, &value);
        Ok(value)
    }

    #[inline]
    fn blame(&self, own: &'static Rule) -> &'static Rule {
        if self.host.expressions_have_rules() { own } else { self.rule }
    }
}

impl Context<'_> {
    /// `s(x)`.
    #[inline]
    pub(crate) fn read(
        &self,
        store: &Store,
        x: Slot,
        rule: &'static Rule,
        place: Span,
    ) -> Result<Value, Halt> {
        match (store.get(x), self.settings.unset) {
            (Some(value), _) => Ok(value.clone()),
            (None, Unset::Zero) => Ok(Value::ZERO),
            (None, Unset::Stuck) => Err(Halt::unbound(self.ast.names.text(x.name), rule, place)),
        }
    }
}
