//! Files as modules, and the order in which they depend on each other.

use std::collections::{BTreeMap, BTreeSet};

use crate::reading::{files, haskell, ocaml};
use crate::source::{Language, Source, extension, folder, stem};

/// The source files of one language, by module. An OCaml module may have several, such as `eval.mli` and `eval.ml`.
pub(crate) struct Project {
    pub(crate) language: Language,
    pub(crate) modules: BTreeMap<String, Vec<Source>>,
    imports: BTreeMap<String, BTreeSet<String>>,
}

impl Project {
    /// Of two files for one module, the earlier counts.
    pub(crate) fn new(language: Language, sources: &[Source]) -> Project {
        let mut project = Project { language, modules: BTreeMap::new(), imports: BTreeMap::new() };
        for source in sources {
            project.add(&module_name(source), source);
        }
        project
    }

    /// Of two files for one module, the one counts that is at one of the paths `anchors`, or beside one.
    pub(crate) fn near(language: Language, sources: &[Source], anchors: &[String]) -> Project {
        let mut sources = sources.to_vec();
        sources.sort_by_cached_key(|source| {
            let is_beside = anchors.iter().any(|anchor| folder(anchor) == folder(&source.path));
            (!anchors.contains(&source.path), !is_beside, source.path.len(), source.path.clone())
        });
        Project::new(language, &sources)
    }

    /// Makes `source` a file of `module`, unless it is in another language or its place is taken.
    pub(crate) fn add(&mut self, module: &str, source: &Source) {
        if Language::of_file(&source.path) != Some(self.language) {
            return;
        }
        let files = self.modules.entry(module.to_owned()).or_default();
        let complements = |other: &Source| {
            is_interface(other) != is_interface(source) && folder(&other.path) == folder(&source.path)
        };
        if files.iter().all(complements) {
            files.push(source.clone());
            files.sort_by_key(|file| !is_interface(file));
            self.imports.entry(module.to_owned()).or_default().extend(imports(source));
        }
    }

    pub(crate) fn files(&self, module: &str) -> &[Source] {
        self.modules.get(module).map_or(&[], Vec::as_slice)
    }

    pub(crate) fn imports(&self, module: &str) -> BTreeSet<String> {
        self.imports.get(module).cloned().unwrap_or_default()
    }

    pub(crate) fn module_of(&self, path: &str) -> Option<&str> {
        let holds = |files: &[Source]| files.iter().any(|file| file.path == path);
        self.modules.iter().find(|(_, files)| holds(files)).map(|(name, _)| name.as_str())
    }

    /// `roots` and all that they need, each after what it needs.
    pub(crate) fn needed_by(&self, roots: impl IntoIterator<Item = String>) -> Vec<String> {
        enum Visit {
            Enter(String),
            Leave(String),
        }
        let mut order = Vec::new();
        let mut seen = BTreeSet::new();
        let mut visits: Vec<Visit> = roots.into_iter().map(Visit::Enter).collect();
        visits.reverse();
        while let Some(visit) = visits.pop() {
            match visit {
                Visit::Leave(module) => order.push(module),
                Visit::Enter(module) if self.modules.contains_key(&module) && seen.insert(module.clone()) => {
                    let needs = self.imports(&module);
                    visits.push(Visit::Leave(module));
                    visits.extend(needs.into_iter().map(Visit::Enter));
                }
                Visit::Enter(_) => {}
            }
        }
        order
    }

    pub(crate) fn in_order(&self) -> Vec<String> {
        self.needed_by(self.modules.keys().cloned())
    }
}

pub(crate) fn is_interface(source: &Source) -> bool {
    extension(&source.path) == "mli"
}

pub(crate) fn imports(source: &Source) -> BTreeSet<String> {
    match Language::of_file(&source.path) {
        Some(Language::Ocaml) => ocaml::imports::imports(&source.text),
        Some(Language::Haskell) => haskell::imports::imports(&files::code(source)),
        None => BTreeSet::new(),
    }
}

/// The name by which a driver refers to a file. In Haskell that is never `Main`, which is the driver itself.
pub(crate) fn module_name(source: &Source) -> String {
    let mut name: String =
        stem(&source.path).chars().filter(|next| next.is_ascii_alphanumeric() || *next == '_').collect();
    if let Some(first) = name.get_mut(..1) {
        first.make_ascii_uppercase();
    }
    if Language::of_file(&source.path) != Some(Language::Haskell) {
        return name;
    }
    match haskell::header::declared_name(&files::code(source)) {
        Some(declared) if declared != "Main" => declared,
        _ if name != "Main" && name.starts_with(char::is_uppercase) => name,
        _ => format!("Student{name}"),
    }
}
