//! A report as text, as JSON and as a page.

use whilst_marking::{Problem, Report, mark};
use whilst_render::{Source, View};

use crate::support::{MONITOR, language};

fn shown<T>(text: &str, show: impl Fn(&Report, &View<'_>) -> T) -> T {
    let language = language("imp");
    let report = mark(text, &Problem::new(&language, &MONITOR)).unwrap();
    let source = Source { name: "answer", text };
    show(&report, &View::new(source, language.dialect, &language.settings, &language.notation))
}

#[test]
fn json_has_the_place_the_kind_and_the_rule() {
    let report = shown("s = {x -> 2}\n<x := x * x, s> -> s[x -> 5]", Report::json);
    assert_eq!((&report["ok"], &report["form"], &report["size"]), (&false.into(), &"tree".into(), &1.into()));
    let error = &report["errors"][0];
    assert_eq!((&error["line"], &error["column"]), (&2.into(), &20.into()));
    assert_eq!([&error["kind"], &error["rule"], &error["expected"]], ["wrong-state", "ass_ns", "{x -> 4}"]);
}

#[test]
fn the_page_has_each_error_at_its_place_and_no_markup_of_the_students() {
    let page = shown("<x := 1, {}> -> {x -> 2} since <img src=x><script>", Report::html);
    assert!(page.contains("<mark>{x → 2}</mark><a class=\"error\" href=\"#error-1\""), "{page}");
    assert!(page.contains("id=\"error-1\""), "{page}");
    assert!(!page.contains("<script") && !page.contains("<img"), "{page}");
}

#[test]
fn the_verdict_counts_errors_and_holes_apart() {
    let tree = "<skip; x := 1, {}> -> {x -> 2}\n <skip, {}> -> ?\n <x := 1, {}> -> {x -> 2}";
    let text = shown(tree, Report::text);
    assert!(text.ends_with("1 error and 1 hole in 3 judgements\n"), "{text}");
}
