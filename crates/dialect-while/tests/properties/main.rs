//! Properties of WHILE over random programs. Every run tries the same ones.
#![allow(clippy::unwrap_used, clippy::panic)]

mod grouping;
mod model;
mod steps;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use whilst_core::execute::Job;
use whilst_core::{
    Bindings, Dialect, Halt, Monitor, ParseError, ParseOptions, PlainText, Program, Run, Semantics, Settings,
    Value,
};
use whilst_while::ast::{Ast, Expr, ExprId};
use whilst_while::{While, WhileProgram};

use model::{E, Store, V, expression, variable};

fn parse(source: &str, settings: Settings) -> WhileProgram {
    let mut options = ParseOptions::default();
    options.settings = settings;
    WhileProgram::parse(source, &options).unwrap_or_else(|error| panic!("{error:?} in\n{source}"))
}

/// The handout's syntax has no words for the connectives under `keywords=core`.
fn settings() -> impl Strategy<Value = Settings> {
    let all = Settings::every_combination()
        .into_iter()
        .filter(|settings| settings.pairs().contains(&("keywords", "all")));
    prop::sample::select(
        all.filter(|settings| settings.pairs().contains(&("blocks", "auto"))).collect::<Vec<_>>(),
    )
}

fn inputs() -> impl Strategy<Value = Store> {
    prop::collection::btree_map(variable(), (0..4i128).prop_map(V::Int), 2..=3)
}

fn bindings(store: &Store) -> Bindings {
    store.iter().map(|(x, v)| (x.to_string(), Value::parse(&v.text()).unwrap())).collect()
}

fn job(inputs: &Bindings) -> Job<'_> {
    static MONITOR: Monitor = Monitor::new();
    let mut job = Job::new(inputs, &MONITOR);
    (job.limits.fuel, job.limits.integer_bits) = (100, 2000);
    job
}

/// What the evaluators must agree on. The rule that fails is each one's own.
fn essence(run: &Run) -> String {
    match &run.outcome {
        Err(Halt::Stuck(stuck)) => format!("{:?} at {:?} in {:?}", stuck.reason, stuck.place, run.store),
        other => format!("{other:?} in {:?} after {}", run.store, run.fuel_used),
    }
}

/// The tree in the model's terms, whose text shows every bracket.
fn tree(ast: &Ast, id: ExprId) -> E {
    let (part, name) = (|id: ExprId| Box::new(tree(ast, id)), |x| &*ast.names().text(x).to_owned().leak());
    match ast.expr(id) {
        Expr::Number(i) => E::Val(V::Int(ast.numeral(i).to_string().parse().unwrap())),
        Expr::Bool(b) => E::Val(V::Bool(b)),
        Expr::Variable(x) => E::Var(name(x)),
        Expr::Assign(x, e) => E::Assign(name(x), part(e)),
        Expr::Seq(l, r) => E::Seq(part(l), part(r)),
        Expr::Op(op, l, r) => E::Op(part(l), whilst_core::ascii(op.symbol()), part(r)),
        Expr::If(c, l, r) => E::If(part(c), part(l), part(r)),
        Expr::While(c, body) => E::While(part(c), part(body)),
        Expr::Logic(connective, l, r) => {
            E::Logic(if connective.decided_by() { "or" } else { "and" }, part(l), part(r))
        }
        Expr::Not(e) => E::Not(part(e)),
    }
}

fn bracketed(program: &WhileProgram) -> String {
    tree(program.ast(), program.root()).text(false, " ")
}

const TOKENS: &[&str] = &[
    "x", "1", ":=", "=", "+", "-", "<", "not", "and", "or", ";", "(", ")", "{", "}", "if", "then", "else",
    "while", "do", "endif", "endwhile", "skip", "true", "\n  ",
];

