//! What a phrase is good for. In a language of expressions the types do not say, since all phrases have one type.

use whilst_core::signature::Kind;

use crate::grammar::{Block, Phrase, Sort};
use crate::vocabulary::Builder;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Use {
    Number,
    Truth,
    Statement,
    /// Something else, such as a declaration or the left side of an assignment.
    Other,
}

/// What one of the textbook's constructs is, or None for any other.
pub(super) fn use_of_kind(kind: Kind) -> Option<Use> {
    match kind {
        Kind::Number | Kind::Variable | Kind::Negate => Some(Use::Number),
        Kind::True | Kind::False | Kind::Not | Kind::And | Kind::Or => Some(Use::Truth),
        Kind::Other(_) => None,
        _ => match kind.binary_op() {
            Some(op) if op.is_comparison() => Some(Use::Truth),
            Some(_) => Some(Use::Number),
            None => Some(Use::Statement),
        },
    }
}

/// What one of the textbook's constructs wants as its part number `index`.
pub(super) fn use_of_part(kind: Kind, index: usize) -> Use {
    match (kind, index) {
        (Kind::If | Kind::While, 0) | (Kind::Repeat, 1) | (Kind::Not | Kind::And | Kind::Or, _) => Use::Truth,
        (Kind::If | Kind::While | Kind::Repeat | Kind::Seq, _) | (Kind::Var, 2) => Use::Statement,
        _ => Use::Number,
    }
}

impl Builder<'_> {
    /// What the phrases of a sort can be used as.
    pub(super) fn uses_of(&self, sort: Sort) -> Vec<Use> {
        let sort_of = |kind: Kind| self.vocabulary.role(kind).map(|role| self.grammar.forms[role.form].sort);
        let sorts = [
            (Use::Number, sort_of(Kind::Number)),
            (Use::Truth, self.truth(true).and_then(|truth| self.sort_of(&truth))),
            (Use::Statement, sort_of(Kind::Assign).or(sort_of(Kind::Print))),
        ];
        let uses: Vec<Use> =
            sorts.into_iter().filter(|(_, of)| *of == Some(sort)).map(|(used_as, _)| used_as).collect();
        if uses.is_empty() { vec![Use::Other] } else { uses }
    }

    /// Whether an assignment can stand where a number does.
    pub(crate) fn has_statements_in_expressions(&self) -> bool {
        let uses = self.number(0).and_then(|number| self.sort_of(&number)).map(|sort| self.uses_of(sort));
        uses.is_some_and(|uses| uses.contains(&Use::Statement))
    }

    /// What can stand in the place of a phrase, and does nothing.
    pub(super) fn neutral(&self, used_as: Use) -> Vec<Block> {
        const UNLIKELY: i64 = 9;
        let phrases = match used_as {
            Use::Statement => return vec![self.nothing()],
            Use::Number => vec![self.number(UNLIKELY)],
            Use::Truth => vec![self.truth(true), self.truth(false)],
            Use::Other => Vec::new(),
        };
        phrases.into_iter().flatten().map(|phrase: Phrase| vec![phrase]).collect()
    }
}
