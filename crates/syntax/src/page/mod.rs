//! The lines of a formatted program, with the source's comments put back among them.
//!
//! A syntax tree has no comments, blank lines or labels. So a dialect's formatter writes only the code, and says
//! where in the source each line comes from. The page looks up the rest there.

mod original;

use whilst_core::{ParseOptions, PlainText, Span};

use crate::form::Form;
use crate::lexer;
use crate::passes::{self, Prepared};
use crate::style::Style;
use crate::token::Kind;
use crate::triple::{Annotation, Annotations};
use original::Original;

const INDENT: &str = "  ";

/// Indenting further would make the output of deep programs quadratic, and no easier to read.
const DEEPEST_INDENT: usize = 40;

/// Output of a formatter. Each line says where in the source it comes from; the comments before
/// that place go above it or, if they followed code, at the end of the line before.
pub struct Page<'s> {
    original: Original<'s>,
    /// The current line is written here.
    pub out: PlainText,
    /// How many blocks are open.
    depth: usize,
    /// Whether the innermost block has no line yet. It never starts with a blank one.
    at_block_start: bool,
    /// Whether the current line ends in a comment that would swallow anything more.
    after_line_comment: bool,
}

impl<'s> Page<'s> {
    /// An empty page for formatting `source`.
    pub fn new(source: &'s str, style: Style, options: &ParseOptions, ascii: bool) -> Page<'s> {
        let prepared = passes::prepare(source, Form::Program, &Annotations::default(), style, options);
        let title = prepared.decorations.title;

        let mut page = Page::empty(source, prepared, ascii);
        if let Some(title) = title {
            page.line(title.start);
            page.write(&format!("program {};", title.text(source)));
        }
        page
    }

    /// An empty page for formatting the triple in `source`, which has these `annotations`.
    #[doc(hidden)]
    pub fn of_triple(
        source: &'s str,
        annotations: &Annotations,
        options: &ParseOptions,
        ascii: bool,
    ) -> Page<'s> {
        let prepared = passes::prepare(source, Form::Triple, annotations, Style::Statements, options);
        Page::empty(source, prepared, ascii)
    }

    fn empty(source: &'s str, prepared: Prepared, ascii: bool) -> Page<'s> {
        Page {
            original: Original::new(source, prepared),
            out: PlainText { text: String::new(), ascii },
            depth: 0,
            at_block_start: true,
            after_line_comment: false,
        }
    }

    /// Adds to the current line.
    pub fn write(&mut self, text: &str) {
        self.out.text.push_str(text);
    }

    /// Starts a line for what begins at `position`.
    pub fn line(&mut self, position: u32) {
        let start = self.original.start_of_phrase(position);
        self.place_comments_before(start);
        self.keep_blank_line_before(start);
        self.break_line();
    }

    /// Starts a line that goes on with the line before, and so is indented one step further.
    #[doc(hidden)]
    pub fn hanging_line(&mut self, position: u32) {
        self.depth += 1;
        self.line(position);
        self.depth -= 1;
    }

    /// Starts a line for the first declaration at or after `position`.
    pub fn line_at_declaration(&mut self, position: u32) {
        let mut tokens = self.original.tokens_from(position).iter();
        let declaration = tokens.find(|token| token.kind.is_declaration() || token.kind == Kind::Int);
        self.line(declaration.map_or(position, |token| token.span.start));
    }

    /// Whether the source has nothing but blanks between a line break and `position`.
    #[doc(hidden)]
    pub fn starts_line(&self, position: u32) -> bool {
        self.original.blanks_before(position).contains('\n')
    }

    /// Adds an assertion, a clause or a function to the current line. It breaks where it does in the source.
    #[doc(hidden)]
    pub fn annotation(&mut self, annotation: &Annotation) {
        let formatted = annotation.formatted(self.original.source, self.out.ascii);
        self.write(&formatted.opener);
        for (index, word) in formatted.words.iter().enumerate() {
            if index > 0 && self.starts_line(word.position) {
                self.hanging_line(word.position);
            } else if word.follows_blank {
                self.write(" ");
            }
            self.write(&word.text);
        }
        self.write(&formatted.closer);
    }

    /// If the phrase at `span` is all that a label's brackets hold: the closing bracket and the label.
    #[doc(hidden)]
    pub fn take_label(&mut self, span: Span) -> Option<&'s str> {
        if self.has_label(span) { self.original.take_label() } else { None }
    }

    /// Whether a label's brackets hold the phrase at `span`, and nothing has taken that label yet.
    #[doc(hidden)]
    pub fn has_label(&mut self, span: Span) -> bool {
        let Some(label) = self.original.label_around(span.start) else { return false };
        !span.is_empty() && span.end <= label.whole.end
    }

    /// Whether the source has `skip` at `span`.
    pub fn is_skip(&self, span: Span) -> bool {
        self.original.tokens_from(span.start).first().is_some_and(|token| token.kind == Kind::Skip)
    }

    /// Makes the following lines a block.
    pub fn indent(&mut self) {
        self.depth += 1;
        self.at_block_start = true;
    }

    /// Ends a block whose contents end at `position`, and starts the line for its closer.
    pub fn dedent(&mut self, position: u32) {
        self.place_comments_before(self.original.end_of_block(position));
        self.depth = self.depth.saturating_sub(1);
        self.break_line();
    }

    /// The finished text.
    pub fn finish(mut self) -> String {
        self.place_comments_before(u32::MAX);
        self.write("\n");
        self.out.text
    }

    fn place_comments_before(&mut self, position: u32) {
        while let Some(comment) = self.original.take_comment_before(position) {
            let line_has_room = !self.after_line_comment && !self.out.text.is_empty();
            if line_has_room && !self.starts_line(comment.start) {
                self.write(" ");
            } else {
                self.keep_blank_line_before(comment.start);
                self.break_line();
            }

            let text = comment.text(self.original.source);
            self.write(text.trim_end());
            self.after_line_comment = lexer::takes_its_line(text);
        }
    }

    /// Writes a blank line if the source has any before `position`.
    fn keep_blank_line_before(&mut self, position: u32) {
        let line_breaks = self.original.blanks_before(position).matches('\n').count();
        if line_breaks > 1 && !self.at_block_start && !self.out.text.is_empty() {
            self.write("\n");
        }
    }

    fn break_line(&mut self) {
        if !self.out.text.is_empty() {
            self.write("\n");
        }
        for _ in 0..self.depth.min(DEEPEST_INDENT) {
            self.write(INDENT);
        }
        self.at_block_start = false;
        self.after_line_comment = false;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn comments_and_blank_lines_return_to_their_places() {
        let source = "// top\nwhile b {\n\nskip // last\n}\n\n\nabort";
        let place = |text: &str| source.find(text).unwrap() as u32;
        let mut page = Page::new(source, Style::Statements, &ParseOptions::default(), false);

        page.line(place("while"));
        page.write("while b do {");
        page.indent();
        page.line(place("skip"));
        page.write("skip");
        page.dedent(place(" // last"));
        page.write("};");
        page.line(place("abort"));
        page.write("abort");

        assert_eq!(page.finish(), "// top\nwhile b do {\n  skip // last\n};\n\nabort\n");
    }
}
