//! What one line is. It is the first of these that it parses as, whichever kind of file it comes from.

use whilst_core::{Comments, Notation};

use super::definitions::{Definition, definitions, is_claim};
use super::drawing::starts_with_bar;
use super::states::is_configuration;
use super::text::Text;

/// What a course adds to the grammar.
#[derive(Clone, Copy, Default)]
pub(crate) struct Grammar<'n> {
    /// Its arrows, which are read beside the usual ones.
    pub(crate) arrows: [&'n str; 2],
    /// Whether a term comes with a state.
    pub(crate) stores: bool,
    pub(crate) comments: Comments,
}

pub(crate) enum LineKind<'s> {
    /// Nothing, or a `where` that only leads to definitions.
    Empty,
    /// `...`, after a sequence that goes on.
    Ellipsis,
    /// How `whilst trace` says that a run ends, which is worked out anew.
    Verdict,
    /// What follows `given:`.
    Given(Text<'s>),
    /// `D1:`, before a part of a tree.
    PartName(Text<'s>),
    /// What follows the `(1)` of a side condition that `whilst derive` had no room for.
    Note(Text<'s>),
    /// `s(x) > 0`
    Claim,
    Definitions(Vec<Definition<'s>>),
    Bar,
    /// It starts with `=` or with an arrow. This follows the arrow.
    Step(Option<Text<'s>>),
    /// This comes before its arrow.
    Judgement(Text<'s>),
    Configuration,
    Hole,
    Words,
}

impl<'n> Grammar<'n> {
    pub(crate) fn new(notation: &'n Notation, comments: Comments) -> Grammar<'n> {
        Grammar { arrows: [&notation.big_arrow, &notation.small_arrow], stores: notation.stores, comments }
    }

    /// Parses a line that has no margin and no comment.
    pub(crate) fn line(self, line: Text<'_>) -> LineKind<'_> {
        let (word, rest) = line.word();
        let arrow = line.split_at_arrow(&self.arrows);
        match line.text {
            "" | "where" => LineKind::Empty,
            "..." | "…" => LineKind::Ellipsis,
            "?" => LineKind::Hole,
            text if text.starts_with("Not finished: ") => LineKind::Ellipsis,
            text if text.starts_with("Stuck: ") || text.starts_with("Diverges: ") => LineKind::Verdict,
            _ if let Some(given) = line.strip_prefix(&["given: "]) => LineKind::Given(given),
            _ if !word.is_empty() && rest.text == ":" => LineKind::PartName(word),
            _ if let (Some(condition), None) = (self.note(line), arrow) => LineKind::Note(condition),
            _ if self.stores && arrow.is_none() && is_claim(line) => LineKind::Claim,
            _ if let Some(all) = self.definitions(line) => LineKind::Definitions(all),
            text if line.continues() && !text.starts_with("===") => {
                LineKind::Step(arrow.map(|(_, _, after)| after))
            }
            text if starts_with_bar(text) => LineKind::Bar,
            _ if let Some((before, ..)) = arrow => LineKind::Judgement(before.after_label()),
            _ if self.is_configuration(line) => LineKind::Configuration,
            _ => LineKind::Words,
        }
    }

    fn note(self, line: Text<'_>) -> Option<Text<'_>> {
        let (number, condition) = line.bracketed('(')?;
        let is_condition = !condition.is_empty() && !condition.text.starts_with(['<', '⟨']);
        if is_condition && number.text.parse::<u32>().is_ok() { Some(condition) } else { None }
    }

    pub(crate) fn definitions(self, line: Text<'_>) -> Option<Vec<Definition<'_>>> {
        definitions(line, &self.arrows, self.stores)
    }

    /// Without states, any words may be a term.
    pub(crate) fn is_configuration(self, text: Text<'_>) -> bool {
        if self.stores {
            is_configuration(text)
        } else {
            !text.is_empty() && !text.text.ends_with([':', '.'])
        }
    }
}
