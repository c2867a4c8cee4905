//! Control-flow graphs.
//!
//! A graph is built from the end of the program backward: each statement is given the node that follows it. Connectives
//! become jumps, and comparisons are put in a normal form. So `if ¬(x ≥ 1) then S` and `if x < 1 then S` get the same graph.

use rustc_hash::FxHashSet;
use whilst_core::{BinaryOp, Connective, deep};

use crate::code::{Code, Effect, Expr, ExprId, Loop, LoopKind, Stmt, StmtId, Var};

pub(super) type NodeId = usize;

/// Something that may change the state, get stuck or never end.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Action {
    Statement(StmtId),
    /// A condition with an [`Effect`] is evaluated, and has this value.
    Condition {
        test: ExprId,
        value: bool,
    },
}

#[derive(Clone, Copy)]
pub(super) enum Node {
    End,
    Abort,
    Act {
        action: Action,
        next: NodeId,
    },
    /// A condition without an [`Effect`], and where to go if it holds and if it does not.
    Test {
        test: ExprId,
        yes: NodeId,
        no: NodeId,
    },
    /// A free choice.
    Either(NodeId, NodeId),
}

pub(super) struct Graph<'c> {
    code: &'c mut Code,
    /// Assignments to these are left out, unless they have an effect.
    irrelevant: FxHashSet<Var>,
    nodes: Vec<Node>,
}

impl<'c> Graph<'c> {
    pub(super) fn new(irrelevant: FxHashSet<Var>, code: &'c mut Code) -> Self {
        Graph { code, irrelevant, nodes: Vec::new() }
    }

    pub(super) fn node(&self, id: NodeId) -> Node {
        self.nodes[id]
    }

    /// The node at which the program starts.
    pub(super) fn add_program(&mut self, program: StmtId) -> NodeId {
        let end = self.add(Node::End);
        self.statement(program, end)
    }

    fn add(&mut self, node: Node) -> NodeId {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    /// The node that does a statement and goes on to `next`.
    fn statement(&mut self, id: StmtId, next: NodeId) -> NodeId {
        deep(|| match self.code.stmt(id) {
            Stmt::Skip | Stmt::Decoration(..) => next,
            Stmt::Abort => self.add(Node::Abort),
            Stmt::Assign(x, a) if self.irrelevant.contains(&x) && self.code.effect(a) == Effect::None => next,
            Stmt::Assign(..)
            | Stmt::Par(..)
            | Stmt::Opaque(_)
            | Stmt::Havoc(_)
            | Stmt::Read(_)
            | Stmt::Print { .. } => self.add(Node::Act { action: Action::Statement(id), next }),
            Stmt::Assert(b) | Stmt::Assume(b) => {
                let stuck = self.add(Node::Abort);
                self.condition(b, next, stuck)
            }
            Stmt::Seq(s1, s2) => {
                let second = self.statement(s2, next);
                self.statement(s1, second)
            }
            Stmt::If(b, s1, s2) => {
                let yes = self.statement(s1, next);
                let no = self.statement(s2, next);
                self.condition(b, yes, no)
            }
            Stmt::Choice(s1, s2) => {
                let left = self.statement(s1, next);
                let right = self.statement(s2, next);
                self.add(Node::Either(left, right))
            }
            Stmt::Loop(the_loop) => self.cycle(the_loop, next),
        })
    }

    fn cycle(&mut self, the_loop: Loop, next: NodeId) -> NodeId {
        // The loop leads back to its head, so that node is made first and filled in last.
        let head = self.add(Node::Abort);
        let first = match the_loop.kind {
            LoopKind::While => {
                let body = self.statement(the_loop.body, head);
                self.condition(the_loop.test, body, next)
            }
            LoopKind::Repeat => {
                let test = self.condition(the_loop.test, next, head);
                self.statement(the_loop.body, test)
            }
        };
        self.nodes[head] = Node::Either(first, first);
        head
    }

    /// The node that goes to `yes` if `b` holds, and otherwise to `no`.
    fn condition(&mut self, b: ExprId, yes: NodeId, no: NodeId) -> NodeId {
        deep(|| match self.code.expr(b) {
            Expr::Bool(true) => yes,
            Expr::Bool(false) => no,
            Expr::Not(b) => self.condition(b, no, yes),
            Expr::Logic(connective, b1, b2) if self.may_be_skipped(b2) => {
                let second = self.condition(b2, yes, no);
                match connective {
                    Connective::And => self.condition(b1, second, no),
                    Connective::Or => self.condition(b1, yes, second),
                }
            }
            // Every comparison is `<` or `=`, with the operands or the branches exchanged.
            Expr::Binary(op, a1, a2) if self.code.effect(b) != Effect::RunsStatement => match op {
                BinaryOp::Equal => self.equal(a1, a2, yes, no),
                BinaryOp::NotEqual => self.equal(a1, a2, no, yes),
                BinaryOp::Less => self.less(a1, a2, yes, no),
                BinaryOp::Greater => self.less(a2, a1, yes, no),
                BinaryOp::GreaterOrEqual => self.less(a1, a2, no, yes),
                BinaryOp::LessOrEqual => self.less(a2, a1, no, yes),
                _ => self.atom(b, yes, no),
            },
            _ => self.atom(b, yes, no),
        })
    }

    /// Whether the right operand of a connective may be left out where the left one decides.
    fn may_be_skipped(&self, operand: ExprId) -> bool {
        self.code.settings.short_circuit || self.code.effect(operand) == Effect::None
    }

    fn equal(&mut self, a1: ExprId, a2: ExprId, yes: NodeId, no: NodeId) -> NodeId {
        // The operands go in the order of their handles, so that `x = y` and `y = x` are one test.
        let test = self.code.binary(a1.min(a2), BinaryOp::Equal, a1.max(a2));
        self.atom(test, yes, no)
    }

    fn less(&mut self, a1: ExprId, a2: ExprId, yes: NodeId, no: NodeId) -> NodeId {
        let test = self.code.binary(a1, BinaryOp::Less, a2);
        self.atom(test, yes, no)
    }

    /// A condition that is not taken apart. If evaluating it has an effect, that must be matched like any action.
    fn atom(&mut self, test: ExprId, yes: NodeId, no: NodeId) -> NodeId {
        if self.code.effect(test) == Effect::None {
            return self.add(Node::Test { test, yes, no });
        }
        let holds = self.add(Node::Act { action: Action::Condition { test, value: true }, next: yes });
        let fails = self.add(Node::Act { action: Action::Condition { test, value: false }, next: no });
        self.add(Node::Either(holds, fails))
    }
}
