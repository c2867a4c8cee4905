//! Grouping lines and trees into derivations, and noting the definitions between them.

use whilst_core::Span;

use super::blocks::{Block, Meaning};
use super::passage::{Passage, UNKNOWN, squeezed};
use crate::grammar::definitions::{LEADS, definitions};
use crate::grammar::lines::{Grammar, LineKind};
use crate::grammar::margin::Margin;
use crate::grammar::remarks::without_comment;
use crate::grammar::states::{Shape, is_phrase, is_state_letter};
use crate::grammar::text::{Text, plain_name};

/// The longest name of a part of a tree, such as `D_12`. A longer word before a colon is a heading.
const LONGEST_PART_NAME: usize = 5;

#[derive(Default)]
pub(super) struct Sorter<'l> {
    grammar: Grammar<'l>,
    pub(super) blocks: Vec<Block>,
    pub(super) meanings: Vec<Meaning>,
    /// The lines that start with `given:`.
    pub(super) given: Passage,
    /// The formulas that look like part of a derivation, but for an unknown macro.
    pub(super) obscure: Passage,
    /// The formulas that look like a judgement or a state's definition, and parse as neither.
    pub(super) unread: Vec<Span>,
    /// The block that was read last, and the last that is a sequence.
    current: Option<usize>,
    sequence: Option<usize>,
    /// What has come since the last line of a block.
    after_blank: bool,
    after_prose: bool,
    after_let: bool,
    /// A line without an arrow, which may turn out to start a sequence.
    candidate: Option<Passage>,
    /// A name that prose has mentioned, and whether it has gone on to say "be" or the like.
    mentioned: Option<(Passage, bool)>,
    section: usize,
}

