//! Finding the statement that an annotation is about, by where it stands in the text.
//!
//! The program is parsed without its annotations. So all that is known of one is where the statement before it ends,
//! and where the statement after it starts.

use rustc_hash::FxHashMap;
use whilst_core::{Diagnostic, Span};
use whilst_syntax::triple::{Annotation, Role};

use super::formulas::{Decoration, FormulaId, Placed};
use crate::tree::{Ast, Phrase, Stmt, StmtId};

type Decorations = FxHashMap<StmtId, Decoration>;

/// An assertion, an invariant or a variant, with the formula that it has been parsed to.
#[derive(Clone, Copy)]
pub(super) struct Annotated<'a> {
    pub(super) annotation: &'a Annotation,
    pub(super) formula: FormulaId,
}

/// Places all the `annotations` that follow the precondition. The last of them is the postcondition.
pub(super) fn place_all(
    annotations: &[Annotated<'_>],
    ast: &Ast,
    root: StmtId,
    source: &str,
) -> Result<Decorations, Box<Diagnostic>> {
    let mut placer = Placer { ast, root, source, decorations: Decorations::default(), deepest: usize::MAX };

    // Assertions that are joined by arrows, as in `{P} ->> {Q}`, form a chain and stay together.
    let mut chains = annotations.chunk_by(|_, next| next.annotation.is_consequence).peekable();
    while let Some(chain @ &[first, ..]) = chains.next() {
        if first.annotation.role != Role::Assertion {
            placer.place_clause(first)?;
        } else if let Some([next, ..]) = chains.peek() {
            placer.place_chain(chain, first.annotation, next.annotation)?;
        } else {
            placer.place_last_chain(chain);
        }
    }
    Ok(placer.decorations)
}

struct Placer<'a> {
    ast: &'a Ast,
    root: StmtId,
    source: &'a str,
    decorations: Decorations,
    /// Inside how many bodies the next chain may go. It cannot re-enter one that the chain just before it has left.
    deepest: usize,
}

