//! Terms. Two terms are equal when they differ only in the names of their bound variables.
//!
//! A bound variable is a de Bruijn index: the number of λs between it and its own. A λ keeps its
//! parameter's name for printing alone. Terms are counted references and not arena handles, since a
//! long run makes and discards any number of them.

use std::hash::{BuildHasher, Hash, Hasher};
use std::rc::Rc;
use std::sync::atomic::{AtomicU64, Ordering};

use rustc_hash::FxBuildHasher;
use whilst_core::{Ignored, Name, Span, Value, deep};

/// `t`, one layer deep.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Shape {
    /// `n`
    Number(Value),
    /// `x`, where no λ binds it.
    Free(Name),
    /// `x`, with this many other λs between it and the one that binds it.
    Bound(u32),
    /// `λx.t`
    Lambda(Ignored<Name>, Term),
    /// `t₁ t₂`
    Apply(Term, Term),
}

/// A term. Cloning and hashing take constant time.
#[derive(Clone)]
pub(crate) struct Term(Rc<Node>);

/// Numbers the terms as they are made. An address would not do: a printer may remember a term that has gone.
static TERMS_MADE: AtomicU64 = AtomicU64::new(0);

/// One layer, with what is known of the whole term. The methods of [`Term`] say what each field is.
struct Node {
    serial: u64,
    shape: Shape,
    place: Span,
    size: u64,
    /// Its hash, which is computed once.
    fingerprint: u64,
    reach: u32,
    has_free_variables: bool,
}

/// About what the counts of an `Rc` and the allocator add to a node.
const OVERHEAD_BYTES: u64 = 32;

impl Term {
    /// About how much memory one layer takes.
    pub(crate) const BYTES: u64 = size_of::<Node>() as u64 + OVERHEAD_BYTES;

    /// A term from `place` in the source, of `size` characters.
    fn new(shape: Shape, place: Span, size: u64) -> Term {
        let reach = match &shape {
            Shape::Number(_) | Shape::Free(_) => 0,
            Shape::Bound(index) => index + 1,
            Shape::Lambda(_, body) => body.reach().saturating_sub(1),
            Shape::Apply(t1, t2) => t1.reach().max(t2.reach()),
        };
        let has_free_variables = match &shape {
            Shape::Number(_) | Shape::Bound(_) => false,
            Shape::Free(_) => true,
            Shape::Lambda(_, body) => body.has_free_variables(),
            Shape::Apply(t1, t2) => t1.has_free_variables() || t2.has_free_variables(),
        };
        let fingerprint = FxBuildHasher.hash_one(&shape);
        let serial = TERMS_MADE.fetch_add(1, Ordering::Relaxed);
        Term(Rc::new(Node { serial, shape, place, size, fingerprint, reach, has_free_variables }))
    }

    /// A number or a variable.
    pub(crate) fn leaf(shape: Shape, place: Span) -> Term {
        Term::new(shape, place, u64::from(place.end - place.start))
    }

    /// `λx.body`, where `x` is spelt `spelling`.
    pub(crate) fn lambda((x, spelling): (Name, &str), body: Term, place: Span) -> Term {
        let heading = r"\.".len() + spelling.len();
        let size = body.size().saturating_add(heading as u64);
        Term::new(Shape::Lambda(Ignored(x), body), place, size)
    }

    /// `t₁ t₂`, where the two stand side by side in the source.
    pub(crate) fn apply(t1: Term, t2: Term) -> Term {
        let place = t1.place().to(t2.place());
        Term::apply_at(t1, t2, place)
    }

    /// `t₁ t₂`, which stems from `place`.
    pub(crate) fn apply_at(t1: Term, t2: Term, place: Span) -> Term {
        let size = t1.size().saturating_add(t2.size()).saturating_add(1);
        Term::new(Shape::Apply(t1, t2), place, size)
    }

    /// The same term at another place.
    pub(crate) fn at(&self, place: Span) -> Term {
        Term::new(self.shape().clone(), place, self.size())
    }

    pub(crate) fn shape(&self) -> &Shape {
        &self.0.shape
    }

    /// The part of the source that it stems from.
    pub(crate) fn place(&self) -> Span {
        self.0.place
    }

    /// About how many characters it has, apart from brackets. A shared part counts each time.
    pub(crate) fn size(&self) -> u64 {
        self.0.size
    }

    /// How many λs further out its variables refer to. In `λx.λy.x`, that is 2 for `x`, 1 for `λy.x`, and 0 for the whole.
    pub(crate) fn reach(&self) -> u32 {
        self.0.reach
    }

    pub(crate) fn has_free_variables(&self) -> bool {
        self.0.has_free_variables
    }

    /// The term and all its parts, each before its own parts.
    pub(crate) fn layers(&self) -> impl Iterator<Item = &Term> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let term = pending.pop()?;
            match term.shape() {
                Shape::Lambda(_, body) => pending.push(body),
                Shape::Apply(t1, t2) => pending.extend([t2, t1]),
                Shape::Number(_) | Shape::Free(_) | Shape::Bound(_) => {}
            }
            Some(term)
        })
    }

    /// A number that no other term has, even an equal one.
    pub(crate) fn serial(&self) -> u64 {
        self.0.serial
    }
}

impl PartialEq for Term {
    fn eq(&self, other: &Term) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
            || (self.0.fingerprint == other.0.fingerprint && deep(|| self.shape() == other.shape()))
    }
}

impl Eq for Term {}

impl Hash for Term {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.fingerprint);
    }
}

impl Drop for Node {
    /// The compiler's drop would recurse once per layer. This empties each node before it goes, in a loop.
    fn drop(&mut self) {
        let mut pending: Vec<Shape> = Vec::new();
        let mut next = Some(self.take_shape());
        while let Some(shape) = next {
            match shape {
                Shape::Lambda(_, body) => body.release(&mut pending),
                Shape::Apply(t1, t2) => {
                    t1.release(&mut pending);
                    t2.release(&mut pending);
                }
                Shape::Number(_) | Shape::Free(_) | Shape::Bound(_) => {}
            }
            next = pending.pop();
        }
    }
}

impl Term {
    /// Gives up this reference. If it was the last, the parts of the term are left in `pending` to be dropped.
    fn release(self, pending: &mut Vec<Shape>) {
        if let Some(mut node) = Rc::into_inner(self.0) {
            pending.push(node.take_shape());
        }
    }
}

impl Node {
    /// Leaves a shape without parts in its place.
    fn take_shape(&mut self) -> Shape {
        std::mem::replace(&mut self.shape, Shape::Bound(0))
    }
}
