//! What each form was taken to be.

use serde::{Deserialize, Deserializer, Serialize, Serializer};
use whilst_core::signature::Kind;

use crate::grammar::{FormId, Grammar};
use crate::term::Shadowing;

/// A form that does what one of whilst's own constructs does.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Role {
    #[serde(serialize_with = "write_kind", deserialize_with = "read_kind")]
    pub(crate) kind: Kind,
    pub(crate) form: FormId,
    /// For each part of the construct, in the textbook's order, the index of its hole in the form.
    pub(crate) holes: Vec<usize>,
}

fn write_kind<S: Serializer>(kind: &Kind, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(kind.name())
}

fn read_kind<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Kind, D::Error> {
    Ok(Kind::intern(&String::deserialize(deserializer)?))
}

/// Where a program's work can be seen.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Display {
    #[default]
    Store,
    /// Only in the value of the whole program.
    Value,
    /// Only in what it prints.
    Output,
}

/// What a declaration has besides the variable's name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Declaration {
    /// `let x = 1 in S`
    ValueAndBody,
    /// `int x = 1;`
    Value,
    /// `var x, y in S`
    Body,
    /// `int x;`
    Nothing,
}

impl Declaration {
    pub(crate) const ALL: [Declaration; 4] =
        [Declaration::ValueAndBody, Declaration::Value, Declaration::Body, Declaration::Nothing];
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct Vocabulary {
    pub(crate) roles: Vec<Role>,
    pub(crate) display: Display,
    /// How the role `var` declares a variable, if each must be declared before it can be used.
    pub(crate) declaration: Option<Declaration>,
    /// Whether the language has no comparison, and its conditions are numbers of which 0 is false.
    pub(crate) tests_for_zero: bool,
    /// Whether a variable that has no value reads as 0.
    pub(crate) unset_is_zero: bool,
    pub(crate) shadowing: Shadowing,
    /// The forms that read input.
    pub(crate) readers: Vec<FormId>,
    /// Whether the solution evaluates operands in another order than from left to right.
    pub(crate) leaves_order_open: bool,
}

impl Vocabulary {
    pub(crate) fn role(&self, kind: Kind) -> Option<&Role> {
        self.roles.iter().find(|role| role.kind == kind)
    }

    pub(crate) fn has(&self, kind: Kind) -> bool {
        self.role(kind).is_some()
    }

    pub(crate) fn declares(&self) -> bool {
        self.declaration.is_some()
    }

    pub(crate) fn kind_of(&self, form: FormId) -> Option<Kind> {
        self.roles.iter().find(|role| role.form == form).map(|role| role.kind)
    }

    pub(crate) fn with(&self, role: Role) -> Vocabulary {
        let mut more = self.clone();
        more.roles.push(role);
        more
    }

    /// Whether a form is beyond the textbook's five statements and their expressions. It may still be recognised.
    pub(crate) fn is_added(&self, form: FormId) -> bool {
        matches!(self.kind_of(form), None | Some(Kind::Repeat | Kind::Print | Kind::Var | Kind::Other(_)))
    }

    /// Whether all its indices are in range. One that comes from a file is checked before it is used.
    pub(crate) fn is_sound(&self, grammar: &Grammar) -> bool {
        self.roles.iter().all(|role| {
            let form = grammar.forms.get(role.form);
            form.is_some_and(|form| role.holes.iter().all(|&hole| hole < form.holes.len()))
        })
    }
}
