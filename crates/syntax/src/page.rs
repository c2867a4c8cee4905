//! The lines of a formatted program, with the source's comments put back among them.

use whilst_core::{ParseOptions, PlainText, Span};

use crate::sugar::Label;
use crate::token::{Kind, Token};
use crate::tokens::Tokens;
use crate::triple::{Annotation, Annotations};
use crate::{Form, Style, lexer};

/// Indenting further would make the output of deep programs quadratic, and no easier to read.
const DEEPEST_INDENT: usize = 40;

/// Output of a formatter. Each line says where in the source it comes from; the comments before
/// that place go above it or, if they followed code, at the end of the line before.
pub struct Page<'s> {
    source: &'s str,
    tokens: Vec<Token>,
    /// The comments still to place, last first.
    comments: Vec<Span>,
    /// Likewise the labels.
    labels: Vec<Label>,
    /// The current line is written here.
    pub out: PlainText,
    depth: usize,
    at_block_start: bool,
    after_line_comment: bool,
}

impl<'s> Page<'s> {
    /// An empty page for formatting `source`.
    pub fn new(source: &'s str, style: Style, options: &ParseOptions, ascii: bool) -> Page<'s> {
        Page::of(source, Tokens::of(source, Form::Program, &Annotations::default(), style, options), ascii)
    }

    /// Likewise for a triple.
    #[doc(hidden)]
    pub fn of_triple(
        source: &'s str,
        annotations: &Annotations,
        options: &ParseOptions,
        ascii: bool,
    ) -> Page<'s> {
        let mut tokens = Tokens::of(source, Form::Triple, annotations, Style::Statements, options);
        // A triple starts with its precondition.
        tokens.taken_out.title = None;
        Page::of(source, tokens, ascii)
    }

    fn of(source: &'s str, Tokens { tokens, mut comments, taken_out }: Tokens, ascii: bool) -> Page<'s> {
        let mut labels = taken_out.labels;
        comments.reverse();
        labels.reverse();
        let mut page = Page {
            source,
            tokens,
            comments,
            labels,
            out: PlainText { text: String::new(), ascii },
            depth: 0,
            at_block_start: true,
            after_line_comment: false,
        };
        if let Some(title) = taken_out.title {
            page.line(title.start);
            page.write(&format!("program {};", title.text(source)));
        }
        page
    }

    /// Adds to the current line.
    pub fn write(&mut self, text: &str) {
        self.out.text.push_str(text);
    }

    /// Starts a line for what begins at `position`.
    pub fn line(&mut self, position: u32) {
        let start = self.start_of_phrase(position);
        self.place_comments(start);
        self.break_line(self.follows_blank_line(start));
    }

    /// The span of a phrase leaves out the bracket of its label, and the `int` before a declared name.
    fn start_of_phrase(&mut self, position: u32) -> u32 {
        self.pass_labels_before(position);
        if let Some(label) = self.labels.last().filter(|label| label.whole.start <= position) {
            return label.whole.start;
        }
        let earlier = &self.tokens[..self.tokens.len() - self.tokens_from(position).len()];
        earlier.last().filter(|token| token.kind == Kind::Int).map_or(position, |int| int.span.start)
    }

    fn pass_labels_before(&mut self, position: u32) {
        while self.labels.pop_if(|label| label.whole.end <= position).is_some() {}
    }

    /// Starts a line that is indented one step further, as what goes on with the line before is.
    #[doc(hidden)]
    pub fn hanging_line(&mut self, position: u32) {
        self.depth += 1;
        self.line(position);
        self.depth -= 1;
    }

    /// Whether the source has nothing but blanks between a line break and `position`.
    #[doc(hidden)]
    pub fn starts_line(&self, position: u32) -> bool {
        self.gap_before(position).contains('\n')
    }

    /// Adds an assertion, a clause or a function to the current line. It breaks where it does in the source.
    #[doc(hidden)]
    pub fn annotation(&mut self, annotation: &Annotation) {
        let layout = annotation.layout(self.source, self.out.ascii);
        self.write(&layout.opener);
        for (index, word) in layout.words.iter().enumerate() {
            if index > 0 && self.starts_line(word.position) {
                self.hanging_line(word.position);
            } else if word.follows_blank {
                self.write(" ");
            }
            self.write(&word.text);
        }
        self.write(&layout.closer);
    }

    /// Starts a line for the first declaration at or after `position`.
    pub fn line_at_declaration(&mut self, position: u32) {
        let mut after = self.tokens_from(position).iter();
        let declaration = after.find(|token| token.kind.is_declaration() || token.kind == Kind::Int);
        self.line(declaration.map_or(position, |token| token.span.start));
    }

    /// If the phrase at `span` is all that a label's brackets hold: the closing bracket and the label.
    #[doc(hidden)]
    pub fn take_label(&mut self, span: Span) -> Option<&'s str> {
        if !self.has_label(span) {
            return None;
        }
        self.labels.pop().map(|label| label.closer.text(self.source))
    }

