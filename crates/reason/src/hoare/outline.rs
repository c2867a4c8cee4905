//! The proof outline and its verification conditions, by weakest liberal preconditions.
//!
//! The work goes from the postcondition backward, so lines and conditions are collected last first.

use whilst_core::{Monitor, Span, deep};

use crate::budget::Budget;
use crate::code::{Annotation, Code, Expr, ExprId, Loop, Stmt, StmtId};
use crate::{Obstacle, Text};

const MOST_LINES: usize = 5_000;

/// A line of an outline: an assertion in braces, or a part of the program.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Line {
    /// How many bodies it is inside.
    pub depth: usize,
    /// What it says.
    pub text: Text,
    /// For an assertion that must follow from the one above it, the index of that condition.
    pub condition: Option<usize>,
}

/// What a verification condition is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// The precondition gives what the program needs.
    Start,
    /// The body of the loop at this place keeps its invariant.
    Preservation(Span),
    /// The invariant of the loop at this place gives what is needed after it.
    Exit(Span),
}

/// Wherever `given` holds, `needed` must.
#[derive(Clone, Copy)]
pub(super) struct Obligation {
    pub(super) purpose: Purpose,
    pub(super) given: ExprId,
    pub(super) needed: ExprId,
}

pub(super) struct Outline {
    pub(super) lines: Vec<Line>,
    pub(super) obligations: Vec<Obligation>,
    /// The loops without an invariant, for which it is `true`.
    pub(super) unannotated: Vec<Span>,
}

impl Outline {
    pub(super) fn of(
        code: &mut Code,
        (pre, program, post): (ExprId, StmtId, ExprId),
        monitor: &Monitor,
    ) -> Result<Outline, Obstacle> {
        let outline = Outline { lines: Vec::new(), obligations: Vec::new(), unannotated: Vec::new() };
        let mut builder = Builder { code, outline, depth: 0, budget: Budget::new(monitor) };
        let needed = builder.sequence(program, post)?;
        builder.consequence(Purpose::Start, pre, needed);

        let mut outline = builder.outline;
        outline.lines.reverse();
        outline.obligations.reverse();
        outline.unannotated.sort();
        outline.unannotated.dedup();
        let last = outline.obligations.len() - 1;
        outline
            .lines
            .iter_mut()
            .flat_map(|line| &mut line.condition)
            .for_each(|index| *index = last - *index);
        Ok(outline)
    }
}

struct Builder<'a> {
    code: &'a mut Code,
    outline: Outline,
    depth: usize,
    budget: Budget<'a>,
}

