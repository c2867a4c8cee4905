//! Finding a big-step proof, from its conclusion upward.
//!
//! The state of the search is the stack of premises that it has yet to prove, so loops and recursion
//! use no machine stack, and it can be copied to try the other rule for `or`.

use whilst_core::execute::finish;
use whilst_core::{
    Config, Evaluator, Halt, Machine, Meter, Name, Names, Outcome, Reason, Recorder, Rule, Slot, Status,
    Store, Trees, Value,
};

use super::activation::{Activation, Call, Driver};
use super::goals::{Goal, Goals};
use crate::context::Context;
use crate::extensions::jumps::{FAULT, PASS};
use crate::interface::{Actual, Argument, BigStep, Ended, Jump, Proved, State};
use crate::print::Subject;
use crate::scope::Scope;
use crate::table::BigRule;
use crate::tree::{ExprId, Phrase, Signature, Stmt, StmtId};
use crate::{big_step, rules};

pub(crate) struct Prover<'p> {
    context: Context<'p>,
    pub(crate) recorder: Recorder<Subject<'p>>,
    trees: Trees,
}

impl<'p> Prover<'p> {
    pub(crate) fn new(context: Context<'p>, recorder: Recorder<Subject<'p>>) -> Self {
        Prover { trees: context.trees(), context, recorder }
    }

    #[inline(always)]
    fn is_choice(&self, goal: Goal) -> bool {
        matches!(goal, Goal::Prove(id, _) if self.context.ast[id].chooses())
    }
}

impl Machine for Prover<'_> {
    type Control = Goals;
    type Label = ();

    fn names(&self) -> &Names {
        &self.context.ast.names
    }

    fn start(&self) -> Goals {
        Goals::to_prove(self.context.root, Scope::default())
    }

    #[inline]
    fn status(&self, goals: &Goals) -> Status {
        match goals.next() {
            None => Status::Final(None),
            Some(Goal::Prove(id, _)) => Status::Choices(self.context.choices(id)),
            Some(_) => Status::Choices(1),
        }
    }

    /// Makes one choice, or else goes on until there is one to make or fuel has been used.
    fn step(&self, config: &mut Config<Goals>, choice: usize, meter: &mut Meter<'_>) -> Result<(), Halt> {
        let (Config { control: goals, store }, fuel_before) = (config, meter.fuel_used());
        let activation =
            Activation { driver: self, this: self.context.root, scope: Scope::default(), store, meter };
        let mut proof = Proof { activation, goals, choice, resumed: None };
        while let Some(goal) = proof.goals.pop() {
            proof.pursue(goal)?;
            let is_choice_next = || proof.goals.next().is_some_and(|next| self.is_choice(next));
            if proof.activation.meter.fuel_used() != fuel_before || self.is_choice(goal) || is_choice_next() {
                break;
            }
        }
        Ok(())
    }
}

impl<'p> Driver<'p> for Prover<'p> {
    #[inline(always)]
    fn context(&self) -> &Context<'p> {
        &self.context
    }

    #[inline(always)]
    fn recorder(&self) -> Option<&Recorder<Subject<'p>>> {
        Some(&self.recorder).filter(|recorder| recorder.is_on() && self.trees == Trees::Expressions)
    }

    fn expressions_have_effects(&self) -> bool {
        self.context.runtime.expressions_have_effects
    }

    fn expressions_have_rules(&self) -> bool {
        self.trees == Trees::Expressions
    }

    fn first_rule(&self, stmt: Stmt) -> Option<&'static Rule> {
        rules::of(stmt).big_step_in_force(self.trees).next()
    }

    fn run(&self, stmt: StmtId, scope: Scope, store: &mut Store, meter: &mut Meter<'_>) -> Result<(), Halt> {
        finish(self, Goals::to_prove(stmt, scope), store, meter).map(drop)
    }
}

/// Proves the judgement about an expression that is the whole text.
pub(crate) struct Valuer<'p>(pub(crate) Prover<'p>, pub(crate) ExprId);

impl Evaluator for Valuer<'_> {
    fn names(&self) -> &Names {
        &self.0.context.ast.names
    }

    fn evaluate(&self, store: &mut Store, meter: &mut Meter<'_>) -> Outcome {
        Activation { driver: &self.0, this: self.0.context.root, scope: Scope::default(), store, meter }
            .value(self.1)
            .map(Some)
    }
}

/// A proof, as one rule sees it.
struct Proof<'a, 'm, 'p> {
    activation: Activation<'a, 'm, Prover<'p>>,
    goals: &'a mut Goals,
    choice: usize,
    /// If the rule has been here before, how its first premise has ended.
    resumed: Option<Ended>,
}