impl Placer<'_> {
    /// Gives an invariant or a variant to the loop in whose header it stands.
    fn place_clause(&mut self, clause: Annotated<'_>) -> Result<(), Box<Diagnostic>> {
        let Annotated { annotation, formula } = clause;
        let Some(its_loop) = annotation.after.and_then(|offset| self.loop_around(offset)) else {
            return Err(misplaced("only a loop can have this", annotation));
        };

        let decoration = self.decoration_of(its_loop);
        if annotation.role == Role::Invariant {
            decoration.invariants.push(formula);
        } else if decoration.variant.is_none() {
            decoration.variant = Some(formula);
        } else {
            return Err(misplaced("a loop has only one variant", annotation));
        }
        Ok(())
    }

    /// Places the `chain` that starts with `first`, and that is followed somewhere by the annotation `next`.
    fn place_chain(
        &mut self,
        chain: &[Annotated<'_>],
        first: &Annotation,
        next: &Annotation,
    ) -> Result<(), Box<Diagnostic>> {
        let statement_before = first.after.and_then(|offset| self.ending_at(offset));
        let statement_after = first.before.and_then(|offset| self.starting_at(offset));
        let is_followed_at_once =
            next.role == Role::Assertion && next.after == first.after && next.before == first.before;

        let mut bodies = match statement_before {
            Some(ended) => self.bodies_around(first, ended, is_followed_at_once),
            None => Vec::new(),
        };
        bodies.truncate(self.deepest);
        self.deepest = if is_followed_at_once { bodies.len() } else { usize::MAX };

        if let Some(&innermost) = bodies.last() {
            self.decoration_of(innermost).after.extend(placed(chain));
        } else if let Some(statement) = statement_after {
            self.decoration_of(statement).before.extend(placed(chain));
        } else if let Some(statement) = statement_before {
            self.decoration_of(statement).after.extend(placed(chain));
        } else {
            return Err(misplaced("an assertion cannot stand here", first));
        }
        Ok(())
    }

    /// The last chain ends with the postcondition, which belongs to no statement. What leads to it follows the program.
    fn place_last_chain(&mut self, chain: &[Annotated<'_>]) {
        if let Some((_postcondition, earlier)) = chain.split_last() {
            self.decoration_of(self.root).after.extend(placed(earlier));
        }
    }

    fn decoration_of(&mut self, id: StmtId) -> &mut Decoration {
        self.decorations.entry(id).or_default()
    }

    fn span(&self, id: StmtId) -> Span {
        self.ast.stmt_span(id)
    }

    /// The statements directly inside one, but for those that the text leaves out, such as a missing `else`.
    fn parts(&self, id: StmtId) -> impl Iterator<Item = StmtId> {
        self.ast.children(Phrase::Stmt(id)).filter_map(|part| match part {
            Phrase::Stmt(part) if !self.span(part).is_empty() => Some(part),
            _ => None,
        })
    }

    /// The innermost loop that has the byte at `offset`.
    fn loop_around(&self, offset: u32) -> Option<StmtId> {
        let mut innermost = None;
        let mut current = Some(self.root);
        while let Some(id) = current {
            if self.ast[id].is_loop() {
                innermost = Some(id);
            }
            // A `for` is translated to `S₁; while …`. An offset in its header may lead into `S₁` and miss the `while`,
            // which is known by having the span of the whole.
            if let Some(part) = self.parts(id).find(|&part| self.span(part) == self.span(id))
                && self.ast[part].is_loop()
            {
                innermost = Some(part);
            }
            current = self.parts(id).find(|&part| self.span(part).range().contains(&(offset as usize)));
        }
        innermost
    }

    /// The outermost statement that is the next to start from `offset` on.
    fn starting_at(&self, offset: u32) -> Option<StmtId> {
        let mut id = self.root;
        while self.span(id).start < offset {
            id = self.parts(id).find(|&part| self.span(part).end > offset)?;
        }
        Some(id)
    }

    /// The outermost statement that is the last to end by `offset`.
    fn ending_at(&self, offset: u32) -> Option<StmtId> {
        let mut id = self.root;
        while self.span(id).end > offset {
            let begun = self.parts(id).filter(|&part| self.span(part).start < offset);
            id = begun.max_by_key(|&part| self.span(part).end)?;
        }
        Some(id)
    }

    /// The bodies that end together with the statement `ended`, and that the `assertion` after it is still inside.
    /// The outermost comes first.
    ///
    /// In `while b do S {P}` the body has no closing bracket, so `{P}` may be about `S` or about the whole loop.
    /// Its indentation decides. On one line, a body that opens with an assertion takes the first of several.
    fn bodies_around(&self, assertion: &Annotation, ended: StmtId, is_followed_at_once: bool) -> Vec<StmtId> {
        let mut bodies = Vec::new();
        let mut id = ended;
        while let Some(last) = self.parts(id).filter(|&part| self.span(part).end == self.span(id).end).last()
        {
            if matches!(self.ast[id], Stmt::If(..) | Stmt::While(..)) {
                let is_inside = match assertion.is_indented_under(self.span(id), self.source) {
                    Some(is_indented) => is_indented,
                    None => is_followed_at_once && self.lacks_closing_assertion(last),
                };
                if !is_inside {
                    break;
                }
                bodies.push(last);
            }
            id = last;
        }
        bodies
    }

    /// Whether a body has an assertion before it, and none after it yet.
    fn lacks_closing_assertion(&self, body: StmtId) -> bool {
        let Some(decoration) = self.decorations.get(&body) else { return false };
        !decoration.before.is_empty() && decoration.after.is_empty()
    }
}

fn placed(chain: &[Annotated<'_>]) -> impl Iterator<Item = Placed> {
    chain.iter().map(|link| (link.formula, link.annotation.span))
}

fn misplaced(message: &str, annotation: &Annotation) -> Box<Diagnostic> {
    Box::new(Diagnostic::error(message, annotation.span))
}
