//! Evaluating the expressions of a statement, by the rules in `expressions::big_step`.

use whilst_core::{BinaryOp, Halt, Name, Rule, Slot, Value, deep};

use super::statement::{Activation, Driver};
use crate::expressions::{big_step, natural};
use crate::interface::Evaluation;
use crate::print::Subject;
use crate::tree::{Ast, Expr, ExprId, Numeral, Phrase, StmtId};

impl<'p, D: Driver<'p>> Activation<'_, '_, D> {
    /// The value of an expression.
    #[inline(always)]
    pub(crate) fn value(&mut self, id: ExprId) -> Result<Value, Halt> {
        match self.value_by_shortcut(id) {
            Some(value) => Ok(value),
            None => self.value_by_rules(id),
        }
    }

    /// Most expressions are a numeral, a variable, or an operation on two of those, which is worth a shortcut.
    /// None for any other expression, for one that would be stuck, and when a tree is being built.
    #[inline(always)]
    fn value_by_shortcut(&self, id: ExprId) -> Option<Value> {
        if self.driver.recorder().is_some() {
            return None;
        }
        let ast = self.driver.context().ast;
        match ast[id] {
            Expr::Binary(op, a1, a2) => op.quickly(self.leaf(ast, a1)?, self.leaf(ast, a2)?, self.meter),
            _ => self.leaf(ast, id).cloned(),
        }
    }

    /// The value of a numeral, or of a variable that has one.
    #[inline(always)]
    fn leaf<'v>(&'v self, ast: &'v Ast, id: ExprId) -> Option<&'v Value> {
        match ast[id] {
            Expr::Number(n) => Some(ast.numeral(n)),
            Expr::Variable(x) => self.store.get(self.slot(x)),
            _ => None,
        }
    }

    #[inline(never)]
    fn value_by_rules(&mut self, id: ExprId) -> Result<Value, Halt> {
        let context = self.driver.context();
        let Some(recorder) = self.driver.recorder() else {
            return deep(|| big_step::prove(id, context.ast[id], self));
        };

        recorder.open(|| Subject::new(context.clone(), Phrase::Expr(id), self.scope))?;
        let value = deep(|| big_step::prove(id, context.ast[id], self))?;

        // Where some expression changes the state, the judgement about each shows its final state.
        let shows_state = context.runtime.expressions_have_effects;
        recorder.close(Some(&value), shows_state);
        Ok(value)
    }

    /// The rule that is said not to apply when the expression `id` is stuck.
    #[cold]
    fn blamed_rule(&self, id: ExprId) -> &'static Rule {
        if !self.driver.expressions_have_rules()
            && let Some(rule_of_statement) = self.first_rule()
        {
            return rule_of_statement;
        }
        natural::stuck_at(self.driver.context().ast[id])
    }
}

impl<'p, D: Driver<'p>> Evaluation for Activation<'_, '_, D> {
    #[inline(always)]
    fn by(&mut self, rule: &'static Rule) -> &mut Self {
        if let Some(recorder) = self.driver.recorder() {
            recorder.cite(rule);
        }
        self
    }

    #[inline(always)]
    fn prove(&mut self, operand: ExprId) -> Result<Value, Halt> {
        self.value(operand)
    }

    fn run(&mut self, stmt: StmtId) -> Result<(), Halt> {
        deep(|| self.driver.run(stmt, self.scope, self.store, self.meter))
    }

    #[inline(always)]
    fn numeral(&self, n: Numeral) -> Value {
        self.driver.context().ast.numeral(n).clone()
    }

    #[inline(always)]
    fn read(&self, this: ExprId, x: Name) -> Result<Value, Halt> {
        let context = self.driver.context();
        let site = || (self.blamed_rule(this), context.ast.expr_span(this));
        context.read(self.store, self.slot(x), site)
    }

    fn next_input(&mut self, this: ExprId) -> Result<Value, Halt> {
        let context = self.driver.context();
        let site = (self.blamed_rule(this), context.ast.expr_span(this));
        let n = context.next_input(self.store, site, self.meter)?;

        if let Some(recorder) = self.driver.recorder()
            && let Some(input) = context.runtime.input
        {
            let input = Slot::global(input);
            recorder.wrote(input, self.store.get(input));
        }
        Ok(n)
    }

    #[inline(always)]
    fn compute(&mut self, this: ExprId, n1: &Value, op: BinaryOp, n2: &Value) -> Result<Value, Halt> {
        let context = self.driver.context();
        let value = op
            .apply(n1, n2, &context.settings, self.meter)
            .map_err(|undefined| undefined.at(self.blamed_rule(this), context.ast.expr_span(this)))?;

        if let Some(recorder) = self.driver.recorder() {
            recorder.computes(n1, op, n2, &value);
        }
        Ok(value)
    }

    #[inline(always)]
    fn short_circuits(&self) -> bool {
        self.driver.context().settings.short_circuit
    }
}
