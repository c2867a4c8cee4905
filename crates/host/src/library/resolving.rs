//! From the names in a type, as they are written, to their paths.

use super::declared::Library;
use super::scope::{Modules, Scope};
use crate::reading::items::Variant;
use crate::types::{Type, last_name, split_path};

/// What is known at one place in a file.
pub(super) struct Resolver<'a> {
    pub(super) library: &'a Library,
    pub(super) modules: &'a Modules,
    pub(super) scope: &'a Scope,
}

impl Resolver<'_> {
    pub(super) fn resolve_variant(&self, variant: &Variant) -> Variant {
        Variant {
            parts: variant.parts.iter().map(|part| self.resolve(part)).collect(),
            result: variant.result.as_ref().map(|result| self.resolve(result)),
            ..variant.clone()
        }
    }

    pub(super) fn resolve(&self, written: &Type) -> Type {
        match written.map(|child| self.resolve(child)) {
            Type::Named(name, arguments) => Type::Named(self.type_path(&name), arguments),
            other => other,
        }
    }

    /// A type that no file declares keeps its name. In Haskell it loses its qualifier, which each file chooses.
    pub(super) fn type_path(&self, name: &str) -> String {
        let exists = |path: &str| {
            let (module, name) = split_path(path);
            self.library.types.contains_key(path) || (name == "t" && self.library.maps.contains_key(module))
        };
        match self.modules.find(self.scope, name, exists) {
            Some(path) => path,
            None if last_name(name).starts_with(char::is_uppercase) => last_name(name).to_owned(),
            None => name.to_owned(),
        }
    }
}
