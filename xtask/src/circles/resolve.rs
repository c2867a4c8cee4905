//! Following a path, through any re-exports, to the module that defines what it names.

use std::fmt;
use std::path::PathBuf;

use super::modules::{Modules, Segments};

/// One module's use of an item that another file defines.
pub(super) struct Import {
    pub(super) from: Segments,
    pub(super) from_file: PathBuf,
    pub(super) to: Segments,
    pub(super) to_file: PathBuf,
    /// The path as the importing file has it, such as `crate::Renamed`.
    written: String,
}

impl fmt::Display for Import {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{} uses `{}` from {}", self.from_file.display(), self.written, self.to_file.display())
    }
}

/// What a path names.
enum Target {
    Module(Segments),
    /// An item that this module defines.
    ItemIn(Segments),
}

/// All the imports between the files of a crate.
pub(super) fn imports(modules: &Modules) -> Vec<Import> {
    let mut resolver = Resolver { modules, pending: Vec::new() };
    let mut imports: Vec<Import> = Vec::new();
    for (here, module) in modules {
        let mut add = |to: Segments, written: String| {
            let to_file = modules[&to].file.clone();
            if to_file != module.file {
                let from_file = module.file.clone();
                imports.push(Import { from: here.clone(), from_file, to, to_file, written });
            }
        };

        for path in module.uses.iter().map(|used| &used.path).chain(&module.mentions) {
            for target in resolver.resolve(here, path) {
                // A module is only a way to its items, so to name one is to use nothing.
                if let Target::ItemIn(owner) = target {
                    add(owner, path.join("::"));
                }
            }
        }

        // A glob may bring in a trait, which is then used without being named.
        for path in &module.globs {
            for Target::Module(owner) | Target::ItemIn(owner) in resolver.resolve(here, path) {
                add(owner, path.join("::") + "::*");
            }
        }
    }
    imports
}

struct Resolver<'m> {
    modules: &'m Modules,
    /// The names being looked up, each with its module. Without it, `use a::a` and globs that lead back to
    /// themselves would be followed for ever.
    pending: Vec<(Segments, String)>,
}

impl Resolver<'_> {
    /// What `path` names in the module `here`. It is nothing for a path into another crate.
    fn resolve(&mut self, here: &[String], path: &[String]) -> Vec<Target> {
        let Some((name, prefix)) = path.split_last() else { return Vec::new() };
        if prefix.is_empty() {
            return self.look_up(here, name);
        }

        let mut modules: Vec<Segments> = Vec::new();
        let mut types: Vec<Target> = Vec::new();
        for target in self.resolve(here, prefix) {
            match target {
                Target::Module(module) => modules.push(module),
                Target::ItemIn(_) => types.push(target),
            }
        }
        if modules.is_empty() {
            // A path such as `Stmt::Skip` uses the file that defines `Stmt`.
            return types;
        }
        modules.into_iter().flat_map(|module| self.member(module, name)).collect()
    }

    /// What `module::name` names.
    fn member(&mut self, module: Segments, name: &str) -> Vec<Target> {
        let found = self.look_up(&module, name);
        let is_imported = self.modules[&module].uses.iter().any(|used| used.name == name);
        if found.is_empty() && !is_imported {
            // The crate compiles, so the item is there. A macro must have defined it.
            return vec![Target::ItemIn(module)];
        }
        found
    }

    /// All that `name` means in a module. It may be several things, as a child and a function may share a name.
    fn look_up(&mut self, here: &[String], name: &str) -> Vec<Target> {
        match (name, here) {
            ("crate", _) => return vec![Target::Module(Vec::new())],
            ("self", _) => return vec![Target::Module(here.to_vec())],
            ("super", [parent @ .., _]) => return vec![Target::Module(parent.to_vec())],
            ("super", []) => return Vec::new(),
            _ => {}
        }

        let mut found = self.definitions(here, name);
        let question = (here.to_vec(), name.to_owned());
        if self.pending.contains(&question) {
            return found;
        }

        self.pending.push(question);
        let mut is_imported = false;
        for used in &self.modules[here].uses {
            if used.name == name {
                is_imported = true;
                found.extend(self.resolve(here, &used.path));
            }
        }
        // As in Rust, a glob gives only the names that the module has in no other way.
        if found.is_empty() && !is_imported {
            found = self.look_up_in_globs(here, name);
        }
        self.pending.pop();
        found
    }

    /// The child and the item of this name that the module itself has.
    fn definitions(&self, here: &[String], name: &str) -> Vec<Target> {
        let mut found: Vec<Target> = Vec::new();
        let child = [here, &[name.to_owned()]].concat();
        if self.modules.contains_key(&child) {
            found.push(Target::Module(child));
        }
        if self.modules[here].defined.contains(name) {
            found.push(Target::ItemIn(here.to_vec()));
        }
        found
    }

    fn look_up_in_globs(&mut self, here: &[String], name: &str) -> Vec<Target> {
        let mut found: Vec<Target> = Vec::new();
        for glob in &self.modules[here].globs {
            for target in self.resolve(here, glob) {
                if let Target::Module(other) = target {
                    found.extend(self.look_up(&other, name));
                }
            }
        }
        found
    }
}
