//! Types, and which is a subtype of which.

use indexmap::IndexSet;
use rustc_hash::FxHashMap;
use whilst_core::deep;

/// A type of a [`Types`] table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct TypeId(u32);

/// `T`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Type {
    /// It has no values.
    Void,
    Bool,
    Int,
    Null,
    /// `T₁ ∨ T₂ ∨ …`: two or more different types, none of them a union.
    Union(Vec<TypeId>),
    /// `T₁ → T₂`
    Function(TypeId, TypeId),
}

/// The types of one program, each kept once.
#[derive(Clone, Debug, Default)]
pub(super) struct Types {
    table: IndexSet<Type>,
    /// Answers about pairs of function types. Unions would otherwise ask the same ones exponentially often.
    known_subtypes: FxHashMap<(TypeId, TypeId), bool>,
}

impl Types {
    pub(super) fn intern(&mut self, ty: Type) -> TypeId {
        TypeId(self.table.insert_full(ty).0 as u32)
    }

    pub(super) fn get(&self, id: TypeId) -> &Type {
        &self.table[id.0 as usize]
    }

    /// The parts of a union. Any other type is its own only part.
    pub(super) fn parts(&self, id: TypeId) -> Vec<TypeId> {
        if let Type::Union(parts) = self.get(id) { parts.clone() } else { vec![id] }
    }

    /// The union of one or more types.
    pub(super) fn union(&mut self, types: &[TypeId]) -> TypeId {
        let parts: IndexSet<TypeId> = types.iter().flat_map(|&id| self.parts(id)).collect();
        match Vec::from_iter(parts) {
            parts if parts.len() == 1 => parts[0],
            parts => self.intern(Type::Union(parts)),
        }
    }

    /// `sub ≤ sup`
    pub(super) fn is_subtype(&mut self, sub: TypeId, sup: TypeId) -> bool {
        deep(|| match (self.get(sub), self.get(sup)) {
            // S-Reflex
            _ if sub == sup => true,
            // S-Parts
            (Type::Union(_), _) => self.parts(sub).into_iter().all(|part| self.is_subtype(part, sup)),
            // S-Member
            (_, Type::Union(_)) => self.parts(sup).into_iter().any(|part| self.is_subtype(sub, part)),
            // S-Fun
            (&Type::Function(t1, t2), &Type::Function(u1, u2)) => {
                let known = self.known_subtypes.get(&(sub, sup)).copied();
                let holds = known.unwrap_or_else(|| self.is_subtype(u1, t1) && self.is_subtype(t2, u2));
                self.known_subtypes.insert((sub, sup), holds);
                holds
            }
            _ => false,
        })
    }

    /// Whether a value might have both types. One function can have many.
    pub(super) fn overlap(&self, one: TypeId, other: TypeId) -> bool {
        let kinds = |id| self.parts(id).into_iter().map(|part| std::mem::discriminant(self.get(part)));
        let theirs: IndexSet<_> = kinds(other).collect();
        kinds(one).any(|kind| theirs.contains(&kind))
    }

    /// The type as it is written. `→` groups to the right, and binds more loosely than `∨`.
    pub(super) fn text(&self, id: TypeId, ascii: bool) -> String {
        let mut text = String::new();
        self.write(id, false, if ascii { [" | ", " -> "] } else { [" ∨ ", " → "] }, &mut text);
        text
    }

    fn write(&self, id: TypeId, is_operand: bool, symbols @ [or, arrow]: [&str; 2], out: &mut String) {
        deep(|| match self.get(id) {
            Type::Void => out.push_str("void"),
            Type::Bool => out.push_str("bool"),
            Type::Int => out.push_str("int"),
            Type::Null => out.push_str("null"),
            Type::Union(parts) => {
                for (position, &part) in parts.iter().enumerate() {
                    out.push_str(if position > 0 { or } else { "" });
                    self.write(part, true, symbols, out);
                }
            }
            &Type::Function(from, to) => {
                out.extend(is_operand.then_some('('));
                self.write(from, true, symbols, out);
                out.push_str(arrow);
                self.write(to, false, symbols, out);
                out.extend(is_operand.then_some(')'));
            }
        });
    }
}
