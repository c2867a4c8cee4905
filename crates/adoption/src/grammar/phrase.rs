//! Programs as trees of forms, and finding and replacing their parts.

use std::collections::BTreeSet;

use super::forms::FormId;

/// What stands in a hole.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Phrase {
    Number(i64),
    Name(String),
    List(Vec<Phrase>),
    /// A form, and what stands in each of its holes.
    Form(FormId, Vec<Phrase>),
}

/// Phrases that run one after another. Whether they become a list or a sequence depends on where they are put.
pub(crate) type Block = Vec<Phrase>;

/// The way from the root to a part: an index at each level.
pub(crate) type Place = Vec<usize>;

/// A whole program, with the numbers that it may read.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Program {
    pub(crate) root: Phrase,
    pub(crate) input: Vec<i64>,
}

impl Phrase {
    pub(crate) fn name(name: &str) -> Phrase {
        Phrase::Name(name.to_owned())
    }

    pub(crate) fn form(&self) -> Option<FormId> {
        if let Phrase::Form(form, _) = self { Some(*form) } else { None }
    }

    pub(crate) fn parts(&self) -> &[Phrase] {
        match self {
            Phrase::List(parts) | Phrase::Form(_, parts) => parts,
            _ => &[],
        }
    }

    pub(crate) fn with_parts(&self, parts: Vec<Phrase>) -> Phrase {
        match self {
            Phrase::List(_) => Phrase::List(parts),
            Phrase::Form(form, _) => Phrase::Form(*form, parts),
            atom => atom.clone(),
        }
    }

    /// Every node, each before its parts.
    pub(crate) fn nodes(&self) -> impl Iterator<Item = &Phrase> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let node = pending.pop()?;
            pending.extend(node.parts().iter().rev());
            Some(node)
        })
    }

    pub(crate) fn size(&self) -> usize {
        self.nodes().count()
    }

    pub(crate) fn forms(&self) -> BTreeSet<FormId> {
        self.nodes().filter_map(Phrase::form).collect()
    }

    pub(crate) fn has_form(&self, form: FormId) -> bool {
        self.nodes().any(|node| node.form() == Some(form))
    }

    pub(crate) fn names(&self) -> BTreeSet<&str> {
        let mut names = BTreeSet::new();
        for node in self.nodes() {
            if let Phrase::Name(name) = node {
                names.insert(name.as_str());
            }
        }
        names
    }

    /// Each pair of forms of which the second stands somewhere within the first.
    pub(crate) fn nestings(&self) -> BTreeSet<(FormId, FormId)> {
        let mut pairs = BTreeSet::new();
        for node in self.nodes() {
            if let Phrase::Form(outer, parts) = node {
                pairs.extend(parts.iter().flat_map(Phrase::forms).map(|inner| (*outer, inner)));
            }
        }
        pairs
    }

    /// The place of every node, in the order of [`Phrase::nodes`].
    pub(crate) fn places(&self) -> Vec<Place> {
        let mut places = vec![Place::new()];
        for (index, part) in self.parts().iter().enumerate() {
            places.extend(part.places().into_iter().map(|below| [&[index], &below[..]].concat()));
        }
        places
    }

    /// The node at a place, or the last one on the way if there is no such place.
    pub(crate) fn at(&self, place: &[usize]) -> &Phrase {
        place.iter().fold(self, |node, &index| node.parts().get(index).unwrap_or(node))
    }

    pub(crate) fn replaced(&self, place: &[usize], replacement: Phrase) -> Phrase {
        let Some((&index, further)) = place.split_first() else { return replacement };
        let mut parts = self.parts().to_vec();
        if let Some(part) = parts.get_mut(index) {
            *part = part.replaced(further, replacement);
        }
        self.with_parts(parts)
    }
}
