//! The syntax as a [`Tree`], the shape that all dialects share, and the [`Signature`] that describes such trees.

use std::sync::LazyLock;

use whilst_core::signature::{Construct, Kind, Label, Signature, Sort};
use whilst_core::{BinaryOp, Tree, deep};
use whilst_syntax::describe::{template, template_with};

use crate::ast::{Ast, Expr, ExprId};
use crate::print::{AND, ASSIGN, COMPARISON, IF, LEAF, NOT, OR, PRODUCT, SEQ, SUM, WHILE};

/// The names of the constructs of the [`signature`].
pub(crate) static CONSTRUCTS: LazyLock<Vec<&str>> =
    LazyLock::new(|| signature().constructs().map(|construct| construct.kind.name()).collect());

/// Each template is the one that the printer uses.
pub(crate) fn signature() -> Signature {
    use Sort::{Number, Statement, Truth};

    let truth = |kind: Kind| Construct::new(kind, Truth, []).with_template(template_with(&LEAF, kind.name()));
    let operation =
        |op: BinaryOp, written| Construct::operation(op).with_template(template_with(written, op.symbol()));
    Signature::of_expressions([
        Construct::new(Kind::Number, Number, []).with_label(Label::Numeral).with_template(template(&LEAF)),
        truth(Kind::True),
        truth(Kind::False),
        Construct::new(Kind::Variable, Number, []).with_label(Label::Read).with_template(template(&LEAF)),
        Construct::new(Kind::Assign, Statement, [Number])
            .with_label(Label::Assigned)
            .with_template(template(&ASSIGN)),
        Construct::new(Kind::Seq, Statement, [Statement, Statement]).with_template(template(&SEQ)),
        Construct {
            template: Some(template(&IF.handout)),
            closed_template: Some(template(&IF.imp_file).enclosing(&[1, 2])),
            ..Construct::new(Kind::If, Statement, [Truth, Statement, Statement])
        },
        Construct {
            template: Some(template(&WHILE.handout)),
            closed_template: Some(template(&WHILE.imp_file).enclosing(&[1])),
            ..Construct::new(Kind::While, Statement, [Truth, Statement])
        },
        operation(BinaryOp::Add, &SUM),
        operation(BinaryOp::Subtract, &SUM),
        operation(BinaryOp::Multiply, &PRODUCT),
        operation(BinaryOp::Divide, &PRODUCT),
        operation(BinaryOp::Less, &COMPARISON),
        operation(BinaryOp::LessOrEqual, &COMPARISON),
        operation(BinaryOp::Greater, &COMPARISON),
        operation(BinaryOp::GreaterOrEqual, &COMPARISON),
        Construct::new(Kind::Not, Truth, [Truth]).with_template(template(&NOT)),
        Construct::new(Kind::And, Truth, [Truth, Truth]).with_template(template(&AND.handout)),
        Construct::new(Kind::Or, Truth, [Truth, Truth]).with_template(template(&OR.handout)),
    ])
}

impl Ast {
    /// All of an expression but its parts: its construct, and its own name or numeral.
    pub(crate) fn construct(&self, id: ExprId) -> (&'static str, String) {
        let expr = self.expr(id);
        let text = match expr {
            Expr::Number(i) => self.numeral(i).to_string(),
            Expr::Variable(x) | Expr::Assign(x, _) => self.names.text(x).to_owned(),
            _ => String::new(),
        };
        (kind_of(expr).name(), text)
    }

    pub(crate) fn tree(&self, id: ExprId) -> Tree {
        let parts: Vec<Tree> = self.expr(id).children().map(|child| deep(|| self.tree(child))).collect();
        let (kind, text) = self.construct(id);
        Tree::named(kind, text, parts)
    }
}

fn kind_of(expr: Expr) -> Kind {
    match expr {
        Expr::Number(_) => Kind::Number,
        Expr::Bool(truth) => Kind::of_truth(truth),
        Expr::Variable(_) => Kind::Variable,
        Expr::Assign(..) => Kind::Assign,
        Expr::Seq(..) => Kind::Seq,
        Expr::Op(op, ..) => Kind::of_op(op),
        Expr::If(..) => Kind::If,
        Expr::While(..) => Kind::While,
        Expr::Logic(connective, ..) => Kind::of_connective(connective),
        Expr::Not(_) => Kind::Not,
    }
}
