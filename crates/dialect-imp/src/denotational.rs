//! Denotational semantics: `𝒮⟦S⟧` is a partial function from states to states, made from the
//! meanings of the parts of `S` alone.
//!
//! A [`Halt`] stands for "undefined", and says why.

use std::cell::RefCell;
use std::collections::BTreeMap;

use whilst_core::execute::{self, Job, RepeatDetector};
use whilst_core::{
    Approximation, Diagnostic, Evaluator, Halt, Meter, Names, Outcome, Recorder, Rule, Run, Span, Store,
    Value, deep,
};

use crate::ast::{ExprId, Stmt, StmtId};
use crate::expression::Host;
use crate::program::{Context, Subject};
use crate::rules::natural::{BY_CONDITION, CALL};
use crate::scope::Scope;

/// Applies the meaning of the whole program to the job's initial store.
pub(crate) fn denote(
    context: Context<'_>,
    job: &Job<'_>,
) -> Result<(Run, Vec<Approximation>), Box<Diagnostic>> {
    let ast = context.ast;
    if let Some(id) = ast.statements().find(|&id| matches!(ast.stmt(id), Stmt::Choice(..) | Stmt::Par(..))) {
        let error = Diagnostic::error("`or` and `par` have no denotation", ast.stmt_span(id))
            .label("a denotation is a function, and this may end in several states")
            .help("`whilst explore` lists them");
        return Err(Box::new(error));
    }
    let function = Denotation { context, needed: RefCell::default(), silent: Recorder::default() };
    let run = execute::run(&function, job);
    let needed = function.needed.into_inner().into_iter().filter(|_| run.outcome.is_ok());
    let approximations = needed.map(|(place, index)| Approximation { place, index }).collect();
    Ok((run, approximations))
}

struct Denotation<'p> {
    context: Context<'p>,
    /// For each loop, the first approximation that is defined on every state that it was applied to.
    needed: RefCell<BTreeMap<Span, u64>>,
    silent: Recorder<Subject<'p>>,
}

/// What the functional `F` of a loop does with a state, given any function `g`.
enum Unfolded {
    /// `F g s = s′`, whatever `g` is.
    Result,
    /// `F g s = g s′`.
    AsksG,
}

