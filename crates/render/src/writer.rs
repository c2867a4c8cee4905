//! Terms, stores and configurations on one line, in any markup.

use std::fmt::Write as _;

use anstyle::{AnsiColor, Style};
use unicode_width::UnicodeWidthStr;
use whilst_core::execute::Snapshot;
use whilst_core::{Names, Notation, Piece, Rule, Sink, Slot, Term, Value, ascii};

use crate::role::Role;
use crate::{View, html_text, latex};

const SUBSCRIPTS: [char; 10] = ['₀', '₁', '₂', '₃', '₄', '₅', '₆', '₇', '₈', '₉'];

/// The language in which a line is written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Markup {
    Text {
        ascii: bool,
        color: bool,
    },
    /// Mathematics mode. Lines can break only in text that is set as a paragraph.
    Latex {
        breakable: bool,
    },
    Html,
}

impl Markup {
    pub(crate) fn text(view: &View<'_>) -> Markup {
        Markup::Text { ascii: view.ascii, color: view.color }
    }

    pub(crate) fn uncolored(view: &View<'_>) -> Markup {
        Markup::Text { ascii: view.ascii, color: false }
    }

    /// The same markup, for text that is set as a paragraph and so may wrap.
    pub(crate) fn wrapping(self) -> Markup {
        match self {
            Markup::Latex { .. } => Markup::Latex { breakable: true },
            other => other,
        }
    }
}

/// Finished markup, and how many columns it shows as.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Line {
    pub(crate) text: String,
    pub(crate) width: usize,
}

/// Builds one [`Line`] at a time. A term writes itself to it, piece by piece.
pub(crate) struct Writer<'n> {
    pub(crate) markup: Markup,
    pub(crate) notation: &'n Notation,
    pub(crate) line: Line,
    /// For LaTeX, which spaces operators itself and words not at all. None after an operator.
    last_role: Option<Role>,
    /// For LaTeX: whether a space is owed, whose kind depends on what comes next.
    after_space: bool,
    /// Room for the digits of a number, which is kept so that a long trace need not allocate for each.
    digits: String,
}

impl<'n> Writer<'n> {
    pub(crate) fn new(markup: Markup, notation: &'n Notation) -> Writer<'n> {
        Writer {
            markup,
            notation,
            line: Line::default(),
            last_role: None,
            after_space: false,
            digits: String::new(),
        }
    }

    /// The line so far. The writer starts a new one.
    pub(crate) fn take(&mut self) -> Line {
        self.last_role = None;
        self.after_space = false;
        std::mem::take(&mut self.line)
    }

    /// Empties the line and keeps its memory.
    pub(crate) fn clear(&mut self) {
        let mut text = self.take().text;
        text.clear();
        self.line.text = text;
    }

    #[inline]
    pub(crate) fn write(&mut self, role: Role, text: &str) {
        let text = match self.markup {
            Markup::Text { ascii: true, .. } if matches!(role, Role::Symbol | Role::Meta) => ascii(text),
            _ => text,
        };
        self.line.width += if text.is_ascii() { text.len() } else { text.width() };
        match self.markup {
            // Most pieces are one byte, which is quicker to push than to copy.
            Markup::Text { color: false, .. } if let &[byte] = text.as_bytes() => {
                self.line.text.push(char::from(byte))
            }
            Markup::Text { color: false, .. } => self.line.text.push_str(text),
            Markup::Text { color: true, .. } => {
                let style = style(role);
                let _ = write!(self.line.text, "{style}{text}{style:#}");
            }
            Markup::Html => html_text::push(&mut self.line.text, role, text),
            Markup::Latex { breakable } => {
                self.latex_gap(role);
                let is_operator = role == Role::Symbol && !matches!(text, ")" | "}" | "]" | "{" | ";" | "¬");
                if is_operator {
                    self.last_role = None;
                }
                latex::push(&mut self.line.text, role, text, breakable);
            }
        }
    }

    /// Writes the space that is owed. Mathematics mode ignores a plain one, so between words it must be `\ `.
    fn latex_gap(&mut self, next: Role) {
        if self.after_space {
            let must_show = self.last_role.is_some_and(|last| needs_visible_space(last, next));
            self.line.text.push_str(if must_show { "\\ " } else { " " });
        }
        self.after_space = false;
        self.last_role = Some(next);
    }

    #[inline]
    pub(crate) fn space(&mut self) {
        self.line.width += 1;
        match self.markup {
            Markup::Latex { .. } => self.after_space = true,
            _ => self.line.text.push(' '),
        }
    }

    #[inline]
    pub(crate) fn symbol(&mut self, symbol: &str) {
        self.write(Role::Symbol, symbol);
    }

    /// Adds a line that another writer of the same markup has made.
    pub(crate) fn append(&mut self, line: &Line) {
        if matches!(self.markup, Markup::Latex { .. }) {
            let first_role = if line.text.starts_with("\\mathbf") { Role::Keyword } else { Role::Name };
            self.latex_gap(first_role);
        }
        self.line.text.push_str(&line.text);
        self.line.width += line.width;
    }

    /// A metavariable: `S₁`, `s₂`, `σ′`.
    pub(crate) fn meta(&mut self, letter: &str, index: Option<u64>, primes: usize) {
        let digits = index.map(|index| index.to_string()).unwrap_or_default();
        let text = if matches!(self.markup, Markup::Text { ascii: true, .. }) {
            format!("{}{digits}{}", ascii(letter), "'".repeat(primes))
        } else {
            let lowered: String = digits.bytes().map(|digit| SUBSCRIPTS[usize::from(digit - b'0')]).collect();
            let marks = match primes {
                0 => "",
                1 => "′",
                2 => "″",
                _ => "‴",
            };
            format!("{letter}{lowered}{marks}")
        };
        self.write(Role::Meta, &text);
    }

    /// `[ass_ns]`, by the course's name for it.
    pub(crate) fn rule(&mut self, rule: &Rule) {
        self.write(Role::RuleName, &format!("[{}]", self.notation.rule_name(rule)));
    }

    pub(crate) fn variable(&mut self, names: &Names, slot: Slot) {
        self.put(Piece::Name(names.text(slot.name), slot.location));
    }

    /// `{x → 1, y → 6}`, where `entry` writes one binding.
    pub(crate) fn store<T>(
        &mut self,
        entries: impl IntoIterator<Item = T>,
        mut entry: impl FnMut(&mut Self, T),
    ) {
        self.symbol("{");
        for (index, item) in entries.into_iter().enumerate() {
            if index > 0 {
                self.separator(",");
            }
            entry(self, item);
        }
        self.symbol("}");
    }

    pub(crate) fn slots<'v>(&mut self, names: &Names, entries: impl IntoIterator<Item = (Slot, &'v Value)>) {
        self.store(entries, |writer, (slot, value)| {
            writer.variable(names, slot);
            writer.maps_to();
            writer.put(Piece::Value(value));
        });
    }

    /// What follows a state to change it: `[y ↦ 1]`, or `∖ x@1` for a variable that has gone.
    pub(crate) fn change(&mut self, names: &Names, slot: Slot, value: Option<&Value>) {
        let Some(value) = value else {
            self.infix_symbol("∖");
            return self.variable(names, slot);
        };
        self.symbol("[");
        self.variable(names, slot);
        self.infix_symbol("↦");
        self.put(Piece::Value(value));
        self.symbol("]");
    }

    /// The arrow between a variable and its value.
    fn maps_to(&mut self) {
        let arrow = if matches!(self.markup, Markup::Latex { .. }) { "↦" } else { "→" };
        self.infix_symbol(arrow);
    }

    /// A term and its store: `⟨first, second⟩`, with brackets and with the store if the notation has them.
    pub(crate) fn pair(&mut self, first: impl FnOnce(&mut Self), second: impl FnOnce(&mut Self)) {
        if !self.notation.stores {
            return first(self);
        }
        if self.notation.angle_brackets {
            self.symbol("⟨");
        }
        first(self);
        self.separator(",");
        second(self);
        if self.notation.angle_brackets {
            self.symbol("⟩");
        }
    }

    pub(crate) fn configuration(&mut self, snapshot: Snapshot<'_>) {
        self.configuration_by(snapshot, |term, writer| term.write(writer));
    }

    /// As [`Writer::configuration`], with another way to `write` the term.
    pub(crate) fn configuration_by(
        &mut self,
        snapshot: Snapshot<'_>,
        write: impl FnOnce(&dyn Term, &mut Self),
    ) {
        let store = |writer: &mut Self| writer.slots(snapshot.names, snapshot.store.entries(snapshot.names));
        match snapshot.term {
            Some(term) => self.pair(|writer| write(term, writer), store),
            None => store(self),
        }
    }
}

