//! The store and the scope in which one statement runs, and the evaluation of its expressions.

use whilst_core::{BinaryOp, Halt, Meter, Name, Reason, Recorder, Rule, Slot, Store, Value, deep};

use crate::context::Context;
use crate::expressions::{big_step, natural};
use crate::interface::{Actual, Argument, Evaluation};
use crate::print::Subject;
use crate::scope::{Procedure, Scope};
use crate::tree::{Ast, Expr, ExprId, Numeral, Phrase, Signature, Stmt, StmtId};

/// What evaluating an expression needs from the evaluator of the statement around it.
pub(super) trait Driver<'p> {
    fn context(&self) -> &Context<'p>;

    /// Where the expression's own tree goes, if one is being built.
    fn recorder(&self) -> Option<&Recorder<Subject<'p>>> {
        None
    }

    /// Whether a judgement about an expression shows a final state.
    fn expressions_have_effects(&self) -> bool {
        false
    }

    /// Whether a stuck expression is the fault of its own rule, and not of its statement's.
    fn expressions_have_rules(&self) -> bool {
        false
    }

    /// The first of this evaluator's rules for a statement.
    fn first_rule(&self, stmt: Stmt) -> Option<&'static Rule>;

    /// Runs the statement of a `resultis` to its end.
    fn run(&self, stmt: StmtId, scope: Scope, store: &mut Store, meter: &mut Meter<'_>) -> Result<(), Halt>;
}

/// The statement `this`, as it is about to run.
pub(super) struct Activation<'a, 'm, D> {
    pub(super) driver: &'a D,
    pub(super) this: StmtId,
    pub(super) scope: Scope,
    pub(super) store: &'a mut Store,
    pub(super) meter: &'a mut Meter<'m>,
}

/// What a call is to do.
pub(super) struct Call {
    pub(super) body: StmtId,
    /// They vanish at its end.
    pub(super) parameters: Vec<Slot>,
    /// The assignments that copy its results out after the body.
    pub(super) copies: Vec<(StmtId, Scope)>,
}

impl<'p, D: Driver<'p>> Activation<'_, '_, D> {
    #[inline(always)]
    pub(super) fn slot(&self, x: Name) -> Slot {
        self.driver.context().scopes.slot(self.scope, x)
    }

    #[inline(always)]
    pub(super) fn assign(&mut self, x: Name, n: Value) {
        self.store.set(self.slot(x), n);
    }

    pub(super) fn declare_variable(&mut self, x: Name, n: Value) -> Slot {
        let variable = self.store.allocate(x, n);
        self.scope = self.driver.context().scopes.with_variable(self.scope, variable);
        variable
    }

    pub(super) fn declare_procedure(&mut self, p: Name, parameters: Signature, body: StmtId) {
        self.scope = self.driver.context().scopes.with_procedure(self.scope, p, parameters, body);
    }

    /// The procedure that this statement means by `p`, and the scope of its body.
    fn procedure(&self, p: Name) -> Result<(Procedure, Scope), Halt> {
        let Context { ast, scopes, .. } = self.driver.context();
        scopes.procedure(ast, (self.this, p), self.scope, self.driver.first_rule(ast[self.this]))
    }

    pub(super) fn arguments(&self, p: Name, arguments: ExprId) -> Result<Vec<Argument>, Halt> {
        let ast = self.driver.context().ast;
        let results =
            ast.parameters(self.procedure(p)?.0.parameters).iter().map(|parameter| parameter.is_result);
        Argument::all(ast, arguments, results).ok_or_else(|| self.stuck(Reason::TypeError))
    }

    /// Pays for a call of `p`, and declares its parameters. The scope becomes the body's.
    pub(super) fn call(&mut self, p: Name, actuals: &[Actual]) -> Result<Call, Halt> {
        let Context { ast, scopes, runtime, .. } = self.driver.context();
        let (caller, (procedure, inner)) = (self.scope, self.procedure(p)?);
        let parameters = ast.parameters(procedure.parameters);
        if parameters.len() != actuals.len() {
            return Err(self.stuck(Reason::TypeError));
        }
        self.meter.call(ast.stmt_span(self.this), inner.calls.0)?;
        self.scope = inner;
        let mut call = Call { body: procedure.body, parameters: Vec::new(), copies: Vec::new() };
        for (parameter, Actual { value, copied_to }) in parameters.iter().zip(actuals) {
            let variable = self.declare_variable(parameter.name, value.clone());
            call.parameters.push(variable);
            let copy = copied_to.and_then(|z| runtime.copies.get(&z));
            call.copies
                .extend(copy.map(|&(copy, result)| (copy, scopes.with_alias(caller, result, variable))));
        }
        Ok(call)
    }