proptest! {
    #![proptest_config(ProptestConfig { cases: 600, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn big_step_small_step_and_the_model_agree(e in expression(), settings in settings(), mut store in inputs()) {
        let (source, inputs) = (e.text(false, " "), bindings(&store));
        let program = parse(&source, settings);
        let big = program.run(Some(Semantics::BigStep), &job(&inputs)).unwrap();
        prop_assert_eq!(essence(&big), essence(&program.run(Some(Semantics::SmallStep), &job(&inputs)).unwrap()), "{}", source);
        match (e.eval(&settings, &mut store, &mut 50), &big.outcome) {
            (Err("unknown"), _) => return Ok(()),
            (Ok(v), Ok(Some(value))) => prop_assert_eq!(v.text(), value.to_string()),
            (Err(reason), Err(Halt::Stuck(stuck))) => prop_assert_eq!(reason, stuck.reason.name()),
            (expected, actual) => panic!("{source}: the model gives {expected:?}, not {actual:?}"),
        }
        prop_assert_eq!(bindings(&store), big.store);
    }

    #[test]
    fn trees_follow_the_rule_table_and_print_what_parses(e in expression(), settings in settings(), store in inputs()) {
        let (program, inputs) = (parse(&e.text(false, " "), settings), bindings(&store));
        let ((_, tree), table) = (program.derive(&job(&inputs)).unwrap(), While.rules(&settings).big_step);
        for (id, node) in tree.nodes().iter().enumerate().filter(|(_, node)| node.proved) {
            prop_assert!(table.iter().any(|&known| std::ptr::eq(known, node.rule.unwrap())));
            prop_assert_eq!(tree.premises(id).count(), node.rule.unwrap().premises.len());
        }
        if let Some(root) = tree.nodes().first() {
            let mut printed = PlainText::default();
            tree.write_term(root.term, &mut printed);
            prop_assert_eq!(bracketed(&parse(&printed.text, settings)), e.text(false, " "), "{}", printed.text);
        }
    }

    #[test]
    fn fmt_keeps_the_tree_and_the_comments_and_is_idempotent(
        e in expression(),
        settings in settings(),
        closers: bool,
        gap in prop::sample::select(&[" ", "\n\n", " # note\n", "\n/* note */ "][..]),
    ) {
        let source = e.text(closers, gap);
        let once = parse(&source, settings).format(&source, false);
        let again = parse(&once, settings);
        prop_assert_eq!(bracketed(&again), e.text(false, " "), "{}", once);
        prop_assert_eq!(&again.format(&once, false), &once, "{}", source);
        prop_assert_eq!(once.matches("note").count(), source.matches("note").count());
    }

    #[test]
    fn only_free_variables_matter(e in expression(), store in inputs()) {
        let program = parse(&e.text(false, " "), While.settings());
        let free = program.free_variables();
        let others = ["x", "y", "z"].into_iter().filter(|x| !free.contains(*x)).map(|x| (x, V::Bool(true)));
        let [first, second] = [bindings(&store), bindings(&store.clone().into_iter().chain(others).collect())]
            .map(|inputs| program.run(None, &job(&inputs)).unwrap());
        prop_assert_eq!(first.outcome, second.outcome);
        prop_assert!(free.iter().all(|x| first.store.get(x) == second.store.get(x)));
    }

    #[test]
    fn substituting_a_value_is_updating(e in expression(), y in variable(), n in -3..4i128, store in inputs()) {
        let both = parse(&format!("{y} := {n}; {}", e.text(false, " ")), While.settings());
        let mut ast = both.ast().clone();
        let Expr::Seq(first, body) = ast.expr(both.root()) else { panic!("two expressions") };
        let Expr::Assign(name, value) = ast.expr(first) else { panic!("an assignment") };
        let substituted = ast.substitute(body, name, value).map(|id| tree(&ast, id).text(false, " "));
        prop_assert_eq!(substituted.is_none(), e.text(false, " ").contains(&format!("{y} :=")));
        if let Some(substituted) = substituted {
            let result = |program: &WhileProgram| {
                let mut run = program.run(None, &job(&bindings(&store))).unwrap();
                run.store.remove(y);
                (run.outcome.ok(), run.store)
            };
            prop_assert_eq!(result(&parse(&substituted, While.settings())), result(&both));
        }
    }

    #[test]
    fn any_tokens_give_a_program_or_errors(all in prop::collection::vec(prop::collection::vec(prop::sample::select(TOKENS), 1..10), 10)) {
        for source in all.iter().map(|tokens| tokens.join(" ")) {
            match WhileProgram::parse(&source, &ParseOptions::default()) {
                Ok(program) => prop_assert_eq!(bracketed(&parse(&program.format(&source, false), Settings::default())), bracketed(&program)),
                Err(error) => prop_assert!(matches!(error, ParseError::Invalid(errors) if !errors.is_empty())),
            }
        }
    }
}
