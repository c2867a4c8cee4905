//! Reading files into a [`Library`], with every name resolved to its path.

use std::collections::BTreeMap;

use super::declared::{DeclaredException, DeclaredType, DeclaredValue, Library, Origin};
use super::project::{Project, is_interface};
use super::resolving::Resolver;
use super::scope::{Modules, Scope};
use crate::reading::items::{Declaration, Definition, Item, Module, Value, Variant};
use crate::reading::{files, haskell, ocaml};
use crate::source::{Language, Source, extension};
use crate::types::{Type, split_path};

const OCAML_PRELUDE: &str = "type 'a option = None | Some of 'a
    type ('a, 'e) result = Ok of 'a | Error of 'e";
const HASKELL_PRELUDE: &str = "data Maybe a = Nothing | Just a
data Either e a = Left e | Right a
type State s = StateT s Identity
type Except e = ExceptT e Identity
type Writer w = WriterT w Identity
type Reader r = ReaderT r Identity
type RWS r w s = RWST r w s Identity";

/// How many modules one file may unfold to. A module type is unfolded at each use, and may be circular.
const MOST_MODULES: usize = 200;

/// Reads all of `project`. The export lists of the modules in `opened` do not count, because they will be dropped.
/// `inferred` holds the interfaces that the compiler printed, by module.
pub(crate) fn load(project: &Project, opened: &[String], inferred: &BTreeMap<String, String>) -> Library {
    let mut loader = Loader::default();
    let prelude = match project.language {
        Language::Ocaml => Module::Items(ocaml::declarations::parse(OCAML_PRELUDE)),
        Language::Haskell => haskell::declarations::parse(HASKELL_PRELUDE, true),
    };
    loader.file(Origin::default(), &prelude);
    for name in project.in_order() {
        let sources = project.files(&name);
        let origin = Origin {
            file: sources.last().map(|last| last.path.clone()).unwrap_or_default(),
            module: name.clone(),
        };
        let parsed = sources.iter().map(|source| parse(source, opened.contains(&name)));
        let seal =
            |signature, inner| Module::Sealed { signature: Box::new(signature), inner: Box::new(inner) };
        loader.file(origin, &parsed.reduce(seal).unwrap_or(Module::Unknown));
        if let Some(interface) = inferred.get(&name).filter(|_| !sources.iter().any(is_interface)) {
            loader.infer(&ocaml::declarations::parse(interface), &Scope::default().inside(&name));
        }
    }
    loader.library
}

fn parse(source: &Source, is_opened: bool) -> Module {
    match extension(&source.path).as_str() {
        "ml" | "mli" => Module::Items(ocaml::declarations::parse(&source.text)),
        "hs" | "lhs" => haskell::declarations::parse(&files::code(source), is_opened),
        _ => Module::Unknown,
    }
}

#[derive(Default)]
struct Loader {
    library: Library,
    modules: Modules,
    module_types: BTreeMap<String, (Module, Scope)>,
    origin: Origin,
    modules_left: usize,
}

impl Loader {
    fn file(&mut self, origin: Origin, module: &Module) {
        let scope = Scope::default().inside(&origin.module);
        self.origin = origin;
        self.modules_left = MOST_MODULES;
        self.note_bodies(module);
        self.module(module, &scope);
    }

    fn note_bodies(&mut self, module: &Module) {
        match module {
            Module::Sealed { inner, .. } => self.note_bodies(inner),
            Module::Items(items) => {
                for item in items {
                    match item {
                        Item::Value(Value { name, body, .. }) => {
                            self.library.bodies.entry(name.clone()).or_default().extend_from_slice(body);
                        }
                        Item::Module(_, inner) | Item::Include(inner) => self.note_bodies(inner),
                        _ => {}
                    }
                }
            }
            _ => {}
        }
    }

    /// Declares the contents of `module` in the module of `scope`.
    fn module(&mut self, module: &Module, scope: &Scope) {
        if self.modules_left == 0 {
            return;
        }
        self.modules_left -= 1;
        self.modules.0.entry(scope.module.clone()).or_default();
        match module {
            Module::Items(items) => {
                let mut scope = scope.clone();
                for item in items {
                    self.item(item, &mut scope);
                }
            }
            Module::Path(name) => self.include(name, scope),
            Module::Sealed { signature, .. } => self.module(signature, scope),
            Module::Refined(base, equations) => {
                self.module(base, scope);
                let around = split_path(&scope.module).0.to_owned();
                for equation in equations {
                    self.declare(
                        scope.path(&equation.name),
                        equation,
                        &Scope { module: around.clone(), ..scope.clone() },
                    );
                }
            }
            Module::Map(key) => {
                self.library.maps.insert(scope.module.clone(), self.resolver(scope).resolve(key));
            }
            Module::Unknown => {}
        }
    }

