//! Finding the next redex, which is what the rules with a premise are for.
//!
//! The rule for `S₁; S₂` says that its next step is one of `S₁`. So on the way in, the stepper pushes the frame
//! `□; S₂` and goes on into `S₁`. On the way out, when `S₁` has finished, it pops that frame and goes on into `S₂`.

use whilst_core::{Ignored, StepRules, Store, Value, deep};

use super::footprint::Footprints;
use super::unfold::Unfoldings;
use crate::context::Context;
use crate::rules;
use crate::running::{Focus, Fork, Frame, HOLE, OperatorFrame, Sides, Thread};
use crate::scope::Scope;
use crate::tree::{Expr, ExprId, Stmt, StmtId};

/// The small-step evaluator of one program.
pub(crate) struct Stepper<'p> {
    pub(super) context: Context<'p>,
    pub(super) unfoldings: &'p Unfoldings,
    pub(super) footprints: Footprints,
}

impl<'p> Stepper<'p> {
    pub(crate) fn new(context: Context<'p>, unfoldings: &'p Unfoldings) -> Self {
        Stepper { context, unfoldings, footprints: Footprints::default() }
    }

    /// Which of the courses' sets of small-step rules is in force.
    pub(super) fn rule_set(&self) -> StepRules {
        self.context.settings.step_rules()
    }

    /// A thread that is about to run a statement.
    pub(super) fn thread(&self, stmt: StmtId, scope: Scope) -> Thread {
        let mut thread = Thread::default();
        self.enter(&mut thread, stmt, scope);
        thread
    }

    /// Whether only a bare state is left.
    pub(super) fn has_ended(&self, thread: &Thread) -> bool {
        thread.focus == Focus::Done && !self.rule_set().ends_in_skip
    }

    /// Puts a statement in the innermost hole, and goes inward to its first redex.
    pub(super) fn enter(&self, thread: &mut Thread, mut id: StmtId, scope: Scope) {
        let ast = self.context.ast;
        loop {
            let (frame, inner) = match ast[id] {
                Stmt::Seq(first, second) => (Frame::Then(second, scope), first),
                Stmt::Try(body, handler) => (Frame::Catch(handler, scope), body),
                _ => break,
            };
            thread.context.push(frame);
            id = inner;
        }

        let rule_set = self.rule_set();
        match ast[id] {
            Stmt::Par(s1, s2) => {
                let left = deep(|| self.thread(s1, scope));
                let right = deep(|| self.thread(s2, scope));
                thread.focus = self.fork(Sides { left, right });
            }
            Stmt::Skip if rule_set.ends_in_skip => fill_with_skip(thread),
            stmt if rule_set.expressions_step
                && rules::of(stmt).operand.is_some()
                && let Some(operand) = stmt.operand() =>
            {
                thread.context.push(self.operand_frame(id, scope));
                self.enter_expression(thread, operand, scope);
            }
            _ => thread.focus = Focus::Stmt(id, scope),
        }
    }

    /// The statement `id` with a hole for its expression.
    fn operand_frame(&self, id: StmtId, scope: Scope) -> Frame {
        let stmt = self.context.ast[id];
        // All that `x := □` needs of its scope is what `x` means. Keeping no more lets a search merge more states.
        let scope = match stmt.target() {
            Some(x) => self.context.scopes.only(scope, x),
            None => scope,
        };
        Frame::Operand { shape: stmt.map(|part| part, |_| HOLE), scope, original: Ignored(id) }
    }