impl Denotation<'_> {
    /// Replaces `s` by `𝒮⟦S⟧s`. The function that a clause applies last is applied by going round
    /// the loop, so a long sequence takes no stack.
    fn apply(
        &self,
        mut id: StmtId,
        mut scope: Scope,
        s: &mut Store,
        meter: &mut Meter<'_>,
    ) -> Result<(), Halt> {
        let (Context { ast, scopes, .. }, rules) = (&self.context, &BY_CONDITION);
        let mut calls = RepeatDetector::default();
        loop {
            let place = ast.stmt_span(id);
            (id, scope) = match ast.stmt(id) {
                // 𝒮⟦x := a⟧s = s[x ↦ 𝒜⟦a⟧s]
                Stmt::Assign(x, a) => {
                    let n = self.value(a, &rules.ass, scope, s, meter)?;
                    s.set(scopes.slot(scope, x), n);
                    return Ok(());
                }
                // 𝒮⟦skip⟧ = id
                Stmt::Skip => return Ok(()),
                // 𝒮⟦S₁; S₂⟧ = 𝒮⟦S₂⟧ ∘ 𝒮⟦S₁⟧
                Stmt::Seq(s1, s2) => {
                    self.run(s1, scope, s, meter)?;
                    (s2, scope)
                }
                // 𝒮⟦if b then S₁ else S₂⟧ = cond(ℬ⟦b⟧, 𝒮⟦S₁⟧, 𝒮⟦S₂⟧)
                Stmt::If(b, s1, s2) => {
                    (if self.holds(b, &rules.if_tt, scope, s, meter)? { s1 } else { s2 }, scope)
                }
                // 𝒮⟦while b do S⟧ = FIX F, where F g = cond(ℬ⟦b⟧, g ∘ 𝒮⟦S⟧, id)
                Stmt::While(b, body) => {
                    return self.least_fixed_point(place, s, |s| {
                        if !self.holds(b, &rules.while_tt, scope, s, meter)? {
                            return Ok(Unfolded::Result);
                        }
                        meter.iterate(place)?;
                        self.run(body, scope, s, meter).map(|()| Unfolded::AsksG)
                    });
                }
                // 𝒮⟦repeat S until b⟧ = FIX F, where F g = cond(ℬ⟦b⟧, id, g) ∘ 𝒮⟦S⟧
                Stmt::Repeat(body, b) => {
                    return self.least_fixed_point(place, s, |s| {
                        meter.iterate(place)?;
                        self.run(body, scope, s, meter)?;
                        let ends = self.holds(b, &rules.repeat_tt, scope, s, meter)?;
                        Ok(if ends { Unfolded::Result } else { Unfolded::AsksG })
                    });
                }
                // The rest means what it does when `x` names a new location.
                Stmt::Var { name, initial, rest, .. } => {
                    let n = self.value(initial, &rules.var, scope, s, meter)?;
                    let x = s.allocate(name, n);
                    self.run(rest, scopes.with_variable(scope, x), s, meter)?;
                    s.release(x);
                    return Ok(());
                }
                // The rest means what it does when `p` means the least fixed point of its body.
                Stmt::Proc { name, body, rest, .. } => {
                    return self.run(rest, scopes.with_procedure(scope, name, body), s, meter);
                }
                // Each call unfolds that fixed point once.
                Stmt::Call(p) => {
                    let callee = scopes.call(ast, (id, p), scope, &CALL, meter)?;
                    if calls.repeats(&callee, s) {
                        return Err(Halt::Diverges);
                    }
                    callee
                }
                // 𝒮⟦abort⟧ = ⊥. A program with `or` or `par` is refused before it gets here.
                Stmt::Abort | Stmt::Choice(..) | Stmt::Par(..) => return Err(self.context.abort(id)),
            };
        }
    }

    /// Replaces `s` by `(FIX F) s`, which is `Fⁿ ⊥ s` for the first `n` at which that is defined.
    ///
    /// `Fⁿ⁺¹ ⊥ s` is either a result or `Fⁿ ⊥ s′`, so each approximation goes on from where the one
    /// before met `⊥`. If a state comes round again, every approximation meets `⊥`.
    fn least_fixed_point(
        &self,
        place: Span,
        s: &mut Store,
        mut functional: impl FnMut(&mut Store) -> Result<Unfolded, Halt>,
    ) -> Result<(), Halt> {
        let (mut n, mut states) = (1, RepeatDetector::default());
        while let Unfolded::AsksG = functional(s)? {
            if states.repeats(&(), s) {
                return Err(Halt::Diverges);
            }
            n += 1;
        }
        self.needed.borrow_mut().entry(place).and_modify(|most| *most = n.max(*most)).or_insert(n);
        Ok(())
    }

    fn holds(
        &self,
        b: ExprId,
        rule: &'static Rule,
        scope: Scope,
        store: &mut Store,
        meter: &mut Meter<'_>,
    ) -> Result<bool, Halt> {
        Ok(self.value(b, rule, scope, store, meter)? == Value::Bool(true))
    }
}

impl<'p> Host<'p> for Denotation<'p> {
    fn context(&self) -> &Context<'p> {
        &self.context
    }

    fn recorder(&self) -> &Recorder<Subject<'p>> {
        &self.silent
    }

    fn expressions_have_rules(&self) -> bool {
        false
    }

    fn run(&self, stmt: StmtId, scope: Scope, store: &mut Store, meter: &mut Meter<'_>) -> Result<(), Halt> {
        deep(|| self.apply(stmt, scope, store, meter))
    }
}

impl Evaluator for Denotation<'_> {
    fn names(&self) -> &Names {
        &self.context.ast.names
    }

    fn evaluate(&self, store: &mut Store, meter: &mut Meter<'_>) -> Outcome {
        self.run(self.context.root, Scope::default(), store, meter).map(|()| None)
    }
}
