//! Random programs, their text, and an evaluator that shares no code with the crate under test.

use std::collections::BTreeMap;

use proptest::prelude::*;
use whilst_core::{Division, Numbers, Settings, Unset};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum V {
    Int(i128),
    Bool(bool),
}

#[derive(Clone, Debug)]
pub(crate) enum E {
    Val(V),
    Var(&'static str),
    Assign(&'static str, Box<E>),
    Seq(Box<E>, Box<E>),
    Op(Box<E>, &'static str, Box<E>),
    If(Box<E>, Box<E>, Box<E>),
    While(Box<E>, Box<E>),
    Logic(&'static str, Box<E>, Box<E>),
    Not(Box<E>),
}

pub(crate) type Store = BTreeMap<&'static str, V>;

pub(crate) fn variable() -> impl Strategy<Value = &'static str> {
    prop::sample::select(&["x", "y", "z"][..])
}

/// Mostly of the wanted type, so that most runs get far; now and then not.
pub(crate) fn expression() -> BoxedStrategy<E> {
    let mut number =
        prop_oneof![(0..4i128).prop_map(|n| E::Val(V::Int(n))), variable().prop_map(E::Var)].boxed();
    let mut truth = any::<bool>().prop_map(|b| E::Val(V::Bool(b))).boxed();
    for _ in 0..4 {
        let mixed = |usual: &BoxedStrategy<E>, rare: &BoxedStrategy<E>| {
            prop_oneof![40 => usual.clone(), 1 => rare.clone()].prop_map(Box::new).boxed()
        };
        let (n, t) = (mixed(&number, &truth), mixed(&truth, &number));
        let either = prop_oneof![n.clone(), t.clone()].boxed();
        let operation = |ops: &'static [&'static str]| {
            (n.clone(), prop::sample::select(ops), n.clone()).prop_map(|(l, op, r)| E::Op(l, op, r))
        };
        let counted = (variable(), either.clone()).prop_map(|(x, body)| {
            let next = E::Assign(x, E::Op(E::Var(x).into(), "+", E::Val(V::Int(1)).into()).into());
            E::While(E::Op(next.into(), "<", E::Val(V::Int(5)).into()).into(), body)
        });
        number = prop_oneof![
            2 => number,
            3 => operation(&["+", "+", "-", "*", "/"]),
            3 => (variable(), n.clone()).prop_map(|(x, e)| E::Assign(x, e)),
            3 => (either.clone(), n.clone()).prop_map(|(l, r)| E::Seq(l, r)),
            2 => (t.clone(), n.clone(), n.clone()).prop_map(|(c, l, r)| E::If(c, l, r)),
        ]
        .boxed();
        truth = prop_oneof![
            1 => truth,
            4 => operation(&["<", "<=", ">", ">="]),
            3 => (prop::sample::select(&["and", "or"][..]), t.clone(), t.clone()).prop_map(|(word, l, r)| E::Logic(word, l, r)),
            1 => t.clone().prop_map(E::Not),
            1 => (t, either).prop_map(|(c, body)| E::While(c, body)),
            2 => counted,
        ]
        .boxed();
    }
    prop_oneof![number, truth].boxed()
}

impl V {
    pub(crate) fn text(self) -> String {
        match self {
            V::Int(n) => n.to_string(),
            V::Bool(b) => b.to_string(),
        }
    }
}

impl E {
    /// Fully bracketed, in the handout's syntax or that of `.imp` files, with `gap` between lines.
    pub(crate) fn text(&self, closers: bool, gap: &str) -> String {
        let t = |e: &E| e.text(closers, gap);
        match self {
            E::Val(v) => v.text(),
            E::Var(x) => x.to_string(),
            E::Assign(x, e) => format!("({x} := {})", t(e)),
            E::Seq(l, r) => format!("({};{gap}{})", t(l), t(r)),
            E::Op(l, op, r) => format!("({} {op} {})", t(l), t(r)),
            E::Not(e) => format!("(not {})", t(e)),
            E::If(c, l, r) if closers => {
                format!("if {} then{gap}{}{gap}else {};{gap}endif", t(c), t(l), t(r))
            }
            E::If(c, l, r) => format!("(if {} then {}{gap}else {})", t(c), t(l), t(r)),
            E::While(c, body) if closers => format!("while {} do{gap}{} endwhile", t(c), t(body)),
            E::While(c, body) => format!("{{while ({}){gap}{}}}", t(c), t(body)),
            E::Logic(word, l, r) if closers => format!("({} {word} {})", t(l), t(r)),
            E::Logic(word, l, r) => format!("({word} {} {})", t(l), t(r)),
        }
    }

    /// Fails with the reason for being stuck, or with "unknown" once `budget` iterations are spent.
    pub(crate) fn eval(
        &self,
        settings: &Settings,
        store: &mut Store,
        budget: &mut u32,
    ) -> Result<V, &'static str> {
        let mut eval = |e: &E| e.eval(settings, store, budget);
        let truth = |v: V| if let V::Bool(b) = v { Ok(b) } else { Err("type-error") };
        Ok(match self {
            E::Val(v) => *v,
            E::Var(x) => store
                .get(x)
                .copied()
                .or((settings.unset == Unset::Zero).then_some(V::Int(0)))
                .ok_or("unbound-variable")?,
            E::Assign(x, e) => {
                let v = eval(e)?;
                store.insert(x, v);
                v
            }
            E::Seq(l, r) => eval(l).and_then(|_| eval(r))?,
            E::Not(e) => V::Bool(!truth(eval(e)?)?),
            E::If(c, l, r) => truth(eval(c)?).and_then(|b| eval(if b { l } else { r }))?,
            E::While(c, body) => {
                while truth(c.eval(settings, store, budget)?)? {
                    *budget = budget.checked_sub(1).ok_or("unknown")?;
                    body.eval(settings, store, budget)?;
                }
                V::Bool(false)
            }
            E::Logic(word, l, r) => match truth(eval(l)?)? {
                b if b == (*word == "and") => eval(r)?,
                b if settings.short_circuit => V::Bool(b),
                b => eval(r).map(|_| V::Bool(b))?,
            },
            E::Op(l, op, r) => {
                let (V::Int(a), V::Int(b)) = (eval(l)?, eval(r)?) else { return Err("type-error") };
                match *op {
                    _ if a.abs().max(b.abs()) > 1 << 62 => return Err("unknown"),
                    "+" => V::Int(a + b),
                    "-" if settings.numbers == Numbers::Naturals => V::Int((a - b).max(0)),
                    "-" => V::Int(a - b),
                    "*" => V::Int(a * b),
                    "/" if b == 0 => return Err("division-by-zero"),
                    "/" if settings.division == Division::Floor => {
                        V::Int((a * b.signum()).div_euclid(b.abs()))
                    }
                    "/" => V::Int(a / b),
                    "<" => V::Bool(a < b),
                    "<=" => V::Bool(a <= b),
                    ">" => V::Bool(a > b),
                    _ => V::Bool(a >= b),
                }
            }
        })
    }
}
