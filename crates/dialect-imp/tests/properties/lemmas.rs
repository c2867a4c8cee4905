//! The lectures' lemmas on free variables and substitution.

#![allow(deprecated)]

use proptest::prelude::*;
use whilst_core::{Bindings, Program, Settings, Value};
use whilst_imp::ast::{Ast, Expr, ExprId, Stmt};

use crate::model::{condition, pure_arithmetic, statement, variable};
use crate::spell::{Blocks, Speller, plain};
use crate::{bindings, config, inputs, job, parse};

/// An arithmetic or a boolean expression, as a statement that leaves its value in `result`.
fn expression() -> impl Strategy<Value = String> {
    let speller = || Speller::new(Blocks::Brackets, 0);
    prop_oneof![
        pure_arithmetic().prop_map(move |a| format!("result := {}", speller().arithmetic(&a))),
        condition(pure_arithmetic())
            .prop_map(move |b| format!("if {} then result := 1 else result := 0", speller().condition(&b))),
    ]
}

fn result(source: &str, store: &Bindings) -> Option<Value> {
    parse(source, Settings::default()).run(None, &job(store)).unwrap().store.remove("result")
}

fn text(ast: &Ast, id: ExprId) -> String {
    match ast.expr(id) {
        Expr::Number(n) => ast.numeral(n).to_string(),
        Expr::Bool(t) => t.to_string(),
        Expr::Variable(x) => ast.names().text(x).to_owned(),
        Expr::Negate(a) => format!("-({})", text(ast, a)),
        Expr::Not(b) => format!("not ({})", text(ast, b)),
        Expr::Binary(op, l, r) => format!("({} {} {})", text(ast, l), op.symbol(), text(ast, r)),
        Expr::Logic(connective, l, r) => format!("({} {connective:?} {})", text(ast, l), text(ast, r)),
        Expr::ResultIs(..) => panic!("the expressions are pure"),
    }
}

/// `store`, with other values for all but the `kept` variables.
fn scrambled(store: &Bindings, kept: &std::collections::BTreeSet<String>) -> Bindings {
    let others =
        ["x", "y", "z"].into_iter().filter(|x| !kept.contains(*x)).map(|x| (x.to_owned(), Value::from(77)));
    store.clone().into_iter().chain(others).collect()
}

proptest! {
    #![proptest_config(config(400))]

    #[test]
    fn only_its_free_variables_matter_to_an_expression(source in expression(), given in inputs()) {
        let (free, store) = (parse(&source, Settings::default()).free_variables(), bindings(&given));
        prop_assert_eq!(result(&source, &store), result(&source, &scrambled(&store, &free)));
    }

    #[test]
    fn a_statement_reads_and_writes_only_its_free_variables(s in statement(0, 0), given in inputs()) {
        let (program, store) = (parse(&plain(&s), Settings::default()), bindings(&given));
        let free = program.free_variables();
        let after = |store: &Bindings| program.run(None, &job(store)).unwrap().store;
        prop_assert_eq!(after(&scrambled(&store, &free)), scrambled(&after(&store), &free));
    }

    /// `𝒜⟦a[y ↦ a₀]⟧s = 𝒜⟦a⟧(s[y ↦ 𝒜⟦a₀⟧s])`, and likewise for `ℬ`.
    #[test]
    fn substituting_is_updating(source in expression(), y in variable(), a0 in pure_arithmetic(), given in inputs()) {
        let (a0, store) = (Speller::new(Blocks::Brackets, 0).arithmetic(&a0), bindings(&given));
        let Some(value) = result(&format!("result := {a0}"), &store) else { return Ok(()) };
        let both = parse(&format!("{y} := {a0}; {source}"), Settings::default());
        let mut ast = both.ast().clone();
        let Stmt::Seq(first, second) = ast.stmt(both.root()) else { panic!("two statements") };
        let (Stmt::Assign(name, a0), Stmt::Assign(_, e) | Stmt::If(e, ..)) = (ast.stmt(first), ast.stmt(second)) else { panic!("as written") };
        let substituted = ast.substitute(e, name, a0).map(|id| text(&ast, id)).unwrap();
        let substituted = match ast.expr(e).is_boolean() {
            true => format!("if {substituted} then result := 1 else result := 0"),
            false => format!("result := {substituted}"),
        };
        let updated = store.clone().into_iter().chain([(y.to_owned(), value)]).collect();
        prop_assert_eq!(result(&substituted, &store), result(&source, &updated));
    }
}
