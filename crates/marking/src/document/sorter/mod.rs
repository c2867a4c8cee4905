//! Grouping lines and trees into derivations, and noting the definitions between them.

mod prose;

use whilst_core::Span;

use super::blocks::{Block, Meaning};
use super::passage::{Passage, UNKNOWN, squeezed};
use crate::grammar::lines::{Grammar, LineKind};
use crate::grammar::margin::Margin;
use crate::grammar::remarks::without_comment;
use crate::grammar::states::{Shape, is_phrase, is_state_letter};
use crate::grammar::text::Text;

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

    fn is_configuration(&self, text: Text<'_>) -> bool {
        self.grammar.is_configuration(text)
    }

    /// Takes a line of mathematics.
    pub(super) fn formula(&mut self, line: Passage) {
        let line = decoded(&line);
        let text = line.view();
        let is_state = Shape::of(text).is_spelt_out();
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
            || (!self.after_prose && !after.text.contains(UNKNOWN))
            || self.is_result(after)
    }

    /// Whether a step may lead to this.
    pub(super) fn is_result(&self, text: Text<'_>) -> bool {
        let text = text.after_label();
        self.is_configuration(text)
            || is_phrase(text)
            || Shape::of(text).suggests_state()
            || is_state_letter(text.word().0.text)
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
