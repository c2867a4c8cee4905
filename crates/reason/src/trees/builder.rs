//! Applying the rules from the postcondition backward, as an outline does.

use rustc_hash::FxHashMap;
use whilst_core::{Monitor, deep};

use super::rule::Rule;
use crate::Obstacle;
use crate::code::{Code, ExprId, HoareTriple, Loop, LoopKind, Stmt, StmtId};
use crate::outline::partial_precondition;

pub(super) enum Step {
    Inference {
        conclusion: HoareTriple,
        rule: Rule,
        premises: Vec<usize>,
    },
    /// It has yet to be checked.
    Implication {
        given: ExprId,
        needed: ExprId,
    },
}

/// A triple, and the position of the step that concludes it.
#[derive(Clone, Copy)]
pub(super) struct Proved {
    triple: HoareTriple,
    pub(super) step: usize,
}

pub(super) struct Builder<'a> {
    pub(super) code: &'a mut Code,
    pub(super) invariants: FxHashMap<StmtId, ExprId>,
    pub(super) monitor: &'a Monitor,
    pub(super) steps: Vec<Step>,
}

impl Builder<'_> {
    /// A proof of `{pre} id {post}`, if all its implications hold.
    pub(super) fn between(&mut self, pre: ExprId, id: StmtId, post: ExprId) -> Result<Proved, Obstacle> {
        let proved = match self.code.stmt(id) {
            Stmt::If(b, s1, s2) => self.conditional(pre, id, b, [s1, s2], post)?,
            _ => self.sequence(id, post)?,
        };
        Ok(self.consequence(pre, proved, post))
    }

    /// A proof with any precondition. An assertion that is written becomes the precondition of what follows it.
    fn sequence(&mut self, id: StmtId, post: ExprId) -> Result<Proved, Obstacle> {
        let mut rest: Option<Proved> = None;
        let mut needed = post;
        for id in self.code.sequence(id).into_iter().rev() {
            if let Stmt::Decoration(written, _) = self.code.stmt(id) {
                rest = rest.map(|rest| self.consequence(written, rest, rest.triple.post));
                needed = written;
                continue;
            }
            let first = deep(|| self.statement(id, needed))?;
            needed = first.triple.pre;
            rest = Some(match rest {
                Some(rest) => {
                    let both = self.code.add_stmt(Stmt::Seq(first.triple.program, rest.triple.program));
                    self.infer(needed, both, rest.triple.post, &[first, rest])
                }
                None => first,
            });
        }
        let whole = rest.ok_or(Obstacle::TooLarge)?;
        Ok(self.consequence(whole.triple.pre, whole, post))
    }

    fn statement(&mut self, id: StmtId, post: ExprId) -> Result<Proved, Obstacle> {
        match self.code.stmt(id) {
            Stmt::If(b, s1, s2) => {
                let first = self.sequence(s1, post)?;
                let second = self.sequence(s2, post)?;
                let pre = self.by_cases(b, first.triple.pre, second.triple.pre);
                Ok(self.joined(pre, id, b, [first, second], post))
            }
            Stmt::Choice(s1, s2) => {
                let branches = [self.sequence(s1, post)?, self.sequence(s2, post)?];
                let pre = self.code.conjunction(branches.map(|branch| branch.triple.pre));
                let premises = branches.map(|branch| self.consequence(pre, branch, post));
                Ok(self.infer(pre, id, post, &premises))
            }
            Stmt::Loop(the_loop) => self.iteration(id, the_loop, post),
            simple => {
                let pre = partial_precondition(self.code, simple, post, self.monitor)?;
                Ok(self.infer(pre, id, post, &[]))
            }
        }
    }

    fn conditional(
        &mut self,
        pre: ExprId,
        id: StmtId,
        b: ExprId,
        [s1, s2]: [StmtId; 2],
        post: ExprId,
    ) -> Result<Proved, Obstacle> {
        let branches = [deep(|| self.sequence(s1, post))?, deep(|| self.sequence(s2, post))?];
        Ok(self.joined(pre, id, b, branches, post))
    }

    /// `{P} if b then S₁ else S₂ {Q}` from `{P ∧ b} S₁ {Q}` and `{P ∧ ¬b} S₂ {Q}`
    fn joined(
        &mut self,
        pre: ExprId,
        id: StmtId,
        b: ExprId,
        [first, second]: [Proved; 2],
        post: ExprId,
    ) -> Proved {
        let not_b = self.code.not(b);
        let premises = [(b, first), (not_b, second)].map(|(outcome, branch)| {
            let known = self.code.and(pre, outcome);
            self.consequence(known, branch, post)
        });
        self.infer(pre, id, post, &premises)
    }

    fn iteration(&mut self, id: StmtId, the_loop: Loop, post: ExprId) -> Result<Proved, Obstacle> {
        let invariant = *self.invariants.get(&id).ok_or(Obstacle::NoInvariant)?;
        let (body, at_test) = match the_loop.kind {
            LoopKind::While => {
                let on_entry = self.code.and(invariant, the_loop.test);
                (self.between(on_entry, the_loop.body, invariant)?, invariant)
            }
            LoopKind::Repeat => {
                let at_test = self.by_cases(the_loop.test, post, invariant);
                (self.between(invariant, the_loop.body, at_test)?, at_test)
            }
        };
        let exits = self.code.exit_condition(the_loop);
        let on_exit = self.code.and(at_test, exits);
        let whole = self.infer(invariant, id, on_exit, &[body]);
        Ok(self.consequence(invariant, whole, post))
    }

    /// `(b → yes) ∧ (¬b → no)`, where `b` has a value.
    fn by_cases(&mut self, b: ExprId, yes: ExprId, no: ExprId) -> ExprId {
        let not_b = self.code.not(b);
        let if_true = self.code.implies(b, yes);
        let if_false = self.code.implies(not_b, no);
        let both = self.code.and(if_true, if_false);
        let is_defined = self.code.definedness(b).unwrap_or_else(|_| self.code.truth());
        self.code.implies(is_defined, both)
    }

    /// The `premise` itself, if it has these assertions already.
    fn consequence(&mut self, pre: ExprId, premise: Proved, post: ExprId) -> Proved {
        let conclusion = HoareTriple { pre, post, ..premise.triple };
        if conclusion == premise.triple {
            return premise;
        }
        let mut premises = vec![premise.step];
        if pre != premise.triple.pre {
            premises.insert(0, self.add(Step::Implication { given: pre, needed: premise.triple.pre }));
        }
        if post != premise.triple.post {
            premises.push(self.add(Step::Implication { given: premise.triple.post, needed: post }));
        }
        Proved {
            triple: conclusion,
            step: self.add(Step::Inference { conclusion, rule: Rule::Consequence, premises }),
        }
    }

    fn infer(&mut self, pre: ExprId, id: StmtId, post: ExprId, premises: &[Proved]) -> Proved {
        let program = self.code.without_annotations(id);
        let conclusion = HoareTriple { pre, program, post };
        let rule = Rule::of(self.code.stmt(program));
        let premises = premises.iter().map(|premise| premise.step).collect();
        Proved { triple: conclusion, step: self.add(Step::Inference { conclusion, rule, premises }) }
    }

    fn add(&mut self, step: Step) -> usize {
        self.steps.push(step);
        self.steps.len() - 1
    }
}