    pub(super) fn print(&mut self, text: &str) -> Result<(), Halt> {
        self.driver
            .context()
            .runtime
            .output
            .map_or(Ok(()), |output| self.store.print(output, text, self.meter))
    }

    /// The next number of the input, for this statement.
    pub(super) fn read_input(&mut self) -> Result<Value, Halt> {
        let context = self.driver.context();
        let rule = self.driver.first_rule(context.ast[self.this]).unwrap_or(&natural::NEXT);
        context.next_input(self.store, (rule, context.ast.stmt_span(self.this)), self.meter)
    }

    /// The integer that `havoc x` gives on its way numbered `choice`.
    pub(super) fn guess(&mut self, x: Name, choice: usize) -> Value {
        self.meter.guessed = Some(self.slot(x));
        self.driver.context().guess(choice)
    }

    /// Pays for an iteration, if this statement is a loop.
    #[inline(always)]
    pub(super) fn start_body(&mut self) -> Result<(), Halt> {
        let ast = self.driver.context().ast;
        if ast[self.this].is_loop() { self.meter.iterate(ast.stmt_span(self.this)) } else { Ok(()) }
    }

    pub(super) fn stuck(&self, reason: Reason) -> Halt {
        let context = self.driver.context();
        context.stuck(self.this, reason, self.driver.first_rule(context.ast[self.this]))
    }

    /// The rule that does not apply when this expression is stuck.
    #[cold]
    fn blame(&self, id: ExprId) -> &'static Rule {
        let ast = self.driver.context().ast;
        let outer = self.driver.first_rule(ast[self.this]).filter(|_| !self.driver.expressions_have_rules());
        outer.unwrap_or_else(|| natural::stuck_at(ast[id]))
    }

    /// The value of an expression.
    #[inline(always)]
    pub(super) fn value(&mut self, id: ExprId) -> Result<Value, Halt> {
        match self.at_hand(id) {
            Some(value) => Ok(value),
            None => self.by_the_rules(id),
        }
    }

    /// Most expressions are a numeral, a variable, or an operation on two of those. That is worth a
    /// short cut, when no tree is being built.
    #[inline(always)]
    fn at_hand(&self, id: ExprId) -> Option<Value> {
        let ast = self.driver.context().ast;
        match ast[id] {
            _ if self.driver.recorder().is_some() => None,
            Expr::Binary(op, a1, a2) => op.quickly(self.leaf(ast, a1)?, self.leaf(ast, a2)?, self.meter),
            _ => self.leaf(ast, id).cloned(),
        }
    }

    #[inline(always)]
    fn leaf<'v>(&'v self, ast: &'v Ast, id: ExprId) -> Option<&'v Value> {
        match ast[id] {
            Expr::Number(n) => Some(ast.numeral(n)),
            Expr::Variable(x) => self.store.get(self.slot(x)),
            _ => None,
        }
    }

    #[inline(never)]
    fn by_the_rules(&mut self, id: ExprId) -> Result<Value, Halt> {
        let (context, recorder) = (self.driver.context(), self.driver.recorder());
        let Some(recorder) = recorder else { return deep(|| big_step::prove(id, context.ast[id], self)) };
        recorder.open(|| Subject::new(context.clone(), Phrase::Expr(id), self.scope))?;
        let value = deep(|| big_step::prove(id, context.ast[id], self))?;
        recorder.close(Some(&value), self.driver.expressions_have_effects());
        Ok(value)
    }
}

impl<'p, D: Driver<'p>> Evaluation for Activation<'_, '_, D> {
    #[inline(always)]
    fn by(&mut self, rule: &'static Rule) -> &mut Self {
        self.driver.recorder().into_iter().for_each(|recorder| recorder.cite(rule));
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
        context.read(self.store, self.slot(x), || (self.blame(this), context.ast.expr_span(this)))
    }

    fn next_input(&mut self, this: ExprId) -> Result<Value, Halt> {
        let context = self.driver.context();
        let n =
            context.next_input(self.store, (self.blame(this), context.ast.expr_span(this)), self.meter)?;
        if let (Some(recorder), Some(input)) =
            (self.driver.recorder(), context.runtime.input.map(Slot::global))
        {
            recorder.wrote(input, self.store.get(input));
        }
        Ok(n)
    }

    #[inline(always)]
    fn compute(&mut self, this: ExprId, n1: &Value, op: BinaryOp, n2: &Value) -> Result<Value, Halt> {
        let context = self.driver.context();
        let value = op.apply(n1, n2, &context.settings, self.meter);
        let value = value.map_err(|undefined| undefined.at(self.blame(this), context.ast.expr_span(this)))?;
        self.driver.recorder().into_iter().for_each(|recorder| recorder.computes(n1, op, n2, &value));
        Ok(value)
    }

    #[inline(always)]
    fn short_circuits(&self) -> bool {
        self.driver.context().settings.short_circuit
    }
}
