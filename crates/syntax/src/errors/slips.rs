//! Recognising the usual slips from the token that a grammar refused.

use whilst_core::{BinaryOp, Diagnostic, Keywords, Span, nearest};

use super::expected::Expected;
use super::foreign;
use crate::fault::{Fault, Repair};
use crate::layout::indent::line_break_between;
use crate::token::{Kind, Token, UPDATES};
use crate::{Attempt, Layout, Style, words};

/// The place where a grammar stopped.
struct Site<'a, 's> {
    layout: &'a Layout<'s>,
    expected: Expected,
    at: usize,
    /// None at the end of the program.
    found: Option<Token>,
    previous: Option<Token>,
}

/// Explains why the token that `layout` read last cannot come where one of `expected` should.
pub(crate) fn explain(layout: &Layout<'_>, refused: Option<Kind>, expected: Vec<String>) -> Fault {
    // A `;` reaches the grammar one token late.
    let late = refused == Some(Kind::Semicolon)
        && layout.previous().is_some_and(|previous| previous.kind == Kind::Semicolon)
        && !(layout.tokens.get(layout.at).is_some_and(|token| token.kind == Kind::Semicolon));
    let trailing = refused != Some(Kind::Semicolon)
        && layout.previous().is_some_and(|previous| previous.kind == Kind::Semicolon)
        && layout.tokens.get(layout.at).is_none_or(|token| token.kind.ends_sequence());
    let at = layout.at - usize::from(late || trailing);
    let (found, previous) =
        (layout.tokens.get(at).copied(), at.checked_sub(1).map(|before| layout.tokens[before]));
    // Wherever these may come, `:=` may, and is the one to mention.
    let expected =
        expected.into_iter().filter(|terminal| terminal != "Update" && terminal != "Step").collect();
    let site = Site { layout, expected: Expected(expected), at, found, previous };
    let explanations = [
        Site::program_parameters,
        Site::square_brackets,
        Site::unknown_symbol,
        Site::misread_word,
        Site::assignment_in_condition,
        Site::missing_then_or_do,
        Site::unclosed_parenthesis,
        Site::missing_assignment,
        Site::missing_separator,
        Site::extra_separator,
    ];
    explanations.iter().find_map(|explanation| explanation(&site)).unwrap_or_else(|| site.anything_else())
}

impl Site<'_, '_> {
    fn text(&self, token: Token) -> &str {
        token.span.text(self.layout.source)
    }

    fn kind(&self) -> Option<Kind> {
        self.found.map(|token| token.kind)
    }

    fn next_kind(&self) -> Option<Kind> {
        self.layout.tokens.get(self.at + 1).map(|token| token.kind)
    }

    /// Just after the last token that made sense.
    fn gap(&self) -> Span {
        self.previous.map_or(Span::default(), |previous| previous.span.after())
    }

    fn skip(&self, diagnostic: Diagnostic) -> Fault {
        Fault::new(diagnostic, self.layout.skip_statement())
    }

    fn previous_name(&self) -> Option<Token> {
        self.previous.filter(|previous| previous.kind == Kind::Name)
    }

    fn program_parameters(&self) -> Option<Fault> {
        let list = self.found.filter(|found| found.kind == Kind::ProgramParameters)?;
        let diagnostic = Diagnostic::error("a program has no parameters", list.span)
            .label("only a name may follow `program`")
            .help("remove them; a variable gets its first value from `read x`, or from `--set x=1`")
            .fix(list.span, "");
        Some(Fault::new(diagnostic, Repair::Replace(self.at, Kind::Skip)))
    }

