//! What a statement does to its store and its scope: assignments, declarations, calls, input and output.

use whilst_core::{Halt, Meter, Name, Reason, Recorder, Rule, Scoping, Slot, Store, Value};

use crate::context::Context;
use crate::expressions::natural;
use crate::interface::{Actual, Argument};
use crate::print::Subject;
use crate::scope::{Procedure, Scope};
use crate::tree::{ExprId, ParameterList, Stmt, StmtId};

/// What an activation needs to know of the semantics under which it runs.
pub(crate) trait Driver<'p> {
    fn context(&self) -> &Context<'p>;

    /// Where the trees of expressions go, if they are being built.
    fn recorder(&self) -> Option<&Recorder<Subject<'p>>> {
        None
    }

    /// Whether a stuck expression is blamed on a rule of its own, and not on the rule of its statement.
    fn expressions_have_rules(&self) -> bool {
        false
    }

    /// The first rule that this semantics has for a statement. A message names it when the statement is stuck.
    fn first_rule(&self, stmt: Stmt) -> Option<&'static Rule>;

    /// Runs a statement to its end, as `resultis` needs.
    fn run(&self, stmt: StmtId, scope: Scope, store: &mut Store, meter: &mut Meter<'_>) -> Result<(), Halt>;
}

/// The statement `this`, as it is about to run.
pub(crate) struct Activation<'a, 'm, D> {
    pub(crate) driver: &'a D,
    pub(crate) this: StmtId,
    pub(crate) scope: Scope,
    pub(crate) store: &'a mut Store,
    pub(crate) meter: &'a mut Meter<'m>,
}

/// What is left to do of a call once its parameters are declared.
pub(crate) struct Call {
    /// This runs first.
    pub(crate) body: StmtId,
    /// Then these assignments copy the results out, each in its own scope.
    pub(crate) copies: Vec<(StmtId, Scope)>,
    /// Last, these variables vanish.
    pub(crate) parameters: Vec<Slot>,
}

impl<'p, D: Driver<'p>> Activation<'_, '_, D> {
    /// The variable that `x` means here.
    #[inline(always)]
    pub(crate) fn slot(&self, x: Name) -> Slot {
        self.driver.context().scopes.slot(self.scope, x)
    }

    #[inline(always)]
    pub(crate) fn assign(&mut self, x: Name, n: Value) {
        self.store.set(self.slot(x), n);
    }

    /// Makes `x` mean a new variable that holds `n`. The driver must release that when its block ends.
    pub(crate) fn declare_variable(&mut self, x: Name, n: Value) -> Slot {
        let variable = self.store.allocate(x, n);
        self.scope = self.driver.context().scopes.with_variable(self.scope, variable);
        variable
    }

    pub(crate) fn declare_procedure(&mut self, p: Name, parameters: ParameterList, body: StmtId) {
        self.scope = self.driver.context().scopes.with_procedure(self.scope, p, parameters, body);
    }

    /// The procedure that this statement means by `p`, and the scope of its body.
    fn procedure(&self, p: Name) -> Result<(Procedure, Scope), Halt> {
        let found = self.driver.context().scopes.procedure(self.scope, p);
        found.ok_or_else(|| self.unbound_procedure(p))
    }

    #[cold]
    fn unbound_procedure(&self, p: Name) -> Halt {
        let Context { ast, scopes, .. } = self.driver.context();
        let mut message = format!("no procedure `{}` is in scope", ast.names.text(p));

        let is_inside_procedure = self.scope.call_depth.0 > 0;
        if is_inside_procedure && scopes.scoping != Scoping::Dynamic {
            message += "; a procedure sees only itself and those declared before it, unless `scope=dynamic`";
        }
        Halt::stuck(Reason::UnboundProcedure, self.first_rule(), ast.stmt_span(self.this), message)
    }

    /// Tells the values from the results among the `arguments` of a call of `p`.
    pub(crate) fn arguments(&self, p: Name, arguments: ExprId) -> Result<Vec<Argument>, Halt> {
        let ast = self.driver.context().ast;
        let (procedure, _) = self.procedure(p)?;
        let are_results = ast.parameters(procedure.parameters).iter().map(|parameter| parameter.is_result);
        Argument::all(ast, arguments, are_results).ok_or_else(|| self.stuck(Reason::TypeError))
    }

    /// Starts a call of `p`: pays its fuel, moves to the scope of its body, and declares its parameters.
    pub(crate) fn call(&mut self, p: Name, actuals: &[Actual]) -> Result<Call, Halt> {
        let Context { ast, scopes, runtime, .. } = self.driver.context();
        let (procedure, body_scope) = self.procedure(p)?;
        let parameters = ast.parameters(procedure.parameters);
        if parameters.len() != actuals.len() {
            return Err(self.stuck(Reason::TypeError));
        }
        self.meter.call(ast.stmt_span(self.this), body_scope.call_depth.0)?;

        let caller_scope = self.scope;
        self.scope = body_scope;

        let mut call = Call { body: procedure.body, copies: Vec::new(), parameters: Vec::new() };
        for (parameter, actual) in parameters.iter().zip(actuals) {
            let variable = self.declare_variable(parameter.name, actual.value.clone());
            call.parameters.push(variable);

            if let Some(z) = actual.copied_to
                && let Some(copy) = runtime.copies.get(&z)
            {
                // In `z := r`, the `z` is the caller's, and the `r` is this parameter.
                let scope = scopes.with_alias(caller_scope, copy.source, variable);
                call.copies.push((copy.assignment, scope));
            }
        }
        Ok(call)
    }

    pub(crate) fn print(&mut self, text: &str) -> Result<(), Halt> {
        match self.driver.context().runtime.output {
            Some(output) => self.store.print(output, text, self.meter),
            // The parser gives every program that prints a name for its output.
            None => Ok(()),
        }
    }

    /// Takes the next number of the input, for `read x`.
    pub(crate) fn read_input(&mut self) -> Result<Value, Halt> {
        let context = self.driver.context();
        let rule = self.first_rule().unwrap_or(&natural::NEXT);
        context.next_input(self.store, (rule, context.ast.stmt_span(self.this)), self.meter)
    }

    /// The integer that `havoc x` gives for the choice with this number.
    pub(crate) fn guess(&mut self, x: Name, choice: usize) -> Value {
        self.meter.guessed = Some(self.slot(x));
        self.driver.context().guess(choice)
    }

    /// Pays the fuel for an iteration, if this statement is a loop.
    #[inline(always)]
    pub(crate) fn start_body(&mut self) -> Result<(), Halt> {
        let ast = self.driver.context().ast;
        if ast[self.this].is_loop() { self.meter.iterate(ast.stmt_span(self.this)) } else { Ok(()) }
    }

    /// Says that no rule applies to this statement.
    pub(crate) fn stuck(&self, reason: Reason) -> Halt {
        self.driver.context().stuck(self.this, reason, self.first_rule())
    }

    /// The driver's first rule for this statement.
    pub(crate) fn first_rule(&self) -> Option<&'static Rule> {
        self.driver.first_rule(self.driver.context().ast[self.this])
    }
}
