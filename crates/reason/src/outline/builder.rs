//! Writing an outline, by the rules of Hoare logic.
//!
//! The work goes from the postcondition backward. So lines and obligations are collected last first: each method
//! writes the bottom of its statement before the top, and both lists are reversed at the end.

use whilst_core::{Monitor, Span, deep};

use super::lines::{self, Line};
use super::obligation::{Goal, Obligation, Purpose, Step};
use super::plan::{Mode, Plan};
use super::wp::Wp;
use crate::budget::Budget;
use crate::code::{Code, ExprId, HoareTriple, Loop, LoopKind, Stmt, StmtId};
use crate::{Obstacle, Text};

/// Each line may hold a long assertion, and nobody would read a longer outline.
const MOST_LINES: usize = 5_000;

#[derive(Default)]
pub(crate) struct Outline {
    pub(crate) lines: Vec<Line>,
    pub(crate) obligations: Vec<Obligation>,
    /// The loops that have no invariant, and were given `true`.
    pub(crate) unannotated: Vec<Span>,
}

impl Outline {
    pub(crate) fn of(
        code: &mut Code,
        triple: HoareTriple,
        plan: &Plan,
        monitor: &Monitor,
    ) -> Result<Outline, Obstacle> {
        let mut builder = Builder {
            wp: Wp { code, plan, budget: Budget::new(monitor) },
            mode: plan.mode,
            outline: Outline::default(),
            depth: 0,
            enclosing_loop: None,
        };
        let goal = builder.sequence(triple.program, Goal::of(triple.post))?;
        builder.consequence(Purpose::Start, Step::First, triple.pre, goal);

        let mut outline = builder.outline;
        outline.reverse();
        outline.inherit_purposes();
        outline.unannotated.sort();
        outline.unannotated.dedup();
        Ok(outline)
    }

    fn reverse(&mut self) {
        self.lines.reverse();
        self.obligations.reverse();
        for line in &mut self.lines {
            if let Some(index) = &mut line.condition {
                *index = self.obligations.len() - 1 - *index;
            }
        }
    }

    /// A step from a written assertion goes on with what the step before it began. That was not known when it was made.
    fn inherit_purposes(&mut self) {
        for index in 1..self.obligations.len() {
            if let Step::From(_) = self.obligations[index].step {
                self.obligations[index].purpose = self.obligations[index - 1].purpose;
            }
        }
    }
}

struct Builder<'a> {
    wp: Wp<'a>,
    mode: Mode,
    outline: Outline,
    /// How many bodies the next line is inside.
    depth: usize,
    /// The innermost loop that is being worked on.
    enclosing_loop: Option<StmtId>,
}

