//! What layout must know about the whole file before it starts, since it cannot look ahead as it goes.

use rustc_hash::FxHashSet;

use super::closers::Closers;
use crate::attempt::Attempt;
use crate::brackets::OpenParentheses;
use crate::style::Style;
use crate::token::{Kind, Token};

pub(super) struct Survey {
    /// Which bodies end with a word such as `end`.
    pub(super) closers: Closers,
    /// Whether the file has a `(` that is never closed.
    pub(super) lacks_parenthesis: bool,
    /// The `(` that begin `(S resultis a)`, by index.
    pub(super) valued_blocks: FxHashSet<usize>,
    /// The `)` that end the condition of WHILE's `while (e) e`, by index.
    pub(super) condition_ends: FxHashSet<usize>,
}

/// A `)` after which either the condition goes on, as in `while (a) - b < c do e`, or the body starts, as in
/// `while (a) -1`. Only a later `do` tells.
#[derive(Clone, Copy)]
struct Undecided {
    index: usize,
    /// How many parentheses are open around the loop.
    depth: usize,
}

impl Survey {
    pub(super) fn of(tokens: &[Token], source: &str, style: Style, attempt: Attempt) -> Survey {
        let mut survey = Survey {
            closers: Closers::of(tokens, source, style, attempt),
            lacks_parenthesis: false,
            valued_blocks: FxHashSet::default(),
            condition_ends: FxHashSet::default(),
        };

        let mut open = OpenParentheses::default();
        let mut undecided: Vec<Undecided> = Vec::new();
        for (index, token) in tokens.iter().enumerate() {
            let decided = undecided.pop_if(|end| end.depth == open.depth() && ends_condition(token.kind));
            if let Some(end) = decided
                && token.kind == Kind::Do
            {
                survey.condition_ends.remove(&end.index);
            }

            if token.kind == Kind::ResultIs
                && let Some(start) = open.innermost()
            {
                survey.valued_blocks.insert(start);
            }

            let Some(start) = open.pass(index, token.kind) else { continue };
            let follows_while = start > 0 && tokens[start - 1].kind == Kind::While;
            if style == Style::Expressions
                && follows_while
                && let Some(next) = tokens.get(index + 1)
            {
                if is_prefix_or_infix(next.kind) {
                    survey.condition_ends.insert(index);
                    undecided.push(Undecided { index, depth: open.depth() });
                } else if next.kind.only_starts() {
                    survey.condition_ends.insert(index);
                }
            }
        }
        survey.lacks_parenthesis = open.depth() > 0;
        survey
    }
}

/// Whether the condition of a loop cannot go on past this token.
fn ends_condition(kind: Kind) -> bool {
    kind.ends_sequence() || matches!(kind, Kind::Do | Kind::Then | Kind::Semicolon | Kind::While)
}

fn is_prefix_or_infix(kind: Kind) -> bool {
    matches!(kind, Kind::Minus | Kind::And | Kind::OrWord | Kind::Or | Kind::DoubleBar)
}
