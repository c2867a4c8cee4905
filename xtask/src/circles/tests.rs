//! The check, on small made-up crates.

use std::fs;

use super::circles_in;

/// The circles in a crate of these files, which are named from its `src`.
fn circles(files: &[(&str, &str)]) -> Vec<String> {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let file = folder.path().join(name);
        fs::create_dir_all(file.parent().unwrap()).unwrap();
        fs::write(file, text).unwrap();
    }

    let prefix = folder.path().join("").display().to_string();
    let circles = circles_in(&folder.path().join("lib.rs")).unwrap();
    circles.iter().map(|circle| circle.replace(&prefix, "")).collect()
}

/// The same without the imports that explain them.
fn headings(files: &[(&str, &str)]) -> Vec<String> {
    circles(files).iter().map(|circle| circle.lines().next().unwrap().to_owned()).collect()
}

/// The circles in a crate where `a` uses `b`, and `b` has this text too.
fn circles_with(text: &str) -> Vec<String> {
    headings(&[
        ("lib.rs", "mod a; mod b; mod c; pub use a::A as Renamed; pub use c::*;"),
        ("a.rs", "use crate::b::B; pub struct A(B); pub fn make() {} constants! { MADE }"),
        ("b.rs", &format!("pub struct B; {text}")),
        ("c.rs", "pub use crate::a::make; pub struct C(crate::Renamed);"),
    ])
}

#[test]
fn a_planted_circle_is_found_however_it_is_spelt() {
    for text in [
        "use crate::a::A;",
        "use super::{a::{self as other}}; fn f() { other::make() }",
        "use crate::a::*;",
        "use crate::Renamed;",
        "use crate::make;",
        "use crate::a::MADE;",
        "use super::*; fn f(_: Renamed) {}",
        "fn f(_: Vec<self::super::a::A>) {}",
        "fn f() { use crate::a::make; }",
        "fn f() { println!(\"{:?}\", crate::a::A::new()) }",
        "mod inner { use super::super::a::A; }",
    ] {
        assert_eq!(circles_with(text), ["a.rs → b.rs → a.rs"], "{text}");
    }
    assert_eq!(circles_with("use crate::C;"), ["a.rs → b.rs → c.rs → a.rs"]);
}

#[test]
fn tests_and_other_crates_make_no_circle() {
    for text in ["", "#[cfg(test)] mod tests { use crate::a::A; }", "use other::a::A; fn f(a: A) { a }"] {
        assert!(circles_with(text).is_empty(), "{text}");
    }
}

#[test]
fn folders_can_be_in_a_circle_though_no_files_are() {
    let found = circles(&[
        ("lib.rs", "mod a; mod b; pub use a::low::Low;"),
        ("a/mod.rs", "mod high; pub mod low;"),
        ("a/high.rs", "use crate::b::middle::Middle;"),
        ("a/low.rs", "pub struct Low;"),
        ("b/mod.rs", "pub mod middle;"),
        ("b/middle.rs", "pub struct Middle(crate::Low);"),
    ]);
    let expected = "a/ → b/ → a/\n  \
                    a/high.rs uses `crate::b::middle::Middle` from b/middle.rs\n  \
                    b/middle.rs uses `crate::Low` from a/low.rs";
    assert_eq!(found, [expected]);
}

#[test]
fn a_folder_and_a_file_can_be_in_a_circle_at_any_depth() {
    let found = headings(&[
        ("lib.rs", "mod outer;"),
        ("outer/mod.rs", "mod a; mod b;"),
        ("outer/a.rs", "pub mod low; use super::b::B;"),
        ("outer/a/low.rs", "pub struct Low;"),
        ("outer/b.rs", "pub struct B(super::a::low::Low);"),
    ]);
    assert_eq!(found, ["outer/a/ → outer/b.rs → outer/a/"]);
}

#[test]
fn a_circle_may_pass_through_several_folders() {
    let found = headings(&[
        ("lib.rs", "mod a; mod b; mod c;"),
        ("a/mod.rs", "pub mod low; use crate::b::B;"),
        ("a/low.rs", "pub struct Low;"),
        ("b/mod.rs", "pub struct B(crate::c::C);"),
        ("c/mod.rs", "pub struct C(crate::a::low::Low);"),
    ]);
    assert_eq!(found, ["a/ → b/ → c/ → a/"]);
}

#[test]
fn imports_that_point_one_way_make_no_circle() {
    let found = circles(&[
        ("lib.rs", "mod a; mod b; pub use a::A;"),
        ("a/mod.rs", "mod high; pub struct A(crate::b::B);"),
        ("a/high.rs", "use super::A; use crate::b::low::Low;"),
        ("b/mod.rs", "pub mod low; pub struct B(low::Low); #[cfg(test)] mod tests { use crate::A; }"),
        ("b/low.rs", "pub struct Low;"),
    ]);
    assert!(found.is_empty(), "{found:?}");
}