    /// Some books write `[S₁ ∥ S₂]`, and others label a statement as `[S]¹`. Neither is an array.
    fn square_brackets(&self) -> Option<Fault> {
        let open = self.found.filter(|&found| self.text(found) == "[")?;
        let starts_statement = self.expected.statement() || self.layout.statement == self.at;
        if self.previous_name().is_some() || !(starts_statement || self.layout.in_condition()) {
            return None;
        }
        let mut depth: usize = 0;
        let length = self.layout.tokens[self.at..].iter().position(|&token| {
            match self.text(token) {
                "[" => depth += 1,
                "]" => depth -= 1,
                _ => {}
            }
            depth == 0
        })?;
        let close = self.layout.tokens[self.at + length];
        let inside = Span::new(open.span.end, close.span.start).text(self.layout.source);
        let mut diagnostic = Diagnostic::error("square brackets do not group", open.span)
            .related(close.span, "they end here")
            .help("write parentheses")
            .fix(open.span.to(close.span), format!("({inside})"));
        if self.layout.attempt() == Attempt::Second {
            diagnostic = diagnostic.label("they are only for a label, as in `[x := 1]^2`");
        }
        Some(Fault::new(diagnostic, Repair::Parenthesize(self.at, self.at + length)))
    }

    fn unknown_symbol(&self) -> Option<Fault> {
        let found = self.found.filter(|found| {
            matches!(found.kind, Kind::Unknown | Kind::Text | Kind::Update(_) | Kind::Step(_))
        })?;
        let (text, in_condition) = (self.text(found), self.layout.in_condition());
        if self.layout.attempt() == Attempt::Second
            && UPDATES.iter().any(|&(own, _)| own == text)
            && !(text == "/=" && in_condition)
        {
            let example = if text.ends_with('=') { format!("x {text} 1") } else { format!("x{text}") };
            let diagnostic = Diagnostic::error(format!("`{text}` cannot stand in an expression"), found.span);
            return Some(
                self.skip(diagnostic.help(format!("make it a statement of its own, as in `{example}`"))),
            );
        }
        let is_printed = self.previous.is_some_and(|token| {
            matches!(token.kind, Kind::Print | Kind::Writeln | Kind::OpenParen | Kind::Comma)
        });
        if self.layout.attempt() == Attempt::Second
            && found.kind == Kind::Unknown
            && is_printed
            && text.starts_with(['"', '\''])
        {
            let diagnostic = Diagnostic::error("this string is never closed", found.span);
            return Some(
                self.skip(diagnostic.help("end it on its line; for a line break in it, write `\\n`")),
            );
        }
        if found.kind == Kind::Text && self.expected.has(";") && self.expected.has(",") {
            let diagnostic =
                Diagnostic::error("missing `,` before this string", found.span).fix(self.gap(), ",");
            return Some(Fault::new(
                diagnostic.help("put commas between what is printed"),
                Repair::Insert(self.at, Kind::Comma),
            ));
        }
        let foreign_statement = self.previous_name().and_then(|word| self.foreign_word(word));
        let target = self.previous_name().map(|name| self.text(name));
        let symbol = || foreign::symbol(text, found.span, target, in_condition, self.layout.style);
        Some(self.skip(foreign_statement.unwrap_or_else(symbol)))
    }

    fn foreign_word(&self, word: Token) -> Option<Diagnostic> {
        self.keyword_as_variable(word).or_else(|| {
            foreign::construct(self.text(word), word.span, self.layout.style, self.layout.attempt())
        })
    }

    fn keyword_as_variable(&self, word: Token) -> Option<Diagnostic> {
        let text = self.text(word);
        words::keyword(text, self.layout.style)?;
        let (why, help) = match self.layout.options.settings.keywords {
            Keywords::Core => ("under these settings", "allow it: `--with keywords=all`"),
            Keywords::All => ("in a program that has a variable of that name", "rename the variable"),
        };
        Some(
            Diagnostic::error(format!("`{text}` is not a keyword {why}"), word.span)
                .label("read as a variable")
                .help(help),
        )
    }

