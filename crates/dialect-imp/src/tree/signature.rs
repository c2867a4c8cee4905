//! imp's [`Signature`], for the tools that work on the syntax of any dialect.
//!
//! Nothing is described a second time here. A statement's kind, parts and template are read off one sample of it, and
//! an expression's template is the one that the printer uses.

use whilst_core::signature::{Construct, Hole, Kind, Label, Origin, Signature, Sort};
use whilst_core::{Connective, Names};
use whilst_syntax::describe::{template, template_with};
use whilst_syntax::print::Item;

use super::expressions::{self, CONSTANT, LIST, NEGATE, NEXT_INPUT, NOT, RESULTIS, VARIABLE};
use super::handles::{ExprId, Phrase, StmtId};
use super::statements::{self, Stmt};

pub(crate) fn signature() -> Signature {
    let mut constructs: Vec<Construct> = sample_statements().into_iter().map(of_statement).collect();
    constructs.extend(of_expressions());

    for construct in &mut constructs {
        let name = construct.kind.name();
        if statements::SECOND_ATTEMPT_KINDS.contains(&name)
            || expressions::SECOND_ATTEMPT_KINDS.contains(&name)
        {
            construct.origin = Origin::OtherCourses;
        }
    }
    Signature::of_statements(constructs)
}

/// One statement of each kind. The handles are never followed.
fn sample_statements() -> Vec<Stmt> {
    let name = Names::default().intern("x");
    let s = StmtId(0);
    let e = ExprId(0);
    vec![
        Stmt::Assign(name, e),
        Stmt::Skip,
        Stmt::Seq(s, s),
        Stmt::If(e, s, s),
        Stmt::While(e, s),
        Stmt::Repeat(s, e),
        Stmt::Abort,
        Stmt::Choice(s, s),
        Stmt::Par(s, s),
        Stmt::Var { name, initial: e, rest: s, continues: false },
        Stmt::Proc { name, parameters: Default::default(), body: s, rest: s, continues: false },
        Stmt::Call(name),
        Stmt::CallWith(name, e),
        Stmt::Print(e),
        Stmt::Write(e),
        Stmt::Read(name),
        Stmt::Try(s, s),
        Stmt::Throw,
        Stmt::Assert(e),
        Stmt::Assume(e),
        Stmt::Havoc(name),
        Stmt::Halt,
    ]
}

fn of_statement(sample: Stmt) -> Construct {
    let written = sample.written();
    let mut construct = Construct::new(Kind::of_name(written.kind), Sort::Statement, [])
        .with_template(template(written.template));

    let is_part = |item: &&Item| matches!(item, Item::Part(_) | Item::Condition | Item::Body | Item::Rest);
    let items = written.template.items.iter().filter(is_part);
    for (part, item) in written.parts.into_iter().flatten().zip(items) {
        let sort = match (part, item) {
            (Phrase::Stmt(_), _) => Sort::Statement,
            (Phrase::Expr(_), Item::Condition) => Sort::Truth,
            (Phrase::Expr(_), _) => Sort::Number,
        };
        construct.holes.push(Hole::Phrase(sort));
    }

    if sample.target().is_some() {
        construct.label = Label::Assigned;
    } else if written.name.is_some() {
        construct.label = Label::Other;
    }

    // Where a word closes a statement, the bodies before that word need no braces.
    let open = template(written.template);
    construct.closed_template = match sample {
        Stmt::If(..) => Some(open.followed_by("endif").enclosing(&[1, 2])),
        Stmt::While(..) => Some(open.followed_by("endwhile").enclosing(&[1])),
        Stmt::Try(..) => Some(open.followed_by("end").enclosing(&[1])),
        _ => None,
    };
    construct
}

fn of_expressions() -> Vec<Construct> {
    use Sort::{Number, Statement, Truth};

    let mut constructs = vec![
        Construct::new(Kind::Number, Number, [])
            .with_label(Label::Numeral)
            .with_template(template(&CONSTANT)),
        Construct::new(Kind::Variable, Number, []).with_label(Label::Read).with_template(template(&VARIABLE)),
        Construct::new(Kind::Negate, Number, [Number]).with_template(template(&NEGATE)),
        Construct::new(Kind::Not, Truth, [Truth]).with_template(template(&NOT)),
        Construct::new(Kind::ResultIs, Number, [Statement, Number]).with_template(template(&RESULTIS)),
        Construct::new(Kind::String, Number, []).with_label(Label::Other).with_template(template(&CONSTANT)),
        Construct::new(Kind::List, Number, [Number, Number]).with_template(template(&LIST)),
        Construct::new(Kind::NextInput, Number, []).with_template(template(&NEXT_INPUT)),
    ];
    for kind in [Kind::True, Kind::False] {
        constructs.push(Construct::new(kind, Truth, []).with_template(template_with(&CONSTANT, kind.name())));
    }
    for op in Kind::ARITHMETIC.into_iter().chain(Kind::COMPARISONS).filter_map(Kind::binary_op) {
        let written = template_with(expressions::operation(op), op.symbol());
        constructs.push(Construct::operation(op).with_template(written));
    }
    for connective in [Connective::And, Connective::Or] {
        let (written, symbol) = expressions::connection(connective);
        let construct = Construct::new(Kind::of_connective(connective), Truth, [Truth, Truth]);
        constructs.push(construct.with_template(template_with(written, symbol)));
    }
    constructs
}