impl Builder<'_> {
    /// Writes a sequence with an assertion before, between and after its statements. Gives the first.
    fn sequence(&mut self, id: StmtId, post: ExprId) -> Result<ExprId, Obstacle> {
        let (mut needed, mut pending, mut ending) = (post, vec![id], "");
        self.assertion(post);
        while let Some(id) = pending.pop() {
            if let Stmt::Seq(s1, s2) = self.code.stmt(id) {
                pending.extend([s1, s2]);
                continue;
            }
            if self.outline.lines.len() > MOST_LINES {
                return Err(Obstacle::TooLarge);
            }
            needed = deep(|| self.statement(id, needed, ending))?;
            self.assertion(needed);
            ending = ";";
        }
        Ok(needed)
    }

    fn body(&mut self, id: StmtId, post: ExprId) -> Result<ExprId, Obstacle> {
        self.depth += 1;
        let needed = self.sequence(id, post)?;
        self.depth -= 1;
        Ok(needed)
    }

    /// Writes a statement and its `ending`. Gives what must hold before it so that `post` holds if it terminates.
    fn statement(&mut self, id: StmtId, post: ExprId, ending: &'static str) -> Result<ExprId, Obstacle> {
        let text = Text::default;
        let closer = text().symbol(")").symbol(ending);
        match self.code.stmt(id) {
            // { Q } skip { Q }
            Stmt::Skip => {
                self.line(text().keyword("skip").symbol(ending));
                Ok(post)
            }
            // { true } abort { Q }
            Stmt::Abort => {
                self.line(text().keyword("abort").symbol(ending));
                Ok(self.code.truth())
            }
            // { Q[x ↦ a] } x := a { Q }
            Stmt::Assign(x, a) => {
                self.line(text().variable(self.code, x).infix(":=").expr(self.code, a).symbol(ending));
                let (unstuck, needed) =
                    (self.code.can_evaluate(a)?, self.code.substitute(post, x, a, &mut self.budget)?);
                Ok(self.code.implies(unstuck, needed))
            }
            // { (b → P₁) ∧ (¬b → P₂) } if b then S₁ else S₂ { Q }
            Stmt::If(b, s1, s2) => {
                self.line(closer);
                let p2 = self.body(s2, post)?;
                self.line(text().symbol(")").space().keyword("else").space().symbol("("));
                let p1 = self.body(s1, post)?;
                self.line(self.header("if", b, "then"));
                self.by_cases(b, p1, p2)
            }
            // { P₁ ∧ P₂ } S₁ or S₂ { Q }
            Stmt::Choice(s1, s2) => {
                self.line(closer);
                let p2 = self.body(s2, post)?;
                self.line(text().symbol(")").space().keyword("or").space().symbol("("));
                let p1 = self.body(s1, post)?;
                self.line(text().symbol("("));
                Ok(self.code.and(p1, p2))
            }
            // { I } while b do S { I ∧ ¬b }, if { I ∧ b } S { I }
            Stmt::Loop(Loop { test: b, goes_on: true, body, body_first: false, annotation }) => {
                let (invariant, unstuck) = (self.invariant(annotation), self.code.can_evaluate(b)?);
                let (tested, not_b) = (self.code.and(invariant, unstuck), self.code.not(b));
                let (on_entry, on_exit) = (self.code.and(tested, b), self.code.and(tested, not_b));
                self.consequence(Purpose::Exit(annotation.place), on_exit, post);
                self.line(closer);
                self.loop_body(annotation.place, on_entry, body, invariant)?;
                self.line(self.header("while", b, "do"));
                Ok(invariant)
            }
            // { I } repeat S until b { Q }, if { I } S { (b → Q) ∧ (¬b → I) }
            Stmt::Loop(Loop { test: b, goes_on: false, body, body_first: true, annotation }) => {
                let invariant = self.invariant(annotation);
                self.line(text().keyword("until").space().expr(self.code, b).symbol(ending));
                let before_test = self.by_cases(b, post, invariant)?;
                self.loop_body(annotation.place, invariant, body, before_test)?;
                self.line(text().keyword("repeat"));
                Ok(invariant)
            }
            Stmt::Seq(..) => self.sequence(id, post),
            Stmt::Loop(_) => Err(Obstacle::Unsupported("this kind of loop")),
            Stmt::Par(..) => Err(Obstacle::Unsupported("`par`")),
            Stmt::Opaque(_) => Err(Obstacle::Unsupported("recursion, very many calls, or `par`")),
        }
    }

    fn loop_body(&mut self, place: Span, given: ExprId, body: StmtId, post: ExprId) -> Result<(), Obstacle> {
        self.depth += 1;
        let needed = self.sequence(body, post)?;
        self.consequence(Purpose::Preservation(place), given, needed);
        self.depth -= 1;
        Ok(())
    }

    fn invariant(&mut self, annotation: Annotation) -> ExprId {
        annotation.invariant.unwrap_or_else(|| {
            self.outline.unannotated.push(annotation.place);
            self.code.truth()
        })
    }

    /// `(b → yes) ∧ (¬b → no)`, unless evaluating `b` gets stuck.
    fn by_cases(&mut self, b: ExprId, yes: ExprId, no: ExprId) -> Result<ExprId, Obstacle> {
        let (unstuck, not_b) = (self.code.can_evaluate(b)?, self.code.not(b));
        let (yes, no) = (self.code.implies(b, yes), self.code.implies(not_b, no));
        let both = self.code.and(yes, no);
        Ok(self.code.implies(unstuck, both))
    }

    /// Writes `given` above `needed`, which is the line written last.
    fn consequence(&mut self, purpose: Purpose, given: ExprId, needed: ExprId) {
        if let Some(line) = self.outline.lines.last_mut() {
            line.condition = Some(self.outline.obligations.len());
        }
        self.outline.obligations.push(Obligation { purpose, given, needed });
        self.assertion(given);
    }

    fn header(&self, keyword: &'static str, b: ExprId, follower: &'static str) -> Text {
        Text::default()
            .keyword(keyword)
            .space()
            .expr(self.code, b)
            .space()
            .keyword(follower)
            .space()
            .symbol("(")
    }

    fn assertion(&mut self, assertion: ExprId) {
        self.line(Text::default().symbol("{").space().expr(self.code, assertion).space().symbol("}"));
    }

    fn line(&mut self, text: Text) {
        self.outline.lines.push(Line { depth: self.depth, text, condition: None });
    }
}

impl Obligation {
    pub(super) fn text(self, code: &mut Code) -> Text {
        let implication = code.add_expr(Expr::Implies(self.given, self.needed));
        Text::default().expr(code, implication)
    }
}