    /// A word from another language, or a misspelt keyword, reads as a variable in the wrong place.
    fn misread_word(&self) -> Option<Fault> {
        let is_operator =
            |word: &Token| words::keyword(self.text(*word), self.layout.style).is_some_and(Kind::is_operator);
        if let Some(diagnostic) =
            self.previous_name().filter(is_operator).and_then(|word| self.keyword_as_variable(word))
        {
            return Some(self.skip(diagnostic));
        }
        let starts_assignment = matches!(self.next_kind(), Some(Kind::Assign | Kind::EqualSign));
        let first = self.previous_name().filter(|_| {
            self.layout.statement + 1 == self.at
                || self.kind() == Some(Kind::OpenParen)
                || self.expected.has(":=")
        });
        let is_within_statement =
            self.layout.style == Style::Statements && self.layout.statement + 1 != self.at;
        let is_operand =
            matches!(self.kind(), Some(Kind::Plus | Kind::Multiplicative(_) | Kind::Comparison(_)))
                || (self.kind() == Some(Kind::OpenParen) && is_within_statement);
        let stray = self.found.filter(|found| found.kind == Kind::Name && !starts_assignment);
        for (word, index) in
            first.map(|word| (word, self.at - 1)).into_iter().chain(stray.map(|word| (word, self.at)))
        {
            if let Some(diagnostic) = self.foreign_word(word) {
                return Some(self.skip(diagnostic));
            }
            let fits = |&(keyword, kind): &(&str, Kind)| match index == self.at {
                true => self.expected.has(keyword) || (kind.is_closer() && self.expected.has("BodyEnd")),
                false => !is_operand && (kind.only_starts() || kind.is_closer()),
            };
            let candidates = words::keywords(self.layout.style).filter(fits).map(|(keyword, _)| keyword);
            let text = self.text(word);
            if let Some(meant) =
                nearest(text, candidates).filter(|meant| text.len() > 1 && text.len() + meant.len() > 4)
                && let Some(kind) = words::keyword(meant, self.layout.style)
            {
                let diagnostic = Diagnostic::error(format!("`{text}` is not a keyword"), word.span)
                    .label("read as a variable, which cannot stand here")
                    .help(format!("did you mean `{meant}`?"))
                    .fix(word.span, meant);
                return Some(Fault::new(diagnostic, Repair::Replace(index, kind)));
            }
        }
        let callee = first.filter(|name| {
            self.found.is_some_and(|found| found.kind == Kind::OpenParen && found.span.start == name.span.end)
        })?;
        let message = match self.layout.attempt() == Attempt::Second && self.layout.statement + 1 == self.at {
            true => format!("no procedure `{}` is declared", self.text(callee)),
            false => format!("{} has no functions", self.layout.style.language()),
        };
        Some(
            self.skip(Diagnostic::error(message, callee.span).label("this looks like a call with arguments")),
        )
    }

    fn assignment_in_condition(&self) -> Option<Fault> {
        let found = self.found.filter(|found| found.kind == Kind::Assign)?;
        if self.layout.style == Style::Expressions
            || !self.layout.in_condition()
            || self.expected.expression()
        {
            return None;
        }
        let diagnostic = Diagnostic::error("a condition cannot assign", found.span)
            .label("`:=` assigns; `=` compares")
            .help("to compare, write `=`")
            .fix(found.span, "=");
        Some(Fault::new(diagnostic, Repair::Replace(self.at, Kind::Comparison(BinaryOp::Equal))))
    }

    fn missing_then_or_do(&self) -> Option<Fault> {
        let (wanted, kind, construct) = [("then", Kind::Then, "if"), ("do", Kind::Do, "while")]
            .into_iter()
            .find(|(keyword, ..)| self.expected.has(keyword))?;
        let found = self.found?;
        if matches!(found.kind, Kind::Then | Kind::Do) {
            let diagnostic =
                Diagnostic::error(format!("expected `{wanted}`, found `{}`", self.text(found)), found.span)
                    .help(format!("`{construct}` goes with `{wanted}`"))
                    .fix(found.span, wanted);
            return Some(Fault::new(diagnostic, Repair::Replace(self.at, kind)));
        }
        let diagnostic =
            Diagnostic::error(format!("missing `{wanted}` after the condition of `{construct}`"), self.gap())
                .label(format!("expected `{wanted}`"))
                .help(format!("add `{wanted}`"))
                .fix(self.gap(), format!(" {wanted}"));
        (found.kind.only_starts() && !self.lacks_operator())
            .then(|| Fault::new(diagnostic, Repair::Insert(self.at, kind)))
    }

