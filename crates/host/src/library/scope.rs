//! Finding what a name refers to, through opened, included and renamed modules.

use std::collections::{BTreeMap, BTreeSet};

use crate::types::join_path;

/// How many paths are tried for one name. Modules that include each other offer paths without end.
const MOST_PATHS: usize = 500;

/// A place in a file.
#[derive(Clone, Debug, Default)]
pub(super) struct Scope {
    /// The path of the module that is being read.
    pub(super) module: String,
    /// The modules around it and those that are open, with the nearest last.
    pub(super) visible: Vec<String>,
}

impl Scope {
    pub(super) fn inside(&self, name: &str) -> Scope {
        let mut visible = self.visible.clone();
        visible.push(self.module.clone());
        Scope { module: self.path(name), visible }
    }

    pub(super) fn path(&self, name: &str) -> String {
        join_path(&self.module, name)
    }
}

/// Every module, with the modules whose names it offers too. `module S = State` includes `State`.
#[derive(Default)]
pub(super) struct Modules(pub(super) BTreeMap<String, Vec<String>>);

impl Modules {
    /// The nearest path that `name` can stand for and that `exists`.
    pub(super) fn find(&self, scope: &Scope, name: &str, exists: impl Fn(&str) -> bool) -> Option<String> {
        let places = scope.visible.iter().chain([&scope.module]);
        let mut paths: Vec<String> = places.map(|module| join_path(module, name)).collect();
        let mut tried = BTreeSet::new();
        while let Some(path) = paths.pop() {
            if exists(&path) {
                return Some(path);
            }
            if tried.len() < MOST_PATHS && tried.insert(path.clone()) {
                for (at, _) in path.match_indices('.') {
                    let included = self.0.get(&path[..at]).into_iter().flatten();
                    paths.extend(included.map(|module| format!("{module}{}", &path[at..])));
                }
            }
        }
        None
    }

    pub(super) fn find_module(&self, scope: &Scope, name: &str) -> Option<String> {
        self.find(scope, name, |path| self.0.contains_key(path))
    }
}