impl Builder<'_> {
    /// Writes a sequence with an assertion before, between and after its statements. Gives the first of those.
    fn sequence(&mut self, id: StmtId, post: Goal) -> Result<Goal, Obstacle> {
        let mut goal = post;
        let mut separator = "";
        self.assertion(post.assertion);
        for id in self.wp.code.sequence(id).into_iter().rev() {
            if self.outline.lines.len() > MOST_LINES {
                return Err(Obstacle::TooLarge);
            }
            if let Stmt::Decoration(written, place) = self.wp.code.stmt(id) {
                goal = self.written_assertion(written, place, goal);
            } else {
                goal = deep(|| self.statement(id, goal, separator))?;
                self.assertion(goal.assertion);
                separator = ";";
            }
        }
        Ok(goal)
    }

    /// An assertion that is written must give what is needed after it, and is then the new goal.
    fn written_assertion(&mut self, written: ExprId, place: Span, goal: Goal) -> Goal {
        let only_repeats_goal = written == goal.assertion && goal.statements == 0;
        if !only_repeats_goal {
            // `inherit_purposes` puts the purpose right.
            self.consequence(Purpose::Start, Step::From(place), written, goal);
        }
        Goal { target: Some(place), ..Goal::of(written) }
    }

    /// Writes a statement and the `separator` after it. Gives what must hold before it so that `post` holds after it.
    fn statement(&mut self, id: StmtId, post: Goal, separator: &'static str) -> Result<Goal, Obstacle> {
        match self.wp.code.stmt(id) {
            // { (b → P₁) ∧ (¬b → P₂) } if b then S₁ else S₂ { Q }
            Stmt::If(b, s1, s2) => {
                self.line(lines::closing_bracket(separator));
                let [first, second] = self.branches(s1, "else", s2, post)?;
                self.line(lines::if_header(self.wp.code, b));

                let goal = self.joined(first, second, post);
                let assertion = self.wp.by_cases(b, first.assertion, second.assertion, self.mode)?;
                Ok(Goal { assertion, ..goal })
            }
            // { P₁ ∧ P₂ } S₁ or S₂ { Q }
            Stmt::Choice(s1, s2) => {
                self.line(lines::closing_bracket(separator));
                let [first, second] = self.branches(s1, "or", s2, post)?;
                self.line(Text::default().symbol("("));

                let goal = self.joined(first, second, post);
                let assertion = self.wp.code.and(first.assertion, second.assertion);
                Ok(Goal { assertion, ..goal })
            }
            Stmt::Loop(the_loop) => {
                let outer_loop = self.enclosing_loop.replace(id);
                let invariant = self.invariant(id, the_loop);
                match the_loop.kind {
                    LoopKind::While => self.while_loop(id, the_loop, invariant, post, separator)?,
                    LoopKind::Repeat => self.repeat_loop(id, the_loop, invariant, post, separator)?,
                }
                self.enclosing_loop = outer_loop;
                Ok(Goal::of(invariant))
            }
            simple => self.simple_statement(simple, post, separator),
        }
    }

    fn simple_statement(
        &mut self,
        stmt: Stmt,
        post: Goal,
        separator: &'static str,
    ) -> Result<Goal, Obstacle> {
        let mut goal = post;
        goal.assertion = self.wp.simple(stmt, post.assertion, self.mode)?;
        self.line(lines::simple_statement(self.wp.code, stmt).symbol(separator));
        if let Stmt::Assert(b) = stmt {
            goal.written = self.wp.code.and(b, post.written);
        }
        if stmt != Stmt::Skip {
            goal.statements += 1;
        }
        Ok(goal)
    }

    /// Writes two branches with a `keyword` between them. Gives the goal at the start of each.
    fn branches(
        &mut self,
        s1: StmtId,
        keyword: &'static str,
        s2: StmtId,
        post: Goal,
    ) -> Result<[Goal; 2], Obstacle> {
        // The statements after the branches are counted once, in `joined`.
        let post = Goal { statements: 0, ..post };

        self.depth += 1;
        let second = self.sequence(s2, post)?;
        self.depth -= 1;
        self.line(lines::between_branches(keyword));
        self.depth += 1;
        let first = self.sequence(s1, post)?;
        self.depth -= 1;
        Ok([first, second])
    }

    /// The goal before two branches, but for its assertion, which depends on how the branch is chosen.
    fn joined(&mut self, first: Goal, second: Goal, post: Goal) -> Goal {
        Goal {
            written: self.wp.code.and(first.written, second.written),
            target: first.target.or(second.target),
            statements: first.statements + second.statements + post.statements,
            ..post
        }
    }

    fn invariant(&mut self, id: StmtId, the_loop: Loop) -> ExprId {
        if let Some(invariant) = self.wp.plan.invariant(id, the_loop) {
            return invariant;
        }
        self.outline.unannotated.push(the_loop.annotation.place);
        self.wp.code.truth()
    }

    /// `{ I } while b do S { I ∧ ¬b }`, if `{ I ∧ b } S { I }`
    fn while_loop(
        &mut self,
        id: StmtId,
        the_loop: Loop,
        invariant: ExprId,
        post: Goal,
        separator: &'static str,
    ) -> Result<(), Obstacle> {
        let place = the_loop.annotation.place;
        let code = &mut *self.wp.code;
        // A run that gets past the test has found that it has a value.
        let test_is_defined = code.definedness(the_loop.test)?;
        let after_test = code.and(invariant, test_is_defined);
        let on_entry = code.and(after_test, the_loop.test);
        let test_fails = code.not(the_loop.test);
        let on_exit = code.and(after_test, test_fails);

        self.consequence(Purpose::Exit(place), Step::First, on_exit, post);
        self.line(lines::closing_bracket(separator));
        if self.mode != Mode::Partial && after_test != invariant {
            self.require(Purpose::Preservation(place), Step::Test, invariant, Goal::of(test_is_defined));
        }
        self.loop_body(id, the_loop, on_entry, Goal::of(invariant))?;
        self.line(lines::while_header(self.wp.code, the_loop.test, self.wp.plan.variant(id, the_loop)));
        Ok(())
    }

    /// `{ I } repeat S until b { Q }`, if `{ I } S { (b → Q) ∧ (¬b → I) }`
    fn repeat_loop(
        &mut self,
        id: StmtId,
        the_loop: Loop,
        invariant: ExprId,
        post: Goal,
        separator: &'static str,
    ) -> Result<(), Obstacle> {
        let variant = self.wp.plan.variant(id, the_loop);
        self.line(lines::loop_test("until", self.wp.code, the_loop.test, variant).symbol(separator));

        let assertion = self.wp.by_cases(the_loop.test, post.assertion, invariant, self.mode)?;
        let written = self.wp.code.and(post.written, invariant);
        self.loop_body(id, the_loop, invariant, Goal { assertion, written, ..post })?;
        self.line(Text::default().keyword("repeat"));
        Ok(())
    }

    /// Writes a loop's body, which starts with what is `given`.
    fn loop_body(&mut self, id: StmtId, the_loop: Loop, given: ExprId, post: Goal) -> Result<(), Obstacle> {
        if self.mode == Mode::Total {
            self.termination(id, the_loop, given)?;
        }
        self.depth += 1;
        let goal = self.sequence(the_loop.body, post)?;
        self.consequence(Purpose::Preservation(the_loop.annotation.place), Step::First, given, goal);
        self.depth -= 1;
        Ok(())
    }

    /// Requires that the variant is a ranking function. A loop without one must never go round.
    fn termination(&mut self, id: StmtId, the_loop: Loop, given: ExprId) -> Result<(), Obstacle> {
        let purpose = Purpose::Preservation(the_loop.annotation.place);
        if let Some(variant) = self.wp.plan.variant(id, the_loop) {
            let ranking = self.wp.ranking_conditions(the_loop, variant)?;
            self.require(purpose, Step::Decreases, given, Goal::of(ranking.decreases));
            self.require(purpose, Step::Bounded, given, Goal::of(ranking.is_bounded));
        } else {
            let never = self.wp.never_goes_round(the_loop)?;
            self.require(purpose, Step::NoVariant, given, Goal::of(never));
        }
        Ok(())
    }

    /// The rule of consequence. Writes `given` above the `goal`, which is the line that was written last.
    fn consequence(&mut self, purpose: Purpose, step: Step, given: ExprId, goal: Goal) {
        if let Some(line) = self.outline.lines.last_mut() {
            line.condition = Some(self.outline.obligations.len());
        }
        self.require(purpose, step, given, goal);
        self.assertion(given);
    }

    fn require(&mut self, purpose: Purpose, step: Step, given: ExprId, goal: Goal) {
        let enclosing_loop = self.enclosing_loop;
        self.outline.obligations.push(Obligation { purpose, step, given, goal, enclosing_loop });
    }

    fn assertion(&mut self, assertion: ExprId) {
        self.line(lines::assertion(self.wp.code, assertion));
    }

    fn line(&mut self, text: Text) {
        self.outline.lines.push(Line { depth: self.depth, text, condition: None });
    }
}
