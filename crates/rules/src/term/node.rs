//! A term. Cloning and hashing take constant time, and its place in the source is no part of what it is.

use std::hash::{BuildHasher, Hash, Hasher};
use std::rc::Rc;

use rustc_hash::FxBuildHasher;
use whilst_core::signature::Kind;
use whilst_core::{Ignored, Name, Slot, Span, Value, deep};

use crate::syntax::{Construct, Grammar, Operator, Origin, Sort};

/// A tag of a whole word lets it be copied by words, which takes a fifth off the time of a loop.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[repr(u64)]
pub(crate) enum Term {
    Constant(Value),
    Variable(Slot, Ignored<Span>),
    /// The name of a procedure, where it is declared or called.
    Callee(Rc<Callee>),
    Form(Form),
}

#[derive(Clone, Debug)]
pub(crate) struct Form(Rc<Node>);

#[derive(Debug)]
struct Node {
    construct: &'static Construct,
    parts: Vec<Term>,
    span: Span,
    hash: u64,
    size: u64,
    is_plain: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Callee {
    pub(crate) name: Name,
    /// Each with whether it is a result.
    pub(crate) parameters: Vec<(Name, bool)>,
    /// At a call, the declarations around it that have been entered.
    pub(crate) visible: Vec<Declaration>,
    /// How many calls are under way there. It is ignored so that `proc p is call p` is seen to repeat.
    pub(crate) depth: Ignored<u32>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Declaration {
    /// What was written as `from` now means the variable at `to`.
    Variable {
        from: Slot,
        to: Slot,
    },
    Procedure {
        heading: Rc<Callee>,
        body: Term,
    },
}

impl Term {
    pub(crate) fn new(construct: &'static Construct, parts: Vec<Term>, span: Span) -> Term {
        let is_operator = Operator::of(construct.kind).is_some()
            || matches!(construct.kind, Kind::Not | Kind::Negate | Kind::List);
        let is_plain = is_operator && parts.iter().all(Term::is_plain);
        let size = parts.iter().fold(2, |size: u64, part| size.saturating_add(part.size()));
        let hash = FxBuildHasher.hash_one((construct.index, &parts));
        Term::Form(Form(Rc::new(Node { construct, parts, span, hash, size, is_plain })))
    }

    pub(crate) fn variable(slot: Slot, span: Span) -> Term {
        Term::Variable(slot, Ignored(span))
    }

    /// Its construct, unless it is a leaf.
    pub(crate) fn form(&self) -> Option<&'static Construct> {
        match self {
            Term::Form(Form(node)) => Some(node.construct),
            _ => None,
        }
    }

    pub(crate) fn construct(&self, grammar: &'static Grammar) -> &'static Construct {
        match self {
            Term::Form(Form(node)) => node.construct,
            Term::Constant(value) => grammar.constant(value),
            Term::Variable(..) | Term::Callee(_) => grammar.variable(),
        }
    }

    pub(crate) fn is(&self, kind: Kind) -> bool {
        self.form().is_some_and(|construct| construct.kind == kind)
    }

    pub(crate) fn parts(&self) -> &[Term] {
        match self {
            Term::Form(Form(node)) => &node.parts,
            _ => &[],
        }
    }

    pub(crate) fn span(&self) -> Span {
        match self {
            Term::Form(Form(node)) => node.span,
            Term::Variable(_, span) => span.0,
            _ => Span::default(),
        }
    }

    pub(crate) fn value(&self) -> Option<&Value> {
        match self {
            Term::Constant(value) => Some(value),
            _ => None,
        }
    }

    pub(crate) fn slot(&self) -> Option<Slot> {
        match self {
            Term::Variable(slot, _) => Some(*slot),
            _ => None,
        }
    }

    pub(crate) fn sort(&self) -> Sort {
        match self {
            Term::Form(Form(node)) => node.construct.sort,
            Term::Constant(Value::Bool(_)) => Sort::Truth,
            _ => Sort::Number,
        }
    }

    /// A constant counts as 1, and any other node as 2. So a step to a constant makes a term smaller.
    pub(crate) fn size(&self) -> u64 {
        match self {
            Term::Form(Form(node)) => node.size,
            Term::Constant(_) => 1,
            _ => 2,
        }
    }

    /// Whether it is made of constants, variables and the built-in operators alone.
    pub(crate) fn is_plain(&self) -> bool {
        match self {
            Term::Form(Form(node)) => node.is_plain,
            _ => true,
        }
    }

    /// Whether the two are one occurrence, and not only alike.
    pub(crate) fn is_very(&self, other: &Term) -> bool {
        match (self, other) {
            (Term::Form(Form(mine)), Term::Form(Form(theirs))) => Rc::ptr_eq(mine, theirs),
            _ => self == other && self.span() == other.span(),
        }
    }

    /// Every term in it, each before its parts.
    pub(crate) fn walk(&self) -> impl Iterator<Item = &Term> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let term = pending.pop()?;
            pending.extend(term.parts().iter().rev());
            Some(term)
        })
    }

    /// The variables in it that none of its own blocks declares.
    pub(crate) fn free_variables(&self) -> Vec<Slot> {
        let mut free: Vec<Slot> = Vec::new();
        self.add_free_variables(&mut Vec::new(), &mut free);
        free
    }

    fn add_free_variables(&self, declared: &mut Vec<Slot>, free: &mut Vec<Slot>) {
        let outer = declared.len();
        match (self, self.parts()) {
            (Term::Variable(slot, _), _) if !declared.contains(slot) => free.push(*slot),
            (_, [name, initial, rest]) if self.is(Kind::Var) => {
                deep(|| initial.add_free_variables(declared, free));
                declared.extend(name.slot());
                deep(|| rest.add_free_variables(declared, free));
            }
            (_, [Term::Callee(heading), body, rest]) if self.is(Kind::Proc) => {
                deep(|| rest.add_free_variables(declared, free));
                declared.extend(heading.parameters.iter().map(|&(name, _)| Slot::global(name)));
                deep(|| body.add_free_variables(declared, free));
            }
            (_, parts) => parts.iter().for_each(|part| deep(|| part.add_free_variables(declared, free))),
        }
        declared.truncate(outer);
    }

    /// Whether it is a result of a course's own, such as `brk`.
    pub(crate) fn is_own_signal(&self) -> bool {
        self.form().is_some_and(|construct| construct.is_signal && construct.origin == Origin::Own)
    }
}

impl PartialEq for Form {
    fn eq(&self, other: &Form) -> bool {
        let (Form(mine), Form(theirs)) = (self, other);
        let is_alike = || mine.hash == theirs.hash && mine.construct.index == theirs.construct.index;
        Rc::ptr_eq(mine, theirs) || (is_alike() && deep(|| mine.parts == theirs.parts))
    }
}

impl Eq for Form {}

impl Hash for Form {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.hash);
    }
}

/// The name will do, and spares a walk over the bodies of procedures.
impl Hash for Callee {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.name.hash(state);
    }
}

/// Dropping recurses into the parts, so it too must go through `deep`.
impl Drop for Node {
    fn drop(&mut self) {
        let parts = std::mem::take(&mut self.parts);
        deep(|| drop(parts));
    }
}
