//! The big-step rules as checks on one inference that someone has written.

use std::rc::Rc;

use indexmap::IndexSet;
use whilst_core::inference::{Answer, Derivable, Phrase, Premises, Returned, Start, Structure};
use whilst_core::{Limit, Name, Names, Rule, Unmet, deep};

use super::ast::{Shape, Term};
use super::parse::fresh_name;
use super::parsed::LambdaProgram;
use super::rules::{R_APP, R_REFLEX};
use super::substitute::Substitution;

/// A term, with the program that has its names.
pub(super) struct Written {
    program: Rc<LambdaProgram>,
    term: Term,
}

impl Written {
    pub(super) fn whole(program: LambdaProgram) -> Phrase {
        Phrase::new(Written { term: program.root.clone(), program: Rc::new(program) })
    }

    fn part(&self, term: &Term) -> Phrase {
        Phrase::new(Written { program: Rc::clone(&self.program), term: term.clone() })
    }
}

impl Derivable for Written {
    fn text(&self) -> String {
        self.program.text_of(&self.term)
    }

    /// A bound variable is its index, so `λx.x` and `λy.y` are the same term.
    fn structure(&self) -> Structure {
        let mut structure = Structure::default();
        for term in self.term.layers() {
            match term.shape() {
                Shape::Number(n) => structure.push_labelled("number", n),
                Shape::Free(x) => structure.push_labelled("free", self.program.names.text(*x)),
                Shape::Bound(index) => structure.push_labelled("bound", index),
                Shape::Lambda(..) => structure.push("lambda"),
                Shape::Apply(..) => structure.push("apply"),
            }
        }
        structure
    }

    fn rules(&self, _: &Start) -> Result<Vec<&'static Rule>, Unmet> {
        match self.term.shape() {
            Shape::Number(_) | Shape::Lambda(..) => Ok(vec![&R_REFLEX]),
            Shape::Apply(..) => Ok(vec![&R_APP]),
            Shape::Free(_) | Shape::Bound(_) => Err(Unmet::Condition("a variable is not a value".to_owned())),
        }
    }

    fn apply(
        &self,
        rule: &'static Rule,
        start: &Start,
        premises: &mut dyn Premises,
    ) -> Result<Answer, Unmet> {
        match self.term.shape() {
            Shape::Number(_) | Shape::Lambda(..) if rule == &R_REFLEX => {
                let itself = Returned::Phrase(self.part(&self.term));
                Ok(Answer { returned: Some(itself), state: Rc::clone(&start.state) })
            }
            Shape::Apply(t1, t2) if rule == &R_APP => {
                let v1 = premises.prove(&self.part(t1), start)?.phrase()?;
                let v2 = premises.prove(&self.part(t2), start)?.phrase()?;
                premises.prove(&substituted_body(&v1, &v2)?, start)
            }
            _ => Err(Unmet::foreign_rule()),
        }
    }
}

/// `t₃[x ↦ v₂]`, where `v₁` is `λx.t₃`.
fn substituted_body(v1: &Phrase, v2: &Phrase) -> Result<Phrase, Unmet> {
    let (Some(function), Some(argument)) = (v1.downcast::<Written>(), v2.downcast::<Written>()) else {
        return Err(Unmet::Premise);
    };
    let largest = function.program.options.limits.term_size;
    if function.term.size().saturating_add(argument.term.size()) >= largest {
        return Err(Unmet::Limit(Limit::TermSize));
    }

    let redex = application(function, argument);
    if let Shape::Apply(function, argument) = redex.root.shape()
        && let Shape::Lambda(_, t3) = function.shape()
    {
        let term = Substitution::new(&redex, argument).apply(t3);
        if term.size() > largest {
            return Err(Unmet::Limit(Limit::TermSize));
        }
        return Ok(Phrase::new(Written { program: Rc::new(redex), term }));
    }
    Err(Unmet::Condition(format!("needs a function on the left, and that gives `{v1}`")))
}

/// The program `v₁ v₂`. The two were written on different lines, so each comes with a table of names of its own.
fn application(v1: &Written, v2: &Written) -> LambdaProgram {
    let mut merged = MergedNames::default();
    let function = merged.import(&v1.term, &v1.program.names);
    let argument = merged.import(&v2.term, &v2.program.names);
    let root = Term::apply_at(function, argument, v1.term.place());

    let MergedNames { mut names, free } = merged;
    let fresh_names = free.into_iter().map(|x| (x, fresh_name(x, &mut names))).collect();
    LambdaProgram { names, root, fresh_names, options: v1.program.options.clone(), warnings: Vec::new() }
}

/// One table of names for terms from several programs.
#[derive(Default)]
struct MergedNames {
    names: Names,
    free: IndexSet<Name>,
}

impl MergedNames {
    /// A copy of `term` that has its names from this table, and no longer `from` its own.
    fn import(&mut self, term: &Term, from: &Names) -> Term {
        deep(|| match term.shape() {
            Shape::Number(_) | Shape::Bound(_) => term.clone(),
            Shape::Free(x) => {
                let x = self.names.intern(from.text(*x));
                self.free.insert(x);
                Term::leaf(Shape::Free(x), term.place())
            }
            Shape::Lambda(x, body) => {
                let spelling = from.text(x.0);
                let x = self.names.intern(spelling);
                Term::lambda((x, spelling), self.import(body, from), term.place())
            }
            Shape::Apply(t1, t2) => {
                Term::apply_at(self.import(t1, from), self.import(t2, from), term.place())
            }
        })
    }
}