impl Sink for Writer<'_> {
    #[inline]
    fn put(&mut self, piece: Piece<'_>) {
        match piece {
            Piece::Keyword(keyword) => self.write(Role::Keyword, keyword),
            Piece::Name(name, None) => self.write(Role::Name, name),
            Piece::Name(name, Some(location)) => self.write(Role::Name, &format!("{name}@{location}")),
            Piece::Value(Value::Null) => self.write(Role::Keyword, "null"),
            Piece::Value(Value::Function(text)) => match self.markup {
                Markup::Text { ascii: true, .. } => self.write(Role::Name, &text.replace('λ', ascii("λ"))),
                _ => self.write(Role::Name, text),
            },
            Piece::Value(Value::Text(text)) => self.write(Role::String, &text.to_string()),
            Piece::Value(value) => {
                let mut digits = std::mem::take(&mut self.digits);
                digits.clear();
                let _ = write!(digits, "{value}");
                let role = if value.as_bool().is_some() { Role::Keyword } else { Role::Number };
                self.write(role, &digits);
                self.digits = digits;
            }
            Piece::Symbol(symbol) => self.symbol(symbol),
            Piece::Space => self.space(),
            Piece::RedexStart if self.markup == Markup::Html => self.line.text.push_str("<mark>"),
            Piece::RedexEnd if self.markup == Markup::Html => self.line.text.push_str("</mark>"),
            _ => {}
        }
    }
}

fn needs_visible_space(before: Role, after: Role) -> bool {
    let is_word = |role: Role| matches!(role, Role::Keyword | Role::Words | Role::RuleName | Role::Fault);
    let is_beside_symbol = before == Role::Symbol || after == Role::Symbol;
    is_word(before) || is_word(after) || !is_beside_symbol
}

/// How a role looks in a terminal.
fn style(role: Role) -> Style {
    match role {
        Role::Keyword => Style::new().bold(),
        Role::Meta => AnsiColor::Magenta.on_default(),
        Role::RuleName => AnsiColor::Cyan.on_default(),
        Role::Fault => AnsiColor::Red.on_default().bold(),
        Role::Name | Role::Number | Role::String | Role::Symbol | Role::Words => Style::new(),
    }
}
