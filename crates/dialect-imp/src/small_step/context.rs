//! The rules with a premise: finding the next redex, inward from a phrase or outward from a result.

use whilst_core::{Ignored, Premise, Rule, Stack, Steps, Store, Value, deep};

use super::Stepper;
use super::thread::{Focus, Fork, Frame, Thread};
use crate::ast::{Expr, ExprId, Stmt, StmtId};
use crate::rules::structural::*;
use crate::scope::Scope;

impl Stepper<'_> {
    pub(super) fn thread(&self, stmt: StmtId, scope: Scope) -> Thread {
        let mut thread = Thread::default();
        self.enter(&mut thread, stmt, scope);
        thread
    }

    /// Puts a statement in the innermost hole.
    pub(super) fn enter(&self, thread: &mut Thread, mut id: StmtId, scope: Scope) {
        let ast = self.context.ast;
        while let Stmt::Seq(s1, s2) = ast.stmt(id) {
            thread.context.push(Frame::Then(s2, scope));
            id = s1;
        }
        let (frame, operand) = match (ast.stmt(id), self.steps()) {
            (Stmt::Par(s1, s2), _) => {
                return thread.focus = self.fork([s1, s2].map(|s| deep(|| self.thread(s, scope))));
            }
            (Stmt::Skip, Steps::Skip) => return become_skip(thread),
            (Stmt::Assign(x, a), Steps::Expression) => (Frame::Assign(self.context.scopes.slot(scope, x)), a),
            (Stmt::If(b, s1, s2), Steps::Expression) => (Frame::Test(s1, s2, scope), b),
            (Stmt::Var { name, initial, rest, continues }, Steps::Expression) => {
                (Frame::Declare { name, rest, continues, scope }, initial)
            }
            _ => return thread.focus = Focus::Stmt(id, scope),
        };
        thread.context.push(frame);
        self.enter_expression(thread, operand, scope);
    }

    /// Puts an expression in the innermost hole.
    pub(super) fn enter_expression(&self, thread: &mut Thread, mut id: ExprId, scope: Scope) {
        let ast = self.context.ast;
        loop {
            let place = Ignored(ast.expr_span(id));
            let (frame, operand) = match ast.expr(id) {
                Expr::Number(n) => return self.give(thread, ast.numeral(n).clone()),
                Expr::Bool(t) => return self.give(thread, Value::Bool(t)),
                Expr::Variable(x) => {
                    return thread.focus = Focus::Read(self.context.scopes.slot(scope, x), place);
                }
                Expr::Negate(a) => (Frame::Negate(place), a),
                Expr::Binary(op, a1, a2) => (Frame::Left(op, a2, scope, place), a1),
                Expr::Not(b) => (Frame::Not, b),
                Expr::Logic(connective, b1, b2) => (Frame::LogicLeft(connective, b2, scope), b1),
                Expr::ResultIs(stmt, a) => {
                    thread.context.push(Frame::ResultIs(a, scope));
                    return deep(|| self.enter(thread, stmt, scope));
                }
            };
            thread.context.push(frame);
            id = operand;
        }
    }

    /// Puts a value in the innermost hole. After a left operand, the right one is next.
    pub(super) fn give(&self, thread: &mut Thread, value: Value) {
        let (frame, right, scope) = match thread.context.pop() {
            Some(Frame::Left(op, a2, scope, place)) => (Frame::Right(value, op, place), a2, scope),
            Some(Frame::LogicLeft(connective, b2, scope)) if !self.context.settings.short_circuit => {
                (Frame::LogicRight(value == Value::Bool(true), connective), b2, scope)
            }
            Some(frame) => return thread.focus = Focus::Filled(frame, value),
            None => return thread.focus = Focus::Value(value),
        };
        thread.context.push(frame);
        deep(|| self.enter_expression(thread, right, scope));
    }

    /// The statement in the innermost hole has finished.
    pub(super) fn complete(&self, thread: &mut Thread, store: &mut Store) {
        if self.steps() == Steps::Skip {
            return become_skip(thread);
        }
        while let Some(frame) = thread.context.pop() {
            match frame {
                Frame::Then(next, scope) => return self.enter(thread, next, scope),
                Frame::ResultIs(a, scope) => return self.enter_expression(thread, a, scope),
                block => release(&block, store),
            }
        }
        thread.focus = Focus::Done;
    }

    /// Puts what is left of a `par`, one running side, in the innermost hole.
    pub(super) fn graft(&self, thread: &mut Thread, side: &Thread, store: &mut Store) {
        match thread.context.is_empty() {
            true => thread.context = side.context.clone(),
            false => thread.context.extend(side.context.bottom_up().into_iter().cloned()),
        }
        match &side.focus {
            Focus::Done => self.complete(thread, store),
            focus => thread.focus = focus.clone(),
        }
    }

    pub(super) fn fork(&self, sides: [Thread; 2]) -> Focus {
        let choices = [self.choices(&sides[0]), self.choices(&sides[1])];
        Focus::Par(Fork::new(sides, choices))
    }

    pub(super) fn choices(&self, thread: &Thread) -> usize {
        match &thread.focus {
            Focus::Par(fork) => fork.choices[0] + fork.choices[1],
            &Focus::Stmt(id, _) if matches!(self.context.ast.stmt(id), Stmt::Choice(..)) => 2,
            _ => 1,
        }
    }
}

