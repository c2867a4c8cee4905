//! The annotations of a triple, each with its tokens and its place among the statements.

use whilst_core::Span;

use crate::indent::Indent;
use crate::spelling::spelling;
use crate::token::{Kind, Token};

/// What an annotation is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// `function f(x) = a`, before the triple.
    Function,
    /// The first is the precondition, and the last the postcondition.
    Assertion,
    /// What holds before and after each iteration of a loop.
    Invariant,
    /// What each iteration of a loop makes smaller.
    Variant,
}

impl Role {
    /// What a word in the header of a loop introduces.
    pub(super) fn of_keyword(word: &str) -> Option<Role> {
        match word.to_ascii_lowercase().as_str() {
            "invariant" | "inv" => Some(Role::Invariant),
            "variant" | "decreases" => Some(Role::Variant),
            _ => None,
        }
    }
}

/// One thing that is said about the program.
#[derive(Clone, Debug)]
pub struct Annotation {
    /// What it is.
    pub role: Role,
    /// All of its text.
    pub span: Span,
    /// What it says, as lalrpop wants its tokens: each with its start and its end.
    pub tokens: Vec<(u32, Kind, u32)>,
    /// Where the statement before it ends; or, in a header, where a token of that header starts.
    pub after: Option<u32>,
    /// Where the statement after it starts.
    pub before: Option<u32>,
    /// Whether an arrow joins it to the assertion before it.
    pub is_consequence: bool,
}

impl Annotation {
    /// Its tokens. The first and the last stand for its brackets.
    pub(super) fn placed_tokens(&self) -> impl Iterator<Item = Token> {
        self.tokens.iter().map(|&(start, kind, end)| Token::new(kind, Span::new(start, end)))
    }

    /// What it says, in a form that is equal for two annotations that differ only in layout and spelling.
    pub fn content(&self, source: &str) -> String {
        let word = |token: Token| match token.kind {
            Kind::Name | Kind::Number | Kind::Raised => spelling(token.span.text(source)).into_owned(),
            kind => format!("<{kind:?}>"),
        };
        let words: Vec<String> = self.placed_tokens().map(word).collect();
        words.join(" ")
    }

    /// If it starts a line: whether it is further right than the line that holds `header`.
    pub fn is_indented_under(&self, header: Span, source: &str) -> Option<bool> {
        let indent = Indent::line(source, self.span);
        let starts_line = indent == Indent::column(source, self.span);
        if starts_line { indent.exceeds(Indent::line(source, header)) } else { None }
    }
}

/// All that a triple says.
#[derive(Debug, Default)]
pub struct Annotations {
    /// In the order of the text.
    pub all: Vec<Annotation>,
    /// Whether the precondition stands in square brackets.
    pub is_total: bool,
    pub(super) gaps: Vec<Gap>,
}

/// Where one or more annotations interrupt the program.
#[derive(Debug)]
pub(super) struct Gap {
    pub(super) span: Span,
    /// Whether it stands for a `;`, as in `x := 1 {x = 1} y := x`.
    pub(super) separates: bool,
}

impl Annotations {
    /// The `source` of the triple with blanks for all but its program, which so keeps its lines and its offsets.
    pub fn program_text(&self, source: &str) -> String {
        let mut text = String::new();
        for gap in &self.gaps {
            let start = gap.span.start as usize;
            let end = source.len().min(gap.span.end as usize);
            text += &source[text.len()..start];
            for (index, byte) in source[start..end].bytes().enumerate() {
                text.push(match byte {
                    _ if index == 0 && gap.separates => ';',
                    b'\n' => '\n',
                    _ => ' ',
                });
            }
        }
        let rest = &source[text.len()..];
        text + rest
    }

    /// Leaves only the program in the `tokens` of the triple.
    pub(crate) fn cut_out_of(&self, tokens: &mut Vec<Token>) {
        if self.gaps.is_empty() {
            return;
        }
        let mut gaps = self.gaps.iter().peekable();
        let mut program = Vec::new();
        for &token in tokens.iter() {
            while let Some(passed) = gaps.next_if(|gap| gap.span.end <= token.span.start) {
                if passed.separates {
                    program.push(Token::new(Kind::Semicolon, passed.span.before()));
                }
            }
            let is_in_gap = gaps.peek().is_some_and(|gap| gap.span.start <= token.span.start);
            if !is_in_gap {
                program.push(token);
            }
        }
        *tokens = program;
    }
}
