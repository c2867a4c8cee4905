//! Which definition of a name is meant for which derivation. A file may define `s0` for each of its questions.

use rustc_hash::{FxHashMap, FxHashSet};
use whilst_core::{Limit, Monitor};

use super::Document;
use super::blocks::{Block, Meaning};
use super::passage::Passage;
use super::sorter::Sorter;
use super::transcript::{Doubt, Transcript, unknown_macros};
use crate::grammar::text::{is_word_character, plain_name};
use crate::{Fault, FaultKind};

/// The transcripts together may have `most` characters.
pub(super) fn transcribe(
    mut sorter: Sorter<'_>,
    mut most: usize,
    monitor: &Monitor,
) -> Result<Document, Limit> {
    sorter.finish();
    let mut scopes = Scopes {
        meanings: &sorter.meanings,
        by_name: FxHashMap::default(),
        has_legend: FxHashSet::default(),
    };
    for (index, meaning) in sorter.meanings.iter().enumerate() {
        scopes.by_name.entry((meaning.name.as_str(), meaning.is_fact)).or_default().push(index);
    }
    let mut document = Document { faults: unknown_macros(&sorter.obscure), ..Document::default() };
    for &place in &sorter.unread {
        let fault =
            Fault::new(FaultKind::Syntax, place, "this looks like a judgement, but cannot be read as one");
        document.faults.push(fault.help("give it a line of its own, with nothing before its configuration"));
    }
    // For each block that is a derivation, its place in that list.
    let mut numbers: FxHashMap<usize, usize> = FxHashMap::default();
    for (index, block) in
        sorter.blocks.iter().enumerate().filter(|(_, block)| block.arrows > 0 || block.has_steps)
    {
        let (meanings, mut text) = (scopes.needed(index, block), block.lines.clone());
        meanings.iter().for_each(|meaning| text.join("\n", &meaning.line));
        text.join("\n", &sorter.given);
        most = most.checked_sub(text.text.len() / 2).ok_or(Limit::Memory)?;
        monitor.check()?;
        let mut transcript = Transcript::new(&text);
        let sequence = block
            .under
            .filter(|_| block.is_tree)
            .and_then(|(above, offset)| Some((*numbers.get(&above)?, offset)));
        if let Some((number, offset)) = sequence {
            document.derivations[number].justifications.push((offset as u32, transcript));
            continue;
        }
        transcript.doubt = match block.arrows <= 1 && !block.is_tree {
            _ if block.is_in_sentence => Some(Doubt::Mention),
            _ if is_schematic(&block.lines) && meanings.is_empty() => Some(Doubt::Rule),
            false if is_schematic(&block.lines) => Some(Doubt::RuleOrNamed),
            is_alone => is_alone.then_some(Doubt::Claim),
        };
        numbers.insert(index, document.derivations.len());
        document.derivations.push(transcript);
    }
    Ok(document)
}

/// Whether it is a rule and no derivation: it has no number and no state that is spelt out.
fn is_schematic(lines: &Passage) -> bool {
    let is_number = |word: &str| word.starts_with(|c: char| c.is_ascii_digit());
    let formulas = lines.text.lines().map(|line| line.split("  [").next().unwrap_or(line));
    let is_concrete = |line: &str| {
        line.split(|c| !is_word_character(c) && c != '^').any(is_number)
            || ["{", "[]", "[ ]", "∅", "λ", "\\"].iter().any(|mark| line.contains(mark))
    };
    !formulas.into_iter().any(is_concrete)
}

struct Scopes<'s> {
    meanings: &'s [Meaning],
    /// The positions of each name's definitions, and of the facts about it.
    by_name: FxHashMap<(&'s str, bool), Vec<usize>>,
    /// The blocks that have taken a definition from right below them.
    has_legend: FxHashSet<usize>,
}

impl<'s> Scopes<'s> {
    /// The definitions of the names in a block, and of the names in those.
    fn needed(&mut self, index: usize, block: &Block) -> Vec<&'s Meaning> {
        let (mut seen, mut found, mut pending) = (FxHashSet::default(), Vec::new(), vec![&block.lines]);
        while let Some(text) = pending.pop() {
            for name in text
                .text
                .split(|c| !is_word_character(c))
                .map(plain_name)
                .filter(|name| seen.insert(name.clone()))
            {
                let own = match self.choose(&name, false, index, block) {
                    Some(definition) => vec![definition],
                    None => self.facts(&name, index, block),
                };
                for position in own {
                    let meaning = &self.meanings[position];
                    self.has_legend
                        .extend((meaning.after == Some(index) && meaning.is_direct).then_some(index));
                    pending.push(&meaning.line);
                    found.push(position);
                }
            }
        }
        found.sort_unstable();
        found.dedup();
        found.into_iter().map(|position| &self.meanings[position]).collect()
    }

    /// The facts about a state that stand together with the one that is nearest.
    fn facts(&self, name: &str, index: usize, block: &Block) -> Vec<usize> {
        let Some(nearest) = self.choose(name, true, index, block).map(|position| &self.meanings[position])
        else {
            return Vec::new();
        };
        let is_beside = |position: &usize| {
            (self.meanings[*position].after, self.meanings[*position].section)
                == (nearest.after, block.section)
        };
        self.by_name.get(&(name, true)).into_iter().flatten().copied().filter(is_beside).collect()
    }

    /// The one just before the block; or else the one just after it; or else the latest; or else the next.
    fn choose(&self, name: &str, is_fact: bool, index: usize, block: &Block) -> Option<usize> {
        let all = self.by_name.get(&(name, is_fact))?;
        let (before, after) =
            all.split_at(all.partition_point(|&position| position < block.definitions_before));
        let (latest, next) = (before.last().copied(), after.first().copied());
        let is_for_this = |position: &usize| {
            let own = &self.meanings[*position];
            own.after == block.previous
                && !(own.is_direct && own.after.is_some_and(|above| self.has_legend.contains(&above)))
        };
        let looks_back = |position: &usize| {
            !self.meanings[*position].looks_ahead && self.meanings[*position].section == block.section
        };
        let next = next.filter(looks_back);
        let legend = next.filter(|&position| self.meanings[position].after == Some(index));
        // What stands under the tree of a step is for that tree alone.
        latest.filter(is_for_this).or(legend).or(latest).or(next.filter(|_| {
            !block.has_steps
                || self.meanings[after[0]].after == Some(index)
                || !self.meanings[after[0]].is_direct
        }))
    }
}
