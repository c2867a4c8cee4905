//! Which bodies of a file end with a closer, such as `end`, `fi` or `od`.
//!
//! In `while b do S; T end` the body is `S; T`, and without the `end` it is only `S`. No setting says which style
//! a file has. Its closers are counted, and the count is compared with how many each style would need.

use crate::attempt::Attempt;
use crate::indent::{Indent, line_break_between};
use crate::style::Style;
use crate::token::{Kind, Token};

pub(super) struct Closers {
    /// If branches and loops have closers, one of them. Messages spell other closers to go with it.
    pub(super) model: Option<Token>,
    /// Whether, in such a file, a body in brackets has none.
    pub(super) brackets_suffice: bool,
    /// Whether the body of a procedure has one.
    pub(super) after_procedures: bool,
    /// Whether the body of a `let` has one.
    pub(super) after_lets: bool,
}

impl Closers {
    pub(super) fn of(tokens: &[Token], source: &str, style: Style, attempt: Attempt) -> Closers {
        let counts = Counts::of(tokens, style);
        let Counts { lets, bodies, bare_bodies, procedures, .. } = counts;

        // The `let`s have closers if the others then fit, or if there are no others.
        let after_lets = lets > 0
            && counts.ends >= lets
            && (counts.closers == lets || counts.suits_bodies(counts.closers - lets));
        // If an `end` could as well be a body's, both get one, and the text is an error.
        let is_ambiguous = counts.closers == lets && counts.suits_bodies(counts.closers);
        let remaining = if after_lets && !is_ambiguous { counts.closers - lets } else { counts.closers };

        let model = if remaining > 0 { counts.first_named.or(counts.first_end) } else { None };
        let mut closers = Closers {
            model,
            brackets_suffice: remaining == bare_bodies,
            after_procedures: model.is_some() && remaining == bodies + procedures,
            after_lets,
        };
        if attempt == Attempt::Second && procedures > 0 {
            closers.reconsider_procedures(remaining, &counts, tokens, source);
        }
        closers
    }

    /// On the second attempt, procedures may have closers where some of the other bodies, or all, do without.
    fn reconsider_procedures(&mut self, remaining: usize, counts: &Counts, tokens: &[Token], source: &str) {
        let one_for_each_procedure = remaining == counts.procedures;
        let owner = if !counts.suits_bodies(remaining) {
            Owner::Procedure
        } else if one_for_each_procedure {
            owner_of_first_end(tokens, source)
        } else {
            Owner::Body
        };

        match owner {
            Owner::Body => {}
            Owner::Either => self.after_procedures = true,
            Owner::Procedure => {
                self.brackets_suffice = remaining == counts.bare_bodies + counts.procedures;
                self.after_procedures = self.brackets_suffice || one_for_each_procedure;
                if one_for_each_procedure {
                    self.model = None;
                }
            }
        }
    }
}

/// How many closers a file has, and how many constructs that might want one.
#[derive(Default)]
struct Counts {
    /// All closers but the `end` of a `begin`.
    closers: usize,
    /// Those of them that are a plain `end`.
    ends: usize,
    first_end: Option<Token>,
    /// The first closer that names its construct, as `fi` does.
    first_named: Option<Token>,
    /// Each `if`, loop and handler.
    bodies: usize,
    /// Those of them whose body is not in brackets.
    bare_bodies: usize,
    /// The procedures that are declared with `is`.
    procedures: usize,
    lets: usize,
}

impl Counts {
    fn of(tokens: &[Token], style: Style) -> Counts {
        let mut counts = Counts::default();
        let mut open_begins: usize = 0;
        for (index, &token) in tokens.iter().enumerate() {
            match token.kind {
                Kind::Begin => open_begins += 1,
                Kind::End if open_begins > 0 => open_begins -= 1,
                Kind::End => {
                    counts.closers += 1;
                    counts.ends += 1;
                    counts.first_end.get_or_insert(token);
                }
                Kind::EndIf | Kind::EndWhile => {
                    counts.closers += 1;
                    counts.first_named.get_or_insert(token);
                }
                Kind::Then | Kind::Do | Kind::Catch => {
                    counts.bodies += 1;
                    if !tokens.get(index + 1).is_some_and(|next| starts_group(next.kind, style)) {
                        counts.bare_bodies += 1;
                    }
                }
                Kind::In => counts.lets += 1,
                _ if is_written_is(&token) => counts.procedures += 1,
                _ => {}
            }
        }
        counts
    }

    /// Whether some style that closes branches and loops needs just so many closers.
    fn suits_bodies(&self, closers: usize) -> bool {
        closers == self.bodies || closers == self.bare_bodies || closers == self.bodies + self.procedures
    }
}

/// Whether this is an `is` of the source, and not one that was supplied before a body in brackets.
fn is_written_is(token: &Token) -> bool {
    token.kind == Kind::Is && !token.span.is_empty()
}

/// Whose the closers are.
enum Owner {
    Body,
    Procedure,
    /// Both then get a closer, and the text is an error.
    Either,
}

/// Breaks the tie in a file that has as many procedures as other bodies, by the first `end` in a procedure.
///
/// ```text
/// proc p(x) is
///   if x < 1 then skip; skip
/// end                            // lines up with `proc`, so it is the procedure's
/// ```
fn owner_of_first_end(tokens: &[Token], source: &str) -> Owner {
    let (header, body) = tokens.split_at(tokens.iter().position(is_written_is).unwrap_or(0));
    let Some(procedure) = header.iter().rfind(|token| token.kind == Kind::Proc) else { return Owner::Body };
    let has_parameters = header.last().is_some_and(|last| last.kind == Kind::CloseParen);
    let is_in_brackets = body.get(1).is_some_and(|first| first.kind.opens_group());
    if !has_parameters || is_in_brackets {
        return Owner::Body;
    }

    let mut depth: usize = 0;
    let mut is_sequence = false;
    for (before, token) in body.iter().zip(body.iter().skip(1)) {
        if depth == 0 && before.kind == Kind::Semicolon && !token.kind.ends_sequence() {
            is_sequence = true;
        }
        match token.kind {
            // With one statement before the `end`, both readings come to the same.
            Kind::End if depth == 0 && !is_sequence => return Owner::Body,
            Kind::End if depth == 0 => {
                if !line_break_between(source, before.span, token.span) {
                    return Owner::Either;
                }
                return match Indent::line(source, token.span).exceeds(Indent::line(source, procedure.span)) {
                    Some(true) => Owner::Body,
                    Some(false) => Owner::Procedure,
                    None => Owner::Either,
                };
            }
            kind if kind.opens_group() => depth += 1,
            kind if kind.is_closer() => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    Owner::Body
}

/// Whether a body that starts with this token is, by the look of it, one bracketed group.
pub(super) fn starts_group(first: Kind, style: Style) -> bool {
    match style {
        Style::Statements => first.opens_group(),
        // A `(` may be only the start of a longer expression.
        Style::Expressions => first == Kind::OpenBrace,
    }
}