    fn include(&mut self, name: &str, scope: &Scope) {
        let path = self.modules.find(scope, name, |path| self.module_types.contains_key(path));
        if let Some((signature, home)) = path.and_then(|path| self.module_types.get(&path)).cloned() {
            let visible = [home.visible, vec![home.module]].concat();
            self.module(&signature, &Scope { module: scope.module.clone(), visible });
            return;
        }
        let is_other = |path: &str| path != scope.module && self.modules.0.contains_key(path);
        if let Some(path) = self.modules.find(scope, name, is_other) {
            self.modules.0.entry(scope.module.clone()).or_default().push(path);
        }
    }

    fn item(&mut self, item: &Item, scope: &mut Scope) {
        match item {
            Item::Types(declarations) => {
                // The first round makes the names known, and the second resolves those that come later.
                for declaration in declarations.iter().chain(declarations) {
                    self.declare(scope.path(&declaration.name), declaration, scope);
                }
            }
            Item::Value(value) => self.value(value, scope),
            Item::Exception(variant) => {
                self.exception(&scope.module, self.resolver(scope).resolve_variant(variant))
            }
            Item::Throwable(name) => {
                let path = self.resolver(scope).type_path(name);
                for variant in self.library.variants(&path).to_vec() {
                    self.exception(split_path(&path).0, variant);
                }
            }
            Item::Open(name) => scope.visible.extend(self.modules.find_module(scope, name)),
            Item::Include(module) => self.module(module, scope),
            Item::Module(name, module) => self.module(module, &scope.inside(name)),
            Item::ModuleType(name, module) => {
                self.module_types.insert(scope.path(name), (module.clone(), scope.clone()));
            }
        }
    }

    fn declare(&mut self, path: String, declaration: &Declaration, scope: &Scope) {
        let definition = match &declaration.definition {
            Definition::Synonym(meaning) => Definition::Synonym(self.resolver(scope).resolve(meaning)),
            Definition::Variants(variants) => Definition::Variants(
                variants.iter().map(|variant| self.resolver(scope).resolve_variant(variant)).collect(),
            ),
            other => other.clone(),
        };
        let declaration = Declaration { definition, ..declaration.clone() };
        self.library.types.insert(path, DeclaredType { declaration, origin: self.origin.clone() });
    }

    fn exception(&mut self, module: &str, variant: Variant) {
        let origin = self.origin.clone();
        self.library.exceptions.push(DeclaredException { module: module.to_owned(), variant, origin });
    }

    fn value(&mut self, value: &Value, scope: &Scope) {
        let path = scope.path(&value.name);
        // A Haskell equation adds nothing to its signature, but a later OCaml definition hides an earlier one.
        let is_haskell = Language::of_file(&self.origin.file) == Some(Language::Haskell);
        if is_haskell && value.annotation == Type::Unknown && self.library.value(&path).is_some() {
            return;
        }
        self.library.values.retain(|earlier| earlier.path != path);
        self.library.values.push(DeclaredValue {
            path,
            annotation: self.resolver(scope).resolve(&value.annotation),
            inferred: Type::Unknown,
            constraints: value
                .constraints
                .iter()
                .map(|constraint| self.resolver(scope).resolve(constraint))
                .collect(),
            origin: self.origin.clone(),
        });
    }

    fn infer(&mut self, items: &[Item], scope: &Scope) {
        for item in items {
            match item {
                Item::Value(value) => {
                    let path = scope.path(&value.name);
                    let inferred = self.resolver(scope).resolve(&value.annotation);
                    if let Some(declared) = self.library.values.iter_mut().find(|known| known.path == path) {
                        declared.inferred = inferred;
                    }
                }
                Item::Module(name, Module::Sealed { signature, .. }) => {
                    if let Module::Items(items) = signature.as_ref() {
                        self.infer(items, &scope.inside(name));
                    }
                }
                _ => {}
            }
        }
    }

    fn resolver<'a>(&'a self, scope: &'a Scope) -> Resolver<'a> {
        Resolver { library: &self.library, modules: &self.modules, scope }
    }
}
