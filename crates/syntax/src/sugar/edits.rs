//! Removing and inserting tokens. A pass only notes these edits as it goes, so that its indices stay valid.

use rustc_hash::FxHashMap;

use crate::token::{Kind, Token};

/// Removes the tokens that a pass has marked as [`Kind::Dropped`].
pub(super) fn remove_dropped(tokens: &mut Vec<Token>) {
    tokens.retain(|token| token.kind != Kind::Dropped);
}

/// Keywords that the source leaves out, each by the index of the token that it is due before.
#[derive(Default)]
pub(super) struct Insertions(FxHashMap<usize, Token>);

impl Insertions {
    pub(super) fn add(&mut self, before: usize, keyword: Token) {
        self.0.insert(before, keyword);
    }

    pub(super) fn apply(self, tokens: &mut Vec<Token>) {
        let mut all = Vec::with_capacity(tokens.len() + self.0.len());
        for (index, &token) in tokens.iter().enumerate() {
            if let Some(&keyword) = self.0.get(&index) {
                all.push(keyword);
            }
            all.push(token);
        }
        *tokens = all;
    }
}
