//! Lowering expression WHILE to statements, much as a compiler for an accumulator machine would.
//!
//! Its values are numbers and truth values, so each variable becomes a [`TaggedVar`]. Each expression leaves its value
//! in one of those, the accumulator. With the tags left out, `x + 1` becomes
//!
//! ```text
//! acc := x; left := acc; acc := 1; assert (left and acc are numbers); acc := left + acc; left := 0
//! ```
//!
//! Scratch space is 0 when it is not in use, so that two programs which do the same end in the same state.

use whilst_core::{BinaryOp, Connective, Int, Tree, deep};
use whilst_imp::Expression;

use crate::code::{Annotation, Code, Expr, ExprId, Loop, LoopKind, Owner, Stmt, StmtId, TaggedVar, Var};

const FALSE: i64 = 0;
const TRUE: i64 = 1;

impl Code {
    /// The statement that leaves the value of `tree` in [`Expression::RESULT`].
    pub(crate) fn add_while_expression(&mut self, tree: &Tree) -> Option<StmtId> {
        let accumulator = self.tagged_variable(Expression::RESULT, Owner::Proof);
        Compiler { code: self, accumulator }.expression(tree, 0)
    }

    /// The assertion that each tagged variable holds a number, or else true or false.
    pub(crate) fn tags_are_valid(&mut self) -> ExprId {
        let mut all_are_valid = self.truth();
        for TaggedVar { value, tag } in self.tagged.clone() {
            let has_number_tag = self.equals(tag, TaggedVar::NUMBER_TAG);
            let has_truth_tag = self.equals(tag, TaggedVar::TRUTH_TAG);
            let is_false = self.equals(value, FALSE);
            let is_true = self.equals(value, TRUE);

            let is_true_or_false = self.or(is_false, is_true);
            let is_truth_value = self.and(has_truth_tag, is_true_or_false);
            let is_valid = self.or(has_number_tag, is_truth_value);
            all_are_valid = self.and(all_are_valid, is_valid);
        }
        all_are_valid
    }

    fn tagged_variable(&mut self, name: &str, owner: Owner) -> TaggedVar {
        let value = self.variable(name, owner);
        let tag = self.variable(&format!("(sort of {name})"), Owner::Proof);
        let tagged = TaggedVar { value, tag };
        if !self.tagged.contains(&tagged) {
            self.tagged.push(tagged);
        }
        tagged
    }

    /// `x = n`
    fn equals(&mut self, x: Var, n: i64) -> ExprId {
        let x = self.value_of(x);
        let n = self.number(n);
        self.binary(x, BinaryOp::Equal, n)
    }
}

struct Compiler<'a> {
    code: &'a mut Code,
    accumulator: TaggedVar,
}