    fn unclosed_parenthesis(&self) -> Option<Fault> {
        let open = self.layout.unclosed_parenthesis().filter(|_| self.expected.has(")"))?;
        let interrupts = matches!(self.kind()?, Kind::Semicolon | Kind::Then | Kind::Do | Kind::OpenBrace);
        interrupts.then(|| self.layout.unclosed(open))
    }

    /// Two operands side by side on one line, where a statement is not an expression.
    fn lacks_operator(&self) -> bool {
        let (Some(previous), Some(found)) = (self.previous, self.found) else { return false };
        let is_operand = match found.kind {
            Kind::Name => !matches!(self.next_kind(), Some(Kind::Assign | Kind::EqualSign)),
            Kind::OpenParen => previous.span.end == found.span.start && !self.layout.in_condition(),
            kind => matches!(kind, Kind::Number | Kind::True | Kind::False),
        };
        is_operand
            && self.expected.has("+")
            && !line_break_between(self.layout.source, previous.span, found.span)
            && (self.layout.style == Style::Statements || previous.span.end == found.span.start)
    }

    fn missing_assignment(&self) -> Option<Fault> {
        let name = self.previous_name().filter(|_| self.expected.has(":=") && self.expected.0.len() == 1)?;
        if let Some(found) = self.found.filter(|found| found.kind == Kind::Comparison(BinaryOp::Equal)) {
            let diagnostic = Diagnostic::error("`==` compares, and a statement is needed here", found.span)
                .help("to assign, write `:=`")
                .fix(found.span, ":=");
            return Some(Fault::new(diagnostic, Repair::Replace(self.at, Kind::Assign)));
        }
        let x = self.text(name);
        let diagnostic = Diagnostic::error(format!("expected `:=` after `{x}`"), name.span)
            .label("an expression alone is not a statement");
        let decrement =
            self.found.filter(|found| found.kind == Kind::Minus && self.next_kind() == Some(Kind::Minus));
        Some(self.skip(match decrement {
            Some(_) => diagnostic.help(format!("there is no `--`: write `{x} := {x} - 1`")),
            None => diagnostic.help(format!("an assignment is `{x} := …`")),
        }))
    }

    fn missing_separator(&self) -> Option<Fault> {
        let found = self.found.filter(|found| found.kind.only_starts() || found.kind == Kind::Comma)?;
        if self.lacks_operator() {
            let diagnostic =
                Diagnostic::error(format!("missing an operator before `{}`", self.text(found)), found.span)
                    .help("a product needs its `*`")
                    .fix(self.gap(), " * ");
            return Some(Fault::new(
                diagnostic,
                Repair::Insert(self.at, Kind::Multiplicative(BinaryOp::Multiply)),
            ));
        }
        if !self.expected.has(";") || self.previous.is_some_and(|previous| previous.kind == Kind::Throw) {
            return None;
        }
        let what = if self.layout.style == Style::Statements { "statements" } else { "expressions" };
        let diagnostic =
            Diagnostic::error(format!("missing `;` between two {what}"), self.gap()).label("expected `;`");
        Some(match found.kind {
            Kind::Comma => Fault::new(
                diagnostic.help("write `;` for `,`").fix(found.span, ";"),
                Repair::Replace(self.at, Kind::Semicolon),
            ),
            _ => Fault::new(
                diagnostic
                    .related(found.span, "the next one starts here")
                    .help("add `;`")
                    .fix(self.gap(), ";"),
                Repair::Insert(self.at, Kind::Semicolon),
            ),
        })
    }