    /// Puts an expression in the innermost hole, and goes inward to its first redex.
    pub(super) fn enter_expression(&self, thread: &mut Thread, mut id: ExprId, scope: Scope) {
        let Context { ast, scopes, .. } = &self.context;
        loop {
            let origin = Ignored(ast.expr_span(id));
            let (frame, operand) = match ast[id] {
                Expr::Negate(a) => (OperatorFrame::Negate(origin), a),
                Expr::Binary(op, a1, a2) => (OperatorFrame::Left(op, a2, scope, origin), a1),
                Expr::List(w1, w2) => (OperatorFrame::ListLeft(w2, scope), w1),
                Expr::Not(b) => (OperatorFrame::Not, b),
                Expr::Logic(connective, b1, b2) => (OperatorFrame::LogicLeft(connective, b2, scope), b1),

                Expr::Number(n) => return self.fill(thread, ast.numeral(n).clone()),
                Expr::Bool(t) => return self.fill(thread, Value::Bool(t)),
                Expr::Variable(x) => {
                    thread.focus = Focus::Read(scopes.slot(scope, x), origin);
                    return;
                }
                Expr::NextInput => {
                    thread.focus = Focus::NextInput(origin);
                    return;
                }
                Expr::ResultIs(stmt, a) => {
                    thread.context.push(Frame::ResultIs(a, scope));
                    return deep(|| self.enter(thread, stmt, scope));
                }
            };
            thread.context.push(Frame::Operator(frame));
            id = operand;
        }
    }

    /// Puts a value in the innermost hole. If that was a left operand, the next redex is in the right one.
    pub(super) fn fill(&self, thread: &mut Thread, value: Value) {
        let short_circuits = self.context.settings.short_circuit;
        match thread.context.pop() {
            Some(Frame::Operator(OperatorFrame::Left(op, a2, scope, origin))) => {
                self.enter_right_operand(thread, OperatorFrame::Right(value, op, origin), a2, scope);
            }
            Some(Frame::Operator(OperatorFrame::LogicLeft(connective, b2, scope))) if !short_circuits => {
                let t1 = value == Value::Bool(true);
                self.enter_right_operand(thread, OperatorFrame::LogicRight(t1, connective), b2, scope);
            }
            Some(Frame::Operator(OperatorFrame::ListLeft(w2, scope))) => {
                self.enter_right_operand(thread, OperatorFrame::ListRight(value), w2, scope);
            }
            Some(frame) => thread.focus = Focus::Filled(frame, value),
            None => thread.focus = Focus::Value(value),
        }
    }

    #[inline]
    fn enter_right_operand(&self, thread: &mut Thread, frame: OperatorFrame, operand: ExprId, scope: Scope) {
        thread.context.push(Frame::Operator(frame));
        deep(|| self.enter_expression(thread, operand, scope));
    }

    /// Goes outward from a statement that has finished in the innermost hole, to the next redex.
    pub(super) fn complete(&self, thread: &mut Thread, store: &mut Store) {
        if self.rule_set().ends_in_skip {
            return fill_with_skip(thread);
        }
        while let Some(frame) = thread.context.pop() {
            match frame {
                Frame::Then(next, scope) => return self.enter(thread, next, scope),
                Frame::ResultIs(a, scope) => return self.enter_expression(thread, a, scope),
                // A block or a `try` ends with its body.
                other => leave(&other, store),
            }
        }
        thread.focus = Focus::Done;
    }

    /// The focus of a `par` that has these two sides.
    pub(super) fn fork(&self, sides: Sides) -> Focus {
        let left_choices = self.choices(&sides.left);
        let right_choices = self.choices(&sides.right);
        Focus::Par(Fork::new(sides, left_choices, right_choices))
    }

    /// How many different steps a thread might take next.
    pub(super) fn choices(&self, thread: &Thread) -> usize {
        match &thread.focus {
            Focus::Par(fork) => fork.left_choices + fork.right_choices,
            &Focus::Stmt(id, _) => self.context.choices(id),
            _ => 1,
        }
    }
}

/// Puts `skip` in the innermost hole, for the rule sets in which that is a finished statement.
fn fill_with_skip(thread: &mut Thread) {
    thread.focus = match thread.context.pop() {
        Some(frame) => Focus::Skipped(frame),
        None => Focus::Done,
    };
}

/// Leaves a frame for good. If it is a block, its variable vanishes.
pub(super) fn leave(frame: &Frame, store: &mut Store) {
    if let Frame::Var { variable, .. } = *frame {
        store.release(variable);
    }
}
