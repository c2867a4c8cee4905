//! Spelling, printing and formatting never change the tree.

use proptest::prelude::*;
use whilst_core::{ParseError, ParseOptions, PlainText, Program, Settings, Tree};
use whilst_imp::ImpProgram;

use crate::model::statement;
use crate::spell::{Blocks, Speller, plain};
use crate::{config, job, parse, with};

fn tree(program: &ImpProgram) -> Tree {
    program.tree().unwrap()
}

/// The program as the first line of a trace prints it.
fn printed(program: &ImpProgram) -> String {
    use std::ops::ControlFlow;
    use whilst_core::execute::{Snapshot, Step, TraceObserver};
    struct First(String);
    impl TraceObserver for First {
        fn start(&mut self, first: Snapshot<'_>) -> ControlFlow<()> {
            self.0 = PlainText::of(first.term.unwrap());
            ControlFlow::Break(())
        }
        fn step(&mut self, _: &Step<'_>) -> ControlFlow<()> {
            ControlFlow::Break(())
        }
    }
    let mut first = First(String::new());
    program.trace(&job(&Default::default()), &mut first).unwrap_err();
    first.0
}

fn spelling() -> impl Strategy<Value = (Blocks, u64)> {
    (prop::sample::select(&[Blocks::Brackets, Blocks::Closers, Blocks::Indented][..]), any::<u64>())
}

fn settings_for(blocks: Blocks) -> Settings {
    with(Settings::default(), "blocks", if blocks == Blocks::Indented { "indented" } else { "auto" })
}

const TOKENS: &[&str] = &[
    "x", "y", "1", ":=", "=", "+", "-", "<", "¬", "or", "||", ";", ";", "(", ")", "{", "}", "if", "then",
    "else", "while", "do", "od", "fi", "end", "begin", "var", "proc", "is", "call", "repeat", "until",
    "resultis", "int", ",", "skip", "true", "\n", "\n  ", "\n\t", "?", "/*",
];

proptest! {
    #![proptest_config(config(600))]

    #[test]
    fn every_spelling_and_block_style_gives_the_same_tree(s in statement(2, 2), (blocks, variety) in spelling()) {
        let source = Speller::new(blocks, variety).statement(&s);
        prop_assert_eq!(tree(&parse(&source, settings_for(blocks))), tree(&parse(&plain(&s), Settings::default())), "{}", source);
    }

    #[test]
    fn printing_then_parsing_gives_the_same_tree(s in statement(3, 3), steps in prop::sample::select(&["statement", "skip", "expression"][..])) {
        let program = parse(&plain(&s), with(Settings::default(), "steps", steps));
        let text = printed(&program);
        prop_assert_eq!(tree(&parse(&text, Settings::default())), tree(&program), "{}", text);
    }

    #[test]
    fn fmt_keeps_the_tree_and_the_comments_and_is_idempotent(s in statement(2, 2), (blocks, variety) in spelling(), ascii: bool) {
        let mut speller = Speller::new(blocks, variety);
        let (source, settings) = (speller.statement(&s), settings_for(blocks));
        let once = parse(&source, settings).format(&source, ascii);
        let again = parse(&once, settings);
        prop_assert_eq!(tree(&again), tree(&parse(&source, settings)), "{}", once);
        prop_assert_eq!(&again.format(&once, ascii), &once, "{}", source);
        prop_assert!((1..=speller.comments).all(|number| once.matches(&format!("note{number}.")).count() == 1), "{}", once);
        prop_assert!(!ascii || once.is_ascii());
    }
}

proptest! {
    #![proptest_config(config(6000))]

    #[test]
    fn any_tokens_give_a_program_or_errors_within_the_text(tokens in prop::collection::vec(prop::sample::select(TOKENS), 1..14), indented: bool) {
        let (source, mut options) = (tokens.join(" "), ParseOptions::default());
        options.settings = settings_for(if indented { Blocks::Indented } else { Blocks::Brackets });
        match ImpProgram::parse(&source, &options) {
            Ok(program) => prop_assert_eq!(tree(&parse(&program.format(&source, false), options.settings)), tree(&program)),
            Err(ParseError::Invalid(errors)) => {
                prop_assert!(!errors.is_empty() && errors.iter().all(|error| source.get(error.span.range()).is_some()), "{:?}", errors);
            }
            Err(limit) => panic!("{limit:?}"),
        }
    }
}
