//! Finding a big-step proof, from its conclusion upward.
//!
//! The state of the search is the stack of premises that it has yet to prove, so loops and recursion
//! use no machine stack, and it can be copied to try the other rule for `or`.

use whilst_core::execute::finish;
use whilst_core::{
    Config, Evaluator, Halt, Machine, Meter, Name, Names, Outcome, Recorder, Rule, Status, Store, Trees,
    Value,
};

use super::goals::{Goal, Goals};
use super::now::{Host, Now};
use crate::context::Context;
use crate::interface::{BigStep, Proved, State};
use crate::print::Subject;
use crate::scope::Scope;
use crate::table::BigRule;
use crate::tree::{ExprId, Phrase, Stmt, StmtId};
use crate::{big_step, rules};

pub(crate) struct Prover<'p> {
    context: Context<'p>,
    pub(crate) recorder: Recorder<Subject<'p>>,
    has_resultis: bool,
    expression_trees: bool,
}

impl<'p> Prover<'p> {
    pub(crate) fn new(context: Context<'p>, recorder: Recorder<Subject<'p>>) -> Self {
        // A side condition `𝒜⟦a⟧s` cannot say that `a` changes the state.
        let has_resultis = context.ast.has_resultis();
        let expression_trees = context.settings.trees == Trees::Expressions || has_resultis;
        Prover { context, recorder, has_resultis, expression_trees }
    }

    #[inline(always)]
    fn is_choice(&self, goal: Goal) -> bool {
        matches!(goal, Goal::Prove(id, _) if matches!(self.context.ast[id], Stmt::Choice(..)))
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
        goals
            .next()
            .map_or(Status::Final(None), |goal| Status::Choices(1 + usize::from(self.is_choice(goal))))
    }

    /// Makes one choice, or else goes on until there is one to make or fuel has been used.
    fn step(&self, config: &mut Config<Goals>, choice: usize, meter: &mut Meter<'_>) -> Result<(), Halt> {
        let (Config { control: goals, store }, fuel_before) = (config, meter.fuel_used());
        let now = Now { host: self, this: self.context.root, scope: Scope::default(), store, meter };
        let mut proof = Proof { now, goals, takes_first: choice == 0, is_resumed: false };
        while let Some(goal) = proof.goals.pop() {
            proof.pursue(goal)?;
            let is_choice_next = || proof.goals.next().is_some_and(|next| self.is_choice(next));
            if proof.now.meter.fuel_used() != fuel_before || self.is_choice(goal) || is_choice_next() {
                break;
            }
        }
        Ok(())
    }
}

impl<'p> Host<'p> for Prover<'p> {
    #[inline(always)]
    fn context(&self) -> &Context<'p> {
        &self.context
    }

    #[inline(always)]
    fn recorder(&self) -> Option<&Recorder<Subject<'p>>> {
        Some(&self.recorder).filter(|recorder| recorder.is_on() && self.expression_trees)
    }

    fn expressions_have_effects(&self) -> bool {
        self.has_resultis
    }

    fn expressions_have_rules(&self) -> bool {
        self.expression_trees
    }

    fn first_rule(&self, stmt: Stmt) -> Option<&'static Rule> {
        rules::of(stmt).big_step_in_force(self.expression_trees).next()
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
        Now { host: &self.0, this: self.0.context.root, scope: Scope::default(), store, meter }
            .value(self.1)
            .map(Some)
    }
}

/// A proof, as one rule sees it.
struct Proof<'a, 'm, 'p> {
    now: Now<'a, 'm, Prover<'p>>,
    goals: &'a mut Goals,
    takes_first: bool,
    /// Whether the rule has been here before, and has its first premise now.
    is_resumed: bool,
}

enum Stop {
    Halt(Halt),
    /// The rule is tried again once its first premise is proved.
    Waiting,
}

impl Proof<'_, '_, '_> {
    #[inline(always)]
    fn pursue(&mut self, goal: Goal) -> Result<(), Halt> {
        let Prover { context, recorder, .. } = self.now.host;
        match goal {
            Goal::Prove(this, scope) | Goal::Resume(this, scope) => {
                (self.now.this, self.now.scope, self.is_resumed) =
                    (this, scope, matches!(goal, Goal::Resume(..)));
                if recorder.is_on() && !self.is_resumed {
                    recorder.open(|| Subject(context.clone(), Phrase::Stmt(this), scope))?;
                    let left = self.goals.len();
                    self.goals.open.0.push(left);
                }
                if let Err(Stop::Halt(halt)) = big_step::prove(this, context.ast[this], self) {
                    return Err(halt);
                }
            }
            Goal::Leave(Some(variable)) => {
                self.now.store.release(variable);
                recorder.wrote(variable, None);
            }
            Goal::Leave(None) => {}
        }
        let left = self.goals.len();
        while self.goals.open.0.pop_if(|proved_at| *proved_at == left).is_some() {
            recorder.close(None, true);
        }
        Ok(())
    }

    #[inline(always)]
    fn cite(&self, rule: impl FnOnce(&Prover<'_>) -> Option<&'static Rule>) {
        let prover = self.now.host;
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
        self.cite(|prover| prover.first_rule(prover.context.ast[self.now.this]));
        self.now.value(a).map_err(Stop::Halt)
    }

    #[inline(always)]
    fn test(&mut self, b: ExprId) -> Result<bool, Stop> {
        let (t, prover) = (self.now.value(b).map_err(Stop::Halt)?, self.now.host);
        if !prover.expression_trees {
            prover.recorder.means(|| Subject(prover.context.clone(), Phrase::Expr(b), self.now.scope), &t);
        }
        Ok(matches!(t, Value::Bool(true)))
    }

    #[inline(always)]
    fn assign(&mut self, x: Name, n: Value) {
        self.now.host.recorder.wrote(self.now.slot(x), Some(&n));
        self.now.assign(x, n);
    }

    fn declare_variable(&mut self, x: Name, n: Value) {
        let variable = self.now.declare_variable(x, n);
        self.now.host.recorder.wrote(variable, self.now.store.get(variable));
        self.goals.push(Goal::Leave(Some(variable)));
    }

    fn declare_procedure(&mut self, p: Name, body: StmtId) {
        self.now.declare_procedure(p, body);
        self.goals.push(Goal::Leave(None));
    }

    fn no_rule(&self) -> Stop {
        Stop::Halt(self.now.no_rule())
    }
}

impl BigStep for Proof<'_, '_, '_> {
    #[inline(always)]
    fn by<const N: usize>(&mut self, rule: &'static BigRule, premises: [StmtId; N]) -> Proved<Self> {
        if N > 0 && !self.is_resumed {
            self.now.start_body().map_err(Stop::Halt)?;
        }
        self.cite(|prover| Some(rule.form(prover.expression_trees)));
        premises.into_iter().rev().for_each(|premise| self.goals.push(Goal::Prove(premise, self.now.scope)));
        Ok(())
    }

    fn by_body_of(&mut self, rule: &'static BigRule, p: Name) -> Proved<Self> {
        let body = self.now.call(p).map_err(Stop::Halt)?;
        self.by(rule, [body])
    }

    fn prove(&mut self, premise: StmtId) -> Proved<Self> {
        if self.is_resumed {
            return Ok(());
        }
        self.now.start_body().map_err(Stop::Halt)?;
        self.goals.push(Goal::Resume(self.now.this, self.now.scope));
        self.goals.push(Goal::Prove(premise, self.now.scope));
        Err(Stop::Waiting)
    }

    fn takes_first(&self) -> bool {
        self.takes_first
    }
}