enum Stop {
    Halt(Halt),
    /// The rule is tried again once its first premise is proved.
    Waiting,
    /// The judgement is proved, and so are those below it, as far as the jump goes.
    Jump(Jump),
}

impl Proof<'_, '_, '_> {
    #[inline(always)]
    fn pursue(&mut self, goal: Goal) -> Result<(), Halt> {
        let Prover { context, recorder, .. } = self.activation.driver;
        match goal {
            Goal::Prove(this, scope) | Goal::Resume(this, scope) | Goal::Catch(this, scope) => {
                (self.activation.this, self.activation.scope) = (this, scope);
                self.resumed = match goal {
                    Goal::Resume(..) => Some(Ended::Normally),
                    Goal::Catch(..) => Some(Ended::Throwing),
                    _ => None,
                };
                if recorder.is_on() && self.resumed.is_none() {
                    recorder.open(|| Subject::new(context.clone(), Phrase::Stmt(this), scope))?;
                    let left = self.goals.len();
                    self.goals.open.0.push(left);
                }
                match big_step::prove(this, context.ast[this], self) {
                    Ok(()) | Err(Stop::Waiting) => {}
                    Err(Stop::Jump(jump)) => self.unwind(jump),
                    Err(Stop::Halt(halt)) => self.catch(halt)?,
                }
            }
            Goal::Leave(variable) => self.leave(variable),
        }
        let left = self.goals.len();
        while self.goals.open.0.pop_if(|proved_at| *proved_at == left).is_some() {
            recorder.close(None, true);
        }
        Ok(())
    }

    fn leave(&mut self, variable: Option<Slot>) {
        if let Some(variable) = variable {
            self.activation.store.release(variable);
            self.activation.driver.recorder.wrote(variable, None);
        }
    }

    fn is_try(&self, goal: Goal) -> bool {
        matches!(goal, Goal::Resume(id, _) if matches!(self.activation.driver.context.ast[id], Stmt::Try(..)))
    }

    fn has_handler(&self) -> bool {
        self.activation.driver.context.ast.whole.jumps && self.goals.iter().any(|&goal| self.is_try(goal))
    }

    /// Makes an exception of a zero divisor, if a handler waits for one.
    #[cold]
    fn catch(&mut self, halt: Halt) -> Result<(), Halt> {
        if !matches!(&halt, Halt::Stuck(stuck) if stuck.reason.is_exception() && self.has_handler()) {
            return Err(halt);
        }
        self.activation.driver.recorder.abandon_to(self.goals.open.0.len());
        self.cite(|_| Some(&FAULT.by_condition));
        self.unwind(Jump::Throw);
        Ok(())
    }

    /// Drops the goals up to the handler, or all of them, and concludes each judgement on the way with the jump.
    #[cold]
    fn unwind(&mut self, jump: Jump) {
        let Prover { context, recorder, .. } = self.activation.driver;
        let result =
            context.runtime.jumps.map(|[throw, halt]| if jump == Jump::Throw { throw } else { halt });
        loop {
            let left = self.goals.len();
            while self.goals.open.0.pop_if(|proved_at| *proved_at == left).is_some() {
                result.into_iter().for_each(|id| {
                    recorder.leaves(Subject::new(context.clone(), Phrase::Stmt(id), Scope::default()))
                });
                recorder.close(None, true);
            }
            match self.goals.pop() {
                None => return,
                Some(goal @ Goal::Resume(this, scope)) if jump == Jump::Throw && self.is_try(goal) => {
                    return self.goals.push(Goal::Catch(this, scope));
                }
                Some(Goal::Leave(variable)) => self.leave(variable),
                Some(_) => recorder.cite(&PASS.by_condition),
            }
        }
    }

    /// Tells the tree of a change to the input or the output.
    fn record(&self, stream: Option<Name>) {
        stream
            .map(Slot::global)
            .into_iter()
            .for_each(|slot| self.activation.driver.recorder.wrote(slot, self.activation.store.get(slot)));
    }

    /// Tells the tree of a new variable, which vanishes once the goals that come next are reached.
    fn enter(&mut self, variable: Slot) {
        self.activation.driver.recorder.wrote(variable, self.activation.store.get(variable));
        self.goals.push(Goal::Leave(Some(variable)));
    }

    #[inline(always)]
    fn cite(&self, rule: impl FnOnce(&Prover<'_>) -> Option<&'static Rule>) {
        let prover = self.activation.driver;
        if prover.recorder.is_on() {
            rule(prover).into_iter().for_each(|rule| prover.recorder.cite(rule));
        }
    }
}

