//! Which arrow means a big step, and which a small one.

use whilst_core::{Notation, ascii};

use super::written::Relation;

/// The ways in which people type each arrow, and what it means in a course that does not use it.
const USUAL: [(&[&str], Relation); 4] = [
    (&["⇓", "==>", "↓"], Relation::Big),
    (&["⇒", "=>", "⟹"], Relation::Small),
    (&["→", "->", "⟶", "-->"], Relation::Big),
    (&["→₁", "->1", "→_1", "->_1"], Relation::Small),
];

/// What follows a small arrow to make it "any number of steps".
const STARS: [&str; 4] = ["*", "^*", "∗", "⋆"];

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Arrows {
    /// Of two that are spelt alike, the later one counts.
    spellings: Vec<(String, Relation)>,
}

impl Arrows {
    pub(crate) fn of(notation: &Notation) -> Arrows {
        let mut spellings: Vec<(String, Relation)> = Vec::new();
        let mut add = |arrows: &[&str], relation: Relation| {
            spellings.extend(
                arrows.iter().filter(|arrow| !arrow.is_empty()).map(|&arrow| (arrow.to_owned(), relation)),
            );
        };
        for (arrows, relation) in USUAL {
            add(arrows, relation);
        }

        let own =
            [(notation.big_arrow.trim(), Relation::Big), (notation.small_arrow.trim(), Relation::Small)];
        for (arrow, relation) in own {
            if let Some((same, _)) = USUAL.iter().find(|(arrows, _)| arrows.contains(&arrow)) {
                add(same, relation);
            }
        }
        // A course may have both `→` and `⟶`.
        for (arrow, relation) in own {
            add(&[arrow, ascii(arrow)], relation);
        }
        add(&["⇓"], Relation::Big);
        Arrows { spellings }
    }

    /// The arrow that `text` starts with, and its length.
    pub(super) fn at_start_of(&self, text: &str) -> Option<(Relation, usize)> {
        let starts = |(arrow, _): &&(String, Relation)| {
            // In `->1` before no more than a closing bracket or the end, the 1 is a result.
            let is_result =
                |rest: &str| arrow.ends_with('1') && !rest.trim_start().starts_with(is_start_of_right);
            text.strip_prefix(arrow.as_str()).is_some_and(|rest| !is_result(rest))
        };
        let (arrow, relation) = self.spellings.iter().filter(starts).max_by_key(|(arrow, _)| arrow.len())?;
        let star = STARS.iter().find(|star| text[arrow.len()..].starts_with(**star));
        Some(match star {
            Some(star) => (Relation::Steps, arrow.len() + star.len()),
            None => (*relation, arrow.len()),
        })
    }

    /// Whether `line` ends with an arrow, and so goes on in the next.
    pub(super) fn ends(&self, line: &str) -> bool {
        self.spellings.iter().any(|(arrow, _)| !arrow.ends_with('1') && line.ends_with(arrow.as_str()))
    }
}

fn is_start_of_right(c: char) -> bool {
    c.is_alphabetic() || "<⟨(".contains(c)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_course_decides_and_the_longest_arrow_wins() {
        let usual = Arrows::of(&Notation::default());
        assert_eq!(usual.at_start_of("-> s"), Some((Relation::Big, 2)));
        assert_eq!(usual.at_start_of("=>* s"), Some((Relation::Steps, 3)));
        assert_eq!(usual.at_start_of("->1"), Some((Relation::Big, 2)));

        let mut notation = Notation::default();
        notation.big_arrow = "⇓".to_owned();
        notation.small_arrow = "→".to_owned();
        let other = Arrows::of(&notation);
        assert_eq!(other.at_start_of("-> s"), Some((Relation::Small, 2)));
        assert_eq!(other.at_start_of("==> s"), Some((Relation::Big, 3)));
    }
}