    /// Whether a label's brackets hold the phrase at `span`, and nothing has taken that label yet.
    #[doc(hidden)]
    pub fn has_label(&mut self, span: Span) -> bool {
        self.pass_labels_before(span.start);
        let is_inside = |label: &Label| label.whole.start <= span.start && span.end <= label.whole.end;
        !span.is_empty() && self.labels.last().is_some_and(is_inside)
    }

    /// Whether the source has `skip` at `span`.
    pub fn is_skip(&self, span: Span) -> bool {
        self.tokens_from(span.start).first().is_some_and(|token| token.kind == Kind::Skip)
    }

    fn tokens_from(&self, position: u32) -> &[Token] {
        &self.tokens[self.tokens.partition_point(|token| token.span.start < position)..]
    }

    /// Makes the following lines a block.
    pub fn indent(&mut self) {
        self.depth += 1;
        self.at_block_start = true;
    }

    /// Ends a block whose contents end at `position`, and starts the line for its closer.
    pub fn dedent(&mut self, position: u32) {
        let next = self.tokens_from(position).iter().find(|token| token.kind != Kind::Semicolon);
        let limit = match next {
            Some(closer) if closer.kind.ends_sequence() => closer.span.start,
            // Without a closer, only a comment on the last line is the block's.
            _ => {
                let line = self
                    .source
                    .get(position as usize..next.map_or(self.source.len(), |next| next.span.start as usize));
                position
                    + line
                        .and_then(|line| line.find('\n').or(next.is_none().then_some(line.len())))
                        .unwrap_or(0) as u32
            }
        };
        self.place_comments(limit);
        self.depth = self.depth.saturating_sub(1);
        self.break_line(false);
    }

    /// The finished text.
    pub fn finish(mut self) -> String {
        self.place_comments(u32::MAX);
        self.write("\n");
        self.out.text
    }

    fn place_comments(&mut self, position: u32) {
        while let Some(comment) = self.comments.pop_if(|comment| comment.start < position) {
            let follows_code = !self.gap_before(comment.start).contains('\n');
            if follows_code && !self.after_line_comment && !self.out.text.is_empty() {
                self.write(" ");
            } else {
                self.break_line(self.follows_blank_line(comment.start));
            }
            let text = comment.text(self.source);
            self.write(text.trim_end());
            self.after_line_comment = lexer::takes_its_line(text);
        }
    }

    fn gap_before(&self, position: u32) -> &'s str {
        let before = self.source.get(..position as usize).unwrap_or("");
        &before[before.trim_end().len()..]
    }

    fn follows_blank_line(&self, position: u32) -> bool {
        self.gap_before(position).matches('\n').nth(1).is_some()
    }

    fn break_line(&mut self, blank: bool) {
        if !self.out.text.is_empty() {
            self.write(if blank && !self.at_block_start { "\n\n" } else { "\n" });
        }
        self.out.text.extend(std::iter::repeat_n("  ", self.depth.min(DEEPEST_INDENT)));
        (self.at_block_start, self.after_line_comment) = (false, false);
    }
}
