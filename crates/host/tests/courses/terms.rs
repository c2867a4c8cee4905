//! Which terms of a hand-written driver fit a student's declarations.

use whilst_host::{Constructors, Fit, Source};

fn read(text: &str) -> Constructors {
    Constructors::read(&Source::new("Hw.hs", text), &["Val (BoolVal True)"])
}

#[test]
fn a_term_fits_if_its_constructors_have_those_parts() {
    let constructors = read(
        "module Hw (Exp (..), Value (..), Op (And)) where
type E = Exp
data Exp = Val Value | Op Op E E | Wrap Logic | E :|: E
data Op = And | Not
data Logic = Nor E E
data Value = BoolVal Bool",
    );
    for (term, fit) in [
        ("Op And a b", Fit::Yes),
        ("(:|:) a b", Fit::Yes),
        ("Op Not a (Val (BoolVal False))", Fit::IfExported),
        ("Wrap (Nor a b)", Fit::IfExported),
        ("And a b", Fit::No),
        ("Op Not a", Fit::No),
        ("Op a And b", Fit::No),
        ("Nor a b", Fit::No),
        ("negation a", Fit::Unknown),
        ("Wrap $ Nor a b", Fit::Unknown),
    ] {
        assert_eq!(constructors.fit(term), fit, "{term}");
    }
}

#[test]
fn a_name_may_say_its_word_in_many_ways() {
    let like = |word, names: &str| {
        read(&format!("data T = {}", names.replace(' ', " | "))).named_like(word).join(" ")
    };
    assert_eq!(
        like("And", "AND BAnd Band Andd AndOp Conjunction (:&&:) Operand NAND"),
        "AND BAnd Band Andd AndOp Conjunction (:&&:)"
    );
    assert_eq!(
        like("Or", "Or LogicOR Bool_or Orr Disj FOR For Error Order XOr GtOrEq"),
        "Or LogicOR Bool_or Orr Disj"
    );
    assert_eq!(like("Not", "NOT NotExpr ENot NotEqual Nothing"), "NOT NotExpr ENot");
}
