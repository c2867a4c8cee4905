//! The check that no files of a crate import each other in a circle.
//!
//! It goes by paths and knows no types, so a call of a method is no import of the file that has the `impl`.

mod modules;
mod resolve;

use std::collections::{BTreeSet, VecDeque};
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use resolve::Graph;

pub(crate) fn check() -> Result<()> {
    let mut packages: BTreeSet<PathBuf> = ["xtask".into(), "xtask/launcher".into()].into();
    for entry in fs::read_dir("crates")? {
        packages.insert(entry?.path());
    }
    let mut circles: Vec<String> = Vec::new();
    for package in packages.iter().filter(|package| package.join("Cargo.toml").is_file()) {
        let mut roots = vec![package.join("src/lib.rs"), package.join("src/main.rs")];
        roots.retain(|root| root.is_file());
        ensure!(!roots.is_empty(), "{} has neither src/lib.rs nor src/main.rs", package.display());
        for root in roots {
            circles.extend(shortest_circle(&root)?);
        }
    }
    ensure!(
        circles.is_empty(),
        "files import each other; a shortest circle of each crate:\n{}",
        circles.join("\n")
    );
    println!("No files import each other in a circle.");
    Ok(())
}

/// As `a.rs → b.rs → a.rs`, in the crate with this root.
fn shortest_circle(root: &Path) -> Result<Option<String>> {
    let modules = modules::read(root)?;
    let graph = resolve::graph(&modules);
    let shortest = graph.keys().filter_map(|file| circle_through(file, &graph)).min_by_key(Vec::len);
    Ok(shortest.map(|files| Vec::from_iter(files.iter().map(|file| file.to_string_lossy())).join(" → ")))
}

fn circle_through<'m>(start: &'m Path, graph: &Graph<'m>) -> Option<Vec<&'m Path>> {
    let mut seen: BTreeSet<&Path> = BTreeSet::new();
    let mut ways: VecDeque<Vec<&Path>> = [vec![start]].into();
    while let Some(way) = ways.pop_front() {
        for &next in graph[way.last()?].iter().filter(|&&next| seen.insert(next)) {
            let longer = [way.as_slice(), &[next]].concat();
            if next == start {
                return Some(longer);
            }
            ways.push_back(longer);
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The circle in a crate where `a` uses `b`, and `b` has this text too.
    fn circle_with(text: &str) -> Result<Option<String>> {
        let folder = tempfile::tempdir()?;
        let files = [
            ("lib.rs", "mod a; mod b; mod c; pub use a::A as Renamed; pub use c::*;"),
            ("a.rs", "use crate::b::B; pub struct A(B); pub fn make() {} constants! { MADE }"),
            ("b.rs", &format!("pub struct B; {text}")),
            ("c.rs", "pub use crate::a::make; pub struct C(crate::Renamed);"),
        ];
        files.iter().try_for_each(|(name, text)| fs::write(folder.path().join(name), text))?;
        let circle = shortest_circle(&folder.path().join("lib.rs"))?;
        Ok(circle.map(|circle| circle.replace(&*folder.path().join("").to_string_lossy(), "")))
    }

    #[test]
    fn a_planted_circle_is_found_however_it_is_spelt() -> Result<()> {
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
            assert_eq!(circle_with(text)?.as_deref(), Some("a.rs → b.rs → a.rs"), "{text}");
        }
        assert_eq!(circle_with("use crate::C;")?.as_deref(), Some("a.rs → b.rs → c.rs → a.rs"));
        Ok(())
    }

    #[test]
    fn tests_and_other_crates_make_no_circle() -> Result<()> {
        for text in ["", "#[cfg(test)] mod tests { use crate::a::A; }", "use other::a::A; fn f(a: A) { a }"] {
            assert_eq!(circle_with(text)?, None, "{text}");
        }
        Ok(())
    }
}
