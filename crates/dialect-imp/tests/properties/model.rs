//! Random programs, and an evaluator for them that shares no code with the crate under test.

use std::collections::{BTreeMap, BTreeSet};

use proptest::prelude::*;
use whilst_core::{Division, Numbers, Scoping, Settings, Unset};

#[derive(Clone, Debug)]
pub(crate) enum A {
    Num(i128),
    Var(&'static str),
    Neg(Box<A>),
    Op(Box<A>, char, Box<A>),
    ResultIs(Box<S>, Box<A>),
}

#[derive(Clone, Debug)]
pub(crate) enum B {
    Const(bool),
    Rel(A, char, A),
    Not(Box<B>),
    And(Box<B>, Box<B>),
    Or(Box<B>, Box<B>),
}

#[derive(Clone, Debug)]
pub(crate) enum S {
    Skip,
    Abort,
    Assign(&'static str, A),
    Seq(Box<S>, Box<S>),
    If(B, Box<S>, Box<S>),
    While(B, Box<S>),
    Repeat(Box<S>, B),
    Choice(Box<S>, Box<S>),
    Par(Box<S>, Box<S>),
    Var(&'static str, A, Box<S>),
    Proc(&'static str, Box<S>, Box<S>),
    Call(&'static str),
}

pub(crate) fn variable() -> impl Strategy<Value = &'static str> {
    prop::sample::select(&["x", "y", "z"][..])
}

pub(crate) fn pure_arithmetic() -> BoxedStrategy<A> {
    let leaf = prop_oneof![(0..5i128).prop_map(A::Num), variable().prop_map(A::Var)];
    let grow = |a: BoxedStrategy<A>| {
        let op = prop::sample::select(&['+', '+', '+', '-', '-', '*', '*', '/', '%'][..]);
        prop_oneof![
            8 => (a.clone(), op, a.clone()).prop_map(|(l, op, r)| A::Op(l.into(), op, r.into())),
            1 => a.prop_map(|a| A::Neg(a.into())),
        ]
    };
    leaf.prop_recursive(2, 4, 2, grow).boxed()
}

fn arithmetic() -> BoxedStrategy<A> {
    let effect = (variable(), pure_arithmetic(), pure_arithmetic(), pure_arithmetic()).prop_map(
        |(x, a, then, right)| {
            A::Op(A::ResultIs(S::Assign(x, a).into(), then.into()).into(), '-', right.into())
        },
    );
    prop_oneof![15 => pure_arithmetic(), 1 => effect].boxed()
}

pub(crate) fn condition(a: BoxedStrategy<A>) -> BoxedStrategy<B> {
    let relation = prop::sample::select(&['=', '≠', '<', '≤', '>', '≥'][..]);
    let leaf = prop_oneof![1 => any::<bool>().prop_map(B::Const), 6 => (a.clone(), relation, a).prop_map(|(l, r, m)| B::Rel(l, r, m))];
    let grow = |b: BoxedStrategy<B>| {
        prop_oneof![
            b.clone().prop_map(|b| B::Not(b.into())),
            (b.clone(), b.clone()).prop_map(|(l, r)| B::And(l.into(), r.into())),
            (b.clone(), b).prop_map(|(l, r)| B::Or(l.into(), r.into())),
        ]
    };
    leaf.prop_recursive(2, 3, 2, grow).boxed()
}

/// Statements in which `or` and `par` have these weights, out of about 30.
pub(crate) fn statement(choice: u32, par: u32) -> BoxedStrategy<S> {
    let procedure = || prop::sample::select(&["p", "q"][..]);
    let leaf = prop_oneof![
        30 => (variable(), arithmetic()).prop_map(|(x, a)| S::Assign(x, a)),
        3 => Just(S::Skip),
        1 => Just(S::Abort),
        2 => procedure().prop_map(S::Call),
    ];
    let grow = move |s: BoxedStrategy<S>| {
        let (b, s) = (condition(arithmetic()), s.prop_map(Box::new).boxed());
        let counted = (variable(), 1..4i128, s.clone()).prop_map(|(x, bound, body)| {
            let step = S::Assign(x, A::Op(A::Var(x).into(), '+', A::Num(1).into()));
            S::While(B::Rel(A::Var(x), '<', A::Num(bound)), S::Seq(body, step.into()).into())
        });
        let called = (procedure(), s.clone(), s.clone(), variable(), arithmetic()).prop_map(
            |(p, body, rest, x, a)| {
                S::Proc(p, body, S::Var(x, a, S::Seq(S::Call(p).into(), rest).into()).into())
            },
        );
        let kinds = vec![
            (10, (s.clone(), s.clone()).prop_map(|(l, r)| S::Seq(l, r)).boxed()),
            (4, (b.clone(), s.clone(), s.clone()).prop_map(|(b, l, r)| S::If(b, l, r)).boxed()),
            (2, (b.clone(), s.clone()).prop_map(|(b, s)| S::While(b, s)).boxed()),
            (4, counted.boxed()),
            (2, (s.clone(), b).prop_map(|(s, b)| S::Repeat(s, b)).boxed()),
            (2, (variable(), arithmetic(), s.clone()).prop_map(|(x, a, s)| S::Var(x, a, s)).boxed()),
            (3, called.boxed()),
            (choice, (s.clone(), s.clone()).prop_map(|(l, r)| S::Choice(l, r)).boxed()),
            (par, (s.clone(), s).prop_map(|(l, r)| S::Par(l, r)).boxed()),
        ];
        prop::strategy::Union::new_weighted(kinds.into_iter().filter(|(weight, _)| *weight > 0).collect())
    };
    leaf.prop_recursive(4, 20, 2, grow).boxed()
}

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct State {
    pub(crate) globals: BTreeMap<String, i128>,
    locals: Vec<i128>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Fail {
    Stuck(&'static str),
    /// It overflowed, or ran for too long.
    Unknown,
}

#[derive(Clone, Default)]
struct Env<'s> {
    variables: BTreeMap<&'static str, usize>,
    procedures: BTreeMap<&'static str, (&'s S, Env<'s>)>,
}

type Results = BTreeSet<Result<State, Fail>>;

/// The results of all big-step derivations, and of all attempts at one.
pub(crate) fn results(program: &S, settings: Settings, inputs: &BTreeMap<String, i128>) -> Results {
    Model { settings, budget: 60 }.exec(
        program,
        &Env::default(),
        State { globals: inputs.clone(), locals: Vec::new() },
    )
}

struct Model {
    settings: Settings,
    budget: u32,
}

impl Model {
    fn arithmetic(&mut self, a: &A, env: &Env<'_>, state: &mut State) -> Result<i128, Fail> {
        let (left, op, right) = match a {
            A::Num(n) => return Ok(*n),
            A::Var(x) => {
                let value =
                    env.variables.get(x).map(|&at| state.locals[at]).or(state.globals.get(*x).copied());
                return value
                    .or((self.settings.unset == Unset::Zero).then_some(0))
                    .ok_or(Fail::Stuck("unbound-variable"));
            }
            A::ResultIs(s, a) => {
                *state = self.exec(s, env, state.clone()).pop_first().unwrap()?;
                return self.arithmetic(a, env, state);
            }
            A::Neg(a) => (0, '-', self.arithmetic(a, env, state)?),
            A::Op(l, op, r) => (self.arithmetic(l, env, state)?, *op, self.arithmetic(r, env, state)?),
        };
        let quotient = || match self.settings.division {
            Division::Truncate => left / right,
            Division::Floor => (left * right.signum()).div_euclid(right.abs()),
        };
        let result = match op {
            '+' => left + right,
            '-' if self.settings.numbers == Numbers::Naturals => (left - right).max(0),
            '-' => left - right,
            '*' => left.checked_mul(right).ok_or(Fail::Unknown)?,
            _ if right == 0 => return Err(Fail::Stuck("division-by-zero")),
            '/' => quotient(),
            _ => left - quotient() * right,
        };
        if result.abs() < 1 << 120 { Ok(result) } else { Err(Fail::Unknown) }
    }

    fn holds(&mut self, b: &B, env: &Env<'_>, state: &mut State) -> Result<bool, Fail> {
        Ok(match b {
            B::Const(t) => *t,
            B::Not(b) => !self.holds(b, env, state)?,
            B::And(l, r) if self.settings.short_circuit => {
                self.holds(l, env, state)? && self.holds(r, env, state)?
            }
            B::Or(l, r) if self.settings.short_circuit => {
                self.holds(l, env, state)? || self.holds(r, env, state)?
            }
            B::And(l, r) => self.holds(l, env, state)? & self.holds(r, env, state)?,
            B::Or(l, r) => self.holds(l, env, state)? | self.holds(r, env, state)?,
            B::Rel(l, relation, r) => {
                let order = self.arithmetic(l, env, state)?.cmp(&self.arithmetic(r, env, state)?);
                ["≠<≤", "=≤≥", "≠>≥"][(order as i8 + 1) as usize].contains(*relation)
            }
        })
    }

    fn exec<'s>(&mut self, s: &'s S, env: &Env<'s>, state: State) -> Results {
        self.try_exec(s, env, state).unwrap_or_else(|fail| Results::from([Err(fail)]))
    }

    fn then(
        &mut self,
        results: Results,
        mut next: impl FnMut(&mut Model, State) -> Result<Results, Fail>,
    ) -> Results {
        let each = |result: Result<State, Fail>| {
            result.and_then(|state| next(self, state)).unwrap_or_else(|fail| Results::from([Err(fail)]))
        };
        results.into_iter().flat_map(each).collect()
    }

    fn spend(&mut self) -> Result<(), Fail> {
        self.budget = self.budget.checked_sub(1).ok_or(Fail::Unknown)?;
        Ok(())
    }

    fn try_exec<'s>(&mut self, s: &'s S, env: &Env<'s>, mut state: State) -> Result<Results, Fail> {
        let done = |state: State| Results::from([Ok(state)]);
        Ok(match s {
            S::Skip => done(state),
            S::Abort => return Err(Fail::Stuck("abort")),
            S::Par(..) => return Err(Fail::Unknown),
            S::Assign(x, a) => {
                let n = self.arithmetic(a, env, &mut state)?;
                match env.variables.get(x) {
                    Some(&at) => state.locals[at] = n,
                    None => drop(state.globals.insert(x.to_string(), n)),
                }
                done(state)
            }
            S::Seq(first, second) => {
                let after = self.exec(first, env, state);
                self.then(after, |model, state| Ok(model.exec(second, env, state)))
            }
            S::If(b, yes, no) => {
                let branch = if self.holds(b, env, &mut state)? { yes } else { no };
                self.exec(branch, env, state)
            }
            S::While(b, _) if !self.holds(b, env, &mut state)? => done(state),
            S::While(_, body) => {
                self.spend()?;
                let after = self.exec(body, env, state);
                self.then(after, |model, state| Ok(model.exec(s, env, state)))
            }
            S::Repeat(body, b) => {
                self.spend()?;
                let after = self.exec(body, env, state);
                self.then(after, |model, mut state| {
                    Ok(if model.holds(b, env, &mut state)? { done(state) } else { model.exec(s, env, state) })
                })
            }
            S::Choice(l, r) => &self.exec(l, env, state.clone()) | &self.exec(r, env, state),
            S::Var(x, a, rest) => {
                let (n, mut inner) = (self.arithmetic(a, env, &mut state)?, env.clone());
                inner.variables.insert(x, state.locals.len());
                state.locals.push(n);
                let after = self.exec(rest, &inner, state);
                self.then(after, |_, mut state| {
                    state.locals.pop();
                    Ok(done(state))
                })
            }
            S::Proc(p, body, rest) => {
                let mut inner = env.clone();
                let declared =
                    if self.settings.scope == Scoping::Dynamic { Env::default() } else { env.clone() };
                inner.procedures.insert(p, (body, declared));
                self.exec(rest, &inner, state)
            }
            S::Call(p) => {
                let (body, declared) = env.procedures.get(p).ok_or(Fail::Stuck("unbound-procedure"))?;
                self.spend()?;
                let mut inner =
                    if self.settings.scope == Scoping::Dynamic { env.clone() } else { declared.clone() };
                inner.procedures.insert(p, (body, declared.clone()));
                if self.settings.scope == Scoping::Mixed {
                    inner.variables = env.variables.clone();
                }
                self.exec(body, &inner, state)
            }
        })
    }
}