fn become_skip(thread: &mut Thread) {
    thread.focus = thread.context.pop().map_or(Focus::Done, Focus::Skipped);
}

/// A block's variable vanishes at its end.
pub(super) fn release(block: &Frame, store: &mut Store) {
    if let Frame::Var { variable, .. } = *block {
        store.release(variable);
    }
}

/// The thread without its outermost frame or `par`, and the rules that put that back.
pub(super) fn premise(thread: &Thread, choice: usize) -> Option<Premise<Thread>> {
    let frames = thread.context.bottom_up();
    let (control, choice, [if_unfinished, if_finished]) = match (frames.split_first(), &thread.focus) {
        (Some((outermost, inner)), focus) => {
            let mut context = Stack::default();
            context.extend(inner.iter().copied().cloned());
            (Thread { context, focus: focus.clone() }, choice, rules_for(outermost))
        }
        (None, Focus::Par(fork)) => {
            let (side, choice) = fork.side_of(choice);
            (fork.sides[side].clone(), choice, [[&PAR_1, &PAR_2], [&PAR_3, &PAR_4]][side])
        }
        (None, _) => return None,
    };
    (control.focus != Focus::Done).then_some(Premise { control, choice, if_unfinished, if_finished })
}

/// The rules for a step in the frame's hole: one that leaves a phrase there, and one that leaves a bare state.
fn rules_for(frame: &Frame) -> [&'static Rule; 2] {
    match frame {
        Frame::Then(..) => [&COMP_1, &COMP_2],
        Frame::Var { .. } | Frame::Proc { .. } => [&BLOCK_1, &BLOCK_2],
        Frame::ResultIs(..) => [&RESULTIS_1, &RESULTIS_2],
        Frame::Assign(_) => [&ASS_CONTEXT; 2],
        Frame::Test(..) => [&IF_CONTEXT; 2],
        Frame::Declare { .. } => [&VAR_CONTEXT; 2],
        Frame::Negate(_) => [&NEG_CONTEXT; 2],
        Frame::Left(..) => [&OP_LEFT; 2],
        Frame::Right(..) => [&OP_RIGHT; 2],
        Frame::Not => [&NOT_CONTEXT; 2],
        Frame::LogicLeft(..) => [&LOGIC_LEFT; 2],
        Frame::LogicRight(..) => [&LOGIC_RIGHT; 2],
    }
}
