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
        match self.get(id) {
            Type::Union(parts) => parts.clone(),
            _ => vec![id],
        }
    }

    /// The union of one or more types.
    pub(super) fn union(&mut self, types: &[TypeId]) -> TypeId {
        let parts: IndexSet<TypeId> = types.iter().flat_map(|&id| self.parts(id)).collect();
        let parts = Vec::from_iter(parts);
        if let [only] = parts[..] {
            return only;
        }
        self.intern(Type::Union(parts))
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
                if let Some(&known) = self.known_subtypes.get(&(sub, sup)) {
                    return known;
                }
                let holds = self.is_subtype(u1, t1) && self.is_subtype(t2, u2);
                self.known_subtypes.insert((sub, sup), holds);
                holds
            }
            _ => false,
        })
    }

    /// Whether a value might have both types. One function can have many, so any two function types overlap.
    pub(super) fn overlap(&self, one: TypeId, other: TypeId) -> bool {
        let kinds = |id| self.parts(id).into_iter().map(|part| std::mem::discriminant(self.get(part)));
        let theirs: IndexSet<_> = kinds(other).collect();
        kinds(one).any(|kind| theirs.contains(&kind))
    }

    /// The type as it is written. `→` groups to the right, and binds more loosely than `∨`.
    pub(super) fn text(&self, id: TypeId, ascii: bool) -> String {
        let mut text = String::new();
        self.write(id, if ascii { &ASCII } else { &UNICODE }, &mut text);
        text
    }

    fn write(&self, id: TypeId, symbols: &Symbols, out: &mut String) {
        deep(|| match self.get(id) {
            Type::Void => out.push_str("void"),
            Type::Bool => out.push_str("bool"),
            Type::Int => out.push_str("int"),
            Type::Null => out.push_str("null"),
            Type::Union(parts) => {
                for (position, &part) in parts.iter().enumerate() {
                    if position > 0 {
                        out.push_str(symbols.or);
                    }
                    self.write_operand(part, symbols, out);
                }
            }
            &Type::Function(from, to) => {
                self.write_operand(from, symbols, out);
                out.push_str(symbols.arrow);
                self.write(to, symbols, out);
            }
        });
    }

    /// Writes a type where a function type needs brackets.
    fn write_operand(&self, id: TypeId, symbols: &Symbols, out: &mut String) {
        if let Type::Function(..) = self.get(id) {
            out.push('(');
            self.write(id, symbols, out);
            out.push(')');
        } else {
            self.write(id, symbols, out);
        }
    }
}

struct Symbols {
    or: &'static str,
    arrow: &'static str,
}

const UNICODE: Symbols = Symbols { or: " ∨ ", arrow: " → " };
const ASCII: Symbols = Symbols { or: " | ", arrow: " -> " };

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_function_may_take_more_and_give_less() {
        let mut types = Types::default();
        let int = types.intern(Type::Int);
        let null = types.intern(Type::Null);
        let either = types.union(&[int, null, int]);
        let narrowing = types.intern(Type::Function(either, int));
        let widening = types.intern(Type::Function(int, either));

        assert!(types.is_subtype(int, either) && !types.is_subtype(either, int));
        assert!(types.is_subtype(narrowing, widening) && !types.is_subtype(widening, narrowing));

        let higher = types.intern(Type::Function(narrowing, widening));
        assert_eq!(types.text(higher, false), "(int ∨ null → int) → int → int ∨ null");
    }
}