    fn extra_separator(&self) -> Option<Fault> {
        let found = self.found.filter(|found| found.kind == Kind::Semicolon)?;
        let doubled = self.previous.is_none_or(|previous| previous.kind == Kind::Semicolon);
        let in_header = matches!(self.next_kind(), Some(Kind::Then | Kind::Do | Kind::OpenBrace));
        let diagnostic =
            Diagnostic::error("this `;` separates nothing", found.span).help("remove it").fix(found.span, "");
        (doubled || in_header).then(|| Fault::new(diagnostic, Repair::Delete(self.at)))
    }

    fn anything_else(&self) -> Fault {
        let style = self.layout.style;
        let wanted = self.expected.in_words(style);
        let mut diagnostic = match self.found {
            Some(found) => {
                let text: String = self.text(found).chars().take(40).collect();
                Diagnostic::error(format!("expected {wanted}, found `{text}`"), found.span)
            }
            None => Diagnostic::error(format!("expected {wanted}, but the program ends here"), self.gap()),
        }
        .label(format!("expected {wanted}"));
        let statement =
            self.expected.statement() && (style == Style::Statements || self.layout.statement == self.at);
        let absent = self.kind().is_none_or(|kind| !kind.only_starts());
        if let Some(help) = self.advice(statement) {
            return self.skip(diagnostic.help(help));
        }
        if statement && self.kind().is_none_or(|kind| kind == Kind::Semicolon || kind.ends_sequence()) {
            diagnostic = diagnostic.help("to do nothing, write `skip`").fix(self.gap(), " skip");
            return Fault::new(diagnostic, Repair::Insert(self.at, Kind::Skip));
        }
        if let Some(previous) = self.previous.filter(|_| self.expected.expression() && !statement && absent) {
            diagnostic = diagnostic
                .help(format!("put a number, a variable or an expression after `{}`", self.text(previous)));
            return Fault::new(diagnostic, Repair::Insert(self.at, Kind::Hole));
        }
        self.skip(diagnostic)
    }

    fn advice(&self, wants_statement: bool) -> Option<&'static str> {
        let statements = self.layout.style == Style::Statements;
        Some(match self.kind() {
            _ if self.previous.is_some_and(|previous| previous.kind == Kind::Print) => {
                "name what is to be printed, as in `print x`; `whilst trace` shows every state"
            }
            _ if self.previous.is_some_and(|previous| previous.kind == Kind::Throw) => {
                "an exception has no value: assign what the handler needs to a variable, and then `throw`"
            }
            _ if self.previous.is_some_and(|previous| previous.kind == Kind::Minus)
                && !self.expected.has("Name") =>
            {
                "only a number can have a sign: subtract from 0, as in `0 - x`"
            }
            _ if !statements && self.expected.has("else") && !self.expected.has("BodyEnd") => {
                "every `if` has a value, so it needs an `else`; `else false` will do"
            }
            Some(Kind::Choice) if self.layout.in_condition() || !statements => {
                "disjunction is `or`, `||` or `∨`"
            }
            Some(Kind::Do) if wants_statement && statements => {
                "for a loop that tests last, write `repeat … until …`"
            }
            Some(Kind::Assign)
                if self.previous.is_some_and(|token| words::is_core_keyword(self.text(token))) =>
            {
                "a keyword cannot be a variable: choose another name"
            }
            Some(Kind::Assign) if statements => "an assignment is a statement, and has no value",
            Some(Kind::If | Kind::While) if statements && self.expected.expression() => {
                "a statement has no value: assign inside it"
            }
            Some(Kind::And | Kind::OrWord) if statements && self.expected.expression() => {
                "connectives go between their operands: `a and b`"
            }
            Some(Kind::Number | Kind::True | Kind::False) if wants_statement && statements => {
                "an expression alone is not a statement: assign it to a variable"
            }
            _ => return None,
        })
    }
}
