//! The check that imports point one way, so that a crate can be read from the bottom up.
//!
//! No files may import each other in a circle. Nor may the children of one module, where a folder counts as a
//! whole: if `a/x.rs` imports from `b/`, then nothing in `b/` may import from `a/`.
//!
//! It goes by paths and knows no types, so a call of a method is no import of the file that has the `impl`.

mod graph;
mod modules;
mod resolve;
#[cfg(test)]
mod tests;

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use graph::Graph;
use modules::Modules;
use resolve::Import;

pub(crate) fn check() -> Result<()> {
    let mut circles: Vec<String> = Vec::new();
    for root in crate_roots()? {
        circles.extend(circles_in(&root)?);
    }

    ensure!(circles.is_empty(), "these import each other in a circle:\n\n{}", circles.join("\n\n"));
    println!("No files or folders import each other in a circle.");
    Ok(())
}

/// Each `lib.rs` and `main.rs` of the workspace.
fn crate_roots() -> Result<Vec<PathBuf>> {
    let mut packages = BTreeSet::from([PathBuf::from("xtask"), PathBuf::from("xtask/launcher")]);
    for entry in fs::read_dir("crates")? {
        packages.insert(entry?.path());
    }
    packages.retain(|package| package.join("Cargo.toml").is_file());

    let mut all_roots: Vec<PathBuf> = Vec::new();
    for package in packages {
        let mut roots = vec![package.join("src/lib.rs"), package.join("src/main.rs")];
        roots.retain(|root| root.is_file());
        ensure!(!roots.is_empty(), "{} has neither src/lib.rs nor src/main.rs", package.display());
        all_roots.extend(roots);
    }
    Ok(all_roots)
}

/// Describes a shortest circle among the files of a crate, and one among the children of each of its modules.
fn circles_in(root: &Path) -> Result<Vec<String>> {
    let modules = modules::read(root)?;
    let imports = resolve::imports(&modules);

    let mut graphs = vec![graph_of_files(&imports)];
    graphs.extend(graphs_of_siblings(&modules, &imports));

    let mut circles: Vec<String> = Vec::new();
    for circle in graphs.iter().filter_map(Graph::shortest_circle) {
        // A circle of files in one folder is in two of the graphs.
        if !circles.contains(&circle) {
            circles.push(circle);
        }
    }
    Ok(circles)
}

fn graph_of_files(imports: &[Import]) -> Graph<'_> {
    let mut graph = Graph::default();
    for import in imports {
        graph.add(import.from_file.display().to_string(), import.to_file.display().to_string(), import);
    }
    graph
}

/// For each module, the imports among its children.
///
/// An import from `a::b::x` to `a::c::y` is an arrow from `b` to `c` in the graph of `a`, where the two paths part.
fn graphs_of_siblings<'i>(modules: &Modules, imports: &'i [Import]) -> Vec<Graph<'i>> {
    let mut graphs: BTreeMap<&[String], Graph<'i>> = BTreeMap::new();
    for import in imports {
        let parting = import.from.iter().zip(&import.to).position(|(from, to)| from != to);
        // Otherwise one of the two modules is within the other.
        if let Some(depth) = parting {
            let parent = &import.from[..depth];
            let from = place_of(&import.from[..=depth], modules);
            let to = place_of(&import.to[..=depth], modules);
            graphs.entry(parent).or_default().add(from, to, import);
        }
    }
    graphs.into_values().collect()
}

/// The folder of a module, as in `src/a/`, or its file if it is all in one.
fn place_of(module: &[String], modules: &Modules) -> String {
    let file = &modules[module].file;
    if file.ends_with("mod.rs") {
        return file.with_file_name("").display().to_string();
    }
    let folder = file.with_extension("");
    if folder.is_dir() { folder.join("").display().to_string() } else { file.display().to_string() }
}
