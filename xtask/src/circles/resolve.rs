//! Following a path, through any re-exports, to the file that defines what it names.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use super::modules::{Modules, Segments};

/// For each file, the other files whose items it uses.
pub(super) type Graph<'m> = BTreeMap<&'m Path, BTreeSet<&'m Path>>;

/// What a path names. A module is only a way to its items, so to name one is to use nothing.
enum Target {
    Module(Segments),
    ItemIn(Segments),
}

pub(super) fn graph(modules: &Modules) -> Graph<'_> {
    let mut resolver = Resolver { modules, asked: Vec::new() };
    let mut graph = Graph::new();
    for (here, module) in modules {
        let mut used: Vec<Segments> = Vec::new();
        for path in module.imports.iter().map(|(_, path)| path).chain(&module.mentions) {
            used.extend(resolver.resolve(here, path).into_iter().filter_map(|target| match target {
                Target::ItemIn(owner) => Some(owner),
                Target::Module(_) => None,
            }));
        }
        // A glob may bring in a trait, which is then used without being named.
        let globs = module.globs.iter().flat_map(|path| resolver.resolve(here, path));
        used.extend(globs.map(|(Target::Module(owner) | Target::ItemIn(owner))| owner));
        let files = used.iter().map(|owner| modules[owner].file.as_path());
        graph.entry(&module.file).or_default().extend(files.filter(|&file| file != module.file));
    }
    graph
}

struct Resolver<'m> {
    modules: &'m Modules,
    /// The names being looked up, each with its module. `use a::a` and globs lead back to themselves.
    asked: Vec<(Segments, String)>,
}

impl Resolver<'_> {
    /// Nothing for a path into another crate.
    fn resolve(&mut self, here: &[String], path: &[String]) -> Vec<Target> {
        let Some((name, prefix)) = path.split_last() else { return Vec::new() };
        if prefix.is_empty() {
            return self.look_up(here, name);
        }
        let (modules, types): (Vec<Target>, Vec<Target>) =
            self.resolve(here, prefix).into_iter().partition(|target| matches!(target, Target::Module(_)));
        if modules.is_empty() {
            return types;
        }
        let within = |(Target::Module(module) | Target::ItemIn(module))| {
            let found = self.look_up(&module, name);
            // What a module has and does not seem to define, a macro has defined there.
            let is_imported = self.modules[&module].imports.iter().any(|(own, _)| own == name);
            if found.is_empty() && !is_imported { vec![Target::ItemIn(module)] } else { found }
        };
        modules.into_iter().flat_map(within).collect()
    }

    /// All that `name` means in a module: a child and a function may share it.
    fn look_up(&mut self, here: &[String], name: &str) -> Vec<Target> {
        match name {
            "crate" => return vec![Target::Module(Vec::new())],
            "self" => return vec![Target::Module(here.to_vec())],
            "super" => return Vec::from_iter(here.split_last().map(|(_, up)| Target::Module(up.to_vec()))),
            _ => {}
        }
        let (module, child) = (&self.modules[here], [here, &[name.to_owned()]].concat());
        let mut found = Vec::from_iter(self.modules.contains_key(&child).then_some(Target::Module(child)));
        found.extend(module.defined.contains(name).then(|| Target::ItemIn(here.to_vec())));
        let question = (here.to_vec(), name.to_owned());
        if self.asked.contains(&question) {
            return found;
        }
        self.asked.push(question);
        let imports: Vec<&Segments> =
            module.imports.iter().filter(|(own, _)| own == name).map(|(_, path)| path).collect();
        found.extend(imports.iter().flat_map(|path| self.resolve(here, path)));
        if found.is_empty() && imports.is_empty() {
            for target in Vec::from_iter(module.globs.iter().flat_map(|glob| self.resolve(here, glob))) {
                if let Target::Module(other) = target {
                    found.extend(self.look_up(&other, name));
                }
            }
        }
        self.asked.pop();
        found
    }
}
