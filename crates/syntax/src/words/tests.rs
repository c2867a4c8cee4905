use whilst_core::ParseOptions;

use super::scan;
use crate::testing::options;
use crate::{Form, Kind, Style};

/// What each occurrence of `word` in `source` is read as.
fn readings(word: &str, source: &str, options: &ParseOptions) -> Vec<Kind> {
    let tokens = scan(source, Form::Program, Style::Statements, options).tokens;
    tokens.iter().filter(|token| token.span.text(source) == word).map(|token| token.kind).collect()
}

#[test]
fn one_word_can_be_a_variable_and_a_keyword() {
    let source = "end := 1; if end = 1 then skip end";
    assert_eq!(readings("end", source, &options("")), [Kind::Name, Kind::Name, Kind::End]);
}

#[test]
fn a_variable_of_the_initial_store_is_no_keyword() {
    let mut options = options("");
    assert_eq!(readings("tt", "x := tt", &options), [Kind::True]);
    options.given.insert("tt".to_owned());
    assert_eq!(readings("tt", "x := tt", &options), [Kind::Name]);
}

#[test]
fn with_core_keywords_only_the_reserved_words_count() {
    let options = options("keywords=core");
    assert_eq!(readings("repeat", "repeat skip", &options), [Kind::Name]);
    assert_eq!(readings("skip", "repeat skip", &options), [Kind::Skip]);
}

#[test]
fn print_is_a_keyword_only_where_a_statement_starts() {
    assert_eq!(readings("print", "print print + 1", &options("")), [Kind::Print, Kind::Name]);
}

#[test]
fn input_needs_parentheses_or_the_setting() {
    let source = "x := input() + input";
    assert_eq!(readings("input", source, &options("")), [Kind::NextInput, Kind::Name]);
    assert_eq!(readings("input", source, &options("input-words=true")), [Kind::NextInput, Kind::NextInput]);
}

#[test]
fn two_words_are_one_closer_unless_a_statement_starts() {
    assert_eq!(readings("end if", "if a then skip end if; skip", &options("")), [Kind::EndIf]);
    assert_eq!(readings("end", "if a then skip end if b then skip", &options("")), [Kind::End]);
}