impl<'l> Sorter<'l> {
    pub(super) fn new(grammar: Grammar<'l>) -> Sorter<'l> {
        Sorter { grammar, ..Sorter::default() }
    }

    pub(super) fn blank(&mut self) {
        self.after_blank = true;
    }

    pub(super) fn heading(&mut self) {
        self.after_blank = true;
        self.after_prose = true;
        self.after_let = false;
        self.section += 1;
        self.sequence = None;
        self.candidate = None;
        self.mentioned = None;
    }

    /// Takes some words. `is_defining` says whether they may give a meaning to a name just mentioned.
    pub(super) fn prose(&mut self, words: &Passage, is_defining: bool) {
        let text = words.view();
        let text = text.strip_prefix(&[",", "."]).unwrap_or(text);
        if text.after_words(&["where", "with", "and"]).text.contains(char::is_alphabetic) {
            (self.after_blank, self.after_prose) = (true, self.after_prose || self.mentioned.is_none());
            self.after_let |= text.text.split_whitespace().any(|word| word.eq_ignore_ascii_case("let"));
        }
        self.mentioned = self
            .mentioned
            .take()
            .filter(|_| is_defining && !text.text.contains(". "))
            .map(|(name, _)| (name, true));
        // Prose without mathematics may have a definition too.
        for (offset, _) in text.text.match_indices(['L', 'l', 'w', 'W']).take(20) {
            let rest = text.after(offset);
            if rest.after_words(&["let", "where", "with"]).text != rest.text
                && self.take_meanings(words, rest, true)
            {
                break;
            }
        }
    }

    pub(super) fn mention(&mut self, name: Passage) {
        self.mentioned = Some((name, false));
    }

    pub(super) fn awaits_meaning(&self) -> bool {
        matches!(self.mentioned, Some((_, true)))
    }

    /// Takes a formula in a sentence. A judgement there is checked on its own, and is no part of what surrounds it.
    pub(super) fn claim(&mut self, formula: &Passage) {
        self.mentioned = None;
        self.candidate = None;
        let text = formula.view().strip_suffix(&[".", ","]).unwrap_or(formula.view());
        match self.grammar.line(text) {
            // "Evaluate ⟨S, s⟩:" may be all that a sequence has for its first line.
            LineKind::Configuration => self.candidate = Some(formula.clone()),
            LineKind::Judgement(left)
                if self.grammar.stores
                    && self.is_configuration(left)
                    && left.text.contains(":=")
                    && !text.tokens().any(|token| is_state_letter(token.text)) =>
            {
                let block = Block {
                    lines: formula.part(text),
                    arrows: 1,
                    under: None,
                    is_in_sentence: true,
                    ..self.new_block(text)
                };
                self.blocks.push(block);
            }
            _ => {}
        }
    }

    /// Whether prose that equates a name and a body defines the name. It may only speak of a variable's value.
    pub(super) fn is_worth_a_name(&self, name: Text<'_>, body: Text<'_>) -> bool {
        let is_condition =
            name.text.starts_with(['b', 'B']) && body.text.contains(['<', '>', '≤', '≥', '=', '¬']);
        let is_state = !self.grammar.stores
            || matches!(Shape::of(body), Shape::StateOrTerm)
            || (body.is_word() && Shape::of(body).suggests_state());
        is_phrase(body) || is_condition || (is_state_letter(name.text) && is_state)
    }

    pub(super) fn is_formula(&self, text: Text<'_>) -> bool {
        let is_judgement = text.split_at_arrow(&[]).is_some_and(|(before, ..)| self.is_configuration(before));
        is_judgement || definitions(text, &[], true).is_some()
    }

    fn is_configuration(&self, text: Text<'_>) -> bool {
        self.grammar.is_configuration(text)
    }

    /// Takes a line of mathematics.
    pub(super) fn formula(&mut self, line: Passage) {
        let line = decoded(&line);
        let text = line.view();
        let is_state = matches!(Shape::of(text), Shape::State | Shape::StateOrTerm);
        let is_body = is_state || (is_phrase(text) && !self.is_formula(text) && !self.is_configuration(text));
        if let Some((mut name, true)) = self.mentioned.take()
            && is_body
        {
            name.join(" = ", &line.part(text.strip_suffix(&["⟩"]).unwrap_or(text)));
            self.take_meanings(&name, name.view(), false);
            return;
        }
        self.line(line);
    }

    /// Takes the outline of a tree.
    pub(super) fn tree(&mut self, outline: Passage) {
        let root = Text::new(&outline.text).lines().next().unwrap_or(outline.view());
        let mut block = self.new_block(root);
        (block.is_tree, block.arrows) = (true, 1);
        block.lines = decoded(&outline);
        self.blocks.push(block);
        self.touch(self.blocks.len() - 1);
        self.after_blank = true;
    }

    fn new_block(&self, first: Text<'_>) -> Block {
        let arrow = first.split_at_arrow(&self.grammar.arrows).map(|(_, arrow, _)| arrow.text);
        let above = self.current.filter(|&above| Some(above) == self.sequence && !self.after_prose);
        let under = above.filter(|&above| {
            self.blocks[above].has_steps && arrow.is_none_or(|arrow| arrow == self.blocks[above].last_arrow)
        });
        Block {
            under: under.map(|above| (above, self.blocks[above].lines.text.len())),
            definitions_before: self.meanings.len(),
            previous: self.current,
            section: self.section,
            ..Block::default()
        }
    }

    fn touch(&mut self, block: usize) {
        (self.current, self.candidate, self.mentioned) = (Some(block), None, None);
        (self.after_blank, self.after_prose, self.after_let) = (false, false, false);
    }

    /// Takes the definitions or the facts that `text`, a part of `line`, consists of. Tells whether it does.
    fn take_meanings(&mut self, line: &Passage, text: Text<'_>, is_prose: bool) -> bool {
        let mut found: Vec<(Text<'_>, Text<'_>, bool)> = Vec::new();
        match self.grammar.line(text) {
            LineKind::Claim => {
                let fact = text.after_words(LEADS);
                if let Some(state) =
                    fact.tokens().find(|&token| token.is_word()).filter(|word| is_state_letter(word.text))
                {
                    found.push((state, fact, true));
                }
            }
            LineKind::Definitions(all) => {
                for (name, body) in all {
                    if !is_prose || self.is_worth_a_name(name, body) {
                        found.push((name, Text::new(&line.text).at(name.span().to(body.span())), false));
                    }
                }
            }
            _ => {}
        }
        let (first, looks_ahead) = (text.word().0.text.to_lowercase(), self.after_let);
        self.meanings.extend(found.iter().map(|&(name, whole, is_fact)| Meaning {
            name: plain_name(name.text),
            line: line.part(whole),
            is_fact,
            after: self.current,
            is_direct: !self.after_prose && first != "let",
            looks_ahead: looks_ahead || first == "let",
            section: self.section,
        }));
        !found.is_empty()
    }

    /// Takes a line of the plain format, or of prose.
    pub(super) fn line(&mut self, line: Passage) {
        if line.is_blank() {
            return self.blank();
        }
        let (indent, text) =
            Margin::of(&[]).strip(without_comment(Text::new(&line.text), self.grammar.comments));
        let kind = self.grammar.line(text);
        let adjacent = self.current.filter(|_| !self.after_blank);
        let adjacent_tree = adjacent.filter(|&block| self.blocks[block].is_tree);
        let awaiting =
            self.sequence.filter(|&block| self.blocks[block].is_open && Some(block) == self.current);

        let block = match kind {
            LineKind::Empty => return,
            LineKind::Given(_) => return self.given.join("\n", &line),
            LineKind::Claim if adjacent_tree.is_some() => adjacent_tree,
            LineKind::Claim | LineKind::Definitions(_) if self.take_meanings(&line, text, false) => return,
            LineKind::Ellipsis | LineKind::Verdict => self.sequence,
            LineKind::Step(after)
                if adjacent.is_some() || self.candidate.is_some() || self.leads_on(after) =>
            {
                let sequence = self
                    .started_by_candidate()
                    .or(adjacent.filter(|_| adjacent_tree.is_none()))
                    .or(self.sequence);
                sequence.or_else(|| after.map(|_| self.start(text)))
            }
            _ if awaiting.is_some() => awaiting,
            LineKind::Note(condition) if condition.text.contains('=') => self.current,
            LineKind::PartName(name) if is_part_name(name) => self.current,
            LineKind::Bar => Some(
                adjacent.filter(|&block| !self.blocks[block].has_steps).unwrap_or_else(|| self.start(text)),
            ),
            LineKind::Judgement(_) | LineKind::Hole if adjacent.is_some() => adjacent,
            LineKind::Judgement(left) if self.is_configuration(left) || is_calculation(left) => {
                Some(self.repeated_by(indent, text).unwrap_or_else(|| self.start(text)))
            }
            LineKind::Configuration => {
                self.note_if_unread(&line, text, &kind);
                self.candidate = Some(line);
                return;
            }
            _ => None,
        };
        let Some(index) = block else {
            self.note_if_unread(&line, text, &kind);
            return self.prose(&line.part(text), false);
        };

        let block = &mut self.blocks[index];
        block.add(&line, indent, text, &kind, &self.grammar.arrows);
        if !block.is_tree && (block.under.is_none() || block.has_steps) {
            self.sequence = Some(index);
        } else if self.sequence == Some(index) {
            self.sequence = None;
        }
        self.touch(index);
    }

    /// Whether what comes `after` an arrow makes that a step. After prose, it may as well be the name of a relation.
    fn leads_on(&self, after: Option<Text<'_>>) -> bool {
        let Some(after) = after.map(Text::after_label) else { return !self.after_blank };
        !self.after_blank
            || !self.grammar.stores
            || self.is_configuration(after)
            || is_phrase(after)
            || (!self.after_prose && !after.text.contains(UNKNOWN))
            || after.text.starts_with(['{', '?'])
            || is_state_letter(after.word().0.text)
    }

    /// The sequence that has just ended where this `judgement` starts.
    fn repeated_by(&self, indent: usize, judgement: Text<'_>) -> Option<usize> {
        let (left, arrow, _) = judgement.split_at_arrow(&self.grammar.arrows)?;
        self.sequence.filter(|&index| {
            let block = &self.blocks[index];
            Some(index) == self.current
                && arrow.text == block.last_arrow
                && squeezed(left.text) == block.last_side
                && indent <= block.indent
        })
    }

    /// A line that is in no derivation must not hide a judgement about a program.
    fn note_if_unread(&mut self, line: &Passage, text: Text<'_>, kind: &LineKind<'_>) {
        if !text.text.contains(":=") {
            return;
        }
        if text.text.contains(UNKNOWN) {
            self.obscure.join(" ", line);
        } else if let LineKind::Judgement(left) = kind
            && left.text.ends_with(['⟩', '>'])
            && left.tokens().any(|token| token.text.parse::<u64>().is_ok())
        {
            self.unread.push(line.part(text).start());
        }
    }

    /// A configuration alone is a sequence of no steps, if the file has nothing else.
    pub(super) fn finish(&mut self) {
        if self.blocks.iter().all(|block| block.is_in_sentence)
            && let Some(block) = self.started_by_candidate()
        {
            self.blocks[block].has_steps = true;
        }
    }

    fn start(&mut self, first: Text<'_>) -> usize {
        self.blocks.push(self.new_block(first));
        self.blocks.len() - 1
    }

    /// Starts a sequence with the configuration that stood alone before its first arrow.
    fn started_by_candidate(&mut self) -> Option<usize> {
        let first = self.candidate.take()?;
        let mut block = Block { under: None, ..self.new_block(first.view()) };
        block.lines = first;
        block.lines.add("\n");
        self.blocks.push(block);
        Some(self.blocks.len() - 1)
    }
}

fn is_part_name(name: Text<'_>) -> bool {
    name.text.contains(char::is_numeric) && name.text.chars().count() <= LONGEST_PART_NAME
}

/// Whether a text is `4 + 5` or the like, which needs no state.
fn is_calculation(text: Text<'_>) -> bool {
    text.text.contains(['+', '*', '-', '<'])
        && text.text.contains(|c: char| c.is_ascii_digit())
        && !text.text.contains(char::is_alphabetic)
}

/// The text with each character that whilst's own LaTeX gives by its code, as in `[U+53D8]`.
fn decoded(text: &Passage) -> Passage {
    text.rewritten(|rest, _| {
        let code = rest.strip_prefix("[U+")?;
        let code = &code[..code.bytes().take(7).position(|byte| byte == b']')?];
        let c = char::from_u32(u32::from_str_radix(code, 16).ok()?).filter(|c| !c.is_control())?;
        Some((c.to_string(), code.len() + "[U+]".len()))
    })
}
