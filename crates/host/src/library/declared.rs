//! All that a set of files declares, by path.

use std::collections::BTreeMap;

use crate::reading::items::{Declaration, Definition, Variant};
use crate::types::{Substitution, Type, last_name};

/// How large a type may become by expanding synonyms, which may be circular in a damaged file.
const LARGEST_TYPE: usize = 300;

#[derive(Default)]
pub(crate) struct Library {
    pub(crate) types: BTreeMap<String, DeclaredType>,
    /// The values that other modules can use, in the order of their definitions.
    pub(crate) values: Vec<DeclaredValue>,
    pub(crate) exceptions: Vec<DeclaredException>,
    /// The modules that `Map.Make` made, with the types of their keys.
    pub(crate) maps: BTreeMap<String, Type>,
    /// The tokens that define each name, hidden ones too.
    pub(crate) bodies: BTreeMap<String, Vec<String>>,
}

pub(crate) struct DeclaredType {
    pub(crate) declaration: Declaration,
    pub(crate) origin: Origin,
}

#[derive(Clone, Debug)]
pub(crate) struct DeclaredValue {
    pub(crate) path: String,
    pub(crate) annotation: Type,
    /// What the compiler says.
    pub(crate) inferred: Type,
    pub(crate) constraints: Vec<Type>,
    pub(crate) origin: Origin,
}

pub(crate) struct DeclaredException {
    /// The path of the module that declares it.
    pub(crate) module: String,
    pub(crate) variant: Variant,
    pub(crate) origin: Origin,
}

/// The file in which something is declared.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Origin {
    pub(crate) file: String,
    /// The module that the whole file is.
    pub(crate) module: String,
}

impl Library {
    pub(crate) fn value(&self, path: &str) -> Option<&DeclaredValue> {
        self.values.iter().find(|value| value.path == path)
    }

    pub(crate) fn definition(&self, path: &str) -> Option<&Definition> {
        self.types.get(path).map(|declared| &declared.declaration.definition)
    }

    /// The constructors of the type at `path`, if it has any.
    pub(crate) fn variants(&self, path: &str) -> &[Variant] {
        match self.definition(path) {
            Some(Definition::Variants(variants)) => variants,
            _ => &[],
        }
    }

    /// `written`, with each synonym replaced by its meaning, which is [`Type::Called`] by the synonym's path.
    pub(crate) fn expand(&self, written: &Type) -> Type {
        let mut budget = LARGEST_TYPE;
        let expanded = self.expand_within(written, &mut budget);
        if budget == 0 { Type::Unknown } else { expanded }
    }

    fn expand_within(&self, written: &Type, budget: &mut usize) -> Type {
        if *budget == 0 || written.size() > LARGEST_TYPE {
            *budget = 0;
            return Type::Unknown;
        }
        *budget -= 1;
        if let Type::Named(path, arguments) = written
            && let Some(DeclaredType { declaration, .. }) = self.types.get(path)
            && let Definition::Synonym(meaning) = &declaration.definition
            && let Some((own, further)) = arguments.split_at_checked(declaration.parameters.len())
        {
            let substitution: Substitution =
                declaration.parameters.iter().cloned().zip(own.to_vec()).collect();
            let meaning = meaning.substitute(&substitution).applied(further.to_vec());
            return self.expand_within(&meaning, budget).called(path);
        }
        written.map(|child| self.expand_within(child, budget))
    }

    /// The types of a constructor's parts, in words that do not depend on synonyms or modules.
    pub(crate) fn describe_parts(&self, variant: &Variant) -> Vec<String> {
        variant.parts.iter().map(|part| self.expand(part).to_string()).collect()
    }

    /// `name` and the names that its definition uses, directly or through others.
    pub(crate) fn used_by<'a>(&'a self, name: &'a str) -> Vec<&'a str> {
        let mut used = vec![name];
        let mut next = 0;
        while let Some(&user) = used.get(next) {
            for word in self.bodies.get(user).into_iter().flatten().map(|word| last_name(word)) {
                if self.bodies.contains_key(word) && !used.contains(&word) {
                    used.push(word);
                }
            }
            next += 1;
        }
        used
    }
}