/// In each method, `depth` is how many left operands are waiting in scratch space for their right operands.
impl Compiler<'_> {
    fn expression(&mut self, tree: &Tree, depth: usize) -> Option<StmtId> {
        let statements = deep(|| self.statements(tree, depth))?;
        Some(self.code.add_sequence(statements))
    }

    fn statements(&mut self, tree: &Tree, depth: usize) -> Option<Vec<StmtId>> {
        let accumulator = self.accumulator;
        Some(match tree.shape() {
            ("number", []) => vec![self.set(accumulator, Int::parse(tree.text())?, TaggedVar::NUMBER_TAG)],
            ("true", []) => vec![self.load_truth(TRUE)],
            ("false", []) => vec![self.load_truth(FALSE)],
            ("variable", []) => {
                let x = self.code.tagged_variable(tree.text(), Owner::Store);
                vec![self.copy(accumulator, x)]
            }
            ("assign", [e]) => {
                let x = self.code.tagged_variable(tree.text(), Owner::Store);
                vec![self.expression(e, depth)?, self.copy(x, accumulator)]
            }
            ("seq", [e1, e2]) => {
                // The first value is overwritten, so that it cannot tell two programs apart if the second gets stuck.
                vec![self.expression(e1, depth)?, self.load_truth(FALSE), self.expression(e2, depth)?]
            }
            ("if", [e1, e2, e3]) => {
                let test = self.expression(e1, depth)?;
                let yes = self.expression(e2, depth)?;
                let no = self.expression(e3, depth)?;
                vec![test, self.branch(yes, no)]
            }
            ("not", [e]) => {
                let test = self.expression(e, depth)?;
                let yes = self.load_truth(FALSE);
                let no = self.load_truth(TRUE);
                vec![test, self.branch(yes, no)]
            }
            ("and", [e1, e2]) => self.connective(Connective::And, e1, e2, depth)?,
            ("or", [e1, e2]) => self.connective(Connective::Or, e1, e2, depth)?,
            ("while", [e1, e2]) => self.while_loop(e1, e2, depth)?,
            (kind, [e1, e2]) => self.operation(BinaryOp::of_kind(kind)?, e1, e2, depth)?,
            _ => return None,
        })
    }

    /// `e1 and e2` is `if e1 then e2 else false`. Without short circuits, the second branch evaluates `e2` too.
    fn connective(
        &mut self,
        connective: Connective,
        e1: &Tree,
        e2: &Tree,
        depth: usize,
    ) -> Option<Vec<StmtId>> {
        let left = self.expression(e1, depth)?;
        let right = self.expression(e2, depth)?;
        let mut decided = self.load_truth(if connective.decided_by() { TRUE } else { FALSE });
        if !self.code.settings.short_circuit {
            decided = self.code.add_sequence([right, decided]);
        }
        let branch = match connective {
            Connective::And => self.branch(right, decided),
            Connective::Or => self.branch(decided, right),
        };
        Some(vec![left, branch])
    }

    /// `test; while acc do (body; test); false`
    fn while_loop(&mut self, test: &Tree, body: &Tree, depth: usize) -> Option<Vec<StmtId>> {
        let evaluate_test = self.expression(test, depth)?;
        let check_test = self.require_tag(self.accumulator, TaggedVar::TRUTH_TAG);
        let evaluate_body = self.expression(body, depth)?;
        let load_false = self.load_truth(FALSE);

        let the_loop = Loop {
            kind: LoopKind::While,
            test: self.code.equals(self.accumulator.value, TRUE),
            body: self.code.add_sequence([evaluate_body, load_false, evaluate_test, check_test]),
            annotation: Annotation::default(),
        };
        Some(vec![evaluate_test, check_test, self.code.add_stmt(Stmt::Loop(the_loop)), load_false])
    }

    /// Arithmetic, or a comparison.
    fn operation(&mut self, op: BinaryOp, e1: &Tree, e2: &Tree, depth: usize) -> Option<Vec<StmtId>> {
        let accumulator = self.accumulator;
        let left = self.code.tagged_variable(&format!("(left {depth})"), Owner::Proof);
        let mut statements = vec![
            self.expression(e1, depth)?,
            self.copy(left, accumulator),
            self.expression(e2, depth + 1)?,
            self.require_tag(left, TaggedVar::NUMBER_TAG),
            self.require_tag(accumulator, TaggedVar::NUMBER_TAG),
        ];

        let n1 = self.code.value_of(left.value);
        let n2 = self.code.value_of(accumulator.value);
        let result = self.code.binary(n1, op, n2);
        let load_result = if op.is_comparison() {
            Stmt::If(result, self.load_truth(TRUE), self.load_truth(FALSE))
        } else {
            Stmt::Assign(accumulator.value, result)
        };
        statements.push(self.code.add_stmt(load_result));
        statements.push(self.set(left, Int::ZERO, TaggedVar::NUMBER_TAG));
        Some(statements)
    }

    /// Goes by the truth value in the accumulator, and gets stuck if that holds a number.
    fn branch(&mut self, yes: StmtId, no: StmtId) -> StmtId {
        let check = self.require_tag(self.accumulator, TaggedVar::TRUTH_TAG);
        let test = self.code.equals(self.accumulator.value, TRUE);
        let branch = self.code.add_stmt(Stmt::If(test, yes, no));
        self.code.add_sequence([check, branch])
    }

    /// Gets stuck unless `x` has this tag.
    fn require_tag(&mut self, x: TaggedVar, tag: i64) -> StmtId {
        let has_tag = self.code.equals(x.tag, tag);
        self.code.add_stmt(Stmt::Assert(has_tag))
    }

    /// Puts [`TRUE`] or [`FALSE`] in the accumulator.
    fn load_truth(&mut self, value: i64) -> StmtId {
        self.set(self.accumulator, Int::from(value), TaggedVar::TRUTH_TAG)
    }

    fn set(&mut self, x: TaggedVar, value: Int, tag: i64) -> StmtId {
        let value = self.code.add_expr(Expr::Number(value));
        let tag = self.code.number(tag);
        self.assign(x, value, tag)
    }

    fn copy(&mut self, to: TaggedVar, from: TaggedVar) -> StmtId {
        let value = self.code.value_of(from.value);
        let tag = self.code.value_of(from.tag);
        self.assign(to, value, tag)
    }

    fn assign(&mut self, x: TaggedVar, value: ExprId, tag: ExprId) -> StmtId {
        let set_value = self.code.add_stmt(Stmt::Assign(x.value, value));
        let set_tag = self.code.add_stmt(Stmt::Assign(x.tag, tag));
        self.code.add_sequence([set_value, set_tag])
    }
}