impl State for Proof<'_, '_, '_> {
    type Stop = Stop;

    #[inline(always)]
    fn value(&mut self, a: ExprId) -> Result<Value, Stop> {
        // No value can change the rule, so a tree that is stuck in `a` shows it.
        self.cite(|prover| prover.first_rule(prover.context.ast[self.activation.this]));
        self.activation.value(a).map_err(Stop::Halt)
    }

    #[inline(always)]
    fn test(&mut self, b: ExprId) -> Result<bool, Stop> {
        let (t, prover) = (self.activation.value(b).map_err(Stop::Halt)?, self.activation.driver);
        if prover.trees == Trees::Statements {
            prover
                .recorder
                .means(|| Subject::new(prover.context.clone(), Phrase::Expr(b), self.activation.scope), &t);
        }
        Ok(matches!(t, Value::Bool(true)))
    }

    #[inline(always)]
    fn assign(&mut self, x: Name, n: Value) {
        self.activation.driver.recorder.wrote(self.activation.slot(x), Some(&n));
        self.activation.assign(x, n);
    }

    fn print(&mut self, text: &str) -> Result<(), Stop> {
        self.activation.print(text).map_err(Stop::Halt)?;
        self.record(self.activation.driver.context.runtime.output);
        Ok(())
    }

    fn read(&mut self) -> Result<Value, Stop> {
        let n = self.activation.read_input().map_err(Stop::Halt)?;
        self.record(self.activation.driver.context.runtime.input);
        Ok(n)
    }

    fn declare_variable(&mut self, x: Name, n: Value) {
        let variable = self.activation.declare_variable(x, n);
        self.enter(variable);
    }

    fn declare_procedure(&mut self, p: Name, parameters: Signature, body: StmtId) {
        self.activation.declare_procedure(p, parameters, body);
        self.goals.push(Goal::Leave(None));
    }

    fn arguments(&mut self, p: Name, arguments: ExprId) -> Result<Vec<Argument>, Stop> {
        self.activation.arguments(p, arguments).map_err(Stop::Halt)
    }

    fn stuck(&self, reason: Reason) -> Stop {
        Stop::Halt(self.activation.stuck(reason))
    }
}

impl BigStep for Proof<'_, '_, '_> {
    #[inline(always)]
    fn by<const N: usize>(&mut self, rule: &'static BigRule, premises: [StmtId; N]) -> Proved<Self> {
        if N > 0 && self.resumed.is_none() {
            self.activation.start_body().map_err(Stop::Halt)?;
        }
        self.cite(|prover| Some(rule.form(prover.trees)));
        premises
            .into_iter()
            .rev()
            .for_each(|premise| self.goals.push(Goal::Prove(premise, self.activation.scope)));
        Ok(())
    }

    fn by_body_of(&mut self, rule: &'static BigRule, p: Name, actuals: &[Actual]) -> Proved<Self> {
        let Call { body, parameters, copies } = self.activation.call(p, actuals).map_err(Stop::Halt)?;
        parameters.into_iter().for_each(|parameter| self.enter(parameter));
        copies.into_iter().rev().for_each(|(copy, scope)| self.goals.push(Goal::Prove(copy, scope)));
        self.by(rule, [body])
    }

    fn prove(&mut self, premise: StmtId) -> Proved<Self> {
        self.attempt(premise).map(drop)
    }

    fn attempt(&mut self, premise: StmtId) -> Result<Ended, Stop> {
        if let Some(ended) = self.resumed {
            return Ok(ended);
        }
        self.activation.start_body().map_err(Stop::Halt)?;
        self.goals.push(Goal::Resume(self.activation.this, self.activation.scope));
        self.goals.push(Goal::Prove(premise, self.activation.scope));
        Err(Stop::Waiting)
    }

    fn raise_by(&mut self, rule: &'static BigRule, reason: Reason) -> Proved<Self> {
        if !self.has_handler() {
            return Err(self.stuck(reason));
        }
        self.by(rule, []).and(Err(Stop::Jump(Jump::Throw)))
    }

    fn halt_by(&mut self, rule: &'static BigRule) -> Proved<Self> {
        self.by(rule, []).and(Err(Stop::Jump(Jump::Halt)))
    }

    fn any_integer(&mut self, x: Name) -> Value {
        self.activation.guess(x, self.choice)
    }

    fn takes_first(&self) -> bool {
        self.choice == 0
    }
}
