//! Forms, their holes, and the sorts that fill them.

use serde::{Deserialize, Serialize};

/// An index into [`Grammar::forms`].
pub(crate) type FormId = usize;

/// A type of phrases, such as the statements. It is an index into [`Grammar::is_wrapper`].
pub(crate) type Sort = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Hole {
    Number,
    Name,
    /// A name of one character.
    Letter,
    Phrase(Sort),
    List(Sort),
}

impl Hole {
    pub(crate) fn is_name(self) -> bool {
        matches!(self, Hole::Name | Hole::Letter)
    }

    /// The sort of the phrases that it takes, if it takes any.
    pub(crate) fn sort(self) -> Option<Sort> {
        match self {
            Hole::Phrase(sort) | Hole::List(sort) => Some(sort),
            _ => None,
        }
    }
}

/// A term with holes.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Template {
    Hole(Hole),
    Truth(bool),
    /// An operator that is a string.
    Operator(String),
    /// Something that the driver fills in, such as a position.
    Constant(String),
    Applied(String, Vec<Template>),
    Tuple(Vec<Template>),
    Record(Vec<(String, Template)>),
}

impl Template {
    pub(super) fn parts(&self) -> Vec<&Template> {
        match self {
            Template::Applied(_, parts) | Template::Tuple(parts) => parts.iter().collect(),
            Template::Record(fields) => fields.iter().map(|(_, part)| part).collect(),
            _ => Vec::new(),
        }
    }

    pub(super) fn holes(&self) -> Vec<Hole> {
        match self {
            Template::Hole(hole) => vec![*hole],
            _ => self.parts().into_iter().flat_map(Template::holes).collect(),
        }
    }

    fn mentions(&self, constructor: &str) -> bool {
        matches!(self, Template::Applied(name, _) if name == constructor)
            || self.parts().into_iter().any(|part| part.mentions(constructor))
    }
}

/// One construct of the course's language.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Form {
    /// What tells it from the others, such as `While` or `Op Plus`.
    pub(crate) name: String,
    pub(crate) sort: Sort,
    /// Those of the template, from left to right.
    pub(crate) holes: Vec<Hole>,
    pub(super) template: Template,
}

impl Form {
    /// Whether it is built with this constructor.
    pub(crate) fn mentions(&self, constructor: &str) -> bool {
        self.template.mentions(constructor)
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct Grammar {
    pub(crate) forms: Vec<Form>,
    /// For each sort, whether its forms only carry other phrases, as a record's `(name, value)` does.
    pub(crate) is_wrapper: Vec<bool>,
    /// The sort of whole programs.
    pub(crate) root: Sort,
}

impl Grammar {
    pub(crate) fn forms_of(&self, sort: Sort) -> Vec<FormId> {
        (0..self.forms.len()).filter(|&form| self.forms[form].sort == sort).collect()
    }

    /// In a sort of places that can be assigned, such as `x` and `x.f`, the form that is only a variable's name.
    pub(crate) fn form_of_a_bare_name(&self, sort: Sort) -> Option<FormId> {
        let with_only = |wanted: fn(Hole) -> bool| {
            self.forms_of(sort)
                .into_iter()
                .find(|&form| matches!(self.forms[form].holes[..], [hole] if wanted(hole)))
        };
        let is_of_expressions = with_only(|hole| hole == Hole::Number).is_some();
        if is_of_expressions || sort == self.root { None } else { with_only(Hole::is_name) }
    }

    /// The forms that mean something of their own.
    pub(crate) fn constructs(&self) -> Vec<FormId> {
        (0..self.forms.len()).filter(|&form| !self.is_wrapper[self.forms[form].sort]).collect()
    }

    /// Whether all its indices are in range. One that comes from a file is checked before it is used.
    pub(crate) fn is_sound(&self) -> bool {
        let is_sort = |sort: Sort| sort < self.is_wrapper.len();
        let is_sound = |form: &Form| {
            is_sort(form.sort)
                && form.holes == form.template.holes()
                && form.holes.iter().filter_map(|hole| hole.sort()).all(is_sort)
        };
        is_sort(self.root) && self.forms.iter().all(is_sound)
    }
}
