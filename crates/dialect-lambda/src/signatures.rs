//! The [`Signature`]s of the two calculi, for the tools that work on the syntax of any dialect.
//!
//! No tool writes their programs, so only numerals and variables have a template. A tool leaves any larger program
//! as its author wrote it. A term whose value may be of any type has the sort `Statement`.

use whilst_core::signature::Sort::{Number, Statement, Truth};
use whilst_core::signature::{Construct, Hole, Item, Kind, Label, Level, Signature, Template};

/// That of the pure λ-calculus.
pub(crate) fn pure() -> Signature {
    Signature::of_expressions([
        leaf(Kind::Number, Label::Numeral),
        leaf(Kind::Variable, Label::Read),
        term("lambda", 1).with_label(Label::Other),
        term("apply", 2),
    ])
}

/// That of λ_W.
pub(crate) fn typed() -> Signature {
    let mut signature = Signature::of_expressions([
        list("program"),
        // Its parts are the result's type, the parameter's type, the parameter and the body.
        term("function", 4).with_label(Label::Other),
        term("type", 0).with_label(Label::Other),
        list("block"),
        Construct::new(Kind::Assign, Statement, [Number]).with_label(Label::Assigned),
        term("return", 1),
        leaf(Kind::Number, Label::Numeral),
        Construct::new(Kind::True, Truth, []),
        Construct::new(Kind::False, Truth, []),
        term("null", 0),
        leaf(Kind::Variable, Label::Read),
        term("apply", 2),
    ]);
    let operators = [Kind::Add, Kind::Subtract, Kind::Multiply].into_iter().chain(Kind::COMPARISONS);
    for op in operators.filter_map(Kind::binary_op) {
        signature.add(Construct::operation(op));
    }
    signature
}

fn leaf(kind: Kind, label: Label) -> Construct {
    let template = Template { level: Level::Atom, items: vec![Item::Text] };
    Construct::new(kind, Number, []).with_label(label).with_template(template)
}

fn term(name: &'static str, parts: usize) -> Construct {
    Construct::new(Kind::of_name(name), Statement, vec![Statement; parts])
}

fn list(name: &'static str) -> Construct {
    Construct { holes: vec![Hole::Several(Statement)], ..term(name, 0) }
}
