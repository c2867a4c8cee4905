//! What a driver may rely on: the types of the solution, as far as the starter promises them.

use super::form::{self, Alternative, Data, Form};
use crate::driver::{Annotation, Head};
use crate::error::HostError;
use crate::library::declared::{DeclaredType, DeclaredValue, Library};
use crate::reading::items::{Definition, Variant};
use crate::types::{Substitution, Type, split_path};

/// How many types are followed from one. A type whose parameters grow at each level reaches no end.
pub(super) const MOST_TYPES: usize = 300;

pub(crate) struct Interface<'a> {
    pub(crate) starter: &'a Library,
    pub(crate) solution: &'a Library,
    /// The modules that students change.
    pub(crate) changed: &'a [String],
    /// The modules that the entry needs, its own among them.
    pub(crate) needed: Vec<String>,
    /// The modules that those import, whether the course has them or not.
    pub(crate) imported: Vec<String>,
}

impl Interface<'_> {
    /// The values of the needed modules that both the starter and the solution have, with their types.
    pub(super) fn values(&self) -> impl Iterator<Item = (&str, Type)> {
        let needed = self.starter.values.iter().filter(|value| self.needed.contains(&value.origin.module));
        needed.filter_map(|value| Some((value.path.as_str(), self.type_of(value)?)))
    }

    /// The type of a value of the starter: its annotation, with the gaps filled from the solution.
    pub(super) fn type_of(&self, value: &DeclaredValue) -> Option<Type> {
        let solved = self.solution.value(&value.path)?;
        let known = [&value.annotation, &solved.annotation, &solved.inferred];
        let expanded = known.into_iter().map(|written| self.solution.expand(written));
        expanded
            .reduce(|annotated, inferred| fill(&annotated, &inferred))
            .map(|whole| self.with_choices(&whole))
    }

    /// An inferred type may spell out what the solution chose for a synonym. This puts the synonym back.
    fn with_choices(&self, inferred: &Type) -> Type {
        if inferred.names().into_iter().any(|name| self.is_opaque(name)) {
            return inferred.clone();
        }
        let choices = self.solution.types.keys().filter(|path| self.is_opaque(path));
        let mut choices = choices.map(|path| self.solution.expand(&Type::named(path)));
        match choices.find(|choice| !choice.bare().children().is_empty() && choice.same(inferred)) {
            Some(choice) => choice,
            None => inferred.map(|child| self.with_choices(child)),
        }
    }

    fn is_opaque(&self, path: &str) -> bool {
        match (self.starter.definition(path), self.solution.definition(path)) {
            (_, Some(Definition::Abstract)) => true,
            (Some(given), Some(solved @ Definition::Synonym(_))) if given != solved => {
                let meaning = |library: &Library| library.expand(&Type::named(path));
                !meaning(self.starter).same(&meaning(self.solution)) || meaning(self.starter) == Type::Unknown
            }
            _ => false,
        }
    }

    pub(super) fn is_in_students_file(&self, path: &str) -> bool {
        self.solution.types.get(path).is_some_and(|declared| self.changed.contains(&declared.origin.module))
    }

    pub(super) fn form(&self, subject: &Type) -> Form {
        if subject.names().into_iter().any(|name| self.is_opaque(name)) {
            return Form::Opaque;
        }
        match subject.bare() {
            Type::Tuple(parts) => Form::Tuple(parts.clone()),
            Type::Function(from, to) => Form::Function(from.as_ref().clone(), to.as_ref().clone()),
            Type::Variable(..) => Form::Free,
            Type::Named(path, arguments) => {
                let module = split_path(path).0;
                match (self.solution.types.get(path), self.solution.maps.get(module), arguments.as_slice()) {
                    (Some(declared), ..) => self.declared(path, declared, arguments),
                    (None, Some(key), [value]) => form::map(module, self.solution.expand(key), value),
                    _ => form::built_in(path, arguments),
                }
            }
            _ => Form::Unknown,
        }
    }

    fn declared(&self, path: &str, declared: &DeclaredType, arguments: &[Type]) -> Form {
        let declaration = &declared.declaration;
        let Definition::Variants(variants) = &declaration.definition else {
            return Form::Unreadable(HostError::Unreadable {
                name: declaration.name.clone(),
                file: declared.origin.file.clone(),
                line: declaration.line,
            });
        };
        let is_built_in = declared.origin.module.is_empty();
        let is_given = |variant: &Variant| {
            let parts = self.solution.describe_parts(variant);
            let is_it =
                |given: &Variant| given.name == variant.name && self.solution.describe_parts(given) == parts;
            self.starter.variants(path).iter().any(is_it)
        };
        let mut alternatives = Vec::new();
        for variant in variants {
            let mut substitution = Substitution::new();
            match &variant.result {
                Some(result) => {
                    let instance = Type::Named(path.to_owned(), arguments.to_vec());
                    if !self.solution.expand(result).matches(&instance, &mut substitution) {
                        continue;
                    }
                }
                None => substitution.extend(declaration.parameters.iter().cloned().zip(arguments.to_vec())),
            }
            let mut alternative = self.alternative(split_path(path).0, variant, &substitution);
            alternative.head.is_added = !is_given(variant);
            alternatives.push(alternative);
        }
        let annotation = Annotation { path: path.to_owned(), has_parameters: !arguments.is_empty() };
        Form::Data(Data {
            is_changed: alternatives.iter().any(|alternative| alternative.head.is_added),

            is_mutable: variants.iter().any(|variant| variant.is_mutable),
            annotation: Some(annotation).filter(|_| !is_built_in && self.starter.types.contains_key(path)),
            alternatives,
        })
    }

    pub(super) fn alternative(
        &self,
        module: &str,
        variant: &Variant,
        substitution: &Substitution,
    ) -> Alternative {
        let mut parts = Vec::new();
        for (index, part) in variant.parts.iter().enumerate() {
            let part = self.solution.expand(&part.substitute(substitution));
            parts.push(match variant.labels.get(index) {
                Some(label) => part.called(label),
                None => part,
            });
        }
        let head = Head {
            module: module.to_owned(),
            name: variant.name.clone(),
            labels: variant.labels.clone(),
            is_added: false,
        };
        Alternative { head, parts }
    }

    /// The types that a value of `start` can hold, at any depth. `start` is among them only if it is recursive.
    pub(super) fn reach(&self, start: &Type) -> Vec<Type> {
        let mut reached: Vec<Type> = Vec::new();
        let mut seen = Vec::new();
        let mut pending = self.form(start).parts();
        while let Some(next) = pending.pop() {
            let anonymous = next.anonymous();
            if reached.len() < MOST_TYPES && !seen.contains(&anonymous) {
                seen.push(anonymous);
                pending.extend(self.form(&next).parts());
                reached.push(next);
            }
        }
        reached
    }

    pub(super) fn holds(&self, whole: &Type, part: &Type) -> bool {
        whole.same(part) || self.reach(whole).iter().any(|reached| reached.same(part))
    }
}

/// `annotated`, with what it leaves open taken from `inferred`.
fn fill(annotated: &Type, inferred: &Type) -> Type {
    match annotated {
        _ if *inferred == Type::Unknown => annotated.clone(),
        Type::Unknown | Type::Variable(..) => inferred.clone(),
        Type::Called(..) | Type::Labelled(..) => annotated.map(|inner| fill(inner, inferred)),
        _ if annotated.children().len() == inferred.bare().children().len() => {
            let mut others = inferred.bare().children().into_iter();
            annotated.map(|child| fill(child, others.next().unwrap_or(&Type::Unknown)))
        }
        _ => annotated.clone(),
    }
}
