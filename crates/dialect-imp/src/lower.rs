//! A program as the fast engine sees it: each phrase becomes one of the engine's nodes.
//!
//! The engine must get stuck exactly as the big-step evaluator does. So a node that can be stuck has a site: the
//! rule that this evaluator would blame, and the place in the source.

use whilst_core::{Name, Names, Reason, Rule, Settings, Trees, Value};
use whilst_engine::{Node, Parameter, Site, Source};

use crate::context::Context;
use crate::expressions::natural::stuck_at;
use crate::rules;
use crate::tree::{Expr, ExprId, Stmt, StmtId};

/// What the engine can ask about: a phrase, or a piece of one that the source does not spell out.
#[derive(Clone, Copy)]
pub(crate) enum Fragment {
    Stmt(StmtId),
    /// An expression, with the rule of its statement.
    Expr(ExprId, &'static Rule),
    /// The number that a `read` takes.
    Input(Site),
    /// The branch of an `assert` or an `assume` whose condition is false.
    Failure {
        id: StmtId,
        reason: Reason,
        rule: &'static Rule,
    },
    /// `x := 0`, which is what `havoc x` tries first.
    AssignZero(Name),
    /// The constant 0, which also serves as a statement that does nothing.
    Zero,
}

impl Source for Context<'_> {
    type Phrase = Fragment;
    const HAS_VALUE: bool = false;

    fn names(&self) -> &Names {
        self.ast.names()
    }

    fn settings(&self) -> &Settings {
        &self.settings
    }

    fn root(&self) -> Fragment {
        Fragment::Stmt(self.root)
    }

    fn node(&self, fragment: Fragment) -> Option<Node<Fragment>> {
        match fragment {
            Fragment::Stmt(id) => self.statement_node(id),
            Fragment::Expr(id, rule) => self.expression_node(id, rule),
            Fragment::Input(site) => Some(Node::Read(self.runtime.input?, site)),
            Fragment::Failure { id, reason, rule } => Some(Node::Stuck(self.stuck(id, reason, Some(rule)))),
            Fragment::AssignZero(x) => Some(Node::Assign(x, Fragment::Zero)),
            Fragment::Zero => Some(Node::Constant(Value::ZERO)),
        }
    }
}

impl Context<'_> {
    /// None for a construct that the engine lacks. A reference evaluator then runs the program.
    fn statement_node(&self, id: StmtId) -> Option<Node<Fragment>> {
        let stmt = self.ast[id];
        if stmt == Stmt::Abort {
            return Some(Node::Stuck(self.stuck(id, Reason::Abort, None)));
        }
        let rule = rules::of(stmt).big_step_in_force(self.trees()).next()?;
        let span = self.ast.stmt_span(id);
        let site = (rule, span);

        let s = Fragment::Stmt;
        let e = |operand: ExprId| Fragment::Expr(operand, rule);
        let each = |list: ExprId| self.ast.items(list).into_iter().map(e).collect();
        let require = |b: ExprId, reason: Reason| {
            Node::If(e(b), Fragment::Zero, Fragment::Failure { id, reason, rule }, site)
        };

        Some(match stmt {
            Stmt::Assign(x, a) => Node::Assign(x, e(a)),
            Stmt::Skip => Node::Constant(Value::ZERO),
            Stmt::Seq(s1, s2) => Node::Seq(s(s1), s(s2)),
            Stmt::If(b, s1, s2) => Node::If(e(b), s(s1), s(s2), site),
            Stmt::While(b, body) => Node::While(e(b), s(body), site, span),
            Stmt::Repeat(body, b) => Node::Repeat(e(b), s(body), site, span),
            Stmt::Var { name, initial, rest, .. } => Node::Block(name, e(initial), s(rest)),
            Stmt::Proc { name, parameters, body, rest, .. } => {
                let parameters = self.ast.parameters(parameters).iter();
                let parameters =
                    parameters.map(|formal| Parameter { name: formal.name, is_result: formal.is_result });
                Node::Procedure { name, parameters: parameters.collect(), body: s(body), rest: s(rest) }
            }
            Stmt::Call(p) => Node::Call(p, Vec::new(), span),
            Stmt::CallWith(p, arguments) => Node::Call(p, each(arguments), span),
            // The engine follows only the first way. If that fails, the prover tries the others.
            Stmt::Choice(s1, _) => Node::Choice(s(s1)),
            Stmt::Havoc(x) if self.choices(id) > 1 => Node::Choice(Fragment::AssignZero(x)),
            Stmt::Print(w) | Stmt::Write(w) => Node::Print {
                output: self.runtime.output?,
                items: each(w),
                ends_line: matches!(stmt, Stmt::Print(_)),
            },
            Stmt::Read(x) => Node::Assign(x, Fragment::Input(site)),
            Stmt::Try(body, handler) => Node::Try(s(body), s(handler)),
            Stmt::Throw => Node::Stuck(self.stuck(id, Reason::UncaughtException, Some(rule))),
            Stmt::Assert(b) => require(b, Reason::AssertionFailed),
            Stmt::Assume(b) => require(b, Reason::AssumptionFailed),
            Stmt::Halt => Node::Halt,
            _ => return None,
        })
    }

    fn expression_node(&self, id: ExprId, rule_of_statement: &'static Rule) -> Option<Node<Fragment>> {
        let rule =
            if self.trees() == Trees::Expressions { stuck_at(self.ast[id]) } else { rule_of_statement };
        let site = (rule, self.ast.expr_span(id));
        let e = |operand: ExprId| Fragment::Expr(operand, rule_of_statement);

        Some(match self.ast[id] {
            Expr::Number(n) => Node::Constant(self.ast.numeral(n).clone()),
            Expr::Bool(t) => Node::Constant(Value::Bool(t)),
            Expr::Variable(x) => Node::Variable(x, site),
            Expr::Negate(a) => Node::Negate(e(a), site),
            Expr::Binary(op, a1, a2) => Node::Operate(op, e(a1), e(a2), site),
            Expr::Not(b) => Node::Not(e(b), site),
            Expr::Logic(connective, b1, b2) => Node::Logic(connective, e(b1), e(b2), site),
            Expr::NextInput => Node::Read(self.runtime.input?, site),
            Expr::ResultIs(..) | Expr::List(..) => return None,
        })
    }
}
